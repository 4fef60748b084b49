package io.credence.aproblog.spi.replay;

import io.credence.aproblog.Estimate;
import io.credence.aproblog.Method;
import io.credence.beta.Interval;

/** What a record says of a probability. The ends are those of its central 90% interval. */
public record RecordedNumbers(
    double mean, double variance, double lower, double upper, Method method, boolean exact) {
  /** Sums in another order differ by less than this, relatively. */
  private static final double ROUNDING = 1e-9;

  /** The ends come from draws that are kept as floats. */
  private static final double ROUNDING_OF_ENDS = 1e-6;

  /** Two estimates with errors of their own may lie this many standard errors apart. */
  private static final double ERRORS = 4;

  static RecordedNumbers of(Estimate estimate) {
    Interval interval = estimate.interval(0.9);
    return new RecordedNumbers(
        estimate.mean(),
        estimate.variance(),
        interval.low(),
        interval.high(),
        estimate.method(),
        estimate.exact());
  }

  static RecordedNumbers read(Members numbers) {
    return new RecordedNumbers(
        numbers.number("mean"),
        numbers.number("variance"),
        numbers.number("lower"),
        numbers.number("upper"),
        Method.named(numbers.text("method")),
        numbers.flag("exact"));
  }

  Members members() {
    return new Members()
        .with("mean", mean)
        .with("variance", variance)
        .with("lower", lower)
        .with("upper", upper)
        .with("method", method.toString())
        .with("exact", exact);
  }

  /** Whether the two differ by rounding at most. */
  boolean equalsButForRounding(RecordedNumbers other) {
    double slack = slack();
    return method == other.method
        && exact == other.exact
        && Math.abs(mean - other.mean) <= slack
        && Math.abs(variance - other.variance) <= ROUNDING * variance + slack * slack
        && Math.abs(lower - other.lower) <= ROUNDING_OF_ENDS * upper
        && Math.abs(upper - other.upper) <= ROUNDING_OF_ENDS * upper;
  }

  /** Whether the means are as near as two runs with other draws would leave them. */
  boolean isWithinError(RecordedNumbers other, int samples) {
    double error = Math.sqrt(squaredError(samples) + other.squaredError(samples));
    return other.method != Method.AUTO && Math.abs(mean - other.mean) <= ERRORS * error + slack();
  }

  private double slack() {
    return ROUNDING * Math.min(mean, 1 - mean) + 4 * Math.ulp(mean);
  }

  /** An approximation's variance includes its own error. */
  private double squaredError(int samples) {
    return !exact ? variance : method == Method.SAMPLING ? variance / samples : 0;
  }
}
