package io.credence.aproblog.internal.engine.approximate;

import io.credence.aproblog.internal.collect.Ints;
import io.credence.aproblog.internal.collect.Rows;
import java.util.Arrays;
import java.util.PriorityQueue;

/**
 * Flips one hub in every chain, follows the change as far as it goes, and weighs it. The flip is
 * then kept in some chains and undone in the others. A cycle is brought up to date by deleting and
 * rederiving (Gupta, Mumick and Subrahmanian), so a flip costs what it changes, not the cycle's
 * size. The tables that read only hubs are left to {@link HubTables}.
 */
final class HubFlip {
  /** A likelihood below this counts as 0. */
  static final double TINY = 1e-100;

  private static final int CHAINS = GateValues.CHAINS;
  private static final int WORDS = GateValues.WORDS;
  private static final int NONE = BernoulliProgram.NONE;

  /** The most soft nodes whose values are kept, at two kilobytes each. */
  private static final int MOST_KEPT = 200_000;

  private final GateGraph graph;
  private final GateValues values;
  private final FactorTables tables;

  /** For each node, the kept nodes that read it, and the tables of several inputs that do. */
  private final Rows readers;

  private final Rows tablesOf;

  /** For a deterministic node, the log-odds from all the tables that read it alone. */
  private final double[][] alone;

  /** The nodes that the flip has touched, each one's place in that list, and their old values. */
  private final Ints trail = new Ints();

  private final int[] placeOf;
  private long[] oldBits = {};
  private double[][] oldSoft = {};

  private final PriorityQueue<Integer> pending = new PriorityQueue<>();
  private final boolean[] waiting;
  private final long[] weighedAt;
  private long flips;

  private final Ints queue = new Ints();
  private final long[] changed = new long[WORDS];
  private final long[] inputs = new long[2 * FactorTables.MOST_INPUTS];
  private final double[] gains = new double[CHAINS];
  private final double[] ratios = new double[CHAINS];
  private final double[] likelihoods = new double[CHAINS];
  private boolean anyRatio;

  HubFlip(GateGraph graph, GateValues values, FactorTables tables) {
    this.graph = graph;
    this.values = values;
    this.tables = tables;

    Rows reads = new Rows(graph.nodes(), 0);
    int kept = 0;
    for (int node = 0; node < graph.nodes(); node++) {
      if (isKept(node)) {
        kept += graph.isSoft(node) ? 1 : 0;
        for (int k = graph.firstLiteral(node); k < graph.firstLiteral(node + 1); k++) {
          reads.add(graph.literals.at(k) >> 1);
        }
        reads.add(graph.conditions.get(node));
      }
      reads.endRow();
    }
    if (kept > MOST_KEPT) {
      throw GibbsChains.tooLarge();
    }
    readers = reads.inverted(graph.nodes(), 0);
    alone = new double[graph.nodes()][];
    tablesOf = findTables();
    placeOf = Ints.filled(graph.nodes(), NONE);
    waiting = new boolean[graph.nodes()];
    weighedAt = new long[graph.factors()];
  }

  private boolean isKept(int node) {
    return graph.isSoft(node)
        ? tables.tableOf[graph.factorOf[node]] == NONE
        : graph.kinds.get(node) == GateGraph.DETERMINISTIC;
  }

  private Rows findTables() {
    Rows read = new Rows(graph.factors(), 0);
    for (int factor = 0; factor < graph.factors(); factor++) {
      if (tables.tableOf[factor] != NONE && !graph.readsOnlyHubs(factor)) {
        int[] own = graph.inputs.row(factor);
        if (own.length == 1) {
          double[][] logs = tables.logs.get(tables.tableOf[factor]);
          double[] sums = alone[own[0]] == null ? new double[CHAINS] : alone[own[0]];
          Arrays.setAll(sums, chain -> sums[chain] + logs[1][chain] - logs[0][chain]);
          alone[own[0]] = sums;
        } else {
          Arrays.stream(own).forEach(read::add);
        }
      }
      read.endRow();
    }
    return read.inverted(graph.nodes(), 0);
  }

  /** Brings all that follows from the hubs up to date. */
  void evaluateAll() {
    for (int node = 0; node < graph.nodes(); node = Math.max(node + 1, graph.cycleEnd.get(node))) {
      if (isKept(node)) {
        values.evaluate(node);
      }
    }
  }

  /** Whether a flip of the hub has anything to weigh here. */
  boolean matters(int hub) {
    return readers.length(hub) + tablesOf.length(hub) > 0;
  }

  /** Flips the hub, and adds to each chain's log-odds that it is true. */
  void flip(int hub, double[] logOdds) {
    flips++;
    Arrays.fill(gains, 0);
    Arrays.fill(changed, -1);
    toggle(hub);
    offerReaders(hub, 0);
    while (!pending.isEmpty()) {
      int node = pending.element();
      if (graph.cycleEnd.get(node) > 0) {
        updateCycle(graph.cycleEnd.get(node));
      } else {
        waiting[pending.remove()] = false;
        update(node);
      }
    }
    for (int i = 0; i < trail.size(); i++) {
      if (!graph.isSoft(trail.get(i))) {
        weighTables(trail.get(i));
      }
    }
    for (int chain = 0; anyRatio && chain < CHAINS; chain++) {
      gains[chain] += Math.log(ratios[chain]);
    }
    for (int chain = 0; chain < CHAINS; chain++) {
      logOdds[chain] += (2 * values.bit(hub, chain) - 1) * gains[chain];
    }
    values.work += (anyRatio ? 10L : 2L) * CHAINS;
    anyRatio = false;
  }

  /** Undoes the latest flip in these chains. */
  void undo(long[] chains) {
    for (int place = 0; place < trail.size(); place++) {
      int node = trail.get(place);
      placeOf[node] = NONE;
      for (int word = 0; word < WORDS; word++) {
        int at = node * WORDS + word;
        values.bits[at] ^= (values.bits[at] ^ oldBits[place * WORDS + word]) & chains[word];
        for (long rest = graph.isSoft(node) ? ~chains[word] : 0; rest != 0; rest &= rest - 1) {
          int chain = word * Long.SIZE + Long.numberOfTrailingZeros(rest);
          oldSoft[place][chain] = values.soft[node][chain];
        }
      }
      if (graph.isSoft(node)) {
        exchange(node, place);
      }
    }
    trail.truncate(0);
  }

  private void exchange(int node, int place) {
    double[] own = values.soft[node];
    values.soft[node] = oldSoft[place] == null ? new double[CHAINS] : oldSoft[place];
    oldSoft[place] = own;
  }

  private void touch(int node) {
    if (placeOf[node] == NONE) {
      if (trail.size() == oldSoft.length) {
        oldSoft = Arrays.copyOf(oldSoft, 2 * trail.size() + 1);
        oldBits = Arrays.copyOf(oldBits, oldSoft.length * WORDS);
      }
      placeOf[node] = trail.size();
      System.arraycopy(values.bits, node * WORDS, oldBits, trail.size() * WORDS, WORDS);
      trail.add(node);
    }
  }

  private long old(int node, int word) {
    int place = placeOf[node];
    return place == NONE ? values.bits[node * WORDS + word] : oldBits[place * WORDS + word];
  }

  /** Toggles the node in the {@link #changed} chains. False if there are none. */
  private boolean toggle(int node) {
    long any = 0;
    for (long word : changed) {
      any |= word;
    }
    if (any != 0) {
      touch(node);
      for (int word = 0; word < WORDS; word++) {
        values.bits[node * WORDS + word] ^= changed[word];
      }
    }
    return any != 0;
  }

  /** Whether the node differs from what it was, in the chains that it leaves in changed. */
  private boolean differs(int node) {
    long any = 0;
    for (int word = 0; word < WORDS; word++) {
      changed[word] = old(node, word) ^ values.bits[node * WORDS + word];
      any |= changed[word];
    }
    return any != 0;
  }

  private void offerReaders(int node, int from) {
    for (int k = readers.start(node); k < readers.end(node); k++) {
      int reader = readers.at(k);
      if (reader >= from && !waiting[reader]) {
        waiting[reader] = true;
        pending.add(reader);
        values.work += 30;
      }
    }
  }

  private void update(int node) {
    touch(node);
    if (graph.isSoft(node)) {
      exchange(node, placeOf[node]);
    }
    values.evaluate(node);
    if (graph.conditions.get(node) != NONE) {
      weighTop(node);
    } else if (graph.isSoft(node) || differs(node)) {
      offerReaders(node, 0);
    }
  }

  /** Deletes all that a lost derivation may have supported, and then derives what still holds. */
  private void updateCycle(int end) {
    int first = trail.size();
    Ints seeds = new Ints();
    while (!pending.isEmpty() && pending.element() < end) {
      seeds.add(pending.element());
      queue.add(pending.remove());
    }
    spread(end, true);
    for (int i = 0; i < seeds.size(); i++) {
      enqueue(seeds.get(i));
    }
    for (int i = first; i < trail.size(); i++) {
      enqueue(trail.get(i));
    }
    spread(end, false);
    for (int i = first; i < trail.size(); i++) {
      if (differs(trail.get(i))) {
        offerReaders(trail.get(i), end);
      }
    }
  }

  private void enqueue(int node) {
    if (!waiting[node]) {
      waiting[node] = true;
      queue.add(node);
    }
  }

  private void spread(int end, boolean deleting) {
    for (int next = 0; next < queue.size(); next++) {
      int node = queue.get(next);
      waiting[node] = false;
      findChanges(node, end, deleting);
      if (toggle(node)) {
        for (int k = readers.start(node); k < readers.end(node) && readers.at(k) < end; k++) {
          enqueue(readers.at(k));
        }
      }
    }
    queue.truncate(0);
  }

  /** The chains in which a node of a cycle has lost a derivation, or else gained its first. */
  private void findChanges(int node, int end, boolean deleting) {
    int[] literals = graph.literals.items();
    for (int word = 0; word < WORDS; word++) {
      long own = values.bits[node * WORDS + word];
      long found = 0;
      long founded = 0;
      for (int term = graph.firstTerm.get(node); term < graph.firstTerm.get(node + 1); term++) {
        long was = deleting ? -1 : 0;
        long is = -1;
        boolean recursive = false;
        for (int k = graph.literals.start(term), to = graph.literals.end(term); k < to; k++) {
          int read = literals[k] >> 1;
          long negation = -(long) (literals[k] & 1);
          is &= values.bits[read * WORDS + word] ^ negation;
          was &= deleting ? old(read, word) ^ negation : 0;
          recursive |= deleting && graph.cycleEnd.get(read) == end;
        }
        found |= deleting ? was & ~is : is;
        founded |= recursive ? 0 : is;
      }
      changed[word] = found & (deleting ? own & ~founded : ~own);
    }
    values.work += 20 + 12L * (graph.firstLiteral(node + 1) - graph.firstLiteral(node));
  }

  /** Multiplies the ratios by that of a factor's likelihoods; large ones go to the gains. */
  private void weighTop(int top) {
    if (!anyRatio) {
      Arrays.fill(ratios, 1);
      anyRatio = true;
    }
    values.likelihood(top, likelihoods);

    int condition = graph.conditions.get(top);
    double[] before = oldSoft[placeOf[top]];
    for (int chain = 0; chain < CHAINS; chain++) {
      boolean held =
          condition < 0
              ? condition == GateGraph.MUST_HOLD
              : (old(condition, chain / Long.SIZE) >>> chain & 1) == 1;
      double was = held ? before[chain] : 1 - before[chain];
      double is = likelihoods[chain];
      ratios[chain] *= (is > TINY ? is : TINY) / (was > TINY ? was : TINY);
      if (ratios[chain] < TINY || ratios[chain] > 1 / TINY) {
        gains[chain] += Math.log(ratios[chain]);
        ratios[chain] = 1;
      }
    }
    values.work += 4 * CHAINS;
  }

  private void weighTables(int node) {
    if (!differs(node)) {
      return;
    }
    for (int word = 0; alone[node] != null && word < WORDS; word++) {
      for (long rest = changed[word]; rest != 0; rest &= rest - 1) {
        int chain = word * Long.SIZE + Long.numberOfTrailingZeros(rest);
        gains[chain] += (2 * values.bit(node, chain) - 1) * alone[node][chain];
      }
      values.work += 3L * Long.bitCount(changed[word]);
    }
    for (int k = tablesOf.start(node); k < tablesOf.end(node); k++) {
      if (weighedAt[tablesOf.at(k)] != flips) {
        weighedAt[tablesOf.at(k)] = flips;
        weighTable(tablesOf.at(k));
      }
    }
  }

  private void weighTable(int factor) {
    double[][] logs = tables.logs.get(tables.tableOf[factor]);
    int count = graph.inputs.length(factor);
    for (int word = 0; word < WORDS; word++) {
      long moved = 0;
      for (int i = 0; i < count; i++) {
        int input = graph.inputs.at(graph.inputs.start(factor) + i);
        inputs[2 * i] = old(input, word);
        inputs[2 * i + 1] = values.bits[input * WORDS + word];
        moved |= inputs[2 * i] ^ inputs[2 * i + 1];
      }
      values.work += 10 + 2L * count * Long.bitCount(moved);
      for (; moved != 0; moved &= moved - 1) {
        int bit = Long.numberOfTrailingZeros(moved);
        int was = 0;
        int is = 0;
        for (int i = 0; i < count; i++) {
          was |= (int) (inputs[2 * i] >>> bit & 1) << i;
          is |= (int) (inputs[2 * i + 1] >>> bit & 1) << i;
        }
        int chain = word * Long.SIZE + bit;
        gains[chain] += logs[is][chain] - logs[was][chain];
      }
    }
  }
}
