package io.credence.examples.experiments;

import io.credence.aproblog.Method;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Runs every experiment, prints the tables and draws the plots. Exits 1 if a target is missed. */
public final class Experiments {
  private static final String USAGE =
      """
      Usage: examples/experiments [--trials N] [--plots FOLDER]
        --trials N      programs for each model and size, from 1 to 9999999 (default: 2000)
        --plots FOLDER  where to write the SVG plots (default: examples/target/plots)""";

  private Experiments() {}

  /** See {@code --help}. */
  public static void main(String[] args) {
    System.exit(run(List.of(args), System.out, System.err));
  }

  static int run(List<String> args, PrintStream out, PrintStream err) {
    if (args.contains("--help")) {
      out.println(USAGE);
      return 0;
    }
    int trials = 2000;
    Path plots = Path.of("examples", "target", "plots");
    for (int i = 0; i < args.size(); i += 2) {
      String value = i + 1 < args.size() ? args.get(i + 1) : "";
      if (args.get(i).equals("--trials") && value.matches("[1-9][0-9]{0,6}")) {
        trials = Integer.parseInt(value);
      } else if (args.get(i).equals("--plots") && !value.isEmpty()) {
        plots = Path.of(value);
      } else {
        err.println("Cannot use \"" + (args.get(i) + " " + value).strip() + "\".\n" + USAGE);
        return 2;
      }
    }
    try {
      return report(trials, Files.createDirectories(plots), out, err) ? 0 : 1;
    } catch (IOException e) {
      err.println("Cannot write the plots to " + plots + ". Give --plots another folder. " + e);
      return 1;
    }
  }

  private static boolean report(int trials, Path plots, PrintStream out, PrintStream err)
      throws IOException {
    long cases = (long) (Model.FROM_PAPER.size() + Model.RULE_BASES.size()) * Model.SIZES.size();
    ProgressBar bar =
        new ProgressBar(
            err,
            Boolean.getBoolean("stderr.terminal"),
            (cases + (long) MethodScores.MORE_TRIALS_IN_USE * Model.IN_USE.size()) * trials);
    List<MethodScores> inUse =
        Model.IN_USE.parallelStream()
            .map(
                each ->
                    MethodScores.inUse(
                        each.getKey(),
                        each.getValue(),
                        MethodScores.MORE_TRIALS_IN_USE * trials,
                        bar::step))
            .toList();
    List<MethodScores> paper = measure(Model.FROM_PAPER, trials, bar);
    List<MethodScores> ruleBases = measure(Model.RULE_BASES, trials, bar);
    List<MethodScores> all = Stream.concat(paper.stream(), ruleBases.stream()).toList();

    out.println("### With evidence from the truth\n\n" + Tables.inUse(inUse));
    out.println("### Actual / predicted RMSE\n\n" + Tables.errors(all));
    out.println("### Largest gap between stated and real coverage\n\n" + Tables.gaps(all));
    out.println("### Actual / predicted RMSE, beside the paper's\n\n" + Tables.besidePaper(paper));
    Files.writeString(plots.resolve("coverage-paper.svg"), CoveragePlot.svg(paper));
    Files.writeString(plots.resolve("coverage-rule-bases.svg"), CoveragePlot.svg(ruleBases));
    err.println("The plots are in " + plots);

    List<String> missed =
        Stream.concat(
                inUse.stream().flatMap(each -> Targets.missedInUse(each, Method.AUTO).stream()),
                all.stream().flatMap(each -> Targets.missed(each).stream()))
            .toList();
    missed.forEach(line -> out.println("Missed: " + line));
    out.println(missed.isEmpty() ? "Every target is met." : "Targets missed: " + missed.size());
    return missed.isEmpty();
  }

  private static List<MethodScores> measure(List<Model> models, int trials, ProgressBar bar) {
    return models.stream()
        .flatMap(model -> Model.SIZES.stream().map(size -> Map.entry(model, size)))
        .toList()
        .parallelStream()
        .map(each -> MethodScores.measure(each.getKey(), each.getValue(), trials, bar::step))
        .toList();
  }
}
