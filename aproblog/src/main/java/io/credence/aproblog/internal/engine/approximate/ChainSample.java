package io.credence.aproblog.internal.engine.approximate;

import io.credence.aproblog.Method;
import io.credence.aproblog.internal.collect.Ints;
import io.credence.aproblog.internal.collect.Rows;
import io.credence.aproblog.internal.engine.approximate.ChainRuns.Run;
import io.credence.aproblog.internal.engine.approximate.ChainRuns.Weighed;
import io.credence.aproblog.internal.engine.circuit.StepBudget;
import io.credence.aproblog.internal.engine.evaluate.value.Summary;
import io.credence.aproblog.internal.engine.split.Truth;
import io.credence.aproblog.spi.ground.Atom;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * The worlds that {@link GibbsChains} visited. An atom on which no evidence depends is sampled
 * forwards from them, so it affects no other, and a new one can be answered later at the cost of
 * its own rules. Not safe for use by several threads.
 */
final class ChainSample {
  private static final int CHAINS = GateValues.CHAINS;

  private static final double RESOLUTION = 1.0 / CHAINS / GibbsChains.SNAPSHOTS;

  /** A batch holds each snapshot twice. These bits hold the early ones. */
  private static final long EARLY = 0x0000FFFF0000FFFFL;

  /** Batches for each chain: enough that the snapshots, not the later trials, make most noise. */
  private static final int BATCHES = 3;

  /** So many atoms and their rules take about 100 kilobytes. */
  private static final int GROUP = 512;

  private static final int[] SAMPLED = {};
  private static final int[] ALWAYS = Ints.filled(CHAINS, -1);

  private final Method method;
  private final long key;
  private final GateGraph graph;
  private final ChainRuns runs;
  private final boolean drawn;
  private final IdentityHashMap<Atom, Integer> nodes;
  private final Summary[] summaries;

  ChainSample(Entangled source, Sampling sampling, DoubleConsumer progress) {
    method = sampling.method();
    key = sampling.key();
    BernoulliProgram program =
        BernoulliEncoder.withTrialAtoms(source, sampling.trials(), atom -> false);
    boolean[] informed = program.ancestors(program.observed);
    graph = new GateGraph(program, informed);
    drawn = graph.varies();
    runs = new ChainRuns(graph, sampling, share -> progress.accept(0.8 * share));
    nodes = new IdentityHashMap<>(graph.nodes() - graph.factors());
    for (int atom = 0; atom < source.shape().atoms(); atom++) {
      int number = program.numbers[atom];
      if (informed[number] && program.observed[number] == Truth.OPEN) {
        nodes.put(source.atom(atom), graph.nodeOf[number]);
      }
    }
    int[] queries = Arrays.stream(source.queries()).map(atom -> program.numbers[atom]).toArray();
    summaries = new Summary[queries.length];
    summariseAncestors(queries);
    runs.release();
    forwards(program, informed, graph.nodeOf, queries, summaries);
  }

  Summary[] summaries() {
    return summaries;
  }

  boolean knows(Atom atom) {
    return nodes.containsKey(atom);
  }

  /** See {@link Approximation#answer}. */
  Optional<Summary[]> answer(Entangled fringe) {
    Atom[] atoms = new Atom[fringe.shape().atoms()];
    Arrays.setAll(atoms, fringe::atom);
    Rows heads = fringe.shape().clauses().heads();
    boolean separate = !fringe.shape().hasEvidence();
    for (int rule = 0; rule < heads.rows(); rule++) {
      // A choice that evidence bears on cannot be drawn anew.
      separate &=
          heads.length(rule) == 1
              || Arrays.stream(fringe.rule(rule).heads())
                  .noneMatch(head -> knows(head) || !head.observations().isEmpty());
    }
    int[] asked = fringe.queries();
    if (!separate
        || Arrays.stream(atoms).anyMatch(atom -> knows(atom) && atom.isAuxiliary())
        || Arrays.stream(asked).anyMatch(atom -> knows(atoms[atom]))) {
      return Optional.empty();
    }
    BernoulliProgram program =
        BernoulliEncoder.withTrialAtoms(
            fringe, graph.trials.sameDraws(), atom -> knows(atoms[atom]));
    boolean[] given = new boolean[program.atoms()];
    int[] nodeOf = Ints.filled(program.atoms(), BernoulliProgram.NONE);
    for (int atom = 0; atom < atoms.length; atom++) {
      given[program.numbers[atom]] = knows(atoms[atom]);
      nodeOf[program.numbers[atom]] = nodes.getOrDefault(atoms[atom], BernoulliProgram.NONE);
    }
    Summary[] found = new Summary[asked.length];
    forwards(
        program, given, nodeOf, Arrays.stream(asked).map(a -> program.numbers[a]).toArray(), found);
    return Optional.of(found);
  }

  private void summariseAncestors(int[] queries) {
    int[] asked = Arrays.stream(queries).map(atom -> graph.nodeOf[atom]).toArray();
    int[] groups = new int[asked.length];
    for (int i = 0; i < asked.length; i++) {
      int node = asked[i];
      boolean summed = node != BernoulliProgram.NONE && graph.isSoft(node);
      groups[i] = summed ? graph.factorOf[node] : graph.factors();
      if (node != BernoulliProgram.NONE && !summed) {
        Weighed best = runs.best(runs.cases.partsOf(node));
        summaries[i] = summary(best.run().halves(node), best.weights());
      }
    }
    Rows byFactor = Rows.grouping(groups, graph.factors() + 1);
    for (int factor = 0; factor < graph.factors(); factor++) {
      int[] own = byFactor.row(factor);
      if (own.length > 0) {
        StepBudget.stopIfInterrupted();
        Weighed best = runs.best(runs.cases.partsOf(graph.top(factor)));
        double[][] chances =
            best.run().soft.chances(factor, Arrays.stream(own).map(i -> asked[i]).toArray());
        for (int k = 0; k < own.length; k++) {
          summaries[own[k]] = summary(chances[k], best.weights());
        }
      }
    }
  }

  private Summary summary(double[] halves, DrawWeights weights) {
    GibbsChains.requireAgreement(halves);
    Tally tally = new Tally(1, method);
    tally.addChains(0, halves, weights);
    return tally.summary(0, weights, drawn, RESOLUTION, false);
  }

  /** Fills in the summaries of the queries that are not given. */
  private void forwards(
      BernoulliProgram program, boolean[] given, int[] nodeOf, int[] queries, Summary[] into) {
    Rows groups = groups(program, given);
    boolean[] varying = varying(program, given);
    int[] queryOf = Ints.filled(program.atoms(), BernoulliProgram.NONE);
    for (int i = 0; i < queries.length; i++) {
      queryOf[queries[i]] = i;
    }
    IdentityHashMap<Run, TrialChances> chances = new IdentityHashMap<>(2);
    for (int group = 0; group < groups.rows(); group++) {
      int[] atoms = withInputs(program, groups.row(group));
      int[] asked =
          IntStream.range(0, atoms.length)
              .filter(i -> !given[atoms[i]] && queryOf[atoms[i]] != BernoulliProgram.NONE)
              .toArray();
      // A copy, since the group's own steps lie scattered over the program.
      BernoulliProgram part = program.part(atoms, given);
      IntUnaryOperator nodeAt = i -> given[atoms[i]] ? nodeOf[atoms[i]] : BernoulliProgram.NONE;
      Weighed[] best =
          Arrays.stream(runs.cases.partsBelow(part, nodeAt, asked))
              .map(runs::best)
              .toArray(Weighed[]::new);
      for (Run run : runs.runs) {
        if (Arrays.stream(best).noneMatch(each -> each.run() == run)) {
          continue;
        }
        int[][] inputs = new int[atoms.length][];
        Arrays.setAll(
            inputs,
            i ->
                !given[atoms[i]]
                    ? SAMPLED
                    : part.observed[i] == Truth.TRUE
                        ? ALWAYS
                        : run.soft.snapshots(nodeOf[atoms[i]]));
        TrialChances own = chances.computeIfAbsent(run, r -> r.draws.appliedTo(program.trials));
        Tally tally = sample(part, own, inputs, asked, best);
        for (int k = 0; k < asked.length; k++) {
          int atom = atoms[asked[k]];
          if (best[k].run() == run) {
            into[queryOf[atom]] =
                tally.summary(k, best[k].weights(), varying[atom], RESOLUTION, false);
          }
        }
      }
    }
  }

  /**
   * The atoms that are not given, in groups that read no other, and that fit the memory's cache.
   */
  private static Rows groups(BernoulliProgram program, boolean[] given) {
    Ints ends = new Ints();
    for (int step = 0; step < program.steps(); step++) {
      for (int k = program.bodies.start(step); k < program.bodies.end(step); k++) {
        if (!given[program.bodies.at(k) >> 1]) {
          ends.add(program.heads[step]);
          ends.add(program.bodies.at(k) >> 1);
        }
      }
    }
    Rows endsOf = Rows.grouping(ends.toArray(), program.atoms());
    int size = Math.max(GROUP, program.trials.size());
    boolean[] taken = given.clone();
    Rows groups = new Rows(0, 0);
    Ints group = new Ints();
    for (int first = 0; first < taken.length; first++) {
      int next = group.size();
      if (!taken[first]) {
        taken[first] = true;
        group.add(first);
      }
      for (; next < group.size(); next++) {
        for (int end : endsOf.row(group.get(next))) {
          if (!taken[ends.get(end ^ 1)]) {
            taken[ends.get(end ^ 1)] = true;
            group.add(ends.get(end ^ 1));
          }
        }
      }
      if (group.size() >= size || (first == taken.length - 1 && !group.isEmpty())) {
        Arrays.stream(group.drain()).sorted().forEach(groups::add);
        groups.endRow();
      }
    }
    return groups;
  }

  /** {@code inputs} has the snapshots of each given atom. */
  private Tally sample(
      BernoulliProgram program, TrialChances chances, int[][] inputs, int[] open, Weighed[] best) {
    int[] read = program.atomsWhere(atom -> inputs[atom].length > 0);
    WorldBatch batch =
        new WorldBatch(
            program, program.atomsWhere(atom -> inputs[atom].length == 0), program.observed);
    Tally tally = new Tally(open.length, method);
    int[][] counts = new int[4][open.length];
    for (int draw = 0; draw < TrialChances.DRAWS; draw++) {
      StepBudget.stopIfInterrupted();
      batch.use(chances.at(draw), null);
      for (int side = 0; side < 2; side++) {
        int chain = draw + side * TrialChances.DRAWS;
        for (int atom : read) {
          batch.values[atom] = Integer.toUnsignedLong(inputs[atom][chain]) * 0x100000001L;
        }
        Arrays.fill(counts[2 * side], 0);
        Arrays.fill(counts[2 * side + 1], 0);
        for (int repeat = 0; repeat < BATCHES; repeat++) {
          batch.draw(Chance.key(key + 1, (long) chain * BATCHES + repeat));
          for (int k = 0; k < open.length; k++) {
            long worlds = batch.values[open[k]];
            counts[2 * side][k] += Long.bitCount(worlds & EARLY);
            counts[2 * side + 1][k] += Long.bitCount(worlds & ~EARLY);
          }
        }
      }
      double each = 2.0 / WorldBatch.WORLDS / BATCHES;
      for (int k = 0; k < open.length; k++) {
        tally.addChains(
            k,
            draw,
            best[k].weights().of(draw),
            counts[0][k] * each,
            counts[1][k] * each,
            counts[2][k] * each,
            counts[3][k] * each);
      }
    }
    return tally;
  }

  /** These atoms and those that they read, in order. */
  private static int[] withInputs(BernoulliProgram program, int[] atoms) {
    Ints all = new Ints();
    for (int head : atoms) {
      all.add(head);
      int end = program.bodies.start(program.firstStep[head + 1]);
      for (int k = program.bodies.start(program.firstStep[head]); k < end; k++) {
        all.add(program.bodies.at(k) >> 1);
      }
    }
    return all.toSortedSet();
  }

  /** For each atom, whether its probability may differ between the draws. */
  private boolean[] varying(BernoulliProgram program, boolean[] given) {
    boolean[] varying = new boolean[program.atoms()];
    for (int first = 0; first < varying.length; ) {
      int end = Math.max(first + 1, program.cycleEnd[first]);
      boolean any = false;
      for (int step = program.firstStep[first]; step < program.firstStep[end]; step++) {
        any |=
            program.trialOf[step] != BernoulliProgram.NONE
                && program.trials.varies(program.trialOf[step]);
        for (int k = program.bodies.start(step); k < program.bodies.end(step); k++) {
          any |= varying[program.bodies.at(k) >> 1];
        }
      }
      Arrays.fill(varying, first, end, given[first] ? drawn : any);
      first = end;
    }
    return varying;
  }
}
