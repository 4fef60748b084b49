package io.credence.drools;

import static io.credence.drools.Rules.assertProbability;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.credence.aproblog.InputException;
import java.io.IOException;
import java.io.StringReader;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.kie.api.KieBase;
import org.kie.api.KieServices;
import org.kie.api.builder.KieFileSystem;
import org.kie.api.io.KieResources;
import org.kie.api.io.ResourceType;
import org.kie.api.runtime.KieSession;

/** Rules that are not files on disk. */
class ResourcesTest {
  private static final KieResources RESOURCES = KieServices.get().getResources();
  private static final RuleLoader LOADER = Credence.loader().withExecutableModel(Rules.EXECUTABLE);
  private static final String RAIN =
      "package acme;\nuncertain Rain( on : String )\nuncertain fact Rain( \"Zürich\" ) probability( 0.4 )\n";
  private static final String WORDS = "[when]it rains=Rain()\n[then]it pours=Rain( \"all\" )\n";
  private static final String SENTENCES =
      "package acme;\nuncertain rule \"s\" probability( 0.5 )\nwhen\nit rains\nthen\nit pours\nend\n";

  @TempDir Path folder;

  @Test
  void filesOfSeveralFormatsLoadFromAJar() throws IOException {
    Path jar = folder.resolve("rules.jar");
    try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar))) {
      for (var file : Map.of("a/r.udrl", RAIN, "w.dsl", WORDS, "s.dslr", SENTENCES).entrySet()) {
        out.putNextEntry(new JarEntry(file.getKey()));
        out.write(file.getValue().getBytes(UTF_8));
      }
    }
    try (var classes = new URLClassLoader(new URL[] {jar.toUri().toURL()}, Rules.CLASSES)) {
      RuleLoader loader = LOADER.withClassLoader(classes);

      assertPours(loader.loadFromClassPath("classpath:a/r.udrl", "/w.dsl", "s.dslr"));
      assertThatThrownBy(() -> loader.loadFromClassPath("r.udrl"))
          .isInstanceOf(InputException.class)
          .hasMessageStartingWith("r.udrl: is not on the class path.");
      assertThatThrownBy(() -> loader.loadFromClassPath("a"))
          .hasMessageContaining("Name each file");
    }
  }

  @Test
  void aResourcesFormatComesFromItsPathOrItsTypeAndItsEncodingIsHonoured() {
    assertPours(
        LOADER.load(
            RESOURCES.newByteArrayResource(RAIN.getBytes(ISO_8859_1), "ISO-8859-1"),
            RESOURCES.newReaderResource(new StringReader(WORDS)).setResourceType(ResourceType.DSL),
            RESOURCES.newByteArrayResource(SENTENCES.getBytes(UTF_8)).setSourcePath("s.dslr")));
  }

  @Test
  void aStringLoadsAndItsErrorsCarryItsName() {
    assertProbability(Rules.run(LOADER.loadText("rain", RAIN)), "Rain(\"Zürich\")", 0.4);
    assertThatThrownBy(() -> LOADER.loadText("rain.udrl", RAIN.replace("0.4", "4")))
        .hasMessageStartingWith("rain.udrl:3:33: ");
  }

  @Test
  void aFileThatWasWrittenIntoAFileSystemUntranslatedIsWarnedOf() {
    KieFileSystem files = KieServices.get().newKieFileSystem();
    files.write("src/main/resources/acme/raw.udrl", RAIN).write("src/main/resources/r.udrl", RAIN);

    String log =
        Rules.logOf(
            () ->
                LOADER.addTo(
                    files,
                    RESOURCES.newReaderResource(new StringReader(RAIN)).setSourcePath("r.udrl")));

    assertThat(log).contains("acme/raw.udrl: this file was never translated").hasLineCount(1);
  }

  private static void assertPours(KieBase base) {
    KieSession session = Rules.run(base);
    assertProbability(session, "Rain(\"Zürich\")", 0.4);
    assertProbability(session, "Rain(\"all\")", 0.2);
  }

  @Test
  void dmnFileWithoutItsDroolsModuleNamesTheModule(@TempDir Path folder) throws Exception {
    Path model = Files.writeString(folder.resolve("a.dmn"), "<definitions/>");

    assertThatThrownBy(() -> Credence.load(model))
        .hasMessageStartingWith(model + ":")
        .hasMessageContaining("kie-dmn-core");
  }
}
