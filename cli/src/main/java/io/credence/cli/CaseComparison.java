package io.credence.cli;

import io.credence.aproblog.InputException;
import io.credence.aproblog.Learned;
import io.credence.aproblog.Place;
import io.credence.aproblog.Problem;
import io.credence.aproblog.Validation;
import io.credence.aproblog.spi.learn.Backtest;
import io.credence.aproblog.spi.learn.Cell;
import io.credence.cli.cases.CaseTable;
import io.credence.cli.cases.RowRange;
import io.credence.cli.facts.bind.FactTypes;
import io.credence.cli.facts.scalar.LooseNames;
import io.credence.cli.output.ComparisonOutput;
import io.credence.cli.session.BuiltRules;
import io.credence.cli.session.RuleRun;
import io.credence.drools.Comparison;
import io.credence.drools.Evidence;
import io.credence.drools.UncertainFact;
import io.credence.drools.spi.session.CaseObservations;
import io.credence.drools.spi.session.RuleHistory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.kie.api.definition.rule.Rule;

/**
 * Compares two versions of a rule base on each case of a file, and scores both if it has outcomes.
 */
final class CaseComparison {
  private final Side old;
  private final Side now;
  private final Optional<String> predicted;
  private final Terminal terminal;

  CaseComparison(
      List<RuleVersion> versions,
      Path file,
      RowRange rows,
      Optional<String> predicted,
      RuleOptions options,
      Terminal terminal) {
    this.predicted = predicted;
    this.terminal = terminal;
    old = new Side(versions.get(0), versions.get(0).read(file, rows, terminal), options);
    now = new Side(versions.get(1), versions.get(1).read(file, rows, terminal), options);
  }

  ComparisonOutput compare(int top) {
    // The scores come first, since they need the evidence rules that hiding an outcome removes.
    Optional<ComparisonOutput.Scored> scores = predicted.map(this::score);
    terminal.step("Firing both versions on each case");
    List<ComparisonOutput.Case> found = new ArrayList<>();
    Map<List<Object>, Comparison> alike = new HashMap<>();
    for (int i = 0; i < old.cases.rows().size(); i++) {
      int number = i;
      Comparison one =
          alike.computeIfAbsent(
              List.of(old.group[i], now.group[i], old.observed(i), now.observed(i)),
              key -> compareCase(number));
      found.add(new ComparisonOutput.Case(old.cases.rows().get(i).number(), one));
      terminal.progress((double) i / old.cases.rows().size());
    }
    old.checkNames();
    now.checkNames();
    Set<String> evidence = new TreeSet<>();
    now.cells.forEach(cells -> evidence.addAll(cells.keySet()));
    if (predicted.isEmpty() && !evidence.isEmpty()) {
      terminal.say(
          "credence: warning: these columns count as evidence: %s. If one is the outcome, name it with --predict."
              .formatted(String.join(", ", evidence)));
    }
    return new ComparisonOutput(found, scores, top);
  }

  /** Both are scored on the same cases: those that neither rules out. */
  private ComparisonOutput.Scored score(String type) {
    Validation before = old.score(type, Set.of());
    Validation after = now.score(type, Set.of());
    Set<Integer> impossible =
        Stream.of(before, after)
            .flatMap(each -> each.impossibleCases().stream())
            .map(Learned.ImpossibleCase::index)
            .collect(Collectors.toSet());
    if (impossible.isEmpty()) {
      return new ComparisonOutput.Scored(type, before, after);
    }
    terminal.say(
        "credence: warning: a version rules out %s, on which neither is scored."
            .formatted(CaseArguments.count(impossible.size(), "case")));
    return new ComparisonOutput.Scored(
        type, old.score(type, impossible), now.score(type, impossible));
  }

  /** Whether a column or a class has the type that is predicted. */
  private boolean isOutcome(String name) {
    return predicted
        .filter(type -> LooseNames.key(typeIn(type)).equals(LooseNames.key(typeIn(name))))
        .isPresent();
  }

  private boolean isOutcome(UncertainFact fact) {
    return isOutcome(fact.getClass().getSimpleName());
  }

  private static String typeIn(String atom) {
    return atom.replaceFirst("\\(.*", "");
  }

  private Comparison compareCase(int number) {
    List<Problem> oldProblems = new ArrayList<>();
    List<Problem> newProblems = new ArrayList<>();
    try (RuleRun before = old.fire(number, oldProblems);
        RuleRun after = now.fire(number, newProblems)) {
      return oldProblems.isEmpty() && newProblems.isEmpty()
          ? RuleVersion.compare(before, after)
          : new Comparison(0, List.of(), List.of(), List.of(), oldProblems, newProblems);
    }
  }

  /** One version, with the cases as it reads them. */
  private final class Side {
    final CaseTable cases;
    final List<Map<String, Cell>> cells;

    /** For each case, the first one that has the same facts. */
    final int[] group;

    private final BuiltRules rules;
    private final CaseRuns runs;
    private final CaseObservations observations = new CaseObservations();

    Side(RuleVersion version, CaseTable cases, RuleOptions options) {
      this.cases = cases;
      rules = version.rules();
      runs = new CaseRuns(rules, cases, version.factFiles(), options, terminal);
      cells = cases.cells();
      group = new int[cells.size()];
      for (List<Integer> same : runs.groups()) {
        for (int number : same) {
          group[number] = same.get(0);
        }
      }
    }

    /** What the case says of atoms, but for its outcome. */
    Map<String, Cell> observed(int number) {
      Map<String, Cell> seen = new HashMap<>(cells.get(number));
      seen.keySet().removeIf(column -> isOutcome(column));
      return seen;
    }

    /** A first session shows which facts the columns mean. Rules must not act before they know. */
    RuleRun fire(int number, List<Problem> problems) {
      Map<String, Cell> seen = observed(number);
      if (seen.isEmpty()) {
        return fireBlind(number, List.of());
      }
      Place place = cases.place(cases.rows().get(number));
      try (RuleRun first = fireBlind(number, List.of())) {
        if (first.settings().isEmpty()) {
          throw cases.headerError(
              "%s has no uncertain rules, so it has no use for %s."
                  .formatted(rules.files().get(0), seen.keySet()));
        }
        Consumer<String> impossible =
            reason ->
                problems.add(
                    new Problem(
                        Problem.Kind.IMPOSSIBLE_EVIDENCE, place, reason, List.of(), List.of()));
        return fireBlind(
            number, runs.inCase(number, () -> observations.of(first.session(), seen, impossible)));
      }
    }

    /** Fires without the outcome, which fact files and evidence rules can give too. */
    private RuleRun fireBlind(int number, List<Evidence> evidence) {
      RuleRun run =
          runs.fire(
              number, evidence, fact -> fact instanceof Evidence seen && isOutcome(seen.getFact()));
      Set<String> telling =
          predicted.isEmpty() || run.settings().isEmpty()
              ? Set.of()
              : CaseObservations.rulesThatObserve(run.session(), fact -> isOutcome(fact));
      List<Rule> removable =
          rules.base().getKiePackages().stream()
              .flatMap(each -> each.getRules().stream())
              .filter(rule -> telling.contains(rule.getName()))
              .toList();
      if (removable.isEmpty()) {
        telling.forEach(
            name ->
                terminal.say(
                    "credence: warning: the outcome that \"%s\" observes is hidden for the scores only."
                        .formatted(name)));
        return run;
      }
      run.close();
      removable.forEach(rule -> rules.base().removeRule(rule.getPackageName(), rule.getName()));
      return fireBlind(number, evidence);
    }

    void checkNames() {
      List<String> known =
          new FactTypes(rules.base()).all().stream().map(Class::getSimpleName).toList();
      CaseArguments.placingFaults(
              cases,
              () -> observations.checkNames(Place.of(rules.files().get(0).toString()), known))
          .forEach(terminal::say);
    }

    Validation score(String type, Set<Integer> without) {
      if (rules.notation().skipsWhole().test(typeIn(type))) {
        throw new InputException(
            Place.of(rules.files().get(0).toString()),
            "this version has no type %s, so it cannot be scored. Use 'credence validate' for the other."
                .formatted(typeIn(type)));
      }
      RuleHistory<Backtest> history = RuleHistory.toValidate(rules.files().get(0), type);
      Validation scores =
          CaseArguments.placingFaults(
              cases,
              () -> {
                runs.addTo(history, number -> !without.contains(number));
                return RuleHistory.validate(history, 1, terminal::progress);
              });
      scores.warnings().forEach(terminal::say);
      return scores;
    }
  }
}
