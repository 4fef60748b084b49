package io.credence.aproblog.internal.engine.approximate;

import io.credence.aproblog.internal.engine.split.Truth;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Chances to draw the trials with, so that the worlds that agree with some observations come up
 * often. It is fitted by the cross-entropy method: sample, weigh, and move each chance to its
 * trial's weighted frequency (see Homem-de-Mello, "A Study on the Cross-Entropy Method for
 * Rare-Event Probability Estimation").
 *
 * <p>That method approaches a rare event through levels of a score, which rules do not have. We
 * instead flatten all chances towards one half until the event is common, and sharpen them by
 * stages. It is not enough that worlds agree with it, as all do where a rule can give it with no
 * cause: a rare cause may yet outweigh them. A trial keeps its own chance unless its frequency
 * differs significantly, because the noise of thousands of needless changes would ruin the weights.
 */
final class CrossEntropyProposal {
  private static final double UNCHANGED = WorldBatch.UNCHANGED;

  // All of these were tuned on the coverage experiment in benchmarks.
  private static final int MOST_ROUNDS = 30;
  private static final int FINAL_ROUNDS = 3;
  private static final int FEWEST_BATCHES = 32;
  private static final int MOST_BATCHES = 2048;
  private static final int STAGES = 6;
  private static final double ENOUGH_WORLDS = 200;
  private static final double FEWEST_WORLDS = 16;
  private static final double GOOD_EFFICIENCY = 0.25;
  private static final double SIGNIFICANT_SQUARED_SCORE = 5;
  private static final double KEPT = 0.35;

  /** The share of a trial's own chance in its proposal, which bounds its weight. */
  private static final double DEFENCE = 0.05;

  /** About how many more trials in a world may fall the unlikely way, for the sake of exploring. */
  private static final double EXPLORING = 1;

  /** The most of that for one trial, in a small model. Tuned with those above. */
  private static final double MOST_EXPLORING = 0.05;

  /** A sampler of all that the observations depend on. */
  final WorldBatch batch;

  /** The steps whose chances are fitted, in order. */
  final int[] steps;

  private final BernoulliProgram program;

  private final byte[] observed;
  private final double[] means;

  private final double[] fitted;

  /** For each of the steps, how far its trial's frequency is from its own chance. */
  private final double[] shifts;

  /** For each of the steps, the most that it was ever shifted towards its unlikely outcome. */
  private final double[] interest;

  /** Whether it starts from an explanation, and so needs no flattening. */
  private boolean seeded;

  private double efficiency;

  /** The log of the observations' probability, as the last round has it. */
  private double logProbability;

  /** The {@code pinned} outcomes are as from a {@link BackwardSearch}, and hold in every world. */
  CrossEntropyProposal(BernoulliProgram program, byte[] observed, double[] means, int... pinned) {
    this.observed = observed;
    this.program = program;
    this.means = means;
    boolean[] needed = program.ancestors(observed);
    batch = new WorldBatch(program, program.atomsWhere(atom -> needed[atom]), observed);
    fitted = new double[program.steps()];
    Arrays.fill(fitted, UNCHANGED);
    for (int outcome : pinned) {
      fitted[outcome >> 1] = 1 - (outcome & 1);
    }
    seeded = pinned.length > 0;
    steps =
        IntStream.range(0, program.steps())
            .filter(s -> program.trialOf[s] != BernoulliProgram.NONE && isFree(s, needed))
            .filter(step -> fitted[step] == UNCHANGED)
            .toArray();
    shifts = new double[steps.length];
    interest = new double[steps.length];
  }

  /** Fits from a proposal that draws agreeing worlds already. It may bar others; this will not. */
  void fitFrom(double[] proposal, long key, double allowance) {
    for (int k = 0; k < steps.length; k++) {
      double own = means[program.trialOf[steps[k]]];
      fitted[steps[k]] = proposal[steps[k]];
      shifts[k] = fitted[steps[k]] == UNCHANGED ? 0 : fitted[steps[k]] - own;
    }
    seeded = true;
    batch.use(means, fitted);
    double[] weights = new double[FEWEST_BATCHES * WorldBatch.WORLDS];
    weigh(~key, weights);
    double hits = Arrays.stream(weights).filter(weight -> weight > 0).count();
    if (hits >= FEWEST_WORLDS) {
      temper(weights, hits);
      refit(~key, weights, means);
      fit(key, allowance);
    }
  }

  double logProbability() {
    return logProbability;
  }

  /** The effective number of worlds for each one sampled; 0 if none agreed. */
  double efficiency() {
    return efficiency;
  }

  /** Whether it has turned some trial's unlikely outcome into the usual one. */
  boolean isNarrow() {
    return Arrays.stream(shifts).anyMatch(shift -> Math.abs(shift) > 0.5);
  }

  /**
   * The proposal under one draw of the labels: halfway between the fitted chance, which is right if
   * the observations decide the trial, and one whose odds move with the draw, right if they do not.
   */
  double[] under(double[] chances) {
    double[] proposal = fitted.clone();
    for (int step : steps) {
      if (fitted[step] != UNCHANGED) {
        int trial = program.trialOf[step];
        double yes = fitted[step] * chances[trial] / means[trial];
        double no = (1 - fitted[step]) * (1 - chances[trial]) / (1 - means[trial]);
        proposal[step] = (fitted[step] + yes / (yes + no)) / 2;
      }
    }
    return proposal;
  }

  private boolean isFree(int step, boolean[] needed) {
    int head = program.heads[step];
    double mean = means[program.trialOf[step]];
    return needed[head] && !isForced(head) && mean > 0 && mean < 1;
  }

  private boolean isForced(int atom) {
    return observed[atom] == Truth.FALSE
        || (observed[atom] == Truth.TRUE && program.cycleEnd[atom] == 0);
  }

  /** Fits to the trials' mean chances, in about so many steps. */
  void fit(long key, double allowance) {
    int stage = STAGES;
    int batches = FEWEST_BATCHES;
    int finalRounds = 0;
    boolean found = false;
    for (int round = 0; round < MOST_ROUNDS && batch.work < allowance; round++) {
      double[] chances = flattened(stage);
      batch.use(chances, fitted);
      long before = batch.work;
      double[] weights = new double[batches * WorldBatch.WORLDS];
      logProbability = weigh(Chance.key(key, round), weights);
      double affordable = 2 * allowance / MOST_ROUNDS * batches / (batch.work - before);
      double hits = Arrays.stream(weights).filter(weight -> weight > 0).count();
      double effective = effective(weights);
      efficiency = stage == STAGES ? effective / weights.length : 0;
      boolean canGrow = batches < Math.min(found ? MOST_BATCHES : MOST_BATCHES / 4, affordable);
      double unaided = Math.exp(logProbability) * weights.length;
      if (!found && !seeded && unaided < FEWEST_WORLDS && stage > 0) {
        efficiency = 0;
        stage--;
        continue;
      }
      if ((hits == 0 && !found && !canGrow) || efficiency > GOOD_EFFICIENCY) {
        return;
      }
      found |= hits > 0;
      if (hits >= FEWEST_WORLDS) {
        temper(weights, hits);
        refit(Chance.key(key, round), weights, chances);
      }
      if (effective < ENOUGH_WORLDS && canGrow) {
        batches *= 2;
      } else if (stage < STAGES) {
        stage++;
      } else if (effective >= FEWEST_WORLDS && ++finalRounds == FINAL_ROUNDS) {
        return;
      }
      batches = Math.max(FEWEST_BATCHES, effective > 4 * ENOUGH_WORLDS ? batches / 2 : batches);
    }
  }

  /** Each trial's log-odds, multiplied by the share of the stages that is done. */
  private double[] flattened(int stage) {
    if (stage == STAGES) {
      return means;
    }
    double[] chances = new double[means.length];
    for (int trial = 0; trial < chances.length; trial++) {
      double mean = means[trial];
      double odds = Math.pow(mean / (1 - mean), (double) stage / STAGES);
      chances[trial] = mean == 0 || mean == 1 ? mean : odds / (1 + odds);
    }
    return chances;
  }

  private double weigh(long key, double[] weights) {
    return batch.weighAll(weights, i -> batch.run(Chance.key(key, i)));
  }

  /** The number of equal weights that would be as good as these. */
  static double effective(double[] weights) {
    double sum = 0;
    double squares = 0;
    for (double weight : weights) {
      sum += weight;
      squares += weight * weight;
    }
    return sum == 0 ? 0 : sum * sum / squares;
  }

  /** Takes roots of the weights until they leave enough effective worlds to fit to. */
  private static void temper(double[] weights, double hits) {
    while (effective(weights) < Math.min(ENOUGH_WORLDS / 2, hits / 4)) {
      Arrays.setAll(weights, i -> Math.sqrt(weights[i]));
    }
  }

  /** Samples the same worlds again, now that their weights are known. */
  private void refit(long key, double[] weights, double[] chances) {
    double[] tried = new double[steps.length];
    double[] fired = new double[steps.length];
    WeightSums sums = new WeightSums();
    double total = 0;
    double squares = 0;
    for (int i = 0; i < weights.length / WorldBatch.WORLDS; i++) {
      int start = i * WorldBatch.WORLDS;
      sums.set(Arrays.copyOfRange(weights, start, start + WorldBatch.WORLDS), 1);
      if (sums.total() > 0) {
        total += sums.total();
        squares += sums.squares();
        batch.run(Chance.key(key, i));
        batch.work += 2L * steps.length;
        for (int k = 0; k < steps.length; k++) {
          tried[k] += sums.of(batch.tried[steps[k]]);
          fired[k] += sums.of(batch.fired[steps[k]]);
        }
      }
    }
    for (int k = 0; k < steps.length; k++) {
      double own = chances[program.trialOf[steps[k]]];
      double frequency = tried[k] > 0 ? fired[k] / tried[k] : own;
      shifts[k] = KEPT * shifts[k] + (1 - KEPT) * shift(own, frequency, tried[k] * total / squares);
      boolean low = means[program.trialOf[steps[k]]] < 0.5;
      interest[k] = Math.max(interest[k], low ? shifts[k] : -shifts[k]);

      tried[k] /= total;
    }
    explore(chances, tried);
  }

  /**
   * Makes unlikely outcomes likelier: all a little, and more those that once mattered. A lesser
   * explanation of k trials, with a share s, is otherwise drawn at the rate sᵏ, and is soon lost.
   */
  private void explore(double[] chances, double[] shares) {
    double least = Math.min(MOST_EXPLORING, EXPLORING / 2 / Arrays.stream(shares).sum());
    double[] raises = new double[steps.length];
    double[] unexplored = new double[steps.length];
    Arrays.setAll(
        unexplored, k -> Math.max(0, Math.min(1, chances[program.trialOf[steps[k]]] + shifts[k])));
    double cost = 0;
    for (int k = 0; k < steps.length; k++) {
      double lesser = Math.min(unexplored[k], 1 - unexplored[k]);
      boolean same = (unexplored[k] < 0.5) == (means[program.trialOf[steps[k]]] < 0.5);
      raises[k] = same ? Math.max(0, Math.sqrt(interest[k]) / 2 - lesser) : 0;
      cost += shares[k] * raises[k];
    }
    for (int k = 0; k < steps.length; k++) {
      double raise = raises[k] * EXPLORING / Math.max(EXPLORING, cost);
      double next = unexplored[k] + (unexplored[k] < 0.5 ? raise : -raise);
      next = Math.max(least, Math.min(1 - least, next));
      double own = chances[program.trialOf[steps[k]]];
      fitted[steps[k]] = Math.abs(next - own) < 0.1 * own * (1 - own) ? UNCHANGED : next;
    }
  }

  /** The gap between a trial's frequency and its chance, shrunk by how likely it is to be noise. */
  private static double shift(double own, double frequency, double worlds) {
    double gap = frequency - own;
    double squaredScore = worlds * gap * gap / (own * (1 - own));
    double trust =
        Math.max(0, 1 - SIGNIFICANT_SQUARED_SCORE / squaredScore) * worlds / (worlds + 2);
    return (1 - DEFENCE) * trust * gap;
  }
}
