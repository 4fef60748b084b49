package io.credence.aproblog.internal.engine.evaluate;

import io.credence.aproblog.internal.engine.circuit.Circuit;
import io.credence.aproblog.internal.engine.evaluate.derivative.DeltaMethod;
import io.credence.aproblog.internal.engine.evaluate.derivative.Slopes;
import io.credence.aproblog.internal.engine.evaluate.sampling.BatchEvaluator;
import io.credence.aproblog.internal.engine.evaluate.sampling.ImportanceWeights;
import io.credence.aproblog.internal.engine.evaluate.sampling.LatinHypercube;
import io.credence.aproblog.internal.engine.evaluate.sampling.LinearityTest;
import io.credence.aproblog.internal.engine.evaluate.sampling.Quadrature;
import io.credence.aproblog.internal.engine.evaluate.sampling.QueryValues;
import io.credence.aproblog.internal.engine.evaluate.value.NodeValues;
import io.credence.aproblog.internal.engine.evaluate.value.Quantiles;
import io.credence.aproblog.internal.engine.evaluate.value.StickBreaking;
import io.credence.aproblog.internal.engine.plan.Planner;
import io.credence.aproblog.internal.engine.split.Shape;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Some of a circuit's queries, numbered from 0, under draws of its labels. */
final class CircuitValues implements QueryValues {
  private final Circuit circuit;
  private final NodeValues point;
  private final int[] outputs;
  private final StickBreaking fractions;
  private final long[] seeds;
  private final int count;
  private final Evaluator evaluator;
  private final Shape shape;
  private final CaseEvidence evidence;
  private @Nullable LatinHypercube cube;

  /** By the circuit's number for a query, the logs of its weights in the last evaluation. */
  private IntFunction<double @Nullable []> logWeights = query -> null;

  /** The case whose weights were asked for last, or -1, and those weights. */
  private int lastCase = -1;

  private double @Nullable [] lastWeights;

  /**
   * {@code outputs} has the circuit's number for each query, and {@code seeds} one for each slot.
   */
  CircuitValues(
      Shape shape,
      CaseEvidence evidence,
      Circuit circuit,
      NodeValues point,
      int[] outputs,
      StickBreaking fractions,
      long[] seeds,
      int count,
      Evaluator evaluator) {
    this.shape = shape;
    this.evidence = evidence;
    this.circuit = circuit;
    this.point = point;
    this.outputs = outputs;
    this.fractions = fractions;
    this.seeds = seeds;
    this.count = count;
    this.evaluator = evaluator;
  }

  /** The queries' first-order form; null if that would take longer than sampling them all. */
  @Nullable DeltaMethod linearised() {
    DeltaMethod linear = new DeltaMethod(point, outputs, fractions);
    double steps =
        Planner.slopeStepsLikeSampling(count, circuit.terms() + circuit.firstSum(), outputs.length);
    return new Slopes(circuit, point, fractions).report(outputs, steps, linear) ? linear : null;
  }

  @Override
  public double probability(int query) {
    return point.probability(outputs[query]);
  }

  @Override
  public double complement(int query) {
    return point.complement(outputs[query]);
  }

  @Override
  public int draws() {
    return count;
  }

  @Override
  public void atPilot(int[] queries, Sink sink) {
    LatinHypercube pilot =
        new LatinHypercube(fractions, seeds, LinearityTest.DRAWS, true, evaluator.deck());
    evaluate(
        queries,
        2 * LinearityTest.DRAWS,
        (slot, from, columns, outcomes) ->
            LinearityTest.fill(fractions, pilot, slot, from, columns, outcomes),
        sink,
        share -> {});
  }

  @Override
  public void atDraws(int[] queries, Sink sink, DoubleConsumer progress) {
    evaluate(queries, count, cube(), sink, progress);
  }

  @Override
  public double @Nullable [] weights(int query) {
    if (evidence.caseOf(outputs[query]) != lastCase) {
      lastCase = evidence.caseOf(outputs[query]);
      double[] logs = logWeights.apply(outputs[query]);
      lastWeights = logs == null ? null : ImportanceWeights.relative(logs);
    }
    return lastWeights;
  }

  @Override
  public int floatsPerDraw() {
    return evidence.hasWaivers() ? 2 : 0;
  }

  /**
   * Only a query whose case is complete is a ratio of polynomials, as a {@link Quadrature} needs.
   */
  @Override
  public List<Optional<Mean>> betterMeans(int[] queries) {
    int[] complete =
        Arrays.stream(queries).filter(query -> evidence.isComplete(outputs[query])).toArray();
    Map<Integer, Mean> means = new HashMap<>();
    if (complete.length > 0) {
      int[] uses = new int[shape.slots()];
      Arrays.stream(shape.clauses().slots())
          .filter(slot -> slot >= 0)
          .forEach(slot -> uses[slot]++);
      Quadrature grid =
          new Quadrature(circuit.only(outputsOf(complete), true), uses, fractions, cube(), count);
      float[][] odds = new float[complete.length][grid.columns()];
      long[] origins =
          Arrays.stream(complete)
              .mapToLong(query -> Quantiles.bits(probability(query) / complement(query)))
              .toArray();
      evaluate(
          complete,
          grid.columns(),
          grid,
          (index, from, columns, holds, fails) -> {
            for (int i = 0; i < columns; i++) {
              odds[index][from + i] =
                  (float) (Quantiles.bits(holds[i] / fails[i]) - origins[index]);
            }
          },
          share -> {});
      for (int i = 0; i < complete.length; i++) {
        int query = complete[i];
        grid.mean(origins[i], odds[i], logWeights.apply(outputs[query]))
            .ifPresent(mean -> means.put(query, mean));
      }
    }
    return Arrays.stream(queries).mapToObj(query -> Optional.ofNullable(means.get(query))).toList();
  }

  private void evaluate(
      int[] queries,
      int columns,
      BatchEvaluator.Source source,
      Sink sink,
      DoubleConsumer progress) {
    lastCase = -1;
    logWeights = query -> null;
    logWeights = evidence.evaluate(circuit, outputsOf(queries), columns, source, sink, progress);
  }

  @Override
  public double[] missingVariance(int[] queries) {
    double[] found = new double[queries.length];
    double[] lacks = lacks();
    if (lacks != null) {
      new Slopes(circuit, point, fractions)
          .report(
              outputsOf(queries),
              Planner.mostSlopeSteps(evaluator.settings()),
              (index, fraction, slope) -> found[index] += slope * slope * lacks[fraction]);
    }
    return found;
  }

  private int[] outputsOf(int[] queries) {
    int[] found = new int[queries.length];
    Arrays.setAll(found, i -> outputs[queries[i]]);
    return found;
  }

  private LatinHypercube cube() {
    if (cube == null) {
      cube = new LatinHypercube(fractions, seeds, count, false, evaluator.deck());
    }
    return cube;
  }

  /** The share of each fraction's variance that the draws lack; null if none lacks any. */
  private double @Nullable [] lacks() {
    double[] lacks = new double[fractions.size()];
    Arrays.setAll(lacks, cube()::missingVariance);
    return Arrays.stream(lacks).anyMatch(share -> share > 0) ? lacks : null;
  }
}
