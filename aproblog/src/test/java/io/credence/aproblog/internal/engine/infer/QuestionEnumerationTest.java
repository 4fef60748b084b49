package io.credence.aproblog.internal.engine.infer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.credence.aproblog.Distribution;
import io.credence.aproblog.Estimate;
import io.credence.aproblog.Influence;
import io.credence.aproblog.Method;
import io.credence.aproblog.Place;
import io.credence.aproblog.Settings;
import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.ground.GroundProgram;
import io.credence.aproblog.spi.ground.Observation;
import io.credence.aproblog.spi.ground.Origin;
import io.credence.aproblog.spi.ground.Rule;
import io.credence.aproblog.spi.ground.Summand;
import io.credence.aproblog.spi.inference.Scenario;
import io.credence.aproblog.spi.query.Influences;
import io.credence.aproblog.spi.query.Marginals;
import io.credence.aproblog.spi.query.Totals;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** Totals, actions and influence in random programs, against the enumeration of their worlds. */
class QuestionEnumerationTest {
  private static final Scenario AT_MEANS =
      Scenario.of(Settings.defaults().withMethod(Method.PROBABILITY).withSamples(64));
  private static final Origin TOTAL = Origin.of("Loss", Place.of("random"));

  private RandomRules source;
  private Worlds worlds;
  private List<Observation> evidence;

  private void generate(long seed) {
    source = new RandomRules(seed);
    List<Rule> rules = source.rules(256);
    worlds = new Worlds(rules, source::level);
    evidence = new ArrayList<>();
    for (int i = source.random().nextInt(5); i > 0; i--) {
      evidence.add(source.observation());
      if (worlds.probability(Worlds.agreeing(evidence)) == 0) {
        evidence.remove(evidence.size() - 1);
      }
    }
    GroundProgram program = new GroundProgram();
    rules.forEach(program::add);
    evidence.forEach(program::add);
    source.atoms.forEach(program::query);
  }

  private Atom anyAtom() {
    return source.atoms.get(source.random().nextInt(source.atoms.size()));
  }

  private Map<Atom, Boolean> actions(int count) {
    Map<Atom, Boolean> actions = new HashMap<>();
    for (int i = 0; i < count; i++) {
      actions.put(anyAtom(), source.random().nextBoolean());
    }
    return actions;
  }

  /** Amounts of either sign, in quarters, on one or two literals each. */
  private List<Summand> sum() {
    List<Summand> sum = new ArrayList<>();
    for (int i = 1 + source.random().nextInt(6); i > 0; i--) {
      int form = source.random().nextInt(4);
      Atom[] positive = form == 0 ? new Atom[] {anyAtom(), anyAtom()} : new Atom[] {anyAtom()};
      Atom[] negative = form == 1 ? new Atom[] {anyAtom()} : Rule.NO_ATOMS;
      Rule condition =
          new Rule(new Atom[] {Atom.auxiliary("Loss")}, positive, negative, null, TOTAL, null);
      sum.add(new Summand((source.random().nextInt(50) - 10) / 4.0, condition, List.of()));
    }
    return sum;
  }

  private static ToDoubleFunction<Set<Atom>> valueOf(List<Summand> sum) {
    return model ->
        sum.stream()
            .filter(each -> model.containsAll(List.of(each.condition().positive())))
            .filter(each -> Stream.of(each.condition().negative()).noneMatch(model::contains))
            .mapToDouble(Summand::amount)
            .sum();
  }

  private static ToDoubleFunction<Set<Atom>> valueOf(Atom atom) {
    return model -> model.contains(atom) ? 1 : 0;
  }

  /** The chance of each value after the actions, among the worlds that agreed before them. */
  private TreeMap<Double, Double> chances(
      ToDoubleFunction<Set<Atom>> value, Map<Atom, Boolean> actions, List<Observation> seen) {
    TreeMap<Double, Double> chances = new TreeMap<>();
    double all = worlds.probability(Worlds.agreeing(seen));
    worlds.forEachAfter(
        actions,
        Worlds.agreeing(seen),
        (model, weight) ->
            chances.merge(value.applyAsDouble(model) + 0.0, weight / all, Double::sum));
    return chances;
  }

  private static double mean(Map<Double, Double> chances) {
    return chances.entrySet().stream().mapToDouble(each -> each.getKey() * each.getValue()).sum();
  }

  @Property(tries = 200, seed = "1")
  void anActionKeepsTheChoicesThatTheEvidenceSpeaksOf(@ForAll long seed) {
    generate(seed);
    Map<Atom, Boolean> actions = actions(1 + source.random().nextInt(3));

    List<Estimate> found = Marginals.of(AT_MEANS.withActions(actions), source.atoms).orThrow();

    for (int i = 0; i < found.size(); i++) {
      assertThat(found.get(i).mean())
          .isCloseTo(mean(chances(valueOf(source.atoms.get(i)), actions, evidence)), within(1e-9));
    }
  }

  @Property(tries = 200, seed = "2")
  void aTotalHasTheDistributionOfItsWorlds(@ForAll long seed) {
    generate(seed);
    List<Summand> sum = sum();
    Map<Atom, Boolean> actions = actions(source.random().nextInt(2));

    Distribution found =
        Totals.of(AT_MEANS.withActions(actions), List.of(sum), TOTAL, () -> false).orThrow().get(0);

    TreeMap<Double, Double> chances = chances(valueOf(sum), actions, evidence);
    double mean = mean(chances);
    assertThat(found.mean()).isCloseTo(mean, within(1e-9));
    double above = 1;
    double variance = 0;
    double fourth = 0;
    for (Map.Entry<Double, Double> each : chances.entrySet()) {
      above = Math.max(0, above - each.getValue());
      double error = Math.sqrt(above * (1 - above) / found.worlds());
      assertThat(found.chanceAbove(each.getKey()))
          .isCloseTo(above, within(4.5 * error + 2.0 / found.worlds()));
      variance += each.getValue() * Math.pow(each.getKey() - mean, 2);
      fourth += each.getValue() * Math.pow(each.getKey() - mean, 4);
    }
    assertThat(found.variance())
        .isCloseTo(variance, within(4.5 * Math.sqrt(fourth / found.worlds()) + 1e-9));
    for (double level : new double[] {0, 0.5, 0.95, 1}) {
      assertThat(chances).containsKey(found.quantile(level));
    }
    double lacking = 0.05;
    double worst = 0;
    for (Map.Entry<Double, Double> each : chances.descendingMap().entrySet()) {
      worst += each.getKey() * Math.min(lacking, each.getValue()) / 0.05;
      lacking -= Math.min(lacking, each.getValue());
    }
    double range = chances.lastKey() - chances.firstKey();
    assertThat(found.shortfall(0.95))
        .isCloseTo(worst, within(5 * found.shortfallError(0.95) + 0.01 * range + 1e-9));
    assertThat(found.tail().stream().mapToDouble(Distribution.Contribution::inTail).sum())
        .isCloseTo(found.shortfall(0.95), within(0.002 * range + 1e-9));
  }

  @Property(tries = 100, seed = "3")
  void eachInfluenceOnAConclusionIsThatOfSeeingOrSettingTheFact(@ForAll long seed) {
    generate(seed);
    Atom query = anyAtom();

    Influence found = Influences.of(AT_MEANS, "query", query, Influence.Among.ALL);

    check(found, valueOf(query));
    for (Influence.Factor factor : found.factors()) {
      Atom fact = atomOf(factor);
      double[] joint = new double[4];
      chances(
              model -> (model.contains(query) ? 2 : 0) + (model.contains(fact) ? 1 : 0),
              Map.of(),
              evidence)
          .forEach((cell, chance) -> joint[cell.intValue()] = chance);
      double bits =
          entropy(joint[0] + joint[1], joint[2] + joint[3])
              + entropy(joint[0] + joint[2], joint[1] + joint[3])
              - entropy(joint);
      assertThat(factor.information().orElseThrow()).isCloseTo(bits, within(1e-9));
    }
    List<Atom> ranked = found.factors().stream().map(this::atomOf).toList();
    for (Atom other : source.atoms) {
      if (other != query && other.isDefined() && !ranked.contains(other)) {
        assertThat(mean(chances(valueOf(query), Map.of(other, false), evidence)))
            .isCloseTo(found.value(), within(1e-9));
      }
    }
  }

  @Property(tries = 60, seed = "4")
  void eachInfluenceOnATotalIsThatOnItsMean(@ForAll long seed) {
    generate(seed);
    List<Summand> sum = sum();

    check(Influences.of(AT_MEANS, "Loss", sum, Influence.Among.ALL), valueOf(sum));
  }

  private void check(Influence found, ToDoubleFunction<Set<Atom>> value) {
    assertThat(found.value()).isCloseTo(mean(chances(value, Map.of(), evidence)), within(1e-9));
    for (Influence.Factor factor : found.factors()) {
      Atom fact = atomOf(factor);
      assertThat(factor.probability()).isCloseTo(worlds.probability(fact, evidence), within(1e-9));
      for (boolean truth : new boolean[] {true, false}) {
        assertThat((truth ? factor.ifSetTrue() : factor.ifSetFalse()).orElseThrow())
            .isCloseTo(mean(chances(value, Map.of(fact, truth), evidence)), within(1e-9));
        List<Observation> more =
            Stream.concat(evidence.stream(), Stream.of(new Observation(fact, truth, TOTAL, null)))
                .toList();
        double seen = (truth ? factor.ifSeenTrue() : factor.ifSeenFalse()).orElse(Double.NaN);
        if (worlds.probability(Worlds.agreeing(more)) == 0) {
          assertThat(seen).isNaN();
        } else {
          assertThat(seen).isCloseTo(mean(chances(value, Map.of(), more)), within(1e-8));
        }
      }
    }
  }

  private Atom atomOf(Influence.Factor factor) {
    return source.atoms.get(Integer.parseInt(factor.atom().substring(1)));
  }

  private static double entropy(double... chances) {
    return -Arrays.stream(chances).filter(p -> p > 0).map(p -> p * Math.log(p) / Math.log(2)).sum();
  }
}
