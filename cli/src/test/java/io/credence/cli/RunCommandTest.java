package io.credence.cli;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RunCommandTest {
  private static final Path FRAUD = Path.of("../examples/fraud");
  private static final String CARDS =
      """
      package bank;
      declare Card id : int end
      uncertain Stolen( card : int )
      uncertain rule "Theft" observed 2 of 8 when Card( $id : id ) then Stolen( $id ) end
      """;

  @TempDir Path folder;

  /** The expected values are ProbLog's, and complex-step derivatives of its circuit. */
  @Test
  void fraudExampleAndItsExportAgreeWithProbLog() {
    Path export = folder.resolve("fraud.pl");
    Cli run =
        Cli.run(
            "run",
            FRAUD.resolve("facts.json"),
            FRAUD.resolve("fraud.udrl"),
            "--method=first-order",
            "--format=json",
            "--export",
            export);
    assertThat(run.err()).isEmpty();
    assertThat(run.code()).isZero();
    JsonNode fraud = run.conclusion("Fraud(10)");
    assertThat(fraud.get("mean").asDouble()).isCloseTo(0.527141747058, within(1e-9));
    assertThat(fraud.get("variance").asDouble()).isCloseTo(0.0462603457216, within(1e-9));
    assertThat(
            Cli.run("infer", export, "--method=first-order", "--format=json")
                .json()
                .findValues("variance"))
        .anySatisfy(
            variance -> assertThat(variance.asDouble()).isCloseTo(0.0462603457216, within(1e-9)));
  }

  @Test
  void onlyFactsThatRulesInsertedAreListed() throws IOException {
    String rules =
        CARDS
            + """
            declare Alert card : int  note : String end
            rule "Warn" when Stolen( $c : card, probability > 0.2 ) then insert( new Alert( $c, "café" ) ); end
            """;
    Path saved =
        Files.write(folder.resolve("cards.udrl"), rules.replace("\n", "\r\n").getBytes(UTF_16));
    Cli run = Cli.run("run", saved, file("Card.csv", "id\n10\n2\n"), "--format=json");
    assertThat(run.json().findValuesAsText("atom")).containsExactly("Stolen(2)", "Stolen(10)");
    assertThat(run.json().findValuesAsText("fact"))
        .containsExactly("Alert(2,\"café\")", "Alert(10,\"café\")");
    assertThat(run.json().at("/facts/0/fields")).hasToString("{\"card\":2,\"note\":\"café\"}");
  }

  @Test
  void factFilesGiveLabelsAndEvidenceAndAProblemStaysLocal() throws IOException {
    Path stolen = file("Stolen.csv", "card,label,evidence\n1,0.5,\n2,,yes\n3,,yes\n3,,no\n");
    Cli run =
        Cli.run(
            "run",
            file("cards.udrl", CARDS),
            file("Card.csv", "id\n1\n2\n3"),
            stolen,
            "--format=json",
            "--method=probability");
    assertThat(run.code()).isEqualTo(1);
    assertThat(run.err()).contains("Stolen(3)");
    assertThat(run.json().findValuesAsText("atom")).containsExactly("Stolen(1)", "Stolen(2)");
    assertThat(run.conclusion("Stolen(1)").get("mean").asDouble())
        .isCloseTo(1 - 0.7 * 0.5, within(1e-12));
    assertThat(run.conclusion("Stolen(2)").get("mean").asDouble()).isCloseTo(1, within(1e-12));
  }

  @Test
  void usersClassesComeFromTheClassPathAndGlobalsMustBeSet() throws IOException {
    Path source =
        file("Sale.java", "package acme; public record Sale(String shop, double total) {}");
    Path classes = folder.resolve("classes");
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, "-d", classes.toString(), source.toString()))
        .isZero();
    Path rules =
        file(
            "sales.udrl",
            """
            import acme.Sale;
            global Double limit;
            uncertain Odd( shop : String )
            uncertain rule "Large" probability( 0.4 )
            when Sale( $shop : shop, total > limit ) then Odd( $shop ) end
            """);
    Path sales = file("sales.csv", "Shop;Total\nA;800,5\nB;799,5\n");
    Cli run =
        Cli.run(
            "run", rules, sales, "--classpath", classes, "--global", "limit=800", "--format=json");
    assertThat(run.json().findValuesAsText("atom")).as(run.err()).containsExactly("Odd(\"A\")");
    assertThat(Cli.run("run", rules, sales, "--classpath", classes))
        .isEqualTo(
            new Cli(
                1,
                "",
                rules
                    + ":2:1: the rules read the global limit, which is not set. Add --global limit=VALUE."
                    + System.lineSeparator()));
  }

  @Test
  void missingClassPathEntryIsNamed() throws IOException {
    Path missing = folder.resolve("domain.jar");
    assertThat(Cli.run("run", file("cards.udrl", CARDS), "-cp", missing).err())
        .startsWith(missing + ": this is on --classpath");
  }

  @Test
  void exceptionInAConsequenceNamesTheRule() throws IOException {
    Path rules =
        file(
            "cards.udrl",
            CARDS + "rule \"Divide\" when Card( $id : id ) then int x = 1 / $id; end");
    Cli run = Cli.run("run", rules, file("Card.csv", "id\n0"));
    assertThat(run.code()).isEqualTo(1);
    assertThat(run.out()).isEmpty();
    assertThat(run.err())
        .startsWith(rules + ":5:1: rule \"Divide\" threw ArithmeticException")
        .hasLineCount(1);
  }

  @Test
  void exceptionInAConditionNamesTheRule() throws IOException {
    Path rules =
        file(
            "notes.drl",
            "declare Note text : String end\nrule \"Long\" when Note( text.charAt(9) == 'x' ) then end");
    Cli run = Cli.run("run", rules, file("Note.csv", "text\nshort"));
    assertThat(run.code()).isEqualTo(1);
    assertThat(run.err())
        .startsWith(rules + ":2:1: ")
        .contains("StringIndexOutOfBounds")
        .hasLineCount(1);
  }

  @Test
  void endlessFiringStopsAndNamesTheRule() throws IOException {
    Path rules =
        file(
            "cards.udrl",
            CARDS + "rule \"Spin\" when $c : Card( id > 0 ) then modify( $c ) { setId( 1 ) } end");
    Cli run = Cli.run("run", rules, file("Card.csv", "id\n1"), "--max-firings", 500);
    assertThat(run.code()).isEqualTo(1);
    assertThat(run.out()).isEmpty();
    assertThat(run.err()).contains("fired 500 times", "\"Spin\"", "--max-firings");
  }

  private Path file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }
}
