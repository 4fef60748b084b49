package io.credence.aproblog;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.credence.beta.Label;
import org.junit.jupiter.api.Test;

class SupposedProgramTest {
  private static final Program GARDEN =
      Program.parse(
          "garden.pl", "0.2::rain. 0.5::sprinkler. wet :- rain. wet :- sprinkler. query(rain).");

  @Test
  void furtherEvidenceAndOtherLabelsFollowBayesRule() {
    Program wet = GARDEN.given("wet", true);

    assertThat(wet.infer().estimate("rain").mean()).isCloseTo(0.2 / 0.6, within(1e-12));
    assertThat(wet.withLabel("sprinkler", Label.of(0.25)).infer().estimate("rain").mean())
        .isCloseTo(0.2 / 0.4, within(1e-12));
    assertThat(wet.mostProbable(Settings.defaults()).trueFacts())
        .containsExactly("sprinkler", "wet");
    assertThat(GARDEN.infer().estimate("rain").mean()).isEqualTo(0.2);
  }

  @Test
  void aMisspeltNameIsAnErrorThatOffersTheRightOne() {
    assertThatThrownBy(() -> GARDEN.given("rian", false).infer()).hasMessageContaining("rain");
    assertThatThrownBy(() -> GARDEN.withLabel("sprinklr", Label.of(0.1)).infer())
        .hasMessageContaining("Did you mean \"sprinkler\"?");
  }

  @Test
  void thePlanSaysWhenALargeComponentWasRefused() {
    Program pairs =
        Program.parse(
            "pairs.pl", "0.5::c(X) :- between(1,12,X). 0.5::e :- c(X), c(Y), X < Y. query(e).");

    assertThat(pairs.infer(Settings.defaults().withBudget(50)).plans())
        .singleElement()
        .satisfies(
            plan -> {
              assertThat(plan.facts()).isEqualTo(13);
              assertThat(plan.way()).contains("over the budget");
              assertThat(plan.rules()).singleElement().asString().startsWith("e :- c(X)");
            });
  }
}
