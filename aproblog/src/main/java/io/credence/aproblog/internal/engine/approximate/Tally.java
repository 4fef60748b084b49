package io.credence.aproblog.internal.engine.approximate;

import io.credence.aproblog.Method;
import io.credence.aproblog.internal.engine.evaluate.value.Summary;

/**
 * Turns noisy estimates of some probabilities into summaries that include the noise. For each draw
 * of the labels, each probability is estimated twice, independently. What the two share is the
 * labels' doing, and their difference is the sampler's. The draws may have {@link DrawWeights}.
 */
final class Tally {
  private static final int DRAWS = TrialChances.DRAWS;

  /** These widen for what 128 draws leave unknown of each variance; see the coverage experiment. */
  private static final double SPREAD_MARGIN = 1.15;

  /** Likewise, for the variance of the sampler. */
  private static final double ERROR_MARGIN = 2;

  /** Tempered weights are taken to stop short by at most so many times the way they have come. */
  private static final double MOST_UNTRAVELLED = 3;

  /** A difference counts as real beyond this many squared standard errors. */
  private static final double REAL = 4;

  /** Chains are trapped if as much lasts as when three pairs of them never meet. */
  private static final double TRAPPED = 2.5 / 2 / DRAWS;

  private static final int FIRST = 0;
  private static final int SUM = 1;
  private static final int SQUARES = 2;
  private static final int GAPS = 3;
  private static final int ODD_GAPS = 4;
  private static final int GAP_SQUARES = 5;
  private static final int LASTING = 6;
  private static final int LASTING_SQUARES = 7;
  private static final int BIAS = 8;
  private static final int BIAS_SQUARES = 9;
  private static final int NOISE = 10;
  private static final int WITHIN = 11;
  private static final int WEIGHT_SQUARES = 12;
  private static final int UNWEIGHTED = 13;
  private static final int FIELDS = 14;

  private final double[] sums;

  private final Method method;

  Tally(int probabilities, Method method) {
    this.method = method;
    sums = new double[probabilities * FIELDS];
  }

  /**
   * Adds one draw; they must come in order.
   *
   * @param weight the draw's weight; they must average 1
   * @param value the best estimate under this draw
   * @param gap the difference between the two independent estimates
   * @param bias a sign of systematic error, which is 0 on average if there is none
   */
  void add(int index, int draw, double weight, double value, double gap, double bias) {
    int at = index * FIELDS;
    if (draw == 0) {
      sums[at + FIRST] = value;
    }
    double shifted = value - sums[at + FIRST];
    sums[at + SUM] += weight * shifted;
    sums[at + UNWEIGHTED] += shifted;
    sums[at + SQUARES] += weight * shifted * shifted;
    sums[at + GAPS + (draw & 1)] += weight * gap;
    sums[at + NOISE] += weight * gap * gap / 4;
    sums[at + GAP_SQUARES] += weight * weight * gap * gap;
    sums[at + BIAS] += weight * bias;
    sums[at + BIAS_SQUARES] += weight * weight * bias * bias;
    sums[at + WEIGHT_SQUARES] += weight * weight;
  }

  /** Adds one draw from two Markov chains, each as its early and its late half. */
  void addChains(
      int index, int draw, double weight, double early, double late, double early2, double late2) {
    double earlyGap = early - early2;
    double lateGap = late - late2;
    double one = (early + late) / 2;
    double other = (early2 + late2) / 2;
    add(index, draw, weight, (one + other) / 2, one - other, (late + late2 - early - early2) / 2);
    double lasting = weight * earlyGap * lateGap / 2;
    sums[index * FIELDS + LASTING] += lasting;
    sums[index * FIELDS + LASTING_SQUARES] += lasting * lasting;
    sums[index * FIELDS + WITHIN] += weight * (one * (1 - other) + other * (1 - one)) / 2;
  }

  /** Adds every draw, from each chain's early half and then from each one's late half. */
  void addChains(int index, double[] halves, DrawWeights weights) {
    for (int draw = 0; draw < DRAWS; draw++) {
      int other = draw + DRAWS;
      addChains(
          index,
          draw,
          weights.of(draw),
          halves[draw],
          halves[2 * DRAWS + draw],
          halves[other],
          halves[2 * DRAWS + other]);
    }
  }

  /**
   * Whether most of the variance is between chains, and lasts. However few chains have the other
   * value, their number then tells where they began and not how likely it is.
   */
  boolean isTrapped(int index) {
    return average(index, LASTING) > Math.max(TRAPPED, average(index, WITHIN) / 2);
  }

  double mean(int index) {
    return Math.max(0, Math.min(1, sums[index * FIELDS + FIRST] + average(index, SUM)));
  }

  /** The variance between chains that lasts from their early halves to their late ones. */
  double lasting(int index) {
    double mean = average(index, LASTING);
    double error = Math.max(0, average(index, LASTING_SQUARES) - mean * mean) / DRAWS;
    return Math.max(0, mean - Math.sqrt(REAL * error));
  }

  /**
   * The variance between four samplers that their noise does not explain. Two of them take the even
   * draws, and two the odd ones.
   */
  double discord(int index) {
    double even = 2 * average(index, GAPS);
    double odd = 2 * average(index, ODD_GAPS);
    double observed = (even * even + odd * odd) / 2;
    double expected = Math.max(0, average(index, GAP_SQUARES) - observed) / (DRAWS / 2.0);
    return Math.max(0, observed - REAL * expected) / 2;
  }

  /** The squared error of the mean. */
  double error(int index) {
    double bias = average(index, BIAS);
    double unclear = Math.max(0, average(index, BIAS_SQUARES) - bias * bias) / DRAWS;
    return ERROR_MARGIN * average(index, GAP_SQUARES) / 4 / DRAWS
        + discord(index)
        + lasting(index)
        + Math.max(0, bias * bias - REAL * unclear);
  }

  /**
   * The probability's summary.
   *
   * @param weights those that the draws were added with
   * @param drawn whether the labels vary between the draws
   * @param resolution the probability that one sampled world stands for. Half a world of each value
   *     is added, as by Jeffreys's prior, so that what was never seen is not called impossible.
   * @param negated whether to summarise the complement instead
   */
  Summary summary(
      int index, DrawWeights weights, boolean drawn, double resolution, boolean negated) {
    double variance = error(index) + resolution * resolution / 2;
    if (drawn) {
      double shifted = average(index, SUM);
      double between = average(index, SQUARES) - shifted * shifted;
      double noise = average(index, NOISE);
      // Uneven weights add the error of a smaller sample, and hide as much of the spread.
      double uneven = 2 * (average(index, WEIGHT_SQUARES) - 1) / DRAWS;
      variance +=
          (SPREAD_MARGIN + uneven) * Math.max(0, between - noise) + 2 * noise / Math.sqrt(DRAWS);
      // Tempered weights have moved the mean only a part of the way.
      double rest = Math.min(MOST_UNTRAVELLED, 1 / weights.power - 1);
      variance += Math.pow(rest * (shifted - average(index, UNWEIGHTED)), 2);
    }
    double holds = (mean(index) + resolution / 2) / (1 + resolution);
    double fails = (1 - mean(index) + resolution / 2) / (1 + resolution);
    return Summary.approximate(
        negated ? fails : holds, negated ? holds : fails, variance, resolution, method);
  }

  private double average(int index, int field) {
    return sums[index * FIELDS + field] / DRAWS;
  }
}
