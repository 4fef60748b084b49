package io.credence.aproblog.internal.engine.approximate;

import io.credence.aproblog.internal.collect.Ints;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A {@link GateGraph} as a product of small tables over binary variables, which is what elimination
 * needs. Its variables are the graph's nodes, and then those that divide a node into gates of two
 * inputs (parent divorcing). A cycle has no such form, so it and its inputs are <em>fixed</em>.
 */
final class Potentials {
  /** Row {@code r} has each chain's log-weight when variable {@code i} has bit {@code i} of r. */
  @SuppressWarnings("ArrayRecordComponent")
  record Potential(int[] variables, double[][] logs) {}

  private static final int NONE = BernoulliProgram.NONE;
  private static final double[] ALLOWED = new double[GateValues.CHAINS];
  private static final double[] BARRED =
      Arrays.stream(ALLOWED).map(zero -> FactorTables.IMPOSSIBLE).toArray();

  private final GateGraph graph;
  private final FactorTables tables;
  private final BitSet fixed = new BitSet();

  /** For each trial, the logs of its failure and of its success. */
  private final Map<Integer, double[][]> trials = new HashMap<>();

  /** For each node, the first of the variables that divide it. */
  private final int[] firstPart;

  Potentials(GateGraph graph, TrialChances chances) {
    this(graph, new FactorTables(graph, new GateValues(graph, chances)));
  }

  Potentials(GateGraph graph, FactorTables tables) {
    this.graph = graph;
    this.tables = tables;
    firstPart = new int[graph.nodes() + 1];
    firstPart[0] = graph.nodes();
    for (int node = 0; node < graph.nodes(); node++) {
      int from = graph.firstLiteral(node);
      int to = graph.firstLiteral(node + 1);
      int terms = graph.firstTerm.get(node + 1) - graph.firstTerm.get(node);
      firstPart[node + 1] = firstPart[node] + (isDivided(node) ? terms + to - from : 0);
      if (graph.cycleEnd.get(node) > 0) {
        fixed.set(node);
        for (int k = from; k < to; k++) {
          fixed.set(graph.literals.at(k) >> 1);
        }
      }
    }
  }

  int variables() {
    return firstPart[graph.nodes()];
  }

  boolean isFixed(int variable) {
    return fixed.get(variable);
  }

  /** Whether the chains hold no value for the variable. */
  boolean isSummed(int variable) {
    return variable >= graph.nodes() || graph.isSoft(variable);
  }

  /** Those of every factor, and of every deterministic node outside the cycles. */
  List<Potential> all() {
    List<Potential> all = new ArrayList<>();
    for (int factor = 0; factor < graph.factors(); factor++) {
      addFactor(factor, all);
    }
    for (int node = 0; node < graph.nodes(); node++) {
      if (!graph.isSoft(node) && isDivided(node)) {
        addNode(node, all);
      }
    }
    return all;
  }

  void addFactor(int factor, List<Potential> into) {
    if (tables.tableOf[factor] != NONE) {
      into.add(new Potential(graph.inputs.row(factor), tables.logs.get(tables.tableOf[factor])));
    } else {
      Arrays.stream(graph.trees.row(factor)).forEach(node -> addNode(node, into));
    }
  }

  /** The node must be soft, or deterministic and in no cycle. */
  void addNode(int node, List<Potential> into) {
    int condition = graph.conditions.get(node);
    int own = condition >= 0 ? condition : node;
    int next = firstPart[node];
    int earlier = NONE;
    int end = graph.firstTerm.get(node + 1);
    for (int term = graph.firstTerm.get(node); term < end; term++) {
      int body = NONE;
      for (int literal : graph.literals.row(term)) {
        if (body != NONE) {
          into.add(gate(next, NONE, NONE, body, literal));
        }
        body = body == NONE ? literal : 2 * next++;
      }
      int output = term == end - 1 ? own : next++;
      into.add(gate(output, earlier, graph.trialOf.get(term), body));
      earlier = output;
    }
    if (earlier == NONE) {
      into.add(observed(own, false));
    }
    if (condition == GateGraph.MUST_HOLD || condition == GateGraph.MUST_FAIL) {
      into.add(observed(own, condition == GateGraph.MUST_HOLD));
    }
  }

  private boolean isDivided(int node) {
    return graph.isSoft(node)
        ? tables.tableOf[graph.factorOf[node]] == NONE
        : graph.kinds.get(node) == GateGraph.DETERMINISTIC && graph.cycleEnd.get(node) == 0;
  }

  private static Potential observed(int variable, boolean value) {
    return new Potential(
        new int[] {variable}, new double[][] {value ? BARRED : ALLOWED, value ? ALLOWED : BARRED});
  }

  /** The output is true if the earlier variable is, or if the literals hold and the trial does. */
  private Potential gate(int output, int earlier, int trial, int... literals) {
    Ints variables = new Ints();
    variables.add(output);
    int holding = 0;
    for (int literal : literals) {
      if (literal != NONE) {
        holding |= (1 - (literal & 1)) << variables.size();
        variables.add(literal >> 1);
      }
    }
    int already = 1 << variables.size();
    if (earlier != NONE) {
      variables.add(earlier);
    }
    double[][] always = {BARRED, ALLOWED};
    double[][] never = {ALLOWED, BARRED};
    double[][] tried = trial == NONE ? always : trials.computeIfAbsent(trial, this::logsOf);
    double[][] logs = new double[1 << variables.size()][];
    for (int row = 0; row < logs.length; row++) {
      logs[row] = (row >= already ? always : (row & ~1) == holding ? tried : never)[row & 1];
    }
    return new Potential(variables.toArray(), logs);
  }

  private double[][] logsOf(int trial) {
    double[][] logs = new double[2][GateValues.CHAINS];
    for (int chain = 0; chain < GateValues.CHAINS; chain++) {
      double chance = tables.chances.chance(trial, chain % TrialChances.DRAWS);
      logs[0][chain] = Math.max(FactorTables.IMPOSSIBLE, Math.log1p(-chance));
      logs[1][chain] = Math.max(FactorTables.IMPOSSIBLE, Math.log(chance));
    }
    return logs;
  }
}
