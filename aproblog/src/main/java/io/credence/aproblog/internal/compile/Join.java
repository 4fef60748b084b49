package io.credence.aproblog.internal.compile;

import io.credence.aproblog.internal.compile.Network.Variable;
import io.credence.aproblog.internal.compile.Supports.Union;
import io.credence.aproblog.internal.flat.Ints;
import io.credence.aproblog.internal.flat.LongIndex;
import io.credence.aproblog.internal.flat.Rows;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The product of two tables, with at most one variable summed out. It is kept as triples of rows,
 * one of each of the three tables, which serve for the pass up and, transposed, for the pass down.
 */
final class Join {
  /** Sums are looked up for sharing only in joins of up to this many triples. */
  private static final int LARGEST_SHARED = 64;

  /** A table is scaled when it holds this many pieces of evidence; a large one, less often. */
  private static final int LOAD_TO_SCALE = 16;

  private static final int LARGE_TABLE = 256;

  final Table result;
  private final Table left;
  private final Table right;
  private final Ints leftRows;
  private final Ints rightRows;
  private final Ints resultRows;

  /** The value bits of the disjunctions, and of the cyclic atoms, that have all their factors. */
  private long disjunctions;

  private long cyclic;

  /** The bits of the variable that is summed out. */
  private final long leaving;

  /** Joins the tables, and sums out the variable of this step unless it is -1. */
  Join(Table left, Table right, int step, Layout layout) {
    this.left = left;
    this.right = right;
    leaving = step < 0 ? 0 : layout.field(step);
    int expected = Math.max(left.size(), right.size());
    leftRows = new Ints(expected);
    rightRows = new Ints(expected);
    resultRows = new Ints(expected);
    result = mergeScopes(step, layout);
    result.constrains = left.constrains || right.constrains;
    result.load = left.load + right.load;
    result.asked = left.asked || right.asked;
  }

  /** Fills the result with its rows and their weights. */
  void up(CircuitBuilder circuit, Supports supports, Work work) {
    int rows = match(supports, work);
    left.forgetKeys();
    right.forgetKeys();
    if (isNormalised()) {
      result.nodes = Ints.filled(rows, Circuit.ONE);
      return;
    }
    result.nodes =
        contract(circuit, rows, resultRows, leftRows, left.nodes, rightRows, right.nodes);
    if (needsScaling(result.load, rows)) {
      result.nodes = circuit.scaled(result.nodes);
      result.load = 1;
    }
  }

  /** Passes the result's outside weights on to those of the two tables that are asked. */
  void down(CircuitBuilder circuit, Work work) {
    down(left, leftRows, right, rightRows, circuit, work);
    down(right, rightRows, left, leftRows, circuit, work);
  }

  private void down(
      Table to, Ints toRows, Table other, Ints otherRows, CircuitBuilder circuit, Work work) {
    if (to.asked) {
      work.spend(toRows.size());
      to.outside =
          contract(circuit, to.size(), toRows, resultRows, result.outside, otherRows, other.nodes);
      to.outsideLoad = result.outsideLoad + other.load;
      if (needsScaling(to.outsideLoad, to.size())) {
        to.outside = circuit.scaled(to.outside);
        to.outsideLoad = 1;
      }
    }
  }

  private static boolean needsScaling(int load, int rows) {
    return load >= (rows <= LARGE_TABLE ? LOAD_TO_SCALE : 4 * LOAD_TO_SCALE);
  }

  /** With no evidence, and all that it defines summed out, a product is one whatever its inputs. */
  private boolean isNormalised() {
    for (int count : result.absorbed) {
      if (count > 0) {
        return false;
      }
    }
    return !result.constrains;
  }

  private Table mergeScopes(int summed, Layout layout) {
    int[] steps = new int[left.steps.length + right.steps.length];
    int[] absorbed = new int[steps.length];
    int size = 0;
    int i = 0;
    int j = 0;
    while (i < left.steps.length || j < right.steps.length) {
      int first = i < left.steps.length ? left.steps[i] : Integer.MAX_VALUE;
      int second = j < right.steps.length ? right.steps[j] : Integer.MAX_VALUE;
      int step = Math.min(first, second);
      int count =
          (first == step ? left.absorbed[i++] : 0) + (second == step ? right.absorbed[j++] : 0);
      Variable variable = layout.variable(step);
      if (count == variable.definitions().size()) {
        switch (variable.kind()) {
          case DISJUNCTION -> disjunctions |= wasChecked(step, count) ? 0 : layout.unit(step);
          case CYCLIC -> cyclic |= layout.unit(step);
          case TABULATED -> {}
        }
      }
      if (step != summed) {
        steps[size] = step;
        absorbed[size++] = count;
      }
    }
    return new Table(Arrays.copyOf(steps, size), Arrays.copyOf(absorbed, size), layout);
  }

  /** Whether an earlier join saw all the disjunction's factors, and so cleared its flag. */
  private boolean wasChecked(int step, int count) {
    return left.hasChecked(step, count) || right.hasChecked(step, count);
  }

  /** Finds the triples and the result's keys, and gives the number of its rows. */
  private int match(Supports supports, Work work) {
    long shared = left.valueBits & right.valueBits;
    LongIndex groups = new LongIndex(right.size());
    int[] groupOf = new int[right.size()];
    for (int j = 0; j < groupOf.length; j++) {
      groupOf[j] = groups.number(right.keys[j] & shared);
    }
    Rows partners = Rows.grouping(groupOf, groups.size());
    boolean plain = left.supports.length == 0 && right.supports.length == 0;
    long kept = ~(leaving | disjunctions << 1);
    LongIndex keys = new LongIndex(Math.max(left.size(), right.size()));
    CyclicRows cyclicRows = plain ? null : new CyclicRows(supports);
    for (int i = 0; i < left.size(); i++) {
      int group = groups.find(left.keys[i] & shared);
      if (group < 0) {
        continue;
      }
      work.spend(partners.length(group));
      for (int k = partners.start(group); k < partners.end(group); k++) {
        int j = partners.at(k);
        long key = left.keys[i] | right.keys[j];
        if ((key & disjunctions & ~(key >>> 1)) != 0) {
          continue;
        }
        int row;
        if (cyclicRows != null) {
          row = cyclicRows.rowOf(i, j, key, keys, kept);
        } else {
          row = (key & cyclic) != 0 ? -1 : keys.number(key & kept);
        }
        if (row >= 0) {
          leftRows.add(i);
          rightRows.add(j);
          resultRows.add(row);
        }
      }
    }
    result.joined = true;
    result.keys = keys.keys();
    return cyclicRows == null ? keys.size() : cyclicRows.finish(keys);
  }

  /** For each target row, the sum over its triples of the product of the other two rows' nodes. */
  private static int[] contract(
      CircuitBuilder circuit,
      int size,
      Ints targets,
      Ints xRows,
      int[] xNodes,
      Ints yRows,
      int[] yNodes) {
    Rows triples = Rows.grouping(targets.toArray(), size);
    int[] nodes = new int[size];
    for (int row = 0; row < size; row++) {
      for (int k = triples.start(row); k < triples.end(row); k++) {
        circuit.term(xNodes[xRows.get(triples.at(k))], yNodes[yRows.get(triples.at(k))]);
      }
      nodes[row] = circuit.sum(targets.size() <= LARGEST_SHARED);
    }
    return nodes;
  }

  /** Numbers the result's rows where they differ by their supports as well as their keys. */
  private final class CyclicRows {
    private final Supports supports;
    private final LongIndex pairs = new LongIndex(16);
    private final List<Union> unions = new ArrayList<>();
    private final LongIndex rows = new LongIndex(16);

    CyclicRows(Supports supports) {
      this.supports = supports;
    }

    /** The row for this pair, or -1 if it holds a true atom that can no longer be founded. */
    int rowOf(int i, int j, long key, LongIndex keys, long kept) {
      int pair = pairs.number(LongIndex.pair(left.support(i), right.support(j)));
      if (pair == unions.size()) {
        unions.add(supports.union(left.support(i), right.support(j), cyclic, leaving));
      }
      Union union = unions.get(pair);
      if ((key & cyclic & ~union.justified()) != 0) {
        return -1;
      }
      return rows.number(LongIndex.pair(keys.number(key & kept), union.number()));
    }

    int finish(LongIndex keys) {
      result.keys = new long[rows.size()];
      int[] numbers = new int[rows.size()];
      for (int row = 0; row < numbers.length; row++) {
        result.keys[row] = keys.key((int) (rows.key(row) >> 32));
        numbers[row] = (int) rows.key(row);
        if (numbers[row] != 0) {
          result.supports = numbers;
        }
      }
      return numbers.length;
    }
  }
}
