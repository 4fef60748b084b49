package io.credence.drools;

import static io.credence.drools.Rules.assertProbability;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.credence.aproblog.InputException;
import io.credence.drools.shop.Customer;
import io.credence.drools.shop.Hot;
import io.credence.drools.shop.Link;
import io.credence.drools.shop.Mark;
import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.kie.api.KieBase;
import org.kie.api.conf.EqualityBehaviorOption;
import org.kie.api.conf.KieBaseMutabilityOption;
import org.kie.api.io.ResourceType;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.KieSessionConfiguration;
import org.kie.api.time.SessionPseudoClock;
import org.kie.internal.utils.KieHelper;

/** Drools' own marshaller, on a session with uncertain rules. */
class RestartTest {
  private static final String RULES =
      """
      import io.credence.drools.shop.Link;
      global java.util.List fired;
      declare Link @role( event ) @expires( 10s ) end
      uncertain rule "marks" probability( 0.5 ) when Mark( $n : n ) not Wet( n == $n ) then Hot( $n ) end
      uncertain rule "links" probability( 0.25 ) when Link( $n : target ) then Hot( $n ) end
      uncertain rule "spreads" probability( 0.5 ) when Hot( n == 1 ) then Wet( 9 ) end
      uncertain rule "risky" probability( 0.5 ) when $c : Customer() then Risky( $c ) end
      rule "alert" when $m : Mark( $n : n ) Hot( n == $n, probability > 0.6 )
      then fired.add( "alert " + $n ); insertLogical( "alert" ); end
      rule "alerted" when String() then end
      rule "take" when $f : Hot( n == 5 ) then fired.add( "took" ); delete( $f ); end
      rule "old" when Risky( customer.name == "old" ) then fired.add( "old" ); end
      """;

  private static KieBase base;
  private final List<String> fired = new ArrayList<>();

  @BeforeAll
  static void load() {
    Snapshots.assumeMarshaller();
    base = Rules.load(RULES);
  }

  @ParameterizedTest
  @ValueSource(strings = {"defaults", "equality", "immutable", "one thread"})
  void eventsKeepTheirTimesAndLogicalFactsTheirSupportAndNothingFiresTwice(String option)
      throws Exception {
    KieBase own =
        switch (option) {
          case "equality" -> Rules.load(RULES, EqualityBehaviorOption.EQUALITY);
          case "immutable" -> Rules.load(RULES, KieBaseMutabilityOption.DISABLED);
          // The executable model cannot mix sessions with and without thread safety.
          case "one thread" -> Rules.load(RULES);
          default -> base;
        };
    KieSessionConfiguration configuration = Snapshots.pseudoClock(!option.equals("one thread"));
    KieSession session = ready(own.newKieSession(configuration, null));
    session.insert(new Mark(1));
    session.insert(new Link(0, 1));
    advance(session, 6);

    session = ready(Snapshots.restart(session, own));
    advance(session, 3);
    assertProbability(session, "Hot(1)", 1 - 0.5 * 0.75);
    assertProbability(session, "Wet(9)", 0.625 * 0.5);
    assertThat(Rules.facts(session, String.class)).containsExactly("alert");

    advance(session, 2);
    assertProbability(session, "Hot(1)", 0.5);
    assertThat(Rules.facts(session, String.class)).isEmpty();
    assertThat(fired).containsExactly("alert 1");
  }

  @Test
  void anEventThatExpiredSinceTheLastFiringIsGone() throws Exception {
    KieSession session = open(new Link(0, 1));
    session.<SessionPseudoClock>getSessionClock().advanceTime(11, TimeUnit.SECONDS);

    session = restart(session);
    session.fireAllRules();

    assertThat(session.getObjects()).isEmpty();
  }

  @Test
  void aMatchThatWasWaitingFiresOnce() throws Exception {
    KieSession session = open();
    session.insert(new Mark(1));
    session.insert(new Link(0, 1));
    session.fireAllRules(0);

    restart(restart(session)).fireAllRules();

    assertThat(fired).containsExactly("alert 1");
  }

  @Test
  void aSessionThatNeverFiredKeepsItsInputs() throws Exception {
    KieSession session = base.newKieSession();
    session.insert(Uncertain.of(new Hot(1), 0.5));
    session.insert(Evidence.likelihood(new Hot(1), 0.6, 0.2));
    session.insert(LabelValue.of("spreads", "0.2"));

    session = restart(session);
    session.fireAllRules();

    assertProbability(session, "Wet(9)", 0.75 * 0.2);
    assertThat(Rules.facts(session, InferenceProblem.class)).isEmpty();
  }

  @Test
  void aDeletedConclusionStaysAwayUntilAMatchBehindItChanges() throws Exception {
    KieSession session = restart(open(new Mark(5)));
    session.fireAllRules();
    assertThat(fired).containsExactly("took");

    for (boolean beforeSnapshot : new boolean[] {true, false}) {
      session = beforeSnapshot ? session : restart(session);
      session.delete(session.getFactHandle(Rules.facts(session, Mark.class).get(0)));
      session.insert(new Mark(5));
      session = beforeSnapshot ? restart(restart(session)) : session;
      session.fireAllRules();
    }
    assertThat(fired).containsExactly("took", "took", "took");

    session.insert(new Mark(2));
    session = restart(session);
    session.fireAllRules();
    assertThat(fired).hasSize(3);

    session = restart(session);
    session.delete(session.getFactHandle(Rules.conclusions(session).get("Hot(2)")));
    session.fireAllRules();
    assertThat(Rules.conclusions(session)).isEmpty();
  }

  @Test
  void anotherSessionsConclusionIsRefusedAlsoBeforeTheFirstFiring() throws Exception {
    KieSession session = restart(open(new Mark(1)));
    session.insert(Rules.conclusions(open(new Mark(2))).get("Hot(2)"));

    assertThatThrownBy(session::fireAllRules).hasMessageContaining("Hot(2) was inserted");
  }

  @Test
  void anObjectThatChangesBeforeTheFirstFiringReachesOrdinaryRules() throws Exception {
    KieSession session = restart(open(new Customer("young", 1)));
    Customer customer = Rules.facts(session, Customer.class).get(0);
    customer.setName("old");
    session.update(session.getFactHandle(customer), customer);
    session.fireAllRules();

    assertThat(fired).containsExactly("old");
  }

  @Test
  void conclusionsAreDerivedAgainByALaterVersionOfTheRules() throws Exception {
    KieBase later =
        Rules.load(
            RULES
                .replace("\"marks\" probability( 0.5 )", "\"marks\" probability( 0.75 )")
                .replaceAll("uncertain rule \"spreads\".*", ""));

    KieSession session = ready(Snapshots.restart(open(new Mark(1)), later));
    assertProbability(session, "Hot(1)", 0.5);
    KieSession unfired = session;
    assertThatThrownBy(() -> Credence.export(unfired)).hasMessageContaining("fireAllRules()");
    session.fireAllRules();

    assertThat(Rules.conclusions(session)).containsOnlyKeys("Hot(1)");
    assertProbability(session, "Hot(1)", 0.75);
    assertThat(fired).containsExactly("alert 1");
  }

  @Test
  void aStreamGoesOnUnderFireUntilHaltWithTheGlobalsThatAreSetAgain() throws Exception {
    KieBase streams =
        Rules.load(
            """
            import io.credence.drools.shop.Link;
            global java.util.List fired; global Double rate;
            declare Link @role( event ) end
            uncertain rule "recent" probability( rate ) when Link() over window:time( 5s ) from entry-point "links"
            then Hot( 1 ) end
            rule "note" when $f : Hot() then fired.add( "" + $f.getProbability() ); end
            rule "stop" salience -1 when $n : Integer() then delete( $n ); drools.halt(); end
            """);
    KieSession session = ready(streams.newKieSession(Snapshots.pseudoClock(), null));
    session.setGlobal("rate", 0.5);
    session.getEntryPoint("links").insert(new Link(0, 1));
    advance(session, 3);
    session.getEntryPoint("links").insert(new Link(0, 2));
    advance(session, 1);

    session = ready(Snapshots.restart(session, streams));
    session.setGlobal("rate", 0.5);
    session.insert(1);
    session.fireUntilHalt();
    assertThat(fired).containsExactly("0.5", "0.75");

    advance(session, 2);
    assertThat(fired).containsExactly("0.5", "0.75", "0.5");
  }

  /** This is how jBPM undoes a transaction. */
  @Test
  void aSnapshotReplacesWhatALiveSessionHolds() throws Exception {
    KieSession session = open(new Mark(1), new Mark(1));
    byte[] snapshot = Snapshots.of(session);
    session.insert(new Mark(2));
    session.insert(new Mark(1));
    session.fireAllRules();
    fired.clear();

    Snapshots.marshaller(base).unmarshall(new ByteArrayInputStream(snapshot), session);
    session.insert(new Mark(3));
    session.fireAllRules();

    assertThat(Rules.conclusions(session)).containsOnlyKeys("Hot(1)", "Hot(3)", "Wet(9)");
    assertProbability(session, "Hot(1)", 0.75);
    assertThat(fired).isEmpty();
  }

  @Test
  void aSnapshotHoldsNothingOfTheUncertainRulesMatches() throws Exception {
    String snapshot = new String(Snapshots.of(open(new Mark(1))), StandardCharsets.ISO_8859_1);

    assertThat(snapshot).doesNotContain("marks", "spreads", "(credence ");
  }

  @Test
  void aSnapshotOfOtherRulesIsRefused() throws Exception {
    byte[] snapshot = Snapshots.of(open(new Mark(1)));
    KieBase other = Rules.load("uncertain rule other when Mark() then Hot( 2 ) end");

    assertThatThrownBy(
            () -> Snapshots.marshaller(other).unmarshall(new ByteArrayInputStream(snapshot)))
        .hasMessageContaining("other rules, such as \"acme.alert\"");
    assertRefused(other, snapshot, "other rules");
    KieBase declaring = Rules.load("uncertain Rain() uncertain fact Rain() probability( 0.5 )");
    assertRefused(base, Snapshots.of(Rules.run(declaring)), "Rain");
  }

  @Test
  void aSnapshotThatIsCutShortIsRefused() throws Exception {
    byte[] snapshot = Snapshots.of(open(new Mark(1)));
    // Drools cuts its stream into blocks of 1,024 bytes, each after a heading of five.
    for (int length : new int[] {0, 3, 4, 7, 500, 1033, snapshot.length - 1}) {
      assertRefused(base, Arrays.copyOf(snapshot, length), "cut short");
    }
    assertRefused(base, "{\"facts\": []}".getBytes(StandardCharsets.UTF_8), "did not write it");
    assertProbability(Credence.restore(base, new ByteArrayInputStream(snapshot)), "Hot(1)", 0.5);
  }

  @Test
  void plainDrlPersistsAsWithoutCredenceAndTakesItsOldSnapshots(@TempDir Path folder)
      throws Exception {
    String rule = "package acme; rule r when Integer() then insertLogical( \"seen\" ); end";
    KieBase without = new KieHelper().addContent(rule, ResourceType.DRL).build();
    KieBase with = Credence.load(Files.writeString(folder.resolve("plain.drl"), rule));

    KieSession session = Snapshots.restart(Snapshots.restart(Rules.run(without, 1), with), with);

    assertThat(session.fireAllRules()).isZero();
    assertThat(Rules.facts(session, Object.class)).containsExactlyInAnyOrder(1, "seen");
    session.delete(session.getFactHandle(Rules.facts(session, Integer.class).get(0)));
    session.fireAllRules();
    assertThat(session.getObjects()).isEmpty();
    assertRefused(without, Snapshots.of(open(new Mark(1))), "does not fit");
  }

  private static void assertRefused(KieBase rules, byte[] snapshot, String reason) {
    assertThatThrownBy(() -> Credence.restore(rules, new ByteArrayInputStream(snapshot)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(reason);
  }

  private KieSession open(Object... facts) {
    KieSession session = ready(base.newKieSession(Snapshots.pseudoClock(), null));
    Arrays.stream(facts).forEach(fact -> session.insert(fact));
    session.fireAllRules();
    return session;
  }

  private KieSession restart(KieSession session) throws Exception {
    return ready(Snapshots.restart(session, base));
  }

  private KieSession ready(KieSession session) {
    session.setGlobal("fired", fired);
    return session;
  }

  private static void advance(KieSession session, int seconds) {
    session.<SessionPseudoClock>getSessionClock().advanceTime(seconds, TimeUnit.SECONDS);
    session.fireAllRules();
  }
}
