package io.credence.aproblog.internal.engine.tree;

import io.credence.aproblog.internal.engine.cases.Cuts;
import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.ground.Rule;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The families of a forest, the edges between them, and which of those come from a shared cause.
 */
final class FamilyGraph {
  private final Map<Atom, Belief> beliefs = new HashMap<>();

  /** For atoms with many readers, how many each rule has. Counted when first asked for. */
  private final Map<Atom, Map<String, Integer>> readers = new HashMap<>();

  /** The atoms that have become shared causes for some rule, or ceased to be. */
  private Set<Atom> flipped = new LinkedHashSet<>();

  /**
   * How many beliefs have an atom whose value follows from the evidence. Most forests have none.
   */
  private int derived;

  /** How many families read an atom without an edge, such as one that is observed. */
  private int readingKnown;

  /** How many families are summaries. */
  private int gathering;

  int size() {
    return beliefs.size();
  }

  @Nullable Belief beliefOf(Atom atom) {
    return beliefs.get(atom);
  }

  @Nullable Family familyOf(Atom atom) {
    Belief belief = beliefs.get(atom);
    return belief == null ? null : belief.family();
  }

  void forEach(BiConsumer<Atom, Belief> visitor) {
    beliefs.forEach(visitor);
  }

  void add(Family family) {
    family.beliefs.forEach(belief -> belief.atoms.forEach(atom -> beliefs.put(atom, belief)));
    derived += derivedIn(family);
    readingKnown += family.alsoRead.isEmpty() ? 0 : 1;
    gathering += family.gathered.isEmpty() ? 0 : 1;
    count(family.edges, 1);
  }

  void remove(Family family) {
    family.atoms.forEach(beliefs::remove);
    family.atoms.forEach(readers::remove);
    derived -= derivedIn(family);
    readingKnown -= family.alsoRead.isEmpty() ? 0 : 1;
    gathering -= family.gathered.isEmpty() ? 0 : 1;
    count(family.edges, -1);
  }

  private static int derivedIn(Family family) {
    int count = 0;
    for (Belief belief : family.beliefs) {
      count += belief.derived.isAny() ? 1 : 0;
    }
    return count;
  }

  /** Counts edges in, or with a step of -1 out. */
  void count(List<Family.Edge> edges, int step) {
    for (Family.Edge edge : edges) {
      Map<String, Integer> counts = readers.get(edge.atom());
      if (counts != null && !LiveRules.counts(edge.rule())) {
        int count = counts.merge(edge.rule().origin().name(), step, Integer::sum);
        if (Math.max(count, count - step) == Cuts.MANY + 1) {
          flipped.add(edge.atom());
        }
      }
    }
  }

  boolean readsObservedAtoms() {
    return readingKnown > 0;
  }

  /** Whether the edge is one of those by which a summary gathers its atoms. */
  boolean isGathered(Family.Edge edge) {
    Family reader = gathering == 0 ? null : familyOf(edge.rule());
    return reader != null && reader.gathered.contains(edge);
  }

  /** Visits the summaries that gather the family's atoms. */
  void forEachSummary(Family family, Consumer<Family> visitor) {
    for (Atom atom : gathering == 0 ? List.<Atom>of() : family.atoms) {
      forEachReader(
          atom,
          (edge, reader) -> {
            if (reader.gathered.contains(edge) && links(edge)) {
              visitor.accept(reader);
            }
          });
    }
  }

  /** False only if no atom is one. */
  boolean hasSharedCauses() {
    return !readers.isEmpty();
  }

  /** Whether the edge matters: its atom is open, and its rule could yet change some head. */
  boolean links(Family.Edge edge) {
    Rule rule = edge.rule();
    boolean open = derived == 0;
    for (int i = 0; i < rule.heads().length && !open; i++) {
      Belief belief = beliefs.get(rule.heads()[i]);
      open = belief != null && !belief.isDerived(rule.heads()[i]);
    }
    return open
        && !is(edge.atom(), true)
        && !is(edge.atom(), false)
        && !anyIs(rule.positive(), false)
        && !anyIs(rule.negative(), true);
  }

  private boolean anyIs(Atom[] atoms, boolean value) {
    for (Atom atom : atoms) {
      if (is(atom, value)) {
        return true;
      }
    }
    return false;
  }

  private boolean is(Atom atom, boolean value) {
    Belief belief = derived == 0 && !LiveRules.isObserved(atom) ? null : beliefs.get(atom);
    return belief != null && belief.is(atom, value);
  }

  /** Whether more than a few ground rules of the edge's rule read its atom. */
  boolean isShared(Family.Edge edge) {
    Map<String, Integer> counts = readers.get(edge.atom());
    if (counts == null && LiveRules.isPopular(edge.atom())) {
      counts = countReaders(edge.atom());
    }
    return counts != null
        && !LiveRules.counts(edge.rule())
        && counts.getOrDefault(edge.rule().origin().name(), 0) > Cuts.MANY;
  }

  /** The atoms whose edges have become shared, or ceased to be, given these new edges. */
  Set<Atom> takeFlipped(List<Family.Edge> added) {
    added.forEach(this::isShared);
    Set<Atom> taken = flipped;
    flipped = new LinkedHashSet<>();
    return taken;
  }

  /** Visits each edge out of the atom, with the family that it leads to. */
  void forEachReader(Atom atom, BiConsumer<Family.Edge, Family> visitor) {
    if (atom.readerCount() == 0 || LiveRules.isObserved(atom)) {
      return;
    }
    Family own = familyOf(atom);
    for (Rule rule : atom.readers()) {
      Family reader = LiveRules.canFire(rule) ? familyOf(rule) : null;
      if (reader != null && reader != own) {
        visitor.accept(new Family.Edge(atom, rule), reader);
      }
    }
  }

  private @Nullable Family familyOf(Rule rule) {
    for (Atom head : rule.heads()) {
      if (!head.isSettled()) {
        return familyOf(head);
      }
    }
    return null;
  }

  private Map<String, Integer> countReaders(Atom atom) {
    Map<String, Integer> counts = new HashMap<>();
    forEachReader(
        atom,
        (edge, reader) ->
            counts.merge(
                edge.rule().origin().name(), LiveRules.counts(edge.rule()) ? 0 : 1, Integer::sum));
    readers.put(atom, counts);
    if (counts.values().stream().anyMatch(count -> count > Cuts.MANY)) {
      flipped.add(atom);
    }
    return counts;
  }
}
