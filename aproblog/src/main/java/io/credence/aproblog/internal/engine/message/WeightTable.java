package io.credence.aproblog.internal.engine.message;

import io.credence.aproblog.internal.collect.ContentHash;
import io.credence.aproblog.internal.collect.Hashing;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * A weight for each joint state of some variables, of which the last varies fastest. A state that
 * cannot be has none. The weights never change.
 */
public final class WeightTable {
  /**
   * 64 units in the last place. The passes that make a message round a few times each, so a smaller
   * difference says nothing of the input. It is a seventieth of what a session counts as news.
   */
  private static final double ROUNDING = 0x1p-46;

  /** Slopes are sums whose terms cancel, so they lose more digits. */
  private static final double SLOPE_ROUNDING = 8 * ROUNDING;

  final @Nullable Weight[] weights;

  /** The table to which this was last found to be near. Many alike messages ask in a row. */
  @Nullable ContentHash near;

  /** The name under which it was first passed on. */
  @Nullable ContentHash kind;

  /** Whether it was computed a second time, from inputs that may have moved by rounding since. */
  boolean restored;

  private @Nullable WeightTable asDividend;
  private @Nullable WeightTable raised;

  public WeightTable(@Nullable Weight[] weights) {
    this.weights = weights;
  }

  /**
   * For each state the sum of its products, scaled so that each row of so many sums to 1.
   *
   * @param lossy whether a share may underflow, because nothing will be conditioned on it
   */
  static WeightTable normalised(
      List<List<Weight[]>> terms, int row, boolean lossy, IntFunction<double[]> arrays) {
    @Nullable Weight[] weights = new Weight[terms.size()];
    for (int from = 0; from < weights.length; from += row) {
      List<List<Weight[]>> possible = new ArrayList<>(terms.subList(from, from + row));
      possible.removeIf(List::isEmpty);
      List<Weight> sums = new ArrayList<>(possible.size());
      int count = 0;
      for (List<Weight[]> own : possible) {
        count += own.size();
        sums.add(Weight.plainSumOfProducts(own, arrays));
      }
      if (!lossy || sums.stream().noneMatch(Weight::isSafe)) {
        for (int i = 0; i < sums.size(); i++) {
          sums.set(i, sums.get(i).orInFull(possible.get(i)));
        }
      }
      // No term is above 1.
      Iterator<Weight> shares = Weight.sharesOf(sums, count).iterator();
      for (int state = from; state < from + row; state++) {
        weights[state] = terms.get(state).isEmpty() ? null : shares.next();
      }
    }
    return new WeightTable(weights);
  }

  /** For each state the sum of its products. */
  public static WeightTable summed(List<List<Weight[]>> terms) {
    return summed(terms, double[]::new);
  }

  static WeightTable summed(List<List<Weight[]>> terms, IntFunction<double[]> arrays) {
    @Nullable Weight[] weights = new Weight[terms.size()];
    for (int state = 0; state < weights.length; state++) {
      weights[state] = terms.get(state).isEmpty() ? null : Weight.sum(terms.get(state), arrays);
    }
    return new WeightTable(weights);
  }

  /** The weight of a table of one state, or 1 if that cannot be. */
  Weight only() {
    return Objects.requireNonNullElse(weights[0], Weight.ONE);
  }

  /** The same up to scale, with gradients that its many quotients can have in common. */
  WeightTable asDividend() {
    if (asDividend == null) {
      List<Gradient> gradients = new ArrayList<>();
      for (Weight weight : weights) {
        gradients.add(weight == null ? Gradient.NONE : weight.gradient);
      }
      List<Gradient> common = Gradient.madeCommon(gradients);
      @Nullable Weight[] same = new Weight[weights.length];
      for (int state = 0; state < same.length; state++) {
        same[state] =
            Objects.requireNonNullElse(weights[state], Weight.ONE).withGradient(common.get(state));
      }
      asDividend = new WeightTable(same);
    }
    return asDividend;
  }

  /** The same with no weight below this, which is the same at each call. */
  WeightTable raisedTo(double least) {
    if (raised == null) {
      @Nullable Weight[] higher = new Weight[weights.length];
      for (int state = 0; state < higher.length; state++) {
        Weight weight = weights[state];
        higher[state] = weight == null ? null : weight.raisedTo(least);
      }
      raised = new WeightTable(higher);
    }
    return raised;
  }

  boolean isAtLeast(double least) {
    return Arrays.stream(weights).allMatch(weight -> weight == null || weight.isAtLeast(least));
  }

  /** The states that cannot be; null if there are none. */
  public @Nullable BitSet impossibleStates() {
    BitSet states = new BitSet();
    for (int state = 0; state < weights.length; state++) {
      states.set(state, weights[state] == null);
    }
    return states.isEmpty() ? null : states;
  }

  /** Whether any state can be. */
  public boolean isPossible() {
    for (Weight weight : weights) {
      if (weight != null) {
        return true;
      }
    }
    return false;
  }

  /** Whether all states weigh the same, as in the message from facts with no evidence on them. */
  public boolean isFlat() {
    boolean alike = weights[0] != null;
    for (int state = 1; state < weights.length && alike; state++) {
      alike = areNear(weights[0], weights[state]);
    }
    return alike;
  }

  /** A hash that is nearly always the same for tables that differ by rounding alone. */
  long fingerprint() {
    long print = weights.length;
    for (Weight weight : weights) {
      print = Hashing.mix(print + (weight == null ? 0 : weight.fingerprint()));
    }
    return print;
  }

  boolean isNear(WeightTable other) {
    if (weights.length != other.weights.length) {
      return false;
    }
    for (int state = 0; state < weights.length; state++) {
      if (!areNear(weights[state], other.weights[state])) {
        return false;
      }
    }
    return true;
  }

  long bytes() {
    long bytes = 200 + 4L * weights.length;
    for (Weight weight : weights) {
      bytes += weight == null ? 0 : weight.bytes();
    }
    return bytes;
  }

  private static boolean areNear(@Nullable Weight one, @Nullable Weight other) {
    return (one == null || other == null)
        ? one == other
        : one.isNear(other, ROUNDING, SLOPE_ROUNDING);
  }
}
