package io.credence.aproblog.internal.engine.compile.diagram;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.credence.aproblog.internal.engine.circuit.StepBudget;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class BddTest {
  private static final int LEVELS = 9;
  private static final int WORLDS = 1 << LEVELS;

  @Test
  void functionsMatchTheirTruthTablesAndStayUniqueAcrossCollections() {
    Random random = new Random(1);
    Bdd bdd = new Bdd(bytes -> {});
    bdd.allow(1 << 30);
    int[] edges = new int[60];
    BitSet[] tables = new BitSet[edges.length];
    for (int i = 0; i < edges.length; i++) {
      edges[i] = bdd.node(i % LEVELS, Bdd.FALSE, Bdd.TRUE);
      tables[i] = new BitSet();
      for (int world = 0; world < WORLDS; world++) {
        tables[i].set(world, (world >> (i % LEVELS) & 1) == 1);
      }
    }
    for (int step = 1; step <= 3000; step++) {
      int f = random.nextInt(edges.length);
      int g = random.nextInt(edges.length);
      int to = LEVELS + random.nextInt(edges.length - LEVELS);
      BitSet table = (BitSet) tables[f].clone();
      table.xor(tables[g]);
      table.andNot(tables[step % LEVELS]);
      int same = bdd.and(bdd.and(edges[f], edges[g] ^ 1) ^ 1, bdd.and(edges[f] ^ 1, edges[g]) ^ 1);
      edges[to] = bdd.and(same ^ 1, edges[step % LEVELS] ^ 1);
      tables[to] = table;
      if (step % 500 == 0) {
        int before = bdd.size();
        bdd.keepOnly(edges);
        assertThat(bdd.size()).isLessThan(before);
        Map<BitSet, Integer> unique = new HashMap<>();
        for (int i = 0; i < edges.length; i++) {
          assertThat(tableOf(bdd, edges[i])).isEqualTo(tables[i]);
          unique.putIfAbsent(tables[i], edges[i]);
          assertThat(unique.get(tables[i])).isEqualTo(edges[i]);
        }
      }
    }
  }

  @Test
  void aConjunctionTooDeepForTheStackIsAnOverrun() {
    Bdd bdd = new Bdd(bytes -> {});
    bdd.allow(1 << 30);
    int chain = Bdd.TRUE;
    for (int level = 99_999; level >= 0; level--) {
      chain = bdd.node(level, Bdd.FALSE, chain);
    }
    int all = chain;

    assertThatThrownBy(() -> bdd.and(all, bdd.node(100_000, Bdd.FALSE, Bdd.TRUE)))
        .isInstanceOf(StepBudget.Overrun.class);
  }

  private static BitSet tableOf(Bdd bdd, int function) {
    BitSet table = new BitSet();
    for (int world = 0; world < WORLDS; world++) {
      int edge = function;
      while (edge > Bdd.FALSE) {
        edge = (world >> bdd.level(edge) & 1) == 1 ? bdd.high(edge) : bdd.low(edge);
      }
      table.set(world, edge == Bdd.TRUE);
    }
    return table;
  }
}
