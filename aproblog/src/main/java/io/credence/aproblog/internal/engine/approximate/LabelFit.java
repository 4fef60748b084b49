package io.credence.aproblog.internal.engine.approximate;

import io.credence.aproblog.internal.engine.evaluate.value.StickBreaking;
import io.credence.aproblog.spi.ground.Unknown;
import io.credence.beta.Label;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Finds draws of a case's labels from their distribution given its evidence, by adaptive multiple
 * importance sampling (Cornuet, Marin, Mira and Robert). Each round draws the log-odds of each of
 * the labels' {@linkplain StickBreaking fractions} from a logistic distribution that was fitted to
 * all earlier rounds, and the draws are then resampled from all the rounds.
 *
 * <p>A few of each fraction's values come from far in its tails. They find an explanation that
 * needs a label so far from what it says that none of its own draws gives a sign of it.
 */
final class LabelFit {
  /** Fewer effective draws of all the evidence's labels are worth another run. */
  static final double ENOUGH = 48;

  private static final int DRAWS = TrialChances.DRAWS;

  /** More cannot be fitted from so few draws. Those that the evidence moves most are taken. */
  private static final int MOST_FRACTIONS = 16;

  /** With a smaller shape, log-odds have a tail that is too long for a logistic distribution. */
  private static final double LEAST_SHAPE = 0.25;

  private static final int FEWEST_ROUNDS = 3;
  private static final int MOST_ROUNDS = 12;

  /** The effective draws that a round is fitted to at least, and those at which the rounds end. */
  private static final double ELITE = 20;

  private static final double WANTED = 2 * DRAWS;

  /** A logistic distribution of this scale has a standard deviation just over 1. */
  private static final double SCALE = 0.6;

  /** The values from the tails spread so many times as far as the label's own. */
  private static final double WIDE = 3;

  /** Five times the weight that lies beyond a label's own draws if there is no evidence. */
  private static final double FAR_OUT = 5.0 / DRAWS;

  /** A logistic distribution. */
  private record Spread(double centre, double scale) {
    double quantile(double share) {
      return centre + scale * Math.log(share / (1 - share));
    }

    double density(double value) {
      double odds = Math.exp(-Math.abs(value - centre) / scale);
      return odds / (1 + odds) / (1 + odds) / scale;
    }
  }

  private final TrialChances prior;
  private final List<Unknown> unknowns = new ArrayList<>();
  private final StickBreaking fractions;
  private final SplittableRandom random;

  /** By fraction, the log-odds of the labels' own draws. */
  private final double[][] own;

  private final Spread[] tails;
  private final int inTails;
  private Spread[] next;

  /** For the labels of these trials, whose own draws have these weights. */
  LabelFit(TrialChances prior, int[] trials, DrawWeights weights, long key) {
    this.prior = prior;
    random = new SplittableRandom(key);
    List<double[]> logOdds = new ArrayList<>();
    for (Unknown unknown : mostMoved(trials, weights)) {
      double[][] more = logOddsOf(unknown);
      if (logOdds.size() + more.length <= MOST_FRACTIONS) {
        unknowns.add(unknown);
        logOdds.addAll(List.of(more));
      }
    }
    own = logOdds.toArray(double[][]::new);
    fractions = new StickBreaking(unknowns.stream().map(prior::labelOf).toArray(Label[]::new));
    inTails = DRAWS / 2 / Math.max(2, own.length);
    tails = new Spread[own.length];
    next = new Spread[own.length];
    for (int f = 0; f < own.length; f++) {
      next[f] = fitted(own[f], DrawWeights.EVEN, new Spread(0, 0));
      tails[f] = new Spread(next[f].centre, WIDE * next[f].scale);
    }
    adapt(own, weights);
  }

  /**
   * The fitted draws; empty if no label can be fitted, or if they are neither {@code needed} nor
   * far out. A further call goes on from where this one ended.
   *
   * @param likelihood the log-probability of the case's evidence under each draw of some chances,
   *     up to one constant for all calls. An error in it only makes the draws less even in weight.
   */
  Optional<FittedDraws> draws(Function<TrialChances, double[]> likelihood, boolean needed) {
    List<Spread[]> rounds = new ArrayList<>();
    double[][] pool = new double[own.length][0];
    double[] evidence = {};
    while (own.length > 0) {
      rounds.add(next);
      double[][] drawn = drawRound();
      Arrays.setAll(pool, f -> joined(pool[f], drawn[f]));
      evidence = joined(evidence, likelihood.apply(prior.with(outcomes(drawn), false)));
      double[] ratios = logRatios(pool, rounds);
      double[] logs = evidence.clone();
      Arrays.setAll(logs, i -> logs[i] + ratios[i]);
      DrawWeights weights = DrawWeights.ofLogs(logs, ELITE);
      adapt(pool, weights);
      boolean farOut = IntStream.range(0, own.length).anyMatch(f -> isFarOut(f, pool[f], weights));
      if (rounds.size() >= FEWEST_ROUNDS && !needed && !farOut) {
        break;
      }
      if (weights.effective >= WANTED || rounds.size() == MOST_ROUNDS) {
        return Optional.of(resample(pool, ratios, DrawWeights.ofLogs(logs, ENOUGH), farOut));
      }
    }
    return Optional.empty();
  }

  /** The order follows from the draws alone, and so not from that of the rules. */
  private List<Unknown> mostMoved(int[] trials, DrawWeights weights) {
    Map<Unknown, Double> moves = new HashMap<>();
    for (int trial : trials) {
      Unknown unknown = prior.unknownOf(trial);
      if (!moves.containsKey(unknown) && canFit(prior.labelOf(unknown))) {
        moves.put(
            unknown, Arrays.stream(logOddsOf(unknown)).mapToDouble(f -> move(f, weights)).sum());
      }
    }
    return moves.keySet().stream()
        .sorted(
            Comparator.<Unknown, Double>comparing(moves::get)
                .reversed()
                .thenComparing(unknown -> logOddsOf(unknown)[0], Arrays::compare))
        .toList();
  }

  private static boolean canFit(Label label) {
    StickBreaking shapes = new StickBreaking(new Label[] {label});
    return shapes.size() > 0
        && label.formula() == null
        && Arrays.stream(joined(shapes.alpha, shapes.beta)).allMatch(shape -> shape >= LEAST_SHAPE);
  }

  /** How much the weights shift or narrow these values. */
  private static double move(double[] values, DrawWeights weights) {
    Spread before = fitted(values, DrawWeights.EVEN, new Spread(0, 0));
    Spread after = fitted(values, weights, new Spread(before.centre, 0));
    return Math.hypot(SCALE * (after.centre - before.centre), after.scale - before.scale)
        / before.scale;
  }

  private double[][] logOddsOf(Unknown unknown) {
    double[][] outcomes = prior.drawsOf(unknown, prior.labelOf(unknown));
    double[][] logOdds = new double[outcomes.length - 1][DRAWS];
    for (int draw = 0; draw < DRAWS; draw++) {
      double later = outcomes[logOdds.length][draw];
      for (int f = logOdds.length - 1; f >= 0; f--) {
        logOdds[f][draw] = Math.log(outcomes[f][draw] / later);
        later += outcomes[f][draw];
      }
    }
    return logOdds;
  }

  private Map<Unknown, double[][]> outcomes(double[][] logOdds) {
    Map<Unknown, double[][]> all = new HashMap<>();
    for (int slot = 0; slot < unknowns.size(); slot++) {
      double[][] outcomes = new double[fractions.count(slot) + 1][DRAWS];
      double[] rest = outcomes[outcomes.length - 1];
      Arrays.fill(rest, 1);
      for (int f = 0; f < outcomes.length - 1; f++) {
        for (int draw = 0; draw < DRAWS; draw++) {
          double value = logOdds[fractions.first(slot) + f][draw];
          outcomes[f][draw] = rest[draw] / (1 + Math.exp(-value));
          rest[draw] /= 1 + Math.exp(value);
        }
      }
      all.put(unknowns.get(slot), outcomes);
    }
    return all;
  }

  private void adapt(double[][] pool, DrawWeights weights) {
    Spread[] last = next;
    next = new Spread[last.length];
    Arrays.setAll(next, f -> fitted(pool[f], weights, last[f]));
  }

  /** Tempered weights have not gone all the way, so the spread then takes in the last step too. */
  private static Spread fitted(double[] values, DrawWeights weights, Spread last) {
    double mean = 0;
    for (int i = 0; i < values.length; i++) {
      mean += weights.of(i) * values[i] / values.length;
    }
    double variance = weights.power < 1 ? Math.pow(mean - last.centre, 2) : 0;
    for (int i = 0; i < values.length; i++) {
      variance += weights.of(i) * (values[i] - mean) * (values[i] - mean) / values.length;
    }
    return new Spread(mean, Math.max(last.scale / WIDE, SCALE * Math.sqrt(variance)));
  }

  /** A Latin hypercube. */
  private double[][] drawRound() {
    double[][] drawn = new double[own.length][DRAWS];
    for (int f = 0; f < drawn.length; f++) {
      for (int i = 0; i < DRAWS; i++) {
        double within = random.nextDouble(Double.MIN_NORMAL, 1);
        int place = random.nextInt(i + 1);
        drawn[f][i] = drawn[f][place];
        drawn[f][place] =
            i < inTails
                ? tails[f].quantile((i + within) / inTails)
                : next[f].quantile((i - inTails + within) / (DRAWS - inTails));
      }
    }
    return drawn;
  }

  /** For each draw, its density under the labels over that under all the rounds together. */
  private double[] logRatios(double[][] pool, List<Spread[]> rounds) {
    double[] ratios = new double[pool[0].length];
    for (int i = 0; i < ratios.length; i++) {
      double mixture = 0;
      for (Spread[] round : rounds) {
        double density = 1;
        for (int f = 0; f < pool.length; f++) {
          double value = pool[f][i];
          density *=
              (DRAWS - inTails) * round[f].density(value) + inTails * tails[f].density(value);
        }
        mixture += density;
      }
      ratios[i] = -Math.log(mixture);
      for (int f = 0; f < pool.length; f++) {
        ratios[i] -=
            fractions.alpha[f] * Math.log1p(Math.exp(-pool[f][i]))
                + fractions.beta[f] * Math.log1p(Math.exp(pool[f][i]));
      }
    }
    return ratios;
  }

  private boolean isFarOut(int fraction, double[] values, DrawWeights weights) {
    double least = Arrays.stream(own[fraction]).min().orElseThrow();
    double most = Arrays.stream(own[fraction]).max().orElseThrow();
    return IntStream.range(0, values.length)
            .filter(i -> values[i] < least || values[i] > most)
            .mapToDouble(weights::of)
            .sum()
        > FAR_OUT * values.length;
  }

  /** Systematically along the fraction that moved most, which keeps rival explanations' shares. */
  private FittedDraws resample(
      double[][] pool, double[] ratios, DrawWeights weights, boolean farOut) {
    int furthest =
        IntStream.range(0, pool.length)
            .boxed()
            .max(
                Comparator.comparingDouble(
                    f ->
                        Math.hypot(next[f].centre - tails[f].centre, next[f].scale)
                            / tails[f].scale))
            .orElseThrow();
    int[] order =
        IntStream.range(0, ratios.length)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> pool[furthest][i]))
            .mapToInt(i -> i)
            .toArray();
    double[][] taken = new double[pool.length][DRAWS];
    double[] logRatios = new double[DRAWS];
    double reached = 0;
    for (int draw = 0, place = -1; draw < DRAWS; draw++) {
      while (reached < (draw + 0.5) * order.length / DRAWS) {
        reached += weights.of(order[++place]);
      }
      for (int f = 0; f < pool.length; f++) {
        taken[f][draw] = pool[f][order[place]];
      }
      logRatios[draw] = ratios[order[place]] - Math.log(weights.of(order[place]));
    }
    return new FittedDraws(outcomes(taken), logRatios, farOut);
  }

  private static double[] joined(double[] first, double[] second) {
    double[] both = Arrays.copyOf(first, first.length + second.length);
    System.arraycopy(second, 0, both, first.length, second.length);
    return both;
  }
}
