package io.credence.aproblog.internal.engine.compile.diagram;

import io.credence.aproblog.internal.collect.Ints;
import io.credence.aproblog.internal.collect.LongIndex;
import io.credence.aproblog.internal.engine.circuit.CircuitBuilder;
import io.credence.aproblog.internal.engine.circuit.StepBudget;
import io.credence.aproblog.internal.engine.compile.diagram.Gates.Kind;
import java.util.Arrays;

/**
 * Builds the function of each gate from those of its inputs, under one order of the variables. It
 * can be stopped and taken up again. A choice with many values is a number in binary, on levels
 * that follow each other. A cycle is repeated, from all false, until nothing changes.
 */
final class Diagram {
  /** Dead nodes are first collected when there are this many nodes in all. */
  private static final int FIRST_COLLECTION = 1 << 20;

  /** However little is done, the work may take this share of the budget. */
  private static final double LEAST_SHARE = 1.0 / 32;

  /** A gate's own progress counts only once it has many more inputs than this. */
  private static final int FEW_INPUTS = 32;

  /** Finding that a gate of a cycle is up to date takes about this part of a step. */
  private static final int VISITS_PER_STEP = 8;

  /** An order that suits a chain needs fewer steps than this for each gate. */
  private static final int STEPS_PER_GATE = 4;

  private final Gates gates;
  private final boolean[] modules;
  private final long budget;
  private final Bdd bdd;

  /** For each choice or module, its first level; and for each level, that gate. */
  private final int[] levelOf;

  private final Ints owners = new Ints();

  /**
   * All the edges in use: each gate's function while it has readers left, each module's own
   * function, the two outputs of each query, and the conjunction in hand.
   */
  private final int[] edges;

  private final int firstOutput;
  private final int[] readers;

  /** When each gate was last built, and when its function last changed. */
  private final int[] builtAt;

  private final int[] changedAt;
  private int time;
  private int nextGate = 1;
  private int nextCycle;
  private int nextOutput;
  private int collectAt = FIRST_COLLECTION;
  private long turn;
  private long visits;

  /** The share of the gates that come before the gate or cycle in hand. */
  private double reached;

  Diagram(Gates gates, boolean[] modules, VariableOrder order, long budget, Bdd bdd) {
    this.bdd = bdd;
    this.gates = gates;
    this.modules = modules;
    this.budget = budget;
    levelOf = new int[gates.size()];
    for (int gate : order.of(gates, modules)) {
      levelOf[gate] = owners.size();
      for (int bit = 0; bit < bits(gate); bit++) {
        owners.add(gate);
      }
    }
    firstOutput = 2 * gates.size();
    edges = new int[firstOutput + 2 * gates.roots.size() - 1];
    readers = gates.readers();
    builtAt = new int[gates.size()];
    changedAt = new int[gates.size()];
  }

  /** The steps that are enough if no function is much larger than its inputs. */
  long linearSteps() {
    return (long) STEPS_PER_GATE * gates.size();
  }

  double shareBuilt() {
    return reached;
  }

  /** How far it has come. Only comparable among diagrams of the same gates. */
  long progress() {
    return (long) time + nextOutput;
  }

  /**
   * Goes on until all is built.
   *
   * @throws StepBudget.Overrun once it has taken so many steps in all, or earlier if it is hopeless
   */
  void build(long steps) {
    turn = steps;
    while (nextGate < gates.size()) {
      boolean cyclic = nextCycle < gates.cycles.size() && gates.cycles.get(nextCycle) == nextGate;
      int end = cyclic ? gates.cycles.get(nextCycle + 1) : nextGate + 1;
      reached = (double) nextGate / gates.size();
      if (cyclic) {
        repeat(nextGate, end);
        nextCycle += 2;
      } else {
        update(nextGate);
      }
      release(nextGate, end);
      nextGate = end;
    }
    int outputs = 2 * gates.roots.size() - 2;
    for (; nextOutput < outputs; nextOutput++) {
      allow((nextOutput + 2.0) / outputs);
      int query = edgeOf(gates.roots.get(nextOutput / 2));
      edges[firstOutput + nextOutput] =
          bdd.and(query ^ (nextOutput & 1), edgeOf(gates.roots.last()));
      collectIfDue();
    }
  }

  /** Once it is built: writes two outputs for each query, and gives the evidence's node. */
  int write(CircuitBuilder circuit, int[] outputs) {
    StepBudget work = new StepBudget(budget - bdd.steps());
    DiagramWriter writer = new DiagramWriter(bdd, owners.size(), circuit, work);
    for (int level = 0; level < owners.size(); level += bits(owners.get(level))) {
      if (gates.kind(owners.get(level)) == Kind.CHOICE) {
        writer.setWeights(level, bits(owners.get(level)), gates.weights(owners.get(level)));
      }
    }
    for (int gate = 1; gate < gates.size(); gate++) {
      if (builtAt[gate] > 0 && modules[gate] && gates.kind(gate) != Kind.CHOICE) {
        int edge = edges[gates.size() + gate];
        writer.setWeights(levelOf[gate], 1, new int[] {writer.node(edge ^ 1), writer.node(edge)});
      }
    }
    Arrays.setAll(outputs, i -> writer.node(edges[firstOutput + i]));
    return writer.node(edgeOf(gates.roots.last()));
  }

  /**
   * Cost grows as the work goes on, so one that has used much of the budget on a small share of its
   * task is hopeless.
   */
  private void allow(double done) {
    long share = (long) (budget * Math.max(LEAST_SHARE, Math.min(1, 2 * done)));
    bdd.allow(Math.min(turn, Math.max(share, linearSteps())));
  }

  /** Each atom of the cycle takes its new function at once, for the next to use. */
  private void repeat(int from, int to) {
    for (boolean changed = true; changed; ) {
      changed = false;
      int next = from;
      while (next < to && gates.kind(next) == Kind.LOOP) {
        edges[next] = builtAt[next] == 0 ? Bdd.FALSE : edges[next];
        builtAt[next] = Math.min(1, readers[next]);
        next++;
      }
      for (int loop = from, loops = next; loop < loops; loop++) {
        int definition = gates.input(gates.start(loop));
        for (; next <= definition >> 1; next++) {
          update(next);
        }
        if (readers[loop] > 0 && edges[loop] != edgeOf(definition)) {
          edges[loop] = edgeOf(definition);
          changedAt[loop] = ++time;
          changed = true;
        }
      }
      // The other outcomes of the cycle's choices may be read further on.
      for (; next < to; next++) {
        update(next);
      }
      StepBudget.stopIfInterrupted();
      visits += to - from;
      if (visits > VISITS_PER_STEP * turn) {
        throw new StepBudget.Overrun();
      }
    }
  }

  private void update(int gate) {
    boolean stale = builtAt[gate] == 0;
    for (int k = gates.start(gate); !stale && k < gates.end(gate); k++) {
      stale = changedAt[gates.input(k) >> 1] > builtAt[gate];
    }
    if (!stale || readers[gate] == 0) {
      return;
    }
    int edge =
        switch (gates.kind(gate)) {
          case AND -> conjunction(gate);
          case OUTCOME -> outcome(gates.input(gates.start(gate)) >> 1, gates.value(gate));
          default -> outcome(gate, 1);
        };
    if (modules[gate] && gates.kind(gate) != Kind.CHOICE) {
      edges[gates.size() + gate] = edge;
      edge = edge <= Bdd.FALSE ? edge : outcome(gate, 1);
    }
    builtAt[gate] = ++time;
    changedAt[gate] = edge == edges[gate] ? changedAt[gate] : time;
    edges[gate] = edge;
  }

  /** Takes the inputs from the bottom up, so that each adds its nodes on top. */
  private int conjunction(int gate) {
    long[] inputs = new long[gates.end(gate) - gates.start(gate)];
    for (int i = 0; i < inputs.length; i++) {
      int literal = gates.input(gates.start(gate) + i);
      inputs[i] = LongIndex.pair(-bdd.level(edgeOf(literal)), literal);
    }
    Arrays.sort(inputs);
    int held = edges.length - 1;
    edges[held] = Bdd.TRUE;
    for (int i = 0; i < inputs.length; i++) {
      double done = reached * (i + FEW_INPUTS) / (inputs.length + FEW_INPUTS);
      allow(done * done / outputsAtStake());
      edges[held] = bdd.and(edges[held], edgeOf((int) inputs[i]));
      collectIfDue();
    }
    return edges[held];
  }

  /** With evidence, each query will cost about as much again. */
  private int outputsAtStake() {
    return gates.roots.last() == Gates.TRUE ? 1 : gates.roots.size();
  }

  private int outcome(int variable, int value) {
    int edge = Bdd.TRUE;
    for (int bit = bits(variable) - 1; bit >= 0; bit--) {
      int level = levelOf[variable] + bit;
      edge =
          (value >> bit & 1) == 0
              ? bdd.node(level, edge, Bdd.FALSE)
              : bdd.node(level, Bdd.FALSE, edge);
    }
    return edge;
  }

  private int bits(int variable) {
    return modules[variable]
        ? 1
        : Integer.SIZE - Integer.numberOfLeadingZeros(gates.weights(variable).length - 1);
  }

  private int edgeOf(int literal) {
    return edges[literal >> 1] ^ (literal & 1);
  }

  private void release(int from, int to) {
    for (int gate = from; gate < to; gate++) {
      for (int k = gates.start(gate); builtAt[gate] > 0 && k < gates.end(gate); k++) {
        if (--readers[gates.input(k) >> 1] == 0) {
          edges[gates.input(k) >> 1] = Bdd.TRUE;
        }
      }
    }
  }

  private void collectIfDue() {
    if (bdd.size() > collectAt) {
      bdd.keepOnly(edges);
      collectAt = Math.max(collectAt, 2 * bdd.size());
    }
  }
}
