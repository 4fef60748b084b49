package io.credence.aproblog.internal.engine.cases;

import io.credence.aproblog.internal.collect.DisjointSets;
import io.credence.aproblog.internal.collect.Ints;
import io.credence.aproblog.internal.collect.Rows;
import io.credence.aproblog.internal.engine.factor.Families;
import io.credence.aproblog.internal.engine.split.Shape;
import io.credence.aproblog.internal.engine.split.Truth;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * The case of each atom of a component: the evidence that weighs the draws of the labels for it.
 *
 * <p>The observed atoms and all that they depend on fall into <em>groups</em> that no rule links,
 * and the {@link Cuts} divide a group into <em>parts</em>. An atom on which no evidence depends
 * links nothing, so a summary of many cases changes none of them.
 *
 * <ul>
 *   <li>A part's case is its own evidence, and that of the parts of the shared causes that it
 *       reads, and of the summaries that gather it.
 *   <li>The part of a shared cause owns its whole group instead, if all the group's evidence lies
 *       in or below it, and is not {@linkplain Cuts#MOST_OBSERVATIONS_OF_A_CAUSE too much}.
 *   <li>Any other atom has the cases of what it reads, unless that is more than {@link Cuts#MANY}.
 * </ul>
 *
 * <p>A case is a list of such sets of evidence. Each set weighs a draw θ by P(the set | the other
 * evidence, θ), and the case by the product of those.
 */
public final class Cases {
  private static final int[] EMPTY = {};

  /** Stands for more sets than a case can have. */
  private static final int[] TOO_MANY = {};

  private final Shape shape;
  private final Shape.Clauses clauses;
  private final Cuts.InShape cuts;
  private final Families families;
  private final Rows rulesOf;

  /**
   * By family. A part or a group is known by its root, and a group's set by that plus all families.
   */
  private final BitSet observed = new BitSet();

  private final BitSet relevant = new BitSet();
  private final int[] parts;
  private final int[] groups;

  /** For each set, how many observed families it has. */
  private final int[] evidence;

  private int observedCount;
  private final int[][] cases;

  /** The families whose cases leave out some evidence that bears on them. */
  private final BitSet partial = new BitSet();

  /** The cases of a shape's atoms, under these cuts. */
  public Cases(Shape shape, Cuts.InShape cuts) {
    this.shape = shape;
    this.cuts = cuts;
    clauses = shape.clauses();
    families = Families.of(shape.atoms(), clauses.heads(), clauses.bodies());
    int[] familyOfRule = new int[clauses.heads().rows()];
    Arrays.setAll(familyOfRule, rule -> families.familyOf(firstHead(rule)));
    rulesOf = Rows.grouping(familyOfRule, families.size());
    parts = DisjointSets.singletons(families.size());
    groups = DisjointSets.singletons(families.size());
    evidence = new int[2 * families.size()];
    cases = new int[families.size()][];
    for (int atom = 0; atom < shape.atoms(); atom++) {
      if (isObserved(atom)) {
        observed.set(families.familyOf(atom));
      }
    }
    findParts();
    findOwnCases();
    for (int family = relevant.nextClearBit(0);
        family < cases.length;
        family = relevant.nextClearBit(family + 1)) {
      inherit(family);
    }
  }

  /** The sets of an atom's case, ascending. The array must not be changed. */
  public int[] of(int atom) {
    return cases[families.familyOf(atom)];
  }

  /** Whether the atom's case has all the evidence that bears on it, if any does. */
  public boolean isComplete(int atom) {
    return !partial.get(families.familyOf(atom));
  }

  /** Whether a set is all of the component's evidence. */
  public boolean isEverything(int set) {
    return evidence[set] == observedCount;
  }

  /**
   * A shape in which each of these sets of evidence holds or is waived. Its queries are the
   * waivers, in order, whose chance is in one more slot. If that is too small for two to be waived
   * together, the odds against a waiver are in proportion to its set's weight.
   */
  public Shape withWaivers(int[] sets) {
    Shape.Clauses rules = new Shape.Clauses(new int[0], new Rows(16, 16), new Rows(16, 16));
    Ints slots = new Ints();
    for (int rule = 0; rule < clauses.slots().length; rule++) {
      if (relevant.get(families.familyOf(firstHead(rule)))) {
        add(
            rules,
            slots,
            clauses.slots()[rule],
            clauses.heads().row(rule),
            clauses.bodies().row(rule));
      }
    }
    Ints roles = new Ints();
    for (int atom = 0; atom < shape.atoms(); atom++) {
      roles.add(Truth.OPEN);
    }
    Map<Integer, Integer> waivers = new HashMap<>();
    for (int set : sets) {
      waivers.put(set, roles.size());
      add(rules, slots, shape.slots(), new int[] {roles.size()});
      roles.add(Shape.ASKED);
    }
    for (int atom = 0; atom < shape.atoms(); atom++) {
      if (isObserved(atom)) {
        int[] met = {roles.size()};
        roles.add(Truth.TRUE);
        add(rules, slots, -1, met, 2 * atom + (shape.role(atom) == Truth.TRUE ? 0 : 1));
        for (int set :
            new int[] {partOf(families.familyOf(atom)), groupOf(families.familyOf(atom))}) {
          if (waivers.containsKey(set)) {
            add(rules, slots, -1, met, 2 * waivers.get(set));
          }
        }
      }
    }
    int[] outcomes = new int[shape.slots() + 1];
    Arrays.setAll(outcomes, slot -> slot < shape.slots() ? shape.outcomes(slot) : 2);
    return Shape.of(
        roles.toArray(),
        outcomes,
        new Shape.Clauses(slots.toArray(), rules.heads(), rules.bodies()));
  }

  private static void add(Shape.Clauses rules, Ints slots, int slot, int[] heads, int... body) {
    slots.add(slot);
    Arrays.stream(heads).forEach(rules.heads()::add);
    rules.heads().endRow();
    Arrays.stream(body).forEach(rules.bodies()::add);
    rules.bodies().endRow();
  }

  private boolean isObserved(int atom) {
    return shape.role(atom) == Truth.TRUE || shape.role(atom) == Truth.FALSE;
  }

  private int firstHead(int rule) {
    int k = clauses.heads().start(rule);
    while (clauses.heads().at(k) < 0) {
      k++;
    }
    return clauses.heads().at(k);
  }

  /** Shows the place of each literal in a family's rules, and the family that it reads. */
  private void forEachParent(int family, Parent visitor) {
    for (int d = rulesOf.start(family); d < rulesOf.end(family); d++) {
      for (int k = clauses.bodies().start(rulesOf.at(d));
          k < clauses.bodies().end(rulesOf.at(d));
          k++) {
        int parent = families.familyOf(clauses.bodies().at(k) >> 1);
        if (parent != family) {
          visitor.accept(k, parent);
        }
      }
    }
  }

  private interface Parent {
    void accept(int literal, int family);
  }

  private int partOf(int family) {
    return DisjointSets.find(parts, family);
  }

  private int groupOf(int family) {
    return cases.length + DisjointSets.find(groups, family);
  }

  private void findParts() {
    relevant.or(observed);
    for (int next = relevant.length() - 1; next >= 0; next = relevant.previousSetBit(next - 1)) {
      int family = next;
      forEachParent(
          family,
          (literal, parent) -> {
            relevant.set(parent);
            DisjointSets.join(groups, parent, family);
            if (!cuts.isCut(literal)) {
              DisjointSets.join(parts, parent, family);
            }
          });
    }
    observed.stream()
        .forEach(
            family -> {
              evidence[partOf(family)]++;
              evidence[groupOf(family)]++;
              observedCount++;
            });
  }

  private void findOwnCases() {
    Map<Integer, Set<Integer>> beside = new HashMap<>();
    Map<Integer, Set<Integer>> below = new HashMap<>();
    Set<Integer> causes = new HashSet<>();
    relevant.stream()
        .forEach(
            family ->
                forEachParent(
                    family,
                    (literal, parent) -> {
                      if (partOf(parent) != partOf(family)) {
                        below
                            .computeIfAbsent(partOf(parent), part -> new HashSet<>())
                            .add(partOf(family));
                        if (cuts.shared().get(literal)) {
                          beside
                              .computeIfAbsent(partOf(family), part -> new HashSet<>())
                              .add(partOf(parent));
                          causes.add(partOf(parent));
                        }
                        if (cuts.gathered().get(literal)) {
                          beside
                              .computeIfAbsent(partOf(parent), part -> new HashSet<>())
                              .add(partOf(family));
                        }
                      }
                    }));
    for (int part = relevant.nextSetBit(0); part >= 0; part = relevant.nextSetBit(part + 1)) {
      if (partOf(part) == part) {
        boolean whole =
            evidence[groupOf(part)] <= Cuts.MOST_OBSERVATIONS_OF_A_CAUSE
                && causes.contains(part)
                && evidenceFrom(part, below) == evidence[groupOf(part)];
        cases[part] = whole ? new int[] {groupOf(part)} : own(part);
        for (int other : whole ? Set.<Integer>of() : beside.getOrDefault(part, Set.of())) {
          cases[part] = union(cases[part], own(other));
        }
      }
    }
    relevant.stream()
        .forEach(
            family -> {
              cases[family] = cases[partOf(family)];
              partial.set(family, !coversItsGroup(cases[family], family));
            });
  }

  private int evidenceFrom(int top, Map<Integer, Set<Integer>> below) {
    Set<Integer> seen = new HashSet<>(Set.of(top));
    Deque<Integer> waiting = new ArrayDeque<>(seen);
    int count = 0;
    while (!waiting.isEmpty()) {
      count += evidence[waiting.element()];
      below.getOrDefault(waiting.pop(), Set.of()).stream().filter(seen::add).forEach(waiting::add);
    }
    return count;
  }

  private int[] own(int part) {
    return evidence[part] == 0 ? EMPTY : new int[] {part};
  }

  private boolean coversItsGroup(int[] sets, int family) {
    return sets.length == 1 && evidence[sets[0]] == evidence[groupOf(family)];
  }

  private void inherit(int family) {
    cases[family] = EMPTY;
    forEachParent(
        family,
        (literal, parent) -> {
          boolean apart = relevant.get(parent) && cuts.shared().get(literal);
          int[] theirs = apart ? own(partOf(parent)) : cases[parent];
          cases[family] = union(cases[family], theirs);
          if ((apart ? !coversItsGroup(theirs, parent) : partial.get(parent))
              || cases[family] == TOO_MANY) {
            partial.set(family);
          }
        });
  }

  /** A part is left out where its whole group is there. */
  private int[] union(int[] one, int[] other) {
    if (one == TOO_MANY || other == TOO_MANY) {
      return TOO_MANY;
    } else if (one.length == 0 || other.length == 0 || Arrays.equals(one, other)) {
      return one.length == 0 ? other : one;
    }
    int[] all =
        IntStream.concat(Arrays.stream(one), Arrays.stream(other)).sorted().distinct().toArray();
    int[] sets =
        Arrays.stream(all)
            .filter(set -> set >= cases.length || Arrays.binarySearch(all, groupOf(set)) < 0)
            .toArray();
    return sets.length > Cuts.MANY ? TOO_MANY : sets;
  }
}
