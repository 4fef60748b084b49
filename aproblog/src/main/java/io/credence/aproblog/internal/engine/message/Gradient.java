package io.credence.aproblog.internal.engine.message;

import io.credence.aproblog.internal.engine.evaluate.SampleLayout.Fraction;
import java.util.Arrays;

/**
 * How far the log of a weight moves with one standard deviation of each fraction of each label on
 * which it depends. The fractions are in the order of their identities. Immutable.
 */
final class Gradient {
  static final Gradient NONE = new Gradient(new Fraction[0], new double[0]);

  /** Adds up multiples of gradients, in place for as long as they bring no new fraction. */
  static final class Sum {
    private Gradient total = NONE;

    void add(double factor, Gradient other) {
      if (total.fractions.length < other.fractions.length || !total.absorb(factor, other)) {
        total = total.plus(factor, other);
      }
    }

    /** The sum. Nothing may be added after this. */
    Gradient total() {
      return total;
    }
  }

  final Fraction[] fractions;
  final double[] slopes;

  private Gradient(Fraction[] fractions, double[] slopes) {
    this.fractions = fractions;
    this.slopes = slopes;
  }

  static Gradient of(Fraction fraction, double slope) {
    return new Gradient(new Fraction[] {fraction}, new double[] {slope});
  }

  /** This, plus a multiple of another. */
  Gradient plus(double factor, Gradient other) {
    if (other.fractions.length == 0) {
      return this;
    }
    Gradient sum;
    if (fractions.length >= other.fractions.length) {
      sum = new Gradient(fractions, slopes.clone());
      return sum.absorb(factor, other) ? sum : merged(factor, other);
    }
    sum = new Gradient(other.fractions, new double[other.slopes.length]);
    return sum.absorb(1, this) && sum.absorb(factor, other) ? sum : merged(factor, other);
  }

  /**
   * Adds a multiple of another in place, unless that has a fraction which this lacks. Below a
   * shared cause, a gradient has either all of the region's fractions or just a few, and both are
   * quick.
   */
  private boolean absorb(double factor, Gradient other) {
    if (fractions == other.fractions) {
      for (int i = 0; i < slopes.length; i++) {
        slopes[i] += factor * other.slopes[i];
      }
      return true;
    }
    int[] places = new int[other.fractions.length];
    for (int k = 0, from = 0; k < places.length; k++) {
      places[k] = placeOf(other.fractions[k].id(), from);
      if (places[k] < 0) {
        return false;
      }
      from = places[k] + 1;
    }
    for (int k = 0; k < places.length; k++) {
      slopes[places[k]] += factor * other.slopes[k];
    }
    return true;
  }

  /** A binary search that first looks at the place from which it starts; -1 if there is none. */
  private int placeOf(long id, int from) {
    for (int low = from, high = fractions.length - 1, at = from;
        low <= high;
        at = (low + high) >>> 1) {
      long found = fractions[at].id();
      if (found == id) {
        return at;
      } else if (found < id) {
        low = at + 1;
      } else {
        high = at - 1;
      }
    }
    return -1;
  }

  private Gradient merged(double factor, Gradient other) {
    Fraction[] all = new Fraction[fractions.length + other.fractions.length];
    double[] sums = new double[all.length];
    int size = 0;
    for (int i = 0, k = 0; i < fractions.length || k < other.fractions.length; size++) {
      int order =
          i == fractions.length
              ? 1
              : k == other.fractions.length
                  ? -1
                  : Long.compare(fractions[i].id(), other.fractions[k].id());
      if (order <= 0) {
        all[size] = fractions[i];
        sums[size] = slopes[i++];
      }
      if (order >= 0) {
        all[size] = other.fractions[k];
        sums[size] += factor * other.slopes[k++];
      }
    }
    return new Gradient(Arrays.copyOf(all, size), Arrays.copyOf(sums, size));
  }

  /** Whether the two differ by no more than this share of the steepest slope, or of 1. */
  boolean isNear(Gradient other, double tolerance) {
    return plus(-1, other).steepest() <= tolerance * Math.max(1, steepest());
  }

  private double steepest() {
    double steepest = 0;
    for (double slope : slopes) {
      steepest = Math.max(steepest, Math.abs(slope));
    }
    return steepest;
  }
}
