package io.credence.beta;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

/** Expected values are the paper's formulas as printed, in means and variances. */
class BetaSemiringTest {
  private final Semiring<Moments> beta = Semiring.beta();
  private final Moments x = Moments.of(0.2, 0.004);
  private final Moments y = Moments.of(0.5, 0.01);

  private static void assertMoments(Moments found, double mean, double variance) {
    assertThat(found.mean()).isCloseTo(mean, within(1e-14));
    assertThat(found.variance()).isCloseTo(variance, within(1e-14));
  }

  @Test
  void sumAddsMeansAndVariances() {
    assertMoments(beta.plus(x, y), 0.7, 0.014);
  }

  @Test
  void productFollowsThePaper() {
    assertMoments(beta.times(x, y), 0.1, 0.004 * 0.25 + 0.01 * 0.04 + 0.004 * 0.01);
  }

  @Test
  void divisionFollowsThePaper() {
    double terms = 0.004 / 0.04 + (0.01 - 0.004) / 0.09 + 2 * 0.004 / (0.2 * 0.3);
    assertMoments(beta.divide(x, y), 0.4, 0.16 * 0.36 * terms);
  }

  @Test
  void theStrengthIsFlooredAfterEachOperation() {
    Moments vague = Moments.of(0.4, 0.08);
    // Strength 1/(1 − 0.8) = 5, strength 1/0.16 = 6.25, and strength 5 again.
    assertMoments(beta.plus(vague, vague), 0.8, 0.16 / 6);
    assertMoments(beta.times(vague, vague), 0.16, 0.16 * 0.84 / 7.25);
    assertMoments(beta.divide(Moments.of(0.4, 0.001), Moments.of(0.5, 0.08)), 0.8, 0.16 / 6);
  }

  @Test
  void divisionHasNoPoles() {
    assertMoments(beta.divide(beta.zero(), y), 0, 0);
    assertMoments(beta.divide(y, y), 1, 0);
    assertMoments(beta.divide(beta.zero(), beta.zero()), 0.5, 1 / 12.0);
  }

  @Test
  void aNegativeVarianceDoesNotBecomeCertainty() {
    // As printed it is −0.0062. Without the negative middle term:
    double terms = 0.02 / (0.81 * 0.81) + 2 * 0.02 / (0.81 * 0.09);
    assertMoments(
        beta.divide(Moments.of(0.81, 0.02), Moments.of(0.9, 0.008)), 0.9, 0.81 * 0.01 * terms);
  }

  @Test
  void labelsAndNegationKeepTheVariance() {
    Label label = Label.of(Beta.of(9, 3));
    assertMoments(beta.label(label, 0), 0.75, 0.1875 / 13);
    assertMoments(beta.label(label, 1), 0.25, 0.1875 / 13);
    assertMoments(beta.label(Label.of(Dirichlet.of(6, 3, 1)), 1), 0.3, 0.21 / 11);
    assertMoments(beta.label(Label.of(0), 0), 0, 0);
    assertMoments(beta.negate(x), 0.8, 0.004);
    assertMoments(beta.negate(beta.one()), 0, 0);
  }

  @Test
  void zeroAndOneAreNeutral() {
    assertThat(beta.plus(beta.zero(), x)).isEqualTo(x);
    assertThat(beta.times(x, beta.one())).isEqualTo(x);
    assertThat(beta.times(x, beta.zero())).isEqualTo(beta.zero());
  }

  @Test
  void evidenceThatUnderflowsStillDividesToTheRightMean() {
    Moments evidence = beta.one();
    for (int i = 0; i < 100_000; i++) {
      evidence = beta.times(evidence, x);
    }
    assertThat(evidence.mean()).isZero();
    Moments joint = beta.times(evidence, x);
    Moments found = beta.divide(joint, beta.plus(joint, beta.times(evidence, beta.negate(x))));
    assertMoments(found, 0.2, 0.16 / 6);
  }
}
