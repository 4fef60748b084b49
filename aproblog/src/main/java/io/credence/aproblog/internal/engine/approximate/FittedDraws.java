package io.credence.aproblog.internal.engine.approximate;

import io.credence.aproblog.spi.ground.Unknown;
import java.util.Arrays;
import java.util.Map;

/**
 * Draws of some labels that take the place of their own, because a case's evidence lies elsewhere.
 *
 * @param outcomes for each such label and each of its outcomes, the probability in each draw
 * @param logRatios for each draw, how much likelier the labels' own distributions make it
 * @param farOut whether the case has weight where the labels' own draws do not reach at all
 */
@SuppressWarnings("ArrayRecordComponent")
record FittedDraws(Map<Unknown, double[][]> outcomes, double[] logRatios, boolean farOut) {
  /** Every label keeps its own draws. */
  static final FittedDraws NONE = new FittedDraws(Map.of(), new double[TrialChances.DRAWS], false);

  /** The chances of these trials under these draws. */
  TrialChances appliedTo(TrialChances trials) {
    return outcomes.isEmpty() ? trials : trials.with(outcomes, true);
  }

  /** From the log-probability of a case's evidence under each of these draws. */
  DrawWeights weigh(double[] logLikelihoods) {
    double[] logs = new double[logRatios.length];
    Arrays.setAll(logs, draw -> logLikelihoods[draw] + logRatios[draw]);
    return DrawWeights.ofLogs(logs);
  }
}
