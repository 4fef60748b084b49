package io.credence.aproblog.internal.engine.tree;

import io.credence.aproblog.internal.collect.DisjointSets;
import io.credence.aproblog.internal.engine.cases.Cuts;
import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.ground.Rule;
import java.util.ArrayList;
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

  /** A change to one family of a summation reads all again, so beyond these they are appendices. */
  private static final int FEW_FAMILIES = 8;

  /** Families that are tied to each other, and what they need counted. */
  static final class Group {
    final Map<Atom, Quota> counts = new LinkedHashMap<>();

    /** The atoms among those whose rules are the terms. */
    final Set<Atom> gates = new HashSet<>();

    /** The drafts that are in no appendix, each after its parents. */
    final List<FamilyReader.Draft> core = new ArrayList<>();

    final List<Readers> appendices = new ArrayList<>(0);

    /** The old summation that it joins. It then has only appendices. */
    @Nullable Summation kept;

    /**
     * Whether its counts are hidden, and each simply makes the same head true, as two rules for one
     * alarm do. Nothing can then tell which of them has reached its limit.
     */
    boolean needsEither() {
      Set<Atom> heads = new HashSet<>();
      for (Map.Entry<Atom, Quota> count : counts.entrySet()) {
        Atom atom = count.getKey();
        if (!gates.contains(atom)
            || !atom.isAuxiliary()
            || atom.isQueried()
            || atom.readerCount() != 1
            || count.getValue().failing()) {
          return false;
        }
        Rule rule = atom.readers().get(0);
        if (rule.unknown() != null
            || rule.positive().length != 1
            || rule.negative().length > 0
            || LiveRules.counts(rule)) {
          return false;
        }
        Collections.addAll(heads, rule.heads());
      }
      return counts.size() > 1 && heads.size() == 1;
    }

    private boolean fits() {
      double readings = 1;
      for (Quota quota : counts.values()) {
        readings *= quota.least() + 1.0;
      }
      return counts.size() <= MOST_COUNTS
          && readings <= (counts.size() == 1 ? MOST_READINGS_OF_ONE : MOST_READINGS)
          && appendices.stream().allMatch(own -> own.read.size() <= MOST_COUNTS);
    }
  }

  /** An {@link Appendix} to be, and the atoms of the trees that it reads. */
  record Readers(List<FamilyReader.Draft> drafts, Set<Atom> read) {}

  final List<Group> groups = new ArrayList<>(0);

  /** The atoms of old summations that are read by drafts which cannot join them. */
  final Set<Atom> inTheWay = new LinkedHashSet<>(0);

  /** The atoms that are to stand apart only until evidence has the messages passed anyway. */
  final List<Atom> postponed = new ArrayList<>(0);

  private final List<FamilyReader.Draft> drafts;
  private final FamilyGraph old;
  private final Map<Atom, Integer> places = new HashMap<>();
  private final BitSet gates = new BitSet();
  private final BitSet apart = new BitSet();

  /** Sorts drafts, each of which comes after its parents. */
  Detachment(List<FamilyReader.Draft> drafts, FamilyGraph old) {
    this.drafts = drafts;
    this.old = old;
    BitSet joining = new BitSet();
    for (int i = 0; i < drafts.size(); i++) {
      int terms = termsOf(drafts.get(i));
      List<Atom> parents = parentsOf(drafts.get(i));
      for (Atom parent : parents) {
        if (summationOf(parent) != null) {
          joining.set(i);
        }
      }
      boolean widens = widensAJunction(drafts.get(i), parents);
      if (widens) {
        postponed.addAll(drafts.get(i).atoms());
      }
      apart.set(i, terms >= WIDE || widens || joinsDistantAtoms(parents));
      gates.set(i, apart.get(i) && terms > 2);
    }
    if (apart.isEmpty() && joining.isEmpty()) {
      return;
    }
    for (int i = 0; i < drafts.size(); i++) {
      for (Atom atom : drafts.get(i).atoms()) {
        places.put(atom, i);
      }
    }
    joining.stream().filter(i -> !keptAtoms(i).isEmpty()).forEach(apart::set);
    List<List<Integer>> found = tied();
    for (List<Integer> members : found) {
      Group group = groupOf(members);
      if (group == null) {
        members.forEach(apart::clear);
      } else {
        groups.add(group);
      }
    }
    joining.stream().filter(i -> !apart.get(i)).forEach(i -> inTheWay.addAll(keptAtoms(i)));
  }

  boolean isApart(int draft) {
    return apart.get(draft);
  }

  /** The drafts that can stand apart, with all that follows from them, as rules tie them. */
  private List<List<Integer>> tied() {
    BitSet free = free();
    apart.and(free);
    int[] leaders = DisjointSets.singletons(drafts.size());
    for (int i = free.nextSetBit(0); i >= 0; i = free.nextSetBit(i + 1)) {
      for (int parent : parentsApart(i)) {
        apart.set(i);
        DisjointSets.join(leaders, i, parent);
      }
    }
    Map<Integer, List<Integer>> byLeader = new LinkedHashMap<>();
    apart.stream()
        .forEach(
            i ->
                byLeader
                    .computeIfAbsent(DisjointSets.find(leaders, i), leader -> new ArrayList<>())
                    .add(i));
    return new ArrayList<>(byLeader.values());
  }

  private @Nullable Group groupOf(List<Integer> members) {
    Set<@Nullable Summation> kept = new HashSet<>();
    members.forEach(i -> keptAtoms(i).forEach(atom -> kept.add(summationOf(atom))));
    Group group = new Group();
    if (!kept.isEmpty()) {
      group.kept = kept.iterator().next();
      group.appendices.add(readersOf(members));
      return kept.size() == 1
              && members.size() <= Cuts.MANY
              && members.stream().noneMatch(gates::get)
              && group.fits()
          ? group
          : null;
    }
    members.forEach(i -> include(i, group));
    if (group.fits() && members.size() <= FEW_FAMILIES) {
      return group;
    }
    // Over few terms, a summary costs the trees less than reading its many readers again would.
    long terms =
        members.stream().filter(gates::get).mapToLong(i -> drafts.get(i).rules().size()).sum();
    if (terms < WIDE || members.size() > FEW_FAMILIES + terms * terms / WIDE) {
      return null;
    }
    Group divided = divided(members);
    return divided.fits() ? divided : null;
  }

  /**
   * The group with as many appendices as can be. What others read stays out of them, if it has many
   * readers or reads nothing of the trees.
   */
  private Group divided(List<Integer> members) {
    Set<Integer> reading = new HashSet<>();
    for (int i : members) {
      if (!gates.get(i)
          && !isPopular(i)
          && (!atomsOfTrees(i).isEmpty() || parentsApart(i).stream().anyMatch(reading::contains))) {
        reading.add(i);
      }
    }
    Set<Integer> core = new HashSet<>();
    for (int k = members.size() - 1; k >= 0; k--) {
      int i = members.get(k);
      boolean inCore = core.contains(i) || gates.get(i) || isPopular(i);
      parentsApart(i).stream()
          .filter(parent -> inCore || !reading.contains(parent))
          .forEach(core::add);
      if (inCore) {
        core.add(i);
      }
    }
    Group group = new Group();
    int[] leaders = DisjointSets.singletons(members.size());
    for (int k = 0; k < members.size(); k++) {
      for (int parent : parentsApart(members.get(k))) {
        if (!core.contains(parent)) {
          DisjointSets.join(leaders, k, Collections.binarySearch(members, parent));
        }
      }
    }
    Map<Integer, List<Integer>> byLeader = new LinkedHashMap<>();
    for (int k = 0; k < members.size(); k++) {
      if (core.contains(members.get(k))) {
        include(members.get(k), group);
      } else {
        byLeader
            .computeIfAbsent(DisjointSets.find(leaders, k), leader -> new ArrayList<>())
            .add(members.get(k));
      }
    }
    byLeader.values().forEach(own -> group.appendices.add(readersOf(own)));
    return group;
  }

  private boolean isPopular(int i) {
    return drafts.get(i).atoms().stream().anyMatch(LiveRules::isPopular);
  }

  private Readers readersOf(List<Integer> members) {
    Set<Atom> read = new LinkedHashSet<>();
    members.forEach(i -> read.addAll(atomsOfTrees(i)));
    return new Readers(members.stream().map(drafts::get).toList(), read);
  }

  private void include(int i, Group group) {
    group.core.add(drafts.get(i));
    if (gates.get(i)) {
      Atom atom = drafts.get(i).atoms().get(0);
      group.gates.add(atom);
      group.counts.put(atom, Quota.of(atom));
    } else {
      atomsOfTrees(i).forEach(parent -> group.counts.put(parent, new Quota(1, false)));
    }
  }

  private List<Integer> parentsApart(int i) {
    return parentsOf(drafts.get(i)).stream()
        .map(places::get)
        .filter(place -> place != null && apart.get(place))
        .toList();
  }

  private List<Atom> atomsOfTrees(int i) {
    List<Atom> parents = parentsOf(drafts.get(i));
    parents.removeIf(
        parent ->
            places.containsKey(parent)
                ? apart.get(places.getOrDefault(parent, i))
                : summationOf(parent) != null);
    return parents;
  }

  /** What it reads of the summations that are not being read again. */
  private List<Atom> keptAtoms(int i) {
    List<Atom> parents = parentsOf(drafts.get(i));
    parents.removeIf(parent -> places.containsKey(parent) || summationOf(parent) == null);
    return parents;
  }

  private @Nullable Summation summationOf(Atom atom) {
    Family family = old.familyOf(atom);
    return family == null ? null : family.summation;
  }

  /**
   * The drafts below which there is no evidence and no gate, and nothing that is not being read.
   */
  private BitSet free() {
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

  /**
   * Whether it is new, and reads an atom with a shared cause that the atom's clique lacks, as a
   * payment does at a shop where its card has not been. All that share the cause would be passed
   * their messages again.
   */
  private boolean widensAJunction(FamilyReader.Draft draft, List<Atom> parents) {
    int shared = 0;
    for (Atom parent : parents) {
      shared += LiveRules.isPopular(parent) ? 1 : 0;
    }
    if (shared == 0 || shared == parents.size() || old.beliefOf(draft.atoms().get(0)) != null) {
      return false;
    }
    List<Variable> read = new ArrayList<>();
    for (Atom parent : parents) {
      Belief belief = old.beliefOf(parent);
      if (belief == null || belief.family().summation != null) {
        return false;
      }
      read.add(belief.factor.variable());
    }
    return Graft.hostOf(read) == null
        && (long) read.get(0).home().tree.widest * Variable.jointSize(read)
            <= Summation.MOST_STATES;
  }

  /** Whether it reads two atoms that have nothing in common nearby, unless it is a shared cause. */
  private static boolean joinsDistantAtoms(List<Atom> parents) {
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
    if (atom.definitionCount() >= WIDE) {
      return false;
    }
    for (Rule rule : LiveRules.of(atom)) {
      if (rule.heads().length > 1 || !rule.isUnconditional()) {
        return false;
      }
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
    for (Rule rule : draft.rules()) {
      for (Atom atom : LiveRules.readBy(rule)) {
        if (!LiveRules.isObserved(atom)) {
          parents.add(atom);
        }
      }
    }
    if (draft.cyclic()) {
      draft.atoms().forEach(parents::remove);
    }
    return new ArrayList<>(parents);
  }
}
