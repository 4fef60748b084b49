package io.credence.beta;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DecidePageTest {

  @Test
  void theJavaExamplePrintsWhatThePageSays(@TempDir Path folder) throws Exception {
    String page = Files.readString(Path.of("..", "docs", "decide.md"));
    Path source = folder.resolve("Example.java");
    Files.writeString(
        source,
        "import io.credence.beta.*; class Example { public static void main(String[] args) {\n"
            + block(page, "java")
            + "}}");
    Process java =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Duser.language=en",
                "-cp",
                System.getProperty("java.class.path"),
                source.toString())
            .redirectErrorStream(true)
            .start();
    assertThat(java.inputReader().lines()).contains(block(page, "text").strip());
  }

  private static String block(String page, String language) {
    return page.split("```" + language, 2)[1].split("```", 2)[0];
  }
}
