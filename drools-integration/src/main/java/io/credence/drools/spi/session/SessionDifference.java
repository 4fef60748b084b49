package io.credence.drools.spi.session;

import io.credence.aproblog.Estimate;
import io.credence.aproblog.Method;
import io.credence.aproblog.Problem;
import io.credence.drools.Comparison;
import io.credence.drools.Comparison.Shift;
import io.credence.drools.InferenceProblem;
import io.credence.drools.Total;
import io.credence.drools.UncertainFact;
import io.credence.drools.spi.fact.Exposure;
import io.credence.drools.spi.fact.FactText;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.kie.api.runtime.KieSession;

/**
 * Compares what two sessions hold. Their rule bases declare different classes, so facts are paired
 * by their types' simple names and their values.
 */
public final class SessionDifference {
  /** A difference that is this small a part of the larger number is rounding. */
  private static final double ROUNDING = 1e-9;

  /** A spread below this is the rounding of a variance that is 0. */
  private static final double NO_SPREAD = 1e-7;

  /** By every field, since facts that print alike may differ. */
  private final Map<String, List<UncertainFact>> conclusions = new TreeMap<>();

  private final List<Object> facts = new ArrayList<>();
  private final List<Problem> problems = new ArrayList<>();

  /** For each class of ordinary fact, the names of its properties. */
  private final Map<String, Set<String>> properties = new HashMap<>();

  private SessionDifference(KieSession session, Predicate<Object> ignored) {
    for (Object fact : session.getObjects()) {
      if (fact instanceof UncertainFact conclusion) {
        conclusions
            .computeIfAbsent(FactText.whole(conclusion), name -> new ArrayList<>(1))
            .add(conclusion);
      } else if (fact instanceof InferenceProblem problem) {
        problems.add(problem.getProblem());
      } else if (!(fact instanceof Total) && !ignored.test(fact)) {
        facts.add(fact);
        properties.computeIfAbsent(
            fact.getClass().getSimpleName(), name -> Exposure.properties(fact).keySet());
      }
    }
    problems.sort(Comparator.comparing(Problem::message));
  }

  /** What differs between sessions that have fired, but for the ordinary facts that are ignored. */
  public static Comparison of(
      KieSession oldSession, KieSession newSession, Predicate<Object> ignored) {
    SessionDifference before = new SessionDifference(oldSession, ignored);
    SessionDifference after = new SessionDifference(newSession, ignored);
    Set<String> names = new TreeSet<>(before.conclusions.keySet());
    names.addAll(after.conclusions.keySet());
    List<Shift> shifts = new ArrayList<>();
    names.forEach(name -> pair(before.named(name), after.named(name), shifts));
    return new Comparison(
        shifts.size(),
        shifts.stream()
            .filter(SessionDifference::hasMoved)
            .sorted(Comparator.comparingDouble(shift -> -(float) Math.abs(shift.change())))
            .toList(),
        after.factsNotIn(before),
        before.factsNotIn(after),
        before.problems,
        after.problems);
  }

  /** Nearly always one or none. Several that nothing tells apart are paired by their rank. */
  private List<UncertainFact> named(String name) {
    return conclusions.getOrDefault(name, List.of()).stream()
        .sorted(Comparator.comparingDouble(fact -> -fact.getProbability()))
        .toList();
  }

  private static void pair(List<UncertainFact> old, List<UncertainFact> now, List<Shift> shifts) {
    if (Stream.concat(old.stream(), now.stream())
        .noneMatch(fact -> fact.getMethod() == Method.AUTO)) {
      for (int i = 0; i < Math.max(old.size(), now.size()); i++) {
        shifts.add(
            new Shift(
                FactText.atom((i < now.size() ? now : old).get(i)),
                old.stream().skip(i).findFirst().map(UncertainFact::estimate),
                now.stream().skip(i).findFirst().map(UncertainFact::estimate)));
      }
    }
  }

  private static boolean hasMoved(Shift shift) {
    double before = Math.sqrt(shift.before().map(Estimate::variance).orElse(0.0));
    double after = Math.sqrt(shift.after().map(Estimate::variance).orElse(0.0));
    return Math.abs(shift.change())
            > ROUNDING * Math.max(shift.oldProbability(), shift.newProbability())
        || Math.abs(after - before) > NO_SPREAD;
  }

  /** Each copy of a fact counts. */
  private List<String> factsNotIn(SessionDifference other) {
    Map<String, Integer> theirs = new HashMap<>();
    other.facts.forEach(fact -> theirs.merge(other.key(fact, this), 1, Integer::sum));
    return facts.stream()
        .map(fact -> Map.entry(FactText.of(fact), key(fact, other)))
        .sorted(Map.Entry.comparingByKey())
        .filter(fact -> theirs.merge(fact.getValue(), -1, Integer::sum) < 0)
        .map(Map.Entry::getKey)
        .toList();
  }

  /** A field that only one version's type has is left out, or every such fact would differ. */
  private String key(Object fact, SessionDifference other) {
    String type = fact.getClass().getSimpleName();
    Map<String, String> values = new TreeMap<>();
    Exposure.properties(fact).forEach((name, value) -> values.put(name, FactText.of(value)));
    values.keySet().retainAll(other.properties.getOrDefault(type, Set.of()));
    return values.isEmpty() ? FactText.of(fact) : type + values;
  }
}
