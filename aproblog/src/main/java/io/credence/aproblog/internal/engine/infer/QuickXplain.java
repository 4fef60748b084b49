package io.credence.aproblog.internal.engine.infer;

import io.credence.aproblog.internal.engine.circuit.StepBudget;
import io.credence.aproblog.internal.engine.evaluate.value.NodeValues;
import io.credence.aproblog.internal.engine.infer.SplitRegion.Seen;
import io.credence.aproblog.internal.engine.split.Component;
import io.credence.aproblog.spi.ground.Unknown;
import io.credence.beta.Label;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;

/**
 * Narrows impossible evidence down to a few observations that conflict, by Junker's QuickXplain.
 * The search is bounded; if it is cut short, the set is larger than it need be, but still
 * conflicts.
 *
 * <p>That bound is where we depart from the algorithm (AAAI 2004), as the module {@code
 * SAT.MUS.QuickXplain} of toysolver cites and implements it.
 */
final class QuickXplain {
  private static final int RULES_TO_VISIT = 4_000_000;
  private static final int FEWEST_TESTS = 8;
  private static final int NEIGHBOURS = 16;

  private final SplitRegion split;
  private final Function<Unknown, Label> labels;
  private final CircuitCache circuits;
  private int testsLeft;

  private QuickXplain(SplitRegion split, Function<Unknown, Label> labels, long budget) {
    this.split = split;
    this.labels = labels;
    circuits = new CircuitCache(budget, CircuitCache.USUAL_BYTES);
    testsLeft = Math.max(FEWEST_TESTS, RULES_TO_VISIT / (split.region().rules().size() + 100));
  }

  /** Observations that cannot hold together, in the order of their places. */
  static List<Seen> within(SplitRegion split, Function<Unknown, Label> labels, long budget) {
    QuickXplain search = new QuickXplain(split, labels, budget);
    List<Seen> suspects = new ArrayList<>(search.suspects());
    suspects.sort(
        Comparator.<Seen>comparingInt(seen -> seen.observation().origin().place().line())
            .thenComparing(seen -> seen.observation().toString()));
    return search.narrow(List.of(), suspects, false);
  }

  /** Where a conflict shows at one atom, its cause is most often there or close by. */
  private List<Seen> suspects() {
    if (split.truth != null && split.truth.conflict() >= 0) {
      int[] distance = split.dependencies.distancesFrom(split.truth.conflict());
      List<Seen> near = new ArrayList<>(split.evidence);
      near.removeIf(seen -> distance[seen.atom()] < 0);
      near.sort(Comparator.comparingInt(seen -> distance[seen.atom()]));
      for (int count = 1; count < near.size() && count <= NEIGHBOURS; count *= 2) {
        if (isImpossible(near.subList(0, count))) {
          return near.subList(0, count);
        }
      }
      return near;
    }
    return split.evidence;
  }

  private List<Seen> narrow(List<Seen> given, List<Seen> suspects, boolean givenGrew) {
    if (givenGrew && isImpossible(given)) {
      return List.of();
    }
    if (suspects.size() <= 1 || testsLeft <= 0) {
      return suspects;
    }
    List<Seen> first = suspects.subList(0, suspects.size() / 2);
    List<Seen> late =
        narrow(joined(given, first), suspects.subList(first.size(), suspects.size()), true);
    return joined(narrow(joined(given, late), first, !late.isEmpty()), late);
  }

  private static List<Seen> joined(List<Seen> first, List<Seen> second) {
    List<Seen> both = new ArrayList<>(first);
    both.addAll(second);
    return both;
  }

  private boolean isImpossible(List<Seen> evidence) {
    if (testsLeft-- <= 0) {
      return false;
    }
    SplitRegion smaller =
        new SplitRegion(split.dependencies, new boolean[split.asked.length], evidence);
    try {
      for (Component component : smaller.components) {
        Label[] values = SplitRegion.labelsOf(component, labels);
        if (values != null
            && !NodeValues.atMeans(circuits.apply(component.shape()), values).isPossible()) {
          return true;
        }
      }
    } catch (StepBudget.Overrun overrun) {
      // With less evidence filled in, the problem can be harder. Settle for what is known.
      testsLeft = 0;
    }
    return smaller.isPlainlyImpossible();
  }
}
