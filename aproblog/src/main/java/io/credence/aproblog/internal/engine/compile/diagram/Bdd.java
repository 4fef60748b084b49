package io.credence.aproblog.internal.engine.compile.diagram;

import io.credence.aproblog.internal.engine.circuit.HeapRoom;
import io.credence.aproblog.internal.engine.circuit.StepBudget;
import java.util.Arrays;
import java.util.function.LongConsumer;

/**
 * Reduced ordered binary decision diagrams with complemented edges, one table of unique nodes and a
 * lossy table of results. A function is an edge: twice a node's number, plus one to negate it.
 *
 * <p>Three libraries on Maven Central run on Java 11. JBDD 0.5.2 is under the GPL and JavaBDD 1.0.1
 * under the LGPL, which applications that embed Credence could not all accept. LogicNG 2.6 is under
 * the Apache licence, but adds 800 kB and ANTLR to each of them, and takes its handler between
 * operations, where one conjunction can outlast any budget. Speed does not decide it: on the fault
 * tree cea9601, JBDD and LogicNG took between 0.7 and 1.4 times as long as this class.
 */
final class Bdd {
  static final int TRUE = 0;
  static final int FALSE = 1;

  /** The level of the constants, below that of every variable. */
  static final int BOTTOM = Integer.MAX_VALUE;

  /** A conjunction recurses once for each level, so it gives up past this many. */
  private static final int DEEPEST = 2000;

  /** Most nodes die young, so one that is worked out holds half the memory of other steps. */
  private static final int CONJUNCTIONS_PER_STEP = 2;

  private static final int BETWEEN_CHECKS = 1 << 12;
  private static final int BYTES_PER_NODE = 26;

  /** For each node: its level, its low edge, its high edge, and the next node in its bucket. */
  private int[] nodes = new int[4 << 8];

  private int[] buckets = new int[1 << 8];

  /** For each entry: two edges, and their conjunction. */
  private int[] results = new int[3 << 7];

  private int shift = Long.SIZE - 8;
  private int size = 1;

  /** How many conjunctions have been worked out, and how many may be. */
  private long done;

  private long allowed;

  /** Is told of the bytes that it is about to take, and throws an overrun to refuse them. */
  private final LongConsumer room;

  Bdd(LongConsumer room) {
    this.room = room;
    nodes[0] = BOTTOM;
  }

  /** Sets the steps, counted from the start, after which a conjunction throws an overrun. */
  void allow(long steps) {
    allowed = CONJUNCTIONS_PER_STEP * steps;
  }

  long steps() {
    return done / CONJUNCTIONS_PER_STEP;
  }

  /** How many nodes there are, dead ones included. */
  int size() {
    return size;
  }

  int level(int edge) {
    return nodes[(edge >> 1) << 2];
  }

  /** The function with its top variable false. */
  int low(int edge) {
    return nodes[((edge >> 1) << 2) + 1] ^ (edge & 1);
  }

  /** The function with its top variable true. */
  int high(int edge) {
    return nodes[((edge >> 1) << 2) + 2] ^ (edge & 1);
  }

  /** The function that tests this level, which must be above those of both edges. */
  int node(int level, int low, int high) {
    if (low == high) {
      return low;
    }
    int negated = high & 1;
    return unique(level, low ^ negated, high ^ negated) << 1 | negated;
  }

  int and(int f, int g) {
    return and(f, g, 0);
  }

  private int and(int first, int second, int depth) {
    int f = Math.min(first, second);
    int g = Math.max(first, second);
    if (f == TRUE || f == g) {
      return g;
    }
    if (f == FALSE || (f ^ g) == 1) {
      return FALSE;
    }
    int entry = entry(f, g);
    if (results[entry] == f && results[entry + 1] == g) {
      return results[entry + 2];
    }
    if (++done > allowed || depth == DEEPEST) {
      throw new StepBudget.Overrun();
    }
    if ((done & (BETWEEN_CHECKS - 1)) == 0) {
      StepBudget.stopIfInterrupted();
    }
    int levelF = level(f);
    int levelG = level(g);
    int level = Math.min(levelF, levelG);
    int low = and(levelF == level ? low(f) : f, levelG == level ? low(g) : g, depth + 1);
    int high = and(levelF == level ? high(f) : f, levelG == level ? high(g) : g, depth + 1);
    int result;
    if (levelF == level && low == low(f) && high == high(f)) {
      result = f;
    } else if (levelG == level && low == low(g) && high == high(g)) {
      result = g;
    } else {
      result = node(level, low, high);
    }
    entry = entry(f, g);
    results[entry] = f;
    results[entry + 1] = g;
    results[entry + 2] = result;
    return result;
  }

  /**
   * Drops the nodes that these edges do not lead to, and rewrites the edges. A node is younger than
   * its children, so one pass down marks and one pass up moves.
   */
  void keepOnly(int[] edges) {
    int[] moved = buckets;
    Arrays.fill(moved, 0);
    for (int edge : edges) {
      moved[edge >> 1] = 1;
    }
    for (int node = size - 1; node > 0; node--) {
      if (moved[node] != 0) {
        moved[nodes[4 * node + 1] >> 1] = 1;
        moved[nodes[4 * node + 2] >> 1] = 1;
      }
    }
    moved[0] = 0;
    int kept = 1;
    for (int node = 1; node < size; node++) {
      if (moved[node] != 0) {
        int low = nodes[4 * node + 1];
        nodes[4 * kept] = nodes[4 * node];
        nodes[4 * kept + 1] = moved[low >> 1] << 1 | (low & 1);
        nodes[4 * kept + 2] = moved[nodes[4 * node + 2] >> 1] << 1;
        moved[node] = kept++;
      }
    }
    Arrays.setAll(edges, i -> moved[edges[i] >> 1] << 1 | (edges[i] & 1));
    size = kept;
    Arrays.fill(buckets, 0);
    Arrays.fill(results, 0);
    rehash();
  }

  private int unique(int level, int low, int high) {
    int bucket = bucket(level, low, high);
    for (int node = buckets[bucket]; node != 0; node = nodes[4 * node + 3]) {
      if (nodes[4 * node + 1] == low && nodes[4 * node + 2] == high && nodes[4 * node] == level) {
        return node;
      }
    }
    if (size == buckets.length) {
      grow();
      bucket = bucket(level, low, high);
    }
    int node = size++;
    nodes[4 * node] = level;
    nodes[4 * node + 1] = low;
    nodes[4 * node + 2] = high;
    nodes[4 * node + 3] = buckets[bucket];
    buckets[bucket] = node;
    return node;
  }

  private void grow() {
    HeapRoom.require(2L * BYTES_PER_NODE * size);
    room.accept((long) BYTES_PER_NODE * size);
    shift--;
    nodes = Arrays.copyOf(nodes, 2 * nodes.length);
    buckets = new int[2 * buckets.length];
    rehash();
    int[] old = results;
    results = new int[2 * old.length];
    for (int entry = 0; entry < old.length; entry += 3) {
      if (old[entry] != TRUE) {
        System.arraycopy(old, entry, results, entry(old[entry], old[entry + 1]), 3);
      }
    }
  }

  private void rehash() {
    for (int node = 1; node < size; node++) {
      int bucket = bucket(nodes[4 * node], nodes[4 * node + 1], nodes[4 * node + 2]);
      nodes[4 * node + 3] = buckets[bucket];
      buckets[bucket] = node;
    }
  }

  private int bucket(int level, int low, int high) {
    return (int) ((hash(low, high) + level * 0xD6E8FEB86659FD93L) >>> shift);
  }

  private int entry(int f, int g) {
    return 3 * (int) (hash(f, g) >>> (shift + 1));
  }

  private static long hash(int a, int b) {
    return a * 0x9E3779B97F4A7C15L + b * 0xBF58476D1CE4E5B9L;
  }
}
