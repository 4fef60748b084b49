package io.credence.aproblog;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Under the default method, a conclusion follows Bayes' rule over the labels of its own case. */
class BayesRuleTest {
  /** 0.01 × 19/22, over that plus 0.99 × 1/52. */
  private static final double ILL = 0.01 * 19 / 22 / (0.01 * 19 / 22 + 0.99 / 52);

  private static final String TEST =
      """
      0.01::ill(P) :- patient(P).
      beta(19,3)::positive(P) :- ill(P).
      beta(1,51)::positive(P) :- patient(P), \\+ill(P).
      query(ill(_)).
      """;

  private static Results infer(String text) {
    return Program.parse("case.pl", text).infer();
  }

  private static String patients(int all, int positive) {
    return TEST
        + "patient(P) :- between(1,%s,P). evidence(positive(P)) :- between(1,%s,P).\n"
            .formatted(all, positive);
  }

  /** E[θ^k (1 − θ)^l] under Beta(a, b), as a log. */
  private static double logMoment(double a, double b, int k, int l) {
    double log = 0;
    for (int i = 0; i < k + l; i++) {
      log += Math.log((i < k ? a + i : b + (i - k)) / (a + b + i));
    }
    return log;
  }

  @Test
  void onePositiveTestGivesWhatHappensAndSamplingDoesNot() {
    Program program = Program.parse("case.pl", patients(1, 1));

    assertThat(program.infer().estimate("ill(1)").mean()).isCloseTo(ILL, within(0.003));
    assertThat(
            program
                .infer(Settings.defaults().withMethod(Method.SAMPLING))
                .estimate("ill(1)")
                .mean())
        .isCloseTo(0.44, within(0.005));
  }

  @ParameterizedTest
  @CsvSource({"40, 1", "40, 5", "200, 200"})
  void patientsWhoShareACauseDoNotTeachEachOthersLabels(int all, int positive) {
    Results results =
        infer(patients(all, positive) + "0.5::outbreak. 0.000001::ill(P) :- patient(P), outbreak.");

    assertThat(results.estimate("ill(1)").mean()).isCloseTo(ILL, within(0.003));
  }

  @Test
  void norDoThoseOfAChainOrThoseThatASummaryReads() {
    Results chain =
        infer(patients(50, 50) + "0.000001::ill(P) :- patient(P), Q is P-1, patient(Q), ill(Q).");
    Results summed = infer(patients(3, 3) + "any :- ill(_). query(any).");

    assertThat(
            List.of(
                chain.estimate("ill(1)"),
                chain.estimate("ill(25)"),
                chain.estimate("ill(50)"),
                summed.estimate("ill(2)")))
        .allSatisfy(ill -> assertThat(ill.mean()).isCloseTo(ILL, within(0.003)));
  }

  @Test
  void norThoseOfAPopulationWithAnObservedSummary() {
    Results results =
        infer(patients(200, 200) + "0.000001::alarm :- ill(_). 0.5::alarm. evidence(alarm).");

    assertThat(results.estimate("ill(1)").mean()).isCloseTo(ILL, within(0.003));
  }

  @Test
  void theEvidenceOnASummaryReachesAllThatItGathers() {
    Results results =
        infer(
            """
            beta(2,198)::lost(L) :- between(1,200,L). any :- lost(_). evidence(any). query(lost(1)).
            """);

    double lost = 0.01 / (1 - Math.exp(logMoment(2, 198, 0, 200)));
    assertThat(results.estimate("lost(1)").mean()).isCloseTo(lost, withinPercentage(1));
  }

  @Test
  void theEvidenceOfASharedCauseReachesAllThatFollowsFromIt() {
    Results results =
        infer(patients(1, 1) + "0.5::risk(C) :- between(1,60,C), ill(1). query(risk(_)).");

    assertThat(results.estimate("ill(1)").mean()).isCloseTo(ILL, within(0.003));
    assertThat(results.estimate("risk(7)").mean()).isCloseTo(ILL / 2, within(0.002));
  }

  @ParameterizedTest
  @CsvSource({"10, 0", "40, 12", "200, 90", "600, 280"})
  void witnessesWhoShareAReliabilityAreWorthWhatBayesSays(int all, int dissenting) {
    Results results =
        infer(
            """
            0.5::happened. beta(4,2)::right(W) :- between(1,%s,W).
            says(W) :- right(W), happened. says(W) :- between(1,%<s,W), \\+right(W), \\+happened.
            evidence(says(W),false) :- between(1,%s,W). evidence(says(W)) :- between(%s,%1$s,W).
            query(happened).
            """
                .formatted(all, dissenting, dissenting + 1));
    double odds =
        Math.exp(
            logMoment(4, 2, all - dissenting, dissenting)
                - logMoment(4, 2, dissenting, all - dissenting));

    assertThat(results.estimate("happened").mean()).isCloseTo(odds / (1 + odds), within(0.004));
  }

  @ParameterizedTest
  @ValueSource(ints = {30, 100, 1500})
  void manySignsWithLabelsOfTheirOwnGiveProblogsMeanBesideOneThatIsShared(int signs) {
    StringBuilder text =
        new StringBuilder(
            "0.7::cause. query(cause). beta(2,2)::seen(I) :- between(1,6,I), cause. 0.3::seen(I) :- between(1,6,I), \\+cause. evidence(seen(I)) :- between(1,6,I).\n");
    for (int i = 0; i < signs; i++) {
      text.append(
          "beta(3,2)::s(%s) :- cause. beta(2,3)::s(%<s) :- \\+cause. evidence(s(%<s),%s).\n"
              .formatted(i, i < signs / 2 - 7));
    }
    double odds =
        0.7 / 0.3 * Math.pow(1.5, -14) * Math.exp(logMoment(2, 2, 6, 0)) / Math.pow(0.3, 6);

    Estimate cause = infer(text.toString()).estimate("cause");

    assertThat(cause.mean()).isCloseTo(odds / (1 + odds), within(1e-5));
    assertThat(cause.interval(0.9).low()).isLessThan(0.1);
    assertThat(cause.interval(0.9).high()).isGreaterThan(0.9);
  }

  @ParameterizedTest
  @CsvSource({
    "0.00002, 1002, 3",
    "0.00002, 1002, 2",
    "0.01, 50, 4",
    "1, 100000, 8",
    "0.5, 1000, 30"
  })
  void aRareEventHasItsMeanHoweverFarInTheTailThatLies(double alpha, double beta, int trains) {
    String all =
        IntStream.rangeClosed(1, trains)
            .mapToObj(i -> "fails(" + i + ")")
            .collect(Collectors.joining(", "));
    Results results =
        infer(
            "beta(%s,%s)::fails(T) :- between(1,%s,T). lost :- %s. query(lost). query(fails(1))."
                .formatted(alpha, beta, trains, all));

    assertThat(results.estimate("lost").mean())
        .isCloseTo(Math.exp(logMoment(alpha, beta, trains, 0)), withinPercentage(0.01));
    assertThat(results.conclusions())
        .allSatisfy(
            each ->
                assertThat(each.estimate().mean())
                    .isBetween(
                        each.estimate().interval(0.9).low(), each.estimate().interval(0.9).high()));
  }
}
