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
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.kie.api.KieBase;
import org.kie.api.event.rule.AfterMatchFiredEvent;
import org.kie.api.event.rule.DefaultAgendaEventListener;
import org.kie.api.event.rule.DefaultRuleRuntimeEventListener;
import org.kie.api.event.rule.ObjectInsertedEvent;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.rule.FactHandle;

/** Conclusions that the application deletes or inserts, and those that an exception holds up. */
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class LostConclusionsTest {
  private static final KieBase BASE =
      Rules.load(
          """
          global java.util.List seen;
          uncertain rule "heats" probability( 0.5 ) when Mark( $n : n ) then Hot( $n ) end
          uncertain rule "wets" probability( 0.5 ) when Hot( $n : n ) then Wet( $n ) end
          uncertain rule "divides" probability( 0.25 ) when Link( Math.floorDiv( 6, source ) > 0, $t : target ) then Hot( $t ) end
          evidence rule "sees" when $c : Customer() then Hot( 6 / $c.age ) end
          uncertain rule "senses" observed $s.hits of 5 when $s : Sensor() then Hot( $s.id ) end
          rule "blocks" when Wet( $n : n ) then seen.add( $n ); end
          rule "consumes" salience -1 when String() $w : Wet() then delete( $w ); end
          query marks $m : Mark() end
          """);

  private final List<Object> seen = new ArrayList<>();
  private final KieSession session = BASE.newKieSession();

  LostConclusionsTest() {
    session.setGlobal("seen", seen);
  }

  @Test
  void aSessionThatIsEmptiedBetweenRequestsConcludesEachTime() {
    for (int request = 0; request < 3; request++) {
      new ArrayList<FactHandle>(session.getFactHandles()).forEach(handle -> session.delete(handle));
      session.insert(new Mark(1));
      session.insert(Evidence.of(new Wet(9), true));
      session.insert(LabelValue.of("none", "0.5"));
      session.fireAllRules();

      assertProbability(session, "Wet(1)", 0.25);
      assertThat(problems()).containsExactlyInAnyOrder(Kind.IMPOSSIBLE_EVIDENCE, Kind.BAD_LABEL);
    }
    assertThat(seen).containsExactly(1, 1, 1);
  }

  @Test
  void aConclusionThatARuleDeletesWaitsForAMatchBehindIt() {
    Mark mark = new Mark(1);
    FactHandle handle = session.insert(mark);
    session.insert("consume");
    session.fireAllRules();
    session.insert(new Mark(2));
    session.fireAllRules();
    assertThat(seen).containsExactly(1, 2);

    session.update(handle, mark);
    session.fireAllRules();
    assertThat(seen).containsExactly(1, 2, 1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"first firing", "query", "until halt"})
  void aConstraintThatThrowsLosesNoLaterFactAndStandsAsAProblem(String when) {
    if (when.equals("until halt")) {
      session.fireAllRules();
    }
    FactHandle early = session.insert(new Mark(3));
    Link link = new Link(0, 2);
    FactHandle bad = session.insert(link);
    session.insert(new Mark(1));
    session.delete(early);
    Consumer<KieSession> call =
        switch (when) {
          case "query" -> each -> each.getQueryResults("marks");
          case "until halt" -> each -> each.fireUntilHalt();
          default -> each -> each.fireAllRules();
        };
    assertThatThrownBy(() -> call.accept(session)).isInstanceOf(RuntimeException.class);

    for (int firing = 0; firing < 3; firing++) {
      session.fireAllRules();
      assertThat(Rules.conclusions(session)).containsOnlyKeys("Hot(1)", "Wet(1)");
      assertThat(Rules.facts(session, InferenceProblem.class))
          .singleElement()
          .satisfies(problem -> assertThat(problem.getRules()).containsExactly("divides"));
    }

    session.update(bad, new Link(1, 2));
    session.fireAllRules();
    assertThat(problems()).isEmpty();
    assertProbability(session, "Hot(2)", 0.25);
  }

  @Test
  void headsThatThrowHoldUpNothingElseAndStandAsProblems() {
    Customer ann = new Customer("Ann", 0);
    FactHandle first = session.insert(ann);
    FactHandle second = session.insert(new Customer("Bob", 0));
    session.insert(new Mark(1));
    assertThatThrownBy(session::fireAllRules).hasRootCauseInstanceOf(ArithmeticException.class);
    assertProbability(session, "Wet(1)", 0.25);
    session.fireAllRules();
    session.fireAllRules();
    assertThat(problems()).containsExactly(Kind.RULE_FAILED, Kind.RULE_FAILED);

    ann.setAge(6);
    session.update(first, ann);
    session.delete(second);
    session.fireAllRules();
    assertThat(problems()).isEmpty();
    assertProbability(session, "Wet(1)", 0.5);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void anotherSessionsConclusionIsRefusedBeforeARuleActsOnIt(boolean fired) {
    KieSession other = BASE.newKieSession();
    other.setGlobal("seen", new ArrayList<>());
    other.insert(new Mark(7));
    other.fireAllRules();
    if (fired) {
      session.fireAllRules();
    }
    session.insert(Rules.facts(other, Wet.class).get(0));

    assertThatThrownBy(session::fireAllRules)
        .hasMessageStartingWith("Wet(7) was inserted, but it is a conclusion that this session");
    session.fireAllRules();
    assertThat(seen).isEmpty();
    assertThat(session.getObjects()).isEmpty();
  }

  @Test
  void aDeletedConclusionThatIsPutBackIsFollowedAgain() {
    session.insert(new Mark(1));
    session.fireAllRules();
    Hot hot = Rules.facts(session, Hot.class).get(0);
    session.delete(session.getFactHandle(hot));
    session.insert(hot);
    FactHandle mark = session.insert(new Mark(1));
    session.fireAllRules();
    assertProbability(session, "Hot(1)", 0.75);

    session.delete(mark);
    session.delete(session.getFactHandle(Rules.facts(session, Mark.class).get(0)));
    session.fireAllRules();
    assertThat(session.getObjects()).isEmpty();
  }

  @Test
  void listenersMayReadEveryUncertainFactThatTheyAreShown() {
    List<Double> inserted = new ArrayList<>();
    List<Double> matched = new ArrayList<>();
    session.addEventListener(
        new DefaultRuleRuntimeEventListener() {
          @Override
          public void objectInserted(ObjectInsertedEvent event) {
            if (event.getObject() instanceof UncertainFact fact) {
              inserted.add(fact.getProbability());
            }
          }
        });
    session.addEventListener(
        new DefaultAgendaEventListener() {
          @Override
          public void afterMatchFired(AfterMatchFiredEvent event) {
            for (Object each : event.getMatch().getObjects()) {
              if (each instanceof Hot hot) {
                matched.add(hot.getOpinion().uncertainty());
              }
            }
          }
        });
    session.insert(new Sensor(1, 4, 5));
    session.fireAllRules();

    assertThat(inserted).map(p -> Math.round(14 * p)).containsExactlyInAnyOrder(10L, 5L);
    assertThat(matched).containsExactly(1.0);
  }

  private List<Kind> problems() {
    return Rules.facts(session, InferenceProblem.class).stream()
        .map(InferenceProblem::getKind)
        .toList();
  }
}
