package io.credence.aproblog.internal.grounder;

import io.credence.aproblog.internal.syntax.Int;
import io.credence.aproblog.internal.syntax.Struct;
import io.credence.aproblog.internal.syntax.Symbol;
import io.credence.aproblog.internal.syntax.Term;
import io.credence.aproblog.internal.syntax.TermWriter;
import io.credence.aproblog.internal.syntax.Var;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Tabled resolution. Certain goals are settled here; an uncertain one is assumed, and recorded as a
 * condition of each derivation that uses it.
 */
final class Solver {
  private static final Symbol FINDALL = Symbol.of("findall");

  private final Database database;
  private final Unifier unifier;
  private final Copier copier;
  private final Budget budget;
  private final Builtins builtins;
  private final Schedule schedule = new Schedule();
  private final Deque<Task> tasks = new ArrayDeque<>();
  private final Blame blame;
  private final Derivations derivations;

  /** The cursor for looking facts up, until a scan takes it over. */
  private Candidates lookup = new Candidates();

  Solver(Database database, Unifier unifier, Blame blame, Derivations derivations) {
    this.derivations = derivations;
    this.database = database;
    this.unifier = unifier;
    this.copier = unifier.copier();
    this.budget = unifier.budget();
    this.builtins = new Builtins(unifier);
    this.blame = blame;
  }

  /** The complete table of a resolved goal with so many variables, which {@code site} asks for. */
  Table solve(Term term, int variables, Goal site) {
    Predicate called = database.user().find(term);
    Predicate predicate = called == null ? database.user().bodies() : called;
    blame.at(site);
    Table table = predicate.tables(Table.Kind.ANSWERS).get(term);
    if (table == null) {
      table = newTable(predicate, term, variables, Table.Kind.ANSWERS, site);
      run(called == null ? evaluateBody(table, term, site, null) : evaluateClauses(table, null));
    }
    return table;
  }

  /** The instances of its head that the predicate's clause at this index derives. */
  Table solve(Predicate predicate, int index, Goal goal) {
    blame.at(goal);
    Bindings unbound = new Bindings(0, 0);
    Term general = new Struct(predicate.name, unbound.fresh(predicate.arity));
    Table table =
        new Table(
            predicate, copier.resolve(general, unbound), predicate.arity, Table.Kind.ANSWERS, goal);
    blame.grew(table, table.goal);
    tasks.push(new Evaluation(table, new Candidates().between(index, index + 1), null, schedule));
    run(null);
    return table;
  }

  private void run(@Nullable Branch first) {
    Branch branch = first;
    while (true) {
      while (branch != null) {
        branch = step(branch);
      }
      Task task = tasks.peek();
      if (task == null) {
        return;
      }
      if (task instanceof Scan scan) {
        blame.at(userGoal(scan.branch));
      } else if (task instanceof Evaluation evaluation) {
        blame.at(evaluation.table.caller);
      }
      branch = task.next(unifier);
      if (branch == null) {
        tasks.pop();
        if (task instanceof Evaluation done && done.caller != null) {
          blame.at(userGoal(done.caller));
          branch = use(done.table, done.caller);
        }
      }
    }
  }

  /** Runs the branch's next goal, and gives the branch to run after it, if any. */
  private @Nullable Branch step(Branch branch) {
    Goal goal = branch.goal;
    if (goal == null) {
      derive(branch);
      return null;
    }
    blame.at(userGoal(branch));
    budget.spend(Budget.TRY);
    return switch (goal.kind) {
      case CALL -> call(goal, branch);
      case NOT -> negate(goal, branch);
      case BUILTIN -> {
        if (goal.builtin().seesVariables) {
          noteVariables(goal.term, branch);
        }
        yield builtins.run(goal.builtin(), goal.term, branch) ? branch.advance() : null;
      }
      case NOT_BUILTIN -> {
        noteVariables(goal.term, branch);
        yield builtins.run(goal.builtin(), goal.term, branch.fork(budget))
            ? null
            : branch.advance();
      }
      case OR -> {
        Branch second = branch.fork(budget);
        second.goal = goal.right();
        push(new Alternative(second), second);
        branch.goal = goal.left();
        yield branch;
      }
      case META_CALL -> metaCall(goal, branch);
      case FINDALL -> findAll(goal, branch);
      case BETWEEN -> between(goal.term, branch);
      case ITEM -> push(new Scan.Items(branch, goal.term, budget), branch);
      case UNKNOWN -> {
        database.checkUnknown(goal.term);
        yield null;
      }
      case REFUSED ->
          throw new GoalFault(
              Database.signature(goal.term)
                  + " is not supported: "
                  + Objects.requireNonNull(Vocabulary.find(goal.term)).refusal());
      case AND, FORALL -> throw new IllegalStateException(goal.kind + " is compiled away");
    };
  }

  private static Goal userGoal(Branch branch) {
    return branch.current().isInLibrary() ? branch.table.caller : branch.current();
  }

  private @Nullable Branch push(Task task, Branch kept) {
    budget.spend(Budget.TASK + kept.size());
    tasks.push(task);
    return null;
  }

  private @Nullable Branch call(Goal goal, Branch branch) {
    Predicate predicate = goal.predicate();
    if (predicate.hasOnlyPlainFacts()) {
      return lookUp(goal, branch);
    }
    Term term = copier.resolve(goal.term, branch);
    Table.Kind kind =
        branch.table.kind == Table.Kind.PROOFS ? Table.Kind.PROOFS : Table.Kind.ANSWERS;
    Table table = predicate.tables(kind).get(term);
    return table != null
        ? consume(table, branch)
        : evaluateClauses(
            newTable(predicate, term, copier.variables(), kind, userGoal(branch)), branch);
  }

  /** Calls a predicate that has only plain facts. It copies the goal only if that is nested. */
  private @Nullable Branch lookUp(Goal goal, Branch branch) {
    Predicate predicate = goal.predicate();
    Candidates facts;
    if (branch.isFlat(goal.term)) {
      // Charged as a copy would be, so that an endless search still meets the limit in seconds.
      budget.spend(goal.term.isGround() ? 0 : Budget.STRUCT + goal.term.arity());
      facts = predicate.find(goal.term, branch, lookup, budget);
    } else {
      facts = predicate.find(copier.resolve(goal.term, branch), null, lookup, budget);
    }
    if (!facts.hasNext()) {
      return null;
    }
    if (!facts.hasOnlyOne()) {
      lookup = new Candidates();
      return push(new Scan.Facts(branch, facts), branch);
    }
    return unifier.unify(goal.term, predicate.head(facts.next()), branch) ? branch.advance() : null;
  }

  private @Nullable Branch negate(Goal goal, Branch branch) {
    Predicate predicate = goal.predicate();
    Term term = copier.resolve(goal.term, branch);
    int variables = copier.variables();
    noteVariables(term.isGround() ? term : goal.term, branch);
    boolean groundCall = variables == 0 && !isBody(goal);
    if (predicate.hasOnlyPlainFacts() && !isBody(goal)) {
      for (Candidates facts = predicate.find(term, null, lookup, budget); facts.hasNext(); ) {
        if (unifier.unify(goal.term, predicate.head(facts.next()), branch.fork(budget))) {
          return null;
        }
      }
      return branch.advance();
    }
    Table.Kind kind = groundCall ? Table.Kind.ANSWERS : Table.Kind.EXISTENCE;
    Table table = predicate.tables(kind).get(term);
    if (table != null) {
      return refute(table, branch);
    }
    table = newTable(predicate, term, variables, kind, userGoal(branch));
    return groundCall ? evaluateClauses(table, branch) : evaluateBody(table, term, goal, branch);
  }

  private @Nullable Branch findAll(Goal goal, Branch branch) {
    Predicate bodies = goal.context.namespace().bodies();
    Term term = copier.resolve(new Struct(FINDALL, goal.term.arg(0), goal.term.arg(1)), branch);
    int variables = copier.variables();
    noteVariables(goal.term, branch);
    Table table = bodies.tables(Table.Kind.PROOFS).get(term);
    if (table != null) {
      return gather(table, branch);
    }
    table = newTable(bodies, term, variables, Table.Kind.PROOFS, userGoal(branch));
    return evaluateBody(table, term.arg(1), goal, branch);
  }

  private Branch metaCall(Goal goal, Branch branch) {
    Term called = branch.value(goal.term.arg(0));
    if (!called.isCallable()) {
      throw new GoalFault(
          (called instanceof Var ? "a variable with no value" : TermWriter.brief(called))
              + " cannot be called. A goal starts with a lower-case name.");
    }
    int extra = goal.term.arity() - 1;
    if (extra > 0) {
      Term[] args = new Term[called.arity() + extra];
      for (int i = 0; i < args.length; i++) {
        args[i] = i < called.arity() ? called.arg(i) : goal.term.arg(i - called.arity() + 1);
      }
      called = new Struct(called.functor(), args);
    }
    spendOnGoals(called);
    branch.goal = Goal.compile(called, goal.next, goal.inner(database.user()));
    return branch;
  }

  /** Compiling takes time and memory for each goal of a conjunction. */
  private void spendOnGoals(Term body) {
    budget.spend(Budget.TASK + (body instanceof Struct and && and.is(",", 2) ? and.size() : 0L));
  }

  private @Nullable Branch between(Term goal, Branch branch) {
    Term value = branch.value(goal.arg(2));
    if (branch.value(goal.arg(0)) instanceof Int low
        && branch.value(goal.arg(1)) instanceof Int high) {
      if (value instanceof Var) {
        return push(new Scan.Integers(branch, value, low.value(), high.value()), branch);
      }
      if (value instanceof Int given) {
        boolean inside = low.value() <= given.value() && given.value() <= high.value();
        return inside ? branch.advance() : null;
      }
    }
    throw Builtins.needs(goal, branch, "two integer bounds, and an integer or a variable");
  }

  /** Whether the goal's term is a body to run, and not a call of its predicate. */
  private static boolean isBody(Goal goal) {
    return goal.kind == Goal.Kind.FINDALL
        || goal.predicate().equals(goal.context.namespace().bodies());
  }

  private Table newTable(
      Predicate predicate, Term term, int variables, Table.Kind kind, Goal caller) {
    Table table = new Table(predicate, term, variables, kind, caller);
    predicate.tables(kind).put(term, table);
    predicate.hasGeneralCalls |= variables > 0 && kind == Table.Kind.ANSWERS;
    blame.grew(table, term);
    budget.spend(Budget.TABLE);
    return table;
  }

  private @Nullable Branch evaluateClauses(Table table, @Nullable Branch caller) {
    Candidates clauses = table.predicate.find(table.goal, null, new Candidates(), budget);
    tasks.push(new Evaluation(table, clauses, caller, schedule));
    return null;
  }

  private Branch evaluateBody(Table table, Term body, Goal goal, @Nullable Branch caller) {
    tasks.push(new Evaluation(table, new Candidates(), caller, schedule));
    spendOnGoals(body);
    Goal.Context context = goal.inner(goal.context.namespace());
    Branch branch = new Branch(table, null, 0);
    branch.goal =
        isBody(goal)
            ? Goal.compile(body, null, context)
            : Goal.on(goal.predicate(), Goal.Kind.CALL, body, null, context);
    return branch;
  }

  private @Nullable Branch use(Table table, Branch branch) {
    return switch (branch.current().kind) {
      case NOT -> refute(table, branch);
      case FINDALL -> gather(table, branch);
      default -> consume(table, branch);
    };
  }

  private @Nullable Branch consume(Table table, Branch branch) {
    if (table.sawVariables) {
      noteVariables(branch.current().term, branch);
    }
    if (!table.isComplete()) {
      budget.spend(Budget.TASK + branch.size());
      schedule.await(table, new AnswerScan(branch, table));
      return null;
    }
    return switch (table.size()) {
      case 0 -> null;
      case 1 -> AnswerScan.take(branch, table.answer(0), unifier);
      default -> push(new AnswerScan(branch, table), branch);
    };
  }

  private @Nullable Branch refute(Table table, Branch branch) {
    Answer answer = table.answer(0);
    if (!table.isComplete()) {
      table.negatedEarly = true;
      schedule.dependOn(table);
    } else if (answer.isPlainlyTrue()) {
      return null;
    } else if (!answer.isDerived()) {
      return branch.advance();
    }
    return branch.assume(answer, true, budget);
  }

  private @Nullable Branch gather(Table table, Branch branch) {
    Term goal = branch.current().term;
    if (!table.isComplete()) {
      throw new GoalFault(
          "this findall depends on its own result. Collect from a predicate that does not use it.");
    }
    boolean distinct = goal.is("all", 3);
    Set<Term> seen = new HashSet<>();
    List<Term> items = new ArrayList<>();
    budget.spend((Budget.STRUCT + 2L) * table.size());
    for (int i = 0; i < table.size(); i++) {
      Answer answer = table.answer(i);
      if (!answer.isCertain()) {
        throw new GoalFault(
            "%s over uncertain goals is not supported, and %s is uncertain. Collect only certain facts, and test the uncertain ones in a recursion over the list."
                .formatted(goal.functor(), TermWriter.brief(answer.term().arg(1))));
      }
      if (!distinct || seen.add(answer.term())) {
        items.add(unifier.adopt(answer.term().arg(0), answer, branch));
      }
    }
    boolean holds =
        !(distinct && items.isEmpty())
            && unifier.unify(goal.arg(2), Struct.list(items, Symbol.NIL), branch);
    return holds ? branch.advance() : null;
  }

  /** Notes it if the term has an unbound variable, which a more specific call might have bound. */
  private void noteVariables(Term term, Branch branch) {
    Table table = branch.table;
    if (table.variables > 0 && !table.sawVariables) {
      table.sawVariables = !unifier.isGround(term, branch) && !unifier.isGround(table.goal, branch);
    }
  }

  private void derive(Branch branch) {
    Table table = branch.table;
    Entry entry = branch.entry;
    if (entry != null && entry.labelled) {
      entry.definition().requireGround(branch, unifier);
      budget.spend(Budget.CHOICE);
    }
    Answer answer =
        table.hasOneOutcome()
            ? table.answer(0)
            : table.answerFor(copier.resolve(table.goal, branch), copier.variables());
    boolean isNew = !answer.isDerived();
    derivations.add(answer, branch);
    if (isNew) {
      if (!table.hasOneOutcome()) {
        blame.grew(table, answer.term());
        budget.spend(Budget.ANSWER);
      }
      schedule.announce(table);
    }
  }
}
