package io.credence.aproblog.internal.engine.infer;

import static io.credence.aproblog.internal.engine.infer.NamedRules.beta;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.credence.aproblog.Estimate;
import io.credence.aproblog.Method;
import io.credence.aproblog.Settings;
import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.ground.CountAtom;
import io.credence.aproblog.spi.ground.Rule;
import io.credence.aproblog.spi.ground.Unknown;
import io.credence.aproblog.spi.inference.Engine;
import io.credence.beta.Label;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What one more ordinary rule costs accounts that share a cause, in steps of the trees. */
class CostOfAdditionsTest {
  private static final Settings SETTINGS = Settings.defaults().withSamples(64);

  enum Addition {
    OWN_COUNTS,
    SHARED_DEVICES,
    SIX_CAUSES,
    OWN_SCORES,
    ANY_FRAUD,
    ANY_FRAUD_OF_ACCOUNT,
    THREE_FRAUDS,
    /** An alarm at three stolen accounts, and for each open payment a rule that reads both. */
    HOLDS,
    TRANSFERS
  }

  static Stream<Set<Addition>> additions() {
    return Stream.concat(
        Stream.of(Addition.values()).map(EnumSet::of),
        Stream.of(
            EnumSet.of(Addition.ANY_FRAUD, Addition.THREE_FRAUDS),
            EnumSet.of(Addition.SIX_CAUSES, Addition.OWN_COUNTS),
            EnumSet.of(Addition.OWN_COUNTS, Addition.OWN_SCORES, Addition.HOLDS),
            EnumSet.of(Addition.OWN_COUNTS, Addition.SHARED_DEVICES, Addition.ANY_FRAUD)));
  }

  @ParameterizedTest
  @MethodSource("additions")
  void theFirstUpdateGrowsInProportionAndAnOpenPaymentHardlyAtAll(Set<Addition> additions) {
    Accounts few = new Accounts(additions, 120);
    Accounts many = new Accounts(additions, 480);

    assertThat(many.update()).isLessThanOrEqualTo(6 * few.update());
    long ofFew = few.openPayments(20);
    assertThat(many.openPayments(20)).isLessThanOrEqualTo(3 * ofFew + 20 * 8);
    assertThat(many.recorder.recomputed)
        .as("each payment, and its readers")
        .hasSizeLessThanOrEqualTo(80);
    assertThat(many.engine.counts().components()).as("solved by circuits").isZero();
    assertThat(many.recorder.estimates.values()).allMatch(Estimate::exact);
  }

  /** Three causes keep all the draws, and a fourth halves them, whenever it comes or goes. */
  @Test
  void aSessionThatGainsAndLosesSharedCausesEqualsAFreshOne() {
    Settings settings = Settings.defaults().withSamples(512);
    Accounts accounts = new Accounts(Set.of(), 40, settings);
    List<Rule> last = List.of();
    for (int cause = 1; cause < 4; cause++) {
      accounts.update();
      assertThat(accounts.engine.plans().get(0).draws()).isEqualTo(512);
      last = accounts.share("cause " + cause);
    }
    accounts.update();
    assertThat(accounts.engine.plans().get(0).draws()).isEqualTo(256);
    Recorder fresh = new Recorder();
    accounts.rules.atoms.values().forEach(accounts.rules.program::touch);
    new Engine(settings).update(accounts.rules.program, fresh);
    fresh.estimates.forEach(
        (atom, estimate) ->
            assertThat(accounts.recorder.estimates.get(atom).mean())
                .isCloseTo(estimate.mean(), within(1e-12)));

    last.subList(0, 10).forEach(accounts.rules.program::remove);
    accounts.update();
    accounts.rules.assertAsFresh(accounts.recorder, settings);
  }

  @Test
  void anOpenPaymentAtAnotherShopMovesNothingElse() {
    Accounts accounts = new Accounts(Set.of(), 200);
    Unknown skims = beta("skims", 2, 20);
    Unknown misuse = beta("misuse abroad", 8, 4);
    Unknown crook = beta("crook", 2, 20);
    IntStream.range(0, 5).forEach(shop -> accounts.rules.add(crook, "shop " + shop));
    IntStream.range(0, 600)
        .forEach(paid -> accounts.rules.add(skims, "fraud " + paid, "shop " + paid % 5));
    accounts.update();
    accounts.recorder.recomputed.clear();

    for (int account = 0; account < 10; account++) {
      accounts.rules.add(skims, "abroad " + account, "shop " + (3 * account + 4) % 5);
      accounts.rules.add(misuse, "abroad " + account, "stolen " + account);
      accounts.update();
    }

    assertThat(accounts.recorder.recomputed).hasSize(10);
    accounts.rules.assertAsFresh(accounts.recorder, SETTINGS);
    accounts.rules.observe("abroad 3", true);
    accounts.update();
    accounts.rules.assertAsFresh(accounts.recorder, SETTINGS);
  }

  @Test
  void elevenSharedCausesStayInATree() {
    Settings settings = Settings.defaults().withMethod(Method.PROBABILITY);
    Accounts accounts = new Accounts(Set.of(), 40, settings);
    IntStream.range(1, 11).forEach(cause -> accounts.share("cause " + cause));

    accounts.update();

    assertThat(accounts.openPayments(5)).isLessThan(5 * 100);
    assertThat(accounts.engine.counts().components()).as("solved by circuits").isZero();
    accounts.rules.assertAsFresh(accounts.recorder, settings);
  }

  @Test
  void aSummaryChangesNoOtherConclusion() {
    Accounts plain = new Accounts(Set.of(), 120);
    Accounts summed = new Accounts(EnumSet.of(Addition.ANY_FRAUD, Addition.THREE_FRAUDS), 120);
    plain.update();
    summed.update();

    plain.rules.atoms.forEach(
        (name, atom) ->
            assertThat(summed.estimate(name).mean())
                .isCloseTo(plain.estimate(name).mean(), within(1e-12)));
  }

  /** The binomial tail is by scipy.stats.binom.sf(119, 1000, 0.1). */
  @Test
  void aCountOverAThousandLoansIsExact() {
    Loans loans = new Loans(1000, 120, Settings.defaults());

    assertThat(loans.estimate("alarm").mean()).isCloseTo(0.021996144965794422, within(1e-12));
    assertThat(loans.recorder.estimates.values()).allMatch(Estimate::exact);
  }

  /**
   * With this loan, 119 of the other 999 must default: scipy.stats.binom.sf(118, 999, 0.1) / 10.
   */
  @Test
  void aRuleThatReadsACountAndOneOfItsLoansIsExact() {
    Loans loans = new Loans(1000, 120, Settings.defaults());
    loans.rules.add(null, "review", "alarm", "loan 7");
    loans.update();
    assertThat(loans.estimate("review").mean()).isCloseTo(0.0027114172560102523, within(1e-12));
    assertThat(loans.engine.counts().components()).as("solved by circuits").isZero();
  }

  @Test
  void aCountThatIsOverTheBudgetLeavesWhatItCountsExact() {
    Loans loans = new Loans(100, 12, Settings.defaults().withBudget(3_000));

    assertThat(loans.estimate("alarm").exact()).isFalse();
    assertThat(loans.estimate("loan 7").exact()).isTrue();
    assertThat(loans.estimate("loan 7").mean()).isCloseTo(0.1, within(1e-15));
  }

  @Test
  void aRuleThatHasEachChangeSolveItsRegionAgainIsNamedOnce() {
    Accounts accounts = new Accounts(Set.of(), 60);
    Unknown copies = beta("copies", 1, 9);
    for (int account = 0; account < 60; account++) {
      for (int back : new int[] {1, 7}) {
        accounts.rules.add(copies, "stolen " + account, "stolen " + (account - back));
      }
    }
    accounts.update();
    assertThat(accounts.recorder.advice).isEmpty();

    accounts.openPayments(2);

    assertThat(accounts.recorder.advice)
        .singleElement()
        .asString()
        .contains("rule \"copies\" ties them");
  }

  /** A message that was dropped and made again passes for changed, and moves further steps. */
  @Test
  void oneMoreStepOfAChainFindsTheMessagesWithinItsReach() {
    NamedRules rules = new NamedRules();
    Unknown lasts = beta("lasts", 18, 4);
    Unknown begins = beta("begins", 3, 19);
    Unknown rings = beta("rings", 16, 6);
    Unknown falsely = beta("falsely", 4, 18);
    Engine engine = new Engine(Settings.defaults().withSamples(512));
    Random random = new Random(1);
    rules.add(beta("first", 5, 5), "faulty 0");
    long before = 0;
    for (int step = 1; step <= 1020; step++) {
      rules.add(lasts, "faulty " + step, "faulty " + (step - 1));
      rules.add(begins, "faulty " + step, "-faulty " + (step - 1));
      rules.add(rings, "alarm " + step, "faulty " + step);
      rules.add(falsely, "alarm " + step, "-faulty " + step);
      rules.observe("alarm " + step, random.nextBoolean());
      if (step >= 1000) {
        engine.update(rules.program, new Recorder());
        before = step == 1010 ? engine.treeSteps() : before;
      }
    }

    assertThat((engine.treeSteps() - before) / 10).isBetween(100L, 2_000L);
  }

  /** Each fails with Beta(0.00002, 1002), so all three with the third moment of that. */
  @Test
  void aRareEventUnderASharedCauseHasItsExactMean() {
    NamedRules rules = new NamedRules();
    Unknown fails = beta("fails", 0.00002, 1002);
    rules.add(NamedRules.unknown("demand", Label.of(0.5)), "demand");
    for (int station = 0; station < 40; station++) {
      String[] trains = {"a " + station, "b " + station, "c " + station};
      Stream.of(trains).forEach(train -> rules.add(fails, train, "demand"));
      rules.add(null, "lost " + station, trains);
    }
    Recorder recorder = new Recorder();
    Engine engine = new Engine(Settings.defaults());
    engine.update(rules.program, recorder);

    double moment = 0.00002 * 1.00002 * 2.00002 / (1002.00002 * 1003.00002 * 1004.00002);
    assertThat(engine.treeSteps()).isPositive();
    assertThat(recorder.estimates.get(rules.atom("lost 7")).mean() / (0.5 * moment))
        .isCloseTo(1, within(0.01));
  }

  /** No label is used twice, so the odds are those at the means: (2/3 ÷ 1/3) for each sign seen. */
  @Test
  void manySignsWithLabelsOfTheirOwnGiveTheProbabilityAtTheMeans() {
    NamedRules rules = new NamedRules();
    rules.add(NamedRules.unknown("prior", Label.of(0.5)), "ill");
    for (int sign = 0; sign < 130; sign++) {
      rules.add(beta("with " + sign, 4, 2), "sign " + sign, "ill");
      rules.add(beta("without " + sign, 2, 4), "sign " + sign, "-ill");
      rules.observe("sign " + sign, sign < 66);
    }
    Unknown visit = beta("visit", 3, 9);
    IntStream.range(0, 20).forEach(day -> rules.add(visit, "visit " + day, "ill"));
    Recorder recorder = new Recorder();
    Engine engine = new Engine(Settings.defaults());
    engine.update(rules.program, recorder);

    assertThat(engine.treeSteps()).isPositive();
    assertThat(recorder.estimates.get(rules.atom("ill")).mean()).isCloseTo(0.8, within(0.005));
    assertThat(List.of("visit 0", "visit 19"))
        .allSatisfy(
            name ->
                assertThat(recorder.estimates.get(rules.atom(name)).mean())
                    .isCloseTo(0.2, within(0.002)));
  }

  private static class Session {
    final NamedRules rules = new NamedRules();
    final Recorder recorder = new Recorder();
    final Engine engine;

    Session(Settings settings) {
      engine = new Engine(settings);
    }

    final long update() {
      long before = engine.treeSteps();
      engine.update(rules.program, recorder);
      return engine.treeSteps() - before;
    }

    final CountAtom alarmAt(int least) {
      Unknown alarm = beta("alarm", 1, 1);
      CountAtom count = CountAtom.of(least, alarm.origin());
      Atom[] head = {rules.atom("alarm")};
      rules.program.add(
          new Rule(head, new Atom[] {count}, Rule.NO_ATOMS, null, alarm.origin(), null));
      return count;
    }

    final Estimate estimate(String name) {
      return recorder.estimates.get(rules.atom(name));
    }
  }

  private static final class Loans extends Session {
    Loans(int loans, int least, Settings settings) {
      super(settings);
      Unknown defaults = NamedRules.unknown("defaults", Label.of(0.1));
      CountAtom count = alarmAt(least);
      for (int loan = 0; loan < loans; loan++) {
        rules.add(defaults, "loan " + loan);
        rules.program.add(count.counting(rules.atom("loan " + loan)));
      }
      update();
    }
  }

  private static final class Accounts extends Session {
    private final Random random = new Random(1);
    private final Unknown anyPayment = beta("any payment", 2, 100);
    private final Unknown misuse = beta("misuse", 8, 4);
    private final Set<Addition> additions;
    private final CountAtom three;
    private final int size;
    private int payments;

    Accounts(Set<Addition> additions, int size) {
      this(additions, size, SETTINGS);
    }

    Accounts(Set<Addition> additions, int size, Settings settings) {
      super(settings);
      this.additions = additions;
      this.size = size;
      three = additions.contains(Addition.THREE_FRAUDS) ? alarmAt(3) : null;
      if (additions.contains(Addition.ANY_FRAUD)) {
        rules.add(null, "alarm", "any fraud");
      }
      CountAtom thefts = additions.contains(Addition.HOLDS) ? alarmAt(3) : null;
      List<Unknown> effects = new ArrayList<>();
      for (int cause = 0; cause < (additions.contains(Addition.SIX_CAUSES) ? 6 : 1); cause++) {
        rules.add(beta("cause " + cause, 2, 30), "cause " + cause);
        effects.add(beta("effect " + cause, 2, 200));
      }
      Unknown theft = beta("theft", 3, 99);
      Unknown lax = beta("lax", 3, 19);
      Unknown infects = beta("infects", 6, 6);
      Unknown spreads = beta("spreads", 5, 7);
      for (int account = 0; account < size; account++) {
        String stolen = "stolen " + account;
        rules.add(theft, stolen);
        if (thefts != null) {
          rules.program.add(thefts.counting(rules.atom(stolen)));
        }
        for (int cause = 0; cause < effects.size(); cause++) {
          rules.add(effects.get(cause), stolen, "cause " + cause);
        }
        if (additions.contains(Addition.OWN_COUNTS)) {
          rules.add(lax, stolen, "lax " + account / 6);
        }
        if (additions.contains(Addition.OWN_COUNTS) && account % 6 == 0) {
          Unknown audits = beta("audits", 2, 30 + account % 4);
          rules.add(
              new Unknown("audits for " + account, audits.origin(), audits.label()),
              "lax " + account / 6);
        }
        if (additions.contains(Addition.SHARED_DEVICES)) {
          String device = "device " + (account < 10 ? 0 : account / 2);
          rules.add(infects, device, stolen);
          rules.add(spreads, stolen, device);
        }
        open(account);
        rules.observe(pay(account), random.nextInt(30) == 0);
        rules.observe(pay(account), false);
      }
    }

    /** Adds a cause, and gives the rules by which the accounts share it. */
    List<Rule> share(String cause) {
      rules.add(beta(cause, 2, 30), cause);
      Unknown effect = beta("effect of " + cause, 2, 200);
      return IntStream.range(0, size)
          .mapToObj(account -> rules.add(effect, "stolen " + account, cause))
          .toList();
    }

    /** The steps for so many more, one at a time. */
    long openPayments(int count) {
      long steps = 0;
      recorder.recomputed.clear();
      for (int i = 0; i < count; i++) {
        open(random.nextInt(size));
        steps += update();
      }
      return steps;
    }

    private void open(int account) {
      String fraud = pay(account);
      if (additions.contains(Addition.ANY_FRAUD)) {
        rules.add(null, "any fraud", fraud);
      }
      if (additions.contains(Addition.ANY_FRAUD_OF_ACCOUNT)) {
        rules.add(null, "hit " + account, fraud);
      }
      if (additions.contains(Addition.HOLDS)) {
        rules.add(null, "hold " + fraud, "alarm", fraud);
      }
      if (three != null) {
        rules.program.add(three.counting(rules.atom(fraud)));
      }
      if (additions.contains(Addition.TRANSFERS)) {
        rules.add(null, "mule " + fraud, fraud, "stolen " + random.nextInt(size));
      }
    }

    private String pay(int account) {
      String fraud = "fraud " + payments++;
      rules.add(anyPayment, fraud);
      rules.add(misuse, fraud, "stolen " + account);
      if (additions.contains(Addition.OWN_SCORES)) {
        rules.add(NamedRules.unknown("score", Label.of(random.nextDouble() / 20)), fraud);
      }
      return fraud;
    }
  }
}
