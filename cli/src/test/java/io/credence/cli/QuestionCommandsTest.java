package io.credence.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class QuestionCommandsTest {
  @TempDir Path folder;

  @Test
  void aTotalIsOfItsAmountsAsWrittenAndItsNameStaysText() throws IOException {
    Path rules =
        Files.writeString(
            folder.resolve("r.udrl"),
            """
            uncertain Lost( amount : double )
            uncertain fact Lost( 0.1 ) probability( 0.5 )
            uncertain fact Lost( 0.2 ) probability( 0.5 )
            total "=<b>" of $a when Lost( $a : amount ) end
            """);
    Path page = folder.resolve("page.html");

    Cli csv =
        Cli.run(
            "total",
            rules,
            "--set=Lost(0.1)",
            "--above=0.3",
            "--samples=64",
            "--format=csv",
            "--report=" + page);

    assertThat(csv.out().lines())
        .contains("'=<b>,mean,,0.2,0.0", "'=<b>,quantile,0.95,0.3,0.0")
        .anyMatch(line -> line.startsWith("'=<b>,chanceAbove,0.3,0.0,"));
    assertThat(Files.readString(page)).contains("=&lt;b&gt;").doesNotContain("<b>");
  }

  /** The top event has the probability 0.5 × (1 − 0.5 × 0.75) = 0.3125. */
  @Test
  void aFaultTreeGetsItsImportanceMeasuresWithNoNumberForInfinity() throws IOException {
    Path tree =
        Files.writeString(
            folder.resolve("t.pl"), "0.5::a. 0.5::b. 0.25::c. g :- b. g :- c. top :- a, g.");

    Cli json = Cli.run("influence", tree, "--atom=top", "--basic", "--format=json");

    assertThat(json.out())
        .containsIgnoringWhitespaces(
            "\"birnbaum\":0.625,\"fussellVesely\":1.0,\"riskAchievementWorth\":2.0,\"riskReductionWorth\":null")
        .doesNotContain("\"g\"");
    assertThat(Cli.run("influence", tree, "--atom=top", "--among=gg").err())
        .contains("no other fact of the type gg");
    assertThat(Cli.run("influence", tree).err()).contains("either --atom or --total");
    assertThat(Cli.run("what-if", tree, "--set=a", "--set=not a").err())
        .contains("--set: a is set both true and false");
  }
}
