package io.credence.aproblog.internal.engine.approximate;

import io.credence.aproblog.internal.engine.circuit.StepBudget;
import java.util.SplittableRandom;

/**
 * Draws the soft nodes of one factor given its inputs and its top, from the top down. A set of
 * snapshots is the bits of an int, and those with the same inputs are drawn at once.
 */
final class TreeDraw {
  private final GateGraph graph;
  private final GateValues values;
  private final int[][] snapshots;
  private final int[] tree;
  private final SplittableRandom random;

  /** For each term of the node in hand, the chance that it or a later one holds. */
  private final double[] someHolds = new double[GateGraph.MOST_TERMS + 1];

  /** For each literal of the term in hand, the chance that it or a later soft one fails. */
  private final double[] someFails;

  /** Gives each of the factor's nodes new {@code snapshots}, which are false until drawn. */
  TreeDraw(GateGraph graph, GateValues values, int[][] snapshots, int factor, long key) {
    this.graph = graph;
    this.values = values;
    this.snapshots = snapshots;
    tree = graph.trees.row(factor);
    random = new SplittableRandom(Chance.key(key, graph.key(graph.top(factor))));
    int literals = 0;
    for (int node : tree) {
      snapshots[node] = new int[GateValues.CHAINS];
      literals = Math.max(literals, graph.firstLiteral(node + 1) - graph.firstLiteral(node));
    }
    someFails = new double[literals + 1];
  }

  /** Draws these snapshots of each chain. The factor must be evaluated with their inputs. */
  void at(int[] when) {
    StepBudget.stopIfInterrupted();
    int top = tree[tree.length - 1];
    for (int chain = 0; chain < when.length; chain++) {
      snapshots[top][chain] |= values.isTopTrue(top, chain) ? when[chain] : 0;
      for (int place = tree.length - 1; place > 0 && when[chain] != 0; place--) {
        drawTerms(tree[place], chain, when[chain]);
      }
    }
  }

  /** In a true node, terms are false up to the first true one, and free after it. */
  private void drawTerms(int node, int chain, int among) {
    int from = graph.firstTerm.get(node);
    int count = graph.firstTerm.get(node + 1) - from;
    int waiting = snapshots[node][chain] & among;
    someHolds[count] = 0;
    for (int i = count - 1; waiting != 0 && i >= 0; i--) {
      double chance = values.term(from + i, chain);
      someHolds[i] = chance + (1 - chance) * someHolds[i + 1];
    }
    int free = 0;
    for (int i = 0; i < count; i++) {
      double chance = (waiting | free) == 0 ? 0 : values.term(from + i, chain);
      int first = keep(waiting, chance, someHolds[i]);
      drawLiterals(from + i, chain, among, first | keep(free, chance, 1));
      waiting &= ~first;
      free |= first;
    }
  }

  /** Likewise, in a false term literals are true up to the first false one. */
  private void drawLiterals(int term, int chain, int among, int holds) {
    int from = graph.literals.start(term);
    int count = graph.literals.length(term);
    boolean anySoft = false;
    someFails[count] = 0;
    for (int i = count - 1; i >= 0; i--) {
      int literal = graph.literals.at(from + i);
      anySoft |= graph.isSoft(literal >> 1);
      double own = graph.isSoft(literal >> 1) ? values.literal(literal, chain) : 1;
      someFails[i] = 1 - own + own * someFails[i + 1];
    }
    if (!anySoft) {
      return;
    }
    double lead = values.lead(term, chain);
    int free = keep(among & ~holds, 1 - lead, 1 - lead + lead * someFails[0]);
    int waiting = among & ~holds & ~free;
    for (int i = 0; i < count; i++) {
      int literal = graph.literals.at(from + i);
      if (graph.isSoft(literal >> 1)) {
        double own = values.literal(literal, chain);
        int first = keep(waiting, 1 - own, someFails[i]);
        waiting &= ~first;
        int truth = holds | waiting | keep(free, own, 1);
        snapshots[literal >> 1][chain] |= (literal & 1) == 0 ? truth : among & ~truth;
        free |= first;
      }
    }
  }

  /** Keeps each of the snapshots with the chance {@code part / whole}. */
  private int keep(int among, double part, double whole) {
    if (among == 0 || part >= whole) {
      return among;
    }
    if (Integer.bitCount(among) == 1) {
      return random.nextDouble() * whole < part ? among : 0;
    }
    return (int) Chance.keep(Integer.toUnsignedLong(among), part / whole, random.nextLong());
  }
}
