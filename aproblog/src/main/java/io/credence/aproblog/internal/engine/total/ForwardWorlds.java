package io.credence.aproblog.internal.engine.total;

import io.credence.aproblog.internal.collect.Cycles;
import io.credence.aproblog.internal.collect.Hashing;
import io.credence.aproblog.internal.collect.Ints;
import io.credence.aproblog.internal.collect.LongIndex;
import io.credence.aproblog.internal.collect.Rows;
import io.credence.aproblog.internal.engine.approximate.Chance;
import io.credence.aproblog.internal.engine.split.Component;
import io.credence.aproblog.internal.engine.split.Shape;
import io.credence.aproblog.spi.ground.Unknown;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Samples a component's worlds exactly. The choices that evidence bears on come from its circuits,
 * the others from their labels, and the atoms are the least fixpoint of the rules, part by part.
 */
final class ForwardWorlds implements WorldSource {
  private static final int FREE = -1;

  private final List<Unknown> unknowns;
  private final LabelDraws draws;
  private final List<EvidenceChoices> evidence;
  private final int[] drawSlots;
  private final int[] queries;

  /** The rules, each in the first part that it has a head in, and the parts in order. */
  private final Rows heads;

  private final Rows bodies;
  private final int[] slots;
  private final long[] keys;

  /** For a rule of a cycle, the first rule after that cycle; for others, 0. */
  private final int[] cycleEnd;

  private final Rows readers;

  /** For each rule, which of the evidence's circuits has its choice, and in which slot. */
  private final int[] circuitOf;

  private final int[] circuitSlot;

  /** For each slot, where its outcomes begin in the next two. */
  private final int[] firstOutcome;

  private final double[] probabilities;

  /** The chance of each outcome, given that no earlier one happened. */
  private final double[] chances;

  private final long[] values;
  private final boolean[] queued;
  private long drawKey;
  private boolean filled;

  /** {@code ruleKeys} are by the region's numbers, and already hold the seed. */
  ForwardWorlds(
      Component component, long[] ruleKeys, List<EvidenceChoices> evidence, LabelDraws draws) {
    this.draws = draws;
    this.evidence = evidence;
    unknowns = component.unknowns();
    drawSlots = unknowns.stream().mapToInt(draws::slotOf).toArray();
    Shape shape = component.shape();
    Shape.Clauses clauses = shape.clauses();
    queries = IntStream.range(0, shape.atoms()).filter(a -> shape.role(a) == Shape.ASKED).toArray();
    values = new long[shape.atoms()];
    firstOutcome = new int[shape.slots() + 1];
    for (int slot = 0; slot < shape.slots(); slot++) {
      firstOutcome[slot + 1] = firstOutcome[slot] + shape.outcomes(slot);
    }
    probabilities = new double[firstOutcome[shape.slots()]];
    chances = new double[probabilities.length];

    Cycles cycles = cyclesOf(clauses, shape.atoms());
    int[] partOf = new int[clauses.slots().length];
    Arrays.setAll(
        partOf,
        rule ->
            Arrays.stream(clauses.heads().row(rule))
                .filter(h -> h >= 0)
                .map(cycles::partOf)
                .min()
                .orElse(0));
    Rows parts = Rows.grouping(partOf, cycles.parts());
    int[] order = Arrays.copyOf(parts.items(), partOf.length);
    heads = clauses.heads().inOrder(order);
    bodies = clauses.bodies().inOrder(order);
    slots = Arrays.stream(order).map(rule -> clauses.slots()[rule]).toArray();
    keys = Arrays.stream(order).mapToLong(rule -> ruleKeys[component.rules()[rule]]).toArray();
    cycleEnd =
        Arrays.stream(order)
            .map(rule -> cycles.isCyclic(partOf[rule]) ? parts.end(partOf[rule]) : 0)
            .toArray();
    readers = bodies.inverted(shape.atoms(), 1);
    queued = new boolean[order.length];
    circuitOf = Ints.filled(order.length, FREE);
    circuitSlot = new int[order.length];
    if (!evidence.isEmpty()) {
      findInCircuits(Arrays.stream(order).map(rule -> component.rules()[rule]).toArray());
    }
  }

  private static Cycles cyclesOf(Shape.Clauses clauses, int atoms) {
    Rows definitions = clauses.heads().inverted(atoms, 0);
    Rows edges = new Rows(atoms, clauses.bodies().size());
    for (int atom = 0; atom < atoms; atom++) {
      for (int rule : definitions.row(atom)) {
        Arrays.stream(clauses.bodies().row(rule)).forEach(literal -> edges.add(literal >> 1));
      }
      edges.endRow();
    }
    return new Cycles(edges);
  }

  private void findInCircuits(int[] inRegion) {
    LongIndex places = new LongIndex(inRegion.length);
    Arrays.stream(inRegion).forEach(places::number);
    for (int i = 0; i < evidence.size(); i++) {
      EvidenceChoices choices = evidence.get(i);
      for (int slot = 0; slot < choices.rules.length; slot++) {
        int rule = places.find(choices.rules[slot]);
        circuitOf[rule] = i;
        circuitSlot[rule] = slot;
        choices.readAt(slot, firstOutcome[slots[rule]], drawSlots[slots[rule]] >= 0);
      }
    }
  }

  @Override
  public double sample(int draw, long[] into) {
    drawKey = Hashing.mix(draw + 1L);
    fill(draw);
    double log = 0;
    for (int i = 0; i < evidence.size(); i++) {
      log += evidence.get(i).sample(probabilities, drawKey);
    }
    Arrays.fill(values, 0);
    for (int rule = 0; rule < slots.length; rule++) {
      if (cycleEnd[rule] == 0) {
        apply(rule);
      } else {
        settle(rule, cycleEnd[rule]);
        rule = cycleEnd[rule] - 1;
      }
    }
    for (int i = 0; i < queries.length; i++) {
      into[i] = values[queries[i]];
    }
    return log;
  }

  private void fill(int draw) {
    for (int slot = 0; slot < drawSlots.length; slot++) {
      if (drawSlots[slot] >= 0 || !filled) {
        draws.fill(unknowns.get(slot), drawSlots[slot], draw, probabilities, firstOutcome[slot]);
        double rest = 0;
        for (int at = firstOutcome[slot + 1] - 1; at >= firstOutcome[slot]; at--) {
          rest += probabilities[at];
          chances[at] = probabilities[at] > 0 ? probabilities[at] / rest : 0;
        }
      }
    }
    filled = true;
  }

  /** A world's choice is a function of its keys, so a rule may be applied again. True if news. */
  private boolean apply(int rule) {
    long body = -1;
    for (int k = bodies.start(rule), end = bodies.end(rule); k < end; k++) {
      int literal = bodies.at(k);
      body &= values[literal >> 1] ^ -(long) (literal & 1);
    }
    if (body == 0) {
      return false;
    }
    int first = heads.start(rule);
    if (slots[rule] < 0) {
      return derive(heads.at(first), body);
    }
    EvidenceChoices given = circuitOf[rule] == FREE ? null : evidence.get(circuitOf[rule]);
    long free = given == null ? body : body & ~given.decided(circuitSlot[rule]);
    boolean news = false;
    for (int outcome = 0, count = heads.length(rule); outcome < count; outcome++) {
      long key = Hashing.mix((keys[rule] ^ drawKey) + outcome);
      long chosen = Chance.keep(free, chances[firstOutcome[slots[rule]] + outcome], key);
      free &= ~chosen;
      chosen |= given == null ? 0 : body & given.chosen(circuitSlot[rule], outcome);
      news |= derive(heads.at(first + outcome), chosen);
    }
    return news;
  }

  private boolean derive(int head, long worlds) {
    if (head < 0 || (worlds & ~values[head]) == 0) {
      return false;
    }
    values[head] |= worlds;
    return true;
  }

  /** The rules of a cycle, in rounds of those whose bodies have changed. */
  private void settle(int from, int to) {
    Ints round = new Ints(to - from);
    Ints next = new Ints();
    IntStream.range(from, to).forEach(round::add);
    for (Ints now = round; !now.isEmpty(); ) {
      for (int i = 0; i < now.size(); i++) {
        int rule = now.get(i);
        queued[rule] = false;
        if (apply(rule)) {
          queueReaders(rule, to, next);
        }
      }
      Ints spent = now;
      now = next;
      next = spent;
      next.truncate(0);
    }
  }

  private void queueReaders(int rule, int end, Ints queue) {
    for (int h = heads.start(rule); h < heads.end(rule); h++) {
      int head = heads.at(h);
      for (int k = head < 0 ? 0 : readers.start(head); head >= 0 && k < readers.end(head); k++) {
        int reader = readers.at(k);
        if (reader < end && !queued[reader]) {
          queued[reader] = true;
          queue.add(reader);
        }
      }
    }
  }
}
