package io.credence.aproblog.internal.engine.approximate;

import io.credence.aproblog.internal.collect.Ints;
import io.credence.aproblog.internal.collect.Rows;
import io.credence.aproblog.internal.engine.split.Truth;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The ancestors of the evidence, arranged so that a Markov chain need hold only a few of them. Each
 * node is a disjunction of terms, and each term a conjunction of a trial and literals.
 *
 * <p>An uncertain atom that several terms read is a <em>hub</em>, whose value the chain holds. What
 * follows from hubs for certain is <em>deterministic</em>. Every other node is <em>soft</em>: only
 * one term reads it, so its probability given the hubs is a product, and it is summed out. Soft
 * nodes form trees, each a <em>factor</em> whose top is observed, or defines a hub. Nodes come
 * after those that they read, except in cycles, which are deterministic. Immutable.
 */
final class GateGraph {
  static final int SOFT = 0;
  static final int HUB = 1;
  static final int DETERMINISTIC = 2;

  /** The conditions of a factor's top, besides having the value of a hub. */
  static final int MUST_HOLD = -2;

  static final int MUST_FAIL = -3;

  private static final int NONE = BernoulliProgram.NONE;

  /** A wider disjunction becomes a tree, so that one changed term costs only a path. */
  static final int MOST_TERMS = 6;

  @SuppressWarnings("ArrayRecordComponent")
  private record Term(int trial, int[] literals) {}

  final TrialChances trials;

  /**
   * Each atom's node; {@link BernoulliProgram#NONE} if it is observed, or no evidence depends on
   * it.
   */
  final int[] nodeOf;

  final Ints kinds = new Ints();
  final Ints cycleEnd = new Ints();
  final Ints firstTerm = new Ints();
  final Ints trialOf = new Ints();
  final Rows literals = new Rows(0, 0);

  /** For the top of a factor, its condition; for other nodes, {@link BernoulliProgram#NONE}. */
  final Ints conditions = new Ints();

  /** For each node, the atom that it is, or is a part of. */
  final Ints atoms = new Ints();

  /** For each soft node, its factor. */
  final int[] factorOf;

  /** The nodes of each factor, its top last. */
  final Rows trees;

  /** The hubs and deterministic nodes that each factor depends on. */
  final Rows inputs = new Rows(0, 0);

  final BernoulliProgram program;

  /** The hubs, in order. */
  final int[] hubs;

  /** For each node that is not soft, about how many factors depend on it; at least 1. */
  final int[] reach;

  private boolean cyclic;

  /** The program must have no rows of trials, and no trial in a cycle. */
  GateGraph(BernoulliProgram program, boolean[] informed) {
    this.program = program;
    trials = program.trials;
    nodeOf = Ints.filled(program.atoms(), NONE);
    int[] roles = classify(informed);
    firstTerm.add(0);
    for (int atom = 0; atom < roles.length; atom++) {
      if (informed[atom] && program.cycleEnd[atom] > 0) {
        addCycle(atom, program.cycleEnd[atom]);
        atom = program.cycleEnd[atom] - 1;
      } else if (informed[atom]) {
        add(atom, roles[atom]);
      }
    }
    factorOf = Ints.filled(nodes(), NONE);
    int factors = findFactors();
    int[] groups = Arrays.stream(factorOf).map(f -> f == NONE ? factors : f).toArray();
    trees = Rows.grouping(groups, factors + 1);
    int[] listedIn = Ints.filled(nodes(), NONE);
    for (int factor = 0; factor < factors; factor++) {
      listInputs(factor, listedIn);
    }
    hubs = IntStream.range(0, nodes()).filter(node -> kinds.get(node) == HUB).toArray();
    reach = findReaches();
  }

  /** Paths are counted apart, and those through a cycle not at all. */
  private int[] findReaches() {
    int[] found = new int[nodes()];
    for (int k = 0; k < inputs.size(); k++) {
      found[inputs.at(k)]++;
    }
    for (int node = nodes() - 1; node >= 0; node--) {
      found[node] = Math.max(1, Math.min(factors(), found[node]));
      if (kinds.get(node) == DETERMINISTIC) {
        for (int k = firstLiteral(node); k < firstLiteral(node + 1); k++) {
          int read = literals.at(k) >> 1;
          int more = cycleEnd.get(node) > 0 ? 1 : found[node];
          found[read] = Math.min(factors(), found[read] + more);
        }
      }
    }
    return found;
  }

  /** Which nodes depend on this one. */
  boolean[] descendants(int cause) {
    boolean[] below = new boolean[nodes()];
    below[cause] = true;
    for (int first = cause + 1; first < below.length; ) {
      int end = Math.max(first + 1, cycleEnd.get(first));
      boolean any = kinds.get(first) == HUB && below[first - 1];
      for (int k = firstLiteral(first); k < firstLiteral(end); k++) {
        any |= below[literals.at(k) >> 1];
      }
      Arrays.fill(below, first, end, any);
      first = end;
    }
    return below;
  }

  boolean hasCycles() {
    return cyclic;
  }

  boolean readsOnlyHubs(int factor) {
    for (int k = inputs.start(factor); k < inputs.end(factor); k++) {
      if (kinds.get(inputs.at(k)) != HUB) {
        return false;
      }
    }
    return true;
  }

  int nodes() {
    return kinds.size();
  }

  int factors() {
    return inputs.rows();
  }

  boolean isSoft(int node) {
    return kinds.get(node) == SOFT;
  }

  int top(int factor) {
    return trees.at(trees.end(factor) - 1);
  }

  /** The literals of all the node's terms run from here up to those of the next node. */
  int firstLiteral(int node) {
    return literals.start(firstTerm.get(node));
  }

  long key(int node) {
    return program.atomKeys[atoms.get(node)];
  }

  /** Whether some label that evidence depends on differs between the draws. */
  boolean varies() {
    return Arrays.stream(trialOf.toArray())
        .anyMatch(trial -> trial != NONE && trials.varies(trial));
  }

  private int[] classify(boolean[] informed) {
    int[] readers = new int[informed.length];
    for (int step = 0; step < program.steps(); step++) {
      int head = program.heads[step];
      for (int k = program.bodies.start(step);
          informed[head] && k < program.bodies.end(step);
          k++) {
        // A cycle reads its inputs again and again.
        readers[program.bodies.at(k) >> 1] += program.cycleEnd[head] > 0 ? 2 : 1;
      }
    }
    int[] roles = new int[informed.length];
    boolean[] decided = new boolean[informed.length];
    for (int atom = 0; atom < roles.length; atom++) {
      boolean certain = true;
      for (int step = program.firstStep[atom]; step < program.firstStep[atom + 1]; step++) {
        certain &= program.trialOf[step] == NONE;
        for (int k = program.bodies.start(step); k < program.bodies.end(step); k++) {
          certain &= decided[program.bodies.at(k) >> 1];
        }
      }
      certain |= program.cycleEnd[atom] > 0 || isGiven(atom);
      decided[atom] = certain || readers[atom] > 1;
      roles[atom] = readers[atom] <= 1 || isGiven(atom) ? SOFT : certain ? DETERMINISTIC : HUB;
    }
    for (int atom = roles.length - 1; atom >= 0; atom--) {
      int from = program.bodies.start(program.firstStep[atom]);
      int to = program.bodies.start(program.firstStep[atom + 1]);
      for (int k = from; roles[atom] == DETERMINISTIC && k < to; k++) {
        int read = program.bodies.at(k) >> 1;
        roles[read] = roles[read] == SOFT && !isGiven(read) ? DETERMINISTIC : roles[read];
      }
    }
    return roles;
  }

  /** Whether those who read the atom may take its observed value. */
  private boolean isGiven(int atom) {
    return program.observed[atom] != Truth.OPEN && program.cycleEnd[atom] == 0;
  }

  private void addCycle(int first, int end) {
    cyclic = true;
    int start = nodes();
    for (int atom = first; atom < end; atom++) {
      nodeOf[atom] = start + atom - first;
    }
    for (int atom = first; atom < end; atom++) {
      cycleEnd.set(node(atom, DETERMINISTIC, termsOf(atom)), start + end - first);
    }
    for (int atom = first; atom < end; atom++) {
      if (program.observed[atom] != Truth.OPEN) {
        int copy = node(atom, SOFT, List.of(new Term(NONE, new int[] {2 * nodeOf[atom]})));
        conditions.set(copy, program.observed[atom] == Truth.TRUE ? MUST_HOLD : MUST_FAIL);
      }
    }
  }

  private void add(int atom, int role) {
    List<Term> terms = termsOf(atom);
    if (program.observed[atom] == Truth.FALSE && terms.size() > MOST_TERMS) {
      // Every term must fail, and they are independent.
      terms.forEach(term -> conditions.set(node(atom, SOFT, List.of(term)), MUST_FAIL));
      return;
    }
    int kind = role == DETERMINISTIC ? DETERMINISTIC : SOFT;
    while (terms.size() > MOST_TERMS) {
      List<Term> groups = new ArrayList<>();
      for (int i = 0; i < terms.size(); i += MOST_TERMS) {
        int group = node(atom, kind, terms.subList(i, Math.min(terms.size(), i + MOST_TERMS)));
        groups.add(new Term(NONE, new int[] {2 * group}));
      }
      terms = groups;
    }
    int node = node(atom, kind, terms);
    if (isGiven(atom)) {
      conditions.set(node, program.observed[atom] == Truth.TRUE ? MUST_HOLD : MUST_FAIL);
    } else if (role == HUB) {
      nodeOf[atom] = node(atom, HUB, List.of());
      conditions.set(node, nodeOf[atom]);
    } else {
      nodeOf[atom] = node;
    }
  }

  private List<Term> termsOf(int atom) {
    List<Term> terms = new ArrayList<>();
    Ints body = new Ints();
    for (int step = program.firstStep[atom]; step < program.firstStep[atom + 1]; step++) {
      for (int literal : program.bodies.row(step)) {
        // A shape reads an observed atom only in what was once its cycle, and so only as true.
        if (!isGiven(literal >> 1)) {
          body.add(2 * nodeOf[literal >> 1] + (literal & 1));
        }
      }
      terms.add(new Term(program.trialOf[step], body.drain()));
    }
    return terms;
  }

  private int node(int atom, int kind, List<Term> terms) {
    for (Term term : terms) {
      trialOf.add(term.trial);
      Arrays.stream(term.literals).forEach(literals::add);
      literals.endRow();
    }
    firstTerm.add(trialOf.size());
    atoms.add(atom);
    cycleEnd.add(0);
    conditions.add(NONE);
    kinds.add(kind);
    return kinds.size() - 1;
  }

  private int findFactors() {
    int factors = 0;
    for (int node = nodes() - 1; node >= 0; node--) {
      factorOf[node] = conditions.get(node) == NONE ? factorOf[node] : factors++;
      for (int k = firstLiteral(node); k < firstLiteral(node + 1); k++) {
        if (isSoft(literals.at(k) >> 1)) {
          factorOf[literals.at(k) >> 1] = factorOf[node];
        }
      }
    }
    return factors;
  }

  private void listInputs(int factor, int[] listedIn) {
    if (conditions.get(top(factor)) >= 0) {
      inputs.add(conditions.get(top(factor)));
    }
    for (int node : trees.row(factor)) {
      for (int k = firstLiteral(node); k < firstLiteral(node + 1); k++) {
        int read = literals.at(k) >> 1;
        if (!isSoft(read) && listedIn[read] != factor) {
          listedIn[read] = factor;
          inputs.add(read);
        }
      }
    }
    inputs.endRow();
  }
}
