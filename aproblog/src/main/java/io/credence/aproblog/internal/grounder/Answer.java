package io.credence.aproblog.internal.grounder;

import io.credence.aproblog.internal.ground.Atom;
import io.credence.aproblog.internal.ground.Rule;
import io.credence.aproblog.internal.syntax.Term;

/** An instance of a table's goal, with the ways to derive it. Equality is identity. */
final class Answer {
  final Table table;
  private final Term term;
  private final int variables;
  private int last = Derivations.NONE;
  private boolean certain;

  /** Its atom, once the ground program needs one, in an array for all its rules to share. */
  Atom[] atom = Rule.NO_ATOMS;

  Answer(Table table, Term term, int variables) {
    this.table = table;
    this.term = term;
    this.variables = variables;
  }

  Term term() {
    return term;
  }

  int variables() {
    return variables;
  }

  boolean isDerived() {
    return last != Derivations.NONE;
  }

  /** Whether some derivation has no choice and no uncertain condition. */
  boolean isCertain() {
    return certain;
  }

  /**
   * Whether it is certain, and nothing else about it matters. An answer on a loop through negation
   * keeps its other derivations, so that the loop is reported.
   */
  boolean isPlainlyTrue() {
    return certain && !table.negatedEarly;
  }

  /** Whether it is still a condition, as it stands or negated, now that its table is complete. */
  boolean isInDoubt(boolean negated) {
    return negated ? isDerived() : !isPlainlyTrue();
  }

  /** The number of its latest derivation. */
  int last() {
    return last;
  }

  void derive(int derivation, boolean certainly) {
    last = derivation;
    certain |= certainly;
  }
}
