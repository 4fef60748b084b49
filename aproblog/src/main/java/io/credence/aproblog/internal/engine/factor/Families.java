package io.credence.aproblog.internal.engine.factor;

import io.credence.aproblog.internal.collect.Cycles;
import io.credence.aproblog.internal.collect.DisjointSets;
import io.credence.aproblog.internal.collect.Rows;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Consumer;

/**
 * Numbered atoms, sorted into those that must be decided together: the heads of the same choices,
 * and the atoms of one loop. No family depends on a later one, so they form a Bayesian network.
 *
 * <p>Rules are given as in a region: a head of -1 is left out, and a literal is twice its atom,
 * plus 1 if negated.
 */
public final class Families {
  /** One family's atoms, and whether they depend on each other. */
  @SuppressWarnings("ArrayRecordComponent")
  public record Members(int[] atoms, boolean cyclic) {}

  private final Rows heads;
  private final Rows bodies;

  /** For each atom, one that stands for all that are tied to it as heads. */
  private final int[] leaders;

  private final int[] familyOf;
  private final Rows members;
  private final BitSet cyclic = new BitSet();

  private Families(int[] leaders, Rows heads, Rows bodies) {
    this.leaders = leaders;
    this.heads = heads;
    this.bodies = bodies;
    Cycles cycles = new Cycles(edges());
    int[] numbers = new int[cycles.parts()];
    int count = 0;
    for (int part = 0; part < numbers.length; part++) {
      // An atom that has a leader has no edges, and is a part of its own, which is left out.
      int first = cycles.members().at(cycles.members().start(part));
      if (leaders[first] == first) {
        cyclic.set(count, cycles.isCyclic(part));
        numbers[part] = count++;
      }
    }
    familyOf = new int[leaders.length];
    Arrays.setAll(familyOf, atom -> numbers[cycles.partOf(leaders[atom])]);
    members = Rows.grouping(familyOf, count);
  }

  /** The families of so many atoms under these rules. */
  public static Families of(int atoms, Rows heads, Rows bodies) {
    int[] leaders = DisjointSets.singletons(atoms);
    for (int rule = 0; rule < heads.rows(); rule++) {
      int first = -1;
      for (int k = heads.start(rule); k < heads.end(rule); k++) {
        if (heads.at(k) >= 0) {
          first = first < 0 ? heads.at(k) : first;
          DisjointSets.join(leaders, heads.at(k), first);
        }
      }
    }
    Arrays.setAll(leaders, atom -> DisjointSets.find(leaders, atom));
    return new Families(leaders, heads, bodies);
  }

  /**
   * These families, with each cyclic one taken apart into the loops that its rules really make, in
   * an order in which negations can be decided. The heads of a choice may then be in several.
   */
  public Families stratified() {
    int[] own = new int[leaders.length];
    Arrays.setAll(own, atom -> cyclic.get(familyOf[atom]) ? atom : leaders[atom]);
    return Arrays.equals(own, leaders) ? this : new Families(own, heads, bodies);
  }

  public int size() {
    return members.rows();
  }

  public int familyOf(int atom) {
    return familyOf[atom];
  }

  /** The family's atoms, ascending. */
  public int[] atomsOf(int family) {
    return members.row(family);
  }

  /** Visits each family, after all that it depends on. */
  public void forEach(Consumer<Members> visitor) {
    for (int family = 0; family < size(); family++) {
      visitor.accept(new Members(atomsOf(family), cyclic.get(family)));
    }
  }

  /** From each leader to the leaders of what its atoms' rules read. */
  private Rows edges() {
    Rows rulesOf = leadersOfHeads().inverted(leaders.length, 0);
    Rows edges = new Rows(leaders.length, bodies.size());
    for (int atom = 0; atom < leaders.length; atom++) {
      for (int d = rulesOf.start(atom); d < rulesOf.end(atom); d++) {
        for (int k = bodies.start(rulesOf.at(d)); k < bodies.end(rulesOf.at(d)); k++) {
          edges.add(leaders[bodies.at(k) >> 1]);
        }
      }
      edges.endRow();
    }
    return edges;
  }

  private Rows leadersOfHeads() {
    Rows found = new Rows(heads.rows(), heads.rows());
    for (int rule = 0; rule < heads.rows(); rule++) {
      int previous = -1;
      for (int h = heads.start(rule); h < heads.end(rule); h++) {
        if (heads.at(h) >= 0 && leaders[heads.at(h)] != previous) {
          previous = leaders[heads.at(h)];
          found.add(previous);
        }
      }
      found.endRow();
    }
    return found;
  }
}
