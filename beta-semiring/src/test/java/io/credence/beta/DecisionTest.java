package io.credence.beta;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class DecisionTest {
  private final Decision<String> bet = Decision.of("yes", 1, 0).or("no", 0, 1);

  @Property(tries = 150, seed = "1")
  void agreesWithNumericalIntegration(@ForAll long seed) {
    Random random = new Random(seed);
    double a = 1 + 8 * random.nextDouble();
    double b = 1 + 8 * random.nextDouble();
    // Small whole utilities give parallel lines, equal lines, and three that meet in one point.
    int[][] utilities = new int[1 + random.nextInt(6)][];
    Decision<Integer> decision = null;
    for (int i = 0; i < utilities.length; i++) {
      int[] pair = {random.nextInt(9) - 4, random.nextInt(9) - 4};
      utilities[i] = pair;
      decision = i == 0 ? Decision.of(0, pair[0], pair[1]) : decision.or(i, pair[0], pair[1]);
    }
    Choice<Integer> choice = decision.choose(Beta.of(a, b));

    int steps = 10_000;
    double[] expected = new double[utilities.length];
    double total = 0;
    double beaten = 0;
    double informed = 0;
    for (int step = 0; step < steps; step++) {
      double p = (step + 0.5) / steps;
      double weight = Math.pow(p, a - 1) * Math.pow(1 - p, b - 1);
      double[] here = new double[utilities.length];
      double best = Double.NEGATIVE_INFINITY;
      for (int i = 0; i < utilities.length; i++) {
        here[i] = p * utilities[i][0] + (1 - p) * utilities[i][1];
        expected[i] += weight * here[i];
        best = Math.max(best, here[i]);
      }
      total += weight;
      informed += weight * best;
      beaten += best > here[choice.action()] ? weight : 0;
    }
    double utility = expected[choice.action()] / total;
    for (double other : expected) {
      assertThat(other / total).isLessThanOrEqualTo(utility + 1e-4);
    }
    assertThat(choice.expectedUtility()).isCloseTo(utility, within(1e-4));
    assertThat(choice.chanceAnotherIsBetter()).isCloseTo(beaten / total, within(5e-4));
    assertThat(choice.valueOfKnowing()).isCloseTo(informed / total - utility, within(1e-4));
  }

  @Test
  void withNoEvidenceTheFirstOfTwoEqualBetsIsWrongHalfTheTime() {
    Choice<String> choice = bet.choose(Opinion.vacuous(0.5));
    assertThat(choice.action()).isEqualTo("yes");
    assertThat(choice.chanceAnotherIsBetter()).isCloseTo(0.5, within(1e-12));
    assertThat(choice.valueOfKnowing()).isCloseTo(0.25, within(1e-12));
  }

  @Test
  void aProbabilityThatIsNearlyZeroOrOneIsWorthKnowing() {
    Choice<String> choice = bet.choose(Beta.of(1e-12, 3e-12));
    assertThat(choice.chanceAnotherIsBetter()).isCloseTo(0.25, within(1e-9));
    assertThat(choice.valueOfKnowing()).isCloseTo(0.25, within(1e-9));
  }

  @Test
  void aKnownProbabilityLeavesNothingToLearn() {
    Choice<String> expected = new Choice<>("no", 0.75, 0, 0);
    assertThat(bet.choose(0.25)).isEqualTo(expected);
    assertThat(bet.choose(0.25, 0)).isEqualTo(expected);
    assertThat(bet.choose(Opinion.certain(0.25, 0.5))).isEqualTo(expected);
    assertThat(bet.choose(Beta.of(1e24, 3e24))).isEqualTo(expected);
  }

  @Test
  void badActionsAreRefused() {
    assertThatIllegalArgumentException().isThrownBy(() -> bet.or("maybe", Double.NaN, 0));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> bet.or("no", 1, 1))
        .withMessageContaining("twice");
  }
}
