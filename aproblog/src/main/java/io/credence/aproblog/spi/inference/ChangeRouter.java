package io.credence.aproblog.spi.inference;

import io.credence.aproblog.ComponentPlan;
import io.credence.aproblog.Estimate;
import io.credence.aproblog.internal.engine.circuit.StepBudget;
import io.credence.aproblog.internal.engine.infer.Deadline;
import io.credence.aproblog.internal.engine.infer.PlanText;
import io.credence.aproblog.internal.engine.infer.Problems;
import io.credence.aproblog.internal.engine.plan.Planner;
import io.credence.aproblog.internal.engine.tree.Forest;
import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.ground.GroundProgram;
import io.credence.aproblog.spi.ground.Origin;
import io.credence.aproblog.spi.ground.Region;
import io.credence.aproblog.spi.ground.Regions;
import io.credence.aproblog.spi.ground.Rule;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Sends each change where it costs least: to an approximation that it only reads, to the junction
 * tree that holds its region, or to be solved with the whole of its region.
 */
final class ChangeRouter {
  /** What the problem of the unfinished trees is filed under. */
  private static final List<Atom> TREES = List.of(Atom.auxiliary("trees"));

  final RegionSolver solver;
  private final ProblemLedger ledger;
  private final boolean plants;
  private final InferenceCache.Stores stores;

  /** There while some region is large. */
  private @Nullable Forest forest;

  /** The atoms that the trees have handed back in this update, and how many have been solved. */
  private List<Atom> released = new ArrayList<>();

  private int solved;

  /** The steps of the forests that it has let go of. */
  private long earlierSteps;

  /** The changed rules of the trees' wide atoms, until the trees have had them. */
  private List<Rule> watched = new ArrayList<>(0);

  /** {@code lasting} says whether the program may change, so that it pays to keep more. */
  ChangeRouter(InferenceCache.Stores stores, ProblemLedger ledger, boolean lasting) {
    solver = new RegionSolver(stores, ledger, lasting);
    this.ledger = ledger;
    this.stores = stores;
    plants = lasting && Planner.allowsTrees(solver.evaluator.settings());
  }

  /** Whether an update would have something to do even with no change. */
  boolean hasWork() {
    return solver.firstUndone() != null || (forest != null && forest.hasWork());
  }

  /** How many steps its trees have taken. */
  long treeSteps() {
    return earlierSteps + (forest == null ? 0 : forest.steps());
  }

  /** How each large component stands solved, the largest first. */
  List<ComponentPlan> plans() {
    List<ComponentPlan> plans = solver.plans();
    if (forest != null) {
      forest.forEachTree((atoms, cost) -> plans.add(PlanText.of(atoms, cost)));
    }
    plans.sort(
        Comparator.comparingInt(ComponentPlan::facts)
            .reversed()
            .thenComparing(ComponentPlan::toString));
    return plans;
  }

  /** New changes come first, so that old work under a time limit does not hold them up. */
  void update(GroundProgram program, Engine.Listener listener, Deadline deadline) {
    List<Atom> changes = program.takeChanges();
    watched.addAll(program.takeWatchedRules());
    boolean finished = false;
    try {
      List<Atom> rest =
          solver.approximations.isEmpty() ? changes : answerFringes(changes, listener);
      if (forest == null || forest.isEmpty()) {
        solveAround(rest, plants, listener, deadline);
      } else {
        solver.forget(forest.absorb(rest, watched));
        solveReleased(true, listener, deadline);
      }
      watched = watched.isEmpty() ? watched : new ArrayList<>(0);
      finishTrees(listener, deadline);
      while (solver.firstUndone() != null && deadline.reasonToStop() == null) {
        resume(Objects.requireNonNull(solver.firstUndone()), listener, deadline);
      }
      if (forest != null && forest.isEmpty()) {
        earlierSteps += forest.steps();
        forest = null;
      }
      finished = true;
    } finally {
      if (!finished) {
        // Whatever was thrown, such as a listener's exception, must not leave old numbers standing.
        changes.forEach(program::touch);
        released.forEach(program::touch);
      }
      released = released.isEmpty() ? released : new ArrayList<>();
      solved = 0;
    }
  }

  private List<Atom> answerFringes(List<Atom> changes, Engine.Listener listener) {
    return solver.approximations.answer(
        changes,
        atom -> forest != null && forest.holds(atom),
        (atoms, summaries) -> {
          summaries.forEach((atom, found) -> listener.concluded(atom, found.at(atom.baseRate())));
          solver.forget(atoms);
        });
  }

  private void resume(Atom atom, Engine.Listener listener, Deadline deadline) {
    if (!solver.needsSlices(atom, deadline)) {
      solveAround(List.of(atom), plants, listener, deadline);
      finishTrees(listener, deadline);
    } else if (!solver.advance(atom, listener, deadline)) {
      Regions.around(List.of(atom), (region, visited) -> solver.slice(atom, region));
      solver.advance(atom, listener, deadline);
    }
  }

  private void solveAround(
      List<Atom> seeds, boolean plant, Engine.Listener listener, Deadline deadline) {
    Regions.around(
        seeds,
        (region, visited) -> {
          double total = Math.max(seeds.size(), visited);
          int size = region.atoms().size();
          DoubleConsumer progress =
              share -> listener.progress((visited - size + share * size) / total);
          if (forest != null && !forest.isEmpty()) {
            forest.uproot(region.atoms());
          }
          if (plant && size >= Planner.FEWEST_ATOMS_IN_A_TREE && isPlanted(region, deadline)) {
            solver.forget(region.atoms());
          } else {
            if (size >= Planner.FEWEST_ATOMS_IN_A_TREE) {
              solver.planAmong(region.atoms()).ifPresent(plan -> warn(plan, listener));
            }
            solver.solve(region, listener, deadline, progress);
          }
          listener.progress(visited / total);
        });
  }

  /** Says, once for each rule, that a large region is being solved a second time. */
  private void warn(ComponentPlan plan, Engine.Listener listener) {
    Origin obstacle = forest == null ? null : forest.takeObstacle();
    String rule = obstacle != null ? obstacle.name() : plan.rules().get(0);
    if (stores.slowRules().add(rule)) {
      listener.slow(
          String.format(
              Locale.ROOT,
              "a change solves %,d uncertain facts again, because rule \"%s\" ties them together%s",
              plan.facts(),
              rule,
              plants
                  ? " too tightly. Narrow its conditions, or fire once for many changes."
                  : ", and the settings allow no cheaper way. Use the default method, budget and samples, or fire once for many changes."));
    }
  }

  private boolean isPlanted(Region region, Deadline deadline) {
    if (forest == null) {
      forest = new Forest(solver.evaluator, new ExcerptSolver(stores), atom -> released.add(atom));
    }
    return deadline.reasonToStop() == null && forest.plant(region);
  }

  /** Solving a region can uproot a tree that has other regions too. */
  private void solveReleased(boolean plant, Engine.Listener listener, Deadline deadline) {
    while (forest != null && solved < released.size()) {
      List<Atom> seeds = new ArrayList<>(released.subList(solved, released.size()));
      seeds.removeIf(forest::holds);
      solved = released.size();
      solveAround(seeds, plant, listener, deadline);
    }
  }

  /** A tree whose evidence is impossible is not planted again before the next change. */
  private void finishTrees(Engine.Listener listener, Deadline deadline) {
    ledger.withdraw(TREES);
    Forest trees = forest;
    if (trees == null) {
      return;
    }
    solveReleased(true, listener, deadline);
    Forest.Sink sink = new Relay(listener);
    try {
      for (boolean done = false; !done; ) {
        boolean replant = trees.fitDraws();
        done = !replant && trees.propagate(sink);
        solveReleased(replant, listener, deadline);
      }
    } catch (StepBudget.Interrupted stop) {
      ledger.file(TREES.get(0), List.of(Problems.of(stop)));
      trees.voidUnfinished(sink);
    }
  }

  private record Relay(Engine.Listener listener) implements Forest.Sink {
    @Override
    public void concluded(Atom atom, Estimate estimate) {
      listener.concluded(atom, estimate);
    }

    @Override
    public void unsupported(Atom atom) {
      listener.unsupported(atom);
    }
  }
}
