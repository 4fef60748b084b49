package io.credence.cli;

import io.credence.aproblog.Problem;
import io.credence.cli.output.Format;
import io.credence.cli.output.Outcome;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;

/** The options that say where results go, and in what form. */
final class OutputOptions {
  private static final int MOST_PROBLEMS_SHOWN = 20;

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description = "table (the default), json or csv.")
  Format format = Format.TABLE;

  @Option(
      names = "--report",
      paramLabel = "FILE.html",
      description = "Also write the results as one web page.")
  @Nullable Path report;

  /** Where the report goes, if one was asked for. Call this before the work starts. */
  Optional<OutputFile> reportFile(List<Path> inputs) {
    if (report != null && InputFiles.isProgram(report)) {
      throw new Misuse(
          "--report would write to " + report + ". Put a name like report.html after it.");
    }
    return Optional.ofNullable(report).map(path -> OutputFile.of("--report", path, inputs));
  }

  /** Prints the results and then the problems, and returns the exit code. */
  int print(Outcome outcome, Terminal terminal) throws IOException {
    try {
      // A table with no rows would only say "No conclusions", which the problems say better.
      boolean nothing = outcome.conclusions().isEmpty() && outcome.facts().isEmpty();
      if (!nothing || outcome.problems().isEmpty() || format != Format.TABLE) {
        Writer out = terminal.out();
        format.write(outcome, out);
        out.flush();
      }
    } finally {
      report(outcome.problems(), terminal);
    }
    return outcome.problems().isEmpty() ? ExitCode.OK : Main.BAD_INPUT;
  }

  /** Prints the first few problems on standard error. */
  static void report(List<Problem> problems, Terminal terminal) {
    problems.stream()
        .limit(MOST_PROBLEMS_SHOWN)
        .forEach(problem -> terminal.repeat(problem.message()));
    if (problems.size() > MOST_PROBLEMS_SHOWN) {
      terminal.repeat(
          "credence: %,d more problems are not shown. --format json lists them all."
              .formatted(problems.size() - MOST_PROBLEMS_SHOWN));
    }
  }
}
