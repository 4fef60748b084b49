package io.credence.aproblog.internal.engine.learn;

import io.credence.aproblog.internal.engine.circuit.Circuit;
import io.credence.aproblog.internal.engine.evaluate.Evaluation;
import io.credence.beta.Beta;
import io.credence.beta.Dirichlet;
import io.credence.beta.Label;
import io.credence.beta.spi.Quantity;
import java.util.Arrays;
import java.util.List;

/**
 * The likelihood of one pattern. Each fraction of each of its choices has a <em>predictor</em> that
 * is linear in the coordinates: its log-odds, or for a rate the log of the events to expect. The
 * slope in a predictor comes from the circuit's expected counts, and the curvature from central
 * differences of that slope, which also takes in what hidden facts leave unknown.
 */
final class PatternTerm implements LogDensity.Term {
  /** About the cube root of a double's precision, where rounding and curvature cost alike. */
  private static final double STEP = 1e-4;

  /** The log of the least chance that a circuit is given. What is lost is added to the result. */
  private static final double LEAST = -300;

  /** One fraction of the choice in a slot. Those of a slot follow each other. */
  @SuppressWarnings("ArrayRecordComponent")
  record Predictor(
      int slot, Quantity.Kind kind, double offset, int[] coordinates, double[] amounts) {
    double at(double[] point) {
      double sum = offset;
      for (int i = 0; i < amounts.length; i++) {
        sum += amounts[i] * point[coordinates[i]];
      }
      return sum;
    }
  }

  /** The log of the pattern's probability; and by predictor its slope and the expected counts. */
  @SuppressWarnings("ArrayRecordComponent")
  record Counted(double log, double[] slopes, double[] taken, double[] passed) {}

  final List<Predictor> predictors;
  final double times;
  private final Circuit circuit;
  private final Label[] priors;
  private final int[] coordinates;

  PatternTerm(CasePattern pattern, List<Predictor> predictors, double times) {
    this.predictors = predictors;
    this.times = times;
    circuit = pattern.circuit();
    priors = pattern.parameters().stream().map(Parameter::prior).toArray(Label[]::new);
    coordinates =
        predictors.stream()
            .flatMapToInt(each -> Arrays.stream(each.coordinates))
            .distinct()
            .toArray();
  }

  @Override
  public int[] coordinates() {
    return coordinates;
  }

  /** About how many steps one evaluation takes. */
  long cost() {
    return 50L + circuit.terms() + 20L * predictors.size();
  }

  @Override
  public void addTo(LogDensity sum) {
    double[] values = predictorsAt(sum.point);
    Counted counted = count(values);
    sum.log += times * counted.log;
    spread(counted.slopes, times, (coordinate, value) -> sum.gradient[coordinate] += value);
    if (sum.information == null) {
      return;
    }
    if (predictors.size() <= coordinates.length) {
      for (int u = 0; u < values.length; u++) {
        double[] direction = new double[values.length];
        direction[u] = 1;
        Predictor moved = predictors.get(u);
        spread(
            bend(values, direction),
            times,
            (coordinate, value) -> {
              for (int i = 0; i < moved.amounts.length; i++) {
                sum.inform(coordinate, moved.coordinates[i], value * moved.amounts[i]);
              }
            });
      }
      return;
    }
    for (int moved : coordinates) {
      double[] direction = new double[values.length];
      for (int u = 0; u < direction.length; u++) {
        Predictor each = predictors.get(u);
        for (int i = 0; i < each.amounts.length; i++) {
          direction[u] += each.coordinates[i] == moved ? each.amounts[i] : 0;
        }
      }
      spread(bend(values, direction), times, (other, value) -> sum.inform(other, moved, value));
    }
  }

  double[] predictorsAt(double[] point) {
    double[] values = new double[predictors.size()];
    Arrays.setAll(values, u -> predictors.get(u).at(point));
    return values;
  }

  private interface Sink {
    void add(int coordinate, double value);
  }

  private void spread(double[] byPredictor, double factor, Sink sink) {
    for (int u = 0; u < byPredictor.length; u++) {
      Predictor each = predictors.get(u);
      for (int i = 0; byPredictor[u] != 0 && i < each.amounts.length; i++) {
        sink.add(each.coordinates[i], factor * byPredictor[u] * each.amounts[i]);
      }
    }
  }

  /** How fast the slopes fall along the direction. */
  private double[] bend(double[] values, double[] direction) {
    double longest = 0;
    for (double each : direction) {
      longest = Math.max(longest, Math.abs(each));
    }
    if (longest == 0) {
      return direction;
    }
    double step = STEP / longest;
    double[] before = count(ExpectationMaximisation.combined(values, -step, direction)).slopes;
    double[] after = count(ExpectationMaximisation.combined(values, step, direction)).slopes;
    Arrays.setAll(before, u -> (before[u] - after[u]) / (2 * step));
    return before;
  }

  Counted count(double[] values) {
    int size = values.length;
    double[] logTaken = new double[size];
    double[] logPassed = new double[size];
    for (int u = 0; u < size; u++) {
      boolean rate = predictors.get(u).kind == Quantity.Kind.RATE;
      logPassed[u] = rate ? -Math.exp(values[u]) : LogDensity.logChance(-values[u]);
      logTaken[u] =
          !rate
              ? logPassed[u] + values[u]
              : values[u] < LEAST ? values[u] : Math.log(-Math.expm1(logPassed[u]));
    }
    Evaluation evaluation = new Evaluation(circuit, labels(logTaken, logPassed));
    double[][] counts = evaluation.expectedCounts();
    double log = evaluation.point().logEvidence();
    double[] slopes = new double[size];
    double[] taken = new double[size];
    double[] passed = new double[size];
    for (int u = size - 1, outcome = 0; u >= 0; u--) {
      double[] own = counts[predictors.get(u).slot];
      boolean last = endsSlot(u);
      outcome = last ? own.length - 2 : outcome - 1;
      taken[u] = own[outcome];
      passed[u] = last ? own[outcome + 1] : taken[u + 1] + passed[u + 1];
      log +=
          taken[u] * Math.min(0, logTaken[u] - LEAST)
              + passed[u] * Math.min(0, logPassed[u] - LEAST);
      slopes[u] =
          predictors.get(u).kind == Quantity.Kind.RATE
              ? taken[u] * Math.exp(values[u] + logPassed[u] - logTaken[u])
                  + passed[u] * logPassed[u]
              : taken[u] * Math.exp(logPassed[u]) - passed[u] * Math.exp(logTaken[u]);
    }
    return new Counted(log, slopes, taken, passed);
  }

  private boolean endsSlot(int u) {
    return u + 1 == predictors.size() || predictors.get(u + 1).slot != predictors.get(u).slot;
  }

  /** Labels whose means are the choices' probabilities. */
  private Label[] labels(double[] logTaken, double[] logPassed) {
    Label[] labels = priors.clone();
    for (int u = 0; u < logTaken.length; ) {
      int slot = predictors.get(u).slot;
      double[] means = new double[Math.max(2, priors[slot].outcomes())];
      double rest = 0;
      for (int outcome = 0; outcome < means.length - 1; outcome++, u++) {
        means[outcome] = Math.max(Double.MIN_NORMAL, Math.exp(rest + Math.max(LEAST, logTaken[u])));
        rest += Math.max(LEAST, logPassed[u]);
      }
      means[means.length - 1] = Math.max(Double.MIN_NORMAL, Math.exp(rest));
      labels[slot] =
          priors[slot].outcomes() == 1
              ? Label.of(Beta.of(means[0], means[1]))
              : Label.of(Dirichlet.of(means));
    }
    return labels;
  }
}
