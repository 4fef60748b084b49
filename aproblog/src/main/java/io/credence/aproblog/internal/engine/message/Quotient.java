package io.credence.aproblog.internal.engine.message;

import io.credence.aproblog.internal.collect.ContentHash;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A table divided by others, state by state. Nothing can be divided by 0, so a state that a table
 * rules out counts as 1 here, and the caller says which states the result rules out.
 */
public final class Quotient extends Recipe {
  /**
   * A belief's states count as at least this, which no conclusion above 10⁻⁸⁰ can tell. All that
   * follows from it is then within the range of a double, and takes half the time.
   */
  private static final double LEAST_BELIEF = 1e-100;

  /** Dividing by less could raise such a state to where it matters. */
  private static final double LEAST_DIVISOR = 1e-50;

  private final List<Recipe> operands;

  /** Null if the first operand is a belief, and says so itself. */
  private final @Nullable BitSet impossible;

  private Quotient(Recipe dividend, List<? extends Recipe> divisors, @Nullable BitSet impossible) {
    super(nameOf(dividend, divisors, impossible));
    operands = new ArrayList<>(List.of(dividend));
    operands.addAll(divisors);
    this.impossible = impossible;
  }

  /** A product without some of its factors, scaled to sum to 1. */
  public static Quotient without(
      Recipe product, List<? extends Recipe> factors, BitSet impossible) {
    return new Quotient(product, factors, impossible);
  }

  /** The same for a product of all that a tree knows, without factors that rule out nothing. */
  public static Quotient ofBelief(Recipe belief, List<? extends Recipe> factors) {
    return new Quotient(belief, factors, null);
  }

  /** A table with 1 for each state that it rules out, so that it can be divided out again. */
  public static Quotient filled(Recipe table) {
    return without(table, List.of(), new BitSet());
  }

  private static ContentHash nameOf(
      Recipe dividend, List<? extends Recipe> divisors, @Nullable BitSet impossible) {
    long high = 0;
    long low = 0;
    for (Recipe divisor : divisors) {
      high += divisor.name().high();
      low += divisor.name().low();
    }
    return new ContentHash.Builder()
        .add(impossible == null ? -3 : -1)
        .add(dividend.name())
        .add(high)
        .add(low)
        .add(impossible == null ? new long[0] : impossible.toLongArray())
        .build();
  }

  @Override
  protected List<Recipe> inputs() {
    return operands;
  }

  @Override
  protected WeightTable compute(List<WeightTable> inputs, TableStore store) {
    @Nullable Weight[] weights = new Weight[inputs.get(0).weights.length];
    List<WeightTable> divisors = inputs.subList(1, inputs.size());
    BitSet excluded =
        impossible != null
            ? impossible
            : Objects.requireNonNullElseGet(inputs.get(0).impossibleStates(), BitSet::new);
    WeightTable dividend = inputs.get(0).asDividend();
    if (impossible == null
        && divisors.size() < 2
        && divisors.stream().allMatch(each -> each.isAtLeast(LEAST_DIVISOR))) {
      dividend = dividend.raisedTo(LEAST_BELIEF);
    }
    List<Weight> tops = new ArrayList<>();
    List<Weight> bottoms = new ArrayList<>();
    for (int state = 0; state < weights.length; state++) {
      if (!excluded.get(state)) {
        tops.add(productOf(List.of(dividend), state));
        bottoms.add(productOf(divisors, state));
      }
    }
    if (!tops.isEmpty()) {
      List<Weight> shares = Weight.sharesOfQuotients(tops, bottoms);
      for (int state = 0, next = 0; state < weights.length; state++) {
        weights[state] = excluded.get(state) ? null : shares.get(next++);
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
