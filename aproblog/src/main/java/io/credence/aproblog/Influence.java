package io.credence.aproblog;

import java.util.List;
import java.util.OptionalDouble;

/**
 * What other facts would do to one conclusion's probability, or to a total's mean. Immutable.
 *
 * @param subject the name of the conclusion or the total
 * @param value that probability or mean, as things are
 * @param factors for a conclusion, the most informative fact first; for a total, the one whose
 *     setting removes most
 * @param notes one sentence for each thing that was left out, and why
 */
public record Influence(String subject, double value, List<Factor> factors, List<String> notes) {

  /** Copies the lists. */
  public Influence {
    factors = List.copyOf(factors);
    notes = List.copyOf(notes);
  }

  /**
   * Which facts to rank.
   *
   * @param types the simple names of their types, or for a program their predicates; none for all
   * @param onlyBasic whether to leave out the facts that an uncertain fact causes
   */
  public record Among(List<String> types, boolean onlyBasic) {
    /** Every fact that bears on the subject. */
    public static final Among ALL = new Among(List.of(), false);

    /** The basic events, as a fault tree calls them. */
    public static final Among BASIC = new Among(List.of(), true);

    /** Copies the list. */
    public Among {
      types = List.copyOf(types);
    }

    /** The facts of these types. */
    public static Among of(String... types) {
      return new Among(List.of(types), false);
    }
  }

  /**
   * One fact's influence. A value is empty if it does not exist, as for seeing what is impossible,
   * or if a note says that it was left out.
   *
   * @param atom the fact's name
   * @param probability the fact's own, given the evidence
   * @param value the subject's, as things are
   * @param ifSeenTrue the subject's value with the further evidence that the fact is true
   * @param ifSeenFalse the same if it is seen to be false
   * @param information the mutual information of the fact and the conclusion, in bits: by how much
   *     seeing the fact is expected to lessen the entropy of the conclusion. Empty for a total.
   * @param ifSetTrue the subject's value had the fact been cut from its causes and made true
   * @param ifSetFalse the same had it been made false
   * @param exact false if any of these rests on the approximation
   */
  public record Factor(
      String atom,
      double probability,
      double value,
      OptionalDouble ifSeenTrue,
      OptionalDouble ifSeenFalse,
      OptionalDouble information,
      OptionalDouble ifSetTrue,
      OptionalDouble ifSetFalse,
      boolean exact) {

    /** Birnbaum's importance, or the marginal importance factor: set true less set false. */
    public OptionalDouble birnbaum() {
      return finite(setTrue() - setFalse());
    }

    /**
     * Fussell–Vesely importance: the share of the value that goes if the fact is set false. For a
     * basic event it equals the criticality importance factor.
     */
    public OptionalDouble fussellVesely() {
      return finite((value - setFalse()) / value);
    }

    /** The factor by which the value rises if the fact is set true. */
    public OptionalDouble riskAchievementWorth() {
      return finite(setTrue() / value);
    }

    /** The factor by which it falls if the fact is set false; infinite if nothing is left. */
    public OptionalDouble riskReductionWorth() {
      double worth = value / setFalse();
      return Double.isNaN(worth) ? OptionalDouble.empty() : OptionalDouble.of(worth);
    }

    /** By how much the value falls under the better of the two actions. */
    public OptionalDouble removed() {
      return finite(value - Math.min(setTrue(), setFalse()));
    }

    private double setTrue() {
      return ifSetTrue.orElse(Double.NaN);
    }

    private double setFalse() {
      return ifSetFalse.orElse(Double.NaN);
    }

    private static OptionalDouble finite(double number) {
      return Double.isFinite(number) ? OptionalDouble.of(number) : OptionalDouble.empty();
    }
  }
}
