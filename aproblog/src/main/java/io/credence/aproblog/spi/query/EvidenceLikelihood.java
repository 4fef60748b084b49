package io.credence.aproblog.spi.query;

import io.credence.aproblog.internal.engine.circuit.Circuit;
import io.credence.aproblog.internal.engine.evaluate.Evaluation;
import io.credence.aproblog.internal.engine.infer.Decomposition;
import io.credence.aproblog.internal.engine.infer.SplitRegion;
import io.credence.aproblog.internal.engine.split.Component;
import io.credence.aproblog.spi.ground.Unknown;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The evidence's probability with each label at its mean.
 *
 * @param log its log; negative infinity if the evidence is impossible
 * @param expectedCounts the log's derivative in the log of each outcome, "none" last
 */
public record EvidenceLikelihood(double log, Map<Unknown, double[]> expectedCounts) {
  /** An independent part of the evidence: its circuit, and the unknown in each of its slots. */
  public record Factor(Circuit circuit, List<Unknown> unknowns) {}

  /** Any problem but impossible evidence is thrown. */
  public static EvidenceLikelihood of(Decomposition compiled) {
    double log = 0;
    Map<Unknown, double[]> counts = new LinkedHashMap<>();
    for (SplitRegion split : compiled.regions()) {
      compiled.requireSound(split);
      log += split.isPlainlyImpossible() ? Double.NEGATIVE_INFINITY : 0;
      for (Component component : split.components) {
        Evaluation evaluation =
            compiled.exactly(
                split,
                component,
                false,
                circuit -> new Evaluation(circuit, compiled.labelsOf(component)));
        log += evaluation.point().logEvidence();
        double[][] found = evaluation.expectedCounts();
        for (int slot = 0; slot < found.length; slot++) {
          double[] sums =
              counts.computeIfAbsent(
                  component.unknowns().get(slot),
                  unknown -> new double[unknown.label().outcomes() + 1]);
          for (int outcome = 0; outcome < found[slot].length; outcome++) {
            sums[outcome] += found[slot][outcome];
          }
        }
      }
    }
    return new EvidenceLikelihood(log, log == Double.NEGATIVE_INFINITY ? Map.of() : counts);
  }

  /**
   * The probability as a function of the labels: the factors whose product it is. Empty if the
   * evidence is impossible. Any other problem is thrown.
   */
  public static Optional<List<Factor>> factors(Decomposition compiled) {
    List<Factor> factors = new ArrayList<>();
    for (SplitRegion split : compiled.regions()) {
      if (!compiled.isPossible(split)) {
        return Optional.empty();
      }
      for (Component component : split.components) {
        factors.add(
            compiled.exactly(
                split, component, false, circuit -> new Factor(circuit, component.unknowns())));
      }
    }
    return Optional.of(factors);
  }
}
