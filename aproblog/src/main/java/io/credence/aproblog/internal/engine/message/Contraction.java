package io.credence.aproblog.internal.engine.message;

import io.credence.aproblog.internal.collect.ContentHash;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;

/**
 * The product of some tables, summed over all variables but a few. Variables are known by their
 * positions alone, so alike parts of a program get the same name.
 */
public final class Contraction extends Recipe {
  /** What is made to sum to 1, in each column. */
  public enum Scaling {
    NOTHING,
    ALL_STATES,
    /** The states of the last variable, for each state of the others. They may underflow. */
    LAST_VARIABLE
  }

  private final Scaling scaling;
  private final int[] sizes;
  private final List<Recipe> operands;
  private final List<int[]> scopes;
  private final int[] kept;

  /**
   * A contraction.
   *
   * @param sizes how many states each variable has
   * @param scopes for each operand, the positions of its variables
   * @param kept the positions of the result's variables
   */
  public Contraction(
      int[] sizes, List<Recipe> operands, List<int[]> scopes, int[] kept, Scaling scaling) {
    super(nameOf(sizes, operands, scopes, kept).add(scaling.name().hashCode()).build());
    this.scaling = scaling;
    this.sizes = sizes;
    this.operands = operands;
    this.scopes = scopes;
    this.kept = kept;
  }

  /** The product, state by state, of two tables with so many states. */
  public static Contraction product(int states, Recipe one, Recipe other, Scaling scaling) {
    int[] all = {0};
    return new Contraction(
        new int[] {states}, List.of(one, other), List.of(all, all), all, scaling);
  }

  /** The operands' hashes are summed, so that their order does not matter. */
  private static ContentHash.Builder nameOf(
      int[] sizes, List<Recipe> operands, List<int[]> scopes, int[] kept) {
    long high = 0;
    long low = 0;
    for (int i = 0; i < operands.size(); i++) {
      ContentHash part =
          new ContentHash.Builder().add(operands.get(i).name()).add(scopes.get(i)).build();
      high += part.high();
      low += part.low();
    }
    return new ContentHash.Builder().add(high).add(low).add(sizes).add(kept);
  }

  @Override
  protected List<Recipe> inputs() {
    return operands;
  }

  @Override
  protected WeightTable compute(List<WeightTable> inputs, TableStore store) {
    return compute(inputs, double[]::new);
  }

  /** The table, in zeroed arrays from this source. */
  WeightTable compute(List<WeightTable> inputs, IntFunction<double[]> arrays) {
    List<List<Weight[]>> terms = termsOf(inputs);
    return switch (scaling) {
      case NOTHING -> WeightTable.summed(terms, arrays);
      case ALL_STATES -> WeightTable.normalised(terms, terms.size(), false, arrays);
      case LAST_VARIABLE ->
          WeightTable.normalised(terms, sizes[kept[kept.length - 1]], true, arrays);
    };
  }

  /** The same without its scaling. */
  WeightTable unscaled(List<WeightTable> inputs, IntFunction<double[]> arrays) {
    return WeightTable.summed(termsOf(inputs), arrays);
  }

  /** For each state of the result, the products whose sum it is. */
  private List<List<Weight[]>> termsOf(List<WeightTable> inputs) {
    int results = 1;
    for (int position : kept) {
      results *= sizes[position];
    }
    List<List<Weight[]>> terms = new ArrayList<>(results);
    for (int result = 0; result < results; result++) {
      terms.add(new ArrayList<>());
    }
    int[] states = new int[sizes.length];
    do {
      Weight[] term = new Weight[inputs.size()];
      int found = 0;
      for (; found < term.length; found++) {
        Weight weight = inputs.get(found).weights[index(states, sizes, scopes.get(found))];
        if (weight == null) {
          break;
        }
        term[found] = weight;
      }
      if (found == term.length) {
        terms.get(index(states, sizes, kept)).add(term);
      }
    } while (advance(states, sizes));
    return terms;
  }

  /** Steps to the next joint state, with the last variable the fastest; false after the last. */
  public static boolean advance(int[] states, int[] sizes) {
    for (int position = states.length - 1; position >= 0; position--) {
      if (++states[position] < sizes[position]) {
        return true;
      }
      states[position] = 0;
    }
    return false;
  }

  static int index(int[] states, int[] sizes, int[] scope) {
    int index = 0;
    for (int position : scope) {
      index = index * sizes[position] + states[position];
    }
    return index;
  }
}
