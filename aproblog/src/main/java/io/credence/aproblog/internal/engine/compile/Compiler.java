package io.credence.aproblog.internal.engine.compile;

import io.credence.aproblog.internal.collect.Ints;
import io.credence.aproblog.internal.collect.LongIndex;
import io.credence.aproblog.internal.collect.Rows;
import io.credence.aproblog.internal.engine.circuit.Circuit;
import io.credence.aproblog.internal.engine.circuit.CircuitBuilder;
import io.credence.aproblog.internal.engine.circuit.StepBudget;
import io.credence.aproblog.internal.engine.compile.diagram.DiagramRace;
import io.credence.aproblog.internal.engine.compile.elimination.BucketElimination;
import io.credence.aproblog.internal.engine.compile.encode.Encoder;
import io.credence.aproblog.internal.engine.compile.encode.Linearisation;
import io.credence.aproblog.internal.engine.compile.encode.Network;
import io.credence.aproblog.internal.engine.compile.search.TopDownSearch;
import io.credence.aproblog.internal.engine.plan.Planner;
import io.credence.aproblog.internal.engine.plan.Strategy;
import io.credence.aproblog.internal.engine.split.Shape;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Compiles a shape in the first of several ways that fits the budget. Where the usual way looks
 * dear, or its cost is hard to foresee, each way first gets short turns, because one is often far
 * cheaper than the others.
 */
public final class Compiler {

  private final Shape shape;
  private final long budget;
  private final boolean smooth;
  private final CircuitBuilder circuit;
  private final Network network;
  private final int[] queries;
  private final int[] outputs;
  private final BucketElimination together;

  /** How many of the circuit's nodes outlast a way that fails. */
  private int encoded;

  private @Nullable DiagramRace diagrams;
  private @Nullable BucketElimination oneQuery;

  Compiler(Shape shape, long budget, boolean smooth) {
    this.shape = shape;
    this.budget = budget;
    this.smooth = smooth;
    circuit = new CircuitBuilder(shape);
    network = Encoder.encode(shape, circuit, new StepBudget(budget), smooth);
    encoded = circuit.nodes();
    Ints asked = new Ints();
    for (int atom = 0; atom < shape.atoms(); atom++) {
      if (shape.role(atom) == Shape.ASKED) {
        asked.add(atom);
      }
    }
    queries = asked.toArray();
    outputs = new int[2 * queries.length];
    together = new BucketElimination(network, queries, Planner.FIRST_ORDERING);
    together.improve(Planner.FIRST_ORDERING);
  }

  /**
   * The circuit, with the shape's queries in order.
   *
   * @param smooth whether to keep every choice in every world, for a semiring that is not neutral
   * @throws StepBudget.Overrun if no way of compiling fits in the budget
   */
  @SuppressWarnings("ReferenceEquality") // The same object means that nothing was rewritten.
  public static Circuit compile(Shape shape, long budget, boolean smooth) {
    Compiler compiler = new Compiler(shape, budget, smooth);
    if (!smooth && compiler.isDoubtful()) {
      Shape linear = Linearisation.of(shape, budget);
      compiler = linear == shape ? compiler : new Compiler(linear, budget, false);
    }

    Circuit circuit = compiler.inTurns();
    if (circuit == null) {
      throw new StepBudget.Overrun();
    }
    return circuit;
  }

  private boolean isDoubtful() {
    return network.hasCycles() || !isCheap(together, Planner.DEAR_ELIMINATION);
  }

  /** Whether the elimination may fail, or take far longer than another look at the rules would. */
  private boolean dwarfsItsRules() {
    return network.hasCycles()
        || together.cost() > budget
        || Planner.isWorthATurn(together.cost() / Planner.TURNS.get(0), shape.size());
  }

  private @Nullable Circuit inTurns() {
    for (int share : Planner.TURNS) {
      long turn = budget / share;
      if (share > 1
          && (!isDoubtful() || !Planner.isWorthATurn((double) turn, together.factors()))) {
        continue;
      }
      together.improve(turn);
      if (!network.hasCycles() && together.cost() <= budget) {
        return sureToFit();
      }
      Circuit found = firstOf(turn, Strategy.OF_COMPILING);
      if (found != null) {
        return found;
      }
    }
    return null;
  }

  /** Without cycles, the cells of an elimination bound its steps, so it needs no short turns. */
  private @Nullable Circuit sureToFit() {
    long trial = (long) together.cost() / Planner.TURNS.get(0);
    Circuit found =
        isDoubtful() && dwarfsItsRules()
            ? firstOf(trial, List.of(Strategy.BY_DIAGRAMS, Strategy.IN_GROUPS))
            : null;
    if (found != null) {
      return found;
    }
    together.improve(budget);
    return firstOf(budget, Strategy.OF_COMPILING);
  }

  /** The circuit from the first way that applies and needs no more than so many steps, if any. */
  private @Nullable Circuit firstOf(long allowance, List<Strategy> ways) {
    Circuit found = null;
    for (int i = 0; found == null && i < ways.size(); i++) {
      found = applies(ways.get(i)) ? attempt(allowance, ways.get(i)) : null;
    }
    return found;
  }

  private boolean applies(Strategy way) {
    return switch (way) {
      case TOGETHER -> true;
      case BY_SEARCH -> !smooth && network.hasCycles();
      case BY_DIAGRAMS -> !smooth;
      case IN_GROUPS ->
          queries.length > 1 && Planner.isWorthGrouping(costOfOneQuery(), together.cost());
      default -> false;
    };
  }

  /** The circuit, if this way needs no more than so many steps. */
  @Nullable Circuit attempt(long allowance, Strategy way) {
    StepBudget work = new StepBudget(allowance);
    try {
      int evidence =
          switch (way) {
            case TOGETHER -> together.run(circuit, work, outputs);
            case BY_SEARCH ->
                new TopDownSearch(shape, circuit, allowance, budget).run(queries, outputs);
            case BY_DIAGRAMS -> diagrams().run(allowance, circuit, outputs);
            case IN_GROUPS -> inGroups(work);
            default -> throw new IllegalArgumentException(way + " makes no circuit");
          };
      return circuit.build(outputs, evidence).madeBy(way);
    } catch (StepBudget.Overrun overrun) {
      circuit.rewind(encoded);
      return null;
    }
  }

  private DiagramRace diagrams() {
    if (diagrams == null) {
      diagrams = new DiagramRace(shape, shape.clauses(), circuit, budget);
      encoded = circuit.nodes();
    }
    return diagrams;
  }

  /** Some group has to eliminate all that the evidence and any one query depend on. */
  private double costOfOneQuery() {
    if (oneQuery == null) {
      oneQuery =
          new BucketElimination(
              network, new int[] {queries[queries.length / 2]}, budget / Planner.TURNS.get(0));
    }
    return oneQuery.cost();
  }

  private static boolean isCheap(BucketElimination elimination, double allowance) {
    return Planner.isCheap(elimination.cost(), elimination.factors(), allowance);
  }

  /** The states of one variable always go together, since one elimination gives them all. */
  private int inGroups(StepBudget work) {
    LongIndex variables = new LongIndex(queries.length);
    int[] variableOf = new int[queries.length];
    Arrays.setAll(variableOf, i -> variables.number(network.variableOf(queries[i])));
    Rows states = Rows.grouping(variableOf, variables.size());
    return states.rows() < 2
        ? group(states, 0, states.rows(), work)
        : halves(states, 0, states.rows(), work);
  }

  private int halves(Rows states, int from, int to, StepBudget work) {
    int middle = (from + to) >>> 1;
    group(states, from, middle, work);
    return group(states, middle, to, work);
  }

  private int group(Rows states, int from, int to, StepBudget work) {
    int first = states.start(from);
    int[] own = new int[states.start(to) - first];
    Arrays.setAll(own, i -> queries[states.at(first + i)]);
    BucketElimination part = new BucketElimination(network, own, work.allowance());
    if (to - from == 1) {
      part.improve(work.allowance());
    }
    work.spend(part.effort() / 8);
    if (to - from > 1 && !isCheap(part, 2 * costOfOneQuery())) {
      return halves(states, from, to, work);
    }
    int[] found = new int[2 * own.length];
    int evidence = part.run(circuit, work, found);
    for (int i = 0; i < own.length; i++) {
      System.arraycopy(found, 2 * i, outputs, 2 * states.at(first + i), 2);
    }
    return evidence;
  }
}
