package io.credence.aproblog.internal.engine.infer;

import io.credence.aproblog.internal.engine.approximate.Approximation;
import io.credence.aproblog.internal.engine.circuit.StepBudget;
import io.credence.aproblog.internal.engine.evaluate.value.Summary;
import io.credence.aproblog.spi.ground.Atom;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Predicate;

/**
 * The approximated components of a changing program. While none of a component's own atoms changes,
 * it answers the facts that come and go on its {@link Fringe}, as solving it again would.
 */
public final class KeptApproximations {
  private Map<Atom, Approximation> members = Map.of();
  private final Map<Approximation, List<Atom>> components = new HashMap<>(2);

  public boolean isEmpty() {
    return members.isEmpty();
  }

  /** Keeps what was approximated in a region that has no problem. */
  public void keep(SplitRegion split, Solution solution) {
    if (solution.approximations.isEmpty() || !solution.problems.isEmpty()) {
      return;
    }
    solution.approximations.forEach(
        (component, approximation) -> {
          List<Atom> atoms = Arrays.stream(component.atoms()).mapToObj(split::atom).toList();
          if (atoms.stream().anyMatch(approximation::knows)) {
            components.put(approximation, atoms);
            members = members.isEmpty() ? new IdentityHashMap<>(atoms.size()) : members;
            atoms.forEach(atom -> members.put(atom, approximation));
          }
        });
  }

  /** Lets go of the components that have any of these atoms. */
  public void forget(List<Atom> atoms) {
    for (int i = 0; i < atoms.size() && !isEmpty(); i++) {
      List<Atom> component = components.remove(members.get(atoms.get(i)));
      if (component != null) {
        component.forEach(members::remove);
      }
    }
  }

  /**
   * Answers what it can of some changes, and gives the others.
   *
   * @param elsewhere whether an atom is kept in some other way, so that no fringe can have it
   * @param answered hears the atoms of each fringe, and the summaries of those that are queried
   */
  public List<Atom> answer(
      List<Atom> changes,
      Predicate<Atom> elsewhere,
      BiConsumer<List<Atom>, Map<Atom, Summary>> answered) {
    if (changes.stream().anyMatch(atom -> atom.wasRevised() && members.containsKey(atom))) {
      return changes;
    }
    List<Atom> others = new ArrayList<>();
    Set<Atom> done = new HashSet<>();
    Set<Atom> refused = new HashSet<>();
    for (Atom atom : changes) {
      if (members.containsKey(atom) || done.contains(atom)) {
        continue;
      }
      if (!atom.isSettled() && !refused.contains(atom)) {
        Fringe fringe = new Fringe(atom, members, elsewhere.or(refused::contains));
        Optional<Map<Atom, Summary>> summaries = unstoppably(fringe);
        (summaries.isPresent() ? done : refused).addAll(fringe.own);
        summaries.ifPresent(found -> answered.accept(List.copyOf(fringe.own), found));
      }
      if (!done.contains(atom)) {
        others.add(atom);
      }
    }
    return others;
  }

  /** To stop here would cost the whole approximation, for the sake of a few atoms. */
  private static Optional<Map<Atom, Summary>> unstoppably(Fringe fringe) {
    StepBudget.Watch watch = StepBudget.watch(null);
    try {
      return fringe.answer();
    } catch (StepBudget.Interrupted interrupted) {
      return Optional.empty();
    } finally {
      StepBudget.watch(watch);
    }
  }
}
