package io.credence.aproblog.internal.prolog.database;

import io.credence.aproblog.InputException;
import io.credence.aproblog.internal.prolog.builtin.LabelReader;
import io.credence.aproblog.internal.prolog.syntax.Clause;
import io.credence.aproblog.internal.prolog.syntax.Head;
import io.credence.aproblog.internal.prolog.syntax.Struct;
import io.credence.aproblog.internal.prolog.syntax.Symbol;
import io.credence.aproblog.internal.prolog.syntax.Term;
import io.credence.aproblog.internal.prolog.syntax.Var;
import io.credence.aproblog.internal.prolog.unify.Bindings;
import io.credence.aproblog.internal.prolog.unify.GoalFault;
import io.credence.aproblog.internal.prolog.unify.GroundingBudget;
import io.credence.aproblog.spi.ground.Origin;
import io.credence.aproblog.spi.ground.Unknown;
import io.credence.beta.Label;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What the text alone says of a labelled clause.
 *
 * @param name the name of its unknown
 * @param instance the variables whose values tell one choice from another, as one term
 * @param inputs the variables that the labels read, as one term
 * @param constant the labels' value, if they read no variables
 */
record Labelling(String name, Origin origin, Term instance, Term inputs, @Nullable Label constant) {
  private static final Symbol VALUES = Symbol.of("values");

  static Labelling of(Clause clause, String name, Origin origin) {
    Term inputs = VALUES;
    Term instance = VALUES;
    if (clause.variables() > 0) {
      Set<Term> found = new LinkedHashSet<>();
      for (Head head : clause.heads()) {
        collect(Objects.requireNonNull(head.label()), false, found);
      }
      inputs = tuple(found);
      for (Head head : clause.heads()) {
        collect(head.atom(), false, found);
      }
      if (clause.body() != null) {
        collect(clause.body(), true, found);
      }
      instance = tuple(found);
    }
    // The t(_) of ProbLog's learner is refused by name, not as a variable that has no value.
    if (!inputs.isGround() && !Objects.requireNonNull(clause.heads().get(0).label()).is("t", 1)) {
      return new Labelling(name, origin, instance, inputs, null);
    }
    try {
      Bindings unbound = new Bindings(0, clause.variables());
      Label constant = LabelReader.read(clause.heads(), unbound, GroundingBudget.unlimited());
      return new Labelling(name, origin, instance, inputs, constant);
    } catch (GoalFault fault) {
      throw new InputException(origin.place(), fault.reason());
    }
  }

  /** An unknown for the constant. */
  Unknown newUnknown() {
    return new Unknown(name, origin, Objects.requireNonNull(constant));
  }

  private static Term tuple(Set<Term> variables) {
    return variables.isEmpty() ? VALUES : new Struct(VALUES, variables.toArray(new Term[0]));
  }

  /** Finds variables. Those that a body has only under a negation or a findall stay inside it. */
  private static void collect(Term start, boolean isBody, Set<Term> found) {
    Deque<Term> rest = new ArrayDeque<>();
    rest.push(start);
    while (!rest.isEmpty()) {
      Term term = rest.pop();
      if (term instanceof Var) {
        found.add(term);
      } else if (!isBody || term.is(",", 2) || term.is(";", 2)) {
        for (int i = term.isGround() ? -1 : term.arity() - 1; i >= 0; i--) {
          rest.push(term.arg(i));
        }
      } else if (term.is("findall", 3) || term.is("all", 3)) {
        collect(term.arg(2), false, found);
      } else if (!(term.is("\\+", 1) || term.is("not", 1) || term.is("forall", 2))) {
        collect(term, false, found);
      }
    }
  }
}
