package io.credence.aproblog;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.credence.beta.Beta;
import io.credence.beta.Interval;
import io.credence.beta.Label;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class LearningTest {
  private final List<Map<String, Boolean>> cases = new ArrayList<>();

  /** Adds so many cases. A minus before an atom makes it false. */
  private void seen(int times, String... literals) {
    Map<String, Boolean> values = new HashMap<>();
    for (String literal : literals) {
      values.put(literal.replace("-", ""), !literal.startsWith("-"));
    }
    cases.addAll(Collections.nCopies(times, values));
  }

  private Learned learn(String text) {
    return Program.parse("m.pl", text).learn(cases);
  }

  /** The mean and variance of the first of two labels with uniform priors, by the midpoint rule. */
  private static double[] moments(DoubleBinaryOperator logLikelihood) {
    double[] sums = new double[3];
    for (double p = 0.001; p < 1; p += 0.002) {
      for (double q = 0.001; q < 1; q += 0.002) {
        double weight = Math.exp(logLikelihood.applyAsDouble(p, q));
        sums[0] += weight;
        sums[1] += weight * p;
        sums[2] += weight * p * p;
      }
    }
    double mean = sums[1] / sums[0];
    return new double[] {mean, sums[2] / sums[0] - mean * mean};
  }

  @Test
  void casesThatShowEveryChoiceAddExactlyTheirCounts() {
    seen(7, "a", "b(1)", "-b(2)", "x");
    seen(2, "a", "b(1)", "b(2)", "z");
    seen(300_001, "-a", "-b(1)", "y");

    Learned learned =
        learn(
            """
            beta( 0.5 , 2e0 )::a.   % beta(1,1)
            beta(1+1,3)::b(X) :- a, between(1,2,X).
            dir(1)::x; dir(2.5)::y; dir(1)::z.
            """);

    assertThat(learned.text())
        .isEqualTo(
            """
            beta( 9.5 , 300003 )::a.   % beta(1,1)
            beta(13,10)::b(X) :- a, between(1,2,X).
            dir(8)::x; dir(300003.5)::y; dir(3)::z.
            """);
    assertThat(learned.warnings()).isEmpty();
  }

  @Test
  void opinionsAndMomentsKeepTheirSpelling() {
    seen(3, "a", "b");
    seen(3, "-a", "-b");

    // These are Beta(2.2, 1.8) and Beta(2, 2).
    assertThat(learn("w(0.5,0,0.5,0.1)::a. b(0.5,0.05)::b.").text())
        .isEqualTo("w(0.5,0.3,0.2,0.1)::a. b(0.5,0.0227272727273)::b.");
  }

  @Test
  void casesThatHideALabelAddNothingToItsStrength() {
    seen(30, "a");
    seen(10, "-a");
    seen(5, "a", "b");

    assertThat(learn("beta(1,1)::a. beta(1,1)::b :- a.").text())
        .isEqualTo("beta(36,11)::a. beta(6,1)::b :- a.");
  }

  @Test
  void hiddenValuesGiveTheMomentsOfTheTruePosterior() {
    seen(20, "a", "b");
    seen(10, "a", "-b");
    seen(25, "-a");
    seen(150, "b");
    seen(250, "-b");

    Learned learned = learn("beta(1,1)::a. beta(1,1)::b :- a.");

    double[] truth =
        moments(
            (p, q) ->
                180 * Math.log(p)
                    + 25 * Math.log(1 - p)
                    + 170 * Math.log(q)
                    + 10 * Math.log(1 - q)
                    + 250 * Math.log(1 - p * q));
    assertThat(learned.labels().get("a").mean(0)).isCloseTo(truth[0], within(0.005));
    assertThat(learned.labels().get("a").variance(0)).isCloseTo(truth[1], withinPercentage(8));
    assertThat(learned.warnings()).isEmpty();
  }

  @Test
  void labelsThatAreSeenOnlyTogetherStayWideWithAWarning() {
    seen(25_000, "c");
    seen(75_000, "-c");

    Learned learned = learn("beta(1,1)::a.\nbeta(1,1)::b.\nc :- a, b.");

    // On the curve ab = 1/4, the density of a is in proportion to 1/a.
    double mean = 0.75 / Math.log(4);
    double variance = 15.0 / 32 / Math.log(4) - mean * mean;
    Label a = learned.labels().get("a");
    assertThat(a.mean(0) * learned.labels().get("b").mean(0)).isCloseTo(0.25, within(1e-3));
    assertThat(a.variance(0)).isBetween(variance, 1.5 * variance);
    assertThat(learned.warnings())
        .singleElement()
        .asString()
        .startsWith("m.pl:1:1: warning: the cases cannot tell apart the labels of \"a\", \"b\"");
  }

  @Test
  void ofMirrorImagesOneIsTakenWithAWarning() {
    seen(400, "s(1)", "s(2)", "s(3)");
    seen(400, "-s(1)", "-s(2)", "-s(3)");
    seen(100, "s(1)", "-s(2)", "-s(3)");
    seen(100, "s(1)", "s(2)", "-s(3)");

    Learned learned = learn("0.5::h. beta(2,2)::s(_) :- h. beta(2,2)::s(_) :- \\+h.");

    assertThat(learned.labels()).hasSize(2);
    assertThat(learned.labels().values()).allMatch(label -> label.strength() > 500);
    assertThat(learned.warnings()).anyMatch(warning -> warning.contains("one of two readings"));
  }

  private static Estimate estimate(Learned learned, String atom) {
    return Program.parse("m.pl", learned.text() + "query(" + atom + ").").infer().estimate(atom);
  }

  @Test
  void whatEveryCaseShowsIsAsSureAsItsCountThoughItsCauseIsHidden() {
    int[] counts = {2100, 420, 230, 210, 600, 260, 340, 840};
    for (int i = 0; i < counts.length; i++) {
      seen(counts[i], (i & 4) > 0 ? "a" : "-a", (i & 2) > 0 ? "b" : "-b", (i & 1) > 0 ? "c" : "-c");
    }
    String model =
        "beta(1,1)::h.\n"
            + Stream.of("a", "b", "c")
                .map("beta(1,1)::%1$s :- h. beta(1,1)::%1$s :- \\+h.\n"::formatted)
                .collect(Collectors.joining());

    Learned once = learn(model);
    Learned twice = learn(once.text());

    for (int batches = 1; batches <= 2; batches++) {
      Interval found = estimate(batches == 1 ? once : twice, "a").interval(0.9);
      Interval counted = Beta.observed(2040 * batches, 5000 * batches).interval(0.9);
      assertThat(found.low()).isCloseTo(counted.low(), within(0.001));
      assertThat(found.high()).isCloseTo(counted.high(), within(0.001));
    }
    assertThat(twice.text().lines()).hasSameSizeAs(once.text().lines().toList());
  }

  @Test
  void labelsOnACurvedRidgeKeepTheMeanOfTheirProduct() {
    seen(50, "c");
    seen(150, "-c");

    Learned learned = learn("beta(1,1)::a.\nbeta(1,1)::b.\nc :- a, b.");

    double[] truth = moments((p, q) -> 50 * Math.log(p * q) + 150 * Math.log(1 - p * q) + 112);
    assertThat(learned.labels().get("a").mean(0)).isCloseTo(truth[0], within(0.025));
    assertThat(estimate(learned, "c").mean()).isCloseTo(0.25, within(0.01));
    // As independent labels they would give 0.15.
    assertThat(Math.sqrt(estimate(learned, "c").variance())).isBetween(0.03, 0.08);
  }

  @Test
  void aChoiceIsAsStrongAsItsLeastKnownHead() {
    seen(500, "x");
    seen(500, "-x");

    Label label = learn("dir(1)::x; dir(1)::y; dir(1)::z.").labels().get("x; y; z");

    assertThat(label.mean(0)).isCloseTo(501.0 / 1003, within(1e-3));
    // y is about half of a uniform variable.
    assertThat(label.variance(1)).isGreaterThan(0.25 / 12);
  }

  @Test
  void aVagueLabelThatReadsVariablesKeepsTheOthersUnsure() {
    seen(300, "b");
    seen(700, "-b");

    Learned learned = learn("beta(1,1)::a.\nbeta(K,K)::b :- a, K = 1.");

    assertThat(learned.labels()).containsOnlyKeys("a");
    assertThat(learned.labels().get("a").strength()).isLessThan(10);
    assertThat(learned.warnings())
        .anyMatch(w -> w.startsWith("m.pl:2:1: warning: this label reads"));
  }

  @Test
  void whatIsLeftAloneIsNamedByItsLine() {
    seen(1, "a", "c");
    String text = "0.3::a.\nbeta(1,1)::b.\nc :- a.\nevidence(b).";

    Learned learned = learn(text);

    assertThat(learned.text()).isEqualTo(text);
    assertThat(String.join("\n", learned.warnings()))
        .contains("m.pl:1:1: warning: this label is a fixed probability")
        .contains("m.pl:2:1: warning: the cases say nothing")
        .contains("m.pl:4:1: warning: the program's own evidence");
  }

  @Test
  void impossibleCasesAreListedAndLeftOut() {
    seen(1, "a", "b");
    seen(2, "-a", "b");
    seen(1, "-a");

    Learned learned = learn("beta(1,1)::a. b :- a.");

    assertThat(learned.text()).isEqualTo("beta(2,2)::a. b :- a.");
    assertThat(learned.impossibleCases())
        .extracting(Learned.ImpossibleCase::index)
        .containsExactly(1, 2);
    assertThat(learned.impossibleCases().get(0).reason()).endsWith("for a, b.");
  }

  @Test
  void anAtomThatNothingDerivesIsRefused() {
    seen(1, "calls(jon)");

    assertThatThrownBy(() -> learn("beta(1,1)::calls(john). query(calls(_))."))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("Did you mean calls(john)?");
  }

  @Test
  void aCapitalisedColumnIsNotCalledAVariable() {
    seen(1, "Remarks");

    assertThatThrownBy(() -> learn("beta(1,1)::calls(john)."))
        .hasMessageContaining("the column Remarks names no atom");
  }
}
