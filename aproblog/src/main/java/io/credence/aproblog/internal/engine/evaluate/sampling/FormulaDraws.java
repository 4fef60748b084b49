package io.credence.aproblog.internal.engine.evaluate.sampling;

import io.credence.aproblog.internal.collect.Hashing;
import io.credence.aproblog.internal.collect.SharedCache;
import io.credence.beta.spi.Formula;
import io.credence.beta.spi.NormalScore;
import io.credence.beta.spi.Quantity;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The draws of every choice that has a {@link Formula}. Each independent normal factor takes each
 * of its strata once, in an order that follows from its number alone. So draw d of a factor is the
 * same wherever it is needed, and choices that share unknowns move together in circuits, junction
 * trees, totals and the approximation, none of which has to know of it. Immutable.
 */
final class FormulaDraws {
  /** How far into each tail the outermost values of a pilot reach. */
  private static final double PILOT_TAIL = 1e-4;

  /** A curve is known at this many scores for each standard deviation, out to the reach. */
  private static final int KNOTS = 8;

  private static final int REACH = 5;

  /** A Beta with a second shape so many times its first has the odds of a Gamma. */
  private static final double GAMMA_LIKE = 1e9;

  /** About 700 bytes each. */
  private static final int CURVES_KEPT = 1 << 12;

  private static final double[] KNOT_SHARES =
      IntStream.rangeClosed(-REACH * KNOTS, REACH * KNOTS)
          .mapToDouble(i -> below((double) i / KNOTS))
          .toArray();

  private final long seed;
  private final int[] first;
  private final int[] second;

  /** The strata of a standard normal, shuffled. */
  private final double[] normals;

  private final SharedCache<List<Double>, double[]> curves = new SharedCache<>(CURVES_KEPT);

  /** The two shuffles are as long as there are draws. */
  FormulaDraws(long seed, int[] first, int[] second, boolean pilot) {
    this.seed = Hashing.mix(seed);
    this.first = first;
    this.second = second;
    int count = first.length;
    double[] sorted = new double[count];
    for (int i = count / 2; i < count; i++) {
      double share = pilot && i == count - 1 ? 1 - PILOT_TAIL : (i + 0.5) / count;
      sorted[i] = quantile(share, i == count / 2 ? 0 : sorted[i - 1]);
      sorted[count - 1 - i] = -sorted[i];
    }
    double squares = Arrays.stream(sorted).map(z -> z * z).sum();
    double scale = pilot || squares == 0 ? 1 : Math.sqrt(count / squares);
    normals = new double[count];
    Arrays.setAll(normals, i -> scale * sorted[first[i]]);
  }

  /** Breaks one fraction's part off the rest, in so many draws from {@code from}. */
  void draw(Formula formula, int fraction, int from, int columns, double[] part, double[] rest) {
    NormalScore score = formula.score(fraction);
    Arrays.fill(part, 0, columns, 0);
    for (int k = 0; k < score.factors().length; k++) {
      add(score.factors()[k], score.weights()[k], from, columns, part);
    }
    Quantity own = formula.quantities().get(fraction);
    if (own.kind() == Quantity.Kind.RATE) {
      double second = GAMMA_LIKE * (own.first() + 1);
      double[] curve = curve(own.first(), second);
      double unit = second * formula.amount(0) / own.second();
      for (int i = 0; i < columns; i++) {
        double events = unit * StrictMath.exp(at(curve, part[i]));
        double chance = -StrictMath.expm1(-events);
        part[i] = rest[i] * chance;
        rest[i] *= chance < 0.5 ? 1 - chance : Math.max(Double.MIN_NORMAL, StrictMath.exp(-events));
      }
      return;
    } else if (formula.isRise()) {
      for (int i = 0; i < columns; i++) {
        double rise = Math.max(0, formula.logOdds() + score.length() * part[i]);
        part[i] = rest[i] * Math.max(Double.MIN_NORMAL, -StrictMath.expm1(-rise));
        rest[i] *= Math.max(Double.MIN_NORMAL, StrictMath.exp(-rise));
      }
      return;
    }
    double[] curve = own.kind() == Quantity.Kind.SHARE ? curve(own.first(), own.second()) : null;
    double location = curve == null ? formula.logOdds() : 0;
    for (int i = 0; i < columns; i++) {
      double logOdds = curve == null ? location + score.length() * part[i] : at(curve, part[i]);
      double odds = Math.max(Double.MIN_NORMAL, StrictMath.exp(-Math.abs(logOdds)));
      double larger = rest[i] / (1 + odds);
      part[i] = logOdds > 0 ? larger : larger * odds;
      rest[i] = logOdds > 0 ? larger * odds : larger;
    }
  }

  /** Three shuffles, each entered at a place of its own, keep factors apart even with few draws. */
  private void add(long factor, double weight, int from, int columns, double[] sums) {
    int count = normals.length;
    long key = Hashing.mix(seed + factor);
    int position = (int) ((from + (key >>> 33)) % count);
    int middle = (int) ((key & Integer.MAX_VALUE) % count) - count;
    int last = (int) ((Hashing.mix(key) >>> 1) % count) - count;
    for (int i = 0; i < columns; i++) {
      int index = first[position] + middle;
      index = second[index + ((index >> 31) & count)] + last;
      sums[i] += weight * normals[index + ((index >> 31) & count)];
      position = position + 1 == count ? 0 : position + 1;
    }
  }

  /** A Beta's log-odds at each knot's normal score. They are nearly a line. */
  private double[] curve(double alpha, double beta) {
    List<Double> key = List.of(alpha, beta);
    double[] curve = curves.get(key);
    if (curve == null) {
      int size = KNOT_SHARES.length;
      double[] values = new double[size];
      double[] complements = new double[size];
      new BetaCurve(Math.min(alpha, beta), Math.max(alpha, beta))
          .quantiles(KNOT_SHARES, values, complements);
      curve = new double[size];
      for (int i = 0; i < size; i++) {
        double logOdds =
            StrictMath.log(Math.max(Double.MIN_NORMAL, values[i]))
                - StrictMath.log(Math.max(Double.MIN_NORMAL, complements[i]));
        curve[alpha <= beta ? i : size - 1 - i] = alpha <= beta ? logOdds : -logOdds;
      }
      curves.put(key, curve, 1);
    }
    return curve;
  }

  private static double at(double[] curve, double score) {
    double place = (Math.max(-REACH, Math.min(REACH, score)) + REACH) * KNOTS;
    int knot = Math.min(curve.length - 2, (int) place);
    return curve[knot] + (place - knot) * (curve[knot + 1] - curve[knot]);
  }

  /** The normal distribution function, by the series of Marsaglia (2004). */
  private static double below(double score) {
    double sum = score;
    double term = score;
    for (int k = 3; Math.abs(term) > 1e-17 * Math.abs(sum); k += 2) {
      term *= score * score / k;
      sum += term;
    }
    return 0.5 + sum * density(score);
  }

  private static double density(double score) {
    return StrictMath.exp(-score * score / 2) / Math.sqrt(2 * Math.PI);
  }

  /** From a start between 0 and the answer, Newton's method cannot overshoot. */
  private static double quantile(double share, double start) {
    double score = start;
    for (double step = 1; step > 1e-7; score += step) {
      step = (share - below(score)) / density(score);
    }
    return score;
  }
}
