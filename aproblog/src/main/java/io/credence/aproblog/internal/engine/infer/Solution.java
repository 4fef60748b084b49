package io.credence.aproblog.internal.engine.infer;

import io.credence.aproblog.ComponentPlan;
import io.credence.aproblog.Estimate;
import io.credence.aproblog.Method;
import io.credence.aproblog.Problem;
import io.credence.aproblog.Settings;
import io.credence.aproblog.internal.engine.approximate.Approximation;
import io.credence.aproblog.internal.engine.approximate.Approximator;
import io.credence.aproblog.internal.engine.approximate.Entangled;
import io.credence.aproblog.internal.engine.approximate.Unreliable;
import io.credence.aproblog.internal.engine.cases.Cuts;
import io.credence.aproblog.internal.engine.circuit.StepBudget;
import io.credence.aproblog.internal.engine.evaluate.Evaluator;
import io.credence.aproblog.internal.engine.evaluate.Evaluator.Evaluated;
import io.credence.aproblog.internal.engine.evaluate.value.Summary;
import io.credence.aproblog.internal.engine.plan.Cost;
import io.credence.aproblog.internal.engine.plan.Planner;
import io.credence.aproblog.internal.engine.plan.Strategy;
import io.credence.aproblog.internal.engine.split.Component;
import io.credence.aproblog.internal.engine.split.Truth;
import io.credence.aproblog.spi.ground.Unknown;
import io.credence.beta.Label;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The answers for a split region. A bad label or an overrun voids its own component. Impossible
 * evidence voids the whole region, because the other components have taken the observations as
 * given.
 */
public final class Solution {
  public final List<Problem> problems = new ArrayList<>();

  /** The components that were approximated. */
  public final IdentityHashMap<Component, Approximation> approximations = new IdentityHashMap<>(2);

  /** How each large component was solved. */
  public final List<ComponentPlan> plans = new ArrayList<>(0);

  private final SplitRegion split;
  private final Method method;
  private final @Nullable Summary[] summaries;
  private boolean voided;
  private @Nullable Function<Component, Cuts.InShape> cuts;

  public Solution(
      SplitRegion split,
      Function<Unknown, Label> labels,
      CircuitCache circuits,
      Evaluator evaluator,
      DoubleConsumer progress) {
    this.split = split;
    method = evaluator.settings().method();
    summaries = new Summary[split.asked.length];
    problems.addAll(Problems.badLabels(split));
    try {
      if (!split.cycle.isEmpty()) {
        fail(Problems.negativeCycle(split));
      } else if (split.isPlainlyImpossible() || !solve(labels, circuits, evaluator, progress)) {
        fail(
            Problems.impossibleEvidence(
                split, QuickXplain.within(split, labels, circuits.budget())));
      }
    } catch (StepBudget.Interrupted interrupted) {
      fail(Problems.of(interrupted));
    }
  }

  /** Whether inference was stopped before it had the answers. */
  public boolean wasStopped() {
    return !problems.isEmpty()
        && problems.get(problems.size() - 1).kind() == Problem.Kind.INTERRUPTED;
  }

  /** The estimate for an atom that was asked for. */
  public Estimate of(int atom) {
    double baseRate = split.atom(atom).baseRate();
    if (!split.dependencies.isSupported(atom)) {
      return Summary.certain(false, method).at(baseRate);
    }
    if (voided || split.truth == null) {
      return Summary.vacuous(baseRate);
    }
    if (split.truth.of(atom) != Truth.OPEN) {
      return Summary.certain(split.truth.of(atom) == Truth.TRUE, method).at(baseRate);
    }
    Summary summary = summaries[atom];
    return summary == null ? Summary.vacuous(baseRate) : summary.at(baseRate);
  }

  private Cuts.InShape cutsIn(Component component, Label[] values) {
    if (method != Method.AUTO
        || !component.shape().hasEvidence()
        || Arrays.stream(values).allMatch(Label::isFixed)) {
      return Cuts.InShape.NONE;
    }
    cuts = cuts == null ? split.cuts() : cuts;
    return cuts.apply(component);
  }

  private void note(Component component, Cost cost) {
    if (Planner.isLarge(component.atoms().length, cost)) {
      plans.add(PlanText.of(split.region(), component, cost));
    }
  }

  private void fail(Problem problem) {
    problems.add(problem);
    voided = true;
  }

  /** False if the evidence is impossible. */
  private boolean solve(
      Function<Unknown, Label> labels,
      CircuitCache circuits,
      Evaluator evaluator,
      DoubleConsumer progress) {
    int count = split.components.size();
    for (int index = 0; index < count; index++) {
      StepBudget.stopIfInterrupted();
      Component component = split.components.get(index);
      Label[] values = SplitRegion.labelsOf(component, labels);
      if (values == null) {
        continue;
      }
      try {
        int done = index;
        Optional<Evaluated> found =
            summarise(
                component,
                values,
                circuits,
                evaluator,
                share -> progress.accept((done + share) / count));
        if (found.isEmpty()) {
          return false;
        }
        for (int i = 0; i < component.queries().length; i++) {
          summaries[component.queries()[i]] = found.get().summaries()[i];
        }
        note(component, found.get().cost());
      } catch (StepBudget.Overrun overrun) {
        note(component, new Cost(Strategy.REFUSED, 0, 0));
        problems.add(Problems.notApproximated(split, component, circuits.budget()));
      } catch (Unreliable unreliable) {
        note(component, new Cost(Strategy.REFUSED, 0, 0));
        problems.add(Problems.unreliable(split, component, circuits.budget(), unreliable));
      }
    }
    return true;
  }

  /** Exactly if that fits the budget, and otherwise approximately, if the settings allow it. */
  private Optional<Evaluated> summarise(
      Component component,
      Label[] values,
      CircuitCache circuits,
      Evaluator evaluator,
      DoubleConsumer progress) {
    Settings settings = evaluator.settings();
    if (!settings.approximate() || !circuits.refusals.foresee(split.region(), component)) {
      try {
        boolean large = split.asked.length >= Planner.FEWEST_ATOMS_IN_A_TREE;
        return evaluator.summarise(
            component, values, cutsIn(component, values), large, circuits, progress);
      } catch (StepBudget.Overrun overrun) {
        if (!settings.approximate()) {
          throw overrun;
        }
        circuits.refusals.remember(split.region(), component);
      }
    }
    Approximation approximation =
        Approximator.solve(new Entangled(split.region(), component, values), settings, progress);
    approximations.put(component, approximation);
    return Optional.of(
        new Evaluated(approximation.summaries(), new Cost(Strategy.APPROXIMATELY, 0, 0)));
  }
}
