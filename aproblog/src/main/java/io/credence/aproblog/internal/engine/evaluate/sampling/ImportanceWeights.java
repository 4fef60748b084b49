package io.credence.aproblog.internal.engine.evaluate.sampling;

import java.util.Arrays;

/**
 * How much each draw of the labels counts: in proportion to the probability that it gives a case's
 * evidence. Where very few draws would carry the weight, all weights are raised to a power below 1.
 * The evidence then moves the labels only as far as the draws can follow, and the spread stays.
 */
public final class ImportanceWeights {
  /** Tempering keeps one draw in so many effective: 128 of 4,096 give quantiles to 2% in rank. */
  private static final int FEWEST_ONE_IN = 32;

  /**
   * With fewer than one in so many, a mean of 4,096 draws can be off by 0.03 standard deviations.
   */
  private static final int THIN_ONE_IN = 4;

  private static final int BISECTIONS = 12;

  /** They sum to 1. */
  final double[] shares;

  /**
   * Whether so few draws count that a better mean is worth finding, and whether they were tempered.
   */
  final boolean thin;

  final boolean tempered;

  /** From weights of at most 1, of which some is not far below that. */
  public ImportanceWeights(double[] relative) {
    double effective = effective(relative);
    thin = effective * THIN_ONE_IN < relative.length;
    tempered = effective * FEWEST_ONE_IN < relative.length;
    shares = tempered ? tempered(relative) : relative.clone();
    double sum = 0;
    for (double weight : shares) {
      sum += weight;
    }
    for (int i = 0; i < shares.length; i++) {
      shares[i] /= sum;
    }
  }

  /** Weights whose largest is 1, in place of their logs. */
  public static double[] relative(double[] logs) {
    double largest = -Double.MAX_VALUE;
    for (double log : logs) {
      largest = Math.max(largest, log);
    }
    for (int i = 0; i < logs.length; i++) {
      logs[i] = Math.exp(logs[i] - largest);
    }
    return logs;
  }

  /** The same weights, divided in place by the largest. */
  public static double[] rescaled(double[] weights) {
    double largest = Double.MIN_NORMAL;
    for (double weight : weights) {
      largest = weight > largest ? weight : largest;
    }
    for (int i = 0; i < weights.length; i++) {
      weights[i] = (weights[i] + Double.MIN_NORMAL) / largest;
    }
    return weights;
  }

  /** Kish's effective number of draws. */
  static double effective(double[] weights) {
    double sum = 0;
    double squares = 0;
    for (double weight : weights) {
      sum += weight;
      squares += weight * weight;
    }
    return sum * sum / squares;
  }

  /** Fills an array with as many of the values, each about as often as its weight says. */
  void resample(float[] values, float[] into) {
    int draw = 0;
    double reached = shares[0];
    for (int i = 0; i < into.length; i++) {
      while (reached * into.length < i + 0.5 && draw < shares.length - 1) {
        reached += shares[++draw];
      }
      into[i] = values[draw];
    }
  }

  private static double[] tempered(double[] relative) {
    double[] logs = new double[relative.length];
    Arrays.setAll(logs, i -> Math.log(Math.max(relative[i], Double.MIN_NORMAL)));
    double[] weights = new double[logs.length];
    double power = 0.5;
    double step = 0.25;
    for (int round = 0; round < BISECTIONS; round++, step /= 2) {
      for (int i = 0; i < logs.length; i++) {
        weights[i] = Math.exp(power * logs[i]);
      }
      power += effective(weights) * FEWEST_ONE_IN < logs.length ? -step : step;
    }
    return weights;
  }
}
