package io.credence.aproblog.internal.engine.tree;

import io.credence.aproblog.internal.engine.cases.Cuts;
import io.credence.aproblog.spi.ground.Atom;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Keeps each family's case up to date: the {@link Part parts} whose evidence weighs the draws for
 * its conclusions. The rule is that of {@link Cuts} and {@link
 * io.credence.aproblog.internal.engine.cases.Cases}. A change costs work for the parts that it
 * touches, and for the families that those weigh.
 */
final class LiveCases {
  /** Stands for a case of more than {@link Cuts#MANY} parts, and is told from none by identity. */
  static final List<Part> TOO_MANY = Collections.unmodifiableList(new ArrayList<>(0));

  final SharedStates sharedStates;

  private final FamilyGraph graph;
  private final Chains chains;
  private final CauseGroups groups;
  private final Agenda agenda;

  /** The families whose part, and whose readers' cases, are to be found again. */
  private Set<Family> changed = new LinkedHashSet<>();

  /** The families whose case is to be found again. */
  private Set<Family> doubtful = new LinkedHashSet<>();

  LiveCases(FamilyGraph graph, Agenda agenda) {
    this.graph = graph;
    this.agenda = agenda;
    chains = new Chains(graph);
    sharedStates = new SharedStates(graph);
    groups = new CauseGroups(graph, agenda, part -> doubtful.addAll(part.members));
  }

  /**
   * Follows a change that the graph has had.
   *
   * @param added the new families, each after its parents
   * @param terms the new terms of summations
   */
  void update(List<Family> retired, List<Family> added, List<Summation.Term> terms) {
    List<Family.Edge> edges = new ArrayList<>();
    Set<Atom> old = new LinkedHashSet<>();
    retired.forEach(family -> old.addAll(family.atoms));
    List<Atom> atoms = new ArrayList<>();
    for (Family family : added) {
      edges.addAll(family.edges);
      atoms.addAll(family.atoms);
      family.newcomer = old.isEmpty() || family.atoms.stream().noneMatch(old::contains);
      changed.add(family);
    }
    terms.forEach(term -> edges.addAll(term.edges));
    for (Atom atom : graph.takeFlipped(edges)) {
      Family family = graph.familyOf(atom);
      if (family == null || !family.newcomer) {
        old.add(atom);
      }
      change(atom);
      graph.forEachReader(atom, (edge, reader) -> sharedStates.recount(reader));
    }
    chains.update(atoms, old, this::change);
    if (bearsOnEvidence(retired) || bearsOnEvidence(changed)) {
      findParts(retired, added);
    }
    doubtful.addAll(changed);
    changed.forEach(this::doubtReaders);
    changed.forEach(this::doubtGathered);
    retired.forEach(this::doubtGathered);
    findCases();
    terms.forEach(this::recount);
    findCases();
    changed = new LinkedHashSet<>();
    doubtful = new LinkedHashSet<>();
  }

  /** False only if no evidence depends on any of these families, or did so before. */
  private static boolean bearsOnEvidence(Collection<Family> families) {
    for (Family family : families) {
      if (family.relevant || (!family.retired && !family.newcomer) || hasEvidence(family)) {
        return true;
      }
    }
    return false;
  }

  private static boolean hasEvidence(Family family) {
    for (Belief belief : family.beliefs) {
      if (belief.hasEvidence()) {
        return true;
      }
    }
    return false;
  }

  private void findParts(List<Family> retired, List<Family> added) {
    List<Family> lapsed = findRelevant(retired, added);
    retired.forEach(sharedStates::recount);
    changed.forEach(sharedStates::recount);
    retired.forEach(this::dissolvePartOf);
    List.copyOf(changed).forEach(this::dissolvePartOf);
    for (List<Family> left = List.copyOf(changed); !left.isEmpty(); ) {
      left.forEach(this::gather);
      left = changed.stream().filter(family -> family.relevant && family.part == null).toList();
    }
    Stream.concat(retired.stream().filter(family -> family.relevant), lapsed.stream())
        .flatMap(family -> parentsOf(family, edge -> true).stream())
        .forEach(parent -> Optional.ofNullable(parent.part).ifPresent(groups::touch));
    groups.update();
  }

  private void findCases() {
    while (!doubtful.isEmpty()) {
      Family family = doubtful.iterator().next();
      doubtful.remove(family);
      findCase(family);
    }
  }

  /** Has a gate's case found again at the next update, as when it has lost a term. */
  void doubt(Family family) {
    doubtful.add(family);
  }

  private void change(Atom atom) {
    Family family = graph.familyOf(atom);
    if (family != null) {
      changed.add(family);
    }
  }

  /** Gives the families that have ceased to be relevant. */
  private List<Family> findRelevant(List<Family> retired, List<Family> added) {
    Set<Family> unsure = new LinkedHashSet<>();
    retired.stream()
        .filter(family -> family.relevant)
        .forEach(family -> unsure.addAll(parentsOf(family, edge -> true)));
    Deque<Family> waiting = new ArrayDeque<>();
    for (int i = added.size() - 1; i >= 0; i--) {
      if (!added.get(i).relevant && isNeeded(added.get(i))) {
        waiting.add(added.get(i));
      }
      while (!waiting.isEmpty()) {
        Family family = waiting.pop();
        unsure.remove(family);
        if (!family.relevant) {
          family.relevant = true;
          changed.add(family);
          waiting.addAll(parentsOf(family, graph::links));
        }
      }
    }
    waiting.addAll(unsure);
    List<Family> lapsed = new ArrayList<>();
    while (!waiting.isEmpty()) {
      Family family = waiting.pop();
      if (family.relevant && !isNeeded(family)) {
        family.relevant = false;
        lapsed.add(family);
        changed.add(family);
        waiting.addAll(parentsOf(family, graph::links));
      }
    }
    return lapsed;
  }

  private boolean isNeeded(Family family) {
    boolean[] needed = {hasEvidence(family)};
    for (int i = 0; i < family.atoms.size() && !needed[0] && !family.newcomer; i++) {
      graph.forEachReader(
          family.atoms.get(i), (edge, reader) -> needed[0] |= reader.relevant && graph.links(edge));
    }
    return needed[0];
  }

  private List<Family> parentsOf(Family family, Predicate<Family.Edge> test) {
    List<Family> parents = new ArrayList<>(family.edges.size());
    for (Family.Edge edge : family.edges) {
      Family parent = graph.familyOf(edge.atom());
      if (parent != null && test.test(edge)) {
        parents.add(parent);
      }
    }
    return parents;
  }

  private void dissolvePartOf(Family family) {
    Part part = family.part;
    if (part != null) {
      groups.touch(part);
      part.dissolve();
      for (Family member : part.members) {
        member.part = null;
        if (!member.retired) {
          changed.add(member);
        }
      }
    }
  }

  /** Makes the part of a relevant family that has none. */
  private void gather(Family start) {
    if (!start.relevant || start.part != null) {
      return;
    }
    Part part = new Part(agenda);
    groups.touch(part);
    start.part = part;
    part.members.add(start);
    BiConsumer<Family.Edge, @Nullable Family> join =
        (edge, other) -> {
          if (other != null
              && other.relevant
              && other.part != part
              && graph.links(edge)
              && !graph.isShared(edge)
              && !graph.isGathered(edge)
              && !chains.cuts(edge)) {
            dissolvePartOf(other);
            other.part = part;
            part.members.add(other);
          }
        };
    for (int i = 0; i < part.members.size(); i++) {
      Family member = part.members.get(i);
      member.edges.forEach(edge -> join.accept(edge, graph.familyOf(edge.atom())));
      member.atoms.forEach(atom -> graph.forEachReader(atom, join));
      member.beliefs.stream()
          .filter(Belief::hasEvidence)
          .forEach(belief -> part.observed.add(belief.factor));
    }
    if (!part.observed.isEmpty()) {
      agenda.unplaced.add(part);
    }
  }

  private void doubtReaders(Family family) {
    for (Atom atom : family.newcomer ? List.<Atom>of() : family.atoms) {
      graph.forEachReader(
          atom,
          (edge, reader) -> {
            Summation.Term term = reader.gate == null ? null : reader.gate.termOf(edge.rule());
            if (term != null) {
              recount(term);
            } else if (!reader.relevant || graph.isShared(edge)) {
              doubtful.add(reader);
            }
          });
    }
  }

  private void doubtGathered(Family family) {
    if (!family.gathered.isEmpty()) {
      doubtful.addAll(parentsOf(family, family.gathered::contains));
    }
  }

  private void recount(Summation.Term term) {
    term.gate.weigh(term, union(term.edges));
    doubtful.add(term.gate.family());
  }

  private void findCase(Family family) {
    Part part = family.part;
    if (family.retired) {
      return;
    } else if (part == null) {
      set(family, family.gate == null ? union(family.edges) : family.gate.parts());
      return;
    }
    Set<Part> parts = new LinkedHashSet<>(ownPartOf(family));
    for (Family member : part.members) {
      doubtful.remove(member);
      graph.forEachSummary(member, summary -> parts.addAll(ownPartOf(summary)));
      for (Family.Edge edge : member.edges) {
        if (graph.isShared(edge) && graph.links(edge)) {
          parts.addAll(ownPartOf(graph.familyOf(edge.atom())));
        }
      }
    }
    List<Part> found = part.ownsWhole ? List.of(Objects.requireNonNull(part.whole)) : caseOf(parts);
    part.members.forEach(member -> set(member, found));
  }

  /** The case of something on which no evidence depends. */
  @SuppressWarnings("ReferenceEquality")
  private List<Part> union(List<Family.Edge> edges) {
    List<Part> found = List.of();
    for (Family.Edge edge : edges) {
      Family parent = graph.links(edge) ? graph.familyOf(edge.atom()) : null;
      List<Part> more =
          parent == null || (parent.relevant && graph.isShared(edge))
              ? ownPartOf(parent)
              : parent.weighedBy;
      if (more == TOO_MANY || found == TOO_MANY) {
        return TOO_MANY;
      } else if (found.isEmpty()) {
        found = more;
      } else if (!found.containsAll(more)) {
        Set<Part> all = new LinkedHashSet<>(found);
        all.addAll(more);
        found = caseOf(all);
      }
    }
    return found;
  }

  /** A part is left out where its whole group is there. */
  static List<Part> caseOf(Set<Part> parts) {
    List<Part> found =
        parts.stream()
            .filter(part -> part.whole == null || !parts.contains(part.whole))
            .limit(Cuts.MANY + 1)
            .toList();
    return found.size() > Cuts.MANY ? TOO_MANY : found;
  }

  private static List<Part> ownPartOf(@Nullable Family family) {
    Part part = family == null ? null : family.part;
    return part == null || part.observed.isEmpty() ? List.of() : List.of(part);
  }

  @SuppressWarnings("ReferenceEquality")
  private void set(Family family, List<Part> parts) {
    List<Part> old = family.weighedBy;
    if ((old == TOO_MANY) == (parts == TOO_MANY)
        && old.size() == parts.size()
        && old.containsAll(parts)) {
      family.newcomer = false;
      return;
    }
    family.weighedBy = parts;
    for (Part part : parts) {
      if (!old.contains(part)) {
        part.weighs(family);
      }
    }
    family.beliefs.forEach(family.tree()::doubt);
    doubtReaders(family);
    family.newcomer = false;
  }
}
