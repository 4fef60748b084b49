package io.credence.aproblog.internal.engine.circuit;

import static io.credence.aproblog.internal.engine.circuit.Circuit.ONE;
import static io.credence.aproblog.internal.engine.circuit.Circuit.ZERO;

import io.credence.aproblog.internal.collect.Hashing;
import io.credence.aproblog.internal.collect.Ints;
import io.credence.aproblog.internal.collect.LongIndex;
import io.credence.aproblog.internal.engine.split.Shape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/** Adds nodes to a circuit. It drops zeros and ones, and shares nodes that are written alike. */
public final class CircuitBuilder {
  public static final int BYTES_PER_TERM = 2 * Integer.BYTES;

  /** The arrays double up to about this length, and then grow more slowly. */
  private static final int MOST_SPARE = 1 << 23;

  private static final int NODES_PER_GROUP = 1 << 11;

  /** A node's hash, number and slot, in arrays that are a third empty. */
  private static final int BYTES_PER_SHARED = 28;

  private final int[] leaves;
  private final Ints starts = new Ints(64);
  private int[] left = new int[64];
  private int[] right = new int[64];
  private int terms;

  /** Whether a term of the open sums is zero. */
  private boolean hasZeros;

  private final BitSet scales = new BitSet();

  /**
   * The nodes that may be shared, grouped by the youngest node that they read. A long circuit grows
   * at its end, so the group in use stays in the processor's cache.
   */
  private final List<Shared> groups = new ArrayList<>();

  private long sharedNodes;
  private long beside;

  /** Some nodes, and their hashes. */
  private record Shared(LongIndex hashes, Ints nodes) {}

  public CircuitBuilder(Shape shape) {
    leaves = leavesOf(shape);
    for (int node = 0; node <= leaves[leaves.length - 1]; node++) {
      starts.add(0);
    }
  }

  private static int[] leavesOf(Shape shape) {
    int[] leaves = new int[shape.slots() + 1];
    leaves[0] = ONE + 1;
    for (int slot = 0; slot < shape.slots(); slot++) {
      leaves[slot + 1] = leaves[slot] + shape.outcomes(slot);
    }
    return leaves;
  }

  public int leaf(int slot, int outcome) {
    return leaves[slot] + outcome;
  }

  public int times(int x, int y) {
    term(x, y);
    return sum(true);
  }

  public int plus(int x, int y) {
    term(x, ONE);
    term(y, ONE);
    return sum(true);
  }

  /** Adds {@code x * y} to the sum being written. */
  public void term(int x, int y) {
    if (x != ZERO && y != ZERO) {
      reserve(1);
      put(terms++, x, y);
    }
  }

  /**
   * The memory that the compilation would hold with so many more terms, counting one array's copy
   * as it grows.
   */
  public long bytesWith(long more) {
    long room = Math.max(left.length, terms + more);
    return BYTES_PER_TERM * room
        + Integer.BYTES * (2L * nodes() + (room > left.length ? left.length : 0))
        + BYTES_PER_SHARED * sharedNodes
        + beside;
  }

  /**
   * Counts memory that a way of compiling takes beside the circuit, or gives back if it is
   * negative. The ways take turns and keep what they have built, so each must leave room for all.
   *
   * @throws StepBudget.Overrun if there is no room for it
   */
  public void holdBeside(long bytes) {
    if (bytes > 0) {
      HeapRoom.requireInAll(bytesWith(0) + bytes);
    }
    beside += bytes;
  }

  /** Makes room for so many more terms. */
  public void reserve(long more) {
    if (terms + more > left.length) {
      HeapRoom.require(BYTES_PER_TERM * (terms + more));
      int length =
          (int)
              Math.max(
                  terms + more, left.length + Math.min(left.length, MOST_SPARE + left.length / 4));
      HeapRoom.requireInAll(bytesWith(length - terms));
      left = Arrays.copyOf(left, length);
      right = Arrays.copyOf(right, length);
    }
  }

  /** Starts many sums at once. Each one's count of terms becomes the position of its first. */
  public void openSums(int[] counts) {
    int position = terms;
    for (int i = 0; i < counts.length; i++) {
      position += counts[i];
      counts[i] = position - counts[i];
    }
    reserve(position - terms);
    hasZeros = false;
  }

  /** Writes a term of one of the open sums. */
  public void put(int position, int x, int y) {
    left[position] = Math.max(x, y);
    right[position] = Math.min(x, y);
    if (x == ZERO || y == ZERO) {
      hasZeros = true;
    }
  }

  /** Finishes the open sums. The position after each one's last term becomes its node. */
  public int[] closeSums(int[] ends, boolean share) {
    int position = terms;
    for (int i = 0; i < ends.length; i++) {
      if (!hasZeros) {
        int length = ends[i] - position;
        if (position > terms) {
          System.arraycopy(left, position, left, terms, length);
          System.arraycopy(right, position, right, terms, length);
        }
        position += length;
        terms += length;
      }
      int kept = terms;
      for (; position < ends[i]; position++) {
        left[kept] = left[position];
        right[kept] = right[position];
        kept += right[position] == ZERO ? 0 : 1;
      }
      terms = kept;
      ends[i] = sum(share);
    }
    return ends;
  }

  /** Finishes the sum being written. Looking for an equal node pays only in small tables. */
  public int sum(boolean share) {
    int from = starts.last();
    if (terms == from) {
      return ZERO;
    }
    int same =
        terms == from + 1 && right[terms - 1] == ONE ? left[terms - 1] : share ? twin(from, 0) : -1;
    if (same >= 0) {
      terms = from;
      return same;
    }
    starts.add(terms);
    return nodes() - 1;
  }

  /** The nodes, each divided by their sum. */
  public int[] scaled(int[] nodes) {
    int from = starts.last();
    for (int node : nodes) {
      term(node, ONE);
    }
    if (terms == from) {
      return nodes;
    }
    int scale = twin(from, 1);
    if (scale >= 0) {
      terms = from;
    } else {
      scale = nodes();
      scales.set(scale);
      starts.add(terms);
    }
    int[] result = new int[nodes.length];
    for (int i = 0; i < nodes.length; i++) {
      result[i] = times(nodes[i], scale);
    }
    return result;
  }

  public int nodes() {
    return starts.size() - 1;
  }

  /** Forgets all but the first {@code count} nodes. */
  public void rewind(int count) {
    scales.clear(count, nodes());
    starts.truncate(count + 1);
    terms = starts.last();
    groups.clear();
    sharedNodes = 0;
  }

  /**
   * The circuit of these outputs, two for each query, and of the evidence. It ends the building.
   */
  public Circuit build(int[] outputs, int evidence) {
    return new Circuit(leaves, starts.array(), left, right, scales, outputs, evidence)
        .trimmed(nodes(), outputs, evidence, true);
  }

  /** An earlier node with the terms being written; or -1, and the next node is noted as such. */
  private int twin(int from, int kind) {
    long hash = kind;
    int youngest = 0;
    for (int k = from; k < terms; k++) {
      hash = Hashing.mix(hash) + LongIndex.pair(left[k], right[k]);
      youngest = Math.max(youngest, left[k]);
    }
    while (groups.size() <= youngest / NODES_PER_GROUP) {
      groups.add(new Shared(new LongIndex(32), new Ints(32)));
    }
    Shared group = groups.get(youngest / NODES_PER_GROUP);
    Ints shared = group.nodes;
    int number = group.hashes.number(hash);
    if (number == shared.size()) {
      shared.add(nodes());
      sharedNodes++;
      return -1;
    }
    int node = shared.get(number);
    int start = starts.get(node);
    boolean same = starts.get(node + 1) - start == terms - from && scales.get(node) == (kind == 1);
    for (int k = 0; same && from + k < terms; k++) {
      same = left[start + k] == left[from + k] && right[start + k] == right[from + k];
    }
    return same ? node : -1;
  }
}
