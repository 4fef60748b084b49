package io.credence.aproblog;

import static io.credence.aproblog.ApproximationTest.AT_MEANS;
import static io.credence.aproblog.ApproximationTest.deviation;
import static io.credence.aproblog.ApproximationTest.infer;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The approximation, where plain sampling would never draw the worlds that matter. */
class RareCauseTest {
  private static final Settings EXACT = Settings.defaults().withMethod(Method.PROBABILITY);

  /** Two faults, with the chances 10⁻⁶ and 4·10⁻¹¹. */
  private static final String FAULTS =
      """
      0.01::a(K). 0.05::b(K).
      rare :- a(1), a(2), a(3).
      rarer :- b(1), b(2), b(3), b(4), b(5), b(6), b(7), b(8).
      """;

  /** A cause that needs 20 facts to hold and 20 to fail, and is 30 times as likely as the leak. */
  private static final String NEEDLE =
      """
      0.5::c(K).
      all(0).
      all(K) :- between(1,40,K), K mod 2 =:= 0, J is K-1, all(J), c(K).
      all(K) :- between(1,40,K), K mod 2 =:= 1, J is K-1, all(J), \\+c(K).
      cause :- all(40).
      3.0e-14::alarm.
      alarm :- cause.
      """;

  private static void assertErrorsAreStated(String text) {
    Results exact = infer(text, EXACT);
    for (int seed = 0; seed < 2; seed++) {
      assertThat(infer(text, AT_MEANS.withSeed(seed)).conclusions())
          .isNotEmpty()
          .allSatisfy(
              found -> {
                Estimate estimate = found.estimate();
                double truth = exact.estimate(found.atom()).mean();
                assertThat(estimate.exact()).isFalse();
                assertThat(deviation(estimate)).isLessThan(0.05);
                assertThat(estimate.mean()).isCloseTo(truth, within(3 * deviation(estimate)));
              });
    }
  }

  /** Every world can agree with these observations, by a leak that is less likely than a fault. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "1.0e-7::alarm. alarm :- rare. evidence(alarm). query(rare). query(a(1)).",
        "1.0e-7::alarm. alarm :- rare. query(alarm).",
        "1.0e-11::alarm. alarm :- rarer. evidence(alarm). query(rarer).",
        "1.0e-11::alarm. alarm :- rarer. query(alarm).",
        "0.5::on. 1.0e-11::alarm. 1.0e-11::alarm :- on. alarm :- rarer. query(alarm).",
        "0.99999999997::quiet :- \\+rarer. evidence(quiet, false). query(rarer).",
        "2.0e-11::leak(K) :- between(1,3,K). alarm :- leak(_). alarm :- rarer. query(alarm).",
        "0.02::s(K). 0.9::s(K) :- rarer. evidence(s(K)) :- between(1,6,K). query(rarer).",
        "0.02::s(K). 0.9::s(K) :- rarer. evidence(s(K)) :- between(1,6,K). query(b(1)).",
        "0.05::s(K). 0.9::s(K) :- rare. evidence(s(K)) :- between(1,6,K). query(rare).",
        "0.7::s(K). 0.9::s(K) :- rare. evidence(s(K)) :- between(1,45,K). query(rare)."
      })
  void leakDoesNotHideACause(String rules) {
    assertErrorsAreStated(FAULTS + rules);
  }

  @Test
  void causeThatEvenChancesSeldomGiveIsFound() {
    assertErrorsAreStated(
        """
        0.2::c(K).
        all(0).
        all(K) :- between(1,18,K), J is K-1, all(J), c(K).
        1.0e-13::alarm.
        alarm :- all(18).
        query(alarm).
        """);
  }

  /** No chances that a fit tries draw the cause, but chains sum it out. */
  @ParameterizedTest
  @ValueSource(strings = {"query(alarm).", "evidence(alarm). query(cause)."})
  void causeThatIsNeverDrawnIsNotTakenToBeAbsent(String question) {
    assertErrorsAreStated(NEEDLE + question);
  }

  /** Other evidence reads the facts too, so chains must hold them, and none would come upon it. */
  @Test
  void causeOfManyFactsThatOtherEvidenceReadsIsWeighed() {
    String text =
        NEEDLE
            + """
            0.5::echo(K) :- c(K).
            heard :- between(1,40,K), echo(K).
            0.5::sign(K).
            0.01::sign(K) :- c(1).
            evidence(heard).
            evidence(sign(K)) :- between(1,20,K).
            evidence(alarm).
            query(cause).
            """;

    assertErrorsAreStated(text);
  }

  /** One chain in sixty falls into this cause, which has nearly all of the probability. */
  @Test
  void fewChainsThatFindACauseDoNotSetItsShare() {
    assertErrorsAreStated(
        """
        0.00001::a(K).
        1.0e-13::alarm.
        alarm :- a(1), a(2), \\+a(3), \\+a(4).
        0.5::sign(K).
        0.01::sign(K) :- between(1,4,J), a(J), K mod 4 =:= J - 1.
        evidence(sign(K)) :- between(1,60,K).
        evidence(alarm).
        query(a(1)).
        """);
  }

  /** Without either leak, the rules plainly rule the event out, so no rival is in doubt. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "top :- a, b.",
        "calm :- \\+a. calm :- \\+b. top :- \\+calm.",
        "top :- a, b. top :- again. again :- top.",
        "0.5::left; 0.5::right :- a, b. top :- left. top :- right."
      })
  void eventThatNeedsItsLeaksIsEstimated(String rules) {
    Estimate top = infer("1.0e-6::a. 1.0e-6::b. query(top). " + rules, AT_MEANS).estimate("top");

    assertThat(top.exact()).isFalse();
    assertThat(top.mean()).isCloseTo(1e-12, withinPercentage(10));
  }

  /** The leak is the right explanation: the cause has a chance of 10⁻¹⁸. */
  @Test
  void leakStandsWhereItsRivalWasWeighed() {
    assertErrorsAreStated(
        """
        1.0e-9::a(K).
        1.0e-8::alarm.
        alarm :- a(1), a(2).
        0.5::sign(K).
        0.01::sign(K) :- between(1,2,J), a(J), K mod 2 =:= J - 1.
        evidence(sign(K)) :- between(1,60,K).
        evidence(alarm).
        query(a(1)).
        """);
  }

  /** Each fault is drawn in few worlds or none, and those weigh a hundred times the others. */
  @Test
  void fewHeavyWorldsWidenTheError() {
    assertErrorsAreStated(
        """
        0.002::a(K). 0.002::b(K).
        fault(K) :- between(1,20,K), a(K), b(K).
        0.01::alarm.
        alarm :- fault(_).
        0.001::down(K) :- between(1,20,K).
        down(K) :- fault(K).
        evidence(alarm).
        query(down(_)).
        """);
  }

  @Test
  void intervalLeavesRoomForAnExplanationThatWasLost() {
    String text =
        """
        0.001::a(K). 0.001::b(K).
        alarm :- a(1), a(2), a(3).
        0.03::alarm :- b(1), b(2), b(3).
        evidence(alarm).
        query(b(1)).
        """;

    var interval = infer(text, AT_MEANS).estimate("b(1)").interval(0.9);

    assertThat((0.03 + 0.001) / 1.03).isBetween(interval.low(), interval.high());
  }

  @Test
  void eventFarTooRareToBeDrawnIsEstimated() {
    String text =
        """
        0.0001::down(K) :- between(1,6,K).
        top :- down(A), down(B), down(C), A < B, B < C.
        query(top).
        """;

    Estimate top = infer(text, AT_MEANS).estimate("top");

    assertThat(top.exact()).isFalse();
    assertThat(top.mean()).isCloseTo(20e-12, withinPercentage(10));
    assertThat(deviation(top)).isBetween(1e-15, 2e-12);
  }

  /** A fit follows one of the two ways, and with some seeds all four fits follow the same one. */
  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2})
  void rivalWayThatSharesNoCauseIsNotOverlooked(int seed) {
    String text =
        """
        0.05::a(K). 0.047::b(K).
        top :- a(1), a(2), a(3), a(4), a(5), a(6), a(7), a(8).
        top :- b(1), b(2), b(3), b(4), b(5), b(6), b(7), b(8).
        query(top).
        """;

    Estimate top = infer(text, AT_MEANS.withSeed(seed)).estimate("top");

    assertThat(top.mean())
        .isCloseTo(Math.pow(0.05, 8) + Math.pow(0.047, 8), within(3 * deviation(top)));
  }

  /**
   * Given that 7 is cut off, 1 is cut off too mostly by four failures that have no part in that.
   */
  @Test
  void rareCauseFarFromTheEvidencesUsualOneIsFound() {
    String text =
        """
        :- use_module(library(lists)).
        0.99::link(A,B) :- member(A-B, [0-1,1-2,0-2,2-3,0-3,2-4,1-4,3-5,1-5,1-6,0-6,6-7,1-7]).
        reach(0).
        reach(Y) :- reach(X), link(X,Y).
        reach(Y) :- reach(X), link(Y,X).
        evidence(reach(7), false).
        query(reach(1)).
        """;
    double exact = infer(text, Settings.defaults()).estimate("reach(1)").mean();

    Estimate found = infer(text, AT_MEANS).estimate("reach(1)");

    assertThat(1 - found.mean()).isCloseTo(1 - exact, withinPercentage(25));
  }
}
