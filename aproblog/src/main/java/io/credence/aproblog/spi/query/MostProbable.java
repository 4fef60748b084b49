package io.credence.aproblog.spi.query;

import io.credence.aproblog.InputException;
import io.credence.aproblog.JointState;
import io.credence.aproblog.Place;
import io.credence.aproblog.internal.engine.infer.Decomposition;
import io.credence.aproblog.internal.engine.joint.MostProbableState;
import io.credence.aproblog.internal.engine.joint.NoStateException;
import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.inference.Scenario;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The most probable joint state of some atoms, the observed ones, and all that they depend on. */
public final class MostProbable {
  private MostProbable() {}

  /**
   * The state. Its atoms are copies, which have the keys of the originals.
   *
   * @param model where to place a refusal
   * @throws InputException if the program has a problem, or is too entangled for the budget
   */
  public static JointState<Atom> of(Scenario scenario, List<Atom> asked, Place model) {
    Scenario.Copy copy = scenario.copy(asked);
    long budget = scenario.settings().budget();
    // Which of equally probable states is given must not depend on the order of insertion.
    Map<Atom, String> names = new HashMap<>();
    Comparator<Atom> byName = Comparator.comparing(a -> names.computeIfAbsent(a, Atom::toString));
    try {
      JointState<Atom> state =
          MostProbableState.of(
              copy.asked().stream().sorted(byName).toList(), copy.program().observations(), budget);
      return new JointState<>(
          state.trueFacts().stream().sorted(byName).toList(),
          state.falseFacts().stream().sorted(byName).toList(),
          state.logProbability());
    } catch (NoStateException none) {
      if (none.isOverBudget()) {
        throw new InputException(
            model,
            ("the facts are too entangled to find their most probable state in %,d steps. Observe"
                    + " more of them, or raise the budget.")
                .formatted(budget));
      }
      throw Marginals.of(scenario, asked).problems().stream()
          .map(Decomposition::refusal)
          .findFirst()
          .orElse(
              new InputException(
                  model,
                  "a rule that can never apply has a bad label, or closes a cycle through negation."
                      + " Correct it or remove it."));
    }
  }
}
