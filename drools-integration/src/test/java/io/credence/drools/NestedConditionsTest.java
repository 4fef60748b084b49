package io.credence.drools;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.credence.drools.shop.Hot;
import io.credence.drools.shop.Mark;
import io.credence.drools.shop.Wet;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.rule.FactHandle;

/**
 * Random nestings of not, exists, or, and and forall in a changing session, against enumeration.
 */
class NestedConditionsTest {
  private static final int NUMBERS = 3;
  private static final int RULES = 30;
  private static final int STEPS = 80;

  private final Random random = new Random(Long.getLong("credence.test.seed", 1));
  private final Map<Mark, FactHandle> marks = new LinkedHashMap<>();

  /** The probability of each Hot and then each Wet, with the handle of its Uncertain. */
  private final double[] chances = new double[2 * NUMBERS];

  private final FactHandle[] handles = new FactHandle[2 * NUMBERS];

  @Test
  void everyNestingHasTheProbabilityOfTheWorldsWhereItHolds() {
    List<Formula> formulas = new ArrayList<>();
    StringBuilder text = new StringBuilder("uncertain Holds( formula : int, n : int )\n");
    for (int i = 0; i < RULES; i++) {
      formulas.add(new Formula.Generator(random).conjunction(List.of("$n"), 1 + i % 3));
      text.append(
          "uncertain rule \"%d\" when Mark( $n : n ) %s then Holds( %d, $n ) end\n"
              .formatted(i, formulas.get(i).drl(), i));
    }
    KieSession session = Rules.load(text.toString()).newKieSession();

    for (int step = 0; step < STEPS; step++) {
      for (int changes = 1 + random.nextInt(3); changes > 0; changes--) {
        change(session);
      }
      session.fireAllRules();
      Map<String, UncertainFact> found = Rules.conclusions(session);
      for (int i = 0; i < RULES; i++) {
        for (int n = 0; n < NUMBERS; n++) {
          UncertainFact fact = found.get("Holds(%d,%d)".formatted(i, n));
          assertThat(fact == null ? 0 : fact.getProbability())
              .as("step %d, $n = %d: %s", step, n, formulas.get(i).drl())
              .isCloseTo(enumerate(formulas.get(i), n), within(1e-12));
        }
      }
    }
  }

  private void change(KieSession session) {
    if (random.nextBoolean()) {
      changeUncertain(session, random.nextInt(chances.length));
    } else if (marks.size() < random.nextInt(5) || marks.isEmpty()) {
      Mark mark = new Mark(random.nextInt(NUMBERS));
      marks.put(mark, session.insert(mark));
    } else {
      Mark mark = List.copyOf(marks.keySet()).get(random.nextInt(marks.size()));
      if (random.nextBoolean()) {
        session.delete(marks.remove(mark));
      } else {
        mark.setN(random.nextInt(NUMBERS));
        session.update(marks.get(mark), mark);
      }
    }
  }

  private void changeUncertain(KieSession session, int index) {
    if (handles[index] != null && random.nextBoolean()) {
      session.delete(handles[index]);
      handles[index] = null;
      chances[index] = 0;
      return;
    }
    chances[index] = random.nextInt(6) / 5.0;
    UncertainFact fact = index < NUMBERS ? new Hot(index) : new Wet(index - NUMBERS);
    if (handles[index] == null) {
      handles[index] = session.insert(Uncertain.of(fact, chances[index]));
    } else {
      session.update(handles[index], Uncertain.of(fact, chances[index]));
    }
  }

  private double enumerate(Formula formula, int n) {
    List<Integer> marked = marks.keySet().stream().map(Mark::getN).toList();
    double total = 0;
    for (int bits = 0; bits < 1 << chances.length && marked.contains(n); bits++) {
      Map<String, List<Integer>> world =
          new HashMap<>(Map.of("Mark", marked, "Hot", new ArrayList<>(), "Wet", new ArrayList<>()));
      double weight = 1;
      for (int i = 0; i < chances.length; i++) {
        boolean isTrue = (bits >> i & 1) == 1;
        weight *= isTrue ? chances[i] : 1 - chances[i];
        if (isTrue) {
          world.get(i < NUMBERS ? "Hot" : "Wet").add(i % NUMBERS);
        }
      }
      total += weight > 0 && formula.holds(world, Map.of("$n", n), bound -> true) ? weight : 0;
    }
    return total;
  }
}
