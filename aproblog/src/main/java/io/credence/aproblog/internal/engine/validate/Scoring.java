package io.credence.aproblog.internal.engine.validate;

import io.credence.aproblog.Validation.Band;
import io.credence.aproblog.Validation.Scores;
import io.credence.beta.Beta;
import io.credence.beta.Interval;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;

/**
 * Log loss, Brier score and the area under the ROC curve, defined as in scikit-learn's {@code
 * log_loss}, {@code brier_score_loss} and {@code roc_auc_score} (one against the rest, macro).
 */
public final class Scoring {
  /** The least probability that log loss takes, as in scikit-learn: so a miss costs 36. */
  private static final double LEAST = Math.ulp(1.0);

  private static final int BANDS = 10;
  private static final double LEVEL = 0.9;

  private final List<List<ScoredOutcome>> questions = new ArrayList<>();
  private final Map<String, List<ScoredOutcome>> byHead = new TreeMap<>();

  /** Adds a lone atom, or all the heads of a choice. */
  public void add(List<ScoredOutcome> question) {
    questions.add(question);
    for (ScoredOutcome each : question) {
      byHead.computeIfAbsent(each.head(), head -> new ArrayList<>()).add(each);
    }
  }

  /** The forecasts for each head. */
  public Map<String, List<ScoredOutcome>> byHead() {
    return byHead;
  }

  /** The scores of the forecasts. */
  public Scores model() {
    return scores(ScoredOutcome::probability);
  }

  /** The scores of giving each head its frequency. */
  public Scores baseRate() {
    Map<String, Double> rates = new HashMap<>();
    byHead.forEach(
        (head, all) ->
            rates.put(head, (double) ScoredOutcome.positives(all) / ScoredOutcome.count(all)));
    return scores(each -> rates.getOrDefault(each.head(), 0.0));
  }

  /** How many outcomes were given no chance at all. */
  public long ruledOut() {
    return questions.stream()
        .filter(each -> chance(each, ScoredOutcome::probability) == 0)
        .mapToLong(each -> each.get(0).times())
        .sum();
  }

  /** The forecasts by tenths of probability. */
  public List<Band> reliability() {
    Map<Integer, List<ScoredOutcome>> tenths = new TreeMap<>();
    for (ScoredOutcome each : questions.stream().flatMap(List::stream).toList()) {
      // A probability of 0.3 may have been computed as 0.29999999999999993.
      int tenth = Math.min(BANDS - 1, (int) (each.probability() * BANDS + 1e-9));
      tenths.computeIfAbsent(tenth, key -> new ArrayList<>()).add(each);
    }
    List<Band> bands = new ArrayList<>();
    tenths.forEach(
        (tenth, all) ->
            bands.add(
                new Band(
                    (double) tenth / BANDS,
                    (tenth + 1.0) / BANDS,
                    ScoredOutcome.count(all),
                    ScoredOutcome.expected(all) / ScoredOutcome.count(all),
                    (double) ScoredOutcome.positives(all) / ScoredOutcome.count(all),
                    jeffreys(ScoredOutcome.positives(all), ScoredOutcome.count(all)))));
    return bands;
  }

  /** From the prior Beta(½, ½), and reaching 0 or 1 where the frequency does. */
  private static Interval jeffreys(int positives, int count) {
    Interval central = Beta.of(positives + 0.5, count - positives + 0.5).interval(LEVEL);
    return new Interval(
        LEVEL, positives == 0 ? 0 : central.low(), positives == count ? 1 : central.high());
  }

  private Scores scores(ToDoubleFunction<ScoredOutcome> probability) {
    double logLoss = 0;
    double squares = 0;
    double count = 0;
    for (List<ScoredOutcome> question : questions) {
      count += question.get(0).times();
      logLoss -= question.get(0).times() * Math.log(Math.max(LEAST, chance(question, probability)));
      for (ScoredOutcome each : question) {
        double error = probability.applyAsDouble(each) - (each.outcome() ? 1 : 0);
        // Two heads are one yes-or-no question, whose error would otherwise count twice.
        squares +=
            each.times() * error * error / (!each.head().isEmpty() && byHead.size() == 2 ? 2 : 1);
      }
    }
    double auc =
        byHead.values().stream()
            .mapToDouble(all -> auc(all, probability))
            .filter(each -> !Double.isNaN(each))
            .average()
            .orElse(Double.NaN);
    return new Scores(logLoss / count, squares / count, auc);
  }

  /** The probability that was given to what happened. */
  private static double chance(
      List<ScoredOutcome> question, ToDoubleFunction<ScoredOutcome> probability) {
    return question.stream()
        .filter(ScoredOutcome::outcome)
        .mapToDouble(probability)
        .findFirst()
        .orElse(1 - probability.applyAsDouble(question.get(0)));
  }

  /** The share of pairs of a true and a false outcome that are in order; a tie counts half. */
  private static double auc(List<ScoredOutcome> all, ToDoubleFunction<ScoredOutcome> probability) {
    Map<Double, int[]> counts = new TreeMap<>();
    for (ScoredOutcome each : all) {
      int[] tied = counts.computeIfAbsent(probability.applyAsDouble(each), key -> new int[2]);
      tied[each.outcome() ? 1 : 0] += each.times();
    }
    double ordered = 0;
    double negatives = 0;
    for (int[] tied : counts.values()) {
      ordered += tied[1] * (negatives + tied[0] / 2.0);
      negatives += tied[0];
    }
    return ordered / (negatives * ScoredOutcome.positives(all));
  }
}
