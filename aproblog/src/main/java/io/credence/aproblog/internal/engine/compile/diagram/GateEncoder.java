package io.credence.aproblog.internal.engine.compile.diagram;

import io.credence.aproblog.internal.collect.Ints;
import io.credence.aproblog.internal.collect.LongIndex;
import io.credence.aproblog.internal.collect.Rows;
import io.credence.aproblog.internal.engine.circuit.Circuit;
import io.credence.aproblog.internal.engine.circuit.CircuitBuilder;
import io.credence.aproblog.internal.engine.factor.Families;
import io.credence.aproblog.internal.engine.split.Shape;
import io.credence.aproblog.internal.engine.split.Truth;

/** Reads a shape's rules into gates: an atom holds if some rule's body does and chooses it. */
final class GateEncoder {
  private final Shape shape;
  private final Shape.Clauses rules;
  private final Rows rulesOf;
  private final CircuitBuilder circuit;
  private final Gates gates = new Gates();
  private final int[] literalOf;

  /**
   * Pairs of a rule and a head, and for each the literal which says that the one chose the other.
   */
  private final LongIndex pairs = new LongIndex(16);

  private final Ints chosen = new Ints();

  private GateEncoder(Shape shape, Shape.Clauses rules, CircuitBuilder circuit) {
    this.shape = shape;
    this.rules = rules;
    this.circuit = circuit;
    rulesOf = rules.heads().inverted(shape.atoms(), 0);
    literalOf = new int[shape.atoms()];
  }

  static Gates encode(Shape shape, Shape.Clauses rules, CircuitBuilder circuit) {
    GateEncoder encoder = new GateEncoder(shape, rules, circuit);
    Families.of(shape.atoms(), rules.heads(), rules.bodies()).stratified().forEach(encoder::define);
    Ints evidence = new Ints();
    for (int atom = 0; atom < shape.atoms(); atom++) {
      if (shape.role(atom) == Shape.ASKED) {
        encoder.gates.roots.add(encoder.literalOf[atom]);
      } else if (shape.role(atom) != Truth.OPEN) {
        evidence.add(encoder.literalOf[atom] ^ (shape.role(atom) == Truth.TRUE ? 0 : 1));
      }
    }
    encoder.gates.roots.add(encoder.gates.and(evidence));
    return encoder.gates;
  }

  private void define(Families.Members family) {
    if (!family.cyclic()) {
      for (int atom : family.atoms()) {
        literalOf[atom] = definition(atom);
      }
      return;
    }
    gates.cycles.add(gates.size());
    for (int atom : family.atoms()) {
      literalOf[atom] = gates.loop();
    }
    for (int atom : family.atoms()) {
      gates.close(literalOf[atom], definition(atom));
    }
    gates.cycles.add(gates.size());
  }

  private int definition(int atom) {
    Rows bodies = rules.bodies();
    Ints failures = new Ints();
    Ints body = new Ints();
    for (int d = rulesOf.start(atom); d < rulesOf.end(atom); d++) {
      int rule = rulesOf.at(d);
      body.truncate(0);
      for (int k = bodies.start(rule); k < bodies.end(rule); k++) {
        body.add(literalOf[bodies.at(k) >> 1] ^ (bodies.at(k) & 1));
      }
      if (rules.slots()[rule] >= 0) {
        if (pairs.find(LongIndex.pair(rule, atom)) < 0) {
          addChoice(rule);
        }
        body.add(chosen.get(pairs.find(LongIndex.pair(rule, atom))));
      }
      failures.add(gates.and(body) ^ 1);
    }
    return gates.and(failures) ^ 1;
  }

  /** Makes the rule's choice, with a value for each distinct head and one for all the rest. */
  private void addChoice(int rule) {
    int slot = rules.slots()[rule];
    int[] heads = rules.heads().row(rule);
    LongIndex distinct = new LongIndex(heads.length + 1);
    int[] valueOf = new int[shape.outcomes(slot)];
    for (int i = valueOf.length - 1; i >= 0; i--) {
      valueOf[i] = distinct.number(i < heads.length ? heads[i] : -1);
    }
    Rows outcomes = Rows.grouping(valueOf, distinct.size());
    int[] weights = new int[distinct.size()];
    for (int value = 0; value < weights.length; value++) {
      for (int k = outcomes.start(value); k < outcomes.end(value); k++) {
        circuit.term(circuit.leaf(slot, outcomes.at(k)), Circuit.ONE);
      }
      weights[value] = circuit.sum(true);
    }
    int choice = gates.choice(weights);
    for (int value = 0; value < weights.length; value++) {
      if (distinct.key(value) >= 0) {
        pairs.number(LongIndex.pair(rule, (int) distinct.key(value)));
        chosen.add(gates.outcome(choice, value));
      }
    }
  }
}
