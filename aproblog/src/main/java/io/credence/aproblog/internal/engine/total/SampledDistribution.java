package io.credence.aproblog.internal.engine.total;

import io.credence.aproblog.Distribution;
import java.util.List;

/** A distribution that is read from a histogram of sampled worlds. */
record SampledDistribution(
    double mean,
    double meanError,
    double variance,
    double labelShare,
    Histogram histogram,
    List<Contribution> tail,
    boolean exact,
    List<String> notes)
    implements Distribution {

  @Override
  public double quantile(double level) {
    return histogram.quantile(checked(level));
  }

  @Override
  public double quantileError(double level) {
    return histogram.quantileError(checked(level));
  }

  @Override
  public double chanceAbove(double amount) {
    return histogram.chanceAbove(number(amount));
  }

  @Override
  public double chanceAboveError(double amount) {
    return histogram.chanceAboveError(number(amount));
  }

  @Override
  public double shortfall(double level) {
    return histogram.shortfall(checked(level));
  }

  @Override
  public double shortfallError(double level) {
    return histogram.shortfallError(checked(level));
  }

  @Override
  public int worlds() {
    return histogram.worlds;
  }

  private static double checked(double level) {
    if (!(0 <= level && level <= 1)) {
      throw new IllegalArgumentException(
          "a level lies from 0 to 1, but was %s. Write 0.99 for the 99th percentile."
              .formatted(level));
    }
    return level;
  }

  private static double number(double amount) {
    if (Double.isNaN(amount)) {
      throw new IllegalArgumentException("the amount is not a number. Give the loss to exceed.");
    }
    return amount;
  }
}
