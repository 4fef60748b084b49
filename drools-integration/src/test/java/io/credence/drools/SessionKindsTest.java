package io.credence.drools;

import static io.credence.drools.Rules.assertProbability;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.credence.drools.internal.session.KieBaseState;
import io.credence.drools.shop.Hot;
import io.credence.drools.shop.Link;
import io.credence.drools.shop.Mark;
import io.credence.drools.shop.Sensor;
import io.credence.drools.shop.Wet;
import io.credence.drools.spi.session.SessionProgram;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.kie.api.KieBase;
import org.kie.api.KieServices;
import org.kie.api.command.Command;
import org.kie.api.command.KieCommands;
import org.kie.api.conf.EqualityBehaviorOption;
import org.kie.api.conf.SequentialOption;
import org.kie.api.runtime.ExecutionResults;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.KieSessionsPool;
import org.kie.api.runtime.StatelessKieSession;
import org.kie.api.runtime.rule.FactHandle;
import org.kie.api.runtime.rule.QueryResults;

/** Each way of opening and firing a session. One mark makes its Hot 0.5 likely, and two 0.75. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class SessionKindsTest {
  private static final String RULES =
      """
      global java.util.Collection seen;
      uncertain rule "heats" probability( 0.5 ) when Mark( $n : n ) then Hot( $n ) end
      uncertain rule "dries" when Mark( $n : n ) not Hot( n == $n ) then Wet( $n ) end
      rule "report" when Hot( $n : n, $p : probability ) then seen.add( $n + ":" + $p ); end
      rule "unheated" agenda-group "eager" auto-focus true when Mark( $n : n ) not Hot( n == $n )
      then seen.add( "stale " + $n ); end
      rule "unmarked" salience 9 when Hot( $n : n ) not Mark( n == $n ) then seen.add( "stale " + $n ); end
      rule "torn" when Hot( $n : n, $p : probability ) Wet( n == $n, probability != 1 - $p )
      then seen.add( "torn " + $n ); end
      rule "locked" agenda-group "locked" lock-on-active true when $s : Sensor() Hot()
      then insert( new Mark( 9 ) ); modify( $s ) { setHits( $s.getHits() + 1 ) } end
      query hot( double least ) $hot : Hot( probability >= least ) end
      """;
  private static final KieBase BASE = Rules.load(RULES);

  private final List<String> seen = Collections.synchronizedList(new ArrayList<>());

  @Test
  void aStatelessSessionConcludesAfreshEachTime() {
    StatelessKieSession session = BASE.newStatelessKieSession();
    session.setGlobal("seen", seen);

    session.execute(List.of(new Mark(1), new Mark(1)));
    session.execute(new Mark(1));

    assertThat(seen).containsExactly("1:0.75", "1:0.5");
  }

  @Test
  void sequentialModeIsRefused() {
    StatelessKieSession session = Rules.load(RULES, SequentialOption.YES).newStatelessKieSession();
    session.setGlobal("seen", seen);

    assertThatThrownBy(() -> session.execute(new Mark(1)))
        .hasStackTraceContaining("cannot run in sequential mode");
    assertThat(seen).isEmpty();
  }

  @Test
  void equalityModeKeepsConclusionsAndEvidenceApart() {
    KieSession session = open(Rules.load(RULES, EqualityBehaviorOption.EQUALITY));
    session.insert(new Mark(1));
    session.fireAllRules();
    session.insert(new Mark(1));
    session.fireAllRules();
    session.insert(Evidence.of(new Wet(1), false));
    session.fireAllRules();

    assertThat(seen).containsExactly("1:0.5", "1:0.75", "1:1.0");
  }

  @Test
  void aBatchOfCommandsCanFireAndQuery() {
    KieCommands commands = KieServices.get().getCommands();
    List<Command<?>> batch =
        List.of(
            commands.newSetGlobal("seen", seen),
            commands.newInsertElements(List.of(new Mark(1), new Mark(1), new Mark(2))),
            commands.newFireAllRules(),
            commands.newQuery("found", "hot", new Object[] {0.6}));

    ExecutionResults results =
        BASE.newStatelessKieSession().execute(commands.newBatchExecution(batch));

    assertThat((QueryResults) results.getValue("found"))
        .map(row -> ((Hot) row.get("$hot")).getProbability())
        .containsExactly(0.75);
  }

  @Test
  void aQueryBetweenFiringsLosesNoChange() {
    KieSession session = open(BASE);
    FactHandle mark = session.insert(new Mark(1));
    session.fireAllRules();
    session.delete(mark);
    assertThat(session.getQueryResults("hot", 0.1).size()).isEqualTo(1);

    session.fireAllRules();

    assertThat(session.getQueryResults("hot", 0.1).size()).isZero();
    assertThat(seen).containsExactly("1:0.5");
  }

  @Test
  void aPooledSessionRemembersNothingOfItsLastUse() {
    KieSessionsPool pool = BASE.newKieSessionsPool(1);
    for (int use = 1; use <= 3; use++) {
      KieSession session = pool.newKieSession();
      session.setGlobal("seen", seen);
      session.insert(new Mark(1));
      session.insert(Uncertain.of(new Wet(use + 1), 0.25));
      session.fireAllRules();

      assertThat(Rules.conclusions(session))
          .containsOnlyKeys("Hot(1)", "Wet(1)", "Wet(" + (use + 1) + ")");
      session.insert(new Mark(1));
      session.getQueryResults("hot", 0.1);
      session.dispose();
    }
    pool.shutdown();
    assertThat(seen).containsExactly("1:0.5", "1:0.5", "1:0.5");
  }

  @Test
  void aLimitOnFiringsCountsOrdinaryRulesOnly() {
    KieSession session = open(BASE);
    IntStream.range(0, 50).forEach(n -> session.insert(new Mark(n)));

    assertThat(session.fireAllRules(1)).isEqualTo(1);
    assertThat(Rules.facts(session, Hot.class)).hasSize(50);
    assertThat(session.fireAllRules()).isEqualTo(49);
  }

  @Test
  void anAgendaFilterSelectsAmongOrdinaryRulesOnly() {
    KieSession session = open(BASE);
    session.insert(new Mark(1));
    session.fireAllRules(match -> false);
    assertProbability(session, "Hot(1)", 0.5);

    session.insert(new Mark(1));
    session.fireAllRules(match -> match.getRule().getName().equals("report"));

    assertThat(seen).containsExactly("1:0.75");
  }

  @Test
  void clearingTheAgendaLosesNoUncertainRule() {
    KieSession session = open(BASE);
    session.fireAllRules();
    session.insert(new Mark(1));
    session.getQueryResults("hot", 0.1);
    session.getAgenda().getAgendaGroup("credence").clear();
    session.getQueryResults("hot", 0.1);
    session.getAgenda().clear();

    session.fireAllRules(0);

    assertProbability(session, "Hot(1)", 0.5);
  }

  @Test
  void lockOnActiveStillStopsARuleThatChangesWhatUncertainRulesRead() {
    KieSession session = open(BASE);
    Sensor sensor = new Sensor(1, 0, 1);
    session.insert(new Mark(1));
    session.insert(sensor);
    session.fireAllRules();
    session.getAgenda().getAgendaGroup("locked").setFocus();

    session.fireAllRules(20);

    assertThat(sensor.getHits()).isEqualTo(1);
    assertProbability(session, "Hot(9)", 0.5);
  }

  @Test
  void firingUntilHaltFollowsChangesFromOtherThreads() throws Exception {
    BlockingQueue<String> heard = new LinkedBlockingQueue<>();
    KieSession session = BASE.newKieSession();
    session.setGlobal("seen", heard);
    ExecutorService threads = Executors.newFixedThreadPool(3);
    Future<?> firing = threads.submit(() -> session.fireUntilHalt());
    List<Callable<Object>> writers = new ArrayList<>();
    for (int writer = 0; writer < 2; writer++) {
      writers.add(
          Executors.callable(
              () -> {
                for (int n = 0; n < 1000; n++) {
                  session.insert(new Mark(n));
                  session.delete(session.insert(new Mark(-1 - n)));
                }
              }));
    }
    for (Future<Object> writer : threads.invokeAll(writers)) {
      writer.get();
    }

    for (int finished = 0; finished < 1000; ) {
      String report = heard.poll(60, TimeUnit.SECONDS);
      assertThat(report).matches("-?\\d+:0\\.7?5");
      finished += report.matches("\\d+:0.75") ? 1 : 0;
    }
    session.halt();
    firing.get();
    threads.shutdown();
    session.fireAllRules();
    assertThat(heard).allMatch(report -> report.startsWith("-"));
    assertThat(Rules.facts(session, Hot.class)).hasSize(1000);
  }

  @Test
  void sessionsOfOneKieBaseRunSideBySide() {
    List<CompletableFuture<Double>> results = new ArrayList<>();
    ExecutorService threads = Executors.newFixedThreadPool(4);
    Uncertain shared = Uncertain.of(new Hot(1), 0.5);
    for (int marks = 0; marks < 24; marks++) {
      int count = marks;
      results.add(
          CompletableFuture.supplyAsync(
              () -> {
                KieSession session = open(BASE);
                session.insert(shared);
                for (int i = 0; i <= count; i++) {
                  session.insert(new Mark(1));
                  session.fireAllRules();
                }
                return Rules.probability(session, "Hot(1)");
              },
              threads));
    }

    for (int marks = 0; marks < 24; marks++) {
      assertThat(results.get(marks).join()).isEqualTo(1 - Math.pow(0.5, marks + 2));
    }
    threads.shutdown();
  }

  @Test
  void aKeptConclusionKeepsNothingOfADisposedSessionAlive() throws InterruptedException {
    KieSession session = open(BASE);
    WeakReference<Object> fact =
        new WeakReference<>(session.getObject(session.insert(new Mark(1))));
    session.fireAllRules();
    Hot kept = Rules.facts(session, Hot.class).get(0);
    session.dispose();
    session = null;

    assertCollected(fact);
    assertThat(kept.getProbability()).isEqualTo(0.5);
  }

  @Test
  void aPoolKeepsNothingOfASessionsInference() throws InterruptedException {
    KieSessionsPool pool = BASE.newKieSessionsPool(1);
    KieSession session = pool.newKieSession();
    session.setGlobal("seen", seen);
    session.insert(new Link(1, 1));
    session.insert(Uncertain.of(new Wet(1), 0.5));
    session.fireAllRules();
    WeakReference<Object> conclusion = new WeakReference<>(Rules.facts(session, Wet.class).get(0));
    session.dispose();

    assertCollected(conclusion);
    pool.shutdown();
  }

  @Test
  void anUncertainFactInsertedBareIsRefused() {
    KieSession session = open(BASE);
    session.fireAllRules();
    session.insert(new Wet(1));

    assertThatThrownBy(session::fireAllRules).hasMessageContaining("Insert Uncertain.of(");
    assertThatThrownBy(() -> Rules.run(BASE, new Wet(2))).hasMessageContaining("Wet(2)");
    assertThatThrownBy(new Wet(3)::getProbability).hasMessageContaining("not a conclusion");
  }

  @Test
  void sessionsShareTheCircuitsOfTheirKieBaseWhichAreFreedWithIt() throws InterruptedException {
    KieBase base = Rules.load("uncertain rule r probability( 0.5 ) when Mark() then Hot( 1 ) end");
    KieSession first = Rules.run(base, new Mark(1), new Mark(2));
    KieSession second = Rules.run(base, new Mark(3), new Mark(4));

    assertThat(SessionProgram.of(first).compilations()).isPositive();
    assertThat(SessionProgram.of(second).compilations()).isZero();
    assertProbability(second, "Hot(1)", 0.75);

    WeakReference<Object> cache = new WeakReference<>(KieBaseState.of(base).cache());
    first.dispose();
    second.dispose();
    first = null;
    second = null;
    base = null;
    assertCollected(cache);
  }

  static void assertCollected(WeakReference<?> reference) throws InterruptedException {
    for (int attempt = 0; attempt < 20 && reference.get() != null; attempt++) {
      System.gc();
      Thread.sleep(10);
    }
    assertThat(reference.get()).isNull();
  }

  private KieSession open(KieBase base) {
    KieSession session = base.newKieSession();
    session.setGlobal("seen", seen);
    return session;
  }
}
