package io.credence.cli;

import io.credence.aproblog.Influence;
import io.credence.aproblog.InputException;
import io.credence.aproblog.Place;
import io.credence.aproblog.Program;
import io.credence.aproblog.Settings;
import io.credence.cli.output.InfluenceOutput;
import io.credence.cli.report.QuestionPage;
import io.credence.cli.session.RuleRun;
import io.credence.drools.WhatIf;
import io.credence.drools.spi.session.SessionAtoms;
import io.credence.drools.spi.session.SessionProgram;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code credence influence}. */
@Command(
    name = "influence",
    customSynopsis = {
      "credence influence [OPTIONS] RULES... [FACTS...] --atom ATOM | --total NAME",
      "       credence influence [OPTIONS] PROGRAM.pl --atom ATOM"
    },
    description = "Ranks the uncertain facts: what to check next, and what to fix.",
    footer = {
      "Example:",
      "  credence influence examples/attack/attack.udrl examples/attack/facts.json --total Loss"
    })
final class InfluenceCommand extends Subcommand {
  @Parameters(
      arity = "1..*",
      paramLabel = "FILE",
      description = "Rule files and fact files as for 'run', or one aProbLog program.")
  List<Path> files = new ArrayList<>();

  @Option(
      names = "--atom",
      paramLabel = "ATOM",
      description = "The conclusion, as 'run' or 'infer' prints it.")
  @Nullable String atom;

  @Option(
      names = "--total",
      paramLabel = "NAME",
      description = "Or the total, as 'total' prints it.")
  @Nullable String total;

  @Option(
      names = "--among",
      split = ",",
      paramLabel = "TYPE",
      description = "Rank only the facts of these types.")
  List<String> types = new ArrayList<>();

  @Option(
      names = "--basic",
      description = "Rank only basic events: facts that no uncertain fact causes.")
  boolean basic;

  @Option(
      names = "--top",
      paramLabel = "N",
      description = "The facts in each table and chart (default: 20). JSON and CSV have all.")
  int top = 20;

  @Mixin Suppositions supposed = new Suppositions();
  @Mixin OutputOptions output = new OutputOptions();
  @Mixin InferenceOptions inference = new InferenceOptions();
  @Mixin RuleOptions rules = new RuleOptions();
  @Mixin ProgramOptions programs = new ProgramOptions();

  @Override
  int run(Terminal terminal) throws IOException {
    String subject = atom != null ? atom : total;
    if (subject == null || (atom != null && total != null)) {
      throw new Misuse("say what is to be influenced, with either --atom or --total.");
    } else if (top < 1) {
      throw new Misuse("--top must be at least 1, but was " + top + ".");
    }
    Optional<OutputFile> reportFile = output.reportFile(files);
    InfluenceOutput shown =
        new InfluenceOutput(
            rank(subject.strip(), inference.settings(), terminal), total != null, top);
    Writer out = terminal.out();
    shown.write(output.format, out);
    out.flush();
    reportFile.ifPresent(file -> file.write(QuestionPage.of(terminal.page(), shown)));
    return ExitCode.OK;
  }

  private Influence rank(String subject, Settings settings, Terminal terminal) {
    Influence.Among among = new Influence.Among(types.stream().map(String::strip).toList(), basic);
    if (InputFiles.program(files).isPresent()) {
      if (total != null) {
        throw new Misuse("only rule files have totals. Name an atom of the program with --atom.");
      }
      Program program = programs.parse(files.get(0), terminal);
      terminal.step("Ranking");
      return supposed.ask(program, changed -> changed.influence(subject, among, settings));
    }
    try (RuleRun run = rules.fire(InputFiles.of(files), settings, terminal)) {
      terminal.step("Ranking");
      WhatIf asked = supposed.on(run);
      try {
        return total != null
            ? asked.influence(subject, among)
            : asked.influence(
                new SessionAtoms(SessionProgram.of(run.session())).fact(subject), among);
      } catch (IllegalArgumentException unknown) {
        throw new InputException(Place.of("influence"), String.valueOf(unknown.getMessage()));
      }
    }
  }
}
