package io.credence.aproblog.internal.engine.approximate;

import io.credence.aproblog.Method;
import io.credence.aproblog.internal.engine.circuit.StepBudget;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Gibbs sampling over the hubs of a {@link GateGraph}, with all else summed out: cutset sampling
 * (Bidyuk and Dechter, "Cutset Sampling for Bayesian Networks"). Our cutset is not the least that
 * leaves a small width, but every atom with several readers, so that what is left is only products.
 *
 * <p>Each draw of the labels has two chains. {@link ChainStarts} gives every explanation of the
 * evidence some of them, so they can come to agree only by moves that weigh the explanations
 * against each other. Where single hubs cannot do that, {@link BlockMoves} get half of the work. If
 * they still disagree, {@link ModeJumps} join in. If they never agree, they are refused.
 */
final class GibbsChains {
  /** How often the hubs are recorded: once for each bit of an int. */
  static final int SNAPSHOTS = Integer.SIZE;

  private static final int CHAINS = GateValues.CHAINS;
  private static final int WORDS = GateValues.WORDS;
  private static final int NONE = BernoulliProgram.NONE;

  /** The work for a first run, in the units of {@link GateValues#work}: a fifth of a second. */
  private static final double FIRST_WORK = 2e8;

  /** After half a second, chains that have stalled short of the evidence are given up. */
  private static final double PATIENCE = 5e8;

  /** The work for all runs: a quarter of a minute, as long as a user waits for a refusal. */
  private static final double MOST_WORK = 16e9;

  /** A component whose shortest run would take over a minute is refused at once. */
  private static final double MOST_FOR_SHORTEST_RUN = 6e10;

  /** Sweeps between snapshots. With 16, a small model has 131,072 states for each hub. */
  private static final int MOST_FIRST_SWEEPS = 16;

  /** Seven doublings of that, which bound the time of a model whose sweeps cost next to nothing. */
  private static final int MOST_SWEEPS = 1 << 11;

  /** A jump costs several sweeps, so jumps get about half of the work. */
  private static final int SWEEPS_FOR_A_JUMP = 4;

  /** Sweeps after the last cause is let go. Loosely tied hubs forget their start in three. */
  private static final int AFTER_HOLDING = 8;

  /**
   * Limits on the lasting variance between a hub's chains, which is 1/4 if each stays where it
   * began. Above the first the run is doubled; what is left joins the error, unless it is above the
   * second. They are standard deviations of 0.045 and 0.17.
   */
  private static final double SETTLED = 0.002;

  private static final double STUCK = 0.03;

  /** Above this most chains are where they began, and one doubling without a gain is enough. */
  private static final double FROZEN = 0.15;

  /** Chains are given up if a doubled run keeps this much of their variance, or conflicts. */
  private static final double STALLED = 0.9;

  /** For each hub and deterministic node, and each chain, its value at each snapshot. */
  final int[][] snapshots;

  final FactorTables tables;
  final GateValues values;
  final Potentials potentials;

  private final GateGraph graph;
  private final ChainStarts starts;
  private final HubTables direct;
  private final HubFlip flip;
  private final ModeJumps jumps;
  private final long key;
  private final int[] hubs;

  /** For each hub, the sum of its chances in each early half of a chain, and then each late. */
  private final float[][] sums;

  private final double[] logOdds = new double[CHAINS];
  private final long[] drawn = new long[WORDS];
  private @Nullable BlockMoves blocks;
  private long workBeforeBlocks;
  private long sweeps;
  private int each;

  GibbsChains(GateGraph graph, TrialChances chances, long key) {
    this.graph = graph;
    this.key = key;
    hubs = graph.hubs;
    values = new GateValues(graph, chances);
    tables = new FactorTables(graph, values);
    potentials = new Potentials(graph, tables);
    starts = new ChainStarts(graph, tables, ~key);
    flip = new HubFlip(graph, values, tables);
    jumps = new ModeJumps(graph);
    direct = new HubTables(graph, values, tables);
    snapshots = new int[graph.nodes()][0];
    sums = new float[hubs.length][2 * CHAINS];
  }

  /** The chance of a node that is not soft, in each early half of a chain and then each late. */
  double[] halves(int node) {
    int hub = Arrays.binarySearch(hubs, node);
    int half = SNAPSHOTS / 2;
    double[] halves = new double[2 * CHAINS];
    for (int k = 0; k < halves.length; k++) {
      int bits = snapshots[node][k % CHAINS];
      halves[k] =
          hub >= 0
              ? sums[hub][k] / ((double) each * half)
              : Integer.bitCount(k < CHAINS ? bits << half : bits >>> half) / (double) half;
    }
    return halves;
  }

  /** Runs until the chains agree. */
  void run(double effort, DoubleConsumer progress) {
    start();
    long before = values.work;
    sweep(NONE);
    double shortest = (values.work - before + 1.0) * SNAPSHOTS;
    if (shortest > MOST_FOR_SHORTEST_RUN) {
      throw tooLarge();
    }
    double affordable = FIRST_WORK / shortest;
    int first = (int) Math.ceil(effort * Math.max(1, Math.min(MOST_FIRST_SWEEPS, affordable)));
    each = first;
    int held = starts.sweeps();
    while (sweeps < held) {
      sweep(NONE);
    }
    if (affordable >= MOST_FIRST_SWEEPS || starts.findsTies()) {
      startBlocks();
    }
    burnIn(Math.max(AFTER_HOLDING, each * SNAPSHOTS / 2 - held), effort);
    double allowance = effort * Math.max(MOST_WORK, 8 * shortest);
    double former = 1;
    for (double done = 0.3; ; done = (1 + done) / 2) {
      boolean possible = conflicts() == 0;
      double from = done;
      before = work();
      record(share -> progress.accept(from + share * (1 - from) / 2));
      double worst = disagreement();
      boolean stalled =
          each > 4 * first
              ? worst > Math.max(STUCK, STALLED * former)
              : each > first && worst > FROZEN && worst >= former;
      former = worst;
      boolean last =
          blocks != null
              && (stalled || 3 * work() - 2 * before > allowance || each >= MOST_SWEEPS * effort);
      if (possible && worst <= (last ? STUCK : SETTLED)) {
        IntStream.range(0, graph.factors()).forEach(values::release);
        return;
      }
      if (last) {
        throw possible ? disagreeing() : astray();
      }
      boolean learnt = possible && (worst > STUCK || !jumps.isEmpty()) && jumps.learn(this::halves);
      if (blocks == null) {
        startBlocks();
        burnIn(each * SNAPSHOTS, effort);
      } else {
        burnIn(learnt ? each * SNAPSHOTS / 2 : 0, effort);
        each *= 2;
      }
    }
  }

  private long work() {
    return values.work + (blocks == null ? 0 : blocks.work);
  }

  private void startBlocks() {
    blocks = new BlockMoves(graph, potentials, ~key);
    workBeforeBlocks = values.work;
  }

  /**
   * The most that any node's chains differ. The trials of a cycle are left out: which of a ring of
   * stolen cards was the first is slow to change, and matters only as far as the cycle's atoms
   * show.
   */
  private double disagreement() {
    BitSet named = new BitSet();
    Arrays.stream(graph.program.numbers).forEach(named::set);
    double worst = 0;
    for (int node = 0; node < graph.nodes(); node++) {
      if (!graph.isSoft(node) && (named.get(graph.atoms.get(node)) || !potentials.isFixed(node))) {
        worst = Math.max(worst, disagreement(halves(node)));
      }
    }
    return worst;
  }

  private static double disagreement(double[] halves) {
    Tally tally = new Tally(1, Method.SAMPLING);
    tally.addChains(0, halves, DrawWeights.EVEN);
    return tally.lasting(0) + (tally.isTrapped(0) ? STUCK + SETTLED : 0);
  }

  /**
   * Refuses chains that disagree on some other node. Two explanations that differ in a few of many
   * hubs can show only there.
   */
  static void requireAgreement(double[] halves) {
    if (disagreement(halves) > STUCK) {
      throw disagreeing();
    }
  }

  private static Unreliable disagreeing() {
    return new Unreliable("Markov chains from different starts disagree");
  }

  /** Sweeps so many times. Dear chains must keep coming closer to the evidence. */
  private void burnIn(int count, double effort) {
    long former = conflicts();
    for (int done = 1; done <= count; done++) {
      step(NONE, done == 1);
      if (former > 0 && done > 1 && Integer.bitCount(done) == 1) {
        long left = conflicts();
        if (left > STALLED * former && work() > PATIENCE * effort) {
          throw astray();
        }
        former = left;
      }
    }
  }

  private static Unreliable astray() {
    return new Unreliable("Markov chains did not reach the evidence, which may be impossible");
  }

  static Unreliable tooLarge() {
    return new Unreliable("each fact affects too many others for a Markov chain");
  }

  private void start() {
    for (int i = 0; i < hubs.length; i++) {
      System.arraycopy(starts.bits, i * WORDS, values.bits, hubs[i] * WORDS, WORDS);
    }
    followHubs();
  }

  private void followHubs() {
    IntStream.range(0, hubs.length).forEach(direct::update);
    flip.evaluateAll();
  }

  /** How many pairs there are of a chain and a factor that rules out its world. */
  private long conflicts() {
    double[] logs = new double[CHAINS];
    for (int factor = 0; factor < graph.factors(); factor++) {
      if (tables.tableOf[factor] == NONE || tables.strict.get(tables.tableOf[factor])) {
        addLogs(factor, logs);
      }
    }
    return Arrays.stream(logs).mapToLong(log -> (long) (log / FactorTables.IMPOSSIBLE)).sum();
  }

  private void record(DoubleConsumer progress) {
    Arrays.stream(sums).forEach(own -> Arrays.fill(own, 0));
    int[] held = IntStream.range(0, graph.nodes()).filter(node -> !graph.isSoft(node)).toArray();
    Arrays.stream(held).forEach(node -> snapshots[node] = new int[CHAINS]);
    for (int snapshot = 0; snapshot < SNAPSHOTS; snapshot++) {
      for (int i = 0; i < each; i++) {
        step(snapshot < SNAPSHOTS / 2 ? 0 : CHAINS, i == 0 && blocks != null && blocks.isExact());
      }
      for (int node : held) {
        for (int word = 0; word < WORDS; word++) {
          for (long rest = values.bits[node * WORDS + word]; rest != 0; rest &= rest - 1) {
            snapshots[node][word * Long.SIZE + Long.numberOfTrailingZeros(rest)] |= 1 << snapshot;
          }
        }
      }
      progress.accept((snapshot + 1.0) / SNAPSHOTS);
    }
  }

  /** A sweep, after a block move if one is due or those have had less than half the work. */
  private void step(int half, boolean due) {
    BlockMoves moves = blocks;
    if (moves != null
        && (due || (!moves.isExact() && moves.work <= values.work - workBeforeBlocks))) {
      moves.move(values.bits);
      followHubs();
    }
    if (!jumps.isEmpty() && sweeps % SWEEPS_FOR_A_JUMP == 0) {
      jump();
    }
    sweep(half);
  }

  /** A Metropolis–Hastings step in every chain. */
  private void jump() {
    long own = Chance.key(key + 2, sweeps);
    long[] old = values.bits.clone();
    double[] before = new double[CHAINS];
    IntStream.range(0, graph.factors()).forEach(factor -> addLogs(factor, before));
    double[] after = jumps.propose(values, own);
    followHubs();
    IntStream.range(0, graph.factors()).forEach(factor -> addLogs(factor, after));
    Arrays.setAll(logOdds, chain -> Math.exp(after[chain] - before[chain]));
    draw(~own);
    for (int hub : hubs) {
      for (int word = 0, at = hub * WORDS; word < WORDS; word++, at++) {
        values.bits[at] = (values.bits[at] & drawn[word]) | (old[at] & ~drawn[word]);
      }
    }
    followHubs();
  }

  /** Adds the factor's log-likelihood in each chain. */
  private void addLogs(int factor, double[] logs) {
    if (tables.tableOf[factor] == NONE) {
      values.likelihood(graph.top(factor), logOdds);
      for (int chain = 0; chain < CHAINS; chain++) {
        logs[chain] +=
            logOdds[chain] > HubFlip.TINY ? Math.log(logOdds[chain]) : FactorTables.IMPOSSIBLE;
      }
    } else {
      double[][] table = tables.logs.get(tables.tableOf[factor]);
      for (int chain = 0; chain < CHAINS; chain++) {
        logs[chain] += table[values.configuration(factor, chain)][chain];
      }
    }
    values.work += 4 * CHAINS;
  }

  /**
   * Draws each hub anew given all others, and adds its chances to that half of the sums, if any.
   */
  private void sweep(int half) {
    long sweepKey = Chance.key(key, sweeps);
    for (int i = 0; i < hubs.length; i++) {
      if (i % 256 == 0) {
        StepBudget.stopIfInterrupted();
      }
      int hub = hubs[i];
      Arrays.fill(logOdds, 0);
      direct.weigh(i, logOdds);
      boolean flipped = flip.matters(hub);
      if (flipped) {
        flip.flip(hub, logOdds);
      }
      Logistic.apply(logOdds);
      draw(Chance.key(sweepKey, graph.key(hub)));
      settle(i, flipped);
      direct.update(i);
      for (int chain = 0; half != NONE && chain < CHAINS; chain++) {
        sums[i][half + chain] += (float) logOdds[chain];
      }
      values.work += 8 * CHAINS;
    }
    sweeps++;
  }

  /** Draws by the chances, which now stand in place of the log-odds. */
  private void draw(long own) {
    for (int word = 0; word < WORDS; word++) {
      long bits = 0;
      for (int bit = 0; bit < Long.SIZE; bit++) {
        int chain = word * Long.SIZE + bit;
        bits |=
            (Double.doubleToRawLongBits(Chance.uniform(own, chain) - logOdds[chain]) >>> 63) << bit;
      }
      drawn[word] = bits;
    }
  }

  /** Gives the hub what was drawn, in the chains that do not hold it. */
  private void settle(int index, boolean flipped) {
    int hub = hubs[index];
    for (int word = 0; word < WORDS; word++) {
      long old = values.bits[hub * WORDS + word] ^ (flipped ? -1 : 0);
      long changes = (drawn[word] ^ old) & ~starts.held(index, word, sweeps);
      values.bits[hub * WORDS + word] ^= flipped ? 0 : changes;
      drawn[word] = ~changes;
    }
    if (flipped) {
      flip.undo(drawn);
    }
  }
}
