package io.credence.aproblog;

import static io.credence.aproblog.ApproximationTest.AT_MEANS;
import static io.credence.aproblog.ApproximationTest.deviation;
import static io.credence.aproblog.ApproximationTest.infer;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

/** Explanations that many changes keep apart must be weighed, whichever is quicker to reach. */
class RivalExplanationTest {
  private static void assertCloseTo(Estimate found, double truth) {
    assertThat(found.exact()).isFalse();
    assertThat(deviation(found)).isLessThan(0.05);
    assertThat(found.mean()).isCloseTo(truth, within(3 * deviation(found)));
  }

  /**
   * Each of 14 cards paid at each of 14 shops, which is too dense for one block, and four in five
   * payments were disputed. The cards change nothing, so the shops are independent given the cause.
   */
  @Test
  void oneBreachIsWeighedAgainstManySkimmedShops() {
    String text =
        """
        1.0e-18::breach.
        0.05::skimmed(S) :- between(1,14,S).
        0.5::stolen(C) :- between(1,14,C).
        paid(C,S) :- between(1,14,C), between(1,14,S).
        0.01::fraud(C,S) :- paid(C,S).
        1.0e-9::fraud(C,S) :- paid(C,S), stolen(C).
        0.8::fraud(C,S) :- paid(C,S), skimmed(S).
        0.8::fraud(C,S) :- paid(C,S), breach.
        evidence(fraud(C,S)) :- paid(C,S), (C + S) mod 14 > 2.
        evidence(fraud(C,S), false) :- paid(C,S), (C + S) mod 14 =< 2.
        query(breach).
        """;
    double with = 1e-18 * Math.pow(0.05 * shop(0.04) + 0.95 * shop(0.2), 14);
    double without = Math.pow(0.05 * shop(0.2) + 0.95 * shop(1), 14);

    Estimate found = infer(text, AT_MEANS).estimate("breach");

    assertCloseTo(found, with / (with + without));
  }

  /** The chance of a shop's 11 disputes and 3 settled payments, if the causes spare this share. */
  private static double shop(double spared) {
    return Math.pow(1 - 0.99 * spared, 11) * Math.pow(0.99 * spared, 3);
  }

  /** Cards and shops mirror each other, so each of the two explanations has half the weight. */
  @Test
  void rivalsThatHoldUnderDifferentDrawsOfTheLabelsAreWeighed() {
    String text =
        """
        beta(1,4)::skimmed(S) :- between(1,12,S).
        beta(1,4)::stolen(C) :- between(1,12,C).
        paid(C,S) :- between(1,12,C), between(1,12,S).
        0.7::fraud(C,S) :- paid(C,S), skimmed(S).
        0.7::fraud(C,S) :- paid(C,S), stolen(C).
        0.01::fraud(C,S) :- paid(C,S).
        evidence(fraud(C,S)) :- paid(C,S), (C + S) mod 3 > 0.
        evidence(fraud(C,S), false) :- paid(C,S), (C + S) mod 3 =:= 0.
        query(skimmed(1)).
        """;

    Estimate found = infer(text, AT_MEANS.withMethod(Method.AUTO)).estimate("skimmed(1)");

    assertThat(found.exact()).isFalse();
    assertThat(found.mean()).isCloseTo(0.5, within(0.15));
  }

  /** Cards are alike, and so are shops, so the sum is over how many of each are to blame. */
  @Test
  void mostCardsStolenIsWeighedAgainstMostShopsSkimmed() {
    String text =
        """
        0.05::skimmed(S) :- between(1,12,S).
        0.055::stolen(C) :- between(1,12,C).
        paid(C,S) :- between(1,12,C), between(1,12,S).
        0.01::fraud(C,S) :- paid(C,S).
        0.9::fraud(C,S) :- paid(C,S), stolen(C).
        0.9::fraud(C,S) :- paid(C,S), skimmed(S).
        evidence(fraud(C,S)) :- paid(C,S).
        query(stolen(1)).
        """;
    double total = 0;
    double stolen = 0;
    for (int cards = 0; cards <= 12; cards++) {
      for (int shops = 0; shops <= 12; shops++) {
        double weight =
            binomial(cards, 0.055)
                * binomial(shops, 0.05)
                * Math.pow(1 - 0.99 * 0.01, cards * shops)
                * Math.pow(1 - 0.99 * 0.1, cards * (12 - shops) + (12 - cards) * shops)
                * Math.pow(0.01, (12 - cards) * (12 - shops));
        total += weight;
        stolen += weight * cards / 12;
      }
    }

    assertCloseTo(infer(text, AT_MEANS).estimate("stolen(1)"), stolen / total);
  }

  /** The chance of so many successes in 12 trials. */
  private static double binomial(int successes, double chance) {
    double product = Math.pow(1 - chance, 12 - successes);
    for (int i = 1; i <= successes; i++) {
      product *= chance * (13 - i) / i;
    }
    return product;
  }

  @Test
  void luckInManyChecksIsWeighedAgainstAnInsideJob() {
    String text =
        """
        0.8::fooled(K).
        all(0).
        all(K) :- between(1,40,K), J is K-1, all(J), fooled(K).
        0.003::insider. 0.003::waiver.
        passed :- all(40).
        passed :- insider, waiver.
        evidence(passed).
        query(insider).
        """;
    double luck = Math.pow(0.8, 40);

    assertCloseTo(
        infer(text, AT_MEANS).estimate("insider"),
        0.003 * (0.003 + 0.997 * luck) / (9e-6 + (1 - 9e-6) * luck));
  }

  /** Evidence that says almost nothing ties all the checks, and reads the inside job too. */
  @Test
  void longCauseIsWeighedWhereNoBlockHoldsIt() {
    String text =
        """
        0.5::check(K).
        all(0).
        all(K) :- between(1,16,K), K mod 2 =:= 0, J is K-1, all(J), check(K).
        all(K) :- between(1,16,K), K mod 2 =:= 1, J is K-1, all(J), \\+check(K).
        0.003::insider. 0.003::waiver.
        passed :- all(16).
        passed :- insider, waiver.
        pair(J,K) :- between(1,16,J), between(1,16,K), J < K.
        1.0e-9::clash :- pair(J,K), check(J), check(K).
        1.0e-9::tip :- insider, waiver.
        evidence(clash, false).
        evidence(tip, false).
        evidence(passed).
        query(insider).
        """;
    double luck = Math.pow(0.5, 16);

    assertCloseTo(
        infer(text, AT_MEANS).estimate("insider"),
        0.003 * (0.003 + 0.997 * luck) / (9e-6 + (1 - 9e-6) * luck));
  }

  /** Eight of forty cards are plainly stolen, which lies between the second rate and the third. */
  @Test
  void statesOfASharedChoiceAreWeighed() {
    String text =
        """
        0.7::level(0); 0.2::level(1); 0.1::level(2).
        0.001::stolen(C) :- level(0).
        0.1::stolen(C) :- level(1).
        0.3::stolen(C) :- level(2).
        0.999::used(C,K) :- stolen(C).
        evidence(used(C,K)) :- between(1,8,C), between(1,2,K).
        evidence(used(C,K), false) :- between(9,40,C), between(1,2,K).
        query(level(_)).
        """;
    double raised = 0.2 * Math.pow(0.1, 8) * Math.pow(0.9, 32);
    double high = 0.1 * Math.pow(0.3, 8) * Math.pow(0.7, 32);

    assertCloseTo(infer(text, AT_MEANS).estimate("level(2)"), high / (raised + high));
  }

  @Test
  void causesThatSpreadRoundALoopAgreeWithExactInference() {
    String text =
        """
        card(C) :- between(0,9,C).
        near(C,D) :- card(C), card(D), (D =:= (C+1) mod 10 ; C =:= (D+1) mod 10).
        0.05::stolen(C) :- card(C).
        0.3::stolen(C) :- near(C,D), stolen(D).
        0.2::fraud(C,K) :- card(C).
        0.4::fraud(C,K) :- stolen(C).
        evidence(fraud(C,K)) :- card(C), between(1,4,K), K + C mod 5 < 5.
        evidence(fraud(C,K), false) :- card(C), between(1,4,K), K + C mod 5 >= 5.
        query(stolen(_)).
        """;
    Results exact = infer(text, Settings.defaults().withMethod(Method.PROBABILITY));

    assertThat(infer(text, AT_MEANS).conclusions())
        .hasSize(10)
        .allSatisfy(each -> assertCloseTo(each.estimate(), exact.estimate(each.atom()).mean()));
  }
}
