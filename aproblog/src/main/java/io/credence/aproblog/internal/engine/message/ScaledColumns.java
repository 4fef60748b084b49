package io.credence.aproblog.internal.engine.message;

import java.util.Arrays;
import java.util.List;

/**
 * Numbers beyond the range of a double: each column has a binary exponent of its own. One that has
 * a single column is the same in all.
 */
@SuppressWarnings("ArrayRecordComponent")
record ScaledColumns(double[] mantissas, long[] exponents) {

  static ScaledColumns of(double[] values) {
    double[] mantissas = new double[values.length];
    long[] exponents = new long[values.length];
    for (int column = 0; column < values.length; column++) {
      // Raised first, because a subnormal number does not tell its exponent.
      double value = values[column] * 0x1p64;
      int shift = Math.getExponent(value);
      mantissas[column] = value * twoTo(-shift);
      exponents[column] = shift - 64L;
    }
    return new ScaledColumns(mantissas, exponents);
  }

  static ScaledColumns ones(int columns) {
    double[] mantissas = new double[columns];
    Arrays.fill(mantissas, 1);
    return new ScaledColumns(mantissas, new long[columns]);
  }

  /** Divides each by the sum of all, in place. They have equally many columns. */
  static void normalise(List<ScaledColumns> parts) {
    long[] tops = parts.get(0).exponents.clone();
    for (ScaledColumns part : parts) {
      for (int column = 0; column < tops.length; column++) {
        tops[column] = Math.max(tops[column], part.exponents[column]);
      }
    }
    double[] totals = new double[tops.length];
    for (ScaledColumns part : parts) {
      for (int column = 0; column < tops.length; column++) {
        part.exponents[column] -= tops[column];
        totals[column] += part.mantissas[column] * twoTo(part.exponents[column]);
      }
    }
    for (ScaledColumns part : parts) {
      for (int column = 0; column < tops.length; column++) {
        part.mantissas[column] /= totals[column];
      }
    }
  }

  /** Multiplies this by another, and leaves each mantissa between 1 and 2. */
  void multiply(ScaledColumns other) {
    int step = other.mantissas.length == 1 ? 0 : 1;
    for (int column = 0; column < mantissas.length; column++) {
      double value = mantissas[column] * other.mantissas[step * column];
      int shift = Math.getExponent(value);
      mantissas[column] = value * twoTo(-shift);
      exponents[column] += shift + other.exponents[step * column];
    }
  }

  /** Adds another with as many columns to this. */
  void add(ScaledColumns other) {
    for (int column = 0; column < mantissas.length; column++) {
      long top = Math.max(exponents[column], other.exponents[column]);
      mantissas[column] =
          mantissas[column] * twoTo(exponents[column] - top)
              + other.mantissas[column] * twoTo(other.exponents[column] - top);
      exponents[column] = top;
    }
  }

  /** The quotient, in so many new columns. */
  ScaledColumns over(ScaledColumns divisor, int columns) {
    int own = mantissas.length == 1 ? 0 : 1;
    int theirs = divisor.mantissas.length == 1 ? 0 : 1;
    ScaledColumns quotient = new ScaledColumns(new double[columns], new long[columns]);
    for (int column = 0; column < columns; column++) {
      quotient.mantissas[column] = mantissas[own * column] / divisor.mantissas[theirs * column];
      quotient.exponents[column] = exponents[own * column] - divisor.exponents[theirs * column];
    }
    return quotient;
  }

  /** The values times 2 to this power, as plain numbers; 0 where that is too small. */
  double[] plain(long power) {
    double[] plain = new double[mantissas.length];
    for (int column = 0; column < plain.length; column++) {
      plain[column] = mantissas[column] * twoTo(exponents[column] + power);
    }
    return plain;
  }

  static double twoTo(long power) {
    return power < Double.MIN_EXPONENT
        ? 0
        : Double.longBitsToDouble((Math.min(power, Double.MAX_EXPONENT) + 1023) << 52);
  }
}
