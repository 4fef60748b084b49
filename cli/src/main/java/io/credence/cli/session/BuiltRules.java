package io.credence.cli.session;

import io.credence.cli.facts.FactReader;
import io.credence.cli.facts.bind.FactTypes;
import io.credence.cli.facts.scalar.Notation;
import io.credence.drools.Uncertain;
import io.credence.drools.spi.source.RuleInput;
import io.credence.drools.spi.source.RuleWarning;
import java.util.ArrayList;
import java.util.List;
import org.kie.api.KieBase;

/**
 * A rule base and the files that it came from. Options pass this, not the {@code KieBase}: picocli
 * loads every type in their signatures, even for a command that needs no Drools.
 *
 * @param unlessInserted the warnings about types that no rule derives
 * @param notation how to read fact files for these rules
 */
public record BuiltRules(
    KieBase base, List<RuleInput> files, List<RuleWarning> unlessInserted, Notation notation) {

  /** These rules, for fact files that also hold what only another version of them knows. */
  public BuiltRules beside(BuiltRules other) {
    FactTypes own = new FactTypes(base);
    FactTypes others = new FactTypes(other.base);
    Notation lenient =
        notation.skipping(others.fieldsNotIn(own), name -> others.knows(name) && !own.knows(name));
    return new BuiltRules(base, files, unlessInserted, lenient);
  }

  /** The warnings about the types of which these facts bring none either. */
  public List<RuleWarning> warningsGiven(List<FactReader.Fact> facts) {
    List<RuleWarning> left = new ArrayList<>(unlessInserted);
    for (int i = 0; i < facts.size() && !left.isEmpty(); i++) {
      if (facts.get(i).object() instanceof Uncertain given) {
        for (Class<?> type = given.getFact().getClass();
            type != null;
            type = type.getSuperclass()) {
          String name = type.getSimpleName();
          left.removeIf(warning -> name.equals(warning.unlessInserted()));
        }
      }
    }
    return left;
  }
}
