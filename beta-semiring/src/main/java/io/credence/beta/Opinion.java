package io.credence.beta;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Collection;
import javax.xml.bind.annotation.XmlElement;
import javax.xml.bind.annotation.XmlType;
import org.jspecify.annotations.Nullable;

/**
 * A subjective-logic opinion. Belief and disbelief are the shares that evidence has settled for and
 * against, and uncertainty is the share it has left open; the three sum to 1. The base rate is the
 * probability to assume when there is no evidence. Immutable.
 */
@XmlType
@JsonInclude // Always: a share of 0 must not be left out.
public final class Opinion implements Serializable {
  /** The base rate where none is declared. */
  public static final double DEFAULT_BASE_RATE = 0.5;

  /** How many observations the base rate is worth, unless another weight is given: W. */
  public static final double DEFAULT_PRIOR_WEIGHT = 2;

  private static final long serialVersionUID = 1L;
  private static final double SUM_TOLERANCE = 1e-6;

  @XmlElement private final double belief;
  @XmlElement private final double disbelief;
  @XmlElement private final double uncertainty;
  @XmlElement private final double baseRate;

  private Opinion(double belief, double disbelief, double uncertainty, double baseRate) {
    this.belief = unit(belief);
    this.disbelief = unit(disbelief);
    this.uncertainty = unit(uncertainty);
    this.baseRate = unit(baseRate);
  }

  /** For XStream and JAXB, which then set the fields that they are sent. */
  @SuppressWarnings("UnusedMethod")
  private Opinion() {
    this(Double.NaN, Double.NaN, Double.NaN, DEFAULT_BASE_RATE);
  }

  @SuppressWarnings("UnusedVariable")
  private static final class Json extends JsonNumbers {
    @JsonProperty @Nullable Object belief;
    @JsonProperty @Nullable Object disbelief;
    @JsonProperty @Nullable Object uncertainty;
    @JsonProperty @Nullable Object baseRate = DEFAULT_BASE_RATE;
    @JsonProperty @Nullable Object probability;
    @JsonProperty @Nullable Object certain;

    Json() {
      super("belief, disbelief, uncertainty, baseRate");
    }
  }

  @JsonCreator
  private static Opinion fromJson(Json json) {
    Opinion opinion =
        of(
            json.get("belief", json.belief),
            json.get("disbelief", json.disbelief),
            json.get("uncertainty", json.uncertainty),
            json.get("baseRate", json.baseRate));
    json.expect("probability", json.probability, opinion.probability());
    return opinion;
  }

  private Object readResolve() {
    return checked();
  }

  /** This opinion, unless its fields were set from outside to what {@link #of} refuses. */
  Opinion checked() {
    of(belief, disbelief, uncertainty, baseRate);
    return this;
  }

  private static double unit(double value) {
    return Math.max(0, Math.min(1, value));
  }

  /** The opinion at base rate 0.5. */
  public static Opinion of(double belief, double disbelief, double uncertainty) {
    return of(belief, disbelief, uncertainty, DEFAULT_BASE_RATE);
  }

  /** All four lie between 0 and 1, and the first three sum to 1 within a millionth. */
  public static Opinion of(double belief, double disbelief, double uncertainty, double baseRate) {
    double sum =
        share("belief", belief) + share("disbelief", disbelief) + share("uncertainty", uncertainty);
    Require.probability("the base rate", baseRate);
    if (Math.abs(sum - 1) > SUM_TOLERANCE) {
      throw new IllegalArgumentException(
          ("belief, disbelief and uncertainty must sum to 1, but %s + %s + %s is %s."
                  + " Set the uncertainty to 1 - belief - disbelief.")
              .formatted(belief, disbelief, uncertainty, (float) sum));
    }
    double scale = Math.abs(sum - 1) > 1e-14 ? sum : 1;
    return new Opinion(belief / scale, disbelief / scale, uncertainty / scale, baseRate);
  }

  /** A share such as {@code 1 - 0.9 - 0.1} may fall below 0 by rounding alone. */
  private static double share(String name, double value) {
    return -1e-15 < value && value < 0 ? 0 : Require.probability(name, value);
  }

  /** The opinion of someone with no evidence: all uncertainty. */
  public static Opinion vacuous(double baseRate) {
    return of(0, 0, 1, baseRate);
  }

  /** The opinion of someone who knows the probability exactly: no uncertainty. */
  public static Opinion certain(double probability, double baseRate) {
    return of(Require.probability("the probability", probability), 1 - probability, 0, baseRate);
  }

  /** The opinion after {@code successes} in {@code trials}, at base rate 0.5. */
  public static Opinion observed(double successes, double trials) {
    return observed(successes, trials, DEFAULT_BASE_RATE);
  }

  /** The opinion after {@code successes} in {@code trials}, at prior weight 2. */
  public static Opinion observed(double successes, double trials, double baseRate) {
    return observed(successes, trials, baseRate, DEFAULT_PRIOR_WEIGHT);
  }

  /** ⟨k, n − k, W⟩ / (n + W), for k successes in n trials and prior weight W. */
  public static Opinion observed(
      double successes, double trials, double baseRate, double priorWeight) {
    Require.counts(successes, trials);
    double strength = trials + Require.positive("the prior weight", priorWeight);
    return of(
        successes / strength, (trials - successes) / strength, priorWeight / strength, baseRate);
  }

  /** {@link #fromMoments(double, double, double, double)} at prior weight 2. */
  public static Opinion fromMoments(double mean, double variance, double baseRate) {
    return fromMoments(mean, variance, baseRate, DEFAULT_PRIOR_WEIGHT);
  }

  /**
   * The opinion whose projected probability is the mean μ. Its strength is the largest of μ(1 −
   * μ)/σ² − 1, W·a/μ and W·(1 − a)/(1 − μ); the last two keep belief and disbelief from going
   * negative. A variance of 0, or a mean of 0 or 1, gives no uncertainty.
   */
  public static Opinion fromMoments(
      double mean, double variance, double baseRate, double priorWeight) {
    Require.probability("the mean", mean);
    Require.probability("the base rate", baseRate);
    Require.positive("the prior weight", priorWeight);
    if (!(variance >= 0)) {
      throw new IllegalArgumentException(
          "the variance was %s. Give a number that is 0 or more.".formatted(variance));
    }
    double most = mean * (1 - mean);
    if (variance == 0 || most == 0) {
      return certain(mean, baseRate);
    }
    double uncertainty = variance < most ? priorWeight * variance / (most - variance) : 1;
    return projecting(mean, 1 - mean, uncertainty, baseRate);
  }

  /** The opinion that projects to {@code mean}, with as much of the uncertainty as fits. */
  static Opinion projecting(double mean, double complement, double uncertainty, double baseRate) {
    double fits = Math.min(uncertainty, 1);
    if (fits * baseRate > mean) {
      fits = mean / baseRate;
    }
    if (fits * (1 - baseRate) > complement) {
      fits = complement / (1 - baseRate);
    }
    return new Opinion(
        remainder(mean, fits * baseRate),
        remainder(complement, fits * (1 - baseRate)),
        fits,
        baseRate);
  }

  /** The difference, or 0 where it is only rounding. */
  private static double remainder(double whole, double part) {
    return whole - part <= 2 * Math.ulp(whole) ? 0 : whole - part;
  }

  /** An operator's result, whose shares are right but for rounding. */
  static Opinion rounded(double belief, double disbelief, double uncertainty, double baseRate) {
    return new Opinion(belief, disbelief, uncertainty, baseRate);
  }

  /**
   * Pools independent sources about one matter: their evidence adds up, so 8 of 10 and 2 of 10 make
   * 10 of 20. A vacuous source changes nothing. Certain sources outweigh all others, and are
   * averaged. The base rates are weighted by the evidence.
   *
   * @throws IllegalArgumentException if there is no source
   */
  public static Opinion cumulativeFusion(Collection<Opinion> sources) {
    return new Fusion(sources).cumulative();
  }

  /**
   * Pools sources that saw the same cases: their evidence is averaged, so repeating a source adds
   * no confidence, and a vacuous one takes some away. Certain sources outweigh all others.
   *
   * @throws IllegalArgumentException if there is no source
   */
  public static Opinion averagingFusion(Collection<Opinion> sources) {
    return new Fusion(sources).averaging();
  }

  /**
   * Like {@link #averagingFusion}, with each source weighted by 1 − its uncertainty, so that a
   * vacuous one changes nothing.
   *
   * @throws IllegalArgumentException if there is no source
   */
  public static Opinion weightedFusion(Collection<Opinion> sources) {
    return new Fusion(sources).weighted();
  }

  /**
   * This opinion, heard from a source that is reliable with probability {@code trust}. Belief and
   * disbelief shrink by that factor, and what they lose becomes uncertainty.
   */
  public Opinion discountedBy(double trust) {
    Require.probability("the trust", trust);
    return new Opinion(
        trust * belief, trust * disbelief, 1 - trust + trust * uncertainty, baseRate);
  }

  /** The share that the evidence has settled in favour. */
  public double belief() {
    return belief;
  }

  /** The share that the evidence has settled against. */
  public double disbelief() {
    return disbelief;
  }

  /** The share left open: 1 with no evidence, and W/(n + W) after n observations. */
  public double uncertainty() {
    return uncertainty;
  }

  /** The probability to assume when there is no evidence. */
  public double baseRate() {
    return baseRate;
  }

  /** The projected probability: belief + uncertainty × base rate. */
  public double probability() {
    return Math.min(1, belief + uncertainty * baseRate);
  }

  /** The projected probability of the opposite, without cancellation. */
  double improbability() {
    return Math.min(1, disbelief + uncertainty * (1 - baseRate));
  }

  /**
   * Whether the opinion leaves one value for the probability, and so has no Beta: it has no
   * uncertainty, or it projects to 0 or 1.
   */
  public boolean isCertain() {
    return DEFAULT_PRIOR_WEIGHT / uncertainty > Double.MAX_VALUE / 2
        || probability() == 0
        || improbability() == 0;
  }

  /** {@link #toBeta(double)} at prior weight 2. */
  public Beta toBeta() {
    return toBeta(DEFAULT_PRIOR_WEIGHT);
  }

  /**
   * Beta(W·b/u + W·a, W·d/u + W·(1 − a)), for prior weight W.
   *
   * @throws IllegalStateException if the opinion {@link #isCertain()}
   */
  public Beta toBeta(double priorWeight) {
    Require.positive("the prior weight", priorWeight);
    if (isCertain()) {
      throw new IllegalStateException(
          this + " is certain, so it has no Beta distribution. Use probability() instead.");
    }
    return Beta.of(
        priorWeight * (belief / uncertainty + baseRate),
        priorWeight * (disbelief / uncertainty + (1 - baseRate)));
  }

  /** {@link #belief()}, for rules. */
  public double getBelief() {
    return belief;
  }

  /** {@link #disbelief()}, for rules. */
  public double getDisbelief() {
    return disbelief;
  }

  /** {@link #uncertainty()}, for rules. */
  public double getUncertainty() {
    return uncertainty;
  }

  /** {@link #baseRate()}, for rules. */
  public double getBaseRate() {
    return baseRate;
  }

  /** {@link #probability()}, for rules. */
  public double getProbability() {
    return probability();
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Opinion that
        && belief == that.belief
        && disbelief == that.disbelief
        && uncertainty == that.uncertainty
        && baseRate == that.baseRate;
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(new double[] {belief, disbelief, uncertainty, baseRate});
  }

  @Override
  public String toString() {
    return "Opinion[belief=%s, disbelief=%s, uncertainty=%s, baseRate=%s]"
        .formatted(belief, disbelief, uncertainty, baseRate);
  }
}
