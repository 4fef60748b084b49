package io.credence.drools;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.credence.aproblog.Estimate;
import io.credence.aproblog.Method;
import io.credence.aproblog.Program;
import io.credence.aproblog.Results;
import io.credence.aproblog.Settings;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.kie.api.KieBase;
import org.kie.api.definition.type.FactType;
import org.kie.api.runtime.KieSession;

/** The worked examples, against ProbLog's probabilities and the derivatives of its circuits. */
class ConformanceTest {
  private static final ObjectMapper JSON = new ObjectMapper();

  @ParameterizedTest
  @ValueSource(strings = {"fraud", "outage", "smokers"})
  void theSessionAndItsExportGiveTheReferenceValues(String name) throws Exception {
    KieSession session = run(name, Rules.FIRST_ORDER);
    Map<String, UncertainFact> found = Rules.conclusions(session);
    Results exported =
        Program.parse("export.pl", Credence.export(session)).infer(Rules.FIRST_ORDER);

    for (Map.Entry<String, JsonNode> expected : read(name + ".json").properties()) {
      String atom = expected.getKey();
      double mean = expected.getValue().get("pointProbability").asDouble();
      double variance = expected.getValue().get("firstOrderVariance").asDouble();
      UncertainFact fact = found.remove(atom);
      if (mean == 0) {
        assertThat(fact).as(atom).isNull();
        continue;
      }
      String term = atom.replaceFirst("^\\w+", "'$0'").replace("()", "");
      for (Estimate estimate : new Estimate[] {fact.estimate(), exported.estimate(term)}) {
        assertThat(estimate.mean()).as(atom).isCloseTo(mean, within(1e-9));
        assertThat(estimate.variance()).as(atom).isCloseTo(variance, within(1e-9));
      }
    }
    assertThat(found).isEmpty();
  }

  @Test
  void theExportUnderTheMethodProbabilityHasPlainNumbers() throws Exception {
    KieSession session = run("fraud", Settings.defaults().withMethod(Method.PROBABILITY));

    assertThat(Credence.export(session))
        .contains("0.03::", "Cards get stolen")
        .doesNotContain("beta(");
    assertThat(Rules.conclusions(session).values())
        .allMatch(fact -> fact.getMethod() == Method.PROBABILITY && fact.getVariance() == 0);
  }

  private static KieSession run(String name, Settings settings) throws Exception {
    KieBase base =
        Credence.loader()
            .withSettings(settings)
            .withExecutableModel(Rules.EXECUTABLE)
            .load(file(name + ".udrl"));
    KieSession session = base.newKieSession();
    for (Map.Entry<String, JsonNode> rows : read(name + ".facts.json").properties()) {
      FactType type = base.getFactType("acme." + name, rows.getKey());
      for (JsonNode row : rows.getValue()) {
        session.insert(JSON.treeToValue(row, type.getFactClass()));
      }
    }
    session.fireAllRules();
    return session;
  }

  private static JsonNode read(String name) throws Exception {
    return JSON.readTree(file(name).toFile());
  }

  static Path file(String name) throws Exception {
    return Path.of(ConformanceTest.class.getResource("/conformance/" + name).toURI());
  }
}
