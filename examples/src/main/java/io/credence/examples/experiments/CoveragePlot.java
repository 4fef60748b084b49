package io.credence.examples.experiments;

import java.util.List;
import java.util.StringJoiner;

/** Stated against real coverage as SVG: a column of panels for each model, a row for each size. */
final class CoveragePlot {
  private static final int SIDE = 170;
  private static final int PITCH = SIDE + 50;
  private static final int LEFT = 60;
  private static final int TOP = 66;

  /** In the order of {@link Tables#METHODS}. They differ in pattern as well as in colour. */
  private static final List<String> STROKES =
      List.of(
          "stroke='#cc79a7' stroke-width='2' stroke-dasharray='2 3'",
          "stroke='#d55e00' stroke-width='2' stroke-dasharray='7 3'",
          "stroke='#009e73' stroke-width='2' stroke-dasharray='7 2 2 2'",
          "stroke='#000' stroke-width='1.2'");

  private CoveragePlot() {}

  /** The outcomes come model by model, each at all of {@link Model#SIZES}. */
  static String svg(List<MethodScores> outcomes) {
    int rows = Model.SIZES.size();
    int width = LEFT + PITCH * outcomes.size() / rows;
    int height = TOP + PITCH * rows;
    StringBuilder svg = new StringBuilder("<svg xmlns='http://www.w3.org/2000/svg'");
    svg.append(" viewBox='0 0 %s %s' width='%1$s' height='%2$s'".formatted(width, height));
    svg.append(" font-family='sans-serif' font-size='12' text-anchor='middle'>\n");
    svg.append("<title>Stated against real coverage of each method's intervals</title>\n");
    svg.append("<rect width='100%' height='100%' fill='#fff'/>\n");
    for (int i = 0; i < STROKES.size(); i++) {
      int x = LEFT + 132 * i;
      svg.append("<path d='M%s 18h26' %s/>".formatted(x, STROKES.get(i)));
      svg.append(text(x + 31, 22, "text-anchor='start'", Tables.METHODS.get(i).toString()));
    }
    for (int i = 0; i < outcomes.size(); i++) {
      int x = LEFT + PITCH * (i / rows);
      svg.append("<g transform='translate(%s %s)'>\n".formatted(x, TOP + PITCH * (i % rows)));
      svg.append(panel(outcomes.get(i))).append("</g>\n");
    }
    svg.append(text(width / 2, height - 12, "", "Stated level of the interval"));
    svg.append(text(-height / 2, 20, "transform='rotate(-90)'", "How often it held the truth"));
    return svg.append("</svg>\n").toString();
  }

  private static String panel(MethodScores outcome) {
    StringBuilder panel = new StringBuilder();
    panel.append(text(SIDE / 2, -7, "font-weight='bold'", outcome.name()));
    panel.append("<path d='M0 0H%1$sV%1$sH0ZM0 %1$sL%1$s 0'".formatted(SIDE));
    panel.append(" fill='none' stroke='#999'/>\n");
    List<String> ticks = List.of("0", "0.5", "1");
    for (int i = 0; i < ticks.size(); i++) {
      panel.append(text(SIDE * i / 2, SIDE + 15, "fill='#555'", ticks.get(i)));
      panel.append(text(-14, SIDE - SIDE * i / 2 + 4, "fill='#555'", ticks.get(i)));
    }
    for (int i = 0; i < STROKES.size(); i++) {
      RunningScore score = outcome.score(Tables.METHODS.get(i));
      StringJoiner points = new StringJoiner(" ");
      for (int level = 0; level < RunningScore.LEVELS; level++) {
        points.add(scaled(RunningScore.level(level)) + "," + scaled(1 - score.coverage(level)));
      }
      panel.append("<polyline fill='none' %s points='%s'/>\n".formatted(STROKES.get(i), points));
    }
    return panel.toString();
  }

  private static double scaled(double share) {
    return Math.rint(10 * SIDE * share) / 10;
  }

  private static String text(int x, int y, String attributes, String text) {
    return "<text x='%s' y='%s' %s>%s</text>\n".formatted(x, y, attributes, text);
  }
}
