package io.credence.aproblog.internal.engine.compile.elimination;

import io.credence.aproblog.internal.collect.Ints;
import io.credence.aproblog.internal.collect.LongIndex;
import io.credence.aproblog.internal.collect.Rows;
import io.credence.aproblog.internal.engine.circuit.CircuitBuilder;
import io.credence.aproblog.internal.engine.circuit.HeapRoom;
import io.credence.aproblog.internal.engine.circuit.StepBudget;
import org.jspecify.annotations.Nullable;

/**
 * Which rows of two tables agree, and which row of their product each such pair adds to. It does
 * not depend on the weights, so alike joins can share it. The pairs are each left row in turn with
 * all its partners, so only their results are stored, as one <em>run</em> for each left row. A run
 * counts from a base, which lets the many alike rows of a dense table share one.
 */
final class Pairing {
  /** A row's key and weight, and its places in one pairing or in a hash table. */
  static final long BYTES_PER_ROW = 28;

  /**
   * The bits of a key that a join looks at.
   *
   * @param shared those on which two rows must agree
   * @param leaving those of the variables that are summed out
   * @param disjunctions the value bits of the disjunctions that now have all their factors
   * @param cyclic the same for the atoms on a cycle
   */
  record Masks(long shared, long leaving, long disjunctions, long cyclic) {
    long kept() {
      return ~(leaving | disjunctions << 1);
    }

    /** Whether a row without supports cannot have this key. */
    boolean rejects(long key) {
      return isUnjustified(key) || (key & cyclic) != 0;
    }

    /** Whether the key has a disjunction true that none of its factors gave a reason for. */
    boolean isUnjustified(long key) {
      return (key & disjunctions & ~(key >>> 1)) != 0;
    }
  }

  /** Sums are looked up for sharing only in joins of up to this many pairs. */
  private static final int LARGEST_SHARED = 64;

  /** A pair of a large join takes about this part of the time and memory of other steps. */
  private static final int PAIRS_PER_STEP = 5;

  /** In place of a row of the product, for a pair that cannot be. */
  static final int REJECTED = -1;

  /** The product's rows, as in a {@link SparseFactor}. */
  int resultSize;

  long[] resultKeys = {};
  int[] resultSupports = SparseFactor.NOTHING;

  /** The right rows in groups that agree, and for each left row its group or -1. */
  final Rows partners;

  final int[] groupOf;

  /** The left rows in the order of the pairs. */
  int[] turns = SparseFactor.NOTHING;

  /** For each left row: where its run starts, and the row of the product from which that counts. */
  final int[] runs;

  final int[] bases;

  /** The runs: for each partner, the row that the pair adds to. */
  int[] results = SparseFactor.NOTHING;

  private final int pairs;

  Pairing(
      SparseFactor left,
      SparseFactor right,
      Masks masks,
      Supports supports,
      StepBudget work,
      long held) {
    LongIndex groups = new LongIndex(Math.min(right.size(), LARGEST_SHARED));
    partners = Rows.grouping(numbered(right, masks.shared, groups), groups.size());
    groupOf = new int[left.size()];
    long pairs = 0;
    for (int i = 0; i < groupOf.length; i++) {
      groupOf[i] = groups.find(left.keys[i] & masks.shared);
      pairs += groupOf[i] < 0 ? 0 : partners.length(groupOf[i]);
    }
    boolean plain = left.isPlain() && right.isPlain();
    boolean direct = plain && pairs > LARGEST_SHARED && keepsApart(left, right, masks);
    work.spend(direct ? steps(pairs, groupOf.length) : pairs);
    HeapRoom.require(CircuitBuilder.BYTES_PER_TERM * pairs);
    long bytes =
        held
            + BYTES_PER_ROW * left.size()
            + (CircuitBuilder.BYTES_PER_TERM + Integer.BYTES) * pairs;
    if (pairs > LARGEST_SHARED) {
      HeapRoom.requireInAll(bytes + (direct ? 0 : BYTES_PER_ROW * pairs));
    }
    this.pairs = (int) pairs;
    runs = new int[groupOf.length];
    bases = new int[groupOf.length];
    if (direct) {
      new LineProduct(this, left, right, masks).number(work, bytes);
    } else {
      numberByHash(left, right, masks, plain ? null : supports.joining(masks));
    }
  }

  int pairs() {
    return pairs;
  }

  /** The memory that it holds. */
  long bytes() {
    long ints = 4L * groupOf.length + partners.size() + results.length;
    return Integer.BYTES * ints + (long) Long.BYTES * resultKeys.length;
  }

  /** Whether its sums are worth looking up for sharing. */
  boolean isSmall() {
    return pairs() <= LARGEST_SHARED;
  }

  /** What one contraction costs. */
  long steps() {
    return isSmall() ? pairs() : steps(pairs(), groupOf.length);
  }

  private static long steps(long pairs, int rows) {
    return Math.min(pairs, pairs / PAIRS_PER_STEP + rows / 2);
  }

  int[] inOrderOfPartners(int[] ofRightRows) {
    int[] ordered = new int[partners.size()];
    for (int k = 0; k < ordered.length; k++) {
      ordered[k] = ofRightRows[partners.at(k)];
    }
    return ordered;
  }

  /** Where a left row's partners start, and where they end. */
  int first(int left) {
    return groupOf[left] < 0 ? 0 : partners.start(groupOf[left]);
  }

  int end(int left) {
    return groupOf[left] < 0 ? 0 : partners.end(groupOf[left]);
  }

  /** For each row, the index's number for these bits of its key. */
  static int[] numbered(SparseFactor table, long mask, LongIndex index) {
    int[] numbers = new int[table.size()];
    for (int row = 0; row < numbers.length; row++) {
      numbers[row] = index.number(table.keys[row] & mask);
    }
    return numbers;
  }

  /** Whether a key of the product tells what each of the two rows put into it. */
  private static boolean keepsApart(SparseFactor left, SparseFactor right, Masks masks) {
    return (left.usedBits() & right.usedBits() & masks.kept() & ~masks.shared) == 0;
  }

  /** With supports, the product's rows differ by those as well as by their keys. */
  private void numberByHash(
      SparseFactor left, SparseFactor right, Masks masks, Supports.@Nullable Joining joining) {
    LongIndex keys = new LongIndex(joining == null ? left.size() : 2);
    LongIndex rows = joining == null ? keys : new LongIndex(left.size());
    turns = Ints.upTo(left.size());
    results = new int[pairs];
    int pair = 0;
    for (int i : turns) {
      runs[i] = pair;
      for (int k = first(i), end = end(i); k < end; k++) {
        int j = partners.at(k);
        long key = left.keys[i] | right.keys[j];
        int row = REJECTED;
        if (joining == null && !masks.rejects(key)) {
          row = keys.number(key & masks.kept());
        } else if (joining != null && !masks.isUnjustified(key)) {
          int support = joining.union(left.support(i), right.support(j), key);
          row =
              support < 0
                  ? REJECTED
                  : rows.number(LongIndex.pair(keys.number(key & masks.kept()), support));
        }
        results[pair++] = row;
      }
    }
    resultSize = rows.size();
    resultKeys = joining == null ? keys.keys() : new long[resultSize];
    int[] numbers = joining == null ? SparseFactor.NOTHING : new int[resultSize];
    for (int row = 0; row < numbers.length; row++) {
      resultKeys[row] = keys.key((int) (rows.key(row) >> 32));
      numbers[row] = (int) rows.key(row);
      if (numbers[row] != 0) {
        resultSupports = numbers;
      }
    }
  }
}
