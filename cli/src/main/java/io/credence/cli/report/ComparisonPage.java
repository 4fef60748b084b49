package io.credence.cli.report;

import io.credence.aproblog.Problem;
import io.credence.cli.output.ComparisonOutput;
import java.util.List;

/** One HTML page that shows what two versions of the rules do differently, and loads nothing. */
public final class ComparisonPage {
  private ComparisonPage() {}

  /** The page for a comparison. */
  public static String of(Page page, ComparisonOutput shown) {
    Html html = page.open();
    Report.list(
        html, "problems", "Problems", shown.problems().stream().map(Problem::message).toList());
    html.add("<section><h2>What the change does</h2><p>{}</p>", shown.summary());
    if (shown.scores().isPresent()) {
      html.add("<p>Lower is better for log loss and Brier score, and higher for AUC.</p>");
      html.table(shown.scoreTable(), row -> false);
    }
    html.add("</section>\n");
    section("Facts that came or went", shown.facts(), shown.factCount(), html);
    section(
        "Conclusions that moved", shown.conclusions(Report.MOST_ROWS), shown.movedCount(), html);
    return page.close(html);
  }

  private static void section(String title, List<List<String>> rows, int count, Html html) {
    if (count > 0) {
      html.add("<section><h2>{} <small>{}</small></h2>", title, Report.count(count));
      if (count > Report.MOST_ROWS) {
        html.add(
            "<p class='note'>These are the first {}. <code>--format csv</code> prints them all.</p>",
            Report.count(Report.MOST_ROWS));
      }
      html.table(rows.subList(0, 1 + Math.min(count, Report.MOST_ROWS)), row -> false)
          .add("</section>\n");
    }
  }
}
