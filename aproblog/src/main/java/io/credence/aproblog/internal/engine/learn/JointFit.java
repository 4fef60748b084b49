package io.credence.aproblog.internal.engine.learn;

import io.credence.aproblog.InputException;
import io.credence.aproblog.Place;
import io.credence.beta.Label;
import io.credence.beta.spi.Quantity;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleConsumer;

/**
 * The learned values of tied labels of any kind, with their correlations. The method is Laplace's,
 * with the spread of each pool integrated over a grid, as in INLA (Rue, Martino and Chopin, 2009).
 * Where a few cases leave the posterior far from normal, its moments are sampled instead.
 */
public final class JointFit {
  /** Factoring the information then takes a second or two, and a fit does so dozens of times. */
  private static final double MOST_STEPS = 1.5e9;

  /** The grid of a spread, in its log, from 1/30 of its scale to about 5 times that scale. */
  private static final double LOWEST = -3.4;

  private static final double STEP = 0.5;
  private static final int POINTS = 11;

  /** A point this far below the best in log weight counts for nothing, nor do those beyond it. */
  private static final double NEGLIGIBLE = 8;

  private record Knot(double spread, Peak peak, double logWeight) {}

  /** The new values. That of a pool's own label is the prior for a new group. */
  public final Map<Parameter, Label> labels;

  private final JointPosterior posterior;
  private Peak peak;

  /**
   * Fits them.
   *
   * @throws InputException if they are too many, or their values too extreme
   */
  public JointFit(TiedLabels tied, Roles roles, DoubleConsumer progress) {
    posterior = new JointPosterior(tied, roles);
    Place place = tied.parameters().get(0).place();
    if (posterior.costOfFactoring() > MOST_STEPS) {
      throw new InputException(
          place,
          String.format(
              Locale.ROOT,
              "the cases tie %,d unknowns together, in too many ways: about 2,000 may all meet each"
                  + " other. Use fewer labels with \"per\", or learn a part of the model at a time.",
              posterior.size()));
    }
    try {
      peak = highest();
      progress.accept(0.3);
      JointMoments moments =
          posterior.pools.isEmpty()
              ? Hamiltonian.whereNeeded(posterior, peak)
                  .orElseGet(() -> JointMoments.at(peak, posterior))
              : overSpreads();
      labels = new FittedLabels(posterior, moments).all();
    } catch (ArithmeticException | IllegalArgumentException extreme) {
      throw new InputException(
          place,
          "the numbers in the cases are too extreme to learn from. Divide or multiply those after"
              + " \"for\" by a constant, so that they are nearer to 1.");
    }
  }

  public boolean isSettled() {
    return peak.settled();
  }

  /** Whether the labels are too many for their correlations to be kept. */
  public boolean lostCorrelations() {
    return posterior.size() - posterior.firstShared > FittedLabels.MOST_FACTORS;
  }

  /** Hidden facts can give several peaks, and put the priors' own on a saddle between them. */
  private Peak highest() {
    double[] start = posterior.centres.clone();
    for (PatternTerm pattern : posterior.patterns) {
      for (PatternTerm.Predictor each : pattern.predictors) {
        if (each.kind() == Quantity.Kind.RATE) {
          // From a rate at which an event is all but certain, each step would gain little.
          start[each.coordinates()[0]] = Math.min(start[each.coordinates()[0]], -each.offset());
        }
      }
    }
    for (Pool pool : posterior.pools.values()) {
      start[pool.centre] =
          pool.members.stream().mapToDouble(each -> start[each.coordinate]).min().orElse(0);
      pool.members.forEach(each -> start[each.coordinate] = start[pool.centre]);
    }
    posterior.countMembers(start);
    if (posterior.patterns.stream().allMatch(pattern -> pattern.predictors.size() < 2)) {
      return Peak.from(start, posterior);
    }
    Random random = new Random(0);
    double[] offset = new double[start.length];
    Arrays.setAll(
        offset, i -> Math.min(1, posterior.deviations[i] / 2) * (2 * random.nextDouble() - 1));
    Peak one = Peak.from(ExpectationMaximisation.combined(start, 1, offset), posterior);
    Peak other = Peak.from(ExpectationMaximisation.combined(start, -1, offset), posterior);
    return other.density().log > one.density().log + 1e-4 ? other : one;
  }

  /** With several pools, each is integrated in turn with the others at their best. */
  private JointMoments overSpreads() {
    List<Pool> pools = List.copyOf(posterior.pools.values());
    pools.subList(1, pools.size()).forEach(this::grid);
    List<JointMoments> all = new ArrayList<>();
    for (Pool pool : pools) {
      List<Knot> knots = grid(pool);
      double[] weights = weights(knots);
      all.add(
          JointMoments.mixed(
              knots.stream().map(knot -> JointMoments.at(knot.peak, posterior)).toList(), weights));
    }
    JointMoments joint = all.get(all.size() - 1);
    for (int k = 0; k < all.size() - 1; k++) {
      JointMoments own = all.get(k);
      for (Pool.Member member : pools.get(k).members) {
        int i = member.coordinate;
        double kept = Math.min(1, Math.sqrt(joint.variances()[i] / own.variances()[i]));
        Arrays.stream(joint.loadings()).forEach(column -> column[i] *= kept);
        joint.variances()[i] = Math.max(joint.variances()[i], own.variances()[i]);
      }
    }
    return joint;
  }

  /** Even steps over where the pool's spread may lie. It is left at its mean. */
  private List<Knot> grid(Pool pool) {
    List<Knot> knots = walk(pool, pool.scale * Math.exp(LOWEST + STEP * (POINTS - 4)), STEP);
    for (double step = STEP / 3; step > STEP / 30; step /= 3) {
      if (Arrays.stream(weights(knots)).max().orElseThrow() > 0.6) {
        Knot best = Collections.max(knots, Comparator.comparingDouble(Knot::logWeight));
        peak = best.peak;
        knots = walk(pool, best.spread, step);
      }
    }
    double[] weights = weights(knots);
    double spread = 0;
    for (int k = 0; k < weights.length; k++) {
      spread += weights[k] * knots.get(k).spread;
    }
    peak =
        knot(pool, spread, Collections.max(knots, Comparator.comparingDouble(Knot::logWeight)).peak)
            .peak;
    return knots;
  }

  private List<Knot> walk(Pool pool, double from, double step) {
    List<Knot> knots = new ArrayList<>(List.of(knot(pool, from, peak)));
    double best = knots.get(0).logWeight;
    for (int way : new int[] {1, -1}) {
      Knot last = knots.get(0);
      for (int steps = 0; steps == 0 || last.logWeight > best - NEGLIGIBLE; steps++) {
        double spread = last.spread * Math.exp(way * step);
        double log = Math.log(spread / pool.scale);
        if (log < LOWEST - STEP / 10 || log > LOWEST + STEP * (POINTS - 0.9)) {
          break;
        }
        last = knot(pool, spread, last.peak);
        knots.add(last);
        best = Math.max(best, last.logWeight);
      }
    }
    return knots;
  }

  private Knot knot(Pool pool, double spread, Peak near) {
    pool.spread = spread;
    posterior.countMembers(near.point());
    Peak found = Peak.from(near.point(), posterior);
    double others =
        posterior.pools.values().stream().mapToDouble(each -> each.logWeight(found.point())).sum();
    return new Knot(spread, found, found.logVolume() + others);
  }

  private static double[] weights(List<Knot> knots) {
    double best = knots.stream().mapToDouble(Knot::logWeight).max().orElseThrow();
    double total = knots.stream().mapToDouble(knot -> Math.exp(knot.logWeight - best)).sum();
    return knots.stream().mapToDouble(knot -> Math.exp(knot.logWeight - best) / total).toArray();
  }
}
