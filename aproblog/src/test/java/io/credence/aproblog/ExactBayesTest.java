package io.credence.aproblog;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Test;

/** The default method on small random rule bases, against a sum over all their worlds. */
class ExactBayesTest {
  private static final int ATOMS = 7;

  /** The atoms from this one on are read by no rule. */
  private static final int FIRST_SIGN = 4;

  /**
   * Each atom but the first has a rule from an earlier one, and a leak. They share three labels.
   */
  private static final class RuleBase {
    final double[][] labels = new double[3][];
    final int[] parents = new int[ATOMS];
    final boolean[] negated = new boolean[ATOMS];
    final int[] labelOf = new int[2 * ATOMS];
    final StringBuilder text = new StringBuilder();

    RuleBase(Random random) {
      for (int k = 0; k < labels.length; k++) {
        labels[k] = new double[] {0.5 + random.nextInt(6), 1 + random.nextInt(12)};
        text.append(
            "beta(%s,%s)::chosen(%s,C) :- between(0,20,C).\n"
                .formatted(labels[k][0], labels[k][1], k));
      }
      Arrays.setAll(labelOf, choice -> random.nextInt(labels.length));
      for (int atom = 0; atom < ATOMS; atom++) {
        parents[atom] = atom == 0 ? -1 : random.nextInt(Math.min(atom, FIRST_SIGN));
        negated[atom] = random.nextInt(3) == 0;
        text.append(
            "query(a%s). a%<s :- chosen(%s,%s).\n".formatted(atom, labelOf[2 * atom], 2 * atom));
        if (atom > 0) {
          text.append(
              "a%s :- chosen(%s,%s), %sa%s.\n"
                  .formatted(
                      atom,
                      labelOf[2 * atom + 1],
                      2 * atom + 1,
                      negated[atom] ? "\\+" : "",
                      parents[atom]));
        }
      }
    }

    /**
     * E[P(atom, evidence)] / E[P(evidence)] for each atom, with each world's chance by Pólya's urn.
     */
    double[] bayes(Map<Integer, Boolean> evidence) {
      double[] joint = new double[ATOMS];
      double total = 0;
      for (int world = 0; world < 1 << labelOf.length; world++) {
        double weight = 1;
        double[][] urns = Arrays.stream(labels).map(double[]::clone).toArray(double[][]::new);
        for (int choice = 0; choice < labelOf.length; choice++) {
          double[] urn = urns[labelOf[choice]];
          weight *= urn[1 - (world >> choice & 1)] / (urn[0] + urn[1]);
          urn[1 - (world >> choice & 1)]++;
        }
        boolean[] holds = new boolean[ATOMS];
        for (int atom = 0; atom < ATOMS; atom++) {
          holds[atom] =
              (world >> 2 * atom & 1) == 1
                  || (atom > 0
                      && (world >> 2 * atom & 2) != 0
                      && holds[parents[atom]] != negated[atom]);
          weight *= evidence.getOrDefault(atom, holds[atom]) == holds[atom] ? 1 : 0;
        }
        total += weight;
        for (int atom = 0; atom < ATOMS; atom++) {
          joint[atom] += holds[atom] ? weight : 0;
        }
      }
      double all = total;
      return Arrays.stream(joint).map(each -> each / all).toArray();
    }
  }

  @Property(tries = 40, seed = "25", shrinking = ShrinkingMode.OFF)
  void meansAreThoseOfBayesRule(@ForAll long seed) {
    Random random = new Random(seed);
    RuleBase rules = new RuleBase(random);
    Program program = Program.parse("random.pl", rules.text.toString());
    Map<Integer, Boolean> evidence = new HashMap<>();
    for (int sign = FIRST_SIGN + random.nextInt(2); sign < ATOMS; sign++) {
      evidence.put(sign, random.nextBoolean());
      program = program.given("a" + sign, evidence.get(sign));
    }
    if (random.nextBoolean()) {
      int inner = random.nextInt(FIRST_SIGN);
      evidence.put(inner, random.nextBoolean());
      program = program.given("a" + inner, evidence.get(inner));
    }
    double[] expected = rules.bayes(evidence);

    Results results = program.infer();

    for (int atom = 0; atom < ATOMS; atom++) {
      Estimate found = results.estimate("a" + atom);
      assertThat(found.mean())
          .isCloseTo(expected[atom], within(1e-9 + 0.1 * Math.sqrt(found.variance())));
    }
  }

  @Property(tries = 40, seed = "25", shrinking = ShrinkingMode.OFF)
  void theBranchesOfAWhatIfAverageToThePrior(@ForAll long seed) {
    Random random = new Random(seed);
    Program program = Program.parse("random.pl", new RuleBase(random).text.toString());
    String given = "a" + random.nextInt(ATOMS);
    Results prior = program.infer();
    Results ifSo = program.given(given, true).infer();
    Results ifNot = program.given(given, false).infer();
    double chance = prior.estimate(given).mean();

    for (Conclusion each : prior.conclusions()) {
      double average =
          chance * ifSo.estimate(each.atom()).mean()
              + (1 - chance) * ifNot.estimate(each.atom()).mean();
      assertThat(average)
          .isCloseTo(
              each.estimate().mean(), within(1e-9 + 0.1 * Math.sqrt(each.estimate().variance())));
    }
  }

  @Test
  void anObservedFactOnALoopSpeaksOfTheLabelOnBothItsSides() {
    Program program =
        Program.parse(
            "spread.pl",
            "beta(2,3)::passes(X,Y) :- link(X,Y). link(a,b). link(b,c). link(c,b). link(b,d). ill(a). ill(Y) :- ill(X), passes(X,Y). 0.5::other. ill(c) :- other. query(ill(c)). query(ill(d)).");

    Results ifSo = program.given("ill(b)", true).infer();
    Results ifNot = program.given("ill(b)", false).infer();

    // b is ill with chance 3θ/2 − θ²/2, whose mean is ½. The moments of θ are 2/5, 1/5 and 4/35.
    assertThat(ifSo.estimate("ill(c)").mean()).isCloseTo(2 * 0.4, within(1e-3));
    assertThat(ifSo.estimate("ill(d)").mean()).isCloseTo(3 * 0.2 - 4 / 35.0, within(1e-3));
    assertThat(ifNot.estimate("ill(c)").mean()).isCloseTo(1 - 2 * 0.4 + 0.2, within(1e-3));
    assertThat(ifNot.estimate("ill(d)").mean()).isZero();
  }

  @Test
  void aCaseFarFromItsLabelUnderASharedCauseIsNotSureAndWrong() {
    String text =
        """
      0.5::campaign.
      0.3::stolen(C) :- between(1,40,C).
      0.001::stolen(C) :- between(1,40,C), campaign.
      beta(1,19)::fraud(C,K) :- between(1,40,C), between(0,30,K), stolen(C).
      evidence(fraud(1,K)) :- between(1,20,K).
      evidence(fraud(1,K),false) :- between(21,30,K).
      evidence(fraud(C,1),false) :- between(2,40,C).
      query(fraud(1,0)).
      """;

    Estimate found = Program.parse("cards.pl", text).infer().estimate("fraud(1,0)");

    // The card is stolen, so this is Beta(21, 29). No draw of the label is above 0.38.
    assertThat(found.mean()).isCloseTo(0.42, within(0.07));
    assertThat(0.42).isBetween(found.interval(0.9).low(), found.interval(0.9).high());
  }

  @Test
  void anExplanationsEffectsAddUpToTheConclusion() {
    String text =
        "0.5::happened. beta(4,2)::right(W) :- between(1,3,W). says(W) :- right(W), happened. says(W) :- between(1,3,W), \\+right(W), \\+happened. evidence(says(W)) :- between(1,3,W). query(happened).";

    Explanation found =
        Program.parse("witnesses.pl", text).explainer(Settings.defaults()).explain("happened");

    // Three witnesses give odds of 4·5·6 to 2·3·4, and two give 4·5 to 2·3.
    assertThat(found.estimate().mean()).isCloseTo(120 / 144.0, within(1e-3));
    assertThat(found.evidenceEffects())
        .hasSize(3)
        .allSatisfy(
            effect -> {
              assertThat(effect.probabilityWithout()).isCloseTo(20 / 26.0, within(1e-3));
              assertThat(effect.probabilityWithout() + effect.change())
                  .isCloseTo(found.estimate().mean(), within(1e-12));
            });
  }
}
