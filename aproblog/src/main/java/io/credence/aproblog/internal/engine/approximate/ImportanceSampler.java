package io.credence.aproblog.internal.engine.approximate;

import io.credence.aproblog.Method;
import io.credence.aproblog.internal.engine.evaluate.value.Summary;
import io.credence.aproblog.internal.engine.split.Truth;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Estimates queries from weighted worlds, by adaptive importance sampling. Four proposals are
 * fitted to the evidence independently, and two of them sample each draw of the labels, so that one
 * that has missed a way for the evidence to hold is found out. A query that is rarely true, or
 * rarely false, is then sampled again as if it had been observed so.
 */
final class ImportanceSampler {
  private static final int DRAWS = TrialChances.DRAWS;

  /** Two for the even draws and two for the odd: the fewest that give two separate comparisons. */
  private static final int PROPOSALS = 4;

  /** Steps of a {@link WorldBatch} for one run: a second or two. */
  private static final double STEPS = 2e8;

  /** For one fit, so that the four together take about as long as the run. */
  private static final double FITTING_STEPS = 8e7;

  /** After these no further rare query starts, so that many of them add only seconds. */
  private static final double RARE_STEPS = 5e7;

  /** The effective worlds of each proposal under each draw: a million in all. */
  private static final double WANTED_WORLDS = 4096;

  /** With evidence each world costs more, and these give an error of 0.001. */
  private static final double WANTED_WEIGHTED_WORLDS = 1024;

  /** These weigh a draw to about 4%, and fewer do for the fit of the labels. */
  private static final double WEIGHING_WORLDS = 256;

  private static final double FITTING_WORLDS = 32;

  /** A second fit of the labels has proposals that suit the first. */
  private static final int FITS = 2;

  /** These give a rare event to about 1%, well within {@link #UNSEEN}. */
  private static final double WANTED_RARE_WORLDS = 32;

  /** With fewer under a draw, the jackknife no longer removes the bias of a ratio. */
  private static final double FEWEST_WORLDS = 16;

  /** Sixteen times what even weights need, which bounds the time of a small model. */
  private static final int MOST_BATCHES = 1024;

  /** A query is rare if its less likely value had fewer effective worlds: an error of 10%. */
  private static final double RARE = 100;

  /**
   * The part of a rare event's probability that is taken to be in doubt, because all four proposals
   * may lose a lesser way for it to happen. The experiment showed losses of up to a tenth.
   */
  private static final double UNSEEN = 0.06;

  /** Under a narrow proposal, what was never drawn may be this many times one world's share. */
  private static final double BLIND_SPOT = 16;

  /** Proposals disagree if their estimates have a greater standard deviation than this. */
  private static final double MOST_DISCORD = 0.05;

  /** The weights of one proposal's worlds under one draw, to be multiplied by exp(log). */
  private static final class Run {
    final double[] holds;
    double log = Double.NEGATIVE_INFINITY;
    double total;
    double squares;
    double largest;

    Run(int queries) {
      holds = new double[queries];
    }

    void rescale(double newLog) {
      double factor = Math.exp(log - newLog);
      log = newLog;
      total *= factor;
      squares *= factor * factor;
      largest *= factor;
      for (int i = 0; i < holds.length; i++) {
        holds[i] *= factor;
      }
    }
  }

  private final Entangled source;
  private final Sampling sampling;
  private final BernoulliProgram program;
  private final int[] queries;
  private final Method method;
  private final long key;
  private final double effort;
  private final double[] means;
  private final boolean drawn;
  private final WeightSums sums = new WeightSums();

  /** Under each draw, the log of the evidence's probability. */
  private final double[] logEvidence = new double[DRAWS];

  /** Under each draw, the difference between its two estimates, as a part of their mean. */
  private final double[] evidenceGaps = new double[DRAWS];

  /** The proposals for the evidence; null if one found no world that agrees with it. */
  private final Mixture @Nullable [] informed;

  /** The part of the evidence's probability that those proposals were found to lose. */
  private double lost;

  /** The largest share of all the weight that one sampled world had. */
  private double heaviest;

  private long rareWork;
  private DrawWeights weights = DrawWeights.EVEN;

  ImportanceSampler(Entangled source, Sampling sampling) {
    this(source, sampling, FittedDraws.NONE);
  }

  private ImportanceSampler(Entangled source, Sampling sampling, FittedDraws draws) {
    this.source = source;
    this.sampling = sampling;
    method = sampling.method();
    key = sampling.key();
    effort = sampling.effort();
    program = BernoulliEncoder.withRows(source, draws.appliedTo(sampling.trials()));
    queries = Arrays.stream(source.queries()).map(atom -> program.numbers[atom]).toArray();
    means = program.trials.means();
    drawn = program.varies();
    informed = fit(program.observed, key);
  }

  /** Whether all proposals were fitted, and make this share of the worlds effective. */
  boolean fits(double share) {
    return informed != null && efficiency(informed) >= share;
  }

  private static double efficiency(Mixture[] proposals) {
    return Arrays.stream(proposals).mapToDouble(Mixture::efficiency).min().orElse(0);
  }

  /** One for each query. Where the evidence weighs the draws, they may be fitted to it first. */
  Summary[] summaries(DoubleConsumer progress) {
    boolean[] needed = program.ancestors(program.observed);
    int[] trials =
        IntStream.range(0, program.steps())
            .filter(step -> needed[program.heads[step]])
            .map(step -> program.trialOf[step])
            .filter(trial -> trial != BernoulliProgram.NONE && program.trials.varies(trial))
            .toArray();
    if (!sampling.weighsDraws() || trials.length == 0 || informed == null) {
      return summarise(progress);
    }
    weights = DrawWeights.ofLogs(logLikelihoods(program.trials, WEIGHING_WORLDS));
    LabelFit fit = new LabelFit(program.trials, trials, weights, key);
    ImportanceSampler best = this;
    for (int turn = 0;
        turn == 0 || (turn < FITS && best.weights.effective < LabelFit.ENOUGH);
        turn++) {
      ImportanceSampler last = best;
      FittedDraws draws =
          fit.draws(
                  chances -> last.logLikelihoods(chances, FITTING_WORLDS),
                  last.weights.effective < LabelFit.ENOUGH)
              .orElse(null);
      if (draws == null) {
        break;
      }
      ImportanceSampler next = new ImportanceSampler(source, sampling, draws);
      next.weights = draws.weigh(next.logLikelihoods(next.program.trials, WEIGHING_WORLDS));
      if (next.weights.effective < last.weights.effective && !(turn == 0 && draws.farOut())) {
        break;
      }
      best = next;
    }
    return best.summarise(progress);
  }

  private Summary[] summarise(DoubleConsumer progress) {
    Tally tally = new Tally(queries.length, method);
    double worlds = sampleAll(tally, share -> progress.accept(share / 2));
    List<Integer> rare = new ArrayList<>();
    for (int i = 0; i < queries.length; i++) {
      if (rarity(tally, i) * worlds < RARE) {
        rare.add(i);
      }
    }
    rare.sort(
        Comparator.<Integer>comparingDouble(i -> rarity(tally, i))
            .thenComparingLong(i -> program.atomKeys[queries[i]]));
    Map<Integer, Summary> sharper = new HashMap<>();
    for (int k = 0; k < rare.size() && rareWork < RARE_STEPS * effort; k++) {
      sharper.computeIfAbsent(rare.get(k), i -> sampleRare(i, tally, worlds));
      progress.accept((1 + Math.min(1, rareWork / RARE_STEPS / effort)) / 2);
    }
    double resolution = resolution(worlds);
    Summary[] summaries = new Summary[queries.length];
    Arrays.setAll(
        summaries, i -> widened(tally.summary(i, weights, drawn, resolution, false), lost));
    sharper.forEach((i, summary) -> summaries[i] = summary);
    return summaries;
  }

  /** For each draw and query, 64 equally likely worlds: each is resampled from all of that draw. */
  long[][] worlds() {
    sampleAll(new Tally(queries.length, method), share -> {});
    Mixture[] proposals = proposals();
    WorldBatch batch = new WorldBatch(program, program.atomsWhere(atom -> true), program.observed);
    int batches = batches(batch, proposals, WANTED_WEIGHTED_WORLDS);
    long[][] worlds = new long[DRAWS][];
    for (int draw = 0; draw < DRAWS; draw++) {
      long own = Chance.key(key + 1, draw);
      worlds[draw] =
          proposals[draw % PROPOSALS].resample(
              batch, program.trials.at(draw), batches, queries, own);
    }
    return worlds;
  }

  /** Records that the proposals for the evidence lose at least this part of it. */
  private void lose(double part) {
    lost = Math.max(lost, part);
    if (!(lost < MOST_DISCORD)) {
      throw new Unreliable(
          "the evidence has rival explanations that weighted worlds cannot follow");
    }
  }

  /**
   * The probability that may have gone unseen. Where weights have a long tail, their effective
   * number hides it: one world as heavy as the heaviest that was drawn is easily missed. What was
   * never seen gets half of this, and an interval that begins at 0.
   */
  private double resolution(double worlds) {
    boolean narrow = proposals()[0].isNarrow();
    return Math.max((narrow ? BLIND_SPOT : 1) / worlds, Math.max(heaviest, lost));
  }

  private Summary widened(Summary summary, double deviation) {
    double variance = summary.variance() + deviation * deviation;
    return summary.withSpreadOf(Summary.of(0.5, 0.5, variance, method));
  }

  /** The most that any of the proposals has lost, as a part of what it found. */
  private static double overlooked(Mixture[] proposals) {
    return Arrays.stream(proposals).mapToDouble(Mixture::overlooked).max().orElse(0);
  }

  private static double rarity(Tally tally, int index) {
    return Math.min(tally.mean(index), 1 - tally.mean(index));
  }

  /** Tallies every query, and gives the effective number of worlds. */
  private double sampleAll(Tally tally, DoubleConsumer progress) {
    WorldBatch batch = new WorldBatch(program, program.atomsWhere(atom -> true), program.observed);
    boolean weighted = program.atomsWhere(atom -> program.observed[atom] != Truth.OPEN).length > 0;
    Mixture[] proposals = proposals();
    lose(overlooked(proposals));
    int batches = batches(batch, proposals, weighted ? WANTED_WEIGHTED_WORLDS : WANTED_WORLDS);
    double inverses = 0;
    int poor = 0;
    for (int draw = 0; draw < DRAWS; draw++) {
      Run[] runs = sample(batch, proposals, program.trials, draw, batches, queries, key);
      double total = runs[0].total + runs[1].total;
      double effective = total * total / (runs[0].squares + runs[1].squares);
      poor += effective < FEWEST_WORLDS ? 1 : 0;
      if (poor > DRAWS / 8 || !(runs[0].total > 0 && runs[1].total > 0)) {
        throw new Unreliable("too few sampled worlds agree with the evidence");
      }
      double weight = weights.of(draw);
      inverses += weight * weight / effective;
      double largest = Math.max(runs[0].largest, runs[1].largest);
      heaviest = Math.max(heaviest, weight * largest / total / DRAWS);
      evidenceGaps[draw] = 2 * (runs[0].total - runs[1].total) / total;
      logEvidence[draw] = runs[0].log + Math.log(total / 2 / batches);
      for (int i = 0; i < queries.length; i++) {
        double one = runs[0].holds[i] / runs[0].total;
        double other = runs[1].holds[i] / runs[1].total;
        double pooled = (runs[0].holds[i] + runs[1].holds[i]) / total;
        // A ratio's bias halves when its sample doubles, which tells the bias: the jackknife.
        double bias = (one + other) / 2 - pooled;
        tally.add(i, draw, weight, pooled - bias, one - other, bias);
      }
      progress.accept((draw + 1.0) / DRAWS);
    }
    for (int i = 0; i < queries.length; i++) {
      if (!(tally.discord(i) <= MOST_DISCORD * MOST_DISCORD)) {
        throw new Unreliable("independent samples of worlds disagree");
      }
    }
    return DRAWS * DRAWS / inverses;
  }

  private Mixture[] proposals() {
    if (informed == null) {
      throw new Unreliable("no sampled world agrees with the evidence, which may be impossible");
    }
    return informed;
  }

  /** The log-probability of the evidence under each draw, from so many effective worlds. */
  private double[] logLikelihoods(TrialChances chances, double worlds) {
    boolean[] needed = program.ancestors(program.observed);
    WorldBatch batch =
        new WorldBatch(program, program.atomsWhere(atom -> needed[atom]), program.observed);
    int batches =
        (int)
            Math.ceil(
                batches(batch, proposals(), WANTED_WEIGHTED_WORLDS)
                    * worlds
                    / WANTED_WEIGHTED_WORLDS);
    double[] logs = new double[DRAWS];
    for (int draw = 0; draw < DRAWS; draw++) {
      Run[] runs = sample(batch, proposals(), chances, draw, batches, new int[0], ~key);
      logs[draw] = runs[0].log + Math.log((runs[0].total + runs[1].total) / batches);
    }
    return logs;
  }

  /** A summary from worlds where the query has its rare value; null if that fails its checks. */
  private @Nullable Summary sampleRare(int index, Tally plain, double plainWorlds) {
    boolean negated = plain.mean(index) > 0.5;
    byte[] observed = program.observed.clone();
    observed[queries[index]] = negated ? Truth.FALSE : Truth.TRUE;
    long own = Chance.key(key, program.atomKeys[queries[index]]);
    rareWork += 20L * program.steps();
    Mixture[] proposals = fit(observed, own);
    if (proposals == null) {
      return null;
    }
    boolean[] needed = program.ancestors(observed);
    WorldBatch batch = new WorldBatch(program, program.atomsWhere(atom -> needed[atom]), observed);
    int batches = batches(batch, proposals, WANTED_RARE_WORLDS);
    double missing = overlooked(proposals);
    rareWork += Arrays.stream(proposals).mapToLong(Mixture::work).sum();

    Tally tally = new Tally(1, method);
    double inverses = 0;
    for (int draw = 0; draw < DRAWS; draw++) {
      Run[] runs = sample(batch, proposals, program.trials, draw, batches, new int[0], own);
      double scale = (1 + missing) * Math.exp(runs[0].log - logEvidence[draw]) / batches;
      double one = runs[0].total * scale;
      double other = runs[1].total * scale;
      double value = (one + other) / 2;
      tally.add(0, draw, weights.of(draw), value, one - other - value * evidenceGaps[draw], 0);
      inverses += (runs[0].squares + runs[1].squares) * Math.pow(weights.of(draw) * scale / 2, 2);
    }
    rareWork += batch.work + 2L * DRAWS * program.steps();
    double mean = tally.mean(0);
    double share = inverses / Math.pow(DRAWS * mean, 2);
    double seen = rarity(plain, index);
    double slack = 3 * Math.sqrt(plain.error(index) + tally.error(0));
    // Weighted worlds err by missing things, so of two estimates that differ the higher is right.
    boolean better =
        mean > seen + slack
            || (mean > seen - slack - 3 * Math.sqrt(mean / plainWorlds) - 1 / plainWorlds
                && tally.error(0) < plain.error(index) + 1 / (plainWorlds * plainWorlds));
    boolean sound =
        better && share < 1 / (4 * FEWEST_WORLDS) && tally.discord(0) < Math.pow(mean / 4, 2);
    if (!sound) {
      return null;
    }
    // If far more was found than the plain worlds held, all other queries have missed it too.
    lose(mean - seen - slack);
    // These worlds had a search of their own, so what the evidence lost is only in the divisor.
    double doubt = Math.hypot(UNSEEN + lost, missing / (1 + missing));
    return widened(tally.summary(0, weights, drawn, mean * share, negated), doubt * mean);
  }

  private Mixture @Nullable [] fit(byte[] observed, long own) {
    Mixture[] proposals = new Mixture[PROPOSALS];
    for (int i = 0; i < PROPOSALS; i++) {
      proposals[i] =
          new Mixture(program, observed, means, Chance.key(own, ~i), FITTING_STEPS * effort);
      if (proposals[i].efficiency() == 0) {
        rareWork += Arrays.stream(proposals, 0, i + 1).mapToLong(Mixture::work).sum();
        return null;
      }
    }
    return proposals;
  }

  /** How many batches give so many effective worlds, or as many as can be afforded. */
  private int batches(WorldBatch batch, Mixture[] proposals, double wanted) {
    proposals[0].run(batch, means, proposals[0].under(means), 0, key);
    double affordable = Math.min(MOST_BATCHES, STEPS / (2 * DRAWS) / batch.work);
    double needed = wanted / WorldBatch.WORLDS / efficiency(proposals);
    return (int) Math.ceil(effort * Math.min(needed, Math.max(2, affordable)));
  }

  /** Two runs under one draw, on one scale. */
  private Run[] sample(
      WorldBatch batch,
      Mixture[] proposals,
      TrialChances trials,
      int draw,
      int batches,
      int[] atoms,
      long own) {
    double[] chances = trials.at(draw);
    Run[] runs = {new Run(atoms.length), new Run(atoms.length)};
    for (int side = 0; side < 2; side++) {
      Run run = runs[side];
      Mixture mixture = proposals[2 * (draw & 1) + side];
      double[][] parts = mixture.under(chances);
      int turns = mixture.turns(batches);
      for (int i = 0; i < turns; i++) {
        mixture.run(batch, chances, parts, i, Chance.key(Chance.key(own, 2L * draw + side), i));
        batch.logScale += Math.log((double) batches / turns);
        if (batch.logScale == Double.NEGATIVE_INFINITY) {
          continue;
        }
        if (batch.logScale > run.log) {
          run.rescale(batch.logScale);
        }
        sums.set(batch.weights, Math.exp(batch.logScale - run.log));
        run.total += sums.total();
        run.squares += sums.squares();
        // A batch's largest weight is one.
        run.largest = Math.max(run.largest, Math.exp(batch.logScale - run.log));
        for (int k = 0; k < atoms.length; k++) {
          run.holds[k] += sums.of(batch.values[atoms[k]]);
        }
      }
    }
    double log = Math.max(-Double.MAX_VALUE, Math.max(runs[0].log, runs[1].log));
    runs[0].rescale(log);
    runs[1].rescale(log);
    return runs;
  }
}
