package io.credence.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ExampleFilesTest {
  private static final Path CLAIMS = Path.of("../examples/authoring");
  private static final Path FRAUD = Path.of("../examples/fraud");

  @ParameterizedTest
  @ValueSource(strings = {"claims.dslr", "claims.drl.csv", "claims.drl.xlsx"})
  void sentencesAndTablesGiveTheNoisyOrOfTheirLabels(String rules) {
    Cli run =
        Cli.run(
            "run",
            CLAIMS.resolve("claims.udrl"),
            CLAIMS.resolve("claims.dsl"),
            CLAIMS.resolve(rules),
            CLAIMS.resolve("facts.json"),
            "--method=first-order",
            "--format=json");
    assertThat(run.err()).isEmpty();
    List<Double> expected = List.of(1 - 0.7 * 0.6 * 0.98, 1 - 0.7 * 0.98, 0.02);
    for (int claim = 1; claim <= 3; claim++) {
      assertThat(run.conclusion("Suspect(" + claim + ")").get("mean").asDouble())
          .isCloseTo(expected.get(claim - 1), within(1e-12));
    }
  }

  /**
   * Blocking pays above a probability of 65 / (amount + 115). Only for payment 11 does that, 0.42,
   * lie inside the 90% interval.
   */
  @Test
  void fraudExampleApprovesBlocksAndReviews() {
    Cli run =
        Cli.run("run", FRAUD.resolve("fraud.udrl"), FRAUD.resolve("facts.json"), "--format=json");
    assertThat(run.json().findValuesAsText("fact"))
        .containsExactly(
            "Action(10,\"block\")",
            "Action(11,\"review\")",
            "Action(12,\"approve\")",
            "Action(20,\"approve\")",
            "ReplaceCard(1)");
  }
}
