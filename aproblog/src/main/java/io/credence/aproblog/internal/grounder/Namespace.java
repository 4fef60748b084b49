package io.credence.aproblog.internal.grounder;

import io.credence.aproblog.InputException;
import io.credence.aproblog.internal.syntax.Clause;
import io.credence.aproblog.internal.syntax.Head;
import io.credence.aproblog.internal.syntax.Script;
import io.credence.aproblog.internal.syntax.Source;
import io.credence.aproblog.internal.syntax.Struct;
import io.credence.aproblog.internal.syntax.Symbol;
import io.credence.aproblog.internal.syntax.Term;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The predicates of one text: the user's program, or a library. */
final class Namespace {
  private final Source source;
  private final boolean library;
  private final Map<String, List<Predicate>> byName = new HashMap<>();
  private final List<Predicate> predicates = new ArrayList<>();
  private final List<Definition> labelled = new ArrayList<>();
  private final Predicate bodies = new Predicate(Symbol.of("call"), 1, "");

  /** Sorts the clauses by predicate, and checks their heads. */
  Namespace(Model model, boolean library) {
    Script script = model.script();
    this.source = script.source();
    this.library = library;

    Map<Predicate, Clause> negated = new LinkedHashMap<>();
    for (Clause clause : script.clauses()) {
      Definition definition = null;
      if (clause.isLabelled()) {
        definition = new Definition(clause, this, model.labellings().get(labelled.size()));
        labelled.add(definition);
      }
      for (int i = 0; i < clause.heads().size(); i++) {
        Entry entry = new Entry(clause, i, this, definition);
        Predicate predicate = declare(entry.head.functor(), entry.head.arity());
        if (predicate.entries().isEmpty() && Vocabulary.isBuiltIn(entry.head)) {
          throw new InputException(
              source.place(clause, entry.head),
              predicate + " is built in, so it cannot have clauses. Choose another name.");
        }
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

  /** An atom with negated heads holds when some clause makes it true and none makes it false. */
  private void separateNegatedHeads(Predicate predicate, Clause first) {
    Predicate pro = new Predicate(predicate.name, predicate.arity, " is made true");
    Predicate contra = new Predicate(predicate.name, predicate.arity, " is made false");
    for (Entry entry : predicate.entries()) {
      (entry.isNegated() ? contra : pro).add(entry);
    }
    Term[] args = new Bindings(0, 0).fresh(predicate.arity);
    Term head = args.length == 0 ? predicate.name : new Struct(predicate.name, args);
    Clause rule =
        new Clause(
            List.of(new Head(head, false, null, 0, 0)),
            null,
            args.length,
            first.start(),
            first.end());
    Definition definition = new Definition(rule, this);
    Goal.Context context = new Goal.Context(this, definition, null);
    Goal unless = Goal.on(contra, Goal.Kind.NOT, head, null, context);
    definition.override(
        Goal.on(pro, Goal.Kind.CALL, head, unless, context), head + " unless it is made false");
    predicate.replace(new Entry(rule, 0, this, definition));
    predicates.add(pro);
    predicates.add(contra);
  }

  /** The predicate with this name and arity, which has no clauses if it is new. */
  Predicate declare(Symbol name, int arity) {
    Predicate predicate = find(name.name(), arity);
    if (predicate == null) {
      predicate = new Predicate(name, arity, "");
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
    byName.putIfAbsent(predicate.name.name(), new ArrayList<>(1));
    byName.get(predicate.name.name()).add(predicate);
    predicates.add(predicate);
  }

  @Nullable Predicate find(Term goal) {
    return find(goal.functor().name(), goal.arity());
  }

  @Nullable Predicate find(String name, int arity) {
    List<Predicate> named = byName.get(name);
    for (int i = 0; named != null && i < named.size(); i++) {
      if (named.get(i).arity == arity) {
        return named.get(i);
      }
    }
    return null;
  }

  /** What holds the tables of goals that are not calls, such as a negated conjunction. */
  Predicate bodies() {
    return bodies;
  }

  List<Predicate> predicates() {
    return predicates;
  }

  /** The labelled clauses, in order. */
  List<Definition> labelled() {
    return labelled;
  }

  Source source() {
    return source;
  }

  boolean isLibrary() {
    return library;
  }
}
