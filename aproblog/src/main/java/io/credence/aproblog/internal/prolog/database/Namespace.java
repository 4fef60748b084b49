package io.credence.aproblog.internal.prolog.database;

import io.credence.aproblog.InputException;
import io.credence.aproblog.internal.prolog.syntax.Clause;
import io.credence.aproblog.internal.prolog.syntax.ProgramText;
import io.credence.aproblog.internal.prolog.syntax.Script;
import io.credence.aproblog.internal.prolog.syntax.Struct;
import io.credence.aproblog.internal.prolog.syntax.Symbol;
import io.credence.aproblog.internal.prolog.syntax.Term;
import io.credence.aproblog.internal.prolog.unify.Bindings;
import io.credence.aproblog.spi.ground.Gloss;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The predicates of one text: the user's program, or a library. */
public final class Namespace {
  final RuleNames ruleNames;
  private final Script script;
  private final boolean library;
  private final Map<String, List<Predicate>> byName = new HashMap<>();
  private final List<Predicate> predicates = new ArrayList<>();
  private final List<Definition> labelled = new ArrayList<>();
  private final Predicate bodies = new Predicate(this, Symbol.of("call"), 1, null);

  /** Sorts the clauses by predicate, and checks their heads. */
  Namespace(CheckedProgram model, boolean library) {
    this.script = model.script();
    ruleNames = model.ruleNames;
    this.library = library;

    Map<Predicate, Clause> negated = new LinkedHashMap<>();
    for (int number = 0; number < script.size(); number++) {
      Term fact = script.plainFact(number);
      if (fact != null) {
        definedBy(fact, number).addFact(fact, number);
        continue;
      }
      Clause clause = script.clause(number);
      Definition definition = null;
      if (clause.isLabelled()) {
        definition = new Definition(clause, this, model.labellings().get(labelled.size()));
        labelled.add(definition);
      }
      for (int i = 0; i < clause.heads().size(); i++) {
        ClauseHead entry = new ClauseHead(clause, i, this, definition);
        Predicate predicate = definedBy(entry.head, number);
        predicate.add(entry);
        if (entry.isNegated()) {
          negated.putIfAbsent(predicate, clause);
        }
      }
    }
    for (Map.Entry<Predicate, Clause> first : negated.entrySet()) {
      separateNegatedHeads(first.getKey(), first.getValue());
    }
  }

  /** The predicate of a head of the clause with this number. */
  private Predicate definedBy(Term head, int number) {
    // A predicate's clauses mostly stand together.
    Predicate predicate = predicates.isEmpty() ? null : predicates.get(predicates.size() - 1);
    if (predicate != null
        && predicate.arity == head.arity()
        && predicate.name.equals(head.functor())) {
      return predicate;
    }
    predicate = declare(head.functor(), head.arity());
    if (predicate.size() == 0 && Vocabulary.isBuiltIn(head)) {
      throw new InputException(
          source().place(script.clause(number), head),
          predicate + " is built in, so it cannot have clauses. Choose another name.");
    }
    return predicate;
  }

  /** An atom with negated heads holds when some clause makes it true and none makes it false. */
  private void separateNegatedHeads(Predicate predicate, Clause first) {
    Predicate pro = new Predicate(this, predicate.name, predicate.arity, Gloss.Role.MADE);
    Predicate contra = new Predicate(this, predicate.name, predicate.arity, Gloss.Role.PREVENTED);
    for (int i = 0; i < predicate.size(); i++) {
      ClauseHead entry = predicate.entry(i);
      (entry.isNegated() ? contra : pro).add(entry);
    }
    Term[] args = new Bindings(0, 0).fresh(predicate.arity);
    Term head = args.length == 0 ? predicate.name : new Struct(predicate.name, args);
    Clause rule = Clause.of(head, args.length, first.start(), first.end());
    Definition definition = new Definition(rule, this);
    Goal.Context context = new Goal.Context(this, definition, null);
    Goal unless = Goal.on(contra, Goal.Kind.NOT, head, null, context);
    definition.override(
        Goal.on(pro, Goal.Kind.CALL, head, unless, context), head + " unless it is prevented");
    predicate.replace(new ClauseHead(rule, 0, this, definition));
    predicates.add(pro);
    predicates.add(contra);
  }

  /** The predicate with this name and arity, which has no clauses if it is new. */
  Predicate declare(Symbol name, int arity) {
    Predicate predicate = find(name.name(), arity);
    if (predicate == null) {
      predicate = new Predicate(this, name, arity, null);
      add(predicate);
    }
    return predicate;
  }

  /** Makes a library's predicates known here, but for its inner ones and those that are taken. */
  void importFrom(Namespace other) {
    for (Predicate predicate : other.predicates) {
      if (!Goal.isInner(predicate.name) && find(predicate.name.name(), predicate.arity) == null) {
        add(predicate);
      }
    }
  }

  private void add(Predicate predicate) {
    byName.computeIfAbsent(predicate.name.name(), name -> new ArrayList<>(1)).add(predicate);
    predicates.add(predicate);
  }

  public @Nullable Predicate find(Term goal) {
    return find(goal.functor().name(), goal.arity());
  }

  public @Nullable Predicate find(String name, int arity) {
    List<Predicate> named = byName.get(name);
    for (int i = 0; named != null && i < named.size(); i++) {
      if (named.get(i).arity == arity) {
        return named.get(i);
      }
    }
    return null;
  }

  /** What holds the tables of goals that are not calls, such as a negated conjunction. */
  public Predicate bodies() {
    return bodies;
  }

  public List<Predicate> predicates() {
    return predicates;
  }

  /** The labelled clauses, in order. */
  List<Definition> labelled() {
    return labelled;
  }

  Script script() {
    return script;
  }

  ProgramText source() {
    return script.source();
  }

  boolean isLibrary() {
    return library;
  }
}
