package io.credence.aproblog.internal.compile;

import io.credence.aproblog.internal.compile.Network.Kind;
import io.credence.aproblog.internal.flat.LongIndex;
import io.credence.aproblog.internal.flat.Rows;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Bucket elimination for some queries: one pass up for the evidence, one down for all marginals.
 */
final class Elimination {
  private static final Comparator<Table> NARROW_FIRST =
      (a, b) ->
          a.steps.length != b.steps.length
              ? a.steps.length - b.steps.length
              : Long.compare(a.valueBits, b.valueBits);

  private final Network network;
  private final int[] queries;
  private final LongIndex variables;
  private final List<Factor> factors;
  private final Ordering ordering;

  /**
   * Plans the elimination of what these atoms and the evidence depend on; thoroughly, or at once.
   */
  Elimination(Network network, int[] queries, boolean thorough) {
    this.network = network;
    this.queries = queries;
    variables = new LongIndex(queries.length + 8);
    factors = network.ancestry(queries, variables);
    Rows scopes = new Rows(factors.size(), 2 * factors.size());
    for (Factor factor : factors) {
      for (int parent : factor.parents()) {
        scopes.add(variables.find(parent));
      }
      if (factor.head() >= 0) {
        scopes.add(variables.find(factor.head()));
      }
      scopes.endRow();
    }
    int[] sizes = new int[variables.size()];
    for (int v = 0; v < sizes.length; v++) {
      Network.Variable variable = network.variable((int) variables.key(v));
      sizes[v] = variable.size() + (variable.kind() == Kind.TABULATED ? 0 : 1);
    }
    ordering = Ordering.best(sizes, scopes, thorough);
  }

  /** A guess at the steps that {@link #run} will take; infinite if it cannot run. */
  double cost() {
    return ordering.cost;
  }

  /** The steps that planning took. */
  long effort() {
    return ordering.effort;
  }

  int factors() {
    return factors.size();
  }

  /** Writes two outputs for each query, from {@code offset} on, and gives the evidence's node. */
  int run(CircuitBuilder circuit, Work work, int[] outputs, int offset) {
    Layout layout = new Layout(network, variables, ordering);
    Pass pass = new Pass(layout, circuit, work);
    Map<Integer, Table> probes = new HashMap<>();
    for (int atom : queries) {
      int variable = network.variableOf(atom);
      if (variable >= 0 && !probes.containsKey(variable)) {
        // The outside of a table of ones is its variable's marginal.
        Table probe = Table.ones(layout.stepOf(variable), layout);
        probe.asked = true;
        probes.put(variable, probe);
        pass.file(probe);
      }
    }
    for (Factor factor : factors) {
      pass.file(Table.of(factor, layout, pass.supports));
    }
    int evidence = pass.upAndDown();
    Map<Integer, int[]> others = new HashMap<>();
    for (int i = 0; i < queries.length; i++) {
      int variable = network.variableOf(queries[i]);
      int value = network.valueOf(queries[i]);
      Table probe = probes.get(variable);
      if (probe == null) {
        outputs[offset + 2 * i + 1 - value] = evidence;
        outputs[offset + 2 * i + value] = Circuit.ZERO;
      } else {
        outputs[offset + 2 * i] = probe.outside[value];
        outputs[offset + 2 * i + 1] =
            probe.size() == 2
                ? probe.outside[1 - value]
                : others
                    .computeIfAbsent(variable, v -> sumsOfOthers(probe.outside, circuit))[value];
      }
    }
    return evidence;
  }

  private static int[] sumsOfOthers(int[] nodes, CircuitBuilder circuit) {
    int[] sums = new int[nodes.length];
    for (int i = 1; i < nodes.length; i++) {
      sums[i] = circuit.plus(sums[i - 1], nodes[i - 1]);
    }
    int after = Circuit.ZERO;
    for (int i = nodes.length - 1; i >= 0; i--) {
      sums[i] = circuit.plus(sums[i], after);
      after = circuit.plus(after, nodes[i]);
    }
    return sums;
  }

  /** The buckets of one run. A table waits in that of its first variable, or in the last. */
  private static final class Pass {
    private final Layout layout;
    private final CircuitBuilder circuit;
    private final Work work;
    private final Supports supports;
    private final List<List<Table>> buckets = new ArrayList<>();
    private final List<Join> asked = new ArrayList<>();

    Pass(Layout layout, CircuitBuilder circuit, Work work) {
      this.layout = layout;
      this.circuit = circuit;
      this.work = work;
      supports = new Supports(work);
      for (int step = 0; step <= layout.steps(); step++) {
        buckets.add(new ArrayList<>(2));
      }
    }

    void file(Table table) {
      buckets.get(table.steps.length == 0 ? layout.steps() : table.steps[0]).add(table);
    }

    int upAndDown() {
      for (int step = 0; step < layout.steps(); step++) {
        file(product(buckets.set(step, List.of()), step));
      }
      Table root = product(buckets.get(layout.steps()), -1);
      root.outside = new int[root.size()];
      Arrays.fill(root.outside, Circuit.ONE);
      while (!asked.isEmpty()) {
        asked.remove(asked.size() - 1).down(circuit, work);
      }
      return root.size() == 0 ? Circuit.ZERO : root.nodes[0];
    }

    /** Tables over the same variables are joined in pairs, so that the tree stays shallow. */
    private Table product(List<Table> bucket, int step) {
      List<Table> tables = bucket;
      tables.sort(NARROW_FIRST);
      for (int before = -1; tables.size() > 2 && tables.size() != before; ) {
        before = tables.size();
        List<Table> paired = new ArrayList<>();
        for (int i = 0; i < before; ) {
          Table table = tables.get(i++);
          boolean twin = i < before && tables.get(i).valueBits == table.valueBits;
          paired.add(twin ? join(table, tables.get(i++), -1) : table);
        }
        tables = paired;
      }
      while (tables.size() < 2) {
        tables.add(0, Table.ones(-1, layout));
      }
      Table product = tables.get(0);
      for (int i = 1; i < tables.size(); i++) {
        product = join(product, tables.get(i), i + 1 == tables.size() ? step : -1);
      }
      return product;
    }

    private Table join(Table first, Table second, int step) {
      Join join =
          first.size() >= second.size()
              ? new Join(first, second, step, layout)
              : new Join(second, first, step, layout);
      join.up(circuit, supports, work);
      if (join.result.asked) {
        asked.add(join);
      }
      return join.result;
    }
  }
}
