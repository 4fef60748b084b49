package io.credence.aproblog.internal.engine.message;

import io.credence.aproblog.internal.collect.Cache;
import io.credence.aproblog.internal.engine.evaluate.SampleLayout;
import io.credence.beta.Label;
import org.jspecify.annotations.Nullable;

/** The one place where the trees get a choice's draws and derivatives. It keeps those used last. */
final class LabelWeights {
  private record Drawn(Label label, long seed) {}

  private final SampleLayout layout;
  private final Cache<Drawn, WeightTable> labels;

  LabelWeights(SampleLayout layout, long bytes) {
    this.layout = layout;
    labels = new Cache<>(bytes);
  }

  /** The weight of one outcome of a label, "none" being the last; null if it cannot happen. */
  @Nullable Weight outcome(Label label, long seed, int outcome) {
    Drawn key = new Drawn(label, seed);
    WeightTable table = labels.get(key);
    if (table == null) {
      table = outcomes(label, seed);
      labels.put(key, table, table.bytes());
    }
    return table.weights[outcome];
  }

  /** A fraction raises its own outcome, and lowers all the later ones. */
  private WeightTable outcomes(Label label, long seed) {
    SampleLayout.Outcomes drawn = layout.outcomesOf(label, seed);
    @Nullable Weight[] weights = new Weight[label.outcomes() + 1];
    Gradient earlier = Gradient.NONE;
    for (int outcome = 0; outcome < weights.length; outcome++) {
      Gradient own = earlier;
      if (outcome < drawn.fractions().size()) {
        for (SampleLayout.Fraction unknown :
            SampleLayout.independent(label, outcome, drawn.fractions().get(outcome))) {
          own = own.plus(1, Gradient.of(unknown, unknown.rise()));
          earlier = earlier.plus(-1, Gradient.of(unknown, unknown.fall()));
        }
      }
      double[] values = drawn.values().get(outcome);
      if (values[0] > 0) {
        for (int column = 1; column < values.length; column++) {
          values[column] = Math.max(values[column], Double.MIN_NORMAL);
        }
        weights[outcome] = Weight.of(values, own);
      }
    }
    return new WeightTable(weights);
  }
}
