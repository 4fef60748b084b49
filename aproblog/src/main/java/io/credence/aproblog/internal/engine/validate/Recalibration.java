package io.credence.aproblog.internal.engine.validate;

import io.credence.aproblog.Validation.Calibration;
import io.credence.aproblog.Validation.Verdict;
import io.credence.aproblog.internal.engine.learn.Cholesky;
import io.credence.beta.Beta;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Whether probabilities are right as a whole, by Cox's two questions (1958): are they right on
 * average, and do their log-odds have the right slope? The labels' uncertainty is no excuse here,
 * since it is the probabilities that are bet on.
 */
public final class Recalibration {
  private static final double LEVEL = 0.05;
  private static final int MOST_ROUNDS = 50;

  /** Keeps the fit finite where the predictions separate the outcomes. */
  private static final double RIDGE = 1e-3;

  /** Log-odds that vary by less than this have no slope to speak of. */
  private static final double FLAT = 1e-6;

  private Recalibration() {}

  /**
   * One check for each head. The two heads of a yes-or-no choice say the same, so they count once.
   */
  public static List<Calibration> of(Map<String, List<ScoredOutcome>> byHead) {
    double level = LEVEL / 2 / (byHead.size() == 2 ? 1 : byHead.size());
    return byHead.entrySet().stream()
        .map(each -> of(each.getKey(), each.getValue(), level))
        .toList();
  }

  private static Calibration of(String head, List<ScoredOutcome> all, double level) {
    double expected = ScoredOutcome.expected(all);
    int observed = ScoredOutcome.positives(all);
    double excess = excess(all);
    double p = pValue(all, excess);
    List<ScoredOutcome> open =
        all.stream().filter(each -> each.probability() > 0 && each.probability() < 1).toList();
    double[] scores =
        open.stream()
            .mapToDouble(each -> Math.log(each.probability() / (1 - each.probability())))
            .toArray();
    int positives = ScoredOutcome.positives(open);
    double slope = Double.NaN;
    double slopeP = 1;
    if (positives > 0
        && positives < ScoredOutcome.count(open)
        && Arrays.stream(scores).anyMatch(score -> Math.abs(score - scores[0]) > FLAT)) {
      double[] free = fit(open, scores, true);
      slope = 1 + free[1];
      slopeP =
          RuleAudit.pValue(
              Math.sqrt(2 * Math.max(0, free[2] - fit(open, scores, false)[2]) / excess), 1);
    }
    return new Calibration(
        head,
        ScoredOutcome.count(all),
        expected,
        observed,
        p,
        verdict(p < level, observed > expected),
        slope,
        slopeP,
        verdict(slopeP < level, slope > 1));
  }

  private static Verdict verdict(boolean wrong, boolean low) {
    return !wrong ? Verdict.AGREES : low ? Verdict.TOO_LOW : Verdict.TOO_HIGH;
  }

  /**
   * How many times the variance grows because the outcomes of one case err together; at least 1.
   */
  static double excess(List<ScoredOutcome> all) {
    double bias =
        (ScoredOutcome.positives(all) - ScoredOutcome.expected(all)) / ScoredOutcome.count(all);
    Map<Integer, double[]> cases = new HashMap<>();
    double apart = 0;
    for (ScoredOutcome each : all) {
      double error = (each.outcome() ? 1 : 0) - each.probability() - bias;
      cases.computeIfAbsent(each.owner(), key -> new double[] {0, each.times()})[0] += error;
      apart += each.times() * error * error;
    }
    double together = cases.values().stream().mapToDouble(sum -> sum[1] * sum[0] * sum[0]).sum();
    return cases.size() < all.size() && together > apart ? together / apart : 1;
  }

  /** Both tails of the binomial with the count's mean and variance: a normal's are too thin. */
  private static double pValue(List<ScoredOutcome> all, double excess) {
    double sure =
        ScoredOutcome.count(all.stream().filter(each -> each.probability() == 1).toList());
    double mean = (ScoredOutcome.expected(all) - sure) / excess;
    double observed = (ScoredOutcome.positives(all) - sure) / excess;
    double squares =
        all.stream()
                .filter(each -> each.probability() < 1)
                .mapToDouble(each -> each.times() * each.probability() * each.probability())
                .sum()
            / excess;
    if (squares == 0 || observed < 0) {
      return Math.abs(observed - mean) < 0.5 ? 1 : 0;
    }
    double chance = Math.min(1, squares / mean);
    double trials = Math.max(mean / chance, observed);
    double atLeast =
        observed == 0 ? 1 : Beta.of(observed, trials - observed + 1).cdf(mean / trials);
    double atMost =
        observed == trials
            ? 1
            : Beta.of(observed + 1, trials - observed).chanceAbove(mean / trials);
    return Math.min(1, 2 * Math.min(atLeast, atMost));
  }

  /**
   * The best shift of the log-odds, the best change of their slope if free, and the log likelihood.
   */
  private static double[] fit(List<ScoredOutcome> all, double[] scores, boolean sloped) {
    double[] best = {0, 0, logLikelihood(all, scores, 0, 0)};
    for (int round = 0; round < MOST_ROUNDS; round++) {
      double[] gradient = {-RIDGE * best[0], -RIDGE * best[1]};
      double[][] information = {{RIDGE, 0}, {0, RIDGE}};
      for (int i = 0; i < scores.length; i++) {
        double p = 1 / (1 + Math.exp(-best[0] - (1 + best[1]) * scores[i]));
        double error = all.get(i).times() * ((all.get(i).outcome() ? 1 : 0) - p);
        double weight = all.get(i).times() * p * (1 - p);
        double x = sloped ? scores[i] : 0;
        gradient[0] += error;
        gradient[1] += error * x;
        information[0][0] += weight;
        information[1][0] += weight * x;
        information[1][1] += weight * x * x;
      }
      double[] step =
          Cholesky.of(information).map(each -> each.solve(gradient)).orElse(new double[2]);
      double before = best[2];
      for (double length = 1; length > FLAT && best[2] == before; length /= 2) {
        double shift = best[0] + length * step[0];
        double slope = best[1] + length * step[1];
        double log = logLikelihood(all, scores, shift, slope);
        best = log > before ? new double[] {shift, slope, log} : best;
      }
      if (best[2] - before < FLAT * FLAT) {
        break;
      }
    }
    return best;
  }

  private static double logLikelihood(
      List<ScoredOutcome> all, double[] scores, double shift, double slope) {
    double log = -RIDGE * (shift * shift + slope * slope) / 2;
    for (int i = 0; i < scores.length; i++) {
      double score = (all.get(i).outcome() ? 1 : -1) * (shift + (1 + slope) * scores[i]);
      log += all.get(i).times() * (Math.min(0, score) - Math.log1p(Math.exp(-Math.abs(score))));
    }
    return log;
  }
}
