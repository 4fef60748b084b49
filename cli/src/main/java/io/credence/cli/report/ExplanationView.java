package io.credence.cli.report;

import io.credence.aproblog.Explanation;
import io.credence.aproblog.Explanation.Derivation;
import io.credence.aproblog.Explanation.EvidenceEffect;
import io.credence.aproblog.Explanation.Step;
import io.credence.aproblog.Explanation.UncertaintyShare;
import io.credence.cli.output.Display;
import io.credence.cli.output.ExplanationWords;
import java.util.List;

/** An explanation's three answers, side by side, each cut to a length that can be read. */
record ExplanationView(Explanation explanation) {
  private static final int MOST_DERIVATIONS = 5;
  private static final int MOST_STEPS = 20;
  private static final int MOST_ITEMS = 10;

  void write(Html html) {
    html.add("<div class='explanation'><div class='why'><h3>Why?</h3>");
    List<Derivation> derivations = explanation.derivations();
    derivations.stream().limit(MOST_DERIVATIONS).forEach(each -> derivation(each, html));
    rest(derivations, MOST_DERIVATIONS, ExplanationWords.noDerivations(explanation), html);
    for (Explanation.Card card : explanation.scorecards()) {
      html.add("<p>{}</p>", ExplanationWords.title(card));
      html.table(ExplanationWords.points(card), row -> false);
    }
    html.add("</div><div><h3>What moved it?</h3>");
    List<EvidenceEffect> effects = explanation.evidenceEffects();
    effects.stream().limit(MOST_ITEMS).forEach(each -> effect(each, html));
    rest(effects, MOST_ITEMS, ExplanationWords.noEffects(explanation), html);
    html.add("<h3>Why so unsure?</h3>");
    List<UncertaintyShare> shares = explanation.uncertaintyShares();
    if (!shares.isEmpty()) {
      html.add(
          "<p class='quiet'>Each label's share of the variance, and what 100 more observations of it would do to the interval.</p>");
    }
    shares.stream().limit(MOST_ITEMS).forEach(each -> share(each, html));
    rest(shares, MOST_ITEMS, ExplanationWords.noShares(explanation), html);
    explanation.notes().forEach(note -> html.add("<p class='quiet'>{}</p>", note));
    html.add("</div></div>");
  }

  /** Steps become nested lists, so that a screen reader tells their depth too. */
  private static void derivation(Derivation derivation, Html html) {
    html.add(
        "<div class='derivation'><strong>{}</strong><div>",
        Display.probability(derivation.probability()));
    int open = 0;
    for (Step step : derivation.steps().stream().limit(MOST_STEPS).toList()) {
      for (; open > step.depth() + 1; open--) {
        html.add("</ul>");
      }
      if (open <= step.depth()) {
        html.add("<ul>");
        open++;
      }
      html.add("<li><code>{}</code>{}", step.atom(), ExplanationWords.afterAtom(step));
    }
    html.add("</ul>".repeat(open));
    rest(derivation.steps(), MOST_STEPS, "", html);
    html.add("</div></div>");
  }

  private static void effect(EvidenceEffect effect, Html html) {
    html.add(
        "<p><code>{}</code> {} it by <strong>{}</strong>, from {}. <span class='quiet'>{}</span></p>",
        effect.evidence(),
        effect.change() < 0 ? "lowered" : "raised",
        Display.probability(Math.abs(effect.change())),
        Display.probability(effect.probabilityWithout()),
        effect.rule().isEmpty() ? "" : "Observed by \"" + effect.rule() + "\".");
  }

  private static void share(UncertaintyShare share, Html html) {
    html.add(
        "<p class='share'><svg viewBox='0 0 70 19' aria-hidden='true'><path class='grid' d='M2 10H68'/><path class='range' d='M2 10h{}'/></svg><strong>{}</strong><span>{}"
            + " <span class='quiet'>· {} narrower</span></span></p>",
        DensityPlot.round(66 * share.share()),
        percent(share.share()),
        share.label(),
        percent(share.narrowing()));
  }

  private static void rest(List<?> all, int shown, String ifNone, Html html) {
    if (all.isEmpty()) {
      html.add("<p class='quiet'>{}</p>", ifNone);
    } else if (all.size() > shown) {
      html.add("<p class='quiet'>And {} more.</p>", all.size() - shown);
    }
  }

  private static String percent(double fraction) {
    return 0 < fraction && fraction < 0.005 ? "<1%" : Math.round(100 * fraction) + "%";
  }
}
