package io.credence.drools;

import static io.credence.drools.Rules.assertProbability;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.credence.aproblog.Estimate;
import io.credence.aproblog.Explanation;
import io.credence.aproblog.InputException;
import io.credence.aproblog.Settings;
import io.credence.beta.Interval;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.rule.FactHandle;

/** Odds, rates, and labels for each group. */
class ScorecardTest {
  private static final String TYPES =
      "uncertain Bad( id : int ) base rate 0.2 uncertain Sign( id : int ) uncertain Both()\n";

  private static double chance(double odds) {
    return odds / (1 + odds);
  }

  private static String problems(KieSession session) {
    return Rules.facts(session, InferenceProblem.class).toString();
  }

  @Test
  void matchesMultiplyTheOddsOfTheBaseRateAndAreOneCause() {
    KieSession session =
        Rules.run(
            Rules.load(
                TYPES
                    + """
                    uncertain rule "any" odds( 2 ) when $n : Integer() then Bad( $n ) end
                    uncertain rule "each" odds( 3 ) for $n - 2 when $n : Integer() then Bad( $n ) end
                    uncertain rule "word" odds( 5 ) when String() then Bad( 1 ) end
                    uncertain rule "cause" probability( 0.5 ) when Integer( this == 4 ) then Bad( 4 ) end
                    uncertain rule "stop" probability( 0.1 ) when Long() then not Bad( 1 ) end
                    """),
            1,
            4,
            "a",
            "b");
    assertProbability(session, "Bad(1)", chance(0.25 * 2 / 3 * 25));
    assertProbability(session, "Bad(4)", 1 - 0.5 * (1 - chance(0.25 * 2 * 9)));

    FactHandle stop = session.insert(1L);
    session.delete(session.getFactHandle("a"));
    session.fireAllRules();
    assertProbability(session, "Bad(1)", 0.9 * chance(0.25 * 2 / 3 * 5));

    session.delete(stop);
    session.fireAllRules();
    assertProbability(session, "Bad(1)", chance(0.25 * 2 / 3 * 5));
  }

  @Test
  void uncertainSignsAreCountedAndWhereNoneHoldsThereIsNoCause() {
    KieSession session =
        Rules.run(
            Rules.load(
                TYPES
                    + """
                    uncertain rule "sign" probability( 0.3 ) when $n : Integer() then Sign( $n ) end
                    uncertain rule "each" odds( 1.5 ) when Sign() then Bad( 1 ) end
                    uncertain rule "first" odds( 4 ) when Sign( id == 0 ) then Bad( 2 ) end
                    uncertain rule "other" odds( 2 ) when not Sign( id < 2 ) then Bad( 2 ) end
                    uncertain rule "apart" odds( 1 + $n ) when Sign( $n : id ) then Bad( 3 ) end
                    """),
            IntStream.range(0, 10).boxed().toArray());
    double expected = 0;
    double binomial = Math.pow(0.7, 10);
    for (int count = 1; count <= 10; count++) {
      binomial *= (11.0 - count) / count * 3 / 7;
      expected += binomial * chance(0.25 * Math.pow(1.5, count));
    }
    assertProbability(session, "Bad(1)", expected);
    assertProbability(session, "Bad(2)", 0.3 * chance(1) + 0.49 * chance(0.5));
    assertThat(problems(session)).isEqualTo("[]");

    session.insert(10);
    session.fireAllRules();
    assertThat(problems(session)).contains("scorecard of Bad(3)", "11 of its matches");
  }

  @Test
  void rateServesSpansOfAnyLengthAndMayPrevent() {
    KieSession session =
        Rules.run(
            Rules.load(
                TYPES
                    + """
                    uncertain label Wear observed 3 in 100
                    uncertain rule "wear" label Wear for $n when $n : Integer() then Bad( $n ) end
                    uncertain fact Sign( 1 ) probability( 0.5 )
                    uncertain rule "repair" label Wear for 50 when Integer( this == 0 ) then not Sign( 1 ) end
                    """),
            0,
            10,
            1000,
            -1);
    assertProbability(session, "Bad(0)", 0);
    assertProbability(session, "Bad(10)", 1 - Math.pow(1.1, -3.5));
    assertProbability(session, "Bad(1000)", 1 - Math.pow(11, -3.5));
    assertProbability(session, "Sign(1)", 0.5 * Math.pow(1.5, -3.5));
    assertThat(problems(session)).contains("the span was -1");
  }

  @Test
  void groupsTakeTheirOwnValuesFromTheFileAndFromFacts() {
    KieSession session =
        Rules.run(
            Rules.load(
                TYPES
                    + """
                    uncertain rule "by rest" beta( 1, 3 ) per ( $n % 3, "x" ) when $n : Integer() then Sign( $n ) end
                    uncertain rule "odds" odds( 4 ) per ( $n / 1.0 ) when $n : Integer() then Bad( $n ) end
                    uncertain learned
                        "by rest" for ( 1, 'x' ) beta( 9, 1 )
                        "odds" for ( 2 ) odds( 12 )
                    end
                    """),
            1,
            2,
            4);
    assertProbability(session, "Sign(4)", 0.9);
    assertProbability(session, "Sign(2)", 0.25);
    assertProbability(session, "Bad(2)", 0.75);

    FactHandle odds = session.insert(LabelValue.of("odds", "odds( 1 )"));
    session.insert(LabelValue.of("by rest for 2, \"x\"", "observed 1 of 8"));
    session.fireAllRules();
    assertProbability(session, "Sign(2)", 0.2);
    assertProbability(session, "Bad(1)", 0.2);
    assertProbability(session, "Bad(2)", 0.75);

    session.update(odds, LabelValue.of("odds", "0.5"));
    session.fireAllRules();
    assertThat(problems(session)).contains("Give odds, such as");

    session.delete(odds);
    session.fireAllRules();
    assertProbability(session, "Bad(1)", 0.5);
    assertThat(problems(session)).isEqualTo("[]");
  }

  @Test
  void matchesWithEqualKeysShareOneUnknown() {
    KieSession session =
        Rules.run(
            Rules.load(
                TYPES
                    + """
                    uncertain rule "own" observed $n % 2 of 2 per ( $n % 2 ) when $n : Integer() then Sign( $n ) end
                    uncertain rule "both" when Sign( id == 1 ) Sign( id == 3 ) then Both() end
                    """),
            1,
            3);

    assertThat(Rules.conclusions(session).get("Both()").getVariance())
        .isCloseTo(Rules.betaVariance(2, 2), within(1e-12));
  }

  private static final String WEAR =
      """
      uncertain rule "wear" observed 0.5 in 10 for $n when $n : Integer() then Sign( $n ) end
      uncertain rule "both" when Sign( id == 10 ) Sign( id == 30 ) then Both() end
      """;

  @Test
  void choicesFromOneRateMoveTogether() {
    KieSession session = Rules.run(Rules.load(Settings.defaults(), TYPES + WEAR), 10, 30);

    // The rate is exponential, so no event within t has the chance 10 / (10 + t).
    assertThat(Rules.probability(session, "Both()")).isCloseTo(1 - 0.5 - 0.25 + 0.2, within(1e-3));
    Interval uniform = Rules.conclusions(session).get("Sign(10)").estimate().interval(0.9);
    assertThat(uniform.low()).isCloseTo(0.05, within(1e-3));
    assertThat(uniform.high()).isCloseTo(0.95, within(1e-3));
    assertThat(Credence.export(session)).contains("% Warning: a program cannot hold", "\"wear\"");
  }

  @Test
  void aLargeRegionOfScorecardsHasTheVarianceOfTheirOneUnknown() {
    String rules =
        """
        uncertain fact Sign( 0 ) probability( 0.5 )
        uncertain rule "own" odds( 0.99 to 1.01 ) for $n % 2 * 2 - 1 when $n : Integer() then Bad( $n ) end
        uncertain rule "pair" when Sign() Bad( $n : id, id % 2 == 0 ) Bad( id == $n + 1 ) then Hot( $n ) end
        """;
    KieSession session =
        Rules.run(Rules.load(TYPES + rules), IntStream.range(0, 300).boxed().toArray());

    // What raises one of a pair lowers the other, so to first order their product stays.
    Map<String, UncertainFact> found = Rules.conclusions(session);
    assertThat(found.get("Hot(4)").getVariance())
        .isLessThan(1e-5 * found.get("Bad(4)").getVariance());
  }

  private static final String CARD =
      """
      uncertain rule "any" odds( 0.25 to 4 ) when $n : Integer() then Bad( $n ) end
      uncertain rule "each" odds( 1 to 4 ) for $n when $n : Integer() then Bad( $n ) end
      uncertain rule "sign" odds( 8 ) when Sign( $n : id ) then Bad( $n ) end
      uncertain fact Sign( 3 ) probability( 0.5 )
      """;

  @Test
  void anExplanationGivesEachRulesPointsAndShare() {
    Explanation found =
        Credence.explainer(Rules.run(Rules.load(TYPES + CARD), 3)).explain("Bad(3)");

    Explanation.Card card = found.scorecards().get(0);
    assertThat(card.basePoints()).isCloseTo(-40, within(1e-9));
    assertThat(card.points())
        .map(
            each ->
                "%s %s %.0f %.0f"
                    .formatted(each.rule(), each.condition(), each.low(), each.high())
                    .replace("-0", "0"))
        .containsExactlyInAnyOrder("each  0 120", "sign Sign(3) 60 60", "any  -40 40");
    // The two ranges are as 3 to 2 in logs.
    assertThat(found.uncertaintyShares().get(0).label()).isEqualTo("each");
    assertThat(found.uncertaintyShares().get(0).share()).isCloseTo(9 / 13.0, within(1e-9));
  }

  @Test
  void whatIfGivesOddsAnotherValue() {
    KieSession session = Rules.run(Rules.load(TYPES + CARD), 3);

    Estimate supposed =
        Credence.whatIf(session)
            .given(LabelValue.of("any", "odds( 2 )"))
            .given(LabelValue.of("each", "odds( 1 )"))
            .estimate(Rules.conclusions(session).get("Bad(3)"));

    assertThat(supposed.mean()).isCloseTo((chance(0.5) + chance(4)) / 2, within(1e-12));
  }

  @Test
  void oddsThatRestOnTheirOwnHeadAreAProblemInTheAuthorsWords() {
    String loop =
        """
        uncertain rule "any" odds( 2 ) when $n : Integer() then Bad( $n ) end
        uncertain rule "friend" odds( 2 ) when $n : Integer() Bad( id == 1 - $n ) then Bad( $n ) end
        """;

    assertThat(problems(Rules.run(Rules.load(TYPES + loop), 0, 1)))
        .contains("odds rest on their own head");
  }

  @Test
  void aRatePreventsAScorecardThatArrivesWithIt() {
    String rules =
        """
        uncertain rule "any" odds( 4 ) when $n : Integer() then Bad( $n ) end
        uncertain rule "repair" observed 0.5 in 10 for 10 when $n : Integer() then not Bad( $n ) end
        """;

    assertProbability(Rules.run(Rules.load(TYPES + rules), 1), "Bad(1)", 0.5 * 0.5);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          odds( 0 ) then Bad( 1 ) end | above 0
          odds( 8 to 2 ) then Bad( 1 ) end | lower one first
          odds( 2, 8 ) then Bad( 1 ) end | odds( 2 to 8 )
          odds( 3:1 ) then Bad( 1 ) end | one number
          odds( 2 ) then not Bad( 1 ) end | odds below 1
          observed 3 in 100 then Bad( 1 ) end | over some span
          observed 3 in 0 for 1 then Bad( 1 ) end | exposure
          observed 3 of 100 for 2 then Bad( 1 ) end | no odds and no rate
          odds( 2 ) per $n then Bad( 1 ) end | in parentheses
          odds( 2 ) then Bad( 1 ) end uncertain learned "s" odds( 3 ) end | no label "s"
          odds( 2 ) then Bad( 1 ) end uncertain learned "r" for ( 1 ) odds( 3 ) end | no groups
          odds( 2 ) then Bad( 1 ) end uncertain learned "r" beta( 1, 2 ) end | Give odds
          odds( 2 ) then Bad( 1 ) end uncertain label L odds( 2 ) for $n | in each rule
          """)
  void misuseIsRefusedWithItsLineAndARemedy(String rest, String remedy) {
    assertThatThrownBy(
            () -> Rules.translate(Rules.FIRST_ORDER, TYPES + "uncertain rule \"r\" " + rest))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("rules.udrl:2:")
        .hasMessageContaining(remedy);
  }
}
