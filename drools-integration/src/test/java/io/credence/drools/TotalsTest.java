package io.credence.drools;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.credence.aproblog.Distribution;
import io.credence.aproblog.Influence;
import io.credence.aproblog.InputException;
import io.credence.aproblog.Settings;
import io.credence.drools.shop.Hot;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.kie.api.KieBase;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.rule.FactHandle;

class TotalsTest {
  private static final Settings QUICK = Settings.defaults().withSamples(256);

  /** Each Integer is hot with one unknown chance, and each Long with a chance of its own. */
  private static final KieBase BASE =
      Rules.load(
          QUICK,
          """
          uncertain Sign( n : int )
          uncertain rule "Shared" beta( 2, 8 ) when $n : Integer() then Hot( $n ) end
          uncertain rule "Own" probability( $n / 1000.0 ) when $n : Long() then Hot( $n.intValue() ) end
          uncertain rule "Shows" beta( 1, 1 ) when Hot( $n : n > 50 ) then Sign( $n ) end
          uncertain rule "Noise" probability( 0.05 ) when $n : Integer( this > 50 ) then Sign( $n ) end
          evidence rule "Seen" when $n : Integer( this > 50 ) then Sign( $n ) end
          total "Count" of 1 when Hot() end
          total "By parity" per ( $n % 2 ) of $n / 4 when Hot( $n : n ) end
          total "Cool" of -2 when $n : Integer() not Hot( n == $n ) end
          total "Any" of 1 when exists Hot() end
          total "Odd" of 1 / $x when $x : Double() end
          total "Watched" of 10 when Hot( n > 100 ) end
          global java.util.List total;
          rule "Limit" when $t : Total( name == "Watched", quantile( 0.9 ) > 5 ) then total.add( $t.getMean() ); end
          """);

  private static KieSession run(Object... facts) {
    KieSession session = BASE.newKieSession();
    session.setGlobal("total", new ArrayList<Double>());
    List.of(facts).forEach(session::insert);
    session.fireAllRules();
    return session;
  }

  private static Object[] numbers(int from, int count) {
    return IntStream.range(from, from + count).boxed().toArray();
  }

  /** The count is beta-binomial, with the variance n·p·q·(s + n) / (s + 1). */
  @Test
  void aSharedLabelWidensTheTotalAndIsItsDoubt() {
    Distribution count = Credence.whatIf(run(numbers(0, 40))).total("Count").distribution();

    double variance = 40 * 0.2 * 0.8 * (10 + 40) / 11;
    assertThat(count.mean()).isCloseTo(8, within(1e-9));
    assertThat(count.variance()).isCloseTo(variance, withinPercentage(2));
    assertThat(count.labelShare())
        .isCloseTo(1600 * Rules.betaVariance(2, 8) / variance, within(0.02));
    double none =
        IntStream.range(0, 40).mapToDouble(i -> (8.0 + i) / (10 + i)).reduce(1, (a, b) -> a * b);
    assertThat(count.chanceAbove(0)).isCloseTo(1 - none, within(3 * count.chanceAboveError(0)));
  }

  /** Each case has its own weights, so by Bayes' rule a sign has the chance 0.525 if it is hot. */
  @Test
  void theWorldsOfManyCasesHaveTheMeanOfTheirConclusions() {
    Distribution count = Credence.whatIf(run(numbers(51, 30))).total("Count").distribution();

    double mean = 30 * 0.2 * 0.525 / (0.2 * 0.525 + 0.8 * 0.05);
    assertThat(count.mean()).isCloseTo(mean, within(0.2));
    assertThat(count.shortfall(0)).isCloseTo(mean, within(0.2));
    assertThat(count.variance()).isGreaterThan(2 * mean * (1 - mean / 30));
    assertThat(count.notes()).isEmpty();
  }

  /**
   * Given the sign, the common cause has the probability 0.18 / 0.26, and then the count is
   * binomial.
   */
  @Test
  void evidenceThatIsOverTheBudgetIsApproximated() {
    KieBase base =
        Rules.load(
            Settings.defaults().withBudget(1).withApproximate(true),
            """
            uncertain Storm() uncertain Sign()
            uncertain fact Storm() probability( 0.2 )
            uncertain rule "Shows" probability( 0.9 ) when Storm() then Sign() end
            uncertain rule "Noise" probability( 0.1 ) when not Storm() then Sign() end
            evidence rule "Seen" when then Sign() end
            uncertain rule "Heats" probability( 0.5 ) when Storm() $n : Integer() then Hot( $n ) end
            total "Count" of 1 when Hot() end
            """);

    Distribution count = Credence.whatIf(Rules.run(base, 1, 2, 3)).total("Count").distribution();

    double storm = 0.18 / 0.26;
    assertThat(count.exact()).isFalse();
    assertThat(count.mean()).isCloseTo(1.5 * storm, within(4 * count.meanError()));
    assertThat(count.chanceAbove(2)).isCloseTo(storm / 8, within(4 * count.chanceAboveError(2)));
    assertThat(count.chanceAboveError(2)).isLessThan(0.01);
  }

  @Test
  void keysNegationsAndFractionsAddWhereTheirConditionsHold() {
    WhatIf asked = Credence.whatIf(run(1, 2, 3));

    assertThat(asked.totals("By parity"))
        .extracting(Total::getTitle)
        .containsExactly("By parity(0)", "By parity(1)");
    assertThat(asked.total("By parity(1)").getMean()).isCloseTo(0.2 * (0.25 + 0.75), within(1e-9));
    assertThat(asked.total("By parity(1)").quantile(1)).isEqualTo(1);
    assertThat(asked.total("Cool").getMean()).isCloseTo(-2 * 3 * 0.8, within(1e-9));
    assertThat(asked.total("Any").getMean())
        .isCloseTo(1 - 8.0 * 9 * 10 / (10 * 11 * 12), within(0.005));
    assertThat(asked.total("Odd").quantile(0.99)).isZero();
    assertThat(asked.set(new Hot(2), true).total("Count").getMean()).isCloseTo(1.4, within(1e-9));
    assertThat(asked.influence("By parity", Influence.Among.of("Hot")).factors())
        .extracting(Influence.Factor::atom)
        .containsExactly("Hot(3)", "Hot(2)", "Hot(1)");
  }

  /** Nothing causes Hot( 1 ), so setting it and seeing it are the same. */
  @Test
  void anActionReachesThroughCountsWideConditionsAndPreventions() {
    KieBase base =
        Rules.load(
            QUICK,
            """
            uncertain Out( kind : String )
            uncertain rule "Heats" probability( 0.03 ) when $n : Integer() then Hot( $n ) end
            uncertain rule "Few" when at least 2 of Hot( n < 4 ) then Out( "few" ) end
            uncertain rule "Many" probability( 0.9 ) when at least 3 of Hot() then Out( "many" ) end
            uncertain rule "None" when not Hot() then Out( "none" ) end
            uncertain rule "Stops" probability( 0.5 ) when Hot( n == 1 ) then not Out( "many" ) end
            total "Out" of 1 when Out() at least 2 of Hot() end
            """);
    WhatIf asked = Credence.whatIf(Rules.run(base, numbers(1, 70)));
    Influence.Factor ranked =
        asked.influence("Out", Influence.Among.of("Hot")).factors().stream()
            .filter(factor -> factor.atom().equals("Hot(1)"))
            .findAny()
            .orElseThrow();

    for (boolean value : new boolean[] {true, false}) {
      WhatIf seen = asked.given(Evidence.of(new Hot(1), value));
      WhatIf set = asked.set(new Hot(1), value);
      for (UncertainFact fact : asked.infer().conclusions()) {
        if (!(fact instanceof Hot)) {
          assertThat(set.estimate(fact).mean()).isCloseTo(seen.estimate(fact).mean(), within(1e-9));
        }
      }
      double mean = seen.total("Out").getMean();
      assertThat(set.total("Out").shortfall(0)).isCloseTo(mean, within(0.02));
      assertThat((value ? ranked.ifSetTrue() : ranked.ifSetFalse()).orElseThrow())
          .isCloseTo(mean, within(1e-9));
    }
  }

  @Test
  void aLiveSessionHasTheTotalsOfAFreshOneAndAskingChangesNothing() {
    KieSession live = run(52, 3, 300L);
    FactHandle passing = live.insert(53);
    live.insert(51);
    live.insert(1);
    live.fireAllRules();
    live.delete(passing);
    live.fireAllRules();
    String before = Credence.export(live);

    List<Total> found = Credence.whatIf(live).totals();

    List<Total> fresh = Credence.whatIf(run(1, 300L, 3, 51, 52)).totals();
    assertThat(found).hasSameSizeAs(fresh);
    for (int i = 0; i < found.size(); i++) {
      assertThat(found.get(i).shortfall(0.5)).isEqualTo(fresh.get(i).shortfall(0.5));
    }
    assertThat(live.fireAllRules()).isZero();
    assertThat(Credence.export(live)).isEqualTo(before);
  }

  @Test
  void onlyAWatchedTotalIsAFactAndItMovesOnlyWithWhatItRestsOn() {
    KieSession session = run(101L);
    session.insert(500L);
    session.fireAllRules();
    Total kept = Rules.facts(session, Total.class).get(0);
    session.insert(7);
    session.fireAllRules();
    assertThat(Rules.facts(session, Total.class)).singleElement().isSameAs(kept);

    session.insert(Evidence.of(new Hot(500), true));
    session.fireAllRules();
    session.insert(Evidence.of(new Hot(101), false));
    session.fireAllRules();

    List<?> heard = (List<?>) session.getGlobal("total");
    assertThat(heard.stream().mapToDouble(Double.class::cast).toArray())
        .endsWith(new double[] {6.01, 11.01, 10}, within(1e-9));
    FactHandle conflict = session.insert(Evidence.of(new Hot(101), true));
    session.fireAllRules();
    assertThat(Rules.facts(session, Total.class)).isEmpty();
    session.delete(conflict);
    session.fireAllRules();
    assertThat(Rules.facts(session, Total.class)).extracting(Total::getMean).containsExactly(10.0);
    assertThat(Rules.facts(session, InferenceProblem.class)).isEmpty();
  }

  @Test
  void aDeletedTotalComesBackWithTheNextRequest() {
    KieSession session = run(500L);
    new ArrayList<FactHandle>(session.getFactHandles()).forEach(handle -> session.delete(handle));
    session.insert(500L);
    session.fireAllRules();

    assertThat(Rules.facts(session, Total.class)).hasSize(1);
  }

  @Test
  void aRestoredSessionKeepsItsWatchedTotalAndFiresNothingAgain() throws Exception {
    Snapshots.assumeMarshaller();
    KieSession session = Snapshots.restart(run(500L), BASE);
    session.setGlobal("total", new ArrayList<Double>());

    assertThat(session.fireAllRules()).isZero();
    session.insert(200L);
    session.fireAllRules();
    assertThat(Rules.facts(session, Total.class))
        .singleElement()
        .satisfies(total -> assertThat(total.getMean()).isCloseTo(7, within(1e-9)));
  }

  @Test
  void aValueForALabelThatReadsDataIsOneUnknownForAllItsMatches() {
    Total count =
        Credence.whatIf(run(10L, 20L)).given(LabelValue.of("Own", "beta( 1, 1 )")).total("Count");

    assertThat(count.chanceAbove(1)).isCloseTo(1.0 / 3, within(0.01));
  }

  @Test
  void whatCannotBeAskedIsRefusedWithItsCause() {
    WhatIf asked = Credence.whatIf(run(1, 0.0));

    assertThatThrownBy(() -> asked.total("Odd"))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(
            "rules.udrl:11:1: total \"Odd\" has a bad amount for 0.0: it is Infinity");
    assertThatThrownBy(() -> asked.total("Cuont")).hasMessageContaining("Did you mean \"Count\"?");
    assertThatThrownBy(() -> asked.total("By parity")).hasMessageContaining("has keys");
    assertThatThrownBy(() -> asked.set(new Hot(9), true))
        .hasMessageContaining("no rule derives Hot(9)");
    assertThatThrownBy(() -> asked.set(new Hot(1), true).set(new Hot(1), false))
        .hasMessageContaining("Hot(1) is set both true and false");
    assertThatThrownBy(
            () ->
                asked
                    .given(Evidence.of(new Hot(1), true))
                    .given(Evidence.of(new Hot(1), false))
                    .total("Count"))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("Hot(1)");
  }

  @Test
  void aTotalThatIsBadlyWrittenIsRefusedAtItsPlace() {
    assertThatThrownBy(() -> Rules.translate(QUICK, "total \"A\" of 1 when Hot() then end"))
        .hasMessageContaining("A total has no \"then\"");
    assertThatThrownBy(() -> Rules.translate(QUICK, "total \"A\" of \"x\" when Hot() end"))
        .hasMessageContaining("Give a finite number");
    assertThatThrownBy(
            () -> Rules.translate(QUICK, "total \"A\" of $h.probability when $h : Hot() end"))
        .hasMessageContaining("reads probability");
    assertThatThrownBy(
            () ->
                Rules.translate(
                    QUICK, "total \"A\" of 1 when Hot() end\ntotal \"A\" of 2 when Hot() end"))
        .hasMessageContaining("rules.udrl:2:7: there is a total \"A\" already");
  }

  @Test
  void totalIsStillAName() {
    KieSession session =
        Rules.run(
            Rules.load(
                QUICK,
                """
                declare Total total : int end
                rule total when then int total = 3; insert( new Total( total ) ); end
                uncertain rule "Heats" probability( 0.5 ) when Total( total : total ) then Hot( total ) end
                total "total" of total when Total( total : total ) Hot( n == total ) end
                """));

    assertThat(Credence.whatIf(session).total("total").getMean()).isEqualTo(1.5);
  }
}
