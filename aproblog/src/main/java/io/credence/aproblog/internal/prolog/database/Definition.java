package io.credence.aproblog.internal.prolog.database;

import io.credence.aproblog.InputException;
import io.credence.aproblog.Place;
import io.credence.aproblog.internal.collect.PagedMap;
import io.credence.aproblog.internal.prolog.builtin.LabelReader;
import io.credence.aproblog.internal.prolog.syntax.Clause;
import io.credence.aproblog.internal.prolog.syntax.ProgramText;
import io.credence.aproblog.internal.prolog.syntax.Term;
import io.credence.aproblog.internal.prolog.syntax.TermWriter;
import io.credence.aproblog.internal.prolog.unify.Bindings;
import io.credence.aproblog.internal.prolog.unify.GoalFault;
import io.credence.aproblog.internal.prolog.unify.Unifier;
import io.credence.aproblog.spi.ground.Origin;
import io.credence.aproblog.spi.ground.Unknown;
import io.credence.beta.Label;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** A clause during one grounding: its goals, and the choices and unknowns that it gave rise to. */
public final class Definition {
  public final Clause clause;
  private final Namespace namespace;
  private final @Nullable Labelling labelling;
  private @Nullable Goal body;
  private @Nullable Origin origin;
  private @Nullable List<Term> calls;
  private @Nullable ClauseInstance onlyChoice;
  private @Nullable PagedMap<Term, ClauseInstance> choices;
  private @Nullable Unknown onlyUnknown;
  private @Nullable PagedMap<Term, Unknown> unknowns;

  /** A clause without a label. */
  public Definition(Clause clause, Namespace namespace) {
    this.clause = clause;
    this.namespace = namespace;
    this.labelling = null;
  }

  Definition(Clause clause, Namespace namespace, Labelling labelling) {
    this.clause = clause;
    this.namespace = namespace;
    this.labelling = labelling;
    this.origin = labelling.origin();
    if (labelling.constant() == null) {
      unknowns = new PagedMap<>();
    } else {
      onlyUnknown = labelling.newUnknown();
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

  public boolean isInLibrary() {
    return namespace.isLibrary();
  }

  public Place place(Term goal) {
    return namespace.source().place(clause, goal);
  }

  public Origin origin() {
    if (origin == null) {
      ProgramText source = namespace.source();
      origin =
          clause.isPlainFact()
              ? new TextOrigin(source, clause.start(), clause.end())
              : Origin.of(
                  namespace
                      .ruleNames
                      .of(clause)
                      .map(RuleNames.Names::rule)
                      .orElseGet(() -> TermWriter.name(clause)),
                  source.place(clause.start()));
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
  public List<Term> calls() {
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
  public void requireGround(Bindings bindings, Unifier unifier) {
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
  public ClauseInstance choose(Bindings bindings, Unknown unknown, Unifier unifier) {
    if (choices == null) {
      if (onlyChoice == null) {
        onlyChoice = new ClauseInstance(this, bindings, unknown);
      }
      return onlyChoice;
    }
    Term values = unifier.copier().resolve(labelling().instance(), bindings);
    ClauseInstance choice = choices.get(values);
    if (choice == null) {
      choice = new ClauseInstance(this, bindings, unknown);
      choices.put(values, choice);
    }
    return choice;
  }

  /** The unknown of all instances; null if the label reads variables. */
  public @Nullable Unknown onlyUnknown() {
    return onlyUnknown;
  }

  /** For a label that reads variables, the unknown of all instances that give them these values. */
  public Unknown unknown(Bindings bindings, Unifier unifier) {
    Term values = unifier.copier().resolve(labelling().inputs(), bindings);
    Unknown unknown = Objects.requireNonNull(unknowns).get(values);
    if (unknown == null) {
      StringJoiner inputs = new StringJoiner(", ", " {", "}");
      for (int i = 0; i < values.arity(); i++) {
        inputs.add(labelling().inputs().arg(i) + "=" + TermWriter.brief(values.arg(i)));
      }
      try {
        Label label = LabelReader.read(clause.heads(), bindings, unifier.budget());
        unknown = new Unknown(labelling().name() + inputs, origin(), label);
      } catch (GoalFault fault) {
        throw fault(fault.reason() + " The values were" + inputs + ".");
      }
      unknowns.put(values, unknown);
    }
    return unknown;
  }

  /** The unknowns made so far. */
  public List<Unknown> unknowns() {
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
