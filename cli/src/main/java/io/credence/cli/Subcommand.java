package io.credence.cli;

import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** What the subcommands share: the terminal, and the difference between misuse and bad input. */
@SuppressWarnings("NullAway.Init") // picocli sets the field.
abstract class Subcommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  /**
   * Does the work, and returns the exit code. An {@code InputException} exits with 1, and a {@link
   * Misuse} with 2.
   */
  abstract int run(Terminal terminal) throws IOException;

  @Override
  public final Integer call() throws IOException {
    try {
      return run(((Main) spec.root().userObject()).terminal());
    } catch (Misuse e) {
      throw new ParameterException(spec.commandLine(), e.getMessage(), e);
    }
  }
}
