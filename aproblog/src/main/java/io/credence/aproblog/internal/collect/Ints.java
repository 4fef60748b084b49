package io.credence.aproblog.internal.collect;

import java.util.Arrays;

/** A list of int that grows. */
public final class Ints {
  private int[] items;
  private int size;

  public Ints() {
    this(8);
  }

  public Ints(int capacity) {
    items = new int[Math.max(capacity, 2)];
  }

  public void add(int item) {
    if (size == items.length) {
      items = Arrays.copyOf(items, size * 2);
    }
    items[size++] = item;
  }

  public int get(int index) {
    return items[index];
  }

  public void set(int index, int item) {
    items[index] = item;
  }

  public int last() {
    return items[size - 1];
  }

  public int pop() {
    return items[--size];
  }

  public int size() {
    return size;
  }

  public boolean isEmpty() {
    return size == 0;
  }

  /** Keeps the first {@code length} items. */
  public void truncate(int length) {
    size = length;
  }

  /** The live array, which may be longer than the list, and is replaced when the list grows. */
  public int[] array() {
    return items;
  }

  public int[] toArray() {
    return Arrays.copyOf(items, size);
  }

  /** Empties the list, and gives what it held. A full list gives up its own array. */
  public int[] drain() {
    int[] drained = size == items.length ? items : toArray();
    items = size == items.length ? new int[2] : items;
    size = 0;
    return drained;
  }

  /** The distinct items, in ascending order. */
  public int[] toSortedSet() {
    int[] sorted = toArray();
    Arrays.sort(sorted);
    int kept = 0;
    for (int item : sorted) {
      if (kept == 0 || sorted[kept - 1] != item) {
        sorted[kept++] = item;
      }
    }
    return kept == sorted.length ? sorted : Arrays.copyOf(sorted, kept);
  }

  /** An array that holds {@code item} everywhere. */
  public static int[] filled(int length, int item) {
    int[] array = new int[length];
    Arrays.fill(array, item);
    return array;
  }

  /** The numbers from 0 up to, but without, this one. */
  public static int[] upTo(int length) {
    int[] array = new int[length];
    for (int i = 0; i < length; i++) {
      array[i] = i;
    }
    return array;
  }
}
