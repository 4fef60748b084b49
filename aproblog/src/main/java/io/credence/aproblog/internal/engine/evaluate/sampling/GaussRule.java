package io.credence.aproblog.internal.engine.evaluate.sampling;

/**
 * Gauss–Jacobi quadrature for a Beta: n points and weights that give the exact mean of any
 * polynomial of degree below 2n, however far in the tail its mass lies.
 *
 * <p>The points are the eigenvalues of the Beta's Jacobi matrix, as in Golub and Welsch (1969). We
 * keep that matrix in its factored form and bisect on the count of negative pivots, so that a point
 * near 0 keeps all its digits. The weights are the Christoffel numbers.
 */
final class GaussRule {
  final double[] points;
  final double[] complements;
  final double[] weights;

  /** The coefficients of the Beta's continued fraction, from 1. */
  private final double[] zeta;

  GaussRule(double alpha, double beta, int count) {
    double small = Math.min(alpha, beta);
    double large = Math.max(alpha, beta);
    zeta = new double[2 * count];
    double rest = 1;
    for (int j = 1; j < zeta.length; j++) {
      int k = j / 2;
      double own = j % 2 == 1 ? small + k : k;
      double other = j % 2 == 1 ? large + k : small + large + (k - 1);
      zeta[j] = rest * own / (own + other);
      rest = other / (own + other);
    }
    double[] low = new double[count];
    double[] high = new double[count];
    weights = new double[count];
    for (int i = 0; i < count; i++) {
      low[i] = eigenvalue(i);
      high[i] = 1 - low[i];
      weights[i] = weightAt(low[i]);
    }
    points = alpha <= beta ? low : high;
    complements = alpha <= beta ? high : low;
  }

  /** Bisects on the bits, which rise with a positive double. */
  private double eigenvalue(int rank) {
    long below = Double.doubleToLongBits(Double.MIN_NORMAL);
    long above = Double.doubleToLongBits(1);
    while (above - below > 1) {
      long middle = (below + above) >>> 1;
      if (countBelow(Double.longBitsToDouble(middle)) > rank) {
        above = middle;
      } else {
        below = middle;
      }
    }
    return Double.longBitsToDouble(below);
  }

  private int countBelow(double x) {
    int count = 0;
    double shift = -x;
    for (int j = 1; j < zeta.length; j += 2) {
      double pivot = zeta[j] + shift;
      pivot = pivot == 0 ? 0x1p-60 * zeta[j] : pivot;
      count += pivot < 0 ? 1 : 0;
      shift = j + 1 < zeta.length ? zeta[j + 1] * (shift / pivot) - x : 0;
    }
    return count;
  }

  /** One over the sum of the squares of the orthonormal polynomials. */
  private double weightAt(double x) {
    double before = 0;
    double value = 1;
    double link = 0;
    double squares = 1;
    for (int j = 0; j + 2 < zeta.length && squares < Double.MAX_VALUE; j += 2) {
      double next = (x - zeta[j] - zeta[j + 1]) * value - link * before;
      link = Math.sqrt(zeta[j + 1]) * Math.sqrt(zeta[j + 2]);
      before = value;
      value = next / link;
      squares += value * value;
    }
    return 1 / squares;
  }
}
