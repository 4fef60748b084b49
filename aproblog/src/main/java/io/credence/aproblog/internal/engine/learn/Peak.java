package io.credence.aproblog.internal.engine.learn;

import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A peak of a {@link JointPosterior}, found by Newton's method. Where the density is not concave,
 * or a step fails, the diagonal is raised as by Levenberg and Marquardt.
 *
 * @param factor that of the information there
 * @param settled whether the climb had stopped moving
 */
record Peak(LogDensity density, Envelope.Factored factor, boolean settled) {
  private static final int MOST_ROUNDS = 200;

  /** A step of a hundred-thousandth of a standard deviation gains this much. */
  private static final double SETTLED = 1e-10;

  /** So small a gain can be lost in the rounding of the density, and is taken on trust. */
  private static final double TRUSTED = 1e-4;

  private static final double LEAST_DAMPING = 1e-4;
  private static final int HALVINGS = 12;

  static Peak from(double[] start, JointPosterior posterior) {
    LogDensity here = posterior.at(start, true);
    double damping = 0;
    for (int round = 0; ; round++) {
      Envelope information = Objects.requireNonNull(here.information);
      Optional<Envelope.Factored> factor = factor(information, damping, posterior);
      while (factor.isEmpty()) {
        damping = Math.max(LEAST_DAMPING, 10 * damping);
        if (Double.isInfinite(damping)) {
          throw new ArithmeticException("the density is not a number");
        }
        factor = factor(information, damping, posterior);
      }
      double[] white = factor.get().forward(here.gradient);
      double gain = Cholesky.dot(white, white, white.length);
      if ((gain < SETTLED && damping == 0) || round == MOST_ROUNDS) {
        return new Peak(here, factor.get(), gain < TRUSTED && damping == 0);
      }
      double[] next = along(factor.get().backward(white), gain < TRUSTED, here, posterior);
      if (next == null) {
        damping = Math.min(1 / SETTLED, Math.max(LEAST_DAMPING, 100 * damping));
      } else {
        here = posterior.at(next, true);
        damping = damping > LEAST_DAMPING ? damping / 100 : 0;
      }
    }
  }

  private static Optional<Envelope.Factored> factor(
      Envelope information, double damping, JointPosterior posterior) {
    return information.factor(
        i -> damping * (Math.abs(information.diagonal(i)) + Math.pow(posterior.deviations[i], -2)));
  }

  /** A higher point on the step; null if there is none. */
  private static double @Nullable [] along(
      double[] step, boolean trusted, LogDensity from, JointPosterior posterior) {
    for (int i = 0; i < HALVINGS; i++) {
      double[] point = ExpectationMaximisation.combined(from.point, Math.scalb(1.0, -i), step);
      if (posterior.at(point, false).log > from.log - (trusted ? TRUSTED : 0)) {
        return point;
      }
    }
    return null;
  }

  double[] point() {
    return density.point;
  }

  /** The log of the density's integral, by Laplace's formula, less a constant. */
  double logVolume() {
    return density.log - factor.logDeterminant() / 2;
  }
}
