package io.credence.aproblog.internal.engine.evaluate;

import io.credence.aproblog.Method;
import io.credence.aproblog.Settings;
import io.credence.aproblog.internal.collect.Ints;
import io.credence.aproblog.internal.collect.LongIndex;
import io.credence.aproblog.internal.engine.circuit.Circuit;
import io.credence.aproblog.internal.engine.circuit.StepBudget;
import io.credence.aproblog.internal.engine.evaluate.derivative.DeltaMethod;
import io.credence.aproblog.internal.engine.evaluate.derivative.Slopes;
import io.credence.aproblog.internal.engine.evaluate.sampling.Sampler;
import io.credence.aproblog.internal.engine.evaluate.value.NodeValues;
import io.credence.aproblog.internal.engine.evaluate.value.SemiringValues;
import io.credence.aproblog.internal.engine.evaluate.value.StickBreaking;
import io.credence.aproblog.internal.engine.evaluate.value.Summary;
import io.credence.aproblog.internal.engine.plan.Planner;
import io.credence.aproblog.internal.engine.split.Shape;
import io.credence.beta.Label;
import io.credence.beta.Moments;
import io.credence.beta.Opinion;
import io.credence.beta.Semiring;
import java.util.Arrays;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** One circuit under one set of labels, and each method of summarising its queries. */
public final class Evaluation {
  private final Circuit circuit;
  private final Label[] labels;
  private final NodeValues point;
  private final StickBreaking fractions;

  /**
   * One query for each distinct pair of outputs and case, and for each query its place among those.
   */
  private final int[] distinct;

  private final int[] placeOf;

  private final CaseEvidence evidence;

  /** An evaluation in which all draws count the same. */
  public Evaluation(Circuit circuit, Label[] labels) {
    this(circuit, labels, CaseEvidence.NONE);
  }

  Evaluation(Circuit circuit, Label[] labels, CaseEvidence evidence) {
    this.evidence = evidence;
    this.circuit = circuit;
    this.labels = labels;
    point = NodeValues.atMeans(circuit, labels);
    fractions = new StickBreaking(labels);
    LongIndex pairs = new LongIndex(8);
    LongIndex kinds = new LongIndex(8);
    Ints firsts = new Ints();
    placeOf = new int[circuit.queries()];
    for (int query = 0; query < placeOf.length; query++) {
      int pair = pairs.number(LongIndex.pair(circuit.holds(query), circuit.fails(query)));
      placeOf[query] = kinds.number(LongIndex.pair(pair, evidence.caseOf(query)));
      if (placeOf[query] == firsts.size()) {
        firsts.add(query);
      }
    }
    distinct = firsts.toArray();
  }

  /** The circuit at the labels' means. Nothing else here holds unless the evidence is possible. */
  public NodeValues point() {
    return point;
  }

  /** For each slot, how far one standard deviation of each of its fractions moves the query. */
  public double[][] slopes(int query) {
    double[][] slopes = new double[labels.length][];
    Arrays.setAll(slopes, slot -> new double[fractions.count(slot)]);
    Slopes.Sink sink =
        (index, fraction, slope) -> {
          int slot = fractions.slots[fraction];
          slopes[slot][fraction - fractions.first(slot)] =
              Math.copySign(Math.sqrt(DeltaMethod.variance(point, query, slope * slope)), slope);
        };
    new Slopes(circuit, point, fractions)
        .reportByFraction(new int[] {query}, Double.MAX_VALUE, sink);
    return slopes;
  }

  /** For each slot and outcome, how often the evidence leads one to expect that it was chosen. */
  public double[][] expectedCounts() {
    double[] flows = new Slopes(circuit, point, fractions).expectedCounts();
    double[][] counts = new double[labels.length][];
    Arrays.setAll(
        counts,
        slot -> Arrays.copyOfRange(flows, circuit.firstLeaf(slot), circuit.firstLeaf(slot + 1)));
    return counts;
  }

  /**
   * A summary for each query, by the evaluator's method.
   *
   * @param shape what the circuit was compiled from
   * @param seeds for each slot, what selects its draws
   * @throws StepBudget.Overrun if the derivatives for {@code first-order} would take too long
   */
  public Summary[] summaries(
      Evaluator evaluator, Shape shape, long[] seeds, DoubleConsumer progress) {
    boolean conditioned = shape.hasEvidence();

    Method method = evaluator.settings().method();
    Summary[] found =
        switch (method) {
          case PROBABILITY -> atMeans(method);
          case SUBJECTIVE_LOGIC -> bySubjectiveLogic(conditioned);
          case BETA_SEMIRING -> byMoments(conditioned);
          case FIRST_ORDER -> firstOrder(evaluator);
          case SAMPLING, AUTO -> byDraws(evaluator, shape, seeds, progress);
        };
    Summary[] all = new Summary[placeOf.length];
    Arrays.setAll(all, query -> found[placeOf[query]]);
    return all;
  }

  private Summary[] atMeans(Method method) {
    Summary[] found = new Summary[distinct.length];
    Arrays.setAll(
        found,
        i -> Summary.of(point.probability(distinct[i]), point.complement(distinct[i]), 0, method));
    return found;
  }

  /** What is certain at the means is certain, whatever the operators make of it. */
  private Summary[] bySubjectiveLogic(boolean conditioned) {
    Summary[] found = atMeans(Method.SUBJECTIVE_LOGIC);
    if (fractions.size() == 0) {
      return found;
    }
    SemiringValues<Opinion> algebra =
        new SemiringValues<>(circuit, labels, Semiring.subjectiveLogic());
    for (int i = 0; i < distinct.length; i++) {
      if (point.probability(distinct[i]) > 0 && point.complement(distinct[i]) > 0) {
        Opinion opinion = algebra.of(distinct[i], conditioned);
        double mean = opinion.probability();
        double u = opinion.uncertainty();
        double variance = mean * (1 - mean) * u / (Opinion.DEFAULT_PRIOR_WEIGHT + u);
        found[i] = Summary.of(mean, 1 - mean, variance, Method.SUBJECTIVE_LOGIC);
      }
    }
    return found;
  }

  /** These operators have the exact means, which the pass at the means gives with more digits. */
  private Summary[] byMoments(boolean conditioned) {
    SemiringValues<Moments> algebra = new SemiringValues<>(circuit, labels, Semiring.beta());
    Summary[] found = new Summary[distinct.length];
    for (int i = 0; i < distinct.length; i++) {
      double variance = algebra.of(distinct[i], conditioned).variance();
      found[i] =
          Summary.of(
              point.probability(distinct[i]),
              point.complement(distinct[i]),
              variance,
              Method.BETA_SEMIRING);
    }
    return found;
  }

  private Summary[] firstOrder(Evaluator evaluator) {
    if (fractions.size() == 0) {
      return atMeans(Method.FIRST_ORDER);
    }
    DeltaMethod linear = new DeltaMethod(point, distinct, fractions);
    if (!new Slopes(circuit, point, fractions)
        .report(distinct, Planner.mostSlopeSteps(evaluator.settings()), linear)) {
      throw new StepBudget.Overrun();
    }
    Summary[] found = new Summary[distinct.length];
    Arrays.setAll(found, linear::summary);
    return found;
  }

  /** For how many values of the labels the method evaluates the circuit, at most. */
  int draws(Settings settings, Shape shape) {
    if (fractions.size() == 0) {
      return 0;
    }
    return switch (settings.method()) {
      case SAMPLING -> settings.samples();
      case AUTO ->
          Planner.draws(settings.samples(), circuit.terms(), shape.size(), fractions.size());
      default -> 0;
    };
  }

  private Summary[] byDraws(
      Evaluator evaluator, Shape shape, long[] seeds, DoubleConsumer progress) {
    Settings settings = evaluator.settings();
    boolean auto = settings.method() == Method.AUTO;
    if (fractions.size() == 0) {
      return atMeans(auto ? Method.FIRST_ORDER : Method.SAMPLING);
    }
    CircuitValues values =
        new CircuitValues(
            shape,
            evidence,
            circuit,
            point,
            distinct,
            fractions,
            seeds,
            draws(settings, shape),
            evaluator);
    DeltaMethod linear = auto ? values.linearised() : null;
    Supplier<Sampler> sampler = () -> new Sampler(values.draws());
    return linear == null
        ? sampler
            .get()
            .summarise(values, IntStream.range(0, distinct.length).toArray(), auto, progress)
        : AutoMethod.summarise(values, linear, sampler, settings.samples(), progress);
  }
}
