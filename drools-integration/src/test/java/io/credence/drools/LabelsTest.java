package io.credence.drools;

import static io.credence.drools.Rules.assertProbability;
import static io.credence.drools.Rules.assertVariance;
import static io.credence.drools.Rules.betaVariance;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.credence.aproblog.Method;
import io.credence.beta.Opinion;
import io.credence.drools.shop.Customer;
import io.credence.drools.shop.Hot;
import io.credence.drools.shop.Link;
import io.credence.drools.shop.Mark;
import io.credence.drools.shop.Risky;
import io.credence.drools.shop.Sensor;
import org.junit.jupiter.api.Test;
import org.kie.api.KieBase;
import org.kie.api.runtime.KieSession;

/** What each label means, and which matches share an unknown. Values are worked out by hand. */
class LabelsTest {
  private static final KieBase FORMS =
      Rules.load(
          """
          uncertain Form( name : String )
          uncertain Rare( name : String ) base rate 0.1
          uncertain Tiny() base rate 1e-9;
          uncertain Pick( n : int )
          uncertain fact Form( "observed" ) observed 8 of 10
          uncertain fact Form( "beta" ) beta( 2, 0.5 );
          uncertain fact Form( "opinion" ) opinion( 0.3, 0.5, 0.2 )
          uncertain fact Form( "own base rate" ) opinion( 0.3, 0.5, 0.2, 0.9 )
          uncertain fact Form( 'fixed' ) probability( 1 / 4 )
          uncertain fact Form( "billions" ) observed 3000000000 of 4_000_000_000
          uncertain fact Form( "twice" ) probability( .5 )
          uncertain fact Form( "twice" ) probability( .5 )
          uncertain fact Form( "never" ) probability( 0 )
          uncertain fact Rare( "observed" ) observed 1 of 8
          uncertain fact Rare( "opinion" ) opinion( 0.3, 0.5, 0.2 )
          uncertain fact Tiny() observed 0 of 0
          uncertain rule "pick" then one of Pick( 1 ) weight 1 Pick( 2 ) weight 1 + 2 end
          uncertain rule "both" when Pick( n == 1 ) Pick( n == 2 ) then Form( "both" ) end
          uncertain rule "unless" when not Form( name == "never" ) then Form( "unless" ) end
          uncertain rule "customer" observed 1 of 8 when $c : Customer() then Risky( $c ) end
          """);

  private static final KieBase READING =
      Rules.load(
          """
          global Sensor reference;
          uncertain Seen( how : String, n : int )
          uncertain Both( how : String )
          uncertain rule "constant" observed 4 of 6 when Mark( $n : n ) then Seen( "constant", $n ) end
          uncertain rule "fields" observed $k of $t
          when Mark( $n : n ) Sensor( id <= $n, id > $n - 2, $k : hits, $t : trials )
          then Seen( "fields", $n ) end
          uncertain rule "properties" observed $s.hits of $s.getTrials()
          when Mark( $n : n ) $s : Sensor( id <= $n, id > $n - 2 ) then Seen( "properties", $n ) end
          uncertain rule "object" opinion( $o )
          when Mark( $n : n ) Sensor( id <= $n, id > $n - 2, $o : opinion ) then Seen( "object", $n ) end
          uncertain rule "mvel" dialect "mvel" beta( $s.hits + 1, $s.trials - $s.hits + 1 )
          when Mark( $n : n ) $s : Sensor( id <= $n, id > $n - 2 ) then Seen( "mvel", $n ) end
          uncertain rule "global" observed reference.hits of (int) reference.trials
          when Mark( $n : n ) then Seen( "global", $n ) end
          uncertain rule "branches" observed $s.hits of $s.trials
          when $s : Sensor( id == 1 ) ( Mark( $n : n == 1 ) or Mark( $n : n == 2 ) )
          then Seen( "branches", $n ) end
          uncertain rule "counted" observed $k + 3 of 6
          when
              Mark( $n : n )
              $s : Sensor( id <= $n, id > $n - 2 )
              accumulate( Link( source == $s.id ); $k : count( 1 ) )
          then Seen( "counted", $n ) end
          uncertain rule "share" probability( $k / $t )
          when Sensor( id == 1, $k : hits, $t : trials ) then Seen( "share", 0 ) end
          uncertain rule "weights" when Sensor( id == 1, $k : hits, $t : trials )
          then one of Seen( "weights", 0 ) weight $k Seen( "weights", 3 ) weight ($t - $k) * 2 end
          uncertain rule "both" when Seen( $how : how, n == 1 ) Seen( how == $how, n == 2 )
          then Both( $how ) end
          """);

  private static final String[] READERS = {"fields", "properties", "object", "mvel", "counted"};

  /** The variance of Beta(5, 3), which is 4 of 6; its mean is 5/8. */
  private static final double ONE = betaVariance(5, 3);

  @Test
  void eachFormGivesItsBeta() {
    KieSession session = Rules.run(FORMS);

    assertBeta(session, "Form(\"observed\")", 9, 3);
    assertBeta(session, "Form(\"beta\")", 2, 0.5);
    assertBeta(session, "Form(\"opinion\")", 4, 6);
    assertBeta(session, "Form(\"own base rate\")", 4.8, 5.2);
    assertBeta(session, "Form(\"billions\")", 3e9 + 1, 1e9 + 1);
    assertProbability(session, "Form(\"fixed\")", 0.25);
    assertProbability(session, "Form(\"twice\")", 0.75);
  }

  @Test
  void theBaseRateOfTheHeadsTypeIsThePriorAndTheOpinionsOwn() {
    KieSession session = Rules.run(FORMS, new Customer("Ann", 30));

    assertBeta(session, "Rare(\"observed\")", 1.2, 8.8);
    assertBeta(session, "Rare(\"opinion\")", 3.2, 6.8);
    assertThat(Rules.probability(session, "Tiny()")).isCloseTo(1e-9, within(1e-20));
    Opinion opinion = Rules.facts(session, Risky.class).get(0).getOpinion();
    assertThat(new double[] {opinion.belief(), opinion.uncertainty(), opinion.baseRate()})
        .containsExactly(new double[] {0.1, 0.2, 0.1}, within(1e-9));
  }

  @Test
  void weightsAreDirichletShapesAndTheirHeadsExcludeEachOther() {
    KieSession session = Rules.run(FORMS);

    assertBeta(session, "Pick(2)", 3, 1);
    assertThat(Rules.conclusions(session)).doesNotContainKey("Form(\"both\")");
  }

  @Test
  void aFactOfProbabilityZeroIsNoConclusionAndItsNegationIsCertain() {
    KieSession session = Rules.run(FORMS);
    UncertainFact certain = Rules.conclusions(session).get("Form(\"unless\")");

    assertThat(Rules.conclusions(session)).doesNotContainKey("Form(\"never\")");
    assertThat(certain.getProbability()).isEqualTo(1);
    assertThat(certain.getBeta()).isNull();
    assertThat(certain.getOpinion().uncertainty()).isZero();
    assertThat(new double[] {certain.getLower(), certain.getUpper()}).containsExactly(1, 1);
  }

  @Test
  void theIntervalAndTheChanceAboveComeFromTheBeta() {
    // Beta(2, 1) has the distribution function x².
    Uncertain cause = Uncertain.of(new Hot(1), Opinion.observed(1, 1));
    Hot hot = Rules.facts(Rules.run(FORMS, cause), Hot.class).get(0);

    assertThat(hot.getLower()).isCloseTo(Math.sqrt(0.05), within(1e-8));
    assertThat(hot.getUpper()).isCloseTo(Math.sqrt(0.95), within(1e-8));
    assertThat(hot.chanceAbove(0.5)).isCloseTo(0.75, within(1e-8));
    assertThat(hot.getMethod()).isEqualTo(Method.FIRST_ORDER);
  }

  @Test
  void matchesThatReadOneFactShareItsUnknown() {
    KieSession session = reading(new Sensor(1, 4, 6), new Link(1, 0));

    // The probability of both is θ², whose slope is 2θ.
    for (String how : READERS) {
      assertVariance(session, "Both(\"" + how + "\")", 4 * 25 / 64.0 * ONE);
    }
    for (String how : new String[] {"constant", "global", "branches"}) {
      assertVariance(session, "Both(\"" + how + "\")", 4 * 25 / 64.0 * ONE);
    }
  }

  @Test
  void twoFactsWithTheSameScoresHaveTwoUnknowns() {
    KieSession session =
        reading(new Sensor(0, 4, 6), new Sensor(2, 4, 6), new Link(0, 0), new Link(2, 0));

    // The probability of both is θ₁θ₂, with a slope of θ in each.
    for (String how : READERS) {
      assertProbability(session, "Both(\"" + how + "\")", 25 / 64.0);
      assertVariance(session, "Both(\"" + how + "\")", 2 * 25 / 64.0 * ONE);
    }
  }

  @Test
  void aLabelDividesWholeNumbersExactlyAndWeightsMayBeExpressions() {
    KieSession session = reading(new Sensor(1, 4, 6));

    assertProbability(session, "Seen(\"share\",0)", 4 / 6.0);
    assertBeta(session, "Seen(\"weights\",3)", 4, 4);
  }

  @Test
  void eachInsertedUncertainIsAnIndependentCause() {
    Opinion opinion = Opinion.observed(4, 6);
    KieSession session =
        Rules.run(FORMS, Uncertain.of(new Hot(1), opinion), Uncertain.of(new Hot(1), opinion));

    assertProbability(session, "Hot(1)", 1 - 9 / 64.0);
    assertVariance(session, "Hot(1)", 2 * 9 / 64.0 * ONE);
  }

  private static KieSession reading(Object... facts) {
    KieSession session = READING.newKieSession();
    session.setGlobal("reference", new Sensor(9, 4, 6));
    session.insert(new Mark(1));
    session.insert(new Mark(2));
    for (Object fact : facts) {
      session.insert(fact);
    }
    session.fireAllRules();
    assertThat(Rules.facts(session, InferenceProblem.class)).isEmpty();
    return session;
  }

  private static void assertBeta(KieSession session, String atom, double alpha, double beta) {
    assertProbability(session, atom, alpha / (alpha + beta));
    assertVariance(session, atom, betaVariance(alpha, beta));
  }
}
