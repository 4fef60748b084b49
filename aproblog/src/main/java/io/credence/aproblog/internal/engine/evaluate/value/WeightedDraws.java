package io.credence.aproblog.internal.engine.evaluate.value;

import java.util.Arrays;

/** Finds the {@link Quantiles} of one set of draws after another, in the same arrays. */
public final class WeightedDraws {
  private static final int DIGIT = 11;
  private static final int DIGITS = 1 << DIGIT;

  /** The bits of two floats: a value as {@link Quantiles} holds it, and below that its weight. */
  private final long[] draws;

  private final long[] spare;
  private final int[] low = new int[DIGITS];
  private final int[] high = new int[DIGITS];

  public WeightedDraws(int count) {
    draws = new long[count];
    spare = new long[count];
  }

  /** Sets a draw. The shares of all of them must sum to 1. */
  public void set(int draw, float value, double share) {
    draws[draw] =
        (long) Float.floatToRawIntBits(value) << Integer.SIZE
            | Float.floatToRawIntBits((float) (share * draws.length));
  }

  /** The quantiles, once every draw is set. A draw's rank is the middle of its weight. */
  public Quantiles quantiles(long origin) {
    sort();
    float[] knots = new float[Quantiles.RANKS.length];
    int below = 0;
    double rank = weight(0) / 2;
    double step = (weight(0) + weight(1)) / 2;
    for (int i = 0; i < knots.length; i++) {
      double wanted = Quantiles.RANKS[i] * draws.length;
      while (rank + step <= wanted && below < draws.length - 2) {
        rank += step;
        below++;
        step = (weight(below) + weight(below + 1)) / 2;
      }
      double along = wanted <= rank ? 0 : Math.min(1, (wanted - rank) / step);
      float knot = (float) (value(below) + along * (value(below + 1) - value(below)));
      knots[i] = i == 0 ? knot : Math.max(knot, knots[i - 1]);
    }
    return Quantiles.withKnots(origin, knots);
  }

  private float value(int draw) {
    return Float.intBitsToFloat((int) (draws[draw] >> Integer.SIZE));
  }

  private double weight(int draw) {
    return Float.intBitsToFloat((int) draws[draw]);
  }

  /** A radix sort by the values' first 22 bits, in a fraction of the time that comparing takes. */
  private void sort() {
    Arrays.fill(low, 0);
    Arrays.fill(high, 0);
    for (long draw : draws) {
      int key = key(draw);
      low[key & (DIGITS - 1)]++;
      high[key >>> DIGIT]++;
    }
    int lowSum = 0;
    int highSum = 0;
    for (int digit = 0; digit < DIGITS; digit++) {
      lowSum += low[digit];
      low[digit] = lowSum - low[digit];
      highSum += high[digit];
      high[digit] = highSum - high[digit];
    }
    for (long draw : draws) {
      spare[low[key(draw) & (DIGITS - 1)]++] = draw;
    }
    for (long draw : spare) {
      draws[high[key(draw) >>> DIGIT]++] = draw;
    }
  }

  private static int key(long draw) {
    int bits = (int) (draw >> Integer.SIZE);
    return (bits ^ (bits >> 31 | Integer.MIN_VALUE)) >>> (Integer.SIZE - 2 * DIGIT);
  }
}
