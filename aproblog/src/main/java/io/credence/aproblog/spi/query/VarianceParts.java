package io.credence.aproblog.spi.query;

import io.credence.aproblog.internal.engine.evaluate.Evaluation;
import io.credence.aproblog.internal.engine.infer.Decomposition;
import io.credence.aproblog.internal.engine.infer.SplitRegion;
import io.credence.aproblog.internal.engine.split.Component;
import io.credence.aproblog.spi.ground.Origin;
import io.credence.aproblog.spi.ground.Quantities;
import io.credence.aproblog.spi.ground.Unknown;
import io.credence.beta.Label;
import io.credence.beta.Opinion;
import io.credence.beta.spi.Formula;
import io.credence.beta.spi.NormalScore;
import io.credence.beta.spi.Quantity;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * Each unknown's part of one query's first-order variance. For odds and rates, the unknowns are
 * made for the purpose: one for each ratio or rate. Correlated ones share their joint part in
 * proportion to what knowing each alone would take away.
 */
public final class VarianceParts {
  private VarianceParts() {}

  /** The parts for the query at this place. A problem is thrown. */
  public static Map<Unknown, Double> of(Decomposition compiled, int query) {
    Decomposition.Address at = compiled.addresses().get(query);
    SplitRegion split = compiled.regions().get(at.region());
    compiled.requirePossible(split);
    Map<Unknown, Double> parts = new LinkedHashMap<>();
    for (Component component : split.components) {
      int index = Arrays.stream(component.queries()).boxed().toList().indexOf(at.atom());
      if (index >= 0) {
        double[][] found =
            compiled.exactly(
                split,
                component,
                false,
                circuit -> new Evaluation(circuit, compiled.labelsOf(component)).slopes(index));
        addParts(component.unknowns(), compiled.labelsOf(component), found, parts);
      }
    }
    return parts;
  }

  private static void addParts(
      List<Unknown> unknowns, Label[] labels, double[][] slopes, Map<Unknown, Double> parts) {
    Map<Long, Double> byFactor = new HashMap<>();
    Map<Object, Unknown> underlying = new LinkedHashMap<>();
    for (int slot = 0; slot < labels.length; slot++) {
      Formula formula = labels[slot].formula();
      if (formula == null) {
        parts.put(unknowns.get(slot), Arrays.stream(slopes[slot]).map(each -> each * each).sum());
        continue;
      }
      for (int fraction = 0; fraction < slopes[slot].length; fraction++) {
        NormalScore score = formula.score(fraction);
        for (int k = 0; k < score.factors().length; k++) {
          byFactor.merge(
              score.factors()[k], slopes[slot][fraction] * score.weights()[k], Double::sum);
        }
      }
      if (formula.kind() == Quantity.Kind.SHARE) {
        underlying.put(slot, unknowns.get(slot));
      }
      for (int i = 0;
          formula.kind() != Quantity.Kind.SHARE && i < formula.quantities().size();
          i++) {
        double amount = formula.amount(i);
        if (amount != 0 && !formula.quantities().get(i).isFixed()) {
          underlying.computeIfAbsent(
              formula.quantities().get(i), each -> alone((Quantity) each, Math.abs(amount)));
        }
      }
    }
    double joint = byFactor.values().stream().mapToDouble(each -> each * each).sum();
    double sum = underlying.values().stream().mapToDouble(each -> explained(each, byFactor)).sum();
    underlying
        .values()
        .forEach(each -> parts.put(each, sum == 0 ? 0 : joint * explained(each, byFactor) / sum));
  }

  /** Its label is as strong as the number of such choices that it takes to know it so well. */
  private static Unknown alone(Quantity quantity, double amount) {
    Formula own =
        quantity.kind() == Quantity.Kind.RATE
            ? Formula.within(quantity, amount)
            : Formula.scorecard(-amount * quantity.first(), List.of(quantity), amount);
    return new Unknown(
        quantity.owner().name(),
        Origin.of(quantity.owner().label(), Quantities.placeOf(quantity)),
        Label.of(own, Opinion.DEFAULT_BASE_RATE));
  }

  /** The square of its covariance with the query, in its own standard deviations. */
  private static double explained(Unknown unknown, Map<Long, Double> byFactor) {
    Formula formula = Objects.requireNonNull(unknown.label().formula());
    double squares = 0;
    for (int fraction = 0; fraction < formula.quantities().size(); fraction++) {
      NormalScore score = formula.score(fraction);
      double covariance = 0;
      for (int k = 0; k < score.factors().length; k++) {
        covariance += score.weights()[k] * byFactor.getOrDefault(score.factors()[k], 0.0);
      }
      squares += covariance * covariance;
    }
    return squares;
  }
}
