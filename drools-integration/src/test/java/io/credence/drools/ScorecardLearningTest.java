package io.credence.drools;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.credence.aproblog.Estimate;
import io.credence.aproblog.Learned;
import io.credence.aproblog.spi.ground.Quantities;
import io.credence.aproblog.spi.learn.Cell;
import io.credence.aproblog.spi.learn.History;
import io.credence.beta.Beta;
import io.credence.beta.spi.Quantity;
import io.credence.drools.spi.session.RuleHistory;
import io.credence.drools.spi.source.RuleInput;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.kie.api.KieBase;
import org.kie.api.runtime.KieSession;

/** Learning odds, rates and groups. A case is a number. */
class ScorecardLearningTest {
  private static final String CARD =
      """
      uncertain Bad()
      uncertain rule "any" odds( unknown ) when Integer() then Bad() end
      uncertain rule "sign" odds( unknown ) when Integer( this == 1 ) then Bad() end
      """;

  @TempDir Path folder;

  /** Each row is a case, and how often it was bad and how often not. */
  private Learned learn(String text, int[]... rows) throws IOException {
    Path file = Files.writeString(folder.resolve("m.udrl"), text);
    KieBase base = Credence.load(file);
    RuleHistory<History> history = RuleHistory.toLearn(RuleInput.of(file));
    int number = 0;
    for (int[] row : rows) {
      KieSession session = Rules.run(base, row[0]);
      for (int i = 1; i <= 2; i++) {
        Map<String, Cell> cells = Cell.of(Map.of("Bad", i == 1, Cell.WEIGHT, Cell.weight(row[i])));
        history.add(session, Map.of(number++, cells), false, share -> {});
      }
      session.dispose();
    }
    return RuleHistory.learn(history, 1, share -> {});
  }

  private static int[] row(int value, int bad, int good) {
    return new int[] {value, bad, good};
  }

  private static Estimate bad(KieBase base, Object... facts) {
    return Objects.requireNonNull(Rules.conclusions(Rules.run(base, facts)).get("Bad()"))
        .estimate();
  }

  private static void assertAsCounted(Estimate found, int bad, int all) {
    Beta counted = Beta.of(bad + 0.5, all - bad + 0.5);
    assertThat(found.mean())
        .isCloseTo(counted.mean(), within(0.15 * Math.sqrt(counted.variance())));
    assertThat(found.variance()).isCloseTo(counted.variance(), withinPercentage(10));
  }

  @Test
  void eachKindOfCaseIsAsSureAsItsOwnCountsAlsoBatchByBatch() throws IOException {
    Learned first = learn(CARD, row(0, 20, 80), row(1, 1200, 800));
    Learned second = learn(first.text(), row(0, 30, 70));

    KieBase learned = Rules.load(second.text());
    assertAsCounted(bad(learned, 0), 50, 200);
    assertAsCounted(bad(learned, 1), 1200, 2000);
    assertThat(second.text().lines()).hasSameSizeAs(first.text().lines().toList());
    Object[] asFacts = Stream.concat(Stream.of(1), LabelValue.of(first).stream()).toArray();
    assertAsCounted(bad(Rules.load(CARD), asFacts), 1200, 2000);
  }

  @Test
  void aSignThatSeparatesTheCasesStaysShortOfCertainty() throws IOException {
    Learned learned = learn(CARD, row(0, 0, 15), row(1, 15, 0));

    Estimate found = bad(Rules.load(learned.text()), 1);
    assertThat(found.mean()).isBetween(0.85, 0.99);
    assertThat(found.interval(0.9).low()).isBetween(0.65, 0.95);
    assertThat(learned.warnings()).isEmpty();
  }

  @Test
  void theUnitsAndTheZeroOfANumberDoNotMatter() throws IOException {
    String text = CARD.replace("when Integer( this == 1 )", "for %s when $n : Integer()");
    int[][] rows = {row(0, 30, 170), row(1, 50, 150), row(2, 110, 90)};

    Estimate plain = bad(Rules.load(learn(text.formatted("$n"), rows).text()), 3);
    Estimate large = bad(Rules.load(learn(text.formatted("5e4 + 1e3 * $n"), rows).text()), 3);

    assertThat(large.mean()).isCloseTo(plain.mean(), within(0.002));
    assertThat(large.variance()).isCloseTo(plain.variance(), withinPercentage(5));
  }

  @Test
  void oddsAreLearnedThroughAHiddenFact() throws IOException {
    String text =
        """
        uncertain Bad()
        uncertain Hidden()
        uncertain rule "hidden" probability( $n / 10 ) when $n : Integer() then Hidden() end
        uncertain rule "any" odds( unknown ) when Integer() then Bad() end
        uncertain rule "sign" odds( unknown ) when Hidden() then Bad() end
        """;

    // The chance is 0.2 without the hidden fact, and 0.6 with it: six times the odds.
    Learned learned = learn(text, row(2, 2800, 7200), row(7, 4800, 5200));

    Quantity sign = Quantities.of(Objects.requireNonNull(learned.labels().get("sign"))).get(0);
    assertThat(Math.exp(sign.first())).isCloseTo(6, withinPercentage(1));
  }

  @Test
  void aRateGainsItsEventsAndItsExposure() throws IOException {
    String text =
        "uncertain Bad() uncertain rule \"r\" observed 2 in 500 for $n when $n : Integer() then Bad() end";

    assertThat(learn(text, row(10, 0, 30), row(100, 0, 2)).text())
        .contains("observed 2 in 1000 for $n");
    // Within so short a span, a second event is rare.
    Quantity rate =
        Quantities.of(Objects.requireNonNull(learn(text, row(1, 20, 9480)).labels().get("r")))
            .get(0);
    assertThat(rate.first()).isCloseTo(22.5, withinPercentage(1));
    assertThat(rate.second()).isCloseTo(10_000, withinPercentage(1));
  }

  @Test
  void smallGroupsAreDrawnToTheRestAndANewOneGetsTheirPrior() throws IOException {
    String text =
        "uncertain Bad() uncertain rule \"r\" observed 0 of 0 per ( $n ) when $n : Integer() then Bad() end";
    int[][] rows = new int[42][];
    Arrays.setAll(
        rows,
        n -> n < 40 ? row(n, n % 2 == 0 ? 30 : 70, n % 2 == 0 ? 970 : 930) : row(n, n - 40, 1));

    Learned first = learn(text, rows);

    KieBase learned = Rules.load(first.text());
    assertThat(bad(learned, 0).mean()).isBetween(0.03, 0.034);
    assertThat(bad(learned, 41).mean()).isBetween(0.05, 0.065);
    assertThat(bad(learned, 99).mean()).isCloseTo(0.05, within(0.003));
    assertThat(Math.sqrt(bad(learned, 99).variance())).isCloseTo(0.02, within(0.003));
    KieBase again = Rules.load(learn(first.text(), row(99, 2000, 8000)).text());
    assertThat(bad(again, 99).mean()).isCloseTo(0.2, within(0.005));
    assertThat(bad(again, 0).mean()).isBetween(0.03, 0.034);
  }
}
