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
import io.credence.aproblog.internal.engine.split.Shape;
import io.credence.aproblog.internal.engine.split.Truth;
import io.credence.aproblog.spi.ground.Unknown;
import io.credence.beta.Label;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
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
  private @Nullable BitSet wideReaders;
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
      int known = problems.size();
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
        take(component, found.get());
        note(component, found.get().cost());
      } catch (StepBudget.Overrun overrun) {
        note(component, new Cost(Strategy.REFUSED, 0, 0));
        problems.add(Problems.notApproximated(split, component, circuits.budget()));
      } catch (Unreliable unreliable) {
        note(component, new Cost(Strategy.REFUSED, 0, 0));
        problems.add(Problems.unreliable(split, component, circuits.budget(), unreliable));
      }
      if (approximations.containsKey(component) || problems.size() > known) {
        solveWithoutWideReaders(component, labels, circuits, evaluator);
      }
    }
    if (method == Method.AUTO && problems.isEmpty() && approximations.isEmpty()) {
      solveAcrossEvidence(labels, circuits, evaluator);
    }
    return true;
  }

  /** Where an observed atom lies between two uses of one label, both sides are one case. */
  private void solveAcrossEvidence(
      Function<Unknown, Label> labels, CircuitCache circuits, Evaluator evaluator) {
    for (Component joined : split.joinedByEvidence()) {
      Label[] values = SplitRegion.labelsOf(joined, labels);
      if (values != null && usesALabelTwice(joined.shape(), values)) {
        try {
          Cuts.InShape own = split.cutsAcrossEvidence().apply(joined);
          evaluator
              .summarise(joined, values, own, false, circuits, share -> {})
              .ifPresent(found -> take(joined, found));
        } catch (StepBudget.Overrun overrun) {
          // Each side keeps its own evidence.
        }
      }
    }
  }

  /** Labels with formulas can have factors in common. */
  private static boolean usesALabelTwice(Shape shape, Label[] values) {
    int[] uses =
        Arrays.stream(shape.clauses().slots())
            .filter(slot -> slot >= 0 && !values[slot].isFixed())
            .map(slot -> values[slot].formula() == null ? slot : -1)
            .toArray();
    return Arrays.stream(uses).distinct().count() < uses.length;
  }

  private void take(Component component, Evaluated found) {
    for (int i = 0; i < component.queries().length; i++) {
      summaries[component.queries()[i]] = found.summaries()[i];
    }
  }

  /** What a summary reads is solved exactly if it can be, even though the summary cannot. */
  private void solveWithoutWideReaders(
      Component component,
      Function<Unknown, Label> labels,
      CircuitCache circuits,
      Evaluator evaluator) {
    BitSet readers = wideReaders == null ? WideReaders.in(split) : wideReaders;
    wideReaders = readers;
    if (Arrays.stream(component.queries()).noneMatch(readers::get)) {
      return;
    }
    boolean[] asked = new boolean[split.asked.length];
    Arrays.stream(component.queries()).forEach(atom -> asked[atom] = !readers.get(atom));
    for (Component rest : new SplitRegion(split.dependencies, asked, split.evidence).components) {
      Label[] values = SplitRegion.labelsOf(rest, labels);
      if (values == null
          || rest.queries().length == 0
          || circuits.refusals.foresee(split.region(), rest)) {
        continue;
      }
      try {
        Optional<Evaluated> found =
            evaluator.summarise(
                rest, values, cutsIn(rest, values), split.large, circuits, share -> {});
        if (found.isPresent()) {
          take(rest, found.get());
          // Its samples must not answer a new fact that this would have solved exactly.
          approximations.remove(component);
        }
      } catch (StepBudget.Overrun overrun) {
        circuits.refusals.remember(split.region(), rest);
      }
    }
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
        return evaluator.summarise(
            component, values, cutsIn(component, values), split.large, circuits, progress);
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
