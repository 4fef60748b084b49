package acme.cards;

import io.credence.drools.Evidence;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.drools.ruleunits.api.DataHandle;
import org.drools.ruleunits.api.RuleUnitInstance;
import org.drools.ruleunits.api.RuleUnitProvider;

/** Runs the unit, and prints its conclusions after each change. */
public final class Main {
  private Main() {}

  public static void main(String[] args) {
    Cards unit = new Cards();
    Card card = new Card("A", List.of(new Payment(1, 900), new Payment(2, 950)));
    DataHandle handle = unit.getCards().add(card);
    try (RuleUnitInstance<Cards> instance = RuleUnitProvider.get().createRuleUnitInstance(unit)) {
      report("at first", instance);

      DataHandle finding = unit.getFindings().add(Evidence.of(new Fraud(1), true));
      report("one was fraud", instance);

      unit.getFindings().remove(finding);
      card.setAbroad(true);
      unit.getCards().update(handle, card);
      report("abroad", instance);

      unit.getTrips().append("A");
      report("on a trip", instance);

      unit.getCards().remove(handle);
      report("closed", instance);

      unit.getCards().add(new Card("B", List.of(new Payment(3, 900))));
      report("a new card", instance);
    }
    // The first instance has taken its conclusions out of the unit's store.
    try (RuleUnitInstance<Cards> next = RuleUnitProvider.get().createRuleUnitInstance(unit)) {
      unit.getFindings().add(Evidence.of(new Fraud(3), true));
      report("next instance", next);
    }
  }

  private static void report(String step, RuleUnitInstance<Cards> instance) {
    Cards unit = instance.ruleUnitData();
    unit.getReviews().clear();
    instance.fire();
    Map<Object, String> found = new TreeMap<>();
    for (Map<String, Object> row : instance.executeQuery("stolen").toList()) {
      found.put("stolen " + row.get("$card"), rounded(row.get("$probability")));
    }
    for (Map<String, Object> row : instance.executeQuery("frauds").toList()) {
      found.put("fraud " + row.get("$payment"), rounded(row.get("$probability")));
    }
    System.out.println(step + ": " + found + ", review " + unit.getReviews());
  }

  private static String rounded(Object probability) {
    return String.format(Locale.ROOT, "%.2f", probability);
  }
}
