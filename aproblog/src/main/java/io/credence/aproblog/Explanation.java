package io.credence.aproblog;

import java.util.List;

/**
 * Why a conclusion holds, what moved it, and why it is unsure, in the user's own names. Immutable;
 * the same input gives the same order.
 *
 * @param atom the conclusion's name
 * @param estimate what is known of its probability
 * @param derivations its most probable derivations, the most probable first
 * @param evidenceEffects the observations that matter, the largest change first
 * @param uncertaintyShares the labels that make it unsure, the largest share first
 * @param notes one sentence for each thing that was left out, and why
 * @param scorecards those that lead to it, its own first
 */
public record Explanation(
    String atom,
    Estimate estimate,
    List<Derivation> derivations,
    List<EvidenceEffect> evidenceEffects,
    List<UncertaintyShare> uncertaintyShares,
    List<String> notes,
    List<Card> scorecards) {

  /** Copies the lists. */
  public Explanation {
    scorecards = List.copyOf(scorecards);
    derivations = List.copyOf(derivations);
    evidenceEffects = List.copyOf(evidenceEffects);
    uncertaintyShares = List.copyOf(uncertaintyShares);
    notes = List.copyOf(notes);
  }

  /** An explanation without scorecards. */
  public Explanation(
      String atom,
      Estimate estimate,
      List<Derivation> derivations,
      List<EvidenceEffect> evidenceEffects,
      List<UncertaintyShare> uncertaintyShares,
      List<String> notes) {
    this(atom, estimate, derivations, evidenceEffects, uncertaintyShares, notes, List.of());
  }

  /**
   * The odds rules that matched for one head. Their points add up, from those of the base rate: 0
   * is even odds, and each 20 double them.
   *
   * @param basePoints those of the head's base rate
   * @param points the most for the head first
   */
  public record Card(String atom, double basePoints, List<Points> points) {
    /** Copies the list. */
    public Card {
      points = List.copyOf(points);
    }
  }

  /**
   * What one rule adds to a scorecard, with its ratio at the middle of its range.
   *
   * @param condition what must hold for that; empty if it certainly does
   * @param odds by how much it multiplies the odds
   * @param low the lower end of the points' 90% interval
   */
  public record Points(
      String rule, String condition, double odds, double points, double low, double high) {}

  /**
   * One way to derive the conclusion. Derivations overlap, so their probabilities do not add up.
   *
   * @param probability the chance, given the evidence and with each label at its mean, that every
   *     step holds
   * @param steps the conclusion first, and under each step the steps that it rests on
   */
  public record Derivation(double probability, List<Step> steps) {
    /** Copies the list. */
    public Derivation {
      steps = List.copyOf(steps);
    }
  }

  /**
   * One line of a derivation.
   *
   * @param depth 0 for the conclusion, and 1 more than the step that rests on this one
   * @param atom what holds, such as {@code Down("db")} or {@code not Maintenance()}
   * @param rule the rule that makes it hold; empty for a negation and for an observed fact
   * @param facts the ordinary facts that the rule matched; may be empty
   * @param probability the mean of the rule's label, or 1 if it has none; for a negation, its
   *     chance given the evidence
   */
  public record Step(int depth, String atom, String rule, String facts, double probability) {}

  /**
   * What one observation does to the conclusion. Both probabilities take each label at its mean.
   *
   * @param evidence what was observed, such as {@code Chargeback(11)} or {@code not Alarm()}
   * @param rule the rule that observed it
   * @param probabilityWithout the conclusion's probability under all the other evidence
   * @param change the probability with this observation, less that without it
   */
  public record EvidenceEffect(
      String evidence, String rule, double probabilityWithout, double change) {}

  /**
   * One label's part in the conclusion's uncertainty.
   *
   * @param label the rule's name, followed by the facts that its label reads, if any
   * @param share its share of the first-order variance, from 0 to 1
   * @param narrowing the fraction by which the 90% interval would shrink after 100 more
   *     observations of this label at its present mean
   */
  public record UncertaintyShare(String label, double share, double narrowing) {}
}
