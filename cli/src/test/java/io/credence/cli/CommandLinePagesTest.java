package io.credence.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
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
 * Runs the manual's samples. A block after a line that ends in {@code `name`:} is a file, or a part
 * of that file if it is under {@code examples/}. A {@code console} block is a command and what it
 * prints, where {@code ...} stands for anything.
 */
class CommandLinePagesTest {
  private static final Path ROOT = Path.of("..");
  private static final Pattern BLOCK =
      Pattern.compile("(?:`([\\w./-]+)`:\n\n)?```(\\w*)\n(.*?)```", Pattern.DOTALL);

  private static final Pattern WORD = Pattern.compile("'([^']*)'|\\S+");

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "../README.md",
        "command-line.md",
        "report.md",
        "explain.md",
        "why-not.md",
        "learn.md",
        "scorecards.md",
        "validate.md",
        "compare.md",
        "labels.md",
        "what-if.md",
        "risk.md",
        "record.md",
        "restart.md",
        "tutorial.md",
        "testing.md",
        "authoring.md",
        "recipes.md",
        "builds.md",
        "spark.md"
      })
  void commandsPrintWhatThePageShows(String page) throws Exception {
    Matcher block = BLOCK.matcher(Files.readString(ROOT.resolve("docs").resolve(page)));
    int checks = 0;
    while (block.find()) {
      if (block.group(2).equals("console")) {
        check(block.group(3).split("\n", 2));
        checks++;
      } else if (block.group(1) != null && block.group(1).startsWith("examples/")) {
        assertThat(ROOT.resolve(block.group(1)))
            .content(UTF_8)
            .containsIgnoringWhitespaces(block.group(3));
        checks++;
      } else if (block.group(1) != null) {
        Files.writeString(folder.resolve(block.group(1)), block.group(3));
      }
    }
    assertThat(checks).isPositive();
  }

  private void check(String[] commandAndOutput) throws Exception {
    String command = commandAndOutput[0];
    String[] words =
        WORD.matcher(command)
            .results()
            .map(word -> word.group(word.group(1) == null ? 0 : 1))
            .toArray(String[]::new);
    String printed = words[1].equals("java") ? java(words[words.length - 1]) : credence(words);
    String shown = Pattern.quote(commandAndOutput[1]).replace("...", "\\E.*\\Q");
    assertThat(printed).as(command).matches(Pattern.compile(shown, Pattern.DOTALL));
  }

  private String credence(String[] words) {
    Cli run = Cli.run(Arrays.stream(words).skip(2).map(this::located).toArray());
    return (run.out() + run.err()).replace(folder + File.separator, "");
  }

  /** The tests' class path stands in for the jar, which is built after them. */
  private String java(String source) throws IOException, InterruptedException {
    Process process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                source)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .start();
    String printed = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(printed).isZero();
    return printed.replace(System.lineSeparator(), "\n");
  }

  private Object located(String argument) {
    if (argument.startsWith("examples/")) {
      return ROOT.resolve(argument);
    }
    return argument.matches("\\w+\\.[a-z]+") ? folder.resolve(argument) : argument;
  }
}
