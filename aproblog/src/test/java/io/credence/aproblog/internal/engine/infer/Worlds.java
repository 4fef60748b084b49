package io.credence.aproblog.internal.engine.infer;

import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.ground.Observation;
import io.credence.aproblog.spi.ground.Rule;
import io.credence.aproblog.spi.ground.Unknown;
import io.credence.beta.Label;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;

/** The oracle: every way that the choices can fall, with the least model of each. */
final class Worlds {
  private record World(double weight, int[] outcomes, Set<Atom> model) {}

  private final List<Rule> rules;
  private final List<World> worlds = new ArrayList<>();

  /** Rules may negate only atoms at levels below all their heads. */
  Worlds(Collection<Rule> given, ToIntFunction<Atom> level) {
    rules = new ArrayList<>(given);
    rules.sort(
        Comparator.comparingInt(
            rule -> Arrays.stream(rule.heads()).mapToInt(level).min().orElseThrow()));
    enumerate(0, 1, new int[rules.size()]);
  }

  static Predicate<Set<Atom>> agreeing(Collection<Observation> evidence) {
    return model -> evidence.stream().allMatch(seen -> model.contains(seen.atom()) == seen.value());
  }

  /** Visits each world's true atoms, with its probability. */
  void forEach(BiConsumer<Set<Atom>, Double> visitor) {
    worlds.forEach(world -> visitor.accept(world.model, world.weight));
  }

  /**
   * Visits each world that was {@code before}, as it is with the same choices after the actions.
   */
  void forEachAfter(
      Map<Atom, Boolean> actions,
      Predicate<Set<Atom>> before,
      BiConsumer<Set<Atom>, Double> visitor) {
    worlds.stream()
        .filter(world -> before.test(world.model))
        .forEach(
            world ->
                visitor.accept(
                    actions.isEmpty() ? world.model : model(world.outcomes, actions),
                    world.weight));
  }

  double probability(Predicate<Set<Atom>> event) {
    return worlds.stream()
        .filter(world -> event.test(world.model))
        .mapToDouble(World::weight)
        .sum();
  }

  double probability(Atom query, Collection<Observation> evidence) {
    return probability(agreeing(evidence).and(model -> model.contains(query)))
        / probability(agreeing(evidence));
  }

  /** Each unknown's gᵀΣg. */
  Map<Unknown, Double> varianceParts(Atom query, Collection<Observation> evidence) {
    double mean = probability(query, evidence);
    double total = probability(agreeing(evidence));
    Map<Unknown, double[]> gradients = new LinkedHashMap<>();
    for (World world : worlds) {
      if (agreeing(evidence).test(world.model)) {
        addGradient(world, ((world.model.contains(query) ? 1 : 0) - mean) / total, gradients);
      }
    }
    Map<Unknown, Double> parts = new LinkedHashMap<>();
    gradients.forEach(
        (unknown, gradient) -> parts.put(unknown, quadraticForm(unknown.label(), gradient)));
    return parts;
  }

  /** The gradient of the log of the evidence's probability. */
  Map<Unknown, double[]> score(Collection<Observation> evidence) {
    double total = probability(agreeing(evidence));
    Map<Unknown, double[]> gradients = new LinkedHashMap<>();
    worlds.stream()
        .filter(world -> agreeing(evidence).test(world.model))
        .forEach(world -> addGradient(world, 1 / total, gradients));
    return gradients;
  }

  private void addGradient(World world, double factor, Map<Unknown, double[]> gradients) {
    for (int i = 0; i < rules.size(); i++) {
      Unknown unknown = rules.get(i).unknown();
      if (unknown != null && !unknown.label().isFixed()) {
        double[] gradient =
            gradients.computeIfAbsent(unknown, key -> new double[key.label().outcomes() + 1]);
        gradient[world.outcomes[i]] +=
            factor * world.weight / unknown.label().mean(world.outcomes[i]);
      }
    }
  }

  private static double quadraticForm(Label label, double[] gradient) {
    double sum = 0;
    for (int i = 0; i < gradient.length; i++) {
      for (int j = 0; j < gradient.length; j++) {
        double covariance =
            ((i == j ? label.mean(i) : 0) - label.mean(i) * label.mean(j)) / (label.strength() + 1);
        sum += gradient[i] * covariance * gradient[j];
      }
    }
    return sum;
  }

  private void enumerate(int next, double weight, int[] outcomes) {
    if (next == rules.size()) {
      worlds.add(new World(weight, outcomes.clone(), model(outcomes, Map.of())));
    } else if (rules.get(next).unknown() == null) {
      enumerate(next + 1, weight, outcomes);
    } else {
      Label label = rules.get(next).unknown().label();
      for (outcomes[next] = 0; outcomes[next] <= label.outcomes(); outcomes[next]++) {
        if (label.mean(outcomes[next]) > 0) {
          enumerate(next + 1, weight * label.mean(outcomes[next]), outcomes);
        }
      }
    }
  }

  /** Always firing the first rule that can completes each level before the next is begun. */
  private Set<Atom> model(int[] outcomes, Map<Atom, Boolean> actions) {
    Set<Atom> model = new HashSet<>();
    actions.keySet().stream().filter(actions::get).forEach(model::add);
    for (int i = 0; i < rules.size(); i++) {
      Rule rule = rules.get(i);
      if (outcomes[i] < rule.heads().length
          && !model.contains(rule.heads()[outcomes[i]])
          && !actions.containsKey(rule.heads()[outcomes[i]])
          && model.containsAll(Arrays.asList(rule.positive()))
          && Arrays.stream(rule.negative()).noneMatch(model::contains)) {
        model.add(rule.heads()[outcomes[i]]);
        i = -1;
      }
    }
    return model;
  }
}
