package io.credence.drools;

import static org.assertj.core.api.Assertions.assertThat;

import io.credence.aproblog.Method;
import io.credence.aproblog.Problem;
import io.credence.aproblog.Settings;
import io.credence.drools.shop.Hot;
import io.credence.drools.shop.Link;
import io.credence.drools.shop.Mark;
import io.credence.drools.shop.Sensor;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.kie.api.KieBase;
import org.kie.api.event.rule.AfterMatchFiredEvent;
import org.kie.api.event.rule.DefaultAgendaEventListener;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.rule.FactHandle;

/** {@code halt()} and the time limit leave vacuous conclusions, which later firings put right. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class StoppedInferenceTest {
  private static final String RULES =
      """
      uncertain rule "heats" probability( 0.5 ) when Mark( $n : n ) then Hot( $n ) end
      uncertain rule "spreads" probability( 0.5 ) when $l : Link() Hot( n == $l.source ) then Hot( $l.target ) end
      uncertain rule "senses" observed $s.hits of $s.trials when $s : Sensor() Hot( n == 0 ) then Wet( $s.id ) end
      rule "last words" when String() then insert( new Mark( -1 ) ); drools.halt(); end
      """;

  private static final KieBase SLOW =
      Rules.load(Settings.defaults().withMethod(Method.SAMPLING).withSamples(200_000), RULES);

  /** Each sensor's label is another, so each needs draws of its own: minutes in all. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void haltStopsInferenceAndTheNextFiringGoesOn(boolean untilHalt) throws Exception {
    KieSession session = SLOW.newKieSession();
    CountDownLatch grounding = new CountDownLatch(1);
    session.addEventListener(
        new DefaultAgendaEventListener() {
          @Override
          public void afterMatchFired(AfterMatchFiredEvent event) {
            grounding.countDown();
          }
        });
    session.insert(new Mark(0));
    List<FactHandle> sensors = new ArrayList<>();
    for (int id = 0; id < 5_000; id++) {
      sensors.add(session.insert(new Sensor(id, id, 9_998)));
    }
    CompletableFuture<Void> firing =
        CompletableFuture.runAsync(
            untilHalt ? () -> session.fireUntilHalt() : () -> session.fireAllRules());
    grounding.await();

    session.halt();
    firing.get();

    assertThat(Rules.facts(session, InferenceProblem.class))
        .map(InferenceProblem::getKind)
        .containsExactly(Problem.Kind.INTERRUPTED);
    assertThat(Rules.conclusions(session).values())
        .anyMatch(f -> f.getOpinion().uncertainty() == 1);

    sensors.forEach(session::delete);
    session.fireAllRules();

    assertThat(Rules.facts(session, InferenceProblem.class)).isEmpty();
    Rules.assertProbability(session, "Hot(0)", 0.5);
  }

  @Test
  void aRuleThatHaltsStillLeavesTheConclusionsOfItsOwnChanges() {
    Rules.assertProbability(Rules.run(SLOW, "stop"), "Hot(-1)", 0.5);
  }

  @Test
  void firingUntilHaltGoesOnAfterTheTimeLimit() throws Exception {
    Settings hurried = Rules.FIRST_ORDER.withTimeLimit(Duration.ofMillis(1));
    String stop =
        "rule \"done\" when Hot() not Hot( opinion.uncertainty == 1 ) then drools.halt(); end";
    KieSession session = Rules.load(hurried, RULES + stop).newKieSession();
    for (int n = 0; n < 6_000; n += 2) {
      session.insert(new Mark(n));
      session.insert(new Link(n, n + 1));
    }
    session.fireUntilHalt();

    assertThat(Rules.facts(session, Hot.class))
        .hasSize(6_000)
        .extracting(UncertainFact::getProbability)
        .containsOnly(0.5, 0.25);
  }

  @Test
  void disposingOfASessionEndsItsUnfinishedInference() throws InterruptedException {
    Settings hurried =
        Rules.FIRST_ORDER.withBudget(1_000_000_000).withTimeLimit(Duration.ofMillis(5));
    Set<Thread> before = Thread.getAllStackTraces().keySet();
    KieSession session = Rules.load(hurried, RULES).newKieSession();
    session.insert(new Mark(0));
    IntStream.range(0, 20 * 20).forEach(n -> session.insert(new Link(n / 20, n % 20)));
    List<Thread> workers = List.of();
    while (workers.isEmpty()) {
      session.fireAllRules();
      workers =
          Thread.getAllStackTraces().keySet().stream()
              .filter(each -> each.getName().equals("credence-inference") && !before.contains(each))
              .toList();
    }

    session.dispose();
    workers.get(0).join(60_000);
    assertThat(workers).noneMatch(Thread::isAlive);
  }

  @Test
  void firingsUnderATimeLimitEndWithTheNumbersOfOneWithout() {
    Settings hurried = Rules.FIRST_ORDER.withTimeLimit(Duration.ofMillis(1));
    KieSession session = Rules.load(hurried, RULES).newKieSession();
    for (int n = 0; n < 2_000; n += 2) {
      session.insert(new Mark(n));
      session.insert(new Link(n, n + 1));
    }

    do {
      session.fireAllRules();
    } while (!Rules.facts(session, InferenceProblem.class).isEmpty());

    assertThat(Rules.conclusions(session).values())
        .hasSize(2_000)
        .extracting(UncertainFact::getProbability)
        .containsOnly(0.5, 0.25);
  }
}
