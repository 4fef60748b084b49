package io.credence.cli;

import io.credence.aproblog.Conclusion;
import io.credence.aproblog.Explainer;
import io.credence.aproblog.Explanation;
import io.credence.aproblog.InputException;
import io.credence.aproblog.Place;
import io.credence.aproblog.Settings;
import io.credence.cli.output.ExplanationJson;
import io.credence.cli.output.ExplanationTable;
import io.credence.cli.output.Format;
import io.credence.cli.output.Outcome;
import io.credence.cli.report.Report;
import io.credence.cli.session.RuleRun;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code credence explain}. */
@Command(
    name = "explain",
    customSynopsis = {
      "credence explain [OPTIONS] RULES... [FACTS...] --atom ATOM",
      "       credence explain [OPTIONS] PROGRAM.pl --atom ATOM"
    },
    description = "Says why a conclusion holds, what moved it, and why it is unsure.",
    footer = {
      "Example:",
      "  credence explain examples/fraud/fraud.udrl examples/fraud/facts.json --atom 'Fraud(11)'"
    })
final class ExplainCommand extends Subcommand {
  @Parameters(
      arity = "1..*",
      paramLabel = "FILE",
      description = "Rule files and fact files as for 'run', or one aProbLog program.")
  List<Path> files = new ArrayList<>();

  @Option(
      names = "--atom",
      required = true,
      paramLabel = "ATOM",
      description = "The conclusion, as 'run' or 'infer' prints it.")
  String atom = "";

  @Mixin OutputOptions output = new OutputOptions();
  @Mixin InferenceOptions inference = new InferenceOptions();
  @Mixin RuleOptions rules = new RuleOptions();
  @Mixin ProgramOptions programs = new ProgramOptions();

  @Override
  int run(Terminal terminal) throws IOException {
    if (output.format == Format.CSV) {
      throw new Misuse("an explanation does not fit one table. Use --format table or json.");
    }
    Settings settings = inference.settings();
    Optional<OutputFile> reportFile = output.reportFile(files);
    Explanation explanation = explain(settings, terminal);
    Writer out = terminal.out();
    if (output.format == Format.JSON) {
      ExplanationJson.write(explanation, out);
    } else {
      ExplanationTable.write(explanation, out);
    }
    out.flush();
    if (reportFile.isPresent()) {
      Conclusion conclusion = new Conclusion(explanation.atom(), explanation.estimate());
      Outcome outcome = new Outcome(List.of(conclusion), List.of(), List.of());
      reportFile
          .get()
          .write(
              Report.of(
                  terminal.page(), outcome, atoms -> Map.of(explanation.atom(), explanation)));
    }
    return ExitCode.OK;
  }

  private Explanation explain(Settings settings, Terminal terminal) {
    if (files.stream().anyMatch(InputFiles::isProgram)) {
      if (files.size() > 1) {
        throw new Misuse("an aProbLog program stands alone. Name it and no other file.");
      }
      return ask(programs.parse(files.get(0), terminal).explainer(settings), terminal);
    }
    try (RuleRun run = rules.fire(InputFiles.of(files), settings, terminal)) {
      return ask(run.explainer(), terminal);
    }
  }

  private Explanation ask(Explainer explainer, Terminal terminal) {
    terminal.step("Explaining");
    try {
      return explainer.explain(atom.strip());
    } catch (IllegalArgumentException unknown) {
      throw new InputException(Place.of("--atom"), String.valueOf(unknown.getMessage()));
    }
  }
}
