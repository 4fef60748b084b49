package io.credence.cli;

import io.credence.aproblog.InputException;
import io.credence.aproblog.Place;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;

/** A file that an option names for writing. It is checked before the work, so none is wasted. */
final class OutputFile {
  private final Path path;

  private OutputFile(Path path) {
    this.path = path;
  }

  /** Refuses a file that is one of the {@code inputs}, or that by its name holds rules or facts. */
  static OutputFile of(String option, Path path, List<Path> inputs) {
    if (InputFiles.isRules(path)
        || InputFiles.isFacts(path)
        || inputs.stream().anyMatch(input -> isSame(input, path))) {
      throw new Misuse(
          "%s would write to %s, which is an input or named like one. Put a new file's name after it."
              .formatted(option, path));
    }
    Path folder = path.toAbsolutePath().getParent();
    if (Files.isDirectory(path) || folder == null || !Files.isDirectory(folder)) {
      throw new InputException(
          Place.of(path.toString()),
          "cannot be written. Give %s a file in a folder that exists.".formatted(option));
    }
    return new OutputFile(path);
  }

  void write(String text) {
    try {
      Files.write(path, text.getBytes(StandardCharsets.UTF_8));
    } catch (IOException e) {
      String cause = e instanceof FileSystemException named ? named.getReason() : e.getMessage();
      throw new InputException(
          Place.of(path.toString()),
          "cannot be written (%s). Choose another place."
              .formatted(Objects.toString(cause, "no permission")));
    }
  }

  private static boolean isSame(Path a, Path b) {
    try {
      return Files.isSameFile(a, b);
    } catch (IOException oneIsMissing) {
      return false;
    }
  }
}
