package io.credence.aproblog.internal.engine.infer;

import static io.credence.aproblog.internal.engine.infer.NamedRules.beta;
import static org.assertj.core.api.Assertions.assertThat;

import io.credence.aproblog.Settings;
import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.ground.Rule;
import io.credence.aproblog.spi.ground.Unknown;
import io.credence.aproblog.spi.inference.Engine;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Facts that come and go around a component that was approximated. */
class FringeTest {
  private static final Settings SETTINGS =
      Settings.defaults().withBudget(200).withApproximate(true);

  private final NamedRules rules = new NamedRules();
  private final Recorder recorder = new Recorder();
  private final Engine engine = new Engine(SETTINGS);
  private final Unknown theft = beta("theft", 10, 90);
  private final Unknown byCard = beta("by card", 18, 22);
  private final Unknown byShop = beta("by shop", 12, 28);
  private final Unknown byChance = beta("by chance", 8, 92);

  @BeforeEach
  void approximateSomePayments() {
    Random random = new Random(1);
    for (int i = 0; i < 10; i++) {
      rules.add(theft, "card " + i);
      rules.add(theft, "shop " + i);
    }
    for (int payment = 0; payment < 60; payment++) {
      pay("paid " + payment, "card " + random.nextInt(10), "shop " + payment % 10);
      rules.observe("paid " + payment, payment % 9 == 0);
    }
    rules.add(theft, "quiet card");
    pay("old", "quiet card", "shop 1");
    rules.add(theft, "unused card");
    update();
    assertThat(recorder.problems).isEmpty();
    assertThat(recorder.estimates.get(rules.atom("shop 1")).exact()).isFalse();
  }

  /** Such an observation has the chains start from explanations, and move by blocks. */
  @Test
  void closeTiesKeepTheFringeAsAFreshEngineWouldHaveIt() {
    rules.add(null, "either", "card 1");
    rules.add(null, "either", "card 2", "shop 3");
    rules.observe("either", true);
    update();

    pay("first", "card 1", "shop 2");
    rules.add(theft, "new card");
    pay("second", "new card", "shop 3");

    assertRecomputed("first", "new card", "second");
    rules.assertAsFresh(recorder, SETTINGS);
  }

  @Test
  void factsWithNoEvidenceAreAnsweredAloneAndAsAFreshEngineWould() {
    pay("first", "card 3", "shop 2");
    pay("second", "quiet card", "shop 2");
    rules.add(byChance, "follows", "second", "-old");
    List<Rule> third = pay("third", "unused card", "shop 4");
    assertRecomputed("first", "second", "follows", "third", "unused card");
    rules.assertAsFresh(recorder, SETTINGS);

    third.forEach(rules.program::remove);
    assertRecomputed("third", "unused card");
    assertThat(recorder.estimates.get(rules.atom("unused card")).exact()).isTrue();
  }

  @Test
  void evidenceOnTheFringeSolvesTheComponentAgain() {
    pay("first", "card 3", "shop 2");
    update();

    rules.observe("first", true);
    update();

    assertThat(recorder.recomputed).contains(rules.atom("shop 7"));
    rules.assertAsFresh(recorder, SETTINGS);
  }

  @Test
  void newCauseOfAMemberSolvesTheComponentAgain() {
    rules.add(byCard, "card 3", "unused card");
    update();

    assertThat(recorder.recomputed).contains(rules.atom("shop 7"));
  }

  private List<Rule> pay(String payment, String card, String shop) {
    return List.of(
        rules.add(byCard, payment, card),
        rules.add(byShop, payment, shop),
        rules.add(byChance, payment));
  }

  @Test
  void failedExactAttemptIsNotRepeatedWhileTheComponentGrows() {
    long attempts = engine.compilations();

    pay("late", "card 1", "shop 2");
    rules.observe("late", true);
    update();

    assertThat(recorder.estimates.get(rules.atom("shop 2")).exact()).isFalse();
    assertThat(recorder.recomputed).contains(rules.atom("shop 2"));
    assertThat(engine.compilations()).isEqualTo(attempts);
  }

  private void assertRecomputed(String... names) {
    update();
    assertThat(recorder.recomputed).map(Atom::toString).containsExactlyInAnyOrder(names);
  }

  private void update() {
    recorder.recomputed.clear();
    engine.update(rules.program, recorder);
  }
}
