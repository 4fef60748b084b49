package io.credence.benchmarks;

import io.credence.aproblog.CompiledProgram;
import io.credence.aproblog.Conclusion;
import io.credence.aproblog.Estimate;
import io.credence.aproblog.Method;
import io.credence.aproblog.Program;
import io.credence.aproblog.Results;
import io.credence.aproblog.Settings;
import io.credence.beta.Interval;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Forces the approximation on models that exact inference solves, and measures how often its 90%
 * intervals hold the truth. Its arguments are a {@link ModelFamily} and a number of models, or else
 * some {@code .pl} files. It prints a line for each method: the counts of models and of refused
 * ones, the coverage, the median width, and the share of means that are more than five of their
 * standard deviations off. Under {@code auto} the width is a multiple of the exact interval's.
 */
public final class ApproximationCoverage {
  private static final double LEVEL = 0.9;
  private static final double FAR = 5;

  private final Method method;
  private final List<Double> widths = new ArrayList<>();
  private int models;
  private int refused;
  private double covered;
  private double far;

  private ApproximationCoverage(Method method) {
    this.method = method;
  }

  /** See the class's description. */
  public static void main(String[] args) {
    Stream<List<ApproximationCoverage>> measured =
        args[0].endsWith(".pl")
            ? Stream.of(args).map(file -> measure(Program.parse(Path.of(file)), 0))
            : generated(ModelFamily.valueOf(args[0]), Integer.parseInt(args[1]));
    List<ApproximationCoverage> totals = scores();
    measured.forEachOrdered(
        scores -> IntStream.range(0, totals.size()).forEach(i -> totals.get(i).add(scores.get(i))));
    totals.forEach(ApproximationCoverage::print);
  }

  /** The family's first models that have possible evidence, and something to approximate. */
  private static Stream<List<ApproximationCoverage>> generated(ModelFamily family, int count) {
    List<List<ApproximationCoverage>> found = new ArrayList<>();
    for (int first = 0; found.size() < count; ) {
      int end = first + count - found.size();
      found.addAll(
          IntStream.range(first, end)
              .parallel()
              .mapToObj(seed -> measure(Program.parse(family + ".pl", family.program(seed)), seed))
              .filter(scores -> scores.get(0).models > 0)
              .toList());
      first = end;
    }
    return found.stream();
  }

  /** Under {@code probability} an interval holds nothing but the approximation's own error. */
  private static List<ApproximationCoverage> scores() {
    return List.of(
        new ApproximationCoverage(Method.AUTO), new ApproximationCoverage(Method.PROBABILITY));
  }

  private static List<ApproximationCoverage> measure(Program program, long seed) {
    List<ApproximationCoverage> scores = scores();
    Settings exact = Settings.defaults().withApproximate(false);
    CompiledProgram compiled = program.compile(exact);
    for (ApproximationCoverage score : scores) {

      Results truth = compiled.infer(exact.withMethod(score.method));
      if (truth.problems().isEmpty()) {
        Settings forced = Settings.defaults().withBudget(1).withApproximate(true).withSeed(seed);
        score.add(truth, program.infer(forced.withMethod(score.method)));
      }
    }
    return scores;
  }

  private void add(ApproximationCoverage other) {
    widths.addAll(other.widths);
    models += other.models;
    refused += other.refused;
    covered += other.covered;
    far += other.far;
  }

  /** Each model counts once, however many conclusions it has. */
  private void add(Results truth, Results found) {
    List<Conclusion> approximate =
        found.partialConclusions().stream().filter(each -> !each.estimate().exact()).toList();
    if (!found.problems().isEmpty()) {
      models++;
      refused++;
      return;
    }
    models += approximate.isEmpty() ? 0 : 1;
    for (Conclusion conclusion : approximate) {
      Estimate exact = truth.estimate(conclusion.atom());
      Estimate estimate = conclusion.estimate();
      Interval interval = estimate.interval(LEVEL);
      covered += chanceWithin(interval, exact) / approximate.size();
      boolean off = Math.abs(estimate.mean() - exact.mean()) > FAR * Math.sqrt(estimate.variance());
      far += off ? 1.0 / approximate.size() : 0;
      if (exact.variance() > 0) {
        Interval own = exact.interval(LEVEL);
        widths.add((interval.high() - interval.low()) / (own.high() - own.low()));
      } else if (method == Method.PROBABILITY) {
        widths.add(interval.high() - interval.low());
      }
    }
  }

  /** The chance, as the labels vary, that the exact probability lies in the interval. */
  private static double chanceWithin(Interval interval, Estimate exact) {
    if (exact.variance() == 0) {
      return interval.low() <= exact.mean() && exact.mean() <= interval.high() ? 1 : 0;
    }
    return exact.chanceAbove(interval.low()) - exact.chanceAbove(interval.high());
  }

  private void print() {
    if (models > 0) {
      widths.sort(null);
      System.out.printf(
          Locale.ROOT,
          "%s\t%d\t%d\t%.4f\t%.4f\t%.4f%n",
          method,
          models,
          refused,
          covered / (models - refused),
          widths.isEmpty() ? Double.NaN : widths.get(widths.size() / 2),
          far / (models - refused));
    }
  }
}
