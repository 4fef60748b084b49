package io.credence.aproblog.internal.engine.evaluate.sampling;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/**
 * How much each draw of the labels counts: in proportion to the probability that it gives a case's
 * evidence. Where very few draws would carry the weight, all weights are raised to a power below 1.
 * The evidence then moves the labels only as far as the draws can follow, and the rest of the way
 * is extrapolated.
 */
public final class ImportanceWeights {
  /** Tempering keeps one draw in so many effective: 128 of 4,096 give quantiles to 2% in rank. */
  private static final int FEWEST_ONE_IN = 32;

  /**
   * With fewer than one in so many, a mean of 4,096 draws can be off by 0.03 standard deviations.
   */
  private static final int THIN_ONE_IN = 4;

  private static final int BISECTIONS = 12;
  private static final double[] NO_LOGS = {};

  /** Below this sum, squares of the weights could underflow. */
  private static final double SMALLEST_SUM = 1e-100;

  private final double[] weights;
  private final double scale;

  /** If they are tempered, the logs of the weights as they were given, and their power. */
  private final double[] logs;

  private final double power;

  /**
   * Whether so few draws count that a better mean is worth finding, and whether they were tempered.
   */
  final boolean thin;

  final boolean tempered;

  /** From weights of at most about 1, in an array that must not change while this is in use. */
  public ImportanceWeights(double[] given) {
    Sums sums = Sums.of(given);
    double[] relative = sums.plain < SMALLEST_SUM ? relative(logsOf(given)) : given;
    sums = sums.plain < SMALLEST_SUM ? Sums.of(relative) : sums;
    thin = sums.effective() * THIN_ONE_IN < relative.length;
    tempered = sums.effective() * FEWEST_ONE_IN < relative.length;
    logs = tempered ? logsOf(relative) : NO_LOGS;
    weights = tempered ? new double[logs.length] : relative;
    power = tempered ? temper(logs, weights) : 1;
    scale = 1 / (tempered ? Sums.of(weights) : sums).plain;
  }

  /** The shares of all the draws sum to 1. */
  double share(int draw) {
    return scale * weights[draw];
  }

  /**
   * How far the mean of these values would go on if tempered weights were raised the rest of the
   * way, and it kept the pace that it has. That pace is its covariance with the logs.
   */
  double wayLeft(IntToDoubleFunction values) {
    double mean = 0;
    for (int draw = 0; draw < logs.length; draw++) {
      mean += share(draw) * logs[draw];
    }
    double pace = 0;
    for (int draw = 0; draw < logs.length; draw++) {
      pace += share(draw) * (logs[draw] - mean) * values.applyAsDouble(draw);
    }
    return (1 - power) * pace;
  }

  /** Weights whose largest is 1, in place of their logs. */
  public static double[] relative(double[] logs) {
    double largest = -Double.MAX_VALUE;
    for (double log : logs) {
      largest = Math.max(largest, log);
    }
    for (int i = 0; i < logs.length; i++) {
      logs[i] = Math.exp(logs[i] - largest);
    }
    return logs;
  }

  /** Kish's effective number of draws. */
  static double effective(double[] weights) {
    return Sums.of(weights).effective();
  }

  private record Sums(double plain, double squares) {
    static Sums of(double[] weights) {
      double plain = 0;
      double squares = 0;
      for (double weight : weights) {
        plain += weight;
        squares += weight * weight;
      }
      return new Sums(plain, squares);
    }

    double effective() {
      return plain * plain / squares;
    }
  }

  private static double[] logsOf(double[] weights) {
    return Arrays.stream(weights)
        .map(each -> Math.log(Math.max(each, Double.MIN_NORMAL)))
        .toArray();
  }

  /** Fills in the weights, and gives their power to within the last step. */
  private static double temper(double[] logs, double[] weights) {
    double power = 0.5;
    double step = 0.25;
    for (int round = 0; round < BISECTIONS; round++, step /= 2) {
      for (int i = 0; i < logs.length; i++) {
        weights[i] = Math.exp(power * logs[i]);
      }
      power += effective(weights) * FEWEST_ONE_IN < logs.length ? -step : step;
    }
    return power;
  }
}
