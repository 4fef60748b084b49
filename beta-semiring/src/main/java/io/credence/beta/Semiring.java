package io.credence.beta;

/**
 * An aProbLog parametrisation: the values that labels stand for, and how they combine. A circuit
 * adds only cases that exclude each other, and multiplies only independent ones.
 *
 * <p>Five methods make one. This finds the probability of the likeliest world:
 *
 * <pre>{@code
 * class MaxProduct implements Semiring<Double> {
 *   public Double zero() { return 0.0; }
 *   public Double one() { return 1.0; }
 *   public Double plus(Double x, Double y) { return Math.max(x, y); }
 *   public Double times(Double x, Double y) { return x * y; }
 *   public Double label(Label label, int outcome) { return label.mean(outcome); }
 * }
 * }</pre>
 *
 * @param <T> the values, which must be immutable
 */
public interface Semiring<T> {

  /** ProbLog: each label at its mean. Dividing by 0 throws {@link ArithmeticException}. */
  static Semiring<Double> probability() {
    return ProbabilitySemiring.INSTANCE;
  }

  /**
   * The sum, product and division of subjective logic (Cerutti et al. 2019, definition 1). A
   * division whose conditions fail, or whose divisor has underflowed, gives the vacuous opinion.
   * The uncertainty depends on the order of the operations.
   */
  static Semiring<Opinion> subjectiveLogic() {
    return OpinionSemiring.INSTANCE;
  }

  /**
   * The moment-matching Beta operators (Cerutti et al. 2019, definition 5), with the strength floor
   * after each. The means are those of {@link #probability()}, and never underflow. The variance
   * depends on the order of the operations. Dividing by 0 gives the uniform distribution.
   */
  static Semiring<Moments> beta() {
    return MomentSemiring.INSTANCE;
  }

  /** The value of what never holds: neutral for {@link #plus}. */
  T zero();

  /** The value of what always holds: neutral for {@link #times}. */
  T one();

  /** The value of "x or y", where the two exclude each other. */
  T plus(T x, T y);

  /** The value of "x and y", where the two are independent. */
  T times(T x, T y);

  /**
   * The value of a label's outcome: a head's number, or {@code label.outcomes()} for none of the
   * heads. So a plain fact is true at 0 and false at 1.
   */
  T label(Label label, int outcome);

  /**
   * The value of "not x".
   *
   * @throws UnsupportedOperationException unless overridden
   */
  default T negate(T x) {
    throw new UnsupportedOperationException(
        getClass().getName() + " has no negation. Override Semiring.negate.");
  }

  /**
   * The value of a query given evidence, from that of "query and evidence" and that of the
   * evidence. Needed only for programs with evidence.
   *
   * @throws UnsupportedOperationException unless overridden
   */
  default T divide(T joint, T evidence) {
    throw new UnsupportedOperationException(
        getClass().getName()
            + " has no division, which evidence needs. Override Semiring.divide, or remove the"
            + " evidence.");
  }

  /**
   * Whether the outcomes of every label sum to {@link #one()}, so that a choice on which a query
   * does not depend can be skipped. False unless overridden, which is always safe.
   */
  default boolean isNeutral() {
    return false;
  }
}
