package io.credence.aproblog.internal.engine.approximate;

import io.credence.aproblog.internal.collect.Ints;
import io.credence.aproblog.internal.engine.circuit.StepBudget;
import io.credence.aproblog.internal.engine.split.Truth;
import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * Draws explanations of observations, from the observations backwards: a true atom needs one of its
 * steps to succeed, and a false one needs a reason for each to fail. A cause of many trials is thus
 * found as easily as one of a few. Each choice goes by a rough probability, which takes all inputs
 * to be independent. An explanation is only a proposal, and need not even be consistent.
 */
final class BackwardSearch {
  private static final int NONE = BernoulliProgram.NONE;

  /** Bounds the work on a long cycle. An atom whose derivation takes more is not explained. */
  private static final int MOST_PASSES = 64;

  /**
   * What is likelier than this comes up in most batches of 64 worlds. To explain it too would only
   * narrow the explanation.
   */
  private static final double SURPRISING = 0.01;

  /** The steps taken, in the units of {@link WorldBatch#work}. */
  long work;

  private final BernoulliProgram program;
  private final byte[] observed;
  private final boolean[] needed;
  private final double[] means;

  /** For each literal, its rough probability; and whether the explanation in hand relies on it. */
  private final double[] chances;

  private final boolean[] assumed;

  /** For each atom, when it got its chance. In a cycle, only earlier atoms may explain it. */
  private final int[] ranks;

  private final Ints pending = new Ints();
  private final Ints outcomes = new Ints();
  private SplittableRandom random = new SplittableRandom(0);

  BackwardSearch(BernoulliProgram program, byte[] observed, double[] means) {
    this.program = program;
    this.observed = observed;
    this.means = means;
    needed = program.ancestors(observed);
    chances = new double[2 * program.atoms()];
    assumed = new boolean[chances.length];
    ranks = new int[program.atoms()];
  }

  /**
   * The outcomes that explain the first of these literals, and then the others in the light of
   * that. Each is twice a step, plus one if its trial must fail. The powers raise the probabilities
   * for the first literal and for the later ones, so that 0 tries all ways alike.
   */
  int[] explain(int[] literals, double firstPower, double laterPower, long key) {
    random = new SplittableRandom(key);
    Arrays.fill(assumed, false);
    for (int i = 0; i < literals.length; i++) {
      if (i == 0 || (i == 1 && firstPower != laterPower)) {
        estimate();
      }
      double power = i == 0 ? firstPower : laterPower;
      if (i == 0 || observed[literals[i] >> 1] == Truth.OPEN || chances[literals[i]] < SURPRISING) {
        need(literals[i]);
      }
      while (!pending.isEmpty()) {
        int literal = pending.pop();
        if ((literal & 1) == 0) {
          derive(literal >> 1, power);
        } else {
          refute(literal >> 1, power);
        }
      }
    }
    return outcomes.drain();
  }

  /** Whether the latest explanation relies on the literal. */
  boolean assumes(int literal) {
    return assumed[literal];
  }

  private void estimate() {
    StepBudget.stopIfInterrupted();
    Arrays.fill(ranks, Integer.MAX_VALUE);
    for (int first = 0, next = 0; first < ranks.length; ) {
      int end = Math.max(first + 1, program.cycleEnd[first]);
      for (int pass = 0, before = -1;
          needed[first] && next != before && pass < MOST_PASSES;
          pass++) {
        before = next;
        for (int atom = first; atom < end; atom++) {
          if (ranks[atom] == Integer.MAX_VALUE && estimate(atom)) {
            ranks[atom] = next++;
          }
        }
      }
      first = end;
    }
  }

  /** Whether the atom can be true. Sums of small terms keep both tails precise. */
  private boolean estimate(int atom) {
    double holds = 0;
    double fails = 1;
    for (int step = program.firstStep[atom]; step < program.firstStep[atom + 1]; step++) {
      holds += fails * success(step);
      fails *= failure(step);
      work += 4;
    }
    chances[2 * atom] = holds;
    chances[2 * atom + 1] = fails;
    return holds > 0;
  }

  /** The chance of a literal in a body of this head. */
  private double chance(int literal, int head) {
    int atom = literal >> 1;
    if (ranks[atom] >= ranks[head]
        && program.cycleEnd[atom] == program.cycleEnd[head]
        && program.cycleEnd[head] > 0) {
      return literal & 1;
    }
    if (assumed[literal] || assumed[literal ^ 1]) {
      return assumed[literal] ? 1 : 0;
    }
    if (observed[atom] != Truth.OPEN) {
      return (observed[atom] == Truth.TRUE) == ((literal & 1) == 0) ? 1 : 0;
    }
    return chances[literal];
  }

  private double trial(int step) {
    return program.trialOf[step] == NONE ? 1 : means[program.trialOf[step]];
  }

  /** The chance of the step's own trial, once those before it in its row have failed. */
  private double drawn(int step) {
    double chance = trial(step);
    for (int other = program.before[step]; other != NONE; other = program.before[other]) {
      chance *= 1 - trial(other);
    }
    return chance;
  }

  private double success(int step) {
    double chance = drawn(step);
    for (int k = program.bodies.start(step); k < program.bodies.end(step); k++) {
      chance *= chance(program.bodies.at(k), program.heads[step]);
    }
    return chance;
  }

  private double failure(int step) {
    double chance = 1 - drawn(step);
    for (int k = program.bodies.start(step); k < program.bodies.end(step); k++) {
      chance += (1 - chance) * chance(program.bodies.at(k) ^ 1, program.heads[step]);
    }
    return chance;
  }

  private void need(int literal) {
    if (!assumed[literal] && !assumed[literal ^ 1]) {
      assumed[literal] = true;
      pending.add(literal);
    }
  }

  private void derive(int atom, double power) {
    int first = program.firstStep[atom];
    double[] ways = new double[program.firstStep[atom + 1] - first];
    Arrays.setAll(ways, i -> success(first + i));
    int step = first + choose(ways, power);
    if (step >= first) {
      outcomes.add(2 * step);
      for (int other = program.before[step]; other != NONE; other = program.before[other]) {
        outcomes.add(2 * other + 1);
      }
      Arrays.stream(program.bodies.row(step)).forEach(this::need);
    }
  }

  private void refute(int atom, double power) {
    for (int step = program.firstStep[atom]; step < program.firstStep[atom + 1]; step++) {
      int[] body = program.bodies.row(step);
      double[] ways = new double[body.length + 1];
      ways[body.length] = 1 - drawn(step);
      double holds = drawn(step);
      for (int i = 0; i < body.length; i++) {
        ways[i] = assumed[body[i]] ? 0 : assumed[body[i] ^ 1] ? 1 : chances[body[i] ^ 1];
        holds *= 1 - ways[i];
      }
      // An observed atom's trials are weighed and not drawn, and a weak one changes a weight
      // little.
      if (holds > SURPRISING && (observed[atom] == Truth.OPEN || drawn(step) >= 0.5)) {
        int way = choose(ways, power);
        if (way == body.length) {
          outcomes.add(2 * step + 1);
        } else if (way != NONE) {
          need(body[way] ^ 1);
        }
      }
    }
  }

  /** One of the ways that are possible, or {@link #NONE}. */
  private int choose(double[] ways, double power) {
    int chosen = NONE;
    double total = 0;
    for (int i = 0; i < ways.length; i++) {
      double weight = ways[i] > 0 ? Math.pow(ways[i], power) : 0;
      total += weight;
      chosen = weight > 0 && random.nextDouble() * total <= weight ? i : chosen;
    }
    work += 4L * ways.length;
    return chosen;
  }
}
