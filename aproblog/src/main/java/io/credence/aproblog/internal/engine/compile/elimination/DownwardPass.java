package io.credence.aproblog.internal.engine.compile.elimination;

import io.credence.aproblog.internal.collect.PagedInts;
import io.credence.aproblog.internal.collect.PagedList;
import io.credence.aproblog.internal.engine.circuit.HeapRoom;
import io.credence.aproblog.internal.engine.circuit.StepBudget;
import java.util.List;

/**
 * The pass down. It gives each table at or below which a marginal is read its <em>outside</em>: for
 * each row, the weight of all the other factors. The pass up leaves what this needs on stacks, so
 * that no table outlives its join.
 */
final class DownwardPass {
  /** In place of a number, for a table that needs no outside. */
  static final int NOT_ASKED = -1;

  private final PagedInts stack = new PagedInts();
  private final PagedList<Pairing> pairings = new PagedList<>();

  /** By number: the outside, and how many pieces of evidence it holds since it was last scaled. */
  private final List<int[]> outsides = new PagedList<>();

  private final PagedInts loads = new PagedInts();

  private final NodeWeights weights;
  private final int[] nothing;
  private final StepBudget work;

  /** The memory of the large pairings that it keeps. */
  private long bytes;

  DownwardPass(NodeWeights weights, StepBudget work) {
    this.weights = weights;
    this.work = work;
    nothing = NodeWeights.ones(0);
  }

  /** About how much memory the elimination holds. */
  long bytes() {
    return bytes + weights.bytes();
  }

  /** A number for a table that needs its outside. */
  int ask() {
    outsides.add(nothing);
    loads.add(0);
    return loads.size() - 1;
  }

  /** Notes a join, and gives the number for its result. */
  int note(SparseFactor left, SparseFactor right, Pairing pairing) {
    if (left.asked == NOT_ASKED && right.asked == NOT_ASKED) {
      return NOT_ASKED;
    }
    push(right, left, pairing);
    push(left, right, pairing);
    pairings.add(pairing);
    bytes += pairing.isSmall() ? 0 : pairing.bytes();
    int result = ask();
    stack.add(result);
    return result;
  }

  /** Goes back through the joins, from the table that they all led to. */
  void run(SparseFactor root) {
    HeapRoom.requireInAll(bytes());
    weights.turn();
    if (root.asked != NOT_ASKED) {
      outsides.set(root.asked, NodeWeights.ones(root.size()));
    }
    while (!pairings.isEmpty()) {
      Pairing pairing = pairings.pop();
      int result = stack.pop();
      pop(result, pairing, true);
      pop(result, pairing, false);
      outsides.set(result, nothing);
    }
  }

  /** After the run, the outside of a table that came from no join. */
  int[] outside(int asked) {
    return outsides.get(asked);
  }

  /** The steps are spent now, so that an overrun shows before any of them is taken. */
  private void push(SparseFactor to, SparseFactor other, Pairing pairing) {
    if (to.asked != NOT_ASKED) {
      work.spend(pairing.steps());
      weights.push(other.weights, pairing.pairs());
      stack.add(other.load);
    }
    stack.add(to.asked);
  }

  /** Passes the result's outside on to one of the two tables, if that is asked. */
  private void pop(int result, Pairing pairing, boolean toLeft) {
    int asked = stack.pop();
    if (asked == NOT_ASKED) {
      return;
    }
    StepBudget.stopIfInterrupted();
    int load = loads.get(result) + stack.pop();
    int[] outside =
        toLeft
            ? weights.downLeft(pairing, outsides.get(result), weights.pop())
            : weights.downRight(pairing, outsides.get(result), weights.pop());
    boolean scaled =
        Join.needsScaling(load, toLeft ? pairing.turns.length : pairing.partners.size());
    outsides.set(asked, scaled ? weights.scaled(outside) : outside);
    loads.set(asked, scaled ? 1 : load);
  }
}
