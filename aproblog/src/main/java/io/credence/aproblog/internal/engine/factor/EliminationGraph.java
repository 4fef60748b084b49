package io.credence.aproblog.internal.engine.factor;

import io.credence.aproblog.internal.collect.Ints;
import io.credence.aproblog.internal.collect.LongIndex;
import io.credence.aproblog.internal.collect.PagedInts;
import io.credence.aproblog.internal.collect.Rows;
import org.jspecify.annotations.Nullable;

/**
 * Variables, joined where they share a table. Removing a vertex takes constant time for each of its
 * neighbours, however many neighbours those have.
 */
final class EliminationGraph {
  private static final int LARGEST_MATRIX = 2048;

  private final int count;

  /** The lists of neighbours, end to end. They may still hold vertices that were removed. */
  private final PagedInts adjacent = new PagedInts();

  private final int[] starts;
  private final int[] lengths;
  private final int[] capacities;
  private final int[] degree;
  private final boolean[] removed;

  /** The edges: as bits if the graph is small, and otherwise hashed. */
  private final long[] matrix;

  private final @Nullable LongIndex hashed;

  /** Joins all vertices in each row of {@code scopes}. */
  EliminationGraph(int count, Rows scopes) {
    this.count = count;
    starts = new int[count];
    lengths = new int[count];
    capacities = new int[count];
    degree = new int[count];
    removed = new boolean[count];
    matrix = new long[count <= LARGEST_MATRIX ? count * count / Long.SIZE + 1 : 0];
    hashed = count <= LARGEST_MATRIX ? null : new LongIndex(scopes.size());

    for (int scope = 0; scope < scopes.rows(); scope++) {
      for (int i = scopes.start(scope); i < scopes.end(scope); i++) {
        for (int j = i + 1; j < scopes.end(scope); j++) {
          join(scopes.at(i), scopes.at(j));
        }
      }
    }
  }

  int degree(int v) {
    return degree[v];
  }

  boolean isRemoved(int v) {
    return removed[v];
  }

  boolean areJoined(int v, int w) {
    if (hashed != null) {
      return hashed.find(LongIndex.pair(Math.min(v, w), Math.max(v, w))) >= 0;
    }
    int bit = v * count + w;
    return (matrix[bit >> 6] >>> bit & 1) != 0;
  }

  /** Adds an edge, and says whether it is new. */
  boolean join(int v, int w) {
    if (areJoined(v, w)) {
      return false;
    }
    if (hashed != null) {
      hashed.number(LongIndex.pair(Math.min(v, w), Math.max(v, w)));
    } else {
      matrix[(v * count + w) >> 6] |= 1L << (v * count + w);
      matrix[(w * count + v) >> 6] |= 1L << (w * count + v);
    }
    append(v, w);
    append(w, v);
    return true;
  }

  /** Puts the neighbours in the list, in place of what it held. */
  void neighbours(int v, Ints into) {
    into.truncate(0);
    for (int i = 0; i < lengths[v]; i++) {
      int w = adjacent.get(starts[v] + i);
      if (!removed[w]) {
        adjacent.set(starts[v] + into.size(), w);
        into.add(w);
      }
    }
    lengths[v] = into.size();
  }

  /** Removes the vertex, and lists its neighbours. It is for the caller to join those. */
  void remove(int v, Ints around) {
    neighbours(v, around);
    removed[v] = true;
    for (int i = 0; i < around.size(); i++) {
      degree[around.get(i)]--;
    }
  }

  /** A full list moves to the end, with twice the room. */
  private void append(int v, int w) {
    if (lengths[v] == capacities[v]) {
      int start = adjacent.size();
      capacities[v] = Math.max(4, 2 * lengths[v]);
      for (int i = 0; i < capacities[v]; i++) {
        adjacent.add(i < lengths[v] ? adjacent.get(starts[v] + i) : 0);
      }
      starts[v] = start;
    }
    adjacent.set(starts[v] + lengths[v]++, w);
    degree[v]++;
  }
}
