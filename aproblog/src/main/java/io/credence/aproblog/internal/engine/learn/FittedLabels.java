package io.credence.aproblog.internal.engine.learn;

import io.credence.aproblog.internal.collect.Hashing;
import io.credence.aproblog.internal.collect.Ints;
import io.credence.aproblog.spi.ground.Quantities;
import io.credence.beta.Label;
import io.credence.beta.spi.Loadings;
import io.credence.beta.spi.Quantity;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/** A posterior's moments as labels, with no more digits and no more correlations than matter. */
final class FittedLabels {
  /** Their correlations are a triangle of 20,000 numbers. */
  static final int MOST_FACTORS = 200;

  /** What rounding may change, as a share of the narrowest standard deviation or its square. */
  private static final double TOLERANCE = 0.01;

  private final JointPosterior posterior;
  private final JointMoments moments;
  private final int decimals;
  private final List<double[]> factors = new ArrayList<>();
  private final String fit;

  FittedLabels(JointPosterior posterior, JointMoments moments) {
    this.posterior = posterior;
    this.moments = moments;
    double least = TOLERANCE * moments.leastOwn();
    decimals = (int) Math.min(10, Math.max(3, Math.ceil(-Math.log10(2 * least))));
    Ints rows = new Ints();
    posterior.firsts.forEach(
        (parameter, first) -> {
          IntStream.range(first, first + parameter.outcomes() - 1).forEach(rows::add);
          if (posterior.pools.containsKey(parameter)) {
            // It stands for any number of new groups, which are correlated with each other.
            rows.add(first);
          }
        });
    int[] all = rows.toArray();
    long hash = 0;
    for (double[] column :
        moments.loadings().length > MOST_FACTORS ? new double[0][] : moments.loadings()) {
      double[] sizes = Arrays.stream(all).mapToDouble(i -> Math.abs(column[i])).sorted().toArray();
      if (sizes.length > 1 && sizes[sizes.length - 1] * sizes[sizes.length - 2] > least) {
        factors.add(column);
      }
    }
    for (Map.Entry<Parameter, Integer> each : posterior.firsts.entrySet()) {
      hash =
          Hashing.mix(
              hash + each.getKey().name().hashCode() + weightsOf(each.getValue()).hashCode());
    }
    fit = "fit" + (1000 + Math.floorMod(hash, 9000));
  }

  /** A value for each parameter. */
  Map<Parameter, Label> all() {
    Map<Parameter, Label> labels = new LinkedHashMap<>();
    posterior.firsts.forEach(
        (parameter, first) ->
            labels.put(parameter, correlated(parameter, value(parameter, first))));
    return labels;
  }

  /** This value of the parameter, with its correlations. */
  Label correlated(Parameter parameter, Label value) {
    int first = Objects.requireNonNull(posterior.firsts.get(parameter));
    List<List<Double>> rows =
        IntStream.range(first, first + parameter.outcomes() - 1).mapToObj(this::weightsOf).toList();
    return rows.stream().allMatch(List::isEmpty)
        ? value
        : Quantities.correlated(
            value,
            rows.stream()
                .map(row -> new Loadings(fit, row.isEmpty() ? List.of(0.0) : row))
                .toList());
  }

  private List<Double> weightsOf(int coordinate) {
    List<Double> weights = new ArrayList<>();
    double unit = Math.pow(10, decimals);
    factors.forEach(column -> weights.add(Math.rint(column[coordinate] * unit) / unit + 0.0));
    while (!weights.isEmpty() && weights.get(weights.size() - 1) == 0) {
      weights.remove(weights.size() - 1);
    }
    return weights;
  }

  private Label value(Parameter parameter, int first) {
    double mean = moments.means()[first];
    double variance = moments.variances()[first];
    double deviation = Math.sqrt(variance);
    double error = TOLERANCE * Math.sqrt(moments.leastOwn());
    double baseRate = parameter.prior().baseRate(0);
    return switch (Quantities.kindOf(parameter.prior())) {
      case RATIO -> {
        double low = rounded(Math.exp(mean - Quantity.NINETY * deviation), error * deviation);
        double high = rounded(Math.exp(mean + Quantity.NINETY * deviation), error * deviation);
        yield Quantities.label(Quantity.ratio(low, high), baseRate);
      }
      case RATE -> {
        double digits = error * Math.min(1, deviation / mean);
        double shape = rounded(mean * mean / variance, digits);
        yield Quantities.label(Quantity.rate(shape - 0.5, rounded(shape / mean, digits)), baseRate);
      }
      case SHARE -> shares(parameter, first);
    };
  }

  /**
   * A label has one strength for all its outcomes, so it takes that of the least known fraction.
   */
  private Label shares(Parameter parameter, int first) {
    double[] means = new double[parameter.outcomes()];
    double strength = Double.POSITIVE_INFINITY;
    double rest = 1;
    for (int i = 0; i < means.length - 1; i++) {
      double share = moments.means()[first + i];
      strength =
          Math.min(strength, (share * (1 - share) / moments.variances()[first + i] - 1) / rest);
      means[i] = rest * share;
      rest *= 1 - share;
    }
    means[means.length - 1] = rest;
    return LaplaceFit.label(parameter.prior(), means, strength);
  }

  /** With the fewest digits, from three, that leave it within this part of itself. */
  private static double rounded(double value, double error) {
    for (int digits = 3; ; digits++) {
      double near = new BigDecimal(value).round(new MathContext(digits)).doubleValue();
      if (Math.abs(near - value) <= error * value || digits == 12) {
        return near;
      }
    }
  }
}
