package io.credence.cli.report;

import io.credence.aproblog.Estimate;
import io.credence.beta.Beta;
import io.credence.beta.Interval;
import io.credence.cli.output.Display;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Arrays;

/**
 * A conclusion's Beta density with its interval: small on the common scale from 0 to 1, and large
 * on the part of the scale where the density lies. Both show one path.
 */
final class DensityPlot {
  private static final int BINS = 60;
  private static final int WIDTH = 360;
  private static final int HEIGHT = 120;
  private static final double SMALL_WIDTH = 180;
  private static final double SMALL_HEIGHT = 18;
  private static final double TAIL = 0.001;

  private final int id;
  private final Estimate estimate;
  private final Interval interval;
  private final BigDecimal from;
  private final BigDecimal to;

  DensityPlot(int id, Estimate estimate, Interval interval) {
    this.id = id;
    this.estimate = estimate;
    this.interval = interval;
    double low =
        estimate.beta().map(beta -> Math.min(beta.quantile(TAIL), interval.low())).orElse(0.0);
    double high =
        estimate.beta().map(beta -> Math.max(beta.quantile(1 - TAIL), interval.high())).orElse(1.0);
    low = Math.min(low, estimate.mean());
    high = Math.max(high, estimate.mean());
    // The axis ends on round numbers, and spans enough for its ends to differ as doubles.
    double span = Math.max(high - low, Math.max(1e-12 * high, Double.MIN_NORMAL));
    int scale = (int) -Math.floor(Math.log10(span / 2));
    from =
        BigDecimal.valueOf(Math.max(0, Math.min(low, high - span)))
            .setScale(scale, RoundingMode.FLOOR);
    to = BigDecimal.valueOf(Math.max(high, span)).setScale(scale, RoundingMode.CEILING);
  }

  void small(Html html) {
    html.add("<svg class='spark' viewBox='-4 0 188 28' aria-hidden='true'>");
    html.add("<path class='axis' d='M0 23H180M0 20v6M90 21v4M180 20v6'/>");
    if (estimate.beta().isPresent()) {
      html.add(
          "<use href='#d{}' transform='translate({} 1) scale({} {})'/>",
          id,
          round(SMALL_WIDTH * from.doubleValue()),
          (float) (SMALL_WIDTH / WIDTH * Math.max(0.005, to.subtract(from).doubleValue())),
          SMALL_HEIGHT / HEIGHT);
    }
    html.add(
        "<path class='range' d='M{} 23H{}'/><circle class='point' cx='{}' cy='23' r='3.5'/></svg>",
        round(SMALL_WIDTH * interval.low()),
        round(SMALL_WIDTH * interval.high()),
        round(SMALL_WIDTH * estimate.mean()));
  }

  void large(Html html) {
    String mean = Display.probability(estimate.mean());
    String range =
        Display.probability(interval.low()) + " to " + Display.probability(interval.high());
    html.add(
        "<figure><svg class='density' viewBox='-30 -8 420 160' role='img' aria-label='Density: mean {}, 90% interval {}'>",
        mean, range);
    estimate
        .beta()
        .ifPresent(beta -> html.add("<path id='d{}' class='curve' d='{}'/>", id, path(beta)));
    html.add("<path class='axis' d='M0 120H360M0 120v6M180 120v6M360 120v6'/>");
    html.add(
        "<text y='143'>{}</text><text x='180' y='143'>{}</text><text x='360' y='143'>{}</text>",
        tick(from),
        tick(from.add(to).divide(BigDecimal.valueOf(2), MathContext.DECIMAL64)),
        tick(to));
    double x = position(estimate.mean());
    html.add("<path class='guide' d='M{} 0V120'/>", x);
    html.add(
        "<path class='range' d='M{} 120H{}'/>",
        position(interval.low()),
        position(interval.high()));
    html.add("<circle class='point' cx='{}' cy='120' r='5'/></svg><figcaption>", x);
    estimate
        .beta()
        .ifPresentOrElse(
            beta ->
                html.add(
                    "Density of Beta({}, {}), by {}",
                    shape(beta.alpha()),
                    shape(beta.beta()),
                    estimate.method()),
            () -> html.add("Exactly {}, with no spread, by {}", mean, estimate.method()));
    html.add("</figcaption></figure>");
  }

  /** Each point is the mean density of a bin, which is finite even where the density is not. */
  private String path(Beta beta) {
    double start = from.doubleValue();
    double step = (to.doubleValue() - start) / BINS;
    double[] masses = new double[BINS];
    double below = beta.cdf(start);
    for (int i = 0; i < BINS; i++) {
      double next = beta.cdf(Math.min(1, start + (i + 1) * step));
      masses[i] = Math.max(0, next - below);
      below = next;
    }
    double peak = Math.max(Double.MIN_NORMAL, Arrays.stream(masses).max().orElse(0));
    StringBuilder path = new StringBuilder("M0 " + HEIGHT + "L");
    for (int i = 0; i < BINS; i++) {
      path.append((2 * i + 1) * WIDTH / (2 * BINS)).append(' ');
      path.append(round(HEIGHT * (1 - masses[i] / peak))).append(' ');
    }
    return path.append(WIDTH).append(' ').append(HEIGHT).toString();
  }

  private double position(double probability) {
    return round(WIDTH * (probability - from.doubleValue()) / to.subtract(from).doubleValue());
  }

  private static String tick(BigDecimal value) {
    return value.stripTrailingZeros().toString().replace('E', 'e');
  }

  private static String shape(double value) {
    BigDecimal rounded = new BigDecimal(value, new MathContext(3)).stripTrailingZeros();
    return value < 1e7 && value > 1e-4 ? rounded.toPlainString() : tick(rounded);
  }

  static double round(double coordinate) {
    return Math.round(10 * coordinate) / 10.0;
  }
}
