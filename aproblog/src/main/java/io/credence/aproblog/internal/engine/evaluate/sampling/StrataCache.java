package io.credence.aproblog.internal.engine.evaluate.sampling;

import io.credence.aproblog.internal.collect.Hashing;
import io.credence.aproblog.internal.collect.SharedCache;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Hands out strata and shuffles, and keeps those used last. Safe for use by several threads. */
public final class StrataCache {
  private static final long MOST_ENTRIES = 1 << 18;

  /** What selects a set of strata. */
  record Key(double alpha, double beta, int size, boolean pilot) {
    @Override
    public boolean equals(Object other) {
      return other instanceof Key that
          && alpha == that.alpha
          && beta == that.beta
          && size == that.size
          && pilot == that.pilot;
    }

    @Override
    public int hashCode() {
      return (int)
          Hashing.mix(
              Hashing.mix(Double.doubleToLongBits(alpha) + size) + Double.doubleToLongBits(beta));
    }
  }

  private final SharedCache<Key, Strata> strata = new SharedCache<>(MOST_ENTRIES);
  private final Map<Integer, int[]> shuffles = new ConcurrentHashMap<>();

  private final Map<Integer, FormulaDraws> formulas = new ConcurrentHashMap<>();
  private final long seed;

  /**
   * The seed selects the draws of choices with a formula. Any other label has a seed of its own.
   */
  public StrataCache(long seed) {
    this.seed = seed;
  }

  public StrataCache() {
    this(0);
  }

  /** For so many draws. */
  FormulaDraws formulas(int count, boolean pilot) {
    return formulas.computeIfAbsent(
        pilot ? -count : count,
        key -> new FormulaDraws(seed, shuffle(count, 0), shuffle(count, 1), pilot));
  }

  Strata strata(Key key) {
    Strata found = strata.get(key);
    if (found == null) {
      found = new Strata(key.alpha, key.beta, shuffle(key.size, 0), key.pilot);
      strata.put(key, found, key.size + 32L);
    }
    return found;
  }

  /** The first or the second fixed permutation of the numbers below {@code size}. */
  int[] shuffle(int size, int which) {
    int name = 2 * size + which;
    int[] order = shuffles.get(name);
    if (order == null) {
      order = new int[size];
      for (int i = 0; i < size; i++) {
        int j = (int) ((Hashing.mix(((long) name << 32) + i) >>> 1) % (i + 1));
        order[i] = order[j];
        order[j] = i;
      }
      shuffles.put(name, order);
    }
    return order;
  }
}
