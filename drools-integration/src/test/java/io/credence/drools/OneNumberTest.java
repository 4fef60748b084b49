package io.credence.drools;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.credence.aproblog.Estimate;
import io.credence.aproblog.Program;
import io.credence.aproblog.Results;
import io.credence.drools.spi.fact.FactText;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Test;
import org.kie.api.KieBase;
import org.kie.api.definition.type.FactType;
import org.kie.api.runtime.ClassObjectFilter;
import org.kie.api.runtime.KieSession;

/** Under the default method, every way of asking gives a conclusion the same number. */
class OneNumberTest {
  private static final KieBase RULES =
      Credence.loadText(
          "ward.udrl",
          """
          package ward
          declare Patient id : int  seen : int end
          declare Test id : int  patient : int  result : int end
          uncertain Outbreak()
          uncertain Ill( patient : int ) base rate 0.1
          uncertain Positive( test : int )
          uncertain Grade( patient : int, level : int )
          uncertain fact Outbreak() observed 1 of 6
          uncertain rule "Own history" observed 1 of $n when Patient( $p : id, $n : seen ) then Ill( $p ) end
          uncertain rule "Spread" opinion( 0.3, 0.5, 0.2 ) when Patient( $p : id, id % 5 != 4 ) Outbreak() then Ill( $p ) end
          uncertain rule "True" observed 18 of 20 when Test( $t : id, $p : patient ) Ill( patient == $p ) then Positive( $t ) end
          uncertain rule "False" observed 0 of 9 when Test( $t : id, $p : patient ) not Ill( patient == $p ) then Positive( $t ) end
          uncertain rule "Grave" observed 2 of 7 when Ill( $p : patient ) then Grade( $p, 2 ) end
          evidence rule "Yes" when Test( $t : id, result == 1 ) then Positive( $t ) end
          evidence rule "No" when Test( $t : id, result == 2 ) then not Positive( $t ) end
          """);

  @Property(tries = 8, seed = "24", shrinking = ShrinkingMode.OFF)
  void sessionExplanationWhatIfAndExportAgree(@ForAll long seed) throws Exception {
    Random random = new Random(seed);
    KieSession session = ward(random.nextInt(4) == 0 ? 60 : 1 + random.nextInt(5), random);
    Results exported = Program.parse("export.pl", Credence.export(session)).infer();
    List<UncertainFact> supposed = Credence.whatIf(session).infer().conclusions();
    List<UncertainFact> held =
        session.getObjects(new ClassObjectFilter(UncertainFact.class)).stream()
            .map(UncertainFact.class::cast)
            .toList();

    assertThat(supposed).hasSameSizeAs(held).isNotEmpty();
    for (UncertainFact fact : held) {
      assertSame(supposed.get(supposed.indexOf(fact)).estimate(), fact);
      assertSame(
          exported.estimate(FactText.atom(fact).replaceFirst("\\w+", "'$0'").replace("()", "")),
          fact);
    }
    UncertainFact one = held.get(random.nextInt(held.size()));
    assertSame(Credence.explain(session, one).estimate(), one);
    assertSame(Credence.whatIf(session).estimate(one), one);
    session.dispose();
  }

  @Test
  void thePlanNamesWhatTiesALargeComponentAndFollowsTheSession() throws Exception {
    KieSession session = ward(3, new Random(1));
    assertThat(Credence.plan(session)).isEmpty();
    for (int id = 10; id < 160; id++) {
      insert(session, "Patient", Map.of("id", 5 * id, "seen", 2 + id));
    }
    session.fireAllRules();

    assertThat(Credence.plan(session))
        .singleElement()
        .satisfies(
            plan -> {
              assertThat(plan.facts()).isGreaterThan(150);
              assertThat(plan.rules()).contains("Spread").doesNotContain("Own history");
              assertThat(plan.toString()).contains("Solved exactly", "A change");
            });
    session.dispose();
  }

  private static KieSession ward(int patients, Random random) throws Exception {
    KieSession session = RULES.newKieSession();
    for (int id = 0; id < patients; id++) {
      insert(session, "Patient", Map.of("id", id, "seen", 8 + random.nextInt(2)));
      for (int test = random.nextInt(3); test > 0; test--) {
        insert(
            session,
            "Test",
            Map.of("id", 3 * id + test, "patient", id, "result", random.nextInt(3)));
      }
    }
    session.fireAllRules();
    return session;
  }

  private static void insert(KieSession session, String name, Map<String, Object> fields)
      throws Exception {
    FactType type = RULES.getFactType("ward", name);
    Object fact = type.newInstance();
    type.setFromMap(fact, fields);
    session.insert(fact);
  }

  private static void assertSame(Estimate found, UncertainFact held) {
    assertThat(found.mean()).as("%s", held).isCloseTo(held.getProbability(), within(1e-6));
    assertThat(found.variance()).as("%s", held).isCloseTo(held.getVariance(), within(1e-6));
    assertThat(found.exact()).isEqualTo(held.estimate().exact());
  }
}
