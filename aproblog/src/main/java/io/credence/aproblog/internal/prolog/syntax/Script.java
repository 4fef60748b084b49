package io.credence.aproblog.internal.prolog.syntax;

import io.credence.aproblog.internal.collect.PagedInts;
import io.credence.aproblog.internal.collect.PagedList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A parsed program: its clauses and directives, numbered in the order of the text. Most of a large
 * one is {@link Clause#isPlainFact() plain facts}, so these are kept as bare atoms. It does not
 * change once the parser has returned it.
 */
public final class Script {
  private final ProgramText source;

  /**
   * For each number, a plain fact's atom or any other clause, and where its text starts and ends.
   */
  private final List<Object> items = new PagedList<>();

  private final PagedInts spans = new PagedInts();
  private final List<Clause> rules = new PagedList<>();

  Script(ProgramText source) {
    this.source = source;
  }

  void addFact(Term atom, int start, int end) {
    add(atom, start, end);
  }

  /** Adds a clause that is not a plain fact. */
  void addRule(Clause clause) {
    add(clause, clause.start(), clause.end());
    rules.add(clause);
  }

  private void add(Object item, int start, int end) {
    items.add(item);
    spans.add(start);
    spans.add(end);
  }

  public ProgramText source() {
    return source;
  }

  /** How many clauses it has. */
  public int size() {
    return items.size();
  }

  /** The clause with this number. For a plain fact it is made anew. */
  public Clause clause(int number) {
    return items.get(number) instanceof Term fact
        ? Clause.of(fact, 0, start(number), end(number))
        : (Clause) items.get(number);
  }

  /** Where the text of the clause with this number starts, and where it ends. */
  public int start(int number) {
    return spans.get(2 * number);
  }

  public int end(int number) {
    return spans.get(2 * number + 1);
  }

  /** The atom of the clause with this number, if that is a plain fact. */
  public @Nullable Term plainFact(int number) {
    return items.get(number) instanceof Term fact ? fact : null;
  }

  /** The clauses that are not plain facts, in order. */
  public List<Clause> rules() {
    return Collections.unmodifiableList(rules);
  }
}
