package io.credence.aproblog.internal.engine.approximate;

import io.credence.aproblog.internal.engine.split.Truth;
import java.util.Arrays;

/**
 * Joint worlds of a component given its evidence: 64 equally likely ones under each draw of the
 * labels. Those from Markov chains are not independent. Not safe for use by several threads.
 */
public final class Worlds {
  /** How many draws of the labels there are. */
  public static final int DRAWS = TrialChances.DRAWS;

  private final Entangled source;
  private final TrialChances trials;
  private final long[][] holds;

  Worlds(Entangled source, TrialChances trials, long[][] holds) {
    this.source = source;
    this.trials = trials;
    this.holds = holds;
  }

  /** The worlds in which the query with this index holds. One bit is one world for all queries. */
  public long holds(int query, int draw) {
    return holds[draw][query];
  }

  /** For each outcome of a slot's label, its probability in each draw; only one if it is fixed. */
  public double[][] outcomes(int slot) {
    return trials.drawsOf(source.unknown(slot), source.labels()[slot]);
  }

  /** The snapshots of both chains of each draw, and all else sampled forwards from them. */
  static long[][] ofChains(Entangled source, Sampling sampling) {
    BernoulliProgram program =
        BernoulliEncoder.withTrialAtoms(source, sampling.trials(), atom -> false);
    boolean[] informed = program.ancestors(program.observed);
    GateGraph graph = new GateGraph(program, informed);
    GibbsChains chains = new GibbsChains(graph, graph.trials, sampling.key());
    chains.run(sampling.effort(), share -> {});
    SoftNodes soft = new SoftNodes(graph, chains, ~sampling.key());
    int[] queries = Arrays.stream(source.queries()).map(atom -> program.numbers[atom]).toArray();
    boolean[] read = new boolean[program.atoms()];
    Arrays.stream(queries).forEach(atom -> read[atom] = true);
    for (int step = 0; step < program.steps(); step++) {
      for (int literal : program.bodies.row(step)) {
        read[literal >> 1] |= !informed[program.heads[step]];
      }
    }
    int[] given = program.atomsWhere(atom -> informed[atom] && read[atom]);
    WorldBatch batch =
        new WorldBatch(program, program.atomsWhere(atom -> !informed[atom]), program.observed);
    long[][] holds = new long[DRAWS][];
    for (int draw = 0; draw < DRAWS; draw++) {
      for (int atom : given) {
        if (program.observed[atom] == Truth.OPEN) {
          int[] snapshots = soft.snapshots(graph.nodeOf[atom]);
          batch.values[atom] =
              Integer.toUnsignedLong(snapshots[draw])
                  | (long) snapshots[DRAWS + draw] << Integer.SIZE;
        } else {
          batch.values[atom] = program.observed[atom] == Truth.TRUE ? -1 : 0;
        }
      }
      batch.use(program.trials.at(draw), null);
      batch.run(Chance.key(sampling.key() + 1, draw));
      holds[draw] = Arrays.stream(queries).mapToLong(atom -> batch.values[atom]).toArray();
    }
    return holds;
  }
}
