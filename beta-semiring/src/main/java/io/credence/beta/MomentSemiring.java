package io.credence.beta;

/**
 * See {@link Semiring#beta()}. The formulas are the paper's, divided through by the square of the
 * mean. Below, r is a variance over the square of its mean.
 */
enum MomentSemiring implements Semiring<Moments> {
  INSTANCE;

  private static final Moments UNIFORM = Moments.of(0.5, 1.0 / 12);

  /** How far rounding may take a sum of exclusive cases above 1. */
  private static final double ROUNDING = 1e-9;

  @Override
  public Moments zero() {
    return Moments.ZERO;
  }

  @Override
  public Moments one() {
    return Moments.ONE;
  }

  @Override
  public Moments plus(Moments x, Moments y) {
    if (x.significand == 0 || y.significand == 0) {
      return x.significand == 0 ? y : x;
    }
    long exponent = Math.max(x.exponent, y.exponent);
    double first = Moments.shift(x.significand, x.exponent - exponent);
    double second = Moments.shift(y.significand, y.exponent - exponent);
    double sum = first + second;
    double spread = x.spread * square(first / sum) + y.spread * square(second / sum);
    return floored(sum, exponent, spread);
  }

  @Override
  public Moments times(Moments x, Moments y) {
    if (x.equals(Moments.ONE) || y.equals(Moments.ONE)) {
      return x.equals(Moments.ONE) ? y : x;
    }
    return floored(
        x.significand * y.significand,
        x.exponent + y.exponent,
        x.spread + y.spread + x.spread * y.spread);
  }

  @Override
  public Moments label(Label label, int outcome) {
    double mean = label.mean(outcome);
    return Moments.scaled(mean, 0, label.complement(outcome) / (label.strength() + 1) / mean);
  }

  @Override
  public Moments negate(Moments x) {
    double mean = Math.max(0, 1 - x.mean());
    return Moments.scaled(mean, 0, x.variance() / mean / mean);
  }

  /**
   * With z = μX/μY, the printed variance reduces to rZ = rY + (1 − 2z²)·rX, which has no pole at μX
   * = 0 or μX = μY. It is negative only if the floor has cut Y's variance below X's. Then the term
   * for Y − X, a variance that cannot be negative, is taken as 0.
   */
  @Override
  public Moments divide(Moments x, Moments y) {
    if (y.significand == 0) {
      return UNIFORM;
    }
    double factor = x.significand / y.significand;
    long exponent = x.exponent - y.exponent;
    double z = Moments.shift(factor, exponent);
    if (z >= 1) {
      return Moments.ONE;
    }
    double printed = y.spread + (1 - 2 * z * z) * x.spread;
    return floored(factor, exponent, printed > 0 ? printed : (1 - z * z) * x.spread);
  }

  @Override
  public boolean isNeutral() {
    return true;
  }

  /** Raises the strength to at least 1/μ and 1/(1 − μ): the floor at W = 2 and base rate ½. */
  private static Moments floored(double factor, long exponent, double spread) {
    double mean = Moments.shift(factor, exponent);
    if (mean >= 1) {
      return mean < 1 + ROUNDING ? Moments.ONE : Moments.scaled(factor, exponent, 0);
    }
    double most = mean <= 0.5 ? (1 - mean) / (1 + mean) : square(1 - mean) / (mean * (2 - mean));
    return Moments.scaled(factor, exponent, Math.min(spread, most));
  }

  private static double square(double value) {
    return value * value;
  }
}
