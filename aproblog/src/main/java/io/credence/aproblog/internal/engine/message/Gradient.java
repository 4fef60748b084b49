package io.credence.aproblog.internal.engine.message;

import io.credence.aproblog.internal.engine.evaluate.SampleLayout;
import io.credence.aproblog.internal.engine.evaluate.derivative.Cumulants;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How far the log of a weight moves with one standard deviation of each fraction on which it
 * depends. Below a shared cause that is every fraction of the region, but nearly all of them act
 * through the cause alone. So it is a few slopes of its own, plus multiples of some long gradients
 * that many weights have in common. Immutable.
 */
final class Gradient {
  static final Gradient NONE = new Gradient(SparseGradient.NONE, null, new double[0]);

  /** Gradients with more slopes than this are worth having in common. */
  private static final int LONG = 64;

  /** Some long gradients, and the cumulants of the first. */
  private record Common(List<SparseGradient> gradients, Cumulants first) {}

  /** Adds up multiples of gradients. */
  static final class Sum {
    private final SparseGradient.Sum own = new SparseGradient.Sum();
    private @Nullable Common common;
    private double[] multiples = NONE.multiples;

    @SuppressWarnings("ReferenceEquality") // Equal ones merely take the longer way.
    void add(double factor, Gradient other) {
      if (common == null && other.common != null) {
        common = other.common;
        multiples = new double[other.multiples.length];
      }
      if (other.common == common) {
        for (int i = 0; i < multiples.length; i++) {
          multiples[i] += factor * other.multiples[i];
        }
      }
      own.add(factor, other.common == common ? other.own : other.whole());
    }

    /** The sum. Nothing may be added after this. */
    Gradient total() {
      return new Gradient(own.total(), common, multiples);
    }
  }

  private final SparseGradient own;
  private final @Nullable Common common;
  private final double[] multiples;

  private Gradient(SparseGradient own, @Nullable Common common, double[] multiples) {
    this.own = own;
    this.common = common;
    this.multiples = multiples;
  }

  static Gradient of(SampleLayout.Fraction fraction, double slope) {
    return new Gradient(SparseGradient.of(fraction, slope), null, NONE.multiples);
  }

  /**
   * The gradients of a table's weights, up to one that they all share, and as common ones if they
   * are long. A table that is scaled afterwards does not tell the difference.
   */
  static List<Gradient> madeCommon(List<Gradient> gradients) {
    if (gradients.size() < 2 || gradients.stream().allMatch(each -> each.own.size() <= LONG)) {
      return gradients;
    }
    List<SparseGradient> differences =
        gradients.stream().skip(1).map(each -> each.plus(-1, gradients.get(0)).whole()).toList();
    Common common = new Common(differences, differences.get(0).cumulants());
    List<Gradient> found = new ArrayList<>(List.of(NONE));
    for (int i = 0; i < differences.size(); i++) {
      double[] multiples = new double[differences.size()];
      multiples[i] = 1;
      found.add(new Gradient(SparseGradient.NONE, common, multiples));
    }
    return found;
  }

  /** This, plus a multiple of another. */
  Gradient plus(double factor, Gradient other) {
    Sum sum = new Sum();
    sum.add(1, this);
    sum.add(factor, other);
    return sum.total();
  }

  /**
   * With one gradient in common, as below a cause of two states, this reads only its own slopes.
   */
  Cumulants cumulants() {
    if (common == null || multiples.length > 1) {
      return whole().cumulants();
    }
    SparseGradient overlap = common.gradients.get(0).within(own, multiples[0]);
    return common
        .first
        .times(multiples[0])
        .plus(-1, overlap.cumulants())
        .plus(1, overlap.plus(1, own).cumulants());
  }

  boolean isNear(Gradient other, double tolerance) {
    return whole().isNear(other.whole(), tolerance);
  }

  long bytes() {
    return 8L * (own.size() + multiples.length);
  }

  private SparseGradient whole() {
    if (common == null) {
      return own;
    }
    SparseGradient.Sum sum = new SparseGradient.Sum();
    for (int i = 0; i < multiples.length; i++) {
      sum.add(multiples[i], common.gradients.get(i));
    }
    sum.add(1, own);
    return sum.total();
  }
}
