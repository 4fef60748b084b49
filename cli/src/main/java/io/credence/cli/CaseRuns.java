package io.credence.cli;

import io.credence.aproblog.InputException;
import io.credence.aproblog.Place;
import io.credence.aproblog.spi.ground.Observation;
import io.credence.aproblog.spi.learn.Cell;
import io.credence.cli.cases.CaseFacts;
import io.credence.cli.cases.CaseTable;
import io.credence.cli.facts.FactReader;
import io.credence.cli.facts.bind.FactTypes;
import io.credence.cli.facts.csv.CsvTable.Row;
import io.credence.cli.session.BuiltRules;
import io.credence.cli.session.RuleRun;
import io.credence.cli.session.Timeline;
import io.credence.drools.Evidence;
import io.credence.drools.LabelValue;
import io.credence.drools.spi.session.RuleHistory;
import io.credence.drools.spi.session.SessionProgram;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.function.Supplier;

/** Fires a rule base on past cases: one session for each distinct set of facts. */
final class CaseRuns {
  private final BuiltRules rules;
  private final CaseTable cases;
  private final RuleOptions options;
  private final Terminal terminal;
  private final CaseFacts facts;

  CaseRuns(
      BuiltRules rules,
      CaseTable cases,
      List<Path> factFiles,
      RuleOptions options,
      Terminal terminal) {
    this.rules = rules;
    this.cases = cases;
    this.options = options;
    this.terminal = terminal;
    terminal.step("Reading the facts");
    facts =
        new CaseFacts(
            rules.base(), cases, factFiles, rules.notation(), terminal.inputs(), terminal::say);
  }

  /** The cases' places among the table's rows, in groups that have equal facts. */
  List<List<Integer>> groups() {
    return facts.groups();
  }

  /** Adds each of the wanted cases to the history, numbered by its place. */
  void addTo(RuleHistory<?> history, IntPredicate wanted) {
    List<Map<String, Cell>> cells = cases.cells();
    warnOfSharedEvidence();
    terminal.step("Firing the rules on each case");
    int done = 0;
    for (List<Integer> group : groups()) {
      Map<Integer, Map<String, Cell>> values = new LinkedHashMap<>();
      group.stream().filter(wanted::test).forEach(number -> values.put(number, cells.get(number)));
      int before = done;
      try (RuleRun run = fire(group.get(0), List.of(), fact -> false)) {
        inCase(
            group.get(0),
            () -> {
              history.add(
                  run.session(),
                  values,
                  facts.vary(),
                  share -> terminal.progress((before + share * group.size()) / cells.size()));
              return history;
            });
      }
      done += group.size();
    }
  }

  /** The values that the shared files give to labels. */
  List<LabelValue> sharedLabels() {
    return facts.shared().facts().stream()
        .map(FactReader.Fact::object)
        .filter(LabelValue.class::isInstance)
        .map(LabelValue.class::cast)
        .toList();
  }

  /**
   * A session that has fired on a case's facts and this evidence. It is as of the case's own last
   * event, so that later ones in shared files cannot foretell it. The caller closes it.
   */
  RuleRun fire(int number, List<Evidence> evidence, Predicate<Object> leftOut) {
    FactReader reader = facts.shared();
    int shared = reader.facts().size();
    return inCase(
        number,
        () -> {
          List<FactReader.Fact> all = new ArrayList<>(facts.of(cases.rows().get(number), reader));
          Optional<Long> asOf =
              Timeline.of(rules, all.subList(shared, all.size()), Optional.empty()).end();
          all.removeIf(fact -> leftOut.test(fact.object()));
          evidence.forEach(
              each -> all.add(new FactReader.Fact(each, FactTypes.DEFAULT_ENTRY_POINT)));
          return fire(all, reader, asOf);
        });
  }

  /** Does some work on one case. A fault that shows only with that case's facts names it. */
  <T> T inCase(int number, Supplier<T> work) {
    Row row = cases.rows().get(number);
    Place place = cases.place(row);
    try {
      return work.get();
    } catch (InputException fault) {
      throw !facts.vary() || fault.place().file().equals(place.file())
          ? fault
          : new InputException(
              fault.place(),
              "%s This is in the case in row %s of %s."
                  .formatted(fault.reason(), row.number(), place.file()));
    } catch (IllegalArgumentException e) {
      throw new InputException(place, "row " + row.number() + ": " + e.getMessage());
    }
  }

  private RuleRun fire(List<FactReader.Fact> all, FactReader reader, Optional<Long> asOf) {
    options.globals.forEach(reader::setGlobal);
    return options.fire(rules, all, reader.globals(), asOf, terminal);
  }

  private void warnOfSharedEvidence() {
    FactReader reader = facts.shared();
    try (RuleRun run = fire(reader.facts(), reader, Optional.empty())) {
      run.settings().ifPresent(terminal::uses);
      for (Observation seen : SessionProgram.of(run.session()).program().observations()) {
        terminal.say(
            seen.origin().place()
                + ": warning: this evidence holds without any case's own facts"
                + (facts.vary()
                    ? ". It counts again in each case in which it holds."
                    : ", so it is no part of the cases, and was not used."));
      }
    } catch (IllegalStateException noUncertainRules) {
      throw new InputException(
          Place.of(rules.files().get(0).toString()),
          "there is nothing to learn or to predict. Add an uncertain rule with a label.");
    }
  }
}
