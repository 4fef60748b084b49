package io.credence.aproblog.internal.prolog.database;

import io.credence.aproblog.InputException;
import io.credence.aproblog.internal.collect.LongIndex;
import io.credence.aproblog.internal.prolog.syntax.Clause;
import io.credence.aproblog.internal.prolog.syntax.Int;
import io.credence.aproblog.internal.prolog.syntax.Real;
import io.credence.aproblog.internal.prolog.syntax.Script;
import io.credence.aproblog.internal.prolog.syntax.Term;
import io.credence.aproblog.internal.prolog.syntax.TermWriter;
import io.credence.aproblog.internal.prolog.unify.Numbers;
import io.credence.aproblog.spi.ground.Origin;
import io.credence.aproblog.spi.ground.Quantities;
import io.credence.beta.Label;
import io.credence.beta.spi.Loadings;
import io.credence.beta.spi.Quantity;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * The directives {@code :- correlated(Name, Fit, Numbers).} that learning writes. Each gives the
 * label of one clause its {@link Loadings}, with one list for each break of a choice.
 */
public final class Correlations {
  public static final String NAME = "correlated";

  private static final String FORM =
      "Write it as learning does: :- correlated('a :- h', fit1, [0.6, -0.8]).";

  private final Script script;
  private final Map<String, Clause> unused = new LinkedHashMap<>();

  Correlations(Script script) {
    this.script = script;
    for (Clause clause : script.rules()) {
      if (isDirective(clause) && unused.put(nameIn(clause), clause) != null) {
        throw error(clause, "this label has such a directive already. Keep one of the two.");
      }
    }
  }

  /** Whether the clause is one of these, and no call of a predicate of that name. */
  public static boolean isDirective(Clause clause) {
    Term goal = clause.body();
    return clause.heads().isEmpty()
        && goal != null
        && goal.is(NAME, 3)
        && goal.isGround()
        && isAtom(goal.arg(0))
        && isAtom(goal.arg(1))
        && goal.arg(1).functor().name().startsWith("fit")
        && goal.arg(2).is(".", 2);
  }

  /** The name of the clause that a directive is about. */
  public static String nameIn(Clause directive) {
    return Objects.requireNonNull(directive.body()).arg(0).functor().name();
  }

  private static boolean isAtom(Term term) {
    return term.isCallable() && term.arity() == 0;
  }

  /** The labelling with the correlations that a directive gives it, if one does. */
  Labelling applied(Labelling plain) {
    Origin origin = plain.origin();
    Label label = plain.constant();
    Clause directive = label == null ? null : unused.remove(plain.name());
    if (label == null || directive == null) {
      return plain;
    }
    Term goal = Objects.requireNonNull(directive.body());
    Term numbers = goal.arg(2);
    try {
      List<Loadings> rows = new ArrayList<>();
      for (Term row : numbers.arg(0).is(".", 2) ? items(numbers) : List.of(numbers)) {
        rows.add(
            new Loadings(
                goal.arg(1).functor().name(),
                items(row).stream().map(Correlations::number).toList()));
      }
      Quantity.Owner owner =
          Quantities.owner(
              origin, plain.name(), LongIndex.pair(plain.name().hashCode(), label.hashCode()));
      return new Labelling(
          plain.name(),
          origin,
          plain.instance(),
          plain.inputs(),
          Quantities.owned(Quantities.correlated(label, rows), owner));
    } catch (IllegalArgumentException bad) {
      throw error(directive, String.valueOf(bad.getMessage()));
    }
  }

  /** Refuses a directive that no clause has taken. */
  void requireAllUsed() {
    for (Map.Entry<String, Clause> stray : unused.entrySet().stream().limit(1).toList()) {
      throw error(
          stray.getValue(),
          "no clause \"%s\" has a label of plain numbers. If you changed the clause, change its name here too, or learn the labels again."
              .formatted(stray.getKey()));
    }
  }

  private static List<Term> items(Term list) {
    List<Term> items = new ArrayList<>();
    Term rest = list;
    for (; rest.is(".", 2); rest = rest.arg(1)) {
      items.add(rest.arg(0));
    }
    if (!rest.is("[]", 0)) {
      throw new IllegalArgumentException("the numbers of this directive are no list. " + FORM);
    }
    return items;
  }

  private static double number(Term term) {
    if (term.is("-", 1)) {
      return -number(term.arg(0));
    } else if (!(term instanceof Real || term instanceof Int)) {
      throw new IllegalArgumentException(TermWriter.brief(term) + " is no number. " + FORM);
    }
    return Numbers.real(term);
  }

  private InputException error(Clause clause, String reason) {
    return new InputException(script.source().place(clause.start()), reason);
  }
}
