package io.credence.aproblog.internal.engine.evaluate.derivative;

import io.credence.aproblog.internal.collect.LongIndex;
import io.credence.aproblog.internal.engine.circuit.Circuit;
import io.credence.aproblog.internal.engine.circuit.StepBudget;
import io.credence.aproblog.internal.engine.evaluate.value.StickBreaking;
import java.util.stream.IntStream;

/**
 * Differentiates backward for eight queries at once, where each depends on much of a large circuit.
 * A node's eight flows fill one line of the processor's cache, so they cost little more than one.
 * Queries whose nodes are neighbours go together, since they depend on much the same part.
 */
final class BatchSlopes {
  static final int WIDTH = 8;

  /** A term takes about so many times as long as it does in a forward pass. */
  static final int STEPS_PER_TERM = 4;

  private static final int BLOCK_BITS = 8;

  /** A tenth of the slope that {@link DeltaMethod} takes for rounding. */
  private static final double UNSEEN_SLOPE = 1e-13;

  private final Circuit circuit;
  private final StickBreaking fractions;
  private final double[] shares;
  private final int[] slotOfLeaf;

  /** The nodes that have a flow, and their blocks. Plain stores are quicker than a frontier. */
  private final boolean[] reached;

  private final boolean[] blocks;

  /** For each node, its flow for each query of the batch. It is zero unless it was reached. */
  private final double[] flows;

  /** A smaller flow gives no fraction that slope, for each time that its label is used. */
  private final double negligible;

  BatchSlopes(Circuit circuit, StickBreaking fractions, double[] shares, int[] slotOfLeaf) {
    this.circuit = circuit;
    this.fractions = fractions;
    this.shares = shares;
    this.slotOfLeaf = slotOfLeaf;
    blocks = new boolean[(circuit.nodes() >> BLOCK_BITS) + 1];
    reached = new boolean[blocks.length << BLOCK_BITS];
    flows = new double[WIDTH * circuit.nodes()];
    double steepest = 1;
    for (int fraction = 0; fraction < fractions.size(); fraction++) {
      steepest = Math.max(steepest, Math.max(fractions.rise(fraction), fractions.fall(fraction)));
    }
    negligible = UNSEEN_SLOPE / steepest;
  }

  /** A query that is certain has no odds to move, and gets no slopes. */
  void report(int[] queries, Slopes.Sink sink) {
    long[] order =
        IntStream.range(0, queries.length)
            .filter(i -> circuit.holds(queries[i]) != Circuit.ZERO)
            .filter(i -> circuit.fails(queries[i]) != Circuit.ZERO)
            .mapToLong(i -> LongIndex.pair(circuit.holds(queries[i]), i))
            .sorted()
            .toArray();
    for (int from = 0; from < order.length; from += WIDTH) {
      StepBudget.stopIfInterrupted();
      int[] indexes = new int[Math.min(WIDTH, order.length - from)];
      for (int column = 0; column < indexes.length; column++) {
        indexes[column] = (int) order[from + column];
        start(circuit.holds(queries[indexes[column]]), column, 1);
        start(circuit.fails(queries[indexes[column]]), column, -1);
      }
      descend(indexes, sink);
    }
  }

  private void descend(int[] indexes, Slopes.Sink sink) {
    int slot = -1;
    for (int block = blocks.length - 1; block >= 0; block--) {
      int lowest = Math.max(block << BLOCK_BITS, Circuit.ONE + 1);
      for (int node = ((block + 1) << BLOCK_BITS) - 1; blocks[block] && node >= lowest; node--) {
        if (reached[node] && node >= circuit.firstSum()) {
          spread(node);
        } else if (reached[node] && slotOfLeaf[node] != slot) {
          slot = slotOfLeaf[node];
          collect(slot, indexes, sink);
        }
        reached[node] = false;
      }
      blocks[block] = false;
    }
  }

  private void reach(int node) {
    reached[node] = true;
    blocks[node >> BLOCK_BITS] = true;
  }

  private void start(int node, int column, double flow) {
    flows[WIDTH * node + column] += flow;
    reach(node);
  }

  /** Written out, because the JIT neither unrolls so short a loop nor keeps it in registers. */
  private void spread(int node) {
    double[] all = flows;
    int own = WIDTH * node;
    double f0 = all[own];
    double f1 = all[own + 1];
    double f2 = all[own + 2];
    double f3 = all[own + 3];
    double f4 = all[own + 4];
    double f5 = all[own + 5];
    double f6 = all[own + 6];
    double f7 = all[own + 7];
    double total = 0;
    for (int column = 0; column < WIDTH; column++) {
      total += Math.abs(all[own + column]);
      all[own + column] = 0;
    }
    if (total < negligible) {
      return;
    }
    int[] left = circuit.left();
    int[] right = circuit.right();
    for (int k = circuit.starts()[node], end = circuit.starts()[node + 1]; k < end; k++) {
      double share = shares[k];
      if (share == 0) {
        continue;
      }
      reach(left[k]);
      int a = WIDTH * left[k];
      all[a] += share * f0;
      all[a + 1] += share * f1;
      all[a + 2] += share * f2;
      all[a + 3] += share * f3;
      all[a + 4] += share * f4;
      all[a + 5] += share * f5;
      all[a + 6] += share * f6;
      all[a + 7] += share * f7;
      if (right[k] == Circuit.ONE) {
        continue;
      }
      reach(right[k]);
      int b = WIDTH * right[k];
      all[b] += share * f0;
      all[b + 1] += share * f1;
      all[b + 2] += share * f2;
      all[b + 3] += share * f3;
      all[b + 4] += share * f4;
      all[b + 5] += share * f5;
      all[b + 6] += share * f6;
      all[b + 7] += share * f7;
    }
  }

  private void collect(int slot, int[] indexes, Slopes.Sink sink) {
    int first = circuit.firstLeaf(slot);
    double[] later = new double[WIDTH];
    for (int leaf = circuit.firstLeaf(slot + 1) - 1; leaf >= first; leaf--) {
      int fraction = fractions.first(slot) + leaf - first;
      boolean broken = leaf - first < fractions.count(slot);
      double rise = broken ? fractions.rise(fraction) : 0;
      double fall = broken ? fractions.fall(fraction) : 0;
      for (int column = 0; column < indexes.length; column++) {
        double flow = flows[WIDTH * leaf + column];
        if (broken) {
          sink.accept(indexes[column], fraction, rise * flow - fall * later[column]);
        }
        later[column] += flow;
        flows[WIDTH * leaf + column] = 0;
      }
    }
  }
}
