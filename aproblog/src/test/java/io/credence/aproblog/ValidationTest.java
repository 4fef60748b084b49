package io.credence.aproblog;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import io.credence.aproblog.Validation.Prediction;
import io.credence.aproblog.Validation.RuleCheck;
import io.credence.aproblog.Validation.Verdict;
import io.credence.beta.Beta;
import io.credence.beta.Label;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ValidationTest {
  /** Three causes that are seen, a leak, and a sign of the effect. */
  private static final String CAUSES =
      """
      0.4::a. 0.3::b. 0.5::c.
      %s::y :- a.
      %s::y :- b.
      %s::y :- c.
      %s::y.
      %s::sign :- y.
      %s::sign :- \\+y.
      """;

  private static final double[] TRUTH = {0.3, 0.2, 0.1, 0.05, 0.4, 0.1};
  private static final List<String> NAMES =
      List.of("y :- a", "y :- b", "y :- c", "y", "sign :- y", "sign :- \\+y");

  private static Validation validate(
      String text, List<? extends Map<String, ?>> cases, String predicted, int folds) {
    Settings settings = Settings.defaults().withMethod(Method.FIRST_ORDER);
    return Program.parse("m.pl", text).validate(cases, predicted, folds, settings, share -> {});
  }

  private static List<Map<String, Boolean>> simulate(double[] labels, int count, Random random) {
    List<Map<String, Boolean>> cases = new ArrayList<>();
    while (cases.size() < count) {
      boolean[] on = {
        random.nextDouble() < 0.4, random.nextDouble() < 0.3, random.nextBoolean(), true
      };
      boolean y = IntStream.range(0, 4).anyMatch(i -> on[i] && random.nextDouble() < labels[i]);
      boolean sign = random.nextDouble() < labels[y ? 4 : 5];
      cases.add(Map.of("a", on[0], "b", on[1], "c", on[2], "y", y, "sign", sign));
    }
    return cases;
  }

  private static Map<String, Verdict> verdicts(Object[] labels, List<Map<String, Boolean>> cases) {
    return validate(CAUSES.formatted(labels), cases, "y", 1).rules().stream()
        .collect(Collectors.toMap(RuleCheck::rule, RuleCheck::verdict));
  }

  private static long flagged(Map<String, Verdict> verdicts) {
    return verdicts.values().stream().filter(Verdict::isFlagged).count();
  }

  /** A rate for each of five kinds of case, with these labels. Each kind has 300 cases. */
  private static Validation ofKinds(IntFunction<String> labels, double[] truth, Random random) {
    StringBuilder text =
        new StringBuilder("0.2::k(a); 0.2::k(b); 0.2::k(c); 0.2::k(d); 0.2::k(e).");
    List<Map<String, Object>> cases = new ArrayList<>();
    for (int kind = 0; kind < truth.length; kind++) {
      String name = "abcde".substring(kind, kind + 1);
      text.append(" %s::y :- k(%s).".formatted(labels.apply(kind), name));
      for (int i = 0; i < 300; i++) {
        cases.add(Map.of("k", name, "y", random.nextDouble() < truth[kind]));
      }
    }
    return validate(text.toString(), cases, "y", 1);
  }

  @Test
  void aModelThatLeansOneWayOrIsTooBoldIsNotCalibrated() {
    double[] truth = {0.2, 0.35, 0.5, 0.65, 0.8};
    Random random = new Random(1);

    Validation high = ofKinds(i -> "b(%s, 0.01)".formatted(truth[i] + 0.07), truth, random);
    Validation bold = ofKinds(i -> "" + (0.5 + 1.5 * (truth[i] - 0.5)), truth, random);

    assertThat(high.rules()).allMatch(rule -> rule.verdict() == Verdict.AGREES);
    assertThat(high.calibration().get(0).level()).isEqualTo(Verdict.TOO_HIGH);
    assertThat(high.intervalsHold()).isTrue();
    assertThat(bold.calibration().get(0).spread()).isEqualTo(Verdict.TOO_HIGH);
    assertThat(bold.isCalibrated()).isFalse();
    assertThat(bold.intervalsHold()).isFalse();
  }

  @Test
  void aRightModelIsSeldomAccusedAndNineGroupsInTenAreInRange() {
    double[] truth = {0.01, 0.1, 0.3, 0.5, 0.9};
    Random random = new Random(2);

    List<Validation> all =
        Stream.generate(() -> ofKinds(i -> "" + truth[i], truth, random)).limit(100).toList();

    assertThat(all.stream().filter(each -> !each.isCalibrated()).count()).isLessThan(10);
    assertThat(
            all.stream()
                .flatMap(each -> each.groups().stream())
                .filter(Validation.Group::isInside)
                .count())
        .isBetween(435L, 480L);
  }

  @Test
  void scoresAreThoseWorkedOutByHand() {
    Validation found =
        validate(
            "0.5::a. 0.8::y :- a. 0.2::y :- \\+a.",
            List.of(
                Map.of("a", true, "y", true),
                Map.of("a", true, "y", false),
                Map.of("a", false, "y", false),
                Map.of("y", true),
                Map.of("a", true)),
            "y",
            1);

    assertThat(found.predictions())
        .extracting(Prediction::probability)
        .containsExactly(0.8, 0.8, 0.2, 0.5);
    assertThat(found.model().logLoss())
        .isCloseTo(-Math.log(0.8 * 0.2 * 0.8 * 0.5) / 4, within(1e-12));
    assertThat(found.model().brier()).isCloseTo((0.04 + 0.64 + 0.04 + 0.25) / 4, within(1e-12));
    assertThat(found.model().auc()).isEqualTo((0.5 + 1 + 0 + 1) / 4);
    assertThat(found.baseRate()).isEqualTo(new Validation.Scores(Math.log(2), 0.25, 0.5));
    assertThat(found.reliability())
        .extracting(Validation.Band::low, Validation.Band::count, Validation.Band::observed)
        .containsExactly(tuple(0.2, 1, 0.0), tuple(0.5, 1, 1.0), tuple(0.8, 2, 0.5));
    assertThat(found.rules())
        .filteredOn(check -> check.rule().equals("y :- a"))
        .extracting(RuleCheck::count, RuleCheck::expected, RuleCheck::observed)
        .containsExactly(tuple(3, 2.1, 2));
  }

  @Test
  void eachFoldIsPredictedFromTheOthersAlone() {
    List<Map<String, Boolean>> cases =
        Stream.of(true, false, true, true).map(y -> Map.of("y", y)).toList();

    assertThat(validate("beta(1,1)::y.", cases, "y", 2).predictions())
        .extracting(Prediction::probability)
        .containsExactly(2 / 4.0, 3 / 4.0, 2 / 4.0, 3 / 4.0);
  }

  @Test
  void aChoiceIsScoredByTheHeadThatHeld() {
    Validation found =
        validate(
            "0.5::colour(red); 0.3::colour(green); 0.2::colour(blue).",
            List.of(Map.of("colour", "red"), Map.of("colour", "green")),
            "colour",
            1);

    assertThat(found.model().logLoss()).isCloseTo(-Math.log(0.5 * 0.3) / 2, within(1e-12));
    assertThat(found.model().brier()).isCloseTo((0.38 + 0.78) / 2, within(1e-12));
  }

  @Test
  void anOutcomeThatNoRuleAllowsIsScoredAndImpossibleEvidenceIsNot() {
    Validation found =
        validate(
            "0.5::a. b :- a. 0.5::y :- a.",
            List.of(Map.of("a", false, "y", true), Map.of("a", false, "b", true, "y", true)),
            "y",
            1);

    assertThat(found.model().logLoss()).isCloseTo(52 * Math.log(2), within(1e-9));
    assertThat(found.warnings()).singleElement().asString().contains("no chance at all to 1 of");
    assertThat(found.impossibleCases())
        .extracting(Learned.ImpossibleCase::index)
        .containsExactly(1);
  }

  @Test
  void aLabelThatIsOffByTwoIsFlaggedAndItsNeighboursAreNot() {
    Random random = new Random(1);
    long others = 0;
    int runs = 0;
    for (int wrong = 0; wrong < TRUTH.length; wrong++) {
      for (double factor : new double[] {0.5, 2, 0.5, 2, 0.5, 2}) {
        Object[] labels = Arrays.stream(TRUTH).boxed().toArray();
        labels[wrong] = TRUTH[wrong] * factor;

        Map<String, Verdict> verdicts = verdicts(labels, simulate(TRUTH, 6000, random));

        assertThat(verdicts)
            .containsEntry(NAMES.get(wrong), factor < 1 ? Verdict.TOO_LOW : Verdict.TOO_HIGH);
        others += flagged(verdicts) - 1;
        runs++;
      }
    }
    assertThat((double) others / (runs * (TRUTH.length - 1))).isLessThanOrEqualTo(0.05);
  }

  /** The truth is drawn from the labels, so that each is as right as it claims to be. */
  @ParameterizedTest
  @CsvSource({"30,1e9", "1000,1e9", "1000,60"})
  void fewRightLabelsAreFlagged(int count, double strength) {
    Random random = new Random(2);
    List<Beta> betas =
        Arrays.stream(TRUTH).mapToObj(p -> Beta.of(p * strength, (1 - p) * strength)).toList();
    Object[] labels = betas.stream().map(Label::of).toArray();
    long flagged = 0;
    for (int run = 0; run < 100; run++) {
      double[] truth =
          betas.stream().mapToDouble(beta -> beta.quantile(random.nextDouble())).toArray();
      flagged += flagged(verdicts(labels, simulate(truth, count, random)));
    }
    assertThat(flagged / 600.0).isBetween(0.01, 0.06);
  }

  @Test
  void outcomesThatShareACauseDoNotCountAsIndependent() {
    String text =
        "0.5::storm. 0.9::late(N) :- between(1, 8, N), storm. 0.1::late(N) :- between(1, 8, N), \\+storm.";
    Random random = new Random(3);
    long flagged = 0;
    for (int run = 0; run < 30; run++) {
      List<Map<String, Boolean>> cases = new ArrayList<>();
      while (cases.size() < 12) {
        double rate = random.nextBoolean() ? 0.9 : 0.1;
        cases.add(
            IntStream.rangeClosed(1, 8)
                .boxed()
                .collect(
                    Collectors.toMap(n -> "late(" + n + ")", n -> random.nextDouble() < rate)));
      }
      flagged +=
          validate(text, cases, "late", 1).rules().stream()
              .filter(r -> r.verdict().isFlagged())
              .count();
    }
    assertThat(flagged / 90.0).isLessThan(0.1);
  }

  @Test
  void aTypeThatNoCaseHasIsRefusedWithThoseThatTheyDo() {
    assertThatThrownBy(() -> validate("0.5::a. 0.5::y.", List.of(Map.of("a", true)), "z", 1))
        .hasMessageContaining("no case says whether z held")
        .hasMessageContaining("one of: a");
  }
}
