package io.credence.aproblog.internal.engine.message;

import io.credence.aproblog.internal.collect.Cache;
import io.credence.aproblog.internal.collect.ContentHash;
import io.credence.aproblog.internal.engine.circuit.StepBudget;
import io.credence.aproblog.internal.engine.evaluate.SampleLayout;
import io.credence.aproblog.internal.engine.evaluate.value.Summary;
import io.credence.beta.Label;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Computes tables from their recipes, and keeps those used last. With its draws one message takes
 * 68 kB, so a long chain cannot keep them all. Not safe for use by several threads.
 */
public final class TableStore {
  /** Several times the usual stretch between two pinned messages, and a chain's reach. */
  private static final int MOST_MESSAGES = 700;

  /** The same with the weights of a chain's cases, where the heap has room for them. */
  private static final int MOST_WEIGHED = 1100;

  /** A small session must not hold more for its messages than a large one does for its facts. */
  private static final int FEWEST_MESSAGES = 64;

  /** A product of many wide messages has about so many tables in hand. */
  private static final int WIDEST_MESSAGES = 24;

  /** The usual stretch between two pinned messages, which has to fit when it is restored. */
  private static final int STRETCH = 128;

  /** Without draws, messages are small, and the store is sized as if they had so many columns. */
  private static final int FEWEST_COLUMNS = 512;

  /** In restoring a long stretch, one table in so many is a waypoint. */
  private static final int BETWEEN_WAYPOINTS = 64;

  /** A recipe that waits for its inputs. It holds those that it has, so the store may drop them. */
  private record Frame(Recipe recipe, List<Recipe> inputs, List<WeightTable> tables) {}

  final Scratch scratch = new Scratch();

  private final SampleLayout layout;
  private final Cache<ContentHash, WeightTable> tables;

  /** A stretch that does not fit is read from its end, and would be restored again and again. */
  private final Cache<ContentHash, WeightTable> waypoints;

  private final LabelWeights labels;

  /** The name of the last message whose first numbers had this hash. */
  private final Map<Long, ContentHash> kinds = new HashMap<>();

  private long computed;

  public TableStore(SampleLayout layout) {
    this.layout = layout;
    tables = new Cache<>(bytesOf(FEWEST_MESSAGES));
    waypoints = new Cache<>(0);
    labels = new LabelWeights(layout, bytesOf(MOST_MESSAGES / 4));
  }

  /** Makes room for so many messages of two states, within bounds, and for enough of the widest. */
  public void fit(long messages, int widest) {
    long usual = bytesOf(Math.max(FEWEST_MESSAGES, Math.min(MOST_MESSAGES, messages)));
    long reach = Math.max(MOST_WEIGHED, (long) STRETCH * widest);
    long wide = bytesOf(Math.max((long) WIDEST_MESSAGES * widest, Math.min(messages, reach)));
    long room = Math.max(usual, Math.min(wide, Runtime.getRuntime().maxMemory() / 8));
    tables.resize(room);
    waypoints.resize(room / 4);
  }

  /** The most states that a message may have, if the heap is to hold those that are in hand. */
  public int mostStates(int draws) {
    int columns = layout.draws() == 0 ? 1 : layout.columns() - layout.draws() + draws;
    long room = Runtime.getRuntime().maxMemory() / bytesOf(2 * WIDEST_MESSAGES, columns);
    return (int) Math.min(Integer.MAX_VALUE, room);
  }

  /** How many weights have been computed, which is what the trees' time goes by. */
  public long computed() {
    return computed;
  }

  private long bytesOf(long messages) {
    return bytesOf(messages, layout.columns());
  }

  private static long bytesOf(long messages, int columns) {
    return 2L * Double.BYTES * Math.max(FEWEST_COLUMNS, columns) * messages;
  }

  public SampleLayout layout() {
    return layout;
  }

  /** The recipe's table. Whatever else must be computed for it has been computed once before. */
  public WeightTable tableOf(Recipe wanted) {
    WeightTable table = find(wanted);
    if (table != null) {
      return table;
    }
    Deque<Frame> waiting = new ArrayDeque<>();
    waiting.push(new Frame(wanted, wanted.inputs(), new ArrayList<>()));
    while (true) {
      Frame frame = waiting.element();
      if (frame.tables.size() < frame.inputs.size()) {
        Recipe input = frame.inputs.get(frame.tables.size());
        table = find(input);
        if (table == null) {
          waiting.push(new Frame(input, input.inputs(), new ArrayList<>()));
          continue;
        }
      } else {
        table = keep(frame.recipe, frame.recipe.compute(frame.tables, this));
        computed += table.weights.length;
        waiting.pop();
        if (waiting.isEmpty()) {
          return table;
        } else if (waiting.size() % BETWEEN_WAYPOINTS == 0 && !waypoints.has(frame.recipe.name())) {
          waypoints.put(frame.recipe.name(), table, table.bytes());
        }
        StepBudget.stopIfInterrupted();
      }
      waiting.element().tables.add(table);
    }
  }

  /** Files a table under the recipe's name, unless one is there. */
  public WeightTable keep(Recipe recipe, WeightTable table) {
    if (tables.get(recipe.name()) == null) {
      tables.put(recipe.name(), table, table.bytes());
    }
    return recipe.noted(table);
  }

  /**
   * Whether a table differs from an earlier one by rounding alone. It must be the very numbers that
   * were passed on, or small differences could add up unseen; if those are gone, the answer is no.
   */
  public boolean isNear(WeightTable table, Recipe earlier) {
    WeightTable sent = find(earlier);
    if (sent == null || sent.restored) {
      return false;
    }
    if (!earlier.name().equals(table.near) && !table.isNear(sent)) {
      return false;
    }
    table.near = earlier.name();
    return true;
  }

  /**
   * The name of an earlier table that differs from this one by rounding alone, or else its own.
   * Facts that differ often say the same of their causes, and are then computed once from there on.
   */
  public ContentHash kindOf(Recipe recipe, WeightTable table) {
    if (table.kind == null) {
      long print = table.fingerprint();
      ContentHash known = kinds.get(print);
      WeightTable earlier = known == null ? null : tables.get(known);
      boolean same = earlier != null && table.isNear(earlier);
      table.kind = same ? Objects.requireNonNull(known) : recipe.name();
      if (!same) {
        if (kinds.size() >= 2 * tables.size()) {
          kinds.values().removeIf(name -> !tables.has(name));
        }
        kinds.put(print, recipe.name());
      }
    }
    return table.kind;
  }

  /** A table's weights as they are now, in place of those that were computed before and dropped. */
  public static WeightTable restored(WeightTable table) {
    WeightTable copy = new WeightTable(table.weights);
    copy.restored = true;
    return copy;
  }

  /** The weight of one outcome of a label, "none" being the last; null if it cannot happen. */
  public @Nullable Weight outcome(Label label, long seed, int outcome) {
    return labels.outcome(label, seed, outcome);
  }

  /**
   * For each set of a variable's states, the distribution of the probability that it is in one.
   *
   * @param evidence recipes of one state, whose product is the weight of each draw
   */
  public List<Summary> summarise(
      Contraction belief, List<IntPredicate> sets, List<Recipe> evidence) {
    List<WeightTable> inputs = belief.inputs().stream().map(this::tableOf).toList();
    Weight[] factors = evidence.stream().map(each -> tableOf(each).only()).toArray(Weight[]::new);
    scratch.reclaim();
    Weight product = Weight.sum(List.<Weight[]>of(factors), scratch);
    double[] weights = product.columns() == 1 ? null : product.inProportion();
    WeightTable table = belief.unscaled(inputs, scratch);
    return sets.stream().map(holds -> summarise(table, holds, weights)).toList();
  }

  private Summary summarise(WeightTable belief, IntPredicate holds, double @Nullable [] weights) {
    List<Weight[]> yes = new ArrayList<>();
    List<Weight[]> no = new ArrayList<>();
    for (int state = 0; state < belief.weights.length; state++) {
      Weight weight = belief.weights[state];
      if (weight != null) {
        (holds.test(state) ? yes : no).add(new Weight[] {weight});
      }
    }
    if (yes.isEmpty() || no.isEmpty()) {
      return layout.certain(no.isEmpty());
    }
    Weight top = Weight.sum(yes, scratch);
    Weight bottom = Weight.sum(no, scratch);
    if (!top.isSafe() || !bottom.isSafe()) {
      List<Weight> shares =
          Weight.sharesOfQuotients(List.of(top, bottom), List.of(Weight.ONE, Weight.ONE));
      top = shares.get(0);
      bottom = shares.get(1);
    }
    Gradient odds = top.gradient.plus(-1, bottom.gradient);
    int columns = Math.max(top.columns(), bottom.columns());
    return layout.summarise(top.spread(columns), bottom.spread(columns), weights, odds.cumulants());
  }

  private @Nullable WeightTable find(Recipe recipe) {
    WeightTable table = recipe.held;
    if (table == null) {
      table = tables.get(recipe.name());
    }
    if (table == null) {
      table = waypoints.get(recipe.name());
    }
    return table == null ? null : recipe.noted(table);
  }
}
