package io.credence.beta;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class SemiringTest {
  private static final double[] SHAPES = {1e-12, 0.02, 0.5, 1, 3, 40, 1e9};
  private static final double[] BASE_RATES = {0, 1e-12, 0.1, 0.5, 1 - 1e-12, 1};

  @Test
  void probabilityIsPlainArithmetic() {
    Semiring<Double> plain = Semiring.probability();
    assertThat(plain.plus(0.25, 0.5)).isEqualTo(0.75);
    assertThat(plain.times(0.25, 0.5)).isEqualTo(0.125);
    assertThat(plain.divide(0.25, 0.5)).isEqualTo(0.5);
    assertThat(plain.negate(0.25)).isEqualTo(0.75);
    assertThat(plain.label(Label.of(Beta.of(9, 3)), 1)).isEqualTo(0.25);
    assertThatThrownBy(() -> plain.divide(0.0, 0.0)).hasMessageContaining("impossible");
  }

  @Property(tries = 2000, seed = "1")
  void allThreeAgreeOnTheMeanOfAnyCircuit(@ForAll long seed) {
    double expected = circuit(Semiring.probability(), new Random(seed), 4);
    Moments moments = circuit(Semiring.beta(), new Random(seed), 4);
    assertThat(moments.mean()).isCloseTo(expected, within(1e-12));
    assertThat(moments.variance()).isBetween(0.0, 0.25);
    Opinion opinion = circuit(Semiring.subjectiveLogic(), new Random(seed), 4);
    assertThat(opinion.probability()).isCloseTo(expected, within(1e-8));
    assertThat(opinion.belief() + opinion.disbelief() + opinion.uncertainty())
        .isCloseTo(1, within(1e-8));
  }

  /** A random decision tree: its sums are exclusive, and its products independent. */
  private static <T> T circuit(Semiring<T> semiring, Random random, int depth) {
    if (depth == 0) {
      return random.nextBoolean() ? semiring.one() : semiring.zero();
    }
    Beta beta = Beta.of(pick(SHAPES, random), pick(SHAPES, random));
    Label label = Label.of(beta, pick(BASE_RATES, random));
    return semiring.plus(
        semiring.times(semiring.label(label, 0), circuit(semiring, random, depth - 1)),
        semiring.times(semiring.label(label, 1), circuit(semiring, random, depth - 1)));
  }

  private static double pick(double[] values, Random random) {
    return values[random.nextInt(values.length)];
  }
}
