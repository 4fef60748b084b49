package io.credence.aproblog.internal.engine.learn;

import io.credence.aproblog.Place;
import io.credence.aproblog.internal.engine.learn.LogDensity.Term;
import io.credence.aproblog.internal.engine.learn.PatternTerm.Predictor;
import io.credence.aproblog.spi.ground.Quantities;
import io.credence.beta.spi.Formula;
import io.credence.beta.spi.Loadings;
import io.credence.beta.spi.Quantity;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The posterior of any tied labels, over one coordinate for each underlying unknown: the log-odds
 * of a share, or the log of a ratio or a rate. The labels of single groups and facts come first,
 * which keeps the {@link Envelope} narrow. Then come the factors of correlated priors, the pools'
 * centres, and the other labels from the last in the text to the first.
 */
final class JointPosterior {
  /** A correlated prior keeps at least this much of its own, so that it has a density. */
  private static final double LEAST_OWN = 1e-4;

  /** Groups seldom differ by as much as one sign may move the odds: about a third as much. */
  private static final double GROUPS_OF_BLANK = 1.0 / 3;

  /** The first coordinate of each parameter. A pool's label stands for a group not yet seen. */
  final Map<Parameter, Integer> firsts = new LinkedHashMap<>();

  /** For each coordinate of a parameter or a centre, its written prior. */
  final Map<Integer, Quantity> quantities = new HashMap<>();

  final Map<Parameter, Pool> pools = new LinkedHashMap<>();
  final List<PatternTerm> patterns = new ArrayList<>();

  /** The coordinates from here on are shared by many cases. */
  final int firstShared;

  /** For each coordinate, the prior's peak and standard deviation. */
  final double[] centres;

  final double[] deviations;

  private final List<Term> terms = new ArrayList<>();
  private final Map<Integer, Pool.Member> members = new HashMap<>();
  private final Map<Quantity, Integer> byQuantity = new HashMap<>();
  private final int[] envelope;
  private int size;

  JointPosterior(TiedLabels tied, Roles roles) {
    List<Parameter> all = new ArrayList<>(tied.parameters());
    all.sort(Parameter.IN_TEXT_ORDER.reversed());
    Map<Place, Long> counts =
        all.stream().collect(Collectors.groupingBy(Parameter::place, Collectors.counting()));
    List<Parameter> pooled =
        all.stream().map(roles::poolOf).filter(Objects::nonNull).distinct().toList();
    Stream.concat(pooled.stream(), all.stream().filter(roles::isOneOfMany))
        .sorted(Comparator.comparingLong(each -> -counts.getOrDefault(each.place(), 0L)))
        .forEach(this::place);
    firstShared = size;
    Map<List<Object>, Integer> factors = factors(all);
    for (Parameter label : pooled) {
      Quantity written = Quantities.of(label.prior()).get(0);
      quantities.put(size, written);
      pools.put(label, new Pool(written.kind(), size++));
    }
    all.forEach(this::place);
    firsts.forEach(
        (parameter, first) -> {
          Pool pool = pools.getOrDefault(parameter, pools.get(roles.poolOf(parameter)));
          if (pool != null) {
            members.put(first, pool.add(first));
            terms.add(pool.members.get(pool.members.size() - 1));
          }
        });
    tied.patterns().forEach((pattern, times) -> patterns.add(termOf(pattern, times)));
    centres = new double[size];
    deviations = new double[size];
    addPriors(factors);
    terms.addAll(patterns);
    envelope = IntStream.range(0, size).toArray();
    for (Term term : terms) {
      int lowest = Arrays.stream(term.coordinates()).min().orElse(0);
      Arrays.stream(term.coordinates()).forEach(i -> envelope[i] = Math.min(envelope[i], lowest));
    }
  }

  private void place(Parameter parameter) {
    if (firsts.putIfAbsent(parameter, size) == null) {
      for (Quantity each : Quantities.of(parameter.prior())) {
        byQuantity.put(each, size);
        quantities.put(size++, each);
      }
    }
  }

  /** A coordinate for each factor of an earlier fit, by the fit's name and the factor's number. */
  private Map<List<Object>, Integer> factors(List<Parameter> all) {
    Map<List<Object>, Integer> factors = new HashMap<>();
    for (Parameter parameter : all) {
      for (Loadings row : Quantities.loadingsOf(parameter.prior())) {
        for (int k = 0; k < row.weights().size(); k++) {
          factors.computeIfAbsent(List.of(row.fit(), k), key -> size++);
        }
      }
    }
    return factors;
  }

  private PatternTerm termOf(CasePattern pattern, double times) {
    List<Predictor> predictors = new ArrayList<>();
    for (int slot = 0; slot < pattern.parameters().size(); slot++) {
      Parameter parameter = pattern.parameters().get(slot);
      Formula formula = parameter.prior().formula();
      if (formula != null && formula.kind() != Quantity.Kind.SHARE) {
        predictorOf(slot, formula).ifPresent(predictors::add);
      } else if (firsts.containsKey(parameter)) {
        for (int i = 0; i < parameter.outcomes() - 1; i++) {
          int[] own = {firsts.get(parameter) + i};
          predictors.add(new Predictor(slot, Quantity.Kind.SHARE, 0, own, new double[] {1}));
        }
      }
    }
    return new PatternTerm(pattern, predictors, times);
  }

  /** Empty if nothing that is learned moves the choice. */
  private Optional<Predictor> predictorOf(int slot, Formula formula) {
    List<Quantity> all = formula.quantities();
    int[] free =
        IntStream.range(0, all.size())
            .filter(i -> byQuantity.containsKey(all.get(i)) && formula.amount(i) != 0)
            .toArray();
    int[] coordinates =
        Arrays.stream(free).map(i -> byQuantity.getOrDefault(all.get(i), 0)).toArray();
    if (free.length == 0) {
      return Optional.empty();
    } else if (formula.kind() == Quantity.Kind.RATE) {
      return Optional.of(
          new Predictor(
              slot, formula.kind(), Math.log(formula.amount(0)), coordinates, new double[] {1}));
    }
    double offset = formula.offset();
    for (int i = 0; i < all.size(); i++) {
      offset += byQuantity.containsKey(all.get(i)) ? 0 : formula.amount(i) * all.get(i).first();
    }
    double[] amounts = Arrays.stream(free).mapToDouble(formula::amount).toArray();
    return Optional.of(new Predictor(slot, formula.kind(), offset, coordinates, amounts));
  }

  private void addPriors(Map<List<Object>, Integer> factors) {
    Map<Integer, Integer> labelOf = new HashMap<>();
    pools
        .values()
        .forEach(pool -> pool.members.forEach(each -> labelOf.put(each.coordinate, pool.centre)));
    WeakPriors weak =
        new WeakPriors(patterns, i -> labelOf.getOrDefault(i, i), i -> quantityAt(i).isBlank());
    Arrays.fill(deviations, 1);
    for (int i = 0; i < size; i++) {
      Quantity prior = quantities.get(i);
      if (prior == null) {
        terms.add(new LogDensity.Square(new int[] {i}, new double[] {1}, 0));
        continue;
      }
      double a = prior.first();
      double b = prior.second();
      boolean ratio = prior.kind() == Quantity.Kind.RATIO;
      centres[i] = ratio ? a : Math.log(a / b);
      deviations[i] =
          switch (prior.kind()) {
            case RATIO -> prior.isBlank() ? weak.deviation(labelOf.getOrDefault(i, i)) : b;
            case RATE -> Math.sqrt(1 / a);
            case SHARE -> Math.sqrt(1 / a + 1 / b);
          };
      Term centred = weak.centred(i);
      if (centred != null) {
        terms.add(centred);
      } else if (!members.containsKey(i)) {
        boolean normal = ratio || !prior.loadings().equals(Loadings.NONE);
        terms.add(
            normal ? normal(i, prior.loadings(), factors) : new LogDensity.Conjugate(i, prior));
      }
    }
    for (Pool pool : pools.values()) {
      if (pool.kind == Quantity.Kind.RATIO) {
        pool.scale =
            deviations[pool.centre] * (quantityAt(pool.centre).isBlank() ? GROUPS_OF_BLANK : 1);
      }
      pool.spread = pool.scale / 2;
    }
  }

  /** A correlated prior is taken as the normal that it was fitted as. */
  private Term normal(int coordinate, Loadings row, Map<List<Object>, Integer> factors) {
    double own = Math.max(LEAST_OWN, row.own());
    int[] coordinates = new int[row.weights().size() + 1];
    double[] weights = new double[coordinates.length];
    coordinates[0] = coordinate;
    weights[0] = 1 / (deviations[coordinate] * own);
    for (int k = 1; k < weights.length; k++) {
      coordinates[k] = Objects.requireNonNull(factors.get(List.of(row.fit(), k - 1)));
      weights[k] = -row.weights().get(k - 1) / own;
    }
    return new LogDensity.Square(coordinates, weights, centres[coordinate] * weights[0]);
  }

  Quantity quantityAt(int coordinate) {
    return Objects.requireNonNull(quantities.get(coordinate));
  }

  int size() {
    return size;
  }

  /** About how many steps it takes to factor the information. */
  double costOfFactoring() {
    double cost = 0;
    double cells = 0;
    double[] cellsBefore = new double[size + 1];
    for (int i = 0; i < size; i++) {
      cells += i - envelope[i] + 1;
      cellsBefore[i + 1] = cells;
      cost += cells - cellsBefore[envelope[i]];
    }
    return cost;
  }

  /** The density with its gradient; and with its information too, if it is to be {@code curved}. */
  LogDensity at(double[] point, boolean curved) {
    LogDensity sum = new LogDensity(point, curved ? new Envelope(envelope) : null);
    terms.forEach(term -> term.addTo(sum));
    return sum;
  }

  /** Tells the pools' members their expected counts at this point. */
  void countMembers(double[] point) {
    members
        .values()
        .forEach(
            member -> {
              member.taken = 0;
              member.passed = 0;
            });
    for (PatternTerm pattern : patterns) {
      PatternTerm.Counted counted = null;
      for (int u = 0; u < pattern.predictors.size(); u++) {
        Predictor predictor = pattern.predictors.get(u);
        Pool.Member member = members.get(predictor.coordinates()[0]);
        if (member != null && predictor.kind() != Quantity.Kind.RATIO) {
          counted = counted == null ? pattern.count(pattern.predictorsAt(point)) : counted;
          member.taken += pattern.times * counted.taken()[u];
          member.passed += pattern.times * counted.passed()[u];
        }
      }
    }
  }
}
