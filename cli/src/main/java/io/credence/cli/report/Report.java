package io.credence.cli.report;

import io.credence.aproblog.Conclusion;
import io.credence.aproblog.Estimate;
import io.credence.aproblog.Explanation;
import io.credence.aproblog.Problem;
import io.credence.beta.Interval;
import io.credence.beta.Opinion;
import io.credence.cli.output.Display;
import io.credence.cli.output.Outcome;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One HTML page that shows an outcome, and loads nothing. */
public final class Report {
  private static final int MOST_ROWS = 1000;
  private static final int MOST_EXPLAINED = 200;
  private static final int MOST_PROBLEMS = 50;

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
    report.problems(outcome.problems());
    report.conclusions(outcome.conclusions(), explain);
    report.facts(outcome.facts());
    return page.close(report.html.add(Page.resource("legend.html")));
  }

  private void problems(List<Problem> problems) {
    if (!problems.isEmpty()) {
      html.add("<section class='problems'><h2>Problems</h2>");
      html.add("<p>The conclusions that these touch are missing below.</p>");
      list(problems.stream().map(Problem::message).toList(), MOST_PROBLEMS);
      html.add("</section>\n");
    }
  }

  private void facts(List<Outcome.Fact> facts) {
    if (!facts.isEmpty()) {
      html.add("<section class='facts'><h2>Inserted by rules</h2>");
      list(facts.stream().map(Outcome.Fact::text).toList(), MOST_ROWS);
      html.add("</section>\n");
    }
  }

  private void list(List<String> items, int limit) {
    html.add("<ul>");
    items.stream().limit(limit).forEach(item -> html.add("<li>{}</li>", item));
    html.add("</ul>");
    if (items.size() > limit) {
      html.add(
          "<p class='note'>Showing the first {} of {}.</p>", count(limit), count(items.size()));
    }
  }

  private void conclusions(
      List<Conclusion> all, Function<List<String>, Map<String, Explanation>> explain) {
    html.add("<section><h2>Conclusions</h2>");
    if (all.isEmpty()) {
      html.add("<p>There are none.</p></section>\n");
      return;
    }
    long approximate = all.stream().filter(each -> !each.estimate().exact()).count();
    if (approximate == 0) {
      html.add("<p class='quiet'>Inference was exact for every conclusion.</p>");
    } else {
      html.add(
          "<p class='note'>{} of the {} conclusions are approximate, and marked so. Their intervals"
              + " include the approximation's own error. The others are exact.</p>",
          count((int) approximate),
          count(all.size()));
    }
    List<Conclusion> shown = Selection.top(all, MOST_ROWS);
    if (shown.size() < all.size()) {
      html.add(
          "<p class='note'>Showing the top {} of {} conclusions: the most probable of each type."
              + " Sorting and filtering cover only these; <code>--format csv</code> prints them all.</p>",
          count(shown.size()),
          count(all.size()));
    }
    // What is certain is mostly evidence, which needs no explaining and has no density to show.
    List<Conclusion> byInterest =
        shown.stream()
            .sorted(Comparator.comparing(each -> each.estimate().mean() > 1 - 1e-9))
            .toList();
    Map<String, Explanation> explanations =
        explain.apply(
            byInterest.stream()
                .filter(each -> each.estimate().exact())
                .limit(MOST_EXPLAINED)
                .map(Conclusion::atom)
                .toList());
    if (explanations.size() < shown.size()) {
      html.add(
          "<p class='note'>{} of the {} rows are explained here. <code>credence explain</code> explains any exact one.</p>",
          count(explanations.size()),
          count(shown.size()));
    }
    html.add(Page.resource("table-head.html"));
    for (int i = 0; i < shown.size(); i++) {
      Conclusion each = shown.get(i);
      row(i, each, explanations.get(each.atom()), each.equals(byInterest.get(0)));
    }
    html.add("</table></div></section>\n");
  }

  private void row(int id, Conclusion conclusion, @Nullable Explanation explanation, boolean open) {
    Estimate estimate = conclusion.estimate();
    Interval interval = estimate.interval(Outcome.LEVEL);
    Opinion opinion = estimate.opinion();
    DensityPlot density = new DensityPlot(id, estimate, interval);
    OpinionPlot triangle = new OpinionPlot(opinion);
    html.add(open ? "<tbody class='open'>" : "<tbody>");
    html.add(
        "<tr><th scope='row'><button type='button' aria-expanded='{}' aria-controls='c{}'>{}</button></th>",
        open,
        id,
        conclusion.atom());
    html.add(
        "<td class='mean' data-value='{}'>{}",
        estimate.mean(),
        Display.probability(estimate.mean()));
    html.add(estimate.exact() ? "</td>" : " <small class='approximate'>approximate</small></td>");
    html.add(
        "<td data-value='{}'>{} to {}</td><td>",
        interval.low(),
        Display.probability(interval.low()),
        Display.probability(interval.high()));
    density.small(html);
    html.add("</td>");
    for (double mass :
        new double[] {opinion.belief(), opinion.disbelief(), opinion.uncertainty()}) {
      html.add("<td data-value='{}'>{}</td>", mass, Display.mass(mass));
    }
    triangle.small(html.add("<td>"));
    html.add(
        "</td></tr><tr class='detail' id='c{}'><td colspan='8'><div class='panel'><div class='plots'>",
        id);
    density.large(html);
    triangle.large(html);
    html.add("</div>");
    if (explanation != null) {
      new ExplanationView(explanation).write(html);
    } else if (!estimate.exact()) {
      html.add(
          "<p class='quiet'>An explanation needs exact inference, and this is approximate.</p>");
    }
    html.add("</div></td></tr></tbody>\n");
  }

  private static String count(int number) {
    return String.format(Locale.US, "%,d", number);
  }
}
