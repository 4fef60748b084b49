package io.credence.examples.learning;

import io.credence.aproblog.Program;
import io.credence.beta.Beta;
import io.credence.beta.Label;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/**
 * Learns from simulated data sets, and fails unless the 90% intervals hold the true labels 87% to
 * 93% of the time. It writes the data sets and its own results to a folder, for {@code lfi.py}.
 */
public final class LearningExperiment {
  private static final int DATA_SETS = 1000;
  private static final int WRITTEN = 100;

  private LearningExperiment() {}

  /** Takes the folder to write to. */
  public static void main(String[] args) throws IOException {
    Path folder = Files.createDirectories(Path.of(args[0]));
    SplittableRandom random = new SplittableRandom(1);
    List<DataSet> sets = Stream.generate(() -> DataSet.draw(random)).limit(DATA_SETS).toList();
    List<List<Beta>> learned = new ArrayList<>();
    StringBuilder seconds = new StringBuilder();
    double start = processorSeconds();
    for (DataSet set : sets) {
      learned.add(learn(set));
      seconds.append(processorSeconds() - start).append('\n');
    }
    Files.writeString(folder.resolve("seconds.txt"), seconds);
    Files.writeString(folder.resolve("model.pl"), DataSet.MODEL);
    StringBuilder means = new StringBuilder();
    for (int i = 0; i < WRITTEN; i++) {
      Files.writeString(folder.resolve("cases-" + i + ".csv"), sets.get(i).csv());
      List<Double> own = learned.get(i).stream().map(Beta::mean).toList();
      means.append("{\"truth\": %s, \"learned\": %s}\n".formatted(sets.get(i).truth(), own));
    }
    Files.writeString(folder.resolve("means.jsonl"), means);
    double coverage = report(sets, learned);
    if (coverage < 0.87 || coverage > 0.93) {
      System.err.println("The coverage is outside 87% to 93%.");
      System.exit(1);
    }
  }

  private static List<Beta> learn(DataSet set) {
    Map<String, Label> labels =
        Program.parse("model.pl", DataSet.MODEL).learn(set.cases()).labels();
    return DataSet.RULES.stream()
        .map(rule -> labels.getOrDefault(rule, Label.of(Beta.of(1, 1))))
        .map(label -> Beta.of(label.alpha(0), label.alpha(1)))
        .toList();
  }

  /** Prints each label's coverage and RMSE, and gives the coverage over all of them. */
  private static double report(List<DataSet> sets, List<List<Beta>> learned) {
    System.out.printf(
        Locale.ROOT,
        "%d data sets of %d cases, %.0f%% of the values hidden%n%n%-36s %8s %6s%n",
        sets.size(),
        DataSet.CASES,
        100 * DataSet.HIDDEN,
        "Label",
        "Coverage",
        "RMSE");
    double[] covered = new double[DataSet.RULES.size()];
    double[] squares = new double[covered.length];
    for (int label = 0; label < covered.length; label++) {
      for (int i = 0; i < sets.size(); i++) {
        double truth = sets.get(i).truth().get(label);
        Beta beta = learned.get(i).get(label);
        covered[label] += beta.interval(0.9).contains(truth) ? 1.0 / sets.size() : 0;
        squares[label] += Math.pow(beta.mean() - truth, 2) / sets.size();
      }
      print(DataSet.RULES.get(label), covered[label], squares[label]);
    }
    double coverage = Arrays.stream(covered).average().orElseThrow();
    print("All", coverage, Arrays.stream(squares).average().orElseThrow());
    return coverage;
  }

  private static void print(String name, double coverage, double meanSquare) {
    System.out.printf(
        Locale.ROOT, "%-36s %7.1f%% %6.4f%n", name, 100 * coverage, Math.sqrt(meanSquare));
  }

  /** Of all the JVM's threads, so that compiling and collecting count too. */
  private static double processorSeconds() {
    return ProcessHandle.current().info().totalCpuDuration().orElse(Duration.ZERO).toNanos() / 1e9;
  }
}
