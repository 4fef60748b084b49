package io.credence.aproblog.internal.engine.evaluate.value;

import java.io.Serializable;
import java.util.Arrays;

/**
 * The distribution of a probability's draws, kept at 129 ranks that crowd towards the tails.
 *
 * <p>A draw is held as a float: the distance between the bits of its odds and those of the odds at
 * the labels' means. That rises with the probability, about as its log-odds do, and keeps seven
 * digits of the deviation however small it is, or however near the probability is to 0 or 1.
 */
public final class Quantiles implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final double LOWEST_ODDS = 1e-300;
  private static final double HIGHEST_ODDS = 1e300;

  static final double[] RANKS = new double[129];

  static {
    Arrays.setAll(RANKS, i -> (1 - StrictMath.cos(Math.PI * i / (RANKS.length - 1))) / 2);
  }

  private final long origin;
  private final float[] knots = new float[RANKS.length];

  private Quantiles(long origin) {
    this.origin = origin;
  }

  /** The distribution with these fields. */
  public static Quantiles withKnots(long origin, float[] knots) {
    Quantiles stored = new Quantiles(origin);
    System.arraycopy(knots, 0, stored.knots, 0, RANKS.length);
    return stored;
  }

  /** The bits of these odds, of which 0 and infinity are brought into range. */
  public static long bits(double odds) {
    return Double.doubleToRawLongBits(
        odds < LOWEST_ODDS ? LOWEST_ODDS : odds > HIGHEST_ODDS ? HIGHEST_ODDS : odds);
  }

  public static double odds(long origin, float draw) {
    return Double.longBitsToDouble(origin + (long) draw);
  }

  /** The probability below which this share of the draws lies. */
  double at(double share) {
    int found = Arrays.binarySearch(RANKS, share);
    int above = Math.max(1, Math.min(RANKS.length - 1, found < 0 ? -found - 1 : found));
    double along = (share - RANKS[above - 1]) / (RANKS[above] - RANKS[above - 1]);
    return Math.min(knot(above), knot(above - 1) + along * (knot(above) - knot(above - 1)));
  }

  /** The share of the draws above a probability. */
  double above(double probability) {
    int next = 0;
    while (next < knots.length && knot(next) <= probability) {
      next++;
    }
    if (next == 0 || next == knots.length) {
      return next == 0 ? 1 : 0;
    }
    double along = (probability - knot(next - 1)) / (knot(next) - knot(next - 1));
    return 1 - RANKS[next - 1] - along * (RANKS[next] - RANKS[next - 1]);
  }

  private double knot(int index) {
    double odds = odds(origin, knots[index]);
    return odds < 2 * LOWEST_ODDS ? 0 : odds < 1 ? odds / (1 + odds) : 1 - 1 / (1 + odds);
  }
}
