package io.credence.aproblog.internal.prolog.database;

import io.credence.aproblog.InputException;
import io.credence.aproblog.internal.prolog.syntax.Clause;
import io.credence.aproblog.internal.prolog.syntax.Int;
import io.credence.aproblog.internal.prolog.syntax.Symbol;
import io.credence.aproblog.internal.prolog.syntax.Term;
import io.credence.aproblog.internal.prolog.syntax.TermWriter;
import io.credence.aproblog.internal.prolog.unify.GoalFault;
import io.credence.aproblog.spi.text.Spelling;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** The user's predicates, as the program's directives set them up. */
public final class Database {
  /** For an arity that a directive names: far above any real one, and small enough to allocate. */
  private static final int MOST_ARGUMENTS = 1_000;

  private final Namespace user;
  private final Map<Library, Namespace> libraries = new LinkedHashMap<>();
  private final List<Clause> commands = new ArrayList<>();
  private boolean unknownFails;

  public Database(CheckedProgram model) {
    user = new Namespace(model, false);
    for (Clause clause : model.script().rules()) {
      if (clause.heads().isEmpty() && !Correlations.isDirective(clause)) {
        for (Term goal : Goal.conjuncts(Objects.requireNonNull(clause.body()))) {
          obey(goal, clause);
        }
      }
    }
  }

  public Namespace user() {
    return user;
  }

  /** The labelled clauses: the user's, and then the libraries'. */
  public List<Definition> labelled() {
    List<Definition> labelled = new ArrayList<>(user.labelled());
    for (Namespace library : libraries.values()) {
      labelled.addAll(library.labelled());
    }
    return labelled;
  }

  /** The directives that are ordinary goals. They are run only for the faults that they raise. */
  public List<Clause> commands() {
    return commands;
  }

  private void obey(Term goal, Clause clause) {
    try {
      if (goal.is("use_module", 1) || goal.is("use_module", 2)) {
        use(goal);
      } else if (goal.is("unknown", 1)) {
        unknownFails = goal.arg(0).is("fail", 0);
        if (!unknownFails && !goal.arg(0).is("error", 0)) {
          throw new GoalFault("unknown/1 has two settings. Write unknown(fail) or unknown(error).");
        }
      } else if (goal.is("dynamic", 1)) {
        declare(goal.arg(0));
      } else if (!(goal.is("discontiguous", 1)
          || goal.is("table", 1)
          || goal.is("module", 2)
          || RuleNames.isDirective(goal))) {
        commands.add(new Clause(List.of(), goal, clause.variables(), clause.start(), clause.end()));
      }
    } catch (GoalFault fault) {
      throw new InputException(user.source().place(clause, goal), fault.reason());
    }
  }

  private void use(Term goal) {
    Term module = goal.arg(0);
    for (Term rest = goal.arg(goal.arity() - 1); rest.is(".", 2); rest = rest.arg(1)) {
      if (rest.arg(0).is("as", 2)) {
        throw new GoalFault("renaming with \"as\" is not supported. Use the predicate's own name.");
      }
    }
    for (Library library : Library.values()) {
      if (module.is("library", 1) && module.arg(0).is(library.title, 0)) {
        libraries.putIfAbsent(library, library.load());
        user.importFrom(libraries.get(library));
        return;
      }
    }
    throw new GoalFault(
        "use_module(%s) is not supported: a program cannot read files or run Python, and only library(lists) and library(apply) are built in. Put the clauses that you need into this file."
            .formatted(TermWriter.brief(module)));
  }

  private void declare(Term signatures) {
    for (Term signature : Goal.conjuncts(signatures)) {
      if (!(signature.is("/", 2)
          && signature.arg(0) instanceof Symbol name
          && signature.arg(1) instanceof Int arity
          && arity.value() >= 0
          && arity.value() <= MOST_ARGUMENTS
          && !Vocabulary.isTaken(name.name()))) {
        throw new GoalFault(
            TermWriter.brief(signature)
                + " names no predicate of your own. Write it as name/arity, such as edge/2.");
      }
      user.declare(name, (int) arity.value());
    }
  }

  /** Returns only if a call of a predicate that has no clauses should simply fail. */
  public void checkUnknown(Term goal) {
    if (unknownFails) {
      return;
    }
    throw new GoalFault("there is no predicate " + signature(goal) + ". " + remedy(goal));
  }

  public static String signature(Term goal) {
    return goal.functor() + "/" + goal.arity();
  }

  private String remedy(Term goal) {
    for (Library library : Library.values()) {
      if (library.load().find(goal) != null) {
        return "Add the line \":- use_module(library(%s)).\"".formatted(library.title);
      }
    }
    List<String> known = Vocabulary.signatures();
    for (Predicate predicate : user.predicates()) {
      known.add(predicate.toString());
    }
    Map<String, String> byName = new HashMap<>();
    for (String signature : known) {
      String name = signature.substring(0, signature.lastIndexOf('/'));
      if (!byName.containsKey(name) || signature.endsWith("/" + goal.arity())) {
        byName.put(name, signature);
      }
    }
    String name = goal.functor().toString();
    String nearest = byName.get(Spelling.nearest(name, byName.keySet()).orElse(name));
    String guess = byName.getOrDefault(name, nearest);
    return (guess == null ? "Add" : "Did you mean " + guess + "? If not, add")
        + " a clause for it, or the line \":- unknown(fail).\"";
  }
}
