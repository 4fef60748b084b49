package io.credence.aproblog.internal.explain;

/** A bound on work, counted in rules compiled and not in time, so that results repeat. */
final class Allowance {
  private long left;

  Allowance(long rules) {
    left = rules;
  }

  void spend(long rules) {
    left -= rules;
  }

  boolean isSpent() {
    return left <= 0;
  }
}
