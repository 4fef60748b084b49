package io.credence.aproblog.internal.grounder;

import io.credence.aproblog.internal.ground.Atom;
import io.credence.aproblog.internal.syntax.Term;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An instance of a table's goal, with the ways to derive it. Equality is identity. */
final class Answer {
  final Table table;
  private final Term term;
  private final int variables;
  private @Nullable Derivation last;
  private boolean certain;

  /** Its atom, once the ground program needs one. */
  @Nullable Atom atom;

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
    return last != null;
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

  /** Adds a derivation, unless it says nothing new, and tells whether it did. */
  boolean add(Derivation derivation) {
    if ((certain && derivation.isCertain()) || (last != null && derivation.repeats(last))) {
      return false;
    }
    derivation.previous = last;
    last = derivation;
    certain |= derivation.isCertain();
    return true;
  }

  /** Fills the list with the derivations that matter, the last found first. */
  void collectDerivations(List<Derivation> found) {
    found.clear();
    for (Derivation next = last; next != null; next = next.previous) {
      if (!isPlainlyTrue() || next.isCertain()) {
        found.add(next);
      }
    }
  }
}
