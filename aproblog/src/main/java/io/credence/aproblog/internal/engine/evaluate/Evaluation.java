package io.credence.aproblog.internal.engine.evaluate;

import io.credence.aproblog.Method;
import io.credence.aproblog.internal.collect.Ints;
import io.credence.aproblog.internal.collect.LongIndex;
import io.credence.aproblog.internal.engine.circuit.Circuit;
import io.credence.aproblog.internal.engine.circuit.StepBudget;
import io.credence.aproblog.internal.engine.evaluate.derivative.DeltaMethod;
import io.credence.aproblog.internal.engine.evaluate.derivative.Slopes;
import io.credence.aproblog.internal.engine.evaluate.sampling.LatinHypercube;
import io.credence.aproblog.internal.engine.evaluate.sampling.LinearityTest;
import io.credence.aproblog.internal.engine.evaluate.sampling.Sampler;
import io.credence.aproblog.internal.engine.evaluate.value.NodeValues;
import io.credence.aproblog.internal.engine.evaluate.value.SemiringValues;
import io.credence.aproblog.internal.engine.evaluate.value.StickBreaking;
import io.credence.aproblog.internal.engine.evaluate.value.Summary;
import io.credence.aproblog.internal.engine.split.Shape;
import io.credence.beta.Label;
import io.credence.beta.Moments;
import io.credence.beta.Opinion;
import io.credence.beta.Semiring;
import java.util.Arrays;
import java.util.function.DoubleConsumer;

/** One circuit under one set of labels, and each method of summarising its queries. */
public final class Evaluation {
  /** 4,096 draws of so many terms take about a twentieth of a second. */
  private static final int SMALL_CIRCUIT = 1 << 16;

  /** With so many terms the values leave the processor's cache, and each costs twice as much. */
  private static final int LARGE_CIRCUIT = 1 << 22;

  /** With so many terms, memory sets the pace, and the draws are halved once more. */
  private static final int HUGE_CIRCUIT = 1 << 25;

  /** A chain or a tree of rules has fewer terms than this for each number in its shape. */
  private static final int TERMS_PER_SHAPE_ENTRY = 4;

  /** So many draws give a standard deviation within about 5%. */
  private static final int FEWEST_DRAWS = 256;

  /** At most this divides the draws, so that asking for more still gives more. */
  private static final int MOST_THINNING = 16;

  /** Drawing so many breaks of labels 4,096 times takes as long as drawing a small circuit. */
  private static final int MANY_BREAKS = 1 << 13;

  private static final int MOST_THINNING_FOR_LABELS = 4;

  /** Storing and sorting one draw of a query takes about so many steps of a derivative. */
  private static final double STEPS_PER_DRAW = 8;

  private static final double[] NONE = {};

  private final Circuit circuit;
  private final Label[] labels;
  private final NodeValues point;
  private final StickBreaking sticks;

  /** One query for each distinct pair of outputs, and for each query its place among those. */
  private final int[] distinct;

  private final int[] placeOf;

  public Evaluation(Circuit circuit, Label[] labels) {
    this.circuit = circuit;
    this.labels = labels;
    point = NodeValues.atMeans(circuit, labels);
    sticks = new StickBreaking(labels);
    LongIndex pairs = new LongIndex(8);
    Ints firsts = new Ints();
    placeOf = new int[circuit.queries()];
    for (int query = 0; query < placeOf.length; query++) {
      placeOf[query] = pairs.number(LongIndex.pair(circuit.holds(query), circuit.fails(query)));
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

  /** For each slot, its label's part of the query's first-order variance. */
  public double[] varianceParts(int query) {
    double[] parts = new double[labels.length];
    Slopes.Sink sink = (index, stick, slope) -> parts[sticks.slots[stick]] += slope * slope;
    new Slopes(circuit, point, sticks).report(new int[] {query}, Double.MAX_VALUE, sink);
    Arrays.setAll(parts, slot -> DeltaMethod.variance(point, query, parts[slot]));
    return parts;
  }

  /** For each slot and outcome, how often the evidence leads one to expect that it was chosen. */
  public double[][] expectedCounts() {
    double[] flows = new Slopes(circuit, point, sticks).expectedCounts();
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
    int samples = evaluator.settings().samples();
    Method method = evaluator.settings().method();
    Summary[] found =
        switch (method) {
          case PROBABILITY -> atMeans(method);
          case SUBJECTIVE_LOGIC -> bySubjectiveLogic(conditioned);
          case BETA_SEMIRING -> byMoments(conditioned);
          case FIRST_ORDER -> firstOrder(evaluator);
          case SAMPLING ->
              sticks.size() == 0
                  ? atMeans(method)
                  : new Draws(evaluator, seeds, samples).sample(distinct, progress);
          case AUTO ->
              sticks.size() == 0
                  ? atMeans(Method.FIRST_ORDER)
                  : new Draws(evaluator, seeds, affordable(samples, shape)).auto(progress);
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
    if (sticks.size() == 0) {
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
    if (sticks.size() == 0) {
      return atMeans(Method.FIRST_ORDER);
    }
    DeltaMethod linear = new DeltaMethod(point, distinct, sticks);
    if (!new Slopes(circuit, point, sticks).report(distinct, evaluator.mostSlopeSteps(), linear)) {
      throw new StepBudget.Overrun();
    }
    Summary[] found = new Summary[distinct.length];
    Arrays.setAll(found, linear::summary);
    return found;
  }

  /**
   * How many of the draws the default method takes. Compiling a term costs as much as some hundred
   * draws of it, so a circuit that is both large and far larger than its rules gets fewer. So does
   * one with very many labels.
   */
  private int affordable(int samples, Shape shape) {
    double full = Math.max(SMALL_CIRCUIT, (double) TERMS_PER_SHAPE_ENTRY * shape.size());
    int count = samples;
    double cost = circuit.terms() > Math.max(full, LARGE_CIRCUIT) ? 2 : 1;
    for (double terms = cost * circuit.terms();
        terms > full && count / 2 >= Math.max(FEWEST_DRAWS, samples / MOST_THINNING);
        terms /= 2) {
      count /= 2;
    }
    while (sticks.size() > MANY_BREAKS * (samples / count)
        && samples / count < MOST_THINNING_FOR_LABELS
        && count / 2 >= FEWEST_DRAWS) {
      count /= 2;
    }
    return circuit.terms() > HUGE_CIRCUIT && count >= FEWEST_DRAWS ? count / 2 : count;
  }

  private int[] queriesAt(Ints places) {
    int[] queries = new int[places.size()];
    Arrays.setAll(queries, i -> distinct[places.get(i)]);
    return queries;
  }

  /** The methods that may draw the labels, so many times. */
  private final class Draws {
    private final Evaluator evaluator;
    private final long[] seeds;
    private final int count;

    Draws(Evaluator evaluator, long[] seeds, int count) {
      this.evaluator = evaluator;
      this.seeds = seeds;
      this.count = count;
    }

    /** Keeps the first-order summary of a query that is nearly linear and shaped like its Beta. */
    Summary[] auto(DoubleConsumer progress) {
      DeltaMethod linear = new DeltaMethod(point, distinct, sticks);
      // Where the slopes are dear, one pass serves for the variance that the draws lack as well.
      boolean dear = circuit.terms() > SMALL_CIRCUIT || sticks.size() > MANY_BREAKS;
      LatinHypercube draws = dear ? cube() : null;
      double[] lacks = draws == null ? NONE : lacks(draws);
      double[] unseen = new double[distinct.length];
      Slopes.Sink both =
          (index, stick, slope) -> {
            linear.accept(index, stick, slope);
            unseen[index] += slope * slope * lacks[stick];
          };
      double mostSteps =
          Math.max(
              Math.max(
                  (double) count
                      * ((circuit.terms() + circuit.firstSum()) / 4.0
                          + STEPS_PER_DRAW * distinct.length),
                  1e7),
              lacks == NONE ? 0 : evaluator.mostSlopeSteps());
      if (!new Slopes(circuit, point, sticks)
          .report(distinct, mostSteps, lacks == NONE ? linear : both)) {
        return sample(distinct, progress);
      }
      Summary[] found = new Summary[distinct.length];
      Arrays.setAll(found, linear::summary);
      Ints doubtful = doubtful(linear, found);
      int[] queries = queriesAt(doubtful);
      double[] theirs = new double[queries.length];
      Arrays.setAll(theirs, i -> unseen[doubtful.get(i)]);
      Summary[] sampled =
          draws == null ? sample(queries, progress) : sample(queries, draws, theirs, progress);
      for (int i = 0; i < sampled.length; i++) {
        found[doubtful.get(i)] = sampled[i];
      }
      return found;
    }

    private Ints doubtful(DeltaMethod linear, Summary[] found) {
      Ints candidates = new Ints();
      Ints doubtful = new Ints();
      for (int i = 0; i < distinct.length; i++) {
        (linear.resemblesBeta(i) ? candidates : doubtful).add(i);
      }
      // With thinned draws, the test costs up to half as much as the sampling that is due anyway.
      // It is skipped if it would cost that much, or could spare only a few queries.
      if (count < evaluator.settings().samples()
          && doubtful.size() > (count <= FEWEST_DRAWS ? 0 : candidates.size())) {
        Arrays.stream(candidates.toArray()).forEach(doubtful::add);
      } else if (!candidates.isEmpty()) {
        Summary[] theirs = new Summary[candidates.size()];
        Arrays.setAll(theirs, i -> found[candidates.get(i)]);
        LatinHypercube draws =
            new LatinHypercube(sticks, seeds, LinearityTest.DRAWS, true, evaluator.deck());
        boolean[] verdicts =
            LinearityTest.areLinear(circuit, point, sticks, draws, queriesAt(candidates), theirs);
        for (int i = 0; i < verdicts.length; i++) {
          if (!verdicts[i]) {
            doubtful.add(candidates.get(i));
          }
        }
      }
      return doubtful;
    }

    Summary[] sample(int[] queries, DoubleConsumer progress) {
      if (queries.length == 0) {
        return new Summary[0];
      }
      LatinHypercube draws = cube();
      double[] lacks = lacks(draws);
      double[] unseen = new double[queries.length];
      if (lacks != NONE) {
        Slopes.Sink sink = (index, stick, slope) -> unseen[index] += slope * slope * lacks[stick];
        new Slopes(circuit, point, sticks).report(queries, evaluator.mostSlopeSteps(), sink);
      }
      return sample(queries, draws, unseen, progress);
    }

    /** {@code unseen} holds the variance of each query's log-odds that the draws lack. */
    private Summary[] sample(
        int[] queries, LatinHypercube draws, double[] unseen, DoubleConsumer progress) {
      Arrays.setAll(unseen, i -> DeltaMethod.variance(point, queries[i], unseen[i]));
      return queries.length == 0
          ? new Summary[0]
          : new Sampler(circuit, point, draws, count).summarise(queries, unseen, progress);
    }

    private LatinHypercube cube() {
      return new LatinHypercube(sticks, seeds, count, false, evaluator.deck());
    }

    private double[] lacks(LatinHypercube draws) {
      double[] lacks = new double[sticks.size()];
      Arrays.setAll(lacks, draws::missingVariance);
      return Arrays.stream(lacks).anyMatch(share -> share > 0) ? lacks : NONE;
    }
  }
}
