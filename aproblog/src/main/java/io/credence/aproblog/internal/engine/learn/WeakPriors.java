package io.credence.aproblog.internal.engine.learn;

import io.credence.aproblog.internal.engine.learn.PatternTerm.Predictor;
import io.credence.beta.spi.Quantity;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The priors of {@code odds( unknown )}, made equally weak whatever the units of the numbers after
 * {@code for}. A ratio for a number is scaled by that number's spread in the cases. A rule that is
 * in every scorecard is the intercept, and its prior is on the score of the average case, so that
 * it does not matter where the other numbers have their zero.
 */
final class WeakPriors {
  /** So many standard deviations of a number are as large a step as from no to yes. */
  private static final double STEP = 2;

  /** The average case may lie this many times as far from the base rate as one sign moves it. */
  private static final double INTERCEPT = 2;

  /** The amounts of one label, over the scorecards that have it. */
  private static final class Column {
    final BitSet cards = new BitSet();
    double count;
    double mean;
    double squares;

    void add(int card, double amount, double times) {
      cards.set(card);
      double gap = amount - mean;
      count += times;
      mean += gap * times / count;
      squares += times * gap * (amount - mean);
    }

    boolean isConstant() {
      return squares <= 1e-20 * count * mean * mean;
    }
  }

  private final Map<Integer, Column> columns = new TreeMap<>(Comparator.reverseOrder());
  private final Map<Integer, LogDensity.Term> intercepts = new HashMap<>();
  private final Set<Integer> centred = new HashSet<>();

  /**
   * {@code labelOf} gives a pool's centre for each of its groups, and any other coordinate itself.
   */
  WeakPriors(List<PatternTerm> patterns, IntUnaryOperator labelOf, IntPredicate isBlank) {
    int card = 0;
    for (PatternTerm pattern : patterns) {
      for (Predictor each : pattern.predictors) {
        for (int i = 0; each.kind() == Quantity.Kind.RATIO && i < each.amounts().length; i++) {
          columns
              .computeIfAbsent(labelOf.applyAsInt(each.coordinates()[i]), key -> new Column())
              .add(card, each.amounts()[i], pattern.times);
        }
        card++;
      }
    }
    columns.forEach(
        (label, column) -> {
          if (isBlank.test(label) && column.isConstant() && !centred.contains(label)) {
            centreIfIntercept(label, column);
          }
        });
  }

  private void centreIfIntercept(int label, Column own) {
    List<Integer> beside = new ArrayList<>();
    for (Map.Entry<Integer, Column> other : columns.entrySet()) {
      if (other.getValue().cards.intersects(own.cards)) {
        if (!other.getValue().cards.stream().allMatch(own.cards::get)) {
          return;
        }
        beside.add(other.getKey());
      }
    }
    centred.addAll(beside);
    double unit = own.count * INTERCEPT * Quantity.WEAK;
    intercepts.put(
        label,
        new LogDensity.Square(
            beside.stream().mapToInt(Integer::intValue).toArray(),
            beside.stream()
                .map(columns::get)
                .mapToDouble(each -> each.mean * each.count / unit)
                .toArray(),
            0));
  }

  /** The standard deviation of the log of a blank ratio. */
  double deviation(int label) {
    Column column = columns.get(label);
    if (column == null) {
      return Quantity.WEAK;
    }
    double variance = column.squares / column.count;
    double square = column.mean * column.mean;
    boolean fromMean = centred.contains(label) && !column.isConstant();
    return Quantity.WEAK / (fromMean ? STEP * Math.sqrt(variance) : Math.sqrt(variance + square));
  }

  /** The prior of an intercept; null for any other coordinate. */
  LogDensity.@Nullable Term centred(int label) {
    return intercepts.get(label);
  }
}
