package io.credence.drools;

import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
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
        .hasMessageEndingWith("it was not concluded.\nNothing was concluded.");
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
}
