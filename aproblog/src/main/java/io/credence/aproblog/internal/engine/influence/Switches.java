package io.credence.aproblog.internal.engine.influence;

import io.credence.aproblog.Place;
import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.ground.GroundProgram;
import io.credence.aproblog.spi.ground.Observation;
import io.credence.aproblog.spi.ground.Origin;
import io.credence.aproblog.spi.ground.ProgramCopy;
import io.credence.aproblog.spi.ground.Rule;
import io.credence.aproblog.spi.ground.Unknown;
import io.credence.beta.Label;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A copy of a program in which derived facts can be set by chance: Pearl's intervention variables.
 * Each gets a choice that all but never makes it true or false, whatever its rules say. Those
 * choices are basic events, so one circuit's slopes say what setting each of the facts would do. No
 * evidence may depend on the facts, since it would then be about the world after the action.
 */
final class Switches {
  private static final Origin SWITCH = Origin.of("set", Place.of("what-if"));
  private static final Label ALL_BUT_NEVER = Label.exclusive(1e-100, 1e-100);

  final Map<Atom, Double> weights = new LinkedHashMap<>();
  final List<Observation> evidence;

  /** For each fact, the first head of its choice. */
  final Map<Atom, Atom> events = new HashMap<>();

  Switches(Map<Atom, Double> weights, List<Observation> evidence, List<Atom> facts) {
    ProgramCopy copy = ProgramCopy.with(same -> same);
    weights.forEach((atom, weight) -> this.weights.put(copy.of(atom), weight));
    this.evidence = evidence.stream().map(copy::of).toList();
    this.evidence.forEach(copy.program()::add);
    Unknown chance = new Unknown(SWITCH.name(), SWITCH, ALL_BUT_NEVER);
    facts.forEach(fact -> events.put(fact, insert(copy.program(), copy.of(fact), chance)));
  }

  private static Atom insert(GroundProgram program, Atom fact, Unknown chance) {
    Atom[] derived = {Atom.auxiliary("derived")};
    for (Rule rule : fact.definitions()) {
      Atom[] heads =
          Arrays.stream(rule.heads())
              .map(head -> head == fact ? derived[0] : head)
              .toArray(Atom[]::new);
      program.add(
          new Rule(heads, rule.positive(), rule.negative(), rule.unknown(), rule.origin(), null));
      program.remove(rule);
    }
    Atom on = Atom.auxiliary("set true");
    Atom off = Atom.auxiliary("set false");
    Atom[] head = {fact};
    program.add(new Rule(new Atom[] {on, off}, Rule.NO_ATOMS, Rule.NO_ATOMS, chance, SWITCH, null));
    program.add(new Rule(head, new Atom[] {on}, Rule.NO_ATOMS, null, SWITCH, null));
    program.add(new Rule(head, derived, new Atom[] {off}, null, SWITCH, null));
    return on;
  }
}
