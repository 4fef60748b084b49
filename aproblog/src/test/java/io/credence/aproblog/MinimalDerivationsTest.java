package io.credence.aproblog;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.credence.aproblog.Explanation.Derivation;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class MinimalDerivationsTest {
  private static final int EVENTS = 7;

  @Property(tries = 100, seed = "1")
  void aFaultTreeIsExplainedByItsLikeliestMinimalCutSets(@ForAll long seed) {
    Random random = new Random(seed);
    StringBuilder text = new StringBuilder();
    double[] chances = random.doubles(EVENTS, 0.05, 0.6).toArray();
    List<IntPredicate> nodes = new ArrayList<>();
    for (int i = 0; i < EVENTS; i++) {
      int bit = 1 << i;
      text.append(chances[i]).append("::n").append(i).append(".\n");
      nodes.add(failed -> (failed & bit) != 0);
    }
    for (int gate = EVENTS; gate < EVENTS + 8; gate++) {
      int a = gate - 1 - random.nextInt(3);
      int b = random.nextInt(gate);
      boolean and = random.nextInt(3) == 0;
      text.append(
          (and ? "n%s :- n%s, n%s.\n" : "n%s :- n%s.\nn%1$s :- n%3$s.\n").formatted(gate, a, b));
      nodes.add(and ? nodes.get(a).and(nodes.get(b)) : nodes.get(a).or(nodes.get(b)));
    }
    IntPredicate top = nodes.get(nodes.size() - 1);
    List<Integer> cutSets =
        IntStream.range(0, 1 << EVENTS)
            .filter(top)
            .filter(set -> events(set).noneMatch(i -> top.test(set ^ (1 << i))))
            .boxed()
            .sorted(
                Comparator.comparingDouble(
                    set -> -events(set).mapToDouble(i -> Math.log(chances[i])).sum()))
            .toList();

    Explanation found = explain(text.toString(), "n" + (nodes.size() - 1), Settings.defaults());

    assertThat(found.derivations().stream().map(MinimalDerivationsTest::setOf))
        .containsExactlyElementsOf(cutSets.subList(0, Math.min(5, cutSets.size())));
    assertThat(found.notes().isEmpty()).isEqualTo(cutSets.size() <= 5);
  }

  @Test
  void aFurtherConditionOnARuleWithALabelOfItsOwnIsAnotherCause() {
    Explanation found =
        explain("0.5::a. 0.5::b. 0.8::c :- a. 0.4::c :- a, b.", "c", Settings.defaults());

    assertThat(found.derivations().stream().mapToDouble(Derivation::probability).toArray())
        .containsExactly(new double[] {0.4, 0.1}, within(1e-12));
  }

  @Test
  void anApproximateConclusionGetsItsDerivationsAndTheEffectsOfItsEvidence() {
    String rules =
        """
        0.1::flu. 0.2::cold. 0.5::busy.
        0.9::fever :- flu. 0.3::fever :- cold.
        0.8::tired :- flu. 0.5::tired :- cold, \\+busy.
        evidence(fever).
        """;
    double fever = 1 - (1 - 0.09) * (1 - 0.06);

    Explanation found =
        explain(rules, "tired", Settings.defaults().withBudget(1).withApproximate(true));

    assertThat(found.estimate().exact()).isFalse();
    assertThat(found.derivations().stream().mapToDouble(Derivation::probability).toArray())
        .containsExactly(
            new double[] {
              0.8 * 0.1 * (1 - 0.1 * 0.94) / fever, 0.25 * 0.2 * (1 - 0.7 * 0.91) / fever
            },
            within(0.01));
    assertThat(found.evidenceEffects()).hasSize(1);
    assertThat(found.evidenceEffects().get(0).probabilityWithout())
        .isCloseTo(1 - 0.92 * 0.95, within(0.01));
    assertThat(String.join(" ", found.notes())).contains("need exact inference");
  }

  private static Explanation explain(String text, String atom, Settings settings) {
    return Program.parse("test.pl", text).explainer(settings).explain(atom);
  }

  private static IntStream events(int set) {
    return IntStream.range(0, EVENTS).filter(i -> (set >> i & 1) == 1);
  }

  private static int setOf(Derivation derivation) {
    return derivation.steps().stream()
        .mapToInt(step -> Integer.parseInt(step.atom().substring(1)))
        .filter(node -> node < EVENTS)
        .map(node -> 1 << node)
        .sum();
  }
}
