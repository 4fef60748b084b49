package io.credence.cli.report;

import io.credence.aproblog.Conclusion;
import io.credence.aproblog.Estimate;
import io.credence.aproblog.Explanation;
import io.credence.beta.Interval;
import io.credence.beta.Opinion;
import io.credence.cli.output.Display;
import io.credence.cli.output.Outcome;
import org.jspecify.annotations.Nullable;

/**
 * A conclusion in the report's table: its numbers alone, or with drawings and a part that unfolds.
 */
record ConclusionRow(Conclusion conclusion, boolean observed) {
  void writeCompact(Html html) {
    html.add("<tr><th scope='row'>{}</th>", conclusion.atom());
    probability(conclusion.estimate().interval(Outcome.LEVEL), html);
    masses(html.add("<td></td>"));
    html.add("<td></td></tr>");
  }

  void writeDrawn(int id, boolean open, @Nullable Explanation explanation, Html html) {
    Estimate estimate = conclusion.estimate();
    Interval interval = estimate.interval(Outcome.LEVEL);
    DensityPlot density = new DensityPlot(id, estimate, interval);
    OpinionPlot triangle = new OpinionPlot(estimate.opinion());
    html.add(
        "<tr><th scope='row'><button type='button' aria-expanded='{}' aria-controls='c{}'>{}</button></th>",
        open,
        id,
        conclusion.atom());
    probability(interval, html);
    density.small(html.add("<td>"));
    masses(html.add("</td>"));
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
      html.add("<p class='quiet'>This is approximate. For its derivations, run explain.</p>");
    }
    html.add("</div></td></tr>");
  }

  private void probability(Interval interval, Html html) {
    Estimate estimate = conclusion.estimate();
    html.add(
        "<td class='mean' data-value='{}'>{}",
        estimate.mean(),
        Display.probability(estimate.mean()));
    html.add(
        observed
            ? " <small class='observed'>observed</small>"
            : estimate.exact() ? "" : " <small class='approximate'>approximate</small>");
    html.add(
        "</td><td data-value='{}'>{} to {}</td>",
        (float) interval.low(),
        Display.probability(interval.low()),
        Display.probability(interval.high()));
  }

  private void masses(Html html) {
    Opinion opinion = conclusion.estimate().opinion();
    for (double mass :
        new double[] {opinion.belief(), opinion.disbelief(), opinion.uncertainty()}) {
      html.add("<td data-value='{}'>{}</td>", (float) mass, Display.mass(mass));
    }
  }
}
