package io.credence.cli.report;

import io.credence.aproblog.Conclusion;
import io.credence.aproblog.Explanation;
import io.credence.aproblog.Problem;
import io.credence.cli.output.Outcome;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

/** One HTML page that shows an outcome, and loads nothing. */
public final class Report {
  static final int MOST_ROWS = 100_000;
  private static final int MOST_DRAWN = 1000;
  private static final int MOST_EXPLAINED = 200;

  /**
   * A browser lays out so many rows at once without a wait. The script shows the rest on demand.
   */
  private static final int FIRST_ON_SCREEN = 5000;

  private final Html html;

  private Report(Html html) {
    this.html = html;
  }

  /**
   * The page for an outcome. {@code explain} is given the names of some rows, and returns the
   * explanations of as many as it can.
   */
  public static String of(
      Page page, Outcome outcome, Function<List<String>, Map<String, Explanation>> explain) {
    Report report = new Report(page.open());
    report.problems(outcome);
    report.conclusions(outcome, explain);
    list(
        report.html,
        "facts",
        "Inserted by rules",
        outcome.facts().stream().map(Outcome.Fact::text).toList());
    list(report.html, "facts", "Without an answer", outcome.unanswered());
    return page.close(report.html.add(Page.resource("legend.html")));
  }

  private void problems(Outcome outcome) {
    list(html, "problems", "Problems", outcome.problems().stream().map(Problem::message).toList());
  }

  /** A section with these items, if there are any. */
  static void list(Html html, String style, String title, List<String> items) {
    if (items.isEmpty()) {
      return;
    }
    html.add(
        "<section class='{}'><h2>{} <small>{}</small></h2><ul tabindex='0'>",
        style,
        title,
        count(items.size()));
    items.stream().limit(MOST_ROWS).forEach(item -> html.add("<li>{}</li>", item));
    html.add("</ul>");
    if (items.size() > MOST_ROWS) {
      html.add(
          "<p class='note'>These are the first {}. <code>--format json</code> prints them all.</p>",
          count(MOST_ROWS));
    }
    html.add("</section>\n");
  }

  private void conclusions(
      Outcome outcome, Function<List<String>, Map<String, Explanation>> explain) {
    html.add("<section><h2>Conclusions</h2>");
    summary(outcome);
    List<Conclusion> shown = Selection.top(outcome, MOST_ROWS);
    if (shown.isEmpty()) {
      html.add("</section>\n");
      return;
    } else if (shown.size() < outcome.conclusions().size()) {
      html.add(
          "<p class='note'>Showing the top {} of {} conclusions: the most probable of each type."
              + " Sorting and filtering cover only these; <code>--format csv</code> prints them all.</p>",
          count(shown.size()),
          count(outcome.conclusions().size()));
    }
    // What is certain needs the least explaining, and has no density to show.
    List<Conclusion> drawn =
        Selection.top(outcome, MOST_DRAWN).stream()
            .sorted(
                Comparator.comparing(
                    each -> outcome.isObserved(each) || each.estimate().mean() > 1 - 1e-9))
            .toList();
    Map<String, Explanation> explanations =
        explain.apply(
            drawn.stream()
                .filter(each -> each.estimate().exact())
                .limit(MOST_EXPLAINED)
                .map(Conclusion::atom)
                .toList());
    if (explanations.size() < shown.size()) {
      html.add(
          "<p class='note'>{} of the {} rows are explained here{}. <code>credence explain</code> explains any exact one.</p>",
          count(explanations.size()),
          count(shown.size()),
          drawn.size() < shown.size() ? ", and " + count(drawn.size()) + " have drawings" : "");
    }
    Set<Conclusion> hasDrawings = Collections.newSetFromMap(new IdentityHashMap<>());
    hasDrawings.addAll(drawn);
    html.add(Page.resource("table-head.html"), FIRST_ON_SCREEN);
    for (int i = 0; i < shown.size(); i++) {
      Conclusion each = shown.get(i);
      boolean open = each.equals(drawn.get(0));
      html.add(
          i >= FIRST_ON_SCREEN
              ? "<tbody class='later'>"
              : open ? "<tbody class='open'>" : "<tbody>");
      ConclusionRow row = new ConclusionRow(each, outcome.isObserved(each));
      if (hasDrawings.contains(each)) {
        row.writeDrawn(i, open && i < FIRST_ON_SCREEN, explanations.get(each.atom()), html);
      } else {
        row.writeCompact(html);
      }
      html.add("</tbody>\n");
    }
    html.add(
        "</table></div><button type='button' id='more' hidden>Show more rows</button></section>\n");
  }

  /** How many conclusions there are, how many failed, and how far the rest can be trusted. */
  private void summary(Outcome outcome) {
    int answered = outcome.conclusions().size();
    int failed = outcome.unanswered().size();
    if (failed > 0) {
      html.add(
          "<p class='note alert'>Inference failed for {} of the {} conclusions. The problems above say why, and they are listed under “Without an answer”.</p>",
          count(failed),
          count(failed + answered));
    } else if (!outcome.problems().isEmpty()) {
      html.add(
          "<p class='note alert'>Any conclusions that the problems above touch are missing.</p>");
    }
    long approximate =
        outcome.conclusions().stream().filter(each -> !each.estimate().exact()).count();
    if (answered == 0) {
      html.add(outcome.problems().isEmpty() ? "<p>There are none.</p>" : "");
    } else if (approximate > 0) {
      html.add(
          "<p class='note'>{} of the {} conclusions below are approximate, and marked so. Their intervals"
              + " include the approximation's own error. The others are exact.</p>",
          count(approximate),
          count(answered));
    } else if (outcome.problems().isEmpty()) {
      html.add("<p class='quiet'>Inference was exact for every conclusion.</p>");
    } else {
      html.add("<p class='quiet'>Inference was exact for the {} below.</p>", count(answered));
    }
  }

  static String count(long number) {
    return String.format(Locale.US, "%,d", number);
  }
}
