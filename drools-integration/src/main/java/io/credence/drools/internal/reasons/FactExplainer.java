package io.credence.drools.internal.reasons;

import io.credence.aproblog.Explanation;
import io.credence.aproblog.Place;
import io.credence.drools.FactExplanation;
import io.credence.drools.FactExplanation.Insertion;
import io.credence.drools.UncertainFact;
import io.credence.drools.internal.reasons.BranchSearch.Finding;
import io.credence.drools.internal.reasons.SessionFacts.Held;
import io.credence.drools.internal.runtime.Grounder;
import io.credence.drools.internal.translate.parse.Condition;
import io.credence.drools.spi.fact.FactText;
import io.credence.drools.spi.session.InsertionLog;
import io.credence.drools.spi.session.SessionProgram;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.kie.api.definition.rule.Rule;

/** Explains any fact of a session. It reads the rules' text when it first needs to. */
public final class FactExplainer {
  private static final int MOST_LISTED = 10;

  private final SessionFacts facts;
  private @Nullable RuleBaseText text;
  private @Nullable List<Producer> producers;
  private final Map<String, List<Held>> byText = new HashMap<>();
  private final IdentityHashMap<Producer, List<BranchSearch>> searches = new IdentityHashMap<>();

  /** An explainer of these facts. */
  public FactExplainer(SessionFacts facts) {
    this.facts = facts;
  }

  private RuleBaseText text() {
    if (text == null) {
      text = new RuleBaseText(facts.rules);
    }
    return text;
  }

  /** Explains this very fact if the session holds it, or else one with the same fields. */
  public synchronized FactExplanation explain(Object fact) {
    FactGoal goal = FactGoal.like(fact);
    List<Held> held = facts.ofClasses(goal::admits);
    List<Held> found = held.stream().filter(each -> each.fact() == fact).toList();
    if (found.isEmpty()) {
      found =
          held.stream().filter(each -> fact.equals(each.fact()) || goal.fits(each.fact())).toList();
    }
    return found.isEmpty() ? absent(goal) : present(found.get(0));
  }

  /**
   * Explains the fact that the text names.
   *
   * @throws IllegalArgumentException if it can name no fact, or names several
   */
  public synchronized FactExplanation explainNamed(String name) {
    List<Held> found = held(name);
    List<String> names = found.stream().map(each -> FactText.of(each.fact())).distinct().toList();
    if (names.size() > 1) {
      throw new IllegalArgumentException(
          "%s could mean %d facts. Name one, such as %s."
              .formatted(name, names.size(), names.get(0)));
    }
    return found.isEmpty() ? absent(GoalParser.parse(name, types())) : present(found.get(0));
  }

  /**
   * The facts that the text names.
   *
   * @throws IllegalArgumentException if there is none, and that may be the fault of the text
   */
  public synchronized List<Object> named(String name) {
    List<Held> found = held(name);
    if (found.isEmpty()) {
      requireKnownObjects(GoalParser.parse(name, types()));
    }
    return found.stream().map(Held::fact).toList();
  }

  /** Those that print just so; or else those that print nearly so, or have such values. */
  private List<Held> held(String name) {
    if (byText.isEmpty()) {
      for (Held each : facts.ofClasses(type -> true)) {
        byText.computeIfAbsent(FactText.of(each.fact()), same -> new ArrayList<>(1)).add(each);
      }
    }
    String loose = GoalParser.loose(name);
    List<Held> printed = byText.getOrDefault(name.strip(), List.of());
    try {
      return printed.isEmpty() ? facts.fitting(GoalParser.parse(name, types())) : printed;
    } catch (IllegalArgumentException misfit) {
      printed =
          facts.ofClasses(type -> true).stream()
              .filter(each -> GoalParser.loose(FactText.of(each.fact())).equals(loose))
              .toList();
      if (printed.isEmpty()) {
        throw misfit;
      }
      return printed;
    }
  }

  /** A value that only its text identifies may be mistyped, unless something prints so. */
  private void requireKnownObjects(FactGoal goal) {
    List<Held> alike = facts.ofClasses(goal::admits);
    goal.fields()
        .forEach(
            (field, wanted) -> {
              if (wanted.byText()
                  && !alike.isEmpty()
                  && facts.ofClasses(type -> true).stream()
                      .noneMatch(
                          each ->
                              wanted.test().test(each.fact())
                                  || FactGoal.valuesOf(each.fact()).values().stream()
                                      .anyMatch(wanted.test()))) {
                throw new IllegalArgumentException(
                    "nothing in the session prints as %s. Write it as in %s, or pass the fact itself."
                        .formatted(wanted.text(), FactText.of(alike.get(0).fact())));
              }
            });
  }

  private Set<Class<?>> types() {
    Set<Class<?>> types = new LinkedHashSet<>(facts.classes());
    producers().stream()
        .map(each -> each.product().type())
        .filter(Objects::nonNull)
        .forEach(types::add);
    facts.rules.getKiePackages().stream()
        .flatMap(each -> each.getFactTypes().stream())
        .filter(type -> type != null && type.getFactClass() != null)
        .forEach(type -> types.add(type.getFactClass()));
    text()
        .files
        .forEach(
            file ->
                file.typeNames()
                    .forEach(
                        name ->
                            text()
                                .classOf(name, file)
                                .filter(UncertainFact.class::isAssignableFrom)
                                .ifPresent(types::add)));
    types.removeIf(type -> type.getPackageName().equals(Grounder.class.getPackageName()));
    return types;
  }

  private FactExplanation present(Held held) {
    Object fact = held.fact();
    String name = FactText.of(fact);
    List<String> notes = new ArrayList<>();
    if (fact instanceof UncertainFact) {
      return new FactExplanation(name, true, conclusion(fact, notes), List.of(), List.of(), notes);
    }
    List<Insertion> insertions = new ArrayList<>();
    List<InsertionLog.Entry> recorded = facts.insertionsOf(held);
    recorded.stream()
        .sorted(Comparator.comparing(entry -> entry.rule().getName() + FactText.of(entry.facts())))
        .limit(MOST_LISTED)
        .forEach(
            entry ->
                insertions.add(
                    insertion(
                        entry.rule().getName(),
                        placeOf(entry.rule()),
                        true,
                        entry.facts(),
                        notes)));
    if (recorded.size() > MOST_LISTED) {
      notes.add((recorded.size() - MOST_LISTED) + " more matches insert it too.");
    } else if (recorded.isEmpty() && facts.isLogged()) {
      notes.add("No rule inserted it: it is one of the given facts.");
    } else if (recorded.isEmpty()) {
      addMatches(FactGoal.like(fact), insertions, notes);
      notes.add(
          "Drools records the origin of a fact only under insertLogical. This one may come from"
              + " the application, or from a match that no longer holds.");
    }
    return new FactExplanation(name, true, Optional.empty(), insertions, List.of(), notes);
  }

  /** The matches that would insert such a fact now. */
  private void addMatches(FactGoal goal, List<Insertion> insertions, List<String> notes) {
    for (Producer producer : producers()) {
      for (BranchSearch search :
          producer.mayGive(goal) ? searchesOf(producer) : List.<BranchSearch>of()) {
        try {
          Finding finding = search.run(goal, facts);
          if (finding.stage().failure() == Stage.Failure.NONE
              && search.stages.tied.containsAll(producer.product().values().keySet())
              && (!search.stages.tied.isEmpty() || goal.fields().isEmpty())) {
            List<Object> matched = new ArrayList<>();
            wording(search, finding, goal).nearestFirst().get(0).values().stream()
                .filter(Objects::nonNull)
                .forEach(matched::add);
            insertions.add(insertion(producer.rule(), producer.place(), false, matched, notes));
          }
        } catch (RuntimeException | LinkageError failed) {
          notes.add("The rule " + FactText.quote(producer.rule()) + " cannot be looked into.");
        }
      }
    }
  }

  private Insertion insertion(
      String rule, Place place, boolean recorded, List<Object> matched, List<String> notes) {
    List<Explanation> conclusions = new ArrayList<>();
    matched.forEach(fact -> conclusion(fact, notes).ifPresent(conclusions::add));
    return new Insertion(
        rule, place, recorded, matched.stream().map(FactText::of).toList(), conclusions);
  }

  private Optional<Explanation> conclusion(Object fact, List<String> notes) {
    SessionProgram program = facts.program;
    if (program == null || !(fact instanceof UncertainFact conclusion)) {
      return Optional.empty();
    }
    Optional<Explanation> explanation = program.atomOf(conclusion).flatMap(facts::explain);
    if (explanation.isEmpty()) {
      notes.add(
          FactText.of(fact) + " has no explanation now: it is withdrawn, or a problem stands.");
    }
    return explanation;
  }

  private Place placeOf(Rule rule) {
    return text().files.stream()
        .filter(file -> file.packageName.equals(rule.getPackageName()))
        .flatMap(file -> file.plainStatements.stream())
        .filter(each -> each.get(0).is("rule") && each.get(1).unquoted().equals(rule.getName()))
        .map(each -> each.get(0).place())
        .findFirst()
        .orElse(Place.of(rule.getPackageName()));
  }

  private FactExplanation absent(FactGoal goal) {
    return new Absence(this, facts, text()).explain(goal);
  }

  List<Producer> producers() {
    if (producers == null) {
      producers = Producers.in(text());
    }
    return producers;
  }

  /** One for each branch; none if the conditions cannot be read. */
  List<BranchSearch> searchesOf(Producer producer) {
    Condition conditions = producer.conditions();
    return conditions == null
        ? List.of()
        : searches.computeIfAbsent(
            producer,
            same ->
                Stages.branchesOf(conditions).stream()
                    .map(branch -> new BranchSearch(producer, branch, text()))
                    .toList());
  }

  Wording wording(BranchSearch search, Finding finding, FactGoal goal) {
    ConditionText shown = new ConditionText(text().scopeOf(search.producer.file()));
    return new Wording(search, finding, goal, shown, facts.globals);
  }
}
