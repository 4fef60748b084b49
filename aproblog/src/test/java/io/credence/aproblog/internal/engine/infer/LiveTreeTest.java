package io.credence.aproblog.internal.engine.infer;

import static io.credence.aproblog.internal.engine.infer.NamedRules.beta;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.credence.aproblog.Estimate;
import io.credence.aproblog.Method;
import io.credence.aproblog.Problem;
import io.credence.aproblog.Settings;
import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.ground.Observation;
import io.credence.aproblog.spi.ground.Rule;
import io.credence.aproblog.spi.ground.Unknown;
import io.credence.aproblog.spi.inference.Engine;
import io.credence.beta.Label;
import io.credence.beta.Opinion;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** How little a change to a shared cause or a chain recomputes, and that it is still right. */
class LiveTreeTest {
  private static final Settings FIRST_ORDER = Settings.defaults().withMethod(Method.FIRST_ORDER);

  private final NamedRules rules = new NamedRules();
  private final Recorder recorder = new Recorder();
  private final Unknown theft = beta("theft", 3, 97);
  private final Unknown raid = beta("raid", 4, 16);
  private final Unknown misuse = beta("misuse", 9, 3);
  private final Unknown noise = beta("noise", 2, 98);
  private final Unknown stays = beta("stays", 16, 4);
  private final Unknown starts = beta("starts", 4, 16);
  private Engine engine = new Engine(Settings.defaults());

  @Test
  void factWithNoEvidenceRecomputesNoOtherConclusionOfASharedCause() {
    cards(300);
    update();

    Rule rule = rules.add(misuse, "new payment", "stolen 7");
    update();
    assertThat(recorder.recomputed).containsExactly(rules.atom("new payment"));
    rules.assertAsFresh(recorder, Settings.defaults());

    rules.program.remove(rule);
    update();
    assertThat(recorder.recomputed).containsExactly(rules.atom("new payment"));
    assertThat(engine.compilations()).isZero();
  }

  @Test
  void stepOfAChainRecomputesOnlyWhatItMovesByMoreThanRounding() {
    Settings settings = Settings.defaults().withSamples(64);
    engine = new Engine(settings);
    for (int step = 0; step < 2000; step++) {
      step(step);
    }
    update();

    step(2000);
    update();

    assertThat(recorder.recomputed).contains(rules.atom("on 1990")).hasSizeLessThan(200);
    rules.assertAsFresh(recorder, settings);
  }

  /** The messages of so long a chain do not all fit in the store. */
  @Test
  void changeWhereTheMessagesWereDroppedIsRightAndStaysNear() {
    List<Observation> seen = new ArrayList<>();
    for (int step = 0; step < 1500; step++) {
      step(step);
      seen.addAll(rules.atom("seen " + step).observations());
    }
    update();

    rules.program.remove(seen.get(1200));
    update();

    assertThat(recorder.recomputed).doesNotContain(rules.atom("on 100"));
    rules.assertAsFresh(recorder, Settings.defaults());
  }

  @Test
  void windowThatSlidesAlongAChainRecomputesOnlyItsEnds() {
    engine = new Engine(FIRST_ORDER);
    Deque<List<Rule>> window = new ArrayDeque<>();
    for (int step = 0; step < 1000; step++) {
      window.add(step(step));
    }
    update();
    for (int step = 1000; step < 1100; step++) {
      window.add(step(step));
      window.remove().forEach(rules.program::remove);
      rules.program.remove(rules.atom("seen " + (step - 1000)).observations().get(0));
      update();
      assertThat(recorder.recomputed).hasSizeLessThan(300);
    }
    rules.assertAsFresh(recorder, FIRST_ORDER);
  }

  /** Each report multiplies the odds by 9 or by 1/9, so 2,000 of them leave every double behind. */
  @Test
  void oddsBeyondTheRangeOfADoubleComeBackWithoutDrift() {
    engine = new Engine(FIRST_ORDER);
    Unknown rightly = NamedRules.unknown("rightly", Label.of(0.9));
    Unknown wrongly = NamedRules.unknown("wrongly", Label.of(0.1));
    rules.add(beta("prior", 1, 3), "cause");
    for (int i = 0; i < 4000; i++) {
      rules.add(rightly, "report " + i, "cause");
      rules.add(wrongly, "report " + i, "-cause");
      rules.observe("report " + i, i < 2000);
      if (i % 200 == 199) {
        update();
      }
    }

    assertThat(estimate("cause").mean()).isCloseTo(0.25, within(1e-12));
    assertThat(estimate("cause").variance()).isCloseTo(0.25 * 0.75 / 5, within(1e-12));
    assertThat(engine.compilations()).isZero();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void hundredsOfLabelsBelowSharedCausesGiveTheVariancesOfACircuit(boolean twoCauses) {
    engine = new Engine(FIRST_ORDER);
    cards(600);
    Unknown leak = beta("leak", 2, 30);
    rules.add(beta("breach", 2, 9), twoCauses ? "breach" : "campaign");
    for (int card = 0; card < 600; card += 7) {
      Unknown history = beta("history", 1 + card % 3, 40);
      rules.add(
          new Unknown("history " + card, history.origin(), history.label()), "stolen " + card);
      rules.add(leak, "stolen " + card, twoCauses ? "breach" : "campaign");
    }
    update();

    rules.assertAsFresh(recorder, FIRST_ORDER);
    assertThat(engine.compilations()).isZero();
  }

  @Test
  void impossibleEvidenceInATreeIsWordedAndHeals() {
    cards(100);
    rules.add(null, "sure", "stolen 1");
    rules.observe("stolen 1", true);
    update();

    Observation wrong = rules.observe("sure", false);
    update();
    assertThat(recorder.problems)
        .extracting(Problem::kind)
        .containsExactly(Problem.Kind.IMPOSSIBLE_EVIDENCE);
    assertThat(estimate("stolen 50").opinion()).isEqualTo(Opinion.vacuous(0.5));

    rules.program.remove(wrong);
    update();
    rules.assertAsFresh(recorder, Settings.defaults());
  }

  @ParameterizedTest
  @EnumSource(names = {"AUTO", "PROBABILITY"})
  void stoppedTreeIsVacuousAndLaterUpdatesGoOnFromThere(Method method) {
    Settings settings = Settings.defaults().withMethod(method);
    engine = new Engine(settings);
    cards(100);
    update();
    rules.observe("paid 1", true);
    int updates = 0;

    do {
      int[] checks = {0};
      recorder.stop = () -> ++checks[0] > 40;
      update();
      if (engine.wasInterrupted()) {
        assertThat(recorder.problems).hasSize(1);
        for (Atom atom : rules.atoms.values()) {
          assertThat(recorder.estimates.get(atom).opinion()).isEqualTo(Opinion.vacuous(0.5));
        }
      }
    } while (engine.wasInterrupted() && ++updates < 100);

    assertThat(updates).isBetween(2, 30);
    rules.assertAsFresh(recorder, settings);
  }

  private void cards(int count) {
    rules.add(beta("campaign", 3, 39), "campaign");
    for (int card = 0; card < count; card++) {
      rules.add(theft, "stolen " + card);
      rules.add(raid, "stolen " + card, "campaign");
      rules.add(misuse, "paid " + card, "stolen " + card);
      rules.add(noise, "paid " + card);
      if (card % 7 == 0) {
        rules.observe("paid " + card, card % 3 == 0);
      }
    }
  }

  private List<Rule> step(int step) {
    rules.observe("seen " + step, step * step % 7 < 2);
    return List.of(
        rules.add(stays, "on " + step, "on " + (step - 1)),
        rules.add(starts, "on " + step, "-on " + (step - 1)),
        rules.add(misuse, "seen " + step, "on " + step),
        rules.add(raid, "seen " + step, "-on " + step));
  }

  private void update() {
    recorder.recomputed.clear();
    engine.update(rules.program, recorder);
  }

  private Estimate estimate(String name) {
    return recorder.estimates.get(rules.atom(name));
  }
}
