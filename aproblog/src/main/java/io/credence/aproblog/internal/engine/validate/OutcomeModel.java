package io.credence.aproblog.internal.engine.validate;

import io.credence.aproblog.internal.collect.Rows;
import io.credence.aproblog.internal.engine.evaluate.Evaluation;
import io.credence.aproblog.internal.engine.evaluate.value.StickBreaking;
import io.credence.aproblog.internal.engine.learn.CasePattern;
import io.credence.aproblog.internal.engine.learn.Parameter;
import io.credence.aproblog.internal.engine.learn.Underlying;
import io.credence.aproblog.spi.ground.Origin;
import io.credence.beta.Label;
import io.credence.beta.spi.Formula;
import io.credence.beta.spi.NormalScore;
import io.credence.beta.spi.Quantity;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * The log-odds of independent outcomes, and how they move when a rule is wrong in some {@link
 * Direction}. Outcomes with the same odds are one <em>trial</em>, with a count.
 */
final class OutcomeModel {
  /** The head of a direction that moves the odds themselves, for a rule with no label to move. */
  static final int NO_LABEL = -1;

  /** A way to be wrong: the log-odds of this head are off by one amount in all the rule's uses. */
  record Direction(Origin rule, int head) {}

  /** A sparse vector over the outcomes of all labels. An index may come more than once. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Slopes(int[] indices, double[] values) {}

  final List<Direction> directions = new ArrayList<>();
  final int[] counts;
  final int[] positives;

  private final List<Contrast> trials;
  private final List<CasePattern> patterns = new ArrayList<>();

  /** For each trial, twice the number of each of its patterns, plus 1 if it divides. */
  private final Rows terms;

  /** The index of each label's first outcome; and for each outcome, the directions that move it. */
  private final Map<Parameter, Integer> firstOutcomes = new LinkedHashMap<>();

  private final List<Slopes> moves = new ArrayList<>();

  /** {@code outcomes} holds for each contrast how often it came out false, and how often true. */
  OutcomeModel(Map<Contrast, int[]> outcomes, Underlying underlying) {
    trials = List.copyOf(outcomes.keySet());
    counts = outcomes.values().stream().mapToInt(each -> each[0] + each[1]).toArray();
    positives = outcomes.values().stream().mapToInt(each -> each[1]).toArray();
    terms = new Rows(trials.size(), trials.size());
    Map<CasePattern, Integer> numbers = new LinkedHashMap<>();
    for (Contrast trial : trials) {
      trial.whenTrue().forEach(each -> terms.add(2 * number(each, numbers)));
      trial.whenFalse().forEach(each -> terms.add(2 * number(each, numbers) + 1));
      terms.endRow();
    }
    patterns.addAll(numbers.keySet());
    Map<Direction, Integer> found = new LinkedHashMap<>();
    for (Parameter each : patterns.stream().flatMap(p -> p.parameters().stream()).toList()) {
      if (firstOutcomes.putIfAbsent(each, moves.size()) == null) {
        for (int head = 0; head <= each.prior().outcomes(); head++) {
          moves.add(movesOf(each, head, underlying, found));
        }
      }
    }
    double[] largest = new double[found.size()];
    for (Slopes each : moves) {
      for (int k = 0; k < each.indices.length; k++) {
        largest[each.indices[k]] = Math.max(largest[each.indices[k]], Math.abs(each.values[k]));
      }
    }
    // Whatever its units, a shift of 1 moves no log-odds by more than 1.
    moves.forEach(
        each ->
            Arrays.setAll(
                each.values,
                k -> each.values[k] == 0 ? 0 : each.values[k] / largest[each.indices[k]]));
    Set<Origin> labelled = found.keySet().stream().map(Direction::rule).collect(Collectors.toSet());
    trials.stream()
        .flatMap(trial -> trial.rules().stream())
        .filter(rule -> !labelled.contains(rule))
        .forEach(rule -> number(new Direction(rule, NO_LABEL), found));
    directions.addAll(found.keySet());
  }

  /** How far the log-odds of this outcome move with each rule whose label it comes from. */
  private static Slopes movesOf(
      Parameter choice, int head, Underlying underlying, Map<Direction, Integer> found) {
    Label label = choice.prior();
    if (head == label.outcomes() || !(label.mean(head) > 0 && label.mean(head) < 1)) {
      return new Slopes(new int[0], new double[0]);
    }
    int[] directions =
        underlying.of(choice).stream()
            .mapToInt(each -> number(new Direction(each.origin(), head), found))
            .toArray();
    double[] amounts = new double[directions.length];
    Formula formula = label.formula();
    Arrays.setAll(
        amounts,
        i -> formula != null && formula.kind() == Quantity.Kind.RATIO ? formula.amount(i) : 1);
    return new Slopes(directions, amounts);
  }

  private static <T> int number(T key, Map<T, Integer> numbers) {
    return numbers.computeIfAbsent(key, absent -> numbers.size());
  }

  /** The model where each direction is off by its shift. */
  Shifted at(double[] shifts) {
    return new Shifted(shifts);
  }

  /** The trials' probabilities and slopes at some shifts. */
  final class Shifted {
    final double[] probabilities = new double[counts.length];

    /** For each trial, the variance of its number of true outcomes. */
    final double[] variances = new double[counts.length];

    private final Slopes[] slopes = new Slopes[patterns.size()];
    private final Map<Integer, double[]> weights = new HashMap<>();

    private Shifted(double[] shifts) {
      double[] logs = new double[slopes.length];
      for (int i = 0; i < logs.length; i++) {
        logs[i] = evaluate(i, shifts);
      }
      double[] logOdds = new double[counts.length];
      for (int trial = 0; trial < logOdds.length; trial++) {
        for (int term : terms.row(trial)) {
          logOdds[trial] += sign(term) * logs[term >> 1];
        }
      }
      for (int direction = 0; direction < shifts.length; direction++) {
        if (shifts[direction] != 0 && directions.get(direction).head == NO_LABEL) {
          double shift = shifts[direction];
          double[] matched = weights(direction);
          Arrays.setAll(logOdds, trial -> logOdds[trial] + shift * matched[trial]);
        }
      }
      Arrays.setAll(probabilities, trial -> 1 / (1 + Math.exp(-logOdds[trial])));
      Arrays.setAll(variances, i -> counts[i] * probabilities[i] / (1 + Math.exp(logOdds[i])));
    }

    /** Notes the slope of the pattern's log in the log-odds of each outcome, and gives the log. */
    private double evaluate(int number, double[] shifts) {
      List<Parameter> parameters = patterns.get(number).parameters();
      Label[] labels = parameters.stream().map(each -> moved(each, shifts)).toArray(Label[]::new);
      Evaluation evaluation = new Evaluation(patterns.get(number).circuit(), labels);
      double[][] expected = evaluation.expectedCounts();
      int size = Arrays.stream(expected).mapToInt(each -> each.length).sum();
      Slopes found = new Slopes(new int[size], new double[size]);
      int next = 0;
      for (int slot = 0; slot < labels.length; slot++) {
        double total = Arrays.stream(expected[slot]).sum();
        int first = firstOutcomes.getOrDefault(parameters.get(slot), 0);
        for (int outcome = 0; outcome < expected[slot].length; outcome++) {
          found.indices[next] = first + outcome;
          found.values[next++] = expected[slot][outcome] - total * labels[slot].mean(outcome);
        }
      }
      slopes[number] = found;
      return evaluation.point().logEvidence();
    }

    private Label moved(Parameter parameter, double[] shifts) {
      Label label = parameter.prior();
      int first = firstOutcomes.getOrDefault(parameter, 0);
      double[] means = new double[label.outcomes() + 1];
      boolean any = false;
      for (int outcome = 0; outcome < means.length; outcome++) {
        Slopes own = moves.get(first + outcome);
        double shift = 0;
        for (int k = 0; k < own.indices.length; k++) {
          shift += own.values[k] * shifts[own.indices[k]];
        }
        means[outcome] = label.mean(outcome) * Math.exp(shift);
        any |= shift != 0;
      }
      double total = Arrays.stream(means).sum();
      return any
          ? Label.exclusive(
              Arrays.stream(means, 0, label.outcomes()).map(each -> each / total).toArray())
          : label;
    }

    /** The same as {@link #weights}, kept for the next call. It must not be changed. */
    double[] keptWeights(int direction) {
      return weights.computeIfAbsent(direction, this::weights);
    }

    /** For each trial, the slope of its log-odds in this direction. */
    double[] weights(int direction) {
      double[] found = new double[counts.length];
      if (directions.get(direction).head == NO_LABEL) {
        Origin rule = directions.get(direction).rule;
        Arrays.setAll(found, trial -> trials.get(trial).rules().contains(rule) ? 1 : 0);
        return found;
      }
      double[] byPattern = new double[slopes.length];
      for (int i = 0; i < slopes.length; i++) {
        for (int k = 0; k < slopes[i].indices.length; k++) {
          Slopes own = moves.get(slopes[i].indices[k]);
          for (int m = 0; m < own.indices.length; m++) {
            byPattern[i] += own.indices[m] == direction ? own.values[m] * slopes[i].values[k] : 0;
          }
        }
      }
      for (int trial = 0; trial < found.length; trial++) {
        for (int k = terms.start(trial); k < terms.end(trial); k++) {
          found[trial] += sign(terms.at(k)) * byPattern[terms.at(k) >> 1];
        }
      }
      return found;
    }

    /** The variance that the labels give to the weighted sum of the expected true outcomes. */
    double labelVariance(double[] byTrial) {
      double[] byPattern = new double[slopes.length];
      for (int trial = 0; trial < byTrial.length; trial++) {
        double weight = byTrial[trial] * variances[trial];
        for (int k = terms.start(trial); weight != 0 && k < terms.end(trial); k++) {
          byPattern[terms.at(k) >> 1] += sign(terms.at(k)) * weight;
        }
      }
      double[] gradient = new double[moves.size()];
      for (int i = 0; i < slopes.length; i++) {
        for (int k = 0; k < slopes[i].indices.length; k++) {
          gradient[slopes[i].indices[k]] += byPattern[i] * slopes[i].values[k];
        }
      }
      double variance = 0;
      Map<Long, Double> byFactor = new HashMap<>();
      for (Map.Entry<Parameter, Integer> entry : firstOutcomes.entrySet()) {
        Label label = entry.getKey().prior();
        Formula formula = label.formula();
        StickBreaking breaks = new StickBreaking(new Label[] {label});
        double later = gradient[entry.getValue() + breaks.size()];
        for (int i = breaks.size() - 1; i >= 0; i--) {
          double slope = breaks.rise(i) * gradient[entry.getValue() + i] - breaks.fall(i) * later;
          later += gradient[entry.getValue() + i];
          if (formula == null) {
            variance += slope * slope;
          } else {
            NormalScore score = formula.score(i);
            for (int k = 0; slope != 0 && k < score.factors().length; k++) {
              byFactor.merge(score.factors()[k], slope * score.weights()[k], Double::sum);
            }
          }
        }
      }
      return variance + byFactor.values().stream().mapToDouble(slope -> slope * slope).sum();
    }
  }

  private static int sign(int term) {
    return 1 - 2 * (term & 1);
  }
}
