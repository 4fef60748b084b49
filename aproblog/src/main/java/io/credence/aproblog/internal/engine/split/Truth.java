package io.credence.aproblog.internal.engine.split;

import io.credence.aproblog.internal.collect.Ints;
import io.credence.aproblog.internal.collect.Rows;

/**
 * Which atoms of a region are true, or false, in every world that agrees with the evidence, as far
 * as passing values from bodies to heads shows. The region must have no cycle through negation.
 */
public final class Truth {
  public static final byte OPEN = 0;
  public static final byte TRUE = 1;
  public static final byte FALSE = 2;

  private final Dependencies dependencies;
  private final Rows bodies;
  private final byte[] observed;
  private final byte[] derived;

  /** What the rules that read an atom take it to be observed as. */
  private final byte[] passedOn;

  private int conflict = -1;

  /** For each rule of the cycle in hand, the atoms of that cycle that its body still lacks. */
  private int[] missing = {};

  /** {@code observed} holds, for each atom, the values it was seen with, or-ed together. */
  public Truth(Dependencies dependencies, byte[] observed) {
    this(dependencies, observed, observed);
  }

  private Truth(Dependencies dependencies, byte[] observed, byte[] passedOn) {
    this.passedOn = passedOn;
    this.dependencies = dependencies;
    this.bodies = dependencies.region().bodies();
    this.observed = observed;
    derived = new byte[observed.length];
    Rows members = dependencies.cycles.members();
    for (int part = 0; part < members.rows() && conflict < 0; part++) {
      if (dependencies.cycles.isCyclic(part)) {
        deriveCycle(part);
      } else {
        derive(members.at(members.start(part)));
      }
      for (int k = members.start(part); k < members.end(part); k++) {
        if (of(members.at(k)) == (TRUE | FALSE)) {
          conflict = members.at(k);
        }
      }
    }
  }

  /** The same evidence, left open in the rules that read it, so that it separates nothing. */
  public Truth withoutFolding() {
    return new Truth(dependencies, observed, new byte[observed.length]);
  }

  /** An atom whose observed value cannot be, or -1. If there is one, nothing else here holds. */
  public int conflict() {
    return conflict;
  }

  /** The atom's value, derived or observed. */
  public int of(int atom) {
    return derived[atom] | observed[atom];
  }

  /** Whether the atom's value rests on a choice, even if it is observed. */
  boolean isChosen(int atom) {
    return derived[atom] == OPEN;
  }

  /**
   * The literal's value in the rule. An atom that is only observed to be true stays open within its
   * own cycle, where it must still be supported from outside.
   */
  int ofLiteral(int rule, int literal) {
    int atom = literal >> 1;
    int value = derived[atom] | passedOn[atom];
    if (value == TRUE && isChosen(atom) && dependencies.headInCycleWith(rule, atom) >= 0) {
      return OPEN;
    }
    return value == OPEN || (literal & 1) == 0 ? value : value ^ (TRUE | FALSE);
  }

  /** The value of the rule's body, leaving out the atoms of the given cycle, if any. */
  int ofBody(int rule, int ignoredPart) {
    if (!dependencies.live[rule]) {
      return FALSE;
    }
    int result = TRUE;
    for (int k = bodies.start(rule); k < bodies.end(rule); k++) {
      if (dependencies.cycles.partOf(bodies.at(k) >> 1) != ignoredPart) {
        int value = ofLiteral(rule, bodies.at(k));
        if (value == FALSE) {
          return FALSE;
        }
        result &= value;
      }
    }
    return result;
  }

  private boolean isCertain(int rule) {
    return dependencies.region().unknowns()[rule] == null;
  }

  private void derive(int atom) {
    Rows definitions = dependencies.definitions;
    byte result = FALSE;
    for (int d = definitions.start(atom); d < definitions.end(atom) && result != TRUE; d++) {
      int body = ofBody(definitions.at(d), -1);
      if (body != FALSE) {
        result = body == TRUE && isCertain(definitions.at(d)) ? TRUE : OPEN;
      }
    }
    derived[atom] = result;
  }

  private void deriveCycle(int part) {
    if (missing.length == 0) {
      missing = new int[bodies.rows()];
    }
    int[] atoms = dependencies.cycles.members().row(part);
    for (int atom : atoms) {
      derived[atom] = FALSE;
    }
    raise(part, atoms, OPEN);
    raise(part, atoms, TRUE);
  }

  /** Gives this value to the least fixpoint of the rules that may fire, or that surely do. */
  private void raise(int part, int[] atoms, byte value) {
    Rows definitions = dependencies.definitions;
    Ints ready = new Ints();
    for (int atom : atoms) {
      for (int d = definitions.start(atom); d < definitions.end(atom); d++) {
        int rule = definitions.at(d);
        int body = ofBody(rule, part);
        boolean fires = value == TRUE ? body == TRUE && isCertain(rule) : body != FALSE;
        missing[rule] = fires ? literalsIn(part, rule) : -1;
        if (missing[rule] == 0) {
          ready.add(atom);
        }
      }
    }
    Rows uses = dependencies.uses;
    while (!ready.isEmpty()) {
      int atom = ready.pop();
      boolean spreads = derived[atom] != value && passedOn[atom] != FALSE;
      derived[atom] = value;
      for (int u = uses.start(atom); spreads && u < uses.end(atom); u++) {
        int rule = uses.at(u);
        if (dependencies.headInCycleWith(rule, atom) >= 0 && --missing[rule] == 0) {
          for (int head : dependencies.region().heads().row(rule)) {
            if (head >= 0 && dependencies.cycles.partOf(head) == part) {
              ready.add(head);
            }
          }
        }
      }
    }
  }

  private int literalsIn(int part, int rule) {
    int count = 0;
    for (int k = bodies.start(rule); k < bodies.end(rule); k++) {
      count += dependencies.cycles.partOf(bodies.at(k) >> 1) == part ? 1 : 0;
    }
    return count;
  }
}
