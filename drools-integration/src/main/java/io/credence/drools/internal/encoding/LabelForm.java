package io.credence.drools.internal.encoding;

import io.credence.aproblog.spi.ground.Likelihood;
import io.credence.aproblog.spi.ground.Quantities;
import io.credence.aproblog.spi.ground.Weights;
import io.credence.beta.Beta;
import io.credence.beta.Label;
import io.credence.beta.Opinion;
import io.credence.beta.spi.Quantity;

/** The forms of a label in a rule file, and what each means. */
public enum LabelForm {
  /** {@code observed K of N}. */
  OBSERVED,
  /** {@code beta( α, β )}. */
  BETA,
  /** {@code opinion( b, d, u [, a] )}. */
  OPINION,
  /** {@code probability( p )}. */
  PROBABILITY,
  /** {@code odds( unknown )}, {@code odds( r )} or {@code odds( low to high )}. */
  ODDS,
  /** {@code observed K in EXPOSURE}. */
  RATE,
  /** The weights of {@code one of} or {@code one per}. */
  WEIGHTS,
  /** The probabilities of {@code one of} or {@code one per}. */
  PROBABILITIES,
  /** {@code likelihood( a, b )}, which stands where a label would, but is two fixed chances. */
  LIKELIHOOD;

  /**
   * The label with these arguments, for a head with this base rate. It leaves out weights of 0.
   *
   * @throws IllegalArgumentException if they are out of range
   */
  public Label of(double[] values, double baseRate) {
    return switch (this) {
      case OBSERVED -> Label.of(Beta.observed(values[0], values[1], baseRate), baseRate);
      case BETA -> Label.of(Beta.of(values[0], values[1]), baseRate);
      case OPINION ->
          Label.of(
              Opinion.of(
                  values[0], values[1], values[2], values.length > 3 ? values[3] : baseRate));
      case PROBABILITY -> Label.of(Opinion.certain(values[0], baseRate));
      case ODDS ->
          Quantities.label(
              values.length == 0
                  ? Quantity.unknownRatio()
                  : Quantity.ratio(values[0], values[values.length - 1]),
              baseRate);
      case RATE -> Quantities.label(Quantity.rate(values[0], values[1]), baseRate);
      case WEIGHTS -> Weights.label(values);
      case PROBABILITIES -> Label.exclusive(values);
      case LIKELIHOOD -> throw new IllegalStateException("a likelihood is not one label");
    };
  }

  /**
   * Checks the arguments alone.
   *
   * @throws IllegalArgumentException if they are out of range
   */
  public void check(double[] values) {
    if (this == LIKELIHOOD) {
      Likelihood.check(values[0], values[1]);
    } else {
      of(values, Opinion.DEFAULT_BASE_RATE);
    }
  }

  /**
   * Checks the weight or probability of one match of {@code one per}.
   *
   * @throws IllegalArgumentException if it is out of range
   */
  public void checkOne(double value) {
    if (this != WEIGHTS) {
      check(new double[] {value});
    } else if (!(0 <= value && value < Double.POSITIVE_INFINITY)) {
      throw new IllegalArgumentException(
          "a weight must be a finite number of 0 or more, but was " + value);
    }
  }
}
