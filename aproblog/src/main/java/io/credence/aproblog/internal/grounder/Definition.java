package io.credence.aproblog.internal.grounder;

import io.credence.aproblog.InputException;
import io.credence.aproblog.Place;
import io.credence.aproblog.internal.flat.PagedMap;
import io.credence.aproblog.internal.ground.Origin;
import io.credence.aproblog.internal.ground.Unknown;
import io.credence.aproblog.internal.syntax.Clause;
import io.credence.aproblog.internal.syntax.Source;
import io.credence.aproblog.internal.syntax.Term;
import io.credence.aproblog.internal.syntax.TermWriter;
import io.credence.beta.Label;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** A clause during one grounding: its goals, and the choices and unknowns that it gave rise to. */
final class Definition {
  final Clause clause;
  private final Namespace namespace;
  private final @Nullable Labelling labelling;
  private @Nullable Goal body;
  private @Nullable Origin origin;
  private @Nullable List<Term> calls;
  private @Nullable Choice onlyChoice;
  private @Nullable PagedMap<Term, Choice> choices;
  private @Nullable Unknown onlyUnknown;
  private @Nullable PagedMap<Term, Unknown> unknowns;

  /** A clause without a label. */
  Definition(Clause clause, Namespace namespace) {
    this.clause = clause;
    this.namespace = namespace;
    this.labelling = null;
  }

  Definition(Clause clause, Namespace namespace, Labelling labelling) {
    this.clause = clause;
    this.namespace = namespace;
    this.labelling = labelling;
    this.origin = labelling.origin();
    Label constant = labelling.constant();
    if (constant == null) {
      unknowns = new PagedMap<>();
    } else {
      onlyUnknown = new Unknown(labelling.origin().name(), labelling.origin(), constant);
    }
    if (!labelling.instance().isGround()) {
      choices = new PagedMap<>();
    }
  }

  /** A definition that the grounder adds, whose goals are not those of the clause. */
  void override(Goal body, String name) {
    this.body = body;
    this.origin = Origin.of(name, namespace.source().place(clause.start()));
  }

  boolean isInLibrary() {
    return namespace.isLibrary();
  }

  Place place(Term goal) {
    return namespace.source().place(clause, goal);
  }

  Origin origin() {
    if (origin == null) {
      Source source = namespace.source();
      origin =
          clause.isPlainFact()
              ? new FactOrigin(source, clause.start(), clause.end())
              : Origin.of(TermWriter.name(clause), source.place(clause.start()));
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

  private Labelling labelling() {
    return Objects.requireNonNull(labelling);
  }

  /** Checks that the bindings give a ground instance of a labelled clause. */
  void requireGround(Bindings bindings, Unifier unifier) {
    Term instance = labelling().instance();
    for (int i = 0; i < instance.arity(); i++) {
      if (!unifier.isGround(bindings.value(instance.arg(i)), bindings)) {
        throw fault(
            "the labelled clause \"%s\" was used while %s had no ground value, so it stands for no definite choice. Add a goal that gives it one, or ask for ground atoms."
                .formatted(origin().name(), instance.arg(i)));
      }
    }
  }

  /** The choice of the ground instance that the bindings give: always the same object. */
  Choice choose(Bindings bindings, Unknown unknown, Unifier unifier) {
    if (choices == null) {
      if (onlyChoice == null) {
        onlyChoice = new Choice(this, bindings, unknown);
      }
      return onlyChoice;
    }
    Term values = unifier.copier().resolve(labelling().instance(), bindings);
    Choice choice = choices.get(values);
    if (choice == null) {
      choice = new Choice(this, bindings, unknown);
      choices.put(values, choice);
    }
    return choice;
  }

  /** The unknown of all instances; null if the label reads variables. */
  @Nullable Unknown onlyUnknown() {
    return onlyUnknown;
  }

  /** For a label that reads variables, the unknown of all instances that give them these values. */
  Unknown unknown(Bindings bindings, Unifier unifier) {
    Term values = unifier.copier().resolve(labelling().inputs(), bindings);
    Unknown unknown = Objects.requireNonNull(unknowns).get(values);
    if (unknown == null) {
      StringJoiner inputs = new StringJoiner(", ", " {", "}");
      for (int i = 0; i < values.arity(); i++) {
        inputs.add(labelling().inputs().arg(i) + "=" + TermWriter.brief(values.arg(i)));
      }
      try {
        Label label = Labels.read(clause.heads(), bindings, unifier.budget());
        unknown = new Unknown(origin().name() + inputs, origin(), label);
      } catch (GoalFault fault) {
        throw fault(fault.reason() + " The values were" + inputs + ".");
      }
      unknowns.put(values, unknown);
    }
    return unknown;
  }

  /** The unknowns made so far. */
  Collection<Unknown> unknowns() {
    if (unknowns != null) {
      return unknowns.values();
    }
    return onlyUnknown == null ? List.of() : List.of(onlyUnknown);
  }

  /** A fault at this clause or, if it is a library's, at the goal that called it. */
  private RuntimeException fault(String reason) {
    return isInLibrary() ? new GoalFault(reason) : new InputException(origin().place(), reason);
  }
}
