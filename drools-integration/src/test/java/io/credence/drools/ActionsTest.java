package io.credence.drools;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.credence.aproblog.Distribution;
import io.credence.aproblog.Settings;
import io.credence.drools.shop.Hot;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What was seen before an action still tells of the choices and the labels after it. */
class ActionsTest {
  private static WhatIf ask(String rules, Object... facts) {
    return Credence.whatIf(Rules.run(Rules.load(Settings.defaults(), rules), facts));
  }

  /** Hot(2) has even odds, which the sign Hot(1) multiplies. */
  private static WhatIf scorecard(String odds, boolean sign, boolean head) {
    return ask(
        """
        uncertain fact Hot( 1 ) probability( 0.3 )
        uncertain rule "Any" odds( 1 ) when then Hot( 2 ) end
        uncertain rule "Sign" odds( %s ) when Hot( n == 1 ) then Hot( 2 ) end
        total "Count" of 1 when Hot( n == 2 ) end
        """
            .formatted(odds),
        Evidence.of(new Hot(1), sign),
        Evidence.of(new Hot(2), head));
  }

  /** The mean of a function of the chance that odds( 0.5 to 8 ) gives at even odds. */
  private static double overTheRatio(DoubleUnaryOperator function) {
    double scale = Math.log(16) / 2 / 1.644854;
    return IntStream.range(-800, 800)
            .mapToDouble(i -> i / 100.0)
            .map(
                z ->
                    Math.exp(-z * z / 2)
                        * function.applyAsDouble(1 / (1 + Math.exp(-Math.log(2) - scale * z))))
            .sum()
        / 100
        / Math.sqrt(2 * Math.PI);
  }

  /** One uniform number lies below 0.8 with the sign, and below 0.5 without it. */
  @ParameterizedTest
  @CsvSource({
    "4, true, true, 0.625",
    "4, true, false, 0",
    "4, false, true, 1",
    "4, false, false, 0.6",
    "1, true, true, 1",
    "1, false, false, 0"
  })
  void aScorecardMakesOneChoiceForBothWorlds(
      String odds, boolean sign, boolean head, double expected) {
    WhatIf asked = scorecard(odds, sign, head).set(new Hot(1), !sign);

    assertThat(asked.estimate(new Hot(2)).mean()).isCloseTo(expected, within(1e-9));
  }

  @Test
  void anUnknownRatioMayRaiseTheOddsOrLowerThem() {
    WhatIf asked = scorecard("0.5 to 8", true, true).set(new Hot(1), false);

    double expected = overTheRatio(chance -> Math.min(0.5, chance)) / overTheRatio(x -> x);
    assertThat(asked.estimate(new Hot(2)).mean()).isCloseTo(expected, within(0.003));
    assertThat(asked.total("Count").chanceAbove(0)).isCloseTo(expected, within(0.005));
  }

  @Test
  void anActionThatReachesTooManySignsOfAnObservedScorecardIsRefused() {
    WhatIf asked =
        ask(
            """
            uncertain fact Hot( 0 ) probability( 0.5 )
            uncertain rule "Signs" probability( 0.5 ) when Hot( n == 0 ) $n : Integer() then Hot( $n ) end
            uncertain rule "Score" odds( 1.1 ) for $n when Hot( $n : n > 0, n < 9 ) then Hot( 9 ) end
            """,
            1,
            2,
            3,
            4,
            5,
            6,
            7,
            Evidence.of(new Hot(9), true));

    assertThatThrownBy(() -> asked.set(new Hot(0), false).estimate(new Hot(9)))
        .hasMessageContainingAll("the scorecard of Hot(9)", "The limit is 6");
  }

  /** After one success, a uniform chance has the mean 2/3. */
  @Test
  void settingAnObservedFactKeepsWhatItTaught() {
    WhatIf asked =
        ask(
            """
            uncertain label Vague observed 0 of 0
            uncertain rule "First" label Vague when then Hot( 1 ) end
            uncertain rule "Else" label Vague when not Hot( n == 1 ) then Hot( 2 ) end
            """,
            Evidence.of(new Hot(1), true));

    assertThat(asked.set(new Hot(1), false).estimate(new Hot(2)).mean())
        .isCloseTo(2.0 / 3, within(0.003));
  }

  @Test
  void theWorldsOfATotalFollowWhatEvidenceTaughtOfARatio() {
    Distribution count =
        ask(
                """
                uncertain label Ratio odds( 0.5 to 8 )
                uncertain rule "First" label Ratio for -1 when then Hot( 1 ) end
                uncertain rule "Next" label Ratio when Hot( n == 1 ) then Hot( 2 ) end
                total "Count" of 1 when Hot( n == 2 ) end
                """,
                Evidence.of(new Hot(1), true))
            .total("Count")
            .distribution();

    double expected = overTheRatio(x -> x * (1 - x)) / overTheRatio(x -> 1 - x);
    assertThat(count.chanceAbove(0)).isCloseTo(expected, within(0.005));
  }
}
