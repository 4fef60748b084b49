package io.credence.cli;

import io.credence.aproblog.Settings;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;

/** {@code credence check}. */
@Command(
    name = "check",
    customSynopsis = "credence check [OPTIONS] RULES...",
    description = "Builds rule files to find their errors, and writes nothing.",
    footer = {"Example:", "  credence check examples/fraud"})
final class CheckCommand extends Subcommand {
  @Mixin RuleFileArguments rules = new RuleFileArguments();

  @Override
  int run(Terminal terminal) throws IOException {
    int files = rules.build(Settings.defaults(), terminal).size();
    terminal
        .out()
        .append("No errors in " + files + (files == 1 ? " rule file.\n" : " rule files.\n"))
        .flush();
    return ExitCode.OK;
  }
}
