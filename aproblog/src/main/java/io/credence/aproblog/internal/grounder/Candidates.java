package io.credence.aproblog.internal.grounder;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A cursor over the clauses that may match a goal, in the order of the text. */
final class Candidates {
  private final List<Entry> entries;
  private final ClauseIndex.@Nullable Chains chains;
  private final int hash;
  private int exact;
  private int general;

  /** All of the entries. */
  Candidates(List<Entry> entries) {
    this(entries, null, 0, 0, ClauseIndex.END);
  }

  /** The entries in two chains: those with the goal's hash, and those that match any goal. */
  Candidates(
      List<Entry> entries, ClauseIndex.@Nullable Chains chains, int hash, int exact, int general) {
    this.entries = entries;
    this.chains = chains;
    this.hash = hash;
    this.exact = exact;
    this.general = general;
  }

  boolean hasNext() {
    return Math.min(exact, general) < entries.size();
  }

  /** Whether the next entry is surely the last. */
  boolean hasOnlyOne() {
    if (chains == null) {
      return exact == entries.size() - 1;
    }
    return general == ClauseIndex.END && chains.seek(chains.after(exact), hash) == ClauseIndex.END;
  }

  Entry next() {
    int taken = Math.min(exact, general);
    if (chains == null) {
      exact++;
    } else if (taken == exact) {
      exact = chains.seek(chains.after(exact), hash);
    } else {
      general = chains.after(general);
    }
    return entries.get(taken);
  }
}
