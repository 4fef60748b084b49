package io.credence.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ExplainCommandTest {
  @TempDir Path folder;

  private Path file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  @Test
  void jsonNamesLabelsByTheirRulesAndTheFactsThatTheyRead() throws IOException {
    Path rules =
        file(
            "hot.udrl",
            """
            declare Sensor name : String  hits : int end
            uncertain Hot( name : String )
            uncertain Fire( room : String )
            uncertain rule "Sensors" observed $hits of 8
            when Sensor( $name : name, $hits : hits ) then Hot( $name ) end
            uncertain rule "Heat" observed 4 of 8
            when exists Hot() then Fire( "a b" ) end
            """);
    Path facts = file("Sensor.csv", "name,hits\nx,4\ny,1\n");

    JsonNode json =
        Cli.run("explain", rules, facts, "--atom=Fire( 'a b' )", "--format=json").json();

    // P = h(1 - (1 - x)(1 - y)) at h = x = 0.5 and y = 0.2, and each variance is m(1 - m)/11.
    double[] parts = {0.6 * 0.6 * 0.25, 0.4 * 0.4 * 0.25, 0.25 * 0.25 * 0.16};
    JsonNode shares = json.get("uncertaintyShares");
    assertThat(json.get("atom").asText()).isEqualTo("Fire(\"a b\")");
    assertThat(shares.findValuesAsText("label"))
        .containsExactly("Heat", "Sensors for Sensor(\"x\",4)", "Sensors for Sensor(\"y\",1)");
    for (int i = 0; i < parts.length; i++) {
      assertThat(shares.get(i).get("share").asDouble()).isCloseTo(parts[i] / 0.14, within(1e-9));
    }
    assertThat(json.at("/derivations/0/steps").findValuesAsText("atom"))
        .containsExactly("Fire(\"a b\")", "Hot(\"x\")");
    assertThat(json.at("/derivations/0/steps/1/facts").asText()).isEqualTo("Sensor(\"x\",4)");
  }

  @Test
  void jsonGivesTheProbabilityWithoutEachObservation() throws IOException {
    Path program = file("p.pl", "0.2::a. 0.5::b. c :- a. c :- b. evidence(c).");

    JsonNode json = Cli.run("explain", program, "--atom=a", "--format=json").json();

    assertThat(json.at("/evidenceEffects/0/probabilityWithout").asDouble())
        .isCloseTo(0.2, within(1e-12));
    assertThat(json.at("/evidenceEffects/0/change").asDouble())
        .isCloseTo(0.2 / 0.6 - 0.2, within(1e-12));
  }

  @Test
  void anUnknownAtomIsBadInputAndAMissingOneIsBadUsage() throws IOException {
    Path program = file("p.pl", "0.2::late(1). query(late(_)).");

    Cli unknown = Cli.run("explain", program, "--atom=late(2)");

    assertThat(unknown.code()).isEqualTo(1);
    assertThat(unknown.out()).isEmpty();
    assertThat(unknown.err()).contains("The nearest conclusion is late(1).");
    assertThat(Cli.run("explain", program).code()).isEqualTo(2);
  }

  @Test
  void plainInsertIsTracedToAMatchThatNoLongerHoldsInItsOwnFile() throws IOException {
    Path rules =
        file(
            "desk.drl",
            """
            declare Claim id : int  open : boolean end
            declare Paid claim : int end
            rule "Pay" when $c : Claim( $id : id, open ) then
              insert( new Paid( $id ) ); modify( $c ) { setOpen( false ) } end
            """);
    Path facts = file("Claim.csv", "id,open\n1,true\n2,false\n");

    JsonNode paid = Cli.run("explain", rules, facts, "--atom=Paid(1)", "--format=json").json();
    JsonNode unpaid = Cli.run("explain", rules, facts, "--atom=Paid(2)", "--format=json").json();

    assertThat(paid.at("/insertedBy/0/place").asText()).isEqualTo(rules + ":3:1");
    assertThat(paid.at("/insertedBy/0/facts/0").asText()).startsWith("Claim(1,");
    assertThat(unpaid.get("present").asBoolean()).isFalse();
    assertThat(unpaid.at("/whyNot/0/values/open").asText()).isEqualTo("false");
  }
}
