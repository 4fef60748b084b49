package io.credence.aproblog.internal.engine.evaluate;

import io.credence.aproblog.internal.collect.Ints;
import io.credence.aproblog.internal.engine.cases.Cases;
import io.credence.aproblog.internal.engine.cases.Cuts;
import io.credence.aproblog.internal.engine.circuit.Circuit;
import io.credence.aproblog.internal.engine.circuit.StepBudget;
import io.credence.aproblog.internal.engine.evaluate.sampling.BatchEvaluator;
import io.credence.aproblog.internal.engine.evaluate.sampling.QueryValues;
import io.credence.aproblog.internal.engine.split.Shape;
import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The probability of the evidence in each query's case, for any values of a component's labels. */
final class CaseEvidence {
  /** For a method that weighs no draws, or a component with no evidence. */
  static final CaseEvidence NONE = new CaseEvidence();

  /**
   * The chance of a waiver: its square is 0 in a double, and its product with a safe number is not.
   */
  private static final double WAIVED = 0x1p-545;

  /** For each query, the number of its case; for each case, its sets of evidence. */
  private final Ints caseOf = new Ints();

  private final List<int[]> sets = new ArrayList<>();
  private final BitSet partial = new BitSet();

  /** The sets that are not all the evidence, ascending, and the circuit with a waiver for each. */
  private int[] waived = {};

  private @Nullable Circuit waivers;

  private CaseEvidence() {}

  /** Where the circuit with waivers is over the budget, the sets that need it weigh nothing. */
  CaseEvidence(Shape shape, Cuts.InShape cuts, Function<Shape, Circuit> circuits) {
    Cases cases = new Cases(shape, cuts);
    Map<IntBuffer, Integer> numbers = new HashMap<>();
    for (int atom = 0; atom < shape.atoms(); atom++) {
      if (shape.role(atom) == Shape.ASKED) {
        int[] own = cases.of(atom);
        partial.set(caseOf.size(), !cases.isComplete(atom));
        caseOf.add(numbers.computeIfAbsent(IntBuffer.wrap(own), absent -> sets.size()));
        if (caseOf.last() == sets.size()) {
          sets.add(own);
        }
      }
    }
    waived =
        sets.stream()
            .flatMapToInt(Arrays::stream)
            .filter(set -> !cases.isEverything(set))
            .sorted()
            .distinct()
            .toArray();
    try {
      waivers = waived.length == 0 ? null : circuits.apply(cases.withWaivers(waived));
    } catch (StepBudget.Overrun overrun) {
      sets.replaceAll(own -> Arrays.stream(own).filter(cases::isEverything).toArray());
    }
  }

  /** A number that the queries of one case share. */
  int caseOf(int query) {
    return sets.isEmpty() ? 0 : caseOf.get(query);
  }

  /** Whether the query's case has all the evidence that bears on it, if any does. */
  boolean isComplete(int query) {
    return !partial.get(query);
  }

  boolean hasWaivers() {
    return waivers != null;
  }

  /**
   * Evaluates some of the component's queries for so many values of the labels.
   *
   * @return for each of those queries, the log of its case's weight under each value, up to a
   *     constant; null if its case has no evidence
   */
  IntFunction<double @Nullable []> evaluate(
      Circuit circuit,
      int[] queries,
      int columns,
      BatchEvaluator.Source source,
      QueryValues.Sink sink,
      DoubleConsumer progress) {
    int[] needed =
        sets.isEmpty()
            ? new int[0]
            : Arrays.stream(queries)
                .map(caseOf::get)
                .distinct()
                .flatMap(own -> Arrays.stream(sets.get(own)))
                .distinct()
                .toArray();
    int[] places =
        Arrays.stream(needed)
            .map(set -> Arrays.binarySearch(waived, set))
            .filter(place -> place >= 0)
            .toArray();
    double[] everything = new double[places.length < needed.length ? columns : 0];
    BatchEvaluator.run(
        circuit.only(queries, everything.length > 0), columns, source, sink, everything, progress);
    Map<Integer, double[]> logs = new HashMap<>();
    if (waivers != null && places.length > 0) {
      double[][] found = new double[places.length][columns];
      BatchEvaluator.run(
          waivers.only(places, false),
          columns,
          withWaiver(source, circuit.slots()),
          (index, from, count, holds, fails) -> {
            for (int i = 0; i < count; i++) {
              found[index][from + i] =
                  Math.log(
                      Math.max(
                          Double.MIN_NORMAL,
                          fails[i] / Math.max(Double.MIN_VALUE, holds[i]) * WAIVED));
            }
          },
          new double[0],
          share -> {});
      IntStream.range(0, places.length).forEach(i -> logs.put(waived[places[i]], found[i]));
    }
    return query -> {
      int[] own = sets.isEmpty() ? needed : sets.get(caseOf.get(query));
      double[] sums = new double[own.length == 0 ? 0 : columns];
      for (int set : own) {
        double[] terms = logs.getOrDefault(set, everything);
        Arrays.setAll(sums, column -> sums[column] + terms[column]);
      }
      return own.length == 0 ? null : sums;
    };
  }

  private static BatchEvaluator.Source withWaiver(BatchEvaluator.Source source, int last) {
    return (slot, from, columns, outcomes) -> {
      if (slot < last) {
        source.fill(slot, from, columns, outcomes);
      } else {
        Arrays.fill(outcomes[0], 0, columns, WAIVED);
        Arrays.fill(outcomes[1], 0, columns, 1);
      }
    };
  }
}
