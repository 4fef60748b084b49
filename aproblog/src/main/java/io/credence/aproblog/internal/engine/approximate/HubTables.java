package io.credence.aproblog.internal.engine.approximate;

import io.credence.aproblog.internal.collect.Rows;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A hub's log-odds from the tables that read only hubs, as those of most payments do. This is the
 * inner loop of a large session, so what a sweep reads is listed in the order in which it reads it.
 */
final class HubTables {
  private static final int CHAINS = GateValues.CHAINS;
  private static final int WORDS = GateValues.WORDS;

  /** The ints for each table in {@link #readings}. */
  private static final int READING = 3;

  private final GateGraph graph;
  private final GateValues values;
  private final FactorTables tables;

  /** For each hub and each table that it is an input of: the table, the hub's bit, the factor. */
  private final Rows readings = new Rows(0, 0);

  /** For each hub and each other input of its tables: which of them that is, and that hub. */
  private final Rows others = new Rows(0, 0);

  /** For each table of the hub in hand, the chains in which another of its inputs is true. */
  private final long[] otherInputs;

  /** A copy of the hubs' bits, close together, so that they stay in the memory's cache. */
  private final long[] hubBits;

  HubTables(GateGraph graph, GateValues values, FactorTables tables) {
    this.graph = graph;
    this.values = values;
    this.tables = tables;
    hubBits = new long[graph.hubs.length * WORDS];
    Rows factorsOf = graph.inputs.inverted(graph.nodes(), 0);
    for (int hub : graph.hubs) {
      int count = 0;
      for (int factor : factorsOf.row(hub)) {
        if (tables.tableOf[factor] != BernoulliProgram.NONE && graph.readsOnlyHubs(factor)) {
          addReading(hub, factor, count++);
        }
      }
      readings.endRow();
      others.endRow();
    }
    int longest = IntStream.range(0, graph.hubs.length).map(readings::length).max().orElse(0);
    otherInputs = new long[longest / READING * WORDS];
  }

  /** Hears that the hub with this index has new bits. */
  void update(int index) {
    System.arraycopy(values.bits, graph.hubs[index] * WORDS, hubBits, index * WORDS, WORDS);
  }

  /** Adds to each chain's log-odds that the hub with this index is true. */
  void weigh(int index, double[] logOdds) {
    gatherOthers(index);
    int end = readings.end(index);
    for (int k = readings.start(index), at = 0; k < end; k += READING, at += WORDS) {
      add(tables.logs.get(readings.at(k)), readings.at(k + 1), readings.at(k + 2), at, logOdds);
    }
  }

  private void addReading(int hub, int factor, int place) {
    int[] inputs = graph.inputs.row(factor);
    int own = 0;
    for (int i = 0; i < inputs.length; i++) {
      if (inputs[i] == hub) {
        own |= 1 << i;
      } else {
        others.add(place);
        others.add(Arrays.binarySearch(graph.hubs, inputs[i]));
      }
    }
    readings.add(tables.tableOf[factor]);
    readings.add(own);
    readings.add(factor);
  }

  /** These reads go all over memory. In a loop of their own, they wait for it together. */
  private void gatherOthers(int index) {
    Arrays.fill(otherInputs, 0, readings.length(index) / READING * WORDS, 0);
    for (int k = others.start(index), end = others.end(index); k < end; k += 2) {
      int to = others.at(k) * WORDS;
      int from = others.at(k + 1) * WORDS;
      for (int word = 0; word < WORDS; word++) {
        otherInputs[to + word] |= hubBits[from + word];
      }
    }
  }

  /** Takes the other inputs to be false, as most are, and then corrects the chains where not. */
  private void add(double[][] logs, int own, int factor, int at, double[] logOdds) {
    double[] without = logs[0];
    double[] with = logs[own];
    for (int chain = 0; chain < CHAINS; chain++) {
      logOdds[chain] += with[chain] - without[chain];
    }
    values.work += CHAINS / 4;
    for (int word = 0; word < WORDS; word++) {
      long chains = otherInputs[at + word];
      values.work += 5L * Long.bitCount(chains);
      for (; chains != 0; chains &= chains - 1) {
        int chain = word * Long.SIZE + Long.numberOfTrailingZeros(chains);
        int rest = logs.length == 4 ? 3 - own : values.configuration(factor, chain) & ~own;
        logOdds[chain] +=
            logs[rest | own][chain] - logs[rest][chain] - with[chain] + without[chain];
      }
    }
  }
}
