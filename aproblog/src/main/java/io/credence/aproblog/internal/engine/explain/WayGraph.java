package io.credence.aproblog.internal.engine.explain;

import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.ground.Rule;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;

/** The ways that can take part in deriving one atom, each with a cost. That atom has number 0. */
final class WayGraph {
  /** Makes the shorter of two equally probable derivations the cheaper. */
  private static final double COST_OF_A_STEP = 1e-9;

  /** Costs count a shared step once for each use, so they can double at every level. */
  private static final double LARGEST_COST = 1e300;

  /**
   * A way by the numbers of its head, and of the atoms in its body that need deriving.
   *
   * @param premises the numbers of what it takes for granted: first itself, if it is a choice or
   *     has no conditions, and then the observed and the negated atoms in its body
   */
  @SuppressWarnings("ArrayRecordComponent")
  record Edge(int number, Way way, int head, int[] needs, int[] premises, double cost) {}

  private record Offer(double cost, Edge edge) {}

  private final List<Edge> edges = new ArrayList<>();
  private final List<List<Edge>> deriving = new ArrayList<>();
  private final List<List<Edge>> needing = new ArrayList<>();
  private final List<Atom> atoms = new ArrayList<>();
  private final Map<Atom, Integer> numbers = new HashMap<>();

  /** The key of a premise is a way, or an atom with its value. */
  private final Map<Object, Integer> premises = new HashMap<>();

  /** A graph that takes the {@code given} atoms as true, and leaves out ways with no chance. */
  WayGraph(Atom query, Set<Atom> given, ToDoubleFunction<Way> chance) {
    numberOf(query);
    for (int head = 0; head < atoms.size(); head++) {
      for (Rule rule : atoms.get(head).definitions()) {
        for (int outcome = 0; outcome < rule.heads().length; outcome++) {
          Way way = new Way(rule, outcome);
          double weight = way.head() == atoms.get(head) ? chance.applyAsDouble(way) : 0;
          if (weight > 0) {
            int[] needs =
                Arrays.stream(rule.positive())
                    .filter(atom -> atom == query || !given.contains(atom))
                    .mapToInt(this::numberOf)
                    .toArray();
            int[] taken = premisesOf(way, atom -> atom != query && given.contains(atom));
            add(new Edge(edges.size(), way, head, needs, taken, COST_OF_A_STEP - Math.log(weight)));
          }
        }
      }
    }
  }

  int size() {
    return edges.size() + atoms.size();
  }

  /** All the other premises. */
  BitSet allBut(BitSet some) {
    BitSet others = (BitSet) some.clone();
    others.flip(0, premises.size());
    return others;
  }

  /** Premises that every derivation without the banned ones has, as far as lone ways show. */
  BitSet unavoidable(BitSet banned) {
    BitSet found = new BitSet();
    BitSet reached = new BitSet();
    Deque<Integer> pending = new ArrayDeque<>(List.of(0));
    reached.set(0);
    while (!pending.isEmpty()) {
      List<Edge> ways =
          deriving.get(pending.remove()).stream()
              .filter(edge -> isAllowed(edge, banned))
              .limit(2)
              .toList();
      if (ways.size() == 1) {
        Arrays.stream(ways.get(0).premises).forEach(found::set);
        for (int atom : ways.get(0).needs) {
          if (!reached.get(atom)) {
            reached.set(atom);
            pending.add(atom);
          }
        }
      }
    }
    return found;
  }

  private static boolean isAllowed(Edge edge, BitSet banned) {
    for (int premise : edge.premises) {
      if (banned.get(premise)) {
        return false;
      }
    }
    return true;
  }

  private int[] premisesOf(Way way, Predicate<Atom> given) {
    Rule rule = way.rule();
    List<Object> keys =
        new ArrayList<>(
            rule.unknown() != null || rule.isUnconditional() ? List.of(way) : List.of());
    Arrays.stream(rule.positive()).filter(given).forEach(atom -> keys.add(Map.entry(atom, true)));
    Arrays.stream(rule.negative()).forEach(atom -> keys.add(Map.entry(atom, false)));
    return keys.stream()
        .mapToInt(key -> premises.computeIfAbsent(key, added -> premises.size()))
        .toArray();
  }

  /**
   * The cheapest derivation without the banned premises, by Knuth's extension of Dijkstra's
   * algorithm. It has no loop, and each edge comes after one that needs its head. Empty if there is
   * none.
   */
  List<Edge> cheapest(BitSet banned) {
    Edge[] chosen = new Edge[atoms.size()];
    int[] missing = new int[edges.size()];
    double[] costs = new double[edges.size()];
    PriorityQueue<Offer> offers =
        new PriorityQueue<>(
            Comparator.comparingDouble(Offer::cost).thenComparingInt(offer -> offer.edge.number));
    for (Edge edge : edges) {
      missing[edge.number] = isAllowed(edge, banned) ? edge.needs.length : -1;
      costs[edge.number] = edge.cost;
      if (missing[edge.number] == 0) {
        offers.add(new Offer(edge.cost, edge));
      }
    }
    while (chosen[0] == null && !offers.isEmpty()) {
      Offer offer = offers.remove();
      if (chosen[offer.edge.head] == null) {
        chosen[offer.edge.head] = offer.edge;
        for (Edge user : needing.get(offer.edge.head)) {
          costs[user.number] = Math.min(LARGEST_COST, costs[user.number] + offer.cost);
          if (--missing[user.number] == 0) {
            offers.add(new Offer(costs[user.number], user));
          }
        }
      }
    }
    return chosen[0] == null ? List.of() : fromTheTop(chosen);
  }

  private static List<Edge> fromTheTop(Edge[] chosen) {
    List<Edge> steps = new ArrayList<>();
    BitSet reached = new BitSet();
    Deque<Edge> pending = new ArrayDeque<>(List.of(chosen[0]));
    while (!pending.isEmpty()) {
      Edge edge = pending.remove();
      steps.add(edge);
      for (int atom : edge.needs) {
        if (!reached.get(atom)) {
          reached.set(atom);
          pending.add(chosen[atom]);
        }
      }
    }
    return steps;
  }

  private void add(Edge edge) {
    edges.add(edge);
    deriving.get(edge.head).add(edge);
    for (int atom : edge.needs) {
      needing.get(atom).add(edge);
    }
  }

  private int numberOf(Atom atom) {
    return numbers.computeIfAbsent(
        atom,
        added -> {
          atoms.add(added);
          deriving.add(new ArrayList<>(1));
          needing.add(new ArrayList<>(1));
          return atoms.size() - 1;
        });
  }
}
