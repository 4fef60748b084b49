package io.credence.beta;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BetaTest {

  @Test
  void observationsAreAddedToThePrior() {
    assertThat(Beta.observed(8, 10)).isEqualTo(Beta.of(9, 3));
    assertThat(Beta.observed(8, 10, 0.25)).isEqualTo(Beta.of(8.5, 3.5));
    assertThat(Beta.observed(8, 10, 0.25, 8)).isEqualTo(Beta.of(10, 8));
  }

  @Test
  void momentsConvertBothWaysWithoutAFloor() {
    assertThat(Beta.of(9, 3).mean()).isEqualTo(0.75);
    assertThat(Beta.of(9, 3).variance()).isCloseTo(27.0 / (144 * 13), within(1e-17));
    Beta arcsine = Beta.fromMoments(0.5, 0.125);
    assertThat(arcsine).isEqualTo(Beta.of(0.5, 0.5)).hasToString("Beta(0.5, 0.5)");
  }

  @ParameterizedTest
  @CsvFileSource(resources = "/beta-reference.csv")
  void agreesWithScipy(
      double a, double b, double chance, double x, double below, double above, double density) {
    Beta beta = Beta.of(a, b);
    assertThat(beta.quantile(chance)).isCloseTo(x, withinPercentage(1e-6));
    assertThat(beta.cdf(x)).isCloseTo(below, withinPercentage(1e-5));
    assertThat(beta.chanceAbove(x)).isCloseTo(above, withinPercentage(1e-5));
    assertThat(beta.density(x)).isCloseTo(density, withinPercentage(1e-5));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-300, 1e-12, 0.01, 7, 1e9, 1e24})
  void matchesTheClosedFormWhenOneShapeIsOne(double shape) {
    // Beta(1, b) has the cdf 1 − (1 − x)^b, and Beta(a, 1) has x^a.
    assertThat(Beta.of(1, shape).quantile(0.05))
        .isCloseTo(-Math.expm1(Math.log(0.95) / shape), withinPercentage(1e-8));
    assertThat(Beta.of(shape, 1).chanceAbove(0.1))
        .isCloseTo(-Math.expm1(shape * Math.log(0.1)), withinPercentage(1e-6));
  }

  @Test
  void hugeStrengthsGiveTheNormalInterval() {
    Beta beta = Beta.of(3e23, 7e23);
    double reach = 1.6448536269514722 * Math.sqrt(0.21e-24);
    assertThat(beta.interval(0.9).low()).isCloseTo(0.3 - reach, within(3e-16));
    assertThat(beta.interval(0.9).high()).isCloseTo(0.3 + reach, within(3e-16));
    assertThat(beta.cdf(0.3 + reach)).isCloseTo(0.95, within(1e-4));
  }

  @Test
  void nearCertaintyMirrorsNearImpossibility() {
    Interval rare = Beta.of(3, 3e12).interval(0.9);
    Interval sure = Beta.of(3e12, 3).interval(0.9);
    assertThat(sure.low()).isCloseTo(1 - rare.high(), within(2e-16));
    assertThat(sure.high()).isCloseTo(1 - rare.low(), within(2e-16));
  }

  @Property(tries = 3000, seed = "1")
  void anyShapesGiveAnIntervalThatLeavesTheRightTails(
      @ForAll @DoubleRange(min = -40, max = 40) double logAlpha,
      @ForAll @DoubleRange(min = -40, max = 40) double logBeta) {
    Beta beta = Beta.of(Math.pow(10, logAlpha), Math.pow(10, logBeta));
    Interval interval = beta.interval(0.9);
    double under = 1 - 1e-12;
    double over = 1 + 1e-12;
    assertThat(beta.cdf(interval.low() * under - 1e-300)).isBetween(0.0, 0.050001);
    assertThat(beta.cdf(interval.low() * over + 1e-300)).isBetween(0.049999, 1.0);
    assertThat(beta.chanceAbove(interval.high() * over + 1e-300)).isBetween(0.0, 0.050001);
    assertThat(beta.chanceAbove(interval.high() * under - 1e-300)).isBetween(0.049999, 1.0);
  }

  @Test
  void theEndsAreExact() {
    Beta beta = Beta.of(1, 4);
    assertThat(beta.interval(1)).isEqualTo(new Interval(1, 0, 1));
    assertThat(beta.density(0)).isEqualTo(4);
    assertThat(beta.density(1)).isZero();
    assertThat(beta.density(2)).isZero();
    assertThat(Beta.of(0.5, 4).density(0)).isInfinite();
    assertThat(beta.cdf(-1)).isZero();
    assertThat(beta.chanceAbove(0)).isOne();
  }

  @ParameterizedTest
  @CsvSource({"NaN, 1", "1, NaN", "0, 1", "-1, 1", "Infinity, 1", "1e308, 1e308"})
  void badShapesAreRefused(double a, double b) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Beta.of(a, b))
        .withMessageContaining("Give a finite number above 0");
  }

  @ParameterizedTest
  @CsvSource({"12, 10", "-1, 10", "NaN, 10", "1, NaN", "1, Infinity"})
  void badCountsAreRefusedAndQuoted(String successes, String trials) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Beta.observed(Double.parseDouble(successes), Double.parseDouble(trials)))
        .withMessageContaining(successes + " of " + trials);
  }

  @ParameterizedTest
  @CsvSource({"0.5, 0.25", "0.5, 0", "0.5, NaN", "0, 0.1"})
  void impossibleVariancesAreRefused(double mean, double variance) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Beta.fromMoments(mean, variance))
        .withMessageContaining("Give a variance");
  }

  @Test
  void badArgumentsAreRefused() {
    Beta beta = Beta.of(2, 2);
    assertThatIllegalArgumentException().isThrownBy(() -> beta.interval(90));
    assertThatIllegalArgumentException().isThrownBy(() -> beta.chanceAbove(Double.NaN));
    assertThatIllegalArgumentException().isThrownBy(() -> Beta.observed(0, 5, 0));
    assertThatIllegalArgumentException().isThrownBy(() -> new Interval(0.9, 0.6, 0.4));
  }
}
