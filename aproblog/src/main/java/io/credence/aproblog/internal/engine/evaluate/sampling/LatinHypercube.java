package io.credence.aproblog.internal.engine.evaluate.sampling;

import io.credence.aproblog.internal.collect.Hashing;
import io.credence.aproblog.internal.collect.LongIndex;
import io.credence.aproblog.internal.engine.circuit.StepBudget;
import io.credence.aproblog.internal.engine.evaluate.value.StickBreaking;
import io.credence.beta.spi.Formula;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/**
 * A Latin hypercube over the labels. Each fraction of each label takes every one of its strata
 * once, in an order that its seed selects: two fixed shuffles, each entered at a place of its own.
 *
 * <p>This is the centred design of McKay and others (1979), as SciPy's {@code qmc.LatinHypercube}
 * describes it. We depart from it in those shuffles, which need no permutation for each label, and
 * in moving the {@link Strata} to the label's exact mean.
 *
 * <p>A label with a formula has the {@link FormulaDraws} of its unknowns instead, whatever its
 * seed.
 */
public final class LatinHypercube implements BatchEvaluator.Source {
  /** The most entries in all strata together. With more labels than fit, each has fewer slices. */
  private static final int MOST_ENTRIES = 1 << 24;

  private static final int FEWEST_SLICES = 16;

  /** Draws that lack more of a label's variance than this have it made up, to first order. */
  private static final double LACKING = 0.03;

  private final StickBreaking fractions;
  private final int count;
  private final int[] shuffle;
  private final Strata[] strata;
  private final int[] before;
  private final int[] after;
  private final StrataCache deck;
  private final boolean pilot;

  public LatinHypercube(
      StickBreaking fractions, long[] seeds, int count, boolean pilot, StrataCache deck) {
    this.fractions = fractions;
    this.count = count;
    this.deck = deck;
    this.pilot = pilot;
    shuffle = deck.shuffle(count, 1);
    strata = new Strata[fractions.size()];
    before = new int[fractions.size()];
    after = new int[fractions.size()];
    LongIndex kinds = new LongIndex(8);
    for (int fraction = 0; fraction < fractions.size(); fraction++) {
      if (fractions.formula(fraction) == null) {
        kinds.number(
            Hashing.mix(Double.doubleToLongBits(fractions.alpha[fraction]))
                + Double.doubleToLongBits(fractions.beta[fraction]));
      }
    }
    int fitting = Integer.highestOneBit(MOST_ENTRIES / Math.max(1, kinds.size()));
    int slices =
        (long) fractions.size() * count <= MOST_ENTRIES
            ? count
            : Math.min(count, Math.max(FEWEST_SLICES, fitting));
    Map<StrataCache.Key, Strata> used = new HashMap<>();
    for (int fraction = 0; fraction < fractions.size(); fraction++) {
      StepBudget.stopIfInterrupted();
      if (fractions.formula(fraction) != null) {
        continue;
      }
      StrataCache.Key key =
          new StrataCache.Key(fractions.alpha[fraction], fractions.beta[fraction], slices, pilot);
      strata[fraction] = used.computeIfAbsent(key, deck::strata);
      int slot = fractions.slots[fraction];
      long seed = Hashing.mix(seeds[slot] + fraction - fractions.first(slot));
      before[fraction] = (int) ((seed >>> 32) % count);
      after[fraction] = (int) ((seed & 0xFFFFFFFFL) % count);
    }
  }

  /**
   * The share of the fraction's variance that the draws lack; 0 if that is too little to matter.
   */
  public double missingVariance(int fraction) {
    return fractions.formula(fraction) == null && strata[fraction].missingVariance > LACKING
        ? strata[fraction].missingVariance
        : 0;
  }

  @Override
  public void fill(int slot, int from, int columns, double[][] outcomes) {
    int own = fractions.count(slot);
    for (int outcome = own; outcome < outcomes.length; outcome++) {
      double value = own == 0 ? fractions.labels[slot].mean(outcome) : outcome == own ? 1 : 0;
      Arrays.fill(outcomes[outcome], 0, columns, value);
    }
    double[] rest = outcomes[own];
    Formula formula = fractions.labels[slot].formula();
    for (int outcome = 0; outcome < own; outcome++) {
      if (formula == null) {
        draw(fractions.first(slot) + outcome, from, columns, outcomes[outcome], rest);
      } else {
        deck.formulas(count, pilot).draw(formula, outcome, from, columns, outcomes[outcome], rest);
      }
    }
  }

  /** Breaks a part off the rest, in each column. */
  private void draw(int fraction, int from, int columns, double[] part, double[] rest) {
    double[] entries = strata[fraction].entries;
    int position = (from + before[fraction]) % count;
    int offset = after[fraction] - count;
    for (int column = 0; column < columns; column++) {
      int index = shuffle[position] + offset;
      index += (index >> 31) & count;
      // With fewer slices than draws, some get one more than others: other ones for each label.
      double entry =
          entries[entries.length == count ? index : (index + before[fraction]) % entries.length];
      double negative = (double) (int) (Double.doubleToRawLongBits(entry) >>> 63);
      part[column] = rest[column] * (entry + negative);
      rest[column] *= (1 - negative) - entry;
      position = position + 1 == count ? 0 : position + 1;
    }
  }
}
