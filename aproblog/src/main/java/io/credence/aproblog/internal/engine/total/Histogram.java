package io.credence.aproblog.internal.engine.total;

import io.credence.aproblog.internal.collect.Ints;
import java.io.Serializable;
import java.util.Arrays;

/**
 * The values of a sum in sampled worlds, in order. Neighbouring values share a bin while together
 * they hold less than a quarter of the sampling error there, so that the tails keep every value.
 * Worlds of one draw of the labels are alike, so errors come from comparing groups of whole draws:
 * the method of batch means. Immutable.
 */
final class Histogram implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Draws whose numbers differ by a multiple of this are in one group. */
  static final int GROUPS = 128;

  private static final double BINS_PER_ERROR = 4;

  final int worlds;

  /** For each bin: its greatest value, the worlds up to its end, and the mean of its own. */
  private final double[] tops;

  private final int[] upTo;
  private final double[] means;

  /** For each bin, the standard error of the share of worlds up to its end. */
  private final float[] errors;

  /** {@code values} has 64 worlds for each draw. The errors are multiplied by {@code inflation}. */
  Histogram(double[] values, double inflation) {
    worlds = values.length;
    double[] sorted = values.clone();
    Arrays.sort(sorted);
    Ints ends = new Ints();
    for (int start = 0, end = 0; end < worlds; ) {
      int next = end;
      while (next < worlds && sorted[next] == sorted[end]) {
        next++;
      }
      double room = Math.sqrt((double) start * (worlds - next) / worlds) / BINS_PER_ERROR;
      if (end > start && next - start > room) {
        ends.add(end);
        start = end;
      }
      end = next;
    }
    ends.add(worlds);
    upTo = ends.toArray();
    tops = Arrays.stream(upTo).mapToDouble(end -> sorted[end - 1]).toArray();
    means = new double[upTo.length];
    Arrays.setAll(
        means,
        bin ->
            sorted[start(bin)] == tops[bin]
                ? tops[bin]
                : Arrays.stream(sorted, start(bin), upTo[bin]).average().orElseThrow());
    errors = errorsOf(values, inflation);
  }

  private float[] errorsOf(double[] values, double inflation) {
    int[] counts = new int[tops.length * GROUPS];
    for (int world = 0; world < worlds; world++) {
      int found = Arrays.binarySearch(tops, values[world]);
      counts[(found < 0 ? ~found : found) * GROUPS + world / Long.SIZE % GROUPS]++;
    }
    float[] found = new float[tops.length];
    int[] sofar = new int[GROUPS];
    for (int bin = 0; bin < tops.length; bin++) {
      double squares = 0;
      for (int group = 0; group < GROUPS; group++) {
        sofar[group] += counts[bin * GROUPS + group];
        double gap = ((double) sofar[group] * GROUPS - upTo[bin]) / worlds;
        squares += gap * gap;
      }
      found[bin] = (float) (inflation * Math.sqrt(squares / GROUPS / (GROUPS - 1)));
    }
    return found;
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Histogram that
        && Arrays.equals(tops, that.tops)
        && Arrays.equals(upTo, that.upTo);
  }

  @Override
  public int hashCode() {
    return 31 * Arrays.hashCode(tops) + Arrays.hashCode(upTo);
  }

  private int start(int bin) {
    return bin == 0 ? 0 : upTo[bin - 1];
  }

  /** The first bin by whose end this share of the worlds is reached. */
  private int binAt(double level) {
    int wanted = (int) Math.max(1, Math.min(worlds, Math.ceil(level * worlds)));
    int found = Arrays.binarySearch(upTo, wanted);
    return found < 0 ? ~found : found;
  }

  /** The last bin with no value above this; -1 if there is none. */
  private int binWithin(double amount) {
    int found = Arrays.binarySearch(tops, amount + 0.0);
    return found < 0 ? ~found - 1 : found;
  }

  double quantile(double level) {
    return tops[binAt(level)];
  }

  /** By Woodruff's method: the error of the level, carried over to the amounts. */
  double quantileError(double level) {
    int bin = binAt(level);
    boolean low = bin > 0 && level * worlds - start(bin) < upTo[bin] - level * worlds;
    double error = errors[low ? bin - 1 : bin];
    return (quantile(level + error) - quantile(level - error)) / 2;
  }

  double chanceAbove(double amount) {
    return (double) (worlds - start(binWithin(amount) + 1)) / worlds;
  }

  double chanceAboveError(double amount) {
    int bin = binWithin(amount);
    return Math.max(1.0 / worlds, bin < 0 ? 0 : errors[bin]);
  }

  double shortfall(double level) {
    int first = binAt(level);
    double excess = 0;
    for (int bin = first + 1; bin < tops.length; bin++) {
      excess += (means[bin] - tops[first]) * (upTo[bin] - start(bin));
    }
    return tops[first] + (excess == 0 ? 0 : excess / worlds / (1 - level));
  }

  /** The shortfall is an integral of the chance of exceeding, so its error is at most theirs. */
  double shortfallError(double level) {
    double sum = 0;
    for (int bin = binAt(level); bin < tops.length - 1; bin++) {
      sum += errors[bin] * (tops[bin + 1] - tops[bin]);
    }
    return sum == 0 ? 0 : sum / (1 - level);
  }
}
