package io.credence.cli;

import io.credence.aproblog.JointState;
import io.credence.aproblog.Settings;
import io.credence.cli.output.Format;
import io.credence.cli.output.StateOutput;
import io.credence.cli.session.RuleRun;
import io.credence.drools.spi.fact.FactText;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code credence most-probable}. */
@Command(
    name = "most-probable",
    customSynopsis = {
      "credence most-probable [OPTIONS] RULES... [FACTS...]",
      "       credence most-probable [OPTIONS] PROGRAM.pl"
    },
    description = "Prints the most probable joint state of the uncertain facts.",
    footer = {
      "Example:",
      "  credence most-probable examples/fraud/fraud.udrl examples/fraud/facts.json"
    })
final class MostProbableCommand extends Subcommand {
  @Parameters(
      arity = "1..*",
      paramLabel = "FILE",
      description = "Rule files and fact files as for 'run', or one aProbLog program.")
  List<Path> files = new ArrayList<>();

  @Mixin Suppositions supposed = new Suppositions();

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description = "table (the default), json or csv.")
  Format format = Format.TABLE;

  @Mixin BudgetOption budget = new BudgetOption();
  @Mixin RuleOptions rules = new RuleOptions();
  @Mixin ProgramOptions programs = new ProgramOptions();

  @Override
  int run(Terminal terminal) throws IOException {
    JointState<String> state = find(budget.settings(), terminal);
    Writer out = terminal.out();
    StateOutput.write(state, format, out);
    out.flush();
    return ExitCode.OK;
  }

  private JointState<String> find(Settings settings, Terminal terminal) {
    if (InputFiles.program(files).isPresent()) {
      return supposed.ask(
          programs.parse(files.get(0), terminal), program -> program.mostProbable(settings));
    }
    try (RuleRun run = rules.fire(InputFiles.of(files), settings, terminal)) {
      terminal.step("Searching");
      return supposed.on(run).mostProbable().map(FactText::atom);
    }
  }
}
