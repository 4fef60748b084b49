package io.credence.aproblog.internal.engine.approximate;

import java.util.Arrays;

/** Turns log-odds into chances by a table, to within one part in 10⁵, at a fifth of the cost. */
final class Logistic {
  /** Beyond these log-odds a chance is 0 or 1 to within 10⁻¹⁰, which no chain could show. */
  private static final int REACH = 24;

  /** For each unit of log-odds. Interpolation errs by the square of a step over 8, relatively. */
  private static final int STEPS = 128;

  private static final double[] CHANCES = new double[2 * REACH * STEPS + 2];

  private static final double[] SOFTPLUS = new double[REACH * STEPS + 2];

  static {
    Arrays.setAll(SOFTPLUS, i -> StrictMath.log1p(StrictMath.exp(-(double) i / STEPS)));
    Arrays.setAll(CHANCES, i -> 1 / (1 + StrictMath.exp(REACH - (double) i / STEPS)));
  }

  private Logistic() {}

  /** The log of one plus these odds. */
  static double softplus(double logOdds) {
    double size = Math.abs(logOdds);
    double position = (size < REACH ? size : REACH) * STEPS;
    int below = (int) position;
    double rest = SOFTPLUS[below] + (position - below) * (SOFTPLUS[below + 1] - SOFTPLUS[below]);
    return (logOdds + size) / 2 + rest;
  }

  /** Replaces each log-odds with its chance. */
  static void apply(double[] values) {
    for (int i = 0; i < values.length; i++) {
      double position = (values[i] + REACH) * STEPS;
      if (position > 0 && position < 2 * REACH * STEPS) {
        int below = (int) position;
        values[i] = CHANCES[below] + (position - below) * (CHANCES[below + 1] - CHANCES[below]);
      } else {
        values[i] = position > 0 ? 1 : 0;
      }
    }
  }
}
