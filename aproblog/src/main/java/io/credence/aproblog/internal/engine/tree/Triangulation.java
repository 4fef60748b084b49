package io.credence.aproblog.internal.engine.tree;

import io.credence.aproblog.internal.collect.Ints;
import io.credence.aproblog.internal.collect.Rows;
import io.credence.aproblog.internal.engine.cases.Cuts;
import io.credence.aproblog.internal.engine.factor.EliminationOrder;
import io.credence.aproblog.spi.ground.Origin;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Plans the cliques that join some factors and junctions to a junction above them: one for each
 * step of an {@link EliminationOrder} that keeps the variables of that junction.
 */
final class Triangulation {
  /** A clique to be. */
  record Bucket(
      List<Variable> scope, Junction parent, List<Factor> factors, List<Junction> below) {}

  private final Junction top;

  /** The newest first, so that it leaves first among equals; then those of the top junction. */
  private final List<Variable> variables;

  private final Map<Variable, Integer> numbers = new HashMap<>();
  private final EliminationOrder order;

  /** For each variable, the step at which it leaves. Those that stay have the last bucket. */
  private final int[] stepOf;

  private final List<List<Factor>> factorsAt = new ArrayList<>();
  private final List<List<Junction>> junctionsAt = new ArrayList<>();
  private final Map<List<Variable>, Junction> junctions = new HashMap<>();

  private Triangulation(Junction top, List<List<Variable>> scopes) {
    this.top = top;
    junctions.put(top.scope, top);
    Set<Variable> leaving = new HashSet<>();
    scopes.forEach(leaving::addAll);
    top.scope.forEach(leaving::remove);
    variables = new ArrayList<>(leaving);
    variables.sort(Variable.OLDEST_FIRST.reversed());
    variables.addAll(top.scope);
    variables.forEach(variable -> numbers.put(variable, numbers.size()));

    Rows rows = new Rows(scopes.size(), 2 * scopes.size());
    for (List<Variable> scope : scopes) {
      scope.forEach(variable -> rows.add(numberOf(variable)));
      rows.endRow();
    }
    int[] sizes = new int[variables.size()];
    Arrays.setAll(sizes, i -> variables.get(i).size());
    double most = Clique.MOST_WIDE_STATES * (leaving.size() + 1.0);
    EliminationOrder plain =
        EliminationOrder.keeping(top.scope.size(), sizes, rows, most, new Ints());
    EliminationOrder other =
        widest(plain) <= Junction.MOST_STATES ? plain : withSharedCausesLast(sizes, rows, most);
    order = widest(other) < widest(plain) ? other : plain;
    stepOf = Ints.filled(sizes.length, leaving.size());
    for (int step = 0; step < order.order.size(); step++) {
      stepOf[order.order.get(step)] = step;
    }
    for (int step = 0; step <= leaving.size(); step++) {
      factorsAt.add(new ArrayList<>(1));
      junctionsAt.add(new ArrayList<>(1));
    }
  }

  /** The cliques, each before the one above it. It changes nothing, and may be {@link Unsuited}. */
  static List<Bucket> of(Junction top, List<Factor> factors, List<Junction> below) {
    List<List<Variable>> scopes = new ArrayList<>(factors.size() + below.size());
    factors.forEach(factor -> scopes.add(factor.scope));
    below.forEach(junction -> scopes.add(junction.scope));
    Triangulation plan = new Triangulation(top, scopes);
    int tight = plan.firstTooLarge();
    if (tight >= 0) {
      throw new Unsuited(plan.tightestRule(factors, tight));
    }
    factors.forEach(factor -> plan.factorsAt.get(plan.firstStep(factor.scope)).add(factor));
    below.forEach(plan::add);
    List<Bucket> buckets = new ArrayList<>();
    for (int step = 0; step < plan.factorsAt.size(); step++) {
      Bucket bucket = plan.bucketAt(step);
      if (!bucket.factors.isEmpty() || !bucket.below.isEmpty()) {
        buckets.add(bucket);
      }
    }
    return buckets;
  }

  /**
   * Beside several shared causes, min-fill loses its way. So the others are ordered without them.
   */
  private EliminationOrder withSharedCausesLast(int[] sizes, Rows scopes, double most) {
    int[] uses = new int[sizes.length];
    for (int k = 0; k < scopes.size(); k++) {
      uses[scopes.at(k)]++;
    }
    Rows without = new Rows(scopes.rows(), scopes.size());
    for (int row = 0; row < scopes.rows(); row++) {
      Arrays.stream(scopes.row(row)).filter(each -> uses[each] <= Cuts.MANY).forEach(without::add);
      without.endRow();
    }
    EliminationOrder others =
        EliminationOrder.keeping(top.scope.size(), sizes, without, most, new Ints());
    if (others.cost == Double.POSITIVE_INFINITY) {
      return others;
    }
    Ints first = new Ints();
    Arrays.stream(others.order.toArray())
        .filter(each -> uses[each] <= Cuts.MANY)
        .forEach(first::add);
    return EliminationOrder.keeping(top.scope.size(), sizes, scopes, most, first);
  }

  private static double widest(EliminationOrder order) {
    double widest = order.cost == Double.POSITIVE_INFINITY ? order.cost : 1;
    for (int step = 0; step < order.bags.rows(); step++) {
      widest = Math.max(widest, order.cells(step));
    }
    return widest;
  }

  /** The first step whose tables are too large, or at which the order gave up; -1 if none. */
  private int firstTooLarge() {
    for (int step = 0; step < order.bags.rows(); step++) {
      List<Variable> scope = sharedAt(step);
      boolean fits = Variable.fit(scope, Junction.MOST_STATES, Junction.MOST_WIDE_STATES);
      scope.add(variables.get(order.order.get(step)));
      if (!fits || !Variable.fit(scope, Clique.MOST_STATES, Clique.MOST_WIDE_STATES)) {
        return step;
      }
    }
    return order.cost == Double.POSITIVE_INFINITY ? order.bags.rows() : -1;
  }

  /** Of the rules that tie two variables that are left at this step, the one that ties the most. */
  private @Nullable Origin tightestRule(List<Factor> factors, int step) {
    Map<Origin, Integer> ties = new LinkedHashMap<>();
    for (Factor factor : factors) {
      long left = factor.scope.stream().filter(each -> stepOf[numberOf(each)] >= step).count();
      if (factor.origin != null && left > 0) {
        ties.merge(factor.origin, (int) (left * left), Integer::sum);
      }
    }
    return ties.entrySet().stream()
        .max(Map.Entry.comparingByValue())
        .map(Map.Entry::getKey)
        .orElse(null);
  }

  private List<Variable> sharedAt(int step) {
    List<Variable> shared = new ArrayList<>();
    for (int k = order.bags.start(step); k < order.bags.end(step); k++) {
      shared.add(variables.get(order.bags.at(k)));
    }
    return shared;
  }

  private int numberOf(Variable variable) {
    return Objects.requireNonNull(numbers.get(variable));
  }

  private int firstStep(List<Variable> scope) {
    int first = order.order.size();
    for (Variable variable : scope) {
      first = Math.min(first, stepOf[numberOf(variable)]);
    }
    return first;
  }

  private void add(Junction junction) {
    junctions.putIfAbsent(junction.scope, junction);
    junctionsAt.get(firstStep(junction.scope)).add(junction);
  }

  private Bucket bucketAt(int step) {
    if (step == order.order.size()) {
      return new Bucket(top.scope, top, factorsAt.get(step), junctionsAt.get(step));
    }
    List<Variable> scope = sharedAt(step);
    scope.sort(Variable.OLDEST_FIRST);
    List<Variable> shared = List.copyOf(scope);
    scope.add(variables.get(order.order.get(step)));
    scope.sort(Variable.OLDEST_FIRST);
    if (!junctions.containsKey(shared)) {
      add(new Junction(shared));
    }
    Junction parent = Objects.requireNonNull(junctions.get(shared));
    return new Bucket(List.copyOf(scope), parent, factorsAt.get(step), junctionsAt.get(step));
  }
}
