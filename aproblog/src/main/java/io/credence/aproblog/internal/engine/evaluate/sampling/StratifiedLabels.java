package io.credence.aproblog.internal.engine.evaluate.sampling;

import io.credence.aproblog.internal.collect.Cache;
import io.credence.aproblog.internal.engine.evaluate.value.StickBreaking;
import io.credence.beta.Label;
import io.credence.beta.spi.Formula;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Draws labels one at a time, for a Latin hypercube with few draws. Each fraction has a shuffle of
 * its own, since the shifts of {@link LatinHypercube} are too few then to keep many labels
 * independent.
 */
public final class StratifiedLabels {
  private final int[] inOrder;
  private final StrataCache deck = new StrataCache();
  private final Cache<List<Double>, Strata> known = new Cache<>(1 << 12);

  /** For so many draws of each label. */
  public StratifiedLabels(int count) {
    inOrder = IntStream.range(0, count).toArray();
  }

  /** For each outcome of an uncertain label that can happen, its probability in each draw. */
  public double[][] draw(Label label, long seed) {
    StickBreaking fractions = new StickBreaking(new Label[] {label});
    double[][] outcomes = new double[fractions.size() + 1][inOrder.length];
    double[] rest = outcomes[fractions.size()];
    Arrays.fill(rest, 1);
    SplittableRandom random = new SplittableRandom(seed);
    Formula formula = label.formula();
    for (int fraction = 0; fraction < fractions.size(); fraction++) {
      if (formula != null) {
        deck.formulas(rest.length, false)
            .draw(formula, fraction, 0, rest.length, outcomes[fraction], rest);
        continue;
      }
      double[] entries =
          strata(fractions.alpha[fraction], fractions.beta[fraction]).entries.clone();
      for (int draw = entries.length - 1; draw >= 0; draw--) {
        int pick = random.nextInt(draw + 1);
        double entry = entries[pick];
        entries[pick] = entries[draw];
        boolean negative = Double.doubleToRawLongBits(entry) < 0;
        outcomes[fraction][draw] = rest[draw] * (negative ? entry + 1 : entry);
        rest[draw] *= negative ? -entry : 1 - entry;
      }
    }
    return outcomes;
  }

  private Strata strata(double alpha, double beta) {
    Strata strata = known.get(List.of(alpha, beta));
    if (strata == null) {
      strata = new Strata(alpha, beta, inOrder, false);
      known.put(List.of(alpha, beta), strata, 1);
    }
    return strata;
  }
}
