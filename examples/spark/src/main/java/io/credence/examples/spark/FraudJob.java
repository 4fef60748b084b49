package io.credence.examples.spark;

import io.credence.aproblog.Settings;
import io.credence.drools.Credence;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.spark.SparkFiles;
import org.apache.spark.api.java.JavaRDD;

/** Scores payments card by card. No uncertain fact links two cards, so nothing is lost. */
public final class FraudJob {
  private record Rules(Path file, Settings settings) {}

  /** A static field is the executor's own, so each executor builds the rules once. */
  private static final Map<Rules, FraudScorer> SCORERS = new ConcurrentHashMap<>();

  private FraudJob() {}

  /** Ships the driver's rule file to the executors, and gives a score for each payment. */
  public static JavaRDD<Score> scores(JavaRDD<Payment> payments, Path rules, Settings settings) {
    payments.context().addFile(rules.toAbsolutePath().toString());
    String name = String.valueOf(rules.getFileName());
    return payments
        .groupBy(Payment::card)
        .values()
        .flatMap(group -> scorer(name, settings).score(group).iterator());
  }

  private static FraudScorer scorer(String name, Settings settings) {
    return SCORERS.computeIfAbsent(
        new Rules(Path.of(SparkFiles.get(name)), settings),
        rules -> new FraudScorer(Credence.loader().withSettings(settings).load(rules.file())));
  }
}
