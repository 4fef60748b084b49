package io.credence.aproblog.internal.engine.factor;

import static org.assertj.core.api.Assertions.assertThat;

import io.credence.aproblog.internal.collect.Ints;
import io.credence.aproblog.internal.collect.Rows;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Test;

/** What the joins of an order cost, and what annealing makes of them. */
class JoinTreeTest {
  private static Ints ints(int... items) {
    Ints list = new Ints();
    Arrays.stream(items).forEach(list::add);
    return list;
  }

  private static Rows rows(List<int[]> scopes) {
    Rows rows = new Rows(0, 0);
    for (int[] scope : scopes) {
      Arrays.stream(scope).forEach(rows::add);
      rows.endRow();
    }
    return rows;
  }

  @Test
  void costCountsThePairsAndTheRowsOfEachProduct() {
    Rows triangle = rows(List.of(new int[] {0, 1}, new int[] {1, 2}, new int[] {0, 2}));

    JoinTree tree = new JoinTree(new int[] {10, 20, 30}, triangle, ints(0, 1, 2));

    assertThat(tree.cost()).isEqualTo((10 * 20 * 30 + 3 * 20 * 30) + (20 * 30 + 3));
  }

  /** The best order of a ring has tables of three variables, with the one small variable in all. */
  @Test
  void annealingCutsARingAtItsSmallestVariable() {
    int count = 12;
    int[] sizes = Ints.filled(count, 10);
    sizes[0] = 2;
    List<int[]> ring = new ArrayList<>();
    for (int v = 0; v < count; v++) {
      ring.add(new int[] {v, (v + 1) % count});
    }
    JoinTree tree = new JoinTree(sizes, rows(ring), ints(Ints.upTo(count)));

    tree.anneal(200, 1);

    EliminationOrder order = new EliminationOrder(sizes, rows(ring), 0, 0).following(tree.order());
    assertThat(order.cost).isLessThanOrEqualTo((count - 2) * 2 * 10 * 10 + 2 * 10 + 10);
  }

  /** Some graphs fall apart, and some factors have no variable, or one of them twice. */
  @Property(tries = 300, seed = "14", shrinking = ShrinkingMode.OFF)
  void annealedOrderHasEachVariableOnce(@ForAll long seed) {
    Random random = new Random(seed);
    int count = 1 + random.nextInt(30);
    int[] sizes = random.ints(count, 2, 9).toArray();
    List<int[]> scopes = new ArrayList<>();
    for (int factor = random.nextInt(2 * count); factor >= 0; factor--) {
      scopes.add(random.ints(random.nextInt(5), 0, count).toArray());
    }
    JoinTree tree = new JoinTree(sizes, rows(scopes), ints(Ints.upTo(count)));

    tree.anneal(random.nextInt(40), seed);

    assertThat(tree.order().toArray()).containsExactlyInAnyOrder(Ints.upTo(count));
  }

  @Property(tries = 30, seed = "15", shrinking = ShrinkingMode.OFF)
  void searchEndsWithNoDearerJoinsThanGreedHas(@ForAll long seed) {
    Random random = new Random(seed);
    int count = 80;
    int[] sizes = random.ints(count, 2, 8).toArray();
    List<int[]> families = new ArrayList<>();
    for (int v = 2; v < count; v++) {
      int[] parents = random.ints(2, Math.max(0, v - 20), v).toArray();
      families.add(new int[] {parents[0], parents[1], v});
    }
    Rows scopes = rows(families);
    OrderSearch search = new OrderSearch(sizes, new BitSet(), scopes, 1_000_000);
    double greedy = new JoinTree(sizes, scopes, search.best().order).cost();

    search.improve(1_000_000);

    assertThat(new JoinTree(sizes, scopes, search.best().order).cost()).isLessThanOrEqualTo(greedy);
  }
}
