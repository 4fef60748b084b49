package io.credence.aproblog.internal.collect;

import io.credence.beta.Label;
import io.credence.beta.spi.Formula;
import io.credence.beta.spi.NormalScore;
import io.credence.beta.spi.Quantity;

/**
 * Names a result by a hash of all that went into it, so that alike results are computed once. With
 * 128 bits, no two of a billion will ever share a name by chance.
 */
public record ContentHash(long high, long low) {

  /** Takes in numbers, in order. */
  public static final class Builder {
    private long high = 1;
    private long low = 2;

    public Builder add(long value) {
      high = Hashing.mix(high + value);
      low = Hashing.mix(Long.rotateLeft(low, 31) ^ value) + high;
      return this;
    }

    /** Takes in the length, and then the values. */
    public Builder add(int[] values) {
      add(values.length);
      for (int value : values) {
        add(value);
      }
      return this;
    }

    /** Takes in the length, and then the values. */
    public Builder add(long[] values) {
      add(values.length);
      for (long value : values) {
        add(value);
      }
      return this;
    }

    /** Takes in the label's strength and means. */
    public Builder add(Label label) {
      add(label.outcomes()).add(Double.doubleToRawLongBits(label.strength()));
      for (int outcome = 0; outcome <= label.outcomes(); outcome++) {
        add(Double.doubleToRawLongBits(label.mean(outcome)));
      }
      Formula formula = label.formula();
      return formula == null || label.isFixed() ? this : add(formula);
    }

    /** With the label's own moments, these decide all its draws. */
    private Builder add(Formula formula) {
      add(formula.isRise() ? 0 : formula.kind().name().hashCode());
      int count = formula.kind() == Quantity.Kind.SHARE ? formula.quantities().size() : 1;
      for (int fraction = 0; fraction < count; fraction++) {
        NormalScore score = formula.score(fraction);
        add(score.factors().length).add(Double.doubleToRawLongBits(score.length()));
        for (int i = 0; i < score.factors().length; i++) {
          add(score.factors()[i]).add(Double.doubleToRawLongBits(score.weights()[i]));
        }
      }
      return this;
    }

    public Builder add(ContentHash part) {
      return add(part.high).add(part.low);
    }

    public ContentHash build() {
      return new ContentHash(high, low);
    }
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof ContentHash that && high == that.high && low == that.low;
  }

  @Override
  public int hashCode() {
    return (int) low;
  }
}
