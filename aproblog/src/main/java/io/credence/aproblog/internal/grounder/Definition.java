package io.credence.aproblog.internal.grounder;

import io.credence.aproblog.InputException;
import io.credence.aproblog.Place;
import io.credence.aproblog.internal.ground.Origin;
import io.credence.aproblog.internal.ground.Unknown;
import io.credence.aproblog.internal.syntax.Clause;
import io.credence.aproblog.internal.syntax.Head;
import io.credence.aproblog.internal.syntax.Struct;
import io.credence.aproblog.internal.syntax.Symbol;
import io.credence.aproblog.internal.syntax.Term;
import io.credence.aproblog.internal.syntax.TermWriter;
import io.credence.aproblog.internal.syntax.Var;
import io.credence.beta.Label;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** A clause during one grounding: its goals, and the choices and unknowns that it gave rise to. */
final class Definition {
  private static final Symbol VALUES = Symbol.of("values");

  final Clause clause;
  private final Namespace namespace;
  private @Nullable Goal body;
  private @Nullable Origin origin;
  private @Nullable List<Term> calls;

  /** The variables whose values tell one choice from another, as one term. */
  private Term instance = VALUES;

  /** The variables that the labels read, as one term. */
  private Term labelInputs = VALUES;

  private @Nullable Choice onlyChoice;
  private Map<Term, Choice> choices = Map.of();
  private @Nullable Unknown onlyUnknown;
  private Map<Term, Unknown> unknowns = Map.of();

  Definition(Clause clause, Namespace namespace) {
    this.clause = clause;
    this.namespace = namespace;
  }

  /** A definition that the grounder adds, whose goals are not those of the clause. */
  void override(Goal body, String name) {
    this.body = body;
    this.origin = new Origin(name, namespace.source().place(clause.start()));
  }

  /** Names a labelled clause, and checks its labels if they read no variables. */
  void label(String name, Budget budget) {
    Origin named = new Origin(name, namespace.source().place(clause.start()));
    origin = named;
    if (clause.variables() > 0) {
      Set<Term> found = new LinkedHashSet<>();
      for (Head head : clause.heads()) {
        collect(Objects.requireNonNull(head.label()), false, found);
      }
      labelInputs = tuple(found);
      for (Head head : clause.heads()) {
        collect(head.atom(), false, found);
      }
      if (clause.body() != null) {
        collect(clause.body(), true, found);
      }
      instance = tuple(found);
      choices = new HashMap<>();
    }
    // The t(_) of a model for ProbLog's learner is refused as such, not as a variable with no
    // value.
    if (labelInputs.isGround()
        || Objects.requireNonNull(clause.heads().get(0).label()).is("t", 1)) {
      onlyUnknown = new Unknown(name, named, read(new Bindings(0, clause.variables()), "", budget));
    } else {
      unknowns = new LinkedHashMap<>();
    }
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

  boolean isInLibrary() {
    return namespace.isLibrary();
  }

  Place place(Term goal) {
    return namespace.source().place(clause, goal);
  }

  Origin origin() {
    if (origin == null) {
      origin = new Origin(TermWriter.name(clause), namespace.source().place(clause.start()));
    }
    return origin;
  }

  @Nullable Goal body() {
    if (body == null && clause.body() != null) {
      body = Goal.compile(clause.body(), null, new Goal.Context(namespace, this, null));
    }
    return body;
  }

  /** The body's calls of predicates, outside any negation or disjunction. */
  List<Term> calls() {
    if (calls == null) {
      calls = new ArrayList<>();
      for (Goal goal = clause.body() == null ? null : body(); goal != null; goal = goal.next) {
        if (goal.kind == Goal.Kind.CALL) {
          calls.add(goal.term);
        }
      }
    }
    return calls;
  }

  /** The choice of the ground instance that the bindings give: always the same object. */
  Choice choose(Bindings bindings, Unifier unifier) {
    if (instance.isGround()) {
      if (onlyChoice == null) {
        onlyChoice = new Choice(this, bindings);
      }
      return onlyChoice;
    }
    Term values = unifier.copier().resolve(instance, bindings);
    Choice choice = choices.get(values);
    if (choice == null) {
      choice = new Choice(this, bindings);
      choices.put(values, choice);
    }
    return choice;
  }

  /** Checks that the bindings give a ground instance of a labelled clause. */
  void requireGround(Bindings bindings, Unifier unifier) {
    for (int i = 0; i < instance.arity(); i++) {
      if (!unifier.isGround(bindings.value(instance.arg(i)), bindings)) {
        throw unbound(instance.arg(i));
      }
    }
  }

  private RuntimeException unbound(Term variable) {
    String reason =
        "the labelled clause \"%s\" was used while %s had no ground value, so it stands for no definite choice. Add a goal that gives it one, or ask for ground atoms."
            .formatted(origin().name(), variable);
    return isInLibrary() ? new GoalFault(reason) : new InputException(origin().place(), reason);
  }

  /** The unknown that the ground instance with these bindings shares with others. */
  Unknown unknown(Bindings bindings, Unifier unifier) {
    if (onlyUnknown != null) {
      return onlyUnknown;
    }
    Term values = unifier.copier().resolve(labelInputs, bindings);
    Unknown unknown = unknowns.get(values);
    if (unknown == null) {
      StringJoiner inputs = new StringJoiner(", ", " {", "}");
      for (int i = 0; i < values.arity(); i++) {
        inputs.add(labelInputs.arg(i) + "=" + TermWriter.brief(values.arg(i)));
      }
      Label label = read(bindings, " The values were" + inputs + ".", unifier.budget());
      unknown = new Unknown(origin().name() + inputs, origin(), label);
      unknowns.put(values, unknown);
    }
    return unknown;
  }

  /** The unknowns made so far. */
  Collection<Unknown> unknowns() {
    return onlyUnknown == null ? unknowns.values() : List.of(onlyUnknown);
  }

  private Label read(Bindings bindings, String values, Budget budget) {
    try {
      return Labels.read(clause.heads(), bindings, budget);
    } catch (GoalFault fault) {
      if (isInLibrary()) {
        throw fault;
      }
      throw new InputException(origin().place(), fault.reason() + values);
    }
  }
}
