package io.credence.aproblog.internal.engine.tree;

import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.ground.Rule;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** One batch of changes to the trees: finds the atoms to read again, and grafts what differs. */
final class Revision {
  /** The atoms that are read again, those that are new to the trees among them. */
  final Set<Atom> atoms = new LinkedHashSet<>();

  /** The trees that this has changed. */
  final Set<JunctionTree> trees = new LinkedHashSet<>();

  private final Map<Atom, Family> families;
  private final Deque<Atom> unexplored = new ArrayDeque<>();

  /** Atoms that were found to have nothing to do with any tree. */
  private final Set<Atom> apart = new HashSet<>();

  /** For each variable whose factor comes or goes, another one of the same graft. */
  private final Map<Variable, Variable> links = new HashMap<>();

  Revision(Map<Atom, Family> families) {
    this.families = families;
  }

  /** Takes in a changed atom, if rules tie it to a tree. False if it is to be solved elsewhere. */
  boolean offer(Atom atom) {
    if (families.containsKey(atom)) {
      if (!atom.wasRevised()) {
        return true;
      }
      include(atom);
    } else if (!atom.isSettled() && !atoms.contains(atom) && !apart.contains(atom)) {
      explore(atom, false);
    }
    finishExploring();
    return atoms.contains(atom) && !atom.isSettled();
  }

  /** Brings the trees, and the families by atom, into line with the rules. */
  void apply(FactorWriter writer, int mostFractions) {
    List<Family> read = FamilyReader.read(atoms, families, writer);
    if (includeDescendants(read)) {
      read = FamilyReader.read(atoms, families, writer);
    }
    Set<Factor> removed = new LinkedHashSet<>();
    for (Atom atom : atoms) {
      Family former = families.get(atom);
      if (former != null) {
        former.standing = Family.Standing.REPLACED;
        removed.addAll(former.factors);
        trees.add(former.last().home().tree);
      }
    }
    List<Factor> added = new ArrayList<>();
    for (Family family : read) {
      for (Factor factor : family.factors) {
        Factor former = factor.variable().factor;
        if (former != null && former.scope.equals(factor.scope)) {
          removed.remove(former);
          substitute(former, factor);
        } else {
          added.add(factor);
        }
      }
    }
    for (Graft graft : grafts(removed, added)) {
      trees.add(graft.apply());
    }
    atoms.forEach(families::remove);
    for (Family family : read) {
      family.atoms.forEach(atom -> families.put(atom, family));
      family.last().home().tree.list(family);
    }
    trees.forEach(tree -> tree.check(mostFractions));
  }

  /** Takes in an atom of a tree, with the rest of its family. */
  private void include(Atom atom) {
    Family family = families.get(atom);
    if (family != null && !atoms.contains(atom)) {
      atoms.addAll(family.atoms);
      unexplored.addAll(family.atoms);
    }
  }

  /** Follows the rules that define the tree's atoms, and not the many that may read them. */
  private void finishExploring() {
    while (!unexplored.isEmpty()) {
      for (Rule rule : unexplored.pop().definitions()) {
        for (Atom head : rule.heads()) {
          include(head);
        }
        for (Atom[] side : List.of(rule.heads(), rule.positive(), rule.negative())) {
          for (Atom atom : side) {
            if (!atom.isSettled() && !families.containsKey(atom) && !atoms.contains(atom)) {
              explore(atom, true);
            }
          }
        }
      }
    }
  }

  /** Walks from an atom that no tree has, as far as the trees. */
  private void explore(Atom start, boolean tied) {
    Set<Atom> found = new LinkedHashSet<>(List.of(start));
    Deque<Atom> waiting = new ArrayDeque<>(found);
    boolean meetsTree = tied;
    while (!waiting.isEmpty()) {
      for (Rule rule : waiting.pop().rules()) {
        for (Atom head : rule.heads()) {
          include(head);
        }
        for (Atom[] side : List.of(rule.heads(), rule.positive(), rule.negative())) {
          for (Atom atom : side) {
            if (!atom.isSettled() && families.containsKey(atom)) {
              meetsTree = true;
            } else if (!atom.isSettled() && found.add(atom)) {
              waiting.add(atom);
            }
          }
        }
      }
    }
    (meetsTree ? atoms : apart).addAll(found);
  }

  /**
   * An old atom with a new parent may now lie on a loop, and one with other states has children
   * that must learn of them. So all that follows from it is read again. True if that is more.
   */
  private boolean includeDescendants(List<Family> read) {
    Set<Atom> seen = new HashSet<>();
    Deque<Atom> waiting = new ArrayDeque<>();
    for (Family family : read) {
      if (isUnsettling(family)) {
        seen.addAll(family.atoms);
        waiting.addAll(family.atoms);
      }
    }
    int before = atoms.size();
    while (!waiting.isEmpty()) {
      Atom atom = waiting.pop();
      include(atom);
      Family family = families.get(atom);
      if (family != null) {
        family.atoms.stream().filter(seen::add).forEach(waiting::add);
      }
      for (Rule rule : atom.rules()) {
        for (Atom head : rule.heads()) {
          if (!head.isSettled() && seen.add(head)) {
            waiting.add(head);
          }
        }
      }
    }
    finishExploring();
    return atoms.size() > before;
  }

  private boolean isUnsettling(Family family) {
    for (Atom atom : family.atoms) {
      Family former = families.get(atom);
      if (former != null) {
        return former.variable() != family.variable()
            || former.supported != family.supported
            || !new HashSet<>(former.parents()).containsAll(family.parents());
      }
    }
    return false;
  }

  /** New evidence or a new label leaves the structure as it is. */
  private static void substitute(Factor former, Factor factor) {
    Clique home = former.home();
    home.factors.set(home.factors.indexOf(former), factor);
    factor.home = home;
    factor.variable().factor = factor;
    home.tree.count(factor, 1);
    home.tree.count(former, -1);
    if (former.conditional.name().equals(factor.conditional.name())) {
      home.tree.touchDown(home);
    } else {
      home.tree.touch(home);
    }
  }

  /** Changes that share no variable are grafted apart, so that the tree between them stays. */
  private Collection<Graft> grafts(Set<Factor> removed, List<Factor> added) {
    List<Factor> all = new ArrayList<>(removed);
    all.addAll(added);
    all.forEach(factor -> links.put(factor.variable(), factor.variable()));
    for (Factor factor : all) {
      for (Variable variable : factor.scope) {
        if (links.containsKey(variable)) {
          links.put(leaderOf(factor.variable()), leaderOf(variable));
        }
      }
    }
    Map<Variable, Graft> grafts = new LinkedHashMap<>();
    Set<Variable> defined = new HashSet<>();
    added.forEach(factor -> defined.add(factor.variable()));
    for (Factor factor : all) {
      Graft graft = grafts.computeIfAbsent(leaderOf(factor.variable()), absent -> new Graft());
      (removed.contains(factor) ? graft.removed : graft.added).add(factor);
      if (!defined.contains(factor.variable())) {
        graft.dead.add(factor.variable());
      }
    }
    return grafts.values();
  }

  /** Union-find, with path halving. */
  private Variable leaderOf(Variable start) {
    Variable variable = start;
    for (Variable next = links.getOrDefault(variable, variable); next != variable; ) {
      Variable further = links.getOrDefault(next, next);
      links.put(variable, further);
      variable = further;
      next = links.getOrDefault(variable, variable);
    }
    return variable;
  }
}
