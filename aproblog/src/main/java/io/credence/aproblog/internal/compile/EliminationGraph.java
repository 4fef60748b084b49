package io.credence.aproblog.internal.compile;

import io.credence.aproblog.internal.flat.Ints;
import io.credence.aproblog.internal.flat.LongIndex;
import io.credence.aproblog.internal.flat.Rows;
import org.jspecify.annotations.Nullable;

/**
 * Variables, joined where they share a table. Removing a vertex takes constant time for each of its
 * neighbours, however many neighbours those have.
 */
final class EliminationGraph {
  private static final int LARGEST_MATRIX = 2048;

  private final int count;
  private final Ints[] adjacent;
  private final int[] degree;
  private final boolean[] removed;

  /** The edges: as bits if the graph is small, and otherwise hashed. */
  private final long[] matrix;

  private final @Nullable LongIndex hashed;

  /** Joins all vertices in each row of {@code scopes}. */
  EliminationGraph(int count, Rows scopes) {
    this.count = count;
    adjacent = new Ints[count];
    degree = new int[count];
    removed = new boolean[count];
    matrix = new long[count <= LARGEST_MATRIX ? count * count / Long.SIZE + 1 : 0];
    hashed = count <= LARGEST_MATRIX ? null : new LongIndex(scopes.size());
    for (int v = 0; v < count; v++) {
      adjacent[v] = new Ints(4);
    }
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
    adjacent[v].add(w);
    adjacent[w].add(v);
    degree[v]++;
    degree[w]++;
    return true;
  }

  /** The neighbours, in the graph's own list. */
  Ints neighbours(int v) {
    Ints list = adjacent[v];
    if (list.size() > degree[v]) {
      int kept = 0;
      for (int i = 0; i < list.size(); i++) {
        if (!removed[list.get(i)]) {
          list.set(kept++, list.get(i));
        }
      }
      list.truncate(kept);
    }
    return list;
  }

  /** Removes the vertex, and gives its neighbours. It is for the caller to join those. */
  Ints remove(int v) {
    Ints around = neighbours(v);
    removed[v] = true;
    for (int i = 0; i < around.size(); i++) {
      degree[around.get(i)]--;
    }
    return around;
  }
}
