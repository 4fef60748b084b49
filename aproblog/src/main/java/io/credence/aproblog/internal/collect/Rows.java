package io.credence.aproblog.internal.collect;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;

/**
 * Rows of int, of any lengths, end to end in one array. Row {@code r} is {@code at(k)} for {@code
 * k} from {@code start(r)} up to {@code end(r)}. Rows can only be appended, or all dropped.
 */
public final class Rows {
  private int[] starts;
  private int[] items;
  private int rows;
  private int size;

  public Rows(int expectedRows, int expectedItems) {
    starts = new int[expectedRows + 2];
    items = new int[Math.max(expectedItems, 2)];
  }

  /** Appends an item to the row being written. */
  public void add(int item) {
    if (size == items.length) {
      items = Arrays.copyOf(items, size * 2);
    }
    items[size++] = item;
  }

  /** Finishes the row being written. */
  public void endRow() {
    if (rows + 1 == starts.length) {
      starts = Arrays.copyOf(starts, starts.length * 2);
    }
    starts[++rows] = size;
  }

  /** Drops all rows, and keeps their room. */
  public void clear() {
    rows = 0;
    size = 0;
  }

  public int rows() {
    return rows;
  }

  /** The number of items in all rows. */
  public int size() {
    return size;
  }

  public int start(int row) {
    return starts[row];
  }

  public int end(int row) {
    return starts[row + 1];
  }

  public int length(int row) {
    return starts[row + 1] - starts[row];
  }

  public int at(int position) {
    return items[position];
  }

  /**
   * The items of all rows, which must not be changed. The array may be longer than {@link #size()},
   * but not after a {@link #grouping} of two or more.
   */
  public int[] items() {
    return items;
  }

  /** A copy of one row. */
  public int[] row(int row) {
    return Arrays.copyOfRange(items, start(row), end(row));
  }

  /** The same rows in another order, which names each of them once. */
  public Rows inOrder(int[] order) {
    Rows result = new Rows(rows, size);
    for (int row : order) {
      for (int k = starts[row]; k < starts[row + 1]; k++) {
        result.add(items[k]);
      }
      result.endRow();
    }
    return result;
  }

  /** The same rows, with each item replaced. */
  public Rows map(IntUnaryOperator replacement) {
    Rows result = new Rows(rows, size);
    System.arraycopy(starts, 0, result.starts, 0, rows + 1);
    for (int k = 0; k < size; k++) {
      result.items[k] = replacement.applyAsInt(items[k]);
    }
    result.rows = rows;
    result.size = size;
    return result;
  }

  /**
   * For each value of {@code item >> shift} below {@code keys}, the rows that hold it, ascending
   * and as often as they do. Negative items are left out.
   */
  public Rows inverted(int keys, int shift) {
    Rows result = new Rows(keys, size);
    for (int k = 0; k < size; k++) {
      if (items[k] >= 0) {
        result.starts[(items[k] >> shift) + 2]++;
      }
    }
    result.accumulate(keys);
    for (int row = 0; row < rows; row++) {
      for (int k = starts[row]; k < starts[row + 1]; k++) {
        if (items[k] >= 0) {
          result.items[result.starts[(items[k] >> shift) + 1]++] = row;
        }
      }
    }
    return result;
  }

  /** For each value below {@code keys}, the indexes at which the array holds it. */
  public static Rows grouping(int[] keyOf, int keys) {
    Rows result = new Rows(keys, keyOf.length);
    for (int key : keyOf) {
      result.starts[key + 2]++;
    }
    result.accumulate(keys);
    for (int i = 0; i < keyOf.length; i++) {
      result.items[result.starts[keyOf[i] + 1]++] = i;
    }
    return result;
  }

  /** Turns counts, held two places on, into starts held one place on, where filling ends them. */
  private void accumulate(int keys) {
    for (int key = 2; key < keys + 2; key++) {
      starts[key] += starts[key - 1];
    }
    rows = keys;
    size = starts[keys + 1];
  }
}
