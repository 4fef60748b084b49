package io.credence.beta;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.api.Test;

class OpinionTest {

  static void assertOpinion(Opinion found, double b, double d, double u, double a) {
    double[] parts = {found.belief(), found.disbelief(), found.uncertainty(), found.baseRate()};
    assertThat(parts).containsExactly(new double[] {b, d, u, a}, within(1e-12));
  }

  @Test
  void observationsBecomeShares() {
    assertOpinion(Opinion.observed(6, 8), 0.6, 0.2, 0.2, 0.5);
    assertOpinion(Opinion.observed(6, 8, 0.1, 12), 0.3, 0.1, 0.6, 0.1);
    assertThat(Opinion.observed(0, 0, 0.1)).isEqualTo(Opinion.vacuous(0.1));
  }

  @Test
  void convertsToAndFromBetaAtAnyBaseRateAndPriorWeight() {
    Opinion opinion = Opinion.of(0.25, 0.5, 0.25, 0.125);
    assertThat(opinion.toBeta()).isEqualTo(Beta.of(2.25, 5.75));
    assertThat(opinion.toBeta(8)).isEqualTo(Beta.of(9, 23));
    assertOpinion(Beta.of(2.25, 5.75).toOpinion(0.125), 0.25, 0.5, 0.25, 0.125);
    assertOpinion(Beta.of(9, 23).toOpinion(0.125, 8), 0.25, 0.5, 0.25, 0.125);
  }

  @Test
  void momentsGiveTheStrengthOfTheirBeta() {
    assertOpinion(Opinion.fromMoments(0.7, 0.21 / 11, 0.5), 0.6, 0.2, 0.2, 0.5);
    assertOpinion(Opinion.fromMoments(0.7, 0, 0.5), 0.7, 0.3, 0, 0.5);
  }

  @Test
  void theFloorRaisesTheStrengthAndKeepsTheMean() {
    // At mean 0.1 the strength must be at least W·a/μ = 10.
    assertOpinion(Beta.of(0.2, 1.8).toOpinion(), 0, 0.8, 0.2, 0.5);
    assertOpinion(Opinion.fromMoments(0.9, 0.05, 0.5), 0.8, 0, 0.2, 0.5);
  }

  @Test
  void extremeMomentsGiveAValidOpinionThatProjectsToTheMean() {
    double[] values = {0, 1e-300, 1e-12, 0.01, 0.25, 0.5, 0.99, 1 - 1e-12, 1};
    for (double mean : values) {
      for (double variance : values) {
        for (double baseRate : values) {
          Opinion found = Opinion.fromMoments(mean, variance, baseRate);
          assertThat(found.probability()).isCloseTo(mean, withinPercentage(1e-12));
          assertThat(found.belief() + found.disbelief() + found.uncertainty())
              .isCloseTo(1, within(1e-15));
        }
      }
    }
  }

  @Test
  void aCertainOpinionHasNoBeta() {
    assertThatIllegalStateException().isThrownBy(Opinion.certain(0.3, 0.5)::toBeta);
    assertThatIllegalStateException().isThrownBy(Opinion.vacuous(0)::toBeta);
  }

  @Test
  void roundingInTheSharesIsForgiven() {
    assertOpinion(Opinion.of(0.9, 0.1, 1 - 0.9 - 0.1), 0.9, 0.1, 0, 0.5);
    assertOpinion(Opinion.of(0.3333333, 0.3333333, 0.3333333), 1 / 3.0, 1 / 3.0, 1 / 3.0, 0.5);
  }

  @Test
  void badSharesAreRefused() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Opinion.of(0.5, 0.4, 0.3))
        .withMessageContaining("must sum to 1, but 0.5 + 0.4 + 0.3 is 1.2");
    assertThatIllegalArgumentException().isThrownBy(() -> Opinion.of(Double.NaN, 0.5, 0.5));
    assertThatIllegalArgumentException().isThrownBy(() -> Opinion.of(1.2, -0.2, 0));
    assertThatIllegalArgumentException().isThrownBy(() -> Opinion.vacuous(Double.NaN));
    assertThatIllegalArgumentException().isThrownBy(() -> Opinion.fromMoments(0.5, -1, 0.5));
  }
}
