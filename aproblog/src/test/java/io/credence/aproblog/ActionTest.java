package io.credence.aproblog;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class ActionTest {
  private static final Program GARDEN =
      Program.parse(
          "garden.pl",
          """
          0.3::rain. summer.
          0.9::wet :- rain. 0.5::slip :- wet. 0.2::slip :- \\+summer.
          query(rain). query(wet). query(slip).
          """);

  @Test
  void settingAnAtomSaysNothingOfItsCauses() {
    Results after = GARDEN.set("wet", true).infer();

    assertThat(after.estimate("rain").mean()).isCloseTo(0.3, within(1e-12));
    assertThat(after.estimate("wet").mean()).isEqualTo(1);
    assertThat(after.estimate("slip").mean()).isCloseTo(0.5, within(1e-12));
  }

  @Test
  void evidenceIsAboutTheWorldBeforeTheAction() {
    Results after = GARDEN.given("slip", true).set("wet", false).infer();

    assertThat(after.estimate("rain").mean()).isEqualTo(1);
    assertThat(after.estimate("slip").mean()).isZero();
  }

  /** One success makes Beta(1, 1) into Beta(2, 1), whose mean is 2/3. */
  @Test
  void anActionKeepsWhatItsCaseSaysOfALabel() {
    Program spreading =
        Program.parse(
            "spread.pl",
            """
            0.5::at(a). link(a,b). link(a,c).
            beta(1,1)::at(Y) :- at(X), link(X,Y).
            evidence(at(b)). query(at(c)).
            """);

    assertThat(spreading.set("at(a)", true).infer().estimate("at(c)").mean())
        .isCloseTo(2.0 / 3, within(0.005));
    assertThat(spreading.set("at(a)", false).infer().estimate("at(c)").mean()).isZero();
  }

  @Test
  void whatGroundingHasTakenForGrantedCannotBeSet() {
    assertThatThrownBy(() -> GARDEN.set("summer", false).infer())
        .hasMessageContaining("summer is certain");
    assertThatThrownBy(() -> GARDEN.set("wet", false).set("wet", true))
        .hasMessageContaining("both true and false");
    Program labelled = Program.parse("p.pl", "1.0::summer. 0.2::slip :- \\+summer. query(slip).");
    assertThat(labelled.set("summer", false).infer().estimate("slip").mean())
        .isCloseTo(0.2, within(1e-12));
  }

  /** For Beta(2, 8), the means of θ, θ² and θ³ are 0.2, 6/110 and 24/1320. */
  @Test
  void manyBasicEventsWithOneLabelAreRankedOverItsDraws() {
    Program trains =
        Program.parse(
            "trains.pl",
            """
            beta(2,8)::fails(I) :- between(1,3,I).
            0.000000001::other(I) :- between(1,70,I).
            top :- fails(1), fails(2), fails(3). top :- other(_).
            """);

    Influence found = trains.influence("top", Influence.Among.BASIC, Settings.defaults());

    assertThat(found.value()).isCloseTo(24.0 / 1320, within(1e-4));
    assertThat(found.factors()).hasSize(73);
    assertThat(found.factors().get(72).ifSetTrue().orElseThrow()).isCloseTo(1, within(1e-9));
    assertThat(found.factors().get(0).atom()).isEqualTo("fails(1)");
    assertThat(found.factors().get(0).ifSetTrue().orElseThrow()).isCloseTo(6.0 / 110, within(5e-4));
    assertThat(found.factors().get(0).ifSetFalse().orElseThrow()).isCloseTo(7e-8, within(5e-9));
  }
}
