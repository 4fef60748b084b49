package io.credence.aproblog.internal.engine.compile.elimination;

import io.credence.aproblog.internal.collect.Cache;
import io.credence.aproblog.internal.engine.circuit.StepBudget;
import io.credence.aproblog.internal.engine.compile.elimination.Pairing.Masks;
import java.util.Arrays;

/** Pairs the rows of tables. It remembers small pairings, which a long network repeats. */
final class Pairings {
  private static final int MOST_ROWS = 16;
  private static final int MOST_REMEMBERED = 1 << 10;

  private final Cache<Key, Pairing> known = new Cache<>(MOST_REMEMBERED);
  private final Supports supports;
  private final StepBudget work;

  Pairings(Supports supports, StepBudget work) {
    this.supports = supports;
    this.work = work;
  }

  /** {@code held} is the memory that the elimination has already. */
  Pairing of(SparseFactor left, SparseFactor right, Masks masks, long held) {
    if (Math.max(left.size(), right.size()) > MOST_ROWS || !left.isPlain() || !right.isPlain()) {
      return new Pairing(left, right, masks, supports, work, held);
    }
    Key key = new Key(left.keys, left.size(), right.keys, right.size(), masks);
    Pairing pairing = known.get(key);
    if (pairing != null) {
      work.spend(pairing.pairs());
      return pairing;
    }

    pairing = new Pairing(left, right, masks, supports, work, held);
    known.put(key, pairing, 1);
    return pairing;
  }

  @SuppressWarnings("ArrayRecordComponent")
  private record Key(long[] left, int leftSize, long[] right, int rightSize, Masks masks) {
    @Override
    public boolean equals(Object other) {
      return other instanceof Key that
          && masks.equals(that.masks)
          && Arrays.equals(left, 0, leftSize, that.left, 0, that.leftSize)
          && Arrays.equals(right, 0, rightSize, that.right, 0, that.rightSize);
    }

    @Override
    public int hashCode() {
      return hash(
          right,
          rightSize,
          hash(left, leftSize, Long.hashCode(masks.shared() + 31 * masks.leaving())));
    }

    private static int hash(long[] keys, int size, int start) {
      int hash = start;
      for (int i = 0; i < size; i++) {
        hash = 31 * hash + Long.hashCode(keys[i]);
      }
      return hash;
    }
  }
}
