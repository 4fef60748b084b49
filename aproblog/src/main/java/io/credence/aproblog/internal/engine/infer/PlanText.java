package io.credence.aproblog.internal.engine.infer;

import io.credence.aproblog.ComponentPlan;
import io.credence.aproblog.internal.engine.plan.Cost;
import io.credence.aproblog.internal.engine.plan.Strategy;
import io.credence.aproblog.internal.engine.split.Component;
import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.ground.Origin;
import io.credence.aproblog.spi.ground.Region;
import io.credence.aproblog.spi.ground.Rule;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Words how a component was solved, in the user's own names. */
public final class PlanText {
  private PlanText() {}

  /** The plan of a region's component. */
  static ComponentPlan of(Region region, Component component, Cost cost) {
    long facts =
        Arrays.stream(component.atoms())
            .filter(atom -> !region.atoms().get(atom).isAuxiliary())
            .count();
    return of(facts, tying(region, component), cost);
  }

  /** The plan of a tree that has these atoms. */
  public static ComponentPlan of(List<Atom> atoms, Cost cost) {
    Set<Rule> rules = new HashSet<>();
    atoms.forEach(atom -> rules.addAll(atom.definitions()));
    Map<Origin, Long> links = new HashMap<>();
    for (Rule rule : rules) {
      long open =
          Stream.of(rule.heads(), rule.positive(), rule.negative())
              .flatMap(Arrays::stream)
              .filter(atom -> !atom.isSettled())
              .count();
      links.merge(rule.origin(), open - 1, Long::sum);
    }
    return of(atoms.stream().filter(atom -> !atom.isAuxiliary()).count(), byLinks(links), cost);
  }

  /** The rules that tie a component together, those with the most links first. */
  static List<Origin> tying(Region region, Component component) {
    Map<Origin, Long> links = new HashMap<>();
    for (int rule : component.rules()) {
      long joined = region.bodies().length(rule) + region.heads().length(rule) - 1L;
      links.merge(region.rules().get(rule).origin(), joined, Long::sum);
    }
    return byLinks(links);
  }

  private static ComponentPlan of(long facts, List<Origin> rules, Cost cost) {
    return new ComponentPlan(
        (int) facts,
        rules.stream().map(Origin::name).distinct().toList(),
        cost.strategy().words(),
        cost.steps(),
        cost.draws(),
        change(cost.strategy()));
  }

  /**
   * The rules whose instances link the most atoms first, and none that links nothing, if any does.
   */
  private static List<Origin> byLinks(Map<Origin, Long> links) {
    List<Origin> origins = new ArrayList<>(links.keySet());
    boolean anyLinks = links.values().stream().anyMatch(count -> count > 0);
    origins.removeIf(origin -> anyLinks && links.getOrDefault(origin, 0L) <= 0);
    origins.sort(
        Comparator.<Origin>comparingLong(origin -> -links.getOrDefault(origin, 0L))
            .thenComparingInt(origin -> origin.place().line())
            .thenComparing(Origin::name));

    return origins;
  }

  private static String change(Strategy strategy) {
    return switch (strategy) {
      case IN_A_TREE -> "A change costs only the conclusions that it moves.";
      case APPROXIMATELY -> "New evidence or a changed label samples all of it again.";
      case REFUSED -> "A change tries all of it again.";
      default -> "A change solves all of it again.";
    };
  }
}
