package io.credence.aproblog.internal.engine.approximate;

import io.credence.aproblog.Method;
import io.credence.aproblog.internal.collect.Ints;
import io.credence.aproblog.internal.collect.Rows;
import io.credence.aproblog.internal.engine.circuit.StepBudget;
import java.util.Arrays;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Gibbs sampling over the hubs of a {@link GateGraph}, with all else summed out: cutset sampling
 * (Bidyuk and Dechter, "Cutset Sampling for Bayesian Networks"). Our cutset is not the least that
 * leaves a small width, but every atom with several readers, so that what is left is only products.
 *
 * <p>Each draw of the labels has two chains, one started with every hub false and one with every
 * hub true. They run until they have forgotten those starts, and are refused if they do not.
 */
final class GibbsChains {
  /** How often the hubs are recorded: once for each bit of an int. */
  static final int SNAPSHOTS = Integer.SIZE;

  private static final int CHAINS = GateValues.CHAINS;
  private static final int WORDS = GateValues.WORDS;
  private static final int NONE = BernoulliProgram.NONE;

  /** The ints for each table in {@link #readings}. */
  private static final int READING = 3;

  /** The work for a first run, and for all runs, in the units of {@link GateValues#work}. */
  private static final double FIRST_WORK = 2e8;

  /** After so much work, chains that have stalled short of the evidence are given up. */
  private static final double PATIENCE = 5e8;

  private static final double MOST_WORK = 8e9;
  private static final double MOST_FOR_SHORTEST_RUN = 6e10;
  private static final int MOST_FIRST_SWEEPS = 16;
  private static final int MOST_SWEEPS = 1 << 11;

  /**
   * The most soft nodes whose values are kept, at two kilobytes each, and the most in all cones.
   */
  private static final int MOST_KEPT = 200_000;

  private static final int MOST_IN_CONES = 20_000_000;

  /**
   * Limits on the lasting variance between a hub's chains, which is 1/4 if each stays where it
   * began. Above the first the run is doubled; what is left joins the error, unless it is above the
   * second.
   */
  private static final double SETTLED = 0.002;

  private static final double STUCK = 0.03;

  /** Chains are given up if a doubled run keeps this much of their variance, or conflicts. */
  private static final double STALLED = 0.9;

  /** A likelihood below this counts as 0. */
  private static final double TINY = 1e-100;

  /** For each hub and deterministic node, and each chain, its value at each snapshot. */
  final int[][] snapshots;

  final FactorTables tables;
  final GateValues values;

  private final GateGraph graph;
  private final LeakCheck leaks;
  private final long key;
  private final int[] hubs;

  /** For each hub and each table that it is an input of: the table, the hub's bit, the factor. */
  private final Rows readings = new Rows(0, 0);

  /** For each hub and each other input of its tables: which of them that is, and that hub. */
  private final Rows others = new Rows(0, 0);

  /** For each hub, the nodes that depend on it, in order, apart from those in tables. */
  private final Rows cones = new Rows(0, 0);

  private final double[] logOdds = new double[CHAINS];
  private final double[] ratios = new double[CHAINS];
  private final double[] likelihoods = new double[CHAINS];
  private final long[] flips = new long[WORDS];

  /** For each table of the hub in hand, the chains in which another of its inputs is true. */
  private final long[] otherInputs;

  /** A copy of the hubs' bits, close together, so that they stay in the memory's cache. */
  private final long[] hubBits;

  private double[][] spare = {};
  private long[] spareBits = {};
  private long sweeps;

  GibbsChains(GateGraph graph, long key) {
    this.graph = graph;
    this.key = key;
    values = new GateValues(graph);
    tables = new FactorTables(graph, values);
    leaks = new LeakCheck(graph, values, tables);
    hubs =
        IntStream.range(0, graph.nodes())
            .filter(n -> graph.kinds.get(n) == GateGraph.HUB)
            .toArray();
    snapshots = new int[graph.nodes()][0];
    hubBits = new long[hubs.length * WORDS];
    findTables();
    int longest = IntStream.range(0, hubs.length).map(readings::length).max().orElse(0);
    otherInputs = new long[longest / READING * WORDS];
    findCones();
  }

  /** The hubs, in the order of the tally that {@link #run} gives. */
  int[] hubs() {
    return hubs;
  }

  /** Runs until the chains agree, and tallies each hub's chance given the others. */
  Tally run(double effort, Method method, DoubleConsumer progress) {
    start();
    long before = values.work;
    sweep(null);
    double shortest = (values.work - before + 1.0) * SNAPSHOTS;
    if (shortest > MOST_FOR_SHORTEST_RUN) {
      throw tooLarge();
    }
    int each =
        (int) Math.ceil(effort * Math.max(1, Math.min(MOST_FIRST_SWEEPS, FIRST_WORK / shortest)));
    burnIn(each * SNAPSHOTS / 2, effort);
    double allowance = effort * Math.max(MOST_WORK, 4 * shortest);
    int first = each;
    double former = 1;
    for (double done = 0.3; ; each *= 2, done = (1 + done) / 2) {
      boolean possible = conflicts() == 0;
      double from = done;
      Tally tally = record(each, method, share -> progress.accept(from + share * (1 - from) / 2));
      double worst = IntStream.range(0, hubs.length).mapToDouble(tally::lasting).max().orElse(0);
      boolean stalled = each > 2 * first && worst > Math.max(STUCK, STALLED * former);
      former = worst;
      boolean last =
          stalled || values.work + 2 * each * shortest > allowance || each >= MOST_SWEEPS * effort;
      if (possible && worst <= (last ? STUCK : SETTLED)) {
        if (leaks.mayHideACause()) {
          throw new Unreliable("Markov chains explain an observation only by a tiny chance");
        }
        IntStream.range(0, graph.factors()).forEach(values::release);
        return tally;
      }
      if (last) {
        throw possible ? new Unreliable("Markov chains from different starts disagree") : astray();
      }
    }
  }

  /** Sweeps up to so many times in all. Dear chains must keep coming closer to the evidence. */
  private void burnIn(int count, double effort) {
    long former = conflicts();
    while (sweeps < count) {
      sweep(null);
      if (former > 0 && Long.bitCount(sweeps) == 1) {
        long left = conflicts();
        if (left > STALLED * former && values.work > PATIENCE * effort) {
          throw astray();
        }
        former = left;
      }
    }
  }

  private static Unreliable astray() {
    return new Unreliable("Markov chains did not reach the evidence, which may be impossible");
  }

  private static Unreliable tooLarge() {
    return new Unreliable("each fact affects too many others for a Markov chain");
  }

  private boolean isKept(int node) {
    return graph.isSoft(node)
        ? tables.tableOf[graph.factorOf[node]] == NONE
        : graph.kinds.get(node) == GateGraph.DETERMINISTIC;
  }

  private void findCones() {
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
    Rows readers = reads.inverted(graph.nodes(), 0);
    int[] reachedFrom = Ints.filled(graph.nodes(), NONE);
    Ints cone = new Ints();
    int widest = 0;
    for (int hub : hubs) {
      for (int next = -1; next < cone.size(); next++) {
        int node = next < 0 ? hub : cone.get(next);
        for (int k = readers.start(node); k < readers.end(node); k++) {
          if (reachedFrom[readers.at(k)] != hub) {
            reachedFrom[readers.at(k)] = hub;
            cone.add(readers.at(k));
          }
        }
      }
      widest = Math.max(widest, cone.size());
      Arrays.stream(cone.drain()).sorted().forEach(cones::add);
      cones.endRow();
      if (kept + widest > MOST_KEPT || cones.size() > MOST_IN_CONES) {
        throw tooLarge();
      }
    }
    spare = new double[widest][CHAINS];
    spareBits = new long[widest * WORDS];
  }

  private void start() {
    Arrays.setAll(hubBits, word -> word % WORDS < WORDS / 2 ? 0 : -1);
    for (int i = 0; i < hubs.length; i++) {
      System.arraycopy(hubBits, i * WORDS, values.bits, hubs[i] * WORDS, WORDS);
    }
    for (int node = 0; node < graph.nodes(); node = Math.max(node + 1, graph.cycleEnd.get(node))) {
      if (isKept(node)) {
        values.evaluate(node);
      }
    }
  }

  /** How many pairs there are of a chain and a factor that rules out its world. */
  private long conflicts() {
    long count = 0;
    for (int factor = 0; factor < graph.factors(); factor++) {
      if (tables.tableOf[factor] == NONE) {
        values.likelihood(graph.top(factor), likelihoods);
        leaks.see(factor, likelihoods);
        count += Arrays.stream(likelihoods).filter(likelihood -> !(likelihood > TINY)).count();
      } else if (tables.strict.get(tables.tableOf[factor])) {
        double[][] logs = tables.logs.get(tables.tableOf[factor]);
        for (int chain = 0; chain < CHAINS; chain++) {
          count +=
              logs[values.configuration(factor, chain)][chain] > FactorTables.IMPOSSIBLE ? 0 : 1;
        }
      }
    }
    return count;
  }

  private Tally record(int each, Method method, DoubleConsumer progress) {
    float[][] early = new float[hubs.length][CHAINS];
    float[][] late = new float[hubs.length][CHAINS];
    int[] deterministic =
        IntStream.range(0, graph.nodes()).filter(node -> !graph.isSoft(node)).toArray();
    Arrays.stream(deterministic).forEach(node -> snapshots[node] = new int[CHAINS]);
    for (int snapshot = 0; snapshot < SNAPSHOTS; snapshot++) {
      for (int i = 0; i < each; i++) {
        sweep(snapshot < SNAPSHOTS / 2 ? early : late);
      }
      for (int node : deterministic) {
        for (int word = 0; word < WORDS; word++) {
          for (long rest = values.bits[node * WORDS + word]; rest != 0; rest &= rest - 1) {
            snapshots[node][word * Long.SIZE + Long.numberOfTrailingZeros(rest)] |= 1 << snapshot;
          }
        }
      }
      progress.accept((snapshot + 1.0) / SNAPSHOTS);
    }
    Tally tally = new Tally(hubs.length, method);
    double[] halves = new double[2 * CHAINS];
    for (int i = 0; i < hubs.length; i++) {
      for (int chain = 0; chain < CHAINS; chain++) {
        halves[chain] = early[i][chain] / (each * SNAPSHOTS / 2.0);
        halves[CHAINS + chain] = late[i][chain] / (each * SNAPSHOTS / 2.0);
      }
      tally.addChains(i, halves);
    }
    return tally;
  }

  /** Draws each hub anew given all others, and adds its chance to the sums. */
  private void sweep(float @Nullable [][] sums) {
    long sweepKey = Chance.key(key, sweeps++);
    for (int i = 0; i < hubs.length; i++) {
      if (i % 256 == 0) {
        StepBudget.stopIfInterrupted();
      }
      int hub = hubs[i];
      Arrays.fill(logOdds, 0);
      gatherOthers(i);
      for (int k = readings.start(i), at = 0; k < readings.end(i); k += READING, at += WORDS) {
        addTable(tables.logs.get(readings.at(k)), readings.at(k + 1), readings.at(k + 2), at);
      }
      if (cones.length(i) > 0) {
        addCone(i);
      }
      Logistic.apply(logOdds);
      draw(hub, Chance.key(sweepKey, graph.key(hub)));
      System.arraycopy(values.bits, hub * WORDS, hubBits, i * WORDS, WORDS);
      keepFlips(i);
      for (int chain = 0; sums != null && chain < CHAINS; chain++) {
        sums[i][chain] += (float) logOdds[chain];
      }
      values.work += 8 * CHAINS;
    }
  }

  /**
   * Lists what a sweep reads in the order in which it reads it, which spares the memory's cache.
   */
  private void findTables() {
    Rows factorsOf = graph.inputs.inverted(graph.nodes(), 0);
    for (int hub : hubs) {
      int count = 0;
      for (int factor : factorsOf.row(hub)) {
        if (tables.tableOf[factor] != NONE) {
          addReading(hub, factor, count++);
        }
      }
      readings.endRow();
      others.endRow();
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
        others.add(Arrays.binarySearch(hubs, inputs[i]));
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
  private void addTable(double[][] logs, int own, int factor, int at) {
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

  /** Evaluates the hub's cone with the hub flipped, and leaves those values in the spares. */
  private void addCone(int index) {
    int hub = hubs[index];
    Arrays.fill(ratios, 1);
    weighCone(index, true);
    exchange(index);
    for (int k = cones.start(index); k < cones.end(index); ) {
      int node = cones.at(k);
      values.evaluate(node);
      k += Math.max(1, graph.cycleEnd.get(node) - node);
    }
    weighCone(index, false);
    exchange(index);
    for (int chain = 0; chain < CHAINS; chain++) {
      logOdds[chain] += (1 - 2 * values.bit(hub, chain)) * Math.log(ratios[chain]);
    }
    values.work += 8 * CHAINS;
  }

  /** Multiplies or divides the ratios by the cone's likelihoods; large ones go to the log-odds. */
  private void weighCone(int index, boolean dividing) {
    for (int k = cones.start(index); k < cones.end(index); k++) {
      if (graph.conditions.get(cones.at(k)) != NONE) {
        values.likelihood(cones.at(k), likelihoods);
        leaks.see(graph.factorOf[cones.at(k)], likelihoods);
        for (int chain = 0; chain < CHAINS; chain++) {
          double likelihood = likelihoods[chain] > TINY ? likelihoods[chain] : TINY;
          double ratio = dividing ? ratios[chain] / likelihood : ratios[chain] * likelihood;
          if (ratio < TINY || ratio > 1 / TINY) {
            boolean wasTrue = (values.bit(hubs[index], chain) == 1) == dividing;
            logOdds[chain] += wasTrue ? -Math.log(ratio) : Math.log(ratio);
            ratio = 1;
          }
          ratios[chain] = ratio;
        }
        values.work += 2 * CHAINS;
      }
    }
  }

  /** Flips the hub, and exchanges the values in its cone with the spares. */
  private void exchange(int index) {
    for (int word = 0; word < WORDS; word++) {
      values.bits[hubs[index] * WORDS + word] ^= -1;
    }
    for (int i = 0; i < cones.length(index); i++) {
      int node = cones.at(cones.start(index) + i);
      if (graph.isSoft(node)) {
        double[] old = values.soft[node];
        values.soft[node] = spare[i];
        spare[i] = old;
        continue;
      }
      for (int word = 0; word < WORDS; word++) {
        long old = values.bits[node * WORDS + word];
        values.bits[node * WORDS + word] = spareBits[i * WORDS + word];
        spareBits[i * WORDS + word] = old;
      }
    }
  }

  /** Draws the hub by its chances, which now stand in place of the log-odds. */
  private void draw(int hub, long own) {
    for (int word = 0; word < WORDS; word++) {
      long drawn = 0;
      for (int bit = 0; bit < Long.SIZE; bit++) {
        int chain = word * Long.SIZE + bit;
        drawn |=
            (Double.doubleToRawLongBits(Chance.uniform(own, chain) - logOdds[chain]) >>> 63) << bit;
      }
      flips[word] = drawn ^ values.bits[hub * WORDS + word];
      values.bits[hub * WORDS + word] = drawn;
    }
  }

  private void keepFlips(int index) {
    for (int i = 0; i < cones.length(index); i++) {
      int node = cones.at(cones.start(index) + i);
      for (int word = 0; word < WORDS; word++) {
        int at = node * WORDS + word;
        values.bits[at] ^= (values.bits[at] ^ spareBits[i * WORDS + word]) & flips[word];
        for (long rest = graph.isSoft(node) ? flips[word] : 0; rest != 0; rest &= rest - 1) {
          int chain = word * Long.SIZE + Long.numberOfTrailingZeros(rest);
          values.soft[node][chain] = spare[i][chain];
        }
      }
    }
  }
}
