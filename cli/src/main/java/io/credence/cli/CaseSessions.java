package io.credence.cli;

import io.credence.aproblog.Settings;
import io.credence.cli.cases.CaseTable;
import io.credence.drools.LabelValue;
import io.credence.drools.spi.session.RuleHistory;
import java.util.List;
import java.util.stream.Stream;

/** Builds the rule base that a command names, and fires it on each of its cases. */
final class CaseSessions {
  private final InputFiles files;
  private final RuleOptions options;
  private final Terminal terminal;

  CaseSessions(CaseArguments input, Terminal terminal) {
    this.files =
        InputFiles.of(Stream.concat(Stream.of(input.model), input.others.stream()).toList());
    this.options = input.rules;
    this.terminal = terminal;
  }

  /**
   * Adds each case to the history, numbered by its place among the table's rows.
   *
   * @return the values that the shared files give to labels
   */
  List<LabelValue> fireEach(CaseTable cases, Settings settings, RuleHistory<?> history) {
    CaseRuns runs =
        new CaseRuns(
            options.build(files, settings, terminal), cases, files.facts(), options, terminal);
    runs.addTo(history, number -> true);
    return runs.sharedLabels();
  }
}
