package io.credence.aproblog.internal.engine.message;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;

/**
 * Arrays for weights that are read at once and never again. New ones would come from memory that no
 * cache of the processor holds, and clearing those takes longer than the sums do.
 */
final class Scratch implements IntFunction<double[]> {
  /** Enough for most beliefs and one atom's two sides, and few enough to stay in the cache. */
  private static final int MOST_ARRAYS = 6;

  private final List<double[]> arrays = new ArrayList<>();
  private int used;

  /** So many zeros. All weights that have more than one column have equally many. */
  @Override
  public double[] apply(int columns) {
    if (columns == 1 || used == MOST_ARRAYS) {
      return new double[columns];
    } else if (used == arrays.size()) {
      arrays.add(new double[columns]);
    }
    Arrays.fill(arrays.get(used), 0);
    return arrays.get(used++);
  }

  /** Takes back all its arrays. No weight that has one may be read from now on. */
  void reclaim() {
    used = 0;
  }
}
