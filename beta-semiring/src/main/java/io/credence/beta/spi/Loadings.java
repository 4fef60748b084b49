package io.credence.beta.spi;

import java.io.Serializable;
import java.util.List;

/**
 * How an unknown errs together with others that were learned with it: a Gaussian copula in factor
 * form. A fit has independent standard normal factors. The unknown's normal score is the sum of
 * these weights times those factors, and of one factor of its own for the variance that is left.
 *
 * <p>So the correlation of two unknowns is the dot product of their weights. Unlike a matrix of
 * correlations, this stays valid when it is rounded, or when some of the unknowns are replaced.
 *
 * @param fit names the factors; unknowns with different names are independent
 */
public record Loadings(String fit, List<Double> weights) implements Serializable {
  /** Those of an unknown that is independent of all others. */
  public static final Loadings NONE = new Loadings("", List.of());

  /** Rounding may leave the squares this far above 1. */
  private static final double MOST_SQUARES = 1.01;

  /** Checks that the squares of the weights sum to 1 or less. */
  public Loadings {
    weights = List.copyOf(weights);
    if (!(squares(weights) <= MOST_SQUARES)) {
      throw new IllegalArgumentException(
          "the squares of the numbers after \"correlated\" sum to more than 1. Learn the label"
              + " again, or remove them.");
    }
  }

  /** The weight of the unknown's own factor. */
  public double own() {
    return Math.sqrt(Math.max(0, 1 - squares(weights)));
  }

  private static double squares(List<Double> weights) {
    double sum = 0;
    for (double weight : weights) {
      sum += weight * weight;
    }
    return sum;
  }
}
