package io.credence.aproblog.internal.engine.compile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.credence.aproblog.internal.engine.circuit.Circuit;
import io.credence.aproblog.internal.engine.evaluate.value.NodeValues;
import io.credence.aproblog.internal.engine.evaluate.value.SemiringValues;
import io.credence.aproblog.internal.engine.infer.RandomRules;
import io.credence.aproblog.internal.engine.plan.Strategy;
import io.credence.aproblog.internal.engine.split.Component;
import io.credence.aproblog.internal.engine.split.Dependencies;
import io.credence.aproblog.internal.engine.split.Splitter;
import io.credence.aproblog.internal.engine.split.Truth;
import io.credence.aproblog.spi.ground.GroundProgram;
import io.credence.aproblog.spi.ground.Region;
import io.credence.aproblog.spi.ground.Regions;
import io.credence.aproblog.spi.ground.Unknown;
import io.credence.beta.Label;
import io.credence.beta.Semiring;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;

/** The ways of compiling check each other, on programs with too many worlds to enumerate. */
class WaysTest {
  private static final long BUDGET = 100_000_000;

  @Property(tries = 600, seed = "6", shrinking = ShrinkingMode.OFF)
  void everyWayGivesTheSameProbabilities(@ForAll long seed) {
    RandomRules source = new RandomRules(seed);
    source.rules(1 << 20).forEach(new GroundProgram()::add);

    Regions.around(
        source.atoms,
        (region, visited) -> componentsOf(region, source.random()).forEach(WaysTest::compare));
  }

  @Property(tries = 300, seed = "7", shrinking = ShrinkingMode.OFF)
  void evidenceIsAsLikelyWhetherOrNotItIsFoldedIn(@ForAll long seed) {
    RandomRules source = new RandomRules(seed);
    source.rules(1 << 20).forEach(new GroundProgram()::add);

    Regions.around(
        source.atoms,
        (region, visited) -> {
          byte[] observed = new byte[region.atoms().size()];
          for (int atom = 0; atom < observed.length; atom++) {
            observed[atom] =
                (byte) (source.random().nextInt(4) == 0 ? 1 + source.random().nextInt(2) : 0);
          }
          Dependencies rules = new Dependencies(region);
          Truth truth = new Truth(rules, observed);
          if (truth.conflict() < 0) {
            assertThat(likelihood(rules, truth.withoutFolding()))
                .isCloseTo(likelihood(rules, truth), within(1e-12));
          }
        });
  }

  private static double likelihood(Dependencies rules, Truth truth) {
    double log = 0;
    for (Component component :
        Splitter.split(rules, truth, new boolean[rules.region().atoms().size()])) {
      Label[] labels = component.unknowns().stream().map(Unknown::label).toArray(Label[]::new);
      log +=
          NodeValues.atMeans(Compiler.compile(component.shape(), BUDGET, false), labels)
              .logEvidence();
    }
    return Math.exp(log);
  }

  private static List<Component> componentsOf(Region region, Random random) {
    boolean[] asked = new boolean[region.atoms().size()];
    byte[] observed = new byte[asked.length];
    for (int atom = 0; atom < asked.length; atom++) {
      asked[atom] = random.nextInt(4) > 0;
      observed[atom] = (byte) (random.nextInt(8) == 0 ? 1 + random.nextInt(2) : 0);
    }
    Dependencies dependencies = new Dependencies(region);
    Truth truth = new Truth(dependencies, observed);
    return truth.conflict() >= 0
        ? List.of()
        : Splitter.split(
            dependencies, random.nextBoolean() ? truth : truth.withoutFolding(), asked);
  }

  private static void compare(Component component) {
    Label[] labels = component.unknowns().stream().map(Unknown::label).toArray(Label[]::new);
    Circuit searched =
        new Compiler(component.shape(), BUDGET, false).attempt(BUDGET, Strategy.BY_SEARCH);
    NodeValues expected = NodeValues.atMeans(searched, labels);
    for (Strategy way : List.of(Strategy.TOGETHER, Strategy.IN_GROUPS, Strategy.BY_DIAGRAMS)) {
      Compiler compiler = new Compiler(component.shape(), BUDGET, false);
      Circuit circuit = null;
      // Short turns that fail must leave nothing wrong behind, and let every order of a diagram
      // win.
      for (long turn = 1; circuit == null && turn < BUDGET; turn += 1 + turn / 2) {
        circuit =
            compiler.attempt(
                turn,
                component.queries().length < 2 && way == Strategy.IN_GROUPS
                    ? Strategy.TOGETHER
                    : way);
      }
      assertThat(Math.exp(NodeValues.atMeans(circuit, labels).logEvidence()))
          .isCloseTo(Math.exp(expected.logEvidence()), within(1e-12));
      for (int query = 0; query < component.queries().length && expected.isPossible(); query++) {
        assertThat(probability(circuit, labels, query))
            .isCloseTo(probability(searched, labels, query), within(1e-12));
      }
    }
  }

  private static double probability(Circuit circuit, Label[] labels, int query) {
    return new SemiringValues<>(circuit, labels, Semiring.probability()).of(query, true);
  }
}
