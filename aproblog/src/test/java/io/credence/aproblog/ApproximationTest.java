package io.credence.aproblog;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The approximation, forced by a budget of one step, against exact inference and closed forms. */
class ApproximationTest {
  static final Settings FORCED = Settings.defaults().withBudget(1).withApproximate(true);
  static final Settings AT_MEANS = FORCED.withMethod(Method.PROBABILITY);

  /** Loops, negation, choices and a wide disjunction, above and below the evidence. */
  private static final String RULES =
      """
      who(P) :- between(1,4,P).
      beta(4,16)::ill(P) :- who(P).
      beta(6,14)::ill(P) :- ill(Q), who(P), abs(P-Q) =:= 1.
      dir(5)::season(wet); dir(3)::season(dry); dir(2)::season(cold).
      0.5::mood(low); 0.2::mood(odd) :- season(wet).
      0.1::mood(low); 0.6::mood(odd) :- \\+season(wet), ill(2).
      0.3::private(K) :- between(1,12,K).
      0.2::tired :- private(_), \\+season(dry).
      0.7::late :- tired, \\+private(10).
      0.4::late :- ill(4).
      0.6::both :- private(1), private(2), tired.
      0.5::rumour :- late, mood(low).
      0.5::rumour :- gossip.
      0.9::gossip :- rumour.
      0.8::gossip :- \\+ill(1), season(cold).
      evidence(late).
      evidence(mood(odd), false).
      evidence(ill(3)).
      query(ill(_)).
      query(season(_)).
      query(mood(low)).
      query(private(_)).
      query(tired).
      query(both).
      query(rumour).
      """;

  /** Enough observations that Markov chains are used. */
  private static final String SIGNS =
      """
      0.2::sign(K) :- between(1,60,K).
      0.1::sign(K) :- between(1,60,K), P is K mod 4 + 1, ill(P), \\+season(dry).
      evidence(sign(K)) :- between(1,60,K), K mod 7 < 2.
      evidence(\\+sign(K)) :- between(1,60,K), K mod 7 > 1.
      """;

  static Results infer(String text, Settings settings) {
    return Program.parse("test.pl", text).infer(settings);
  }

  static double deviation(Estimate estimate) {
    return Math.sqrt(estimate.variance());
  }

  @ParameterizedTest
  @ValueSource(strings = {RULES, RULES + SIGNS})
  void errorAtTheMeansIsSmallAndStated(String text) {
    Results exact = infer(text, Settings.defaults().withMethod(Method.PROBABILITY));

    for (Conclusion found : infer(text, AT_MEANS).conclusions()) {
      Estimate estimate = found.estimate();
      assertThat(estimate.exact()).as(found.atom()).isEqualTo(found.atom().equals("ill(3)"));
      assertThat(deviation(estimate)).as(found.atom()).isLessThan(0.015);
      assertThat(estimate.mean())
          .as(found.atom())
          .isCloseTo(exact.estimate(found.atom()).mean(), within(3.5 * deviation(estimate)));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {RULES, RULES + SIGNS})
  void spreadIsThatOfTheLabelsAndLittleMore(String text) {
    Results exact = infer(text, Settings.defaults().withMethod(Method.SAMPLING));

    for (Conclusion found : infer(text, FORCED).conclusions()) {
      double spread = deviation(exact.estimate(found.atom()));
      assertThat(deviation(found.estimate()))
          .as(found.atom())
          .isBetween(0.85 * spread, 1.3 * spread + 0.035);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {RULES, RULES + SIGNS})
  void onlyTheSeedChangesTheResult(String text) {
    List<String> lines = new ArrayList<>(text.lines().toList());
    Collections.shuffle(lines, new Random(1));
    Estimate first = infer(text, FORCED).estimate("rumour");

    Estimate shuffled = infer(String.join("\n", lines), FORCED).estimate("rumour");

    assertThat(shuffled.mean()).isEqualTo(first.mean());
    assertThat(shuffled.variance()).isEqualTo(first.variance());
    assertThat(infer(text, FORCED.withSeed(1)).estimate("rumour").mean())
        .isNotEqualTo(first.mean());
  }

  @Test
  void firstOrderKeepsTheMeanAtTheLabelsMeans() {
    String text = "beta(1,1)::a(X). b :- a(1), a(2). b :- a(1), a(2), a(3). query(b).";

    Estimate estimate = infer(text, FORCED.withMethod(Method.FIRST_ORDER)).estimate("b");

    // The square of a uniform number has the mean 1/3 and the variance 4/45.
    assertThat(estimate.mean()).isCloseTo(0.25, within(0.003));
    assertThat(estimate.variance()).isCloseTo(4.0 / 45, withinPercentage(20));
    assertThat(estimate.exact()).isFalse();
  }

  @Test
  void whatWasNeverSeenIsNeitherRuledOutNorIn() {
    Estimate never = infer("0.5::a. 0.5::b :- a. c :- b, \\+a. query(c).", FORCED).estimate("c");

    assertThat(never.exact()).isFalse();
    assertThat(never.interval(0.9).low()).isZero();
    assertThat(never.interval(0.9).high()).isBetween(1e-7, 1e-5);
  }

  /** All are true or all are false, and no single change leads from one to the other. */
  @Test
  void separateWorldsAreWeighed() {
    String text =
        """
        0.505::x(K) :- between(0,60,K).
        same(K) :- x(K), J is K-1, x(J).
        same(K) :- between(1,60,K), \\+x(K), J is K-1, \\+x(J).
        evidence(same(K)) :- between(1,60,K).
        query(x(0)).
        """;

    assertThat(infer(text, FORCED).estimate("x(0)").mean())
        .isCloseTo(1 / (1 + Math.pow(0.495 / 0.505, 61)), within(0.02));
  }

  /** Parity checks leave hundreds of worlds, no two of which are alike. */
  @Test
  void separateWorldsThatCannotBeWeighedAreRefused() {
    String text =
        """
        0.5::x(K).
        differ(J,K) :- x(J), \\+x(K).
        differ(J,K) :- \\+x(J), x(K).
        check(A,B,C,D) :- between(0,31,A), B is (A+1) mod 41, C is (7*A+3) mod 41, D is (17*A+9) mod 41.
        odd(A) :- check(A,B,C,D), differ(A,B), \\+differ(C,D).
        odd(A) :- check(A,B,C,D), \\+differ(A,B), differ(C,D).
        evidence(odd(A), false) :- between(0,31,A).
        query(x(1)).
        """;

    Results results = infer(text, FORCED);

    assertThat(results.partialConclusions()).isEmpty();
    assertThat(results.problems())
        .singleElement()
        .satisfies(problem -> assertThat(problem.kind()).isEqualTo(Problem.Kind.OVER_BUDGET))
        .satisfies(
            problem -> assertThat(problem.reason()).contains("not reliable", "Markov chains"));
  }

  @Test
  void impossibleEvidenceGivesNoNumber() {
    String text = "0.5::a. 0.5::b :- a. c :- b, \\+a. evidence(c). query(a).";

    assertThatThrownBy(() -> infer(text, FORCED).conclusions()).hasMessageContaining("impossible");
  }

  @Test
  void onlyAutoWithNoBudgetApproximatesUnasked() {
    Settings usual = Settings.defaults();

    assertThat(usual.withSeed(3).withSamples(64).approximate()).isTrue();
    assertThat(usual.withMethod(Method.SAMPLING).approximate()).isFalse();
    assertThat(usual.withBudget(usual.budget()).approximate()).isFalse();
    assertThat(usual.withApproximate(true).withBudget(9).approximate()).isTrue();
    assertThat(usual.withApproximate(false)).isNotEqualTo(usual);
    assertThat(infer(RULES, usual.withBudget(1)).problems().get(0).reason())
        .contains("approximate");
  }

  @Test
  void learningSaysThatItNeedsExactInference() {
    Program learner =
        Program.parse(
            "test.pl",
            RULES
                .lines()
                .filter(line -> !line.startsWith("evidence"))
                .collect(Collectors.joining("\n")));
    assertThatThrownBy(() -> learner.learn(List.of(Map.of("late", true)), FORCED, share -> {}))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("No approximation can stand in");
  }
}
