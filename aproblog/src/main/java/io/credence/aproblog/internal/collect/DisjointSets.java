package io.credence.aproblog.internal.collect;

import java.util.Arrays;

/** Numbers from 0, sorted into sets that can be joined: union-find, with path halving. */
public final class DisjointSets {
  private DisjointSets() {}

  /** A forest in which each number is a set of its own. */
  public static int[] singletons(int count) {
    int[] parents = new int[count];
    Arrays.setAll(parents, item -> item);
    return parents;
  }

  /** The number that stands for the item's set. */
  public static int find(int[] parents, int item) {
    int at = item;
    while (parents[at] != at) {
      parents[at] = parents[parents[at]];
      at = parents[at];
    }
    return at;
  }

  /** Joins the item's set to the other's, whose root stays. */
  public static void join(int[] parents, int item, int other) {
    parents[find(parents, item)] = find(parents, other);
  }
}
