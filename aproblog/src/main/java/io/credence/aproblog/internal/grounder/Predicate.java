package io.credence.aproblog.internal.grounder;

import io.credence.aproblog.internal.flat.PagedList;
import io.credence.aproblog.internal.flat.PagedMap;
import io.credence.aproblog.internal.syntax.Symbol;
import io.credence.aproblog.internal.syntax.Term;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The clauses with one name and number of arguments, and the tables of the goals that call them.
 */
final class Predicate {
  private static final int FEWEST_INDEXED = 5;

  final Symbol name;
  final int arity;

  /** What follows the names of its atoms if they stand for a part of the user's; else empty. */
  final String role;

  /** Its incomplete tables and their answers, counted to trace endless grounding to its source. */
  long weight;

  /** Whether some call had variables, so that one atom may be an answer in several tables. */
  boolean hasGeneralCalls;

  /** Whether answers with the same term may have to stay different atoms. */
  boolean hasIndefiniteAnswers;

  private List<Entry> entries = new PagedList<>();
  private boolean onlyPlainFacts = true;
  private @Nullable ClauseIndex index;
  private final PagedMap<Term, Table> tables = new PagedMap<>();
  private @Nullable PagedMap<Term, Table> proofTables;
  private @Nullable PagedMap<Term, Table> existenceTables;

  Predicate(Symbol name, int arity, String role) {
    this.name = name;
    this.arity = arity;
    this.role = role;
  }

  void add(Entry entry) {
    entries.add(entry);
    onlyPlainFacts &= entry.isPlainFact();
  }

  /** Puts one rule in the place of all the clauses. */
  void replace(Entry rule) {
    entries = List.of(rule);
    onlyPlainFacts = false;
  }

  List<Entry> entries() {
    return entries;
  }

  /** Whether it can be answered by looking facts up, with no table. */
  boolean hasOnlyPlainFacts() {
    return onlyPlainFacts;
  }

  /** The clauses whose heads may unify with a resolved goal, in order. */
  Candidates candidates(Term goal, Budget budget) {
    if (entries.size() < FEWEST_INDEXED || arity == 0) {
      return new Candidates(entries);
    }
    if (index == null) {
      index = new ClauseIndex(entries, arity);
    }
    return index.candidates(goal, budget);
  }

  PagedMap<Term, Table> tables(Table.Kind kind) {
    return switch (kind) {
      case ANSWERS -> tables;
      case PROOFS -> {
        proofTables = proofTables == null ? new PagedMap<>() : proofTables;
        yield proofTables;
      }
      case EXISTENCE -> {
        existenceTables = existenceTables == null ? new PagedMap<>() : existenceTables;
        yield existenceTables;
      }
    };
  }

  @Override
  public String toString() {
    return name + "/" + arity;
  }
}
