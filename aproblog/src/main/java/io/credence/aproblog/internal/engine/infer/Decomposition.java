package io.credence.aproblog.internal.engine.infer;

import io.credence.aproblog.InputException;
import io.credence.aproblog.Problem;
import io.credence.aproblog.internal.engine.circuit.Circuit;
import io.credence.aproblog.internal.engine.circuit.StepBudget;
import io.credence.aproblog.internal.engine.compile.Compiler;
import io.credence.aproblog.internal.engine.evaluate.Evaluator;
import io.credence.aproblog.internal.engine.evaluate.value.NodeValues;
import io.credence.aproblog.internal.engine.split.Component;
import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.ground.Observation;
import io.credence.aproblog.spi.ground.Regions;
import io.credence.aproblog.spi.ground.Unknown;
import io.credence.beta.Label;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;

/**
 * Queries and evidence, split into components and compiled, to be evaluated many times. Safe for
 * use by several threads, and not affected by rules or observations that come or go later.
 */
public final class Decomposition {
  /** Where a query is: its region's place, and its own number there. */
  public record Address(int region, int atom) {}

  private final List<SplitRegion> regions;
  private final List<Address> addresses;
  private final CircuitCache circuits;
  private final long terms;
  private final Function<Unknown, Label> labels;

  private Decomposition(
      List<SplitRegion> regions,
      List<Address> addresses,
      CircuitCache circuits,
      long terms,
      Function<Unknown, Label> labels) {
    this.regions = regions;
    this.addresses = addresses;
    this.circuits = circuits;
    this.terms = terms;
    this.labels = labels;
  }

  /**
   * Compiles any atoms of a program under exactly this evidence, which need not be the program's.
   * Nothing else may use the program meanwhile.
   *
   * @param approximates whether to pass over a component that would only be approximated
   */
  public static Decomposition of(
      List<Atom> queries,
      Collection<Observation> evidence,
      CircuitCache circuits,
      boolean approximates) {
    Set<Atom> asked = new HashSet<>(queries);
    List<Atom> seeds = new ArrayList<>(queries);
    Map<Atom, List<Observation>> observations = new HashMap<>();
    for (Observation observation : evidence) {
      observations.computeIfAbsent(observation.atom(), atom -> new ArrayList<>(1)).add(observation);
      seeds.add(observation.atom());
    }
    List<SplitRegion> regions = new ArrayList<>();
    Map<Atom, Address> found = new HashMap<>();
    Regions.around(
        seeds,
        (region, visited) -> {
          SplitRegion split =
              SplitRegion.of(
                  region, asked::contains, atom -> observations.getOrDefault(atom, List.of()));
          for (int atom = 0; atom < split.asked.length; atom++) {
            if (split.asked[atom]) {
              found.put(split.atom(atom), new Address(regions.size(), atom));
            }
          }
          regions.add(split);
        });
    List<Address> addresses =
        queries.stream().map(query -> Objects.requireNonNull(found.get(query))).toList();
    return new Decomposition(
        regions, addresses, circuits, compile(regions, circuits, approximates), Unknown::label);
  }

  private static long compile(
      List<SplitRegion> regions, CircuitCache circuits, boolean approximates) {
    long terms = 0;
    for (SplitRegion split : regions) {
      for (Component component : split.components) {
        try {
          if (!approximates || !circuits.refusals.foresee(split.region(), component)) {
            terms += circuits.apply(component.shape()).terms();
          }
        } catch (StepBudget.Overrun | StepBudget.Interrupted stopped) {
          // Whatever needs this circuit meets the same fault again, and reports it.
        }
      }
    }
    return terms;
  }

  /** The same circuits under other labels. */
  public Decomposition relabelled(Function<Unknown, Label> others) {
    return new Decomposition(regions, addresses, circuits, terms, others);
  }

  public List<SplitRegion> regions() {
    return regions;
  }

  /** One for each query, in order. */
  public List<Address> addresses() {
    return addresses;
  }

  /** The size of the circuits, which one evaluation takes time in proportion to. */
  public long terms() {
    return terms;
  }

  /** A region's estimates and problems. */
  public Solution solve(SplitRegion split, Evaluator evaluator) {
    return new Solution(split, labels, circuits, evaluator, share -> {});
  }

  /** The value in each slot of a component whose region is {@linkplain #requireSound sound}. */
  public Label[] labelsOf(Component component) {
    return Objects.requireNonNull(SplitRegion.labelsOf(component, labels));
  }

  /**
   * Does some work on a component's circuit. An overrun or a stop is thrown as an InputException.
   *
   * @param smooth as for {@link Compiler#compile}; such a circuit is not kept
   */
  public <T> T exactly(
      SplitRegion split, Component component, boolean smooth, Function<Circuit, T> work) {
    try {
      return work.apply(
          smooth
              ? Compiler.compile(component.shape(), circuits.budget(), true)
              : circuits.apply(component.shape()));
    } catch (StepBudget.Overrun overrun) {
      throw refusal(Problems.needsExactness(split, component, circuits.budget()));
    } catch (StepBudget.Interrupted interrupted) {
      throw refusal(Problems.INTERRUPTED);
    }
  }

  /** Throws a bad label or a cycle through negation. */
  public void requireSound(SplitRegion split) {
    List<Problem> faults =
        split.cycle.isEmpty() ? Problems.badLabels(split) : List.of(Problems.negativeCycle(split));
    if (!faults.isEmpty()) {
      throw refusal(faults.get(0));
    }
  }

  /** Whether the region's evidence can hold. Any other problem is thrown. */
  public boolean isPossible(SplitRegion split) {
    requireSound(split);
    return !split.isPlainlyImpossible()
        && split.components.stream()
            .filter(component -> component.shape().hasEvidence())
            .allMatch(
                component ->
                    exactly(
                            split,
                            component,
                            false,
                            circuit -> NodeValues.atMeans(circuit, labelsOf(component)))
                        .isPossible());
  }

  /** Throws any problem of the region. */
  public void requirePossible(SplitRegion split) {
    if (!isPossible(split)) {
      try {
        throw refusal(
            Problems.impossibleEvidence(
                split, QuickXplain.within(split, labels, circuits.budget())));
      } catch (StepBudget.Interrupted interrupted) {
        throw refusal(Problems.INTERRUPTED);
      }
    }
  }

  /** The problem as an error. */
  public static InputException refusal(Problem problem) {
    return new InputException(problem.place(), problem.reason());
  }
}
