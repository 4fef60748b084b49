package io.credence.aproblog.spi.text;

import io.credence.beta.Label;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Optional;

/**
 * The warning for a Beta with a tiny shape. Such a label looks vague, but has nearly all of its
 * mass next to 0 or 1, and owes its mean to a thin tail. No events at a low base rate give one.
 */
public final class TinyShape {
  /** Below this, the probability is under a hundredth of its mean more than two times in three. */
  private static final double SMALLEST = 0.05;

  private TinyShape() {}

  /** The reason and a remedy, if the label is such a Beta. */
  public static Optional<String> warningFor(Label label) {
    if (label.isFixed() || label.outcomes() > 1 || label.formula() != null) {
      return Optional.empty();
    }
    double alpha = label.alpha(0);
    double beta = label.alpha(1);
    if (Math.min(alpha, beta) >= SMALLEST) {
      return Optional.empty();
    }
    String shapes = "this label is beta( %s, %s ), ".formatted(shown(alpha), shown(beta));
    if (Math.max(alpha, beta) < 1) {
      return Optional.of(
          shapes
              + "which claims that the probability is almost surely next to 0 or 1. For one that is unknown, write beta( 1, 1 ).");
    }
    return Optional.of(
        shapes
            + (alpha < beta
                ? "which claims that the probability is almost surely next to 0, far below its mean of %s. For an event that you expected once in M trials, and then saw K times in N, write beta( 1 + K, M + N - K )."
                    .formatted(shown(label.mean(0)))
                : "which claims that the probability is almost surely next to 1. For a failure that you expected once in M trials, and then saw K times in N, write beta( M + N - K, 1 + K )."));
  }

  private static String shown(double number) {
    return new BigDecimal(number).round(new MathContext(4)).stripTrailingZeros().toPlainString();
  }
}
