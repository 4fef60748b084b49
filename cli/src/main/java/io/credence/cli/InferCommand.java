package io.credence.cli;

import io.credence.aproblog.Program;
import io.credence.aproblog.Results;
import io.credence.aproblog.Settings;
import io.credence.cli.output.Outcome;
import io.credence.cli.report.Report;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code credence infer}. */
@Command(
    name = "infer",
    description = "Answers the queries of an aProbLog program.",
    footer = {"Example:", "  credence infer examples/fraud/fraud.pl --method first-order"})
final class InferCommand extends Subcommand {
  @Parameters(paramLabel = "PROGRAM.pl", description = "The program, in ProbLog's syntax.")
  Path file = Path.of("");

  @Mixin OutputOptions output = new OutputOptions();
  @Mixin InferenceOptions inference = new InferenceOptions();
  @Mixin PlanOption plan = new PlanOption();
  @Mixin ProgramOptions programs = new ProgramOptions();

  @Override
  int run(Terminal terminal) throws IOException {
    if (InputFiles.isRules(file)) {
      throw new Misuse(file + " is a rule file. Use 'credence run' for it.");
    }
    Settings settings = inference.settings();
    Optional<OutputFile> reportFile = output.reportFile(List.of(file));
    Program program = programs.parse(file, terminal);
    terminal.step("Inferring");
    Results results = program.infer(settings, terminal::progress);
    results.warnings().forEach(terminal::say);
    Outcome outcome =
        new Outcome(
            results.partialConclusions(),
            List.of(),
            results.problems(),
            results.unanswered(),
            results.observed());
    if (outcome.conclusions().isEmpty() && outcome.problems().isEmpty()) {
      terminal.say(file + ": warning: no query has an answer. Ask one, as in query(alarm).");
    }
    int code = output.print(outcome, terminal);
    plan.print(results::plans, terminal);
    if (reportFile.isPresent()) {
      terminal.step("Writing the report");
      reportFile
          .get()
          .write(
              Report.of(
                  terminal.page(),
                  outcome,
                  atoms -> program.explainer(settings).explainAll(atoms)));
    }
    return code;
  }
}
