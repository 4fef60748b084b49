package io.credence.aproblog.internal.engine.joint;

import io.credence.aproblog.internal.collect.Ints;
import io.credence.aproblog.internal.collect.Rows;
import io.credence.aproblog.internal.engine.factor.OrderSearch;
import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Bucket elimination for the most probable explanation (Dechter, "Bucket elimination: a unifying
 * framework for reasoning", 1999). We keep tables sparse, and each row carries a sum beside its
 * maximum, so that one pass gives both the best assignment and its share.
 */
final class MaxProduct {
  /** A row takes about as much heap as this many steps of the compiler do. */
  static final int STEPS_PER_ROW = 16;

  /** Values for a table's variables, with the logs of the largest and of the total weight. */
  @SuppressWarnings("ArrayRecordComponent")
  record Entry(int[] values, double best, double total) {}

  /** A factor. Assignments that it does not list have weight 0. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Potential(int[] variables, List<Entry> entries) {}

  /** A variable's best value for each assignment of those that are eliminated after it. */
  @SuppressWarnings("ArrayRecordComponent")
  private record BestValues(int variable, int[] given, Map<IntBuffer, Integer> values) {}

  private final Ints sizes = new Ints();
  private final List<Ints> mentions = new ArrayList<>();
  private final List<@Nullable Potential> potentials = new ArrayList<>();
  private final List<BestValues> decisions = new ArrayList<>();
  private long stepsLeft;
  private double logShare;

  MaxProduct(long steps) {
    stepsLeft = steps;
  }

  void spend(long steps) {
    stepsLeft -= steps;
    if (stepsLeft < 0) {
      throw new NoStateException(true);
    }
  }

  int newVariable(int size) {
    sizes.add(size);

    mentions.add(new Ints());
    return sizes.size() - 1;
  }

  int sizeOf(int variable) {
    return sizes.get(variable);
  }

  /** Multiplies by a factor. Variables with one value are left out of it. */
  void add(int[] variables, List<Entry> entries) {
    if (entries.isEmpty()) {
      throw new NoStateException(false);
    }
    int[] open =
        IntStream.range(0, variables.length).filter(i -> sizeOf(variables[i]) > 1).toArray();
    if (open.length == 0) {
      logShare += entries.get(0).best - entries.get(0).total;
      return;
    }
    int[] kept = pick(variables, open);
    for (int variable : kept) {
      mentions.get(variable).add(potentials.size());
    }
    potentials.add(
        new Potential(
            kept,
            open.length == variables.length
                ? entries
                : entries.stream()
                    .map(e -> new Entry(pick(e.values, open), e.best, e.total))
                    .toList()));
  }

  /** The best assignment. */
  int[] solve() {
    Rows scopes = new Rows(potentials.size(), 2 * potentials.size());
    for (Potential each : potentials) {
      Arrays.stream(Objects.requireNonNull(each).variables).forEach(scopes::add);
      scopes.endRow();
    }
    OrderSearch search = new OrderSearch(sizes.toArray(), new BitSet(), scopes, stepsLeft);
    search.improve(stepsLeft);
    if (search.best().cost == Double.POSITIVE_INFINITY) {
      throw new NoStateException(true);
    }
    Arrays.stream(search.best().order.toArray())
        .filter(v -> sizeOf(v) > 1)
        .forEach(this::eliminate);
    int[] values = new int[sizes.size()];
    for (int i = decisions.size() - 1; i >= 0; i--) {
      BestValues each = decisions.get(i);
      values[each.variable] = Objects.requireNonNull(each.values.get(key(values, each.given)));
    }
    return values;
  }

  /** After {@link #solve}, the log of the best assignment's share of the total weight. */
  double logShare() {
    return Math.min(0, logShare);
  }

  private void eliminate(int variable) {
    List<Potential> bucket = new ArrayList<>();
    for (int number : mentions.get(variable).toArray()) {
      Optional.ofNullable(potentials.set(number, null)).ifPresent(bucket::add);
    }
    bucket.sort(Comparator.comparingInt(each -> each.variables.length));
    Potential all = bucket.stream().reduce(this::product).orElseThrow();
    int own = indexOf(all.variables, variable);
    int[] others = IntStream.range(0, all.variables.length).filter(i -> i != own).toArray();
    Map<IntBuffer, Entry> merged = new LinkedHashMap<>();
    Map<IntBuffer, Integer> best = new HashMap<>();
    for (Entry entry : all.entries) {
      IntBuffer key = key(entry.values, others);
      Entry old = merged.get(key);
      if (old == null || entry.best > old.best) {
        best.put(key, entry.values[own]);
      }
      merged.put(
          key,
          old == null
              ? new Entry(key.array(), entry.best, entry.total)
              : new Entry(
                  old.values, Math.max(old.best, entry.best), logSum(old.total, entry.total)));
    }
    int[] rest = pick(all.variables, others);
    decisions.add(new BestValues(variable, rest, best));
    add(rest, List.copyOf(merged.values()));
  }

  private Potential product(Potential one, Potential other) {
    Ints inOne = new Ints();
    Ints inOther = new Ints();
    Ints fresh = new Ints();
    for (int i = 0; i < other.variables.length; i++) {
      int place = indexOf(one.variables, other.variables[i]);
      (place < 0 ? fresh : inOther).add(i);
      if (place >= 0) {
        inOne.add(place);
      }
    }
    int[] left = inOne.toArray();
    int[] right = inOther.toArray();
    int[] added = fresh.toArray();
    Map<IntBuffer, List<Entry>> index = new HashMap<>();
    for (Entry entry : other.entries) {
      index.computeIfAbsent(key(entry.values, right), key -> new ArrayList<>(2)).add(entry);
    }
    List<Entry> entries = new ArrayList<>();
    for (Entry a : one.entries) {
      for (Entry b : index.getOrDefault(key(a.values, left), List.of())) {
        spend(STEPS_PER_ROW);
        entries.add(
            new Entry(joined(a.values, b.values, added), a.best + b.best, a.total + b.total));
      }
    }
    return new Potential(joined(one.variables, other.variables, added), entries);
  }

  private static double logSum(double one, double other) {
    return Math.max(one, other) + Math.log1p(Math.exp(-Math.abs(one - other)));
  }

  private static int indexOf(int[] items, int item) {
    int index = items.length - 1;
    while (index >= 0 && items[index] != item) {
      index--;
    }
    return index;
  }

  private static int[] joined(int[] first, int[] second, int[] places) {
    int[] all = Arrays.copyOf(first, first.length + places.length);
    for (int i = 0; i < places.length; i++) {
      all[first.length + i] = second[places[i]];
    }
    return all;
  }

  private static IntBuffer key(int[] items, int[] places) {
    return IntBuffer.wrap(pick(items, places));
  }

  private static int[] pick(int[] items, int[] places) {
    return joined(new int[0], items, places);
  }
}
