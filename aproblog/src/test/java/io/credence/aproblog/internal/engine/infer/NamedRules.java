package io.credence.aproblog.internal.engine.infer;

import static org.assertj.core.api.Assertions.assertThat;

import io.credence.aproblog.Estimate;
import io.credence.aproblog.Method;
import io.credence.aproblog.Place;
import io.credence.aproblog.Problem;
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
import io.credence.beta.Label;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A ground program written with the names of its atoms, all of which are queried. */
final class NamedRules {
  private static final Origin ORIGIN = Origin.of("some rule", new Place("rules", 1, 1));

  final GroundProgram program = new GroundProgram();
  final Map<String, Atom> atoms = new LinkedHashMap<>();

  static Unknown unknown(String name, Label label) {
    return new Unknown(name, Origin.of(name, ORIGIN.place()), label);
  }

  static Unknown beta(String name, double alpha, double beta) {
    return unknown(name, Label.of(Beta.of(alpha, beta)));
  }

  /** Adds a rule. Semicolons part the heads, and a minus negates an atom of the body. */
  Rule add(Unknown unknown, String heads, String... body) {
    List<Atom> positive = new ArrayList<>();
    List<Atom> negative = new ArrayList<>();
    for (String literal : body) {
      boolean negated = literal.startsWith("-");
      (negated ? negative : positive).add(atom(literal.substring(negated ? 1 : 0)));
    }
    Rule rule =
        new Rule(
            Arrays.stream(heads.split(";")).map(this::atom).toArray(Atom[]::new),
            positive.toArray(Atom[]::new),
            negative.toArray(Atom[]::new),
            unknown,
            unknown == null ? ORIGIN : unknown.origin(),
            null);
    program.add(rule);
    return rule;
  }

  Observation observe(String name, boolean value) {
    Observation observation = new Observation(atom(name), value, ORIGIN, null);
    program.add(observation);
    return observation;
  }

  /** Compares what a live engine has told with a plan, which compiles each region as a whole. */
  void assertAsFresh(Recorder live, Settings settings) {
    List<Atom> asked = List.copyOf(atoms.values());
    Marginals fresh =
        Marginals.of(
            Scenario.of(settings).givenOnly(program.observations()).compile(asked), settings);
    assertThat(live.problems.stream().map(Problem::kind).distinct())
        .containsExactlyInAnyOrderElementsOf(
            fresh.problems().stream().map(Problem::kind).distinct().toList());
    for (int i = 0; i < asked.size(); i++) {
      Estimate expected = fresh.estimates().get(i);
      Estimate actual = live.estimates.get(asked.get(i));
      if (!agree(actual, expected)) {
        throw new AssertionError("%s is %s, not %s".formatted(asked.get(i), actual, expected));
      }
    }
  }

  /** Draws are kept as floats, so one may round the other way. */
  private static boolean agree(Estimate actual, Estimate expected) {
    double tolerance = expected.method() == Method.SAMPLING ? 1e-8 : 1e-11;
    double deviation = Math.sqrt(expected.variance());
    return actual.method() == expected.method()
        && actual.exact() == expected.exact()
        && Math.abs(actual.mean() - expected.mean()) <= tolerance * expected.mean()
        && Math.abs(Math.sqrt(actual.variance()) - deviation)
            <= 10 * tolerance * deviation + 1e-11 * expected.mean();
  }

  Atom atom(String name) {
    return atoms.computeIfAbsent(
        name,
        key -> {
          Atom atom = Atom.named(key, 0.5);
          program.query(atom);
          return atom;
        });
  }
}
