package io.credence.cli;

import io.credence.aproblog.Program;
import io.credence.aproblog.Results;
import io.credence.aproblog.Settings;
import io.credence.cli.output.Format;
import io.credence.cli.output.Outcome;
import io.credence.cli.session.RuleRun;
import io.credence.drools.WhatIf;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code credence what-if}. */
@Command(
    name = "what-if",
    customSynopsis = {
      "credence what-if [OPTIONS] RULES... [FACTS...] --given FACT --set FACT --label NAME=VALUE",
      "       credence what-if [OPTIONS] PROGRAM.pl --given ATOM --set ATOM --label NAME=VALUE"
    },
    description = "Prints the conclusions under further evidence, actions or other labels.",
    footer = {
      "The rules fire on the facts as for 'run'. None fires for what is supposed.",
      "",
      "Example:",
      "  credence what-if examples/fraud/fraud.udrl examples/fraud/facts.json --given 'not Fraud(11)'"
    })
final class WhatIfCommand extends Subcommand {
  @Parameters(
      arity = "1..*",
      paramLabel = "FILE",
      description = "Rule files and fact files as for 'run', or one aProbLog program.")
  List<Path> files = new ArrayList<>();

  @Mixin Suppositions supposed = new Suppositions();
  @Mixin Actions actions = new Actions();

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description = "table (the default), json or csv.")
  Format format = Format.TABLE;

  @Mixin InferenceOptions inference = new InferenceOptions();
  @Mixin RuleOptions rules = new RuleOptions();
  @Mixin ProgramOptions programs = new ProgramOptions();

  @Override
  int run(Terminal terminal) throws IOException {
    OutputOptions output = new OutputOptions();
    output.format = format;
    return output.print(answer(inference.settings(), terminal), terminal);
  }

  private Outcome answer(Settings settings, Terminal terminal) {
    if (InputFiles.program(files).isPresent()) {
      Program program = actions.on(programs.parse(files.get(0), terminal));
      terminal.step("Inferring");
      Results results =
          supposed.ask(program, changed -> changed.infer(settings, terminal::progress));
      results.warnings().forEach(terminal::say);
      return new Outcome(results.partialConclusions(), List.of(), results.problems());
    }
    try (RuleRun run = rules.fire(InputFiles.of(files), settings, terminal)) {
      terminal.step("Inferring");
      WhatIf.Answer answer = actions.on(supposed.on(run), run).infer();
      return RuleRun.sorted(answer.conclusions(), List.of(), answer.problems());
    }
  }
}
