package io.credence.cli.report;

import static io.credence.cli.report.DensityPlot.round;

import io.credence.aproblog.Learned;
import io.credence.aproblog.Validation.Band;
import io.credence.cli.output.ValidationOutput;
import java.util.List;
import java.util.stream.Collectors;

/** One HTML page that shows a validation, with its reliability diagram, and loads nothing. */
public final class ValidationPage {
  /** The side of the diagram's square, in its own units. */
  private static final double SIDE = 300;

  private final Html html;

  private ValidationPage(Html html) {
    this.html = html;
  }

  /** The page for a validation. */
  public static String of(Page frame, ValidationOutput shown) {
    Html html = frame.open();
    ValidationPage page = new ValidationPage(html);
    html.add("<section><h2>Scores</h2><p>{}", shown.summary());
    html.add(" Lower is better for log loss and Brier score, and higher for AUC.</p>");

    List<Learned.ImpossibleCase> skipped = shown.validation().impossibleCases();
    if (!skipped.isEmpty()) {
      html.add(
          "<p class='note'>Cases that the model rules out are not scored. They number {}, in rows {}.</p>",
          Report.count(skipped.size()),
          skipped.stream()
              .map(each -> String.valueOf(shown.rowOf().applyAsInt(each.index())))
              .collect(Collectors.joining(", ")));
    }
    html.table(shown.scores(), row -> false);
    html.add("</section>\n<section><h2>Predicted against real frequency</h2>");
    shown.calibrationVerdict().lines().forEach(line -> html.add("<p>{}</p>", line));
    html.add("<div class='pair'>");
    page.diagram(shown.validation().reliability());
    html.table(shown.reliability(), row -> false);
    html.add("</div></section>\n<section><h2>Intervals</h2><p>{}</p>", shown.intervalVerdict());
    html.table(shown.groups(), row -> !shown.validation().groups().get(row).isInside());
    html.add("</section>\n<section><h2>Rules</h2><p>A flagged rule has a stale label, or a");
    html.add(
        " rule is missing for some of its cases. One right rule in 20 is flagged by chance.</p>");
    html.table(shown.rules(), row -> shown.validation().rules().get(row).verdict().isFlagged());
    return frame.close(html.add("</section>\n"));
  }

  private void diagram(List<Band> bands) {
    html.add("<figure><svg class='reliability' viewBox='-56 -10 370 356' role='img'");
    html.add(" aria-label='Reliability diagram: the table beside it has the numbers'>");
    for (int fifth = 0; fifth <= 5; fifth++) {
      double at = fifth / 5.0;
      html.add("<path class='grid' d='M{} 0V300M0 {}H300'/>", across(at), up(at));
      html.add(
          "<text x='{}' y='318'>{}</text><text x='-18' y='{}'>{}</text>",
          across(at),
          at,
          up(at) + 4,
          at);
    }
    html.add("<path class='frame' d='M0 0V300H300'/><path class='guide' d='M0 300L300 0'/>");
    html.add("<text x='150' y='340'>predicted</text>");
    html.add("<text transform='rotate(-90)' x='-150' y='-42'>observed</text>");
    for (Band band : bands) {
      double x = across(band.predicted());
      html.add(
          "<path class='range' d='M{} {}V{}'/><circle class='point' cx='{}' cy='{}' r='5'/>",
          x,
          up(band.interval().low()),
          up(band.interval().high()),
          x,
          up(band.observed()));
    }
    html.add("</svg><figcaption>Right probabilities lie on the diagonal. Bars are 90% intervals.");
    html.add("</figcaption></figure>");
  }

  private static double across(double probability) {
    return round(SIDE * probability);
  }

  private static double up(double probability) {
    return across(1 - probability);
  }
}
