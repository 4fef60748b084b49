package io.credence.cli;

import com.fasterxml.jackson.core.JsonGenerator;
import io.credence.aproblog.Learned;
import io.credence.aproblog.Program;
import io.credence.aproblog.Settings;
import io.credence.aproblog.spi.learn.History;
import io.credence.cli.cases.CaseTable;
import io.credence.cli.output.JsonOutput;
import io.credence.drools.LabelValue;
import io.credence.drools.spi.session.RuleHistory;
import java.io.IOException;
import java.io.Writer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code credence learn}. */
@Command(
    name = "learn",
    customSynopsis = "credence learn [OPTIONS] MODEL CASES.csv [FILE...]",
    description = "Updates a model's labels from past cases, and prints the model.",
    footer = {
      "Each row of CASES.csv is a case. A column is an atom, with true, false or nothing,",
      "or a choice, with the head that held. For a rule file, a column such as amount or",
      "Payment.amount gives a field of the case's own fact.",
      "",
      "Example:",
      "  credence learn model.pl cases.csv > learned.pl"
    })
final class LearnCommand extends Subcommand {
  @Mixin CaseArguments input = new CaseArguments();

  @Option(
      names = "--fade",
      paramLabel = "WEIGHT",
      description = "What an old count weighs against a new one, from 0 to 1 (default: 1).")
  double fade = 1;

  @Option(
      names = "--label-values",
      description = "Prints a fact file with the labels' new values, in place of the rule file.")
  boolean asFacts;

  @Mixin BudgetOption budget = new BudgetOption();

  /** The values that the fact files gave. Those that the cases leave alone are printed again. */
  private List<LabelValue> given = List.of();

  @Override
  int run(Terminal terminal) throws IOException {
    Settings settings = settings();
    CaseTable cases = input.read(terminal, /* whole= */ false);
    Learned learned = CaseArguments.placingFaults(cases, () -> learn(cases, settings, terminal));
    input.report(learned.impossibleCases(), cases, terminal);
    learned.warnings().forEach(terminal::say);
    if (asFacts) {
      printValues(LabelValue.of(learned), terminal.out());
    } else {
      terminal.print(terminal.inputs().savedLike(input.model, learned.text()));
    }
    terminal.say(
        "Learned %s from %s."
            .formatted(
                CaseArguments.count(learned.labels().size(), "label"),
                CaseArguments.count(Math.round(cases.count(learned.impossibleCases())), "case")));
    return ExitCode.OK;
  }

  private Learned learn(CaseTable cases, Settings settings, Terminal terminal) {
    if (!input.isRules()) {
      Program program = input.programs.parse(input.model, terminal);
      terminal.step("Learning from " + CaseArguments.count(cases.rows().size(), "case"));
      return program.learn(cases.cells(), fade, settings, terminal::progress);
    }
    RuleHistory<History> history = RuleHistory.toLearn(terminal.inputs().rules(input.model));
    CaseRuns runs = input.runs(cases, settings, terminal);
    runs.addTo(history, number -> true);
    given = runs.sharedLabels();
    terminal.step("Learning");
    return RuleHistory.learn(history, fade, terminal::progress);
  }

  private void printValues(List<LabelValue> learned, Writer out) throws IOException {
    Map<String, String> values = new LinkedHashMap<>();
    given.forEach(old -> values.put(old.getName().strip(), old.getLabel()));
    for (LabelValue value : learned) {
      // An old value that has its package in front keeps it.
      List<String> alike =
          values.keySet().stream().filter(name -> name.endsWith("." + value.getName())).toList();
      boolean qualified = alike.size() == 1 && !values.containsKey(value.getName());
      values.put(qualified ? alike.get(0) : value.getName(), value.getLabel());
    }
    try (JsonGenerator json = JsonOutput.plainGenerator(out)) {
      json.writeStartObject();
      json.writeArrayFieldStart(LabelValue.class.getSimpleName());
      for (Map.Entry<String, String> value : values.entrySet()) {
        json.writeStartObject();
        json.writeStringField("name", value.getKey());
        json.writeStringField("label", value.getValue());
        json.writeEndObject();
      }
      json.writeEndArray();
      json.writeEndObject();
      json.writeRaw('\n');
    }
    out.flush();
  }

  private Settings settings() {
    if (asFacts && !input.isRules()) {
      throw new Misuse("--label-values is for rule files. A program has no fact files.");
    } else if (!(fade >= 0 && fade <= 1)) {
      throw new Misuse("--fade must lie between 0 and 1, but was " + fade + ".");
    }
    return budget.settings();
  }
}
