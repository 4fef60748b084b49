package io.credence.aproblog.internal.engine.tree;

import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;

/**
 * The most joint states of shared causes that any relevant family reads. It follows from the rules
 * and the evidence, and not from the shape that earlier changes have given a tree, so it may decide
 * what a live session and a fresh one have to agree on.
 */
final class SharedStates {
  private final FamilyGraph graph;

  /** How many families read so many. */
  private final TreeMap<Integer, Integer> families = new TreeMap<>();

  SharedStates(FamilyGraph graph) {
    this.graph = graph;
  }

  int most() {
    return families.isEmpty() ? 1 : families.lastKey();
  }

  /** Follows a change to a family, its relevance or its edges. */
  void recount(Family family) {
    int states = family.relevant && !family.retired ? readBy(family) : 0;
    if (states != family.sharedStates) {
      families.computeIfPresent(
          family.sharedStates, (same, count) -> count == 1 ? null : count - 1);
      family.sharedStates = states;
      if (states > 0) {
        families.merge(states, 1, Integer::sum);
      }
    }
  }

  private int readBy(Family family) {
    List<Variable> causes = new ArrayList<>(0);
    for (Family.Edge edge : family.edges) {
      Belief cause = graph.isShared(edge) && graph.links(edge) ? graph.beliefOf(edge.atom()) : null;
      if (cause != null && !causes.contains(cause.factor.variable())) {
        causes.add(cause.factor.variable());
      }
    }
    return causes.isEmpty() ? 0 : Variable.jointSize(causes);
  }
}
