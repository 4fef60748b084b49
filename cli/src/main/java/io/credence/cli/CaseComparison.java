package io.credence.cli;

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
import io.credence.drools.spi.session.CaseObservations;
import io.credence.drools.spi.session.RuleHistory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;

/**
 * Compares two versions of a rule base on each case of a file, and scores both if it has outcomes.
 */
final class CaseComparison {
  private final Side old;
  private final Side now;
  private final Optional<String> predicted;
  private final Terminal terminal;

  /** The cases in which either version has a problem. Both are scored on the others. */
  private final Set<Integer> failed = new HashSet<>();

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
      if (!one.oldProblems().isEmpty() || !one.newProblems().isEmpty()) {
        failed.add(i);
      }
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
    return new ComparisonOutput(
        found,
        predicted.map(type -> new ComparisonOutput.Scored(type, old.score(type), now.score(type))),
        top);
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
      predicted.ifPresent(
          type ->
              seen.keySet()
                  .removeIf(
                      column ->
                          LooseNames.key(column.replaceFirst("\\(.*", ""))
                              .equals(LooseNames.key(type))));
      return seen;
    }

    /** A first session shows which facts the columns mean. Rules must not act before they know. */
    RuleRun fire(int number, List<Problem> problems) {
      Map<String, Cell> seen = observed(number);
      if (seen.isEmpty()) {
        return runs.fire(number, List.of());
      }
      Place place = cases.place(cases.rows().get(number));
      try (RuleRun first = runs.fire(number, List.of())) {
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
        return runs.fire(
            number, runs.inCase(number, () -> observations.of(first.session(), seen, impossible)));
      }
    }

    void checkNames() {
      List<String> known =
          new FactTypes(rules.base()).all().stream().map(Class::getSimpleName).toList();
      CaseArguments.placingFaults(
              cases,
              () -> observations.checkNames(Place.of(rules.files().get(0).toString()), known))
          .forEach(terminal::say);
    }

    Validation score(String type) {
      RuleHistory<Backtest> history = RuleHistory.toValidate(rules.files().get(0), type);
      Validation scores =
          CaseArguments.placingFaults(
              cases,
              () -> {
                runs.addTo(history, number -> !failed.contains(number));
                return RuleHistory.validate(history, 1, terminal::progress);
              });
      scores.warnings().forEach(terminal::say);
      return scores;
    }
  }
}
