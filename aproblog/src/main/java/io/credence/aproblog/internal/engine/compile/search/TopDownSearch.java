package io.credence.aproblog.internal.engine.compile.search;

import static io.credence.aproblog.internal.engine.circuit.Circuit.ONE;
import static io.credence.aproblog.internal.engine.circuit.Circuit.ZERO;

import io.credence.aproblog.internal.collect.Ints;
import io.credence.aproblog.internal.engine.circuit.CircuitBuilder;
import io.credence.aproblog.internal.engine.circuit.StepBudget;
import io.credence.aproblog.internal.engine.split.Shape;
import io.credence.aproblog.internal.engine.split.Truth;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;

/**
 * Compiles from the top down: makes one choice whose body holds, draws the consequences, splits
 * what is left, and remembers each part. This is model counting with component caching, but on the
 * rules rather than on clauses, and with no learning. Its order follows what has become true, so it
 * suits what neither elimination nor a diagram does: dense cycles of one-way links.
 */
public final class TopDownSearch {
  /** The search recurses once for each choice on a path, so it gives up past this many. */
  private static final int DEEPEST = 500;

  /** The next turn is so many times as long. */
  private static final int FEW_TURNS = 8;

  private static final int MOST_RULES = 20_000;

  /** The objects of one remembered part, without the bits of its key. */
  private static final long BYTES_PER_ENTRY = 104;

  /**
   * The weights with the query true and false. Without the query, the first is the whole weight.
   */
  private record Weights(int holds, int fails) {}

  private static final Weights IMPOSSIBLE = new Weights(ZERO, ZERO);

  private final Shape shape;
  private final Shape.Clauses clauses;
  private final CircuitBuilder circuit;
  private final long turn;
  private final long budget;
  private StepBudget work;
  private final Map<BitSet, Weights> withoutQuery = new HashMap<>();
  private final Map<BitSet, Weights> withQuery = new HashMap<>();

  /** The query in hand, or -1; and the observed atoms with it. */
  private int query;

  private int[] goals = {};

  /**
   * The first query may take a turn's steps, or twice its share of the budget. It shows what the
   * others will take, so they get the whole budget if they need no more than a few turns.
   */
  public TopDownSearch(Shape shape, CircuitBuilder circuit, long turn, long budget) {
    this.shape = shape;
    this.circuit = circuit;
    this.turn = turn;
    this.budget = budget;
    work = new StepBudget(turn);
    clauses = shape.clauses();
    if (clauses.slots().length > MOST_RULES) {
      throw new StepBudget.Overrun();
    }
  }

  /** Writes two outputs for each query, and gives the evidence's node. */
  public int run(int[] queries, int[] outputs) {
    try {
      return solveAll(queries, outputs);
    } finally {
      forget(withQuery);
      forget(withoutQuery);
    }
  }

  private void forget(Map<BitSet, Weights> known) {
    known.keySet().forEach(key -> circuit.holdBeside(-bytesOf(key)));
    known.clear();
  }

  private static long bytesOf(BitSet key) {
    return BYTES_PER_ENTRY + key.size() / Byte.SIZE;
  }

  private int solveAll(int[] queries, int[] outputs) {
    Weights weights = queries.length == 0 ? solve(-1) : IMPOSSIBLE;
    work = new StepBudget(Math.min(turn, 2 * budget / Math.max(1, queries.length)));
    for (int i = 0; i < queries.length; i++) {
      weights = solve(queries[i]);
      if (i == 0) {
        boolean promising = work.spent() * (queries.length - 1) <= FEW_TURNS * turn;
        work = new StepBudget((promising ? budget : turn) - work.spent());
      }
      outputs[2 * i] = weights.holds;
      outputs[2 * i + 1] = weights.fails;
    }
    return circuit.plus(weights.holds, weights.fails);
  }

  private Weights solve(int atom) {
    query = atom;
    forget(withQuery);
    Ints wanted = new Ints();
    for (int each = 0; each < shape.atoms(); each++) {
      if (each == atom || shape.role(each) == Truth.TRUE || shape.role(each) == Truth.FALSE) {
        wanted.add(each);
      }
    }
    goals = wanted.toArray();
    return weigh(new SearchState(clauses, shape.atoms(), work), query >= 0, new int[0], 0);
  }

  /** {@code asked} says whether the query was open before the last choice. */
  private Weights weigh(SearchState situation, boolean asked, int[] waiting, int depth) {
    situation.settle();
    for (int goal : goals) {
      if (goal != query
          && (situation.value(goal) ^ shape.role(goal)) == (Truth.TRUE | Truth.FALSE)) {
        return IMPOSSIBLE;
      }
    }
    boolean failed = asked && situation.value(query) == Truth.FALSE;
    Weights own = failed ? new Weights(ZERO, ONE) : new Weights(ONE, ZERO);
    int rest = ONE;
    for (SearchState part : situation.parts(goals)) {
      boolean hasQuery = query >= 0 && part.value(query) == Truth.OPEN;
      Map<BitSet, Weights> known = hasQuery ? withQuery : withoutQuery;
      BitSet key = part.key();
      Weights weights = known.get(key);
      if (weights == null) {
        weights = branch(part, hasQuery, waiting, depth + 1);
        circuit.holdBeside(bytesOf(key));
        known.put(key, weights);
      }
      own = hasQuery ? weights : own;
      rest = hasQuery ? rest : circuit.times(rest, weights.holds);
    }
    return new Weights(circuit.times(own.holds, rest), circuit.times(own.fails, rest));
  }

  private Weights branch(SearchState part, boolean asked, int[] waiting, int depth) {
    if (depth > DEEPEST) {
      throw new StepBudget.Overrun();
    }
    int[] choices = part.choices(waiting, goals);
    int rule = choices[0];
    int slot = clauses.slots()[rule];
    int[] heads = clauses.heads().row(rule);
    Weights[] outcomes = new Weights[shape.outcomes(slot)];
    Weights none = null;
    for (int i = 0; i < outcomes.length; i++) {
      if (i < heads.length && heads[i] >= 0 && part.value(heads[i]) == Truth.OPEN) {
        outcomes[i] = weigh(part.after(rule, heads[i]), asked, choices, depth);
      } else {
        none = none == null ? weigh(part.after(rule, -1), asked, choices, depth) : none;
        outcomes[i] = none;
      }
    }
    for (int i = 0; i < outcomes.length; i++) {
      circuit.term(circuit.leaf(slot, i), outcomes[i].holds);
    }
    int holds = circuit.sum(true);
    for (int i = 0; i < outcomes.length; i++) {
      circuit.term(circuit.leaf(slot, i), outcomes[i].fails);
    }
    return new Weights(holds, circuit.sum(true));
  }
}
