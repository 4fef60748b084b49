package io.credence.cli;

import io.credence.cli.cases.RowRange;
import io.credence.cli.output.ComparisonOutput;
import io.credence.cli.output.Display;
import io.credence.cli.report.ComparisonPage;
import io.credence.cli.session.RuleRun;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code credence compare}. */
@Command(
    name = "compare",
    customSynopsis = {
      "credence compare [OPTIONS] --old RULES --new RULES [FACTS...]",
      "       credence compare [OPTIONS] --old RULES --new RULES --cases CASES.csv [FILE...]"
    },
    description =
        "Shows what a change to the rules does to the conclusions and the inserted facts.",
    footer = {
      "Example:",
      "  credence compare --old was.udrl --new is.udrl --cases loans.csv --predict Default"
    })
final class CompareCommand extends Subcommand {
  @Option(
      names = "--old",
      required = true,
      paramLabel = "FILE",
      description = "A rule file or a fact file of the old version only. Repeat it for others.")
  List<Path> old = new ArrayList<>();

  @Option(
      names = "--new",
      required = true,
      paramLabel = "FILE",
      description = "The same for the new version.")
  List<Path> now = new ArrayList<>();

  @Parameters(paramLabel = "FILE", description = "Fact files and rule files for both versions.")
  List<Path> shared = new ArrayList<>();

  @Option(
      names = "--cases",
      paramLabel = "CASES.csv",
      description = "Compares on each of these cases, as 'learn' reads them.")
  @Nullable Path cases;

  @Option(
      names = "--rows",
      paramLabel = "FIRST-LAST",
      description = "Uses only these cases, counted from 1.")
  @Nullable String rows;

  @Option(
      names = "--predict",
      paramLabel = "TYPE",
      description = "Hides these outcomes of the cases, and scores both versions on them.")
  @Nullable String predicted;

  @Option(
      names = "--top",
      paramLabel = "N",
      description = "How many conclusions the table lists (default: ${DEFAULT-VALUE}).")
  int top = 20;

  @Option(
      names = "--max-change",
      paramLabel = "P",
      description = "Exits with 1 if a probability moves by more than this.")
  @Nullable Double maxChange;

  @Option(
      names = "--max-facts",
      paramLabel = "N",
      description =
          "Exits with 1 if more facts than this come or go (default: 0 under --max-change).")
  @Nullable Integer maxFacts;

  @Option(
      names = "--fail-if-worse",
      description = "Exits with 1 if the new version has the higher log loss.")
  boolean failsIfWorse;

  @Mixin OutputOptions output = new OutputOptions();
  @Mixin InferenceOptions inference = new InferenceOptions();
  @Mixin RuleOptions rules = new RuleOptions();

  @Override
  int run(Terminal terminal) throws IOException {
    checkOptions();
    Optional<OutputFile> reportFile =
        output.reportFile(Stream.of(old, now, shared).flatMap(List::stream).toList());
    ComparisonOutput found = compare(terminal);
    Writer out = terminal.out();
    found.write(output.format, out);
    out.flush();
    OutputOptions.report(found.problems(), terminal);
    List<String> failures = failures(found);
    failures.forEach(failure -> terminal.say("credence: " + failure));
    if (reportFile.isPresent()) {
      reportFile.get().write(ComparisonPage.of(terminal.page(), found));
    }
    return failures.isEmpty() && found.problems().isEmpty() ? ExitCode.OK : Main.BAD_INPUT;
  }

  private void checkOptions() {
    if (cases == null && (predicted != null || rows != null)) {
      throw new Misuse("--predict and --rows are for a file of cases. Name it with --cases.");
    } else if (failsIfWorse && predicted == null) {
      throw new Misuse("--fail-if-worse needs outcomes. Name their type with --predict.");
    } else if (maxChange != null && !(0 <= maxChange && maxChange <= 1)) {
      throw new Misuse("--max-change must lie between 0 and 1, but was " + maxChange + ".");
    } else if (top < 0 || (maxFacts != null && maxFacts < 0)) {
      throw new Misuse("--top and --max-facts must be 0 or more.");
    }
  }

  private ComparisonOutput compare(Terminal terminal) {
    List<RuleVersion> versions =
        RuleVersion.both(files(old), files(now), rules, inference.settings(), terminal);
    if (cases != null) {
      RowRange range =
          RowRange.parse(rows == null ? "-" : rows)
              .orElseThrow(
                  () -> new Misuse("--rows must be like 1-3000 or 3001-, but was " + rows + "."));
      return new CaseComparison(
              versions, cases, range, Optional.ofNullable(predicted), rules, terminal)
          .compare(top);
    }
    try (RuleRun before =
            rules.fire(versions.get(0).rules(), versions.get(0).factFiles(), terminal);
        RuleRun after =
            rules.fire(versions.get(1).rules(), versions.get(1).factFiles(), terminal)) {
      return new ComparisonOutput(
          List.of(new ComparisonOutput.Case(0, RuleVersion.compare(before, after))),
          Optional.empty(),
          top);
    }
  }

  private InputFiles files(List<Path> own) {
    return InputFiles.of(Stream.concat(own.stream(), shared.stream()).toList());
  }

  /** The limits that the change goes past. */
  private List<String> failures(ComparisonOutput found) {
    List<String> failures = new ArrayList<>();
    double largest = found.largestChange();
    // Rounding must not fail a change of exactly the limit.
    if (maxChange != null && largest > maxChange * (1 + 1e-9) + 1e-15) {
      failures.add(
          "a probability moves by %s, above the limit of %s."
              .formatted(Display.probability(largest), maxChange));
    }
    int mostFacts = maxFacts != null ? maxFacts : maxChange != null ? 0 : Integer.MAX_VALUE;
    if (found.factCount() > mostFacts) {
      failures.add(
          "%s came or went, above the limit of %,d (--max-facts)."
              .formatted(CaseArguments.count(found.factCount(), "fact"), mostFacts));
    }
    found
        .scores()
        .filter(scores -> failsIfWorse && scores.isWorse())
        .ifPresent(
            scores ->
                failures.add(
                    "the log loss rises from %.6g to %.6g."
                        .formatted(
                            scores.before().model().logLoss(), scores.after().model().logLoss())));
    return failures;
  }
}
