package io.credence.cli.output;

import io.credence.aproblog.Conclusion;
import io.credence.aproblog.Explanation;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** An explanation for people: the conclusion, and a section for each of the three questions. */
public final class ExplanationTable {
  private static final int MOST_SHARES = 10;
  private static final int DEEPEST_INDENT = 20;

  private ExplanationTable() {}

  /** Writes the sections, and then the notes. */
  public static void write(Explanation explanation, Writer out) throws IOException {
    Conclusion conclusion = new Conclusion(explanation.atom(), explanation.estimate());
    TableOutput.write(new Outcome(List.of(conclusion), List.of(), List.of()), out);
    out.write("\nWhy?\n");
    writeDerivations(explanation, out);
    for (Explanation.Card card : explanation.scorecards()) {
      out.write("\n" + TableOutput.oneLine(ExplanationWords.title(card)) + "\n");
      TableOutput.align(ExplanationWords.points(card), out);
    }
    out.write("\nWhat moved it?\n");
    writeEffects(explanation, out);
    out.write("\nWhy so unsure?\n");
    writeShares(explanation, out);
    out.write(explanation.notes().isEmpty() ? "" : "\n");
    for (String note : explanation.notes()) {
      out.write(TableOutput.oneLine(note) + "\n");
    }
  }

  private static void writeDerivations(Explanation explanation, Writer out) throws IOException {
    if (explanation.derivations().isEmpty()) {
      out.write(ExplanationWords.noDerivations(explanation) + "\n");
    }
    int number = 1;
    for (Explanation.Derivation derivation : explanation.derivations()) {
      out.write(number++ + ". With probability " + Display.probability(derivation.probability()));
      out.write(":\n");
      for (Explanation.Step step : derivation.steps()) {
        String indent = "  ".repeat(Math.min(DEEPEST_INDENT, step.depth()));
        out.write(
            "   "
                + indent
                + TableOutput.oneLine(step.atom() + ExplanationWords.afterAtom(step))
                + "\n");
      }
    }
  }

  private static void writeEffects(Explanation explanation, Writer out) throws IOException {
    List<Explanation.EvidenceEffect> effects = explanation.evidenceEffects();
    if (effects.isEmpty()) {
      out.write(ExplanationWords.noEffects(explanation) + "\n");
      return;
    }
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("Evidence", "Without it", "Change", "Observed by"));
    for (Explanation.EvidenceEffect effect : effects) {
      rows.add(
          List.of(
              TableOutput.oneLine(effect.evidence()),
              Display.probability(effect.probabilityWithout()),
              (effect.change() < 0 ? "-" : "+") + Display.probability(Math.abs(effect.change())),
              TableOutput.oneLine(effect.rule())));
    }
    TableOutput.align(rows, out);
  }

  private static void writeShares(Explanation explanation, Writer out) throws IOException {
    List<Explanation.UncertaintyShare> shares = explanation.uncertaintyShares();
    if (shares.isEmpty()) {
      out.write(ExplanationWords.noShares(explanation) + "\n");
      return;
    }
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("Label", "Share", "100 more observations narrow the interval by"));
    for (Explanation.UncertaintyShare share : shares.stream().limit(MOST_SHARES).toList()) {
      String label = TableOutput.oneLine(share.label());
      rows.add(List.of(label, percent(share.share()), percent(share.narrowing())));
    }
    if (shares.size() > MOST_SHARES) {
      double rest =
          shares.stream().skip(MOST_SHARES).mapToDouble(Explanation.UncertaintyShare::share).sum();
      String others = String.format(Locale.ROOT, "%,d more", shares.size() - MOST_SHARES);
      rows.add(List.of(others, percent(rest), "see --format json"));
    }
    TableOutput.align(rows, out);
  }

  private static String percent(double fraction) {
    return fraction < 0.005 ? "<1%" : Math.round(100 * fraction) + "%";
  }
}
