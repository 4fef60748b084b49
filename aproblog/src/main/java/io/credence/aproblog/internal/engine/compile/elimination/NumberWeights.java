package io.credence.aproblog.internal.engine.compile.elimination;

import io.credence.aproblog.internal.collect.PagedList;
import io.credence.aproblog.internal.collect.Rows;

/**
 * Weights as numbers, for one value of the labels. Each sum adds the same terms in the same order
 * as its node in {@link NodeWeights} would, so the two agree to the last bit. Nothing is scaled.
 */
final class NumberWeights implements RowWeights<double[]> {
  private final double[] values;
  private final PagedList<double[]> stack = new PagedList<>();

  /** {@code values} has a value for each node of the network's circuit. */
  NumberWeights(double[] values) {
    this.values = values;
  }

  @Override
  public double[] of(int[] nodes) {
    double[] weights = new double[nodes.length];
    for (int row = 0; row < nodes.length; row++) {
      weights[row] = values[nodes[row]];
    }
    return weights;
  }

  @Override
  public double[] up(Pairing pairing, double[] left, double[] right) {
    double[] sums = new double[pairing.resultSize];
    double[] others = inOrderOf(pairing.partners, right);
    int[] results = pairing.results;
    for (int i : pairing.turns) {
      int pair = pairing.runs[i];
      int base = pairing.bases[i];
      double weight = left[i];
      for (int k = pairing.first(i), end = pairing.end(i); k < end; k++) {
        int row = results[pair++];
        if (row != Pairing.REJECTED) {
          sums[base + row] += weight * others[k];
        }
      }
    }
    return sums;
  }

  @Override
  public double[] downLeft(Pairing pairing, double[] result, double[] right) {
    double[] sums = new double[pairing.turns.length];
    double[] others = inOrderOf(pairing.partners, right);
    int[] results = pairing.results;
    for (int i : pairing.turns) {
      int pair = pairing.runs[i];
      int base = pairing.bases[i];
      double sum = 0;
      for (int k = pairing.first(i), end = pairing.end(i); k < end; k++) {
        int row = results[pair++];
        if (row != Pairing.REJECTED) {
          sum += result[base + row] * others[k];
        }
      }
      sums[i] = sum;
    }
    return sums;
  }

  @Override
  public double[] downRight(Pairing pairing, double[] result, double[] left) {
    Rows partners = pairing.partners;
    double[] ordered = new double[partners.size()];
    int[] results = pairing.results;
    for (int i : pairing.turns) {
      int pair = pairing.runs[i];
      int base = pairing.bases[i];
      double weight = left[i];
      for (int k = pairing.first(i), end = pairing.end(i); k < end; k++) {
        int row = results[pair++];
        if (row != Pairing.REJECTED) {
          ordered[k] += result[base + row] * weight;
        }
      }
    }
    double[] sums = new double[ordered.length];
    for (int k = 0; k < sums.length; k++) {
      sums[partners.at(k)] = ordered[k];
    }
    return sums;
  }

  private static double[] inOrderOf(Rows partners, double[] right) {
    double[] ordered = new double[right.length];
    for (int k = 0; k < ordered.length; k++) {
      ordered[k] = right[partners.at(k)];
    }
    return ordered;
  }

  @Override
  public double[] scaled(double[] weights) {
    return weights;
  }

  @Override
  public void push(double[] weights, int pairs) {
    stack.add(weights);
  }

  @Override
  public void turn() {}

  @Override
  public double[] pop() {
    return stack.pop();
  }
}
