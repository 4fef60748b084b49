package io.credence.aproblog.internal.engine.evaluate.sampling;

import java.util.Arrays;

/** One value from each of n equally likely slices of a Beta, in a shuffled order. Immutable. */
final class Strata {
  /** How far into each tail the outermost values of a pilot reach. */
  private static final double PILOT_TAIL = 1e-4;

  /** The quantile in the middle of each slice, ascending, and 1 less it. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Slices(double[] values, double[] complements) {
    static Slices of(double small, double large, int n, boolean pilot) {
      double[] shares = new double[n];
      Arrays.setAll(shares, i -> (i + 0.5) / n);
      if (pilot) {
        shares[0] = PILOT_TAIL;
        shares[n - 1] = 1 - PILOT_TAIL;
      }
      Slices slices = new Slices(new double[n], new double[n]);
      new BetaCurve(small, large).quantiles(shares, slices.values, slices.complements);
      return slices;
    }
  }

  /** A positive entry is the value. A negative one is the value less 1, which keeps its digits. */
  final double[] entries;

  /** The share of the Beta's variance that lies within the slices, and that the draws lack. */
  final double missingVariance;

  /**
   * The slices of Beta(alpha, beta). A pilot's outermost values go far into the tails, to find what
   * happens there. Otherwise the values are adjusted to have the Beta's mean.
   */
  Strata(double alpha, double beta, int[] shuffle, boolean pilot) {
    Slices slices = Slices.of(Math.min(alpha, beta), Math.max(alpha, beta), shuffle.length, pilot);
    int n = shuffle.length;
    double small = Math.min(alpha, beta);
    double strength = alpha + beta;
    double[] values = slices.values;
    double[] complements = slices.complements;
    double mean = small / strength;
    if (small < 1) {
      raiseTop(values, complements, mean);
    }
    if (!pilot) {
      centre(values, complements, mean);
    }
    entries = new double[n];
    double squares = 0;
    for (int i = 0; i < n; i++) {
      double value = Math.max(values[i], Double.MIN_NORMAL);
      double entry = value <= 0.5 ? value : -complements[i];
      entries[shuffle[i]] = alpha <= beta ? entry : -entry;
      squares += (value - mean) * (value - mean);
    }
    double variance = mean * (1 - mean) / (strength + 1);
    missingVariance = squares / n < variance ? 1 - squares / n / variance : 0;
  }

  /** With a shape below 1, much of the mean can lie in the top slice, far above its middle. */
  private static void raiseTop(double[] values, double[] complements, double mean) {
    int top = values.length - 1;
    double rise = Math.min(mean * values.length - sum(values), complements[top] / 2);
    if (rise > 0) {
      values[top] += rise;
      complements[top] -= rise;
    }
  }

  /** Multiplies all the odds by one factor, found by a step of Newton's method. */
  private static void centre(double[] values, double[] complements, double mean) {
    double slope = Double.MIN_NORMAL;
    for (int i = 0; i < values.length; i++) {
      slope += values[i] * complements[i];
    }
    double factor = Math.max(0.9, Math.min(1.1, 1 + (mean * values.length - sum(values)) / slope));
    multiplyOdds(values, complements, factor);
  }

  private static void multiplyOdds(double[] values, double[] complements, double factor) {
    for (int i = 0; i < values.length; i++) {
      double scale = 1 / (values[i] * factor + complements[i]);
      values[i] *= factor * scale;
      complements[i] *= scale;
    }
  }

  private static double sum(double[] values) {
    double sum = 0;
    for (double value : values) {
      sum += value;
    }
    return sum;
  }
}
