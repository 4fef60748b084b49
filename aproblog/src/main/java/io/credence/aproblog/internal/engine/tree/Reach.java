package io.credence.aproblog.internal.engine.tree;

import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.ground.Rule;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Collection;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** How far one batch of changes reaches: the atoms to read again, and the rules of gates. */
final class Reach {
  /** The atoms that are read again, those that are new to the trees among them. */
  final Set<Atom> atoms = new LinkedHashSet<>();

  /** The rules that are read again as terms, unless their gates are among those atoms. */
  final Set<Rule> terms = new LinkedHashSet<>();

  private final FamilyGraph graph;
  private final Deque<Rule> unexplored = new ArrayDeque<>();

  /** The rules that read an atom whose evidence has changed, and so see another constant. */
  private final Deque<Rule> observedAnew = new ArrayDeque<>();

  /** Atoms that were found to have nothing to do with any tree. */
  private final Set<Atom> apart = new HashSet<>();

  Reach(FamilyGraph graph) {
    this.graph = graph;
  }

  /** Takes in a changed atom, if rules tie it to a tree. False if it is to be solved elsewhere. */
  boolean offer(Atom atom) {
    Belief belief = graph.beliefOf(atom);
    if (belief != null) {
      Summation.Gate gate = belief.family().gate;
      if (!atom.wasRevised() || (gate != null && stays(gate))) {
        return true;
      }
      include(atom);
    } else if (!atom.isSettled() && !atoms.contains(atom) && !apart.contains(atom)) {
      explore(atom, false);
    }
    finishExploring();
    return atoms.contains(atom) && !atom.isSettled();
  }

  /** Takes in a rule of a gate that has come, gone or changed. */
  void offer(Rule rule) {
    if (gateOf(rule) != null) {
      reread(rule);
      finishExploring();
    }
  }

  /** The gate of which the rule is a term, unless that is being read whole. */
  Summation.@Nullable Gate gateOf(Rule rule) {
    Family family = rule.heads().length == 1 ? graph.familyOf(rule.heads()[0]) : null;
    return family == null || atoms.contains(rule.heads()[0]) ? null : family.gate;
  }

  /** Takes in these atoms of the trees; true if there are any. */
  boolean includeAll(Set<Atom> more) {
    more.forEach(this::include);
    finishExploring();
    return !more.isEmpty();
  }

  /** Takes in all that follows from these atoms; true if that is more atoms. */
  boolean includeDescendants(Collection<Atom> from) {
    if (from.isEmpty()) {
      return false;
    }
    int before = atoms.size();
    Set<Atom> seen = new HashSet<>(from);
    Deque<Atom> waiting = new ArrayDeque<>(from);
    while (!waiting.isEmpty()) {
      Atom atom = waiting.pop();
      Family family = graph.familyOf(atom);
      if (family != null && !family.atoms.stream().allMatch(seen::contains)) {
        family.atoms.stream().filter(seen::add).forEach(waiting::add);
      }
      for (Rule rule : atom.readers()) {
        reread(rule);
        if (gateOf(rule) == null) {
          Arrays.stream(rule.heads())
              .filter(head -> !head.isSettled() && seen.add(head))
              .forEach(waiting::add);
        }
      }
    }
    finishExploring();
    return atoms.size() > before;
  }

  private static boolean stays(Summation.Gate gate) {
    return !gate.atom.isSettled()
        && !LiveRules.isObserved(gate.atom)
        && gate.quota.equals(Quota.of(gate.atom));
  }

  private void reread(Rule rule) {
    if (gateOf(rule) == null) {
      for (Atom head : rule.heads()) {
        include(head);
      }
    } else if (terms.add(rule) && rule.isInProgram()) {
      unexplored.add(rule);
    }
  }

  /** Takes in an atom of a tree, with the rest of its family, or of its appendix or summation. */
  private void include(Atom atom) {
    Family family = graph.familyOf(atom);
    if (family == null || atoms.contains(atom)) {
      return;
    }
    if (family.summation == null) {
      include(List.of(family));
    } else if (family.appendix != null) {
      include(family.appendix.families);
    } else {
      include(family.summation.families);
      family.summation.appendices.forEach(appendix -> include(appendix.families));
    }
    for (Belief belief : family.beliefs) {
      if (!belief.seen.equals(Belief.Seen.of(belief.atoms))) {
        belief.atoms.forEach(own -> observedAnew.addAll(own.readers()));
      }
    }
  }

  private void include(List<Family> families) {
    for (Family family : families) {
      atoms.addAll(family.atoms);
      family.atoms.forEach(own -> unexplored.addAll(LiveRules.allOf(own)));
    }
  }

  /** Follows the rules that define the tree's atoms, and not the many that may read them. */
  private void finishExploring() {
    while (!unexplored.isEmpty() || !observedAnew.isEmpty()) {
      if (!observedAnew.isEmpty()) {
        reread(observedAnew.pop());
        continue;
      }
      Rule rule = unexplored.pop();
      if (rule.heads().length > 1) {
        reread(rule);
      }
      for (Atom[] side : List.of(rule.heads(), rule.positive(), rule.negative())) {
        for (Atom atom : side) {
          boolean unread = !atom.isSettled() && !atoms.contains(atom);
          if (unread && graph.beliefOf(atom) == null) {
            explore(atom, true);
          } else if (unread && side != rule.heads()) {
            includeIfSummed(atom, rule);
          }
        }
      }
    }
  }

  /**
   * What reads an appendix has to join it. A summation is read again for a term that reads it, and
   * for whatever reads one of the counts that it cannot tell apart.
   */
  private void includeIfSummed(Atom atom, Rule rule) {
    Family family = Objects.requireNonNull(graph.familyOf(atom));
    boolean merged = family.gate != null && family.gate.summation.counters.fillTogether();
    if (family.appendix != null || merged || (family.summation != null && gateOf(rule) != null)) {
      include(atom);
    }
  }

  /** Walks from an atom that no tree has, as far as the trees. */
  private void explore(Atom start, boolean tied) {
    Set<Atom> found = new LinkedHashSet<>(List.of(start));
    Deque<Atom> waiting = new ArrayDeque<>(found);
    boolean meetsTree = tied;
    while (!waiting.isEmpty()) {
      Atom next = waiting.pop();
      List<Rule> rules = LiveRules.allOf(next);
      rules.addAll(next.readers());
      for (Rule rule : rules) {
        reread(rule);
        for (Atom[] side : List.of(rule.heads(), rule.positive(), rule.negative())) {
          for (Atom atom : side) {
            if (!atom.isSettled() && graph.beliefOf(atom) != null) {
              meetsTree = true;
              if (side != rule.heads()) {
                includeIfSummed(atom, rule);
              }
            } else if (!atom.isSettled() && found.add(atom)) {
              waiting.add(atom);
            }
          }
        }
      }
    }
    (meetsTree ? atoms : apart).addAll(found);
  }
}
