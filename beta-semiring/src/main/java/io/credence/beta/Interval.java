package io.credence.beta;

import java.io.Serializable;

/**
 * A range that holds an unknown probability with a stated chance.
 *
 * @param level the chance that the probability lies in the range, such as 0.9
 * @param low the lower end
 * @param high the upper end
 */
public record Interval(double level, double low, double high) implements Serializable {

  /** All three must lie between 0 and 1, with {@code low <= high}. */
  public Interval {
    level = Require.probability("the interval's level", level);
    low = Require.probability("the interval's lower end", low);
    high = Require.probability("the interval's upper end", high);
    if (low > high) {
      throw new IllegalArgumentException(
          "the interval runs from %s down to %s. Give the lower end first.".formatted(low, high));
    }
  }

  /** Whether the probability lies in the range, ends included. */
  public boolean contains(double probability) {
    return low <= probability && probability <= high;
  }

  /** {@link #level()}, for rules. */
  public double getLevel() {
    return level;
  }

  /** {@link #low()}, for rules. */
  public double getLow() {
    return low;
  }

  /** {@link #high()}, for rules. */
  public double getHigh() {
    return high;
  }
}
