package io.credence.cli;

import io.credence.cli.session.UserClasses;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/** The option that names the user's own classes. */
final class ClassPathOption {
  @Option(
      names = {"-cp", "--classpath"},
      paramLabel = "PATH",
      description = "Jars and folders with the classes that the rules use.")
  List<String> entries = new ArrayList<>();

  ClassLoader loader(Terminal terminal) {
    return UserClasses.loader(entries, terminal.inputs());
  }
}
