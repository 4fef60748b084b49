package io.credence.drools;

import static io.credence.drools.Rules.assertProbability;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.credence.aproblog.Problem.Kind;
import io.credence.drools.shop.Customer;
import io.credence.drools.shop.Hot;
import io.credence.drools.shop.Link;
import io.credence.drools.shop.Mark;
import io.credence.drools.shop.Sensor;
import io.credence.drools.shop.Wet;
import io.credence.drools.spi.session.SessionProgram;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.kie.api.KieBase;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.rule.FactHandle;

/** Each fault makes its own conclusions vacuous, spares the others, and heals. */
class FaultsTest {
  private static final KieBase BASE =
      Rules.load(
          Rules.FIRST_ORDER.withBudget(20_000),
          """
          global java.util.List alarms;
          uncertain Step( n : int )
          uncertain rule "heats" probability( 0.25 ) when Mark( $n : n ) then Hot( $n ) end
          uncertain rule "wets" when Hot( $n : n ) then Wet( $n ) end
          uncertain rule "senses" observed $s.hits of $s.trials + 0 when $s : Sensor( id < 10 ) then Hot( $s.id ) end
          uncertain rule "mvel" dialect "mvel" probability( $s.opinion.belief ) when $s : Sensor( id >= 10 ) then Hot( $s.id ) end
          uncertain rule "spreads" probability( 0.5 ) when Link( $a : source, $b : target ) Hot( n == $a ) then Hot( $b ) end
          uncertain rule "contrary" when Integer( $n : intValue ) not Wet( n == $n ) then Hot( $n ) end
          uncertain rule "first step" probability( 0.5 ) when String() then Step( 0 ) end
          uncertain rule "next step" when Step( $n : n ) then Step( $n + 1 ) end
          uncertain Sum( n : long )
          uncertain rule "seed" probability( 0.5 ) when Long( $n : longValue ) then Sum( $n ) end
          uncertain rule "adds" when Byte() Sum( $i : n ) Sum( $j : n ) then Sum( $i + $j ) end
          uncertain rule "mixes" when Short() Sum( $i : n ) Sum( $j : n ) then Sum( $i * 1000003 + $j * $j ) end
          uncertain rule "named" when $c : Customer() then Hot( 10 / $c.age ) end
          rule "alarm" when $p : InferenceProblem() then alarms.add( $p.getKind() ); end
          """);

  private final KieSession session = BASE.newKieSession();
  private final List<Kind> alarms = new ArrayList<>();
  private final ByteArrayOutputStream log = new ByteArrayOutputStream();
  private final PrintStream standardError = System.err;

  @BeforeEach
  void open() {
    System.setErr(new PrintStream(log, true, StandardCharsets.UTF_8));
    session.setGlobal("alarms", alarms);
    session.insert(new Mark(1));
    session.insert(new Mark(-1));
    session.fireAllRules();
  }

  @AfterEach
  void close() {
    System.setErr(standardError);
    session.dispose();
  }

  @Test
  void impossibleEvidence() {
    session.insert(Evidence.of(new Hot(1), true));
    FactHandle cause = session.insert(Evidence.of(new Wet(1), false));

    InferenceProblem problem = assertFault(Kind.IMPOSSIBLE_EVIDENCE, "Hot(1)", "Wet(1)");

    assertThat(problem.getFacts()).containsExactlyInAnyOrder("Hot(1)", "Wet(1)");
    assertThat(problem.getRules()).contains("wets");
    session.delete(cause);
    assertHealed("Wet(1)", 1);
  }

  @Test
  void evidenceThatNothingDerivesIsImpossibleUntilSomethingDoes() {
    session.insert(Evidence.of(new Wet(5), true));
    assertFault(Kind.IMPOSSIBLE_EVIDENCE);

    session.insert(new Mark(5));
    assertHealed("Hot(5)", 1);
  }

  @ParameterizedTest
  @CsvSource({"1, 12, 10, senses", "1, 1, , senses", "11, 1, , mvel"})
  void aBadLabelInOneFact(int id, int hits, Integer trials, String rule) {
    Sensor sensor = new Sensor(id, 1, 2);
    FactHandle handle = session.insert(sensor);
    session.fireAllRules();
    double before = Rules.probability(session, "Wet(" + id + ")");
    sensor.setHits(hits);
    sensor.setTrials(trials);
    session.update(handle, sensor);

    InferenceProblem problem = assertFault(Kind.BAD_LABEL, "Hot(" + id + ")", "Wet(" + id + ")");

    assertThat(problem.getRules()).containsExactly(rule);
    assertThat(problem.getMessage())
        .matches("rules.udrl:[56]:1: rule \"" + rule + "\" has a bad label for Sensor.*")
        .contains("Sensor(%d,%d,%s)".formatted(id, hits, trials));
    sensor.setHits(1);
    sensor.setTrials(2);
    session.update(handle, sensor);
    assertHealed("Wet(" + id + ")", before);
  }

  @Test
  void aCycleThroughNegation() {
    FactHandle cause = session.insert(1);

    InferenceProblem problem = assertFault(Kind.NEGATIVE_CYCLE, "Hot(1)", "Wet(1)");

    assertThat(problem.getMessage()).contains("not Wet(1)", "<- Hot(1)");
    assertThat(problem.getRules()).containsExactlyInAnyOrder("wets", "contrary");
    session.delete(cause);
    assertHealed("Wet(1)", 0.25);
  }

  @Test
  void aComponentPastItsBudget() {
    List<FactHandle> links = new ArrayList<>();
    for (int i = 0; i < 20 * 20; i++) {
      links.add(session.insert(new Link(i / 20, i % 20)));
    }

    assertThat(assertFault(Kind.OVER_BUDGET, "Hot(1)", "Wet(7)").getRules()).contains("spreads");

    links.forEach(session::delete);
    assertHealed("Wet(1)", 0.25);
    assertThat(Rules.conclusions(session)).hasSize(6);
  }

  @Test
  void recursionWithoutEnd() {
    FactHandle cause = session.insert("go");

    assertThat(assertFault(Kind.OVER_BUDGET, "Step(0)").getMessage())
        .contains("rule \"next step\" was stopped", "10,000 facts");

    session.delete(cause);
    assertHealed("Step(0)", 0);
  }

  @ParameterizedTest
  @CsvSource({"adds, matches", "mixes, facts"})
  void recursionThatJoinsItsOwnFactsIsStoppedNearTheLimit(String rule, String counted) {
    LongStream.rangeClosed(1, 10).forEach(session::insert);
    FactHandle cause = session.insert(rule.equals("adds") ? (Object) (byte) 1 : (Object) (short) 1);

    assertThat(assertFault(Kind.OVER_BUDGET, "Sum(1)").getMessage())
        .contains("rule \"" + rule + "\" was stopped", "10,000 " + counted);
    assertThat(SessionProgram.of(session).program().rules()).hasSizeLessThan(30_000);

    session.delete(cause);
    assertHealed("Sum(1)", 0.5);
  }

  @Test
  void aClosureWithMoreMatchesThanTheLimitIsNotStopped() {
    KieSession closure =
        Rules.load(
                Rules.FIRST_ORDER.withBudget(1_000_000),
                """
                uncertain Path( a : int, b : int )
                uncertain rule "link" when Link( $a : source, $b : target ) then Path( $a, $b ) end
                uncertain rule "on" when Path( $a : a, $b : b ) Path( a == $b, $c : b ) then Path( $a, $c ) end
                """)
            .newKieSession();
    IntStream.range(0, 24).forEach(n -> closure.insert(new Link(n, (n + 1) % 24)));
    closure.fireAllRules();

    assertThat(Rules.facts(closure, InferenceProblem.class)).isEmpty();
    assertThat(Rules.conclusions(closure)).hasSize(24 * 24);
  }

  @Test
  void anInterruptedThreadComesBackAndTheNextFiringFinishesTheWork() {
    session.insert(new Mark(1));
    Thread.currentThread().interrupt();

    session.fireAllRules();

    assertThat(Thread.interrupted()).isTrue();
    assertThat(Rules.facts(session, InferenceProblem.class))
        .map(InferenceProblem::getKind)
        .containsExactly(Kind.INTERRUPTED);
    assertThat(Rules.conclusions(session).get("Hot(1)").getOpinion().uncertainty()).isEqualTo(1);
    assertHealed("Hot(1)", 1 - 0.75 * 0.75);
  }

  @Test
  void aHeadThatThrowsIsLoudAndLeavesNoOldConclusion() {
    Customer customer = new Customer("Ann", 5);
    FactHandle handle = session.insert(customer);
    session.fireAllRules();
    customer.setAge(0);
    session.update(handle, customer);

    assertThatThrownBy(session::fireAllRules)
        .hasMessageContaining("named")
        .hasRootCauseInstanceOf(ArithmeticException.class);

    assertThat(assertFault(Kind.RULE_FAILED).getMessage())
        .contains("\"named\" threw ArithmeticException", "Customer(\"Ann\",0)");
    assertProbability(session, "Hot(2)", 0);
    customer.setAge(2);
    session.update(handle, customer);
    assertHealed("Wet(5)", 1);
  }

  private InferenceProblem assertFault(Kind kind, String... vacuous) {
    session.fireAllRules();
    session.insert(new Mark(-2));
    session.fireAllRules();

    assertThat(alarms).containsExactly(kind);
    for (String atom : vacuous) {
      assertThat(Rules.conclusions(session).get(atom).getOpinion().uncertainty()).isEqualTo(1);
    }
    assertProbability(session, "Wet(-1)", 0.25);
    assertProbability(session, "Wet(-2)", 0.25);
    InferenceProblem problem = Rules.facts(session, InferenceProblem.class).get(0);
    assertThat(log.toString(StandardCharsets.UTF_8))
        .containsOnlyOnce(problem.getProblem().place() + ": " + kind);
    return problem;
  }

  private void assertHealed(String atom, double probability) {
    session.fireAllRules();

    assertThat(Rules.facts(session, InferenceProblem.class)).isEmpty();
    assertProbability(session, atom, probability);
  }
}
