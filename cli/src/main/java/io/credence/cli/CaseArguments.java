package io.credence.cli;

import io.credence.aproblog.InputException;
import io.credence.aproblog.Learned;
import io.credence.aproblog.Place;
import io.credence.aproblog.Settings;
import io.credence.aproblog.spi.learn.BadCellException;
import io.credence.cli.cases.CaseTable;
import io.credence.cli.cases.RowRange;
import io.credence.cli.facts.csv.CsvTable.Row;
import io.credence.cli.facts.scalar.LooseNames;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import java.util.stream.Stream;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The files and options that {@code learn} and {@code validate} share. */
final class CaseArguments {
  private static final int MOST_ROWS_SHOWN = 100;

  @Parameters(index = "0", paramLabel = "MODEL", description = "A rule file or a .pl program.")
  Path model = Path.of("");

  @Parameters(index = "1", paramLabel = "CASES.csv", description = "The cases.")
  Path caseFile = Path.of("");

  @Parameters(
      index = "2..*",
      paramLabel = "FILE",
      description = "More rule files, and fact files: for all cases, or with a case column.")
  List<Path> others = new ArrayList<>();

  @Option(
      names = "--rows",
      paramLabel = "FIRST-LAST",
      description = "Uses only these cases, counted from 1, as in 1-3000 or 3001-.")
  String rows = "-";

  @Option(
      names = "--skip-impossible",
      description = "Goes on with the other cases, if the model rules some out.")
  boolean skipImpossible;

  @Option(
      names = "--weights",
      paramLabel = "COLUMN",
      description = "Counts each row as many times as this column says.")
  String weights = "";

  @Mixin RuleOptions rules = new RuleOptions();
  @Mixin ProgramOptions programs = new ProgramOptions();

  boolean isRules() {
    return InputFiles.isRules(model);
  }

  /** The model, the cases and the other files. */
  List<Path> files() {
    return Stream.concat(Stream.of(model, caseFile), others.stream()).toList();
  }

  /** The cases. Their weights must be {@code whole} if each is to be scored. */
  CaseTable read(Terminal terminal, boolean whole) {
    if ((!isRules() && InputFiles.isFacts(model))
        || InputFiles.isProgram(caseFile)
        || InputFiles.isRules(caseFile)) {
      throw new Misuse("name the model first, then the cases, and then any other files.");
    } else if (!isRules() && !others.isEmpty()) {
      throw new Misuse("an aProbLog program takes one file of cases and no other file.");
    }
    RowRange range =
        RowRange.parse(rows)
            .orElseThrow(
                () -> new Misuse("--rows must be like 1-3000 or 3001-, but was " + rows + "."));
    terminal.step("Reading the cases");
    CaseTable cases =
        CaseTable.read(
            caseFile,
            terminal.inputs(),
            isRules(),
            range,
            column -> skips(column) || isWeights(column),
            terminal::say);
    if (!weights.isEmpty()) {
      cases.weigh(this::isWeights, weights, rules.notation(), whole);
    }
    return cases;
  }

  /** Builds the rule base, to fire it on each of the cases. */
  CaseRuns runs(CaseTable cases, Settings settings, Terminal terminal) {
    InputFiles files = InputFiles.of(Stream.concat(Stream.of(model), others.stream()).toList());
    return new CaseRuns(
        rules.build(files, settings, terminal), cases, files.facts(), rules, terminal);
  }

  /** Does the work, and places in the file any fault that the model finds in the cases' names. */
  static <T> T placingFaults(CaseTable cases, Supplier<T> work) {
    try {
      return work.get();
    } catch (BadCellException bad) {
      throw cases.cellError(bad);
    } catch (IllegalArgumentException unknownAtom) {
      throw cases.headerError(String.valueOf(unknownAtom.getMessage()));
    }
  }

  /** Lists the impossible cases, and stops at them unless they are to be skipped. */
  void report(List<Learned.ImpossibleCase> impossible, CaseTable cases, Terminal terminal) {
    for (Learned.ImpossibleCase each : impossible.stream().limit(MOST_ROWS_SHOWN).toList()) {
      Row row = cases.rows().get(each.index());
      terminal.say(
          "%s: %srow %s is impossible: %s"
              .formatted(
                  cases.place(row),
                  skipImpossible ? "warning: " : "",
                  row.number(),
                  each.reason()));
    }
    if (impossible.size() > MOST_ROWS_SHOWN) {
      terminal.say(
          caseFile + ": and " + count(impossible.size() - MOST_ROWS_SHOWN, "more row") + ".");
    }
    if (!impossible.isEmpty() && !skipImpossible) {
      throw new InputException(
          Place.of(caseFile.toString()),
          ("the model rules out %s. Correct the rows, add a rule that allows them, or leave them"
                  + " out with --skip-impossible.")
              .formatted(count(impossible.size(), "case")));
    }
  }

  private boolean isWeights(String column) {
    return !weights.isEmpty() && LooseNames.key(weights).equals(LooseNames.key(column));
  }

  private boolean skips(String column) {
    return rules.skippedFields.stream()
        .anyMatch(name -> LooseNames.key(name).equals(LooseNames.key(column)));
  }

  static String count(long number, String noun) {
    return String.format(Locale.ROOT, "%,d %s%s", number, noun, number == 1 ? "" : "s");
  }
}
