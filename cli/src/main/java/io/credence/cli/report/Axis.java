package io.credence.cli.report;

import io.credence.cli.output.Figures;

/** A level scale that holds some values, and ends on round numbers. */
final class Axis {
  private static final int MOST_STEPS = 6;

  private final double width;
  private final double step;
  private final long first;
  private final long last;

  Axis(double low, double high, double width) {
    this.width = width;
    double size = Math.max(Math.abs(low), Math.abs(high));
    double span = high - low > 1e-9 * size ? high - low : size > 0 ? size : 1;
    double power = Math.pow(10, Math.floor(Math.log10(span / MOST_STEPS)));
    double needed = span / MOST_STEPS / power;
    step = power * (needed <= 1 ? 1 : needed <= 2 ? 2 : needed <= 5 ? 5 : 10);
    first = (long) Math.floor(low / step);
    last = Math.max(first + 1, (long) Math.ceil(high / step));
  }

  double at(double value) {
    return DensityPlot.round(width * (value / step - first) / (last - first));
  }

  double valueAt(double position) {
    return step * (first + (last - first) * position / width);
  }

  /** Its line at this height, with its numbers below and its grid above. */
  void draw(double height, Html html) {
    for (long tick = first; tick <= last; tick++) {
      double x = at(tick * step);
      html.add("<path class='grid' d='M{} 0V{}'/>", x, height);
      html.add("<text x='{}' y='{}'>{}</text>", x, height + 18, Figures.amount(tick * step));
    }
    html.add("<path class='axis' d='M0 {}H{}'/>", height, width);
  }
}
