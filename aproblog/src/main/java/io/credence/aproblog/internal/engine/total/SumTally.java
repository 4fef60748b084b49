package io.credence.aproblog.internal.engine.total;

import io.credence.aproblog.Distribution;
import io.credence.aproblog.Distribution.Contribution;
import io.credence.aproblog.Estimate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Gathers one sum in two passes over the same worlds. The first adds up the amounts, and so finds
 * the worst worlds. The second counts how often each addend holds in those.
 */
final class SumTally {
  private static final int MOST_IN_TAIL = 100;

  /** Sums are rounded to so many digits of the largest, so that 0.1 + 0.2 does not exceed 0.3. */
  private static final int DIGITS = 13;

  /** They are not if that would leave some amount fewer digits than this has. */
  private static final double FEWEST_UNITS = 1e4;

  /**
   * The sample misleads if its mean is off by so many errors, and by this part of the mean's size.
   */
  private static final double ERRORS_ALLOWED = 5;

  private static final double GAP_ALLOWED = 0.02;

  /** An addend that holds, or fails, in fewer worlds than this has its own variance put right. */
  private static final int FEW_WORLDS = 100;

  private final List<Addend> addends;
  private final double[] values;
  private final int draws;

  /** For each addend, the worlds where it holds, and the same among the worst, ties in part. */
  private final long[] held;

  private final double[] heldInTail;
  private long[] above = {};
  private long[] tied = {};
  private double shareOfTies;
  private double tailWorlds;
  private @Nullable Histogram histogram;
  private double spread;
  private double weightedSpread;
  private boolean exact = true;

  SumTally(List<Addend> addends, int draws) {
    this.addends = addends;
    this.draws = draws;
    values = new double[draws * Long.SIZE];
    held = new long[addends.size()];
    heldInTail = new double[addends.size()];
  }

  /** Notes the worlds of a draw in which an addend holds. */
  void add(int addend, double amount, int draw, long worlds) {
    if (histogram != null) {
      heldInTail[addend] += inTail(draw, worlds);
      return;
    }
    held[addend] += Long.bitCount(worlds);
    for (long rest = worlds; rest != 0; rest &= rest - 1) {
      values[draw * Long.SIZE + Long.numberOfTrailingZeros(rest)] += amount;
    }
  }

  /** Notes how one of the components that add to it was sampled. */
  void rests(boolean exactly, @Nullable Resampling resampling) {
    exact &= exactly;
    spread += resampling == null ? 0 : resampling.spread;
    weightedSpread += resampling == null ? 0 : resampling.weightedSpread;
  }

  /** Ends the first pass. The second will be over the first so many draws. */
  void findTail(int again) {
    double largest = addends.stream().mapToDouble(each -> Math.abs(each.amount())).sum();
    double unit = Math.pow(10, DIGITS - Math.ceil(Math.log10(largest)));
    boolean rounds =
        unit > 1
            && Double.isFinite(unit)
            && addends.stream()
                .allMatch(
                    each -> each.amount() == 0 || Math.abs(each.amount()) * unit >= FEWEST_UNITS);
    Arrays.setAll(
        values, world -> rounds ? Math.rint(values[world] * unit) / unit + 0.0 : values[world]);
    histogram = new Histogram(values, inflation());
    double threshold = histogram.quantile(Distribution.TAIL_LEVEL);
    above = new long[draws];
    tied = new long[draws];
    double lacking = (1 - Distribution.TAIL_LEVEL) * values.length;
    int ties = 0;
    for (int world = 0; world < values.length; world++) {
      if (values[world] > threshold) {
        above[world / Long.SIZE] |= 1L << world;
        lacking--;
      } else if (values[world] == threshold) {
        tied[world / Long.SIZE] |= 1L << world;
        ties++;
      }
    }
    shareOfTies = Math.min(1, lacking / ties);
    tailWorlds = IntStream.range(0, again).mapToDouble(draw -> inTail(draw, -1)).sum();
  }

  private double inTail(int draw, long worlds) {
    return Long.bitCount(worlds & above[draw]) + shareOfTies * Long.bitCount(worlds & tied[draw]);
  }

  private double inflation() {
    return spread > 0 ? Math.sqrt(weightedSpread / spread) : 1;
  }

  /**
   * After the second pass. The labels {@code vary} unless all are fixed, or held at their means.
   */
  Distribution distribution(boolean vary) {
    double sampled = Arrays.stream(values).average().orElseThrow();
    double within = 0;
    double between = 0;
    double[] groups = new double[Histogram.GROUPS];
    for (int draw = 0; draw < draws; draw++) {
      int from = draw * Long.SIZE;
      double own = Arrays.stream(values, from, from + Long.SIZE).average().orElseThrow();
      for (int world = from; world < from + Long.SIZE; world++) {
        within += (values[world] - own) * (values[world] - own) / values.length;
      }
      between += (own - sampled) * (own - sampled) / draws;
      groups[draw % groups.length] += (own - sampled) * groups.length / draws;
    }
    double error =
        inflation()
            * Math.sqrt(
                Arrays.stream(groups).map(gap -> gap * gap).sum()
                    / groups.length
                    / (groups.length - 1));
    double mean = 0;
    double variance = within + between;
    double unseen = 0;
    boolean inferred = true;
    for (int i = 0; i < held.length; i++) {
      double amount = addends.get(i).amount();
      double chance = probability(i);
      double share = (double) held[i] / values.length;
      Estimate estimate = addends.get(i).estimate();
      inferred &= estimate != null && estimate.exact();
      mean += amount * chance;
      if (Math.min(held[i], values.length - held[i]) < FEW_WORLDS
          && estimate != null
          && estimate.exact()) {
        double lacking = amount * amount * (chance * (1 - chance) - share * (1 - share));
        variance += lacking;
        unseen += share == 0 || share == 1 ? lacking : 0;
      }
    }
    List<String> notes = new ArrayList<>();
    double gap = Math.abs(mean - sampled);
    if (unseen > GAP_ALLOWED * variance) {
      notes.add(
          String.format(
              Locale.ROOT,
              "Some matches are too rare to be drawn in %,d worlds. The mean and the variance count them, but the quantiles and the shortfall do not.",
              values.length));
    } else if (gap > ERRORS_ALLOWED * error
        && gap > GAP_ALLOWED * Math.max(Math.abs(mean), Math.sqrt(variance))
        && variance > 0) {
      notes.add(
          String.format(
              Locale.ROOT,
              "The sampled worlds have the mean %.4g, so their quantiles may be off by as much as that is. Raise the samples, under the method auto.",
              sampled));
    }
    // The means of the draws differ by chance too, which the analysis of variance takes out.
    double doubt = vary && variance > 0 ? (between - within / (Long.SIZE - 1)) / variance : 0;
    return new SampledDistribution(
        mean,
        inferred ? 0 : Math.max(error, gap),
        Math.max(0, variance),
        Math.max(0, Math.min(1, doubt)),
        Objects.requireNonNull(histogram),
        tail(),
        exact,
        List.copyOf(notes));
  }

  private double probability(int addend) {
    Estimate estimate = addends.get(addend).estimate();
    return estimate == null ? (double) held[addend] / values.length : estimate.mean();
  }

  private List<Contribution> tail() {
    return IntStream.range(0, held.length)
        .filter(i -> heldInTail[i] > 0 && addends.get(i).amount() != 0)
        .boxed()
        .sorted(Comparator.comparingDouble(i -> -Math.abs(addends.get(i).amount() * heldInTail[i])))
        .limit(MOST_IN_TAIL)
        .map(
            i ->
                new Contribution(
                    addends.get(i).match().get(),
                    addends.get(i).amount(),
                    probability(i),
                    Math.min(1, heldInTail[i] / tailWorlds)))
        .sorted(
            Comparator.comparingDouble((Contribution each) -> -Math.abs(each.inTail()))
                .thenComparing(Contribution::match))
        .toList();
  }
}
