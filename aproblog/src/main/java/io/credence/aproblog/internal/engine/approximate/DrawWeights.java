package io.credence.aproblog.internal.engine.approximate;

import java.util.Arrays;

/**
 * How much each draw of the labels counts for a case, scaled to average 1. Weights that too few
 * draws would carry are <em>tempered</em>: raised to the power that leaves enough. Immutable.
 */
final class DrawWeights {
  static final DrawWeights EVEN = new DrawWeights(new float[0], 1, TrialChances.DRAWS);

  /** The effective draws that give a mean to a third of its standard deviation. */
  private static final double FEWEST = 10;

  /** The power is at least 2 to the minus this, and is found to within 5%. */
  private static final double MOST_HALVINGS = 16;

  private static final int BISECTIONS = 8;

  /** Below 1 if they were tempered. */
  final double power;

  /** The number of equal weights that would be as good, times the power. */
  final double effective;

  private final float[] weights;

  private DrawWeights(float[] weights, double power, double effective) {
    this.weights = weights;
    this.power = power;
    this.effective = effective;
  }

  static DrawWeights ofLogs(double[] logs) {
    return ofLogs(logs, FEWEST);
  }

  /** For any number of draws, of which so many must stay effective. */
  static DrawWeights ofLogs(double[] logs, double fewest) {
    double[] weights = new double[logs.length];
    double halvings = 0;
    double effective = raise(logs, 1, weights);
    if (effective < fewest) {
      halvings = MOST_HALVINGS;
      for (int i = 1; i <= BISECTIONS; i++) {
        double fewer = halvings - Math.scalb(MOST_HALVINGS, -i);
        halvings = raise(logs, Math.pow(2, -fewer), weights) < fewest ? halvings : fewer;
      }
      effective = Math.min(fewest, raise(logs, Math.pow(2, -halvings), weights));
    }
    float[] scaled = new float[logs.length];
    for (int draw = 0; draw < scaled.length; draw++) {
      scaled[draw] = (float) weights[draw];
    }
    double power = Math.pow(2, -halvings);
    return new DrawWeights(scaled, power, effective * power);
  }

  double of(int draw) {
    return weights.length == 0 ? 1 : weights[draw];
  }

  /** The log of the weight before any tempering, up to a constant. */
  double logOf(int draw) {
    return Math.log(Math.max(of(draw), Float.MIN_VALUE)) / power;
  }

  /** Writes the weights under this power, and gives their effective number. */
  private static double raise(double[] logs, double power, double[] weights) {
    double largest = Arrays.stream(logs).max().orElseThrow();
    double sum = 0;
    double squares = 0;
    for (int draw = 0; draw < logs.length; draw++) {
      weights[draw] = logs[draw] == largest ? 1 : Math.exp(power * (logs[draw] - largest));
      sum += weights[draw];
      squares += weights[draw] * weights[draw];
    }
    for (int draw = 0; draw < logs.length; draw++) {
      weights[draw] *= logs.length / sum;
    }
    return sum * sum / squares;
  }
}
