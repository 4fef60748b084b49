package io.credence.aproblog.internal.engine.approximate;

import io.credence.aproblog.internal.collect.Hashing;
import io.credence.aproblog.internal.collect.LongIndex;
import io.credence.aproblog.internal.engine.circuit.StepBudget;
import io.credence.aproblog.internal.engine.evaluate.sampling.StratifiedLabels;
import io.credence.aproblog.spi.ground.Unknown;
import io.credence.beta.Label;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The chance of each Bernoulli trial under each draw of the labels. A choice among several heads is
 * a row of trials, each drawn if the earlier ones failed. The draws form a Latin hypercube.
 */
final class TrialChances {
  /** Enough for a standard deviation to within about 6%, and a mean to far less than that. */
  static final int DRAWS = 128;

  /** The most outcomes of uncertain labels, which take two kilobytes each. */
  private static final int MOST_OUTCOMES = 250_000;

  private record Row(Unknown unknown, List<Integer> order) {}

  private final long seed;
  private final boolean drawn;
  private final @Nullable TrialChances parent;
  private final StratifiedLabels strata = new StratifiedLabels(DRAWS);
  private final Map<Unknown, double[][]> outcomes = new HashMap<>();
  private final LongIndex taken = new LongIndex(8);
  private final Map<Row, Integer> rows = new LinkedHashMap<>();
  private final Map<Unknown, Label> labels = new HashMap<>();
  private final List<Unknown> unknownOf = new ArrayList<>();

  /** For each trial, one chance for each draw, or one for all. */
  private final List<double[]> chances = new ArrayList<>();

  private int uncertainOutcomes;

  /** If not {@code drawn}, every label stays at its mean. */
  TrialChances(long seed, boolean drawn) {
    this(seed, drawn, null);
  }

  private TrialChances(long seed, boolean drawn, @Nullable TrialChances parent) {
    this.seed = seed;
    this.drawn = drawn;
    this.parent = parent;
  }

  /** No trials yet, but the same draws of the labels that these have. */
  TrialChances sameDraws() {
    return new TrialChances(seed, drawn, this);
  }

  /**
   * The same trials, with other draws of some labels. The rest keep their draws if {@code drawn},
   * and are otherwise at their means.
   */
  TrialChances with(Map<Unknown, double[][]> instead, boolean drawn) {
    TrialChances other = new TrialChances(seed, drawn, parent);
    other.outcomes.putAll(drawn ? outcomes : Map.of());
    other.outcomes.putAll(instead);
    rows.keySet().forEach(row -> other.row(row.unknown, labelOf(row.unknown), row.order));
    return other;
  }

  /** The first of a row of trials for these outcomes, in this order. */
  int row(Unknown unknown, Label label, List<Integer> order) {
    return rows.computeIfAbsent(
        new Row(unknown, order),
        row -> {
          labels.put(unknown, label);
          unknownOf.addAll(Collections.nCopies(order.size(), unknown));
          return add(drawsOf(unknown, label), order);
        });
  }

  Unknown unknownOf(int trial) {
    return unknownOf.get(trial);
  }

  /** The unknown must have a trial. */
  Label labelOf(Unknown unknown) {
    return Objects.requireNonNull(labels.get(unknown));
  }

  int size() {
    return chances.size();
  }

  /** Whether the trial's chance differs between draws. */
  boolean varies(int trial) {
    return chances.get(trial).length > 1;
  }

  double chance(int trial, int draw) {
    double[] own = chances.get(trial);
    return own[draw & (own.length - 1)];
  }

  /** Every trial's chance under one draw. */
  double[] at(int draw) {
    double[] all = new double[size()];
    Arrays.setAll(all, trial -> chance(trial, draw));
    return all;
  }

  /** Every trial's chance, averaged over the draws. */
  double[] means() {
    double[] all = new double[size()];
    Arrays.setAll(
        all, trial -> Arrays.stream(chances.get(trial)).sum() / chances.get(trial).length);
    return all;
  }

  private int add(double[][] draws, List<Integer> order) {
    double[] left = new double[draws[0].length];
    boolean[] listed = new boolean[draws.length];
    order.forEach(outcome -> listed[outcome] = true);
    for (int outcome = draws.length - 1; outcome >= 0; outcome--) {
      for (int draw = 0; !listed[outcome] && draw < left.length; draw++) {
        left[draw] += draws[outcome][draw];
      }
    }
    double[][] row = new double[order.size()][left.length];
    for (int i = row.length - 1; i >= 0; i--) {
      double[] own = draws[order.get(i)];
      for (int draw = 0; draw < left.length; draw++) {
        left[draw] += own[draw];
        row[i][draw] = own[draw] == 0 ? 0 : own[draw] / left[draw];
      }
    }
    Collections.addAll(chances, row);
    return chances.size() - row.length;
  }

  /** For each outcome of the label, its probability in each draw, or in all if it is fixed. */
  double[][] drawsOf(Unknown unknown, Label label) {
    double[][] known =
        parent == null || outcomes.containsKey(unknown) ? null : parent.outcomes.get(unknown);
    return known != null ? known : outcomes.computeIfAbsent(unknown, key -> draw(key, label));
  }

  private double[][] draw(Unknown unknown, Label label) {
    if (!drawn || label.isFixed()) {
      double[][] means = new double[label.outcomes() + (label.exhaustive() ? 0 : 1)][];
      Arrays.setAll(means, outcome -> new double[] {label.mean(outcome)});
      return means;
    }
    StepBudget.stopIfInterrupted();
    uncertainOutcomes += label.outcomes();
    if (uncertainOutcomes > MOST_OUTCOMES) {
      throw new Unreliable("it has too many different uncertain labels to draw them all");
    }
    long name = Chance.key(Chance.key(unknown.origin().name()), Chance.key(unknown.name()));
    long key = Chance.key(Chance.key(seed, name), label.hashCode());
    while (parent != null && parent.taken.find(key) >= 0) {
      key = Hashing.mix(key);
    }
    return strata.draw(label, Chance.unique(key, taken));
  }
}
