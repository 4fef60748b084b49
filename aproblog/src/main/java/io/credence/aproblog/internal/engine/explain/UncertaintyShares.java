package io.credence.aproblog.internal.engine.explain;

import io.credence.aproblog.Estimate;
import io.credence.aproblog.Explanation.UncertaintyShare;
import io.credence.aproblog.InputException;
import io.credence.aproblog.Method;
import io.credence.aproblog.internal.engine.infer.Decomposition;
import io.credence.aproblog.spi.ground.Unknown;
import io.credence.aproblog.spi.query.Marginals;
import io.credence.aproblog.spi.query.VarianceParts;
import io.credence.beta.Beta;
import io.credence.beta.Dirichlet;
import io.credence.beta.Interval;
import io.credence.beta.Label;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Each label's share of the first-order variance, and what more observations of it would gain. */
public final class UncertaintyShares {
  private static final double MORE_OBSERVATIONS = 100;
  private static final double LEVEL = 0.9;

  /** Below this share, sampling error would hide the narrowing. */
  private static final double WORTH_SAMPLING = 0.25;

  private UncertaintyShares() {}

  /** The shares for the one compiled query, whose estimate is given. */
  public static List<UncertaintyShare> of(
      Inquiry inquiry, Decomposition compiled, Estimate estimate) {
    Map<Unknown, Double> parts;
    try {
      parts = VarianceParts.of(compiled, 0);
    } catch (InputException problem) {
      inquiry.notes.add("The labels' shares are left out: " + problem.reason());
      return List.of();
    }
    double total = parts.values().stream().mapToDouble(Double::doubleValue).sum();
    boolean sampled = estimate.method() == Method.SAMPLING;
    // Where first order is about right, it gives the narrowing without sampling error.
    boolean curved = sampled && Math.abs(Math.log(total / estimate.variance())) > Math.log(1.5);
    Optional<Beta> now = (sampled ? estimate : firstOrder(inquiry, compiled)).beta();
    if (total == 0 || now.isEmpty()) {
      if (sampled && estimate.variance() > 0) {
        inquiry.notes.add(
            "No label has a share: near their means, small changes to the labels cancel out.");
      }
      return List.of();
    }
    double width = width(now.get().interval(LEVEL));
    List<UncertaintyShare> shares = new ArrayList<>();
    parts.forEach(
        (unknown, part) -> {
          double share = part / total;
          if (share > 0) {
            double left =
                curved && share >= WORTH_SAMPLING && unknown.label().formula() == null
                    ? sampledWidth(inquiry, compiled, unknown) / width(estimate.interval(LEVEL))
                    : linearWidth(now.get(), share, unknown.label()) / width;
            shares.add(new UncertaintyShare(unknown.name(), share, left < 1 ? 1 - left : 0));
          }
        });
    // Shares that differ only by rounding go in order of name.
    shares.sort(
        Comparator.<UncertaintyShare>comparingDouble(each -> -(float) each.share())
            .thenComparing(UncertaintyShare::label));
    return shares;
  }

  private static Estimate firstOrder(Inquiry inquiry, Decomposition compiled) {
    return Marginals.of(compiled, inquiry.settings.withMethod(Method.FIRST_ORDER))
        .estimates()
        .get(0);
  }

  /** A label's variance, and so its part, is inversely proportional to its strength plus 1. */
  private static double linearWidth(Beta now, double share, Label label) {
    double left = 1 - share * MORE_OBSERVATIONS / (label.strength() + 1 + MORE_OBSERVATIONS);
    double factor = ((now.strength() + 1) / left - 1) / now.strength();
    return width(Beta.of(now.alpha() * factor, now.beta() * factor).interval(LEVEL));
  }

  private static double sampledWidth(Inquiry inquiry, Decomposition compiled, Unknown unknown) {
    Label stronger = strengthened(unknown.label());
    inquiry.spend(inquiry.slice.size());
    return width(
        Marginals.of(
                compiled.relabelled(each -> each == unknown ? stronger : each.label()),
                inquiry.settings)
            .estimates()
            .get(0)
            .interval(LEVEL));
  }

  private static Label strengthened(Label label) {
    double[] shapes = new double[Math.max(2, label.outcomes())];
    Arrays.setAll(shapes, i -> label.alpha(i) + MORE_OBSERVATIONS * label.mean(i));
    return label.outcomes() == 1
        ? Label.of(Beta.of(shapes[0], shapes[1]), label.baseRate(0))
        : Label.of(Dirichlet.of(shapes));
  }

  private static double width(Interval interval) {
    return interval.high() - interval.low();
  }
}
