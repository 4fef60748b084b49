package io.credence.aproblog.internal.prolog.database;

import io.credence.aproblog.internal.collect.Ints;
import io.credence.aproblog.internal.collect.PagedList;
import io.credence.aproblog.internal.collect.PagedMap;
import io.credence.aproblog.internal.collect.Rows;
import io.credence.aproblog.internal.prolog.syntax.Clause;
import io.credence.aproblog.internal.prolog.syntax.Head;
import io.credence.aproblog.internal.prolog.syntax.Script;
import io.credence.aproblog.internal.prolog.syntax.Term;
import io.credence.aproblog.spi.ground.Origin;
import io.credence.aproblog.spi.ground.Unknown;
import io.credence.beta.Label;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A program that is written out in full, as tools write networks and fault trees, with its atoms
 * numbered. It has no variable, directive, negated head or head without weight, and each body is a
 * conjunction of its own atoms and their negations. Its queries and evidence are plain facts about
 * its own atoms. Clauses keep their numbers in the script. It does not change once it is made.
 */
public final class NumberedClauses {
  /** An atom that is asked for or observed, as it is spelt in the clause with this number. */
  public record Statement(Term term, int atom, boolean value, int clause) {}

  public final List<Statement> queries = new PagedList<>();

  /** In the order of resolution: evidence/2, and then evidence/1. */
  public final List<Statement> evidence = new PagedList<>();

  /** For each clause, its heads; none for a statement. */
  public final Rows heads;

  /** For each clause, its literals: twice the atom's number, plus 1 if negated. */
  public final Rows bodies;

  /** For each of those literals, the atom as it is spelt there. */
  public final List<Term> calls = new PagedList<>();

  /** For each atom, the clauses with it as a head. */
  public final Rows definitions;

  private final PagedMap<Term, Integer> numbers = new PagedMap<>();
  private final List<Term> atoms = new PagedList<>();

  /** For each name, the numbers of arguments with which it has clauses. */
  private final Map<Term, BitSet> predicates = new HashMap<>();

  private final Script script;
  private final List<Labelling> labellings;

  /** The labelled clauses in order, and for each clause its place among them, or -1. */
  private final Ints labelled = new Ints();

  private final int[] labelOf;
  private boolean plain = true;

  private NumberedClauses(Script script, List<Labelling> labellings) {
    this.script = script;
    this.labellings = labellings;
    labelOf = Ints.filled(script.size(), -1);
    heads = new Rows(script.size(), script.size());
    bodies = new Rows(script.size(), script.size());
    List<Statement> unvalued = new PagedList<>();
    for (int number = 0; number < script.size() && plain; number++) {
      Term fact = script.plainFact(number);
      if (fact == null) {
        add(script.clause(number), number);
      } else if (fact.is("query", 1)) {
        queries.add(statement(fact, number));
      } else if (fact.is("evidence", 1) || fact.is("evidence", 2)) {
        (fact.arity() == 1 ? unvalued : evidence).add(statement(fact, number));
      } else {
        heads.add(number(fact));
      }
      heads.endRow();
      bodies.endRow();
    }
    evidence.addAll(unvalued);
    definitions = heads.inverted(atoms(), 0);
    for (int atom = 0; atom < definitions.rows() && plain; atom++) {
      Term term = atoms.get(atom);
      if (definitions.length(atom) > 0 && !defines(term)) {
        predicates.computeIfAbsent(term.functor(), name -> new BitSet()).set(term.arity());
        plain = !Vocabulary.isTaken(term.functor().name());
      }
    }
    for (int atom = 0; atom < definitions.rows() && plain; atom++) {
      Term term = atoms.get(atom);
      plain = defines(term) && !mayBeMisspeltStatement(term);
    }
  }

  /** Null if the program is not of this kind. */
  static @Nullable NumberedClauses of(Script script, List<Labelling> labellings) {
    for (Clause clause : script.rules()) {
      if (clause.variables() > 0 || clause.heads().isEmpty()) {
        return null;
      }
    }
    NumberedClauses clauses = new NumberedClauses(script, labellings);
    return clauses.plain ? clauses : null;
  }

  /** How many atoms there are. */
  public int atoms() {
    return atoms.size();
  }

  /** The atom's number, or -1 if no clause has it. */
  public int find(Term atom) {
    Integer number = numbers.get(atom);
    return number == null ? -1 : number;
  }

  /** How many clauses have a label. */
  public int labels() {
    return labelled.size();
  }

  /** The clause's place among those, or -1. */
  public int labelOf(int clause) {
    return labelOf[clause];
  }

  /** The labelled clause at this place. */
  public Clause labelled(int place) {
    return script.clause(labelled.get(place));
  }

  /** An unknown for the label at this place. */
  public Unknown newUnknown(int place) {
    return labellings.get(place).newUnknown();
  }

  /** The origin of a clause that has no label. */
  public Origin origin(int clause) {
    return new TextOrigin(script.source(), script.start(clause), script.end(clause));
  }

  /** Whether the term is an atom of a predicate that has clauses. */
  private boolean defines(Term term) {
    BitSet arities = term.isCallable() ? predicates.get(term.functor()) : null;
    return arities != null && arities.get(term.arity());
  }

  private boolean mayBeMisspeltStatement(Term atom) {
    return atom.arity() > 0 && (defines(atom.arg(0)) || atom.arg(0).is("\\+", 1));
  }

  private Statement statement(Term fact, int clause) {
    boolean value = fact.arity() == 1 || fact.arg(1).is("true", 0);
    plain &= value || fact.arg(1).is("false", 0);
    return new Statement(fact.arg(0), number(fact.arg(0)), value, clause);
  }

  private void add(Clause clause, int number) {
    if (clause.isLabelled()) {
      labelOf[number] = labelled.size();
      Label label = Objects.requireNonNull(labellings.get(labelled.size()).constant());
      plain &= label.outcomes() == clause.heads().size();
      labelled.add(number);
    }
    for (int i = 0; i < clause.heads().size(); i++) {
      Head head = clause.heads().get(i);
      plain &= !head.negated();
      heads.add(number(head.atom()));
    }
    Term rest = clause.body();
    while (rest != null) {
      boolean more = rest.is(",", 2);
      Term literal = more ? rest.arg(0) : rest;
      boolean negated = literal.is("\\+", 1) || literal.is("not", 1);
      Term atom = negated ? literal.arg(0) : literal;
      calls.add(atom);
      bodies.add(2 * number(atom) + (negated ? 1 : 0));
      rest = more ? rest.arg(1) : null;
    }
  }

  private int number(Term atom) {
    int number = find(atom);
    if (number < 0) {
      number = atoms.size();
      atoms.add(atom);
      numbers.put(atom, number);
    }
    return number;
  }
}
