package io.credence.beta;

/** See {@link Semiring#probability()}. */
enum ProbabilitySemiring implements Semiring<Double> {
  INSTANCE;

  @Override
  public Double zero() {
    return 0.0;
  }

  @Override
  public Double one() {
    return 1.0;
  }

  @Override
  public Double plus(Double x, Double y) {
    return x + y;
  }

  @Override
  public Double times(Double x, Double y) {
    return x * y;
  }

  @Override
  public Double label(Label label, int outcome) {
    return label.mean(outcome);
  }

  @Override
  public Double negate(Double x) {
    return Math.max(0, 1 - x);
  }

  @Override
  public Double divide(Double joint, Double evidence) {
    if (evidence < Double.MIN_NORMAL) {
      throw new ArithmeticException(
          "the evidence is impossible, or too improbable for a double."
              + " If it is possible, use Semiring.beta(), whose means do not underflow.");
    }
    return joint / evidence;
  }

  @Override
  public boolean isNeutral() {
    return true;
  }
}
