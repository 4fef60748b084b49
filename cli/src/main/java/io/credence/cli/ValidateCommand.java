package io.credence.cli;

import io.credence.aproblog.Program;
import io.credence.aproblog.Settings;
import io.credence.aproblog.Validation;
import io.credence.aproblog.spi.learn.Backtest;
import io.credence.cli.cases.CaseTable;
import io.credence.cli.output.ValidationOutput;
import io.credence.cli.report.ValidationPage;
import io.credence.drools.spi.session.RuleHistory;
import java.io.IOException;
import java.io.Writer;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code credence validate}. */
@Command(
    name = "validate",
    customSynopsis = "credence validate [OPTIONS] MODEL CASES.csv [FILE...] --predict TYPE",
    description = "Scores a model's conclusions against the outcomes of past cases.",
    footer = {
      "The files are those of 'credence learn'. --format csv prints each prediction.",
      "",
      "Example:",
      "  credence validate model.udrl cases.csv --predict Fraud --folds 5"
    })
final class ValidateCommand extends Subcommand {
  @Option(
      names = "--predict",
      required = true,
      paramLabel = "TYPE",
      description = "The uncertain type to hide and predict. All else is evidence.")
  String predicted = "";

  @Option(
      names = "--folds",
      paramLabel = "K",
      description = "Learns from all folds but one and scores that one, K times.")
  @Nullable Integer folds;

  @Option(
      names = "--max-log-loss",
      paramLabel = "LOSS",
      description = "Exits with 1 if the log loss is above this.")
  double maxLogLoss = Double.POSITIVE_INFINITY;

  @Mixin CaseArguments input = new CaseArguments();
  @Mixin OutputOptions output = new OutputOptions();
  @Mixin InferenceOptions inference = new InferenceOptions();

  @Override
  int run(Terminal terminal) throws IOException {
    if (folds != null && folds < 2) {
      throw new Misuse("--folds must be at least 2, but was " + folds + ".");
    } else if (!(maxLogLoss >= 0)) {
      throw new Misuse("--max-log-loss must be 0 or more, but was " + maxLogLoss + ".");
    }
    Settings settings = inference.settings();
    Optional<OutputFile> reportFile = output.reportFile(input.files());
    CaseTable cases = input.read(terminal, /* whole= */ true);
    Validation found =
        CaseArguments.placingFaults(cases, () -> validate(cases, settings, terminal));
    input.report(found.impossibleCases(), cases, terminal);
    found.warnings().forEach(terminal::say);
    ValidationOutput shown =
        new ValidationOutput(
            found, predicted, foldCount(), i -> cases.rows().get(i).number(), cases::weightOf);
    Writer out = terminal.out();
    shown.write(output.format, out);
    out.flush();
    boolean failed = found.model().logLoss() > maxLogLoss;
    if (failed) {
      terminal.say(
          "%s: the log loss is %.6g, above the limit of %s."
              .formatted(input.model, found.model().logLoss(), maxLogLoss));
    }
    if (reportFile.isPresent()) {
      reportFile.get().write(ValidationPage.of(terminal.page(), shown));
    }
    return failed ? Main.BAD_INPUT : ExitCode.OK;
  }

  private int foldCount() {
    return folds == null ? 1 : folds;
  }

  private Validation validate(CaseTable cases, Settings settings, Terminal terminal) {
    if (!input.isRules()) {
      Program program = input.programs.parse(input.model, terminal);
      terminal.step("Scoring");
      return program.validate(cases.cells(), predicted, foldCount(), settings, terminal::progress);
    }
    RuleHistory<Backtest> history =
        RuleHistory.toValidate(terminal.inputs().rules(input.model), predicted);
    input.runs(cases, settings, terminal).addTo(history, number -> true);
    terminal.step("Scoring");
    return RuleHistory.validate(history, foldCount(), terminal::progress);
  }
}
