package io.credence.aproblog.internal.engine.evaluate;

import io.credence.aproblog.Method;
import io.credence.aproblog.internal.collect.Hashing;
import io.credence.aproblog.internal.engine.evaluate.derivative.Cumulants;
import io.credence.aproblog.internal.engine.evaluate.derivative.DeltaMethod;
import io.credence.aproblog.internal.engine.evaluate.sampling.LatinHypercube;
import io.credence.aproblog.internal.engine.evaluate.sampling.LinearityTest;
import io.credence.aproblog.internal.engine.evaluate.sampling.QueryValues;
import io.credence.aproblog.internal.engine.evaluate.sampling.Sampler;
import io.credence.aproblog.internal.engine.evaluate.value.StickBreaking;
import io.credence.aproblog.internal.engine.evaluate.value.Summary;
import io.credence.aproblog.spi.ground.Unknown;
import io.credence.beta.Label;
import io.credence.beta.spi.Formula;
import io.credence.beta.spi.NormalScore;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * All the values of the labels that a method looks at, side by side: the means in column 0, then
 * the columns of the {@link LinearityTest}, then the draws. Whoever carries these columns and the
 * slopes through to a query, without a circuit, gets the summary that an {@link Evaluation} would
 * give. Not safe for use by several threads.
 */
public final class SampleLayout {

  /**
   * One fraction of a label, as in {@link StickBreaking}.
   *
   * @param id the same for the same label and seed
   * @param missing the share of its variance that must be added to that of the draws
   */
  public record Fraction(
      long id, double skewness, double kurtosis, double rise, double fall, double missing) {}

  /**
   * A label's fractions; and each outcome, "none" last, in every column, or in one if it is fixed.
   */
  public record Outcomes(List<Fraction> fractions, List<double[]> values) {}

  private final Evaluator evaluator;
  private final Method method;
  private final int tests;
  private final int draws;
  private @Nullable Workspace workspace;

  /**
   * The layout for an evaluator whose method is not one of the paper's two semirings, with so many
   * draws if it draws.
   */
  public SampleLayout(Evaluator evaluator, int samples) {
    this.evaluator = evaluator;
    method = evaluator.settings().method();
    tests = method == Method.AUTO ? 2 * LinearityTest.DRAWS : 0;
    draws = method == Method.AUTO || method == Method.SAMPLING ? samples : 0;
  }

  public int draws() {
    return draws;
  }

  public int columns() {
    return 1 + tests + draws;
  }

  /** How many fractions the method sees in a label. */
  public int fractionsOf(Label label) {
    return method == Method.PROBABILITY || label.isFixed()
        ? 0
        : label.outcomes() - (label.exhaustive() ? 1 : 0);
  }

  /** What selects the draws of an unknown of a large region that has no twin. */
  public long seedOf(Unknown unknown) {
    return fractionsOf(unknown.label()) == 0 ? 0 : evaluator.seed(unknown, unknown.label(), true);
  }

  /** The label's outcomes, in new arrays. */
  public Outcomes outcomesOf(Label label, long seed) {
    int count = fractionsOf(label);
    double[][] values = new double[label.outcomes() + 1][count == 0 ? 1 : columns()];
    for (int outcome = 0; outcome < values.length; outcome++) {
      values[outcome][0] = label.mean(outcome);
    }
    List<Fraction> found = new ArrayList<>();
    if (count > 0) {
      StickBreaking fractions = new StickBreaking(new Label[] {label});
      long[] seeds = {seed};
      double[] missing = new double[count];
      if (tests > 0) {
        LatinHypercube pilot =
            new LatinHypercube(fractions, seeds, LinearityTest.DRAWS, true, evaluator.deck());
        fill(into -> LinearityTest.fill(fractions, pilot, 0, 0, tests, into), tests, values, 1);
      }
      if (draws > 0) {
        LatinHypercube cube = new LatinHypercube(fractions, seeds, draws, false, evaluator.deck());
        fill(into -> cube.fill(0, 0, draws, into), draws, values, 1 + tests);
        Arrays.setAll(missing, cube::missingVariance);
      }
      for (int i = 0; i < count; i++) {
        long id = Hashing.mix(seed + i);
        found.add(
            new Fraction(
                id,
                DeltaMethod.skewness(fractions.alpha[i], fractions.beta[i]),
                DeltaMethod.kurtosis(fractions.alpha[i], fractions.beta[i]),
                fractions.rise(i),
                fractions.fall(i),
                missing[i]));
      }
    }
    return new Outcomes(found, List.of(values));
  }

  /** A fraction as independent unknowns: itself, or with a formula its normal factors. */
  public static List<Fraction> independent(Label label, int outcome, Fraction own) {
    Formula formula = label.formula();
    if (formula == null) {
      return List.of(own);
    }
    NormalScore score = formula.score(outcome);
    List<Fraction> factors = new ArrayList<>();
    for (int k = 0; k < score.factors().length; k++) {
      double weight = score.weights()[k];
      factors.add(new Fraction(score.factors()[k], 0, 0, own.rise * weight, own.fall * weight, 0));
    }
    return factors;
  }

  /** Certainly true, or certainly false. */
  public Summary certain(boolean truth) {
    return Summary.certain(truth, method);
  }

  /**
   * A query's summary.
   *
   * @param holds in each column, or in one if no label moves it, the weight of its being true
   * @param fails the same for its being false
   * @param weights how much each column counts, at most about 1; null if all count the same
   * @param slopes those of its log-odds, to first order in the labels
   */
  public Summary summarise(
      double[] holds, double[] fails, double @Nullable [] weights, Cumulants slopes) {
    double probability = holds[0] / (holds[0] + fails[0]);
    double complement = fails[0] / (holds[0] + fails[0]);
    if (slopes.fractions() == 0) {
      return Summary.of(
          probability, complement, 0, method == Method.AUTO ? Method.FIRST_ORDER : method);
    }
    DeltaMethod linear = new DeltaMethod(probability, complement, slopes);
    if (draws == 0) {
      return linear.summary(0);
    }
    QueryValues values = new Columns(holds, fails, tests == 0 ? null : weights, slopes.unseen());
    return tests == 0
        ? workspace().sampler.summarise(values, new int[1], false, share -> {})[0]
        : AutoMethod.summarise(values, linear, () -> workspace().sampler, draws, share -> {})[0];
  }

  /** What one query after another is sampled in. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Workspace(Sampler sampler, double[] holds, double[] fails, double[] weights) {}

  private Workspace workspace() {
    if (workspace == null) {
      workspace =
          new Workspace(
              new Sampler(draws), new double[draws], new double[draws], new double[draws]);
    }
    return workspace;
  }

  /** One query, whose values in every column are at hand. */
  private final class Columns implements QueryValues {
    private final double[] holds;
    private final double[] fails;
    private final double missing;

    private final double @Nullable [] all;
    private double @Nullable [] latest;

    Columns(double[] holds, double[] fails, double @Nullable [] weights, double missing) {
      all = weights;
      this.holds = holds;
      this.fails = fails;
      this.missing = missing;
    }

    @Override
    public double probability(int query) {
      return holds[0] / (holds[0] + fails[0]);
    }

    @Override
    public double complement(int query) {
      return fails[0] / (holds[0] + fails[0]);
    }

    @Override
    public int draws() {
      return draws;
    }

    @Override
    public void atPilot(int[] queries, Sink sink) {
      give(1, new double[tests], new double[tests], new double[tests], sink);
    }

    @Override
    public void atDraws(int[] queries, Sink sink, DoubleConsumer progress) {
      Workspace room = workspace();
      give(1 + tests, room.holds, room.fails, room.weights, sink);
    }

    @Override
    public double[] missingVariance(int[] queries) {
      return new double[] {missing};
    }

    @Override
    public double @Nullable [] weights(int query) {
      return latest;
    }

    @Override
    public List<Optional<Mean>> betterMeans(int[] queries) {
      return List.of(Optional.empty());
    }

    private void give(int first, double[] yes, double[] no, double[] weights, Sink sink) {
      System.arraycopy(holds, first, yes, 0, yes.length);
      System.arraycopy(fails, first, no, 0, no.length);
      if (all != null) {
        System.arraycopy(all, first, weights, 0, weights.length);
        latest = weights;
      }
      sink.accept(0, 0, yes.length, yes, no);
    }
  }

  private static void fill(Consumer<double[][]> source, int columns, double[][] values, int first) {
    double[][] outcomes = new double[values.length][columns];
    source.accept(outcomes);
    for (int outcome = 0; outcome < values.length; outcome++) {
      System.arraycopy(outcomes[outcome], 0, values[outcome], first, columns);
    }
  }
}
