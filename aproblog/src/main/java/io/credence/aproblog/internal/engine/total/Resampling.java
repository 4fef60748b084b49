package io.credence.aproblog.internal.engine.total;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * Makes one component's draws of the labels follow its own evidence, while they stay tied to those
 * of other components, which share the labels and not the evidence.
 *
 * <p>The draws are ranked by what the component adds under each, and the draw at each quantile is
 * replaced by the one at that quantile of the weighted draws: the monotone coupling of the two. The
 * weights are the evidence's probabilities where those lead towards the mean that inference found.
 * Where a component holds many cases, they do not, and are left out. Either way they are then
 * tilted exponentially, which is the least change that gives that mean.
 */
final class Resampling {
  /** Weights are of no use if less than this share of the draws is effective. */
  private static final double FEWEST_EFFECTIVE = 1.0 / 32;

  /** The mean is moved by at most about so many standard deviations of the draws' own means. */
  private static final double STEEPEST = 2;

  private static final double ERRORS_ALLOWED = 4;
  private static final int NEWTON_STEPS = 6;

  private final char[] replacements;

  /**
   * The variance between the draws' means, and that times the factor by which weights raise the
   * error's.
   */
  final double spread;

  final double weightedSpread;

  /**
   * @param means what the component adds under each draw, of which there are at most 65,536
   * @param logs the log of the evidence's probability under each
   * @param target the mean that inference found, or NaN
   */
  Resampling(double[] means, double[] logs, double target) {
    int count = means.length;
    double[] even = new double[count];
    Arrays.fill(even, 1.0 / count);
    double plain = mean(even, means);
    spread = variance(even, means);
    double[] weights = normalised(logs);
    double effective = 1 / mean(weights, weights);
    double allowed = ERRORS_ALLOWED * Math.sqrt(variance(weights, means) / effective);
    boolean astray =
        Math.abs(mean(weights, means) - target) > Math.max(allowed, Math.abs(plain - target));
    double[] start = effective >= FEWEST_EFFECTIVE * count && !astray ? logs : new double[count];
    weights = tilted(start, means, target);
    weightedSpread = spread * count * mean(weights, weights);

    Integer[] ranked = IntStream.range(0, count).boxed().toArray(Integer[]::new);
    Arrays.sort(ranked, Comparator.comparingDouble(draw -> means[draw]));
    replacements = new char[count];
    int at = 0;
    double below = weights[ranked[0]];
    for (int rank = 0; rank < count; rank++) {
      while (below < (rank + 0.5) / count && at < count - 1) {
        below += weights[ranked[++at]];
      }
      replacements[ranked[rank]] = (char) ranked[at].intValue();
    }
  }

  /** The draw that stands in for this one. */
  int of(int draw) {
    return replacements[draw];
  }

  private double[] tilted(double[] logs, double[] means, double target) {
    double[] weights = normalised(logs);
    double[] moved = new double[logs.length];
    double limit = STEEPEST / Math.sqrt(spread);
    double tilt = 0;
    for (int step = 0; step < NEWTON_STEPS; step++) {
      double change = (target - mean(weights, means)) / variance(weights, means);
      if (!Double.isFinite(change) || !Double.isFinite(limit)) {
        break;
      }
      // A long step could overshoot where a few draws lie far out.
      tilt =
          Math.max(
              -limit, Math.min(limit, tilt + Math.max(-limit / 2, Math.min(limit / 2, change))));
      for (int draw = 0; draw < moved.length; draw++) {
        moved[draw] = logs[draw] + tilt * (means[draw] - target);
      }
      double[] next = normalised(moved);
      if (1 / mean(next, next) < FEWEST_EFFECTIVE * logs.length / 2) {
        break;
      }
      weights = next;
    }
    return weights;
  }

  private static double[] normalised(double[] logs) {
    double largest = Arrays.stream(logs).max().orElse(0);
    double[] weights = Arrays.stream(logs).map(log -> Math.exp(log - largest)).toArray();
    double sum = Arrays.stream(weights).sum();
    Arrays.setAll(weights, draw -> weights[draw] / sum);
    return weights;
  }

  private static double mean(double[] weights, double[] values) {
    double sum = 0;
    for (int draw = 0; draw < values.length; draw++) {
      sum += weights[draw] * values[draw];
    }
    return sum;
  }

  private static double variance(double[] weights, double[] values) {
    double mean = mean(weights, values);
    double sum = 0;
    for (int draw = 0; draw < values.length; draw++) {
      sum += weights[draw] * (values[draw] - mean) * (values[draw] - mean);
    }
    return sum;
  }
}
