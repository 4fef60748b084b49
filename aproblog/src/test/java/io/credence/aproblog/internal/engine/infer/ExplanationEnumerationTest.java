package io.credence.aproblog.internal.engine.infer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.credence.aproblog.Explanation;
import io.credence.aproblog.Method;
import io.credence.aproblog.Settings;
import io.credence.aproblog.spi.explain.Explanations;
import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.ground.GroundProgram;
import io.credence.aproblog.spi.ground.Observation;
import io.credence.aproblog.spi.ground.Rule;
import io.credence.aproblog.spi.ground.Subject;
import io.credence.aproblog.spi.ground.Unknown;
import io.credence.aproblog.spi.inference.Scenario;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** Explanations of random programs, against the enumeration of their worlds. */
class ExplanationEnumerationTest {
  private static final Settings FIRST_ORDER = Settings.defaults().withMethod(Method.FIRST_ORDER);

  private RandomRules source;
  private List<Rule> rules;
  private Worlds worlds;
  private List<Observation> evidence;
  private Atom query;

  /** Keeps each of so many random observations that the ones before it allow. */
  private Explanation explain(long seed, int observations) {
    source = new RandomRules(seed);
    rules = source.rules(512);
    worlds = new Worlds(rules, source::level);
    evidence = new ArrayList<>();
    for (int i = 0; i < observations; i++) {
      evidence.add(source.observation());
      if (worlds.probability(Worlds.agreeing(evidence)) == 0) {
        evidence.remove(evidence.size() - 1);
      }
    }
    GroundProgram program = new GroundProgram();
    rules.forEach(program::add);
    evidence.forEach(program::add);
    query = source.atoms.get(source.random().nextInt(source.atoms.size()));
    return Explanations.of(
        new Subject(query.toString(), query, program, Optional::empty), Scenario.of(FIRST_ORDER));
  }

  @Property(tries = 300, seed = "1")
  void eachEffectIsTheProbabilityUnderTheOtherEvidence(@ForAll long seed) {
    Explanation explanation = explain(seed, seed % 2 == 0 ? 4 : 40);

    Map<String, Double> found = new HashMap<>();
    explanation.evidenceEffects().forEach(e -> found.put(e.evidence(), e.probabilityWithout()));
    double with = worlds.probability(query, evidence);
    for (Observation piece : evidence) {
      List<Observation> others = evidence.stream().filter(e -> e.atom() != piece.atom()).toList();
      double without = worlds.probability(query, others);
      assertThat(found.getOrDefault(piece.toString(), with)).isCloseTo(without, within(1e-8));
      assertThat(found.containsKey(piece.toString())).isEqualTo(Math.abs(with - without) > 1e-12);
    }
  }

  @Property(tries = 200, seed = "2")
  void sharesAreThePartsOfTheFirstOrderVariance(@ForAll long seed) {
    Explanation explanation = explain(seed, 2);

    Map<Unknown, Double> parts = worlds.varianceParts(query, evidence);
    double total = parts.values().stream().mapToDouble(Double::doubleValue).sum();
    Map<String, Double> found = new HashMap<>();
    explanation.uncertaintyShares().forEach(share -> found.put(share.label(), share.share()));
    parts.forEach(
        (unknown, part) ->
            assertThat(found.getOrDefault(unknown.name(), 0.0))
                .isCloseTo(total < 1e-20 ? 0 : part / total, within(1e-8)));
    assertThat(explanation.uncertaintyShares())
        .isSortedAccordingTo(Comparator.comparingDouble(share -> -(float) share.share()));
  }

  @Property(tries = 200, seed = "3")
  void eachDerivationProvesTheAtomAndHasTheProbabilityOfItsWorlds(@ForAll long seed) {
    Explanation explanation = explain(seed, 2);

    assertThat(explanation.derivations().isEmpty())
        .isEqualTo(worlds.probability(query, evidence) == 0);
    for (Explanation.Derivation derivation : explanation.derivations()) {
      List<Rule> decided = new ArrayList<>(rules);
      List<Observation> conditions = new ArrayList<>(evidence);
      double choices = 1;
      for (Explanation.Step step : derivation.steps()) {
        if (!step.rule().isEmpty()) {
          choices *= decide(step, decided, conditions);
        }
      }
      Worlds given = new Worlds(decided, source::level);
      double joint = choices * given.probability(Worlds.agreeing(conditions));
      assertThat(derivation.probability())
          .isCloseTo(joint / worlds.probability(Worlds.agreeing(evidence)), within(1e-9));
      assertThat(given.probability(query, conditions)).isCloseTo(1, within(1e-9));
    }
  }

  /** Makes the step's rule choose the step's atom for certain, and gives the chance of that. */
  private double decide(Explanation.Step step, List<Rule> decided, List<Observation> conditions) {
    Rule rule =
        rules.stream().filter(each -> each.origin().name().equals(step.rule())).findAny().get();
    int outcome =
        IntStream.range(0, rule.heads().length)
            .filter(i -> rule.heads()[i].toString().equals(step.atom()))
            .filter(
                i -> rule.unknown() == null || rule.unknown().label().mean(i) == step.probability())
            .findFirst()
            .orElseThrow();
    Atom[] head = {rule.heads()[outcome]};
    decided.set(
        rules.indexOf(rule),
        new Rule(head, rule.positive(), rule.negative(), null, rule.origin(), null));
    for (Atom atom : rule.negative()) {
      conditions.add(new Observation(atom, false, rule.origin(), null));
    }
    return step.probability();
  }
}
