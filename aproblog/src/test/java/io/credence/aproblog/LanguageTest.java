package io.credence.aproblog;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class LanguageTest {
  static List<Cases.Case> meanings() throws IOException {
    return Cases.read("meaning.txt");
  }

  static List<Cases.Case> refusals() throws IOException {
    return Cases.read("refusals.txt");
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("meanings")
  void programHasItsConclusions(Cases.Case known) {
    Map<String, Double> found = new HashMap<>();
    for (Conclusion conclusion : Program.parse("a.pl", known.program()).infer().conclusions()) {
      if (conclusion.estimate().mean() > 0) {
        String atom = conclusion.atom().replace(" | ", "|");
        assertThat(found.put(atom, conclusion.estimate().mean())).as(atom).isNull();
      }
    }

    for (String expected : known.expected()) {
      String[] parts = expected.split(" = ");
      assertThat(found).as(known.claim()).containsKey(parts[0]);
      assertThat(found.remove(parts[0]))
          .as("%s: %s", known.claim(), parts[0])
          .isCloseTo(Double.parseDouble(parts[1]), within(1e-9));
    }
    assertThat(found).as(known.claim()).isEmpty();
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("refusals")
  void faultHasItsPlaceAndRemedy(Cases.Case known) {
    assertThatThrownBy(
            () -> Program.parse("a.pl", known.program()).infer().conclusions(), known.claim())
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith("a.pl:" + known.expected().get(0))
        .hasMessageContainingAll(known.expected().toArray(String[]::new));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          0.5::a(1). evidence(a(2),false). query(a(1)). | a.pl:1:12: nothing derives a(2)
          0.5::a. evidnce(a,true). query(a).            | a.pl:1:9: evidnce/2 is an ordinary
          0.5::a. query(a,true).                        | a.pl:1:9: query/2 is an ordinary
          0.5::a. 0.5::b. evidence(a) :- b. query(a).   | a.pl:1:17: this evidence has uncertain
          beta(0.001,99)::a. query(a).                  | a.pl:1:1: this label is beta( 0.001, 99 )
          """)
  void likelyMistakeGetsAWarning(String text, String warning) {
    assertThat(Program.parse("a.pl", text).infer().warnings())
        .singleElement()
        .asString()
        .startsWith(warning);
  }
}
