package io.credence.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a result says of the run that made it. */
class ProvenanceTest {
  /** By {@code sha256sum}, of {@link #PROGRAM}. */
  private static final String CHECKSUM =
      "6bb9e6060ac609ac0e286c8659d4d3b7ba13a4a6c377635fc3d7cd7cbda971d0";

  private static final String PROGRAM = "0.5::a. query(a).";

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"infer", "most-probable", "explain --atom=a"})
  void jsonHasTheVersionSettingsOptionsAndChecksums(String command) throws IOException {
    Path program = Files.writeString(folder.resolve("p.pl"), PROGRAM);
    List<String> arguments = new ArrayList<>(List.of(command.split(" ")));
    arguments.addAll(List.of(program.toString(), "--budget=777", "--format=json"));
    JsonNode made = Cli.run(arguments.toArray()).json().get("provenance");
    assertThat(Cli.run("--version").out()).startsWith("credence " + made.get("version").asText());
    assertThat(made.get("arguments")).extracting(JsonNode::asText).isEqualTo(arguments);
    assertThat(made.at("/settings/budget").asInt()).isEqualTo(777);
    assertThat(made.at("/inputs/0/name").asText()).isEqualTo(program.toString());
    assertThat(made.at("/inputs/0/sha256").asText()).isEqualTo(CHECKSUM);
  }

  @Test
  void translatedRulesReportTheirOwnSettings() throws IOException {
    Path rules =
        Files.writeString(
            folder.resolve("r.udrl"), "uncertain A()\nuncertain fact A() observed 1 of 8");
    Path drl =
        Files.writeString(folder.resolve("r.drl"), Cli.run("translate", rules, "--seed=5").out());
    assertThat(Cli.run("run", drl, "--format=json").json().at("/provenance/settings/seed").asInt())
        .isEqualTo(5);
  }

  @Test
  void validationReportHasItsRowsInputsSkippedCasesAndFailedLimit() throws IOException {
    Path program =
        Files.writeString(folder.resolve("p.pl"), "0.5::a. b :- a. 0.8::y :- a. 0.1::y.");
    Path cases = Files.writeString(folder.resolve("c.csv"), "a,b,y\n1,1,1\n1,0,1\n0,0,0\n1,1,0\n");
    Path report = folder.resolve("r.html");
    Cli run =
        Cli.run(
            "validate",
            program,
            cases,
            "--predict=y",
            "--rows=1-3",
            "--skip-impossible",
            "--max-log-loss=0.01",
            "--report",
            report);
    assertThat(run.code()).isEqualTo(1);
    assertThat(report)
        .content(UTF_8)
        .contains(
            "--rows=1-3",
            "row 3 is impossible",
            "above the limit of 0.01",
            "c.csv</dt>",
            "p.pl</dt>");
  }

  @Test
  void factsInANamedCodePageMatchRulesInUtf8() throws IOException {
    Path rules =
        Files.writeString(
            folder.resolve("r.udrl"),
            """
        declare Shop city : String end
        uncertain Open()
        uncertain rule "Open" probability( 0.3 ) when Shop( city == "Łódź" ) then Open() end
        """);
    Path shops =
        Files.writeString(
            folder.resolve("Shop.csv"), "city\nŁódź\n", Charset.forName("windows-1250"));
    Cli run = Cli.run("run", rules, shops, "--encoding=windows-1250");
    assertThat(run.out()).contains("0.300");
    assertThat(run.err()).isEmpty();
    assertThat(Cli.run("run", rules, "--encoding=polish").code()).isEqualTo(2);
  }
}
