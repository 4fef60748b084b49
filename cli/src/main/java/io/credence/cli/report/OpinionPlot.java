package io.credence.cli.report;

import static io.credence.cli.report.DensityPlot.round;

import io.credence.beta.Opinion;
import io.credence.cli.output.Display;

/** An opinion as a point in a triangle: disbelief left, belief right, uncertainty at the top. */
record OpinionPlot(Opinion opinion) {
  private static final double SIDE = 140;
  private static final double HEIGHT = 120;

  void small(Html html) {
    html.add(
        "<svg class='mini' viewBox='-18 -18 176 156' aria-hidden='true'><path class='frame' d='M0 120H140L70 0Z'/>"
            + "<circle class='point' cx='{}' cy='{}' r='17'/></svg>",
        x(),
        y());
  }

  void large(Html html) {
    html.add(
        "<figure><svg class='triangle' viewBox='-35 -26 210 178' role='img'"
            + " aria-label='Opinion triangle: belief {}, disbelief {}, uncertainty {}'>",
        Display.mass(opinion.belief()),
        Display.mass(opinion.disbelief()),
        Display.mass(opinion.uncertainty()));
    html.add(
        "<path class='frame' d='M0 120H140L70 0Z'/><path class='grid' d='M35 60H105L70 120Z'/>");
    html.add(
        "<text x='70' y='-10'>uncertainty</text><text y='141'>disbelief</text><text x='140' y='141'>belief</text>");
    html.add(
        "<path class='guide' d='M{} {}L{} 120'/>", x(), y(), round(SIDE * opinion.probability()));
    html.add("<circle class='point' cx='{}' cy='{}' r='5'/></svg>", x(), y());
    html.add(
        "<figcaption>Opinion, at base rate {}</figcaption></figure>",
        Display.probability(opinion.baseRate()));
  }

  private double x() {
    return round(SIDE * (opinion.belief() + opinion.uncertainty() / 2));
  }

  private double y() {
    return round(HEIGHT * (1 - opinion.uncertainty()));
  }
}
