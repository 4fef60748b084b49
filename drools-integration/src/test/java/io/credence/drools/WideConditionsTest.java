package io.credence.drools;

import static org.assertj.core.api.Assertions.assertThat;

import io.credence.aproblog.spi.ground.Rule;
import io.credence.drools.shop.Link;
import io.credence.drools.shop.Mark;
import io.credence.drools.spi.session.SessionProgram;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.kie.api.KieBase;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.rule.FactHandle;

/** Conditions with so many ways that they are changed in place. Values are in closed form. */
class WideConditionsTest {
  private static final KieBase RULES =
      Rules.load(
          """
          uncertain Is( what : String )
          uncertain Each( n : int )
          uncertain rule "hot" probability( 0.02 + $m.n / 200.0 ) when $m : Mark() then Hot( $m.n ) end
          uncertain rule "any" when exists Hot() then Is( "any" ) end
          uncertain rule "none" when not Hot() then Is( "none" ) end
          uncertain rule "three" when at least 3 of Hot() then Is( "three" ) end
          uncertain rule "ten" when at least 10 of ( Hot() or Link() ) then Is( "ten" ) end
          uncertain rule "cold" when exists ( Mark( $n : n ) and not Hot( n == $n ) ) then Is( "cold" ) end
          uncertain rule "nested" when exists ( Link() and exists Hot() ) then Is( "nested" ) end
          uncertain rule "each" when exists Hot() Link( $n : source ) then Each( $n ) end
          """);

  @Test
  void theyFollowFactsThatComeAndGoAcrossTheWidthAtWhichTheyAreKept() {
    Random random = new Random(1);
    KieSession session = RULES.newKieSession();
    Map<Integer, FactHandle> marks = new TreeMap<>();
    Map<Integer, FactHandle> links = new TreeMap<>();
    for (int step = 0; step < 70; step++) {
      for (int change = 0; change < 3; change++) {
        boolean link = random.nextInt(4) == 0;
        int n = random.nextInt(link ? 4 : 26);
        FactHandle old = (link ? links : marks).remove(n);
        if (old != null) {
          session.delete(old);
        }
        if (random.nextInt(10) < (step % 40 < 25 ? 9 : 1)) {
          (link ? links : marks).put(n, session.insert(link ? new Link(n, 0) : new Mark(n)));
        }
      }
      session.fireAllRules();

      double none = 1 - atLeast(1, marks.keySet());
      Rules.assertProbability(session, "Is(\"any\")", 1 - none);
      Rules.assertProbability(session, "Is(\"none\")", none);
      Rules.assertProbability(session, "Is(\"three\")", atLeast(3, marks.keySet()));
      Rules.assertProbability(session, "Is(\"ten\")", atLeast(10 - links.size(), marks.keySet()));
      Rules.assertProbability(session, "Is(\"cold\")", 1 - atLeast(marks.size(), marks.keySet()));
      Rules.assertProbability(session, "Is(\"nested\")", links.isEmpty() ? 0 : 1 - none);
      Rules.assertProbability(session, "Each(0)", links.containsKey(0) ? 1 - none : 0);
    }
    marks.values().forEach(session::delete);
    links.values().forEach(session::delete);
    session.fireAllRules();

    assertThat(rulesOf(session)).as("the rule for none").hasSize(1);
  }

  @Test
  void oneMoreFactAddsOneRuleToAnExistsThatManyMatchesShare() {
    KieSession session = RULES.newKieSession();
    for (int n = 0; n < 20; n++) {
      session.insert(new Mark(n));
      session.insert(new Link(n, 0));
    }
    session.fireAllRules();
    List<Rule> before = rulesOf(session, "each");

    session.insert(new Mark(20));
    session.fireAllRules();
    Set<Rule> added = new HashSet<>(rulesOf(session, "each"));
    before.forEach(added::remove);

    assertThat(before).as("one for each link, and one for each mark").hasSize(40);
    assertThat(added).hasSize(1);
  }

  private static List<Rule> rulesOf(KieSession session, String name) {
    return rulesOf(session).stream().filter(rule -> rule.origin().name().equals(name)).toList();
  }

  private static List<Rule> rulesOf(KieSession session) {
    return List.copyOf(SessionProgram.of(session).program().rules());
  }

  private static double atLeast(int least, Set<Integer> marks) {
    double[] enough = new double[least + 1];
    enough[0] = 1;
    for (int n : marks) {
      double chance = 0.02 + n / 200.0;
      for (int count = least; count > 0; count--) {
        enough[count] = chance * enough[count - 1] + (1 - chance) * enough[count];
      }
    }
    return enough[least];
  }
}
