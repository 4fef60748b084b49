package io.credence.aproblog.internal.engine.factor;

import io.credence.aproblog.internal.collect.Hashing;
import io.credence.aproblog.internal.collect.Ints;
import io.credence.aproblog.internal.collect.LongHeap;
import io.credence.aproblog.internal.collect.Rows;
import io.credence.aproblog.internal.engine.circuit.StepBudget;
import java.util.BitSet;

/**
 * An order in which to eliminate variables, and what it will cost. It is made in one of three ways:
 * by weighted min-fill, which takes the variable whose neighbours lack the fewest edges among them;
 * by a sweep; or by growing a region.
 */
public final class EliminationOrder {
  /** No table can have more variables than a key has bits. */
  private static final int WIDEST = Long.SIZE;

  /** About how fast the partitions of five to ten atoms grow with each further one, per value. */
  private static final double SUPPORTS = 2.5;

  /** In growing a region, one more neighbour weighs as much as being met so many steps later. */
  private static final int AGE_OF_A_NEIGHBOUR = 16;

  private static final int VERTEX_BITS = 27;
  private static final int MOST_FILL = (1 << 26) - 1;

  /** The variables in order, and for each step the other variables in its table. */
  public final Ints order;

  public final Rows bags;

  /** The number of cells in all tables if none were impossible; infinite if the order gave up. */
  public double cost;

  /** The steps that finding this order took. */
  long effort;

  private final int[] sizes;
  private final EliminationGraph graph;
  private final long[] fill;
  private final long[] keys;
  private final LongHeap queue = new LongHeap();
  private final int noise;
  private final long mostEffort;

  /** The variables from this one on are not eliminated. */
  private int firstKept;

  /** The neighbours of the vertex eliminated last, and of any other that is being looked at. */
  private final Ints bag = new Ints();

  private final Ints around = new Ints();

  EliminationOrder(int[] sizes, Rows scopes, int noise, long mostEffort) {
    this.mostEffort = mostEffort;
    this.sizes = sizes;
    firstKept = sizes.length;
    this.noise = noise;
    graph = new EliminationGraph(sizes.length, scopes);
    order = new Ints(sizes.length);
    bags = new Rows(sizes.length, 2 * sizes.length);
    fill = new long[sizes.length];
    keys = new long[sizes.length];
    effort = 8L * scopes.size();
  }

  /**
   * One pass of min-fill over all but the last {@code kept} variables, which gives up at a cost of
   * {@code bound}. It begins with those in {@code first}. Of equal candidates, the first goes
   * first.
   */
  public static EliminationOrder keeping(
      int kept, int[] sizes, Rows scopes, double bound, Ints first) {
    EliminationOrder found = new EliminationOrder(sizes, scopes, 0, Long.MAX_VALUE);
    found.firstKept -= kept;
    return found.following(first).minFill(bound, false);
  }

  /** Whether it gave up for lack of steps, rather than because a table was too wide. */
  boolean wasCutShort() {
    return cost == Double.POSITIVE_INFINITY && effort >= mostEffort;
  }

  private boolean isWithin(double bound) {
    return cost < bound && effort < mostEffort;
  }

  /** The number of cells in the table that this step leaves. */
  public double cells(int step) {
    double cells = 1;
    for (int k = bags.start(step); k < bags.end(step); k++) {
      cells *= sizes[bags.at(k)];
    }
    return cells;
  }

  /** Adds the cost of the steps at which two tables meet that both have atoms of a cycle. */
  EliminationOrder withJoins(BitSet cyclic) {
    if (cyclic.isEmpty() || cost == Double.POSITIVE_INFINITY) {
      return this;
    }
    int[] stepOf = new int[sizes.length];
    for (int step = 0; step < stepOf.length; step++) {
      stepOf[order.get(step)] = step;
    }
    int[] most = new int[sizes.length + 1];
    int[] second = new int[sizes.length + 1];
    for (int step = 0; step < stepOf.length; step++) {
      if (second[step] > 2) {
        cost += cells(step) * sizes[order.get(step)] * StrictMath.pow(SUPPORTS, second[step] - 2);
      }
      int next = sizes.length;
      int count = 0;
      for (int k = bags.start(step); k < bags.end(step); k++) {
        next = Math.min(next, stepOf[bags.at(k)]);
        count += cyclic.get(bags.at(k)) ? 1 : 0;
      }
      second[next] = Math.max(second[next], Math.min(most[next], count));
      most[next] = Math.max(most[next], count);
    }
    return this;
  }

  /** Eliminates what is left as one region, each time the neighbour that widens it least. */
  void grow(double bound) {
    int[] metAt = new int[sizes.length];
    int start = (int) ((Hashing.mix(noise) >>> 1) % sizes.length);
    bag.truncate(0);
    while (order.size() < sizes.length && isWithin(bound)) {
      while (graph.isRemoved(start)) {
        start = (start + 1) % sizes.length;
      }
      int best = start;
      long least = Long.MAX_VALUE;
      for (int i = 0; i < bag.size(); i++) {
        int v = bag.get(i);
        metAt[v] = metAt[v] == 0 ? order.size() : metAt[v];
        long jitter = Hashing.mix(noise * 1_000_003L + v) & (noise % 2 == 0 ? 3 : 31);
        long rank = (long) AGE_OF_A_NEIGHBOUR * graph.degree(v) + metAt[v] + jitter;
        if (rank < least) {
          least = rank;
          best = v;
        }
      }
      eliminate(best, false);
    }
    cost = order.size() == sizes.length ? cost : Double.POSITIVE_INFINITY;
  }

  /** Eliminates greedily; with {@code freeOnly}, only for as long as that adds no edge. */
  EliminationOrder minFill(double bound, boolean freeOnly) {
    for (int v = 0; v < sizes.length; v++) {
      if (!graph.isRemoved(v)) {
        score(v);
      }
    }
    while (!queue.isEmpty() && isWithin(bound)) {
      long key = queue.pop();
      int v = (int) (key & ((1 << VERTEX_BITS) - 1));
      if (graph.isRemoved(v) || key != keys[v]) {
        continue;
      }
      if (freeOnly && fill[v] > 0) {
        return this;
      }
      eliminate(v, true);
      for (int i = 0; i < bag.size() && isWithin(bound); i++) {
        score(bag.get(i));
      }
    }
    cost = order.size() == firstKept ? cost : Double.POSITIVE_INFINITY;
    return this;
  }

  /** Eliminates in an order that was found elsewhere. */
  EliminationOrder following(Ints given) {
    for (int i = 0; i < given.size() && cost < Double.POSITIVE_INFINITY; i++) {
      eliminate(given.get(i), false);
    }
    return this;
  }

  /** Eliminates what is left in breadth-first order, from a vertex at the rim. */
  void sweep(double bound) {
    int[] seenBy = new int[sizes.length];
    for (int v = 0; v < sizes.length && isWithin(bound); v++) {
      if (!graph.isRemoved(v)) {
        int rim = breadthFirst(breadthFirst(v, seenBy, 1).last(), seenBy, 2).last();
        Ints wave = breadthFirst(rim, seenBy, 3);
        for (int i = 0; i < wave.size() && isWithin(bound); i++) {
          eliminate(wave.get(i), false);
        }
      }
    }
    cost = order.size() == sizes.length ? cost : Double.POSITIVE_INFINITY;
  }

  private Ints breadthFirst(int start, int[] seenBy, int pass) {
    Ints found = new Ints();
    found.add(start);
    seenBy[start] = pass;
    for (int next = 0; next < found.size(); next++) {
      graph.neighbours(found.get(next), around);
      for (int i = 0; i < around.size(); i++) {
        if (seenBy[around.get(i)] != pass) {
          seenBy[around.get(i)] = pass;
          found.add(around.get(i));
        }
      }
    }
    return found;
  }

  private void eliminate(int v, boolean rescore) {
    StepBudget.stopIfInterrupted();
    graph.remove(v, bag);
    if (bag.size() >= WIDEST) {
      cost = Double.POSITIVE_INFINITY;
      return;
    }
    double cells = sizes[v];
    for (int i = 0; i < bag.size(); i++) {
      cells *= sizes[bag.get(i)];
      bags.add(bag.get(i));
      for (int j = 0; j < i; j++) {
        if (graph.join(bag.get(i), bag.get(j)) && rescore) {
          noteEdge(bag.get(i), bag.get(j), v);
        }
      }
    }
    bags.endRow();
    order.add(v);
    cost += cells;
    effort += (long) bag.size() * bag.size() / 2;
  }

  /** A new edge lowers the fill of each common neighbour. Those of {@code gone} are scored anew. */
  private void noteEdge(int a, int b, int gone) {
    int few = graph.degree(a) <= graph.degree(b) ? a : b;
    if (graph.degree(few) >= WIDEST) {
      return;
    }
    graph.neighbours(few, around);
    for (int i = 0; i < around.size(); i++) {
      int c = around.get(i);
      if (graph.degree(c) < WIDEST
          && graph.areJoined(c, a + b - few)
          && !graph.areJoined(c, gone)) {
        fill[c] -= (long) sizes[a] * sizes[b];
        enqueue(c);
      }
    }
    effort += around.size();
  }

  private void score(int v) {
    fill[v] = MOST_FILL;
    if (graph.degree(v) < WIDEST) {
      graph.neighbours(v, around);
      long missing = 0;
      for (int i = 0; i < around.size(); i++) {
        for (int j = 0; j < i; j++) {
          if (!graph.areJoined(around.get(i), around.get(j))) {
            missing += (long) sizes[around.get(i)] * sizes[around.get(j)];
          }
        }
      }
      fill[v] = missing;
      effort += (long) around.size() * around.size() / 2;
    }
    enqueue(v);
  }

  private void enqueue(int v) {
    long jitter = noise == 0 ? 0 : fill[v] * (Hashing.mix(noise * 1_000_003L + v) & 255) / 512;
    long rank = Math.min(MOST_FILL, fill[v] + jitter) * 256 + Math.min(graph.degree(v), 255);
    long key = rank << VERTEX_BITS | v;
    if (v < firstKept && (key != keys[v] || key == 0)) {
      keys[v] = key;
      queue.add(key);
      effort += 8;
    }
  }
}
