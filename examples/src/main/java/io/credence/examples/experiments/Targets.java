package io.credence.examples.experiments;

import io.credence.aproblog.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** What the experiments must show. */
final class Targets {
  private static final double FROM_PAPER = 0.01;
  private static final double PREDICTION = 0.05;
  private static final double COVERAGE = 0.025;

  private Targets() {}

  /** A line for each target that the outcome misses. */
  static List<String> missed(MethodScores outcome) {
    List<String> missed = new ArrayList<>(missed(outcome.score(Method.SAMPLING)));
    double[] printed = Paper.actual(outcome);
    if (printed.length > 0) {
      double beta = outcome.score(Method.BETA_SEMIRING).actual();
      double logic = outcome.score(Method.SUBJECTIVE_LOGIC).actual();
      if (outcome.size() == 10 && !(Math.abs(beta - printed[0]) <= FROM_PAPER)) {
        missed.add(line("beta-semiring has RMSE %.4f, and the paper %.4f", beta, printed[0]));
      }
      if (!(beta < logic)) {
        missed.add(line("beta-semiring has RMSE %.4f, and subjective-logic %.4f", beta, logic));
      }
    }
    return missed.stream().map(line -> outcome.name() + ": " + line).toList();
  }

  /**
   * A line for each target that a method misses with evidence from the truth. Each program has one
   * truth there, so chance is allowed for: three standard errors, and Kolmogorov's bound at 5%.
   */
  static List<String> missedInUse(MethodScores outcome, Method method) {
    RunningScore score = outcome.score(method);
    return missed(
            score,
            score.shortfall(),
            3 * score.standardError() / score.actual(),
            1.36 / Math.sqrt((double) score.trials()))
        .stream()
        .map(line -> outcome.name() + ", in use: " + line)
        .toList();
  }

  /** The targets for an honest method that a score misses. */
  static List<String> missed(RunningScore score) {
    return missed(score, score.gap(), 0, 0);
  }

  private static List<String> missed(
      RunningScore score, double gap, double ofError, double ofCoverage) {
    List<String> missed = new ArrayList<>();
    if (!(Math.abs(score.predicted() / score.actual() - 1) <= PREDICTION + ofError)) {
      missed.add(line("predicted RMSE %.4f, but actual %.4f", score.predicted(), score.actual()));
    }
    if (!(gap <= COVERAGE + ofCoverage)) {
      missed.add(line("coverage is off by %.4f, more than %.3f", gap, COVERAGE + ofCoverage));
    }
    return missed;
  }

  private static String line(String format, double found, double expected) {
    return String.format(Locale.ROOT, format, found, expected);
  }
}
