package io.credence.aproblog.internal.engine.compile.encode;

import io.credence.aproblog.internal.collect.Ints;
import io.credence.aproblog.internal.collect.LongIndex;
import io.credence.aproblog.internal.collect.Rows;
import io.credence.aproblog.internal.engine.circuit.StepBudget;
import io.credence.aproblog.internal.engine.factor.Families;
import io.credence.aproblog.internal.engine.split.Shape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Finds the atoms that are states of one variable although no rule has them all as its heads, as in
 * a table with certain or sparse rows. They read the same variables, and no two of their bodies
 * hold at once.
 *
 * <p>A family waits, with the others that read the same variables, from when those are defined
 * until something needs one of them. So the states of a variable meet even if evidence has removed
 * a parent from the rules of some.
 */
final class ExclusiveStates {
  /** A state is tried in so many variables, which keeps many effects of one cause linear. */
  private static final int MOST_TRIES = 16;

  /** What is done with the families. */
  interface Definer {
    void define(Families.Members family);

    /** Makes the atoms one variable. False, with nothing done, if two can hold at once. */
    boolean defineTogether(int[] atoms);

    /** The rule's body without constants, or null if it cannot hold. */
    int @Nullable [] bodyOf(int rule);
  }

  private final List<Families.Members> families;
  private final Shape.Clauses rules;
  private final Network network;
  private final Definer definer;
  private final StepBudget work;
  private final int[] layerOf;

  /** For each family: its rules, the other families that they read, and those that read it. */
  private final Rows rulesOf;

  private final Rows inputs;
  private final Rows readers;

  /** For each family, how many of its inputs are not yet defined; -1 once it is defined itself. */
  private final int[] lacking;

  private final @Nullable IntsKey[] scopes;
  private final Map<IntsKey, Ints> waiting = new HashMap<>();

  ExclusiveStates(
      Shape shape, Shape.Clauses rules, Network network, Definer definer, StepBudget work) {
    this.rules = rules;
    this.network = network;
    this.definer = definer;
    this.work = work;
    List<Families.Members> all = new ArrayList<>();
    Families.of(shape.atoms(), rules.heads(), rules.bodies()).stratified().forEach(all::add);
    families = all;
    layerOf = new int[shape.atoms()];
    for (int family = 0; family < all.size(); family++) {
      for (int atom : all.get(family).atoms()) {
        layerOf[atom] = family;
      }
    }
    rulesOf = layersOfHeads().inverted(all.size(), 0);
    inputs = new Rows(all.size(), all.size());
    lacking = new int[all.size()];
    int[] lastReader = Ints.filled(all.size(), -1);
    for (int family = 0; family < all.size(); family++) {
      lastReader[family] = family;
      for (int d = rulesOf.start(family); d < rulesOf.end(family); d++) {
        Rows bodies = rules.bodies();
        for (int k = bodies.start(rulesOf.at(d)); k < bodies.end(rulesOf.at(d)); k++) {
          int input = layerOf[bodies.at(k) >> 1];
          if (lastReader[input] != family) {
            lastReader[input] = family;
            inputs.add(input);
            lacking[family]++;
          }
        }
      }
      inputs.endRow();
    }
    readers = inputs.inverted(all.size(), 0);
    scopes = new IntsKey[all.size()];
  }

  private Rows layersOfHeads() {
    Rows heads = rules.heads();
    Rows found = new Rows(heads.rows(), heads.rows());
    int[] lastRule = Ints.filled(families.size(), -1);
    for (int rule = 0; rule < heads.rows(); rule++) {
      for (int k = heads.start(rule); k < heads.end(rule); k++) {
        if (heads.at(k) >= 0 && lastRule[layerOf[heads.at(k)]] != rule) {
          lastRule[layerOf[heads.at(k)]] = rule;
          found.add(layerOf[heads.at(k)]);
        }
      }
      found.endRow();
    }
    return found;
  }

  /** Defines every family, those furthest from what nothing reads first. */
  void defineAll() {
    int[] heights = new int[families.size()];
    int highest = 0;
    for (int family = heights.length - 1; family >= 0; family--) {
      highest = Math.max(highest, heights[family]);
      for (int k = inputs.start(family); k < inputs.end(family); k++) {
        heights[inputs.at(k)] = Math.max(heights[inputs.at(k)], heights[family] + 1);
      }
    }
    Rows byHeight = Rows.grouping(heights, highest + 1);
    for (int height = highest; height >= 0; height--) {
      for (int family : byHeight.row(height)) {
        if (lacking[family] == 0) {
          IntsKey scope = scopes[family];
          Ints alike = scope == null ? null : waiting.remove(scope);
          int[] group = alike == null ? new int[] {family} : alike.toArray();
          if (scope == null || group.length == 1) {
            definer.define(families.get(family));
          } else if (!definer.defineTogether(atomsOf(group))) {
            partition(group, scope.items());
          }
          release(group);
        }
      }
    }
  }

  private void release(int[] group) {
    for (int family : group) {
      lacking[family] = -1;
      for (int k = readers.start(family); k < readers.end(family); k++) {
        int reader = readers.at(k);
        IntsKey scope = --lacking[reader] == 0 ? scopeOf(reader) : null;
        if (scope != null) {
          scopes[reader] = scope;
          waiting.computeIfAbsent(scope, key -> new Ints(2)).add(reader);
        }
      }
    }
  }

  /** The variables that the family reads; null if it can be no part of a larger variable. */
  private @Nullable IntsKey scopeOf(int family) {
    if (families.get(family).cyclic()) {
      return null;
    }
    Ints variables = new Ints();
    int[] previous = {};
    int live = 0;
    for (int d = rulesOf.start(family); d < rulesOf.end(family); d++) {
      int rule = rulesOf.at(d);
      for (int k = rules.heads().start(rule); k < rules.heads().end(rule); k++) {
        if (rules.heads().at(k) >= 0 && layerOf[rules.heads().at(k)] != family) {
          return null;
        }
      }
      int[] body = definer.bodyOf(rule);
      for (int i = 0; body != null && i < body.length; i++) {
        int variable = network.variableOf(body[i] >> 1);
        if (i >= previous.length || network.variableOf(previous[i] >> 1) != variable) {
          variables.add(variable);
        }
      }
      previous = body == null ? previous : body;
      live += body == null ? 0 : 1;
    }
    int[] scope = variables.toSortedSet();
    // With a rule for every combination, it leaves none to another family.
    return scope.length > 0
            && live < network.combinations(scope)
            && Definitions.fitsOneTable(network, scope, rulesOf.length(family))
        ? new IntsKey(scope)
        : null;
  }

  /**
   * Sorts families that read the same variables into several variables. Where there is a choice,
   * families that one rule's heads read stay together.
   */
  private void partition(int[] group, int[] scope) {
    List<Group> groups = new ArrayList<>();
    LongIndex seen = new LongIndex(16);
    List<List<Group>> byReader = new ArrayList<>();
    for (int family : group) {
      BitSet rows = rowsOf(family, scope);
      if (rows == null) {
        definer.define(families.get(family));
        continue;
      }
      Group own = new Group(family, rows);
      groups.add(own);
      for (int k = readers.start(family); k < readers.end(family); k++) {
        int reader = seen.number(readers.at(k));
        if (reader == byReader.size()) {
          byReader.add(new ArrayList<>());
        }
        own.join(byReader.get(reader));
      }
    }
    groups.sort(Comparator.comparingInt(each -> -each.rows.cardinality()));
    List<Group> variables = new ArrayList<>();
    for (Group each : groups) {
      if (each.leader == each) {
        each.join(variables);
      }
    }
    for (Group variable : variables) {
      int[] members = variable.members.toArray();
      if (members.length == 1 || !definer.defineTogether(atomsOf(members))) {
        Arrays.stream(members).forEach(family -> definer.define(families.get(family)));
      }
    }
  }

  /** The combinations in which a rule of the family fires; null if two ever do. */
  private @Nullable BitSet rowsOf(int family, int[] scope) {
    List<VariableRule> clauses = new ArrayList<>();
    for (int d = rulesOf.start(family); d < rulesOf.end(family); d++) {
      int[] body = definer.bodyOf(rulesOf.at(d));
      if (body != null) {
        clauses.add(VariableRule.certain(body));
      }
    }
    Rows matches = Tabulation.matches(network, scope, clauses, work);
    BitSet rows = new BitSet();
    for (int k = 0; k < matches.size(); k++) {
      rows.set(matches.at(k));
    }
    return rows.cardinality() == matches.size() ? rows : null;
  }

  private int[] atomsOf(int[] group) {
    Ints atoms = new Ints();
    for (int family : group) {
      Arrays.stream(families.get(family).atoms()).forEach(atoms::add);
    }
    return atoms.toSortedSet();
  }

  /** Families that exclude each other, and the combinations that they cover. */
  private static final class Group {
    final Ints members = new Ints(2);
    final BitSet rows;
    Group leader = this;

    Group(int family, BitSet rows) {
      this.rows = rows;
      members.add(family);
    }

    Group root() {
      Group root = this;
      while (root.leader != root) {
        root = root.leader;
      }
      return root;
    }

    /** Merges into one of the latest of the others, or else becomes one of them. */
    void join(List<Group> others) {
      Group own = root();
      for (int i = Math.max(0, others.size() - MOST_TRIES); i < others.size(); i++) {
        Group other = others.get(i).root();
        if (other == own) {
          return;
        }
        if (!other.rows.intersects(own.rows)) {
          other.rows.or(own.rows);
          Arrays.stream(own.members.toArray()).forEach(other.members::add);
          own.leader = other;
          return;
        }
      }
      others.add(own);
    }
  }
}
