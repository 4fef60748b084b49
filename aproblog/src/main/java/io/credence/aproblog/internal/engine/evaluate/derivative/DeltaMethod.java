package io.credence.aproblog.internal.engine.evaluate.derivative;

import io.credence.aproblog.Method;
import io.credence.aproblog.internal.engine.evaluate.value.NodeValues;
import io.credence.aproblog.internal.engine.evaluate.value.StickBreaking;
import io.credence.aproblog.internal.engine.evaluate.value.Summary;
import java.util.Arrays;

/**
 * Each query's probability as a linear function of the labels: its variance gᵀΣg, and its third and
 * fourth cumulants, which say whether a Beta describes it.
 *
 * <p>This is the delta method. Cerutti et al. (2019) carry moments through each operation of the
 * circuit, as if its operands were independent; we take one gradient of the whole circuit, so that
 * a label that is used twice counts as the same unknown.
 */
public final class DeltaMethod implements Slopes.Sink {
  /** Log-odds that vary by less than this do so only by rounding. */
  private static final double NOISE = 1e-12;

  /** An excess kurtosis that is off by 0.25 shifts the coverage of an interval by at most 0.012. */
  private static final double SHAPE_TOLERANCE = 0.25;

  private static final double RELATIVE_SHAPE_TOLERANCE = 0.1;

  private final double[] means;
  private final double[] complements;
  private final double[] skewness;
  private final double[] kurtosis;
  private final double[] second;
  private final double[] third;
  private final double[] fourth;

  public DeltaMethod(NodeValues point, int[] queries, StickBreaking fractions) {
    this(new double[queries.length], new double[queries.length], fractions.alpha, fractions.beta);
    Arrays.setAll(means, i -> point.probability(queries[i]));
    Arrays.setAll(complements, i -> point.complement(queries[i]));
    for (int fraction = 0; fraction < fractions.size(); fraction++) {
      if (fractions.formula(fraction) != null) {
        // Its number stands for normal factors.
        skewness[fraction] = 0;
        kurtosis[fraction] = 0;
      }
    }
  }

  /** For one query with this value at the labels' means, whose log-odds have these cumulants. */
  public DeltaMethod(double mean, double complement, Cumulants ofLogOdds) {
    this(new double[] {mean}, new double[] {complement}, new double[0], new double[0]);
    second[0] = ofLogOdds.second();
    third[0] = ofLogOdds.third();
    fourth[0] = ofLogOdds.fourth();
  }

  /** For queries with these values at the labels' means, and fractions with these shapes. */
  public DeltaMethod(double[] means, double[] complements, double[] alpha, double[] beta) {
    this.means = means;
    this.complements = complements;
    skewness = new double[alpha.length];
    kurtosis = new double[alpha.length];
    for (int fraction = 0; fraction < alpha.length; fraction++) {
      skewness[fraction] = skewness(alpha[fraction], beta[fraction]);
      kurtosis[fraction] = kurtosis(alpha[fraction], beta[fraction]);
    }
    second = new double[means.length];
    third = new double[means.length];
    fourth = new double[means.length];
  }

  @Override
  public void accept(int query, int fraction, double slope) {
    double square = slope * slope;
    second[query] += square;
    third[query] += square * slope * skewness[fraction];
    fourth[query] += square * square * kurtosis[fraction];
  }

  /** The variance of a probability whose log-odds have the given variance, to first order. */
  public static double variance(NodeValues point, int query, double ofLogOdds) {
    return variance(point.probability(query), point.complement(query), ofLogOdds);
  }

  /** The same, from the probability and its complement. */
  public static double variance(double probability, double complement, double ofLogOdds) {
    double slope = probability * complement;
    return ofLogOdds < NOISE * NOISE || slope == 0 ? 0 : slope * ofLogOdds * slope;
  }

  public int queries() {
    return means.length;
  }

  public Summary summary(int index) {
    double variance = variance(means[index], complements[index], second[index]);
    return Summary.of(means[index], complements[index], variance, Method.FIRST_ORDER);
  }

  /** Whether the Beta with the linear function's mean and variance has about its shape too. */
  public boolean resemblesBeta(int index) {
    double mean = means[index];
    double complement = complements[index];
    double variance = variance(mean, complement, second[index]);
    if (variance == 0) {
      return true;
    }
    double strength = mean * complement / variance - 1;
    double alpha = mean * strength;
    double beta = complement * strength;
    return strength > 0
        && isNear(third[index] / second[index] / Math.sqrt(second[index]), skewness(alpha, beta))
        && isNear(fourth[index] / second[index] / second[index], kurtosis(alpha, beta));
  }

  private static boolean isNear(double actual, double fitted) {
    return Math.abs(actual - fitted)
        <= Math.max(SHAPE_TOLERANCE, RELATIVE_SHAPE_TOLERANCE * Math.abs(fitted));
  }

  /** The skewness of a Beta. */
  public static double skewness(double alpha, double beta) {
    double strength = alpha + beta;
    return 2 * (beta - alpha) / (strength + 2) * Math.sqrt((strength + 1) / alpha / beta);
  }

  /** The excess kurtosis of a Beta. */
  public static double kurtosis(double alpha, double beta) {
    double strength = alpha + beta;
    double skewness = skewness(alpha, beta);
    return (1.5 * (strength + 2) * skewness * skewness - 6) / (strength + 3);
  }
}
