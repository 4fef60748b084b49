package io.credence.aproblog.internal.engine.message;

import io.credence.aproblog.internal.engine.evaluate.SampleLayout.Fraction;
import io.credence.aproblog.internal.engine.evaluate.derivative.Cumulants;
import java.util.Arrays;

/** A slope for each of some fractions of labels, in the order of their identities. Immutable. */
final class SparseGradient {
  static final SparseGradient NONE = new SparseGradient(new Fraction[0], new double[0]);

  /** Adds up multiples of gradients, in place for as long as they bring no new fraction. */
  static final class Sum {
    private SparseGradient total = NONE;

    void add(double factor, SparseGradient other) {
      if (total.fractions.length < other.fractions.length || !total.absorb(factor, other)) {
        total = total.plus(factor, other);
      }
    }

    /** The sum. Nothing may be added after this. */
    SparseGradient total() {
      return total;
    }
  }

  private final Fraction[] fractions;
  private final double[] slopes;

  private SparseGradient(Fraction[] fractions, double[] slopes) {
    this.fractions = fractions;
    this.slopes = slopes;
  }

  static SparseGradient of(Fraction fraction, double slope) {
    return new SparseGradient(new Fraction[] {fraction}, new double[] {slope});
  }

  int size() {
    return fractions.length;
  }

  /** A multiple of those of its slopes whose fractions the other has too. */
  SparseGradient within(SparseGradient other, double factor) {
    int[] places =
        Arrays.stream(other.fractions)
            .mapToInt(each -> placeOf(each.id(), 0))
            .filter(place -> place >= 0)
            .toArray();
    return new SparseGradient(
        Arrays.stream(places).mapToObj(place -> fractions[place]).toArray(Fraction[]::new),
        Arrays.stream(places).mapToDouble(place -> factor * slopes[place]).toArray());
  }

  Cumulants cumulants() {
    double second = 0;
    double third = 0;
    double fourth = 0;
    double unseen = 0;
    for (int i = 0; i < slopes.length; i++) {
      double square = slopes[i] * slopes[i];
      second += square;
      third += square * slopes[i] * fractions[i].skewness();
      fourth += square * square * fractions[i].kurtosis();
      unseen += square * fractions[i].missing();
    }
    return new Cumulants(slopes.length, second, third, fourth, unseen);
  }

  /** This, plus a multiple of another. */
  SparseGradient plus(double factor, SparseGradient other) {
    if (other.fractions.length == 0) {
      return this;
    }
    SparseGradient sum;
    if (fractions.length >= other.fractions.length) {
      sum = new SparseGradient(fractions, slopes.clone());
      return sum.absorb(factor, other) ? sum : merged(factor, other);
    }
    sum = new SparseGradient(other.fractions, new double[other.slopes.length]);
    return sum.absorb(1, this) && sum.absorb(factor, other) ? sum : merged(factor, other);
  }

  /** Adds a multiple of another in place, unless that has a fraction which this lacks. */
  private boolean absorb(double factor, SparseGradient other) {
    if (fractions == other.fractions) {
      for (int i = 0; i < slopes.length; i++) {
        slopes[i] += factor * other.slopes[i];
      }
      return true;
    }
    if (other.fractions.length == 0) {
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

  private SparseGradient merged(double factor, SparseGradient other) {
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
    return new SparseGradient(Arrays.copyOf(all, size), Arrays.copyOf(sums, size));
  }

  /** Whether the two differ by no more than this share of the steepest slope, or of 1. */
  boolean isNear(SparseGradient other, double tolerance) {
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
