package io.credence.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The expected values are noisy-ors of the labels, worked out by hand. */
class CompareCommandTest {
  private static final String OLD =
      """
      declare Loan id : int  score : int end
      declare Decline loan : int @key end
      uncertain Default( loan : int )
      uncertain Late( loan : int )
      uncertain rule "Any" probability( 0.1 ) when Loan( $i : id ) then Default( $i ) end
      uncertain rule "Low" probability( 0.5 ) when Loan( $i : id, score < 600 ) then Default( $i ) end
      uncertain rule "Sign" probability( 0.9 ) when Default( $i : loan ) then Late( $i ) end
      uncertain rule "Slip" probability( 0.1 ) when Loan( $i : id ) then Late( $i ) end
      rule "Decline" when Default( $i : loan, probability > 0.5 ) then insert( new Decline( $i ) ); end
      """;

  /** A new field, a new type and a new global, none of which the old rules know. */
  private static final String NEW =
      OLD.replace("score : int end", "score : int  young : boolean end")
              .replace("score < 600", "score < limit, young == true")
          + """
          global Integer limit;
          declare Guarantor loan : int end
          uncertain rule "Unbacked" probability( 0.6 ) when Loan( $i : id, id == 3 ) not Guarantor( loan == $i ) then Default( $i ) end
          """;

  @TempDir Path folder;

  @Test
  void listsWhatMovedCameAndWentThoughTheVersionsKnowOtherFacts() throws IOException {
    Path facts =
        file(
            "facts.json",
            """
        {"globals": {"limit": 600}, "Guarantor": [{"loan": 1}],
         "Loan": [{"id": 1, "score": 500, "young": true}, {"id": 2, "score": 500, "young": false}, {"id": 3, "score": 700, "young": true}]}
        """);
    Cli run = compare(facts, "--format=json", "--max-change=0.6");
    JsonNode json = run.json();
    assertThat(json.get("compared").asInt()).isEqualTo(6);
    assertThat(json.get("conclusions").findValuesAsText("atom"))
        .containsExactly("Default(3)", "Default(2)", "Late(3)", "Late(2)");
    assertThat(json.at("/conclusions/0/new").asDouble()).isCloseTo(1 - 0.9 * 0.4, within(1e-12));
    assertThat(json.at("/conclusions/1/old").asDouble()).isCloseTo(1 - 0.9 * 0.5, within(1e-12));
    assertThat(json.get("came").findValuesAsText("fact")).containsExactly("Decline(3)");
    assertThat(json.get("gone").findValuesAsText("fact")).containsExactly("Decline(2)");
    assertThat(run.code()).isEqualTo(1);
    assertThat(run.err())
        .isEqualToIgnoringNewLines(
            "credence: 2 facts came or went, above the limit of 0 (--max-facts).");
  }

  @Test
  void casesHaveTheirEvidenceBeforeRulesActAndBothVersionsAreScored() throws IOException {
    Path cases = file("cases.csv", "id,score,young,Late,Default\n1,500,no,,no\n2,500,no,no,no\n");
    Cli run =
        compare(
            "--cases",
            cases,
            "--global=limit=600",
            "--predict=Default",
            "--format=json",
            "--fail-if-worse");
    JsonNode json = run.json();
    assertThat(run.code()).as(run.err()).isZero();
    // Not to be late is ten times as likely without a default.
    double old = 0.055 / (0.055 + 0.45);
    double now = 0.01 / (0.01 + 0.9);
    assertThat(json.get("gone").findValuesAsText("row")).containsExactly("2");
    assertThat(run.conclusion("Default(2)").get("old").asDouble()).isCloseTo(old, within(1e-12));
    assertThat(json.at("/scores/old/logLoss").asDouble())
        .isCloseTo(-Math.log(0.45 * (1 - old)) / 2, within(1e-12));
    assertThat(json.at("/scores/new/logLoss").asDouble())
        .isCloseTo(-Math.log(0.9 * (1 - now)) / 2, within(1e-12));
  }

  @Test
  void outcomeThatAnEvidenceRuleReadsIsHiddenFromTheDecisionsToo() throws IOException {
    String rules =
        OLD.replace("score : int end", "score : int  bad : boolean end")
            + """
        evidence rule "Bad" when Loan( $i : id, bad == true ) then Default( $i ) end
        evidence rule "Good" when Loan( $i : id, bad == false ) or Loan( $i : id, score < 0 ) then not Default( $i ) end
        """;
    Cli run =
        Cli.run(
            "compare",
            "--old",
            file("old.udrl", rules),
            "--new",
            file("new.udrl", rules.replace("( 0.5 )", "( 0.2 )")),
            "--cases",
            file("cases.csv", "id,score,bad\n1,500,yes\n2,500,no\n"),
            "--predict=Default",
            "--format=json");
    assertThat(run.err()).isEmpty();
    assertThat(run.conclusion("Default(2)").get("new").asDouble())
        .isCloseTo(1 - 0.9 * 0.8, within(1e-12));
    assertThat(run.json().get("gone").findValuesAsText("fact"))
        .containsExactly("Decline(1)", "Decline(2)");
    assertThat(run.json().at("/scores/old/logLoss").asDouble())
        .isCloseTo(-Math.log(0.55 * 0.45) / 2, within(1e-12));
  }

  @Test
  void limitsFailABuild() throws IOException {
    Path cases = file("cases.csv", "id,score,young,Default\n1,500,no,yes\n");
    Cli run =
        compare(
            "--cases",
            cases,
            "--global=limit=600",
            "--predict=Default",
            "--fail-if-worse",
            "--max-change=0.4",
            "--max-facts=1");
    assertThat(run.code()).isEqualTo(1);
    assertThat(run.err())
        .contains(
            "moves by 0.450, above the limit of 0.4", "log loss rises from 0.597837 to 2.30259")
        .doesNotContain("--max-facts");
  }

  @Test
  void conclusionThatAProblemTouchesIsNotSaidToHaveMoved() throws IOException {
    String clash =
        """
        evidence rule "Yes" when Loan( $i : id ) then Late( $i ) end
        evidence rule "No" when Loan( $i : id ) then not Late( $i ) end
        """;
    Cli run =
        Cli.run(
            "compare",
            "--old",
            file("old.udrl", OLD),
            "--new",
            file("new.udrl", OLD + clash),
            file("Loan.csv", "id,score\n1,700"));
    assertThat(run.code()).isEqualTo(1);
    assertThat(run.out()).startsWith("0 of 0 conclusions moved");
    assertThat(run.err()).contains("under the new rules");
  }

  private Cli compare(Object... more) throws IOException {
    return Cli.run(
        Stream.concat(
                Stream.of(
                    "compare", "--old", file("old.udrl", OLD), "--new", file("new.udrl", NEW)),
                Stream.of(more))
            .toArray());
  }

  private Path file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }
}
