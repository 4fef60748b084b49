package io.credence.aproblog.internal.engine.message;

import io.credence.aproblog.internal.collect.ContentHash;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A few counters, each of which stops at a limit, as one variable. Its tables give the chance of
 * each reading for each state of some other variables, and the reading varies fastest.
 */
public final class Counters {
  private final int[] limits;
  private final int[] strides;
  private final int readings;
  private final boolean either;

  /**
   * Counters with these limits, each above 0.
   *
   * @param either whether all count as full once one is, which leaves fewer readings
   */
  public Counters(int[] limits, boolean either) {
    this.limits = limits;
    this.either = either;
    strides = new int[limits.length];
    int size = 1;
    for (int counter = 0; counter < limits.length; counter++) {
      strides[counter] = size;
      size *= valuesOf(counter);
    }
    readings = either ? size + 1 : size;
  }

  public boolean fillTogether() {
    return either;
  }

  public int readings() {
    return readings;
  }

  /** The table in which one counter is 1 where the last variable of the given one is true. */
  public Recipe counting(int counter, Recipe conditional) {
    return step(
        named(1).add(counter).add(conditional.name()),
        List.of(conditional),
        tables -> {
          @Nullable Weight[] given = tables.get(0).weights;
          @Nullable Weight[] weights = new Weight[given.length / 2 * readings];
          for (int row = 0; row < given.length / 2; row++) {
            weights[row * readings] = given[2 * row];
            weights[
                    row * readings
                        + (either && limits[counter] == 1 ? readings - 1 : strides[counter])] =
                given[2 * row + 1];
          }
          return weights;
        });
  }

  /** The sum of two counts that are independent given variables with so many joint states. */
  public Recipe sum(int states, Recipe one, Recipe other) {
    int[] all = {0};
    return sum(new int[] {states}, one, all, other, all);
  }

  /**
   * The same for counts that are each given some of the variables: a convolution for each state.
   *
   * @param sizes how many states each variable has
   */
  public Recipe sum(int[] sizes, Recipe one, int[] oneScope, Recipe other, int[] otherScope) {
    ContentHash first = new ContentHash.Builder().add(one.name()).add(oneScope).build();
    ContentHash second = new ContentHash.Builder().add(other.name()).add(otherScope).build();
    return step(
        named(2).add(sizes).add(first.high() + second.high()).add(first.low() + second.low()),
        List.of(one, other),
        tables -> {
          List<@Nullable Weight> weights = new ArrayList<>();
          int[] states = new int[sizes.length];
          do {
            convolve(
                rowOf(tables.get(0), Contraction.index(states, sizes, oneScope)),
                rowOf(tables.get(1), Contraction.index(states, sizes, otherScope)),
                weights);
          } while (Contraction.advance(states, sizes));
          return weights.toArray(new Weight[0]);
        });
  }

  /** From the chance of each reading, that of each set of counters being at their limits. */
  public Recipe reached(Recipe counts) {
    return step(
        named(3).add(counts.name()),
        List.of(counts),
        tables -> {
          List<List<Weight[]>> terms = byReached(tables.get(0));
          return WeightTable.normalised(terms, terms.size(), true, double[]::new).weights;
        });
  }

  /**
   * From the joint chance of a variable and the reading, the chance of that variable given which
   * counters are at their limits.
   */
  public Recipe givenReached(Recipe joint) {
    return step(
        named(5).add(joint.name()),
        List.of(joint),
        tables -> {
          List<List<Weight[]>> terms = byReached(tables.get(0));
          // Where a whole row has underflowed, any chances will do.
          Weight[] trace = {Weight.of(new double[] {1e-300}, Gradient.NONE)};
          terms.stream().filter(own -> !own.isEmpty()).forEach(own -> own.add(trace));
          return WeightTable.normalised(terms, terms.size() >> limits.length, true, double[]::new)
              .weights;
        });
  }

  /** A table's weights by the set of counters that are at their limits, and then by their row. */
  private List<List<Weight[]>> byReached(WeightTable table) {
    int rows = table.weights.length / readings;
    List<List<Weight[]>> terms = emptyLists(rows << limits.length);
    for (int state = 0; state < table.weights.length; state++) {
      int full = 0;
      for (int counter = 0; counter < limits.length; counter++) {
        full |= countAt(state % readings, counter) == limits[counter] ? 1 << counter : 0;
      }
      Weight weight = table.weights[state];
      if (weight != null) {
        terms.get(full * rows + state / readings).add(new Weight[] {weight});
      }
    }
    return terms;
  }

  /** The table in which nothing has been counted. */
  public Recipe zero() {
    return step(named(4), List.of(), tables -> Arrays.copyOf(new Weight[] {Weight.ONE}, readings));
  }

  /** A chance too small for a double can play no part: these tables are never conditioned. */
  private void convolve(
      @Nullable Weight[] one, @Nullable Weight[] other, List<@Nullable Weight> into) {
    List<List<Weight[]>> terms = emptyLists(readings);
    int full = readings - 1;
    Weight enough = one[full];
    if (enough != null && Arrays.stream(other).anyMatch(Objects::nonNull)) {
      // The other's chances sum to 1, and none adds anything.
      terms.get(full).add(new Weight[] {enough});
    }
    for (int i = 0; i < full; i++) {
      Weight first = one[i];
      for (int k = 0; first != null && k < readings; k++) {
        Weight second = other[k];
        if (second != null) {
          terms.get(plus(i, k)).add(new Weight[] {first, second});
        }
      }
    }
    terms.forEach(
        own -> into.add(own.isEmpty() ? null : Weight.plainSumOfProducts(own, double[]::new)));
  }

  private int plus(int one, int other) {
    int reading = 0;
    for (int counter = 0; counter < limits.length; counter++) {
      int count = countAt(one, counter) + countAt(other, counter);
      if (either && count >= limits[counter]) {
        return readings - 1;
      }
      reading += strides[counter] * Math.min(count, limits[counter]);
    }
    return reading;
  }

  private int countAt(int reading, int counter) {
    return reading == readings - 1
        ? limits[counter]
        : reading / strides[counter] % valuesOf(counter);
  }

  /** How many values a counter has in the readings before the last. */
  private int valuesOf(int counter) {
    return either ? limits[counter] : limits[counter] + 1;
  }

  private @Nullable Weight[] rowOf(WeightTable table, int row) {
    return Arrays.copyOfRange(table.weights, row * readings, (row + 1) * readings);
  }

  private static List<List<Weight[]>> emptyLists(int count) {
    List<List<Weight[]>> lists = new ArrayList<>(count);
    while (lists.size() < count) {
      lists.add(new ArrayList<>());
    }
    return lists;
  }

  private ContentHash.Builder named(int operation) {
    return new ContentHash.Builder().add(-10 - operation).add(limits).add(either ? 1 : 0);
  }

  private static Recipe step(
      ContentHash.Builder name,
      List<Recipe> operands,
      Function<List<WeightTable>, @Nullable Weight[]> weights) {
    return new Recipe(name.build()) {
      @Override
      protected List<Recipe> inputs() {
        return operands;
      }

      @Override
      protected WeightTable compute(List<WeightTable> inputs, TableStore store) {
        return new WeightTable(weights.apply(inputs));
      }
    };
  }
}
