package io.credence.aproblog;

import static io.credence.aproblog.ApproximationTest.FORCED;
import static io.credence.aproblog.ApproximationTest.infer;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** An approximation weighs the draws of the labels by a conclusion's own evidence, and no other. */
class ApproximateBayesTest {
  /** Each label is used once in a case, so Bayes' rule holds at the labels' means. */
  private static final double ILL = 0.01 * 19 / 22 / (0.01 * 19 / 22 + 0.99 / 52);

  private static String patients(int count) {
    return """
        patient(P) :- between(1,%d,P).
        0.5::outbreak.
        0.01::ill(P) :- patient(P).
        1.0e-7::ill(P) :- patient(P), outbreak.
        beta(19,3)::positive(P) :- ill(P).
        beta(1,51)::positive(P) :- patient(P), \\+ill(P).
        0.5::treated :- ill(1).
        evidence(positive(P)) :- patient(P).
        query(ill(1)).
        query(treated).
        """
        .formatted(count);
  }

  /** So many positive tests would teach that the test is often wrong. */
  @ParameterizedTest
  @ValueSource(ints = {1, 50})
  void otherPatientsDoNotChangeWhatAPositiveTestMeans(int count) {
    Results results = infer(patients(count), FORCED);

    assertThat(results.estimate("ill(1)").exact()).isFalse();
    assertThat(results.estimate("ill(1)").mean()).isCloseTo(ILL, within(0.015));
    assertThat(results.estimate("treated").mean()).isCloseTo(ILL / 2, within(0.015));
  }

  @Test
  void samplingLeavesTheDrawsUnweighted() {
    Results results = infer(patients(50), FORCED.withMethod(Method.SAMPLING));

    Estimate exact =
        infer(patients(1), Settings.defaults().withMethod(Method.SAMPLING)).estimate("ill(1)");

    assertThat(results.estimate("ill(1)").mean()).isCloseTo(exact.mean(), within(0.015));
  }

  @Test
  void causeOfAllTheEvidenceIsWeighedByAllOfIt() {
    String text =
        """
        0.5::happened.
        beta(2,1)::says(W) :- between(1,40,W), happened.
        0.5::says(W) :- between(1,40,W), \\+happened.
        evidence(says(W)) :- between(1,26,W).
        evidence(says(W), false) :- between(27,40,W).
        query(happened).
        """;
    // Twice the beta function of 28 and 15, as a product.
    double with = 2.0 / 28;
    for (int i = 1; i <= 14; i++) {
      with *= i / (28.0 + i);
    }

    assertThat(infer(text, FORCED).estimate("happened").mean())
        .isCloseTo(with / (with + Math.pow(0.5, 40)), within(0.02));
  }

  /** The mean of a function of a label that was observed 0 of 18 times, by the midpoint rule. */
  private static double overLabel(DoubleUnaryOperator function) {
    return IntStream.range(0, 2000)
        .mapToDouble(i -> (i + 0.5) / 2000)
        .map(label -> 19 * Math.pow(1 - label, 18) * function.applyAsDouble(label) / 2000)
        .sum();
  }

  /** One card is sampled by weighted worlds, and forty by chains. */
  @ParameterizedTest
  @ValueSource(ints = {1, 40})
  void paymentsOfOneCardTakeTheirLabelFarIntoItsTail(int cards) {
    String text =
        """
        card(C) :- between(1,%d,C).
        0.5::outbreak.
        0.3::stolen(C) :- card(C).
        1.0e-7::stolen(C) :- card(C), outbreak.
        beta(1,19)::fraud(C,K) :- stolen(C), between(0,30,K).
        0.2::fraud(C,K) :- card(C), between(0,30,K).
        disputed(1,28).
        disputed(C,6) :- card(C), C > 1.
        evidence(fraud(C,K)) :- disputed(C,N), between(1,N,K).
        evidence(fraud(C,K), false) :- disputed(C,N), between(1,30,K), K > N.
        query(fraud(1,0)).
        """
            .formatted(cards);

    Estimate found = infer(text, FORCED).estimate("fraud(1,0)");

    assertThat(found.mean()).isCloseTo(cardWith(29, 2) / cardWith(28, 2), within(0.02));
  }

  private static double cardWith(int frauds, int others) {
    DoubleUnaryOperator given = rate -> Math.pow(rate, frauds) * Math.pow(1 - rate, others);
    return 0.3 * overLabel(label -> given.applyAsDouble(0.2 + 0.8 * label))
        + 0.7 * given.applyAsDouble(0.2);
  }

  /** With twenty shops, none of the label's own draws gives a sign that they may all be skimmed. */
  @ParameterizedTest
  @CsvSource({"10, 3, 1.0e-8", "20, 8, 1.0e-11"})
  void shopsThatAllLookSkimmedAreWeighedAgainstABreach(int shops, int payments, double breach) {
    String text =
        """
        shop(S) :- between(1,%d,S).
        paid(S,K) :- shop(S), between(1,%d,K).
        %s::breach.
        beta(1,19)::skimmed(S) :- shop(S).
        0.01::fraud(S,K) :- paid(S,K).
        0.8::fraud(S,K) :- paid(S,K), skimmed(S).
        0.8::fraud(S,K) :- paid(S,K), breach.
        evidence(fraud(S,K)) :- paid(S,K), K < 7.
        evidence(fraud(S,K), false) :- paid(S,K), K >= 7.
        query(breach).
        """
            .formatted(shops, payments, breach);
    DoubleUnaryOperator shop =
        spared ->
            Math.pow(1 - spared, Math.min(6, payments))
                * Math.pow(spared, Math.max(0, payments - 6));
    DoubleUnaryOperator all =
        spared ->
            overLabel(
                label ->
                    Math.pow(
                        label * shop.applyAsDouble(0.2 * spared)
                            + (1 - label) * shop.applyAsDouble(spared),
                        shops));
    double with = breach * all.applyAsDouble(0.99 * 0.2);

    assertThat(infer(text, FORCED).estimate("breach").mean())
        .isCloseTo(with / (with + all.applyAsDouble(0.99)), within(0.03));
  }
}
