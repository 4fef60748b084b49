package io.credence.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Runs the manual's samples. A block after a line that ends in {@code `name`:} is a file. A {@code
 * console} block is a command and what it prints, where {@code ...} stands for anything.
 */
class CommandLinePagesTest {
  private static final Path ROOT = Path.of("..");
  private static final Pattern BLOCK =
      Pattern.compile("(?:`([\\w.]+)`:\n\n)?```(\\w*)\n(.*?)```", Pattern.DOTALL);

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"command-line.md", "report.md"})
  void commandsPrintWhatThePageShows(String page) throws IOException {
    Matcher block = BLOCK.matcher(Files.readString(ROOT.resolve("docs").resolve(page)));
    int commands = 0;
    while (block.find()) {
      if (block.group(2).equals("console")) {
        check(block.group(3).split("\n", 2));
        commands++;
      } else if (block.group(1) != null) {
        Files.writeString(folder.resolve(block.group(1)), block.group(3));
      }
    }
    assertThat(commands).isPositive();
  }

  private void check(String[] commandAndOutput) {
    String command = commandAndOutput[0];
    Cli run = Cli.run(Arrays.stream(command.split(" ")).skip(2).map(this::located).toArray());
    String printed = (run.out() + run.err()).replace(folder + File.separator, "");
    String shown = Pattern.quote(commandAndOutput[1]).replace("...", "\\E.*\\Q");
    assertThat(printed).as(command).matches(Pattern.compile(shown, Pattern.DOTALL));
  }

  private Object located(String argument) {
    if (argument.startsWith("examples/")) {
      return ROOT.resolve(argument);
    }
    return argument.matches("\\w+\\.[a-z]+") ? folder.resolve(argument) : argument;
  }
}
