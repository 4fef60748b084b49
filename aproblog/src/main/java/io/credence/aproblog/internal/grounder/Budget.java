package io.credence.aproblog.internal.grounder;

/**
 * Counts the steps of grounding. Trying a goal or a clause takes a few, and whatever is kept takes
 * one for about every four bytes, so that one limit bounds both time and memory.
 */
final class Budget {
  static final int TRY = 2;
  static final int NUMBER = 6;
  static final int LITERAL = 6;
  static final int STRUCT = 12;
  static final int DERIVATION = 14;
  static final int ANSWER = 20;
  static final int CHOICE = 20;
  static final int TASK = 24;
  static final int TABLE = 80;

  /** The limit was passed. */
  static final class Exhausted extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private Exhausted() {
      super(null, null, false, false);
    }
  }

  private final long limit;
  private long spent;

  Budget(long limit) {
    this.limit = limit;
  }

  /** For work that is in proportion to the text. */
  static Budget unlimited() {
    return new Budget(Long.MAX_VALUE);
  }

  void spend(long steps) {
    spent += steps;
    if (spent > limit) {
      throw new Exhausted();
    }
  }
}
