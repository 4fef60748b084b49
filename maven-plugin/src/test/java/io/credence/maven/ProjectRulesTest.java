package io.credence.maven;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.credence.aproblog.Settings;
import io.credence.drools.spi.project.RuleFolder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.maven.plugin.logging.SystemStreamLog;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Maven itself, and kie-maven-plugin, take part in {@code .ci/checks/50-kjar.sh}. */
class ProjectRulesTest {
  private static final String RESOURCES = "src/main/resources/";
  private static final String SOURCES = "src/main/credence/";
  private static final String CLASSES = "target/classes/";
  private static final String RAIN =
      """
      package sky;
      uncertain Rain()
      uncertain fact Rain() observed 2 of 8
      """;
  private static final String TABLE =
      """
      RuleSet,sky
      RuleTable Clouds
      CONDITION,ACTION,LABEL
      String,,
      length > $param,Rain(),
      Length,Rain,Label
      2,x,0.5
      """;

  @TempDir Path base;
  private final List<String> warnings = new ArrayList<>();
  private List<String> includes = List.of();
  private List<String> excludes = List.of();
  private boolean filtering;

  @Test
  void plainJarGetsTranslationsAndItsSourcesStayClean() throws IOException {
    resource("sky/rain.udrl", RAIN);
    resource("sky/rain.drl.csv", TABLE);
    resource("sky/act.drl", "package sky; rule \"Act\" when Rain( probability > 0.1 ) then end");
    write(SOURCES + "sky/more.drl", "package sky; rule \"More\" when Rain() then end");
    build(false, true);

    assertThat(names(CLASSES))
        .containsExactlyInAnyOrder(
            "act.drl",
            "rain.udrl",
            "rain.credence.drl",
            "rain.csv.credence.drl",
            "more.drl.credence.drl");
    assertThat(names(RESOURCES)).containsExactlyInAnyOrder("rain.udrl", "rain.drl.csv", "act.drl");
    assertThat(base.resolve(CLASSES + "sky/rain.credence.drl"))
        .content()
        .doesNotContain(base.toString());
    assertThat(warnings).singleElement().asString().contains("no META-INF/kmodule.xml");
  }

  @Test
  void theFileOfAUnitGoesWhereDroolsLooksForIt() throws IOException {
    resource(
        "rules/rain.udrl",
        RAIN.replace(
            "package sky;", "package sky; unit Sky; declare Sky extends RuleUnitData end"));
    build(false, false);

    assertThat(base.resolve(CLASSES + "sky/rain.credence.drl")).exists();
    assertThat(base.resolve(CLASSES + "rules/rain.credence.drl")).doesNotExist();
  }

  @Test
  void aTrapInARuleFileIsAWarningWithItsPlace() throws IOException {
    resource("sky/rain.udrl", RAIN + "uncertain fact Rain() probability( 0.5 )\n");
    build(false, false);

    assertThat(warnings)
        .anySatisfy(
            warning ->
                assertThat(warning).startsWith(RESOURCES + "sky/rain.udrl:4:1: Rain() is stated"));
  }

  @Test
  void ordinaryTableAmongTheResourcesIsLeftToDrools() throws IOException {
    resource("rain.udrl", RAIN);
    resource("t.drl.csv", TABLE.replace("LABEL", "NAME").replace("Rain()", "int i;"));
    build(true, false);
    assertThat(names(CLASSES)).containsExactly("rain.credence.drl", "rain.udrl", "t.drl.csv");
  }

  @Test
  void kjarGetsTranslationsWhereItsPluginReadsAndLosesThemWithTheirSource() throws IOException {
    Path source = write(SOURCES + "sky/rain.udrl", RAIN);
    resource("own.credence.drl", "// Not generated.");
    build(true, false);
    assertThat(names(RESOURCES)).containsExactly("own.credence.drl", "rain.credence.drl");

    write(CLASSES + "sky/Rain.class", "");
    write(CLASSES + "sky/Cloud.class", "");
    write(CLASSES + "META-INF/kie/acme/sky/drools-model", "");
    Files.delete(source);
    build(true, false);
    assertThat(names(RESOURCES)).containsExactly("own.credence.drl");
    assertThat(names(CLASSES)).containsExactly("own.credence.drl", "Cloud.class");
  }

  @Test
  void droolsErrorNamesFileAndLineAndNothingIsWritten() throws IOException {
    write(SOURCES + "rain.udrl", RAIN + "rule \"Bad\" when\n  Rain( colour == 1 )\nthen end\n");
    assertThatThrownBy(() -> build(false, true))
        .hasMessageStartingWith("src/main/credence/rain.udrl:5")
        .hasMessageContaining("colour");
    assertThat(names(CLASSES)).isEmpty();
  }

  @Test
  void fileThatNoKieBaseTakesFailsTheBuild() throws IOException {
    write(SOURCES + "rain.udrl", RAIN);
    String module =
        "<kmodule xmlns=\"http://www.drools.org/xsd/kmodule\"><kbase name=\"a\" packages=\"%s\"/></kmodule>";
    for (String packages : List.of("sea", "!sky, *")) {
      resource("META-INF/kmodule.xml", module.formatted(packages));
      assertThatThrownBy(() -> build(false, false))
          .hasMessageContainingAll("rain.udrl: no kbase", "Add sky to");
    }
    resource("META-INF/kmodule.xml", module.formatted("sea, sky.*"));
    build(false, false);
    assertThat(names(CLASSES)).contains("rain.credence.drl");
  }

  @Test
  void uncertainTableAmongAKjarsResourcesMustMove() throws IOException {
    resource("rain.udrl", RAIN);
    resource("rain.drl.csv", TABLE);
    assertThatThrownBy(() -> build(true, false))
        .hasMessageContainingAll("rain.drl.csv", "Move the file to src/main/credence");
  }

  @Test
  void noFileIsOverwrittenByAnother() throws IOException {
    resource("rain.udrl", RAIN);
    Path twin = write(SOURCES + "Rain.udrl", "package sea;");
    assertThatThrownBy(() -> build(false, false))
        .hasMessageContainingAll("Rain.udrl", "and so would src/main/resources/rain.udrl");

    Files.delete(twin);
    resource("rain.credence.drl", "// Mine.");
    assertThatThrownBy(() -> build(true, false)).hasMessageContaining("Credence did not write it");
    assertThat(base.resolve(RESOURCES + "rain.credence.drl")).hasContent("// Mine.");
  }

  @Test
  void misnamedFileIsWarnedOfButALockFileIsNot() throws IOException {
    write(SOURCES + "rates.xlsx", "");
    write(SOURCES + "~$rain.drl.xlsx", "");
    build(false, false);
    assertThat(warnings).hasSize(2);
    assertThat(warnings.get(0)).contains("rates.xlsx is left out");
    assertThat(warnings.get(1)).startsWith("No rule files");
  }

  @Test
  void rulesOfTestsStayOutOfTheJarThoughTheProjectFolderIsAResource() throws IOException {
    write("src/test/resources/trial.udrl", RAIN);
    write(SOURCES + "rain.udrl", RAIN);
    build(false, false);
    assertThat(names(CLASSES)).containsExactly("rain.credence.drl");
  }

  @Test
  void anExcludedDraftDoesNotShipThoughAnEarlierBuildCopiedAndTranslatedIt() throws IOException {
    resource("rain.udrl", RAIN);
    resource("drafts/snow.udrl", RAIN.replace("Rain", "Snow"));
    resource("hail-draft.udrl", RAIN.replace("Rain", "Hail"));
    build(true, false);
    excludes = List.of("drafts/", "**/*-draft.udrl");
    build(true, false);
    assertThat(names(CLASSES))
        .filteredOn(name -> name.endsWith(".drl"))
        .containsExactly("rain.credence.drl");
    assertThat(names(RESOURCES))
        .filteredOn(name -> name.endsWith(".drl"))
        .containsExactly("rain.credence.drl");
  }

  @Test
  void aRuleFileThatIsNotIncludedIsLeftOutWithAWarning() throws IOException {
    write(RESOURCES + "rain.udrl", RAIN);
    includes = List.of("**/*.xml");
    build(false, false);
    assertThat(warnings.get(0)).startsWith("src/main/resources/rain.udrl is left out");
    assertThat(base.resolve(CLASSES + "rain.credence.drl")).doesNotExist();
  }

  @Test
  void aFilteredResourceIsTranslatedAsMavenCopiedItUnderItsOwnName() throws IOException {
    write(RESOURCES + "rain.udrl", RAIN.replace("8", "${days}"));
    write(CLASSES + "rain.udrl", RAIN.replace("8", "31"));
    filtering = true;
    build(false, false);
    assertThat(base.resolve(CLASSES + "rain.credence.drl"))
        .content()
        .contains("observed( 2, 31 )", "src/main/resources/rain.udrl")
        .doesNotContain("${", "target/classes");
  }

  private void build(boolean kjar, boolean check) {
    SystemStreamLog log =
        new SystemStreamLog() {
          @Override
          public void info(CharSequence message) {}

          @Override
          public void warn(CharSequence message) {
            warnings.add(message.toString());
          }
        };
    List<ProjectFolders.Resources> resources =
        List.of(
            new ProjectFolders.Resources(base, Path.of(""), List.of(), List.of(), false),
            new ProjectFolders.Resources(
                base.resolve(RESOURCES), Path.of(""), includes, excludes, filtering));
    ProjectRules rules =
        new ProjectRules(
            new ProjectFolders(base, base.resolve(SOURCES), resources, base.resolve(CLASSES), kjar),
            log);
    rules.removeLeftovers();
    rules.translate(getClass().getClassLoader(), Settings.defaults(), check);
  }

  /** A resource, and the copy that Maven makes of it. */
  private void resource(String path, String text) throws IOException {
    write(RESOURCES + path, text);
    write(CLASSES + path, text);
  }

  private Path write(String path, String text) throws IOException {
    Path file = base.resolve(path);
    Files.createDirectories(file.getParent());
    return Files.writeString(file, text);
  }

  private List<String> names(String folder) {
    return RuleFolder.files(base.resolve(folder)).stream()
        .map(file -> file.getFileName().toString())
        .toList();
  }
}
