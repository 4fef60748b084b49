package io.credence.aproblog.internal.engine.infer;

import static io.credence.aproblog.internal.engine.infer.MethodsTest.estimate;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.credence.aproblog.Estimate;
import io.credence.aproblog.Method;
import io.credence.aproblog.Place;
import io.credence.aproblog.Settings;
import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.ground.GroundProgram;
import io.credence.aproblog.spi.ground.Observation;
import io.credence.aproblog.spi.ground.Origin;
import io.credence.aproblog.spi.ground.Rule;
import io.credence.aproblog.spi.ground.Unknown;
import io.credence.aproblog.spi.inference.Scenario;
import io.credence.aproblog.spi.query.Marginals;
import io.credence.beta.Beta;
import io.credence.beta.Dirichlet;
import io.credence.beta.Interval;
import io.credence.beta.Label;
import io.credence.beta.Opinion;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.stream.DoubleStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Probabilities, strengths and base rates at the ends of their ranges. */
class NumericsTest {
  private static final double[] SHAPES = {1e-12, 1e-3, 0.3, 1, 7, 1e3, 1e9, 1e12};

  @Property(tries = 150, seed = "5", shrinking = ShrinkingMode.OFF)
  void everyMethodGivesNumbersThatAgreeWithEachOther(@ForAll long seed) {
    RandomRules source = new RandomRules(seed);
    GroundProgram program = new GroundProgram();
    source.rules(4096).forEach(program::add);
    List<Observation> evidence =
        List.of(source.observation(), source.observation()).subList(0, source.random().nextInt(3));
    Decomposition compiled =
        Scenario.of(Settings.defaults()).givenOnly(evidence).compile(source.atoms);
    Map<Unknown, Label> labels = new HashMap<>();
    program.rules().stream()
        .map(Rule::unknown)
        .filter(Objects::nonNull)
        .distinct()
        .forEach(
            unknown -> labels.put(unknown, extreme(source.random(), unknown.label().outcomes())));

    for (Method method : Method.values()) {
      Settings settings = Settings.defaults().withMethod(method).withSamples(64);
      Marginals.of(compiled.relabelled(labels::get), settings)
          .estimates()
          .forEach(NumericsTest::assertCoherent);
    }
  }

  @ParameterizedTest
  @CsvSource({"0", "1e-12", "0.5", "0.999999999999", "1"})
  void opinionsAreValidAtAnyBaseRate(double baseRate) {
    Atom atom = Atom.named("a", baseRate);
    Origin origin = Origin.of("rule", Place.of("test"));
    Unknown unknown = new Unknown("rule", origin, Label.of(Beta.of(0.5, 2)));
    new GroundProgram()
        .add(new Rule(new Atom[] {atom}, Rule.NO_ATOMS, Rule.NO_ATOMS, unknown, origin, null));

    Estimate found =
        Marginals.of(Scenario.of(Settings.defaults()), List.of(atom)).estimates().get(0);

    assertCoherent(found);
    assertThat(found.opinion().baseRate()).isEqualTo(baseRate);
    assertThat(found.beta().orElseThrow().alpha()).isCloseTo(0.5, within(1e-9));
  }

  @ParameterizedTest
  @EnumSource(names = {"FIRST_ORDER", "SAMPLING", "AUTO"})
  void complementOfANearCertaintyKeepsItsDigits(Method method) {
    Estimate found = estimate("beta(1e14,100)::a. q :- \\+a.", method);

    assertThat(found.mean()).isCloseTo(1e-12, withinPercentage(1e-3));
    assertThat(Math.sqrt(found.variance())).isCloseTo(1e-13, withinPercentage(1));
  }

  /** Each half of the evidence alone rules out one side by far more than a double can hold. */
  @ParameterizedTest
  @EnumSource(names = "SUBJECTIVE_LOGIC", mode = EnumSource.Mode.EXCLUDE)
  void evidenceThatUnderflowsBothWaysCancels(Method method) {
    String text =
        """
        beta(3,7)::q.
        0.001::s(N) :- between(1,600,N), q.    0.999::s(N) :- between(1,600,N), \\+q.
        evidence(s(N),true) :- between(1,300,N).    evidence(s(N),false) :- between(301,600,N).
        """;

    Estimate found = estimate(text, Settings.defaults().withMethod(method).withSamples(512));

    assertCoherent(found);
    assertThat(found.mean()).isCloseTo(0.3, within(1e-4));
    if (method != Method.PROBABILITY && method != Method.BETA_SEMIRING) {
      assertThat(found.variance()).isCloseTo(0.21 / 11, withinPercentage(2));
    }
  }

  @Test
  void longChainOfEvidenceForgetsItsStart() {
    String chain =
        """
        0.5::f(0).
        beta(18,4)::f(T) :- T > 0, S is T-1, f(S).    beta(3,19)::f(T) :- T > 0, S is T-1, \\+f(S).
        beta(16,6)::a(T) :- f(T).    beta(4,18)::a(T) :- \\+f(T).
        evidence(a(T),V) :- between(1,%1$d,T), (T mod 2 =:= 0, V = true ; T mod 2 =:= 1, V = false).
        q :- f(%1$d).
        """;

    Estimate shortChain = estimate(chain.formatted(14), Method.SAMPLING);
    Estimate longChain = estimate(chain.formatted(2000), Method.SAMPLING);

    assertThat(longChain.mean()).isCloseTo(shortChain.mean(), within(2e-3));
    assertThat(longChain.variance()).isCloseTo(shortChain.variance(), withinPercentage(5));
  }

  @Test
  void firstOrderVarianceThatNoProbabilityCanHaveIsCapped() {
    Estimate found = estimate("beta(0.01,0.99)::q :- between(1,50,_).", Method.FIRST_ORDER);

    assertCoherent(found);
    assertThat(found.variance()).isCloseTo(found.mean() * (1 - found.mean()), within(1e-8));
  }

  private static Label extreme(Random random, int heads) {
    double[] shapes =
        DoubleStream.generate(() -> SHAPES[random.nextInt(SHAPES.length)])
            .limit(Math.max(2, heads))
            .toArray();
    return heads == 1 ? Label.of(Beta.of(shapes[0], shapes[1])) : Label.of(Dirichlet.of(shapes));
  }

  private static void assertCoherent(Estimate estimate) {
    Opinion opinion = estimate.opinion();
    Interval interval = estimate.interval(0.9);
    assertThat(estimate.mean()).isBetween(0.0, 1.0);
    assertThat(estimate.variance()).isBetween(0.0, estimate.mean() * (1 - estimate.mean()) + 1e-16);
    assertThat(opinion.probability()).isCloseTo(estimate.mean(), within(1e-12));
    assertThat(opinion.belief() + opinion.disbelief() + opinion.uncertainty())
        .isCloseTo(1, within(1e-12));
    assertThat(List.of(0.0, interval.low(), interval.high(), 1.0)).isSorted();
    assertThat(estimate.chanceAbove(0.3)).isBetween(0.0, 1.0);
    assertThat(estimate.beta().isPresent()).isEqualTo(estimate.variance() > 0);
    estimate
        .beta()
        .ifPresent(
            beta -> {
              assertThat(beta.mean()).isCloseTo(estimate.mean(), within(1e-12));
              assertThat(beta.variance()).isCloseTo(estimate.variance(), withinPercentage(1e-4));
            });
  }
}
