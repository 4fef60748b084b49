package io.credence.aproblog.spi.query;

import io.credence.aproblog.Influence;
import io.credence.aproblog.InputException;
import io.credence.aproblog.Problem;
import io.credence.aproblog.internal.engine.circuit.StepBudget;
import io.credence.aproblog.internal.engine.infer.Problems;
import io.credence.aproblog.internal.engine.influence.Ranking;
import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.ground.Observation;
import io.credence.aproblog.spi.ground.Rule;
import io.credence.aproblog.spi.ground.Summand;
import io.credence.aproblog.spi.ground.TwinProgram;
import io.credence.aproblog.spi.inference.Scenario;
import io.credence.aproblog.spi.text.Spelling;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/**
 * Ranks the facts that bear on a conclusion or a total. Each method throws an {@link
 * InputException} if that has a problem, and an IllegalArgumentException if no such fact has one of
 * the types asked for.
 */
public final class Influences {
  private Influences() {}

  /** The facts that are linked to the atom, and that are asked for, observed, or causes of such. */
  public static Influence of(Scenario scenario, String name, Atom atom, Influence.Among among) {
    Scenario.Copy copy = scenario.copy(List.of(atom));
    Atom own = copy.asked().get(0);
    List<Atom> known = new ArrayList<>();
    copy.program().observations().forEach(seen -> known.add(seen.atom()));
    copy.program()
        .rules()
        .forEach(
            rule -> List.of(rule.heads()).stream().filter(Atom::isQueried).forEach(known::add));
    Set<Atom> linked = TwinProgram.ancestors(known, each -> false);
    linked.remove(own);
    return rank(scenario, copy, name, Map.of(own, 1.0), true, chosen(linked, among, name));
  }

  /** The facts that the sum depends on. */
  public static Influence of(
      Scenario scenario, String name, List<Summand> sum, Influence.Among among) {
    Scenario.Copy copy = Totals.copy(scenario, sum);
    Map<Atom, Double> weights = new LinkedHashMap<>();
    for (int i = 0; i < sum.size(); i++) {
      weights.merge(copy.asked().get(i), sum.get(i).amount(), Double::sum);
    }
    return rank(
        scenario,
        copy,
        name,
        weights,
        false,
        chosen(TwinProgram.ancestors(weights.keySet(), each -> false), among, name));
  }

  private static Influence rank(
      Scenario scenario,
      Scenario.Copy copy,
      String name,
      Map<Atom, Double> weights,
      boolean ofConclusion,
      List<Atom> candidates) {
    Scenario plain = scenario.unchanged();
    List<Observation> evidence = List.copyOf(copy.program().observations());
    try {
      return new Ranking(
              weights,
              ofConclusion,
              candidates,
              evidence,
              scenario.settings(),
              (asked, given, settings) ->
                  Marginals.of(plain.givenOnly(given).compile(asked), settings).orThrow())
          .rank(name, scenario.circuits());
    } catch (StepBudget.Interrupted stop) {
      Problem problem = Problems.of(stop);
      throw new InputException(problem.place(), problem.reason());
    }
  }

  private static List<Atom> chosen(Set<Atom> atoms, Influence.Among among, String subject) {
    // A program can ground one term twice, and then neither atom is all of that fact.
    Map<Object, Long> uses =
        atoms.stream()
            .filter(atom -> !atom.isAuxiliary())
            .collect(Collectors.groupingBy(Atom::key, Collectors.counting()));
    Set<String> present = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    Set<String> wanted = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    wanted.addAll(among.types());
    List<Atom> chosen = new ArrayList<>();
    for (Atom atom : atoms) {
      if (!atom.isAuxiliary() && atom.isDefined() && uses.getOrDefault(atom.key(), 0L) == 1) {
        String type = wanted.isEmpty() ? "" : atom.toString().split("\\(", 2)[0];
        present.add(type);
        if ((wanted.isEmpty() || wanted.contains(type))
            && (!among.onlyBasic()
                || atom.definitions().stream().allMatch(Rule::isUnconditional))) {
          chosen.add(atom);
        }
      }
    }
    for (String type : wanted) {
      if (!present.contains(type)) {
        throw new IllegalArgumentException(
            "no other fact of the type %s is linked to %s. %s"
                .formatted(
                    type,
                    subject,
                    Spelling.nearest(type, present)
                        .map(near -> "Did you mean " + near + "?")
                        .orElse(
                            present.isEmpty()
                                ? "None is."
                                : "Name one such as "
                                    + String.join(", ", present.stream().limit(5).toList())
                                    + ".")));
      }
    }
    return chosen;
  }
}
