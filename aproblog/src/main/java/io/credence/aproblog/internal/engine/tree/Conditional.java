package io.credence.aproblog.internal.engine.tree;

import io.credence.aproblog.internal.collect.ContentHash;
import io.credence.aproblog.internal.engine.message.Contraction;
import io.credence.aproblog.internal.engine.message.Recipe;
import io.credence.aproblog.internal.engine.message.TableStore;
import io.credence.aproblog.internal.engine.message.Weight;
import io.credence.aproblog.internal.engine.message.WeightTable;
import io.credence.aproblog.spi.ground.Origin;
import io.credence.beta.Label;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * The chance of each state of a family's atoms, given the states of its parents, and none for a
 * state that the evidence rules out. It holds no names, so alike families share one. Each rule that
 * can fire makes its choice in turn, and worlds that come to the same state are merged.
 */
final class Conditional extends Recipe {
  /** The state of a count that has reached its limit. Its other states are numbers. */
  static final long ENOUGH = 1L << 62;

  /** The most that its table may hold, each with its draws. */
  static final int MOST_WEIGHTS = 4096;

  /** Eight atoms that all cause each other stay below this. Each takes a weight with its draws. */
  private static final int MOST_WORLDS = 2048;

  /** A world's weight is left as so many products of so many factors, which saves arrays. */
  private static final int MOST_TERMS = 2;

  private static final int MOST_FACTORS = 3;

  /**
   * The states of a single atom: both, even if it cannot take one now, so that they never change.
   */
  private static final long[] BOTH = {0, 1};

  /**
   * A ground rule, in the bits of states.
   *
   * @param needs for each parent, the atoms that must be true
   * @param bars for each parent, the atoms that must be false
   * @param own the family's own atoms that must be true
   * @param heads the atom that each outcome makes true, or 0
   */
  @SuppressWarnings("ArrayRecordComponent")
  record Step(long[] needs, long[] bars, long own, long[] heads, @Nullable Label label, long seed) {
    boolean isEnabled(long[] parents) {
      for (int i = 0; i < needs.length; i++) {
        if ((needs[i] & ~parents[i]) != 0 || (bars[i] & parents[i]) != 0) {
          return false;
        }
      }
      return true;
    }
  }

  /**
   * All that a conditional follows from.
   *
   * @param least if above 0, the rules that fire are counted, up to this
   * @param parents the states of each parent
   * @param continues whether the first parent holds what the family's earlier rules made true
   * @param steps the rules; those that read the family's own atoms come last
   */
  record Text(
      int atoms,
      int least,
      List<long[]> parents,
      boolean continues,
      List<Step> steps,
      Belief.Seen seen) {

    Text unobserved() {
      return new Text(atoms, least, parents, continues, steps, Belief.Seen.NOTHING);
    }

    ContentHash name() {
      ContentHash.Builder name = new ContentHash.Builder();
      name.add(atoms)
          .add(continues ? 1 : 0)
          .add(least)
          .add(seen.yes())
          .add(seen.no())
          .add(parents.size());
      parents.forEach(states -> name.add(states));
      for (Step step : steps) {
        name.add(step.needs).add(step.bars).add(step.own).add(step.heads).add(step.seed);
        name.add(step.label == null ? 0 : 1);
        if (step.label != null) {
          name.add(step.label);
        }
      }
      return name.build();
    }
  }

  /** The atoms that are true so far, and which of the rules that read them have had their turn. */
  private record World(long state, long fired) {}

  /** The weight of a rule's outcome; null if it cannot happen. */
  private interface Chances {
    @Nullable Weight of(Label label, long seed, int outcome);
  }

  final Text text;

  /** The states that the family can reach. */
  final long[] states;

  private Conditional(Text text, ContentHash name, long[] states) {
    super(name);
    this.text = text;
    this.states = states;
  }

  /** Finds the states, which takes no draws. */
  static Conditional of(Text text, ContentHash name, @Nullable Origin origin) {
    if (text.atoms == 1 && text.least == 0) {
      return new Conditional(text, name, BOTH);
    }
    List<Map<Long, List<Weight[]>>> rows =
        rows(text, (label, seed, outcome) -> label.mean(outcome) > 0 ? Weight.ONE : null, origin);
    TreeSet<Long> reached = new TreeSet<>();
    rows.forEach(row -> reached.addAll(row.keySet()));
    if (reached.size() * rows.size() > MOST_WEIGHTS) {
      throw new Unsuited(origin);
    }
    Conditional conditional =
        new Conditional(text, name, reached.stream().mapToLong(Long::longValue).toArray());
    if (reached.size() > Junction.MOST_STATES) {
      conditional.pin();
    }
    return conditional;
  }

  @Override
  protected List<Recipe> inputs() {
    return List.of();
  }

  @Override
  protected WeightTable compute(List<WeightTable> inputs, TableStore store) {
    List<List<Weight[]>> terms = new ArrayList<>();
    for (Map<Long, List<Weight[]>> row : rows(text, store::outcome, null)) {
      for (long state : states) {
        terms.add(text.seen.allows(state) ? row.getOrDefault(state, List.of()) : List.of());
      }
    }
    return WeightTable.summed(terms);
  }

  private static List<Map<Long, List<Weight[]>>> rows(
      Text text, Chances chances, @Nullable Origin origin) {
    List<Map<Long, List<Weight[]>>> rows = new ArrayList<>();
    int[] sizes = text.parents.stream().mapToInt(states -> states.length).toArray();
    int[] at = new int[sizes.length];
    long[] parents = new long[sizes.length];
    do {
      Arrays.setAll(parents, i -> text.parents.get(i)[at[i]]);
      rows.add(new Row(text, parents, chances, origin).termsByState());
    } while (Contraction.advance(at, sizes));
    return rows;
  }

  /** The worlds for one joint state of the parents, each with the terms of its weight. */
  private static final class Row {
    private final Text text;
    private final Chances chances;
    private final @Nullable Origin origin;
    private final List<Step> plain = new ArrayList<>();
    private final List<Step> looping = new ArrayList<>();
    private Map<World, List<Weight[]>> worlds;

    Row(Text text, long[] parents, Chances chances, @Nullable Origin origin) {
      this.text = text;
      this.chances = chances;
      this.origin = origin;
      for (Step step : text.steps) {
        if (step.isEnabled(parents)) {
          (step.own == 0 ? plain : looping).add(step);
        }
      }
      looping.sort(Comparator.comparingLong(Step::own));
      worlds =
          Map.of(new World(text.continues ? parents[0] : 0, 0), List.<Weight[]>of(new Weight[0]));
    }

    /**
     * The rules on a loop go round until none is left to fire, so a loop supports nothing itself.
     */
    Map<Long, List<Weight[]>> termsByState() {
      if (looping.size() > Long.SIZE) {
        throw new Unsuited(origin);
      }
      plain.forEach(step -> fire(step, 0));
      for (boolean fired = true; fired; ) {
        fired = false;
        for (int i = 0; i < looping.size(); i++) {
          fired |= fire(looping.get(i), 1L << i);
        }
      }
      Map<Long, List<Weight[]>> terms = new LinkedHashMap<>();
      worlds.forEach((world, own) -> termsOf(terms, world.state).addAll(own));
      return terms;
    }

    /** Gives the rule its turn; false if it could add to none of the worlds. */
    private boolean fire(Step step, long mark) {
      Map<World, List<Weight[]>> next = new LinkedHashMap<>();
      boolean fired = false;
      for (Map.Entry<World, List<Weight[]>> entry : worlds.entrySet()) {
        World world = entry.getKey();
        if ((step.own & ~world.state) != 0
            || (world.fired & mark) != 0
            || !couldAdd(step, world.state)) {
          termsOf(next, world).addAll(entry.getValue());
          continue;
        }
        fired = true;
        List<Weight[]> terms = compact(entry.getValue());
        for (int outcome = 0; outcome <= step.heads.length; outcome++) {
          Weight chance =
              step.label == null
                  ? (outcome == 0 ? Weight.ONE : null)
                  : chances.of(step.label, step.seed, outcome);
          long state =
              outcome < step.heads.length ? with(world.state, step.heads[outcome]) : world.state;
          if (chance != null) {
            List<Weight[]> into =
                termsOf(next, new World(state, stillOpen(world.fired | mark, state)));
            terms.forEach(term -> into.add(times(term, chance)));
          }
        }
      }
      if (next.size() > MOST_WORLDS) {
        throw new Unsuited(origin);
      }
      worlds = next;
      return fired;
    }

    private boolean couldAdd(Step step, long state) {
      for (long head : step.heads) {
        if (with(state, head) != state) {
          return true;
        }
      }
      return false;
    }

    private long with(long state, long head) {
      if (text.least == 0 || head == 0) {
        return state | head;
      }
      return state + 1 >= text.least ? ENOUGH : state + 1;
    }

    /** Forgets the turns of rules that have nothing left to add, so that more worlds are merged. */
    private long stillOpen(long fired, long state) {
      long open = fired;
      for (long rest = fired; rest != 0; rest &= rest - 1) {
        if (!couldAdd(looping.get(Long.numberOfTrailingZeros(rest)), state)) {
          open &= ~Long.lowestOneBit(rest);
        }
      }
      return open;
    }

    private static List<Weight[]> compact(List<Weight[]> terms) {
      return terms.size() <= MOST_TERMS
              && terms.stream().allMatch(term -> term.length <= MOST_FACTORS)
          ? terms
          : List.<Weight[]>of(new Weight[] {Weight.sum(terms)});
    }

    private static Weight[] times(Weight[] term, Weight factor) {
      Weight[] longer = Arrays.copyOf(term, term.length + 1);
      longer[term.length] = factor;
      return longer;
    }

    private static <K> List<Weight[]> termsOf(Map<K, List<Weight[]>> terms, K key) {
      return terms.computeIfAbsent(key, absent -> new ArrayList<>(2));
    }
  }
}
