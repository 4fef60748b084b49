package io.credence.aproblog.internal.engine.influence;

import io.credence.aproblog.Settings;
import io.credence.aproblog.internal.engine.circuit.Circuit;
import io.credence.aproblog.internal.engine.circuit.StepBudget;
import io.credence.aproblog.internal.engine.evaluate.value.NodeValues;
import io.credence.aproblog.internal.engine.split.Component;
import io.credence.aproblog.internal.engine.split.Dependencies;
import io.credence.aproblog.internal.engine.split.Shape;
import io.credence.aproblog.internal.engine.split.Splitter;
import io.credence.aproblog.internal.engine.split.Truth;
import io.credence.aproblog.internal.engine.total.LabelDraws;
import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.ground.Observation;
import io.credence.aproblog.spi.ground.Region;
import io.credence.aproblog.spi.ground.Regions;
import io.credence.aproblog.spi.ground.Rule;
import io.credence.aproblog.spi.ground.Unknown;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;

/**
 * What setting each basic event would do to a weighted sum of probabilities, all from one pass down
 * the circuit (Darwiche, "A Differential Approach to Inference in Bayesian Networks"). Each choice
 * has a slot of its own, and the sum is linear in one that no evidence depends on. So its slope
 * there gives its value at both ends.
 */
final class BasicEvents {
  /** With shared labels, the draws take about so many terms in all. */
  private static final double TERMS_FOR_DRAWS = 1e7;

  private static final int FEWEST_DRAWS = 256;

  /** A component with its circuit, the rule in each slot, and the weight of each query. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Compiled(Circuit circuit, List<Rule> rules, double[] weights, double[] sums) {}

  /** What a choice's first outcome, true, would add to the sum, and what its second would. */
  record Changes(double ifTrue, double ifFalse) {}

  private final List<Compiled> components = new ArrayList<>();
  private long terms;
  private boolean informed;
  private double sum;
  private int draws = 1;

  /**
   * Compiles the sum, which has this weight for each atom.
   *
   * @throws StepBudget.Overrun if a component is over the budget
   */
  BasicEvents(
      Map<Atom, Double> weights,
      Collection<Observation> evidence,
      Function<Shape, Circuit> circuits) {
    Map<Atom, Boolean> seen = new HashMap<>();
    evidence.forEach(each -> seen.put(each.atom(), each.value()));
    List<Region> regions = new ArrayList<>();
    Regions.around(
        List.copyOf(weights.keySet()), (region, visited) -> regions.add(region.withOwnUnknowns()));
    for (Region region : regions) {
      boolean[] asked = new boolean[region.atoms().size()];
      byte[] observed = new byte[asked.length];
      for (int atom = 0; atom < asked.length; atom++) {
        Boolean value = seen.get(region.atoms().get(atom));
        asked[atom] = weights.containsKey(region.atoms().get(atom));
        observed[atom] = value == null ? Truth.OPEN : value ? Truth.TRUE : Truth.FALSE;
      }
      Dependencies dependencies = new Dependencies(region);
      for (Component component :
          Splitter.split(dependencies, new Truth(dependencies, observed), asked)) {
        if (component.queries().length > 0) {
          Circuit circuit = circuits.apply(component.shape());
          terms += circuit.terms();
          informed |= component.shape().hasEvidence();
          components.add(
              new Compiled(
                  circuit,
                  Arrays.stream(component.rules())
                      .mapToObj(region.rules()::get)
                      .filter(rule -> rule.unknown() != null)
                      .toList(),
                  Arrays.stream(component.queries())
                      .mapToDouble(atom -> weights.getOrDefault(region.atoms().get(atom), 0.0))
                      .toArray(),
                  new double[2 * circuit.slots()]));
        }
      }
    }
  }

  /** Whether the atom is one choice, which may go either way, and has no other cause. */
  static boolean isOne(Atom atom) {
    List<Rule> rules = atom.definitions();
    Unknown unknown =
        rules.size() == 1 && rules.get(0).isUnconditional() ? rules.get(0).unknown() : null;
    return unknown != null
        && unknown.fault() == null
        && rules.get(0).heads().length == 1
        && unknown.label().mean(0) > 0
        && unknown.label().mean(1) > 0;
  }

  /** The probability of such an atom, with no evidence. */
  static double probabilityOf(Atom event) {
    return unknownOf(event.definitions().get(0)).label().mean(0);
  }

  /** Whether evidence bears on the sum. */
  boolean hasEvidence() {
    return informed;
  }

  long terms() {
    return terms;
  }

  /**
   * After {@link #changes}: the sum over the open queries, and over how many draws it is a mean.
   */
  double sum() {
    return sum;
  }

  int draws() {
    return draws;
  }

  /** The changes for each basic event that matters. If {@code drawn}, there must be no evidence. */
  Map<Atom, Changes> changes(Settings settings, boolean drawn) {
    draws =
        drawn
            ? (int)
                Math.min(settings.samples(), Math.max(FEWEST_DRAWS, TERMS_FOR_DRAWS / (terms + 1)))
            : 1;
    LabelDraws labels =
        new LabelDraws(
            components.stream()
                .flatMap(each -> each.rules.stream())
                .map(BasicEvents::unknownOf)
                .toList(),
            draws,
            settings);
    Map<Atom, Changes> found = new HashMap<>();
    for (Compiled component : components) {
      int[] slots =
          component.rules.stream()
              .mapToInt(rule -> drawn ? labels.slotOf(unknownOf(rule)) : -1)
              .toArray();
      Circuit circuit = component.circuit;
      NodeValues point = new NodeValues(circuit);
      double[] leaves = new double[circuit.firstSum()];
      leaves[Circuit.ONE] = 1;
      for (int draw = 0; draw < draws; draw++) {
        StepBudget.stopIfInterrupted();
        for (int slot = 0; slot < slots.length; slot++) {
          labels.fill(
              unknownOf(component.rules.get(slot)),
              slots[slot],
              draw,
              leaves,
              circuit.firstLeaf(slot));
        }
        for (int leaf = 0; leaf < leaves.length; leaf++) {
          point.set(leaf, leaves[leaf]);
        }
        point.evaluateWide();
        addChanges(component, point, leaves);
      }
      for (int slot = 0; slot < slots.length; slot++) {
        found.put(
            component.rules.get(slot).heads()[0],
            new Changes(component.sums[2 * slot], component.sums[2 * slot + 1]));
      }
    }
    return found;
  }

  private static Unknown unknownOf(Rule rule) {
    return Objects.requireNonNull(rule.unknown());
  }

  /** The derivatives are by the logs of the nodes, so that nothing underflows. */
  private void addChanges(Compiled component, NodeValues point, double[] leaves) {
    Circuit circuit = component.circuit;
    double[] slopes = new double[circuit.nodes()];
    for (int query = 0; query < circuit.queries(); query++) {
      double weighted = component.weights[query] * point.probability(query);
      sum += weighted / draws;
      slopes[circuit.holds(query)] += weighted * point.complement(query);
      slopes[circuit.fails(query)] -= weighted * point.complement(query);
    }
    double[] shares = point.shares();
    int[] starts = circuit.starts();
    int[] left = circuit.left();
    int[] right = circuit.right();
    for (int node = slopes.length - 1; node >= circuit.firstSum(); node--) {
      for (int k = starts[node]; slopes[node] != 0 && k < starts[node + 1]; k++) {
        slopes[left[k]] += slopes[node] * shares[k];
        slopes[right[k]] += slopes[node] * shares[k];
      }
    }
    for (int slot = 0; slot < circuit.slots(); slot++) {
      int first = circuit.firstLeaf(slot);
      for (int outcome = 0; outcome < 2; outcome++) {
        for (int other = first; other < circuit.firstLeaf(slot + 1); other++) {
          if (leaves[first + outcome] > 0 && leaves[other] > 0) {
            double slope =
                slopes[first + outcome] / leaves[first + outcome] - slopes[other] / leaves[other];
            component.sums[2 * slot + outcome] += leaves[other] * slope / draws;
          }
        }
      }
    }
  }
}
