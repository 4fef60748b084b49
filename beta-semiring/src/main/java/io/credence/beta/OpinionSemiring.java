package io.credence.beta;

/**
 * See {@link Semiring#subjectiveLogic()}. The formulas are the paper's appendix, with 1 − d written
 * as b + u so that improbable values keep their digits.
 */
enum OpinionSemiring implements Semiring<Opinion> {
  INSTANCE;

  private static final Opinion ZERO = Opinion.of(0, 1, 0, 0);
  private static final Opinion ONE = Opinion.of(1, 0, 0, 1);
  private static final Opinion VACUOUS = Opinion.vacuous(Opinion.DEFAULT_BASE_RATE);

  /** The relative slack in the division's conditions, which often hold with equality. */
  private static final double SLACK = 1e-9;

  /** Below this, a divisor's terms may have lost their digits to underflow. */
  private static final double SMALLEST_DIVISOR = 1e-290;

  @Override
  public Opinion zero() {
    return ZERO;
  }

  @Override
  public Opinion one() {
    return ONE;
  }

  /** Where the formula's disbelief is negative, uncertainty gives way and the projection stays. */
  @Override
  public Opinion plus(Opinion x, Opinion y) {
    double a = x.baseRate() + y.baseRate();
    double b = x.belief() + y.belief();
    double u =
        a == 0
            ? Math.max(x.uncertainty(), y.uncertainty())
            : x.baseRate() / a * x.uncertainty() + y.baseRate() / a * y.uncertainty();
    if (b + u <= 1 && a <= 1) {
      return Opinion.rounded(b, 1 - b - u, u, a);
    }
    double projected = Math.min(1, x.probability() + y.probability());
    // At base rate 1 any uncertainty projects to certainty, so belief is what limits it.
    return a < 1 - SLACK
        ? Opinion.projecting(projected, 1 - projected, u, a)
        : Opinion.projecting(projected, 1 - projected, Math.min(u, Math.max(0, projected - b)), 1);
  }

  @Override
  public Opinion times(Opinion x, Opinion y) {
    double ax = x.baseRate();
    double ay = y.baseRate();
    double rest = (1 - ax) + ax * (1 - ay);
    // The shares of the two mixed terms that stay uncertain; the remainder becomes belief.
    double openY = rest == 0 ? 1 : (1 - ay) / rest;
    double openX = rest == 0 ? 1 : (1 - ax) / rest;
    double settledY = rest == 0 ? 0 : openX * ay;
    double settledX = rest == 0 ? 0 : openY * ax;
    double onlyY = x.belief() * y.uncertainty();
    double onlyX = x.uncertainty() * y.belief();
    return Opinion.rounded(
        x.belief() * y.belief() + settledY * onlyY + settledX * onlyX,
        x.disbelief() + y.disbelief() * (1 - x.disbelief()),
        x.uncertainty() * y.uncertainty() + openY * onlyY + openX * onlyX,
        ax * ay);
  }

  /** A label fixed at 0 or 1 is no choice at all, and must not dilute the base rates. */
  @Override
  public Opinion label(Label label, int outcome) {
    if (label.isFixed() && label.mean(outcome) == 0) {
      return ZERO;
    }
    return label.isFixed() && label.complement(outcome) == 0 ? ONE : label.opinion(outcome);
  }

  @Override
  public Opinion negate(Opinion x) {
    return Opinion.rounded(x.disbelief(), x.belief(), x.uncertainty(), 1 - x.baseRate());
  }

  @Override
  public Opinion divide(Opinion x, Opinion y) {
    double ax = x.baseRate();
    double ay = y.baseRate();
    if (ay < SMALLEST_DIVISOR || y.probability() < SMALLEST_DIVISOR || !(ax < ay)) {
      return VACUOUS;
    }
    double a = ax / ay;
    double plausible = (x.belief() + x.uncertainty()) / (y.belief() + y.uncertainty());
    double scale = (1 - ay) / (1 - ax) * plausible * (1 - SLACK);
    if (plausible > 1 + SLACK
        || x.belief() < a * scale * y.belief()
        || x.uncertainty() < scale * y.uncertainty()) {
      return VACUOUS;
    }
    double projected = Math.min(1, x.probability() / y.probability());
    double u = Math.max(0, (plausible - projected) / (1 - a));
    return Opinion.projecting(projected, 1 - projected, u, a);
  }

  @Override
  public boolean isNeutral() {
    return true;
  }
}
