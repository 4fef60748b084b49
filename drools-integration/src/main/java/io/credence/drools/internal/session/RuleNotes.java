package io.credence.drools.internal.session;

import io.credence.drools.internal.encoding.GeneratedNames;
import io.credence.drools.internal.program.BaseRates;
import io.credence.drools.internal.reflect.DroolsInternals;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.kie.api.KieBase;
import org.kie.api.definition.rule.Rule;

/** What the translated rules that a {@code KieBase} has now say of themselves. Immutable. */
public final class RuleNotes {
  private final BaseRates baseRates;
  private final Map<String, Set<Rule>> readers = new HashMap<>();
  private final Set<Rule> strayBranches = new HashSet<>();

  RuleNotes(KieBase base) {
    Map<List<String>, Rule> rules = new HashMap<>();
    Object builder = DroolsInternals.get(base, "getReteooBuilder");
    for (Object nodes : ((Map<?, ?>) DroolsInternals.get(builder, "getTerminalNodes")).values()) {
      for (Object node : (Object[]) nodes) {
        Rule rule = (Rule) DroolsInternals.get(node, "getRule");
        rules.put(List.of(rule.getPackageName(), rule.getName()), rule);
      }
    }
    Map<String, Double> rates = new HashMap<>();
    for (Rule rule : rules.values()) {
      List<String> pairs = note(rule, GeneratedNames.BASE_RATES);
      for (int i = 0; i + 1 < pairs.size(); i += 2) {
        rates.put(pairs.get(i), Double.valueOf(pairs.get(i + 1)));
      }
      for (String global : note(rule, GeneratedNames.GLOBALS)) {
        readers.computeIfAbsent(global, name -> new HashSet<>()).add(rule);
      }
      String shown = GeneratedNames.shown(rule.getName());
      if (GeneratedNames.isBranch(rule.getName())
          && !rules.containsKey(List.of(rule.getPackageName(), shown))) {
        strayBranches.add(rule);
      }
    }
    baseRates = new BaseRates(rates);
  }

  private static List<String> note(Rule rule, String annotation) {
    Object value = rule.getMetaData().get(annotation);
    return value == null ? List.of() : GeneratedNames.decodeNote(value.toString());
  }

  public BaseRates baseRates() {
    return baseRates;
  }

  /** The translated rules whose conditions, heads or labels read the global. */
  public Set<Rule> readersOf(String global) {
    return readers.getOrDefault(global, Set.of());
  }

  /** Whether it is a further branch of an {@code or}, whose rule the application has removed. */
  boolean isStray(Rule rule) {
    return !strayBranches.isEmpty() && strayBranches.contains(rule);
  }
}
