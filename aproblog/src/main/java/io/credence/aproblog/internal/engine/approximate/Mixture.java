package io.credence.aproblog.internal.engine.approximate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A proposal for worlds that agree with some observations. Independent trials cannot follow two
 * explanations that share no cause, so one {@link CrossEntropyProposal} is joined by a further one
 * for each explanation that a {@link RivalSearch} finds it to lose. They take turns, and each world
 * is weighed against all of them (Veach's balance heuristic).
 */
final class Mixture {
  private static final int WORLDS = WorldBatch.WORLDS;

  /** Each costs a share of every sample, so what is lost beyond these joins the error. */
  private static final int MOST_PARTS = 8;

  /**
   * A further part halves the first one's turns, or takes less from several. It must remove well
   * over that from the weights' relative variance: so much for each part that there is.
   */
  private static final double STRAINED = 6;

  /** Batches for each part, in measuring the efficiency; as in a round of a fit. */
  private static final int BATCHES = 32;

  private final List<CrossEntropyProposal> parts = new ArrayList<>();
  private final double[] means;
  private final int[] free;
  private final WorldBatch batch;
  private double efficiency;
  private double logProbability;
  private double overlooked;
  private long otherWork;

  /** For the trials' mean chances. Each fit takes about so many steps. */
  Mixture(BernoulliProgram program, byte[] observed, double[] means, long key, double allowance) {
    this.means = means;
    CrossEntropyProposal first = new CrossEntropyProposal(program, observed, means);
    free = first.steps;
    batch = first.batch;
    first.fit(key, allowance);
    use(first);
    if (free.length == 0) {
      return;
    }
    RivalSearch search = new RivalSearch(program, observed, means, free, batch, key);
    RivalSearch.Loss loss = searchWith(search);
    if (overlooked > 1) {
      // Free of the explanation that it starts from, a fit can take in others like it.
      CrossEntropyProposal second = new CrossEntropyProposal(program, observed, means);
      second.fitFrom(loss.proposal(), key, allowance);
      otherWork += second.batch.work;
      if (second.efficiency() > 0) {
        use(second);
        loss = searchWith(search);
      }
    }
    while (efficiency > 0
        && loss.strain() > logProbability + Math.log(STRAINED * parts.size())
        && parts.size() < MOST_PARTS) {
      CrossEntropyProposal part = new CrossEntropyProposal(program, observed, means, loss.worst());
      part.fit(Chance.key(key, -parts.size()), allowance / MOST_PARTS);
      otherWork += part.batch.work;
      parts.add(part);
      measure(Chance.key(~key, -parts.size()));
      loss = searchWith(search);
    }
  }

  private void use(CrossEntropyProposal only) {
    parts.clear();
    parts.add(only);
    efficiency = only.efficiency();
    logProbability = efficiency > 0 ? only.logProbability() : Double.NEGATIVE_INFINITY;
  }

  private RivalSearch.Loss searchWith(RivalSearch search) {
    RivalSearch.Loss loss = search.lossOf(under(means), logProbability);
    overlooked = efficiency > 0 ? Math.exp(loss.log() - logProbability) : Double.POSITIVE_INFINITY;
    return loss;
  }

  private void measure(long key) {
    double[][] proposals = under(means);
    double[] weights = new double[BATCHES * proposals.length * WORLDS];
    logProbability =
        batch.weighAll(weights, i -> run(batch, means, proposals, i, Chance.key(key, i)));
    efficiency = CrossEntropyProposal.effective(weights) / weights.length;
  }

  /** The effective number of worlds for each one sampled; 0 if none agreed. */
  double efficiency() {
    return efficiency;
  }

  /** How much probability it has lost, as a part of what it found. */
  double overlooked() {
    return overlooked;
  }

  /** Whether it has turned some trial's unlikely outcome into the usual one. */
  boolean isNarrow() {
    return parts.size() > 1 || parts.get(0).isNarrow();
  }

  long work() {
    return batch.work + otherWork;
  }

  /** The proposals under one draw of the labels. */
  double[][] under(double[] chances) {
    return parts.stream().map(part -> part.under(chances)).toArray(double[][]::new);
  }

  /** The atoms' values in 64 worlds, each taken by its weight from at least so many batches. */
  long[] resample(WorldBatch worlds, double[] chances, int batches, int[] atoms, long key) {
    double[][] proposals = under(chances);
    double[] weights = new double[turns(batches) * WORLDS];
    worlds.weighAll(weights, i -> run(worlds, chances, proposals, i, Chance.key(key, i)));
    double spacing = Arrays.stream(weights).sum() / WORLDS;
    double reached = Chance.uniform(key, 0) * spacing;
    long[] values = new long[atoms.length];
    for (int world = 0, taken = 0, latest = -1; world < weights.length; world++) {
      for (reached += weights[world]; taken < WORLDS && reached >= (taken + 1) * spacing; taken++) {
        if (latest != world / WORLDS) {
          latest = world / WORLDS;
          run(worlds, chances, proposals, latest, Chance.key(key, latest));
        }
        for (int i = 0; i < atoms.length; i++) {
          values[i] |= (worlds.values[atoms[i]] >>> world & 1) << taken;
        }
      }
    }
    return values;
  }

  /** At least so many turns, and as many for each proposal as for the others. */
  int turns(int batches) {
    return (batches + parts.size() - 1) / parts.size() * parts.size();
  }

  /** Samples a batch from the proposal whose turn it is. */
  void run(WorldBatch worlds, double[] chances, double[][] proposals, int turn, long key) {
    worlds.use(chances, proposals[turn % proposals.length]);
    worlds.run(key);
    if (proposals.length > 1) {
      double[] ratios = worlds.densityRatios(free, proposals);
      Arrays.setAll(ratios, world -> 1 / ratios[world]);
      worlds.weigh(ratios);
    }
  }
}
