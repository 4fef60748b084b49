package io.credence.aproblog.internal.engine.compile.elimination;

import io.credence.aproblog.internal.collect.LongIndex;
import io.credence.aproblog.internal.collect.PagedInts;
import io.credence.aproblog.internal.collect.Rows;
import io.credence.aproblog.internal.engine.circuit.Circuit;
import io.credence.aproblog.internal.engine.circuit.CircuitBuilder;
import io.credence.aproblog.internal.engine.circuit.StepBudget;
import io.credence.aproblog.internal.engine.compile.encode.Network;
import io.credence.aproblog.internal.engine.compile.encode.Network.Kind;
import io.credence.aproblog.internal.engine.factor.OrderSearch;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;

/**
 * Bucket elimination for some queries: one pass up for the evidence, one down for all marginals.
 *
 * <p>See Dechter, "Bucket elimination: A unifying framework for reasoning" (1999). We depart from
 * it in that tables are sparse, hold nodes of a circuit instead of numbers, and on cycles of rules
 * carry {@link Supports}. The pass down is the derivative of the pass up, as in Darwiche, "A
 * Differential Approach to Inference in Bayesian Networks" (2000).
 */
public final class BucketElimination {
  private final Network network;
  private final int[] queries;
  private final LongIndex variables;
  private final PagedInts factors;
  private final OrderSearch orders;

  /**
   * Plans the elimination of what these atoms and the evidence depend on; in about so many steps.
   */
  public BucketElimination(Network network, int[] queries, long steps) {
    this.network = network;
    this.queries = queries;
    variables = new LongIndex(queries.length + 8);
    factors = network.ancestry(queries, variables);
    Rows scopes = new Rows(factors.size(), 2 * factors.size());
    for (int i = 0; i < factors.size(); i++) {
      int factor = factors.get(i);
      for (int k = 0; k < network.parents(factor); k++) {
        scopes.add(variables.find(network.parent(factor, k)));
      }
      if (network.head(factor) >= 0) {
        scopes.add(variables.find(network.head(factor)));
      }
      scopes.endRow();
    }
    int[] sizes = new int[variables.size()];
    BitSet cyclic = new BitSet();
    for (int v = 0; v < sizes.length; v++) {
      int variable = (int) variables.key(v);
      sizes[v] = network.size(variable) + (network.kind(variable) == Kind.TABULATED ? 0 : 1);
      cyclic.set(v, network.kind(variable) == Kind.CYCLIC);
    }
    orders = new OrderSearch(sizes, cyclic, scopes, steps);
  }

  /** Looks for a better plan, until planning has taken about so many steps in all. */
  public void improve(long steps) {
    orders.improve(steps);
  }

  /** A guess at the steps that {@link #run} will take; infinite if it cannot run. */
  public double cost() {
    return orders.best().cost;
  }

  /** The steps that planning took. */
  public long effort() {
    return orders.effort();
  }

  public int factors() {
    return factors.size();
  }

  /** Writes two outputs for each query, and gives the evidence's node. */
  public int run(CircuitBuilder circuit, StepBudget work, int[] outputs) {
    KeyLayout layout = new KeyLayout(network, variables, orders.best());
    Buckets pass =
        new Buckets(
            network,
            layout,
            factors,
            new NodeWeights(circuit),
            work,
            new Forecast(orders.best(), work.allowance()));
    for (int atom : queries) {
      if (network.variableOf(atom) >= 0) {
        pass.probe(network.variableOf(atom));
      }
    }
    int evidence = pass.upAndDown()[0];
    Map<Integer, int[]> others = new HashMap<>();
    for (int i = 0; i < queries.length; i++) {
      int variable = network.variableOf(queries[i]);
      int value = network.valueOf(queries[i]);
      if (variable < 0) {
        outputs[2 * i + 1 - value] = evidence;
        outputs[2 * i + value] = Circuit.ZERO;
      } else {
        int[] marginal = pass.marginal(variable);
        outputs[2 * i] = marginal[value];
        outputs[2 * i + 1] =
            marginal.length == 2
                ? marginal[1 - value]
                : others.computeIfAbsent(variable, v -> sumsOfOthers(marginal, circuit))[value];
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
}
