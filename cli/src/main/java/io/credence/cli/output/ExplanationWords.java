package io.credence.cli.output;

import io.credence.aproblog.Explanation;

/** The words of an explanation that the terminal and the report share. */
public final class ExplanationWords {
  private ExplanationWords() {}

  /**
   * What follows a step's atom: by which rule, how probably and on which facts, or that it was
   * observed.
   */
  public static String afterAtom(Explanation.Step step) {
    String chance =
        step.probability() < 1 ? " (" + Display.probability(step.probability()) + ")" : "";
    if (step.rule().isEmpty()) {
      boolean condition = step.atom().startsWith("not ") || step.atom().startsWith("at least ");
      return condition ? chance : ", observed";
    }
    String rule = step.rule().equals(step.atom()) ? "" : " by \"" + step.rule() + "\"";
    return rule + chance + (step.facts().isEmpty() ? "" : " on " + step.facts());
  }

  /** What to say if there are no derivations. */
  public static String noDerivations(Explanation explanation) {
    return explanation.estimate().mean() == 0
        ? "No derivation of it can hold."
        : unlessCutShort(explanation, "derivations", "No derivation was found.");
  }

  /** What to say if there are no effects of evidence. */
  public static String noEffects(Explanation explanation) {
    return unlessCutShort(
        explanation, "linked observations", "No single observation was found to move it.");
  }

  /** What to say if there are no shares of labels. */
  public static String noShares(Explanation explanation) {
    return unlessCutShort(explanation, "share", "No label adds to its variance.");
  }

  /** An empty list is a finding only if the search was whole. If it was not, a note names it. */
  private static String unlessCutShort(Explanation explanation, String subject, String finding) {
    return explanation.notes().stream().anyMatch(note -> note.contains(subject))
        ? "This is not known; see the note below."
        : finding;
  }
}
