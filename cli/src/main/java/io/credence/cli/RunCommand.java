package io.credence.cli;

import io.credence.aproblog.Settings;
import io.credence.aproblog.spi.export.ProgramWriter;
import io.credence.cli.output.Outcome;
import io.credence.cli.report.Report;
import io.credence.cli.session.RuleRun;
import io.credence.drools.Credence;
import io.credence.drools.spi.session.SessionProgram;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code credence run}. */
@Command(
    name = "run",
    customSynopsis = "credence run [OPTIONS] RULES... [FACTS...]",
    description = "Runs rule files on facts, and prints the conclusions.",
    footer = {
      "Facts in JSON:  {\"Card\": [{\"id\": 1}, {\"id\": 2}]}",
      "Facts in CSV:   one file for each type, such as Card.csv, with a column for each field",
      "",
      "Example:",
      "  credence run examples/fraud/fraud.udrl examples/fraud/facts.json"
    })
final class RunCommand extends Subcommand {
  @Parameters(
      arity = "1..*",
      paramLabel = "FILE",
      description = "Rule files (.udrl, .drl) and fact files (.json, .csv), in any order.")
  List<Path> files = new ArrayList<>();

  @Option(
      names = "--export",
      paramLabel = "FILE.pl",
      description = "Also write the session as an aProbLog program.")
  @Nullable Path export;

  @Mixin OutputOptions output = new OutputOptions();
  @Mixin InferenceOptions inference = new InferenceOptions();
  @Mixin PlanOption plan = new PlanOption();
  @Mixin RuleOptions rules = new RuleOptions();

  @Override
  int run(Terminal terminal) throws IOException {
    Settings settings = inference.settings();
    Optional<OutputFile> reportFile = output.reportFile(files);
    Optional<OutputFile> exportFile =
        Optional.ofNullable(export).map(path -> OutputFile.of("--export", path, files));
    try (RuleRun run = rules.fire(InputFiles.of(files), settings, terminal)) {
      Outcome outcome = run.outcome();
      int code = output.print(outcome, terminal);
      plan.print(
          () -> SessionProgram.exists(run.session()) ? Credence.plan(run.session()) : List.of(),
          terminal);
      if (exportFile.isPresent()) {
        terminal.step("Exporting");
        String text = run.export();
        exportFile.get().write(text);
        text.lines()
            .filter(line -> line.startsWith(ProgramWriter.WARNING))
            .forEach(
                line ->
                    terminal.say(
                        export + ": warning: " + line.substring(ProgramWriter.WARNING.length())));
      }
      if (reportFile.isPresent()) {
        terminal.step("Writing the report");
        reportFile
            .get()
            .write(Report.of(terminal.page(), outcome, atoms -> run.explainer().explainAll(atoms)));
      }
      return code;
    }
  }
}
