package io.credence.aproblog.internal.engine.approximate;

import io.credence.aproblog.internal.engine.split.Truth;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Where the chains begin, so that every explanation of the evidence has some. Each draw of the
 * labels has one chain with every hub false and one with every hub true. That is not enough: both
 * fall into the explanation that is quickest to reach, and agree. So some hubs are at first
 * <em>held</em> at other values in some chains, until the rest has settled around them:
 *
 * <ul>
 *   <li>each broad cause, true in an eighth of the chains and false in another;
 *   <li>all the many hubs of one rule together, such as the stolen cards, in half as many;
 *   <li>in half the chains, those that a {@link BackwardSearch} needs for the atoms that tie hubs
 *       closely, since no chain would come upon a cause that needs many hubs at once.
 * </ul>
 */
final class ChainStarts {
  private static final int WORDS = GateValues.WORDS;
  private static final int DRAWS = TrialChances.DRAWS;

  /** A cause is broad if so many factors depend on it. A card's payments are fewer. */
  private static final int BROAD = 8;

  /** Loosely tied hubs forget their start in three sweeps. */
  private static final int SETTLING = 3;

  private static final long EVERY_OTHER = 0x5555555555555555L;

  /** By the hub's index and then by word: its bits, and the chains that hold it. */
  final long[] bits;

  private final long[] held;

  /** For each hub, the sweeps for which it is held. Narrower ones settle around broader ones. */
  private final int[] sweeps;

  private final GateGraph graph;
  private final boolean ties;

  ChainStarts(GateGraph graph, FactorTables tables, long key) {
    this.graph = graph;
    bits = new long[graph.hubs.length * WORDS];
    held = new long[bits.length];
    sweeps = new int[graph.hubs.length];
    long[] kinds = Arrays.stream(graph.hubs).mapToLong(this::kindOf).toArray();
    Map<Long, Integer> sizes = new HashMap<>();
    Arrays.stream(kinds).forEach(kind -> sizes.merge(kind, 1, Integer::sum));
    for (int i = 0; i < sweeps.length; i++) {
      int reach = graph.reach[graph.hubs[i]];
      boolean many = sizes.getOrDefault(kinds[i], 0) >= BROAD;
      sweeps[i] =
          reach >= BROAD ? Integer.SIZE - Integer.numberOfLeadingZeros(reach) : many ? SETTLING : 0;
      for (int word = 0; word < WORDS; word++) {
        boolean together = many && word % 2 == 1;
        long own =
            Chance.key(Chance.key(key, together ? kinds[i] : graph.key(graph.hubs[i])), word);
        long chains = together || reach >= BROAD ? own & Chance.key(own, 1) : 0;
        held[i * WORDS + word] = chains;
        bits[i * WORDS + word] = (word < WORDS / 2 ? 0 : -1) ^ (chains & EVERY_OTHER);
      }
    }
    int[] tying = tyingAtoms(tables);
    ties = tying.length > 0;
    if (ties) {
      explain(tying, tables.chances.means(), key);
    }
  }

  /** Whether some hubs may be tied so closely that none can change alone. */
  boolean findsTies() {
    return ties;
  }

  /** The sweeps until all hubs are let go. */
  int sweeps() {
    return Arrays.stream(sweeps).max().orElse(0);
  }

  /** The chains of one word that hold the hub with this index during that sweep. */
  long held(int index, int word, long sweep) {
    return sweep < sweeps[index] ? held[index * WORDS + word] : 0;
  }

  /** A key for the written rules that make a hub uncertain. */
  private long kindOf(int hub) {
    BernoulliProgram program = graph.program;
    int atom = graph.atoms.get(hub);
    return Arrays.stream(program.trialOf, program.firstStep[atom], program.firstStep[atom + 1])
        .filter(trial -> trial != BernoulliProgram.NONE)
        .mapToLong(trial -> Chance.key(program.trials.unknownOf(trial).origin().name()))
        .distinct()
        .sum();
  }

  private int[] tyingAtoms(FactorTables tables) {
    IntStream tops = IntStream.range(0, graph.factors()).filter(tables::ties).map(graph::top);
    IntStream gates =
        IntStream.range(0, graph.nodes())
            .filter(node -> graph.kinds.get(node) == GateGraph.DETERMINISTIC)
            .filter(node -> graph.cycleEnd.get(node) == 0);
    return IntStream.concat(tops, gates).map(graph.atoms::get).distinct().toArray();
  }

  /** Each explanation goes to one chain of each start, under different draws. */
  private void explain(int[] atoms, double[] means, long key) {
    BernoulliProgram program = graph.program;
    BackwardSearch search = new BackwardSearch(program, program.observed, means);
    for (int draw = 0; draw < DRAWS; draw += 2) {
      long own = Chance.key(key, draw);
      int[] literals =
          Arrays.stream(atoms)
              .boxed()
              .sorted(Comparator.comparingLong(atom -> Chance.key(own, program.atomKeys[atom])))
              .mapToInt(atom -> 2 * atom + (isTrue(atom, own) ? 0 : 1))
              .toArray();
      // Half take every way alike, and half prefer the likelier of many.
      double power = draw % 4 == 0 ? 0 : 0.5;
      search.explain(literals, power, power, own);
      for (int i = 0; i < sweeps.length; i++) {
        int atom = graph.atoms.get(graph.hubs[i]);
        if (search.assumes(2 * atom) || search.assumes(2 * atom + 1)) {
          hold(i, draw, search.assumes(2 * atom));
          hold(i, DRAWS + draw + 1, search.assumes(2 * atom));
        }
      }
    }
  }

  private boolean isTrue(int atom, long own) {
    byte observed = graph.program.observed[atom];
    long drawn = Chance.key(~own, graph.program.atomKeys[atom]);
    return observed == Truth.OPEN ? drawn < 0 : observed == Truth.TRUE;
  }

  private void hold(int index, int chain, boolean value) {
    int at = index * WORDS + chain / Long.SIZE;
    held[at] |= 1L << chain;
    bits[at] = value ? bits[at] | 1L << chain : bits[at] & ~(1L << chain);
    sweeps[index] = Math.max(sweeps[index], SETTLING);
  }
}
