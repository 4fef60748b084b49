package io.credence.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class InferCommandTest {
  /** Beta(1, 3) has mean 1/4, variance 3/80, and quantiles 1 - cbrt(1 - q). */
  private static final String PROGRAM =
      "beta(1,3)::café.\n0.00000025::rare.\nquery(café).\nquery(rare).\n";

  @TempDir Path folder;

  @Test
  void tableShowsEachConclusionReadably() throws IOException {
    assertThat(Cli.run("infer", program(PROGRAM), "--method", "first-order"))
        .isEqualTo(
            new Cli(
                0,
                """
                Conclusion  Probability  90% interval      Belief  Disbelief  Uncertainty
                café        0.250        0.017 to 0.632    0       0.500      0.500
                rare        2.5e-7       2.5e-7 to 2.5e-7  <0.001  >0.999     0
                """,
                ""));
  }

  @Test
  void everyFormatTellsApproximateFromExact() throws IOException {
    Path file = program("0.5::a. 0.5::b :- a. c. query(b). query(c).");
    Path page = folder.resolve("page.html");

    String table = Cli.run("infer", file, "--budget=1", "--approximate", "--report=" + page).out();
    Cli json = Cli.run("infer", file, "--budget=1", "--approximate", "--format=json");
    Cli csv = Cli.run("infer", file, "--budget=1", "--approximate", "--format=csv");

    assertThat(table).containsPattern("(?m)^b .* approximate$").containsPattern("(?m)^c .* exact$");
    assertThat(Files.readString(page)).containsOnlyOnce("<small class='approximate'>");
    assertThat(json.conclusion("b").get("exact").asBoolean(true)).isFalse();
    assertThat(json.conclusion("c").get("exact").asBoolean(false)).isTrue();
    assertThat(csv.out()).containsPattern("(?m)^b,.*,false$").containsPattern("(?m)^c,.*,true$");
    assertThat(Cli.run("explain", file, "--atom=b", "--budget=1", "--approximate").out())
        .contains("b by \"b :- a\" (0.500)", "need exact inference")
        .doesNotContain("No derivation");
    assertThat(Cli.run("infer", file, "--budget=1").err()).contains("budget of 1 steps");
    assertThat(Cli.run("translate", "../examples/fraud/fraud.udrl").out())
        .contains(".approximate(");
    assertThat(Cli.run("translate", "../examples/fraud/fraud.udrl", "--no-approximate").out())
        .contains(".file(")
        .doesNotContain(".approximate(");
  }

  @Test
  void jsonHasEveryFieldInFull() throws IOException {
    Cli run = Cli.run("infer", program(PROGRAM), "--method=first-order", "--format=JSON");
    JsonNode cafe = run.conclusion("café");
    assertThat(cafe.fieldNames())
        .toIterable()
        .containsExactly(
            "atom", "mean", "variance", "alpha", "beta", "opinion", "interval", "method", "exact");
    assertThat(cafe.get("variance").asDouble()).isCloseTo(3 / 80.0, within(1e-12));
    assertThat(cafe.get("beta").asDouble()).isCloseTo(3, within(1e-9));
    assertThat(cafe.at("/interval/high").asDouble()).isCloseTo(1 - Math.cbrt(0.05), within(1e-8));
    assertThat(cafe.at("/opinion/baseRate").asDouble()).isEqualTo(0.5);
    assertThat(cafe.get("method").asText()).isEqualTo("first-order");
    assertThat(run.conclusion("rare").get("alpha").isNull()).isTrue();
  }

  @Test
  void csvHasAHeaderAndNoFormula() throws IOException {
    Cli run =
        Cli.run(
            "infer",
            program("0.5::(-(a,b,c)).\nquery(-(a,b,c))."),
            "--method=probability",
            "--format=csv");
    assertThat(run.out().lines())
        .hasSize(2)
        .startsWith(
            "atom,mean,variance,alpha,beta,belief,disbelief,uncertainty,baseRate,low,high,method,exact")
        .last()
        .asString()
        .startsWith("\"'")
        .endsWith("(a,b,c)\",0.5,0.0,,,0.5,0.5,0.0,0.5,0.5,0.5,probability,true");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-16", "UTF-16LE", "windows-1252"})
  void programMayBeInAnyEncodingWithAnyLineEnds(String encoding) throws IOException {
    Path saved =
        Files.write(folder.resolve("saved.pl"), PROGRAM.replace("\n", "\r\n").getBytes(encoding));
    assertThat(Cli.run("infer", saved).out())
        .contains("café")
        .isEqualTo(Cli.run("infer", program(PROGRAM)).out());
  }

  @Test
  void seedAndSamplesSelectTheDraws() throws IOException {
    Path file = program("beta(2,3)::a. beta(2,3)::b. c :- a, b. query(c).");
    Cli first = Cli.run("infer", file, "--method=sampling", "--format=csv", "--samples=64");
    assertThat(Cli.run("infer", file, "--method=sampling", "--format=csv", "--samples=64"))
        .isEqualTo(first);
    assertThat(
            Cli.run("infer", file, "--method=sampling", "--format=csv", "--samples=64", "--seed=1")
                .out())
        .isNotEqualTo(first.out());
    assertThat(Cli.run("infer", file, "--method=sampling", "--format=csv").out())
        .isNotEqualTo(first.out());
  }

  @Test
  void problemIsReportedAndTheRestIsPrinted() throws IOException {
    Path file =
        program(
            "0.3::a.\n0.5::b.\nc :- b.\nevidence(b).\nevidence(c, false).\nquery(a).\nquery(b).");
    Cli run = Cli.run("infer", file, "--format", "json");
    assertThat(run.code()).isEqualTo(1);
    assertThat(run.json().findValuesAsText("atom")).containsExactly("a");
    assertThat(run.json().at("/problems/0/kind").asText()).isEqualTo("impossible-evidence");
    assertThat(run.err()).startsWith(file + ":");
  }

  @Test
  void badInputExitsWithOneAndNamesItsPlace() throws IOException {
    Path file = program("a.\nb :- .\n");
    Cli run = Cli.run("infer", file);
    assertThat(run.code()).isEqualTo(1);
    assertThat(run.out()).isEmpty();
    assertThat(run.err()).startsWith(file + ":2:").doesNotContain("\tat ");
  }

  @Test
  void groundingLimitCanBeSet() throws IOException {
    Cli run =
        Cli.run(
            "infer", program("p(X) :- Y is X+1, p(Y).\nquery(p(0))."), "--grounding-limit", 1000);
    assertThat(run.code()).isEqualTo(1);
    assertThat(run.err()).contains("p/1", "--grounding-limit");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          infer                          | Missing required parameter
          infre a.pl                     | Did you mean infer?
          infer a.pl --metod auto        | Did you mean --method?
          infer a.pl --method best       | is not one of probability, subjective-logic
          infer a.pl --format xml        | is not one of table, json, csv
          infer a.pl --samples 1         | --samples must lie between
          infer a.pl --budget 0          | --budget must lie between
          infer a.pl --grounding-limit 0 | at least 1
          infer a.udrl                   | Use 'credence run'
          infer --report a.pl b.pl       | would write to a.pl
          run a.pl                       | Use 'credence infer'
          run facts.json                 | no rule file
          run a.udrl f.json ./f.json     | named twice
          run --export a.udrl b.udrl     | would write to a.udrl
          run a.udrl --max-firings 0     | at least 1
          """)
  void badUsageExitsWithTwo(String line, String reason) {
    Cli run = Cli.run((Object[]) line.split(" "));
    assertThat(run.code()).isEqualTo(2);
    assertThat(run.out()).isEmpty();
    assertThat(run.err()).contains(reason);
  }

  @Test
  void helpAndVersionGoToStandardOutput() {
    assertThat(Cli.run("--help").out()).contains("run", "infer", "Exit codes");
    assertThat(Cli.run("run", "--help").out()).contains("--classpath", "--export");
    assertThat(Cli.run("--version").out()).containsPattern("credence \\d.*\\RDrools \\d");
  }

  @Test
  void resultsThatCannotBeWrittenAreAFailure() throws IOException {
    OutputStream full =
        new OutputStream() {
          @Override
          public void write(int b) throws IOException {
            throw new IOException("No space left on device");
          }
        };
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    String[] args = {"infer", program(PROGRAM).toString()};
    assertThat(Main.execute(args, full, new PrintStream(err, true, UTF_8), false)).isEqualTo(1);
    assertThat(err.toString(UTF_8)).containsOnlyOnce("No space left");
  }

  @Test
  void progressIsErasedBeforeAMessage() {
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    try (Terminal terminal =
        new Terminal(OutputStream.nullOutputStream(), new PrintStream(err, true, UTF_8), false)) {
      terminal.step("Inferring");
      terminal.progress(0.25);
      terminal.draw();
      terminal.say("done");
    }
    assertThat(err.toString(UTF_8))
        .matches("\r\\e\\[KInferring\\.{3} 25% \\(\\d+ s\\)\r\r\\e\\[Kdone\\R");
  }

  private Path program(String text) throws IOException {
    return Files.writeString(folder.resolve("program.pl"), text);
  }
}
