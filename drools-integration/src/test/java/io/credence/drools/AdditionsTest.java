package io.credence.drools;

import static org.assertj.core.api.Assertions.assertThat;

import io.credence.aproblog.Settings;
import io.credence.drools.shop.Link;
import io.credence.drools.shop.Mark;
import io.credence.drools.shop.Sensor;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.kie.api.KieBase;
import org.kie.api.runtime.KieSession;

/** Sessions that are large enough for junction trees, with the rules that authors add to them. */
class AdditionsTest {
  private static final int STEPS = Integer.getInteger("credence.test.steps", 10);

  private static final String ACCOUNTS =
      """
      function java.util.List accounts() {
          java.util.List all = new java.util.ArrayList();
          for ( int n = 0; n < 66; n++ ) { all.add( n ); }
          return all;
      }
      uncertain Storm( n : int )
      uncertain fact Storm( 0 ) observed 2 of 10
      uncertain rule "theft" observed 10 of 100 when $n : Integer() from accounts() then Hot( $n ) end
      uncertain rule "storm" observed 3 of 20 when $n : Integer() from accounts() Storm() then Hot( $n ) end
      uncertain rule "shows" observed 9 of 10 when Hot( $n : n ) then Wet( $n ) end
      """;

  @Test
  void aChangedSessionWithAllOfThemAgreesWithAFreshOne() {
    Scenario scenario =
        new Scenario(
                "additions",
                ACCOUNTS
                    + """
                    uncertain Lax( n : int )
                    uncertain Infected( n : int )
                    uncertain Alarm( n : int )
                    uncertain Mule( a : int, b : int )
                    uncertain fact Storm( 1 ) observed 1 of 10
                    uncertain rule "audits" observed $s.hits of 9 when $s : Sensor() then Lax( $s.id ) end
                    uncertain rule "lax" observed 2 of 20 when $n : Integer() from accounts() Lax( n == $n / 8 ) then Hot( $n ) end
                    uncertain rule "infects" observed 5 of 10 when Hot( n < 6 ) then Infected( 0 ) end
                    uncertain rule "spreads" observed 4 of 10 when $n : Integer( intValue < 6 ) from accounts() Infected() then Hot( $n ) end
                    uncertain rule "score" probability( 0.01 + $m.n / 100.0 ) when $m : Mark() then Wet( $m.n ) end
                    uncertain rule "any" when exists ( Wet( $n : n, n > 50 ) and not Mark( n == $n ) ) then Alarm( 0 ) end
                    uncertain rule "three" observed 8 of 10 when at least 3 of Hot() then Alarm( 0 ) end
                    uncertain rule "mule" when $l : Link() Hot( n == $l.source ) Wet( n == $l.target ) then Mule( $l.source, $l.target ) end
                    evidence rule "seen" when Long( $n : intValue, intValue % 3 == 0 ) then Wet( $n ) end
                    evidence rule "unseen" when Long( $n : intValue, intValue % 3 != 0 ) then not Wet( $n ) end
                    """)
            .settings(Settings.defaults().withSamples(64))
            .mostFacts(60)
            .facts(r -> new Mark(r.nextInt(66)), LiveSessionTest::move)
            .facts(r -> new Link(r.nextInt(66), r.nextInt(66)), LiveSessionTest::redirect)
            .facts(r -> new Sensor(r.nextInt(8), r.nextInt(2), 5), LiveSessionTest::recount)
            .facts(r -> LiveSessionTest.distinct(r, r.nextInt(66)));
    KieSession session = scenario.live().newKieSession();

    SessionWalk walk = new SessionWalk(scenario, session, 1).walk(STEPS);

    assertThat(walk.conclusionsCompared).isGreaterThan(128 * STEPS);
    assertThat(walk.checksWithProblems).isLessThan(walk.checks / 2);
    assertThat(Rules.conclusions(session).values()).allMatch(fact -> fact.estimate().exact());
  }

  @Test
  void theLogNamesOnceTheRuleThatHasChangesSolveARegionAgain() {
    KieBase base =
        Rules.load(
            ACCOUNTS
                + """
                uncertain rule "copies" observed 1 of 9 when Hot( $n : n, n < 59 ) $d : Integer() from [1, 7]
                then Hot( $n + $d ) end
                uncertain rule "marked" observed 1 of 9 when Mark( $n : n ) then Wet( $n ) end
                """);
    KieSession session = base.newKieSession();

    String first = Rules.logOf(session::fireAllRules);
    String later =
        Rules.logOf(
            () ->
                IntStream.range(0, 2)
                    .forEach(
                        n -> {
                          session.insert(new Mark(n));
                          session.fireAllRules();
                        }));

    assertThat(first).doesNotContain("again");
    assertThat(later)
        .containsOnlyOnce("again, because rule \"copies\" ties them together too tightly");
  }
}
