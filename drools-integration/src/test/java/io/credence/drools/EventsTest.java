package io.credence.drools;

import static org.assertj.core.api.Assertions.assertThat;

import io.credence.drools.shop.Link;
import io.credence.drools.shop.Mark;
import io.credence.drools.shop.Sensor;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.kie.api.KieBase;
import org.kie.api.KieServices;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.KieSessionConfiguration;
import org.kie.api.runtime.conf.ClockTypeOption;
import org.kie.api.runtime.rule.FactHandle;
import org.kie.api.time.SessionPseudoClock;

/** Conclusions follow events as they expire and leave windows, before any ordinary rule looks. */
class EventsTest {
  private static final KieBase BASE =
      Rules.load(
          """
          import io.credence.drools.shop.Mark; import io.credence.drools.shop.Link;
          import io.credence.drools.shop.Sensor;
          global java.util.List seen;
          declare Mark @role( event ) @expires( 10s ) end
          declare Link @role( event ) @expires( 1h ) end
          declare Sensor @role( event ) @timestamp( hits ) @expires( 10s ) end
          uncertain rule "dated" probability( 0.5 ) when Sensor( id == 6 ) then Hot( 6 ) end
          uncertain rule "dated and recent" probability( 0.5 ) when Sensor( id == 7 ) over window:time( 5s )
          then Hot( 7 ) end
          uncertain rule "lasting" probability( 0.5 ) when Mark( n == 1 ) then Hot( 1 ) end
          uncertain rule "quiet" probability( 0.5 ) when String( this == "quiet" ) not Mark() then Hot( 2 ) end
          uncertain rule "recent" probability( 0.5 ) when Link( source == 1 ) over window:time( 5s ) then Hot( 3 ) end
          uncertain rule "latest" probability( $t / 8 ) when Link( source == 2, $t : target ) over window:length( 2 )
          then Hot( 4 ) end
          uncertain rule "burst" probability( $n / 4 )
          when accumulate( Link( source == 3 ) over window:time( 5s ); $n : count( 1 ) ) then Hot( 5 ) end
          uncertain rule "unanswered" probability( 0.5 ) when Mark( $n : n, n == 8 ) not Link( source == $n ) then Hot( 8 ) end
          rule "look" salience 100 when $n : Integer() accumulate( Hot( n == $n, $p : probability ); $sum : sum( $p ) )
          then seen.add( $sum ); delete( $n ); end
          rule "each event has its turn" when Mark( n == 7 ) then seen.add( 7.0 ); end
          """);

  private final List<Double> seen = new ArrayList<>();
  private KieSession session;

  @BeforeEach
  void open() {
    Properties pseudoClock = new Properties();
    pseudoClock.setProperty(ClockTypeOption.PROPERTY_NAME, "pseudo");
    KieSessionConfiguration configuration =
        KieServices.get().newKieSessionConfiguration(pseudoClock);
    session = BASE.newKieSession(configuration, null);
    session.setGlobal("seen", seen);
  }

  @Test
  void anExpiredEventSupportsNothing() {
    session.insert(new Mark(1));
    lookAfter(6, 1);
    session.insert(new Mark(1));
    lookAfter(1, 1);
    lookAfter(5, 1);
    lookAfter(5, 1);

    assertThat(seen).containsExactly(0.5, 0.75, 0.5, 0.0);
  }

  @Test
  void anEventThatExpiresLeavesLaterOnesAsTheyWere() {
    FactHandle answer = session.insert(new Link(8, 0));
    session.insert(new Mark(8));
    lookAfter(6, 8);
    session.insert(new Mark(8));
    lookAfter(1, 8);
    lookAfter(5, 8);
    session.delete(answer);
    lookAfter(0, 8);

    assertThat(seen).containsExactly(0.0, 0.0, 0.0, 0.5);
  }

  @Test
  void anExpiredEventBlocksNothing() {
    session.insert("quiet");
    session.insert(new Mark(2));
    lookAfter(1, 2);
    lookAfter(10, 2);

    assertThat(seen).containsExactly(0.0, 0.5);
  }

  @Test
  void anEventThatExpiresBeforeTheFirstFiringReachesOrdinaryRulesOnly() {
    session.insert(new Mark(1));
    session.insert(new Mark(7));
    lookAfter(11, 1);

    assertThat(seen).containsExactly(0.0, 7.0);
  }

  @Test
  void aTimeWindowThatEmptiesTakesItsConclusionAway() {
    session.insert(new Link(1, 0));
    lookAfter(4, 3);
    lookAfter(2, 3);

    assertThat(seen).containsExactly(0.5, 0.0);
  }

  @Test
  void aLengthWindowKeepsTheLatestEvents() {
    for (int target : new int[] {4, 2, 6}) {
      session.insert(new Link(2, target));
      lookAfter(1, 4);
    }

    assertThat(seen).containsExactly(0.5, 1 - 0.5 * 0.75, 1 - 0.75 * 0.25);
  }

  @Test
  void aLabelFollowsACountOverAWindow() {
    session.insert(new Link(3, 0));
    lookAfter(3, 5);
    session.insert(new Link(3, 0));
    lookAfter(1, 5);
    lookAfter(2, 5);
    lookAfter(9, 5);

    assertThat(seen).containsExactly(0.25, 0.5, 0.25, 0.0);
  }

  @ParameterizedTest
  @CsvSource({"6, dated, false", "6, dated, true", "7, dated and recent, true"})
  void anEventThatIsInsertedTooLateCountsForNothingAndIsLoggedOnce(
      int id, String rule, boolean fired) {
    session.<SessionPseudoClock>getSessionClock().advanceTime(60, TimeUnit.SECONDS);
    if (fired) {
      session.fireAllRules();
    }
    session.insert(new Sensor(id, 1_000, 0));
    session.insert(new Sensor(id, 2_000, 0));

    String log = Rules.logOf(() -> lookAfter(0, id));

    assertThat(seen).containsExactly(0.0);
    assertThat(log)
        .containsOnlyOnce("had already expired")
        .contains("rule \"" + rule + "\"", "1970-01-01T00:01:00Z");
  }

  @Test
  void anEventThatExpiresInItsOwnTimeIsNotLogged() {
    String log =
        Rules.logOf(
            () -> {
              session.insert(new Sensor(6, 0, 0));
              lookAfter(11, 6);
              session.insert(new Sensor(7, 11_000, 0));
              lookAfter(11, 7);
            });

    assertThat(log).doesNotContain("expired");
  }

  private void lookAfter(int seconds, int hot) {
    session.<SessionPseudoClock>getSessionClock().advanceTime(seconds, TimeUnit.SECONDS);
    session.insert(hot);
    session.fireAllRules();
  }
}
