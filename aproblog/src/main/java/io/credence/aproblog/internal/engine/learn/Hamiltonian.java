package io.credence.aproblog.internal.engine.learn;

import io.credence.beta.spi.Loadings;
import io.credence.beta.spi.Quantity;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;

/**
 * Samples a posterior that is far from normal, such as that of a sign which separates the cases, or
 * the curved ridge of labels that the cases cannot tell apart. It is Hamiltonian Monte Carlo (Neal,
 * 2011) in coordinates that Laplace's approximation makes standard normal. The seed is fixed.
 */
final class Hamiltonian {
  /** All the evaluations together may take this many steps: a few seconds. */
  private static final double MOST_STEPS = 1e8;

  private static final int MOST_COORDINATES = 100;

  /** Sampling ends when the draws are worth so many independent ones. */
  private static final int ENOUGH_DRAWS = 1000;

  /** Within this part of the steps, it goes on until they are worth eight times as many. */
  private static final double CHEAP = 0.1;

  private static final int MOST_DRAWS = 50_000;

  /** Fewer draws would err by more than a tenth of a standard deviation. */
  private static final int FEWEST_DRAWS = 150;

  private static final int WARM_UP = 60;
  private static final int MOST_LEAPS = 1000;
  private static final double ACCEPTANCE = 0.85;

  /**
   * Laplace's approximation stands if the log density differs by less than this at two standard
   * deviations to either side. The mean is then within a tenth of one from the peak.
   */
  private static final double SKEW = 0.5;

  /** The others being unknown makes a tied label's variance at least so many times as large. */
  private static final double TIED = 2;

  private final JointPosterior posterior;
  private final Peak peak;
  private final Random random = new Random(0);
  private LogDensity here;
  private double step = 0.5;
  private long leaps;

  private Hamiltonian(JointPosterior posterior, Peak peak) {
    this.posterior = posterior;
    this.peak = peak;
    here = peak.density();
  }

  /** The sampled moments; empty if Laplace's are good, or if sampling would take too long. */
  static Optional<JointMoments> whereNeeded(JointPosterior posterior, Peak peak) {
    return isWithinReach(posterior) && isSkewed(posterior, peak)
        ? new Hamiltonian(posterior, peak).sample()
        : Optional.empty();
  }

  private static boolean isWithinReach(JointPosterior posterior) {
    return posterior.size() <= MOST_COORDINATES && mostLeaps(posterior) > 6 * FEWEST_DRAWS;
  }

  private static double mostLeaps(JointPosterior posterior) {
    long patterns = posterior.patterns.stream().mapToLong(PatternTerm::cost).sum();
    return MOST_STEPS / (patterns + 10.0 * posterior.size() * posterior.size());
  }

  /**
   * Looks along each unknown, with the others following it. A Beta or a Gamma has a skew of its
   * own, so it counts only where the others account for much of its variance.
   */
  private static boolean isSkewed(JointPosterior posterior, Peak peak) {
    Envelope information = Objects.requireNonNull(peak.density().information);
    for (Map.Entry<Integer, Quantity> each : posterior.quantities.entrySet()) {
      int i = each.getKey();
      double[] unit = new double[posterior.size()];
      unit[i] = 1;
      double[] way = peak.factor().backward(peak.factor().forward(unit));
      boolean tied =
          each.getValue().loadings().equals(Loadings.NONE)
              && way[i] * information.diagonal(i) > TIED;
      if (tied || each.getValue().kind() == Quantity.Kind.RATIO) {
        double length = 2 / Math.sqrt(way[i]);
        double above =
            posterior.at(ExpectationMaximisation.combined(peak.point(), length, way), false).log;
        double below =
            posterior.at(ExpectationMaximisation.combined(peak.point(), -length, way), false).log;
        if (!(Math.abs(above - below) < SKEW
            && 2 * peak.density().log - above - below < 4 + 4 * SKEW)) {
          return true;
        }
      }
    }
    return false;
  }

  private Optional<JointMoments> sample() {
    double most = mostLeaps(posterior);
    for (int i = 0; i < WARM_UP && leaps < most; i++) {
      step *= Math.exp((move() - ACCEPTANCE) * 3 / Math.sqrt(i + 1.0));
    }
    List<double[]> draws = new ArrayList<>();
    while (draws.size() < MOST_DRAWS && leaps < most && !areEnough(draws, leaps / most)) {
      move();
      double[] draw = here.point.clone();
      posterior.quantities.forEach(
          (i, prior) -> draw[i] = JointMoments.natural(prior.kind(), draw[i]));
      draws.add(draw);
    }
    return worth(draws) < FEWEST_DRAWS ? Optional.empty() : moments(draws);
  }

  private static boolean areEnough(List<double[]> draws, double spent) {
    return draws.size() % (ENOUGH_DRAWS / 2) == 0
        && worth(draws) >= (spent < CHEAP ? 8 : 1) * ENOUGH_DRAWS;
  }

  /** The least effective sample size of any coordinate, by Geyer's initial positive sequence. */
  private static double worth(List<double[]> draws) {
    double slowest = 1;
    for (int i = 0; !draws.isEmpty() && i < draws.get(0).length; i++) {
      int coordinate = i;
      double mean = draws.stream().mapToDouble(draw -> draw[coordinate]).average().orElseThrow();
      double[] gaps = draws.stream().mapToDouble(draw -> draw[coordinate] - mean).toArray();
      double squares = product(gaps, 0);
      double time = -1;
      for (int lag = 0; lag < gaps.length; lag += 2) {
        double pair = (product(gaps, lag) + product(gaps, lag + 1)) / squares;
        if (!(pair > 0)) {
          break;
        }
        time += 2 * pair;
      }
      slowest = Math.max(slowest, squares > 0 ? time : Double.POSITIVE_INFINITY);
    }
    return draws.size() / slowest;
  }

  private static double product(double[] series, int lag) {
    double sum = 0;
    for (int i = lag; i < series.length; i++) {
      sum += series[i] * series[i - lag];
    }
    return sum;
  }

  /** One trajectory of about a quarter turn. It gives the chance with which that was accepted. */
  private double move() {
    double[] momentum = new double[here.point.length];
    Arrays.setAll(momentum, i -> random.nextGaussian());
    double energy = Cholesky.dot(momentum, momentum, momentum.length) / 2 - here.log;
    // A step of varying length also gets into the narrow parts of a ridge.
    double length = step * Math.exp(-1.5 * random.nextDouble());
    int count = (int) Math.min(MOST_LEAPS, Math.ceil((1.2 + 0.8 * random.nextDouble()) / length));
    LogDensity end = here;
    for (int leap = 0; leap < count && Double.isFinite(end.log); leap++, leaps++) {
      momentum =
          ExpectationMaximisation.combined(
              momentum, length / 2, peak.factor().forward(end.gradient));
      double[] point =
          ExpectationMaximisation.combined(end.point, length, peak.factor().backward(momentum));
      if (!Arrays.stream(point).allMatch(Double::isFinite)) {
        return 0;
      }
      end = posterior.at(point, false);
      momentum =
          ExpectationMaximisation.combined(
              momentum, length / 2, peak.factor().forward(end.gradient));
    }
    double chance =
        Math.exp(energy - Cholesky.dot(momentum, momentum, momentum.length) / 2 + end.log);
    here = random.nextDouble() < chance ? end : here;
    return chance > 0 ? Math.min(1, chance) : 0;
  }

  /**
   * The factors are those of Cholesky's method on the labels' correlations, the first label first.
   */
  private Optional<JointMoments> moments(List<double[]> draws) {
    int size = posterior.size();
    double[] means = new double[size];
    double[] variances = new double[size];
    draws.forEach(draw -> Arrays.setAll(means, i -> means[i] + draw[i] / draws.size()));
    draws.forEach(
        draw ->
            Arrays.setAll(
                variances, i -> variances[i] + Math.pow(draw[i] - means[i], 2) / draws.size()));
    int[] order =
        posterior.quantities.keySet().stream()
            .sorted(Comparator.reverseOrder())
            .mapToInt(Integer::intValue)
            .toArray();
    double[][] correlations = new double[order.length][order.length];
    for (double[] draw : draws) {
      double[] scores =
          Arrays.stream(order)
              .mapToDouble(i -> (draw[i] - means[i]) / Math.sqrt(variances[i]))
              .toArray();
      for (int i = 0; i < order.length; i++) {
        for (int j = 0; j <= i; j++) {
          correlations[i][j] += scores[i] * scores[j] / draws.size();
        }
      }
    }
    return Cholesky.of(correlations)
        .map(
            factor -> {
              double[][] loadings = new double[order.length][size];
              double leastOwn = 1;
              for (int i = 0; i < order.length; i++) {
                for (int j = 0; j <= i; j++) {
                  loadings[j][order[i]] = factor.entry(i, j);
                }
                double[] unit = new double[order.length];
                unit[i] = 1;
                leastOwn = Math.min(leastOwn, 1 / factor.inverseForm(unit));
              }
              return new JointMoments(means, variances, loadings, leastOwn);
            });
  }
}
