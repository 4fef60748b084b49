package io.credence.drools;

import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Public, so that rules can import {@link Storm}. */
public class VerifierTest {
  /** An uncertain type that is a Java class. */
  public static final class Storm extends UncertainFact {
    private final String name;

    public Storm(String name) {
      this.name = name;
    }

    public String getName() {
      return name;
    }
  }

  private static Verifier empty;
  private static Verifier shop;

  /** "observed 2 of 8" is Beta(3, 7): a mean of 0.3, and an uncertainty of 2/10. */
  @BeforeAll
  static void load(@TempDir Path folder) throws IOException {
    String rules =
        """
        package towns;
        import io.credence.drools.VerifierTest.Storm;
        declare Shop name : String  floor : int end
        uncertain Flooded( shop : String, floor : int )
        declare Siren @role( event ) town : String end
        declare Knock @role( event ) door : int end
        declare Closed shop : String @key end
        uncertain Lost( id : int )
        uncertain Alarm( town : String )
        uncertain rule "Sirens" probability( 0.5 )
        when Siren( $town : town ) over window:time( 10m ) from entry-point "street"
        then Alarm( $town ) end
        uncertain rule "Front" when Knock( $d : door ) from entry-point "front" then Lost( $d ) end
        uncertain rule "Back" when Knock( $d : door ) from entry-point "back" then Lost( -$d ) end
        rule "Close" when Flooded( $shop : shop ) then insert( new Closed( $shop ) ); end
        uncertain rule "Floods" observed 2 of 8
        when Shop( $name : name, $floor : floor, floor < 1 ) then Flooded( $name, $floor ) end
        """;
    empty = Verifier.of(Credence.load(Files.writeString(folder.resolve("t.udrl"), rules)));
    shop = empty.givenDeclared("Shop", Map.of("name", "The Ark"));
  }

  @Test
  void trueClaimsPassAndGivenLeavesItsVerifierAlone() {
    shop.concludes("Flooded( \"The Ark\", 0 )")
        .withProbability(0.3, 0.001)
        .withUncertaintyAtMost(0.21)
        .and()
        .doesNotConclude("Flooded(\"TheArk\",0)");
    assertThatThrownBy(() -> empty.concludes("Flooded(\"The Ark\",0)"))
        .isInstanceOf(AssertionError.class)
        .hasMessageContaining("Nothing matches Shop(")
        .hasMessageEndingWith("\nNothing was concluded.");
  }

  @Test
  void everyFalseClaimFailsWithWhatWasConcluded() {
    String atom = "Flooded(\"The Ark\",0)";
    String listing = "\nConcluded:\n  " + atom + "  probability 0.300, uncertainty 0.200";
    Verifier.Check flood = shop.concludes(atom);
    assertThatThrownBy(() -> flood.withProbability(0.5, 0.1))
        .hasMessageContainingAll("within 0.1 of 0.5, but it is 0.3", listing);
    assertThatThrownBy(() -> flood.withProbability(Double.NaN, 1)).hasMessageEndingWith(listing);
    assertThatThrownBy(() -> flood.withUncertaintyAtMost(0.1)).hasMessageEndingWith(listing);
    assertThatThrownBy(() -> shop.concludes("Flooded(\"Mill\",0)")).hasMessageEndingWith(listing);
    assertThatThrownBy(() -> shop.doesNotConclude(atom)).hasMessageEndingWith(listing);
  }

  @Test
  void javaFactsAreFoundByTheirFields() {
    Verifier storm = empty.given(Uncertain.of(new Storm("Ada"), 0.25));
    storm.doesNotConclude(new Storm("Bo")).concludes(new Storm("Ada")).withProbability(0.25, 1e-12);
    assertThatThrownBy(() -> storm.doesNotConclude(new Storm("Ada")))
        .hasMessageStartingWith("Did not expect Storm(\"Ada\")");
  }

  @Test
  void longListingStartsWithTheConclusionInQuestion() {
    Verifier many = shop;
    for (int i = 0; i < 25; i++) {
      many = many.givenDeclared("Shop", Map.of("name", "A" + i));
    }
    Verifier.Check flood = many.concludes("Flooded(\"The Ark\",0)");
    assertThatThrownBy(() -> flood.withUncertaintyAtMost(0))
        .hasMessageContainingAll("Concluded:\n  Flooded(\"The Ark\"", "and 6 more");
  }

  @Test
  void vacuousConclusionOfAProblemNeverPasses() {
    Storm storm = new Storm("Ada");
    Verifier torn =
        empty.given(Uncertain.of(storm, 0.5), Evidence.of(storm, true), Evidence.of(storm, false));
    assertThatThrownBy(() -> torn.concludes(storm).withProbability(0.5, 0.1))
        .hasMessageStartingWith("Some conclusions could not be computed");
  }

  @Test
  void slipsInNamesAndValuesAreRefused() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> shop.doesNotConclude("Floded(\"Mill\",0)"))
        .withMessageContaining("towns.Flooded");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> shop.givenDeclared("Shop", Map.of("storey", 1)))
        .withMessageContaining("[name, floor]");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> shop.givenDeclared("Shop", Map.of("floor", 0.5)))
        .withMessageContaining("Shop.floor cannot be 0.5");
  }

  @Test
  void failedCheckGivesTheReasons() {
    Verifier high = empty.givenDeclared("Shop", Map.of("name", "Loft", "floor", 3));
    assertThatThrownBy(() -> high.concludes("Flooded(Loft,3)"))
        .hasMessageContainingAll(
            "\"Floods\"", "floor < 1 fails for Shop(\"Loft\",3), where floor is 3.");
    assertThatThrownBy(() -> shop.doesNotConclude("Flooded"))
        .hasMessageContaining("By \"Floods\" on Shop(\"The Ark\",0)");
    assertThatThrownBy(() -> shop.doesNotConclude("Closed(\"The Ark\")"))
        .hasMessageContainingAll("\"Close\"", "Inserted it on Flooded(\"The Ark\",0)");
    shop.concludes("Closed(\"The Ark\")")
        .withProbability(1, 0)
        .and()
        .doesNotConclude("Closed(Loft)");
  }

  @Test
  void noSpellingOfAConcludedFactPassesForAnAbsentOne() {
    Verifier lost = empty.givenDeclaredIn("front", "Knock", Map.of("door", 1));
    for (String misfit :
        List.of(
            "Lost( id=1 )",
            "Lost(id: 1)",
            "Lost()",
            "Lost(1,1)",
            "Lost(one)",
            "Lost(1.5)",
            "Lost(1",
            "Lost(1,)")) {
      assertThatIllegalArgumentException()
          .as(misfit)
          .isThrownBy(() -> lost.doesNotConclude(misfit));
    }
    for (String same :
        List.of(
            "Lost(01)",
            "Lost(1.0)",
            "Lost(\"1\")",
            "lost(+1)",
            "towns.Lost(1L)",
            "Lost(_)",
            "Lost")) {
      assertThatThrownBy(() -> lost.doesNotConclude(same)).hasMessageStartingWith("Did not expect");
    }
    assertThatThrownBy(() -> shop.doesNotConclude("Flooded('The Ark', 0)"))
        .hasMessageStartingWith("Did not expect");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> shop.doesNotConclude("Flooded(shop=\"The Ark\", 0)"));
    lost.doesNotConclude("Lost(2)").doesNotConclude("Lost(-1)");
  }

  @Test
  void factGoesWhereTheRulesReadItOrIsRefused() {
    empty.givenDeclared("Siren", Map.of("town", "York")).concludes("Alarm(\"York\")");
    empty.givenDeclaredIn("back", "Knock", Map.of("door", 1)).concludes("Lost(-1)");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> empty.givenDeclared("Knock", Map.of()))
        .withMessageContaining("[back, front]");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> empty.givenDeclaredIn("front", "Siren", Map.of()))
        .withMessageContaining("[street]");
  }

  @Test
  void windowFollowsTheClock() {
    Instant noon = Instant.parse("2020-01-01T12:00:00Z");
    Map<String, String> york = Map.of("town", "York");
    Verifier twice =
        empty
            .at(noon)
            .givenDeclared("Siren", york)
            .after(Duration.ofMinutes(6))
            .givenDeclared("Siren", york);
    twice.concludes("Alarm(York)").withProbability(0.75, 1e-12);
    twice.at(noon.plusSeconds(601)).concludes("Alarm(York)").withProbability(0.5, 1e-12);
    twice.after(Duration.ofMinutes(11)).doesNotConclude("Alarm(York)");
    assertThatIllegalArgumentException().isThrownBy(() -> twice.at(noon.plusSeconds(60)));
  }
}
