package io.credence.aproblog.internal.engine.approximate;

import io.credence.aproblog.internal.collect.DisjointSets;
import io.credence.aproblog.internal.collect.Ints;
import io.credence.aproblog.internal.collect.LongIndex;
import io.credence.aproblog.internal.collect.Rows;
import io.credence.aproblog.internal.engine.approximate.Potentials.Potential;
import io.credence.aproblog.internal.engine.cases.Cuts;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * Weighs the draws of the labels by the evidence of a node's own <em>part</em>, given all other
 * evidence. A part is what factors tie together, short of the shared causes. Where that is large,
 * it is only the node and what follows from it for certain. A shared cause has no part, and nor has
 * a node in a cycle. But a part or a cause that all the evidence bears on has {@link
 * EvidenceWeights}, unless that evidence is so much as to be a data set.
 *
 * <p>Elimination gives the chance of the part's evidence for given values of the nodes around it.
 * The harmonic mean of that over the chains' snapshots is its chance given the other evidence (the
 * conditional predictive ordinate). Immutable.
 */
final class CaseWeights {
  /** A cause that more factors depend on is shared, and a conclusion of more parts has no case. */
  private static final int SHARED = Cuts.MANY;

  /**
   * A part of more nodes is divided. Only readers that evidence depends on are counted here, so a
   * cause may be shared and not seem so, and its many cases must not then become one.
   */
  private static final int LARGEST = SHARED / 2;

  /** A table then takes a quarter of a megabyte. What does not fit is taken from the chains. */
  private static final int WIDTH = 8;

  /** The nodes around a part are mostly settled by other evidence, so two snapshots will do. */
  private static final int[] SNAPSHOTS = {GibbsChains.SNAPSHOTS / 2 - 1, GibbsChains.SNAPSHOTS - 1};

  private static final int NONE = BernoulliProgram.NONE;
  private static final int DRAWS = TrialChances.DRAWS;
  private static final int[] NO_PARTS = {};

  private final GateGraph graph;

  /** For each node, its part, which is named by one of its nodes. Empty if nothing is weighed. */
  private final int[] partOf;

  /** Stands for a part, and is all the evidence. */
  final int everything;

  private final Rows members;
  private final Rows factorsOf;

  CaseWeights(GateGraph graph, boolean weighing) {
    this.graph = graph;
    factorsOf = weighing ? graph.inputs.inverted(graph.nodes(), 0) : new Rows(0, 0);
    everything = graph.nodes();
    partOf = weighing ? findParts() : NO_PARTS;
    int[] held = partOf.clone();
    Arrays.setAll(
        held, node -> graph.isSoft(node) || held[node] == NONE ? held.length : held[node]);
    members = Rows.grouping(held, held.length + 1);
  }

  /** Every part, in order. */
  int[] parts() {
    return Arrays.stream(partOf).filter(part -> part != NONE).sorted().distinct().toArray();
  }

  /** The node's part, if it has one. */
  int[] partsOf(int node) {
    return partOf.length == 0 || partOf[node] == NONE ? NO_PARTS : new int[] {partOf[node]};
  }

  /**
   * For some atoms on which no evidence depends, the parts that they read, whose weights multiply.
   * {@code nodeOf} gives the node of each atom that has one.
   */
  int[][] partsBelow(BernoulliProgram program, IntUnaryOperator nodeOf, int[] atoms) {
    int[][] parts = new int[program.atoms()][];
    Arrays.fill(parts, NO_PARTS);
    for (int first = 0; partOf.length > 0 && first < parts.length; ) {
      int end = Math.max(first + 1, program.cycleEnd[first]);
      Ints found = new Ints();
      int node = nodeOf.applyAsInt(first);
      if (node != NONE && partOf[node] != NONE) {
        found.add(partOf[node]);
      }
      int to = program.bodies.start(program.firstStep[end]);
      for (int k = program.bodies.start(program.firstStep[first]); k < to; k++) {
        Arrays.stream(parts[program.bodies.at(k) >> 1]).forEach(found::add);
      }
      int[] all = found.toSortedSet();
      Arrays.fill(parts, first, end, Arrays.copyOf(all, Math.min(all.length, SHARED + 1)));
      first = end;
    }
    return Arrays.stream(atoms).mapToObj(atom -> counting(parts[atom])).toArray(int[][]::new);
  }

  /** An atom that reads a case of its own is not taught by a shared cause's evidence. */
  private int[] counting(int[] all) {
    int[] parts =
        Arrays.stream(all).filter(part -> part != everything || all.length == 1).toArray();
    return parts.length > SHARED ? NO_PARTS : parts;
  }

  private boolean isOwn(int node) {
    return !graph.isSoft(node) && graph.reach[node] <= SHARED;
  }

  private int[] findParts() {
    int[] close = DisjointSets.singletons(graph.nodes());
    for (int node = 0; node < close.length; node++) {
      for (int k = graph.firstLiteral(node); isOwn(node) && k < graph.firstLiteral(node + 1); k++) {
        if (isOwn(graph.literals.at(k) >> 1)) {
          DisjointSets.join(close, node, graph.literals.at(k) >> 1);
        }
      }
    }
    int[] tied = close.clone();
    int[] narrowest = Ints.filled(graph.factors(), NONE);
    for (int factor = 0; factor < narrowest.length; factor++) {
      for (int input : graph.inputs.row(factor)) {
        int other = narrowest[factor];
        if (isOwn(input)) {
          DisjointSets.join(tied, input, other == NONE ? input : other);
          narrowest[factor] =
              other == NONE || graph.reach[input] < graph.reach[other] ? input : other;
        }
      }
    }
    IntPredicate smallTied = isSmall(tied);
    IntPredicate smallClose = isSmall(close);
    int[] observations =
        IntStream.range(0, narrowest.length)
            .filter(f -> graph.conditions.get(graph.top(f)) < 0)
            .toArray();
    boolean few = observations.length <= Cuts.MOST_OBSERVATIONS_OF_A_CAUSE;
    int[] observed =
        Arrays.stream(observations)
            .map(f -> narrowest[f] == NONE ? NONE : DisjointSets.find(tied, narrowest[f]))
            .distinct()
            .toArray();
    boolean onePart = few && observed.length == 1 && observed[0] != NONE;
    int[] parts = Ints.filled(close.length, NONE);
    for (int node = 0; node < parts.length; node++) {
      if (onePart) {
        parts[node] = everything;
      } else if (isOwn(node) && smallClose.test(node)) {
        parts[node] = DisjointSets.find(smallTied.test(node) ? tied : close, node);
      } else if (few && !graph.isSoft(node) && !isOwn(node)) {
        boolean[] below = graph.descendants(node);
        parts[node] =
            Arrays.stream(observations).allMatch(f -> below[graph.top(f)]) ? everything : NONE;
      }
    }
    for (int factor = 0; factor < narrowest.length; factor++) {
      int alone =
          onePart
              ? everything
              : graph.conditions.get(graph.top(factor)) < 0 ? graph.top(factor) : NONE;
      for (int node : graph.trees.row(factor)) {
        parts[node] = narrowest[factor] == NONE ? alone : parts[narrowest[factor]];
      }
    }
    return parts;
  }

  private IntPredicate isSmall(int[] parents) {
    int[] sizes = new int[parents.length];
    for (int node = 0; node < parents.length; node++) {
      sizes[DisjointSets.find(parents, node)] += graph.cycleEnd.get(node) > 0 ? LARGEST + 1 : 1;
    }
    return node -> sizes[DisjointSets.find(parents, node)] <= LARGEST;
  }

  /** The trials of a part's factors. */
  int[] trialsOf(int part) {
    return Arrays.stream(
            part == everything ? IntStream.range(0, graph.factors()).toArray() : factors(part))
        .flatMap(factor -> Arrays.stream(graph.trees.row(factor)))
        .flatMap(node -> IntStream.range(graph.firstTerm.get(node), graph.firstTerm.get(node + 1)))
        .map(graph.trialOf::get)
        .filter(trial -> trial != NONE)
        .toArray();
  }

  /** The log-probability of a part's evidence under each draw that some chains had. */
  double[] logLikelihoods(int part, Potentials potentials, int[][] snapshots) {
    return part == everything
        ? new EvidenceWeights(graph, potentials, snapshots).logs
        : eliminate(part, potentials, node -> snapshots[node]);
  }

  /**
   * About the same under other draws, without their chains. The nodes around a part are as the
   * heaviest draw had them.
   */
  Function<Potentials, double[]> likelihood(
      int part, Potentials potentials, int[][] snapshots, DrawWeights weights) {
    if (part == everything) {
      return new EvidenceWeights(graph, potentials, snapshots)::logsUnder;
    }
    int heaviest =
        IntStream.range(0, DRAWS).boxed().max(Comparator.comparing(weights::of)).orElseThrow();
    return other ->
        eliminate(
            part,
            other,
            node ->
                IntStream.range(0, GateValues.CHAINS)
                    .map(chain -> snapshots[node][chain / DRAWS * DRAWS + heaviest])
                    .toArray());
  }

  private int[] factors(int part) {
    if (graph.isSoft(part)) {
      return new int[] {graph.factorOf[part]};
    }
    Ints factors = new Ints();
    for (int node : members.row(part)) {
      for (int factor : factorsOf.row(node)) {
        // An observation on very many parts belongs to none.
        if (graph.inputs.length(factor) <= SHARED) {
          factors.add(factor);
        }
      }
    }
    return factors.toSortedSet();
  }

  private List<Potential> potentialsOf(int part, Potentials potentials) {
    List<Potential> own = new ArrayList<>();
    for (int node : members.row(part)) {
      if (graph.kinds.get(node) == GateGraph.DETERMINISTIC) {
        potentials.addNode(node, own);
      }
    }
    for (int factor : factors(part)) {
      potentials.addFactor(factor, own);
    }
    return own;
  }

  /** The part's variables are numbered from 0, so that it needs no bits for the whole graph. */
  private double[] eliminate(int part, Potentials potentials, IntFunction<int[]> snapshots) {
    LongIndex numbers = new LongIndex(8);
    List<Potential> own = new ArrayList<>();
    for (Potential each : potentialsOf(part, potentials)) {
      own.add(
          new Potential(
              Arrays.stream(each.variables()).map(numbers::number).toArray(), each.logs()));
    }
    IntPredicate summed = number -> potentials.isSummed((int) numbers.key(number));
    Cutset cutset =
        new Cutset(
            own,
            number -> summed.test(number) || partOf[(int) numbers.key(number)] == part,
            WIDTH,
            number -> summed.test(number) ? 1 : 0);
    if (Arrays.stream(cutset.conditioned.toArray()).anyMatch(summed)) {
      return new double[DRAWS];
    }
    Block block = new Block(own, cutset.order.toArray());
    double[] logs = new double[DRAWS];
    Arrays.fill(logs, -Double.MAX_VALUE);
    for (int snapshot : SNAPSHOTS) {
      long[] bits = new long[numbers.size() * GateValues.WORDS];
      for (int number = 0; number < numbers.size(); number++) {
        if (!summed.test(number)) {
          SoftNodes.unpack(snapshots.apply((int) numbers.key(number)), snapshot, bits, number);
        }
      }
      double[] sums = block.logSums(bits);
      for (int chain = 0; chain < sums.length; chain++) {
        double sofar = logs[chain % DRAWS];
        logs[chain % DRAWS] = Logistic.softplus(sofar + sums[chain]) - sums[chain];
      }
    }
    Arrays.setAll(logs, draw -> -logs[draw]);
    return logs;
  }
}
