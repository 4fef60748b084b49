package io.credence.drools;

import static io.credence.drools.Rules.assertProbability;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.credence.drools.shop.Link;
import io.credence.drools.shop.Mark;
import io.credence.drools.shop.Sensor;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.kie.api.KieBase;
import org.kie.api.conf.EventProcessingOption;
import org.kie.api.runtime.KieSession;

/** The rules that read a global follow it. {@link RedeployTest} walks the other kinds of them. */
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class GlobalsTest {
  private static final KieBase BASE =
      Rules.load(
          """
          global java.util.Collection seen;
          global java.util.List rates;
          global Integer least;
          global String word;
          declare Sensor @role( event ) end
          uncertain rule "heats" probability( (Double) rates.get( 0 ) ) when Mark( $n : n, n >= least ) then Hot( $n ) end
          uncertain rule "latest" when Sensor( hits < least, $id : id ) over window:length( 2 ) then Wet( $id ) end
          uncertain rule "spells" when Link( $s : source, source < word.length() ) then Wet( $s ) end
          rule "marked" when Mark( $n : n, n >= least ) then seen.add( "mark" ); end
          rule "hot" when Hot( $p : probability ) then seen.add( $p ); end
          """,
          EventProcessingOption.STREAM);

  private final BlockingQueue<Object> seen = new LinkedBlockingQueue<>();
  private final List<Double> rates = new ArrayList<>(List.of(0.25));
  private final KieSession session = BASE.newKieSession();

  GlobalsTest() {
    session.setGlobal("seen", seen);
    session.setGlobal("rates", rates);
    session.setGlobal("least", 1);
  }

  @Test
  void anObjectThatIsSetAgainHasChangedAndNoOtherRuleFiresForThat() {
    session.insert(new Mark(2));
    session.fireAllRules();
    rates.set(0, 0.5);
    session.setGlobal("rates", rates);
    session.fireAllRules();
    session.setGlobal("least", 2);
    session.fireAllRules();

    assertThat(seen).containsExactly("mark", 0.25, 0.5);
  }

  @Test
  void aWindowHoldsTheLatestEventsThatPassNow() {
    IntStream.range(0, 5).forEach(n -> session.insert(new Sensor(n, n, 9)));
    session.setGlobal("least", 5);
    session.fireAllRules();
    assertThat(Rules.conclusions(session)).containsOnlyKeys("Wet(3)", "Wet(4)");

    session.setGlobal("least", 4);
    session.fireAllRules();
    assertThat(Rules.conclusions(session)).containsOnlyKeys("Wet(2)", "Wet(3)");
  }

  @Test
  void settingAGlobalThatWasMissingHealsItsProblem() {
    session.insert(new Link(2, 2));
    assertThatThrownBy(session::fireAllRules).isInstanceOf(RuntimeException.class);
    session.fireAllRules();
    session.fireAllRules();
    assertThat(Rules.facts(session, InferenceProblem.class)).hasSize(1);

    session.setGlobal("word", "long");
    session.fireAllRules();
    assertProbability(session, "Wet(2)", 1);
    assertThat(Rules.facts(session, InferenceProblem.class)).isEmpty();
  }

  @Test
  void aNewGlobalWakesFireUntilHalt() throws Exception {
    session.insert(new Mark(2));
    CompletableFuture<Void> firing = CompletableFuture.runAsync(() -> session.fireUntilHalt());
    assertThat(List.of(seen.take(), seen.take())).containsExactly("mark", 0.25);

    session.setGlobal("rates", List.of(0.75));
    assertThat(seen.take()).isEqualTo(0.75);
    session.halt();
    firing.get();
  }
}
