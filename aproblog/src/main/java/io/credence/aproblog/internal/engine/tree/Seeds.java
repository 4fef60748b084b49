package io.credence.aproblog.internal.engine.tree;

import io.credence.aproblog.internal.engine.evaluate.Evaluator;
import io.credence.aproblog.internal.engine.evaluate.SampleLayout;
import io.credence.aproblog.spi.ground.Unknown;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What selects the draws of each unknown in the trees. Two that have the same rule, value and name
 * are told apart by a rank, so that they are still drawn independently.
 */
final class Seeds {
  private record Key(Unknown unknown, long base) {}

  /** An unknown at one value, and how many factors use it. */
  static final class Slot {
    final long seed;
    private final Key key;
    private final int rank;
    private int users;
    private final boolean named;
    private boolean claimed;

    private Slot(Key key, int rank) {
      this.key = key;
      this.rank = rank;
      named = Evaluator.readsFacts(key.unknown);
      seed = Evaluator.seedOfTwin(key.base, rank);
    }
  }

  private final SampleLayout layout;
  private final Map<Key, Slot> slots = new HashMap<>();
  private final Map<Long, BitSet> ranks = new HashMap<>();
  private final List<Slot> claimed = new ArrayList<>();
  private final Set<Long> vacated = new HashSet<>();
  private int named;

  Seeds(SampleLayout layout) {
    this.layout = layout;
  }

  /** Whether some draws are other than they would be in a small region. */
  boolean areAnyByName() {
    return named > 0;
  }

  /**
   * The unknown's slot, which stays at least until {@link #settle}; null if its draws need none.
   */
  @Nullable Slot claim(Unknown unknown) {
    if (layout.fractionsOf(unknown.label()) == 0 || unknown.label().formula() != null) {
      return null;
    }
    Slot slot = slots.computeIfAbsent(new Key(unknown, layout.seedOf(unknown)), this::newSlot);
    if (!slot.claimed) {
      slot.claimed = true;
      slot.users++;
      claimed.add(slot);
    }
    return slot;
  }

  void hold(Factor factor) {
    factor.seeds.forEach(slot -> slot.users++);
  }

  /** Lets go of what a factor holds, if it still does. */
  void release(Factor factor) {
    factor.seeds.forEach(this::release);
    factor.seeds = List.of();
  }

  /** Ends the claims. False if some ranks are then not those that a new tree would give. */
  boolean settle() {
    for (Slot slot : claimed) {
      slot.claimed = false;
      release(slot);
    }
    claimed.clear();
    boolean gapless = true;
    for (long base : vacated) {
      BitSet own = ranks.get(base);
      gapless &= own == null || own.cardinality() == own.length();
    }
    vacated.clear();
    return gapless;
  }

  private Slot newSlot(Key key) {
    BitSet taken = ranks.computeIfAbsent(key.base, base -> new BitSet());
    int rank = taken.nextClearBit(0);
    taken.set(rank);
    Slot slot = new Slot(key, rank);
    named += slot.named ? 1 : 0;
    return slot;
  }

  private void release(Slot slot) {
    if (--slot.users == 0) {
      slots.remove(slot.key);
      named -= slot.named ? 1 : 0;
      BitSet taken = Objects.requireNonNull(ranks.get(slot.key.base));
      taken.clear(slot.rank);
      if (taken.isEmpty()) {
        ranks.remove(slot.key.base);
      } else {
        vacated.add(slot.key.base);
      }
    }
  }
}
