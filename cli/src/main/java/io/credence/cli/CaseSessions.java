package io.credence.cli;

import io.credence.aproblog.InputException;
import io.credence.aproblog.Place;
import io.credence.aproblog.Settings;
import io.credence.aproblog.spi.ground.Observation;
import io.credence.aproblog.spi.learn.Cell;
import io.credence.cli.cases.CaseFacts;
import io.credence.cli.cases.CaseTable;
import io.credence.cli.facts.FactReader;
import io.credence.cli.facts.csv.CsvTable.Row;
import io.credence.cli.session.BuiltRules;
import io.credence.cli.session.RuleRun;
import io.credence.cli.session.Timeline;
import io.credence.drools.LabelValue;
import io.credence.drools.spi.session.RuleHistory;
import io.credence.drools.spi.session.SessionProgram;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Fires a rule base on past cases: one session for each distinct set of facts. */
final class CaseSessions {
  private final Path model;
  private final InputFiles files;
  private final RuleOptions options;
  private final Terminal terminal;
  private final Set<String> said = new HashSet<>();

  CaseSessions(CaseArguments input, Terminal terminal) {
    this.model = input.model;
    this.files = InputFiles.of(Stream.concat(Stream.of(model), input.others.stream()).toList());
    this.options = input.rules;
    this.terminal = terminal;
  }

  /**
   * Adds each case to the history, numbered by its place among the table's rows.
   *
   * @return the values that the shared files give to labels
   */
  List<LabelValue> fireEach(CaseTable cases, Settings settings, RuleHistory<?> history) {
    BuiltRules rules = options.build(files, settings, terminal);
    terminal.step("Reading the facts");
    CaseFacts facts =
        new CaseFacts(
            rules.base(),
            cases,
            files.facts(),
            options.notation(),
            terminal.inputs(),
            this::sayOnce);
    List<Map<String, Cell>> cells = cases.cells();
    warnOfSharedEvidence(rules, facts);
    terminal.step("Firing the rules on each case");
    int done = 0;
    for (List<Integer> group : facts.groups()) {
      Map<Integer, Map<String, Cell>> values = new LinkedHashMap<>();
      group.forEach(number -> values.put(number, cells.get(number)));
      Row first = cases.rows().get(group.get(0));
      FactReader reader = facts.shared();
      int before = done;
      try (RuleRun run = firedOnCase(rules, facts, first, reader)) {
        history.add(
            run.session(),
            values,
            facts.vary(),
            share -> terminal.progress((before + share * group.size()) / cells.size()));
      } catch (InputException | IllegalArgumentException e) {
        throw inRow(e, cases, first, facts.vary());
      }
      done += group.size();
    }
    return facts.shared().facts().stream()
        .map(FactReader.Fact::object)
        .filter(LabelValue.class::isInstance)
        .map(LabelValue.class::cast)
        .toList();
  }

  private void warnOfSharedEvidence(BuiltRules rules, CaseFacts facts) {
    FactReader reader = facts.shared();
    try (RuleRun run = fired(rules, reader.facts(), reader, Optional.empty())) {
      run.settings().ifPresent(terminal::uses);
      for (Observation seen : SessionProgram.of(run.session()).program().observations()) {
        sayOnce(
            seen.origin().place()
                + ": warning: this evidence holds without any case's own facts"
                + (facts.vary()
                    ? ". It counts again in each case in which it holds."
                    : ", so it is no part of the cases, and was not used."));
      }
    } catch (IllegalStateException noUncertainRules) {
      throw new InputException(
          Place.of(model.toString()),
          "there is nothing to learn or to predict. Add an uncertain rule with a label.");
    }
  }

  /** A case is as of its own last event, so that later ones in shared files cannot foretell it. */
  private RuleRun firedOnCase(BuiltRules rules, CaseFacts facts, Row row, FactReader reader) {
    int shared = reader.facts().size();
    List<FactReader.Fact> all = facts.of(row, reader);
    return fired(
        rules,
        all,
        reader,
        Timeline.of(rules, all.subList(shared, all.size()), Optional.empty()).end());
  }

  private RuleRun fired(
      BuiltRules rules, List<FactReader.Fact> facts, FactReader reader, Optional<Long> asOf) {
    options.globals.forEach(reader::setGlobal);
    return options.fire(rules, facts, reader.globals(), asOf, terminal);
  }

  /** A fault of the rules that shows only with one case's facts names that case. */
  private static InputException inRow(RuntimeException e, CaseTable cases, Row row, boolean own) {
    Place place = cases.place(row);
    if (!(e instanceof InputException fault)) {
      return new InputException(place, "row " + row.number() + ": " + e.getMessage());
    } else if (!own || fault.place().file().equals(place.file())) {
      return fault;
    }
    return new InputException(
        fault.place(),
        "%s This is in the case in row %s of %s."
            .formatted(fault.reason(), row.number(), place.file()));
  }

  private void sayOnce(String warning) {
    if (said.add(warning)) {
      terminal.say(warning);
    }
  }
}
