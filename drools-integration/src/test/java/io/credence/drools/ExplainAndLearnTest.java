package io.credence.drools;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.credence.aproblog.Explainer;
import io.credence.drools.shop.Hot;
import io.credence.drools.shop.Wet;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.kie.api.KieBase;
import org.kie.api.runtime.KieSession;

class ExplainAndLearnTest {
  private static final String RULES =
      """
          uncertain rule "Heat" %s when $n : Integer() then Hot( $n ) end
          uncertain rule "Sweat" probability( 0.5 ) when Hot() then Wet( 0 ) end
          """;

  @TempDir Path folder;

  @Test
  void anExplainerFollowsItsSession() {
    KieSession session = Rules.run(Rules.load(RULES.formatted("observed 1 of 8")), 1);
    Explainer explainer = Credence.explainer(session);
    assertThat(explainer.explain("Hot(1)").evidenceEffects()).isEmpty();
    assertThatThrownBy(() -> Credence.explain(session, new Hot(2)))
        .hasMessageEndingWith("The nearest conclusion is Hot(1).");

    session.insert(Evidence.of(new Wet(0), false));
    session.fireAllRules();

    assertThat(explainer.explain("Hot(1)").evidenceEffects().get(0).change())
        .isCloseTo(0.1 / 0.9 - 0.2, within(1e-12));
    assertThat(Credence.explain(session, new Hot(1)).derivations())
        .isEqualTo(explainer.explain("Hot(1)").derivations());
    session.dispose();
  }

  @Test
  void aLearnerCountsEveryMatchOfEverySession() throws IOException {
    String text = Rules.HEADER + RULES;
    Path model = Files.writeString(folder.resolve("m.udrl"), text.formatted("observed 1 of 8"));
    KieBase base = Credence.load(model);
    RuleLearner learner = Credence.learner(folder.resolve(".").resolve("m.udrl"));

    for (int day = 0; day < 3; day++) {
      KieSession session = Rules.run(base, 1, 2, Evidence.of(new Hot(2), false));
      learner.add(session, Map.of("Hot(1)", day > 0));
      session.dispose();
    }

    assertThat(learner.learn().text()).isEqualTo(text.formatted("observed 3 of 14"));
  }
}
