package io.credence.aproblog.internal.engine.compile.encode;

import io.credence.aproblog.internal.collect.Ints;
import io.credence.aproblog.internal.collect.LongIndex;
import io.credence.aproblog.internal.collect.PagedList;
import io.credence.aproblog.internal.collect.PagedMap;
import io.credence.aproblog.internal.collect.Rows;
import io.credence.aproblog.internal.engine.circuit.Circuit;
import io.credence.aproblog.internal.engine.circuit.CircuitBuilder;
import io.credence.aproblog.internal.engine.circuit.StepBudget;
import io.credence.aproblog.internal.engine.compile.encode.Network.Kind;
import io.credence.aproblog.internal.engine.factor.Families;
import io.credence.aproblog.internal.engine.split.Shape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Reads a shape's rules into a network. Heads that exclude each other become one variable with many
 * values. Where they do not, each rule's choice is such a variable, which the heads then read.
 */
public final class Encoder implements ExclusiveStates.Definer {
  private static final int[] NO_BODY = {};

  private final Shape shape;
  private final Shape.Clauses rules;
  private final Rows rulesOf;
  private final CircuitBuilder circuit;
  private final boolean smooth;
  private final Network network;
  private final Definitions definitions;

  /** For a rule and one of its heads, the atom which says that the rule's choice fell on it. */
  private final Map<Long, Integer> choices = new HashMap<>();

  /** For each atom, whether some rule's body holds it. */
  private final boolean[] read;

  /** The queries that no rule reads, by their clauses. */
  private final PagedMap<List<VariableRule>, Integer> effects = new PagedMap<>();

  /** For each slot, a clause with one head, whose weights all others like it share. */
  private final @Nullable VariableRule[] withOneHead;

  /** The list that {@link #clausesOf} fills, each time anew. */
  private List<VariableRule> current = new PagedList<>();

  /** For each atom, its value in the variable that it was last tried in. */
  private final int[] valueOf;

  /** For each rule, whether {@link #rulesOf(int[])} has met it in this call. */
  private final boolean[] listed;

  private Encoder(Shape shape, CircuitBuilder circuit, StepBudget work, boolean smooth) {
    this.shape = shape;
    this.circuit = circuit;
    this.smooth = smooth;
    rules = shape.clauses();
    rulesOf = rules.heads().inverted(shape.atoms(), 0);
    valueOf = new int[shape.atoms()];
    listed = new boolean[rules.slots().length];
    read = new boolean[shape.atoms()];
    for (int k = 0; k < rules.bodies().size(); k++) {
      read[rules.bodies().at(k) >> 1] = true;
    }
    withOneHead = new VariableRule[shape.slots()];
    network = new Network(shape.atoms());
    definitions = new Definitions(network, circuit, work, smooth);
  }

  /** If {@code smooth}, every choice is made in every world, whether its body holds or not. */
  public static Network encode(
      Shape shape, CircuitBuilder circuit, StepBudget work, boolean smooth) {
    Encoder encoder = new Encoder(shape, circuit, work, smooth);
    Shape.Clauses rules = encoder.rules;
    if (smooth || rules.heads().size() == rules.heads().rows()) {
      Families.of(shape.atoms(), rules.heads(), rules.bodies())
          .stratified()
          .forEach(encoder::define);
    } else {
      new ExclusiveStates(shape, rules, encoder.network, encoder, work).defineAll();
    }
    return encoder.network;
  }

  @Override
  public void define(Families.Members family) {
    int[] atoms = family.atoms();
    if (family.cyclic()) {
      for (int atom : atoms) {
        network.bind(atom, network.newVariable(Kind.CYCLIC, 2), 1);
      }
      int first = network.variableOf(atoms[0]);
      for (int atom : atoms) {
        definitions.cyclic(atom, shape.role(atom), clausesOf(atom), first);
      }
    } else if (atoms.length == 1 || smooth || !defineTogether(atoms)) {
      for (int atom : atoms) {
        defineAlone(atom);
      }
    }
  }

  /**
   * Queries with the same clauses have the same marginal. If no rule reads them, it does not matter
   * that their choices are independent, and one variable stands for them all.
   */
  private void defineAlone(int atom) {
    List<VariableRule> clauses = clausesOf(atom);
    if (!smooth && !read[atom] && shape.role(atom) == Shape.ASKED) {
      Integer alike = effects.get(clauses);
      if (alike != null) {
        network.bind(atom, network.variableOf(alike), network.valueOf(alike));
        return;
      }
      effects.put(clauses, atom);
      current = new PagedList<>();
    }
    definitions.acyclic(atom, shape.role(atom), clauses);
  }

  @Override
  public boolean defineTogether(int[] atoms) {
    int[] roles = new int[atoms.length];
    for (int i = 0; i < atoms.length; i++) {
      roles[i] = shape.role(atoms[i]);
      valueOf[atoms[i]] = i + 1;
    }
    int[] own = rulesOf(atoms);
    List<VariableRule> clauses = new ArrayList<>(own.length);
    for (int rule : own) {
      int[] body = bodyOf(rule, -1);
      if (body != null) {
        clauses.add(clause(rule, body, head -> valueOf[head]));
      }
    }
    return definitions.exclusive(atoms, roles, clauses);
  }

  /** The rules with a head among the atoms, ascending. */
  private int[] rulesOf(int[] atoms) {
    Ints found = new Ints();
    for (int atom : atoms) {
      for (int k = rulesOf.start(atom); k < rulesOf.end(atom); k++) {
        if (!listed[rulesOf.at(k)]) {
          listed[rulesOf.at(k)] = true;
          found.add(rulesOf.at(k));
        }
      }
    }
    int[] sorted = found.toSortedSet();
    for (int rule : sorted) {
      listed[rule] = false;
    }
    return sorted;
  }

  private List<VariableRule> clausesOf(int atom) {
    List<VariableRule> clauses = current;
    clauses.clear();
    for (int k = rulesOf.start(atom); k < rulesOf.end(atom); k++) {
      int rule = rulesOf.at(k);
      if (k > rulesOf.start(atom) && rule == rulesOf.at(k - 1)) {
        continue;
      }
      boolean explicit = rules.slots()[rule] >= 0 && (smooth || hasOtherHead(rule, atom));
      int[] body = bodyOf(rule, explicit ? choice(rule, atom) : -1);
      if (body != null) {
        clauses.add(explicit ? VariableRule.certain(body) : plainClause(rule, body));
      }
    }
    return clauses;
  }

  /** The clause of a rule whose heads are one atom or do not matter. */
  private VariableRule plainClause(int rule, int[] body) {
    int slot = rules.slots()[rule];
    if (slot < 0 || rules.heads().length(rule) > 1) {
      return clause(rule, body, head -> 1);
    }
    VariableRule like = withOneHead[slot];
    if (like == null) {
      like = clause(rule, body, head -> 1);
      withOneHead[slot] = like;
    }
    return like.withBody(body);
  }

  private boolean hasOtherHead(int rule, int atom) {
    for (int k = rules.heads().start(rule); k < rules.heads().end(rule); k++) {
      if (rules.heads().at(k) >= 0 && rules.heads().at(k) != atom) {
        return true;
      }
    }
    return false;
  }

  private int choice(int rule, int head) {
    Integer known = choices.get(LongIndex.pair(rule, head));
    if (known != null) {
      return known;
    }
    int[] heads =
        Arrays.stream(rules.heads().row(rule)).filter(h -> h >= 0).sorted().distinct().toArray();
    int[] atoms = new int[heads.length];
    for (int i = 0; i < heads.length; i++) {
      atoms[i] = network.newAtom();
      choices.put(LongIndex.pair(rule, heads[i]), atoms[i]);
    }
    VariableRule clause = clause(rule, NO_BODY, each -> Arrays.binarySearch(heads, each) + 1);
    definitions.exclusive(atoms, new int[atoms.length], List.of(clause));
    return atoms[Arrays.binarySearch(heads, head)];
  }

  @Override
  public int @Nullable [] bodyOf(int rule) {
    return bodyOf(rule, -1);
  }

  /** The rule's body and the extra atom, if any, without true constants; null if one is false. */
  private int @Nullable [] bodyOf(int rule, int extraAtom) {
    Rows bodies = rules.bodies();
    int[] body = new int[bodies.length(rule) + (extraAtom < 0 ? 0 : 1)];
    int size = 0;
    for (int k = bodies.start(rule); k < bodies.start(rule) + body.length; k++) {
      int literal = k < bodies.end(rule) ? bodies.at(k) : 2 * extraAtom;
      if (network.variableOf(literal >> 1) >= 0) {
        body[size++] = literal;
      } else if (network.valueOf(literal >> 1) == (literal & 1)) {
        return null;
      }
    }
    return size == body.length ? body : Arrays.copyOf(body, size);
  }

  /** The rule with its outcomes summed by the value that their heads stand for. */
  private VariableRule clause(int rule, int[] body, IntUnaryOperator valueOfHead) {
    int slot = rules.slots()[rule];
    long[] outcomes = new long[slot < 0 ? 1 : shape.outcomes(slot)];
    for (int i = 0; i < outcomes.length; i++) {
      int head =
          i < rules.heads().length(rule) ? rules.heads().at(rules.heads().start(rule) + i) : -1;
      int value = head < 0 ? 0 : valueOfHead.applyAsInt(head);
      outcomes[i] = LongIndex.pair(value, slot < 0 ? Circuit.ONE : circuit.leaf(slot, i));
    }
    Arrays.sort(outcomes);
    int[] values = new int[outcomes.length];
    int[] nodes = new int[outcomes.length];
    int size = 0;
    for (int i = 0; i < outcomes.length; i++) {
      circuit.term((int) outcomes[i], Circuit.ONE);
      if (i + 1 == outcomes.length || outcomes[i + 1] >> 32 != outcomes[i] >> 32) {
        values[size] = (int) (outcomes[i] >> 32);
        nodes[size++] = circuit.sum(true);
      }
    }
    return size == values.length
        ? new VariableRule(body, values, nodes)
        : new VariableRule(body, Arrays.copyOf(values, size), Arrays.copyOf(nodes, size));
  }
}
