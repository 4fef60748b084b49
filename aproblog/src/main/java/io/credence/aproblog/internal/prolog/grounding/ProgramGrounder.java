package io.credence.aproblog.internal.prolog.grounding;

import io.credence.aproblog.InputException;
import io.credence.aproblog.internal.collect.PagedMap;
import io.credence.aproblog.internal.prolog.database.CheckedProgram;
import io.credence.aproblog.internal.prolog.database.ClauseHead;
import io.credence.aproblog.internal.prolog.database.Database;
import io.credence.aproblog.internal.prolog.database.Definition;
import io.credence.aproblog.internal.prolog.database.Goal;
import io.credence.aproblog.internal.prolog.database.GroundBody;
import io.credence.aproblog.internal.prolog.database.Predicate;
import io.credence.aproblog.internal.prolog.grounding.Roots.Root;
import io.credence.aproblog.internal.prolog.syntax.Clause;
import io.credence.aproblog.internal.prolog.syntax.Struct;
import io.credence.aproblog.internal.prolog.syntax.Symbol;
import io.credence.aproblog.internal.prolog.syntax.Term;
import io.credence.aproblog.internal.prolog.syntax.TermWriter;
import io.credence.aproblog.internal.prolog.syntax.Var;
import io.credence.aproblog.internal.prolog.tabling.Answer;
import io.credence.aproblog.internal.prolog.tabling.Blame;
import io.credence.aproblog.internal.prolog.tabling.DerivationStore;
import io.credence.aproblog.internal.prolog.tabling.Solver;
import io.credence.aproblog.internal.prolog.tabling.SubgoalTable;
import io.credence.aproblog.internal.prolog.unify.Bindings;
import io.credence.aproblog.internal.prolog.unify.Copier;
import io.credence.aproblog.internal.prolog.unify.GoalFault;
import io.credence.aproblog.internal.prolog.unify.GroundingBudget;
import io.credence.aproblog.internal.prolog.unify.Unifier;
import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.ground.GroundProgram;
import io.credence.aproblog.spi.ground.Observation;
import io.credence.aproblog.spi.ground.Origin;
import io.credence.aproblog.spi.ground.Rule;
import io.credence.aproblog.spi.ground.Unknown;
import io.credence.aproblog.spi.text.Spelling;
import io.credence.aproblog.spi.text.TinyShape;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Grounds a program from its queries and its evidence. */
public final class ProgramGrounder {
  /** A queried atom, and the term that names it in the results. */
  private record Query(Term term, Atom atom) {}

  private final Database database;
  private final Copier copier;
  private final Blame blame;
  private final Solver solver;
  private final GroundProgram program = new GroundProgram();
  private final GroundRuleEmitter writer;
  private final Set<String> warnings = new LinkedHashSet<>();

  /** The atom for each of the program's own queries, and for each extra one. */
  private final PagedMap<Term, Atom> queried = new PagedMap<>();

  private final List<Atom> extraAtoms = new ArrayList<>();

  private ProgramGrounder(CheckedProgram model, long limit, boolean matches) {
    Unifier unifier = new Unifier(new GroundingBudget(limit));
    database = new Database(model);
    copier = unifier.copier();
    blame = new Blame(model.script().source());
    DerivationStore derivations = new DerivationStore(matches, unifier.budget());
    solver = new Solver(database, unifier, blame, derivations);
    writer = new GroundRuleEmitter(program, unifier, blame, derivations);
  }

  /**
   * Grounds the program's queries and evidence, and some ground atoms besides.
   *
   * @param matches whether each rule gets its {@link Rule#match()}, which only explanations need
   * @throws InputException if a goal or a label is faulty, or grounding takes more than {@code
   *     limit} steps
   */
  public static Grounding ground(
      CheckedProgram model, List<Term> extra, long limit, boolean matches) {
    ProgramGrounder grounder = new ProgramGrounder(model, limit, matches);
    try {
      return grounder.ground(extra);
    } catch (GoalFault fault) {
      throw grounder.blame.explain(fault);
    } catch (GroundingBudget.Exhausted exhausted) {
      throw grounder.blame.explainLimit(limit);
    }
  }

  private Grounding ground(List<Term> extra) {
    solveRoots(extra);
    // From here on, each table is let go as soon as its rules are written.
    solver.forgetTables();
    database.user().predicates().forEach(Predicate::forgetIndex);
    writer.finish();
    List<Grounding.Written> labels = labels();
    warnOfTinyShape(labels);
    return new Grounding(
        program, queried.keys(), queried.values(), extraAtoms, labels, List.copyOf(warnings));
  }

  /** Solves the directives, the evidence and the queries, and gives the last two their atoms. */
  private void solveRoots(List<Term> extra) {
    Roots commands = new Roots();
    for (Clause command : database.commands()) {
      Bindings unbound = new Bindings(0, command.variables());
      Term written = Objects.requireNonNull(command.body());
      Term goal = copier.resolve(written, unbound);
      Goal site = site(new Definition(command, database.user()), written);
      ask(goal, copier.variables(), true, site, commands);
      commands.solve(solver);
    }
    Roots evidence = new Roots();
    solveStatements("evidence", 2, evidence);
    solveStatements("evidence", 1, evidence);
    Roots queries = new Roots();
    solveStatements("query", 1, queries);
    Roots extras = new Roots();
    for (Term term : extra) {
      if (!term.isGround()) {
        throw error(null, TermWriter.brief(term) + " has variables. Give all of its values.");
      }
      ask(term, 0, true, site(null, term), extras);
      extras.solve(solver);
    }
    warnOfMisspeltStatements();

    for (Root root : queries) {
      for (int i = 0; i < Math.max(1, root.table().size()); i++) {
        Query query = query(root, i);
        queried.put(query.term(), query.atom());
      }
    }
    queried.values().forEach(program::query);
    for (Root root : extras) {
      extraAtoms.add(query(root, 0).atom());
    }
    extraAtoms.forEach(program::query);
    evidence.forEach(this::observe);
  }

  /** Solves the goal of each statement that the clauses of query or evidence derive. */
  private void solveStatements(String name, int arity, Roots roots) {
    Predicate predicate = database.user().find(name, arity);
    Roots unvalued = new Roots();
    for (int index = 0; predicate != null && index < predicate.size(); index++) {
      askStatements(predicate, index, roots, unvalued);
      roots.solve(solver);
      unvalued.solve(solver);
    }
  }

  /** Asks for the goals that one clause states. Those whose value is none go apart. */
  private void askStatements(Predicate predicate, int index, Roots roots, Roots unvalued) {
    ClauseHead entry = predicate.passingEntry(index);
    Definition clause = entry.definition();
    Goal site = site(clause, entry.head.arg(0));
    if (entry.isPlainFact() && entry.body() == null) {
      askStatement(entry.head, 0, site, roots, unvalued);
      return;
    }
    SubgoalTable derived = solver.solve(predicate, index, site);
    for (int i = 0; i < derived.size(); i++) {
      Answer answer = derived.answer(i);
      if (!answer.isCertain() && predicate.name.is("evidence", 0)) {
        warn(
            clause,
            "this evidence has uncertain conditions. As in ProbLog, it counts wherever they are"
                + " possible. Use only certain conditions here.");
      }
      askStatement(answer.term(), answer.variables(), site, roots, unvalued);
    }
  }

  private void askStatement(Term statement, int variables, Goal site, Roots roots, Roots unvalued) {
    Term value = statement.arity() == 1 ? Symbol.TRUE : statement.arg(1);
    if (value.is("true", 0) || value.is("false", 0)) {
      ask(statement.arg(0), variables, value.is("true", 0), site, roots);
    } else if (value.is("none", 0)) {
      ask(statement.arg(0), variables, true, site, unvalued);
    } else {
      throw error(
          site.context.definition(),
          "evidence cannot have the value %s. Write true or false, or none for an unknown value."
              .formatted(TermWriter.brief(value)));
    }
  }

  private Goal site(@Nullable Definition clause, Term written) {
    return Goal.site(database.user(), clause, written);
  }

  private void ask(Term literal, int variables, boolean positive, Goal site, Roots roots) {
    Definition clause = site.context.definition();
    boolean negated = literal.is("\\+", 1) || literal.is("not", 1);
    Term goal = negated ? literal.arg(0) : literal;
    if (!goal.isCallable()) {
      throw error(
          clause,
          (goal instanceof Var ? "a variable" : TermWriter.brief(goal))
              + " is not an atom. Write one that starts with a lower-case name.");
    }
    roots.ask(goal, variables, positive != negated, site);
  }

  /** The query for one answer or, if there are none, for the goal itself. */
  private Query query(Root root, int index) {
    SubgoalTable table = root.table();
    Term term = root.goal();
    Atom atom;
    if (table.hasOneOutcome()) {
      atom = writer.atom(table.answer(0));
    } else if (table.size() == 0) {
      term = withNames(term, table.variables, table.variables);
      atom = GroundRuleEmitter.named(term);
    } else {
      Answer answer = definite(root, index);
      term = withNames(answer.term(), answer.variables(), table.variables);
      atom = writer.atom(answer);
    }
    if (root.positive()) {
      return new Query(term, atom);
    }
    Term negation = new Struct(Symbol.NOT, term);
    Atom opposite = GroundRuleEmitter.named(negation);
    GroundBody unless = new GroundBody(Rule.NO_ATOMS, new Atom[] {atom});
    program.add(unless.implies(new Atom[] {opposite}, blame.origin(root.statement()), null));
    return new Query(negation, opposite);
  }

  /** Names the variables as ProbLog does: it counts on from those of the query. */
  private Term withNames(Term term, int variables, int queryVariables) {
    if (variables == 0) {
      return term;
    }
    Term[] names = new Term[variables];
    for (int i = 0; i < variables; i++) {
      names[i] = new Var(-1 - i, "X" + (queryVariables + i + 1));
    }
    return copier.rename(term, names);
  }

  private Answer definite(Root root, int index) {
    Answer answer = root.table().answer(index);
    if (answer.variables() > 0 && !answer.isCertain()) {
      throw error(
          root.statement(),
          "the answer %s is uncertain and still has variables, so it stands for no definite atom. Give them values here, or in the clauses that derive it."
              .formatted(TermWriter.brief(answer.term())));
    }
    return answer;
  }

  private void observe(Root root) {
    Origin origin = blame.origin(root.statement());
    SubgoalTable table = root.table();
    for (int i = 0; i < table.size(); i++) {
      program.add(new Observation(writer.atom(definite(root, i)), root.positive(), origin, null));
    }
    if (table.size() == 0 && root.positive()) {
      program.add(new Observation(GroundRuleEmitter.named(root.goal()), true, origin, null));
    } else if (table.size() == 0) {
      warn(
          root.statement(),
          "nothing derives %s, so observing that it is false changes nothing. Check its spelling."
              .formatted(TermWriter.brief(root.goal())));
    }
  }

  /** A fact such as {@code evidnce(a)} would otherwise be dropped in silence. */
  private void warnOfMisspeltStatements() {
    for (Predicate predicate : database.user().predicates()) {
      if (predicate.arity == 0 || predicate.size() == 0) {
        continue;
      }
      ClauseHead first = predicate.passingEntry(0);
      Term subject = first.head.arg(0).is("\\+", 1) ? first.head.arg(0).arg(0) : first.head.arg(0);
      if (!subject.isCallable() || database.user().find(subject) == null) {
        continue;
      }
      String name = predicate.name.name();
      boolean exact = name.equals("query") || name.equals("evidence");
      if (exact
          ? predicate.arity > (name.equals("query") ? 1 : 2)
          : Spelling.nearest(name, List.of("query", "evidence")).isPresent()) {
        warn(
            first.definition(),
            predicate
                + " is an ordinary predicate. For a query or evidence, write query(Atom) or"
                + " evidence(Atom,Value).");
      }
    }
  }

  /** Only of the first, since a table that a tool wrote can have thousands. */
  private void warnOfTinyShape(List<Grounding.Written> labels) {
    for (Grounding.Written written : labels) {
      Optional<String> warning = TinyShape.warningFor(written.unknown().label());
      if (warning.isPresent()) {
        warnings.add(written.unknown().origin().place() + ": " + warning.get());
        return;
      }
    }
  }

  private List<Grounding.Written> labels() {
    List<Definition> labelled = database.labelled();
    List<Grounding.Written> labels = new ArrayList<>(labelled.size());
    for (Definition definition : labelled) {
      List<Unknown> unknowns = definition.unknowns();
      for (int i = 0; i < unknowns.size(); i++) {
        labels.add(
            new Grounding.Written(
                unknowns.get(i), definition.isInLibrary() ? null : definition.clause));
      }
    }
    return labels;
  }

  private void warn(@Nullable Definition clause, String text) {
    warnings.add(blame.origin(clause).place() + ": " + text);
  }

  private InputException error(@Nullable Definition clause, String reason) {
    return new InputException(blame.origin(clause).place(), reason);
  }
}
