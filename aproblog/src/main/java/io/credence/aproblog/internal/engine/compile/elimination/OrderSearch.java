package io.credence.aproblog.internal.engine.compile.elimination;

import io.credence.aproblog.internal.collect.Rows;
import java.util.Arrays;
import java.util.BitSet;

/**
 * Looks for a cheap elimination order, for as long as it is asked to. The first try is weighted
 * min-fill. While that is dear, a sweep across the graph is tried, which suits lattices;
 * min-weight, which suits chains of variables with many values; and then min-fill with seeded
 * noise, until searching has cost about as much as it can save. On cycles it is dear to join two
 * wide tables, so there most tries grow a single region, which never does.
 */
final class OrderSearch {
  /** Eliminating so many cells takes about as long as another try. */
  private static final double CHEAP = 20_000;

  /** Orders seldom improve after so many tries, or so many steps. */
  private static final int MOST_TRIES = 40;

  private static final int MOST_CYCLIC_TRIES = 200;
  private static final long LONGEST_SEARCH = 20_000_000;

  /** Below this cost, one of a few tries often brings an order within the default budget. */
  private static final double WITHIN_REACH = 1e10;

  private static final int FEWEST_TRIES = 6;

  /** No better order would bring a cost above this within any budget. */
  private static final double HOPELESS = 1e16;

  /** How many steps of searching a cell justifies. A cell on a cycle stands for many rows. */
  private static final double WORTH_OF_A_CELL = 0.125;

  private static final double WORTH_OF_A_CYCLIC_CELL = 2;

  /** Min-fill on a narrow graph takes fewer steps than this for each variable of each factor. */
  private static final int STEPS_PER_MENTION = 64;

  /** Without a first order there is nothing, so it may take this many times the steps allowed. */
  private static final int FIRST_TRY = 4;

  private final int[] sizes;
  private final BitSet cyclic;
  private final Rows scopes;
  private EliminationOrder best;
  private int tries = 1;
  private long effort;

  /**
   * Makes the first try, for variables of these sizes that share tables as in {@code scopes}.
   *
   * @param cyclic the variables that lie on cycles of rules
   */
  OrderSearch(int[] sizes, BitSet cyclic, Rows scopes, long steps) {
    this.sizes = sizes;
    this.cyclic = cyclic;
    this.scopes = scopes;
    best = firstTry(steps);
  }

  EliminationOrder best() {
    return best;
  }

  /** The steps that all tries took. */
  long effort() {
    return effort;
  }

  /** Goes on until about so many steps have been taken in all. */
  void improve(long steps) {
    if (best.wasCutShort() && mostFor(steps) > 2 * best.effort) {
      best = firstTry(steps);
    }
    while (tries < (cyclic.isEmpty() ? MOST_TRIES : MOST_CYCLIC_TRIES) && isWorthATry(steps)) {
      // A try stops at the best cost so far, which keeps it short if that is low.
      long most = best.cost < WITHIN_REACH ? Long.MAX_VALUE : mostFor(steps);
      EliminationOrder next = new EliminationOrder(sizes, scopes, tries - 1, most);
      if (tries == 1) {
        next.minFill(best.cost, true).sweep(best.cost);
      } else if (!cyclic.isEmpty() && tries % 8 != 0) {
        next.minFill(best.cost, true).grow(best.cost);
      } else {
        next.minFill(best.cost, false);
      }
      consider(next);
      // Where all are true or false, with or without a guess, it is only a poorer min-fill.
      if (tries == 1 && cyclic.isEmpty() && Arrays.stream(sizes).anyMatch(size -> size > 3)) {
        consider(new EliminationOrder(sizes, scopes, 0, most).minWeight(best.cost));
      }
      tries++;
    }
  }

  private void consider(EliminationOrder next) {
    effort += next.withJoins(cyclic).effort;
    best = next.cost < best.cost ? next : best;
  }

  private boolean isWorthATry(long steps) {
    if (best.cost > CHEAP
        && best.cost < WITHIN_REACH
        && tries < FEWEST_TRIES
        && effort < best.cost / 16) {
      return true;
    }
    double worth = best.cost * (cyclic.isEmpty() ? WORTH_OF_A_CELL : WORTH_OF_A_CYCLIC_CELL);
    long longest =
        Math.min(mostFor(steps), best.cost > HOPELESS ? LONGEST_SEARCH / 16 : LONGEST_SEARCH);
    return best.cost > CHEAP
        && effort
            < (tries == 1
                ? Math.min(4 * best.cost, (double) mostFor(steps))
                : Math.min(worth, (double) longest));
  }

  private EliminationOrder firstTry(long steps) {
    EliminationOrder order = new EliminationOrder(sizes, scopes, 0, mostFor(steps));
    effort += order.minFill(Double.MAX_VALUE, false).withJoins(cyclic).effort;
    return order;
  }

  private long mostFor(long steps) {
    return FIRST_TRY * steps + (long) STEPS_PER_MENTION * scopes.size();
  }
}
