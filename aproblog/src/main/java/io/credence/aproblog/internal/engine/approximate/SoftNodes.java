package io.credence.aproblog.internal.engine.approximate;

import io.credence.aproblog.internal.collect.Cache;
import io.credence.aproblog.internal.collect.Hashing;
import io.credence.aproblog.internal.engine.circuit.StepBudget;
import java.util.Arrays;

/** Recovers what the chains summed out, from their snapshots of the hubs. */
final class SoftNodes {
  private static final int CHAINS = GateValues.CHAINS;
  private static final int SNAPSHOTS = GibbsChains.SNAPSHOTS;
  private static final int HALF = SNAPSHOTS / 2;

  private final GateGraph graph;
  private final GateValues values;
  private final int[] tableOf;
  private final int[][] snapshots;
  private final long key;

  /** By table, then configuration, place in the tree, and chain: that node's chance. */
  private final Cache<Integer, double[][][]> tabulated = new Cache<>(1 << 14);

  /** Each soft node's place in its tree. */
  private final int[] places;

  // Reused: new ones for each factor would be a third of a large session's garbage.
  private final int[] when = new int[CHAINS];
  private double[][] halves = {};

  SoftNodes(GateGraph graph, GibbsChains chains, long key) {
    this.graph = graph;
    this.key = key;
    values = chains.values;
    tableOf = chains.tables.tableOf;
    snapshots = chains.snapshots;
    places = new int[graph.nodes()];
    for (int factor = 0; factor < graph.factors(); factor++) {
      for (int k = graph.trees.start(factor); k < graph.trees.end(factor); k++) {
        places[graph.trees.at(k)] = k - graph.trees.start(factor);
      }
    }
  }

  /**
   * For some nodes of one factor, their chances in each early half of a chain, then each late. The
   * next call overwrites them, and there may be spare rows.
   */
  double[][] chances(int factor, int[] nodes) {
    halves = halves.length < nodes.length ? new double[nodes.length][2 * CHAINS] : halves;
    for (int i = 0; i < nodes.length; i++) {
      Arrays.fill(halves[i], 0);
    }
    if (tableOf[factor] != BernoulliProgram.NONE) {
      double[][][] table = table(factor);
      for (int configuration = 0; configuration < table.length; configuration++) {
        select(factor, configuration);
        for (int i = 0; i < nodes.length; i++) {
          double[] chances = table[configuration][places[nodes[i]]];
          for (int chain = 0; chain < CHAINS; chain++) {
            halves[i][chain] += Integer.bitCount(when[chain] << HALF) * chances[chain] / HALF;
            halves[i][CHAINS + chain] +=
                Integer.bitCount(when[chain] >>> HALF) * chances[chain] / HALF;
          }
        }
      }
      return halves;
    }
    double[][] chances = new double[graph.trees.length(factor)][CHAINS];
    for (int snapshot = 0; snapshot < SNAPSHOTS; snapshot++) {
      restore(factor, snapshot);
      descend(factor, chances);
      for (int i = 0; i < nodes.length; i++) {
        for (int chain = 0; chain < CHAINS; chain++) {
          halves[i][snapshot / HALF * CHAINS + chain] += chances[places[nodes[i]]][chain] / HALF;
        }
      }
    }
    values.release(factor);
    return halves;
  }

  /**
   * Any node's value in each chain at each snapshot. Those of soft nodes are drawn on first use.
   */
  int[] snapshots(int node) {
    if (snapshots[node].length == 0) {
      int factor = graph.factorOf[node];
      if (tableOf[factor] != BernoulliProgram.NONE && graph.trees.length(factor) == 2) {
        drawAlone(factor, node);
      } else {
        drawTree(factor);
      }
    }
    return snapshots[node];
  }

  private double[][][] table(int factor) {
    double[][][] table = tabulated.get(tableOf[factor]);
    if (table == null) {
      table = new double[1 << graph.inputs.length(factor)][graph.trees.length(factor)][CHAINS];
      for (int configuration = 0; configuration < table.length; configuration++) {
        values.setInputs(factor, configuration);
        values.evaluateFactor(factor);
        descend(factor, table[configuration]);
      }
      values.release(factor);
      tabulated.put(tableOf[factor], table, (long) table.length * table[0].length);
    }
    return table;
  }

  /** Sets {@link #when} to each chain's snapshots in which the inputs have these values. */
  private void select(int factor, int configuration) {
    Arrays.fill(when, -1);
    for (int i = 0; i < graph.inputs.length(factor); i++) {
      int[] input = snapshots[graph.inputs.at(graph.inputs.start(factor) + i)];
      int negation = (configuration >> i & 1) - 1;
      for (int chain = 0; chain < CHAINS; chain++) {
        when[chain] &= input[chain] ^ negation;
      }
    }
  }

  private void restore(int factor, int snapshot) {
    StepBudget.stopIfInterrupted();
    for (int input : graph.inputs.row(factor)) {
      unpack(snapshots[input], snapshot, values.bits, input);
    }
    values.evaluateFactor(factor);
  }

  /** Writes one snapshot of each chain as the bits of a variable. */
  static void unpack(int[] snapshots, int snapshot, long[] into, int variable) {
    for (int word = 0; word < GateValues.WORDS; word++) {
      long bits = 0;
      for (int bit = 0; bit < Long.SIZE; bit++) {
        bits |= (long) (snapshots[word * Long.SIZE + bit] >>> snapshot & 1) << bit;
      }
      into[variable * GateValues.WORDS + word] = bits;
    }
  }

  /** Each node's chance given the hubs and the top's value, by Bayes's rule from the top down. */
  private void descend(int factor, double[][] chances) {
    int[] tree = graph.trees.row(factor);
    int top = graph.top(factor);
    Arrays.setAll(chances[places[top]], chain -> values.isTopTrue(top, chain) ? 1 : 0);
    for (int place = tree.length - 1; place > 0; place--) {
      int node = tree[place];
      for (int term = graph.firstTerm.get(node); term < graph.firstTerm.get(node + 1); term++) {
        int[] soft = softLiterals(term);
        for (int chain = 0; soft.length > 0 && chain < CHAINS; chain++) {
          double prior = values.term(term, chain);
          double holds = prior == 0 ? 0 : chances[place][chain] * prior / values.soft[node][chain];
          for (int literal : soft) {
            double despite = prior < 1 ? (values.literal(literal, chain) - prior) / (1 - prior) : 1;
            double chance = holds + (1 - holds) * despite;
            chances[places[literal >> 1]][chain] = (literal & 1) == 0 ? chance : 1 - chance;
          }
        }
      }
    }
  }

  private int[] softLiterals(int term) {
    return Arrays.stream(graph.literals.row(term))
        .filter(each -> graph.isSoft(each >> 1))
        .toArray();
  }

  /** The only node below a top needs no more than its own chance. */
  private void drawAlone(int factor, int node) {
    snapshots[node] = new int[CHAINS];
    double[][][] table = table(factor);
    for (int configuration = 0; configuration < table.length; configuration++) {
      select(factor, configuration);
      long own = Chance.key(Chance.key(key, graph.key(node)), configuration);
      for (int chain = 0; chain < CHAINS; chain++) {
        double chance = table[configuration][0][chain];
        long among = Integer.toUnsignedLong(when[chain]);
        snapshots[node][chain] |= (int) Chance.keep(among, chance, Hashing.mix(own + chain));
      }
    }
  }

  /** Draws all the factor's nodes together, for each value of its inputs or at each snapshot. */
  private void drawTree(int factor) {
    boolean few = tableOf[factor] != BernoulliProgram.NONE;
    TreeDraw draw = new TreeDraw(graph, values, snapshots, factor, key);
    for (int turn = 0; turn < (few ? 1 << graph.inputs.length(factor) : SNAPSHOTS); turn++) {
      if (few) {
        select(factor, turn);
        values.setInputs(factor, turn);
        values.evaluateFactor(factor);
      } else {
        Arrays.fill(when, 1 << turn);
        restore(factor, turn);
      }
      draw.at(when);
    }
    values.release(factor);
  }
}
