package io.credence.aproblog.internal.engine.approximate;

import io.credence.aproblog.internal.engine.split.Truth;
import java.util.Arrays;
import java.util.OptionalDouble;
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

  private static final double MOST_EXPLORING = 0.05;

  private final BernoulliProgram program;
  private final WorldBatch batch;
  private final byte[] observed;
  private final double[] means;
  private final int[] pinned;
  private final int[] steps;
  private final double[] fitted;

  /** For each of the steps, how far its trial's frequency is from its own chance. */
  private final double[] shifts;

  /** For each of the steps, the most that it was ever shifted towards its unlikely outcome. */
  private final double[] interest;

  /** For each of the steps, the share of the weight in which it had its unlikely outcome. */
  private final double[] unlikely;

  private double efficiency;

  /**
   * A second try flattens only until some worlds agree, since the way back can be too long. If need
   * be it goes past one half, since even chances seldom give a cause that needs many trials.
   */
  private boolean secondTry;

  /** The log of the observations' probability, as the last round has it. */
  private double logProbability;

  /** The {@code pinned} steps, which are in order, always have their likely outcomes. */
  private CrossEntropyProposal(
      BernoulliProgram program, byte[] observed, double[] means, int... pinned) {
    this.observed = observed;
    this.program = program;
    this.means = means;
    this.pinned = pinned;
    boolean[] needed = program.ancestors(observed);
    batch = new WorldBatch(program, program.atomsWhere(atom -> needed[atom]), observed);
    steps =
        IntStream.range(0, program.steps())
            .filter(s -> program.trialOf[s] != BernoulliProgram.NONE && isFree(s, needed))
            .filter(step -> Arrays.binarySearch(pinned, step) < 0)
            .toArray();
    unlikely = new double[steps.length];
    shifts = new double[steps.length];
    interest = new double[steps.length];
    fitted = new double[program.steps()];
    Arrays.fill(fitted, UNCHANGED);
    pin(fitted, pinned);
  }

  private void pin(double[] proposal, int[] barred) {
    for (int step : barred) {
      proposal[step] = means[program.trialOf[step]] < 0.5 ? 0 : 1;
    }
  }

  /** A proposal for the trials' mean chances, fitted in about so many steps. */
  static CrossEntropyProposal fit(
      BernoulliProgram program, byte[] observed, double[] means, long key, double allowance) {
    return new CrossEntropyProposal(program, observed, means).fit(key, allowance);
  }

  private CrossEntropyProposal fit(long key, double allowance) {
    adapt(key, allowance);
    if (efficiency > 0) {
      return this;
    }
    CrossEntropyProposal other = new CrossEntropyProposal(program, observed, means, pinned);
    other.secondTry = true;
    other.adapt(key, allowance);
    other.batch.work += work();
    return other;
  }

  boolean isSecondTry() {
    return secondTry;
  }

  /** The effective number of worlds for each one sampled; 0 if none agreed. */
  double efficiency() {
    return efficiency;
  }

  double logProbability() {
    return logProbability;
  }

  /** The drawn steps, shifted by more than so much, that are unlikely in over this share. */
  IntStream unlikelyIn(double share, double leastShift) {
    return IntStream.range(0, steps.length)
        .filter(k -> unlikely[k] > share && Math.abs(shifts[k]) > leastShift)
        .map(k -> steps[k]);
  }

  /** The share of the weight in which this drawn step has its likely outcome. */
  double likelyShare(int step) {
    return 1 - unlikely[Arrays.binarySearch(steps, step)];
  }

  /** The atom's steps that its observation forces to their unlikely outcomes. */
  int[] forcedUnlikely(int atom) {
    if (!isForced(atom)) {
      return new int[0];
    }
    double outcome = observed[atom] == Truth.TRUE ? 1 : 0;
    return IntStream.range(program.firstStep[atom], program.firstStep[atom + 1])
        .filter(step -> program.trialOf[step] != BernoulliProgram.NONE)
        .filter(step -> Math.abs(means[program.trialOf[step]] - outcome) > 0.5)
        .toArray();
  }

  /** The share of the weight in which all these steps have their likely outcomes. */
  double shareWithout(int[] barred, long key) {
    double[] proposal = fitted.clone();
    pin(proposal, barred);
    batch.use(means, proposal);
    double without = weigh(key, new double[FEWEST_BATCHES * WorldBatch.WORLDS]);
    batch.use(means, fitted);
    return Math.exp(without - weigh(key, new double[FEWEST_BATCHES * WorldBatch.WORLDS]));
  }

  /**
   * The same share, as a new fit to those worlds alone finds it. Empty if the fit finds none,
   * although there may be some.
   */
  OptionalDouble refittedShareWithout(int[] barred, long key, double allowance) {
    CrossEntropyProposal rival = new CrossEntropyProposal(program, observed, means, barred);
    if (Possibility.rulesOut(program, observed, rival::unfittedChance)) {
      return OptionalDouble.of(0);
    }
    rival = rival.fit(key, allowance);
    batch.work += rival.work();
    return rival.efficiency == 0
        ? OptionalDouble.empty()
        : OptionalDouble.of(Math.exp(rival.logProbability - logProbability));
  }

  private double unfittedChance(int step) {
    return fitted[step] == UNCHANGED ? means[program.trialOf[step]] : fitted[step];
  }

  /** Whether it has turned some trial's unlikely outcome into the usual one. */
  boolean isNarrow() {
    return Arrays.stream(shifts).anyMatch(shift -> Math.abs(shift) > 0.5);
  }

  long work() {
    return batch.work;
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

  private void adapt(long key, double allowance) {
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
      boolean scarce = (secondTry ? hits : unaided) < FEWEST_WORLDS;
      if (!found && scarce && stage > (secondTry ? -STAGES : 0)) {
        efficiency = 0;
        stage -= stage > 0 ? 1 : 2;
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

  /** Fills in each world's weight, as a part of the largest, and gives the log of their mean. */
  private double weigh(long key, double[] weights) {
    int batches = weights.length / WorldBatch.WORLDS;
    double[] logs = new double[batches];
    double largest = -Double.MAX_VALUE;
    for (int i = 0; i < batches; i++) {
      batch.run(Chance.key(key, i));
      logs[i] = batch.logScale;
      largest = Math.max(largest, logs[i]);
      System.arraycopy(batch.weights, 0, weights, i * WorldBatch.WORLDS, WorldBatch.WORLDS);
    }
    for (int i = 0; i < batches; i++) {
      // However poor a batch is, its worlds must still count as agreeing.
      double scale = Math.max(1e-150, Math.exp(logs[i] - largest));
      for (int world = 0; world < WorldBatch.WORLDS; world++) {
        weights[i * WorldBatch.WORLDS + world] *= scale;
      }
    }
    return largest + Math.log(Arrays.stream(weights).sum() / weights.length);
  }

  /** The number of equal weights that would be as good as these. */
  private static double effective(double[] weights) {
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
      unlikely[k] = (low ? fired[k] : tried[k] - fired[k]) / total;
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
