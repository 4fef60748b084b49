package io.credence.beta;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonProperty;
import java.io.Serializable;
import javax.xml.bind.annotation.XmlElement;
import javax.xml.bind.annotation.XmlType;
import org.jspecify.annotations.Nullable;

/**
 * A Beta distribution: what is known of a probability whose exact value is unknown. Its density is
 * proportional to x<sup>α−1</sup>(1−x)<sup>β−1</sup>. Immutable.
 */
@XmlType
public final class Beta implements Serializable {
  private static final long serialVersionUID = 1L;

  @XmlElement private final double alpha;
  @XmlElement private final double beta;

  private Beta(double alpha, double beta) {
    this.alpha = alpha;
    this.beta = beta;
  }

  /** For XStream and JAXB, which then set the fields that they are sent. */
  @SuppressWarnings("UnusedMethod")
  private Beta() {
    this(Double.NaN, Double.NaN);
  }

  private static final class Json extends JsonNumbers {
    @JsonProperty @Nullable Object alpha;
    @JsonProperty @Nullable Object beta;
    @JsonProperty @Nullable Object strength;
    @JsonProperty @Nullable Object mean;
    @JsonProperty @Nullable Object variance;

    Json() {
      super("alpha, beta");
    }
  }

  @JsonCreator
  private static Beta fromJson(Json json) {
    Beta read = of(json.get("alpha", json.alpha), json.get("beta", json.beta));
    json.expect("strength", json.strength, read.strength());
    json.expect("mean", json.mean, read.mean());
    json.expect("variance", json.variance, read.variance());
    return read;
  }

  private Object readResolve() {
    return of(alpha, beta);
  }

  /** The distribution with these shapes, both finite and above 0. */
  public static Beta of(double alpha, double beta) {
    Require.positive("alpha", alpha);
    Require.positive("beta", beta);
    Require.positive("alpha + beta", alpha + beta);
    return new Beta(alpha, beta);
  }

  /** The posterior after {@code successes} in {@code trials}, from the uniform prior. */
  public static Beta observed(double successes, double trials) {
    return observed(successes, trials, Opinion.DEFAULT_BASE_RATE);
  }

  /** The posterior from a prior with mean {@code baseRate} and weight 2. */
  public static Beta observed(double successes, double trials, double baseRate) {
    return observed(successes, trials, baseRate, Opinion.DEFAULT_PRIOR_WEIGHT);
  }

  /**
   * Beta(k + W·a, n − k + W·(1 − a)) for k successes in n trials, base rate a and prior weight W.
   * The counts need not be whole.
   */
  public static Beta observed(
      double successes, double trials, double baseRate, double priorWeight) {
    Require.counts(successes, trials);
    Require.probability("the base rate", baseRate);
    Require.positive("the prior weight", priorWeight);
    double alpha = successes + priorWeight * baseRate;
    double beta = (trials - successes) + priorWeight * (1 - baseRate);
    if (alpha == 0 || beta == 0) {
      throw new IllegalArgumentException(
          ("%s of %s at base rate %s leaves no doubt, so it has no Beta distribution."
                  + " Use a base rate above 0 and below 1, or a fixed probability.")
              .formatted(Require.spell(successes), Require.spell(trials), Require.spell(baseRate)));
    }
    return of(alpha, beta);
  }

  /**
   * The distribution with exactly this mean μ and variance σ²: its strength is μ(1 − μ)/σ² − 1.
   * There is one only if 0 &lt; σ² &lt; μ(1 − μ).
   */
  public static Beta fromMoments(double mean, double variance) {
    Require.probability("the mean", mean);
    double most = mean * (1 - mean);
    if (!(0 < variance && variance < most)) {
      throw new IllegalArgumentException(
          ("no Beta distribution has mean %s and variance %s. Give a variance above 0 and below"
                  + " mean * (1 - mean), which is %s, or use a fixed probability.")
              .formatted(Require.spell(mean), Require.spell(variance), Require.spell(most)));
    }
    double strength = Math.min((most - variance) / variance, Double.MAX_VALUE / 2);
    return of(Math.max(mean * strength, Double.MIN_VALUE), (1 - mean) * strength);
  }

  /** The weight for "true": α. */
  public double alpha() {
    return alpha;
  }

  /** The weight for "false": β. */
  public double beta() {
    return beta;
  }

  /** α + β: the observations that the distribution is worth, the prior's weight included. */
  public double strength() {
    return alpha + beta;
  }

  /** α / (α + β). */
  public double mean() {
    return alpha / strength();
  }

  /** μ(1 − μ) / (α + β + 1), for mean μ. */
  public double variance() {
    return mean() * (beta / strength()) / (strength() + 1);
  }

  /** The density at {@code x}: 0 outside [0, 1], and infinite at an end whose shape is below 1. */
  public double density(double x) {
    Require.number("x", x);
    if (x < 0 || x > 1) {
      return 0;
    }
    if (x == 0 || x == 1) {
      double near = x == 0 ? alpha : beta;
      double far = x == 0 ? beta : alpha;
      return near == 1 ? far : near < 1 ? Double.POSITIVE_INFINITY : 0;
    }
    return new IncompleteBeta(alpha, beta).density(x);
  }

  /** The chance that the probability is at most {@code x}. */
  public double cdf(double x) {
    Require.number("x", x);
    if (x <= 0 || x >= 1) {
      return x <= 0 ? 0 : 1;
    }
    return Math.exp(new IncompleteBeta(alpha, beta).logBelow(x, 1 - x));
  }

  /** The chance that the probability is above {@code x}. Keeps its digits when it is tiny. */
  public double chanceAbove(double x) {
    Require.number("the threshold", x);
    if (x <= 0 || x >= 1) {
      return x <= 0 ? 1 : 0;
    }
    return Math.exp(new IncompleteBeta(beta, alpha).logBelow(1 - x, x));
  }

  /** The value that the probability stays below with the given chance: the inverse of the cdf. */
  public double quantile(double chance) {
    Require.probability("the quantile's chance", chance);
    return chance <= 0.5
        ? BetaQuantile.fromBelow(alpha, beta, chance)
        : BetaQuantile.fromAbove(alpha, beta, 1 - chance);
  }

  /**
   * The central interval: (1 − level)/2 of the distribution lies on each side of it. When a shape
   * is far below 1, the mean may lie outside it.
   */
  public Interval interval(double level) {
    double tail = (1 - Require.probability("the interval's level", level)) / 2;
    double low = BetaQuantile.fromBelow(alpha, beta, tail);
    return new Interval(level, low, Math.max(low, BetaQuantile.fromAbove(alpha, beta, tail)));
  }

  /** The opinion at base rate 0.5 and prior weight 2. */
  public Opinion toOpinion() {
    return toOpinion(Opinion.DEFAULT_BASE_RATE);
  }

  /** The opinion at prior weight 2. */
  public Opinion toOpinion(double baseRate) {
    return toOpinion(baseRate, Opinion.DEFAULT_PRIOR_WEIGHT);
  }

  /**
   * The opinion ⟨(α − W·a)/s, (β − W·(1 − a))/s, W/s, a⟩ for strength s. If belief or disbelief
   * would be negative, the strength is raised until neither is, and the mean is kept.
   */
  public Opinion toOpinion(double baseRate, double priorWeight) {
    Require.probability("the base rate", baseRate);
    Require.positive("the prior weight", priorWeight);
    return Opinion.projecting(mean(), beta / strength(), priorWeight / strength(), baseRate);
  }

  /** {@link #alpha()}, for rules. */
  public double getAlpha() {
    return alpha;
  }

  /** {@link #beta()}, for rules. */
  public double getBeta() {
    return beta;
  }

  /** {@link #strength()}, for rules. */
  public double getStrength() {
    return strength();
  }

  /** {@link #mean()}, for rules. */
  public double getMean() {
    return mean();
  }

  /** {@link #variance()}, for rules. */
  public double getVariance() {
    return variance();
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Beta that && alpha == that.alpha && beta == that.beta;
  }

  @Override
  public int hashCode() {
    return 31 * Double.hashCode(alpha) + Double.hashCode(beta);
  }

  @Override
  public String toString() {
    return "Beta(" + Require.spell(alpha) + ", " + Require.spell(beta) + ")";
  }
}
