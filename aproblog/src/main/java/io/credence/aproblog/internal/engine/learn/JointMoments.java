package io.credence.aproblog.internal.engine.learn;

import io.credence.beta.spi.Loadings;
import io.credence.beta.spi.Quantity;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/**
 * The means, variances and correlations of a posterior's unknowns, each on its own scale: a share,
 * a rate, or the log of a ratio.
 *
 * @param loadings for each independent factor, its correlation with each coordinate
 * @param leastOwn the least share of any one's variance that the others leave unexplained
 */
@SuppressWarnings("ArrayRecordComponent")
record JointMoments(double[] means, double[] variances, double[][] loadings, double leastOwn) {
  /**
   * By Laplace's approximation. A share or a rate is the Beta or Gamma with that peak and
   * curvature, so that where the cases show every choice, it is the prior plus the counts.
   */
  static JointMoments at(Peak peak, JointPosterior posterior) {
    int size = posterior.size();
    double[] variances = new double[size];
    double[][] loadings = new double[size - posterior.firstShared][];
    for (int i = 0; i < size; i++) {
      if (i < posterior.firstShared && !peak.factor().isTied(i)) {
        variances[i] += Math.pow(peak.factor().lower().diagonal(i), -2);
        continue;
      }
      double[] unit = new double[size];
      unit[i] = 1;
      double[] column = peak.factor().backward(unit);
      Arrays.setAll(variances, k -> variances[k] + column[k] * column[k]);
      if (i >= posterior.firstShared) {
        loadings[size - 1 - i] = column;
      }
    }
    for (double[] column : loadings) {
      Arrays.setAll(column, k -> column[k] / Math.sqrt(variances[k]));
    }
    Envelope information = Objects.requireNonNull(peak.density().information);
    double[] means = peak.point().clone();
    double leastOwn = 1;
    for (int i = 0; i < size; i++) {
      Quantity prior = posterior.quantities.get(i);
      if (prior == null) {
        continue;
      }
      double x = means[i];
      if (prior.loadings().equals(Loadings.NONE)) {
        leastOwn = Math.min(leastOwn, 1 / (information.diagonal(i) * variances[i]));
      } else {
        // An earlier fit's factors pin it, so the information says nothing of the other labels.
        leastOwn = Math.min(leastOwn, 1e-3);
      }
      means[i] = natural(prior.kind(), x);
      if (prior.kind() == Quantity.Kind.RATE) {
        variances[i] *= means[i] * means[i];
      } else if (prior.kind() == Quantity.Kind.SHARE) {
        double most = means[i] * Posterior.chance(-x);
        variances[i] = most / (1 + 1 / (most * variances[i]));
      }
    }
    return new JointMoments(means, variances, loadings, leastOwn);
  }

  /** The unknown with this coordinate. */
  static double natural(Quantity.Kind kind, double coordinate) {
    return switch (kind) {
      case RATIO -> coordinate;
      case RATE -> Math.exp(coordinate);
      case SHARE -> Posterior.chance(coordinate);
    };
  }

  /** The moments of a mixture, whose weights sum to 1. */
  static JointMoments mixed(List<JointMoments> parts, double[] weights) {
    int size = parts.get(0).means.length;
    double[] means = new double[size];
    double[] variances = new double[size];
    double[][] loadings = new double[parts.get(0).loadings.length][size];
    double leastOwn = 0;
    for (int k = 0; k < weights.length; k++) {
      means = ExpectationMaximisation.combined(means, weights[k], parts.get(k).means);
      leastOwn += weights[k] * parts.get(k).leastOwn;
    }
    for (int k = 0; k < weights.length; k++) {
      JointMoments part = parts.get(k);
      for (int i = 0; i < size; i++) {
        variances[i] += weights[k] * (part.variances[i] + Math.pow(part.means[i] - means[i], 2));
        for (int factor = 0; factor < loadings.length; factor++) {
          loadings[factor][i] +=
              weights[k] * part.loadings[factor][i] * Math.sqrt(part.variances[i]);
        }
      }
    }
    for (double[] column : loadings) {
      Arrays.setAll(column, i -> column[i] / Math.sqrt(variances[i]));
    }
    return new JointMoments(means, variances, loadings, leastOwn);
  }
}
