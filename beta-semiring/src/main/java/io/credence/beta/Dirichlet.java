package io.credence.beta;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.Collectors;

/**
 * A Dirichlet distribution: what is known of the probabilities of two or more outcomes, of which
 * exactly one happens. Outcomes are numbered from 0. Immutable.
 */
public final class Dirichlet implements Serializable {
  private static final long serialVersionUID = 1L;

  private final double[] alphas;
  private final double strength;

  private Dirichlet(double[] alphas, double strength) {
    this.alphas = alphas;
    this.strength = strength;
  }

  /** The distribution with these weights: two or more, each finite and above 0. */
  public static Dirichlet of(double... weights) {
    double[] alphas = weights.clone();
    if (alphas.length < 2) {
      throw new IllegalArgumentException(
          "a choice by weight needs two or more outcomes, but has %s. Add another outcome."
              .formatted(alphas.length));
    }
    double strength = 0;
    for (double alpha : alphas) {
      strength += Require.positive("a weight", alpha);
    }
    return new Dirichlet(alphas, Require.positive("the sum of the weights", strength));
  }

  /** The distribution over "true" and "false", in that order. */
  public static Dirichlet of(Beta beta) {
    return of(beta.alpha(), beta.beta());
  }

  /** The posterior after seeing each outcome so often, with equal base rates and prior weight 2. */
  public static Dirichlet observed(double... counts) {
    double[] baseRates = new double[counts.length];
    Arrays.fill(baseRates, 1.0 / counts.length);
    return observed(counts, baseRates, Opinion.DEFAULT_PRIOR_WEIGHT);
  }

  /** The posterior with weights count + W × base rate. The base rates sum to 1. */
  public static Dirichlet observed(double[] counts, double[] baseRates, double priorWeight) {
    Require.positive("the prior weight", priorWeight);
    if (baseRates.length != counts.length
        || !(Math.abs(Arrays.stream(baseRates).sum() - 1) <= 1e-9)) {
      throw new IllegalArgumentException(
          "the base rates were %s. Give one for each of the %s counts, summing to 1."
              .formatted(Arrays.toString(baseRates), counts.length));
    }
    double[] alphas = new double[counts.length];
    for (int i = 0; i < alphas.length; i++) {
      if (!(counts[i] >= 0)) {
        throw new IllegalArgumentException(
            "a count was %s. Give a number that is 0 or more.".formatted(Require.spell(counts[i])));
      }
      alphas[i] = counts[i] + priorWeight * Require.probability("a base rate", baseRates[i]);
    }
    return of(alphas);
  }

  /** How many outcomes there are. */
  public int outcomes() {
    return alphas.length;
  }

  /** The outcome's weight. */
  public double alpha(int outcome) {
    return alphas[outcome];
  }

  /** The sum of the weights. */
  public double strength() {
    return strength;
  }

  /** The outcome's expected probability: its weight over the strength. */
  public double mean(int outcome) {
    return alphas[outcome] / strength;
  }

  /** The variance of the outcome's probability. */
  public double variance(int outcome) {
    return marginal(outcome).variance();
  }

  /** The covariance of two outcomes' probabilities: −μᵢμⱼ/(s + 1) when they differ. */
  public double covariance(int first, int second) {
    return first == second ? variance(first) : -mean(first) * mean(second) / (strength + 1);
  }

  /** The distribution of one outcome's probability, against all the others together. */
  public Beta marginal(int outcome) {
    double others = 0;
    for (int i = 0; i < alphas.length; i++) {
      others += i == outcome ? 0 : alphas[i];
    }
    return Beta.of(alphas[outcome], others);
  }

  /** The opinion on one outcome, with equal base rates. See {@link #marginal} for any other. */
  public Opinion toOpinion(int outcome) {
    return marginal(outcome).toOpinion(1.0 / alphas.length);
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Dirichlet that && Arrays.equals(alphas, that.alphas);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(alphas);
  }

  @Override
  public String toString() {
    return Arrays.stream(alphas)
        .mapToObj(Require::spell)
        .collect(Collectors.joining(", ", "Dirichlet(", ")"));
  }
}
