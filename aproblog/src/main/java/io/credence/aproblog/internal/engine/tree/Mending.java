package io.credence.aproblog.internal.engine.tree;

import io.credence.aproblog.Estimate;
import io.credence.aproblog.Place;
import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.ground.Origin;
import io.credence.aproblog.spi.ground.Regions;
import io.credence.aproblog.spi.ground.Rule;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Replaces an estimate that the draws give poorly, as for a rare event, by that of a circuit. A
 * circuit can do better only where the case has all the evidence that bears on the atom. It needs
 * just the atom's ancestors and that evidence, which are few, so the rest of the region stays out.
 */
final class Mending {
  /** Beyond these, a circuit for each atom would cost more than the whole tree. */
  private static final int MOST_ATOMS = 4096;

  private static final int MOST_DEPTH = 64;

  private static final Origin KNOWN = Origin.of("known", Place.of("inference"));

  /** Relevant families that rules link, with the excerpt for their atoms once that is needed. */
  private static final class Group {
    final List<Family> members;
    final int observed;
    @Nullable Excerpt excerpt;

    Group(List<Family> members, int observed) {
      this.members = members;
      this.observed = observed;
    }

    boolean isCoveredBy(List<Part> parts) {
      return parts.size() == 1 && parts.get(0).observed.size() == observed;
    }
  }

  /** Atoms that read the same groups by the same rules share one circuit for the evidence. */
  private record Kind(Set<Group> groups, Set<String> rules) {}

  /** Stands for any group that is too large, or whose evidence no one case has. */
  private static final Group SCATTERED = new Group(List.of(), -1);

  private final FamilyGraph graph;
  private final Agenda agenda;
  private final Forest.Circuits circuits;

  /** By part, for as long as no part is made or dissolved. */
  private Map<Part, Group> groups = new HashMap<>();

  private long partChanges;

  Mending(FamilyGraph graph, Agenda agenda, Forest.Circuits circuits) {
    this.graph = graph;
    this.agenda = agenda;
    this.circuits = circuits;
  }

  /**
   * Gives the better estimate for each of these atoms, if it has one, when it is first asked for.
   */
  @SuppressWarnings("ReferenceEquality")
  Function<Atom, Optional<Estimate>> of(List<Atom> rough) {
    if (partChanges != agenda.partChanges) {
      partChanges = agenda.partChanges;
      groups = new HashMap<>();
    }
    Map<Atom, Excerpt> excerpts = new HashMap<>();
    Map<Kind, Excerpt> shared = new HashMap<>();
    for (Atom atom : rough) {
      Family family = Objects.requireNonNull(graph.familyOf(atom));
      Excerpt own = new Excerpt();
      own.asked.add(atom);
      if (family.part != null) {
        Group group = groupOf(family.part);
        if (group.isCoveredBy(family.weighedBy) && group.members.size() <= MOST_ATOMS) {
          excerpts.put(atom, excerptOf(group));
        }
      } else if (family.weighedBy != LiveCases.TOO_MANY && own.climb(atom, 0)) {
        excerpts.put(
            atom,
            own.included.isEmpty()
                ? own
                : shared.merge(new Kind(own.included, own.written), own, Excerpt::with));
      }
    }
    return atom -> Optional.ofNullable(excerpts.get(atom)).map(own -> own.solved().get(atom));
  }

  private Excerpt excerptOf(Group group) {
    if (group.excerpt == null) {
      Excerpt excerpt = new Excerpt();
      excerpt.add(group);
      group.members.stream()
          .filter(member -> group.isCoveredBy(member.weighedBy))
          .forEach(member -> excerpt.asked.addAll(member.atoms));
      group.excerpt = excerpt;
    }
    return group.excerpt;
  }

  private Group groupOf(Part part) {
    Part whole = part.whole;
    if (whole != null) {
      return groups.computeIfAbsent(whole, key -> new Group(whole.members, whole.observed.size()));
    }
    Set<Part> found = new LinkedHashSet<>(List.of(part));
    Group group = groups.containsKey(part) ? Objects.requireNonNull(groups.get(part)) : walk(found);
    found.forEach(each -> groups.put(each, group));
    return group;
  }

  /** Adds the parts that are linked to the first, until a second one has evidence. */
  private Group walk(Set<Part> found) {
    List<Family> members = new ArrayList<>();
    int observed = 0;
    for (Deque<Part> waiting = new ArrayDeque<>(found); !waiting.isEmpty(); ) {
      Part part = waiting.remove();
      members.addAll(part.members);
      if (groups.containsKey(part)
          || members.size() > MOST_ATOMS
          || (observed > 0 && !part.observed.isEmpty())) {
        return SCATTERED;
      }
      observed += part.observed.size();
      BiConsumer<Family.Edge, @Nullable Family> meet =
          (edge, other) -> {
            if (other != null && other.part != null && graph.links(edge) && found.add(other.part)) {
              waiting.add(other.part);
            }
          };
      for (Family member : part.members) {
        member.edges.forEach(edge -> meet.accept(edge, graph.familyOf(edge.atom())));
        member.atoms.forEach(atom -> graph.forEachReader(atom, meet));
      }
    }
    return new Group(members, observed);
  }

  /** Some atoms of a region, with all their rules. */
  private final class Excerpt {
    final Set<Atom> atoms = new LinkedHashSet<>();
    final Set<Atom> asked = new HashSet<>();
    final Set<Group> included = new LinkedHashSet<>();

    /** The written rules that lead from the groups to what is asked. */
    final Set<String> written = new HashSet<>();

    private int inGroups;
    private @Nullable Map<Atom, Estimate> estimates;

    Excerpt with(Excerpt alike) {
      atoms.addAll(alike.atoms);
      asked.addAll(alike.asked);
      return this;
    }

    boolean add(Group group) {
      inGroups += included.add(group) ? group.members.size() : 0;
      return atoms.size() + inGroups <= MOST_ATOMS;
    }

    /** Adds an atom on which no evidence depends, and all behind it; false if a case lacks some. */
    boolean climb(Atom atom, int depth) {
      if (!atoms.add(atom)) {
        return true;
      } else if (depth > MOST_DEPTH
          || atoms.size() + inGroups + atom.definitionCount() > MOST_ATOMS) {
        return false;
      }
      for (Rule rule : LiveRules.of(atom)) {
        written.add(rule.origin().name());
        for (Atom head : rule.heads()) {
          if (!head.isSettled() && !climb(head, depth)) {
            return false;
          }
        }
        for (Atom parent : LiveRules.readBy(rule)) {
          Family.Edge edge = new Family.Edge(parent, rule);
          if (LiveRules.canFire(rule) && graph.links(edge) && !follow(edge, depth)) {
            return false;
          }
        }
      }
      return true;
    }

    private boolean follow(Family.Edge edge, int depth) {
      Family parent = Objects.requireNonNull(graph.familyOf(edge.atom()));
      if (parent.part == null) {
        return climb(edge.atom(), depth + 1);
      }
      Group group = groupOf(parent.part);
      return group.isCoveredBy(graph.isShared(edge) ? List.of(parent.part) : parent.weighedBy)
          && add(group);
    }

    Map<Atom, Estimate> solved() {
      if (estimates == null) {
        included.forEach(group -> group.members.forEach(member -> atoms.addAll(member.atoms)));
        estimates = solve();
      }
      return estimates;
    }

    /** What else their rules read is known, or cannot matter, and is put in as true or false. */
    private Map<Atom, Estimate> solve() {
      Set<Atom> all = new LinkedHashSet<>(atoms);
      Set<Rule> rules = new LinkedHashSet<>();
      for (Deque<Atom> waiting = new ArrayDeque<>(atoms); !waiting.isEmpty(); ) {
        Atom atom = waiting.remove();
        Belief belief = graph.beliefOf(atom);
        if (belief == null || (atoms.contains(atom) && !belief.isDerived(atom))) {
          for (Rule rule : atom.definitions()) {
            if (!rule.needsWhatIsFalse() && rules.add(rule)) {
              LiveRules.readBy(rule).stream().filter(all::add).forEach(waiting::add);
            }
          }
        } else if (belief.is(atom, true)) {
          rules.add(new Rule(new Atom[] {atom}, Rule.NO_ATOMS, Rule.NO_ATOMS, null, KNOWN, null));
        }
      }
      return circuits.solve(
          Regions.of(List.copyOf(all), List.copyOf(rules)),
          atom -> atom.isQueried() && asked.contains(atom),
          atom -> atoms.contains(atom) ? atom.observations() : List.of());
    }
  }
}
