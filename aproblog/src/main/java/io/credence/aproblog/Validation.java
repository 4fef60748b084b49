package io.credence.aproblog;

import io.credence.beta.Beta;
import io.credence.beta.Interval;
import java.util.List;

/**
 * How well a model predicted the outcomes of past cases. Immutable.
 *
 * @param model the scores of the model's conclusions
 * @param baseRate the scores of always predicting the frequency in these same cases
 * @param reliability predicted against real frequency, for each tenth that has predictions
 * @param rules the check of each rule or named label that bears on a prediction, in text order
 * @param predictions what was scored, in the order of the cases
 * @param impossibleCases the cases that were left out because the model rules out their evidence
 * @param warnings each as {@code file: warning: text}
 * @param calibration whether the predictions are right as a whole: once, or for each head of a
 *     choice
 * @param groups the check of the intervals, on groups of cases with like predictions
 */
public record Validation(
    Scores model,
    Scores baseRate,
    List<Band> reliability,
    List<RuleCheck> rules,
    List<Prediction> predictions,
    List<Learned.ImpossibleCase> impossibleCases,
    List<String> warnings,
    List<Calibration> calibration,
    List<Group> groups) {
  /** Copies the lists. */
  public Validation {
    calibration = List.copyOf(calibration);
    groups = List.copyOf(groups);
    reliability = List.copyOf(reliability);
    rules = List.copyOf(rules);
    predictions = List.copyOf(predictions);
    impossibleCases = List.copyOf(impossibleCases);
    warnings = List.copyOf(warnings);
  }

  /** A validation with no check of the model as a whole. */
  public Validation(
      Scores model,
      Scores baseRate,
      List<Band> reliability,
      List<RuleCheck> rules,
      List<Prediction> predictions,
      List<Learned.ImpossibleCase> impossibleCases,
      List<String> warnings) {
    this(
        model,
        baseRate,
        reliability,
        rules,
        predictions,
        impossibleCases,
        warnings,
        List.of(),
        List.of());
  }

  /** Whether chance accounts for the difference between the predictions and the outcomes. */
  public boolean isCalibrated() {
    return calibration.stream()
        .allMatch(each -> each.level() == Verdict.AGREES && each.spread() == Verdict.AGREES);
  }

  /** Whether no more groups fell outside their ranges than chance accounts for, at the 5% level. */
  public boolean intervalsHold() {
    long misses = groups.stream().filter(group -> !group.isInside()).count();
    return misses == 0 || Beta.of((double) misses, groups.size() - misses + 1.0).cdf(0.1) >= 0.05;
  }

  /**
   * All the predictions against all the outcomes. The verdicts share the 5% level between them.
   *
   * @param head the head of a choice; empty for a lone atom
   * @param expected how many should have come true
   * @param observed how many did
   * @param pValue the chance of so large a difference if each probability is right
   * @param level whether the probabilities are too low or too high on average
   * @param slope by how much the log-odds would have to be multiplied to fit best; NaN if the cases
   *     cannot say
   * @param slopePValue the chance of a slope so far from 1 if each probability is right
   * @param spread whether the probabilities lie too near each other, which is {@code TOO_LOW}, or
   *     too far apart
   */
  public record Calibration(
      String head,
      int count,
      double expected,
      int observed,
      double pValue,
      Verdict level,
      double slope,
      double slopePValue,
      Verdict spread) {}

  /**
   * Cases with like predictions.
   *
   * @param head as in {@link Calibration}
   * @param predicted their mean probability
   * @param interval the 90% interval of that mean, which comes from the labels' uncertainty
   * @param range where the share that comes true lies with a chance of at least 90%, given that
   *     interval and chance
   * @param observed the share that came true
   */
  public record Group(
      String head,
      int count,
      double predicted,
      Interval interval,
      Interval range,
      double observed) {
    /** Whether the share lies in its range. */
    public boolean isInside() {
      return range.low() <= observed && observed <= range.high();
    }
  }

  /**
   * Three measures of predictions.
   *
   * @param logLoss the mean of −ln of the probability given to what happened; lower is better
   * @param brier the mean squared error; lower is better
   * @param auc the chance that a true outcome was rated above a false one; NaN if all are alike
   */
  public record Scores(double logLoss, double brier, double auc) {}

  /**
   * One conclusion beside what happened.
   *
   * @param index the case's position among those given, from 0
   * @param interval the 90% interval of the probability
   */
  public record Prediction(
      int index, String atom, double probability, boolean outcome, Interval interval) {
    /** One whose probability is known exactly. */
    public Prediction(int index, String atom, double probability, boolean outcome) {
      this(index, atom, probability, outcome, new Interval(0.9, probability, probability));
    }
  }

  /**
   * The predictions from {@code low} up to {@code high}.
   *
   * @param predicted their mean
   * @param observed the share of them that came true
   * @param interval where the real frequency lies with a chance of 90%, given so many outcomes
   */
  public record Band(
      double low, double high, int count, double predicted, double observed, Interval interval) {}

  /**
   * One rule against the outcomes that it bears on.
   *
   * @param count how many predictions it bears on
   * @param expected how many of them should have come true
   * @param observed how many did
   * @param pValue the chance of so large a disagreement if all the labels are right
   */
  public record RuleCheck(
      String rule,
      Place place,
      int count,
      double expected,
      int observed,
      double pValue,
      Verdict verdict) {}

  /** What the outcomes say of a rule, at the 5% level. */
  public enum Verdict {
    /** Chance and the labels' own uncertainty account for any difference. */
    AGREES,
    /** The outcomes disagree, but the rules that are flagged account for that. */
    EXPLAINED,
    /** The outcomes call for a higher label. */
    TOO_LOW,
    /** The outcomes call for a lower label. */
    TOO_HIGH,
    /** The outcomes disagree with a rule that has several heads, or no label of its own. */
    DISAGREES;

    /** Whether the rule's author should look at it. */
    public boolean isFlagged() {
      return this != AGREES && this != EXPLAINED;
    }
  }
}
