package io.credence.aproblog.internal.engine.split;

import io.credence.aproblog.internal.collect.Ints;
import io.credence.aproblog.internal.collect.Rows;
import io.credence.aproblog.spi.ground.Unknown;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Walks a residue breadth first, numbering what it meets, to give each component its shape. The
 * walk goes all over memory, so each kind of read has a short loop of its own, in which the misses
 * of the cache overlap.
 */
public final class Splitter {

  private final Residue residue;
  private final Rows definitions;
  private final Rows uses;
  private final boolean[] taken;
  private final int[] numbers;

  private final Ints atoms;
  private final Ints rules;
  private final Ints code;
  private final Ints outcomes = new Ints();
  private List<Unknown> unknowns = new ArrayList<>();
  private Map<Unknown, Integer> slots = Map.of();

  private Splitter(Residue residue) {
    this.residue = residue;
    definitions = residue.heads.inverted(residue.roles.length, 0);
    uses = residue.bodies.inverted(residue.roles.length, 1);
    taken = new boolean[residue.rules.length];
    numbers = Ints.filled(residue.roles.length, -1);
    // Just enough for a residue that is all one component.
    atoms = new Ints(numbers.length);
    rules = new Ints(taken.length);
    code = new Ints(3 * taken.length + residue.heads.size() + residue.bodies.size());
  }

  /** The components that hold an open query or an observation that rests on a choice. */
  public static List<Component> split(Dependencies dependencies, Truth truth, boolean[] asked) {
    Splitter splitter = new Splitter(new Residue(dependencies, truth, asked));
    List<Component> components = new ArrayList<>(2);
    for (int rule = 0; rule < splitter.taken.length; rule++) {
      if (!splitter.taken[rule]) {
        components.add(splitter.componentOf(rule));
      }
    }
    return components;
  }

  private Component componentOf(int firstRule) {
    take(firstRule);
    for (int rule = 0, atom = 0; rule < rules.size(); ) {
      for (; rule < rules.size(); rule++) {
        write(rules.get(rule));
      }
      for (; atom < atoms.size(); atom++) {
        takeAll(definitions, atoms.get(atom));
        takeAll(uses, atoms.get(atom));
      }
    }
    for (int i = 0; i < rules.size(); i++) {
      rules.set(i, residue.rules[rules.get(i)]);
    }
    fillSlots();
    int[] roles = new int[atoms.size()];
    Ints queries = new Ints();
    for (int i = 0; i < roles.length; i++) {
      roles[i] = residue.roles[atoms.get(i)];
      if (roles[i] == Shape.ASKED) {
        queries.add(atoms.get(i));
      }
    }
    Shape shape = new Shape(roles, outcomes.drain(), code.drain(), rules.size());
    return new Component(shape, unknowns, atoms.drain(), queries.drain(), rules.drain());
  }

  private void takeAll(Rows mentions, int atom) {
    for (int k = mentions.start(atom); k < mentions.end(atom); k++) {
      if (!taken[mentions.at(k)]) {
        take(mentions.at(k));
      }
    }
  }

  private void take(int rule) {
    taken[rule] = true;
    rules.add(rule);
  }

  private void write(int rule) {
    code.add(-1);
    code.add(residue.heads.length(rule));
    for (int k = residue.heads.start(rule); k < residue.heads.end(rule); k++) {
      code.add(residue.heads.at(k) < 0 ? -1 : numberOf(residue.heads.at(k)));
    }
    code.add(residue.bodies.length(rule));
    for (int k = residue.bodies.start(rule); k < residue.bodies.end(rule); k++) {
      code.add(numberOf(residue.bodies.at(k) >> 1) * 2 + (residue.bodies.at(k) & 1));
    }
  }

  private int numberOf(int atom) {
    if (numbers[atom] < 0) {
      numbers[atom] = atoms.size();
      atoms.add(atom);
    }
    return numbers[atom];
  }

  private void fillSlots() {
    unknowns = new ArrayList<>();
    slots = new HashMap<>();
    int at = 0;
    for (int i = 0; i < rules.size(); i++) {
      Unknown unknown = residue.region.unknowns()[rules.get(i)];
      int heads = code.get(at + 1);
      code.set(at, unknown == null ? -1 : slotOf(unknown, heads));
      at += 3 + heads + code.get(at + 2 + heads);
    }
    for (int slot = 0; slot < unknowns.size(); slot++) {
      Unknown unknown = unknowns.get(slot);
      if (unknown.fault() != null || !unknown.label().exhaustive()) {
        outcomes.set(slot, outcomes.get(slot) + 1);
      }
    }
  }

  private int slotOf(Unknown unknown, int heads) {
    int slot = slots.computeIfAbsent(unknown, key -> unknowns.size());
    if (slot == unknowns.size()) {
      unknowns.add(unknown);
      outcomes.add(heads);
    }
    return slot;
  }
}
