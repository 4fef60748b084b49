package io.credence.aproblog.internal.engine.tree;

import io.credence.aproblog.internal.collect.DisjointSets;
import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.ground.Rule;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds the families that should stand apart from the trees, with a {@link Summation}: those on
 * which no evidence depends, and which would tie distant parts of a tree together. Values do not
 * depend on this choice.
 */
final class Detachment {
  /** With so many rules that read something, an atom is worth keeping up to date rule by rule. */
  static final int WIDE = 12;

  /** The most counts in one summation, and readings of all of them, unless it has just one. */
  private static final int MOST_COUNTS = 5;

  private static final int MOST_READINGS = 64;
  private static final int MOST_READINGS_OF_ONE = Summation.MOST_STATES / 2;

  /**
   * A change to one of these families reads all again, so they are few, or as many as the terms.
   */
  private static final int FEW_FAMILIES = 8;

  /** Families that are tied to each other, and what they need counted. */
  static final class Group {
    final Map<Atom, Quota> counts = new LinkedHashMap<>();

    /** The atoms among those whose rules are the terms. */
    final Set<Atom> gates = new HashSet<>();

    private int families;
    private int terms;

    private boolean fits() {
      double readings = 1;
      for (Quota quota : counts.values()) {
        readings *= quota.least() + 1.0;
      }
      return counts.size() <= MOST_COUNTS
          && readings <= (counts.size() == 1 ? MOST_READINGS_OF_ONE : MOST_READINGS)
          && families <= FEW_FAMILIES + terms;
    }
  }

  private final List<FamilyReader.Draft> drafts;
  private final Map<Atom, Integer> places = new HashMap<>();

  private Detachment(List<FamilyReader.Draft> drafts) {
    this.drafts = drafts;
  }

  /** For each draft, the group in which it stands apart, if any. Each comes after its parents. */
  static @Nullable Group[] of(List<FamilyReader.Draft> drafts) {
    return new Detachment(drafts).groups();
  }

  private @Nullable Group[] groups() {
    BitSet gates = new BitSet();
    BitSet apart = new BitSet();
    for (int i = 0; i < drafts.size(); i++) {
      FamilyReader.Draft draft = drafts.get(i);
      int terms = termsOf(draft);
      apart.set(i, terms >= WIDE || joinsDistantAtoms(draft));
      gates.set(i, apart.get(i) && terms > 2);
    }
    @Nullable Group[] groups = new Group[drafts.size()];
    if (apart.isEmpty()) {
      return groups;
    }
    for (int i = 0; i < drafts.size(); i++) {
      for (Atom atom : drafts.get(i).atoms()) {
        places.put(atom, i);
      }
    }
    BitSet free = free(gates);
    apart.and(free);
    int[] leaders = DisjointSets.singletons(drafts.size());
    for (int i = free.nextSetBit(0); i >= 0; i = free.nextSetBit(i + 1)) {
      for (Atom parent : parentsOf(drafts.get(i))) {
        int place = places.getOrDefault(parent, i);
        if (place != i && apart.get(place)) {
          apart.set(i);
          DisjointSets.join(leaders, i, place);
        }
      }
    }
    Map<Integer, Group> byLeader = new HashMap<>();
    for (int i = apart.nextSetBit(0); i >= 0; i = apart.nextSetBit(i + 1)) {
      Group group = byLeader.computeIfAbsent(DisjointSets.find(leaders, i), leader -> new Group());
      include(drafts.get(i), gates.get(i), apart, group);
      groups[i] = group;
    }
    Arrays.setAll(groups, i -> groups[i] != null && groups[i].fits() ? groups[i] : null);
    return groups;
  }

  private void include(FamilyReader.Draft draft, boolean gate, BitSet apart, Group group) {
    group.families++;
    if (gate) {
      Atom atom = draft.atoms().get(0);
      group.gates.add(atom);
      group.counts.put(atom, Quota.of(atom));
      group.terms += draft.rules().size() >= WIDE ? draft.rules().size() : 0;
      return;
    }
    for (Atom parent : parentsOf(draft)) {
      Integer place = places.get(parent);
      if (place == null || !apart.get(place)) {
        group.counts.put(parent, new Quota(1, false));
      }
    }
  }

  /**
   * The drafts below which there is no evidence and no gate, and nothing that is not being read.
   */
  private BitSet free(BitSet gates) {
    BitSet free = new BitSet();
    for (int i = drafts.size() - 1; i >= 0; i--) {
      boolean found = true;
      for (Atom atom : drafts.get(i).atoms()) {
        found &= !LiveRules.isObserved(atom);
        for (Rule rule : found ? atom.readers() : List.<Rule>of()) {
          for (Atom head : rule.heads()) {
            int place =
                head.isSettled() || !LiveRules.playsAPart(rule) ? i : places.getOrDefault(head, -1);
            found &= place == i || (place >= 0 && free.get(place) && !gates.get(place));
          }
        }
      }
      free.set(i, found);
    }
    return free;
  }

  /** How many of its rules read something, if it could be a gate. */
  private static int termsOf(FamilyReader.Draft draft) {
    int terms = 0;
    for (Rule rule : draft.rules()) {
      if (draft.cyclic() || rule.heads().length > 1) {
        return 0;
      }
      terms += rule.isUnconditional() ? 0 : 1;
    }
    return terms;
  }

  /** Whether it reads two atoms that have nothing in common nearby, unless it is a shared cause. */
  private static boolean joinsDistantAtoms(FamilyReader.Draft draft) {
    List<Atom> parents = parentsOf(draft);
    parents.removeIf(LiveRules::isPopular);
    for (int i = parents.size() - 1; i >= 0 && parents.size() > 1; i--) {
      Atom parent = parents.remove(i);
      if (!isOnlyReadWith(parent, parents)) {
        parents.add(parent);
      }
    }
    if (parents.size() < 2) {
      return false;
    }
    Set<Atom> first = around(parents.get(0));
    return parents.stream().skip(1).anyMatch(other -> Collections.disjoint(first, around(other)));
  }

  /**
   * Whether it depends on nothing and is never read without one of these, so it lies beside that.
   */
  private static boolean isOnlyReadWith(Atom atom, List<Atom> others) {
    if (atom.definitionCount() >= WIDE
        || !LiveRules.of(atom).stream()
            .allMatch(rule -> rule.heads().length == 1 && rule.isUnconditional())) {
      return false;
    }
    List<Atom> always = new ArrayList<>(others);
    atom.readers().forEach(rule -> always.retainAll(LiveRules.readBy(rule)));
    return !always.isEmpty();
  }

  /** The atom, with the other heads and the parents of its rules, and theirs. */
  private static Set<Atom> around(Atom atom) {
    Set<Atom> found = new HashSet<>(List.of(atom));
    for (int depth = 0; depth < 2; depth++) {
      for (Atom known : List.copyOf(found)) {
        for (Rule rule : known.definitionCount() < WIDE ? LiveRules.of(known) : List.<Rule>of()) {
          Collections.addAll(found, rule.heads());
          LiveRules.readBy(rule).stream()
              .filter(each -> !LiveRules.isPopular(each))
              .forEach(found::add);
        }
      }
    }
    return found;
  }

  /** The atoms of other families that it reads, and that are not observed. */
  private static List<Atom> parentsOf(FamilyReader.Draft draft) {
    Set<Atom> parents = new LinkedHashSet<>();
    draft.rules().forEach(rule -> parents.addAll(LiveRules.readBy(rule)));
    draft.atoms().forEach(parents::remove);
    parents.removeIf(LiveRules::isObserved);
    return new ArrayList<>(parents);
  }
}
