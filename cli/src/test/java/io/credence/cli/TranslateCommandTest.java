package io.credence.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code translate} and {@code check}. */
class TranslateCommandTest {
  private static final Path CLAIMS = Path.of("../examples/authoring");
  private static final String RAIN =
      "package sky.low;\nuncertain Rain()\nuncertain fact Rain() observed 2 of 8\n";

  @TempDir Path folder;

  @Test
  void printedTranslationKeepsItsLinesAndSettingsAndRunsAsPlainDrl() throws IOException {
    String drl = Cli.run("translate", file("rain.udrl", RAIN), "--method=probability").out();
    assertThat(drl.lines().skip(1).findFirst().orElseThrow()).startsWith("declare Rain ");

    var rain = Cli.run("run", file("rain.drl", drl), "--format=json").conclusion("Rain()");
    assertThat(rain.get("mean").asDouble()).isCloseTo(0.3, within(1e-12));
    assertThat(rain.get("method").asText()).isEqualTo("probability");
  }

  @Test
  void translationOfADeletedFileIsWarnedOfAndPrunedOnRequest() throws IOException {
    Path source = file("rain.udrl", RAIN);
    Path written = folder.resolve("sky/low/rain.credence.drl");
    assertThat(Cli.run("translate", folder, "-o", folder).out()).isEqualTo(written + "\n");

    Files.move(source, folder.resolve("wet.udrl"));
    assertThat(Cli.run("translate", folder, "-o", folder).err()).startsWith(written + ": warning");
    assertThat(written).exists();
    assertThat(Cli.run("translate", folder, "-o", folder, "--prune").code()).isZero();
    assertThat(written).doesNotExist();
    assertThat(folder.resolve("sky/low/wet.credence.drl")).exists();
  }

  @Test
  void errorStopsBothCommandsAtItsLine() throws IOException {
    Path bad = file("bad.udrl", RAIN + "rule \"Bad\" when\n  Rain( colour == 1 )\nthen end\n");
    Path output = folder.resolve("out");
    for (Cli run : List.of(Cli.run("check", bad), Cli.run("translate", bad, "-o", output))) {
      assertThat(run.code()).isEqualTo(1);
      assertThat(run.err()).startsWith(bad + ":5").contains("colour");
      assertThat(run.out()).isEmpty();
    }
    assertThat(output).doesNotExist();
  }

  @Test
  void uncertainTableInsideTheOutputFolderIsRefused() throws IOException {
    Path table = Files.copy(CLAIMS.resolve("claims.drl.csv"), folder.resolve("claims.drl.csv"));
    assertThat(Cli.run("translate", CLAIMS.resolve("claims.udrl"), table, "-o", folder).err())
        .startsWith(table + ": is inside the output folder");
  }

  @Test
  void nothingToCheckIsNoSuccess() throws IOException {
    assertThat(Cli.run("check", folder).err()).contains("holds no rule files");
    assertThat(Cli.run("check", folder.resolve("gone.udrl")).code()).isEqualTo(1);
    assertThat(Cli.run("check", file("facts.json", "{}")).code()).isEqualTo(2);
    assertThat(Cli.run("translate", file("rain.udrl", RAIN), "--prune").code()).isEqualTo(2);
  }

  private Path file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }
}
