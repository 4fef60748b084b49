package io.credence.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ValidateCommandTest {
  private static final String LOANS =
      """
      declare Loan amount : int  status : String end
      uncertain Default()
      uncertain Grade( amount : int, letter : String )
      uncertain rule "<b>Large</b>" observed 0 of 0 when Loan( amount > 10 ) then Default() end
      uncertain rule "Small" probability( 0.1 ) when Loan( amount <= 10 ) then Default() end
      uncertain rule "Grade" when Loan( $a : amount )
      then one of Grade( $a, "none" ) weight %s  Grade( $a, "B" ) weight %s end
      evidence rule "Bad" when Loan( status == "bad" ) then Default() end
      evidence rule "Good" when Loan( status == "good" ) then not Default() end
      """;

  @TempDir Path folder;

  private Path file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  private Path history() throws IOException {
    return file(
        "history.csv",
        """
        Unnamed: 0,Amount,Status,Grade,Branch
        0,20,bad,none,north
        1,20,bad,b,south
        2,5,good,NA,north
        3,30,good,none,north
        4,30,,B,north
        """);
  }

  @Test
  void aPlainTableGivesFactsChoicesAndByEvidenceRulesOutcomes() throws IOException {
    Path model = file("m.udrl", LOANS.formatted(1, 1));
    Path page = folder.resolve("r.html");

    Cli scored =
        Cli.run(
            "validate",
            model,
            history(),
            "--predict=default",
            "--skip-unknown-fields",
            "--folds=2",
            "--format=csv",
            "--method=probability",
            "--report",
            page);
    Cli learned = Cli.run("learn", model, history(), "--skip-field=branch", "--rows=1-4");

    assertThat(scored.out())
        .isEqualTo(
            """
            row,atom,probability,outcome,low,high
            2,Default(),0.5,true,0.5,0.5
            3,Default(),0.6666666666667,true,0.6666666666667,0.6666666666667
            4,Default(),0.1,false,0.1,0.1
            5,Default(),0.6666666666667,false,0.6666666666667,0.6666666666667
            """);
    assertThat(page)
        .content()
        .contains("&lt;b&gt;Large", "Reliability diagram")
        .doesNotContain("<b>");
    assertThat(learned.out()).isEqualTo(LOANS.formatted(3, 2).replace("0 of 0", "2 of 3"));
  }

  @Test
  void columnsThatTheRulesDoNotKnowAreNamed() throws IOException {
    Cli run =
        Cli.run("validate", file("m.udrl", LOANS.formatted(1, 1)), history(), "--predict=Default");

    assertThat(run.code()).isEqualTo(1);
    assertThat(run.err()).contains("history.csv:1:1:", "for: Branch.", "--skip-unknown-fields");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--predict=y --max-log-loss=0.7 | 0 |",
        "--predict=y --max-log-loss=0.69 | 1 | the log loss is 0.693147, above the limit of 0.69",
        "--predict=y --max-log-loss=NaN | 2 | must be 0 or more",
        "--predict=z | 1 | no case says whether z held",
        "--predict=y --folds=1 | 2 | at least 2",
        "--predict=y --folds=3 | 1 | cannot be 3 folds of 2 cases",
        "--predict=y --rows=3- | 1 | there are only 2 cases",
        "--predict=y --rows=2-1 | 2 | --rows must be like"
      })
  void theExitCodeSaysWhetherTheModelPassed(String options, int code, String said)
      throws IOException {
    Stream<Object> files =
        Stream.of("validate", file("m.pl", "0.5::y."), file("c.csv", "y\ntrue\nfalse\n"));

    Cli run = Cli.run(Stream.concat(files, Stream.of(options.split(" "))).toArray());

    assertThat(run.code()).isEqualTo(code);
    assertThat(run.err()).contains(Objects.toString(said, ""));
  }

  @Test
  void aMisspeltLabelValueStopsValidation() throws IOException {
    Path values = file("LabelValue.csv", "name,label\nSmal,0.2\n");

    Cli run =
        Cli.run(
            "validate",
            file("m.udrl", LOANS.formatted(1, 1)),
            history(),
            values,
            "--predict=Default",
            "--skip-unknown-fields");

    assertThat(run.code()).isEqualTo(1);
    assertThat(run.err()).contains("Did you mean \"Small\"?");
  }
}
