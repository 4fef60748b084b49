package io.credence.aproblog.internal.engine.approximate;

import java.util.Arrays;

/**
 * Finds an observation that Markov chains explain only by a leak, although other values of the hubs
 * may make it far likelier. A cause that needs several hubs to change at once can outweigh the leak
 * and never be reached, and then all chains agree on the wrong answer. One that held at a start, or
 * lies one flip away, has been weighed.
 */
final class LeakCheck {
  /** Chains come within one flip of a cause that is several times as likely as this. */
  private static final double CHANCE = 1e-5;

  /** Fewer chains may have fallen into a cause that they never leave, and still seem to agree. */
  private static final int ENOUGH_CHAINS = GateValues.CHAINS / 4;

  private static final int NONE = BernoulliProgram.NONE;

  private final GateGraph graph;
  private final GateValues values;
  private final FactorTables tables;
  private final double[] means;

  /** For each literal of a soft node, a bound on its chance. */
  private final double[] most;

  /** For each factor, whether enough chains have weighed a way for it that is no leak. */
  private final boolean[] explained;

  LeakCheck(GateGraph graph, GateValues values, FactorTables tables) {
    this.graph = graph;
    this.values = values;
    this.tables = tables;
    means = graph.trials.means();
    most = new double[2 * graph.nodes()];
    explained = new boolean[graph.factors()];
    for (int factor = 0; factor < explained.length; factor++) {
      // What defines a hub is no observation.
      explained[factor] = graph.conditions.get(graph.top(factor)) >= 0;
    }
  }

  /** Hears each chain's likelihood for a factor, as it is or with a hub flipped. */
  void see(int factor, double[] likelihoods) {
    if (!explained[factor]) {
      double least = CHANCE * bound(factor);
      explained[factor] =
          Arrays.stream(likelihoods).filter(each -> each >= least).count() >= ENOUGH_CHAINS;
    }
  }

  /** Whether there is such an observation, with the chains where they are now. */
  boolean mayHideACause() {
    for (int factor = 0; factor < explained.length; factor++) {
      if (!explained[factor] && tables.tableOf[factor] != NONE) {
        seeTable(factor, tables.logs.get(tables.tableOf[factor]));
      }
      if (!explained[factor]) {
        return true;
      }
    }
    return false;
  }

  private void seeTable(int factor, double[][] logs) {
    explained[factor] = Math.max(logs[0][0], logs[logs.length - 1][0]) > Math.log(CHANCE);
    for (int flip = 0; !explained[factor] && flip < logs.length; flip = Math.max(1, 2 * flip)) {
      double[] likelihoods = new double[GateValues.CHAINS];
      for (int chain = 0; chain < likelihoods.length; chain++) {
        likelihoods[chain] = Math.exp(logs[values.configuration(factor, chain) ^ flip][chain]);
      }
      see(factor, likelihoods);
    }
  }

  /** No values of the hubs give the factor a greater likelihood, with each label at its mean. */
  private double bound(int factor) {
    for (int node : graph.trees.row(factor)) {
      most[2 * node] = 0;
      most[2 * node + 1] = 1;
      for (int term = graph.firstTerm.get(node); term < graph.firstTerm.get(node + 1); term++) {
        double high = graph.trialOf.get(term) == NONE ? 1 : means[graph.trialOf.get(term)];
        double low = high;
        for (int literal : graph.literals.row(term)) {
          high *= graph.isSoft(literal >> 1) ? most[literal] : 1;
          low *= graph.isSoft(literal >> 1) ? 1 - most[literal ^ 1] : 0;
        }
        most[2 * node] += high * (1 - most[2 * node]);
        most[2 * node + 1] *= 1 - low;
      }
    }
    int top = graph.top(factor);
    return most[2 * top + (graph.conditions.get(top) == GateGraph.MUST_HOLD ? 0 : 1)];
  }
}
