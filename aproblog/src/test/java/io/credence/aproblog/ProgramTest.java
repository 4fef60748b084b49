package io.credence.aproblog;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.credence.beta.Beta;
import io.credence.beta.Dirichlet;
import io.credence.beta.Label;
import io.credence.beta.Semiring;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ProgramTest {
  private static final Settings FIRST_ORDER = Settings.defaults().withMethod(Method.FIRST_ORDER);
  private static final String ALARM =
      """
      beta(1,9)::burglary.
      0.5::alarm :- burglary.
      query(alarm).
      """;

  private static Estimate estimate(String text, String atom) {
    return Program.parse("a.pl", text).infer(FIRST_ORDER).estimate(atom);
  }

  /** Each is Beta(9,3), whose variance is 9·3 / (12²·13). */
  @ParameterizedTest
  @ValueSource(strings = {"beta(9,3)", "beta(3*3,1+2)", "b(0.75,3/208)", "w(2/3,1/6,1/6,0.5)"})
  void spellingsOfOneLabelAgree(String label) {
    Estimate a = estimate(label + "::a. query(a).", "a");

    assertThat(a.mean()).isCloseTo(0.75, within(1e-12));
    assertThat(a.variance()).isCloseTo(27.0 / 1872, within(1e-12));
  }

  @Test
  void dirichletHeadHasItsMarginal() {
    Estimate b = estimate("dir(6)::a; dir(3)::b; dir(3)::c. query(b).", "b");

    assertThat(b.mean()).isCloseTo(0.25, within(1e-12));
    assertThat(b.variance()).isCloseTo(27.0 / 1872, within(1e-12));
  }

  /** With θ ~ Beta(3,3), of variance 1/28: θ² has slope 1, and θ₁θ₂ has two slopes of ½. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          beta(3,3)::p(_).                                      | 28
          beta(3,3)::p(1). beta(3,3)::p(2).                     | 56
          beta(K,K)::p(X) :- k(X,K). k(1,3). k(2,3).            | 28
          beta(3+0*X,3)::p(X).                                  | 56
          L::p(X) :- k(X,L). k(1,beta(3,3)). k(2,beta(3,3)).    | 28
          """)
  void labelIsOneUnknownForEachCombinationOfValuesThatItReads(String clauses, int precision) {
    Estimate both = estimate(clauses + " both :- p(1), p(2). query(both).", "both");

    assertThat(both.variance()).isCloseTo(1.0 / precision, within(1e-12));
  }

  @Test
  void conclusionsFollowTheQueriesAndIncludeTheImpossible() {
    String text = "0.5::p(b). 0.5::p(a). query(p(z)). query(p(_)). query(p(a)).";

    assertThat(Program.parse("a.pl", text).infer().conclusions())
        .extracting(Conclusion::atom)
        .containsExactly("p(z)", "p(b)", "p(a)");
  }

  @Test
  void estimateIsFoundWhateverTheLayout() {
    Results results = Program.parse("a.pl", "0.5::p([1,2],x). query(p(_,_)).").infer();

    assertThat(results.estimate(" p( [1, 2] , 'x' )").mean()).isEqualTo(0.5);
    assertThatThrownBy(() -> results.estimate("p([1, 2],y)"))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("Did you mean p([1, 2],x)?");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void problemHidesAllNumbersUntilTheyAreAskedForAsPartial(boolean compiled) {
    Program program =
        Program.parse("a.pl", "0.5::a. 0.5::b. evidence(a). evidence(\\+a). query(a). query(b).");

    Results results = compiled ? program.compile(FIRST_ORDER).infer() : program.infer(FIRST_ORDER);

    assertThat(results.problems())
        .extracting(Problem::kind)
        .containsExactly(Problem.Kind.IMPOSSIBLE_EVIDENCE);
    assertThatThrownBy(results::conclusions).isInstanceOf(InputException.class);
    assertThatThrownBy(() -> results.estimate("b")).isInstanceOf(InputException.class);
    assertThat(results.partialConclusions()).extracting(Conclusion::atom).containsExactly("b");
  }

  @Test
  void fileIsReadInItsEncodingAndNamedInMessages(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("model.pl");
    Files.writeString(file, "\uFEFF0.5::café.\r\nquery(cafe).\r\n", StandardCharsets.UTF_16LE);

    assertThatThrownBy(() -> Program.parse(file).infer())
        .hasMessageStartingWith(file + ":2:7: ")
        .hasMessageContaining("café/0");
  }

  @Test
  void progressStaysBetweenZeroAndOne() {
    List<Double> shares = new ArrayList<>();

    Program.parse("a.pl", ALARM).infer(FIRST_ORDER, shares::add);

    assertThat(shares).isNotEmpty().allMatch(share -> 0 <= share && share <= 1);
  }

  @Test
  void labelsAreNamedByTheirClauses() {
    String text =
        """
        0.1::a.  0.2::a.
        0.3 :: p(X)  :-  d(X), % comment
           \\+ a.
        K/9::q(K); 0.1::r(K).
        d(1). query(p(_)). query(q(4)).
        """;

    assertThat(Program.parse("a.pl", text).compile(FIRST_ORDER).labels().keySet())
        .containsExactly("a", "a #2", "p(X) :- d(X), \\+a", "q(K); r(K) {K=4}");
  }

  @Test
  void relabellingLeavesTheOriginalAloneOnAnyThread() {
    CompiledProgram compiled = Program.parse("a.pl", ALARM).compile(FIRST_ORDER);

    List<Double> means =
        IntStream.rangeClosed(0, 64)
            .parallel()
            .mapToObj(i -> compiled.withLabel("burglary", Label.of(i / 64.0)))
            .map(relabelled -> relabelled.infer().estimate("alarm").mean())
            .toList();

    for (int i = 0; i <= 64; i++) {
      assertThat(means.get(i)).isCloseTo(i / 128.0, within(1e-12));
    }
    assertThat(compiled.labels()).containsEntry("burglary", Label.of(Beta.of(1, 9)));
    assertThat(compiled.infer().estimate("alarm").mean()).isCloseTo(0.05, within(1e-12));
  }

  @Test
  void newLabelMayLeaveRoomForNoHeadOnlyIfTheOldOneDid() {
    String rest = " none :- \\+a, \\+b. query(none).";
    CompiledProgram open = Program.parse("a.pl", "0.5::a; 0.1::b." + rest).compile(FIRST_ORDER);
    CompiledProgram full = Program.parse("a.pl", "0.5::a; 0.5::b." + rest).compile(FIRST_ORDER);
    Label partial = Label.exclusive(0.25, 0.5);

    assertThat(open.withLabel("a; b", partial).infer().estimate("none").mean())
        .isCloseTo(0.25, within(1e-12));
    assertThat(open.withLabel("a; b", Label.of(Dirichlet.of(1, 2))).infer().estimate("none").mean())
        .isZero();
    assertThatThrownBy(() -> full.withLabel("a; b", partial)).hasMessageContaining("sums to 1");
  }

  @Test
  void wrongLabelIsRefused() {
    CompiledProgram compiled = Program.parse("a.pl", ALARM).compile(FIRST_ORDER);

    assertThatThrownBy(() -> compiled.withLabel("burglery", Label.of(0.5)))
        .hasMessageContaining("Did you mean \"burglary\"?");
    assertThatThrownBy(() -> compiled.withLabel("burglary", Label.exclusive(0.5, 0.5)))
        .hasMessageContaining("one value for each head");
  }

  @Test
  void anySemiringEvaluatesTheCircuits() {
    Semiring<Double> likeliestWorld =
        new Semiring<>() {
          @Override
          public Double zero() {
            return 0.0;
          }

          @Override
          public Double one() {
            return 1.0;
          }

          @Override
          public Double plus(Double x, Double y) {
            return Math.max(x, y);
          }

          @Override
          public Double times(Double x, Double y) {
            return x * y;
          }

          @Override
          public Double label(Label label, int outcome) {
            return label.mean(outcome);
          }
        };
    CompiledProgram compiled =
        Program.parse("a.pl", "0.3::a. 0.4::b. q :- a ; b. query(q).").compile(FIRST_ORDER);

    assertThat(compiled.evaluate(likeliestWorld).get("q")).isCloseTo(0.7 * 0.4, within(1e-12));
    assertThat(compiled.evaluate(Semiring.probability()).get("q")).isCloseTo(0.58, within(1e-12));
  }
}
