package io.credence.aproblog.internal.engine.learn;

import io.credence.aproblog.internal.engine.learn.Posterior.Counts;
import java.util.Arrays;

/**
 * Where expectation-maximisation ends.
 *
 * @param point the log-odds of each fraction
 * @param log the log of the posterior density there
 * @param settled whether the climb had stopped moving
 */
@SuppressWarnings("ArrayRecordComponent")
record ExpectationMaximisation(double[] point, double log, boolean settled) {
  private static final int MOST_ROUNDS = 1000;
  private static final double TOLERANCE = 1e-9;
  private static final double WIDEST_LOG_ODDS = 100;

  /**
   * Climbs from the start. Each round extrapolates two steps, by scheme 3 of SQUAREM (Varadhan and
   * Roland, 2008) as its R package has it, with that package's factor of 4 for the longest step. We
   * keep the result only if it is no worse than the first step, where the package allows a loss.
   */
  static ExpectationMaximisation from(double[] start, Posterior posterior) {
    double[] point = start;
    double longest = 4;
    for (int round = 0; round < MOST_ROUNDS; round++) {
      double[] first = maximum(posterior.at(point));
      Counts atFirst = posterior.at(first);
      double[] second = maximum(atFirst);
      if (distance(first, second) < TOLERANCE) {
        return new ExpectationMaximisation(second, atFirst.log(), true);
      }
      double[] step = combined(first, -1, point);
      double[] bend = combined(combined(second, -1, first), -1, step);
      double length = Math.max(1, Math.min(longest, norm(step) / norm(bend)));
      double[] leap = combined(combined(point, 2 * length, step), length * length, bend);
      Arrays.setAll(leap, i -> Math.max(-WIDEST_LOG_ODDS, Math.min(WIDEST_LOG_ODDS, leap[i])));
      Counts atLeap = posterior.at(leap);
      if (atLeap.log() >= atFirst.log() - 1e-12 * Math.abs(atFirst.log())) {
        point = maximum(atLeap);
        longest *= length == longest ? 4 : 1;
      } else {
        point = second;
        longest = Math.max(1, length / 2);
      }
    }
    return new ExpectationMaximisation(point, posterior.at(point).log(), false);
  }

  /** The point that these counts make most probable. */
  static double[] maximum(Counts counts) {
    double[] point = new double[counts.taken().length];
    Arrays.setAll(point, i -> Math.log(counts.taken()[i] / counts.passed()[i]));
    return point;
  }

  /** The largest difference in any fraction. */
  static double distance(double[] one, double[] other) {
    return Arrays.stream(combined(one, -1, other)).map(Math::abs).max().orElse(0);
  }

  static double[] combined(double[] base, double factor, double[] added) {
    double[] sum = new double[base.length];
    Arrays.setAll(sum, i -> base[i] + factor * added[i]);
    return sum;
  }

  private static double norm(double[] vector) {
    return Math.sqrt(Arrays.stream(vector).map(x -> x * x).sum());
  }
}
