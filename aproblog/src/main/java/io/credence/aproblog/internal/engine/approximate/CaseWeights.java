package io.credence.aproblog.internal.engine.approximate;

import io.credence.aproblog.internal.collect.DisjointSets;
import io.credence.aproblog.internal.collect.Ints;
import io.credence.aproblog.internal.collect.LongIndex;
import io.credence.aproblog.internal.collect.Rows;
import io.credence.aproblog.internal.engine.approximate.Potentials.Potential;
import io.credence.aproblog.internal.engine.cases.Cuts;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Weighs the draws of the labels by the evidence of a node's own <em>part</em>, given all other
 * evidence. A part is what factors tie together, short of the shared causes. Where that is large,
 * it is only the node and what follows from it for certain. A shared cause has no part, and nor has
 * a node in a cycle. But a part or a cause that all the evidence bears on has {@link
 * EvidenceWeights}, unless that evidence is so much as to be a data set.
 *
 * <p>Elimination gives the chance of the part's evidence for given values of the nodes around it.
 * The harmonic mean of that over the chains' snapshots is its chance given the other evidence (the
 * conditional predictive ordinate). Not safe for use by several threads.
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
  private final Potentials potentials;
  private final int[][] snapshots;

  /** For each node, its part, which is named by one of its nodes. Empty if nothing is weighed. */
  private final int[] partOf;

  /** Stands for a part, and is all the evidence. */
  private final int everything;

  private final Rows members;
  private final Rows factorsOf;
  private final @Nullable DrawWeights[] known;

  CaseWeights(GateGraph graph, GibbsChains chains, boolean weighing) {
    this.graph = graph;
    potentials = chains.potentials;
    snapshots = chains.snapshots;

    factorsOf = weighing ? graph.inputs.inverted(graph.nodes(), 0) : new Rows(0, 0);
    everything = graph.nodes();
    partOf = weighing ? findParts() : NO_PARTS;
    int[] held = partOf.clone();
    Arrays.setAll(
        held, node -> graph.isSoft(node) || held[node] == NONE ? held.length : held[node]);
    members = Rows.grouping(held, held.length + 1);
    known = new DrawWeights[partOf.length + 1];
  }

  DrawWeights of(int node) {
    return partOf.length == 0 || partOf[node] == NONE ? DrawWeights.EVEN : ofPart(partOf[node]);
  }

  /**
   * For some atoms on which no evidence depends, the product of the weights of the parts that they
   * read. {@code nodeOf} gives the node of each atom that has one.
   */
  DrawWeights[] below(BernoulliProgram program, IntUnaryOperator nodeOf, int[] atoms) {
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
    return Arrays.stream(atoms).mapToObj(atom -> product(parts[atom])).toArray(DrawWeights[]::new);
  }

  /** An atom that reads a case of its own is not taught by a shared cause's evidence. */
  private DrawWeights product(int[] all) {
    int[] parts =
        Arrays.stream(all).filter(part -> part != everything || all.length == 1).toArray();
    if (parts.length < 2 || parts.length > SHARED) {
      return parts.length == 1 ? ofPart(parts[0]) : DrawWeights.EVEN;
    }
    double[] logs = new double[DRAWS];
    for (int part : parts) {
      DrawWeights own = ofPart(part);
      Arrays.setAll(logs, draw -> logs[draw] + Math.log(own.of(draw)));
    }
    return DrawWeights.ofLogs(logs);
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

  private DrawWeights ofPart(int part) {
    DrawWeights weights = known[part];
    if (weights == null) {
      weights = part == everything ? EvidenceWeights.of(graph, potentials, snapshots) : weigh(part);
      known[part] = weights;
    }
    return weights;
  }

  private List<Potential> potentialsOf(int part) {
    List<Potential> own = new ArrayList<>();
    Ints factors = new Ints();
    if (graph.isSoft(part)) {
      factors.add(graph.factorOf[part]);
    }
    for (int node : members.row(part)) {
      Arrays.stream(factorsOf.row(node)).forEach(factors::add);
      if (graph.kinds.get(node) == GateGraph.DETERMINISTIC) {
        potentials.addNode(node, own);
      }
    }
    for (int factor : factors.toSortedSet()) {
      // An observation on very many parts belongs to none.
      if (graph.inputs.length(factor) <= SHARED || graph.isSoft(part)) {
        potentials.addFactor(factor, own);
      }
    }
    return own;
  }

  /** The part's variables are numbered from 0, so that it needs no bits for the whole graph. */
  private DrawWeights weigh(int part) {
    LongIndex numbers = new LongIndex(8);
    List<Potential> own = new ArrayList<>();
    for (Potential each : potentialsOf(part)) {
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
      return DrawWeights.EVEN;
    }
    Block block = new Block(own, cutset.order.toArray());
    double[] logs = new double[DRAWS];
    Arrays.fill(logs, -Double.MAX_VALUE);
    for (int snapshot : SNAPSHOTS) {
      long[] bits = new long[numbers.size() * GateValues.WORDS];
      for (int number = 0; number < numbers.size(); number++) {
        if (!summed.test(number)) {
          SoftNodes.unpack(snapshots[(int) numbers.key(number)], snapshot, bits, number);
        }
      }
      double[] sums = block.logSums(bits);
      for (int chain = 0; chain < sums.length; chain++) {
        double sofar = logs[chain % DRAWS];
        logs[chain % DRAWS] = Logistic.softplus(sofar + sums[chain]) - sums[chain];
      }
    }
    Arrays.setAll(logs, draw -> -logs[draw]);
    return DrawWeights.ofLogs(logs);
  }
}
