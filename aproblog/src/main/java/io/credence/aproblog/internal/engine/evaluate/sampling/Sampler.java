package io.credence.aproblog.internal.engine.evaluate.sampling;

import io.credence.aproblog.Method;
import io.credence.aproblog.internal.collect.Ints;
import io.credence.aproblog.internal.engine.evaluate.derivative.DeltaMethod;
import io.credence.aproblog.internal.engine.evaluate.sampling.QueryValues.Mean;
import io.credence.aproblog.internal.engine.evaluate.value.Quantiles;
import io.credence.aproblog.internal.engine.evaluate.value.Summary;
import io.credence.aproblog.internal.engine.evaluate.value.WeightedDraws;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Summarises queries from their exact probabilities under many draws of the labels, each with the
 * weight that the query's case gives it.
 */
public final class Sampler {
  /** The most floats held at once, over all queries. More queries than fit go in batches. */
  private static final int MOST_FLOATS = 1 << 25;

  /** A probability that varies by less than this part of itself does so only by rounding. */
  private static final double NOISE = 1e-12;

  /** What a draw of exactly 0 or 1 reads as, at most. */
  private static final double NOTHING = 1e-299;

  /** A mean to which fewer than one draw in so many adds is off by 6% or more, at 4,096 draws. */
  private static final int LONG_TAIL_ONE_IN = 16;

  private static final int MOST_SHIFTS = 40;

  /** In log-odds: enough to take one in a hundred to 99 in a hundred. */
  private static final double LONGEST_SHIFT = 9;

  /** Its multiples spread evenly over their fractional parts. */
  private static final double GOLDEN_RATIO = 1.618033988749895;

  private final int draws;
  private final WeightedDraws sorted;

  /** Room for the values of a batch of queries. */
  private float[][] room = {};

  /** The weights of the case that was read last, as they were given and as they are used. */
  private double @Nullable [] given;

  private @Nullable ImportanceWeights weights;

  /** A sampler for sources of so many draws. It keeps its arrays from one source to the next. */
  public Sampler(int draws) {
    this.draws = draws;
    sorted = new WeightedDraws(draws);
  }

  /**
   * One summary for each query. If {@code mends}, a mean that the draws give poorly is replaced.
   */
  public Summary[] summarise(
      QueryValues source, int[] queries, boolean mends, DoubleConsumer progress) {
    Summary[] summaries = new Summary[queries.length];
    if (queries.length == 0) {
      return summaries;
    }
    given = null;
    weights = null;
    double[] missing = source.missingVariance(queries);
    int most = Math.min(queries.length, MOST_FLOATS / (1 + source.floatsPerDraw()) / draws);
    room = room.length < most ? new float[most][draws] : room;
    for (int start = 0; start < queries.length; start += most) {
      int[] batch = Arrays.copyOfRange(queries, start, Math.min(queries.length, start + most));
      int done = start;
      Drawn[] drawn = new Drawn[batch.length];
      Arrays.setAll(drawn, i -> new Drawn(source, batch[i], room[i], missing[done + i]));
      source.atDraws(
          batch,
          (index, from, columns, holds, fails) -> drawn[index].store(holds, fails, from, columns),
          share -> progress.accept((done + share * batch.length) / queries.length));
      Ints poor = new Ints();
      for (int i = 0; i < batch.length; i++) {
        summaries[start + i] = drawn[i].summary(weightsOf(source, batch[i]));
        if (mends && drawn[i].poor) {
          poor.add(i);
        }
      }
      if (!poor.isEmpty()) {
        List<Optional<Mean>> means =
            source.betterMeans(Arrays.stream(poor.toArray()).map(i -> batch[i]).toArray());
        for (int k = 0; k < poor.size(); k++) {
          Summary rough = summaries[start + poor.get(k)];
          summaries[start + poor.get(k)] =
              means.get(k).map(drawn[poor.get(k)]::withMean).orElseGet(rough::asRough);
        }
      }
    }
    return summaries;
  }

  @SuppressWarnings("ReferenceEquality") // Only a shortcut.
  private @Nullable ImportanceWeights weightsOf(QueryValues source, int query) {
    double[] own = source.weights(query);
    if (own != given) {
      given = own;
      weights = own == null ? null : new ImportanceWeights(own);
    }
    return weights;
  }

  /** One query's draws. It works with the probability or its complement, whichever is smaller. */
  private final class Drawn {

    private final double probability;
    private final double complement;
    private final double missing;

    /** As {@link Quantiles} holds them. */
    private final float[] values;

    private long origin;
    private boolean poor;
    private double variance;
    private @Nullable Quantiles quantiles;

    /** The share of each draw, if they were tempered. */
    private float @Nullable [] tempered;

    Drawn(QueryValues source, int query, float[] values, double missing) {
      this.values = values;
      this.missing = missing;
      probability = source.probability(query);
      complement = source.complement(query);
      origin = Quantiles.bits(probability / complement);
    }

    void store(double[] holds, double[] fails, int from, int columns) {
      for (int column = 0; column < columns; column++) {
        values[from + column] = (float) (Quantiles.bits(holds[column] / fails[column]) - origin);
      }
    }

    Summary summary(@Nullable ImportanceWeights own) {
      boolean low = probability <= complement;
      double centre = Math.min(probability, complement);
      double even = 1.0 / values.length;
      double shift = own != null && own.tempered ? shiftLeft(own, low) : 0;
      double scale = 1 / Math.max(centre, NOTHING);
      double sum = 0;
      double squares = 0;
      double tail = 0;
      for (int draw = 0; draw < values.length; draw++) {
        double share = own == null ? even : own.share(draw);
        float value = shift == 0 ? values[draw] : shifted(draw, shift);
        double side = side(value, low);
        double part = share * side * scale;
        sum += share * side;
        squares += share * (side - centre) * (side - centre);
        tail += part * part;
        sorted.set(draw, value, share);
      }
      double mean = Math.min(sum, Math.nextDown(1.0));
      double unseen = DeltaMethod.variance(probability, complement, missing);
      if (mean < NOTHING || (Math.sqrt(squares) <= NOISE * centre && unseen == 0)) {
        poor = centre > 0 && missing > 0;
        return Summary.of(probability, complement, 0, Method.SAMPLING);
      }
      double effective = sum / centre * (sum / centre) / tail;
      poor =
          missing > 0
              || (own != null && own.thin)
              || !(effective * LONG_TAIL_ONE_IN >= values.length);
      variance = Math.max(0, squares - (mean - centre) * (mean - centre)) + unseen;
      if (own != null && own.tempered) {
        tempered = new float[draws];
        for (int draw = 0; draw < draws; draw++) {
          tempered[draw] = (float) own.share(draw);
        }
      }
      quantiles = sorted.quantiles(origin);
      return Summary.sampled(low ? mean : 1 - mean, low ? 1 - mean : mean, variance, quantiles);
    }

    /** How far the log-odds would go on at their present pace, if the weights were not tempered. */
    private double shiftLeft(ImportanceWeights own, boolean low) {
      double mean = NOTHING;
      for (int draw = 0; draw < draws; draw++) {
        mean += own.share(draw) * side(values[draw], low);
      }
      double shift =
          own.wayLeft(draw -> side(values[draw], low)) / mean / Math.max(1 - mean, NOISE);
      return Math.max(-LONGEST_SHIFT, Math.min(LONGEST_SHIFT, low ? shift : -shift));
    }

    /**
     * The pace slows on the way, and no draw shows by how much. So each draw goes another part of
     * it, and the spread has that doubt in it.
     */
    private float shifted(int draw, double shift) {
      double part = draw * GOLDEN_RATIO % 1;
      double odds = Quantiles.odds(origin, values[draw]) * Math.exp(part * shift);
      return (float) (Quantiles.bits(odds) - origin);
    }

    /** Tempered draws have not gone all the way, so their odds are moved to have this mean. */
    Summary withMean(Mean mean) {
      if (quantiles == null) {
        return Summary.of(mean.value(), mean.complement(), 0, Method.SAMPLING);
      }
      if (tempered != null) {
        shiftTo(mean, tempered);
        quantiles = sorted.quantiles(origin);
      }
      return Summary.sampled(mean.value(), mean.complement(), variance, quantiles);
    }

    private void shiftTo(Mean target, float[] shares) {
      boolean low = target.value() <= target.complement();
      double wanted = low ? target.value() : target.complement();
      double[] odds = new double[values.length];
      Arrays.setAll(odds, draw -> Quantiles.odds(origin, values[draw]));
      double factor = 1;
      for (int round = 0; round < MOST_SHIFTS; round++) {
        double holds = 0;
        double fails = 0;
        for (int draw = 0; draw < draws; draw++) {
          double share = shares[draw] / (1 + odds[draw] * factor);
          holds += share * odds[draw] * factor;
          fails += share;
        }
        double step = target.value() / target.complement() * (fails / holds);
        factor = Math.max(1e-8, Math.min(1e8, factor * step));
      }
      origin = Quantiles.bits(target.value() / target.complement());
      variance = 0;
      for (int draw = 0; draw < values.length; draw++) {
        values[draw] = (float) (Quantiles.bits(odds[draw] * factor) - origin);
        double gap = side(values[draw], low) - wanted;
        variance += shares[draw] * gap * gap;
        sorted.set(draw, values[draw], shares[draw]);
      }
    }

    private double side(float value, boolean low) {
      double odds = Quantiles.odds(origin, value);
      return (low ? odds : 1) / (1 + odds);
    }
  }
}
