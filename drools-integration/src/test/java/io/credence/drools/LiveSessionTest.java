package io.credence.drools;

import static org.assertj.core.api.Assertions.assertThat;

import io.credence.aproblog.Settings;
import io.credence.beta.Opinion;
import io.credence.drools.shop.Basket;
import io.credence.drools.shop.Customer;
import io.credence.drools.shop.Hot;
import io.credence.drools.shop.Link;
import io.credence.drools.shop.Mark;
import io.credence.drools.shop.Sensor;
import io.credence.drools.shop.Wet;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.kie.api.runtime.KieSession;

/** Walks each scenario at random. {@code -Dcredence.test.steps} makes the walks longer. */
class LiveSessionTest {
  private static final int STEPS = Integer.getInteger("credence.test.steps", 120);
  private static final String[] ALL = {};

  private static final List<Scenario> SCENARIOS =
      List.of(
          everyCondition(),
          mutableFields(),
          sharedCauses(),
          chain(),
          constructs(),
          scorecards(),
          constructsOnObjects());

  static List<Scenario> scenarios() {
    return SCENARIOS;
  }

  @ParameterizedTest
  @MethodSource("scenarios")
  void aChangedSessionAlwaysAgreesWithAFreshOne(Scenario scenario) {
    SessionWalk walk = new SessionWalk(scenario, scenario.live().newKieSession(), 1).walk(STEPS);

    assertThat(walk.checks).as("checks from inside the agenda").isGreaterThan(STEPS + STEPS / 4);
    assertThat(walk.conclusionsCompared).isGreaterThan(walk.checks);
    assertThat(walk.supposedCompared).as("answers to what-if").isGreaterThan(STEPS / 4);
    assertThat(walk.checksWithProblems).isLessThan(walk.checks);
  }

  /** In a nearly empty session a fact has one cause at most, which a long walk seldom sees. */
  @ParameterizedTest
  @MethodSource("scenarios")
  void soDoesOneThatHasJustBegun(Scenario scenario) {
    int compared = 0;
    for (int walk = 0; walk < STEPS / 10; walk++) {
      KieSession session = scenario.live().newKieSession();
      compared +=
          new SessionWalk(scenario, session, 1_000L * walk + 7).walk(10).conclusionsCompared;
      session.dispose();
    }

    assertThat(compared).isGreaterThan(STEPS / 10);
  }

  @ParameterizedTest
  @MethodSource("scenarios")
  void listenersThatThrowLeaveWorkThatTheNextFiringFinishes(Scenario scenario) {
    SessionWalk walk =
        new SessionWalk(scenario, scenario.live().newKieSession(), 2)
            .withThrowingListeners(60)
            .walk(STEPS);

    assertThat(walk.exceptions).isGreaterThan(STEPS / 20);
  }

  @Test
  void conditionsThatThrowLeaveWorkThatTheNextFiringFinishes() {
    Scenario scenario = flakyConditions();
    SessionWalk walk =
        new SessionWalk(scenario, scenario.live().newKieSession(), 3).withFlakyCalls().walk(STEPS);

    assertThat(walk.exceptions).isGreaterThan(STEPS / 10);
  }

  /** A call that may throw in each kind of node of Drools' network, and in a head. */
  private static Scenario flakyConditions() {
    return new Scenario(
            "flaky conditions",
            """
            uncertain Calm( n : int )
            uncertain rule "own test" observed 1 of 3 when Mark( $n : n, Flaky.less( n, 3 ) ) then Hot( $n ) end
            uncertain rule "join" observed 2 of 3 when $l : Link( $s : source ) Hot( !Flaky.less( $s, n ) )
            then Hot( $l.target ) end
            uncertain rule "absence" probability( 0.5 ) when Mark( $n : n ) not Link( Flaky.less( target, $n ) )
            not Hot( Flaky.less( $n, n ) ) then Calm( $n ) end
            uncertain rule "nested" when Calm( $n : n )
            exists ( Link( source == $n, $t : target ) and Hot( !Flaky.less( n, $t ) ) ) then Wet( $n ) end
            uncertain rule "computed" probability( 0.25 ) when $k : Mark() eval( Flaky.less( 0, $k.getN() ) )
            $m : Integer() from Flaky.listOf( $k.getN() ) then Wet( Flaky.pass( $m ) ) end
            """)
        .mostFacts(12)
        .facts(r -> new Mark(r.nextInt(4)), LiveSessionTest::move)
        .facts(r -> new Link(r.nextInt(4), r.nextInt(4)), LiveSessionTest::redirect);
  }

  /** Loops, negation, choices, bad labels and evidence, beside ordinary rules of any precedence. */
  private static Scenario everyCondition() {
    return new Scenario(
            "every condition",
            """
      uncertain Calm( n : int )
      uncertain Watched( customer : Customer )
      uncertain rule "starts" observed $s.hits of $s.trials when $s : Sensor() then Hot( $s.id ) end
      uncertain rule "spreads" observed 7 of 9 when $l : Link() Hot( n == $l.source ) then Hot( $l.target ) end
      uncertain rule "either" when $m : Mark() then one of Wet( $m.n ) weight 1 Calm( $m.n ) weight 2 end
      uncertain rule "calms" beta( 2, 3 ) when Mark( $n : n ) not Hot( n == $n ) then Calm( $n ) end
      uncertain rule "wets" when Calm( $n : n ) exists ( Link( source == $n, $t : target ) and Wet( n == $t ) )
      then Wet( $n ) end
      uncertain rule "feeds back" probability( 0.5 ) when Link( source == 3, target == 3 ) Calm( n == 3 )
      then Hot( 3 ) end
      uncertain rule "risky" observed 1 of 3 when $c : Customer() Hot( n == $c.age ) then Risky( $c ) end
      uncertain rule "watched" when Risky( $c : customer, customer.name != "c0" ) not Customer( name == $c.name, age == 0 )
      then Watched( $c ) end
      evidence rule "seen" when Long( $n : intValue ) then not Wet( $n ) end
      """)
        .ordinary(
            """
            rule "first" salience 2147483647 when Hot() then check.accept( null ); end
            rule "plain" when $f : UncertainFact() then check.accept( $f ); end
            rule "absent" salience 5 when Mark( $n : n ) not Calm( n == $n ) then check.accept( null ); end
            rule "eager" agenda-group "eager" auto-focus true when Link() then check.accept( null ); end
            rule "grouped" agenda-group "side" when $f : Wet() then check.accept( $f ); end
            rule "turn" salience 1 when $m : Mark( n == 3 ) Hot( n == 3, probability > 0.6 )
            then check.accept( null ); modify( $m ) { setN( 2 ) } end
            rule "logical" when Sensor( id == 0, hits > 2 ) then insertLogical( new Link( 0, 1 ) ); end
            """)
        .facts(r -> Uncertain.of(new Wet(r.nextInt(4)), Opinion.observed(r.nextInt(4), 3)))
        .facts(r -> Evidence.of(new Hot(r.nextInt(4)), r.nextInt(3) == 0))
        .facts(r -> LabelValue.of(r.nextBoolean() ? "spreads" : "calms", r.nextInt(4) + " of 2"))
        .facts(r -> new Mark(r.nextInt(4)), LiveSessionTest::move)
        .facts(r -> new Sensor(r.nextInt(4), r.nextInt(6), 5), LiveSessionTest::recount)
        .facts(r -> new Sensor(r.nextInt(4), r.nextInt(6), 5), LiveSessionTest::recount)
        .facts(r -> new Customer("c" + r.nextInt(3), r.nextInt(4)), LiveSessionTest::rename)
        .facts(r -> new Customer("c" + r.nextInt(3), r.nextInt(4)), LiveSessionTest::rename)
        .facts(r -> distinct(r, r.nextInt(4)))
        .facts(r -> new Link(r.nextInt(4), r.nextInt(4)), LiveSessionTest::redirect)
        .facts(r -> new Link(r.nextInt(4), r.nextInt(4)), LiveSessionTest::redirect);
  }

  /** Named labels, both kinds of choice, prevention, likelihoods and counts, on the same facts. */
  private static Scenario constructs() {
    return new Scenario(
            "constructs",
            """
            uncertain Calm( n : int )
            uncertain label Spreads observed 7 of 9
            uncertain fact Hot( 0 ) label Spreads
            uncertain rule "spreads" label Spreads when $l : Link() Hot( n == $l.source ) then Hot( $l.target ) end
            uncertain rule "origin" when $s : Sensor() then one per ( $s.id % 2 ) Hot( $s.id ) weight $s.hits end
            uncertain rule "shares" when $l : Link() then one per ( $l.source ) Wet( $l.target ) probability 0.3 end
            uncertain rule "either" when $m : Mark()
            then one of Wet( $m.n ) probability $m.n / 4  Calm( $m.n ) probability 0.25 end
            uncertain rule "cools" beta( 2, 3 ) when Mark( $n : n ) Wet( n == $n ) then not Hot( $n ) end
            uncertain rule "dries" probability( 0.5 ) when Long( $n : intValue ) then not Wet( $n ) end
            uncertain rule "contagion" observed 1 of 2 when Mark( $n : n ) at least 2 of Hot( n != $n ) then Hot( $n ) end
            uncertain rule "quiet" when Mark( $n : n ) not at least $n of ( Wet() or Link( source == $n ) )
            then Calm( $n ) end
            evidence rule "rumour" likelihood( 0.7, $n / 4 ) when Long( $n : intValue ) at least 2 of Link()
            then not Calm( $n ) end
            """)
        .ordinary("rule \"plain\" when $f : UncertainFact() then check.accept( $f ); end")
        .settings(Settings.defaults().withSamples(256))
        .mostFacts(14)
        .facts(r -> Evidence.likelihood(new Hot(r.nextInt(4)), 0.9, 0.1 + r.nextInt(3) / 4.0))
        .facts(r -> new Mark(r.nextInt(4)), LiveSessionTest::move)
        .facts(r -> new Sensor(r.nextInt(4), r.nextInt(6), 5), LiveSessionTest::recount)
        .facts(r -> distinct(r, r.nextInt(4)))
        .facts(r -> new Link(r.nextInt(4), r.nextInt(4)), LiveSessionTest::redirect);
  }

  /** Odds on certain and uncertain conditions, rates, groups and learned correlations. */
  private static Scenario scorecards() {
    return new Scenario(
            "scorecards",
            """
            uncertain Calm( n : int ) base rate 0.2
            uncertain label Wear observed 2 in 9
            uncertain rule "any" odds( 0.5 to 3 ) when Mark( $n : n ) then Calm( $n ) end
            uncertain rule "each" odds( 0.8 to 1.5 ) for $l.target - 1 when $l : Link() then Calm( $l.source ) end
            uncertain rule "heat" odds( 2 to 8 ) per ( $n % 2 ) when Hot( $n : n ) then Calm( $n ) end
            uncertain rule "dry" odds( 3 ) when Mark( $n : n ) not ( Wet( n == $n ) and Hot( n != $n ) ) then Calm( 0 ) end
            uncertain rule "own" odds( 1 to 1 + $s.hits ) when $s : Sensor( id > 1 ) then Calm( $s.id ) end
            uncertain rule "wears" label Wear for $s.hits - 1 when $s : Sensor() then Hot( $s.id ) end
            uncertain rule "repairs" label Wear for 2 per ( $n ) when Mark( $n : n, n > 1 ) then not Calm( $n ) end
            uncertain rule "leaks" beta( 2, 3 ) per ( $l.source ) when $l : Link() then Wet( $l.target ) end
            uncertain rule "both" when Calm( n == 0 ) Calm( n == 1 ) then Wet( 9 ) end
            evidence rule "seen" likelihood( 6, 1 ) when Long( $n : intValue ) then Calm( $n ) end
            uncertain learned
              "any" correlated fit1( 1 )
              "each" correlated fit1( -0.6, 0.8 )
              "leaks" for ( 1 ) beta( 9, 2 ) correlated fit1( 0.3, 0.4 )
            end
            """)
        .ordinary("rule \"plain\" when $f : UncertainFact() then check.accept( $f ); end")
        .settings(Settings.defaults().withSamples(64))
        .mostFacts(10)
        .facts(
            r ->
                LabelValue.of(
                    r.nextBoolean() ? "any" : "heat for 1", "odds( 1 to " + r.nextInt(4) + " )"))
        .facts(r -> new Mark(r.nextInt(4)), LiveSessionTest::move)
        .facts(r -> new Sensor(r.nextInt(4), r.nextInt(6), 5), LiveSessionTest::recount)
        .facts(r -> distinct(r, r.nextInt(4)))
        .facts(r -> new Link(r.nextInt(4), r.nextInt(4)), LiveSessionTest::redirect);
  }

  /** The same constructs, with keys and heads that hold lists which change. */
  private static Scenario constructsOnObjects() {
    return new Scenario(
            "constructs on objects",
            """
            uncertain Tagged( tags : java.util.List )
            uncertain Coded( codes : int[] )
            uncertain rule "tags" when $b : Basket() then one per ( $b.codes ) Tagged( $b.tags ) weight 1 + $b.tags.size() end
            uncertain rule "codes" when $b : Basket( open ) then one per ( $b.tags ) Coded( $b.codes ) probability 0.1 end
            uncertain rule "shut" probability( 0.5 ) when Basket( !open, $t : tags ) then not Tagged( $t ) end
            uncertain rule "several" when at least 2 of Tagged( tags contains "Aa" ) then Hot( 1 ) end
            evidence rule "seen" likelihood( 0.8, 0.3 ) when $b : Basket( aisles contains 1 ) then Tagged( $b.tags ) end
            """)
        .ordinary("rule \"reports\" when $f : Tagged() then check.accept( $f ); end")
        .mostFacts(8)
        .facts(r -> restocked(new Basket(), r), LiveSessionTest::restock);
  }

  /** Equal lists, arrays and sets of several facts, which other rules pass on, also in a loop. */
  private static Scenario mutableFields() {
    return new Scenario(
            "mutable fields",
            """
            uncertain Tagged( tags : java.util.List )
            uncertain Flagged( tags : java.util.List )
            uncertain Coded( codes : int[] )
            uncertain Placed( aisles : java.util.Set )
            uncertain rule "tags" observed 1 of 3 when Basket( open, $t : tags ) then Tagged( $t ) end
            uncertain rule "copies" probability( 0.1 ) when Basket( !open, $t : tags )
            then Flagged( new java.util.ArrayList( $t ) ) end
            uncertain rule "flags" observed 2 of 3 when Tagged( $t : tags, tags contains "Aa" ) then Flagged( $t ) end
            uncertain rule "feeds back" probability( 0.5 ) when Flagged( $t : tags ) then Tagged( $t ) end
            uncertain rule "codes" observed 1 of 4 when $b : Basket( open ) then Coded( $b.codes ) end
            uncertain rule "reads" when Coded( $c : codes ) then Hot( $c[0] ) end
            uncertain rule "places" observed 1 of 5 when $b : Basket( tags.size() < 2 ) then Placed( $b.aisles ) end
            uncertain rule "first aisle" when Placed( aisles contains 1 ) then Wet( 1 ) end
            """)
        .ordinary("rule \"reports\" when $f : Tagged() then check.accept( $f ); end")
        .mostFacts(8)
        .facts(r -> restocked(new Basket(), r), LiveSessionTest::restock);
  }

  /** Marks are cards, links their payments, and one cause lies behind every card. */
  private static Scenario sharedCauses() {
    return new Scenario(
            "shared causes",
            """
            uncertain Stolen( card : int )
            uncertain Fraud( payment : int )
            uncertain fact Hot( 0 ) observed 2 of 40
            uncertain rule "campaign" observed 3 of 20 when Mark( $n : n ) Hot( n == 0 ) then Stolen( $n ) end
            uncertain rule "region" observed $s.hits of 9 when $s : Sensor() Mark( $n : n, n % 2 == $s.id )
            Hot( n == 0 ) then Stolen( $n ) end
            uncertain rule "theft" observed 2 of 98 when Mark( $n : n ) then Stolen( $n ) end
            uncertain rule "use" observed 8 of 10 when $l : Link() Stolen( card == $l.source )
            then Fraud( $l.source * 4 + $l.target ) end
            uncertain rule "noticed" observed 16 of 20 when Fraud( $p : payment ) then Wet( $p ) end
            uncertain rule "mistaken" observed 1 of 98 when $l : Link() then Wet( $l.source * 4 + $l.target ) end
            evidence rule "dispute" when Long( $n : intValue ) $l : Link( source == $n, target < 2 )
            then Wet( $l.source * 4 + $l.target ) end
            """)
        .settings(Settings.defaults().withSamples(256))
        .mostFacts(120)
        .facts(r -> new Mark(r.nextInt(12)), LiveSessionTest::move)
        .facts(r -> new Mark(r.nextInt(12)))
        .facts(r -> new Link(r.nextInt(12), r.nextInt(4)), LiveSessionTest::redirect)
        .facts(r -> new Link(r.nextInt(12), r.nextInt(4)), LiveSessionTest::redirect)
        .facts(r -> new Link(r.nextInt(12), r.nextInt(4)), LiveSessionTest::redirect)
        .facts(r -> new Sensor(r.nextInt(8), r.nextInt(6), 5), LiveSessionTest::recount)
        .facts(r -> r.nextInt(4) == 0 ? LabelValue.of("use", "observed 3 of 10") : new Mark(0))
        .facts(r -> distinct(r, r.nextInt(12)));
  }

  /** A hidden Markov chain, whose steps and observations come and go anywhere along it. */
  private static Scenario chain() {
    return new Scenario(
            "chain",
            """
            uncertain fact Hot( 0 ) observed 3 of 6
            uncertain rule "stays" observed 8 of 10 when Mark( $n : n ) Hot( n == $n ) then Hot( $n + 1 ) end
            uncertain rule "starts" observed 1 of 10 when Mark( $n : n ) not Hot( n == $n ) then Hot( $n + 1 ) end
            uncertain rule "shows" observed 9 of 10 when Hot( $n : n ) then Wet( $n ) end
            uncertain rule "misleads" observed 2 of 10 when Mark( $n : n ) then Wet( $n + 1 ) end
            evidence rule "seen" when Long( $n : intValue, intValue % 3 != 0 ) Mark( n == $n ) then Wet( $n + 1 ) end
            evidence rule "unseen" when Long( $n : intValue, intValue % 3 == 0 ) then not Wet( $n + 1 ) end
            """)
        .mostFacts(120)
        .facts(r -> new Mark(r.nextInt(16)), LiveSessionTest::move)
        .facts(r -> new Mark(r.nextInt(16)))
        .facts(r -> distinct(r, r.nextInt(16)));
  }

  /** A number that is a fact of its own, with this {@code intValue}. */
  static Long distinct(Random random, int value) {
    return 1000L * random.nextInt(1 << 30) << 32 | value;
  }

  static String[] move(Mark mark, Random random) {
    mark.setN(random.nextInt(4));
    return new String[] {"n"};
  }

  static String[] redirect(Link link, Random random) {
    link.setTarget(random.nextInt(4));
    return new String[] {"target"};
  }

  static String[] recount(Sensor sensor, Random random) {
    sensor.setHits(random.nextInt(7));
    return new String[] {"hits"};
  }

  private static String[] rename(Customer customer, Random random) {
    customer.setName("c" + random.nextInt(3));
    customer.setAge(random.nextInt(4));
    return ALL;
  }

  private static Basket restocked(Basket basket, Random random) {
    restock(basket, random);
    return basket;
  }

  /** "Aa" and "BB" have one hash, as have {1, 4} and {2, 3}, and [0, 31] and [1, 0]. */
  private static String[] restock(Basket basket, Random random) {
    if (random.nextInt(4) == 0) {
      List<String> old = basket.getTags();
      basket.setTags(new ArrayList<>(old));
    }
    if (random.nextBoolean()) {
      basket.getTags().clear();
      basket.getTags().addAll(List.of("Aa", "BB", "C").subList(random.nextInt(2), 2));
      basket.getTags().replaceAll(tag -> random.nextBoolean() ? tag : "Aa");
    }
    basket.getCodes()[0] = random.nextInt(2);
    basket.getCodes()[1] = 31 - 31 * basket.getCodes()[0];
    basket.getAisles().clear();
    basket.getAisles().addAll(random.nextBoolean() ? List.of(1, 4) : List.of(2, 3));
    basket.setOpen(random.nextInt(4) > 0);
    return ALL;
  }
}
