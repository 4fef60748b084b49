package io.credence.examples.experiments;

import io.credence.aproblog.Estimate;
import io.credence.beta.Interval;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;

/** A running comparison of one method's estimates with the truth. */
final class RunningScore {
  /** The intervals' levels are 0.05, 0.10 and so on to 0.95. */
  static final int LEVELS = 19;

  /** The place of 0.9 among them. */
  static final int USUAL = 17;

  private final long[] covered = new long[LEVELS];
  private final SummaryStatistics errorByTrial = new SummaryStatistics();
  private long count;
  private double squaredError;
  private double variance;

  static double level(int index) {
    return (index + 1) / (LEVELS + 1.0);
  }

  /** Scores one estimate against each of the values that the true probability took. */
  void add(Estimate estimate, double[] truths) {
    count += truths.length;

    variance += estimate.variance() * truths.length;
    for (double truth : truths) {
      squaredError += (estimate.mean() - truth) * (estimate.mean() - truth);
    }
    for (int i = 0; i < LEVELS; i++) {
      Interval interval = estimate.interval(level(i));
      for (double truth : truths) {
        covered[i] += interval.contains(truth) ? 1 : 0;
      }
    }
  }

  /** Marks the end of one program's estimates, whose errors are not independent of each other. */
  void endTrial() {
    errorByTrial.addValue(squaredError - errorByTrial.getSum());
  }

  /** The standard error of {@link #actual()}: how far other seeds would move it. */
  double standardError() {
    double relative = errorByTrial.getStandardDeviation() / errorByTrial.getMean();
    return actual() * relative / (2 * Math.sqrt((double) errorByTrial.getN()));
  }

  long trials() {
    return errorByTrial.getN();
  }

  /** The root mean square of the distance from the estimate's mean to the truth. */
  double actual() {
    return Math.sqrt(squaredError / count);
  }

  /** The error that the method itself expects: the root of its mean variance. */
  double predicted() {
    return Math.sqrt(variance / count);
  }

  /** How often the interval at {@code level(index)} held the truth. */
  double coverage(int index) {
    return (double) covered[index] / count;
  }

  /**
   * The same, but below 90% only where an interval holds less than it states. A narrow one that is
   * stretched to a mean far in the tail holds more.
   */
  double shortfall() {
    return IntStream.range(0, LEVELS)
        .mapToDouble(i -> i < USUAL ? level(i) - coverage(i) : Math.abs(coverage(i) - level(i)))
        .max()
        .orElseThrow();
  }

  /** The largest distance between an interval's stated and real coverage. */
  double gap() {
    return IntStream.range(0, LEVELS)
        .mapToDouble(i -> Math.abs(coverage(i) - level(i)))
        .max()
        .orElseThrow();
  }
}
