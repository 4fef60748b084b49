package io.credence.aproblog.internal.engine.approximate;

import java.util.Arrays;

/**
 * How well each draw of the labels explains a case's evidence, scaled to average 1. Weights that
 * too few draws would carry are raised to the power that leaves enough. Immutable.
 */
final class DrawWeights {
  static final DrawWeights EVEN = new DrawWeights(new float[0]);

  private static final int DRAWS = TrialChances.DRAWS;

  /** The effective draws that give a mean to a third of its standard deviation. */
  private static final double FEWEST = 10;

  /** Finds the power to within 1/256. */
  private static final int HALVINGS = 8;

  private final float[] weights;

  private DrawWeights(float[] weights) {
    this.weights = weights;
  }

  static DrawWeights ofLogs(double[] logs) {
    double largest = Arrays.stream(logs).max().orElseThrow();
    double[] weights = new double[DRAWS];
    Arrays.setAll(weights, draw -> logs[draw] == largest ? 1 : Math.exp(logs[draw] - largest));
    double power = 1;
    if (effective(weights, 1) < FEWEST) {
      power = 0;
      for (int i = 1; i <= HALVINGS; i++) {
        double more = power + Math.scalb(1.0, -i);
        power = effective(weights, more) < FEWEST ? power : more;
      }
    }
    double sum = 0;
    for (int draw = 0; draw < DRAWS; draw++) {
      weights[draw] = power == 1 ? weights[draw] : Math.pow(weights[draw], power);
      sum += weights[draw];
    }
    float[] scaled = new float[DRAWS];
    for (int draw = 0; draw < DRAWS; draw++) {
      scaled[draw] = (float) (weights[draw] * DRAWS / sum);
    }
    return new DrawWeights(scaled);
  }

  double of(int draw) {
    return weights.length == 0 ? 1 : weights[draw];
  }

  /** The number of equal weights that would be as good as these, raised to the power. */
  private static double effective(double[] weights, double power) {
    double sum = 0;
    double squares = 0;
    for (double weight : weights) {
      double raised = power == 1 ? weight : Math.pow(weight, power);
      sum += raised;
      squares += raised * raised;
    }
    return sum * sum / squares;
  }
}
