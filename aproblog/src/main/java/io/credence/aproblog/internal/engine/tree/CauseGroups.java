package io.credence.aproblog.internal.engine.tree;

import io.credence.aproblog.internal.engine.cases.Cuts;
import io.credence.aproblog.spi.ground.Atom;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Finds the shared causes that own all the evidence of their group: the parts that rules link, cut
 * or not. That takes a walk over the group, which stops as soon as it has too much evidence.
 */
final class CauseGroups {
  private final FamilyGraph graph;
  private final Agenda agenda;

  /** The parts from which groups are to be found again. */
  private Set<Part> seeds = new LinkedHashSet<>();

  private final Set<Part> wholes = new HashSet<>();

  /** Gets each part that has come to own its group, or ceased to. */
  private final Consumer<Part> changed;

  CauseGroups(FamilyGraph graph, Agenda agenda, Consumer<Part> changed) {
    this.graph = graph;
    this.agenda = agenda;
    this.changed = changed;
  }

  /** Notes a part that is new or dissolved, or has lost a neighbour. */
  void touch(Part part) {
    seeds.add(part);
    Part whole = part.whole;
    if (whole == null) {
      return;
    }
    whole.dissolve();
    wholes.remove(whole);
    for (Family family : whole.members) {
      Part member = family.part;
      if (member != null && member.whole == whole) {
        member.whole = null;
        seeds.add(member);
        setOwner(member, false);
      }
    }
  }

  /** Call this when every relevant family has its part. */
  void update() {
    Set<Part> done = new HashSet<>();
    while (!seeds.isEmpty() && graph.hasSharedCauses()) {
      Set<Part> taken = seeds;
      seeds = new LinkedHashSet<>();
      for (Part seed : taken) {
        if (!seed.dissolved && !done.contains(seed)) {
          gather(seed, done);
        }
      }
    }
    seeds = new LinkedHashSet<>();
  }

  /** {@code done} has the parts of small groups that are finished, and some of large ones. */
  private void gather(Part seed, Set<Part> done) {
    Map<Part, Set<Part>> below = new LinkedHashMap<>(Map.of(seed, new HashSet<>()));
    Set<Part> causes = new LinkedHashSet<>();
    Deque<Part> waiting = new ArrayDeque<>(List.of(seed));
    Consumer<Part> meet =
        part -> {
          if (below.putIfAbsent(part, new HashSet<>(2)) == null) {
            waiting.add(part);
            if (part.whole != null) {
              touch(part);
            }
          }
        };
    for (int evidence = 0; !waiting.isEmpty(); ) {
      Part part = waiting.remove();
      if (!done.add(part)) {
        return;
      }
      for (Family member : part.members) {
        member.edges.forEach(edge -> partOver(edge, graph.familyOf(edge.atom())).ifPresent(meet));
        for (Atom atom : member.atoms) {
          graph.forEachReader(
              atom,
              (edge, reader) -> {
                Part other = partOver(edge, reader).orElse(part);
                if (other != part) {
                  meet.accept(other);
                  Objects.requireNonNull(below.get(part)).add(other);
                  if (graph.isShared(edge)) {
                    causes.add(part);
                  }
                }
              });
        }
      }
      evidence += evidenceOf(part);
      if (evidence > Cuts.MOST_OBSERVATIONS_OF_A_CAUSE) {
        if (wholes.isEmpty()) {
          // No walk from these could come to a group that has to be dissolved.
          done.addAll(waiting);
        }
        return;
      }
    }
    int all = below.keySet().stream().mapToInt(CauseGroups::evidenceOf).sum();
    causes.removeIf(cause -> evidenceFrom(cause, below) < all);
    if (!causes.isEmpty()) {
      own(below.keySet(), causes);
    }
  }

  private void own(Set<Part> group, Set<Part> owners) {
    Part whole = new Part(agenda);
    for (Part part : group) {
      part.whole = whole;
      whole.members.addAll(part.members);
      whole.observed.addAll(part.observed);
    }
    wholes.add(whole);
    agenda.unplaced.add(whole);
    owners.forEach(owner -> setOwner(owner, true));
  }

  private void setOwner(Part part, boolean owns) {
    if (part.ownsWhole != owns) {
      part.ownsWhole = owns;
      changed.accept(part);
    }
  }

  private Optional<Part> partOver(Family.Edge edge, @Nullable Family family) {
    return family == null || family.part == null || !graph.links(edge)
        ? Optional.empty()
        : Optional.of(family.part);
  }

  private static int evidenceFrom(Part top, Map<Part, Set<Part>> below) {
    Set<Part> seen = new HashSet<>(Set.of(top));
    int count = 0;
    for (Deque<Part> waiting = new ArrayDeque<>(seen); !waiting.isEmpty(); ) {
      count += evidenceOf(waiting.element());
      below.getOrDefault(waiting.pop(), Set.of()).stream().filter(seen::add).forEach(waiting::add);
    }
    return count;
  }

  /** How many of its families are observed. */
  private static int evidenceOf(Part part) {
    int count = 0;
    for (int i = 0; i < part.observed.size(); i++) {
      count += i > 0 && part.observed.get(i).family == part.observed.get(i - 1).family ? 0 : 1;
    }
    return count;
  }
}
