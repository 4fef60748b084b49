package io.credence.cli;

import java.io.IOException;
import java.nio.charset.Charset;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** What the subcommands share: the terminal, and the difference between misuse and bad input. */
@SuppressWarnings("NullAway.Init") // picocli sets the field.
abstract class Subcommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      order = Integer.MAX_VALUE,
      description = "The code page of the files that are not Unicode, such as windows-1250.")
  private @Nullable String encoding;

  /**
   * Does the work, and returns the exit code. An {@code InputException} exits with 1, and a {@link
   * Misuse} with 2.
   */
  abstract int run(Terminal terminal) throws IOException;

  @Override
  public final Integer call() throws IOException {
    try {
      Terminal terminal = ((Main) spec.root().userObject()).terminal();
      terminal.start(spec.root().commandLine().getParseResult().originalArgs(), codePage());
      for (CommandSpec mixin : spec.mixins().values()) {
        if (mixin.userObject() instanceof SettingsOptions options) {
          terminal.uses(options.settings());
        }
      }
      return run(terminal);
    } catch (Misuse e) {
      throw new ParameterException(spec.commandLine(), e.getMessage(), e);
    }
  }

  private Optional<Charset> codePage() {
    try {
      return Optional.ofNullable(encoding).map(Charset::forName);
    } catch (IllegalArgumentException unknown) {
      throw new Misuse(
          "--encoding %s is not known. Name one such as windows-1250, ISO-8859-2 or Shift_JIS."
              .formatted(encoding));
    }
  }
}
