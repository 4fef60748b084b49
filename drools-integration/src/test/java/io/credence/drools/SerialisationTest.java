package io.credence.drools;

import static org.assertj.core.api.Assertions.assertThat;

import io.credence.aproblog.Method;
import io.credence.aproblog.Settings;
import io.credence.beta.Opinion;
import io.credence.drools.shop.Customer;
import io.credence.drools.shop.Hot;
import io.credence.drools.shop.Mark;
import io.credence.drools.shop.Risky;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.kie.api.runtime.KieSession;

/** Java's serialisation, which Drools uses for each fact of a stored session. */
class SerialisationTest {
  @Test
  void inputsComeBackEqual() throws Exception {
    List<Object> inputs =
        List.of(
            Evidence.of(new Hot(1), false),
            Evidence.likelihood(new Risky(new Customer("Ann", 3)), 0.9, 0.2),
            Uncertain.of(new Hot(2), Opinion.observed(1, 9, 0.2)),
            LabelValue.of("spreads", "observed 1 of 2"));

    assertThat(copy(inputs)).isEqualTo(inputs);
  }

  @Test
  void aConclusionKeepsItsDrawsAndAProblemItsPlace() throws Exception {
    KieSession session =
        Rules.run(
            Rules.load(
                Settings.defaults().withMethod(Method.SAMPLING),
                """
                uncertain rule "twice" beta( 1, 1 ) when Mark() then Hot( 1 ) end
                uncertain rule "bad" probability( $n ) when Mark( $n : n, n > 1 ) then Hot( 2 ) end
                """),
            new Mark(1),
            new Mark(2));
    UncertainFact conclusion = Rules.conclusions(session).get("Hot(1)");
    InferenceProblem problem = Rules.facts(session, InferenceProblem.class).get(0);

    assertThat(copy(conclusion)).isEqualTo(new Hot(1));
    assertThat(copy(conclusion).chanceAbove(0.3)).isEqualTo(conclusion.chanceAbove(0.3));
    assertThat(copy(problem).getProblem()).isEqualTo(problem.getProblem());
  }

  @SuppressWarnings("unchecked") // It is the same object.
  private static <T> T copy(T value) throws IOException, ClassNotFoundException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(value);
    }
    return (T) new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
  }
}
