package io.credence.beta;

import static io.credence.beta.OpinionTest.assertOpinion;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Expected values are the formulas of the paper's appendix, worked out in exact fractions. */
class SubjectiveLogicTest {
  private final Semiring<Opinion> logic = Semiring.subjectiveLogic();
  private final Opinion x = Opinion.of(0.2, 0.5, 0.3, 0.2);
  private final Opinion y = Opinion.of(0.1, 0.7, 0.2, 0.3);
  private final Opinion evidence = Opinion.of(0.6, 0.2, 0.2, 0.5);

  @Test
  void sumFollowsThePaper() {
    assertOpinion(logic.plus(x, y), 0.3, 0.46, 0.24, 0.5);
  }

  @Test
  void aSumWithNegativeDisbeliefKeepsItsProjection() {
    // The formula gives ⟨0.7, −0.15, 0.45, 0.4⟩, which projects to 0.88.
    Opinion sum = logic.plus(Opinion.of(0.4, 0.1, 0.5, 0.2), Opinion.of(0.3, 0.3, 0.4, 0.2));
    assertOpinion(sum, 0.8, 0, 0.2, 0.4);
  }

  @Test
  void productFollowsThePaper() {
    assertOpinion(logic.times(x, y), 163 / 4700.0, 0.85, 271 / 2350.0, 0.06);
  }

  @Test
  void divisionFollowsThePaper() {
    assertOpinion(logic.divide(x, evidence), 17 / 84.0, 3 / 8.0, 71 / 168.0, 0.4);
  }

  @Test
  void divisionUndoesAProduct() {
    assertOpinion(logic.divide(logic.times(x, y), y), 0.2, 0.5, 0.3, 0.2);
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "base rate too high, 0.2, 0.5, 0.3, 0.5",
    "disbelief too low, 0.5, 0.1, 0.4, 0.2",
    "belief too low, 0.05, 0.5, 0.45, 0.2",
    "uncertainty too low, 0.45, 0.5, 0.05, 0.2"
  })
  void anUndefinedDivisionIsVacuous(String why, double b, double d, double u, double a) {
    assertOpinion(logic.divide(Opinion.of(b, d, u, a), evidence), 0, 0, 1, 0.5);
  }

  @Test
  void evidenceThatUnderflowsGivesTheVacuousOpinion() {
    Opinion all = logic.one();
    for (int i = 0; i < 2000; i++) {
      all = logic.times(all, evidence);
    }
    assertOpinion(logic.divide(logic.times(x, all), all), 0, 0, 1, 0.5);
    assertOpinion(logic.divide(logic.zero(), logic.zero()), 0, 0, 1, 0.5);
  }

  @Test
  void negationSwapsBeliefAndDisbelief() {
    assertOpinion(logic.negate(x), 0.5, 0.2, 0.3, 0.8);
    assertOpinion(logic.label(Label.of(x), 0), 0.2, 0.5, 0.3, 0.2);
    assertOpinion(logic.label(Label.of(x), 1), 0.5, 0.2, 0.3, 0.8);
  }

  @ParameterizedTest
  @CsvSource({"0", "0.2", "1"})
  void zeroAndOneAreNeutral(double baseRate) {
    Opinion any = Opinion.of(0.2, 0.5, 0.3, baseRate);
    assertOpinion(logic.plus(logic.zero(), any), 0.2, 0.5, 0.3, baseRate);
    assertOpinion(logic.times(logic.one(), any), 0.2, 0.5, 0.3, baseRate);
    assertOpinion(logic.times(any, logic.label(Label.of(1), 0)), 0.2, 0.5, 0.3, baseRate);
    assertThat(logic.times(logic.zero(), any).probability()).isCloseTo(0, within(1e-15));
  }
}
