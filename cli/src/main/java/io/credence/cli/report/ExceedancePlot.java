package io.credence.cli.report;

import static io.credence.cli.report.DensityPlot.round;

import io.credence.aproblog.Distribution;
import io.credence.cli.output.Figures;
import io.credence.cli.output.TotalOutput;
import java.util.List;

/** The chance that a total exceeds each amount, on a log scale, so that the tail can be read. */
final class ExceedancePlot {
  private static final int WIDTH = 600;
  private static final int HEIGHT = 240;

  /** The scale goes down to a chance of one in ten to this power. */
  private static final int DECADES = 3;

  private final Distribution total;
  private final Axis axis;

  ExceedancePlot(Distribution total) {
    this.total = total;
    double least = Math.pow(10, -DECADES);
    axis =
        new Axis(
            Math.min(total.quantile(least), total.mean()),
            Math.max(total.quantile(1 - least), total.mean()),
            WIDTH);
  }

  void draw(String name, List<Double> levels, Html html) {
    html.add("<figure><svg class='chart' viewBox='-70 -14 700 300' role='img'");
    html.add(
        " aria-label='The chance that {} exceeds each amount: the tables have the numbers'>", name);
    for (int decade = 0; decade <= DECADES; decade++) {
      double chance = Math.pow(10, -decade);
      html.add("<path class='grid' d='M0 {}H{}'/>", up(chance), WIDTH);
      html.add("<text x='-24' y='{}'>{}%</text>", up(chance) + 4, Figures.amount(100 * chance));
    }
    axis.draw(HEIGHT, html);
    StringBuilder curve = new StringBuilder("M0 " + HEIGHT);
    double last = HEIGHT;
    for (int x = 0; x <= WIDTH; x++) {
      double y = up(total.chanceAbove(axis.valueAt(x)));
      curve.append(y == last ? "" : "H" + x + "V" + y);
      last = y;
    }
    html.add("<path class='curve' d='{}H{}V{}Z'/>", curve, WIDTH, HEIGHT);
    html.add("<path class='guide' d='M{} 0V{}'/>", axis.at(total.mean()), HEIGHT);
    html.add("<text x='{}' y='-4'>mean</text>", axis.at(total.mean()));
    for (double level : levels) {
      if (level > 0 && level <= 1 - Math.pow(10, -DECADES)) {
        double x = axis.at(total.quantile(level));
        html.add("<circle class='point' cx='{}' cy='{}' r='4'/>", x, up(1 - level));
        html.add(
            "<text x='{}' y='{}'>{}</text>", x + 20, up(1 - level) - 6, TotalOutput.percent(level));
      }
    }
    html.add("<text transform='rotate(-90)' x='-120' y='-54'>chance of exceeding</text>");
    html.add(
        "</svg><figcaption><code>{}</code>, with its quantiles as points</figcaption></figure>",
        name);
  }

  private static double up(double chance) {
    return round(HEIGHT * Math.min(1, -Math.log10(chance) / DECADES)) + 0.0;
  }
}
