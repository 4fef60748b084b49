package io.credence.aproblog.internal.grounder;

import org.jspecify.annotations.Nullable;

/** A cursor over the clauses that may match a goal, in the order of the text. */
final class Candidates {
  private final int end;
  private final ClauseIndex.@Nullable Chains chains;
  private final int hash;
  private int exact;
  private int general;

  /** The entries in two chains: those with the goal's hash, and those that match any goal. */
  Candidates(int end, ClauseIndex.@Nullable Chains chains, int hash, int exact, int general) {
    this.end = end;
    this.chains = chains;
    this.hash = hash;
    this.exact = exact;
    this.general = general;
  }

  /** The entries from one index up to, but without, another. */
  static Candidates between(int first, int end) {
    return new Candidates(end, null, 0, first, ClauseIndex.END);
  }

  boolean hasNext() {
    return Math.min(exact, general) < end;
  }

  /** Whether the next entry is surely the last. */
  boolean hasOnlyOne() {
    if (chains == null) {
      return exact == end - 1;
    }
    return general == ClauseIndex.END && chains.seek(chains.after(exact), hash) == ClauseIndex.END;
  }

  /** The next entry's index in its predicate. */
  int next() {
    int taken = Math.min(exact, general);
    if (chains == null) {
      exact++;
    } else if (taken == exact) {
      exact = chains.seek(chains.after(exact), hash);
    } else {
      general = chains.after(general);
    }
    return taken;
  }
}
