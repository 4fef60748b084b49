package io.credence.aproblog.internal.engine.approximate;

import io.credence.aproblog.internal.engine.split.Truth;
import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Measures what a {@link Mixture} has lost. A fit never sees a cause that it does not draw. So this
 * samples the worlds of each explanation that a {@link BackwardSearch} finds, and sums those that
 * the proposal would hardly ever draw. A world that several explanations hold is shared among them
 * by how often each draws it (Veach's balance heuristic).
 */
final class RivalSearch {
  private static final int WORLDS = WorldBatch.WORLDS;
  private static final double UNCHANGED = WorldBatch.UNCHANGED;

  /**
   * Sixteen go by the probabilities. With four proposals, one with a twentieth of them is missed
   * once in 27 times, and the lesser powers find most of those.
   */
  private static final int EXPLANATIONS = 48;

  /** Lesser powers find the ways that are likelier than they look, as a cause of many signs is. */
  private static final double[] POWERS = {1, 0.5, 0};

  /** Each observation that goes first does so with every power, with the others and without. */
  private static final int KINDS = 2 * POWERS.length;

  /** A world is lost if it would outweigh so many others: about as many as one draw has. */
  private static final double HEAVY = 4096;

  /**
   * The log of the probability that is lost, and the explanation that is drawn worst. Its strain is
   * the log of its probability times how many ordinary worlds each of its own outweighs, which is
   * what it adds to the weights' variance.
   */
  @SuppressWarnings("ArrayRecordComponent")
  record Loss(double log, double strain, int[] worst, double[] proposal) {}

  /** Outcomes that explain all the observations, or else one, with the others left to the fit. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Way(int[] outcomes, boolean whole, double log) {}

  private final BernoulliProgram program;
  private final double[] means;
  private final int[] free;
  private final WorldBatch batch;
  private final long key;
  private final List<Way> ways = new ArrayList<>();

  /** The batch samples the observations' ancestors. Only the {@code free} steps have proposals. */
  RivalSearch(
      BernoulliProgram program,
      byte[] observed,
      double[] means,
      int[] free,
      WorldBatch batch,
      long key) {
    this.program = program;
    this.means = means;
    this.free = free;
    this.batch = batch;
    this.key = key;
    BackwardSearch search = new BackwardSearch(program, observed, means);
    int[] literals =
        Arrays.stream(program.atomsWhere(atom -> observed[atom] != Truth.OPEN))
            .map(atom -> 2 * atom + (observed[atom] == Truth.TRUE ? 0 : 1))
            .toArray();
    int start = (int) (Chance.uniform(key, 0) * literals.length);
    Set<List<Object>> seen = new HashSet<>();
    for (int i = 0; i < EXPLANATIONS; i++) {
      boolean whole = literals.length == 1 || i % 2 == 0;
      int first = start + i / KINDS * Math.max(1, literals.length * KINDS / EXPLANATIONS);
      int[] order = new int[whole ? literals.length : 1];
      Arrays.setAll(order, k -> literals[(first + k) % literals.length]);
      int[] outcomes =
          Arrays.stream(search.explain(order, POWERS[i % POWERS.length], 1, Chance.key(key, i)))
              .filter(outcome -> Arrays.binarySearch(free, outcome >> 1) >= 0)
              .sorted()
              .toArray();
      if (seen.add(List.of(whole, IntBuffer.wrap(outcomes)))) {
        ways.add(new Way(outcomes, whole, Arrays.stream(outcomes).mapToDouble(this::logOf).sum()));
      }
    }
    batch.work += search.work;
  }

  /** What the mixture loses, if it finds the observations to have this probability. */
  Loss lossOf(double[][] mixture, double logProbability) {
    double total = Double.NEGATIVE_INFINITY;

    Loss worst = new Loss(total, total, new int[0], mixture[0]);
    for (int i = 0; i < ways.size(); i++) {
      double[] proposal = mixture[0].clone();
      if (ways.get(i).whole) {
        Arrays.fill(proposal, UNCHANGED);
      }
      for (int outcome : ways.get(i).outcomes) {
        proposal[outcome >> 1] = 1 - (outcome & 1);
      }
      batch.use(means, proposal);
      batch.run(Chance.key(~key, i));
      double[] sums = lostAndStrained(ways.get(i), mixture, logProbability);
      double lost = batch.logScale + Math.log(sums[0]);
      double strain = batch.logScale + Math.log(sums[1]);
      if (lost > Double.NEGATIVE_INFINITY) {
        total = Math.max(total, lost) + Math.log1p(Math.exp(-Math.abs(total - lost)));
      }
      worst = strain > worst.strain ? new Loss(0, strain, ways.get(i).outcomes, proposal) : worst;
    }
    return new Loss(total, worst.strain, worst.worst, worst.proposal);
  }

  /** Two means over the batch, each of only this explanation's share of a world. */
  private double[] lostAndStrained(Way own, double[][] mixture, double logProbability) {
    double[] ratios = batch.densityRatios(free, mixture);
    double[] sharers = new double[WORLDS];
    for (Way way : ways) {
      long worlds = -1;
      for (int outcome : way.outcomes) {
        worlds &= ~batch.tried[outcome >> 1] | (batch.fired[outcome >> 1] ^ -(long) (outcome & 1));
      }
      double often = Math.exp(own.log - way.log);
      for (; worlds != 0; worlds &= worlds - 1) {
        sharers[Long.numberOfTrailingZeros(worlds)] += often;
      }
    }
    double[] sums = new double[2];
    for (int world = 0; world < WORLDS; world++) {
      double weight = batch.weights[world];
      if (weight > 0) {
        double heaviness = Math.exp(batch.logScale - logProbability) * weight / ratios[world];
        sums[0] += heaviness > HEAVY ? weight / sharers[world] / WORLDS : 0;
        sums[1] += Math.min(heaviness, HEAVY) * weight / sharers[world] / WORLDS;
      }
    }
    return sums;
  }

  private double logOf(int outcome) {
    double mean = means[program.trialOf[outcome >> 1]];
    return (outcome & 1) == 0 ? Math.log(mean) : Math.log1p(-mean);
  }
}
