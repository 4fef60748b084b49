package io.credence.cli;

import io.credence.cli.lsp.RuleServer;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code credence lsp}. */
@Command(
    name = "lsp",
    customSynopsis = "credence lsp [OPTIONS]",
    description = "Runs the language server, for an editor, on standard input and output.")
final class LspCommand extends Subcommand {
  @Mixin ClassPathOption classPath = new ClassPathOption();

  /** Some editors pass it to every server. */
  @Option(names = "--stdio", hidden = true)
  boolean stdio;

  @Override
  int run(Terminal terminal) {
    OutputStream messages =
        new ByteArrayOutputStream() {
          @Override
          public synchronized void flush() throws IOException {
            terminal.print(toByteArray());
            reset();
          }
        };
    return RuleServer.serve(System.in, messages, classPath.entries);
  }
}
