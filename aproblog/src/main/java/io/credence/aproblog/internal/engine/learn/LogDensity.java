package io.credence.aproblog.internal.engine.learn;

import io.credence.beta.spi.Quantity;
import org.jspecify.annotations.Nullable;

/** A sum of log densities at one point, with its gradient, and if wanted its curvature. */
final class LogDensity {
  /** A factor of a density, over a few coordinates. */
  interface Term {
    int[] coordinates();

    void addTo(LogDensity sum);
  }

  final double[] point;
  final double[] gradient;

  /** Minus the second derivatives. */
  final @Nullable Envelope information;

  double log;

  LogDensity(double[] point, @Nullable Envelope information) {
    this.point = point;
    this.information = information;
    gradient = new double[point.length];
  }

  /** Adds a function of one coordinate. */
  void add(int coordinate, double value, double slope, double curvature) {
    log += value;
    gradient[coordinate] += slope;
    inform(coordinate, coordinate, curvature);
  }

  /** Adds to one entry of the information. Its mirror image needs a call of its own. */
  void inform(int one, int other, double curvature) {
    if (information != null) {
      information.add(one, other, curvature);
    }
  }

  /** The log of the chance with these log-odds. */
  static double logChance(double logOdds) {
    return Math.min(0, logOdds) - Math.log1p(Math.exp(-Math.abs(logOdds)));
  }

  /** A normal prior, under which Σ weight × coordinate − centre is standard normal. */
  @SuppressWarnings("ArrayRecordComponent")
  record Square(int[] coordinates, double[] weights, double centre) implements Term {
    @Override
    public void addTo(LogDensity sum) {
      double gap = -centre;
      for (int i = 0; i < weights.length; i++) {
        gap += weights[i] * sum.point[coordinates[i]];
      }
      sum.log -= gap * gap / 2;
      for (int i = 0; i < weights.length; i++) {
        sum.gradient[coordinates[i]] -= gap * weights[i];
        for (int j = 0; sum.information != null && j < weights.length; j++) {
          sum.inform(coordinates[i], coordinates[j], weights[i] * weights[j]);
        }
      }
    }
  }

  /** The prior of a share over its log-odds, or of a rate over its log. */
  record Conjugate(int coordinate, Quantity prior) implements Term {
    @Override
    public int[] coordinates() {
      return new int[] {coordinate};
    }

    @Override
    public void addTo(LogDensity sum) {
      double x = sum.point[coordinate];
      double a = prior.first();
      double b = prior.second();
      if (prior.kind() == Quantity.Kind.RATE) {
        double events = b * Math.exp(x);
        sum.add(coordinate, a * x - events, a - events, events);
      } else {
        double p = Posterior.chance(x);
        double q = Posterior.chance(-x);
        sum.add(coordinate, a * logChance(x) + b * logChance(-x), a * q - b * p, (a + b) * p * q);
      }
    }
  }
}
