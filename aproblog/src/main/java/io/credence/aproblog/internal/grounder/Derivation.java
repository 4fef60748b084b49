package io.credence.aproblog.internal.grounder;

import org.jspecify.annotations.Nullable;

/** One way to reach an answer, linked to the way that was found before it. */
final class Derivation extends Bindings {
  /** The clause; null if the answer is to a goal that is not a call. */
  final @Nullable Entry entry;

  final @Nullable Literal conditions;
  @Nullable Derivation previous;

  Derivation(Branch finished) {
    super(finished, true);
    this.entry = finished.entry;
    this.conditions = finished.conditions;
  }

  boolean isLabelled() {
    return entry != null && entry.labelled;
  }

  /** Whether the other has the same clause and conditions, and neither makes a choice. */
  boolean repeats(Derivation other) {
    if (entry != other.entry || isLabelled()) {
      return false;
    }
    Literal mine = conditions;
    Literal theirs = other.conditions;
    while (mine != theirs) {
      if (mine == null
          || theirs == null
          || mine.answer != theirs.answer
          || mine.negated != theirs.negated) {
        return false;
      }
      mine = mine.previous;
      theirs = theirs.previous;
    }
    return true;
  }

  boolean isCertain() {
    return conditions == null && !isLabelled();
  }
}
