package io.credence.aproblog.internal.prolog.database;

import io.credence.aproblog.internal.prolog.syntax.Clause;
import io.credence.aproblog.internal.prolog.syntax.Script;
import io.credence.aproblog.internal.prolog.syntax.Term;
import io.credence.aproblog.internal.prolog.syntax.Text;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;

/**
 * The names that {@code :- instances_of("Rule").} gives to the clauses after it. A second argument
 * names their label. Draws are selected by these names, and a shared cause is known by how many
 * instances of one rule read it, so with them an export gives the numbers that its session did.
 */
public final class RuleNames {
  /** The directive's name. */
  public static final String DIRECTIVE = "instances_of";

  /** The name of a rule, and that of its unknown. */
  record Names(String rule, String label) {}

  /** By where the directive starts. */
  private final NavigableMap<Integer, Names> names = new TreeMap<>();

  RuleNames(Script script) {
    for (Clause clause : script.rules()) {
      Term goal = clause.heads().isEmpty() ? clause.body() : null;
      if (goal != null && isDirective(goal)) {
        names.put(
            clause.start(),
            new Names(((Text) goal.arg(0)).value(), ((Text) goal.arg(goal.arity() - 1)).value()));
      }
    }
  }

  static boolean isDirective(Term goal) {
    return (goal.is(DIRECTIVE, 1) || goal.is(DIRECTIVE, 2))
        && goal.arg(0) instanceof Text
        && goal.arg(goal.arity() - 1) instanceof Text;
  }

  /** The names that hold for a clause, if any do. */
  Optional<Names> of(Clause clause) {
    return Optional.ofNullable(names.floorEntry(clause.start())).map(Map.Entry::getValue);
  }
}
