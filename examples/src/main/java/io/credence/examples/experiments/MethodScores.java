package io.credence.examples.experiments;

import io.credence.aproblog.CompiledProgram;
import io.credence.aproblog.Method;
import io.credence.aproblog.Program;
import io.credence.aproblog.Results;
import io.credence.aproblog.Settings;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.commons.math3.distribution.BetaDistribution;
import org.apache.commons.math3.random.RandomGenerator;
import org.apache.commons.math3.random.RandomGeneratorFactory;

/** How every method did on one model at one size. */
record MethodScores(Model model, int size, Map<Method, RunningScore> scores) {

  /**
   * Each program is scored against this many truths drawn from its labels. A label that comes of
   * observing a uniform probability is that probability's exact posterior, so these pairs of label
   * and truth are distributed just as the paper's are, and cost far less inference.
   */
  static final int TRUTHS_PER_TRIAL = 100;

  /**
   * With evidence from the truth a program has only one truth, so there are this many times as
   * many.
   */
  static final int MORE_TRIALS_IN_USE = 5;

  /** Runs the paper's protocol, in which the evidence is apart from the truth. It is seeded. */
  static MethodScores measure(Model model, int size, int trials, Runnable afterEachTrial) {
    Random random = new Random(31L * model.name().hashCode() + size);
    Function<Trial, double[][]> truths =
        trial -> truths(trial, RandomGeneratorFactory.createRandomGenerator(random));
    return new MethodScores(
        model,
        size,
        scores(() -> model.draw(size, random), truths, Tables.APART, trials, afterEachTrial));
  }

  /** Draws true rates from the labels, and the evidence from those rates. It is seeded. */
  static MethodScores inUse(Model.Observable model, int size, int trials, Runnable afterEachTrial) {
    Random random = new Random(31L * model.name().hashCode() + size);
    Function<Trial, double[][]> truths =
        trial ->
            Arrays.stream(trial.truth().apply(trial.rates()))
                .mapToObj(truth -> new double[] {truth})
                .toArray(double[][]::new);
    return new MethodScores(
        model,
        size,
        scores(
            () -> model.draw(size, random, true), truths, Tables.IN_USE, trials, afterEachTrial));
  }

  private static Map<Method, RunningScore> scores(
      Supplier<Trial> source,
      Function<Trial, double[][]> oracle,
      List<Method> methods,
      int trials,
      Runnable afterEachTrial) {
    Map<Method, RunningScore> scores = new EnumMap<>(Method.class);
    for (int i = 0; i < trials; i++) {
      Trial trial = source.get();
      double[][] truths = oracle.apply(trial);
      Settings settings = Settings.defaults().withSeed(i);
      CompiledProgram program = Program.parse("trial", trial.program()).compile(settings);
      for (Method method : methods) {
        Results results = program.infer(settings.withMethod(method));
        RunningScore score = scores.computeIfAbsent(method, unused -> new RunningScore());
        for (int query = 0; query < truths.length; query++) {
          score.add(results.estimate(trial.queries().get(query)), truths[query]);
        }
        score.endTrial();
      }
      afterEachTrial.run();
    }
    return scores;
  }

  /** For each query, its true probability under each draw of the labels. */
  private static double[][] truths(Trial trial, RandomGenerator random) {
    List<BetaDistribution> labels =
        trial.labels().stream()
            .map(label -> new BetaDistribution(random, label.alpha(), label.beta()))
            .toList();
    double[][] truths = new double[trial.queries().size()][TRUTHS_PER_TRIAL];
    for (int draw = 0; draw < TRUTHS_PER_TRIAL; draw++) {
      double[] theta = labels.stream().mapToDouble(BetaDistribution::sample).toArray();
      double[] answers = trial.truth().apply(theta);
      for (int query = 0; query < truths.length; query++) {
        truths[query][draw] = answers[query];
      }
    }
    return truths;
  }

  RunningScore score(Method method) {
    return Objects.requireNonNull(scores.get(method));
  }

  /** The model and its size, such as "Net1 10". */
  String name() {
    return model.name() + " " + size;
  }
}
