package io.credence.aproblog.internal.engine.tree;

import io.credence.aproblog.internal.collect.Ints;
import io.credence.aproblog.internal.collect.Rows;
import io.credence.aproblog.internal.engine.approximate.MinorWidth;
import io.credence.aproblog.internal.engine.circuit.StepBudget;
import io.credence.aproblog.internal.engine.plan.Planner;
import io.credence.aproblog.spi.ground.Region;
import java.util.Arrays;
import java.util.BitSet;

/** Tells quickly that no tree can hold a region. */
final class Width {
  private Width() {}

  /** A stop counts as yes: solving the region whole is what deals with stops. */
  static boolean isHopeless(Region region) {
    try {
      return MinorWidth.of(behindEvidence(region), Planner.TOO_WIDE_FOR_A_TREE)
          == Planner.TOO_WIDE_FOR_A_TREE;
    } catch (StepBudget.Interrupted stop) {
      return true;
    }
  }

  /** The region with all the rules blocked on which no evidence depends. */
  private static Region behindEvidence(Region region) {
    Rows definitions = region.heads().inverted(region.atoms().size(), 0);
    boolean[] blocked = new boolean[region.rules().size()];
    Arrays.fill(blocked, true);
    BitSet seen = new BitSet();
    Ints waiting = new Ints();
    for (int atom = 0; atom < region.atoms().size(); atom++) {
      if (LiveRules.isObserved(region.atoms().get(atom))) {
        seen.set(atom);
        waiting.add(atom);
      }
    }
    while (!waiting.isEmpty()) {
      for (int rule : definitions.row(waiting.pop())) {
        blocked[rule] = region.blocked()[rule];
        for (int k = region.bodies().start(rule); k < region.bodies().end(rule); k++) {
          int atom = region.bodies().at(k) >> 1;
          if (!seen.get(atom)) {
            seen.set(atom);
            waiting.add(atom);
          }
        }
      }
    }
    return new Region(
        region.atoms(),
        region.rules(),
        region.heads(),
        region.bodies(),
        region.unknowns(),
        blocked);
  }
}
