package io.credence.aproblog.internal.engine.validate;

import io.credence.aproblog.Validation.Group;
import io.credence.beta.Beta;
import io.credence.beta.Interval;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/**
 * Checks the intervals. One outcome cannot show whether a probability lay in its interval, but the
 * share of many like cases can. So the cases are cut, in order of their predictions, into groups of
 * about equal size, and each group's share is compared with a beta-binomial.
 */
public final class IntervalCheck {
  private static final int MOST_GROUPS = 10;
  private static final int FEWEST_CASES = 20;
  private static final double LEVEL = 0.9;

  /** Beyond so many trials, a count is as good as continuous. */
  private static final int MOST_TRIALS = 100_000;

  private IntervalCheck() {}

  /** The groups of each head. {@code variances} gives that of some forecasts' expected count. */
  public static List<Group> of(
      Map<String, List<ScoredOutcome>> byHead, ToDoubleFunction<List<ScoredOutcome>> variances) {
    List<Group> groups = new ArrayList<>();
    byHead.forEach(
        (head, all) ->
            cut(all).forEach(some -> groups.add(of(head, some, variances.applyAsDouble(some)))));
    return groups;
  }

  /** Equal predictions stay together. */
  private static List<List<ScoredOutcome>> cut(List<ScoredOutcome> all) {
    List<ScoredOutcome> sorted =
        all.stream().sorted(Comparator.comparingDouble(ScoredOutcome::probability)).toList();
    int left = ScoredOutcome.count(all);
    int least = Math.max(FEWEST_CASES, left / MOST_GROUPS);
    List<List<ScoredOutcome>> groups = new ArrayList<>();
    for (int from = 0, to = 0, count = 0; to < sorted.size(); ) {
      count += sorted.get(to++).times();
      boolean last = to == sorted.size();
      if (last
          || (count >= least
              && left - count >= Math.max(FEWEST_CASES, least / 2)
              && sorted.get(to).probability() > sorted.get(to - 1).probability())) {
        groups.add(sorted.subList(from, to));
        left -= count;
        from = to;
        count = 0;
      }
    }
    return groups;
  }

  private static Group of(String head, List<ScoredOutcome> some, double variance) {
    int count = ScoredOutcome.count(some);
    double mean = Math.min(1, ScoredOutcome.expected(some) / count);
    double observed = (double) ScoredOutcome.positives(some) / count;
    double most = mean * (1 - mean);
    Interval exact = new Interval(LEVEL, mean, mean);
    if (most < Double.MIN_NORMAL) {
      return new Group(head, count, mean, exact, exact, observed);
    }
    double own = Math.min(variance / count / count, most * (1 - 1e-9));
    double excess = Recalibration.excess(some);
    return new Group(
        head,
        count,
        mean,
        own > 0 ? Beta.fromMoments(mean, own).interval(LEVEL) : exact,
        range(mean, own + excess * (most - own) / count, count),
        observed);
  }

  /** The central range of a share of so many trials, with this mean and variance. */
  private static Interval range(double mean, double variance, int trials) {
    double most = mean * (1 - mean);
    if (trials > MOST_TRIALS) {
      return Beta.fromMoments(mean, Math.min(variance, most * (1 - 1e-9))).interval(LEVEL);
    }
    double linked =
        Math.max(
            1e-12, Math.min(1 - 1e-9, (trials * variance / most - 1) / Math.max(1, trials - 1)));
    double alpha = mean * (1 / linked - 1);
    double beta = (1 - mean) * (1 / linked - 1);
    double[] logs = new double[trials + 1];
    for (int k = 0; k < trials; k++) {
      logs[k + 1] =
          logs[k] + Math.log((trials - k) / (k + 1.0) * (k + alpha) / (trials - k - 1 + beta));
    }
    double highest = Arrays.stream(logs).max().orElseThrow();
    double[] masses = Arrays.stream(logs).map(log -> Math.exp(log - highest)).toArray();
    double tail = Arrays.stream(masses).sum() * (1 - LEVEL) / 2;
    int low = 0;
    for (double below = masses[0]; below <= tail; below += masses[low]) {
      low++;
    }
    int high = trials;
    for (double above = masses[high]; above <= tail; above += masses[high]) {
      high--;
    }
    return new Interval(LEVEL, (double) low / trials, (double) high / trials);
  }
}
