package io.credence.aproblog.internal.engine.factor;

import io.credence.aproblog.internal.collect.Hashing;
import io.credence.aproblog.internal.collect.Ints;
import io.credence.aproblog.internal.collect.Rows;
import io.credence.aproblog.internal.engine.circuit.StepBudget;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The joins that an elimination order leads to, as a binary tree over the factors. Its cost counts
 * the products that are written out on the way, which the order's cells do not. Simulated annealing
 * makes it cheaper: a move turns (a × b) × c into (a × c) × b, which changes only one table.
 */
final class JoinTree {
  /** Writing a row of a product costs about as much as so many pairs. */
  private static final double PAIRS_PER_ROW = 3;

  /** A join is left alone if it costs less than this part of the average. */
  private static final double NEGLIGIBLE = 0.01;

  private final int[] sizes;
  private final int factors;

  /** The variables that only one factor has. They go first, and the tables leave them out. */
  private final Ints own = new Ints();

  /** For each table, the factors first: its variables, ascending, and the two that it joins. */
  private final int[][] scopes;

  private final int[] parts;
  private final double[] costs;
  private int tables;

  /** The variables of the product in hand. */
  private final int[] kept = new int[2 * Long.SIZE];

  /** The steps taken so far, as {@link EliminationOrder#effort} counts them. */
  long effort;

  /** Joins the factors as {@link Buckets} would, under a complete order. */
  JoinTree(int[] sizes, Rows factorScopes, Ints order) {
    this.sizes = sizes;
    factors = factorScopes.rows();
    scopes = new int[2 * factors - 1][];
    parts = new int[2 * scopes.length];
    costs = new double[scopes.length];
    effort = 16L * factorScopes.size();
    addFactors(factorScopes);
    addJoins(order);
    for (int join = factors; join < tables; join++) {
      price(join);
    }
  }

  /** The pairs of all joins and the rows of their products, if no cell were impossible. */
  double cost() {
    return Arrays.stream(costs).sum();
  }

  /**
   * Tries a move at each join that matters, so many times. At first a move may, with luck, double
   * the cost of its two joins; in the last sweep it may add nothing.
   */
  void anneal(int sweeps, long seed) {
    long random = Hashing.mix(seed);
    double least = NEGLIGIBLE * cost() / factors;
    for (int sweep = 1; sweep <= sweeps; sweep++) {
      StepBudget.stopIfInterrupted();
      double heat = (double) (sweeps - sweep) / sweeps;
      for (int join = factors; join < tables; join++) {
        if (costs[join] > least) {
          long bits = Hashing.mix(++random);
          double luck = (bits >>> 11) * 0x1p-53;
          move(join, (int) bits & 1, (int) bits >> 1 & 1, 1 + heat * luck * luck * luck);
        }
      }
      effort += factors / 8;
    }
  }

  /** The variables in the order in which the joins sum them out. */
  Ints order() {
    Ints order = new Ints(sizes.length);
    Arrays.stream(own.toArray()).forEach(order::add);
    Ints pending = new Ints();
    pending.add(tables - 1);
    while (!pending.isEmpty()) {
      int table = pending.pop();
      if (table >= factors) {
        pending.add(~table);
        pending.add(parts[2 * table]);
        pending.add(parts[2 * table + 1]);
      } else if (table < 0) {
        int count = union(scopes[parts[2 * ~table]], scopes[parts[2 * ~table + 1]]);
        for (int i = 0; i < count; i++) {
          if (Arrays.binarySearch(scopes[~table], kept[i]) < 0) {
            order.add(kept[i]);
          }
        }
      }
    }
    return order;
  }

  private void addFactors(Rows factorScopes) {
    int[] mentions = new int[sizes.length];
    for (; tables < factors; tables++) {
      scopes[tables] = Arrays.stream(factorScopes.row(tables)).sorted().distinct().toArray();
      for (int v : scopes[tables]) {
        mentions[v]++;
      }
    }
    for (int factor = 0; factor < factors; factor++) {
      scopes[factor] = Arrays.stream(scopes[factor]).filter(v -> mentions[v] > 1).toArray();
    }
    IntStream.range(0, sizes.length).filter(v -> mentions[v] < 2).forEach(own::add);
  }

  private void addJoins(Ints order) {
    int[] stepOf = new int[sizes.length];
    for (int step = 0; step < sizes.length; step++) {
      stepOf[order.get(step)] = step;
    }
    List<List<Integer>> buckets =
        Stream.<List<Integer>>generate(ArrayList::new).limit(sizes.length + 1L).toList();
    for (int factor = 0; factor < factors; factor++) {
      buckets.get(firstStep(factor, stepOf)).add(factor);
    }
    for (int step = 0; step < sizes.length; step++) {
      if (!buckets.get(step).isEmpty()) {
        int product = product(buckets.get(step));
        int leaving = order.get(step);
        scopes[product] = Arrays.stream(scopes[product]).filter(v -> v != leaving).toArray();
        buckets.get(firstStep(product, stepOf)).add(product);
      }
    }
    product(buckets.get(sizes.length));
  }

  private int firstStep(int table, int[] stepOf) {
    int first = stepOf.length;
    for (int v : scopes[table]) {
      first = Math.min(first, stepOf[v]);
    }
    return first;
  }

  private int product(List<Integer> bucket) {
    bucket.sort(Comparator.comparingInt(table -> scopes[table].length));
    int product = bucket.get(0);
    for (int other : bucket.subList(1, bucket.size())) {
      parts[2 * tables] = product;
      parts[2 * tables + 1] = other;
      scopes[tables] = Arrays.copyOf(kept, union(scopes[product], scopes[other]));
      product = tables++;
    }
    return product;
  }

  private void price(int join) {
    int count = union(scopes[parts[2 * join]], scopes[parts[2 * join + 1]]);
    costs[join] = cells(kept, count) + PAIRS_PER_ROW * cells(scopes[join], scopes[join].length);
  }

  /** Swaps one of the join's tables with a part of the other, unless that costs too much more. */
  private void move(int join, int preferred, int staying, double allowed) {
    int side = parts[2 * join + preferred] >= factors ? preferred : 1 - preferred;
    int inner = parts[2 * join + side];
    if (inner < factors) {
      return;
    }
    int c = parts[2 * join + 1 - side];
    int b = parts[2 * inner + 1 - staying];
    int[] later = scopes[b];
    int[] result = scopes[join];
    int count = union(scopes[parts[2 * inner + staying]], scopes[c]);
    double firstPairs = 1;
    double rows = 1;
    double secondPairs = cells(later, later.length);
    int width = 0;
    for (int i = 0, inLater = 0, inResult = 0; i < count; i++) {
      int v = kept[i];
      while (inLater < later.length && later[inLater] < v) {
        inLater++;
      }
      while (inResult < result.length && result[inResult] < v) {
        inResult++;
      }
      boolean shared = inLater < later.length && later[inLater] == v;
      firstPairs *= sizes[v];
      if (shared || (inResult < result.length && result[inResult] == v)) {
        kept[width++] = v;
        rows *= sizes[v];
        secondPairs *= shared ? 1 : sizes[v];
      }
    }
    effort += 2L * count;
    double first = firstPairs + PAIRS_PER_ROW * rows;
    double second = secondPairs + PAIRS_PER_ROW * cells(result, result.length);
    if (first + second <= allowed * (costs[inner] + costs[join]) && width < Long.SIZE) {
      parts[2 * inner + 1 - staying] = c;
      parts[2 * join + 1 - side] = b;
      scopes[inner] = Arrays.copyOf(kept, width);
      costs[inner] = first;
      costs[join] = second;
    }
  }

  /** Merges two scopes into {@link #kept}, and gives the length. */
  private int union(int[] first, int[] second) {
    int count = 0;
    for (int i = 0, j = 0; i < first.length || j < second.length; ) {
      int a = i < first.length ? first[i] : Integer.MAX_VALUE;
      int b = j < second.length ? second[j] : Integer.MAX_VALUE;
      kept[count++] = Math.min(a, b);
      i += a <= b ? 1 : 0;
      j += b <= a ? 1 : 0;
    }
    return count;
  }

  private double cells(int[] variables, int count) {
    double cells = 1;
    for (int i = 0; i < count; i++) {
      cells *= sizes[variables[i]];
    }
    return cells;
  }
}
