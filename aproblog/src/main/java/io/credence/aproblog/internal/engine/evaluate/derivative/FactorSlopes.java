package io.credence.aproblog.internal.engine.evaluate.derivative;

import io.credence.aproblog.internal.engine.evaluate.value.StickBreaking;
import io.credence.beta.spi.NormalScore;
import java.util.HashMap;
import java.util.Map;

/**
 * Makes slopes independent. Fractions with a formula share normal factors, so their slopes are
 * summed by factor before anyone squares them. Each sum is passed on under the number of some such
 * fraction.
 */
final class FactorSlopes implements Slopes.Sink {
  private final StickBreaking fractions;
  private final Slopes.Sink sink;
  private final Map<Integer, Map<Long, Double>> sums = new HashMap<>();
  private int some;

  FactorSlopes(StickBreaking fractions, Slopes.Sink sink) {
    this.fractions = fractions;
    this.sink = sink;
  }

  @Override
  public void accept(int query, int fraction, double slope) {
    NormalScore score = fractions.score(fraction);
    if (score == null) {
      sink.accept(query, fraction, slope);
    } else if (slope != 0) {
      some = fraction;
      Map<Long, Double> own = sums.computeIfAbsent(query, key -> new HashMap<>());
      for (int k = 0; k < score.factors().length; k++) {
        own.merge(score.factors()[k], slope * score.weights()[k], Double::sum);
      }
    }
  }

  /** Passes on the sums. */
  void finish() {
    sums.forEach((query, own) -> own.values().forEach(slope -> sink.accept(query, some, slope)));
  }
}
