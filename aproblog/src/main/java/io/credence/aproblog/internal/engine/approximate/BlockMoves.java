package io.credence.aproblog.internal.engine.approximate;

import io.credence.aproblog.internal.engine.approximate.Potentials.Potential;
import io.credence.aproblog.internal.engine.cases.Cuts;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Blocked Gibbs sampling: each move draws as many variables together as a small width allows. That
 * weighs rival explanations against each other, however many facts must change between them: one
 * breach against all the shops given the cards, or forty checks against an inside job. If the whole
 * graph is narrow, each move is an exact and independent sample.
 *
 * <p>A block that leaves out the cards cannot weigh a cause against them. So each move leaves out
 * first the hubs of about one reach, and the moves take the reaches in turn.
 */
final class BlockMoves {
  /** Room for three broad causes, or two and a choice's states, beside a variable's own parent. */
  private static final int WIDTH = 4;

  /** One exact block may be wider, since it needs only one move for each snapshot. */
  private static final int EXACT_WIDTH = 10;

  /** Its rows beyond those of an ordinary block: at 10 ns for each chain, 20 ms a move. */
  private static final int EXACT_ROWS = 1 << 13;

  /** The golden ratio's multiples fill the unit interval evenly, however few are taken. */
  private static final double GOLDEN = 0.6180339887498949;

  /** About how many nanoseconds' work has been done. */
  long work;

  private final GateGraph graph;
  private final Potentials potentials;
  private final List<Potential> all;
  private final long[] bits;
  private final long key;

  /**
   * The hubs' reaches in order, each as often as it is great. A few shared causes get few turns.
   */
  private final int[] reaches;

  private final @Nullable Block whole;
  private @Nullable Block summed;
  private int moves;

  BlockMoves(GateGraph graph, Potentials potentials, long key) {
    this.graph = graph;
    this.potentials = potentials;
    this.key = key;
    all = potentials.all();
    bits = new long[potentials.variables() * GateValues.WORDS];
    reaches =
        Arrays.stream(graph.hubs)
            .map(hub -> graph.reach[hub])
            .flatMap(reach -> IntStream.range(0, Math.min(reach, Cuts.MANY)).map(turn -> reach))
            .sorted()
            .toArray();
    Cutset cutset = cutset(variable -> !potentials.isFixed(variable), EXACT_WIDTH, variable -> 0);
    boolean fits = cutset.rows <= EXACT_ROWS + ((long) cutset.order.size() << WIDTH);
    whole = cutset.conditioned.isEmpty() && fits ? new Block(all, cutset.order.toArray()) : null;
  }

  /** Whether one move draws every hub from its exact distribution. */
  boolean isExact() {
    return whole != null && !graph.hasCycles();
  }

  /** Draws a block anew. The hubs get their new bits, and other nodes must then be evaluated. */
  void move(long[] values) {
    System.arraycopy(values, 0, bits, 0, values.length);
    long own = Chance.key(key, moves);
    draw(whole != null ? whole : nextBlock(own), own);
    System.arraycopy(bits, 0, values, 0, values.length);
    moves++;
  }

  private Block nextBlock(long own) {
    double leftOut =
        reaches.length == 0 ? 0 : Math.log(reaches[(int) (moves * GOLDEN % 1 * reaches.length)]);
    Cutset cutset =
        cutset(
            variable -> !potentials.isFixed(variable),
            WIDTH,
            variable ->
                Chance.uniform(own, variable) * Cutset.ABOUT_EQUAL
                    + (potentials.isSummed(variable)
                        ? Short.MAX_VALUE
                        : Math.abs(Math.log(graph.reach[variable]) - leftOut)));
    if (Arrays.stream(cutset.conditioned.toArray()).anyMatch(potentials::isSummed)) {
      if (summed == null) {
        summed = new Block(all, cutset(potentials::isSummed, EXACT_WIDTH, v -> 0).order.toArray());
      }
      draw(summed, ~own);
    }
    return new Block(all, cutset.order.toArray());
  }

  private Cutset cutset(IntPredicate free, int width, IntToDoubleFunction priority) {
    work += 1000L * all.size();
    return new Cutset(all, free, width, priority);
  }

  private void draw(Block block, long own) {
    block.work = 0;
    block.draw(bits, own);
    work += block.work;
  }
}
