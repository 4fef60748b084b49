package io.credence.cli;

import io.credence.aproblog.Program;
import java.nio.file.Path;
import picocli.CommandLine.Option;

/** The options for an aProbLog program. */
final class ProgramOptions {
  @Option(
      names = "--grounding-limit",
      paramLabel = "STEPS",
      description = "Most work for grounding a .pl program (default: ${DEFAULT-VALUE}).")
  long groundingLimit = Program.DEFAULT_GROUNDING_LIMIT;

  Program parse(Path file, Terminal terminal) {
    if (groundingLimit < 1) {
      throw new Misuse("--grounding-limit must be at least 1, but was " + groundingLimit + ".");
    }
    terminal.step("Reading the program");
    return Program.parse(file).withGroundingLimit(groundingLimit);
  }
}
