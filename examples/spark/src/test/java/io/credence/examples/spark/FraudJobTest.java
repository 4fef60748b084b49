package io.credence.examples.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.credence.aproblog.Method;
import io.credence.aproblog.Settings;
import io.credence.drools.Credence;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class FraudJobTest {
  private static final Path RULES = Path.of("../fraud/fraud.udrl");
  private static final Settings FIRST_ORDER = Settings.defaults().withMethod(Method.FIRST_ORDER);

  private static JavaSparkContext spark;

  @BeforeAll
  static void start() {
    spark =
        new JavaSparkContext(
            new SparkConf()
                .setAppName("fraud")
                .setMaster("local[2]")
                .set("spark.driver.host", "127.0.0.1")
                .set("spark.driver.bindAddress", "127.0.0.1")
                .set("spark.ui.enabled", "false"));
  }

  @AfterAll
  static void stop() {
    spark.close();
  }

  @Test
  void firstOrderScoresAreThoseOfOneSession() throws Exception {
    compare(FIRST_ORDER, 1e-12);
  }

  @Test
  void defaultScoresAreThoseOfOneSessionWithinSamplingError() throws Exception {
    compare(Settings.defaults(), 0.01);
  }

  /** The first value is ProbLog's. The second is 1 - (1 - 3/100 * 24/30 * 9/12) * 398/400. */
  @Test
  void splittingACardLosesTheEvidenceOnItsOtherPayments() throws Exception {
    Payment disputed = new Payment(10, 1, 950, true, true);
    Payment other = new Payment(11, 1, 40, true, false);
    List<Score> together = onSpark(List.of(disputed, other), FIRST_ORDER);
    Score alone = scorer(FIRST_ORDER).score(List.of(other)).get(0);

    assertThat(together.get(0).probability()).isCloseTo(0.527141747058, within(1e-9));
    assertThat(alone.probability()).isCloseTo(0.02291, within(1e-9));
    assertThat(together.get(1).probability()).isGreaterThan(10 * alone.probability());
  }

  private static void compare(Settings settings, double tolerance) throws Exception {
    Random random = new Random(7);
    List<Payment> payments =
        IntStream.range(0, 2000)
            .mapToObj(
                id ->
                    new Payment(
                        id,
                        random.nextInt(400),
                        random.nextInt(1000),
                        random.nextBoolean(),
                        random.nextInt(20) == 0))
            .toList();
    List<Score> expected = byPayment(scorer(settings).score(payments));
    List<Score> actual = onSpark(payments, settings);

    assertThat(actual).hasSameSizeAs(payments).hasSameSizeAs(expected);
    for (int i = 0; i < actual.size(); i++) {
      assertThat(actual.get(i).payment()).isEqualTo(i);
      assertThat(actual.get(i).probability())
          .isCloseTo(expected.get(i).probability(), within(tolerance));
      assertThat(actual.get(i).variance()).isCloseTo(expected.get(i).variance(), within(tolerance));
    }
  }

  private static List<Score> onSpark(List<Payment> payments, Settings settings) {
    List<Score> scores = FraudJob.scores(spark.parallelize(payments, 8), RULES, settings).collect();
    return byPayment(scores);
  }

  private static FraudScorer scorer(Settings settings) {
    return new FraudScorer(Credence.loader().withSettings(settings).load(RULES));
  }

  private static List<Score> byPayment(List<Score> scores) {
    return scores.stream().sorted(Comparator.comparingInt(Score::payment)).toList();
  }
}
