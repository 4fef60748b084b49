package io.credence.drools;

import static org.assertj.core.api.Assertions.assertThat;

import io.credence.beta.Opinion;
import io.credence.drools.shop.Hot;
import io.credence.drools.shop.Link;
import io.credence.drools.shop.Mark;
import io.credence.drools.shop.Sensor;
import io.credence.drools.shop.Wet;
import io.credence.drools.spi.fact.FactShape;
import io.credence.drools.spi.fact.FactText;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.drools.core.common.InternalFactHandle;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.kie.api.KieBase;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.rule.FactHandle;
import org.kie.api.time.SessionPseudoClock;

/**
 * Makes the same random changes to two sessions, one of which is stored and restored at random
 * points, also between a change and its firing. Their facts and their firings must be the same.
 */
class RestartWalkTest {
  private static final int USUAL_STEPS = 60;
  private static final int STEPS = Integer.getInteger("credence.test.steps", USUAL_STEPS);

  /** Rules that note each firing, with and without truth maintenance. */
  private static final String WATCHING =
      """
      global java.util.List fired;
      global java.util.function.Consumer seen;
      rule "note any" when $f : UncertainFact() then seen.accept( $f ); end
      rule "note likely" when $f : Hot( chanceAbove( 0.4 ) > 0.55 )
      then fired.add( "likely " + $f ); insertLogical( "likely " + $f ); end
      rule "note problem" when $p : InferenceProblem() then fired.add( "problem " + $p.getKind() ); end
      """;

  /** A longer walk, by {@code -Dcredence.test.steps}, takes every scenario. */
  static Stream<Scenario> scenarios() {
    int most = STEPS > USUAL_STEPS ? Integer.MAX_VALUE : Rules.EXECUTABLE ? 1 : 4;
    return Stream.concat(Stream.of(events()), LiveSessionTest.scenarios().stream()).limit(most);
  }

  /** Events in windows, and logical facts that come from conclusions and lead to further ones. */
  private static Scenario events() {
    return new Scenario(
            "events",
            """
            import io.credence.drools.shop.Mark; import io.credence.drools.shop.Link;
            declare Mark @role( event ) @expires( 20s ) end
            declare Link @role( event ) @expires( 30s ) end
            declare Review n : int @key end
            uncertain Calm( n : int )
            uncertain rule "lasting" observed 3 of 5 when Mark( $n : n ) then Hot( $n ) end
            uncertain rule "recent" beta( 2, 3 ) when Link( $s : source, $t : target ) over window:time( 9s )
            Hot( n == $s ) then Wet( $t ) end
            uncertain rule "burst" probability( $n / 40 )
            when accumulate( Link() over window:time( 12s ); $n : count( 1 ) ) then Hot( 4 ) end
            uncertain rule "unanswered" observed 1 of 2 when $m : Mark( $n : n )
            not Link( source == $n, this after[ 0s, 6s ] $m ) then Wet( $n + 10 ) end
            uncertain rule "reviewed" observed $s.hits of 6 when Review( $n : n ) $s : Sensor() not Wet( n == $n )
            then Calm( $n ) end
            rule "review" when Hot( $n : n, probability > 0.5 )
            then fired.add( "review " + $n ); insertLogical( new Review( $n ) ); end
            rule "suspect" when Sensor( $n : id, hits > 3 )
            then fired.add( "suspect " + $n ); insertLogical( Evidence.likelihood( new Wet( $n ), 0.8, 0.3 ) ); end
            rule "alert" when Sensor( $n : id ) Calm( n == $n, probability > 0.2 ) then fired.add( "alert " + $n ); end
            rule "event" when Mark( $n : n ) then fired.add( "event " + $n ); end
            """)
        .facts(r -> new Mark(r.nextInt(4)))
        .facts(r -> new Link(r.nextInt(4), r.nextInt(4)))
        .facts(r -> new Sensor(r.nextInt(4), r.nextInt(6), 5), LiveSessionTest::recount)
        .facts(r -> Uncertain.of(new Wet(r.nextInt(4)), Opinion.observed(r.nextInt(4), 3)))
        .facts(r -> Evidence.likelihood(new Hot(r.nextInt(4)), 0.3, 0.6));
  }

  @ParameterizedTest
  @MethodSource("scenarios")
  void aSessionThatRestartsEqualsOneThatNeverStopped(Scenario scenario) throws Exception {
    Snapshots.assumeMarshaller();
    long seed = Long.getLong("credence.test.seed", 0);
    String rules = scenario.uncertainRules + WATCHING;
    // Each has its own classes for the declared types, as a new process would.
    List<KieBase> bases =
        List.of(Rules.load(scenario.settings, rules), Rules.load(scenario.settings, rules));
    Walker steady = new Walker(scenario, bases.get(0), seed);
    Walker restarted = new Walker(scenario, bases.get(0), seed);
    Random when = new Random(seed + 1);
    int restarts = 0;
    int firings = 0;
    for (int step = 0; step < STEPS; step++) {
      for (int changes = when.nextInt(4); changes >= 0; changes--) {
        if (when.nextInt(4) == 0) {
          // Drools evaluates the rules for a snapshot, which may take a logical fact away early.
          Snapshots.of(steady.session);
          restarted.use(Snapshots.restart(restarted.session, bases.get(++restarts % 2)));
        }
        if (changes > 0) {
          steady.change();
          restarted.change();
        }
      }
      List<String> expected = steady.fire();
      assertThat(restarted.fire()).as("the firings of step %d", step).isEqualTo(expected);
      assertThat(textsOf(restarted.session)).isEqualTo(textsOf(steady.session));
      if (when.nextInt(8) == 0) {
        restarted.use(Snapshots.restart(restarted.session, bases.get(++restarts % 2)));
        assertThat(restarted.session.fireAllRules()).as("firings after step %d", step).isZero();
      }
      firings += expected.size();
    }

    assertThat(restarts).isGreaterThan(STEPS / 4);
    assertThat(firings).isGreaterThan(STEPS / 4);
  }

  private static List<String> textsOf(KieSession session) {
    return Rules.facts(session, Object.class).stream()
        .map(RestartWalkTest::textOf)
        .sorted()
        .toList();
  }

  /** A customer's age is no part of a conclusion's identity. The shift avoids rounding's edges. */
  private static String textOf(Object fact) {
    if (fact instanceof UncertainFact own) {
      return "%s %.8f %.8f"
          .formatted(
              FactText.atom(own).replaceAll("(Customer\\(\"\\w+\"),\\d", "$1"),
              own.getProbability() + 1.23e-9,
              own.getVariance() + 1.23e-9);
    }
    return fact instanceof InferenceProblem problem ? problem.getKind().name() : FactText.of(fact);
  }

  /** One of the two sessions. It knows its facts by the numbers of their handles. */
  private static final class Walker {
    private record Inserted(Scenario.Kind<?> kind, long id) {}

    private final Scenario scenario;
    private final Random random;
    private final List<Inserted> facts = new ArrayList<>();
    private final List<String> fired = new ArrayList<>();
    private final Set<String> known = new HashSet<>();
    private KieSession session;

    Walker(Scenario scenario, KieBase base, long seed) {
      this.scenario = scenario;
      random = new Random(seed);
      use(base.newKieSession(Snapshots.pseudoClock(), null));
    }

    void use(KieSession next) {
      session = next;
      session.setGlobal("fired", fired);
      session.setGlobal("seen", (Consumer<UncertainFact>) this::see);
    }

    /**
     * A conclusion borrows its objects from any one of its matches, and is updated when that one
     * goes. Which it is differs by session, so such updates count only if something has changed.
     */
    private void see(UncertainFact fact) {
      if (FactShape.of(fact).isPlain() || !known.contains(textOf(fact))) {
        fired.add(textOf(fact));
      }
    }

    List<String> fire() {
      fired.clear();
      session.fireAllRules();
      known.clear();
      for (UncertainFact fact : Rules.facts(session, UncertainFact.class)) {
        known.add(textOf(fact));
      }
      return fired.stream().sorted().toList();
    }

    void change() {
      Map<Long, FactHandle> handles = new TreeMap<>();
      session.getFactHandles().forEach(handle -> handles.put(idOf(handle), handle));
      facts.removeIf(expired -> !handles.containsKey(expired.id));
      if (random.nextInt(5) == 0) {
        session.<SessionPseudoClock>getSessionClock().advanceTime(4, TimeUnit.SECONDS);
      } else if (facts.isEmpty() || facts.size() < random.nextInt(scenario.mostFacts)) {
        Scenario.Kind<?> kind = scenario.kinds.get(random.nextInt(scenario.kinds.size()));
        facts.add(new Inserted(kind, idOf(session.insert(kind.maker().apply(random)))));
      } else {
        Inserted old = facts.get(random.nextInt(facts.size()));
        if (old.kind.edit() == null || random.nextInt(3) == 0) {
          session.delete(handles.get(old.id));
        } else {
          edit(old.kind, handles.get(old.id));
        }
      }
    }

    @SuppressWarnings("unchecked") // The kind made this fact.
    private <T> void edit(Scenario.Kind<T> kind, FactHandle handle) {
      T fact = (T) session.getObject(handle);
      kind.edit().apply(fact, random);
      session.update(handle, fact);
    }

    private static long idOf(FactHandle handle) {
      return ((InternalFactHandle) handle).getId();
    }
  }
}
