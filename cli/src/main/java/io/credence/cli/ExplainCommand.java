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
import io.credence.cli.output.ReasonsJson;
import io.credence.cli.report.Report;
import io.credence.cli.session.RuleRun;
import io.credence.drools.Credence;
import io.credence.drools.FactExplanation;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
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
    description = "Says why a fact holds or does not, what moved it, and why it is unsure.",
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
      description = "The fact, as 'run' or 'infer' prints it, or would.")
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
    List<Explanation> shown = explain(settings, terminal);
    terminal.out().flush();
    if (reportFile.isPresent() && shown.isEmpty()) {
      terminal.say("No report was written: it shows conclusions, and this explanation has none.");
    } else if (reportFile.isPresent()) {
      Map<String, Explanation> byAtom = new LinkedHashMap<>();
      shown.forEach(each -> byAtom.put(each.atom(), each));
      List<Conclusion> conclusions =
          shown.stream().map(each -> new Conclusion(each.atom(), each.estimate())).toList();
      Outcome outcome = new Outcome(conclusions, List.of(), List.of());
      reportFile.get().write(Report.of(terminal.page(), outcome, atoms -> byAtom));
    }
    return ExitCode.OK;
  }

  /** Prints the explanation, and gives the conclusions in it. */
  private List<Explanation> explain(Settings settings, Terminal terminal) throws IOException {
    if (files.stream().anyMatch(InputFiles::isProgram)) {
      if (files.size() > 1) {
        throw new Misuse("an aProbLog program stands alone. Name it and no other file.");
      }
      Explainer explainer = programs.parse(files.get(0), terminal).explainer(settings);
      terminal.step("Explaining");
      return print(ask(() -> explainer.explain(atom.strip())), terminal);
    }
    rules.logsInsertions = true;
    try (RuleRun run = rules.fire(InputFiles.of(files), settings, terminal)) {
      terminal.step("Explaining");
      Optional<Explanation> conclusion = conclusionIn(run);
      return conclusion.isPresent()
          ? print(conclusion.get(), terminal)
          : print(ask(() -> Credence.explainFact(run.session(), atom.strip())), terminal);
    }
  }

  /** A conclusion needs no reading of the rules' text; and a problem with one is an error. */
  private Optional<Explanation> conclusionIn(RuleRun run) {
    try {
      return Optional.of(Credence.explainer(run.session()).explain(atom.strip()))
          .filter(explanation -> explanation.estimate().mean() > 0);
    } catch (IllegalArgumentException | IllegalStateException anotherFact) {
      return Optional.empty();
    }
  }

  private static <T> T ask(Supplier<T> question) {
    try {
      return question.get();
    } catch (IllegalArgumentException unknown) {
      throw new InputException(Place.of("--atom"), String.valueOf(unknown.getMessage()));
    }
  }

  private List<Explanation> print(Explanation explanation, Terminal terminal) throws IOException {
    if (output.format == Format.JSON) {
      ExplanationJson.write(explanation, terminal.out());
    } else {
      ExplanationTable.write(explanation, terminal.out());
    }
    return List.of(explanation);
  }

  private List<Explanation> print(FactExplanation fact, Terminal terminal) throws IOException {
    List<Explanation> conclusions = new ArrayList<>(fact.conclusion().stream().toList());
    fact.insertedBy().forEach(insertion -> conclusions.addAll(insertion.conclusions()));
    List<Explanation> distinct = conclusions.stream().distinct().toList();
    Writer out = terminal.out();
    if (output.format == Format.JSON) {
      ReasonsJson.write(fact, out);
    } else {
      out.write(fact + "\n");
      for (Explanation matched : fact.present() ? distinct : List.<Explanation>of()) {
        ExplanationTable.write(matched, out.append('\n'));
      }
    }
    return distinct;
  }
}
