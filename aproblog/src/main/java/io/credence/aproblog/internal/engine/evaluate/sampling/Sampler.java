package io.credence.aproblog.internal.engine.evaluate.sampling;

import io.credence.aproblog.Method;
import io.credence.aproblog.internal.engine.evaluate.derivative.DeltaMethod;
import io.credence.aproblog.internal.engine.evaluate.value.Quantiles;
import io.credence.aproblog.internal.engine.evaluate.value.Summary;
import java.util.Arrays;
import java.util.function.DoubleConsumer;

/** Summarises queries from their exact probabilities under many draws of the labels. */
public final class Sampler {
  /** The most draws held at once, over all queries. More queries than fit go in batches. */
  private static final int MOST_DRAWS = 1 << 25;

  /** A probability that varies by less than this part of itself does so only by rounding. */
  private static final double NOISE = 1e-12;

  /** What a draw of exactly 0 or 1 reads as, at most. */
  private static final double NOTHING = 1e-299;

  private Sampler() {}

  /** One summary for each query. */
  public static Summary[] summarise(QueryValues source, int[] queries, DoubleConsumer progress) {
    Summary[] summaries = new Summary[queries.length];
    if (queries.length == 0) {
      return summaries;
    }
    double[] missing = source.missingVariance(queries);
    int most = Math.min(queries.length, MOST_DRAWS / source.draws());
    float[][] values = new float[most][source.draws()];
    float[] spare = new float[source.draws()];
    for (int start = 0; start < queries.length; start += most) {
      int[] batch = Arrays.copyOfRange(queries, start, Math.min(queries.length, start + most));
      long[] origins = new long[batch.length];
      Arrays.setAll(
          origins, i -> Quantiles.bits(source.probability(batch[i]) / source.complement(batch[i])));
      int done = start;
      source.atDraws(
          batch,
          (index, from, columns, holds, fails) ->
              store(holds, fails, columns, origins[index], values[index], from),
          share -> progress.accept((done + share * batch.length) / queries.length));
      for (int i = 0; i < batch.length; i++) {
        double probability = source.probability(batch[i]);
        double complement = source.complement(batch[i]);
        double unseen = DeltaMethod.variance(probability, complement, missing[start + i]);
        summaries[start + i] =
            summary(probability, complement, origins[i], values[i], spare, unseen);
      }
    }
    return summaries;
  }

  private static void store(
      double[] holds, double[] fails, int columns, long origin, float[] into, int from) {
    for (int column = 0; column < columns; column++) {
      into[from + column] = (float) (Quantiles.bits(holds[column] / fails[column]) - origin);
    }
  }

  /** Works with the probability or its complement, whichever is smaller at the labels' means. */
  private static Summary summary(
      double probability,
      double complement,
      long origin,
      float[] values,
      float[] spare,
      double unseen) {
    int count = values.length;
    boolean low = probability <= complement;
    double centre = Math.min(probability, complement);
    double sum = 0;
    double squares = 0;
    for (float value : values) {
      double odds = Quantiles.odds(origin, value);
      double side = (low ? odds : 1) / (1 + odds);
      sum += side;
      squares += (side - centre) * (side - centre);
    }
    double mean = Math.min(sum / count, Math.nextDown(1.0));
    if (mean < NOTHING || (Math.sqrt(squares / count) <= NOISE * centre && unseen == 0)) {
      return Summary.of(probability, complement, 0, Method.SAMPLING);
    }
    double variance = Math.max(0, squares / count - (mean - centre) * (mean - centre)) + unseen;
    Quantiles quantiles = new Quantiles(origin, values, spare);
    return Summary.sampled(low ? mean : 1 - mean, low ? 1 - mean : mean, variance, quantiles);
  }
}
