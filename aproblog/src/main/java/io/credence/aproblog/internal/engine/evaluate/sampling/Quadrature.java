package io.credence.aproblog.internal.engine.evaluate.sampling;

import io.credence.aproblog.internal.engine.circuit.Circuit;
import io.credence.aproblog.internal.engine.evaluate.value.Quantiles;
import io.credence.aproblog.internal.engine.evaluate.value.StickBreaking;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Values of the labels, with weights, over which a circuit's outputs average to their exact means.
 * An output is a polynomial in each label, whose degree is how often one world can use that label.
 * So a label that is used once stands at its mean, as in ProbLog, and each other gets a {@link
 * GaussRule}. Where their product has too many points, those labels are drawn instead.
 */
public final class Quadrature implements BatchEvaluator.Source {
  /**
   * Exact to degree 255. Beyond that the points are still closer than any evidence can tell apart.
   */
  private static final int MOST_POINTS = 128;

  /** A rule that is not exact needs this many points to be better than draws. */
  private static final int FEWEST_INEXACT_POINTS = 8;

  /** With shapes this large, a label is its mean to the digits that a Gauss rule has. */
  private static final double SURE = 1e12;

  private static final int PASSES_PER_DEGREE = 16;
  private static final GaussRule UNUSED = new GaussRule(1, 1, 1);

  private final StickBreaking fractions;
  private final int[] degrees;

  /** What gives the labels that are used more than once, if no rules do. */
  private final BatchEvaluator.@Nullable Source draws;

  private final List<GaussRule> rules = new ArrayList<>();

  /** For each fraction, how many columns pass before it takes its next point. */
  private final int[] strides;

  private int columns = 1;
  private double[] logWeights = {0};

  /**
   * The quadrature for a circuit's queries and evidence, in at most as many columns as there are
   * draws.
   *
   * @param uses for each slot, how many rules have it
   */
  public Quadrature(
      Circuit circuit,
      int[] uses,
      StickBreaking fractions,
      BatchEvaluator.Source draws,
      int count) {
    this.fractions = fractions;
    degrees = new int[uses.length];
    int[] powers = new int[circuit.nodes()];
    // A degree takes one pass, as a few draws do. With more labels than that, no rules would fit.
    int passes = count / PASSES_PER_DEGREE;
    long formulas =
        Arrays.stream(fractions.labels)
            .filter(each -> !each.isFixed() && each.formula() != null)
            .count();
    for (int slot = 0; slot < uses.length; slot++) {
      if (fractions.labels[slot].isFixed()) {
        continue;
      }
      // Of a formula, the Beta that stands for it has only the mean right.
      boolean correlated =
          fractions.labels[slot].formula() != null && (uses[slot] > 1 || formulas > 1);
      degrees[slot] =
          correlated
              ? Integer.MAX_VALUE
              : uses[slot] > 1 && passes-- > 0 ? degree(circuit, slot, powers) : uses[slot];
    }
    int[] points = points(count);
    strides = new int[fractions.size()];
    this.draws = points == null ? draws : null;
    if (points == null) {
      columns = count;
      logWeights = new double[count];
      return;
    }
    for (int i = 0; i < points.length; i++) {
      rules.add(
          degrees[fractions.slots[i]] > 1
              ? new GaussRule(fractions.alpha[i], fractions.beta[i], points[i])
              : UNUSED);
      strides[i] = columns;
      if (points[i] > 1) {
        double[] before = logWeights;
        double[] own = rules.get(i).weights;
        columns *= points[i];
        logWeights = new double[columns];
        Arrays.setAll(
            logWeights,
            column -> before[column % before.length] + Math.log(own[column / before.length]));
      }
    }
  }

  public int columns() {
    return columns;
  }

  /**
   * A query's mean; empty if the labels are drawn, and too few of the draws count.
   *
   * @param odds its value in each column, as {@link Quantiles} holds them
   * @param evidence the log of its case's weight in each, if it has any; the array is used up
   */
  public Optional<QueryValues.Mean> mean(long origin, float[] odds, double @Nullable [] evidence) {
    double[] logs = evidence == null ? new double[columns] : evidence;
    Arrays.setAll(logs, column -> logs[column] + logWeights[column]);
    double[] relative = ImportanceWeights.relative(logs);
    if (draws != null && new ImportanceWeights(relative).tempered) {
      return Optional.empty();
    }
    double holds = 0;
    double fails = 0;
    for (int column = 0; column < columns; column++) {
      double own = Quantiles.odds(origin, odds[column]);
      holds += relative[column] * (own / (1 + own));
      fails += relative[column] / (1 + own);
    }
    return Optional.of(new QueryValues.Mean(holds / (holds + fails), fails / (holds + fails)));
  }

  @Override
  public void fill(int slot, int from, int count, double[][] outcomes) {
    if (draws != null && degrees[slot] > 1) {
      draws.fill(slot, from, count, outcomes);
      return;
    }
    int own = degrees[slot] > 1 ? fractions.count(slot) : 0;
    for (int outcome = own; outcome < outcomes.length; outcome++) {
      Arrays.fill(
          outcomes[outcome],
          0,
          count,
          own == 0 ? fractions.labels[slot].mean(outcome) : outcome == own ? 1 : 0);
    }
    double[] rest = outcomes[own];
    for (int outcome = 0; outcome < own; outcome++) {
      int fraction = fractions.first(slot) + outcome;
      GaussRule rule = rules.get(fraction);
      for (int column = 0; column < count; column++) {
        int point = (from + column) / strides[fraction] % rule.points.length;
        outcomes[outcome][column] = rest[column] * rule.points[point];
        rest[column] *= rule.complements[point];
      }
    }
  }

  /**
   * How many points each fraction gets; null if there would be too many, or labels are correlated.
   */
  private int @Nullable [] points(int most) {
    if (Arrays.stream(degrees).anyMatch(degree -> degree == Integer.MAX_VALUE)) {
      return null;
    }
    for (int limit = MOST_POINTS; limit >= FEWEST_INEXACT_POINTS; limit--) {
      int[] points = new int[fractions.size()];
      double product = 1;
      for (int i = 0; i < points.length; i++) {
        boolean sure = Math.min(fractions.alpha[i], fractions.beta[i]) > SURE;
        points[i] = sure ? 1 : Math.min(limit, degrees[fractions.slots[i]] / 2 + 1);
        product *= points[i];
      }
      if (product <= most) {
        return points;
      }
    }
    return null;
  }

  /** The highest power of a slot's leaves in any output. */
  private static int degree(Circuit circuit, int slot, int[] powers) {
    Arrays.fill(powers, 0, circuit.firstSum(), 0);
    Arrays.fill(powers, circuit.firstLeaf(slot), circuit.firstLeaf(slot + 1), 1);
    for (int node = circuit.firstSum(); node < powers.length; node++) {
      powers[node] = 0;
      for (int k = circuit.starts()[node];
          !circuit.isScale(node) && k < circuit.starts()[node + 1];
          k++) {
        powers[node] =
            Math.max(powers[node], powers[circuit.left()[k]] + powers[circuit.right()[k]]);
      }
    }
    int degree = powers[circuit.evidence()];
    for (int query = 0; query < circuit.queries(); query++) {
      degree =
          Math.max(degree, Math.max(powers[circuit.holds(query)], powers[circuit.fails(query)]));
    }
    return degree;
  }
}
