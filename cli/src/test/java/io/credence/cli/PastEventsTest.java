package io.credence.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A log of events is replayed at its own times. */
class PastEventsTest {
  private static final String RULES =
      """
      declare Pay @role( event ) @timestamp( at ) at : %s end
      declare Ping @role( event ) @expires( 1m ) id : int end
      declare Burst count : long end
      uncertain Stolen()
      uncertain Online()
      uncertain rule "Two in five minutes" probability( 0.7 )
      when accumulate( Pay() over window:time( 5m ); $n : count( 1 ); $n >= 2 ) then Stolen() end
      uncertain rule "Ping" probability( 0.4 ) when Ping() then Online() end
      rule "Burst" when accumulate( Pay() over window:time( 5m ); $n : count( 1 ); $n == 3 ) then insert( new Burst( $n ) ); end
      """;
  private static final String LOG =
      "at\n2025-03-14 12:00\n2025-03-14 10:02\n2025-03-14 10:00\n2025-03-14 10:01\n";

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"java.util.Date", "java.time.ZonedDateTime"})
  void conclusionsAreAsOfTheLastEventAndEarlierFiringsHaveHappened(String type) throws IOException {
    Cli run =
        Cli.run(
            "run",
            file("r.udrl", RULES.formatted(type)),
            file("Pay.csv", LOG),
            file("Ping.csv", "id\n1"));
    assertThat(run.err()).isEmpty();
    assertThat(run.out()).contains("Burst(3)", "Online()").doesNotContain("Stolen");
  }

  @ParameterizedTest
  @CsvSource({"10:00:30, false", "10:01, true", "10:05:30, true", "10:06:30, false"})
  void atLeavesOutLaterEventsAndLetsEarlierOnesExpire(String time, boolean stolen)
      throws IOException {
    Cli run =
        Cli.run(
            "run",
            file("r.udrl", RULES.formatted("java.util.Date")),
            file("Pay.csv", LOG),
            "--at=2025-03-14 " + time);
    assertThat(run.code()).isZero();
    assertThat(run.out().contains("Stolen()")).isEqualTo(stolen);
  }

  @Test
  void eachCaseIsAsOfItsOwnLastEvent() throws IOException {
    Path cases = file("cases.csv", "Pay.at,Stolen\n2025-03-14 10:03,yes\n2025-03-14 11:00,no\n");
    Cli run =
        Cli.run(
            "validate",
            file("r.udrl", RULES.formatted("java.util.Date")),
            cases,
            file("Pay.csv", LOG),
            "--predict=Stolen",
            "--format=json");
    assertThat(run.json().at("/predictions/0/probability").asDouble())
        .isCloseTo(0.7, within(1e-12));
    assertThat(run.json().at("/predictions/1/probability").asDouble()).isZero();
  }

  @Test
  void eventWithoutItsTimeIsNamed() throws IOException {
    Cli run =
        Cli.run(
            "run",
            file("r.udrl", RULES.formatted("java.util.Date")),
            file("Pay.json", "[{\"at\": null}]"));
    assertThat(run.err()).contains("r.udrl:1:1: the event Pay(null) has no time");
  }

  @Test
  void timestampOfATypeThatDroolsCannotReadIsNamed() throws IOException {
    Cli run =
        Cli.run("run", file("r.udrl", RULES.formatted("java.time.Instant")), file("Pay.csv", LOG));
    assertThat(run.err()).contains("cannot take a @timestamp from the type Instant");
  }

  private Path file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }
}
