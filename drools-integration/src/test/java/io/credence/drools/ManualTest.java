package io.credence.drools;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The samples on the manual's pages run, and print what the pages say. */
class ManualTest {
  private static final String PROGRAM =
      """
      import acme.Open;
      import io.credence.aproblog.*;
      import io.credence.beta.Opinion;
      import io.credence.drools.*;
      import java.nio.file.Path;
      import org.kie.api.KieBase;
      import org.kie.api.runtime.*;
      import org.kie.api.runtime.rule.FactHandle;
      public class Sample { public static void run(Path folder) { %s } }
      """;

  @TempDir Path folder;

  @Test
  void theRuleLanguagesExamplesMakeOneFile() throws Exception {
    String page = Files.readString(Path.of("../docs/rule-language.md"));
    Path rules = Files.writeString(folder.resolve("water.udrl"), joined(page, "drl"));
    RuleLoader loader = Credence.loader().withExecutableModel(Rules.EXECUTABLE);

    assertThat(printedBy(() -> Rules.run(loader.load(rules)))).isEqualTo(joined(page, "text"));
  }

  @Test
  void theEmbeddingExamplesMakeOneProgram() throws Exception {
    String page = Files.readString(Path.of("../docs/embedding.md"));
    Files.writeString(folder.resolve("doors.udrl"), joined(page, "drl"));
    StringBuilder statements = new StringBuilder();
    Path type = folder.resolve("Open.java");
    for (String block : blocks(page, "java")) {
      if (block.startsWith("package")) {
        Files.writeString(type, block);
      } else {
        statements.append(block);
      }
    }
    Path sample = Files.writeString(folder.resolve("Sample.java"), PROGRAM.formatted(statements));
    String classPath = System.getProperty("java.class.path");
    String[] arguments = {
      "-proc:none", "-cp", classPath, "-d", "" + folder, "" + type, "" + sample
    };
    assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, arguments)).isZero();

    ClassLoader before = Thread.currentThread().getContextClassLoader();
    try (var classes = new URLClassLoader(new URL[] {folder.toUri().toURL()}, Rules.CLASSES)) {
      Thread.currentThread().setContextClassLoader(classes);
      var run = classes.loadClass("Sample").getMethod("run", Path.class);
      assertThat(printedBy(() -> run.invoke(null, folder))).isEqualTo(joined(page, "text"));
    } finally {
      Thread.currentThread().setContextClassLoader(before);
    }
  }

  private static String printedBy(Callable<?> sample) throws Exception {
    PrintStream standardOutput = System.out;
    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    System.setOut(new PrintStream(printed, true, StandardCharsets.UTF_8));
    try {
      sample.call();
    } finally {
      System.setOut(standardOutput);
    }
    return printed.toString(StandardCharsets.UTF_8).replace(System.lineSeparator(), "\n");
  }

  private static String joined(String page, String language) {
    return String.join("", blocks(page, language));
  }

  private static List<String> blocks(String page, String language) {
    return Pattern.compile("```" + language + "\n(.*?)```", Pattern.DOTALL)
        .matcher(page)
        .results()
        .map(block -> block.group(1))
        .toList();
  }
}
