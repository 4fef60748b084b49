package io.credence.aproblog.internal.engine.approximate;

import io.credence.aproblog.internal.engine.circuit.StepBudget;
import io.credence.aproblog.internal.engine.split.Truth;
import java.util.function.IntToDoubleFunction;

/**
 * Proves that no world agrees with some observations, which a sample never can. It follows the
 * steps in three-valued logic, as if each reader of an open trial could draw it apart.
 */
final class Possibility {
  // A conjunction has the least value of its parts, and a disjunction the greatest.
  private static final int NEVER = 0;
  private static final int MAYBE = 1;
  private static final int ALWAYS = 2;

  private final BernoulliProgram program;
  private final IntToDoubleFunction chances;
  private final int[] values;

  /** For each step of a row, whether its body holds and no trial has succeeded up to its own. */
  private final int[] passed;

  private Possibility(BernoulliProgram program, IntToDoubleFunction chances) {
    this.program = program;
    this.chances = chances;
    values = new int[program.atoms()];
    passed = new int[program.steps()];
  }

  /** False if that cannot be proved. {@code chances} has one for each step with a trial. */
  static boolean rulesOut(BernoulliProgram program, byte[] observed, IntToDoubleFunction chances) {
    Possibility logic = new Possibility(program, chances);
    for (int atom = 0, end = 0; atom < observed.length; atom++) {
      if (atom == end) {
        end = Math.max(atom + 1, program.cycleEnd[atom]);
        logic.settle(atom, end);
      }
      if (observed[atom] != Truth.OPEN) {
        int seen = observed[atom] == Truth.TRUE ? ALWAYS : NEVER;
        if (logic.values[atom] == ALWAYS - seen) {
          return true;
        }
        logic.values[atom] = seen;
      }
    }
    return false;
  }

  /** The least fixpoint for one atom, or for a cycle. */
  private void settle(int first, int end) {
    for (boolean grew = true; grew; ) {
      StepBudget.stopIfInterrupted();
      grew = false;
      for (int step = program.firstStep[first]; step < program.firstStep[end]; step++) {
        int before = program.before[step];
        int tried = before == BernoulliProgram.NONE ? body(step) : passed[before];
        double chance =
            program.trialOf[step] == BernoulliProgram.NONE ? 1 : chances.applyAsDouble(step);
        int trial = chance == 0 ? NEVER : chance == 1 ? ALWAYS : MAYBE;
        passed[step] = Math.min(tried, ALWAYS - trial);
        if (Math.min(tried, trial) > values[program.heads[step]]) {
          values[program.heads[step]] = Math.min(tried, trial);
          grew = true;
        }
      }
    }
  }

  private int body(int step) {
    int value = ALWAYS;
    for (int literal : program.bodies.row(step)) {
      int own = values[literal >> 1];
      value = Math.min(value, (literal & 1) == 0 ? own : ALWAYS - own);
    }
    return value;
  }
}
