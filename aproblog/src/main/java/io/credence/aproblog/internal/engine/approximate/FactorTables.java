package io.credence.aproblog.internal.engine.approximate;

import io.credence.aproblog.internal.collect.Ints;
import io.credence.aproblog.internal.engine.circuit.StepBudget;
import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The log-likelihoods of the factors that depend on just a few hubs or deterministic nodes, for
 * each value of those. Factors with the same structure and labels, such as those of most payments,
 * share a table.
 */
final class FactorTables {
  /**
   * The log of 0: low enough to outweigh all else, but such that broken conditions can be counted.
   */
  static final double IMPOSSIBLE = -1e7;

  /** A table then has 16 rows, and costs about what evaluating its tree would. */
  static final int MOST_INPUTS = 4;

  /** Chains visit a state whose odds are a thousand to one in their shortest run. */
  private static final double PASSABLE = Math.log(1000);

  /** The most rows in all tables; a row takes two kilobytes. */
  private static final int MOST_ROWS = 1 << 16;

  /** Each factor's table, or {@link BernoulliProgram#NONE}. */
  final int[] tableOf;

  /** By table, configuration of the inputs, and chain. */
  final List<double[][]> logs = new ArrayList<>();

  /** The tables that rule out some values of their inputs. */
  final BitSet strict = new BitSet();

  /** The tables with a row that is far less likely than another. */
  private final BitSet steep = new BitSet();

  final TrialChances chances;

  private final GateGraph graph;

  FactorTables(GateGraph graph, GateValues values) {
    this.graph = graph;
    chances = values.chances;
    tableOf = Ints.filled(graph.factors(), BernoulliProgram.NONE);
    Map<IntBuffer, Integer> known = new HashMap<>();
    int[] places = new int[graph.nodes()];
    int rows = 0;
    for (int factor = 0; factor < tableOf.length; factor++) {
      int[] inputs = graph.inputs.row(factor);
      if (inputs.length > MOST_INPUTS) {
        continue;
      }
      IntBuffer structure = structure(factor, inputs, places);
      if (!known.containsKey(structure) && rows < MOST_ROWS) {
        StepBudget.stopIfInterrupted();
        known.put(structure, logs.size());
        logs.add(tabulate(factor, values));
        rows += 1 << inputs.length;
      }
      tableOf[factor] = known.getOrDefault(structure, BernoulliProgram.NONE);
    }
  }

  /** Whether the factor may tie its inputs so closely that none of them can change alone. */
  boolean ties(int factor) {
    return tableOf[factor] == BernoulliProgram.NONE
        || (graph.inputs.length(factor) > 1 && steep.get(tableOf[factor]));
  }

  private IntBuffer structure(int factor, int[] inputs, int[] places) {
    Ints code = new Ints();
    code.add(Math.min(0, graph.conditions.get(graph.top(factor))));
    code.add(inputs.length);
    int next = 0;
    for (int node : inputs) {
      places[node] = next++;
    }
    for (int node : graph.trees.row(factor)) {
      places[node] = next++;
      code.add(graph.firstTerm.get(node + 1) - graph.firstTerm.get(node));
      for (int term = graph.firstTerm.get(node); term < graph.firstTerm.get(node + 1); term++) {
        code.add(graph.trialOf.get(term));
        code.add(graph.literals.length(term));
        for (int literal : graph.literals.row(term)) {
          code.add(2 * places[literal >> 1] + (literal & 1));
        }
      }
    }
    return IntBuffer.wrap(code.toArray());
  }

  private double[][] tabulate(int factor, GateValues values) {
    double[][] table = new double[1 << graph.inputs.length(factor)][GateValues.CHAINS];
    for (int configuration = 0; configuration < table.length; configuration++) {
      double[] row = table[configuration];
      values.setInputs(factor, configuration);
      values.evaluateFactor(factor);
      values.likelihood(graph.top(factor), row);
      Arrays.setAll(row, chain -> Math.max(IMPOSSIBLE, Math.log(row[chain])));
      if (Arrays.stream(row).anyMatch(log -> !(log > IMPOSSIBLE))) {
        strict.set(logs.size());
      }
    }
    DoubleSummaryStatistics rows =
        Arrays.stream(table)
            .mapToDouble(row -> Arrays.stream(row).sum() / row.length)
            .summaryStatistics();
    steep.set(logs.size(), rows.getMax() - rows.getMin() > PASSABLE);
    values.release(factor);
    return table;
  }
}
