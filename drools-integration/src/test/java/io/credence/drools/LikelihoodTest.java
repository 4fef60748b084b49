package io.credence.drools;

import static io.credence.drools.Rules.assertProbability;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.tuple;

import io.credence.aproblog.Explanation.EvidenceEffect;
import io.credence.drools.shop.Customer;
import io.credence.drools.shop.Hot;
import io.credence.drools.shop.Link;
import io.credence.drools.shop.Mark;
import io.credence.drools.shop.Risky;
import io.credence.drools.shop.Sensor;
import io.credence.drools.shop.Wet;
import org.junit.jupiter.api.Test;
import org.kie.api.KieBase;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.rule.FactHandle;

/** Unreliable evidence. Values are by Bayes' rule, from odds of 1 to 4. */
class LikelihoodTest {
  private static final KieBase BASE =
      Rules.load(
          """
          uncertain fact Hot( 1 ) probability( 0.2 )
          uncertain fact Hot( 2 ) probability( 0.2 )
          uncertain rule "sweat" when Hot( $n : n ) then Wet( $n ) end
          evidence rule "seen" likelihood( 0.8, 0.1 ) when Mark( $n : n ) then Wet( $n ) end
          evidence rule "denied" likelihood( 0.6, 0.3 ) when Link( $n : source ) then not Wet( $n ) end
          evidence rule "measured" likelihood( $s.hits / $s.trials, 0.25 )
          when $s : Sensor() then Hot( $s.id ) end
          evidence rule "rumour" likelihood( 0.8, 0.2 ) when $c : Customer() then Risky( $c ) end
          """);

  @Test
  void eachMatchMultipliesTheOddsOfCausesToo() {
    KieSession session = Rules.run(BASE, new Mark(1), new Link(2, 0), new Mark(3));
    assertProbability(session, "Hot(1)", 8 / 12.0);
    assertProbability(session, "Hot(2)", 1 / 9.0);

    FactHandle second = session.insert(new Mark(1));
    session.fireAllRules();
    assertProbability(session, "Hot(1)", 64 / 68.0);

    session.delete(second);
    session.fireAllRules();
    assertProbability(session, "Hot(1)", 8 / 12.0);
    assertThat(Rules.facts(session, InferenceProblem.class)).isEmpty();
  }

  @Test
  void anInsertedLikelihoodDoesTheSame() {
    KieSession session = Rules.run(BASE, Evidence.likelihood(new Wet(1), 0.8, 0.1));

    assertProbability(session, "Hot(1)", 8 / 12.0);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Evidence.likelihood(new Wet(1), Double.NaN, 0.5))
        .withMessageContaining("0 or more");
  }

  @Test
  void numbersAboveOneCountByTheirRatio() {
    KieSession session = Rules.run(BASE, Evidence.likelihood(new Wet(1), 24, 3));

    assertProbability(session, "Hot(1)", 8 / 12.0);
  }

  @Test
  void impossibleEvidenceIsNamedAsItWasGiven() {
    KieSession session =
        Rules.run(BASE, Evidence.likelihood(new Wet(1), 0.5, 0), Evidence.of(new Hot(1), false));

    assertThat(Rules.facts(session, InferenceProblem.class))
        .singleElement()
        .asString()
        .contains("on Evidence(Hot(1),false)", "Wet(1) with likelihood( 0.5, 0 )");
  }

  @Test
  void aBadValueSpoilsItsOwnFactUntilItIsMended() {
    Sensor sensor = new Sensor(1, 3, null);
    KieSession session = Rules.run(BASE, sensor);
    assertProbability(session, "Hot(2)", 0.2);
    assertThat(Rules.conclusions(session).get("Hot(1)").getOpinion().uncertainty()).isEqualTo(1);
    assertThat(Rules.facts(session, InferenceProblem.class))
        .singleElement()
        .asString()
        .contains("\"measured\" has a bad likelihood for Sensor(1,3,null)");

    sensor.setTrials(4);
    session.update(session.getFactHandle(sensor), sensor);
    session.fireAllRules();
    assertProbability(session, "Hot(1)", 3 / 7.0);
    assertThat(Rules.facts(session, InferenceProblem.class)).isEmpty();
  }

  @Test
  void aReportStaysWithItsOwnObjectWhenAnEqualOneChanges() {
    Customer first = new Customer("Ann", 1);
    KieSession session = Rules.run(BASE, first);
    session.insert(new Customer("Ann", 1));
    session.insert(Uncertain.of(new Risky(new Customer("Ann", 1)), 0.2));
    session.fireAllRules();
    assertProbability(session, "Risky(Customer(\"Ann\",1))", 0.8);

    FactHandle handle = session.getFactHandle(first);
    first.setName("Bo");
    session.update(handle, first);
    session.fireAllRules();
    assertProbability(session, "Risky(Customer(\"Ann\",1))", 0.5);
  }

  @Test
  void anExplanationShowsEachReportAsItWasWritten() {
    KieSession session = Rules.run(BASE, new Mark(1), new Sensor(1, 1, 2));

    assertThat(Credence.explain(session, new Hot(1)).evidenceEffects())
        .extracting(
            EvidenceEffect::evidence, EvidenceEffect::rule, e -> (float) e.probabilityWithout())
        .containsExactly(
            tuple("Wet(1) with likelihood( 0.8, 0.1 )", "seen", 1 / 3f),
            tuple("Hot(1) with likelihood( 0.5, 0.25 )", "measured", 2 / 3f));
  }
}
