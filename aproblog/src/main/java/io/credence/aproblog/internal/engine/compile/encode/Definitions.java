package io.credence.aproblog.internal.engine.compile.encode;

import io.credence.aproblog.internal.collect.Cache;
import io.credence.aproblog.internal.collect.Ints;
import io.credence.aproblog.internal.engine.circuit.CircuitBuilder;
import io.credence.aproblog.internal.engine.circuit.StepBudget;
import io.credence.aproblog.internal.engine.compile.encode.Network.Kind;
import io.credence.aproblog.internal.engine.split.Truth;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;

/**
 * Turns the clauses of an atom into variables and small factors. A wide disjunction gets a factor
 * for each set of parents, so that the elimination order is free to join them as it finds best.
 */
final class Definitions {
  private static final int[] NONE = {};

  /** Tables up to this many rows are always written whole. */
  private static final int SMALL_TABLE = 16;

  /** A body that spans more combinations than this is split. */
  private static final int LARGEST_BODY = 256;

  private static final int FEW_PARENTS = 6;
  private static final int LARGEST_SPARSE_TABLE = 1 << 15;
  private static final int LONGEST_CYCLIC_BODY = 4;
  private static final int MOST_OUTLINES = 1 << 10;

  private final Network network;
  private final CircuitBuilder circuit;
  private final StepBudget work;
  private final Cache<IntsKey, Outline> outlines = new Cache<>(MOST_OUTLINES);
  private final Ints scratch = new Ints();

  /** Whether every factor counts as evidence, so that none is ever skipped. */
  private final boolean smooth;

  Definitions(Network network, CircuitBuilder circuit, StepBudget work, boolean smooth) {
    this.network = network;
    this.circuit = circuit;
    this.work = work;
    this.smooth = smooth;
  }

  /**
   * Whether so many clauses over these parents are worth one table. A few parents with many values
   * each always are: splitting such bodies would add a variable for every clause.
   */
  static boolean fitsOneTable(Network network, int[] parents, int clauses) {
    double rows = network.combinations(parents);
    return parents.length <= 1
        || rows <= LARGEST_BODY + 16.0 * clauses
        || (parents.length <= FEW_PARENTS && rows <= LARGEST_SPARSE_TABLE);
  }

  /** Makes the atoms values of one variable. False, with nothing done, if two can hold at once. */
  boolean exclusive(int[] atoms, int[] roles, List<VariableRule> clauses) {
    int[] parents = parentsOf(clauses);
    if (!fitsOneTable(network, parents, clauses.size())) {
      return false;
    }
    Tabulation table = new Tabulation(network, parents, clauses, work);
    if (!table.isExclusive()) {
      return false;
    }
    tabulate(atoms, roles, parents, table.fill(circuit));
    return true;
  }

  /** Defines an atom that lies on no cycle. */
  void acyclic(int atom, int role, List<VariableRule> clauses) {
    int[] parents = parentsOf(clauses);
    if (isDense(parents, clauses)) {
      bind(new int[] {atom}, parents, outlineOf(role, parents, clauses));
      return;
    }
    Map<IntsKey, List<VariableRule>> groups = groups(clauses, each -> false);
    if (groups.size() == 1 || role == Truth.FALSE) {
      groups.forEach(
          (scope, group) ->
              tabulate(
                  new int[] {atom}, new int[] {role}, scope.items(), table(scope.items(), group)));
      return;
    }
    int variable = network.newVariable(Kind.DISJUNCTION, 2);
    groups.forEach((scope, group) -> guess(variable, role, scope.items(), each -> false, group));
    network.bind(atom, role == Truth.TRUE ? -1 : variable, 1);
  }

  /**
   * Defines an atom already bound to a cyclic variable. Its cycle's variables start at {@code
   * first}.
   */
  void cyclic(int atom, int role, List<VariableRule> clauses, int first) {
    IntPredicate inCycle = variable -> variable >= first && network.kind(variable) == Kind.CYCLIC;
    int variable = network.variableOf(atom);
    List<VariableRule> useful = new ArrayList<>(clauses);
    useful.removeIf(
        clause -> Arrays.stream(clause.body()).anyMatch(literal -> literal == 2 * atom));
    if (useful.isEmpty()) {
      guess(variable, role, NONE, inCycle, useful);
    }
    groups(useful, inCycle)
        .forEach((scope, group) -> guess(variable, role, scope.items(), inCycle, group));
  }

  private Tabulation table(int[] parents, List<VariableRule> clauses) {
    return new Tabulation(network, parents, clauses, work).fill(circuit);
  }

  private int[] parentsOf(List<VariableRule> clauses) {
    scratch.truncate(0);
    for (int i = 0; i < clauses.size(); i++) {
      for (int literal : clauses.get(i).body()) {
        scratch.add(network.variableOf(literal >> 1));
      }
    }
    return scratch.toSortedSet();
  }

  /** Whether one table is about as small as the clauses themselves. */
  private boolean isDense(int[] parents, List<VariableRule> clauses) {
    double rows = network.combinations(parents);
    if (rows <= SMALL_TABLE || !fitsOneTable(network, parents, clauses.size())) {
      return rows <= SMALL_TABLE;
    }
    double matches = 0;
    for (VariableRule clause : clauses) {
      matches += rows / network.combinations(network.variablesOf(clause.body()));
    }
    return matches <= (rows > 4.0 * clauses.size() ? 1.0 : SMALL_TABLE) * clauses.size();
  }

  private void tabulate(int[] atoms, int[] roles, int[] parents, Tabulation table) {
    bind(atoms, parents, outline(roles, table));
  }

  /**
   * One atom's outline. A small one is made once for all atoms that differ only in their parents.
   */
  private Outline outlineOf(int role, int[] parents, List<VariableRule> clauses) {
    if (clauses.size() > SMALL_TABLE) {
      return outline(new int[] {role}, table(parents, clauses));
    }
    IntsKey pattern = patternOf(role, parents, clauses);
    Outline outline = outlines.get(pattern);
    if (outline == null) {
      outline = outline(new int[] {role}, table(parents, clauses));
      outlines.put(pattern, outline, 1);
    }
    return outline;
  }

  /** All that an outline depends on, with each parent known only by its rank. */
  private IntsKey patternOf(int role, int[] parents, List<VariableRule> clauses) {
    scratch.truncate(0);
    scratch.add(role);
    scratch.add(parents.length);
    for (int parent : parents) {
      scratch.add(network.size(parent));
    }
    for (int i = 0; i < clauses.size(); i++) {
      VariableRule clause = clauses.get(i);
      scratch.add(clause.body().length);
      for (int literal : clause.body()) {
        scratch.add(Arrays.binarySearch(parents, network.variableOf(literal >> 1)));
        scratch.add(2 * network.valueOf(literal >> 1) + (literal & 1));
      }
      scratch.add(clause.values().length);
      for (int k = 0; k < clause.values().length; k++) {
        scratch.add(clause.values()[k]);
        scratch.add(clause.nodes()[k]);
      }
    }
    return new IntsKey(scratch.toArray());
  }

  /** The variable whose values are those that the table can give and the evidence allows. */
  private Outline outline(int[] roles, Tabulation table) {
    boolean[] possible = new boolean[roles.length + 1];
    for (int cell = 0; cell < table.values.size(); cell++) {
      possible[table.values.get(cell)] = true;
    }
    boolean observed = false;
    for (int i = 0; i < roles.length; i++) {
      observed |= roles[i] == Truth.TRUE || roles[i] == Truth.FALSE;
      boolean stays = possible[i + 1] && roles[i] != Truth.FALSE;
      if (roles[i] == Truth.TRUE) {
        Arrays.fill(possible, false);
      }
      possible[i + 1] = stays;
    }
    int[] codes = new int[possible.length];
    int size = 0;
    for (int value = 0; value < codes.length; value++) {
      codes[value] = possible[value] ? size++ : -1;
    }
    Cells.Builder cells = new Cells.Builder(table.values.size());
    for (int cell = 0; cell < table.values.size(); cell++) {
      if (possible[table.values.get(cell)]) {
        cells.add(table, cell, codes[table.values.get(cell)]);
      }
    }
    return new Outline(size, codes, cells.build(NONE, observed || smooth));
  }

  /** Adds the outline's variable, unless it has only one value, and its factor. */
  private void bind(int[] atoms, int[] parents, Outline outline) {
    int variable = outline.size > 1 ? network.newVariable(Kind.TABULATED, outline.size) : -1;
    for (int i = 0; i < atoms.length; i++) {
      int code = outline.codes[i + 1];
      if (variable >= 0 && code >= 0) {
        network.bind(atoms[i], variable, code);
      } else {
        network.fix(atoms[i], code >= 0);
      }
    }
    network.add(outline.cells, parents, variable);
  }

  /**
   * Adds a factor for a guessed variable: it may be true with no reason, but not false with one.
   */
  private void guess(
      int variable, int role, int[] parents, IntPredicate inCycle, List<VariableRule> clauses) {
    Tabulation table = table(parents, clauses);
    Cells.Builder cells = new Cells.Builder(table.values.size());
    for (int cell = 0; cell < table.values.size(); cell++) {
      boolean fired = table.values.get(cell) == 1;
      if (!fired && role != Truth.TRUE) {
        cells.add(table, cell, 0);
      }
      if (role != Truth.FALSE) {
        cells.add(table, cell, fired ? Cells.FIRED : 1);
      }
    }
    Ints needs = new Ints(parents.length);
    for (int parent : parents) {
      if (inCycle.test(parent)) {
        needs.add(parent);
      }
    }
    network.add(
        cells.build(needs.toArray(), role == Truth.TRUE || role == Truth.FALSE || smooth),
        parents,
        variable);
  }

  /** The clauses, shortened, by the variables that they read. */
  private Map<IntsKey, List<VariableRule>> groups(
      List<VariableRule> clauses, IntPredicate inCycle) {
    Map<IntsKey, List<VariableRule>> groups = new LinkedHashMap<>();
    for (VariableRule clause : clauses) {
      VariableRule shortened = clause.withBody(shorten(clause.body(), inCycle));
      groups
          .computeIfAbsent(
              new IntsKey(network.variablesOf(shortened.body())), scope -> new ArrayList<>(1))
          .add(shortened);
    }
    return groups;
  }

  /** An equivalent body over few variables. */
  private int[] shorten(int[] body, IntPredicate inCycle) {
    int[] parents = network.variablesOf(body);
    if (parents.length <= 1 || network.combinations(parents) <= LARGEST_BODY) {
      return body;
    }
    Ints kept = new Ints();
    List<VariableRule> failures = new ArrayList<>();
    for (int literal : body) {
      if (!inCycle.test(network.variableOf(literal >> 1))) {
        failures.add(VariableRule.certain(literal ^ 1));
        continue;
      }
      if (kept.size() == LONGEST_CYCLIC_BODY) {
        VariableRule link = VariableRule.certain(kept.toArray());
        int conjunction = network.newAtom();
        network.bind(conjunction, network.newVariable(Kind.CYCLIC, 2), 1);
        guess(
            network.variableOf(conjunction),
            Truth.OPEN,
            network.variablesOf(link.body()),
            inCycle,
            List.of(link));
        kept.truncate(0);
        kept.add(2 * conjunction);
      }
      kept.add(literal);
    }
    if (!failures.isEmpty()) {
      // A long conjunction holds unless one of its literals fails: a disjunction again.
      int failure = network.newAtom();
      int variable = network.newVariable(Kind.DISJUNCTION, 2);
      groups(failures, each -> false)
          .forEach(
              (scope, group) -> guess(variable, Truth.OPEN, scope.items(), each -> false, group));
      network.bind(failure, variable, 1);
      kept.add(2 * failure + 1);
    }
    return kept.toArray();
  }

  /** A variable's size, its value for each of a clause's or -1, and its factor's cells. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Outline(int size, int[] codes, Cells cells) {}
}
