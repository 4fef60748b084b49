package io.credence.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import io.credence.aproblog.InputException;
import io.credence.drools.Credence;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.kie.api.KieBase;
import org.kie.api.KieServices;
import org.kie.api.definition.type.FactType;
import org.kie.api.io.Resource;
import org.kie.api.io.ResourceType;
import org.kie.api.runtime.KieRuntimeFactory;
import org.kie.api.runtime.KieSession;
import org.kie.dmn.api.core.DMNContext;
import org.kie.dmn.api.core.DMNResult;
import org.kie.dmn.api.core.DMNRuntime;

class DmnRecipeTest {
  private final Path folder = Path.of("loans");

  /** One cause gives Beta(15, 35), from 0.20 to 0.41; both give about 0.49 to 0.67. */
  @Test
  void decisionReadsTheConclusionsInterval() throws Exception {
    KieBase rules = Credence.load(folder.resolve("loans.udrl"), folder.resolve("approval.dmn"));
    DMNRuntime dmn = KieRuntimeFactory.of(rules).get(DMNRuntime.class);

    assertThat(approval(dmn, defaultOf(rules, 550, true))).isEqualTo("decline");
    assertThat(approval(dmn, defaultOf(rules, 700, true))).isEqualTo("review");
    assertThat(approval(dmn, defaultOf(rules, 700, false))).isEqualTo("approve");
  }

  private static Object approval(DMNRuntime dmn, Object conclusion) {
    DMNContext inputs = dmn.newContext();
    inputs.set("Default", conclusion);
    DMNResult result = dmn.evaluateAll(dmn.getModel("acme.loans", "Approval"), inputs);
    return result.getDecisionResultByName("Approval").getResult();
  }

  private static Object defaultOf(KieBase rules, int score, boolean failing) throws Exception {
    FactType loans = rules.getFactType("acme.loans", "Loan");
    FactType employers = rules.getFactType("acme.loans", "Employer");
    Object loan = loans.newInstance();
    loans.set(loan, "score", score);
    loans.set(loan, "amount", 5000);
    Object employer = employers.newInstance();
    employers.set(employer, "failing", failing);
    KieSession session = rules.newKieSession();
    session.insert(loan);
    session.insert(employer);
    session.fireAllRules();
    Class<?> type = rules.getFactType("acme.loans", "Default").getFactClass();
    Object found = session.getObjects(type::isInstance).stream().findFirst().orElse(null);
    session.dispose();
    return found;
  }

  @Test
  void recipeShowsThisCode() throws Exception {
    String recipe = Files.readString(Path.of("../docs/recipes.md")).split("## A DMN")[1];
    List<String> blocks =
        Pattern.compile("(?s)```java(.*?)```")
            .matcher(recipe.split("\n## ")[0])
            .results()
            .map(each -> each.group(1))
            .toList();

    assertThat(blocks).hasSize(2);
    assertThat(Path.of("src/test/java/io/credence/examples/DmnRecipeTest.java"))
        .content()
        .containsIgnoringWhitespaces(blocks.toArray(String[]::new));
  }

  @Test
  void resourceWithNoPathGoesByItsTypeInTheExecutableModelToo() throws Exception {
    Resource model =
        KieServices.get()
            .getResources()
            .newByteArrayResource(Files.readAllBytes(folder.resolve("approval.dmn")))
            .setResourceType(ResourceType.DMN);
    KieBase rules = Credence.loader().withExecutableModel(true).load(model);

    assertThat(approval(KieRuntimeFactory.of(rules).get(DMNRuntime.class), null))
        .isEqualTo("approve");
  }

  @Test
  void faultInAModelNamesThatFile(@TempDir Path other) throws Exception {
    String good = Files.readString(folder.resolve("approval.dmn"));
    for (String bad : List.of(good.replace("Default.lower", "Default +"), "<definitions")) {
      Path model = Files.writeString(other.resolve("bad.DMN"), bad);
      assertThatExceptionOfType(InputException.class)
          .isThrownBy(() -> Credence.load(folder.resolve("loans.udrl"), model))
          .withMessageStartingWith(model + ":");
    }
  }
}
