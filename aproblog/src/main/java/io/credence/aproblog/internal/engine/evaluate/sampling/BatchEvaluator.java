package io.credence.aproblog.internal.engine.evaluate.sampling;

import io.credence.aproblog.internal.engine.circuit.Circuit;
import io.credence.aproblog.internal.engine.circuit.HeapRoom;
import io.credence.aproblog.internal.engine.circuit.StepBudget;
import io.credence.aproblog.internal.engine.evaluate.value.NodeValues;
import java.util.Arrays;
import java.util.Map;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Evaluates a circuit for many values of its leaves. The draws are the inner loop, which the JIT
 * turns into vector instructions. A draw that comes near underflow is done again with exponents.
 */
public final class BatchEvaluator {
  private static final int MOST_DOUBLES = 1 << 23;
  private static final int NARROWEST = 16;

  /** Shorter vectors spend more time on their loops than on their work. */
  private static final int LONG_ENOUGH = 64;

  private static final int WIDEST = 512;
  private static final int NODES_BETWEEN_CHECKS = 1 << 14;

  /** Supplies the leaves. */
  public interface Source {
    /** Writes each outcome of the slot's label, for so many draws starting at {@code from}. */
    void fill(int slot, int from, int columns, double[][] outcomes);
  }

  private final Circuit circuit;
  private final Source source;
  private final QueryValues.Sink sink;
  private final RegisterAllocation schedule;
  private final double[][] registers;
  private final @Nullable WideCircuitBlock wide;

  /** For each column, the smallest value seen where underflow would do harm. */
  private final double[] smallest;

  /** For each draw, the log of the evidence's probability; or empty, if that is not wanted. */
  private final double[] logEvidence;

  private final Map<Integer, Integer> scales;

  private BatchEvaluator(
      Circuit circuit, int draws, Source source, QueryValues.Sink sink, double[] logEvidence) {
    this.logEvidence = logEvidence;
    scales = logEvidence.length == 0 ? Map.of() : circuit.scalesOfEvidence();
    this.circuit = circuit;
    this.source = source;
    this.sink = sink;
    schedule = new RegisterAllocation(circuit);
    int fitting = Integer.highestOneBit(MOST_DOUBLES / schedule.registers());
    if (fitting < LONG_ENOUGH
        && HeapRoom.has((long) Double.BYTES * WideCircuitBlock.WIDTH * circuit.nodes())) {
      wide = new WideCircuitBlock(circuit);
      smallest = new double[WideCircuitBlock.WIDTH];
      registers = new double[0][];
    } else {
      wide = null;
      smallest = new double[Math.min(draws, Math.max(NARROWEST, Math.min(WIDEST, fitting)))];
      registers = new double[schedule.registers()][smallest.length];
      Arrays.fill(registers[Circuit.ONE], 1);
    }
  }

  /**
   * Evaluates every query of a circuit, and reports the share done.
   *
   * @param logEvidence zeros, to become the log of the evidence's probability in each draw; or
   *     empty
   */
  public static void run(
      Circuit circuit,
      int draws,
      Source source,
      QueryValues.Sink sink,
      double[] logEvidence,
      DoubleConsumer progress) {
    BatchEvaluator batch = new BatchEvaluator(circuit, draws, source, sink, logEvidence);
    for (int from = 0; from < draws; from += batch.smallest.length) {
      int width = Math.min(batch.smallest.length, draws - from);
      batch.block(from, width);
      batch.repair(from, width);
      progress.accept((double) (from + width) / draws);
    }
  }

  private void block(int from, int columns) {
    StepBudget.stopIfInterrupted();
    Arrays.fill(smallest, 1);
    WideCircuitBlock block = wide;
    if (block != null) {
      block.run(from, columns, source, sink, smallest);
      scales.keySet().forEach(scale -> noteFactor(scale, block.valuesOf(scale), from, columns));
      noteFactor(circuit.evidence(), block.valuesOf(circuit.evidence()), from, columns);
      return;
    }
    for (int step = circuit.firstSum() - 1; step < circuit.nodes(); step++) {
      for (int k = schedule.loads.start(step); k < schedule.loads.end(step); k++) {
        int slot = schedule.loads.at(k);
        double[][] outcomes = new double[circuit.firstLeaf(slot + 1) - circuit.firstLeaf(slot)][];
        for (int i = 0; i < outcomes.length; i++) {
          outcomes[i] = register(circuit.firstLeaf(slot) + i);
        }
        source.fill(slot, from, columns, outcomes);
      }
      if (step >= circuit.firstSum()) {
        compute(step, columns);
      }
      if (step == Math.max(circuit.evidence(), circuit.firstSum() - 1)) {
        noteFactor(circuit.evidence(), register(circuit.evidence()), from, columns);
      } else if (circuit.isScale(step) && scales.containsKey(step)) {
        noteFactor(step, register(step), from, columns);
      }
      for (int k = schedule.reads.start(step); k < schedule.reads.end(step); k++) {
        int query = schedule.reads.at(k);
        double[] holds = register(circuit.holds(query));
        double[] fails = register(circuit.fails(query));
        watch(holds, fails, columns);
        sink.accept(query, from, columns, holds, fails);
      }
      if (step % NODES_BETWEEN_CHECKS == 0) {
        StepBudget.stopIfInterrupted();
      }
    }
  }

  /** Takes the evidence's node, or one of its scales, into the log of its probability. */
  private void noteFactor(int node, double[] values, int from, int columns) {
    int power = node == circuit.evidence() ? 1 : -scales.getOrDefault(node, 0);
    for (int column = 0; column < columns && logEvidence.length > 0; column++) {
      logEvidence[from + column] += power * Math.log(values[column]);
      smallest[column] = Math.min(smallest[column], power > 0 ? values[column] : 1);
    }
  }

  private double[] register(int node) {
    return registers[schedule.registerOf[node]];
  }

  private void compute(int node, int columns) {
    int[] left = circuit.left();
    int[] right = circuit.right();
    int start = circuit.starts()[node];
    int end = circuit.starts()[node + 1];
    double[] out = register(node);
    int k = start + 2 - (end - start) % 2;
    if (k == start + 1) {
      product(out, register(left[start]), register(right[start]), columns);
    } else {
      products(
          out,
          register(left[start]),
          register(right[start]),
          register(left[start + 1]),
          register(right[start + 1]),
          columns);
    }
    for (; k < end; k += 2) {
      addProducts(
          out,
          register(left[k]),
          register(right[k]),
          register(left[k + 1]),
          register(right[k + 1]),
          columns);
    }
    if (circuit.isScale(node)) {
      for (k = start; k < end; k++) {
        watch(register(left[k]), registers[Circuit.ZERO], columns);
      }
      for (int column = 0; column < columns; column++) {
        out[column] = 1 / (out[column] + Double.MIN_NORMAL);
      }
    }
  }

  private void watch(double[] a, double[] b, int columns) {
    for (int column = 0; column < columns; column++) {
      smallest[column] = Math.min(smallest[column], a[column] + b[column]);
    }
  }

  private static void product(double[] out, double[] a, double[] b, int columns) {
    for (int column = 0; column < columns; column++) {
      out[column] = a[column] * b[column];
    }
  }

  private static void products(
      double[] out, double[] a, double[] b, double[] c, double[] d, int columns) {
    for (int column = 0; column < columns; column++) {
      out[column] = a[column] * b[column] + c[column] * d[column];
    }
  }

  private static void addProducts(
      double[] out, double[] a, double[] b, double[] c, double[] d, int columns) {
    for (int column = 0; column < columns; column++) {
      out[column] += a[column] * b[column] + c[column] * d[column];
    }
  }

  private void repair(int from, int columns) {
    NodeValues point = null;
    for (int column = 0; column < columns; column++) {
      if (smallest[column] > Circuit.SAFE) {
        continue;
      }
      StepBudget.stopIfInterrupted();
      point = point == null ? new NodeValues(circuit) : point;
      for (int slot = 0; slot < circuit.slots(); slot++) {
        double[][] outcomes = new double[circuit.firstLeaf(slot + 1) - circuit.firstLeaf(slot)][1];
        source.fill(slot, from + column, 1, outcomes);
        for (int i = 0; i < outcomes.length; i++) {
          point.set(circuit.firstLeaf(slot) + i, outcomes[i][0]);
        }
      }
      point.evaluateWide();
      if (logEvidence.length > 0) {
        logEvidence[from + column] = point.logEvidence();
      }
      for (int query = 0; query < circuit.queries(); query++) {
        sink.accept(
            query,
            from + column,
            1,
            new double[] {point.probability(query)},
            new double[] {point.complement(query)});
      }
    }
  }
}
