package io.credence.aproblog.internal.engine.approximate;

import io.credence.aproblog.internal.collect.DisjointSets;
import io.credence.aproblog.internal.collect.Rows;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Proposals for a Metropolis–Hastings step from one explanation to another that no block reaches,
 * as from most cards stolen to most shops skimmed. Where the two chains of a draw disagree, each
 * connected set of hubs on which they do is a <em>jump</em>. It draws those hubs independently, by
 * their chances in one of the two chains, and its reverse draws them by those in the other. That
 * fits best where ties are many and each is weak, which is where blocks fail.
 */
final class ModeJumps {
  private static final int DRAWS = TrialChances.DRAWS;
  private static final int CHAINS = GateValues.CHAINS;
  private static final int WORDS = GateValues.WORDS;

  /** A node whose chances differ by more is part of a jump, if some hub's differ by the second. */
  private static final double DIFFERENT = 0.1;

  private static final double OPPOSITE = 0.75;

  /** So many hubs of a proposal take a value that they never had in its chain. */
  private static final double STRAYS = 0.1;

  /** The chances are by side, and then by hub. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Jump(int[] hubs, double[][] chances) {}

  private final GateGraph graph;

  /** Those of each run get an equal share, so that the few which were still needed get turns. */
  private final List<List<Jump>> byRun = new ArrayList<>();

  ModeJumps(GateGraph graph) {
    this.graph = graph;
  }

  boolean isEmpty() {
    return byRun.isEmpty();
  }

  /** Adds the jumps that a run shows, from {@link GibbsChains#halves}. False if there are none. */
  boolean learn(IntFunction<double[]> halves) {
    float[][] chances = new float[graph.nodes()][];
    for (int node = 0; node < chances.length; node++) {
      chances[node] = new float[graph.isSoft(node) ? 0 : CHAINS];
      double[] own = graph.isSoft(node) ? new double[0] : halves.apply(node);
      for (int chain = 0; chain < chances[node].length; chain++) {
        chances[node][chain] = (float) own[CHAINS + chain];
      }
    }
    List<Jump> found = new ArrayList<>();
    for (int draw = 0; draw < DRAWS; draw++) {
      addJumps(chances, draw, found);
    }
    return !found.isEmpty() && byRun.add(found);
  }

  private void addJumps(float[][] chances, int draw, List<Jump> into) {
    double[] gaps = new double[chances.length];
    Arrays.setAll(
        gaps, n -> graph.isSoft(n) ? 0 : Math.abs(chances[n][draw] - chances[n][DRAWS + draw]));
    if (Arrays.stream(graph.hubs).noneMatch(hub -> gaps[hub] > OPPOSITE)) {
      return;
    }
    int[] sets = DisjointSets.singletons(gaps.length);
    for (int factor = 0; factor < graph.factors(); factor++) {
      int first = BernoulliProgram.NONE;
      for (int input : graph.inputs.row(factor)) {
        first = join(sets, first, input, gaps);
      }
    }
    for (int node = 0; node < gaps.length; node++) {
      int first = join(sets, BernoulliProgram.NONE, node, gaps);
      int end = graph.isSoft(node) ? 0 : graph.firstLiteral(node + 1);
      for (int k = graph.firstLiteral(node); k < end; k++) {
        first = join(sets, first, graph.literals.at(k) >> 1, gaps);
      }
    }
    Rows members =
        Rows.grouping(
            Arrays.stream(graph.hubs).map(hub -> DisjointSets.find(sets, hub)).toArray(),
            gaps.length);
    for (int set = 0; set < gaps.length; set++) {
      if (members.length(set) > 1) {
        int[] hubs = Arrays.stream(members.row(set)).map(i -> graph.hubs[i]).toArray();
        double least = STRAYS / hubs.length;
        IntFunction<double[]> side =
            chain ->
                Arrays.stream(hubs)
                    .mapToDouble(hub -> Math.max(least, Math.min(1 - least, chances[hub][chain])))
                    .toArray();
        if (Arrays.stream(hubs).anyMatch(hub -> gaps[hub] > OPPOSITE)) {
          into.add(
              new Jump(
                  hubs, IntStream.of(draw, DRAWS + draw).mapToObj(side).toArray(double[][]::new)));
        }
      }
    }
  }

  /** Joins a node that differs to the first such, and gives the first. */
  private static int join(int[] sets, int first, int node, double[] gaps) {
    if (gaps[node] > DIFFERENT && first != BernoulliProgram.NONE) {
      DisjointSets.join(sets, first, node);
    }
    return gaps[node] > DIFFERENT && first == BernoulliProgram.NONE ? node : first;
  }

  /** Makes some jump in each chain, and gives the log of the chance of its reverse over its own. */
  double[] propose(GateValues values, long key) {
    double[] logs = new double[CHAINS];
    for (int chain = 0; chain < CHAINS; chain++) {
      long own = Chance.key(key, chain);
      List<Jump> jumps = byRun.get((int) (Chance.uniform(own, -1) * byRun.size()));
      int choice = (int) (Chance.uniform(own, -2) * 2 * jumps.size());
      Jump jump = jumps.get(choice / 2);
      for (int i = 0; i < jump.hubs.length; i++) {
        double from = jump.chances[choice % 2][i];
        double to = jump.chances[1 - choice % 2][i];
        boolean was = values.bit(jump.hubs[i], chain) == 1;
        boolean is = Chance.uniform(own, i) < to;
        logs[chain] += Math.log((was ? from : 1 - from) / (is ? to : 1 - to));
        values.bits[jump.hubs[i] * WORDS + chain / Long.SIZE] ^= was == is ? 0 : 1L << chain;
      }
      values.work += 20L * jump.hubs.length;
    }
    return logs;
  }
}
