package io.credence.aproblog.internal.engine.split;

import io.credence.aproblog.internal.collect.Ints;
import io.credence.aproblog.internal.collect.Rows;
import java.util.Arrays;

/**
 * A component's structure with no names and no numbers, so that components of one shape share a
 * circuit. Atoms, rules and labels (its "slots") are numbered from 0. Immutable.
 *
 * <p>The code holds each rule as its slot or -1, then the count and list of its heads, then those
 * of its literals.
 */
public final class Shape {
  /**
   * The role of an open atom that is asked for. The other roles are the values of {@link Truth}.
   */
  public static final int ASKED = 4;

  /** The rules, laid out as in a region. A head of -1 is one that does not matter. */
  @SuppressWarnings("ArrayRecordComponent")
  public record Clauses(int[] slots, Rows heads, Rows bodies) {}

  private final int[] roles;
  private final int[] outcomes;
  private final int[] code;
  private final int rules;
  private final int hash;

  Shape(int[] roles, int[] outcomes, int[] code, int rules) {
    this.roles = roles;
    this.outcomes = outcomes;
    this.code = code;
    this.rules = rules;
    hash = 31 * (31 * Arrays.hashCode(roles) + Arrays.hashCode(outcomes)) + Arrays.hashCode(code);
  }

  public int atoms() {
    return roles.length;
  }

  /** Whether the atom is asked for, observed true, observed false, or none of these. */
  public int role(int atom) {
    return roles[atom];
  }

  public int slots() {
    return outcomes.length;
  }

  /** How many outcomes of the slot's label can happen, "none" included. */
  public int outcomes(int slot) {
    return outcomes[slot];
  }

  public boolean hasEvidence() {
    for (int role : roles) {
      if (role == Truth.TRUE || role == Truth.FALSE) {
        return true;
      }
    }
    return false;
  }

  /** How many ints the shape holds. */
  public int size() {
    return roles.length + outcomes.length + code.length;
  }

  public Clauses clauses() {
    Clauses clauses = new Clauses(new int[rules], new Rows(rules, rules), new Rows(rules, rules));
    int at = 0;
    for (int rule = 0; rule < rules; rule++) {
      clauses.slots()[rule] = code[at];
      at = read(read(at + 1, clauses.heads()), clauses.bodies());
    }
    return clauses;
  }

  /** This shape's roles and labels with other rules, which may use further atoms with no role. */
  public Shape withRules(int atoms, Clauses clauses) {
    return of(Arrays.copyOf(roles, atoms), outcomes, clauses);
  }

  /** The shape with these roles by atom, counts of outcomes by slot, and rules. */
  public static Shape of(int[] roles, int[] outcomes, Clauses clauses) {
    Ints written = new Ints();
    for (int rule = 0; rule < clauses.slots().length; rule++) {
      written.add(clauses.slots()[rule]);
      for (int[] row : new int[][] {clauses.heads().row(rule), clauses.bodies().row(rule)}) {
        written.add(row.length);
        Arrays.stream(row).forEach(written::add);
      }
    }
    return new Shape(roles, outcomes, written.toArray(), clauses.slots().length);
  }

  private int read(int at, Rows into) {
    for (int i = 1; i <= code[at]; i++) {
      into.add(code[at + i]);
    }
    into.endRow();
    return at + code[at] + 1;
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Shape that
        && hash == that.hash
        && Arrays.equals(code, that.code)
        && Arrays.equals(roles, that.roles)
        && Arrays.equals(outcomes, that.outcomes);
  }

  @Override
  public int hashCode() {
    return hash;
  }
}
