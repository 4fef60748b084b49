package io.credence.aproblog.internal.engine.compile.diagram;

import io.credence.aproblog.internal.engine.circuit.CircuitBuilder;
import io.credence.aproblog.internal.engine.circuit.StepBudget;
import io.credence.aproblog.internal.engine.split.Shape;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * Compiles by decision diagrams. Their cost follows the functions rather than the rules, so they
 * suit what elimination does not: much certain logic over few choices, as in a fault tree. Each
 * order of the variables gets a short turn, and the one that has come furthest goes on.
 */
public final class DiagramRace {
  /** Regrouping finds little more after so many rounds. */
  private static final int ROUNDS = 3;

  /** The orders that are behind get this part of the leader's steps. */
  private static final int HANDICAP = 4;

  /**
   * A leader that would not finish in two more turns like its last gets this part of the budget.
   */
  private static final int STALLED = 5;

  /** Most of the cost lies in the last gates, so it is no stall to be held up within this share. */
  private static final double LAST_GATES = 0.1;

  private final Gates gates;
  private final boolean[] modules;
  private final long budget;

  /** Those that have been started, with the leader first. */
  private final List<Diagram> diagrams = new ArrayList<>();

  /** The leader's share of the gates after the last turn, or -1. */
  private double built = -1;

  private boolean stalled;

  public DiagramRace(Shape shape, Shape.Clauses rules, CircuitBuilder circuit, long budget) {
    this.budget = budget;
    Gates regrouped = GateEncoder.encode(shape, rules, circuit);
    for (int round = 0, before = 0;
        round < ROUNDS && regrouped.cycles.isEmpty() && regrouped.size() != before;
        round++) {
      before = regrouped.size();
      regrouped = Modules.regrouped(regrouped);
    }
    gates = regrouped;
    modules = Modules.of(gates);
  }

  /**
   * Writes two outputs for each query, and gives the evidence's node. After an overrun it may be
   * called again with a larger allowance, and goes on from where it was.
   */
  public int run(long allowance, CircuitBuilder circuit, int[] outputs) {
    VariableOrder[] orders = VariableOrder.values();
    while (diagrams.size() < orders.length) {
      Diagram diagram =
          new Diagram(
              gates, modules, orders[diagrams.size()], budget, new Bdd(circuit::holdBeside));
      diagrams.add(diagram);
      if (isBuiltWithin(diagram, Math.min(allowance, diagram.linearSteps()))) {
        return diagram.write(circuit, outputs);
      }
    }
    long leaders = stalled ? Math.min(allowance, budget / STALLED) : allowance;
    for (int i = 0; i < (allowance < budget ? diagrams.size() : 1); i++) {
      if (isBuiltWithin(diagrams.get(i), i == 0 ? leaders : allowance / HANDICAP)) {
        return diagrams.get(i).write(circuit, outputs);
      }
    }
    diagrams.sort(Comparator.comparingLong(diagram -> -diagram.progress()));
    double now = diagrams.get(0).shareBuilt();
    stalled = built >= 0 && 1 - now > Math.max(LAST_GATES, 2 * (now - built));
    built = now;
    throw new StepBudget.Overrun();
  }

  private static boolean isBuiltWithin(Diagram diagram, long steps) {
    try {
      diagram.build(steps);
      return true;
    } catch (StepBudget.Overrun overrun) {
      return false;
    }
  }
}
