package io.credence.aproblog.internal.engine.approximate;

import io.credence.aproblog.internal.collect.Cycles;
import io.credence.aproblog.internal.collect.Hashing;
import io.credence.aproblog.internal.collect.Ints;
import io.credence.aproblog.internal.collect.LongIndex;
import io.credence.aproblog.internal.collect.Rows;
import io.credence.aproblog.internal.engine.split.Shape;
import io.credence.aproblog.internal.engine.split.Truth;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Rewrites a component as a {@link BernoulliProgram}. */
final class BernoulliEncoder {
  private static final int NONE = BernoulliProgram.NONE;
  private static final int[] NO_BODY = {};
  private static final List<Integer> ONLY_HEAD = List.of(0);

  /** How many levels of nested {@code exists} and the like tell nameless atoms apart. */
  private static final int NAMELESS_DEPTH = 3;

  private final Entangled source;
  private final Shape.Clauses clauses;
  private final TrialChances trials;
  private final long[] names;
  private final LongIndex atomKeys;
  private final long[] ruleKeys;

  // The steps, in the order in which they are written.
  private long[] stepKeys;
  private final Ints heads = new Ints();
  private final Ints trialOf = new Ints();
  private final Rows bodies;

  /** For each row of trials: its rule, then a step and an outcome for each head that matters. */
  private final Rows choices = new Rows(0, 0);

  private BernoulliEncoder(Entangled source, TrialChances trials) {
    this.source = source;
    this.trials = trials;
    clauses = source.shape().clauses();
    names = names();
    atomKeys = new LongIndex(names.length);
    for (long name : names) {
      Chance.unique(name, atomKeys);
    }
    ruleKeys = ruleKeys();
    stepKeys = new long[ruleKeys.length + 1];
    bodies = new Rows(source.ruleCount(), clauses.bodies().size());
  }

  /** With a row of steps for each choice among heads, which suits sampling forwards. */
  static BernoulliProgram withRows(Entangled source, TrialChances trials) {
    BernoulliEncoder writer = new BernoulliEncoder(source, trials);
    for (int rule = 0; rule < source.ruleCount(); rule++) {
      writer.writeRow(rule);
    }
    return writer.finish();
  }

  /**
   * With no rows. Instead a trial that several heads share, or that lies in a cycle, is an atom of
   * its own, so that a Markov chain can hold its value. The rules of {@code given} atoms are left
   * out.
   */
  static BernoulliProgram withTrialAtoms(
      Entangled source, TrialChances trials, IntPredicate given) {
    BernoulliEncoder writer = new BernoulliEncoder(source, trials);
    AtomGraph graph = new AtomGraph(source.shape(), writer.clauses);
    Cycles cycles = new Cycles(graph.parents());
    boolean[] informed = graph.ancestorsOfEvidence();
    for (int rule = 0; rule < source.ruleCount(); rule++) {
      int[] heads = writer.clauses.heads().row(rule);
      if (heads.length > 1) {
        writer.writeChoice(rule, informed);
      } else if (!given.test(heads[0])) {
        int part = cycles.partOf(heads[0]);
        int[] body = writer.clauses.bodies().row(rule);
        boolean recursive = Arrays.stream(body).anyMatch(read -> cycles.partOf(read >> 1) == part);
        boolean enters = cycles.isCyclic(part) && !recursive;
        writer.writeSingle(rule, enters ? writer.entry(heads[0]) : heads[0], recursive);
      }
    }
    return writer.finish();
  }

  private long[] names() {
    long[] found = new long[source.shape().atoms()];
    Arrays.setAll(found, atom -> Chance.key(source.atom(atom).toString()));
    boolean nameless =
        IntStream.range(0, found.length).anyMatch(atom -> source.atom(atom).isAuxiliary());
    for (int round = 0; nameless && round < NAMELESS_DEPTH; round++) {
      long[] old = found.clone();
      for (int rule = 0; rule < source.ruleCount(); rule++) {
        for (int head : clauses.heads().row(rule)) {
          if (head >= 0 && source.atom(head).isAuxiliary()) {
            found[head] += bodyKey(rule, old);
          }
        }
      }
    }
    return found;
  }

  private long bodyKey(int rule, long[] keys) {
    long key = 0;
    Rows all = clauses.bodies();
    for (int k = all.start(rule); k < all.end(rule); k++) {
      key += Hashing.mix(keys[all.at(k) >> 1] + (all.at(k) & 1));
    }
    return Hashing.mix(key);
  }

  /**
   * Rules that get the same key before it is made unique can stand in for each other. The first and
   * the last loop go all over memory, and are short so that their misses of the cache overlap.
   */
  private long[] ruleKeys() {
    long[] keys = new long[source.ruleCount()];
    Arrays.setAll(keys, rule -> source.rule(rule).origin().name().hashCode());
    Arrays.setAll(keys, rule -> ruleKey(rule, keys[rule]));
    LongIndex taken = new LongIndex(keys.length);
    Arrays.setAll(keys, rule -> Chance.unique(keys[rule], taken));
    return keys;
  }

  private long ruleKey(int rule, long origin) {
    int[] own = clauses.heads().row(rule);
    long key = Chance.key(bodyKey(rule, names), origin);
    for (int i = 0; i < own.length; i++) {
      long head = own.length == 1 ? names[own[0]] : Chance.key(source.rule(rule).heads()[i] + "");
      key = Chance.key(key, head);
    }
    int slot = clauses.slots()[rule];
    if (slot >= 0) {
      key = Chance.key(key, source.unknown(slot).name().hashCode());
      key = Chance.key(key, source.labels()[slot].hashCode());
    }
    return key;
  }

  private int firstTrial(int rule, List<Integer> order) {
    int slot = clauses.slots()[rule];
    return slot < 0 ? NONE : trials.row(source.unknown(slot), source.labels()[slot], order);
  }

  private void writeRow(int rule) {
    int[] own = clauses.heads().row(rule);
    if (own.length == 1) {
      writeSingle(rule, own[0], false);
      return;
    }
    long key = ruleKeys[rule];
    choices.add(rule);
    for (int outcome = 0; outcome < own.length; outcome++) {
      if (own[outcome] >= 0) {
        choices.add(heads.size());
        choices.add(outcome);
        step(Chance.key(key, outcome), own[outcome], NONE, clauses.bodies().row(rule));
      }
    }
    choices.endRow();
  }

  /** One atom for all the ways into an atom of a cycle, so that their trials are summed out. */
  private int entry(int head) {
    long key = Chance.key(atomKeys.key(head), 1);
    int known = atomKeys.find(key);
    if (known < 0) {
      known = atomKeys.number(key);
      step(key, head, NONE, NO_BODY, 2 * known);
    }
    return known;
  }

  private void writeSingle(int rule, int head, boolean trialAsAtom) {
    int trial = firstTrial(rule, ONLY_HEAD);
    long key = ruleKeys[rule];
    if (trialAsAtom && trial != NONE) {
      int drawn = define(Chance.key(key, 0), trial, NO_BODY);
      step(key, head, NONE, clauses.bodies().row(rule), 2 * drawn);
    } else {
      step(key, head, trial, clauses.bodies().row(rule));
    }
  }

  /** The heads that evidence depends on come first, so that the others do not affect them. */
  private void writeChoice(int rule, boolean[] informed) {
    int[] own = clauses.heads().row(rule);
    List<Integer> order = new ArrayList<>();
    IntStream.range(0, own.length).forEach(order::add);
    order.sort(Comparator.comparing(outcome -> own[outcome] < 0 || !informed[own[outcome]]));
    int trial = firstTrial(rule, order);
    long key = ruleKeys[rule];
    int[] noneYet = NO_BODY;
    for (int outcome : order) {
      long part = Chance.key(key, outcome);
      int drawn = define(Chance.key(part, 0), trial++, NO_BODY);
      if (own[outcome] >= 0) {
        int[] chosen = Arrays.copyOf(noneYet, noneYet.length + 1);
        chosen[noneYet.length] = 2 * drawn;
        step(part, own[outcome], NONE, clauses.bodies().row(rule), chosen);
      }
      noneYet = new int[] {2 * define(Chance.key(part, 1), NONE, noneYet, 2 * drawn + 1)};
    }
  }

  /** A new atom with one step. */
  private int define(long key, int trial, int[] body, int... more) {
    Chance.unique(key, atomKeys);
    step(key, atomKeys.size() - 1, trial, body, more);
    return atomKeys.size() - 1;
  }

  private void step(long key, int head, int trial, int[] body, int... more) {
    if (heads.size() == stepKeys.length) {
      stepKeys = Arrays.copyOf(stepKeys, 2 * stepKeys.length);
    }
    stepKeys[heads.size()] = key;
    heads.add(head);
    trialOf.add(trial);
    for (int literal : body) {
      bodies.add(literal);
    }
    for (int literal : more) {
      bodies.add(literal);
    }
    bodies.endRow();
  }

  private byte observed(int atom) {
    int role = atom < names.length ? source.shape().role(atom) : Truth.OPEN;
    return role == Shape.ASKED ? Truth.OPEN : (byte) role;
  }

  /** The loops read in order and scatter their writes, for which the processor need not wait. */
  private BernoulliProgram finish() {
    int atoms = atomKeys.size();
    Rows stepsOf = Rows.grouping(heads.toArray(), atoms);
    Rows parents = AtomGraph.parents(stepsOf, bodies);
    Cycles cycles = new Cycles(parents);
    int[] numbers = numbers(cycles, parents);
    int[] firstStep = new int[atoms + 1];
    for (int atom = 0; atom < atoms; atom++) {
      firstStep[numbers[atom] + 1] = stepsOf.length(atom);
    }
    for (int number = 0; number < atoms; number++) {
      firstStep[number + 1] += firstStep[number];
    }
    int[] places = new int[heads.size()];
    for (int atom = 0; atom < atoms; atom++) {
      int next = firstStep[numbers[atom]];
      for (int step : sorted(stepsOf.row(atom), Comparator.comparingLong(each -> stepKeys[each]))) {
        places[step] = next++;
      }
    }
    Rows sortedBodies =
        bodies
            .map(literal -> 2 * numbers[literal >> 1] + (literal & 1))
            .inverted(2 * atoms, 0)
            .map(step -> places[step])
            .inverted(places.length, 0);
    BernoulliProgram program = new BernoulliProgram(trials, numbers, firstStep, sortedBodies);
    for (int atom = 0; atom < atoms; atom++) {
      program.atomKeys[numbers[atom]] = atomKeys.key(atom);
      program.observed[numbers[atom]] = observed(atom);
    }
    for (int part = 0; part < cycles.parts(); part++) {
      if (cycles.isCyclic(part)) {
        int[] own = cycles.members().row(part);
        int first = Arrays.stream(own).map(atom -> numbers[atom]).min().orElseThrow();
        Arrays.fill(program.cycleEnd, first, first + own.length, first + own.length);
      }
    }
    for (int step = 0; step < places.length; step++) {
      program.heads[places[step]] = numbers[heads.get(step)];
      program.trialOf[places[step]] = trialOf.get(step);
      program.stepKeys[places[step]] = stepKeys[step];
    }
    for (int choice = 0; choice < choices.rows(); choice++) {
      link(choices.row(choice), places, program);
    }
    return program;
  }

  /** By depth. Observed atoms go first, so that their trials are the first of their rows. */
  private int[] numbers(Cycles cycles, Rows parents) {
    Rows members = cycles.members();
    int[] ranks = new int[cycles.parts()];
    LongIndex keys = new LongIndex(ranks.length);
    for (int part = 0; part < ranks.length; part++) {
      long key = 0;
      int depth = 0;
      for (int atom : members.row(part)) {
        key += atomKeys.key(atom);
        for (int k = parents.start(atom); k < parents.end(atom); k++) {
          int other = cycles.partOf(parents.at(k));
          depth = Math.max(depth, other == part ? 0 : ranks[other] / 2 + 1);
        }
      }
      boolean open = observed(members.at(members.start(part))) == Truth.OPEN;
      ranks[part] = 2 * depth + (open || cycles.isCyclic(part) ? 1 : 0);
      Chance.unique(key, keys);
    }
    // Sorting the keys themselves spares a comparator its look-ups all over memory.
    int[] parts =
        Arrays.stream(keys.keys(), 0, ranks.length).sorted().mapToInt(keys::find).toArray();
    Rows byRank =
        Rows.grouping(Arrays.stream(parts).map(part -> ranks[part]).toArray(), 2 * parts.length);
    int[] firsts = new int[parts.length];
    for (int k = 0, next = 0; k < parts.length; k++) {
      int part = parts[byRank.at(k)];
      firsts[part] = next;
      next += members.length(part);
    }
    int[] numbers = new int[parents.rows()];
    for (int part = 0; part < parts.length; part++) {
      for (int atom : sorted(members.row(part), Comparator.comparingLong(atomKeys::key))) {
        numbers[atom] = firsts[part]++;
      }
    }
    return numbers;
  }

  private void link(int[] choice, int[] places, BernoulliProgram program) {
    int[] order =
        sorted(
            IntStream.range(0, choice.length / 2).toArray(),
            Comparator.comparingInt(i -> places[choice[2 * i + 1]]));
    int trial =
        firstTrial(choice[0], Arrays.stream(order).mapToObj(i -> choice[2 * i + 2]).toList());
    int last = NONE;
    for (int i : order) {
      int step = places[choice[2 * i + 1]];
      program.trialOf[step] = trial++;
      program.before[step] = last;
      if (last != NONE) {
        program.after[last] = step;
      }
      last = step;
    }
  }

  private static int[] sorted(int[] items, Comparator<Integer> order) {
    if (items.length < 2) {
      return items;
    }
    Integer[] boxed = new Integer[items.length];
    Arrays.setAll(boxed, i -> items[i]);
    Arrays.sort(boxed, order);
    Arrays.setAll(items, i -> boxed[i]);
    return items;
  }
}
