package io.credence.aproblog.internal.grounder;

import io.credence.aproblog.internal.syntax.Clause;
import io.credence.aproblog.internal.syntax.Term;
import org.jspecify.annotations.Nullable;

/** One head of a clause, as the predicate that it defines holds it. */
final class Entry {
  final Term head;
  final Clause clause;

  /** Which of the clause's heads this is. */
  final int position;

  final boolean labelled;

  /** Scratch for the rule writer: how many derivations of one answer come from this entry. */
  int derivations;

  private final Namespace namespace;
  private @Nullable Definition definition;

  /** Most unlabelled facts never need a definition, so one that is null is made on demand. */
  Entry(Clause clause, int position, Namespace namespace, @Nullable Definition definition) {
    this.head = clause.heads().get(position).atom();
    this.clause = clause;
    this.position = position;
    this.labelled = clause.isLabelled();
    this.namespace = namespace;
    this.definition = definition;
  }

  Definition definition() {
    if (definition == null) {
      definition = new Definition(clause, namespace);
    }
    return definition;
  }

  boolean isNegated() {
    return clause.heads().get(position).negated();
  }

  /** Whether it is a fact with no label and no variable. */
  boolean isPlainFact() {
    return clause.isPlainFact();
  }

  /** The first goal of the body, if it has one. */
  @Nullable Goal body() {
    return definition == null && clause.body() == null ? null : definition().body();
  }
}
