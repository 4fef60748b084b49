package io.credence.cli;

import io.credence.aproblog.InputException;
import io.credence.aproblog.Place;
import io.credence.cli.output.TotalOutput;
import io.credence.cli.report.QuestionPage;
import io.credence.cli.session.RuleRun;
import io.credence.drools.Total;
import io.credence.drools.WhatIf;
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

/** {@code credence total}. */
@Command(
    name = "total",
    customSynopsis = "credence total [OPTIONS] RULES... [FACTS...]",
    description = "Prints the distribution of each total: how much could be lost, and how likely.",
    footer = {
      "Example:",
      "  credence total examples/attack/attack.udrl examples/attack/facts.json --above 1000"
    })
final class TotalCommand extends Subcommand {
  private static final List<Double> USUAL_LEVELS = List.of(0.5, 0.95, 0.99);

  @Parameters(arity = "1..*", paramLabel = "FILE", description = "Rule files and fact files.")
  List<Path> files = new ArrayList<>();

  @Option(names = "--total", paramLabel = "NAME", description = "Only this total (default: all).")
  @Nullable String name;

  @Option(
      names = "--quantile",
      paramLabel = "LEVEL",
      description =
          "A level from 0 to 1 for the quantile and the shortfall, besides 0.5, 0.95 and 0.99.")
  List<Double> levels = new ArrayList<>();

  @Option(
      names = "--above",
      paramLabel = "AMOUNT",
      description = "Give the chance of exceeding this.")
  List<Double> limits = new ArrayList<>();

  @Mixin Suppositions supposed = new Suppositions();
  @Mixin Actions actions = new Actions();
  @Mixin OutputOptions output = new OutputOptions();
  @Mixin InferenceOptions inference = new InferenceOptions();
  @Mixin RuleOptions rules = new RuleOptions();

  @Override
  int run(Terminal terminal) throws IOException {
    if (!levels.stream().allMatch(level -> 0 <= level && level <= 1)) {
      throw new Misuse("--quantile takes a level from 0 to 1. Write 0.99 for the 99th percentile.");
    } else if (!limits.stream().allMatch(Double::isFinite)) {
      throw new Misuse("--above takes a finite number.");
    }
    Optional<OutputFile> reportFile = output.reportFile(files);
    TotalOutput shown;
    try (RuleRun run = rules.fire(InputFiles.of(files), inference.settings(), terminal)) {
      terminal.step("Sampling");
      shown =
          new TotalOutput(
              totals(actions.on(supposed.on(run), run)),
              Stream.concat(USUAL_LEVELS.stream(), levels.stream()).distinct().sorted().toList(),
              limits.stream().distinct().sorted().toList());
    }
    Writer out = terminal.out();
    shown.write(output.format, out);
    out.flush();
    reportFile.ifPresent(file -> file.write(QuestionPage.of(terminal.page(), shown)));
    return ExitCode.OK;
  }

  private List<Total> totals(WhatIf asked) {
    try {
      return name == null ? asked.totals() : asked.totals(name.strip());
    } catch (IllegalArgumentException unknown) {
      throw new InputException(
          Place.of(name == null ? files.get(0).toString() : "--total"),
          String.valueOf(unknown.getMessage()));
    }
  }
}
