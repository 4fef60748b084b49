package io.credence.aproblog.internal.engine.approximate;

import io.credence.aproblog.internal.collect.Hashing;
import io.credence.aproblog.internal.collect.Rows;
import io.credence.aproblog.internal.engine.circuit.StepBudget;
import io.credence.aproblog.internal.engine.split.Truth;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Samples 64 worlds at once, one to each bit of a word, forwards from the trials. A trial is drawn
 * only in the worlds where it matters. Observed atoms are made to agree, and each world is weighted
 * by the chance of that (likelihood weighting). In a cycle an atom cannot be made true, so the
 * worlds where it is false get no weight.
 */
final class WorldBatch {
  static final int WORLDS = Long.SIZE;

  /** Stands in a proposal for a step that is drawn with its own chance. */
  static final double UNCHANGED = -1;

  private static final int NONE = BernoulliProgram.NONE;

  /** Weights are rescaled after so many factors, each of which may be as small as 10⁻¹⁹. */
  private static final int FACTORS_BETWEEN_RESCALINGS = 16;

  /** For each atom, the worlds where it is true. Those that are not sampled may be set. */
  final long[] values;

  /** For each step, the worlds where its trial was drawn, and those where it succeeded. */
  final long[] tried;

  final long[] fired;

  /** Each world's weight, to be multiplied by the exponential of {@link #logScale}. */
  final double[] weights = new double[WORLDS];

  double logScale;

  /** How many steps all runs together have taken. */
  long work;

  private final BernoulliProgram program;
  private final int[] atoms;
  private final byte[] observed;

  /** For each atom of a cycle, the steps that read it. */
  private final @Nullable Rows readers;

  /** For each atom, whether it has no trial and is not observed. */
  private final boolean[] plain;

  private final int[] queue;
  private final boolean[] queued;
  private final double[] any = new double[WORLDS];
  private final double[] sofar = new double[WORLDS];
  private double[] chances = {};
  private double @Nullable [] proposal;
  private long key;
  private double common;
  private int factors;

  /** A sampler of these atoms, which are in order and hold each of their cycles whole. */
  WorldBatch(BernoulliProgram program, int[] atoms, byte[] observed) {
    this.program = program;
    this.atoms = atoms;
    this.observed = observed;
    values = new long[program.atoms()];
    tried = new long[program.steps()];
    fired = new long[program.steps()];
    plain = new boolean[program.atoms()];
    for (int i = 0; i < atoms.length; i++) {
      plain[atoms[i]] = isPlain(atoms[i]);
    }
    boolean cyclic = Arrays.stream(atoms).anyMatch(atom -> program.cycleEnd[atom] > 0);
    readers = cyclic ? program.bodies.inverted(program.atoms(), 1) : null;
    queue = new int[cyclic ? program.steps() + 1 : 0];
    queued = new boolean[queue.length];
  }

  /** Sets each trial's chance, and for each step the chance to draw it with instead. */
  void use(double[] chances, double @Nullable [] proposal) {
    this.chances = chances;
    this.proposal = proposal;
  }

  /** Samples the worlds that the key selects. */
  void run(long key) {
    StepBudget.stopIfInterrupted();
    Arrays.fill(weights, 1);
    logScale = 0;
    common = 1;
    factors = 0;
    work += 2 * WORLDS;
    draw(key);
    rescale();
  }

  /** The same where no atom is observed and there is no proposal, so that there are no weights. */
  void draw(long key) {
    this.key = key;
    for (int i = 0; i < atoms.length; i++) {
      int atom = atoms[i];
      if (program.cycleEnd[atom] > 0) {
        settle(atom, program.cycleEnd[atom]);
        i += program.cycleEnd[atom] - atom - 1;
      } else if (plain[atom]) {
        values[atom] = derive(atom);
      } else if (observed[atom] == Truth.TRUE && canForce(atom)) {
        force(atom);
      } else {
        values[atom] = 0;
        for (int step = program.firstStep[atom]; step < program.firstStep[atom + 1]; step++) {
          tried[step] = 0;
          fired[step] = 0;
          take(step, atom);
        }
        check(atom);
      }
    }
  }

  /**
   * Has each batch run, fills in each world's weight, as a part of the largest, and gives the log
   * of their mean.
   */
  double weighAll(double[] all, IntConsumer runs) {
    int batches = all.length / WORLDS;
    double[] logs = new double[batches];
    double largest = -Double.MAX_VALUE;
    for (int i = 0; i < batches; i++) {
      runs.accept(i);
      logs[i] = logScale;
      largest = Math.max(largest, logs[i]);
      System.arraycopy(weights, 0, all, i * WORLDS, WORLDS);
    }
    for (int i = 0; i < batches; i++) {
      // However poor a batch is, its worlds must still count as agreeing.
      double scale = Math.max(1e-150, Math.exp(logs[i] - largest));
      for (int world = 0; world < WORLDS; world++) {
        all[i * WORLDS + world] *= scale;
      }
    }
    return largest + Math.log(Arrays.stream(all).sum() / all.length);
  }

  /**
   * For each world, how much more often a mixture of these proposals draws it than the one in use.
   * They may differ only in the {@code free} steps.
   */
  double[] densityRatios(int[] free, double[][] others) {
    double[] used = Objects.requireNonNull(proposal);
    double[] ratios = new double[WORLDS];
    for (double[] other : others) {
      Arrays.fill(sofar, 0);
      for (int step : free) {
        double own = ownChance(step);
        if (other[step] != used[step] && own > 0 && own < 1) {
          double is = used[step] == UNCHANGED ? own : used[step];
          double would = other[step] == UNCHANGED ? own : other[step];
          addLog(fired[step], would / is);
          addLog(tried[step] & ~fired[step], (1 - would) / (1 - is));
        }
      }
      for (int world = 0; world < WORLDS; world++) {
        ratios[world] += Math.exp(sofar[world]) / others.length;
      }
      work += free.length / 4 + WORLDS;
    }
    return ratios;
  }

  private void addLog(long worlds, double factor) {
    double log = worlds == 0 ? 0 : Math.log(factor);
    for (long rest = worlds; rest != 0; rest &= rest - 1) {
      sofar[Long.numberOfTrailingZeros(rest)] += log;
    }
    work += 2 + Long.bitCount(worlds) / 4;
  }

  private boolean isPlain(int atom) {
    return observed[atom] == Truth.OPEN
        && IntStream.range(program.firstStep[atom], program.firstStep[atom + 1])
            .allMatch(step -> program.trialOf[step] == NONE);
  }

  private long derive(int atom) {
    long worlds = 0;
    int end = program.firstStep[atom + 1];
    for (int step = program.firstStep[atom]; step < end; step++) {
      worlds |= body(step);
    }
    work += end - program.firstStep[atom];
    return worlds;
  }

  private long eligible(int step) {
    int before = program.before[step];
    return before == NONE ? body(step) : tried[before] & ~fired[before];
  }

  private long body(int step) {
    long worlds = -1;
    Rows bodies = program.bodies;
    for (int k = bodies.start(step), end = bodies.end(step); k < end; k++) {
      int literal = bodies.at(k);
      worlds &= values[literal >> 1] ^ -(long) (literal & 1);
    }
    return worlds;
  }

  /** Tosses the step's trial wherever it has come to matter. False if that is nowhere. */
  private boolean take(int step, int head) {
    work++;
    long worlds = eligible(step) & ~tried[step];
    if (program.after[step] == NONE) {
      worlds &= ~values[head];
    }
    if (worlds == 0) {
      return false;
    }
    long successes = 0;
    if (observed[head] == Truth.FALSE) {
      weigh(worlds, 1 - ownChance(step));
    } else {
      double chance = ownChance(step);
      successes = chance == 1 ? worlds : draw(step, worlds, chance);
    }
    tried[step] |= worlds;
    fired[step] |= successes;
    values[head] |= successes;
    return true;
  }

  private long draw(int step, long worlds, double chance) {
    work += 3;
    long own = Hashing.mix(key ^ program.stepKeys[step]) + Long.rotateLeft(tried[step] * key, 29);
    double instead = proposal == null ? UNCHANGED : proposal[step];
    if (instead == UNCHANGED || chance == 0) {
      return Chance.keep(worlds, chance, own);
    }
    long successes = Chance.keep(worlds, instead, own);
    weigh(worlds & ~successes, (1 - chance) / (1 - instead));
    weigh(successes, chance / instead);
    return successes;
  }

  private void check(int atom) {
    if (observed[atom] == Truth.TRUE) {
      weigh(~values[atom], 0);
    }
  }

  /** The least fixpoint of a cycle, by a queue of the steps whose bodies have changed. */
  private void settle(int first, int end) {
    Rows reading = Objects.requireNonNull(readers);
    int from = program.firstStep[first];
    int to = program.firstStep[end];
    Arrays.fill(values, first, end, 0);
    Arrays.fill(tried, from, to, 0);
    Arrays.fill(fired, from, to, 0);
    int tail = 0;
    for (int step = from; step < to; step++) {
      tail = enqueue(step, tail);
    }
    for (int next = 0; next != tail; next = next + 1 == queue.length ? 0 : next + 1) {
      int step = queue[next];
      queued[step] = false;
      int head = program.heads[step];
      long old = values[head];
      if (take(step, head) && program.after[step] != NONE && program.after[step] < to) {
        tail = enqueue(program.after[step], tail);
      }
      for (int k = reading.start(head); values[head] != old && k < reading.end(head); k++) {
        if (reading.at(k) < to) {
          tail = enqueue(reading.at(k), tail);
        }
      }
    }
    for (int atom = first; atom < end; atom++) {
      check(atom);
    }
  }

  private int enqueue(int step, int tail) {
    if (queued[step]) {
      return tail;
    }
    queued[step] = true;
    queue[tail] = step;
    return tail + 1 == queue.length ? 0 : tail + 1;
  }

  /** Not if one choice names the atom twice, since those two steps are not independent. */
  private boolean canForce(int atom) {
    for (int step = program.firstStep[atom]; step < program.firstStep[atom + 1]; step++) {
      if (program.before[step] >= program.firstStep[atom]) {
        return false;
      }
    }
    return true;
  }

  /** Weighs by the chance that some step succeeds, and draws the trials given that one does. */
  private void force(int atom) {
    Arrays.fill(any, 0);
    boolean inRows = false;
    for (int step = program.firstStep[atom]; step < program.firstStep[atom + 1]; step++) {
      tried[step] = eligible(step);
      accumulate(step, any);
      inRows |= program.after[step] != NONE;
    }
    weigh(any);
    values[atom] = -1;
    if (!inRows) {
      return;
    }
    Arrays.fill(sofar, 0);
    long own = Hashing.mix(key ^ program.atomKeys[atom]);
    long done = 0;
    for (int step = program.firstStep[atom]; step < program.firstStep[atom + 1]; step++) {
      double chance = accumulate(step, sofar);
      long first = 0;
      for (long rest = tried[step] & ~done; rest != 0; rest &= rest - 1) {
        int world = Long.numberOfTrailingZeros(rest);
        first |= Chance.uniform(own, world) * any[world] < sofar[world] ? 1L << world : 0;
      }
      fired[step] =
          first
              | Chance.keep(tried[step] & done, chance, Hashing.mix(key ^ program.stepKeys[step]));
      done |= first;
    }
  }

  /** Adds the step to each world's chance that one succeeds, and gives its own chance. */
  private double accumulate(int step, double[] some) {
    double chance = ownChance(step);
    work += 1 + Long.bitCount(tried[step]) / 4;
    for (long rest = tried[step]; rest != 0; rest &= rest - 1) {
      int world = Long.numberOfTrailingZeros(rest);
      some[world] += chance * (1 - some[world]);
    }
    return chance;
  }

  private double ownChance(int step) {
    return program.trialOf[step] == NONE ? 1 : chances[program.trialOf[step]];
  }

  /** Multiplies each world's weight by its factor. */
  void weigh(double[] own) {
    for (int world = 0; world < WORLDS; world++) {
      weights[world] *= own[world];
    }
    rescale();
  }

  private void weigh(long worlds, double factor) {
    if (worlds == 0) {
      return;
    }
    boolean most = factor > 0 && Long.bitCount(worlds) > WORLDS / 2;
    double applied = most ? 1 / factor : factor;
    common *= most ? factor : 1;
    long chosen = most ? ~worlds : worlds;
    work += 2 + Long.bitCount(chosen) / 4;
    for (long rest = chosen; rest != 0; rest &= rest - 1) {
      weights[Long.numberOfTrailingZeros(rest)] *= applied;
    }
    if (++factors == FACTORS_BETWEEN_RESCALINGS) {
      rescale();
    }
  }

  private void rescale() {
    double largest = 0;
    for (double weight : weights) {
      largest = weight > largest ? weight : largest;
    }
    if (largest > Double.MIN_NORMAL && common > 0 && Double.isFinite(largest)) {
      double inverse = 1 / largest;
      for (int world = 0; world < WORLDS; world++) {
        weights[world] *= inverse;
      }
      logScale += Math.log(largest) + Math.log(common);
    } else {
      Arrays.fill(weights, 0);
      logScale = Double.NEGATIVE_INFINITY;
    }
    common = 1;
    factors = 0;
  }
}
