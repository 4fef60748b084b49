package io.credence.aproblog.internal.engine.evaluate.sampling;

import io.credence.aproblog.internal.collect.Hashing;
import io.credence.aproblog.internal.collect.LongIndex;
import io.credence.aproblog.internal.engine.circuit.StepBudget;
import io.credence.aproblog.internal.engine.evaluate.value.StickBreaking;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;

/**
 * A Latin hypercube over the labels. Each break of each label takes every one of its strata once,
 * in an order that its seed selects: two fixed shuffles, each entered at a place of its own.
 *
 * <p>This is the centred design of McKay and others (1979), as SciPy's {@code qmc.LatinHypercube}
 * describes it. We depart from it in those shuffles, which need no permutation for each label, and
 * in moving the {@link Strata} to the label's exact mean.
 */
public final class LatinHypercube implements BatchEvaluator.Source {
  /** The most entries in all strata together. With more labels than fit, each has fewer slices. */
  private static final int MOST_ENTRIES = 1 << 24;

  private static final int FEWEST_SLICES = 16;

  /** Integrating more different Betas than this takes longer than the draws are likely to. */
  private static final int MOST_EXACT_KINDS = 512;

  /** Draws that lack more of a label's variance than this have it made up, to first order. */
  private static final double LACKING = 0.03;

  private final StickBreaking sticks;
  private final int count;
  private final int[] shuffle;
  private final Strata[] strata;
  private final int[] before;
  private final int[] after;

  public LatinHypercube(
      StickBreaking sticks, long[] seeds, int count, boolean pilot, StrataCache deck) {
    this.sticks = sticks;
    this.count = count;
    shuffle = deck.shuffle(count, 1);
    strata = new Strata[sticks.size()];
    before = new int[sticks.size()];
    after = new int[sticks.size()];
    LongIndex kinds = new LongIndex(8);
    for (int stick = 0; stick < sticks.size(); stick++) {
      kinds.number(
          Hashing.mix(Double.doubleToLongBits(sticks.alpha[stick]))
              + Double.doubleToLongBits(sticks.beta[stick]));
    }
    int fitting = Integer.highestOneBit(MOST_ENTRIES / Math.max(1, kinds.size()));
    int slices =
        (long) sticks.size() * count <= MOST_ENTRIES
            ? count
            : Math.min(count, Math.max(FEWEST_SLICES, fitting));
    RoundedStrata rounded = new RoundedStrata(deck.shuffle(slices, 0), pilot);
    Function<StrataCache.Key, Strata> source =
        kinds.size() <= MOST_EXACT_KINDS
            ? deck::strata
            : key -> rounded.of(key.alpha(), key.beta());
    Map<StrataCache.Key, Strata> used = new HashMap<>();
    for (int stick = 0; stick < sticks.size(); stick++) {
      StepBudget.stopIfInterrupted();
      StrataCache.Key key =
          new StrataCache.Key(sticks.alpha[stick], sticks.beta[stick], slices, pilot);
      strata[stick] = used.computeIfAbsent(key, source);
      int slot = sticks.slots[stick];
      long seed = Hashing.mix(seeds[slot] + stick - sticks.first(slot));
      before[stick] = (int) ((seed >>> 32) % count);
      after[stick] = (int) ((seed & 0xFFFFFFFFL) % count);
    }
  }

  /** The share of the break's variance that the draws lack; 0 if that is too little to matter. */
  public double missingVariance(int stick) {
    return strata[stick].missingVariance > LACKING ? strata[stick].missingVariance : 0;
  }

  @Override
  public void fill(int slot, int from, int lanes, double[][] outcomes) {
    int breaks = sticks.breaks(slot);
    for (int outcome = breaks; outcome < outcomes.length; outcome++) {
      double value = breaks == 0 ? sticks.labels[slot].mean(outcome) : outcome == breaks ? 1 : 0;
      Arrays.fill(outcomes[outcome], 0, lanes, value);
    }
    double[] rest = outcomes[breaks];
    for (int outcome = 0; outcome < breaks; outcome++) {
      draw(sticks.first(slot) + outcome, from, lanes, outcomes[outcome], rest);
    }
  }

  /** Breaks a part off the rest, in each lane. */
  private void draw(int stick, int from, int lanes, double[] part, double[] rest) {
    double[] entries = strata[stick].entries;
    int position = (from + before[stick]) % count;
    int offset = after[stick] - count;
    for (int lane = 0; lane < lanes; lane++) {
      int index = shuffle[position] + offset;
      index += (index >> 31) & count;
      // With fewer slices than draws, some get one more than others: other ones for each label.
      double entry =
          entries[entries.length == count ? index : (index + before[stick]) % entries.length];
      double negative = (double) (int) (Double.doubleToRawLongBits(entry) >>> 63);
      part[lane] = rest[lane] * (entry + negative);
      rest[lane] *= (1 - negative) - entry;
      position = position + 1 == count ? 0 : position + 1;
    }
  }
}
