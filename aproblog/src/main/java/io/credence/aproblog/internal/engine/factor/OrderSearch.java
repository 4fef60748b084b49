package io.credence.aproblog.internal.engine.factor;

import io.credence.aproblog.internal.collect.Rows;
import java.util.BitSet;

/**
 * Looks for a cheap elimination order, for as long as it is asked to. The first try is weighted
 * min-fill. While that is dear, a sweep across the graph is tried, which suits lattices. An order
 * with large tables that is within reach is then annealed as a {@link JoinTree}, and any other
 * meets min-fill with seeded noise, until searching has cost about as much as it can save. On
 * cycles it is dear to join two wide tables, so there most tries grow a single region, which never
 * does.
 */
public final class OrderSearch {
  /** Eliminating so many cells takes about as long as another try. */
  private static final double CHEAP = 20_000;

  /** Orders seldom improve after so many tries, or so many steps. */
  private static final int MOST_TRIES = 40;

  private static final int MOST_CYCLIC_TRIES = 200;
  private static final long LONGEST_SEARCH = 20_000_000;

  /** Below this cost, one of a few tries often brings an order within the default budget. */
  private static final double WITHIN_REACH = 1e10;

  private static final int FEWEST_TRIES = 6;

  /** With fewer cells than this for each factor, annealing takes longer than eliminating. */
  private static final int CELLS_TO_ANNEAL = 512;

  private static final int SWEEPS = 64;

  /** No better order would bring a cost above this within any budget. */
  private static final double HOPELESS = 1e16;

  /** How many steps of searching a cell justifies. A cell on a cycle stands for many rows. */
  private static final double WORTH_OF_A_CELL = 0.125;

  private static final double WORTH_OF_A_CYCLIC_CELL = 2;

  /** The same, once a round of annealing has left more than {@link #GAIN} of the cost. */
  private static final double WORTH_OF_A_SETTLED_CELL = 1.0 / 32;

  private static final double GAIN = 0.97;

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
  private boolean settled;

  /**
   * Makes the first try, for variables of these sizes that share tables as in {@code scopes}.
   *
   * @param cyclic the variables that lie on cycles of rules
   */
  public OrderSearch(int[] sizes, BitSet cyclic, Rows scopes, long steps) {
    this.sizes = sizes;
    this.cyclic = cyclic;
    this.scopes = scopes;
    best = firstTry(steps);
  }

  public EliminationOrder best() {
    return best;
  }

  /** The steps that all tries took. */
  public long effort() {
    return effort;
  }

  /** Goes on until about so many steps have been taken in all. */
  public void improve(long steps) {
    if (best.wasCutShort() && mostFor(steps) > 2 * best.effort) {
      best = firstTry(steps);
    }
    while (tries < (cyclic.isEmpty() ? MOST_TRIES : MOST_CYCLIC_TRIES) && isWorthATry(steps)) {
      if (tries > 1 && isForAnnealing()) {
        anneal();
      } else {
        tryAfresh(steps);
      }
      tries++;
    }
  }

  private void tryAfresh(long steps) {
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
    effort += next.withJoins(cyclic).effort;
    best = next.cost < best.cost ? next : best;
  }

  private boolean isForAnnealing() {
    return cyclic.isEmpty()
        && best.cost < WITHIN_REACH
        && best.cost > (double) CELLS_TO_ANNEAL * scopes.rows();
  }

  /** Each round is longer than the last. It is judged by the joins that its order will make. */
  private void anneal() {
    JoinTree tree = new JoinTree(sizes, scopes, best.order);
    double before = tree.cost();
    tree.anneal(SWEEPS * (tries - 1), tries);
    EliminationOrder next = new EliminationOrder(sizes, scopes, 0, 0).following(tree.order());
    effort += tree.effort + next.effort;
    double after =
        next.cost < WITHIN_REACH ? new JoinTree(sizes, scopes, next.order).cost() : before;
    best = after < before ? next : best;
    settled = after > GAIN * before && effort > WORTH_OF_A_SETTLED_CELL * best.cost;
  }

  private boolean isWorthATry(long steps) {
    if (settled) {
      return false;
    }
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
