package io.credence.beta;

/**
 * The regularised incomplete beta function I<sub>x</sub>(a, b), in logarithms.
 *
 * <p>commons-math3's version takes x alone and has one continued fraction, so it loses the far
 * tails and fails at the strengths that conclusions reach. Here every method takes both x and y = 1
 * − x, of which the smaller is exact, and the expansion is chosen by the shapes.
 */
final class IncompleteBeta {
  private static final double HALF_LOG_TWO_PI = 0.5 * Math.log(2 * Math.PI);
  private static final double STIRLING_FROM = 10;
  private static final double SADDLEPOINT_FROM = 1e5;
  private static final double PRECISION = 1e-14;
  private static final int MOST_TERMS = 2_000;

  private final double a;
  private final double b;

  /** Whether the kernel is taken relative to its peak, which avoids cancelling huge terms. */
  private final boolean centred;

  /** log(m·B(a, b)), where m is the smaller shape. Stays accurate as m goes to 0. */
  private final double logScaledBeta;

  /** The constant term of the kernel's logarithm. */
  private final double offset;

  IncompleteBeta(double a, double b) {
    this.a = a;
    this.b = b;
    double least = Math.min(a, b);
    double most = Math.max(a, b);
    centred = least >= STIRLING_FROM;
    if (centred) {
      double remainders = stirlingRemainder(a + b) - stirlingRemainder(a) - stirlingRemainder(b);
      offset = 0.5 * Math.log(least * (most / (a + b))) - HALF_LOG_TWO_PI + remainders;
      logScaledBeta = Math.log(least) - a * Math.log1p(b / a) - b * Math.log1p(a / b) - offset;
    } else {
      logScaledBeta = logGammaRise(1, least) - logGammaRise(most, least);
      offset = Math.log(least) - logScaledBeta;
    }
  }

  /** log(shape·B(a, b)), for {@code shape} a or b. */
  double logBetaTimes(double shape) {
    return shape <= Math.min(a, b) ? logScaledBeta : logScaledBeta + logRatio(shape);
  }

  private double logRatio(double shape) {
    return Math.log(shape) - Math.log(Math.min(a, b));
  }

  double density(double x) {
    return Math.exp(logKernel(x, 1 - x) - Math.log(x) - Math.log1p(-x));
  }

  /** log(x<sup>a</sup> y<sup>b</sup> / B(a, b)): the log density of log(x/y). */
  double logKernel(double x, double y) {
    return centred ? offset - deviance(x, y) : offset + a * log(x, y) + b * log(y, x);
  }

  /** log I<sub>x</sub>(a, b), for 0 &lt; x &lt; 1. */
  double logBelow(double x, double y) {
    return logBelow(x, y, logKernel(x, y));
  }

  /** The same, for a caller that already has the kernel. */
  double logBelow(double x, double y, double logKernel) {
    if (Math.min(a, b) >= SADDLEPOINT_FROM && offset - logKernel < 8) {
      return Math.log(saddlepoint(x, y));
    }
    if (x * (b + 1) < y * (a + 1)) {
      return Math.min(0, logNearTail(a, b, x, y, logKernel));
    }
    double logAbove = Math.min(0, logNearTail(b, a, y, x, logKernel));
    return logAbove < -1 ? Math.log1p(-Math.exp(logAbove)) : Math.log(-Math.expm1(logAbove));
  }

  /** log I<sub>x</sub>(p, q), on the side of the mean where the expansions converge quickly. */
  private double logNearTail(double p, double q, double x, double y, double logKernel) {
    if (p < 1) {
      return p * log(x, y) - logBetaTimes(p) + Math.log1p(p * powerSeries(p, q, x));
    }
    return logKernel - Math.log(continuedFraction(p, q, x, y));
  }

  /** The sum over j ≥ 1 of (1 − q)…(j − q) x<sup>j</sup> / (j! (p + j)). */
  private static double powerSeries(double p, double q, double x) {
    double sum = 0;
    double term = 1;
    for (int j = 1; j < MOST_TERMS && Math.abs(term) > PRECISION * Math.abs(sum); j++) {
      term *= (j - q) * x / j;
      sum += term / (p + j);
    }
    return sum;
  }

  /** The kernel over I<sub>x</sub>(p, q): the even part of the usual fraction, by Lentz. */
  private static double continuedFraction(double p, double q, double x, double y) {
    double slack = p * y - q * x + 1;
    double value = p / (p + 1) * slack;
    double c = value;
    double d = 0;
    for (int m = 1; m < MOST_TERMS; m++) {
      double inverse = 1 / (p + (2 * m - 1));
      double shared = (q - m) * x * inverse * m;
      double numerator = (p + (m - 1)) * inverse * ((p + q + (m - 1)) * x) * shared;
      double denominator = m + shared + (p + m) / (p + (2 * m + 1)) * (slack + m * (1 + y));
      d = 1 / (denominator + numerator * d);
      c = denominator + numerator / c;
      value *= c * d;
      if (!(Math.abs(c * d - 1) > PRECISION)) {
        break;
      }
    }
    return value;
  }

  /** The Lugannani–Rice formula, whose error falls as the smaller shape to the power −3/2. */
  private double saddlepoint(double x, double y) {
    double scale = Math.sqrt(a * (b / (a + b)));
    double score = (b * x - a * y) / scale;
    double root = Math.copySign(Math.sqrt(2 * deviance(x, y)), score);
    double skew = Math.abs(score) < 1e-5 ? scale * (1 / a - 1 / b) / 3 : 1 / root - 1 / score;
    // Φ(w) = ½ + φ(w)·(w + w³/3 + w⁵/15 + …), and |w| is at most 4 here.
    double sum = root;
    double term = root;
    for (int odd = 3; Math.abs(term) > 1e-17; odd += 2) {
      term *= root * root / odd;
      sum += term;
    }
    return 0.5 + Math.exp(-root * root / 2 - HALF_LOG_TWO_PI) * (sum + skew);
  }

  /** How far the kernel's logarithm lies below its peak. */
  private double deviance(double x, double y) {
    double shortfall = a * y - b * x;
    return a * logDeficit(-shortfall / a, x * (1 + b / a))
        + b * logDeficit(shortfall / b, y * (1 + a / b));
  }

  /** e − log(1 + e), where {@code ratio} is 1 + e. */
  private static double logDeficit(double e, double ratio) {
    if (Math.abs(e) > 0.1) {
      return e - Math.log(ratio);
    }
    double r = e / (2 + e);
    double s = r * r;
    double odd = 1 / 3.0 + s * (1 / 5.0 + s * (1 / 7.0 + s * (1 / 9.0 + s * (1 / 11.0 + s / 13))));
    return r * (e - 2 * s * odd);
  }

  private static double log(double x, double complement) {
    return complement < 0.1 ? Math.log1p(-complement) : Math.log(x);
  }

  /** log Γ(z + step) − log Γ(z), accurate relative to a tiny step. */
  private static double logGammaRise(double z, double step) {
    double growth = 0;
    double from = z;
    while (from < STIRLING_FROM) {
      growth += (1 + growth) * (step / from);
      from++;
    }
    double to = from + step;
    double remainders = -step / from / to / 12 + (laterTerms(to) - laterTerms(from));
    double rise = (from - 0.5) * Math.log1p(step / from) + step * (Math.log(to) - 1) + remainders;
    return rise - Math.log1p(growth);
  }

  /** What Stirling's formula leaves of log Γ(z), for z ≥ 10. */
  private static double stirlingRemainder(double z) {
    return 1 / (12 * z) + laterTerms(z);
  }

  private static double laterTerms(double z) {
    double s = 1 / (z * z);
    double late = 1 / 1188.0 - s * (691 / 360360.0 - s / 156);
    return -s / z * (1 / 360.0 - s * (1 / 1260.0 - s * (1 / 1680.0 - s * late)));
  }
}
