package io.credence.drools;

import static io.credence.drools.Rules.assertProbability;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.credence.drools.internal.reflect.DroolsInternals;
import io.credence.drools.shop.Hot;
import io.credence.drools.shop.Link;
import io.credence.drools.shop.Mark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.kie.api.KieBase;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.KieSessionConfiguration;
import org.kie.api.runtime.conf.PersistedSessionOption;
import org.kie.api.time.SessionPseudoClock;

/** {@code drools-reliability} with its H2 store, which the profile for Drools 10.1 brings. */
public class ReliabilityTest {
  /** A global would be stored with the session. */
  public static final List<String> FIRED = new CopyOnWriteArrayList<>();

  private static final String CORE = "org.drools.reliability.core.";
  private static final String STORAGE = CORE + "StorageManagerFactory";
  private static KieBase base;

  private KieSession session;
  private long id = -1;
  private PersistedSessionOption.SafepointStrategy safepoints =
      PersistedSessionOption.SafepointStrategy.ALWAYS;
  private String activations = "NONE";

  @BeforeAll
  static void load() {
    assumeTrue(Rules.CLASSES.getResource("org/drools/reliability/h2mvstore") != null);
    DroolsInternals.sendStatic(STORAGE, "get", "h2mvstore");
    DroolsInternals.sendStatic(CORE + "SimpleReliableObjectStoreFactory", "get", "core");
    DroolsInternals.sendStatic(CORE + "ReliableGlobalResolverFactory", "get", "core");
    base =
        Rules.load(
            """
            import java.util.List; import io.credence.drools.shop.Link; import io.credence.drools.ReliabilityTest;
            declare Link @role( event ) @expires( 10s ) end
            uncertain rule "marks" probability( 0.5 ) when Mark( $n : n ) not Wet( n == $n ) then Hot( $n ) end
            uncertain rule "links" probability( 0.25 ) when Link( $n : target ) then Hot( $n ) end
            uncertain rule "spreads" probability( 0.5 ) when Hot( n == 1 ) then Wet( 9 ) end
            rule "alert" when Hot( $n : n, probability > 0.6 ) then ReliabilityTest.FIRED.add( "alert " + $n ); end
            rule "logical" when Hot( n == 7, probability > 0.6 ) Mark( $n : n, n == 7 ) Integer( $i : intValue ) from List.of( 1, 2 )
            then ReliabilityTest.FIRED.add( "logical" ); insertLogical( "mark " + ( $n + $i ) ); end
            rule "further" when String( this == "mark 8" )
            then ReliabilityTest.FIRED.add( "further" ); insertLogical( Uncertain.of( new Hot( 8 ), 0.5 ) ); end
            """);
  }

  @BeforeEach
  void forget() {
    FIRED.clear();
  }

  @AfterAll
  static void deleteStore() throws IOException {
    Files.deleteIfExists(Path.of("h2mvstore.db"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"NONE", "ACTIVATION_KEY"})
  void conclusionsComeBackAndEventsKeepTheirTimesAndNothingFiresTwice(String strategy) {
    activations = strategy;
    open(PersistedSessionOption.newSession());
    session.insert(new Mark(1));
    session.fireAllRules();
    session.insert(new Link(0, 1));
    session.insert(Uncertain.of(new Hot(2), 0.5));
    session.insert(LabelValue.of("spreads", "0.2"));
    advance(6);

    crash();
    advance(3);
    assertProbability(session, "Hot(1)", 1 - 0.5 * 0.75);
    assertProbability(session, "Wet(9)", 0.625 * 0.2);
    assertThat(Rules.facts(session, InferenceProblem.class)).isEmpty();
    assertThat(FIRED).containsExactly("alert 1");

    session.insert(Evidence.of(new Hot(2), true));
    crash();
    advance(2);
    assertProbability(session, "Hot(1)", 0.5);
    assertProbability(session, "Hot(2)", 1);
    assertThat(FIRED).containsExactly("alert 1", "alert 2");
  }

  @Test
  void aMatchOfAConclusionThatWasWaitingFiresOnce() {
    activations = "ACTIVATION_KEY";
    open(PersistedSessionOption.newSession());
    session.insert(Uncertain.of(new Hot(2), 0.7));
    session.insert(Uncertain.of(new Hot(3), 0.7));
    session.fireAllRules(1);

    crash();
    session.fireAllRules();

    assertThat(FIRED).containsExactlyInAnyOrder("alert 2", "alert 3");
  }

  @ParameterizedTest
  @EnumSource(names = {"ALWAYS", "AFTER_FIRE"})
  void logicalFactsKeepTheirSupport(PersistedSessionOption.SafepointStrategy strategy) {
    safepoints = strategy;
    open(PersistedSessionOption.newSession());
    session.insert("stated");
    session.insert(new Mark(7));
    session.insert(new Link(0, 7));
    advance(6);

    crash();
    advance(1);
    crash();
    advance(2);
    assertProbability(session, "Hot(8)", 0.5);
    assertThat(Rules.facts(session, String.class)).hasSize(3);
    advance(2);

    assertThat(Rules.conclusions(session)).containsOnlyKeys("Hot(7)");
    assertThat(Rules.facts(session, String.class)).containsExactly("stated");
    assertThat(FIRED).containsExactlyInAnyOrder("alert 7", "logical", "logical", "further");
  }

  @Test
  void aLogicalFactGoesIfItsSupportIsDeletedBeforeTheFirstFiring() {
    open(PersistedSessionOption.newSession());
    session.insert(new Mark(7));
    session.insert(new Link(0, 7));
    session.fireAllRules();

    crash();
    session.delete(session.getFactHandle(Rules.facts(session, Mark.class).get(0)));
    session.fireAllRules();

    assertThat(Rules.facts(session, String.class)).isEmpty();
    assertThat(Rules.conclusions(session)).containsOnlyKeys("Hot(7)");
  }

  private void open(PersistedSessionOption option) {
    KieSessionConfiguration configuration = Snapshots.pseudoClock();
    configuration.setOption(
        option
            .withPersistenceStrategy(PersistedSessionOption.PersistenceStrategy.STORES_ONLY)
            .withSafepointStrategy(safepoints)
            .withActivationStrategy(
                PersistedSessionOption.ActivationStrategy.valueOf(activations)));
    session = base.newKieSession(configuration, null);
  }

  /** Closes the store's file without a word to the session, and opens both again. */
  private void crash() {
    id = id < 0 ? session.getIdentifier() : id;
    Object factory = DroolsInternals.sendStatic(STORAGE, "get");
    DroolsInternals.send(DroolsInternals.get(factory, "getStorageManager"), "restart");
    open(PersistedSessionOption.fromSession(id));
  }

  private void advance(int seconds) {
    session.<SessionPseudoClock>getSessionClock().advanceTime(seconds, TimeUnit.SECONDS);
    session.fireAllRules();
  }
}
