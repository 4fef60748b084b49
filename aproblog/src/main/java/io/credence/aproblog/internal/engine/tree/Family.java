package io.credence.aproblog.internal.engine.tree;

import io.credence.aproblog.internal.engine.cases.Cuts;
import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.ground.Rule;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Atoms that are decided together: one atom, the heads of an exclusive choice, or those on a loop.
 * Families never depend on each other in a circle, so they form a Bayesian network. One without
 * atoms holds factors that a {@link Summation} needs.
 */
final class Family {
  /** A rule of one family reads an atom of another, which is neither settled nor observed. */
  record Edge(Atom atom, Rule rule) {}

  /** One written rule of one head. */
  private record Source(Atom head, String rule) {}

  final List<Atom> atoms;

  /** The rules, a few to a factor, so that an atom with many causes needs no large table. */
  final List<Factor> factors;

  List<Belief> beliefs = List.of();
  List<Edge> edges = List.of();

  /** The edges by which it is a summary, as in {@link Cuts}. */
  Set<Edge> gathered = Set.of();

  /** The other atoms that its rules read, and that are not settled: those without an edge. */
  List<Atom> alsoRead = List.of();

  /** Present if it stands apart from the trees that it reads. */
  @Nullable Summation summation;

  /** Present if it can leave that summation without the others. */
  @Nullable Appendix appendix;

  /** Present if its rules are terms of that summation. */
  Summation.@Nullable Gate gate;

  /** Whether a forest has taken it in. */
  boolean admitted;

  /** Whether its atoms are in another family by now, or in none. */
  boolean retired;

  /** Whether its atoms have only just come, and so have all its readers; until it has its case. */
  boolean newcomer;

  /** Whether it is observed, or something that is observed depends on it. */
  boolean relevant;

  /** The joint states of the shared causes that it reads, while {@link SharedStates} counts it. */
  int sharedStates;

  /** The bits that {@link Chains} has for the written rules that derive it; 0 until it asks. */
  long origins;

  /** Where it is among the relevant families. */
  @Nullable Part part;

  /** The parts whose evidence weighs the draws for its conclusions. */
  List<Part> weighedBy = List.of();

  Family(List<Atom> atoms, List<Factor> factors) {
    this.atoms = atoms;
    this.factors = List.copyOf(factors);
    factors.forEach(factor -> factor.family = this);
  }

  void setEdges(List<Edge> all) {
    edges = List.copyOf(all);
    if (all.size() < Cuts.GATHERED) {
      return;
    }
    Map<Source, List<Edge>> bySource = new HashMap<>();
    for (Edge edge : all) {
      for (Atom head : edge.rule.heads()) {
        bySource
            .computeIfAbsent(new Source(head, edge.rule.origin().name()), key -> new ArrayList<>())
            .add(edge);
      }
    }
    gathered =
        bySource.values().stream()
            .filter(own -> own.stream().map(Edge::atom).distinct().count() >= Cuts.GATHERED)
            .flatMap(List::stream)
            .collect(Collectors.toUnmodifiableSet());
  }

  JunctionTree tree() {
    return factors.get(factors.size() - 1).home().tree;
  }

  /** The atoms of other families that its rules read. */
  Set<Atom> parents() {
    Set<Atom> parents = new HashSet<>(alsoRead);
    edges.forEach(edge -> parents.add(edge.atom));
    return parents;
  }
}
