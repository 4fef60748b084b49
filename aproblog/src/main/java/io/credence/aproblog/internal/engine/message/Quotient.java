package io.credence.aproblog.internal.engine.message;

import io.credence.aproblog.internal.collect.ContentHash;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A table divided by others, state by state. Nothing can be divided by 0, so a state that a table
 * rules out counts as 1 here, and the caller says which states the result rules out.
 */
public final class Quotient extends Recipe {
  private final List<Recipe> operands;
  private final BitSet impossible;

  private Quotient(List<Recipe> operands, BitSet impossible) {
    super(nameOf(operands, impossible));
    this.operands = operands;
    this.impossible = impossible;
  }

  /** A product without some of its factors, scaled to sum to 1. */
  public static Quotient without(
      Recipe product, List<? extends Recipe> factors, BitSet impossible) {
    List<Recipe> operands = new ArrayList<>(List.of(product));
    operands.addAll(factors);
    return new Quotient(operands, impossible);
  }

  /** A table with 1 for each state that it rules out, so that it can be divided out again. */
  public static Quotient filled(Recipe table) {
    return without(table, List.of(), new BitSet());
  }

  private static ContentHash nameOf(List<Recipe> operands, BitSet impossible) {
    long high = 0;
    long low = 0;
    for (Recipe divisor : operands.subList(1, operands.size())) {
      high += divisor.name().high();
      low += divisor.name().low();
    }
    return new ContentHash.Builder()
        .add(-1)
        .add(operands.get(0).name())
        .add(high)
        .add(low)
        .add(impossible.toLongArray())
        .build();
  }

  @Override
  protected List<Recipe> inputs() {
    return operands;
  }

  @Override
  protected WeightTable compute(List<WeightTable> inputs, TableStore store) {
    @Nullable Weight[] weights = new Weight[inputs.get(0).weights.length];
    WeightTable dividend = inputs.get(0).asDividend();
    List<Weight> tops = new ArrayList<>();
    List<Weight> bottoms = new ArrayList<>();
    for (int state = 0; state < weights.length; state++) {
      if (!impossible.get(state)) {
        tops.add(productOf(List.of(dividend), state));
        bottoms.add(productOf(inputs.subList(1, inputs.size()), state));
      }
    }
    if (!tops.isEmpty()) {
      List<Weight> shares = Weight.sharesOfQuotients(tops, bottoms);
      for (int state = 0, next = 0; state < weights.length; state++) {
        weights[state] = impossible.get(state) ? null : shares.get(next++);
      }
    }
    return new WeightTable(weights);
  }

  private static Weight productOf(List<WeightTable> tables, int state) {
    List<Weight> factors = new ArrayList<>();
    for (WeightTable table : tables) {
      Weight weight = table.weights[state];
      if (weight != null) {
        factors.add(weight);
      }
    }
    return Weight.sum(List.<Weight[]>of(factors.toArray(new Weight[0])));
  }
}
