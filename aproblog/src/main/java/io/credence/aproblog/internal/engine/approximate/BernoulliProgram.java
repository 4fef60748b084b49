package io.credence.aproblog.internal.engine.approximate;

import io.credence.aproblog.internal.collect.Ints;
import io.credence.aproblog.internal.collect.Rows;
import io.credence.aproblog.internal.engine.split.Truth;
import java.util.Arrays;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * A component as <em>steps</em>: where a step's body holds, it draws its trial, and on success its
 * head is true. Atoms are numbered so that each comes after those it depends on, a cycle's atoms
 * are neighbours, and steps are in the order of their heads. That order follows from names and
 * structure alone. Immutable.
 */
final class BernoulliProgram {
  /** What stands for no trial, or no step. */
  static final int NONE = -1;

  final TrialChances trials;

  /** For each atom of the shape, its number here. */
  final int[] numbers;

  final long[] atomKeys;

  /** For each atom, the value of {@link Truth} that it was observed with. */
  final byte[] observed;

  /** For each atom in a cycle, the first atom after that cycle; for others, 0. */
  final int[] cycleEnd;

  /** Atom {@code a} has the steps from {@code firstStep[a]} up to {@code firstStep[a + 1]}. */
  final int[] firstStep;

  final int[] heads;
  final int[] trialOf;
  final long[] stepKeys;

  /** A literal is twice its atom, plus one if it is negated. */
  final Rows bodies;

  /** In a row of trials, the step whose failure stands in for this one's body; and the reverse. */
  final int[] before;

  final int[] after;

  BernoulliProgram(TrialChances trials, int[] numbers, int[] firstStep, Rows bodies) {
    this.trials = trials;
    this.numbers = numbers;
    this.firstStep = firstStep;
    this.bodies = bodies;
    int atoms = firstStep.length - 1;
    int steps = firstStep[atoms];
    atomKeys = new long[atoms];
    observed = new byte[atoms];
    cycleEnd = new int[atoms];
    heads = new int[steps];
    trialOf = new int[steps];
    stepKeys = new long[steps];
    before = Ints.filled(steps, NONE);
    after = Ints.filled(steps, NONE);
  }

  int atoms() {
    return observed.length;
  }

  int steps() {
    return heads.length;
  }

  /** Whether any trial's chance differs between draws. */
  boolean varies() {
    return IntStream.range(0, trials.size()).anyMatch(trials::varies);
  }

  /** The atoms with a value in {@code seen}, and all on which they depend. */
  boolean[] ancestors(byte[] seen) {
    boolean[] needed = new boolean[atoms()];
    Ints pending = new Ints();
    IntConsumer need =
        atom -> {
          if (!needed[atom]) {
            needed[atom] = true;
            pending.add(atom);
          }
        };
    IntStream.range(0, atoms()).filter(atom -> seen[atom] != Truth.OPEN).forEach(need);
    while (!pending.isEmpty()) {
      int atom = pending.pop();
      for (int step = firstStep[atom]; step < firstStep[atom + 1]; step++) {
        if (before[step] != NONE) {
          need.accept(heads[before[step]]);
        }
        for (int k = bodies.start(step); k < bodies.end(step); k++) {
          need.accept(bodies.at(k) >> 1);
        }
      }
    }
    return needed;
  }

  /**
   * A program of only these atoms, of which the {@code given} ones have no steps. They must be in
   * order, and include all that the others read. There must be no rows of trials.
   */
  BernoulliProgram part(int[] atoms, boolean[] given) {
    int[] firsts = new int[atoms.length + 1];
    for (int i = 0; i < atoms.length; i++) {
      int atom = atoms[i];
      firsts[i + 1] = firsts[i] + (given[atom] ? 0 : firstStep[atom + 1] - firstStep[atom]);
    }
    int steps = firsts[atoms.length];
    BernoulliProgram part =
        new BernoulliProgram(trials, new int[0], firsts, new Rows(steps, steps));
    int next = 0;
    for (int i = 0; i < atoms.length; i++) {
      int atom = atoms[i];
      part.atomKeys[i] = atomKeys[atom];
      part.observed[i] = observed[atom];
      part.cycleEnd[i] = given[atom] || cycleEnd[atom] == 0 ? 0 : i + cycleEnd[atom] - atom;
      for (int step = firstStep[atom]; !given[atom] && step < firstStep[atom + 1]; step++) {
        part.heads[next] = i;
        part.trialOf[next] = trialOf[step];
        part.stepKeys[next++] = stepKeys[step];
        for (int k = bodies.start(step); k < bodies.end(step); k++) {
          part.bodies.add(2 * Arrays.binarySearch(atoms, bodies.at(k) >> 1) + (bodies.at(k) & 1));
        }
        part.bodies.endRow();
      }
    }
    return part;
  }

  /** The atoms that pass the test, in order. */
  int[] atomsWhere(IntPredicate test) {
    return IntStream.range(0, atoms()).filter(test).toArray();
  }
}
