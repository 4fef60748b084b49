package io.credence.aproblog.internal.engine.evaluate.sampling;

import io.credence.aproblog.internal.engine.circuit.Circuit;
import io.credence.aproblog.internal.engine.circuit.StepBudget;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/**
 * Evaluates eight draws of a circuit that holds too many values at once for long vectors to stay in
 * the processor's cache. Each node's eight values fill one line of it, in the order of the nodes.
 */
final class WideCircuitBlock {
  static final int WIDTH = 8;

  private static final int NODES_BETWEEN_CHECKS = 1 << 16;

  private final Circuit circuit;
  private final double[] values;

  /** For each count of outcomes, a place for a label's draws. */
  private final Map<Integer, double[][]> buffers = new HashMap<>();

  WideCircuitBlock(Circuit circuit) {
    this.circuit = circuit;
    values = new double[WIDTH * circuit.nodes()];
    Arrays.fill(values, WIDTH * Circuit.ONE, WIDTH * (Circuit.ONE + 1), 1);
  }

  /**
   * Lowers each column of {@code smallest} to the least value seen where underflow would do harm.
   */
  void run(
      int from,
      int columns,
      BatchEvaluator.Source source,
      QueryValues.Sink sink,
      double[] smallest) {
    for (int slot = 0; slot < circuit.slots(); slot++) {
      int first = circuit.firstLeaf(slot);
      double[][] outcomes =
          buffers.computeIfAbsent(circuit.firstLeaf(slot + 1) - first, n -> new double[n][WIDTH]);
      source.fill(slot, from, columns, outcomes);
      for (int i = 0; i < outcomes.length; i++) {
        System.arraycopy(outcomes[i], 0, values, WIDTH * (first + i), columns);
      }
    }
    for (int node = circuit.firstSum(); node < circuit.nodes(); node++) {
      sum(node);
      if (circuit.isScale(node)) {
        invert(node, columns, smallest);
      }
      if (node % NODES_BETWEEN_CHECKS == 0) {
        StepBudget.stopIfInterrupted();
      }
    }
    for (int query = 0; query < circuit.queries(); query++) {
      double[] holds = valuesOf(circuit.holds(query));
      double[] fails = valuesOf(circuit.fails(query));
      for (int column = 0; column < columns; column++) {
        smallest[column] = Math.min(smallest[column], holds[column] + fails[column]);
      }
      sink.accept(query, from, columns, holds, fails);
    }
  }

  double[] valuesOf(int node) {
    return Arrays.copyOfRange(values, WIDTH * node, WIDTH * (node + 1));
  }

  /** Written out, so that the eight sums stay in registers. */
  private void sum(int node) {
    double[] all = values;
    int[] left = circuit.left();
    int[] right = circuit.right();
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    double s4 = 0;
    double s5 = 0;
    double s6 = 0;
    double s7 = 0;
    for (int k = circuit.starts()[node], end = circuit.starts()[node + 1]; k < end; k++) {
      int a = WIDTH * left[k];
      int b = WIDTH * right[k];
      s0 += all[a] * all[b];
      s1 += all[a + 1] * all[b + 1];
      s2 += all[a + 2] * all[b + 2];
      s3 += all[a + 3] * all[b + 3];
      s4 += all[a + 4] * all[b + 4];
      s5 += all[a + 5] * all[b + 5];
      s6 += all[a + 6] * all[b + 6];
      s7 += all[a + 7] * all[b + 7];
    }
    int own = WIDTH * node;
    all[own] = s0;
    all[own + 1] = s1;
    all[own + 2] = s2;
    all[own + 3] = s3;
    all[own + 4] = s4;
    all[own + 5] = s5;
    all[own + 6] = s6;
    all[own + 7] = s7;
  }

  private void invert(int scale, int columns, double[] smallest) {
    for (int column = 0; column < columns; column++) {
      for (int k = circuit.starts()[scale]; k < circuit.starts()[scale + 1]; k++) {
        smallest[column] = Math.min(smallest[column], values[WIDTH * circuit.left()[k] + column]);
      }
      values[WIDTH * scale + column] = 1 / (values[WIDTH * scale + column] + Double.MIN_NORMAL);
    }
  }
}
