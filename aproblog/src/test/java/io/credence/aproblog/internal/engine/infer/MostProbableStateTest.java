package io.credence.aproblog.internal.engine.infer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.credence.aproblog.InputException;
import io.credence.aproblog.JointState;
import io.credence.aproblog.Place;
import io.credence.aproblog.Program;
import io.credence.aproblog.Settings;
import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.ground.GroundProgram;
import io.credence.aproblog.spi.ground.Rule;
import io.credence.aproblog.spi.inference.Scenario;
import io.credence.aproblog.spi.query.MostProbable;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class MostProbableStateTest {

  @Property(tries = 300, seed = "17")
  void noStateOfTheEnumeratedWorldsIsMoreProbable(@ForAll long seed) {
    RandomRules random = new RandomRules(seed);
    // Some atoms are auxiliary, and so must be summed out wherever they are left to chance.
    random.atoms.replaceAll(
        atom -> random.random().nextInt(4) == 0 ? Atom.auxiliary(atom.key()) : atom);
    List<Rule> rules = random.rules(2048);
    GroundProgram program = new GroundProgram();
    rules.forEach(program::add);
    Stream.generate(random::observation).limit(random.random().nextInt(3)).forEach(program::add);
    Map<Set<String>, Double> states = new HashMap<>();
    new Worlds(rules, random::level)
        .forEach(
            (model, weight) -> {
              if (Worlds.agreeing(program.observations()).test(model)) {
                states.merge(names(model), weight, Double::sum);
              }
            });
    Scenario scenario = Scenario.of(Settings.defaults());

    if (states.isEmpty()) {
      assertThatThrownBy(() -> MostProbable.of(scenario, random.atoms, Place.of("random")))
          .isInstanceOf(InputException.class)
          .hasMessageNotContaining("entangled");
      return;
    }
    JointState<Atom> found = MostProbable.of(scenario, random.atoms, Place.of("random"));

    double total = states.values().stream().mapToDouble(Double::doubleValue).sum();
    double best = Collections.max(states.values()) / total;
    assertThat(found.probability()).isCloseTo(best, within(1e-9));
    assertThat(states.get(names(found.trueFacts())) / total).isCloseTo(best, within(1e-9));
  }

  private static Set<String> names(Collection<Atom> atoms) {
    return atoms.stream()
        .filter(a -> !a.isAuxiliary())
        .map(Atom::toString)
        .collect(Collectors.toSet());
  }

  private static JointState<String> of(String text) {
    return Program.parse("m.pl", text).mostProbable(Settings.defaults());
  }

  @Test
  void theWaysToDeriveOneAtomCountTogether() {
    JointState<String> state = of("0.4::a. 0.4::a. query(a).");

    assertThat(state.trueFacts()).containsExactly("a");
    assertThat(state.probability()).isCloseTo(1 - 0.6 * 0.6, within(1e-12));
  }

  @Test
  void aLongChainKeepsItsLogWhereItsProbabilityUnderflows() {
    JointState<String> state =
        of(
            """
            0.9::on(0).
            0.7::on(T) :- T > 0, S is T - 1, on(S).
            0.4::on(T) :- T > 0, S is T - 1, \\+on(S).
            query(on(3000)).
            """);

    assertThat(state.trueFacts()).hasSize(3001);
    assertThat(state.logProbability())
        .isCloseTo(Math.log(0.9) + 3000 * Math.log(0.7), within(1e-7));
  }

  @Test
  void manyCausesThatShareALabelAreCountedNotEnumerated() {
    JointState<String> state =
        of("0.1::cause(N) :- between(1, 100, N). 0.5::effect :- cause(N). evidence(effect).");

    assertThat(state.trueFacts()).hasSize(2).contains("effect");
    assertThat(state.probability())
        .isCloseTo(0.1 * Math.pow(0.9, 99) * 0.5 / (1 - Math.pow(0.95, 100)), within(1e-15));
  }

  @Test
  void whatIsTooEntangledIsRefused() {
    Program program =
        Program.parse(
            "m.pl",
            "0.5::c(N) :- between(1, 40, N). P::e :- c(N), P is 1 / (N + sqrt(2)). evidence(e).");

    assertThatThrownBy(() -> program.mostProbable(Settings.defaults().withBudget(100_000)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("too entangled");
  }
}
