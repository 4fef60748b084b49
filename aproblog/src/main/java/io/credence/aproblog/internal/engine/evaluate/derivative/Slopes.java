package io.credence.aproblog.internal.engine.evaluate.derivative;

import io.credence.aproblog.internal.engine.circuit.Circuit;
import io.credence.aproblog.internal.engine.circuit.HeapRoom;
import io.credence.aproblog.internal.engine.circuit.StepBudget;
import io.credence.aproblog.internal.engine.evaluate.value.NodeValues;
import io.credence.aproblog.internal.engine.evaluate.value.StickBreaking;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * How far each query's log-odds move with one standard deviation of each fraction of each label. It
 * differentiates forward by fraction or backward by query, whichever takes fewer steps. Derivatives
 * of logs do not underflow where the values do.
 *
 * <p>The backward pass is that of Darwiche, "A Differential Approach to Inference in Bayesian
 * Networks" (2000), taken in logs and over only the nodes that a query depends on.
 */
public final class Slopes {

  /** Hears each slope that may not be zero. {@code query} is an index into the queries given. */
  public interface Sink {
    void accept(int query, int fraction, double slope);
  }

  /** So many queries are tried, to see how much of the circuit one depends on. */
  private static final int PROBES = 8;

  /** Queries that visit more terms than this are worth taking in batches. */
  private static final int LARGE = 2000;

  /** The probes cost about as much as four batches, so they do not pay for a few batches. */
  private static final int MOST_UNPROBED = 256;

  private final Circuit circuit;
  private final StickBreaking fractions;
  private final double[] shares;
  private final double[] scratch;
  private final Frontier frontier;
  private final int[] slotOfLeaf;

  public Slopes(Circuit circuit, NodeValues point, StickBreaking fractions) {
    this.circuit = circuit;
    this.fractions = fractions;
    shares = point.shares();
    scratch = new double[circuit.nodes()];
    frontier = new Frontier(circuit.nodes());
    slotOfLeaf = new int[circuit.firstSum()];
    for (int slot = 0; slot < circuit.slots(); slot++) {
      Arrays.fill(slotOfLeaf, circuit.firstLeaf(slot), circuit.firstLeaf(slot + 1), slot);
    }
  }

  /**
   * Reports the slopes in independent unknowns; or does not, and says false, if that would take
   * more than so many steps. For fractions with a formula these are their {@link FactorSlopes
   * factors}.
   */
  public boolean report(int[] queries, double mostSteps, Sink sink) {
    if (IntStream.range(0, fractions.size()).allMatch(i -> fractions.formula(i) == null)) {
      return reportByFraction(queries, mostSteps, sink);
    }
    FactorSlopes merged = new FactorSlopes(fractions, sink);
    boolean done = reportByFraction(queries, mostSteps, merged);
    merged.finish();
    return done;
  }

  /** The same for the fractions themselves, correlated or not. */
  public boolean reportByFraction(int[] queries, double mostSteps, Sink sink) {
    double forward = (double) fractions.size() * (circuit.terms() + circuit.firstSum());
    double visited = circuit.terms();
    boolean large = visited > LARGE && queries.length >= PROBES;
    if (queries.length > (large ? MOST_UNPROBED : 4 * PROBES) && fractions.size() > 2 * PROBES) {
      visited = 0;
      for (int probe = 0; probe < PROBES; probe++) {
        int index = (int) ((long) probe * queries.length / PROBES);
        visited += (double) backward(queries, index, (query, fraction, slope) -> {}) / PROBES;
      }
    }
    double backward = 2 * visited * queries.length;
    double batches = Math.ceil((double) queries.length / BatchSlopes.WIDTH);
    double batched =
        large
                && visited > LARGE
                && HeapRoom.has((long) Double.BYTES * BatchSlopes.WIDTH * circuit.nodes())
            ? BatchSlopes.STEPS_PER_TERM * visited * batches
            : Double.MAX_VALUE;
    if (Math.min(forward, Math.min(backward, batched)) > mostSteps) {
      return false;
    }
    if (batched < Math.min(forward, backward)) {
      new BatchSlopes(circuit, fractions, shares, slotOfLeaf).report(queries, sink);
    } else if (backward < forward) {
      for (int index = 0; index < queries.length; index++) {
        backward(queries, index, sink);
      }
    } else {
      for (int fraction = 0; fraction < fractions.size(); fraction++) {
        forward(queries, fraction, sink);
      }
      Arrays.fill(scratch, 0);
    }
    return true;
  }

  /** For each leaf, the derivative of the log of the evidence's probability by the leaf's log. */
  public double[] expectedCounts() {
    double[] flows = new double[circuit.nodes()];
    flows[circuit.evidence()] = 1;
    for (int node = flows.length - 1; node >= circuit.firstSum(); node--) {
      for (int k = circuit.starts()[node]; k < circuit.starts()[node + 1]; k++) {
        flows[circuit.left()[k]] += flows[node] * shares[k];
        flows[circuit.right()[k]] += flows[node] * shares[k];
      }
    }
    return flows;
  }

  private void forward(int[] queries, int fraction, Sink sink) {
    StepBudget.stopIfInterrupted();
    int slot = fractions.slots[fraction];
    int leaf = circuit.firstLeaf(slot) + fraction - fractions.first(slot);
    Arrays.fill(scratch, 0, circuit.firstSum(), 0);
    scratch[leaf] = fractions.rise(fraction);
    Arrays.fill(scratch, leaf + 1, circuit.firstLeaf(slot + 1), -fractions.fall(fraction));
    int[] starts = circuit.starts();
    int[] left = circuit.left();
    int[] right = circuit.right();
    for (int node = circuit.firstSum(); node < scratch.length; node++) {
      double sum = 0;
      for (int k = starts[node]; k < starts[node + 1]; k++) {
        sum += shares[k] * (scratch[left[k]] + scratch[right[k]]);
      }
      scratch[node] = sum;
    }
    for (int index = 0; index < queries.length; index++) {
      int query = queries[index];
      sink.accept(index, fraction, scratch[circuit.holds(query)] - scratch[circuit.fails(query)]);
    }
  }

  /** Visits only the nodes that the query depends on, and gives the steps that took. */
  private long backward(int[] queries, int index, Sink sink) {
    StepBudget.stopIfInterrupted();
    push(circuit.holds(queries[index]), 1);
    push(circuit.fails(queries[index]), -1);
    int[] starts = circuit.starts();
    int[] left = circuit.left();
    int[] right = circuit.right();
    long steps = 0;
    int lastSlot = -1;
    for (int node = frontier.take(); node >= 0; node = frontier.take()) {
      if (node >= circuit.firstSum()) {
        double flow = scratch[node];
        scratch[node] = 0;
        steps += starts[node + 1] - starts[node];
        for (int k = starts[node]; k < starts[node + 1]; k++) {
          push(left[k], flow * shares[k]);
          push(right[k], flow * shares[k]);
        }
      } else if (slotOfLeaf[node] != lastSlot) {
        lastSlot = slotOfLeaf[node];
        steps += fractions.count(lastSlot);
        collect(lastSlot, index, sink);
      }
    }
    return steps;
  }

  private void push(int node, double flow) {
    if (node > Circuit.ONE && flow != 0) {
      scratch[node] += flow;
      frontier.add(node);
    }
  }

  private void collect(int slot, int index, Sink sink) {
    int first = circuit.firstLeaf(slot);
    double later = 0;
    for (int leaf = circuit.firstLeaf(slot + 1) - 1; leaf >= first; leaf--) {
      if (leaf - first < fractions.count(slot)) {
        int fraction = fractions.first(slot) + leaf - first;
        sink.accept(
            index,
            fraction,
            fractions.rise(fraction) * scratch[leaf] - fractions.fall(fraction) * later);
      }
      later += scratch[leaf];
      scratch[leaf] = 0;
    }
  }
}
