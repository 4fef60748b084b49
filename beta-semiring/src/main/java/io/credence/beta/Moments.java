package io.credence.beta;

import java.io.Serializable;

/**
 * The mean and variance of a probability: the values of {@link Semiring#beta()}. Immutable.
 *
 * <p>The mean has its own binary exponent and the variance is held relative to it, so a value too
 * small for a double reads as 0 but still divides correctly.
 */
public final class Moments implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Any larger shift takes every double to 0 or to infinity. */
  private static final int WIDEST_SHIFT = 2200;

  static final Moments ZERO = new Moments(0, 0, 0);
  static final Moments ONE = new Moments(1, 0, 0);

  /** In [1, 2), or 0. */
  final double significand;

  final long exponent;

  /** The variance over the square of the mean. */
  final double spread;

  private Moments(double significand, long exponent, double spread) {
    this.significand = significand;
    this.exponent = exponent;
    this.spread = spread;
  }

  /** The mean lies between 0 and 1, and the variance between 0 and mean × (1 − mean). */
  public static Moments of(double mean, double variance) {
    double most = Require.probability("the mean", mean) * (1 - mean);
    if (!(0 <= variance && variance <= most)) {
      throw new IllegalArgumentException(
          "no probability has mean %s and variance %s. Give a variance between 0 and %s."
              .formatted(mean, variance, most));
    }
    return scaled(mean, 0, variance / mean / mean);
  }

  /** The value with mean {@code factor} × 2<sup>exponent</sup>. */
  static Moments scaled(double factor, long exponent, double spread) {
    if (factor == 0) {
      return ZERO;
    }
    if (factor < Double.MIN_NORMAL) {
      return scaled(factor * 0x1p54, exponent - 54, spread);
    }
    int shift = Math.getExponent(factor);
    return new Moments(
        Math.scalb(factor, -shift), exponent + shift, Math.min(spread + 0.0, Double.MAX_VALUE / 8));
  }

  static double shift(double value, long exponent) {
    return Math.scalb(value, (int) Math.max(-WIDEST_SHIFT, Math.min(WIDEST_SHIFT, exponent)));
  }

  /** The expected probability. */
  public double mean() {
    return shift(significand, exponent);
  }

  /** The variance of the probability. */
  public double variance() {
    double mean = mean();
    return spread * mean * mean;
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Moments that
        && significand == that.significand
        && exponent == that.exponent
        && spread == that.spread;
  }

  @Override
  public int hashCode() {
    return 31 * (31 * Double.hashCode(significand) + Long.hashCode(exponent))
        + Double.hashCode(spread);
  }

  @Override
  public String toString() {
    return "Moments[mean=%s, variance=%s]".formatted(mean(), variance());
  }
}
