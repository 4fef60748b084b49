package io.credence.aproblog.internal.engine.tree;

import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.ground.Rule;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/** One batch of changes to the trees: reads again what they reach, and grafts what differs. */
final class Revision {
  final Reach reach;

  /** The trees that this has changed, or may have. */
  final Set<JunctionTree> trees = new LinkedHashSet<>();

  private final FamilyGraph graph;
  private final FactorWriter writer;
  private final Agenda agenda;
  private final Membership membership;

  /** The old families that new ones replace, and the old terms. */
  private final Set<Family> former = new LinkedHashSet<>();

  private final List<Summation.Term> formerTerms = new ArrayList<>();

  /** For each variable whose factor comes or goes, another one of the same graft. */
  private final Map<Variable, Variable> links = new HashMap<>();

  private boolean replaced;

  Revision(Membership membership, FactorWriter writer, Agenda agenda) {
    this.membership = membership;
    this.writer = writer;
    this.agenda = agenda;
    graph = membership.graph;
    reach = new Reach(graph);
  }

  /** Brings the trees and the families into line with the rules. */
  void apply() {
    if (graph.size() > 0) {
      List<Atom> wide = new ArrayList<>(reach.atoms);
      wide.removeIf(atom -> atom.definitionCount() < Detachment.WIDE);
      reach.includeDescendants(wide);
    }
    FamilyReader reader;
    List<Summation.Term> terms = new ArrayList<>();
    do {
      findFormer();
      terms.clear();
      reader = new FamilyReader(graph, writer, agenda);
    } while (reach.includeAll(reader.read(reach.atoms))
        || reach.includeDescendants(unsettling(reader.families))
        || reach.includeAll(readTerms(reader, terms)));
    graft(reader.families);
    replaced = true;
    membership.replace(former, formerTerms, reader, terms);
    for (JunctionTree tree : trees) {
      if (tree.isBloated()) {
        throw new Unsuited(null);
      }
    }
    if (!writer.seeds.settle()) {
      throw new Unsuited(null);
    }
  }

  /** Ends all the trees that a failed revision has reached, and gives away their atoms and its. */
  void abandon(Consumer<Atom> taker) {
    if (!replaced) {
      findFormer();
    }
    membership.uproot(trees, former, taker);
    reach.atoms.forEach(taker);
    writer.seeds.settle();
  }

  private void findFormer() {
    for (Atom atom : reach.atoms) {
      Family family = graph.familyOf(atom);
      if (family != null && !former.contains(family)) {
        Summation summation = family.summation;
        if (summation == null) {
          replace(family);
        } else if (family.appendix != null) {
          replace(family.appendix);
        } else {
          summation.appendices.forEach(this::replace);
          summation.families.forEach(this::replace);
          summation.gates.forEach(gate -> gate.terms.values().forEach(this::replace));
        }
      }
    }
    for (Rule rule : reach.terms) {
      Summation.Gate gate = reach.gateOf(rule);
      if (gate != null) {
        trees.add(gate.family().tree());
        Summation.Term term = gate.remove(rule);
        if (term != null) {
          replace(term);
        }
      }
    }
  }

  /** The draws are let go of first, so that an unknown in place of an equal one gets the same. */
  private void replace(Family family) {
    former.add(family);
    trees.add(family.tree());
    family.factors.forEach(writer.seeds::release);
  }

  private void replace(Appendix appendix) {
    if (!former.contains(appendix.families.get(0))) {
      appendix.families.forEach(this::replace);
      Optional.ofNullable(appendix.term).ifPresent(this::replace);
    }
  }

  /** A term that this revision has itself read is in no tree, and holds no draws. */
  private void replace(Summation.Term term) {
    if (!term.admitted) {
      return;
    }
    formerTerms.add(term);
    if (term.steps != null) {
      replace(term.steps);
    }
    if (term.factor != null) {
      writer.seeds.release(term.factor);
    }
  }

  /**
   * An old atom with a new parent may now lie on a loop, and one with other states has children
   * that must learn of them. So all that follows from such atoms is read again.
   */
  private List<Atom> unsettling(List<Family> read) {
    List<Atom> atoms = new ArrayList<>();
    for (Family family : read) {
      for (Belief belief : family.beliefs) {
        if (differs(belief)) {
          atoms.addAll(family.atoms);
          break;
        }
      }
    }
    return atoms;
  }

  private boolean differs(Belief belief) {
    for (Atom atom : belief.atoms) {
      Belief old = graph.beliefOf(atom);
      if (old != null) {
        return old.factor.variable() != belief.factor.variable()
            || old.supported != belief.supported
            || !old.derived.equals(belief.derived)
            || !old.family().parents().containsAll(belief.family().parents());
      }
    }
    return false;
  }

  /**
   * Adds the new terms of old gates. They are the gates' at once, since a failure ends those.
   *
   * @return the gates' atoms that have thereby gained or lost their support, or a known value
   */
  private Set<Atom> readTerms(FamilyReader reader, List<Summation.Term> terms) {
    findFormer();
    if (reach.terms.isEmpty()) {
      return Set.of();
    }
    Set<Summation.Gate> gates = new LinkedHashSet<>();
    for (Rule rule : reach.terms) {
      Summation.Gate gate = reach.gateOf(rule);
      if (gate != null) {
        gates.add(gate);
        if (rule.isInProgram() && LiveRules.playsAPart(rule)) {
          terms.add(reader.readTerm(gate, rule));
        }
      }
    }
    Set<Atom> changed = new LinkedHashSet<>();
    for (Summation.Gate gate : gates) {
      Belief belief = gate.family().beliefs.get(0);
      if (gate.isSupported() != belief.supports(gate.atom)
          || !gate.derived().equals(belief.derived)) {
        changed.add(gate.atom);
      }
    }
    return changed;
  }

  private void graft(List<Family> read) {
    Set<Factor> removed = new LinkedHashSet<>();
    former.forEach(family -> removed.addAll(family.factors));
    List<Factor> added = new ArrayList<>();
    for (Family family : read) {
      for (Factor factor : family.factors) {
        Factor old = factor.variable().factor;
        if (old != null && old.scope.equals(factor.scope)) {
          removed.remove(old);
          substitute(old, factor);
        } else {
          added.add(factor);
        }
      }
    }
    for (Graft graft : grafts(removed, added)) {
      trees.add(graft.apply());
    }
  }

  /** New evidence or a new label leaves the structure as it is. */
  private static void substitute(Factor old, Factor factor) {
    Clique home = old.home();
    home.factors.set(home.factors.indexOf(old), factor);
    factor.home = home;
    factor.variable().factor = factor;
    if (old.table.name().equals(factor.table.name())) {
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
      Graft graft =
          grafts.computeIfAbsent(leaderOf(factor.variable()), absent -> new Graft(agenda));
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
