package io.credence.beta.spi;

import java.io.Serializable;

/**
 * One underlying unknown of a {@link Formula}.
 *
 * @param first the first parameter of its distribution, as its {@link Kind} says
 * @param second the second one
 */
public record Quantity(Kind kind, double first, double second, Loadings loadings, Owner owner)
    implements Serializable {
  /** A normal unknown's 90% interval reaches this many standard deviations from its mean. */
  public static final double NINETY = 1.6448536269514722;

  /** The standard deviation of the log of {@code odds( unknown )}: about 1/27 to 27. */
  public static final double WEAK = 2;

  /** What a quantity is, and how it is distributed. */
  public enum Kind {
    /** A probability, or one break of a Dirichlet: Beta(first, second). */
    SHARE,
    /** An odds ratio, whose log is normal with mean first and standard deviation second. */
    RATIO,
    /** Events for each unit of exposure: Gamma with shape first and rate second. */
    RATE
  }

  /**
   * The label that a quantity belongs to.
   *
   * @param label the name of the label or of its rule
   * @param name that name, followed by the facts or keys that tell it from others of its rule
   * @param key the same for the same unknown on every run, and different for any other
   */
  public record Owner(String label, String name, String file, int line, int column, long key)
      implements Serializable {
    /** That of a value which stands in no rule yet. */
    public static final Owner NOBODY = new Owner("", "", "", 0, 0, 0);
  }

  /** A quantity that is independent of all others, and stands in no rule yet. */
  public static Quantity of(Kind kind, double first, double second) {
    return new Quantity(kind, first + 0.0, second, Loadings.NONE, Owner.NOBODY);
  }

  /** The odds ratio whose 90% interval this is. It is known exactly if the ends are equal. */
  public static Quantity ratio(double low, double high) {
    for (double end : new double[] {low, high}) {
      if (!(0 < end && end < Double.POSITIVE_INFINITY)) {
        throw new IllegalArgumentException(
            ("an odds ratio was %s. Give a finite number above 0: 2 doubles the odds, and 0.5"
                    + " halves them.")
                .formatted(end));
      }
    }
    if (low > high) {
      throw new IllegalArgumentException(
          "the odds run from %s down to %s. Give the lower one first.".formatted(low, high));
    }
    double from = StrictMath.log(low);
    double to = StrictMath.log(high);
    return of(Kind.RATIO, (from + to) / 2, (to - from) / (2 * NINETY));
  }

  /** An odds ratio of which nothing is known yet. */
  public static Quantity unknownRatio() {
    return of(Kind.RATIO, 0, WEAK);
  }

  /**
   * The rate after so many events in so much exposure, from Jeffreys' prior. A learned rate can be
   * less sure than one without events, so the count may go down to −½.
   */
  public static Quantity rate(double events, double exposure) {
    if (!(-0.5 < events && events < Double.POSITIVE_INFINITY)) {
      throw new IllegalArgumentException(
          "the number of events was %s. Give a finite number of 0 or more.".formatted(events));
    } else if (!(0 < exposure && exposure < Double.POSITIVE_INFINITY)) {
      throw new IllegalArgumentException(
          ("the exposure was %s. Give the time in which the events were counted, above 0. For a"
                  + " rate that is still to be learned, give a short one, as in: observed 0 in 1.")
              .formatted(exposure));
    }
    return of(Kind.RATE, events + 0.5, exposure);
  }

  /** Whether it is known exactly. */
  public boolean isFixed() {
    return second == 0;
  }

  /** Whether it is {@code odds( unknown )}. */
  public boolean isBlank() {
    return kind == Kind.RATIO && first == 0 && second == WEAK;
  }

  /** The same value, as the unknown of this label. */
  public Quantity ownedBy(Owner label) {
    return new Quantity(kind, first, second, loadings, label);
  }

  /** The same value, correlated in this way. */
  public Quantity with(Loadings others) {
    return new Quantity(kind, first, second, others, owner);
  }

  /** The same on every run, which an enum's is not. */
  @Override
  public int hashCode() {
    int values = 31 * Double.hashCode(first) + Double.hashCode(second);
    return 31 * (31 * values + kind.name().hashCode()) + Long.hashCode(owner.key);
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Quantity that
        && kind == that.kind
        && first == that.first
        && second == that.second
        && owner.equals(that.owner)
        && loadings.equals(that.loadings);
  }
}
