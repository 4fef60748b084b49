package io.credence.cli.output;

import io.credence.aproblog.Explanation;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;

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

  /** What stands above a scorecard's points. */
  public static String title(Explanation.Card card) {
    return "The scorecard of "
        + card.atom()
        + ", where 0 points are even odds, and each 20 double them:";
  }

  /**
   * A header, a row for each rule, and rows for the base rate and for the sum of what is certain.
   */
  public static List<List<String>> points(Explanation.Card card) {
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("Rule", "Points", "90% interval", "Odds times"));
    double sum = card.basePoints();
    for (Explanation.Points each : card.points()) {
      rows.add(
          List.of(
              TableOutput.oneLine(
                  each.rule() + (each.condition().isEmpty() ? "" : ", if " + each.condition())),
              signed(each.points()),
              signed(each.low()) + " to " + signed(each.high()),
              Double.toString(new BigDecimal(each.odds()).round(new MathContext(3)).doubleValue())
                  .replaceFirst("\\.0$", "")));
      sum += each.condition().isEmpty() ? each.points() : 0;
    }
    boolean open = card.points().stream().anyMatch(each -> !each.condition().isEmpty());
    rows.add(List.of("The base rate", signed(card.basePoints()), "", ""));
    rows.add(List.of(open ? "In all, without any \"if\"" : "In all", signed(sum), "", ""));
    return rows;
  }

  private static String signed(double points) {
    return (Math.round(points) > 0 ? "+" : "") + Math.round(points);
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
