package io.credence.examples;

import static org.assertj.core.api.Assertions.assertThat;

import io.credence.drools.Credence;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.kie.api.KieBase;
import org.kie.api.definition.type.FactType;
import org.kie.api.runtime.KieSession;

class DecidePageTest {

  @Test
  void theRuleExampleActsAsThePagesTableSays(@TempDir Path folder) throws Exception {
    String page = Files.readString(Path.of("..", "docs", "decide.md"));
    String rules = page.split("```drl", 2)[1].split("```", 2)[0];
    KieBase base = Credence.load(Files.writeString(folder.resolve("decide.udrl"), rules));
    FactType payments = base.getFactType("acme.decide", "Payment");
    FactType actions = base.getFactType("acme.decide", "Action");

    List<String> rows = page.lines().filter(line -> line.matches("\\| \\d.*")).toList();
    assertThat(rows).isNotEmpty();
    for (String row : rows) {
      String[] cells = row.split(" *\\| *");
      Object payment = payments.newInstance();
      payments.set(payment, "amount", Integer.parseInt(cells[1]));
      payments.set(payment, "frauds", Integer.parseInt(cells[2]));
      payments.set(payment, "sales", Integer.parseInt(cells[3]));
      KieSession session = base.newKieSession();
      session.insert(payment);
      session.fireAllRules();
      assertThat(session.getObjects(actions.getFactClass()::isInstance))
          .as(row)
          .map(action -> (String) actions.get(action, "name"))
          .containsExactlyInAnyOrder(cells[4].split(", "));
      session.dispose();
    }
  }
}
