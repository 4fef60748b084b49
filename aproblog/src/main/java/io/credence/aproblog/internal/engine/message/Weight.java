package io.credence.aproblog.internal.engine.message;

import io.credence.aproblog.internal.collect.Hashing;
import io.credence.aproblog.internal.engine.evaluate.SampleLayout;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * A positive number as a function of the labels: its value in each column of a {@link
 * SampleLayout}, and its gradient in column 0. One that no uncertain label moves has a single
 * column. Immutable.
 *
 * <p>Evidence on a shared cause soon makes odds that no double holds, and later evidence may turn
 * them round. So where some column is below {@link #SAFE}, each carries a binary exponent of its
 * own.
 */
public final class Weight {
  public static final Weight ONE = new Weight(new double[] {1}, 1, null, Gradient.NONE);

  /** A sum of products of numbers up to 1 that is above this has lost nothing to underflow. */
  private static final double SAFE = 1e-150;

  /** The values. Most sums can do with these even where some have underflowed. */
  private final double[] values;

  /** No column is below this. It spares most searches for the least column. */
  private final double floor;

  /** The values in full, if some are below {@link #SAFE}. */
  private final @Nullable ScaledColumns full;

  final Gradient gradient;

  private Weight(double[] values, double floor, @Nullable ScaledColumns full, Gradient gradient) {
    this.values = values;
    this.floor = floor;
    this.full = full;
    this.gradient = gradient;
  }

  /** Takes over the array, all of whose values must be above 0. */
  static Weight of(double[] values, Gradient gradient) {
    return new Weight(values, least(values), null, gradient);
  }

  private static Weight of(ScaledColumns full, Gradient gradient) {
    double[] values = full.plain(0);
    double least = least(values);
    return new Weight(values, least, least < SAFE ? full : null, gradient);
  }

  /** The sum over the terms, of which there is at least one, of the product of their factors. */
  public static Weight sum(List<Weight[]> terms) {
    return sum(terms, double[]::new);
  }

  /** The same, in a zeroed array from this source if it needs one. */
  static Weight sum(List<Weight[]> terms, IntFunction<double[]> arrays) {
    return terms.size() == 1 && terms.get(0).length == 1
        ? terms.get(0)[0]
        : plainSumOfProducts(terms, arrays).orInFull(terms);
  }

  /** This plain sum of the terms, or their sum in full if it has lost something. */
  Weight orInFull(List<Weight[]> terms) {
    return floor >= SAFE ? this : fullSumOfProducts(terms, columns());
  }

  /** The sum in an array of its own, with 0 in each column that is too small for a double. */
  static Weight plainSumOfProducts(List<Weight[]> terms, IntFunction<double[]> arrays) {
    int columns = 1;
    for (Weight[] term : terms) {
      for (Weight factor : term) {
        columns = Math.max(columns, factor.values.length);
      }
    }
    double[] sums = arrays.apply(columns);
    double[] shares = new double[terms.size()];
    double floor = 0;
    for (int i = 0; i < shares.length; i++) {
      shares[i] = addProduct(terms.get(i), sums);
      double own = 1;
      for (Weight factor : terms.get(i)) {
        own *= factor.floor;
      }
      floor += own;
    }
    Arrays.setAll(shares, i -> shares[i] / sums[0]);
    return new Weight(sums, floor >= SAFE ? floor : least(sums), null, gradientOf(terms, shares));
  }

  private static Weight fullSumOfProducts(List<Weight[]> terms, int columns) {
    ScaledColumns sum = null;
    double[] shares = new double[terms.size()];
    long[] powers = new long[terms.size()];
    for (int i = 0; i < shares.length; i++) {
      ScaledColumns product = ScaledColumns.ones(columns);
      for (Weight factor : terms.get(i)) {
        product.multiply(factor.inFull());
      }
      shares[i] = product.mantissas()[0];
      powers[i] = product.exponents()[0];
      if (sum == null) {
        sum = product;
      } else {
        sum.add(product);
      }
    }
    ScaledColumns total = Objects.requireNonNull(sum);
    Arrays.setAll(
        shares,
        i ->
            shares[i]
                / total.mantissas()[0]
                * ScaledColumns.twoTo(powers[i] - total.exponents()[0]));
    return of(total, gradientOf(terms, shares));
  }

  /**
   * Each as a share of their sum. The results take over their arrays.
   *
   * @param ceiling a bound on that sum
   */
  static List<Weight> sharesOf(List<Weight> parts, double ceiling) {
    if (parts.stream().anyMatch(part -> part.full != null)) {
      return sharesOfQuotients(parts, Collections.nCopies(parts.size(), ONE));
    }
    int columns = columnsOf(parts);
    double[][] arrays = parts.stream().map(part -> part.spread(columns)).toArray(double[][]::new);
    divideByTheirSum(arrays);
    List<Weight> shares = new ArrayList<>(arrays.length);
    for (int i = 0; i < arrays.length; i++) {
      shares.add(new Weight(arrays[i], parts.get(i).floor / ceiling, null, parts.get(i).gradient));
    }
    return withGradientsOfShares(shares);
  }

  /** Each top over its bottom, as a share of the sum of those. */
  static List<Weight> sharesOfQuotients(List<Weight> tops, List<Weight> bottoms) {
    int columns = Math.max(columnsOf(tops), columnsOf(bottoms));
    List<Weight> parts = new ArrayList<>(tops.size());
    if (areSafe(tops) && areSafe(bottoms)) {
      double ceiling = 0;
      for (int i = 0; i < tops.size(); i++) {
        parts.add(tops.get(i).plainOver(bottoms.get(i), columns));
        ceiling += 1 / bottoms.get(i).floor;
      }
      return sharesOf(parts, ceiling);
    }
    List<ScaledColumns> quotients = new ArrayList<>(tops.size());
    for (int i = 0; i < tops.size(); i++) {
      quotients.add(tops.get(i).inFull().over(bottoms.get(i).inFull(), columns));
    }
    ScaledColumns.normalise(quotients);
    for (int i = 0; i < tops.size(); i++) {
      parts.add(of(quotients.get(i), tops.get(i).gradient.plus(-1, bottoms.get(i).gradient)));
    }
    return withGradientsOfShares(parts);
  }

  /** This over another, which is at most about 1. */
  Weight over(Weight other) {
    int columns = Math.max(columns(), other.columns());
    return areSafe(List.of(this, other))
        ? plainOver(other, columns)
        : of(inFull().over(other.inFull(), columns), gradient.plus(-1, other.gradient));
  }

  /** The columns up to a common factor, in an array that may be this one's own. */
  double[] inProportion() {
    return full == null ? values : full.plain(-Arrays.stream(full.exponents()).max().orElse(0));
  }

  private Weight plainOver(Weight divisor, int columns) {
    double[] top = spread(columns);
    double[] bottom = divisor.spread(columns);
    double[] quotient = new double[columns];
    for (int column = 0; column < columns; column++) {
      quotient[column] = top[column] / bottom[column];
    }
    return new Weight(quotient, floor, null, gradient.plus(-1, divisor.gradient));
  }

  /** The shares have the right values, and the gradients from before they were divided. */
  private static List<Weight> withGradientsOfShares(List<Weight> shares) {
    Gradient.Sum sum = new Gradient.Sum();
    shares.forEach(share -> sum.add(share.values[0], share.gradient));
    Gradient whole = sum.total();
    shares.replaceAll(share -> share.withGradient(share.gradient.plus(-1, whole)));
    return shares;
  }

  private static void divideByTheirSum(double[][] arrays) {
    if (arrays.length == 2) {
      double[] one = arrays[0];
      double[] other = arrays[1];
      for (int column = 0; column < one.length; column++) {
        double scale = 1 / (one[column] + other[column]);
        one[column] *= scale;
        other[column] *= scale;
      }
    } else if (arrays.length > 0) {
      double[] scales = new double[arrays[0].length];
      for (double[] array : arrays) {
        add(scales, 1, array);
      }
      for (int column = 0; column < scales.length; column++) {
        scales[column] = 1 / scales[column];
      }
      for (double[] array : arrays) {
        multiply(array, scales);
      }
    }
  }

  /**
   * The value in each of so many columns, in an array that may be this one's own; 0 if too small.
   */
  double[] spread(int columns) {
    if (values.length == columns) {
      return values;
    }
    double[] all = new double[columns];
    Arrays.fill(all, values[0]);
    return all;
  }

  boolean isSafe() {
    return isAtLeast(SAFE);
  }

  boolean isAtLeast(double least) {
    return floor >= least || least(values) >= least;
  }

  /** The same with no column below this, which is above {@link #SAFE}. */
  Weight raisedTo(double least) {
    return isAtLeast(least)
        ? this
        : of(Arrays.stream(values).map(value -> Math.max(value, least)).toArray(), gradient);
  }

  Weight withGradient(Gradient other) {
    return new Weight(values, floor, full, other);
  }

  int columns() {
    return values.length;
  }

  /** Whether the two differ by no more than this share of themselves, in every column and slope. */
  boolean isNear(Weight other, double tolerance, double slopeTolerance) {
    int columns = Math.max(values.length, other.values.length);
    if (!(Math.abs(values[0] - other.values[0]) <= tolerance * values[0])) {
      return false;
    }
    boolean plain = full == null && other.full == null;
    double[] own = plain ? spread(columns) : ONE.spread(columns);
    double[] theirs =
        plain ? other.spread(columns) : other.inFull().over(inFull(), columns).plain(0);
    for (int column = 0; column < columns; column++) {
      if (!(Math.abs(theirs[column] - own[column]) <= tolerance * own[column])) {
        return false;
      }
    }
    return gradient.isNear(other.gradient, slopeTolerance);
  }

  /** The leading bits of its first and its last column. */
  long fingerprint() {
    return Hashing.mix(Float.floatToRawIntBits((float) values[0]))
        + Float.floatToRawIntBits((float) values[values.length - 1]);
  }

  long bytes() {
    return 100 + (full == null ? 8L : 24L) * values.length + gradient.bytes();
  }

  private ScaledColumns inFull() {
    return full == null ? ScaledColumns.of(values) : full;
  }

  private static int columnsOf(List<Weight> weights) {
    int columns = 1;
    for (Weight weight : weights) {
      columns = Math.max(columns, weight.values.length);
    }
    return columns;
  }

  private static boolean areSafe(List<Weight> weights) {
    return weights.stream().allMatch(Weight::isSafe);
  }

  /**
   * Adds the product in each column, by loops that the JIT vectorises, and gives that of column 0.
   */
  private static double addProduct(Weight[] term, double[] sums) {
    double constant = 1;
    double first = 1;
    double[][] arrays = new double[term.length][];
    int count = 0;
    for (Weight factor : term) {
      first *= factor.values[0];
      if (factor.values.length == 1) {
        constant *= factor.values[0];
      } else {
        arrays[count++] = factor.values;
      }
    }
    if (count > 4) {
      double[] product = arrays[3].clone();
      for (; count > 4; count--) {
        multiply(product, arrays[count - 1]);
      }
      arrays[3] = product;
    }
    switch (count) {
      case 0 -> add(sums, constant);
      case 1 -> add(sums, constant, arrays[0]);
      case 2 -> add(sums, constant, arrays[0], arrays[1]);
      case 3 -> add(sums, constant, arrays[0], arrays[1], arrays[2]);
      default -> add(sums, constant, arrays[0], arrays[1], arrays[2], arrays[3]);
    }
    return first;
  }

  private static void multiply(double[] product, double[] factor) {
    for (int column = 0; column < product.length; column++) {
      product[column] *= factor[column];
    }
  }

  private static void add(double[] sums, double constant) {
    for (int column = 0; column < sums.length; column++) {
      sums[column] += constant;
    }
  }

  private static void add(double[] sums, double constant, double[] a) {
    for (int column = 0; column < sums.length; column++) {
      sums[column] += constant * a[column];
    }
  }

  private static void add(double[] sums, double constant, double[] a, double[] b) {
    for (int column = 0; column < sums.length; column++) {
      sums[column] += constant * a[column] * b[column];
    }
  }

  private static void add(double[] sums, double constant, double[] a, double[] b, double[] c) {
    for (int column = 0; column < sums.length; column++) {
      sums[column] += constant * a[column] * b[column] * c[column];
    }
  }

  private static void add(
      double[] sums, double constant, double[] a, double[] b, double[] c, double[] d) {
    for (int column = 0; column < sums.length; column++) {
      sums[column] += constant * a[column] * b[column] * c[column] * d[column];
    }
  }

  /** Where the whole sum has underflowed, the shares are no numbers. */
  private static Gradient gradientOf(List<Weight[]> terms, double[] shares) {
    Gradient.Sum sum = new Gradient.Sum();
    for (int i = 0; i < shares.length; i++) {
      for (Weight factor : terms.get(i)) {
        sum.add(shares[i] > 0 ? shares[i] : 0, factor.gradient);
      }
    }
    return sum.total();
  }

  private static double least(double[] values) {
    double least = values[0];
    for (double value : values) {
      least = value < least ? value : least;
    }
    return least;
  }
}
