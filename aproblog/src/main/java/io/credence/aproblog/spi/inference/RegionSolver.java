package io.credence.aproblog.spi.inference;

import io.credence.aproblog.ComponentPlan;
import io.credence.aproblog.Estimate;
import io.credence.aproblog.Method;
import io.credence.aproblog.internal.collect.ContentHash;
import io.credence.aproblog.internal.engine.evaluate.Evaluator;
import io.credence.aproblog.internal.engine.infer.CircuitCache;
import io.credence.aproblog.internal.engine.infer.Continuation;
import io.credence.aproblog.internal.engine.infer.Deadline;
import io.credence.aproblog.internal.engine.infer.KeptApproximations;
import io.credence.aproblog.internal.engine.infer.RegionResults;
import io.credence.aproblog.internal.engine.infer.Solution;
import io.credence.aproblog.internal.engine.infer.SplitRegion;
import io.credence.aproblog.internal.engine.split.NameOrder;
import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.ground.Region;
import io.credence.aproblog.spi.ground.Unknown;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/** Solves regions as wholes, and keeps track of those that a stop left undone. */
final class RegionSolver {

  /** A region whose solution is under way, by the atom that stands for it. */
  private record Suspended(Atom atom, SplitRegion split, Continuation work) {}

  final CircuitCache circuits;
  final Evaluator evaluator;
  final KeptApproximations approximations = new KeptApproximations();
  private final RegionResults results;
  private final ProblemLedger ledger;
  private final boolean lasting;

  /** Whether the order in which the rules came would show in the results. */
  private final boolean sorts;

  /** How many components were in regions whose results were known. */
  long repeats;

  /** One atom of each undone region, oldest first, and whether the stop came in its middle. */
  private final Map<Atom, Boolean> undone = new LinkedHashMap<>();

  /** The large components of each region, by one of its atoms. */
  private final Map<Atom, List<ComponentPlan>> solved = new HashMap<>(2);

  private @Nullable Suspended suspended;

  RegionSolver(InferenceCache.Stores stores, ProblemLedger ledger, boolean lasting) {
    circuits = new CircuitCache(stores.circuits(), false);
    evaluator = new Evaluator(stores.evaluator());
    results = stores.regions();
    this.ledger = ledger;
    this.lasting = lasting;
    Method method = evaluator.settings().method();
    sorts = lasting && (method == Method.SUBJECTIVE_LOGIC || method == Method.BETA_SEMIRING);
  }

  /** How each large component was solved, in a new list. */
  List<ComponentPlan> plans() {
    List<ComponentPlan> plans = new ArrayList<>();
    solved.values().forEach(plans::addAll);
    return plans;
  }

  /** An atom of the region that has waited longest, if any does. */
  @Nullable Atom firstUndone() {
    return undone.isEmpty() ? null : undone.keySet().iterator().next();
  }

  /** Solves a region; or, if the deadline says stop, makes it vacuous until a later update. */
  void solve(Region found, Engine.Listener listener, Deadline deadline, DoubleConsumer progress) {
    Region region = sorts ? NameOrder.of(found) : found;
    // Most programs that are solved only once have just one region.
    ContentHash key = lasting || evaluator.components() > 0 ? RegionResults.nameOf(region) : null;
    RegionResults.Known known = key == null ? null : results.get(key);
    if (known != null) {
      repeat(region.atoms(), known, listener);
      return;
    }
    long misses = evaluator.components() - evaluator.hits();
    SplitRegion split = SplitRegion.of(region, Atom::isQueried, Atom::observations);
    boolean begun = deadline.reasonToStop() == null;
    Solution solution = new Solution(split, Unknown::label, circuits, evaluator, progress);
    tell(split, solution, listener);
    if (solution.wasStopped()) {
      undone.put(split.atom(0), begun);
    } else if (key != null) {
      results.put(key, split, solution, evaluator.components() - evaluator.hits() > misses);
    }
  }

  /** The largest component that was last solved whole among these atoms, if a large one was. */
  Optional<ComponentPlan> planAmong(List<Atom> atoms) {
    return solved.isEmpty()
        ? Optional.empty()
        : atoms.stream()
            .flatMap(atom -> solved.getOrDefault(atom, List.of()).stream())
            .max(Comparator.comparingInt(ComponentPlan::facts));
  }

  /** Whether the undone region of this atom has once been too long for what the limit left. */
  boolean needsSlices(Atom atom, Deadline deadline) {
    return deadline.hasLimit() && undone.getOrDefault(atom, false);
  }

  /** Goes on with the slices of this atom's region, if that has had some. False if it has not. */
  boolean advance(Atom atom, Engine.Listener listener, Deadline deadline) {
    Suspended own = suspended;
    if (own == null || own.atom != atom || own.work.isAbandoned()) {
      return false;
    }
    // Should it throw, the next update starts the region afresh.
    suspended = null;
    Solution solution = own.work.advance(deadline);
    if (solution == null) {
      suspended = own;
    } else if (!solution.wasStopped()) {
      tell(own.split, solution, listener);
    }
    return true;
  }

  /** Prepares to solve an undone region a slice at a time. */
  void slice(Atom atom, Region region) {
    abandon();
    SplitRegion split =
        SplitRegion.of(sorts ? NameOrder.of(region) : region, Atom::isQueried, Atom::observations);
    Continuation work =
        new Continuation(
            () -> new Solution(split, Unknown::label, circuits, evaluator, share -> {}));
    suspended = new Suspended(atom, split, work);
  }

  /**
   * Withdraws the problems, plans, approximations and undone work that were filed under these
   * atoms.
   */
  void forget(List<Atom> atoms) {
    ledger.withdraw(atoms);
    approximations.forget(atoms);
    for (int i = 0; i < atoms.size() && !solved.isEmpty(); i++) {
      solved.remove(atoms.get(i));
    }
    for (int i = 0; i < atoms.size() && !undone.isEmpty(); i++) {
      undone.remove(atoms.get(i));
    }
    if (suspended != null && !undone.containsKey(suspended.atom)) {
      abandon();
    }
  }

  private void repeat(List<Atom> atoms, RegionResults.Known known, Engine.Listener listener) {
    for (int number = 0; number < atoms.size(); number++) {
      Estimate estimate = known.estimates()[number];
      if (estimate != null) {
        listener.concluded(atoms.get(number), estimate);
      }
    }
    forget(atoms);
    repeats += known.components();
  }

  /** Ends the thread of a solution that is under way. */
  void abandon() {
    if (suspended != null) {
      suspended.work.abandon();
      suspended = null;
    }
  }

  /** The listener comes first: if it throws, the region is still listed as it was. */
  private void tell(SplitRegion split, Solution solution, Engine.Listener listener) {
    List<Atom> atoms = split.dependencies.region().atoms();
    for (int number = 0; number < split.asked.length; number++) {
      Atom atom = atoms.get(number);
      if (split.asked[number]) {
        listener.concluded(atom, solution.of(number));
      }
      if (atom.isDefined() && !split.dependencies.isSupported(number)) {
        listener.unsupported(atom);
      }
    }
    forget(atoms);
    ledger.file(atoms.get(0), solution.problems);
    approximations.keep(split, solution);
    if (!solution.plans.isEmpty()) {
      solved.put(atoms.get(0), solution.plans);
    }
  }
}
