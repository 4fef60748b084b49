package io.credence.aproblog.internal.engine.infer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.credence.aproblog.Estimate;
import io.credence.aproblog.Method;
import io.credence.aproblog.Problem;
import io.credence.aproblog.Settings;
import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.ground.GroundProgram;
import io.credence.aproblog.spi.ground.Observation;
import io.credence.aproblog.spi.ground.Rule;
import io.credence.aproblog.spi.ground.Unknown;
import io.credence.aproblog.spi.inference.Engine;
import io.credence.aproblog.spi.inference.Scenario;
import io.credence.aproblog.spi.query.EvidenceLikelihood;
import io.credence.aproblog.spi.query.Marginals;
import io.credence.aproblog.spi.query.SemiringQuery;
import io.credence.aproblog.spi.query.VarianceParts;
import io.credence.beta.Label;
import io.credence.beta.Semiring;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;

/** Random programs, with the answers that enumerating their worlds gives. */
class EnumerationTest {
  private static final Settings FIRST_ORDER = Settings.defaults().withMethod(Method.FIRST_ORDER);

  /** Probabilities again, but without the promise that lets choices be skipped. */
  private static final class Smooth implements Semiring<Double> {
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
      return x + y;
    }

    @Override
    public Double times(Double x, Double y) {
      return x * y;
    }

    @Override
    public Double divide(Double x, Double y) {
      return x / y;
    }

    @Override
    public Double label(Label label, int outcome) {
      return label.mean(outcome);
    }
  }

  @Property(tries = 500, seed = "1", shrinking = ShrinkingMode.OFF)
  void meansAndFirstOrderVariancesAreThoseOfTheWorlds(@ForAll long seed) {
    RandomRules source = new RandomRules(seed);
    GroundProgram program = programOf(source, 512);
    Worlds worlds = new Worlds(program.rules(), source::level);
    evidenceFor(source, worlds).forEach(program::add);
    source.atoms.stream().filter(atom -> source.random().nextInt(4) > 0).forEach(program::query);
    Recorder recorder = new Recorder();

    new Engine(FIRST_ORDER).update(program, recorder);

    assertThat(recorder.problems).isEmpty();
    assertRight(recorder, source, worlds, program.observations());
  }

  @Property(tries = 60, seed = "2", shrinking = ShrinkingMode.OFF)
  void conclusionsAndProblemsFollowEveryChange(@ForAll long seed) {
    RandomRules source = new RandomRules(seed);
    GroundProgram program = programOf(source, 32);
    source.atoms.forEach(program::query);
    Engine engine = new Engine(FIRST_ORDER);
    Recorder recorder = new Recorder();
    for (int step = 0; step < 25; step++) {
      change(source, program);
      engine.update(program, recorder);

      Worlds worlds = new Worlds(program.rules(), source::level);
      if (worlds.probability(Worlds.agreeing(program.observations())) > 0) {
        assertThat(recorder.problems).isEmpty();
        assertRight(recorder, source, worlds, program.observations());
      } else {
        assertThat(recorder.problems)
            .extracting(Problem::kind)
            .containsOnly(Problem.Kind.IMPOSSIBLE_EVIDENCE);
      }
    }
  }

  @Property(tries = 150, seed = "3", shrinking = ShrinkingMode.OFF)
  void semiringsSharesAndLikelihoodsAreThoseOfTheWorlds(@ForAll long seed) {
    RandomRules source = new RandomRules(seed);
    Worlds worlds = new Worlds(programOf(source, 256).rules(), source::level);
    List<Observation> evidence = evidenceFor(source, worlds);

    Decomposition compiled = Scenario.of(FIRST_ORDER).givenOnly(evidence).compile(source.atoms);

    List<Double> neutral = SemiringQuery.of(compiled, Semiring.probability());
    List<Double> smooth = SemiringQuery.of(compiled, new Smooth());
    for (int i = 0; i < source.atoms.size(); i++) {
      double expected = worlds.probability(source.atoms.get(i), evidence);
      assertThat(neutral.get(i)).isCloseTo(expected, within(1e-12));
      assertThat(smooth.get(i)).isCloseTo(expected, within(1e-12));
    }
    int last = source.atoms.size() - 1;
    Map<Unknown, Double> parts = VarianceParts.of(compiled, last);
    worlds
        .varianceParts(source.atoms.get(last), evidence)
        .forEach(
            (unknown, part) ->
                assertThat(parts.getOrDefault(unknown, 0.0)).isCloseTo(part, within(1e-12)));
    EvidenceLikelihood likelihood = EvidenceLikelihood.of(compiled);
    assertThat(likelihood.log())
        .isCloseTo(Math.log(worlds.probability(Worlds.agreeing(evidence))), within(1e-10));
    worlds
        .score(evidence)
        .forEach(
            (unknown, score) -> {
              double[] counts = likelihood.expectedCounts().getOrDefault(unknown, new double[2]);
              double slope =
                  counts[0] / unknown.label().mean(0) - counts[1] / unknown.label().mean(1);
              assertThat(slope).isCloseTo(score[0] - score[1], within(1e-9));
            });
  }

  @Property(tries = 200, seed = "4", shrinking = ShrinkingMode.OFF)
  void impossibleEvidenceIsNarrowedToObservationsThatAllMatter(@ForAll long seed) {
    RandomRules source = new RandomRules(seed);
    Worlds worlds = new Worlds(programOf(source, 128).rules(), source::level);
    List<Observation> evidence = new ArrayList<>();
    while (worlds.probability(Worlds.agreeing(evidence)) > 0) {
      evidence.add(source.observation());
    }

    List<Problem> problems =
        Marginals.of(Scenario.of(FIRST_ORDER).givenOnly(evidence), source.atoms).problems();

    assertThat(problems).hasSize(1);
    List<Observation> named =
        evidence.stream()
            .filter(seen -> problems.get(0).rules().contains(seen.origin().name()))
            .toList();
    assertThat(worlds.probability(Worlds.agreeing(named))).isZero();
    for (Observation spared : named) {
      assertThat(
              worlds.probability(
                  Worlds.agreeing(named.stream().filter(seen -> seen != spared).toList())))
          .isPositive();
    }
  }

  private static GroundProgram programOf(RandomRules source, int mostWorlds) {
    GroundProgram program = new GroundProgram();
    source.rules(mostWorlds).forEach(program::add);
    return program;
  }

  private static List<Observation> evidenceFor(RandomRules source, Worlds worlds) {
    List<Observation> evidence = new ArrayList<>();
    for (int i = source.random().nextInt(5); i > 0; i--) {
      evidence.add(source.observation());
      if (worlds.probability(Worlds.agreeing(evidence)) == 0) {
        evidence.remove(evidence.size() - 1);
      }
    }
    return evidence;
  }

  private static void change(RandomRules source, GroundProgram program) {
    Random random = source.random();
    List<Rule> labelled = program.rules().stream().filter(rule -> rule.unknown() != null).toList();
    int kind = random.nextInt(7);
    if (kind == 0) {
      program.add(source.observation());
    } else if (kind <= 2 && !program.observations().isEmpty()) {
      program.remove(program.observations().iterator().next());
    } else if (kind == 3 && !labelled.isEmpty()) {
      Unknown unknown = labelled.get(random.nextInt(labelled.size())).unknown();
      program.relabel(
          unknown,
          source.label(unknown.label().outcomes()),
          labelled.stream().filter(rule -> rule.unknown() == unknown).toList());
    } else if (kind % 2 == 0 && !program.rules().isEmpty()) {
      program.remove(program.rules().get(random.nextInt(program.rules().size())));
    } else {
      program.add(
          source.rule(
              random.nextInt(source.atoms.size()), random.nextBoolean(), labelled.size() < 5));
    }
  }

  private static void assertRight(
      Recorder recorder, RandomRules source, Worlds worlds, Collection<Observation> evidence) {
    for (Atom atom : source.atoms.stream().filter(Atom::isQueried).toList()) {
      Estimate estimate = recorder.estimates.get(atom);
      double mean = worlds.probability(atom, evidence);
      double variance =
          worlds.varianceParts(atom, evidence).values().stream().mapToDouble(part -> part).sum();
      assertThat(estimate.mean()).as("mean of %s", atom).isCloseTo(mean, within(1e-12));
      assertThat(estimate.variance())
          .as("variance of %s", atom)
          .isCloseTo(Math.min(variance, mean * (1 - mean)), within(1e-9));
    }
  }
}
