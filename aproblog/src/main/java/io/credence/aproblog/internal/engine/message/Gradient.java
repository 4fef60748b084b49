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
      int at = 0;
      int found = 0;
      for (; found < other.fractions.length && at < total.fractions.length; at++) {
        found += total.fractions[at].id() == other.fractions[found].id() ? 1 : 0;
      }
      if (found < other.fractions.length) {
        total = total.plus(factor, other);
        return;
      }
      for (int i = 0, k = 0; k < found; i++) {
        if (total.fractions[i].id() == other.fractions[k].id()) {
          total.slopes[i] += factor * other.slopes[k++];
        }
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
    return new Gradient(
        size == fractions.length ? fractions : Arrays.copyOf(all, size), Arrays.copyOf(sums, size));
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
