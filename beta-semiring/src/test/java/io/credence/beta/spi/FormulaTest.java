package io.credence.beta.spi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.credence.beta.Label;
import java.util.List;
import org.junit.jupiter.api.Test;

class FormulaTest {
  private static Quantity owned(Quantity value, long key) {
    return value.ownedBy(new Quantity.Owner("", "", "", 0, 0, key));
  }

  private static Label scorecard(double location, double scale) {
    Quantity ratio = Quantity.of(Quantity.Kind.RATIO, location, scale);
    return Label.of(Formula.scorecard(0, List.of(ratio), 1), 0.5);
  }

  @Test
  void scorecardHasTheMomentsOfAPlainSumOverAFineGrid() {
    for (double[] card : new double[][] {{0.3, 0.01}, {-2, 1}, {4, 3}, {-20, 40}}) {
      double mean = 0;
      double square = 0;
      for (int i = -10_000; i <= 10_000; i++) {
        double z = i / 1000.0;
        double mass = Math.exp(-z * z / 2) / Math.sqrt(2 * Math.PI) / 1000;
        double p = 1 / (1 + Math.exp(-card[0] - card[1] * z));
        mean += mass * p;
        square += mass * p * p;
      }
      Label label = scorecard(card[0], card[1]);
      assertThat(label.mean(0)).isCloseTo(mean, within(1e-9));
      assertThat(label.variance(0)).isCloseTo(square - mean * mean, withinPercentage(1e-4));
    }
  }

  @Test
  void rareScorecardHasTheMeanOfALogNormal() {
    assertThat(scorecard(-100, 4).mean(0)).isCloseTo(Math.exp(-100 + 8), withinPercentage(1e-6));
    assertThat(scorecard(100, 4).mean(1)).isCloseTo(Math.exp(-100 + 8), withinPercentage(1e-6));
  }

  @Test
  void scorecardBeyondTheRangeOfADoubleIsStillALabel() {
    assertThat(scorecard(-5000, 1).mean(0)).isZero();
    assertThat(scorecard(0, 1e9).mean(0)).isCloseTo(0.5, within(1e-6));
    assertThat(scorecard(1, 1e-200).isFixed()).isTrue();
  }

  @Test
  void exponentialRateOverItsOwnExposureGivesAUniformChance() {
    Label label = Label.of(Formula.within(Quantity.rate(0.5, 7), 7), 0.5);

    assertThat(label.alpha(0)).isCloseTo(1, within(1e-12));
    assertThat(label.alpha(1)).isCloseTo(1, within(1e-12));
    assertThat(Label.of(Formula.within(Quantity.rate(3, 7), 0), 0.5).mean(0)).isZero();
  }

  @Test
  void oppositeErrorsCancelInASum() {
    Quantity one = owned(Quantity.unknownRatio().with(new Loadings("fit", List.of(1.0))), 1);
    Quantity other = owned(Quantity.unknownRatio().with(new Loadings("fit", List.of(-0.8))), 2);

    assertThat(Formula.scorecard(0, List.of(one, other), 1, 1).score(0).length())
        .isCloseTo(Math.sqrt(4 + 4 - 2 * 0.8 * 4), within(1e-12));
    assertThat(Formula.of(List.of(one)).score(0).correlation(Formula.of(List.of(other)).score(0)))
        .isCloseTo(-0.8, within(1e-12));
  }

  @Test
  void valuesOutOfRangeAreRefused() {
    assertThatThrownBy(() -> Quantity.ratio(0, 2)).hasMessageContaining("above 0");
    assertThatThrownBy(() -> Quantity.ratio(8, 2)).hasMessageContaining("lower one first");
    assertThatThrownBy(() -> Quantity.rate(1, 0)).hasMessageContaining("exposure");
    assertThatThrownBy(() -> Quantity.rate(Double.NaN, 1)).hasMessageContaining("events");
    assertThatThrownBy(() -> Formula.within(Quantity.rate(1, 1), -1)).hasMessageContaining("span");
    assertThatThrownBy(() -> new Loadings("fit", List.of(0.9, 0.9)))
        .hasMessageContaining("squares");
  }
}
