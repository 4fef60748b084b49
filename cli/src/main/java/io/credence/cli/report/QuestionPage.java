package io.credence.cli.report;

import io.credence.aproblog.Influence.Factor;
import io.credence.cli.output.Figures;
import io.credence.cli.output.InfluenceOutput;
import io.credence.cli.output.TotalOutput;
import io.credence.drools.Total;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;

/** The HTML pages of totals and of a ranking: a chart, and then the tables. They load nothing. */
public final class QuestionPage {
  private static final int MOST_CURVES = 12;
  private static final int BAR_WIDTH = 440;
  private static final int ROW = 26;
  private static final int LONGEST_NAME = 30;

  private QuestionPage() {}

  /** The page for totals, with the curves of those that have the largest means. */
  public static String of(Page frame, TotalOutput shown) {
    Html html = frame.open();
    html.add("<section><h2>The chance of exceeding each amount</h2><div class='pair'>");
    shown.totals().stream()
        .sorted(Comparator.comparingDouble((Total total) -> -Math.abs(total.getMean())))
        .limit(MOST_CURVES)
        .forEach(
            total ->
                new ExceedancePlot(total.distribution())
                    .draw(total.getTitle(), shown.levels(), html));
    html.add("</div>");
    if (shown.totals().size() > MOST_CURVES) {
      html.add("<p class='note'>These are the {} totals with the largest means.</p>", MOST_CURVES);
    }
    return finish(frame, html, shown.tables(), shown.notes());
  }

  /** The page for a ranking, with its tornado chart. */
  public static String of(Page frame, InfluenceOutput shown) {
    Html html = frame.open();
    html.add("<section><h2>What setting each fact would do</h2><p>{}</p>", shown.summary());
    if (!shown.controls().isEmpty()) {
      tornado(shown, html);
    }
    return finish(frame, html, shown.tables(), shown.notes());
  }

  private static String finish(Page frame, Html html, List<Figures> tables, List<String> notes) {
    notes.forEach(note -> html.add("<p class='note'>{}</p>", note));
    for (Figures table : tables) {
      html.add("</section>\n<section><h2>{}</h2>", table.title());
      html.table(table.rows(), row -> false);
    }
    return frame.close(html.add("</section>\n"));
  }

  private static void tornado(InfluenceOutput shown, Html html) {
    double value = shown.influence().value();
    List<Factor> bars =
        shown.controls().stream()
            .sorted(Comparator.comparingDouble(factor -> -Math.abs(factor.birnbaum().orElse(0))))
            .toList();
    DoubleSummaryStatistics range =
        bars.stream()
            .flatMapToDouble(
                factor ->
                    DoubleStream.of(
                        value, factor.ifSetTrue().orElse(value), factor.ifSetFalse().orElse(value)))
            .summaryStatistics();
    Axis axis = new Axis(range.getMin(), range.getMax(), BAR_WIDTH);
    int height = ROW * bars.size();
    html.add("<figure><svg class='chart' viewBox='-230 -18 700 {}' role='img'", height + 44);
    html.add(" aria-label='Tornado chart: the table of what to fix has the numbers'>");
    axis.draw(height, html);
    for (int row = 0; row < bars.size(); row++) {
      Factor factor = bars.get(row);
      int[] name = factor.atom().codePoints().toArray();
      html.add(
          "<text class='name' x='-10' y='{}'>{}</text>",
          ROW * row + 17,
          name.length > LONGEST_NAME ? new String(name, 0, LONGEST_NAME - 1) + "…" : factor.atom());
      for (boolean truth : new boolean[] {false, true}) {
        double end = (truth ? factor.ifSetTrue() : factor.ifSetFalse()).orElse(value);
        html.add(
            "<path class='{}' d='M{} {}H{}v16H{}Z'><title>{} set {}: {}</title></path>",
            truth ? "point" : "curve",
            axis.at(value),
            ROW * row + 5,
            axis.at(end),
            axis.at(value),
            factor.atom(),
            truth,
            shown.value(end));
      }
    }
    html.add(
        "<path class='axis' d='M{} -2V{}'/><text x='{}' y='-7'>now</text>",
        axis.at(value),
        height,
        axis.at(value));
    html.add(
        "</svg><figcaption>Pale blue bars: the fact set false. Solid orange bars: set true.</figcaption></figure>");
  }
}
