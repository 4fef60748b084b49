package io.credence.aproblog.internal.engine.infer;

import io.credence.aproblog.Place;
import io.credence.aproblog.Problem;
import io.credence.aproblog.Problem.Kind;
import io.credence.aproblog.internal.engine.approximate.Unreliable;
import io.credence.aproblog.internal.engine.circuit.StepBudget;
import io.credence.aproblog.internal.engine.infer.SplitRegion.Seen;
import io.credence.aproblog.internal.engine.split.Component;
import io.credence.aproblog.internal.engine.split.Dependencies.Link;
import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.ground.Observation;
import io.credence.aproblog.spi.ground.Origin;
import io.credence.aproblog.spi.ground.Region;
import io.credence.aproblog.spi.ground.Rule;
import io.credence.aproblog.spi.ground.Scored;
import io.credence.aproblog.spi.ground.Unknown;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Words each fault in the user's own names, with a remedy. */
public final class Problems {
  private static final int MOST_NAMES = 8;

  static final Problem INTERRUPTED =
      stopped(
          "the thread was interrupted, so some conclusions are vacuous. Clear the interrupt and infer again.");

  static final Problem HALTED =
      stopped(
          "the session was halted, so some conclusions are vacuous. Fire the rules again to finish them.");

  private Problems() {}

  static Problem outOfTime(Duration limit) {
    return stopped(
        String.format(
            Locale.ROOT,
            "the time limit of %,d ms has passed, so some conclusions are vacuous. Raise the limit;"
                + " or, in a session, fire the rules again to go on from here.",
            limit.toMillis()));
  }

  /** Why inference stopped. */
  public static Problem of(StepBudget.Interrupted stop) {
    return Objects.requireNonNullElse(stop.reason(), INTERRUPTED);
  }

  private static Problem stopped(String reason) {
    return new Problem(Kind.INTERRUPTED, Place.of("inference"), reason, List.of(), List.of());
  }

  static Problem negativeCycle(SplitRegion split) {
    List<Link> links = new ArrayList<>(split.cycle);
    int start = 0;
    while (start < links.size() - 1 && split.atom(links.get(start).head()).isAuxiliary()) {
      start++;
    }
    Collections.rotate(links, -start);
    List<String> atoms = new ArrayList<>();
    Set<String> rules = new LinkedHashSet<>();
    StringBuilder cycle = new StringBuilder(split.atom(links.get(0).head()).toString());
    boolean negated = false;
    for (Link link : links) {
      negated |= (link.literal() & 1) == 1;
      rules.add(origin(split, link.rule()).name());
      Atom next = split.atom(link.literal() >> 1);
      if (!next.isAuxiliary() || (link.literal() >> 1) == links.get(0).head()) {
        cycle.append(negated ? " <- not " : " <- ").append(next);
        atoms.add(next.toString());
        negated = false;
      }
    }
    boolean odds =
        links.stream()
            .anyMatch(link -> split.region().rules().get(link.rule()).match() instanceof Scored);
    String reason =
        odds
            ? "odds rest on their own head, and a sign counts by its absence too, so this cycle has no meaning: %s. Write one of its rules as a cause, with a label such as observed 2 of 10, or add a condition that breaks the cycle."
                .formatted(cycle)
            : ("a cycle runs through a negation, so it has no meaning: %s (in %s). Remove a \"not\" from the cycle,"
                    + " or add a condition that breaks it, such as an order on the facts.")
                .formatted(cycle, quoted(rules));
    Place place = origin(split, split.cycle.get(0).rule()).place();
    return new Problem(Kind.NEGATIVE_CYCLE, place, reason, List.copyOf(rules), atoms);
  }

  static Problem impossibleEvidence(SplitRegion split, List<Seen> conflict) {
    Set<String> rules = new LinkedHashSet<>();
    Set<String> atoms = new LinkedHashSet<>();
    for (Seen seen : first(conflict)) {
      rules.add(seen.observation().origin().name());
      atoms.add(split.atom(seen.atom()).toString());
    }
    for (Seen seen : first(conflict)) {
      Arrays.stream(split.dependencies.rulesFor(seen.atom()))
          .mapToObj(rule -> origin(split, rule).name())
          .distinct()
          .limit(MOST_NAMES)
          .forEach(rules::add);
    }
    Seen last = conflict.get(conflict.size() - 1);
    String observed =
        listed(
            first(conflict).stream().map(seen -> described(seen.observation())), conflict.size());
    String reason;
    if (conflict.size() > 1) {
      reason =
          "the evidence is impossible, because these observations cannot hold together: %s. Correct one of them, or add a rule that gives this case a small chance.";
    } else if (split.dependencies.isSupported(last.atom())) {
      reason =
          "the evidence is impossible, because the rules give this observation no chance: %s. Correct it, or add or relabel a rule to give this case a small chance.";
    } else {
      reason =
          "the evidence is impossible, because nothing derives what was observed: %s. Correct the observation, or add a rule or fact that can make it true.";
    }
    Place place = last.observation().origin().place();
    return new Problem(
        Kind.IMPOSSIBLE_EVIDENCE,
        place,
        reason.formatted(observed),
        List.copyOf(rules),
        List.copyOf(atoms));
  }

  /** One problem for each faulty unknown among the region's rules. */
  static List<Problem> badLabels(SplitRegion split) {
    Map<Unknown, Set<String>> heads = new LinkedHashMap<>();
    Region region = split.region();
    for (int number = 0; number < region.unknowns().length; number++) {
      Unknown unknown = region.unknowns()[number];
      if (unknown != null && unknown.fault() != null) {
        Rule rule = region.rules().get(number);
        Set<String> names = heads.computeIfAbsent(unknown, key -> new LinkedHashSet<>());
        for (int i = 0; i < rule.heads().length && names.size() < MOST_NAMES; i++) {
          names.add(rule.heads()[i].toString());
        }
      }
    }
    List<Problem> problems = new ArrayList<>();
    heads.forEach(
        (unknown, names) ->
            problems.add(
                new Problem(
                    unknown.faultKind(),
                    unknown.origin().place(),
                    String.valueOf(unknown.fault()),
                    List.of(unknown.origin().name()),
                    List.copyOf(names))));
    return problems;
  }

  /** Blames the rules whose instances join the most atoms. */
  private static Problem overBudget(
      SplitRegion split, Component component, long budget, String more) {
    List<Origin> blamed = PlanText.tying(split.region(), component);
    Place place = blamed.get(0).place();
    List<String> rules = blamed.stream().map(Origin::name).distinct().toList();
    List<Atom> named =
        Arrays.stream(component.atoms())
            .mapToObj(split::atom)
            .filter(atom -> !atom.isAuxiliary())
            .toList();
    List<String> atoms = first(named).stream().map(Atom::toString).toList();
    String reason =
        String.format(
            Locale.ROOT,
            "exact inference needs more than the budget of %,d steps, because %s tie together %s."
                + " Narrow the conditions so that each fact depends on fewer others, or raise the budget.",
            budget,
            "the matches of " + quoted(rules),
            listed(atoms.stream(), named.size()));
    return new Problem(Kind.OVER_BUDGET, place, reason + " " + more, first(rules), atoms);
  }

  /** The component is over the budget, and the settings allow no approximation. */
  static Problem notApproximated(SplitRegion split, Component component, long budget) {
    return overBudget(
        split,
        component,
        budget,
        "Or turn on the setting \"approximate\", for conclusions that state their error.");
  }

  /** The component is over the budget, and its approximation failed its checks. */
  static Problem unreliable(SplitRegion split, Component component, long budget, Unreliable why) {
    return overBudget(
        split,
        component,
        budget,
        "An approximation was tried, but is not reliable: %s. Raising the samples gives it more time."
            .formatted(why.getMessage()));
  }

  /** The component is over the budget, and what is asked of it needs its circuit. */
  static Problem needsExactness(SplitRegion split, Component component, long budget) {
    return overBudget(
        split,
        component,
        budget,
        "No approximation can stand in for learning, explaining or a semiring.");
  }

  private static Origin origin(SplitRegion split, int rule) {
    return split.region().rules().get(rule).origin();
  }

  private static String described(Observation observation) {
    String what = observation.atom() + (observation.value() ? " is true" : " is false");
    Origin origin = observation.origin();
    return observation.match() == null
        ? "%s (%s)".formatted(what, origin.place())
        : "%s (\"%s\", on %s)".formatted(what, origin.name(), observation.match());
  }

  private static <T> List<T> first(List<T> items) {
    return items.subList(0, Math.min(items.size(), MOST_NAMES));
  }

  private static String quoted(Collection<String> names) {
    return listed(names.stream().limit(MOST_NAMES).map(name -> '"' + name + '"'), names.size());
  }

  private static String listed(Stream<String> shown, int total) {
    return shown.collect(Collectors.joining(", "))
        + (total > MOST_NAMES ? " and " + (total - MOST_NAMES) + " more" : "");
  }
}
