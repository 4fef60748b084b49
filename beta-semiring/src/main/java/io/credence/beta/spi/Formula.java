package io.credence.beta.spi;

import java.io.Serializable;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A choice's probability as a function of underlying unknowns, which other choices may share, and
 * which may be correlated. Immutable. All its quantities are of one kind:
 *
 * <ul>
 *   <li>Ratios make a scorecard. The log-odds are the offset plus Σ amount × log ratio.
 *   <li>Ratios can also make the {@linkplain #riseFrom rise} from one scorecard to another.
 *   <li>One rate gives the chance of an event within a span, its amount: 1 − e^(−rate × span).
 *   <li>Shares are the fractions of a Beta or a Dirichlet that is correlated with other labels.
 * </ul>
 *
 * <p>Each fraction of the choice is therefore a rising function of one {@link NormalScore}. That is
 * all that inference needs to know: the function gives the fraction's own distribution, and the
 * score its ties to all others.
 */
public final class Formula implements Serializable {
  private static final long serialVersionUID = 1L;

  /** A normal density holds all but 10⁻¹⁵ of its mass within so many standard deviations. */
  private static final double REACH = 8;

  /** Beyond this, the normal density is 0 in a double. */
  private static final double FARTHEST = 38;

  private static final int MOST_STEPS = 4000;
  private static final int RISE_STEPS = 1000;

  private final double offset;
  private final Quantity[] quantities;
  private final double[] amounts;
  private final boolean rise;
  private final int hash;

  /** Threads that race to set it do no harm. */
  private transient @Nullable List<NormalScore> scores;

  private Formula(double offset, List<Quantity> quantities, double[] amounts) {
    this(offset, quantities, amounts, false);
  }

  private Formula(double offset, List<Quantity> quantities, double[] amounts, boolean rise) {
    this.rise = rise;
    this.offset = offset + 0.0;
    this.quantities = quantities.toArray(new Quantity[0]);
    this.amounts = amounts.clone();
    hash = Objects.hash(this.offset, Arrays.hashCode(this.quantities), Arrays.hashCode(amounts));
  }

  /** A scorecard, from the log-odds of its base rate and one or more ratios. */
  public static Formula scorecard(double offset, List<Quantity> ratios, double... amounts) {
    Formula card = new Formula(offset, ratios, amounts);
    if (!Double.isFinite(card.logOdds() + card.score(0).length())) {
      throw new IllegalArgumentException(
          "its odds are too extreme to compute. Give smaller numbers after \"for\".");
    }
    return card;
  }

  /** The chance of at least one event within the span. */
  public static Formula within(Quantity rate, double span) {
    if (!(0 <= span && span < Double.POSITIVE_INFINITY)) {
      throw new IllegalArgumentException(
          "the span was %s. Give a finite number of 0 or more.".formatted(span));
    }
    return new Formula(0, List.of(rate), new double[] {span + 0.0});
  }

  /**
   * A label's own value: its fractions; or one ratio, on even odds; or one rate, over one unit.
   * Rules make their choices from the quantities of such values.
   */
  public static Formula of(List<Quantity> quantities) {
    double[] ones = new double[quantities.size()];
    Arrays.fill(ones, 1);
    return new Formula(0, quantities, ones);
  }

  /** The same function of other quantities, which must be of the same kind. */
  public Formula map(UnaryOperator<Quantity> change) {
    return new Formula(offset, quantities().stream().map(change).toList(), amounts, rise);
  }

  /**
   * The chance 1 − e^(−d), where d is how far this scorecard's log-odds lie above the other's; and
   * 0 where they do not. Times this one's probability, it is the chance that a choice which failed
   * under the other holds under this.
   */
  public Formula riseFrom(Formula other) {
    Map<Quantity, Double> units = new LinkedHashMap<>();
    for (int i = 0; i < amounts.length; i++) {
      units.merge(quantities[i], amounts[i], Double::sum);
    }
    for (int i = 0; i < other.amounts.length; i++) {
      units.merge(other.quantities[i], -other.amounts[i], Double::sum);
    }
    units.values().removeIf(amount -> amount == 0 && units.size() > 1);
    return new Formula(
        offset - other.offset,
        List.copyOf(units.keySet()),
        units.values().stream().mapToDouble(Double::doubleValue).toArray(),
        true);
  }

  public boolean isRise() {
    return rise;
  }

  /** The kind of all the quantities. */
  public Quantity.Kind kind() {
    return quantities[0].kind();
  }

  /** The log-odds from which a scorecard starts. */
  public double offset() {
    return offset;
  }

  public List<Quantity> quantities() {
    return List.of(quantities);
  }

  /** For how many units the quantity with this index applies. */
  public double amount(int index) {
    return amounts[index];
  }

  /** The mean of a scorecard's log-odds. Their standard deviation is the length of the score. */
  public double logOdds() {
    double sum = offset;
    for (int i = 0; i < amounts.length; i++) {
      sum += amounts[i] * quantities[i].first();
    }
    return sum;
  }

  /** The score with which one fraction rises. Only shares have more than one. */
  public NormalScore score(int fraction) {
    List<NormalScore> known = scores;
    if (known == null) {
      NormalScore[] all = new NormalScore[kind() == Quantity.Kind.SHARE ? amounts.length : 1];
      double[] scales = new double[amounts.length];
      Arrays.setAll(scales, i -> amounts[i] * quantities[i].second());
      Arrays.setAll(
          all,
          i ->
              kind() == Quantity.Kind.RATIO
                  ? NormalScore.of(quantities(), scales, 0)
                  : NormalScore.of(List.of(quantities[i]), new double[] {1}, i));
      known = List.of(all);
      scores = known;
    }
    return known.get(fraction);
  }

  /** The probability's mean, 1 less that, and its variance. This is not for shares. */
  public double[] moments() {
    if (kind() == Quantity.Kind.RATE) {
      return rateMoments(quantities[0].first(), amounts[0] / quantities[0].second());
    }
    if (rise) {
      return riseMoments(logOdds(), score(0).length());
    }
    double[] low = logisticMoments(-Math.abs(logOdds()), score(0).length());
    return logOdds() <= 0 ? low : new double[] {low[1], low[0], low[2]};
  }

  /** From the Laplace transform of a Gamma: E e^(−t × rate) = (1 + t / exposure)^(−shape). */
  private static double[] rateMoments(double shape, double span) {
    double once = -shape * StrictMath.log1p(span);
    double twice = -shape * StrictMath.log1p(2 * span);
    double gap = -shape * StrictMath.log1p(span / (2 + 1 / span));
    return new double[] {
      -StrictMath.expm1(once), StrictMath.exp(once), -StrictMath.exp(twice) * StrictMath.expm1(gap)
    };
  }

  /**
   * The trapezoid rule, whose error falls exponentially for so smooth an integrand. The range takes
   * in the tail that holds the mean and variance of a rare event. One point lies at even odds, so
   * that a step too steep for the grid is still split rightly.
   */
  private static double[] logisticMoments(double location, double scale) {
    double centre = logistic(location);
    if (scale == 0) {
      return new double[] {centre, logistic(-location), 0};
    }
    double even = -location / scale;
    double end = Math.min(FARTHEST, REACH + Math.min(2 * scale, even));
    double step = Math.max(Math.min(0.5, 0.7 / scale), (end + REACH) / MOST_STEPS);
    double anchor = Math.min(even, end);
    double total = 0;
    double sum = 0;
    double squares = 0;
    for (long i = (long) ((-REACH - anchor) / step); anchor + i * step <= end; i++) {
      double z = anchor + i * step;
      double density = StrictMath.exp(-z * z / 2);
      double gap = logistic(location + scale * z) - centre;
      total += density;
      sum += density * gap;
      squares += density * gap * gap;
    }
    double shift = sum / total;
    return new double[] {
      centre + shift, logistic(-location) - shift, Math.max(0, squares / total - shift * shift)
    };
  }

  /** The midpoint rule, from where the rise begins. */
  private static double[] riseMoments(double location, double scale) {
    if (scale == 0 || -location / scale >= REACH) {
      double rise = Math.max(0, location);
      return new double[] {-StrictMath.expm1(-rise), StrictMath.exp(-rise), 0};
    }
    double start = Math.max(-REACH, -location / scale);
    double step = (REACH - start) / RISE_STEPS;
    double sum = 0;
    double squares = 0;
    for (int i = 0; i < RISE_STEPS; i++) {
      double z = start + (i + 0.5) * step;
      double mass = step * StrictMath.exp(-z * z / 2) / Math.sqrt(2 * Math.PI);
      double chance = -StrictMath.expm1(-location - scale * z);
      sum += mass * chance;
      squares += mass * chance * chance;
    }
    double mean = Math.min(1, sum);
    return new double[] {mean, 1 - mean, Math.max(0, squares - mean * mean)};
  }

  private static double logistic(double logOdds) {
    return 1 / (1 + StrictMath.exp(-logOdds));
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Formula that
        && hash == that.hash
        && offset == that.offset
        && rise == that.rise
        && Arrays.equals(amounts, that.amounts)
        && Arrays.equals(quantities, that.quantities);
  }

  @Override
  public int hashCode() {
    return hash;
  }
}
