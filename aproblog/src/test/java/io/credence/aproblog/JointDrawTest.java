package io.credence.aproblog;

import static io.credence.aproblog.ApproximationTest.AT_MEANS;
import static io.credence.aproblog.ApproximationTest.deviation;
import static io.credence.aproblog.ApproximationTest.infer;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Atoms that the Markov chains sum out must be drawn again with their dependence on each other. */
class JointDrawTest {
  /** One rule alone reads each part, so they form a tree. So many signs call for chains. */
  private static final String TREE =
      """
      0.4::hub(K) :- between(1,5,K).
      0.3::sign(K) :- between(1,150,K).
      0.1::sign(K) :- between(1,150,K), H is K mod 5 + 1, hub(H).
      evidence(sign(K)) :- between(1,150,K), K mod 3 =:= 0.
      evidence(\\+sign(K)) :- between(1,150,K), K mod 3 > 0.
      0.6::part(1).
      0.3::part(2).
      0.5::part(2) :- hub(1).
      0.7::part(3) :- \\+hub(2).
      0.8::part(4) :- part(1), \\+part(2).
      0.4::part(5).
      0.5::part(6).
      0.2::part(7).
      0.9::top :- part(3), \\+part(4), part(5).
      top :- part(6), \\+part(7).
      0.05::top.
      pair(A,B) :- part(A), part(B), A < B.
      pair(A,top) :- part(A), top.
      query(pair(_,_)).
      """;

  /** With three more inputs the tree has no table, and is drawn snapshot by snapshot. */
  private static final String MORE_INPUTS = "0.6::part(7) :- hub(3), \\+hub(4), hub(5).";

  private static final String SHARED_TOP =
      "0.3::one. 0.7::one :- top. 0.5::two. 0.2::two :- top. evidence(one). evidence(\\+two).";

  @ParameterizedTest
  @ValueSource(strings = {"evidence(top).", "evidence(\\+top).", SHARED_TOP})
  void pairsHaveTheirExactChances(String observed) {
    for (String more : List.of("", MORE_INPUTS)) {
      String text = String.join("\n", TREE, more, observed);
      Results exact = infer(text, Settings.defaults().withMethod(Method.PROBABILITY));

      List<Conclusion> pairs = infer(text, AT_MEANS).conclusions();

      assertThat(pairs).filteredOn(pair -> !pair.estimate().exact()).hasSizeGreaterThan(20);
      for (Conclusion pair : pairs) {
        double allowed = Math.min(0.025, 4 * deviation(pair.estimate()) + 1e-12);
        assertThat(pair.estimate().mean())
            .as(pair.atom() + more)
            .isCloseTo(exact.estimate(pair.atom()).mean(), within(allowed));
      }
    }
  }
}
