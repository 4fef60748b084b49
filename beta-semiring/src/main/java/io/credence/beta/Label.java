package io.credence.beta;

import io.credence.beta.spi.Formula;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Objects;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * What is known of the probabilities with which a rule chooses among its heads. Immutable.
 *
 * <p>Every kind of label has the same view. Outcomes 0 to {@code outcomes() - 1} are the heads, and
 * outcome {@code outcomes()} is "none of them". A plain label has one head, so its outcome 0 is
 * "true" and its outcome 1 is "false".
 */
public final class Label implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final double ROUNDING = 1e-12;

  /** The least strength that a formula is given: its variance can round to the most possible. */
  private static final double WEAKEST = 1e-9;

  /** Published tables are rounded, commonly to six places or more. */
  private static final double SUM_TOLERANCE = 1e-6 + ROUNDING;

  /** For each outcome, "none" included: its probability if fixed, and otherwise its shape. */
  private final double[] weights;

  private final double strength;

  /** The base rate of each head. */
  private final double baseRate;

  private final @Nullable Formula formula;

  private final int hash;

  private Label(double[] weights, double strength, double baseRate) {
    this(weights, strength, baseRate, null);
  }

  private Label(double[] weights, double strength, double baseRate, @Nullable Formula formula) {
    this.weights = weights;
    this.strength = strength;
    this.baseRate = baseRate;
    this.formula = formula;
    this.hash =
        31 * (31 * Arrays.hashCode(weights) + Double.hashCode(strength))
            + Double.hashCode(baseRate)
            + Objects.hashCode(formula);
  }

  /** A probability that is known exactly. */
  public static Label of(double probability) {
    double checked = Require.probability("the probability", probability);
    return fixed(Opinion.DEFAULT_BASE_RATE, checked, 1 - checked);
  }

  /** An unknown probability, at base rate 0.5. */
  public static Label of(Beta beta) {
    return of(beta, Opinion.DEFAULT_BASE_RATE);
  }

  /** An unknown probability. The base rate matters only to the subjective-logic operators. */
  public static Label of(Beta beta, double baseRate) {
    return new Label(
        new double[] {beta.alpha(), beta.beta()},
        Beta.of(beta.alpha(), beta.beta()).strength(),
        Require.probability("the base rate", baseRate));
  }

  /** The opinion's Beta, or a fixed probability if it {@link Opinion#isCertain() is certain}. */
  public static Label of(Opinion opinion) {
    // JAXB lets no class check what it was sent, so that is done here, before it can count.
    return opinion.checked().isCertain()
        ? fixed(opinion.baseRate(), opinion.probability(), opinion.improbability())
        : of(opinion.toBeta(), opinion.baseRate());
  }

  /** A choice of exactly one head, with unknown probabilities. */
  public static Label of(Dirichlet dirichlet) {
    double[] weights = new double[dirichlet.outcomes() + 1];
    for (int i = 0; i < dirichlet.outcomes(); i++) {
      weights[i] = dirichlet.alpha(i);
    }
    return new Label(weights, dirichlet.strength(), 1.0 / dirichlet.outcomes());
  }

  /**
   * A choice of at most one head, with fixed probabilities that sum to 1 or less. A sum that
   * rounding has left up to a millionth above 1 is scaled to 1.
   */
  public static Label exclusive(double... probabilities) {
    int heads = probabilities.length;
    if (heads == 0) {
      throw new IllegalArgumentException("a choice has no heads. Give one probability or more.");
    }
    if (heads == 1) {
      return of(probabilities[0]);
    }
    double[] weights = new double[heads + 1];
    for (int i = 0; i < heads; i++) {
      double given = probabilities[i];
      boolean rounded = 1 < given && given <= 1 + SUM_TOLERANCE;
      weights[i] = Require.probability("the probability", rounded ? 1 : given);
    }
    double sum = Arrays.stream(weights).sum();
    if (sum > 1 + SUM_TOLERANCE) {
      throw new IllegalArgumentException(
          "the probabilities of exclusive heads sum to %s. Lower them to a sum of 1 or less."
              .formatted(sum));
    }
    if (sum < 1 - ROUNDING) {
      weights[heads] = 1 - sum;
      return fixed(1.0 / (heads + 1), weights);
    }
    if (sum > 1 + ROUNDING) {
      Arrays.setAll(weights, i -> weights[i] / sum);
    }
    return fixed(1.0 / heads, weights);
  }

  /**
   * The Beta with the mean and variance of a scorecard or a rate, which keeps that formula. This is
   * for Credence's own modules.
   */
  public static Label of(Formula formula, double baseRate) {
    double[] moments = formula.moments();
    double strength = Math.max(WEAKEST, moments[0] * moments[1] / moments[2] - 1);
    double[] shapes = {moments[0] * strength, moments[1] * strength};
    return strength < 1 / Double.MIN_NORMAL && Math.min(shapes[0], shapes[1]) >= Double.MIN_NORMAL
        ? new Label(shapes, shapes[0] + shapes[1], baseRate, formula)
        : new Label(Arrays.copyOf(moments, 2), Double.POSITIVE_INFINITY, baseRate, formula);
  }

  /**
   * This Beta or Dirichlet, with breaks that are the formula's shares; or independent of all
   * others, for null. This is for Credence's own modules.
   */
  public Label withFormula(@Nullable Formula shares) {
    return new Label(weights, strength, baseRate, shares);
  }

  /**
   * For odds, a rate or a correlated label, what its probability is a function of; otherwise null.
   * The rest of this class then describes the one choice taken by itself. This is for Credence's
   * own modules.
   */
  public @Nullable Formula formula() {
    return formula;
  }

  private static Label fixed(double baseRate, double... probabilities) {
    return new Label(probabilities, Double.POSITIVE_INFINITY, baseRate);
  }

  /** How many heads the label chooses among: 1 for a plain label. */
  public int outcomes() {
    return weights.length - 1;
  }

  /** The outcome's expected probability. "None" keeps its digits when it is tiny. */
  public double mean(int outcome) {
    return isFixed() ? weights[outcome] : weights[outcome] / strength;
  }

  /** The variance of the outcome's probability; 0 for a fixed label. */
  public double variance(int outcome) {
    return isFixed() ? 0 : mean(outcome) * complement(outcome) / (strength + 1);
  }

  /** 1 − mean, without cancellation. */
  double complement(int outcome) {
    if (mean(outcome) <= 0.5) {
      return 1 - mean(outcome);
    }
    double others = 0;
    for (int i = 0; i < weights.length; i++) {
      others += i == outcome ? 0 : mean(i);
    }
    return others;
  }

  /**
   * The outcome's shape, mean × strength, exactly as it was given.
   *
   * @throws IllegalStateException if the label {@link #isFixed()}
   */
  public double alpha(int outcome) {
    if (isFixed()) {
      throw new IllegalStateException(this + " is fixed, so it has no shapes. Use mean instead.");
    }
    return weights[outcome];
  }

  /** Whether this is a choice among two or more heads of which one always holds. */
  public boolean exhaustive() {
    return outcomes() > 1 && weights[outcomes()] == 0;
  }

  /** The sum of the shapes; infinite for a fixed label. */
  public double strength() {
    return strength;
  }

  /** Whether the probabilities are known exactly. */
  public boolean isFixed() {
    return strength == Double.POSITIVE_INFINITY;
  }

  /** The outcome's base rate. A choice among several heads shares it equally over its outcomes. */
  public double baseRate(int outcome) {
    if (Objects.checkIndex(outcome, weights.length) < outcomes()) {
      return baseRate;
    }
    return outcomes() == 1 ? 1 - baseRate : exhaustive() ? 0 : baseRate;
  }

  /** The opinion on the outcome, at its base rate. */
  public Opinion opinion(int outcome) {
    return Opinion.projecting(
        mean(outcome),
        complement(outcome),
        Opinion.DEFAULT_PRIOR_WEIGHT / strength,
        baseRate(outcome));
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Label that
        && hash == that.hash
        && strength == that.strength
        && baseRate == that.baseRate
        && Arrays.equals(weights, that.weights)
        && Objects.equals(formula, that.formula);
  }

  @Override
  public int hashCode() {
    return hash;
  }

  /**
   * What a {@code .pl} file writes before {@code ::} on this head: {@code 0.3}, {@code beta(9,3)},
   * {@code dir(6)}, or {@code w(b,d,u,a)} where that is needed to keep the base rate.
   */
  public String toString(int head) {
    String weight = Require.spell(weights[Objects.checkIndex(head, outcomes())]);
    if (isFixed()) {
      return weight;
    }
    if (outcomes() > 1) {
      return "dir(" + weight + ")";
    }
    double prior = Opinion.DEFAULT_PRIOR_WEIGHT;
    if (baseRate == Opinion.DEFAULT_BASE_RATE
        || weights[0] < prior * baseRate
        || weights[1] < prior * (1 - baseRate)) {
      return "beta(" + weight + "," + Require.spell(weights[1]) + ")";
    }
    Opinion opinion = opinion(0);
    return "w(%s,%s,%s,%s)"
        .formatted(
            Require.spell(opinion.belief()),
            Require.spell(opinion.disbelief()),
            Require.spell(opinion.uncertainty()),
            Require.spell(baseRate));
  }

  /** The spelling of each head, with "; " between them. */
  @Override
  public String toString() {
    StringJoiner heads = new StringJoiner("; ");
    for (int head = 0; head < outcomes(); head++) {
      heads.add(toString(head));
    }
    return heads.toString();
  }
}
