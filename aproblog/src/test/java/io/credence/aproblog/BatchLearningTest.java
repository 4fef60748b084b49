package io.credence.aproblog;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class BatchLearningTest {

  private static Learned learn(String text, List<? extends Map<String, ?>> cases, double fade) {
    return Program.parse("m.pl", text).learn(cases, fade, Settings.defaults(), share -> {});
  }

  @Test
  void fadingWeighsDownTheOldCountsButNotTheBlankPrior() {
    List<Map<String, Object>> cases = List.of(Map.of("a", true, "c", "x"));
    String text = "beta(9,5)::a. dir(5)::c(x); dir(0.5)::c(y). beta(9,5)::unseen.";

    assertThat(learn(text, cases, 0.5).text())
        .isEqualTo("beta(6,3)::a. dir(4)::c(x); dir(0.5)::c(y). beta(9,5)::unseen.");
    assertThat(learn(text, cases, 0).text()).startsWith("beta(2,1)::a.");
    assertThatThrownBy(() -> learn(text, cases, Double.NaN))
        .hasMessageContaining("between 0 and 1");
  }

  @Test
  void aValueNamesTheHeadThatHeld() {
    String text = "dir(%s)::colour(red); dir(%s)::colour('Sea green'); dir(%s)::colour(3).";
    List<Map<String, ?>> cases =
        Stream.of("red", "RED", "Sea green", "3.0")
            .<Map<String, ?>>map(v -> Map.of("colour", v))
            .toList();

    assertThat(learn(text.formatted(1, 1, 1), cases, 1).text()).isEqualTo(text.formatted(3, 2, 2));
    assertThatThrownBy(() -> learn(text.formatted(1, 1, 1), List.of(Map.of("colour", "rde")), 1))
        .hasMessageContaining("\"rde\" is none of 3, Sea green, red");
  }

  private static String naiveBayes(int features) {
    return IntStream.range(0, features)
        .mapToObj(i -> "beta(1,1)::f%1$s :- spam.\nbeta(1,1)::f%1$s :- \\+spam.\n".formatted(i))
        .collect(Collectors.joining("", "beta(1,1)::spam.\n", ""));
  }

  private static Map<String, Boolean> mail(int features, IntPredicate has) {
    return IntStream.range(0, features).boxed().collect(Collectors.toMap(i -> "f" + i, has::test));
  }

  @Test
  void oneBlankClassAmong2401LabelsCountsForTheClassThatItResembles() {
    List<Map<String, Boolean>> cases = new ArrayList<>();
    for (boolean spam : new boolean[] {true, true, false, false}) {
      cases.add(mail(1200, i -> spam));
      cases.get(cases.size() - 1).put("spam", spam);
    }
    cases.add(mail(1200, i -> i % 10 > 0));

    Learned learned = learn(naiveBayes(1200), cases, 1);

    assertThat(learned.labels()).hasSize(2401);
    assertThat(learned.text())
        .startsWith(
            "beta(4,3)::spam.\nbeta(3,2)::f0 :- spam.\nbeta(1,3)::f0 :- \\+spam.\nbeta(4,1)::f1");
  }

  @Test
  void manyLabelsWithFewHiddenValuesGetTheStrengthsThatTheWholeMatrixGives() {
    Random random = new Random(4);
    List<Map<String, Boolean>> cases = new ArrayList<>();
    for (int row = 0; row < 40; row++) {
      boolean spam = random.nextBoolean();
      cases.add(mail(2, i -> random.nextDouble() < (spam ? 0.8 : 0.3)));
      if (row % 3 > 0) {
        cases.get(row).put("spam", spam);
      }
    }
    Learned few = learn(naiveBayes(2), cases, 1);
    // A feature with one label for both classes says nothing of the class, yet joins its circuit.
    String idle =
        IntStream.range(0, 210)
            .mapToObj(
                "beta(1,1)::n%1$s. g%1$s :- n%1$s, spam. g%1$s :- n%1$s, \\+spam.\n"::formatted)
            .collect(Collectors.joining());
    IntStream.range(0, 210).forEach(i -> cases.get(0).put("g" + i, true));

    Learned many = learn(naiveBayes(2) + idle, cases, 1);

    assertThat(few.text()).containsPattern("beta\\(\\d+\\.\\d+,");
    assertThat(many.labels()).hasSize(215);
    few.labels()
        .forEach(
            (name, label) -> assertThat(many.labels().get(name)).hasToString(label.toString()));
  }

  @Test
  void tooManyHiddenValuesAmongTooManyLabelsAreRefused() {
    String text =
        IntStream.range(0, 2100)
            .mapToObj(i -> "beta(1,1)::s%s :- s%s.\nbeta(1,1)::s%1$s.\n".formatted(i + 1, i))
            .collect(Collectors.joining("", "0.5::s0.\n", ""));
    Map<String, Boolean> signs = new HashMap<>();
    IntStream.range(0, 2100).forEach(i -> signs.put("o" + i, true));
    String seen =
        IntStream.range(0, 2100)
            .mapToObj("0.5::o%1$s :- s%1$s. 0.1::o%1$s.\n"::formatted)
            .collect(Collectors.joining());

    assertThatThrownBy(() -> learn(text + seen, List.of(signs), 1))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("hidden values tie 4,198 unknown probabilities together");
  }
}
