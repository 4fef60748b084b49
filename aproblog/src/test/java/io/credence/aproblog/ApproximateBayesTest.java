package io.credence.aproblog;

import static io.credence.aproblog.ApproximationTest.FORCED;
import static io.credence.aproblog.ApproximationTest.infer;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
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
}
