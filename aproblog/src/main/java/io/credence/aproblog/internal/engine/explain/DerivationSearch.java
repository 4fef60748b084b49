package io.credence.aproblog.internal.engine.explain;

import io.credence.aproblog.internal.engine.explain.WayGraph.Edge;
import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.ground.Rule;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Lists the minimal sets of premises that derive an atom, the cheap ones first, each once and with
 * one derivation. In a fault tree they are the minimal cut sets.
 *
 * <p>It is Reiter's hitting-set tree ("A Theory of Diagnosis from First Principles"), taken best
 * first: any other minimal set lacks some premise of this one, so each premise is banned in turn.
 * As in Lawler's method, those that came before it are then kept, so that no branch repeats
 * another.
 */
final class DerivationSearch {
  private static final long MOST_EDGE_VISITS = 10_000_000;

  /** A derivation, and the premises of all its steps. */
  private record Proof(List<Edge> steps, BitSet premises, double cost) {
    static Proof of(List<Edge> steps) {
      BitSet premises = new BitSet();
      steps.forEach(step -> Arrays.stream(step.premises()).forEach(premises::set));
      return new Proof(steps, premises, steps.stream().mapToDouble(Edge::cost).sum());
    }
  }

  /** A proof without the banned premises. It is {@code known} if it has been dealt with. */
  private record Candidate(Proof proof, boolean known, BitSet banned, BitSet kept, long serial) {}

  private final WayGraph graph;
  private final PriorityQueue<Candidate> candidates =
      new PriorityQueue<>(
          Comparator.<Candidate>comparingDouble(each -> each.proof.cost)
              .thenComparingLong(Candidate::serial));
  private final List<Proof> listed = new ArrayList<>();
  private long visits;
  private boolean cutShort;

  DerivationSearch(WayGraph graph) {
    this.graph = graph;
    offer(new BitSet(), new BitSet());
  }

  /** The next derivation that does not plainly contradict itself; empty if there is none. */
  List<Way> next() {
    while (!candidates.isEmpty()) {
      Candidate next = candidates.remove();
      Proof proof = next.known ? next.proof : listedWithin(next.proof.premises);
      boolean news = proof == null;
      proof = proof == null ? minimal(next.proof) : proof;
      BitSet conflict = news ? conflictIn(proof) : new BitSet();
      news &= conflict.isEmpty() && listed.add(proof);
      split(conflict.isEmpty() ? proof.premises : conflict, next);
      if (news) {
        return proof.steps.stream().map(Edge::way).toList();
      }
    }
    return List.of();
  }

  /** Whether there may be derivations that {@link #next} has not given. */
  boolean hasMore() {
    return !candidates.isEmpty();
  }

  /** Whether the bound on work kept some derivations from being considered at all. */
  boolean wasCutShort() {
    return cutShort;
  }

  long edgeVisits() {
    return visits;
  }

  private @Nullable Proof listedWithin(BitSet premises) {
    return listedWithout(graph.allBut(premises));
  }

  private @Nullable Proof listedWithout(BitSet banned) {
    visits += listed.size() + graph.size() / Long.SIZE;
    return listed.stream()
        .filter(each -> !each.premises.intersects(banned))
        .findFirst()
        .orElse(null);
  }

  private void split(BitSet premises, Candidate parent) {
    BitSet kept = graph.unavoidable(parent.banned);
    kept.or(parent.kept);
    visits += parent.proof.steps.size();
    for (int premise : premises.stream().filter(each -> !kept.get(each)).toArray()) {
      if (isSpent()) {
        return;
      }
      BitSet banned = (BitSet) parent.banned.clone();
      banned.set(premise);
      offer(banned, (BitSet) kept.clone());
      kept.set(premise);
    }
  }

  private void offer(BitSet banned, BitSet kept) {
    Proof known = listedWithout(banned);
    List<Edge> steps = known == null ? cheapest(banned) : known.steps;
    if (!steps.isEmpty()) {
      candidates.add(
          new Candidate(
              known == null ? Proof.of(steps) : known, known != null, banned, kept, visits++));
    }
  }

  private List<Edge> cheapest(BitSet banned) {
    visits += graph.size();
    return graph.cheapest(banned);
  }

  /** Drops each premise without which the rest still derive the atom. */
  private Proof minimal(Proof start) {
    Proof proof = start;
    BitSet needed = graph.unavoidable(graph.allBut(start.premises));
    for (int premise : start.premises.stream().filter(each -> !needed.get(each)).toArray()) {
      if (proof.premises.get(premise) && !isSpent()) {
        BitSet banned = graph.allBut(proof.premises);
        banned.set(premise);
        List<Edge> steps = cheapest(banned);
        proof = steps.isEmpty() ? proof : Proof.of(steps);
      }
    }
    return proof;
  }

  private boolean isSpent() {
    cutShort |= visits > MOST_EDGE_VISITS;
    return cutShort;
  }

  /** Premises that cannot all hold: two heads of one choice, or all if a step denies another. */
  private static BitSet conflictIn(Proof proof) {
    Map<Rule, Edge> used = new HashMap<>();
    Set<Atom> held = new HashSet<>();
    Set<Atom> denied = new HashSet<>();
    for (Edge step : proof.steps) {
      Rule rule = step.way().rule();
      Edge rival = used.put(rule, step);
      if (rival != null) {
        BitSet both = new BitSet();
        both.set(step.premises()[0]);
        both.set(rival.premises()[0]);
        return both;
      }
      held.addAll(List.of(rule.positive()));
      denied.addAll(List.of(rule.negative()));
    }
    return held.stream().anyMatch(denied::contains) ? proof.premises : new BitSet();
  }
}
