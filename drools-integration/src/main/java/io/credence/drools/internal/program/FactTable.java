package io.credence.drools.internal.program;

import io.credence.drools.UncertainFact;
import io.credence.drools.spi.fact.FactShape;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds an entry by its fields. A field's object may be changed while an entry holds it, so an
 * entry stays under the hash that it had when it was filed, until it is {@link #refile refiled}.
 *
 * <p>The entries are their own links: a {@code HashMap} would add a key and a node to each.
 */
final class FactTable {
  /** Growing writes to every entry, which is dear once the collector has made them old. */
  private static final int GROWTH = 4;

  private @Nullable FactEntry[] chains = new FactEntry[16];
  private int size;

  @Nullable FactEntry find(UncertainFact fact, int hash) {
    for (FactEntry entry = chains[slot(hash)]; entry != null; entry = entry.nextInTable) {
      if (entry.hash == hash && FactShape.of(fact).sameFields(fact, entry.twin)) {
        return entry;
      }
    }
    return null;
  }

  /** All equal entries. Until a change of one's objects is noticed, there can be several. */
  List<FactEntry> findAll(UncertainFact fact) {
    int hash = FactShape.of(fact).hash(fact);
    List<FactEntry> found = new ArrayList<>(1);
    for (FactEntry entry = chains[slot(hash)]; entry != null; entry = entry.nextInTable) {
      if (entry.hash == hash && FactShape.of(fact).sameFields(fact, entry.twin)) {
        found.add(entry);
      }
    }
    return found;
  }

  /** Files an entry that has no equal here. */
  void add(FactEntry entry) {
    if (++size > chains.length) {
      List<FactEntry> all = all();
      chains = new FactEntry[GROWTH * chains.length];
      all.forEach(this::link);
    }
    link(entry);
  }

  /** Removes this very entry, if it is filed. */
  void remove(FactEntry entry) {
    int slot = slot(entry.hash);
    FactEntry before = null;
    for (FactEntry each = chains[slot]; each != null; before = each, each = each.nextInTable) {
      if (each == entry) {
        if (before == null) {
          chains[slot] = entry.nextInTable;
        } else {
          before.nextInTable = entry.nextInTable;
        }
        entry.nextInTable = null;
        size--;
        return;
      }
    }
  }

  /**
   * Files a removed entry under the hash that its fields have now, unless an equal one is there.
   */
  void refile(FactEntry entry) {
    int hash = FactShape.of(entry.twin).hash(entry.twin);
    if (hash != entry.hash) {
      entry.schedule(Chore.REFRESH_CONCLUSION);
    }
    entry.hash = hash;
    if (find(entry.twin, hash) == null) {
      add(entry);
    }
  }

  /** The entries, in a new list. */
  List<FactEntry> all() {
    List<FactEntry> all = new ArrayList<>(size);
    for (FactEntry first : chains) {
      for (FactEntry entry = first; entry != null; entry = entry.nextInTable) {
        all.add(entry);
      }
    }
    return all;
  }

  private void link(FactEntry entry) {
    int slot = slot(entry.hash);
    entry.nextInTable = chains[slot];
    chains[slot] = entry;
  }

  /** The high bits are folded in, as in {@code HashMap}; facts numbered in a row stay in a row. */
  private int slot(int hash) {
    return (hash ^ (hash >>> 16)) & (chains.length - 1);
  }
}
