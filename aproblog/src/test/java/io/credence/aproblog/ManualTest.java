package io.credence.aproblog;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the samples of docs/aproblog.md. */
class ManualTest {
  private static final Pattern CLAIM = Pattern.compile("% (\\S+): ([0-9.]+)(?: ± ([0-9.]+))?");

  private static List<String> blocks(String language) throws IOException {
    return Pattern.compile("```" + language + "\n(.*?)```", Pattern.DOTALL)
        .matcher(Files.readString(Path.of("../docs/aproblog.md")))
        .results()
        .map(block -> block.group(1))
        .toList();
  }

  @Test
  void programsHaveTheConclusionsInTheirComments() throws IOException {
    assertThat(blocks("prolog")).isNotEmpty();
    for (String text : blocks("prolog")) {
      Results results =
          Program.parse("a.pl", text).infer(Settings.defaults().withMethod(Method.FIRST_ORDER));
      assertThat(results.warnings()).isEmpty();
      assertThat(text).containsPattern(CLAIM);
      for (Matcher claim = CLAIM.matcher(text); claim.find(); ) {
        Estimate estimate = results.estimate(claim.group(1));
        double deviation = claim.group(3) == null ? 0 : Double.parseDouble(claim.group(3));
        assertThat(estimate.mean()).isCloseTo(Double.parseDouble(claim.group(2)), within(5e-4));
        assertThat(Math.sqrt(estimate.variance())).isCloseTo(deviation, within(5e-4));
      }
    }
  }

  @Test
  void javaSamplePrintsWhatItsCommentsSay(@TempDir Path folder) throws Exception {
    String sample = String.join("", blocks("java"));
    Path program = Files.writeString(folder.resolve("alarm.pl"), blocks("prolog").get(0));
    Path source =
        Files.writeString(
            folder.resolve("Sample.java"),
            "import io.credence.aproblog.*; import io.credence.beta.*; import java.nio.file.Path;"
                + " public class Sample { public static void run(Path file, java.io.PrintStream out) {"
                + sample.replace("Path.of(\"alarm.pl\")", "file").replace("System.out", "out")
                + "}}");
    String classes = System.getProperty("java.class.path");
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, "-proc:none", "-cp", classes, source.toString()))
        .isZero();

    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    try (URLClassLoader loader =
        new URLClassLoader(new URL[] {folder.toUri().toURL()}, getClass().getClassLoader())) {
      loader
          .loadClass("Sample")
          .getMethod("run", Path.class, PrintStream.class)
          .invoke(null, program, new PrintStream(printed, true, StandardCharsets.UTF_8));
    }

    List<String> lines = printed.toString(StandardCharsets.UTF_8).lines().toList();
    List<String> promised =
        Pattern.compile("// (.*?)…?\n").matcher(sample).results().map(m -> m.group(1)).toList();
    assertThat(promised).isNotEmpty();
    assertThat(lines).zipSatisfy(promised, (line, start) -> assertThat(line).startsWith(start));
  }
}
