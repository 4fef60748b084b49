package io.credence.aproblog.internal.engine.evaluate.sampling;

import io.credence.aproblog.internal.engine.evaluate.value.StickBreaking;
import io.credence.aproblog.internal.engine.evaluate.value.Summary;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Measures, over a few draws, how far each query strays from its linear approximation. That is read
 * off a second evaluation, at each draw moved most of the way to the labels' means.
 */
public final class LinearityTest {
  public static final int DRAWS = 64;

  /**
   * The root mean square error that is accepted, in standard deviations of the probability. It is a
   * choice, not a bound: an error of this size moves the mean by at most as much, which keeps it
   * within the tenth of a standard deviation that the reference cases allow, with room for the
   * noise of so few draws.
   */
  private static final double TOLERANCE = 0.07;

  /** The rounding error of the linear value, as a part of the probability or its complement. */
  private static final double NOISE = 1e-10;

  private static final double STEP = 1.0 / 1024;

  private LinearityTest() {}

  /**
   * For each query, whether it is as good as linear and unweighted, given its first-order summary.
   */
  public static boolean[] areLinear(QueryValues values, int[] queries, Summary[] linear) {
    double[][] sides = new double[queries.length][2 * DRAWS];
    values.atPilot(
        queries,
        (index, from, columns, holds, fails) -> {
          double[] side = values.probability(queries[index]) <= 0.5 ? holds : fails;
          for (int column = 0; column < columns; column++) {
            sides[index][from + column] = side[column] / (holds[column] + fails[column]);
          }
        });
    boolean[] verdicts = new boolean[queries.length];
    for (int i = 0; i < queries.length; i++) {
      double probability = values.probability(queries[i]);
      double centre = probability <= 0.5 ? probability : values.complement(queries[i]);
      verdicts[i] =
          isLinear(sides[i], centre, linear[i])
              && (linear[i].variance() == 0 || areEven(values.weights(queries[i])));
    }
    return verdicts;
  }

  /**
   * Fills some of twice {@link #DRAWS} columns: the draws, and then each moved towards the means.
   */
  public static void fill(
      StickBreaking fractions,
      LatinHypercube draws,
      int slot,
      int from,
      int columns,
      double[][] outcomes) {
    draws.fill(slot, from % DRAWS, columns, outcomes);
    for (int outcome = 0; outcome < outcomes.length; outcome++) {
      double mean = fractions.labels[slot].mean(outcome);
      for (int column = Math.max(0, DRAWS - from); column < columns; column++) {
        outcomes[outcome][column] = mean + STEP * (outcomes[outcome][column] - mean);
      }
    }
  }

  /**
   * The verdict on one query, from the smaller of its probability and its complement: {@code
   * centre} at the means, and {@code sides} in the columns that {@link #fill} makes.
   */
  private static boolean isLinear(double[] sides, double centre, Summary linear) {
    double allowed = TOLERANCE * Math.sqrt(linear.variance()) + NOISE * centre + Double.MIN_NORMAL;
    double squares = 0;
    for (int draw = 0; draw < DRAWS; draw++) {
      double error = (sides[draw] - centre - (sides[DRAWS + draw] - centre) / STEP) / allowed;
      squares += error * error;
    }
    return squares <= DRAWS;
  }

  /** Weights whose spread is within the tolerance can move a mean by no more than that either. */
  private static boolean areEven(double @Nullable [] weights) {
    return weights == null
        || ImportanceWeights.effective(Arrays.copyOf(weights, DRAWS)) * (1 + TOLERANCE * TOLERANCE)
            >= DRAWS;
  }
}
