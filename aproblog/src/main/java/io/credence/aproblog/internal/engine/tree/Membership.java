package io.credence.aproblog.internal.engine.tree;

import io.credence.aproblog.spi.ground.Atom;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Takes families and terms into a forest, and out of it, with all that is kept about them. */
final class Membership {
  final FamilyGraph graph = new FamilyGraph();
  final Set<Summation> summations = new LinkedHashSet<>();

  /** See {@link Detachment#postponed}. */
  final Set<Atom> postponed = new LinkedHashSet<>();

  private final Seeds seeds;
  private final Agenda agenda;

  /** Null unless draws are weighed by evidence. */
  private final @Nullable LiveCases cases;

  Membership(Seeds seeds, Agenda agenda, boolean weighs) {
    this.seeds = seeds;
    this.agenda = agenda;
    cases = weighs ? new LiveCases(graph, agenda) : null;
  }

  /** The most joint states of shared causes that thin the draws; only weighed draws are thinned. */
  int sharedStates() {
    return cases == null ? 1 : cases.sharedStates.most();
  }

  /**
   * Follows a revision whose factors are in the trees.
   *
   * @param newTerms the terms that gates which stay have gained
   */
  void replace(
      Collection<Family> old,
      List<Summation.Term> oldTerms,
      FamilyReader reader,
      List<Summation.Term> newTerms) {
    for (Summation.Term term : oldTerms) {
      retire(term);
      term.gate.summation.remove(term);
      if (cases != null && term.gate.family != null) {
        cases.doubt(term.gate.family);
      }
    }
    old.forEach(this::retire);
    postponed.addAll(reader.postponed);
    List<Summation.Term> terms = new ArrayList<>(newTerms);
    for (Summation summation : reader.summations) {
      summations.add(summation);
      markSummed(summation);
      for (Summation.Gate gate : summation.gates) {
        terms.addAll(gate.terms.values());
        if (gate.family != null) {
          gate.atom.watch(true);
        }
      }
    }
    for (Appendix appendix : reader.appendices) {
      appendix.summation.appendices.add(appendix);
      markSummed(appendix.summation);
      Optional.ofNullable(appendix.term).ifPresent(terms::add);
    }
    for (Family family : reader.families) {
      family.admitted = true;
      graph.add(family);
      family.factors.forEach(seeds::hold);
      family.beliefs.forEach(family.tree()::list);
    }
    for (Summation.Term term : terms) {
      term.admitted = true;
      graph.count(term.edges, 1);
      term.gate.summation.add(term);
      if (term.factor != null) {
        seeds.hold(term.factor);
      }
    }
    if (cases != null) {
      terms.removeIf(term -> term.gate.family == null);
      cases.update(List.copyOf(old), reader.families, terms);
    }
  }

  private void markSummed(Summation summation) {
    JunctionTree tree = summation.result.home().tree;
    agenda.remove(tree);
    tree.summed = true;
    agenda.add(tree);
  }

  /** Ends these trees, and those that hold factors for their summations. Gives away their atoms. */
  void uproot(Collection<JunctionTree> trees, Collection<Family> also, Consumer<Atom> taker) {
    Set<Family> families = new LinkedHashSet<>(also);
    for (Deque<JunctionTree> waiting = new ArrayDeque<>(trees); !waiting.isEmpty(); ) {
      JunctionTree tree = waiting.pop();
      if (!tree.uprooted) {
        tree.uprooted = true;
        agenda.remove(tree);
        tree.forEachFactor(factor -> families.add(factor.family()));
        for (Summation summation : summationsAround(tree)) {
          waiting.add(summation.result.home().tree);
          waiting.addAll(summation.trees());
        }
      }
    }
    families.removeIf(family -> family.retired || !family.admitted);
    for (Family family : families) {
      if (family.summation != null
          && family.appendix == null
          && summations.contains(family.summation)) {
        family.summation.gates.forEach(gate -> gate.terms.values().forEach(this::retire));
      }
      retire(family);
      family.atoms.forEach(taker);
    }
    if (cases != null) {
      cases.update(List.copyOf(families), List.of(), List.of());
    }
  }

  /** The summations that lead to the tree, or read it. */
  private Set<Summation> summationsAround(JunctionTree tree) {
    Set<Summation> found = new LinkedHashSet<>();
    tree.forEachClique(
        clique -> {
          clique.factors.forEach(
              factor -> Optional.ofNullable(factor.family().summation).ifPresent(found::add));
          for (Node.Watcher watcher : clique.watchers) {
            if (watcher instanceof PartialSum sum) {
              found.add(sum.summation);
            }
          }
        });
    found.retainAll(summations);
    return found;
  }

  private void retire(Family family) {
    family.retired = true;
    graph.remove(family);
    family.atoms.forEach(postponed::remove);
    family.factors.forEach(seeds::release);
    if (family.appendix != null) {
      family.appendix.summation.appendices.remove(family.appendix);
    } else if (family.summation != null && summations.remove(family.summation)) {
      family.summation.dissolve();
    }
  }

  private void retire(Summation.Term term) {
    if (term.admitted) {
      term.admitted = false;
      graph.count(term.edges, -1);
      Optional.ofNullable(term.factor).ifPresent(seeds::release);
    }
  }
}
