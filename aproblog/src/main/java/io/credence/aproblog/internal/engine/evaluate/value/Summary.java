package io.credence.aproblog.internal.engine.evaluate.value;

import io.credence.aproblog.Estimate;
import io.credence.aproblog.Method;
import io.credence.beta.Beta;
import io.credence.beta.Interval;
import io.credence.beta.Opinion;
import java.io.Serializable;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The distribution of one probability. Immutable, and shared by all the atoms that have it. */
public final class Summary implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The variance of a probability stays below mean × (1 − mean), if only by this much. */
  private static final double LARGEST_SHARE = 1 - 1e-9;

  /**
   * A mean outside the central interval of this level is far in a tail, and every interval reaches
   * it.
   */
  private static final double USUAL_LEVEL = 0.9;

  private final double mean;
  private final double complement;
  private final double variance;
  private final Method method;
  private final @Nullable Quantiles quantiles;

  /** For an approximation, the probability that one sampled world stands for; otherwise 0. */
  private final double resolution;

  /** Whether its mean is from draws that give it poorly, and nothing better was at hand. */
  private transient boolean rough;

  /** The interval last asked for. Threads that race to set it do no harm. */
  private transient @Nullable Interval recent;

  /** The estimate last asked for, which the atoms of one base rate can share. */
  private transient @Nullable View view;

  private Summary(
      double mean,
      double complement,
      double variance,
      Method method,
      @Nullable Quantiles quantiles,
      double resolution) {
    double possible = Math.min(variance, LARGEST_SHARE * mean * complement);
    this.variance = possible >= Double.MIN_NORMAL ? possible : 0;
    this.mean = this.variance > 0 ? Math.min(mean, Math.nextDown(1.0)) : mean;
    this.complement = complement;
    this.method = method;
    this.quantiles = quantiles;
    this.resolution = resolution;
  }

  public static Summary of(double mean, double complement, double variance, Method method) {
    return new Summary(mean, complement, variance, method, null, 0);
  }

  public static Summary sampled(
      double mean, double complement, double variance, Quantiles quantiles) {
    return new Summary(mean, complement, variance, Method.SAMPLING, quantiles, 0);
  }

  /**
   * An approximation, in which one sampled world stands for a probability of {@code resolution}.
   */
  public static Summary approximate(
      double mean, double complement, double variance, double resolution, Method method) {
    return new Summary(
        mean, complement, variance, method, null, Math.max(resolution, Double.MIN_NORMAL));
  }

  /** This approximation with the variance of another, unless its own is larger. */
  public Summary withSpreadOf(Summary other) {
    return approximate(
        mean, complement, Math.max(variance, other.variance), resolution, other.method);
  }

  /** The same numbers, marked as {@linkplain #isRough rough}. */
  public Summary asRough() {
    Summary marked = new Summary(mean, complement, variance, method, quantiles, resolution);
    marked.rough = true;
    return marked;
  }

  /** Whether its mean is one that a circuit of its own component might improve. */
  public boolean isRough() {
    return rough;
  }

  /** Certainly true, or certainly false. */
  public static Summary certain(boolean truth, Method method) {
    return of(truth ? 1 : 0, truth ? 0 : 1, 0, method == Method.AUTO ? Method.FIRST_ORDER : method);
  }

  /** Nothing known but the base rate. */
  public static Estimate vacuous(double baseRate) {
    double variance = baseRate * (1 - baseRate) / (Opinion.DEFAULT_PRIOR_WEIGHT + 1);
    return of(baseRate, 1 - baseRate, variance, Method.AUTO).at(baseRate);
  }

  /** The estimate for an atom with this base rate. */
  public Estimate at(double baseRate) {
    View estimate = view;
    if (estimate == null || estimate.baseRate != baseRate) {
      estimate = new View(this, baseRate);
      view = estimate;
    }
    return estimate;
  }

  public double variance() {
    return variance;
  }

  private Beta beta() {
    double strength = mean * complement / variance - 1;
    return Beta.of(mean * strength, complement * strength);
  }

  private Interval interval(double level) {
    Interval interval = recent;
    if (interval == null || interval.level() != level) {
      // Made first in every case, because it checks the level.
      interval = new Interval(level, mean, mean);
      if (variance > 0) {
        interval = central(level);
      }
      if (resolution > 0) {
        // A tenth of one world cannot be told from none, so the interval does not rule that out.
        double low = interval.low() < resolution / 10 ? 0 : interval.low();
        interval =
            new Interval(level, low, 1 - interval.high() < resolution / 10 ? 1 : interval.high());
      }
      if (lacksMean(interval) && (level >= USUAL_LEVEL || lacksMean(central(USUAL_LEVEL)))) {
        interval =
            new Interval(level, Math.min(mean, interval.low()), Math.max(mean, interval.high()));
      }
      recent = interval;
    }
    return interval;
  }

  private Interval central(double level) {
    return quantiles == null
        ? beta().interval(level)
        : new Interval(level, quantiles.at((1 - level) / 2), quantiles.at((1 + level) / 2));
  }

  private boolean lacksMean(Interval interval) {
    return mean < interval.low() || interval.high() < mean;
  }

  private double chanceAbove(double threshold) {
    if (Double.isNaN(threshold)) {
      throw new IllegalArgumentException(
          "the threshold is not a number. Give one between 0 and 1.");
    }
    if (variance == 0 || threshold <= 0 || threshold >= 1) {
      return mean > threshold ? 1 : 0;
    }
    return quantiles == null ? beta().chanceAbove(threshold) : quantiles.above(threshold);
  }

  private record View(Summary summary, double baseRate) implements Estimate, Serializable {
    @Override
    public double mean() {
      return summary.mean;
    }

    @Override
    public double variance() {
      return summary.variance;
    }

    @Override
    public Optional<Beta> beta() {
      return summary.variance == 0 ? Optional.empty() : Optional.of(summary.beta());
    }

    @Override
    public Opinion opinion() {
      return summary.method == Method.AUTO
          ? Opinion.vacuous(baseRate)
          : Opinion.fromMoments(summary.mean, summary.variance, baseRate);
    }

    @Override
    public Interval interval(double level) {
      return summary.interval(level);
    }

    @Override
    public double chanceAbove(double threshold) {
      return summary.chanceAbove(threshold);
    }

    @Override
    public Method method() {
      return summary.method;
    }

    @Override
    public boolean exact() {
      return summary.resolution == 0 && summary.method != Method.AUTO;
    }

    @Override
    public String toString() {
      return "Estimate[mean=%s, variance=%s, method=%s%s]"
          .formatted(mean(), variance(), method(), summary.resolution > 0 ? ", approximate" : "");
    }
  }
}
