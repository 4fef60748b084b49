package io.credence.aproblog.internal.grounder;

import org.jspecify.annotations.Nullable;

/** One way to reach an answer, linked to the way that was found before it. */
final class Derivation {
  /** The clause; null if the answer is to a goal that is not a call. */
  final @Nullable Entry entry;

  final @Nullable Choice choice;
  final @Nullable Literal conditions;
  final Bindings bindings;
  @Nullable Derivation previous;

  Derivation(
      @Nullable Entry entry,
      @Nullable Choice choice,
      @Nullable Literal conditions,
      Bindings bindings) {
    this.entry = entry;
    this.choice = choice;
    this.conditions = conditions;
    this.bindings = bindings;
  }

  /** Whether the other has the same clause, choice and conditions. */
  boolean repeats(Derivation other) {
    if (entry != other.entry || choice != other.choice) {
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
    return choice == null && conditions == null;
  }
}
