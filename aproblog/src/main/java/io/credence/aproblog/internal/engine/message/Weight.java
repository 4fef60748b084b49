package io.credence.aproblog.internal.engine.message;

import io.credence.aproblog.internal.engine.evaluate.SampleLayout;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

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
  private static final long[] PLAIN = {};

  public static final Weight ONE = new Weight(new double[] {1}, 1, Gradient.NONE);

  /** A sum of products of numbers up to 1 that is above this has lost nothing to underflow. */
  private static final double SAFE = 1e-150;

  /** So many columns of a few weights stay in the processor's first cache. */
  private static final int BLOCK = 512;

  private final double[] values;
  private final long[] exponents;

  /** Without exponents, no column is below this. It spares most searches for the least column. */
  private final double floor;

  final Gradient gradient;

  private Weight(double[] values, double floor, Gradient gradient) {
    this.values = values;
    exponents = PLAIN;
    this.floor = floor;
    this.gradient = gradient;
  }

  private Weight(double[] values, long[] exponents, Gradient gradient) {
    this.values = values;
    this.exponents = exponents;
    floor = 0;
    this.gradient = gradient;
  }

  /** Takes over the array, all of whose values must be above 0. */
  static Weight of(double[] values, Gradient gradient) {
    Weight plain = new Weight(values, least(values), gradient);
    return plain.floor >= SAFE ? plain : plain.widened();
  }

  /** The sum over the terms, of which there is at least one, of the product of their factors. */
  public static Weight sumOfProducts(List<Weight[]> terms) {
    int columns = 1;
    boolean plain = true;
    for (Weight[] term : terms) {
      for (Weight factor : term) {
        columns = Math.max(columns, factor.values.length);
        plain &= factor.isPlain();
      }
    }
    if (plain) {
      double[] sums = new double[columns];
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
      floor = floor >= SAFE ? floor : least(sums);
      if (floor >= SAFE) {
        Arrays.setAll(shares, i -> shares[i] / sums[0]);
        return new Weight(sums, floor, gradientOf(terms, shares));
      }
    }
    return wideSumOfProducts(terms, columns);
  }

  /**
   * Each as a share of their sum. The results take over their arrays.
   *
   * @param ceiling a bound on that sum
   */
  static List<Weight> sharesOf(List<Weight> parts, double ceiling) {
    List<Weight[]> terms = parts.stream().map(part -> new Weight[] {part}).toList();
    if (!parts.stream().allMatch(Weight::isPlain)) {
      Weight total = sumOfProducts(terms).widened();
      return parts.stream().map(part -> part.widened().wideShareOf(total)).toList();
    }
    int columns = parts.stream().mapToInt(Weight::columns).max().orElse(1);
    double[][] arrays = parts.stream().map(part -> part.spread(columns)).toArray(double[][]::new);
    double[] totals = new double[Math.min(columns, BLOCK)];
    for (int from = 0; from < columns; from += BLOCK) {
      divideByTheirSum(arrays, from, Math.min(BLOCK, columns - from), totals);
    }
    double[] shares = new double[arrays.length];
    Arrays.setAll(shares, i -> arrays[i][0]);
    Gradient whole = gradientOf(terms, shares);
    List<Weight> results = new ArrayList<>(arrays.length);
    for (int i = 0; i < arrays.length; i++) {
      Weight part = parts.get(i);
      results.add(new Weight(arrays[i], part.floor / ceiling, part.gradient.plus(-1, whole)));
    }
    return results;
  }

  private static void divideByTheirSum(double[][] arrays, int from, int count, double[] totals) {
    if (arrays.length == 2) {
      double[] one = arrays[0];
      double[] other = arrays[1];
      for (int column = from; column < from + count; column++) {
        double scale = 1 / (one[column] + other[column]);
        one[column] *= scale;
        other[column] *= scale;
      }
      return;
    }
    Arrays.fill(totals, 0);
    for (double[] array : arrays) {
      for (int i = 0; i < count; i++) {
        totals[i] += array[from + i];
      }
    }
    for (double[] array : arrays) {
      for (int i = 0; i < count; i++) {
        array[from + i] /= totals[i];
      }
    }
  }

  private Weight wideShareOf(Weight total) {
    double[] shares = new double[total.values.length];
    long[] powers = new long[shares.length];
    for (int column = 0; column < shares.length; column++) {
      int at = Math.min(column, values.length - 1);
      shares[column] = values[at] / total.values[column];
      powers[column] = exponents[at] - total.exponents[column];
    }
    return narrowed(shares, powers, gradient.plus(-1, total.gradient));
  }

  /**
   * The value in each of so many columns, in an array that may be this one's own; 0 if too small.
   */
  double[] spread(int columns) {
    double[] plain = isPlain() ? values : scaled(values, exponents);
    if (plain.length == columns) {
      return plain;
    }
    double[] all = new double[columns];
    Arrays.fill(all, plain[0]);
    return all;
  }

  int columns() {
    return values.length;
  }

  /** Whether the two differ by no more than this share of themselves, in every column and slope. */
  boolean isNear(Weight other, double tolerance, double slopeTolerance) {
    for (int column = 0; column < Math.max(values.length, other.values.length); column++) {
      int own = Math.min(column, values.length - 1);
      int theirs = Math.min(column, other.values.length - 1);
      double value = other.values[theirs];
      if (!isPlain() || !other.isPlain()) {
        value *= twoTo(other.exponent(theirs) - exponent(own));
      }
      if (!(Math.abs(value - values[own]) <= tolerance * values[own])) {
        return false;
      }
    }
    return gradient.isNear(other.gradient, slopeTolerance);
  }

  long bytes() {
    return 100 + 8L * (values.length + exponents.length) + 12L * gradient.slopes.length;
  }

  private boolean isPlain() {
    return exponents.length == 0;
  }

  private long exponent(int column) {
    return isPlain() ? 0 : exponents[column];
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
    for (; count > 4; count -= 2) {
      double[] product = new double[sums.length];
      add(product, 1, arrays[count - 3], arrays[count - 2], arrays[count - 1]);
      arrays[count - 3] = product;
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

  private static Weight wideSumOfProducts(List<Weight[]> terms, int columns) {
    double[] sums = new double[columns];
    long[] powers = new long[columns];
    double[] product = new double[columns];
    long[] power = new long[columns];
    double[] shares = new double[terms.size()];
    long[] sharePowers = new long[terms.size()];
    for (int i = 0; i < shares.length; i++) {
      Arrays.fill(product, 1);
      Arrays.fill(power, 0);
      for (Weight factor : terms.get(i)) {
        factor.multiply(product, power);
      }
      shares[i] = product[0];
      sharePowers[i] = power[0];
      for (int column = 0; column < columns; column++) {
        long top = i == 0 ? power[column] : Math.max(power[column], powers[column]);
        double before = i == 0 ? 0 : sums[column] * twoTo(powers[column] - top);
        sums[column] = before + product[column] * twoTo(power[column] - top);
        powers[column] = top;
      }
    }
    Arrays.setAll(shares, i -> shares[i] / sums[0] * twoTo(sharePowers[i] - powers[0]));
    return narrowed(sums, powers, gradientOf(terms, shares));
  }

  /** Multiplies numbers with exponents by this, and leaves each between 1 and 2. */
  private void multiply(double[] product, long[] power) {
    for (int column = 0; column < product.length; column++) {
      int at = Math.min(column, values.length - 1);
      double value = product[column] * values[at];
      int shift = Math.getExponent(value);
      product[column] = value * twoTo(-shift);
      power[column] += shift + exponent(at);
    }
  }

  private static Gradient gradientOf(List<Weight[]> terms, double[] shares) {
    Gradient.Sum sum = new Gradient.Sum();
    for (int i = 0; i < shares.length; i++) {
      for (Weight factor : terms.get(i)) {
        sum.add(shares[i], factor.gradient);
      }
    }
    return sum.total();
  }

  private Weight widened() {
    if (!isPlain()) {
      return this;
    }
    double[] mantissas = new double[values.length];
    long[] powers = new long[values.length];
    for (int column = 0; column < values.length; column++) {
      // Raised first, because a subnormal number does not tell its exponent.
      double value = values[column] * 0x1p64;
      int shift = Math.getExponent(value);
      mantissas[column] = value * twoTo(-shift);
      powers[column] = shift - 64L;
    }
    return new Weight(mantissas, powers, gradient);
  }

  private static Weight narrowed(double[] mantissas, long[] powers, Gradient gradient) {
    for (int column = 0; column < mantissas.length; column++) {
      if (mantissas[column] * twoTo(powers[column]) < SAFE) {
        return new Weight(mantissas, powers, gradient);
      }
    }
    return new Weight(scaled(mantissas, powers), SAFE, gradient);
  }

  private static double[] scaled(double[] mantissas, long[] powers) {
    double[] plain = new double[mantissas.length];
    for (int column = 0; column < plain.length; column++) {
      plain[column] = mantissas[column] * twoTo(powers[column]);
    }
    return plain;
  }

  private static double least(double[] values) {
    double least = values[0];
    for (double value : values) {
      least = value < least ? value : least;
    }
    return least;
  }

  private static double twoTo(long power) {
    return power < Double.MIN_EXPONENT
        ? 0
        : Double.longBitsToDouble((Math.min(power, Double.MAX_EXPONENT) + 1023) << 52);
  }
}
