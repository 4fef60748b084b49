package io.credence.cli;

import io.credence.aproblog.Program;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options for an aProbLog program. */
final class ProgramOptions {
  @Option(
      names = "--grounding-limit",
      paramLabel = "STEPS",
      description =
          "Most work for grounding a .pl program (default: "
              + Program.DEFAULT_GROUNDING_LIMIT
              + ", and more for a very long one).")
  @Nullable Long groundingLimit;

  Program parse(Path file, Terminal terminal) {
    if (groundingLimit != null && groundingLimit < 1) {
      throw new Misuse("--grounding-limit must be at least 1, but was " + groundingLimit + ".");
    }
    terminal.step("Reading the program");
    Program program = Program.parse(file.toString(), terminal.inputs().text(file));
    return groundingLimit == null ? program : program.withGroundingLimit(groundingLimit);
  }
}
