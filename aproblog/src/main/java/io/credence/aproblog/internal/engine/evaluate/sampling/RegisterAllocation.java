package io.credence.aproblog.internal.engine.evaluate.sampling;

import io.credence.aproblog.internal.collect.Ints;
import io.credence.aproblog.internal.collect.Rows;
import io.credence.aproblog.internal.engine.circuit.Circuit;

/**
 * Assigns registers to a circuit's nodes, so that each is held only from its step to its last use.
 * Step n computes node n. Before it come the labels that it is the first to need, and after it the
 * queries that it completes. The step of the last leaf computes nothing.
 */
final class RegisterAllocation {
  final int[] registerOf;

  /** By step: the slots to load, and the queries to read. Row 0 holds the slots never needed. */
  final Rows loads;

  final Rows reads;
  private final int[] lastUse;
  private final Ints free = new Ints();
  private int registers = 2;

  RegisterAllocation(Circuit circuit) {
    int nodes = circuit.nodes();
    int[] firstUse = Ints.filled(circuit.firstSum(), nodes);
    lastUse = new int[nodes];
    for (int node = circuit.firstSum(); node < nodes; node++) {
      for (int k = circuit.starts()[node]; k < circuit.starts()[node + 1]; k++) {
        use(circuit.left()[k], node, firstUse);
        use(circuit.right()[k], node, firstUse);
      }
    }
    int[] readAt = new int[circuit.queries()];
    for (int query = 0; query < readAt.length; query++) {
      readAt[query] =
          Math.max(circuit.firstSum() - 1, Math.max(circuit.holds(query), circuit.fails(query)));
      use(circuit.holds(query), readAt[query], firstUse);
      use(circuit.fails(query), readAt[query], firstUse);
    }
    use(circuit.evidence(), Math.max(circuit.firstSum() - 1, circuit.evidence()), firstUse);
    // The evidence keeps its register, since no step reads it.
    lastUse[circuit.evidence()] = nodes;
    int[] loadAt = new int[circuit.slots()];
    for (int slot = 0; slot < loadAt.length; slot++) {
      int step = nodes;
      for (int leaf = circuit.firstLeaf(slot); leaf < circuit.firstLeaf(slot + 1); leaf++) {
        step = Math.min(step, firstUse[leaf]);
      }
      loadAt[slot] = step == nodes ? 0 : step;
    }
    loads = Rows.grouping(loadAt, nodes);
    reads = Rows.grouping(readAt, nodes);
    registerOf = new int[nodes];
    registerOf[Circuit.ONE] = 1;
    for (int step = circuit.firstSum() - 1; step < nodes; step++) {
      allocate(circuit, step);
    }
  }

  int registers() {
    return registers;
  }

  private void use(int node, int step, int[] firstUse) {
    lastUse[node] = Math.max(lastUse[node], step);
    if (node < firstUse.length) {
      firstUse[node] = Math.min(firstUse[node], step);
    }
  }

  private void allocate(Circuit circuit, int step) {
    for (int k = loads.start(step); k < loads.end(step); k++) {
      for (int leaf = circuit.firstLeaf(loads.at(k));
          leaf < circuit.firstLeaf(loads.at(k) + 1);
          leaf++) {
        take(leaf);
      }
      for (int leaf = circuit.firstLeaf(loads.at(k));
          leaf < circuit.firstLeaf(loads.at(k) + 1);
          leaf++) {
        release(leaf, 0);
      }
    }
    if (step >= circuit.firstSum()) {
      take(step);
      for (int k = circuit.starts()[step]; k < circuit.starts()[step + 1]; k++) {
        release(circuit.left()[k], step);
        release(circuit.right()[k], step);
      }
    }
    for (int k = reads.start(step); k < reads.end(step); k++) {
      release(circuit.holds(reads.at(k)), step);
      release(circuit.fails(reads.at(k)), step);
    }
  }

  private void take(int node) {
    registerOf[node] = free.isEmpty() ? registers++ : free.pop();
  }

  private void release(int node, int step) {
    if (node > Circuit.ONE && lastUse[node] == step) {
      lastUse[node] = -1;
      free.add(registerOf[node]);
    }
  }
}
