package io.credence.aproblog.internal.prolog.database;

import io.credence.aproblog.Place;
import io.credence.aproblog.internal.prolog.syntax.Clause;
import io.credence.aproblog.internal.prolog.syntax.Script;
import io.credence.aproblog.internal.prolog.syntax.TermWriter;
import io.credence.aproblog.spi.ground.Origin;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A parsed program whose labelled clauses are named and checked. Immutable. */
public final class CheckedProgram {
  private final Script script;
  final RuleNames ruleNames;
  private final List<Labelling> labellings = new ArrayList<>();

  /**
   * Prepares a program for any number of groundings.
   *
   * @throws InputException if a label that reads no variables has no value
   */
  public CheckedProgram(Script script) {
    this.script = script;
    ruleNames = new RuleNames(script);
    Map<String, Integer> names = new HashMap<>();
    Correlations correlations = new Correlations(script);
    for (Clause clause : script.rules()) {
      if (clause.isLabelled()) {
        String name = TermWriter.name(clause);
        int count = names.getOrDefault(name, 0) + 1;
        names.put(name, count);
        Place place = script.source().place(clause.start());
        String own = count == 1 ? name : name + " #" + count;
        RuleNames.Names given = ruleNames.of(clause).orElse(new RuleNames.Names(own, own));
        labellings.add(
            correlations.applied(
                Labelling.of(clause, given.label(), Origin.of(given.rule(), place))));
      }
    }
    correlations.requireAllUsed();
  }

  public Script script() {
    return script;
  }

  /** One for each labelled clause, in order. */
  List<Labelling> labellings() {
    return labellings;
  }
}
