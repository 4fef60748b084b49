package io.credence.aproblog.spi.inference;

import io.credence.aproblog.Estimate;
import io.credence.aproblog.internal.engine.circuit.StepBudget;
import io.credence.aproblog.internal.engine.evaluate.Evaluator;
import io.credence.aproblog.internal.engine.infer.CircuitCache;
import io.credence.aproblog.internal.engine.infer.Solution;
import io.credence.aproblog.internal.engine.infer.SplitRegion;
import io.credence.aproblog.internal.engine.tree.Forest;
import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.ground.Observation;
import io.credence.aproblog.spi.ground.Region;
import io.credence.aproblog.spi.ground.Unknown;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;

/** Solves small excerpts of the regions that trees hold. */
final class ExcerptSolver implements Forest.Circuits {
  private final CircuitCache circuits;
  private final Evaluator evaluator;

  ExcerptSolver(InferenceCache.Stores stores) {
    circuits = new CircuitCache(stores.circuits(), false);
    evaluator = new Evaluator(stores.evaluator());
  }

  @Override
  public Map<Atom, Estimate> solve(
      Region excerpt, Predicate<Atom> asked, Function<Atom, List<Observation>> evidence) {
    SplitRegion split = SplitRegion.of(excerpt, asked, evidence).asExcerpt();
    Solution solution = new Solution(split, Unknown::label, circuits, evaluator, share -> {});
    if (solution.wasStopped()) {
      StepBudget.stopIfInterrupted();
    }
    Map<Atom, Estimate> exact = new HashMap<>();
    for (int atom = 0; atom < split.asked.length; atom++) {
      if (split.asked[atom] && solution.of(atom).exact()) {
        exact.put(split.atom(atom), solution.of(atom));
      }
    }
    return exact;
  }
}
