package io.credence.aproblog.internal.grounder;

import org.jspecify.annotations.Nullable;

/**
 * Fills a table: tries its clauses and then, if the table leads a group of tables that depend on
 * each other, hands their answers round until no new one appears.
 */
final class Evaluation implements Task {
  final Table table;

  /** The branch that goes on once the table has all the answers that it can get for now. */
  final @Nullable Branch caller;

  private final Candidates clauses;
  private final Schedule schedule;
  private final int mark;

  Evaluation(Table table, Candidates clauses, @Nullable Branch caller, Schedule schedule) {
    this.table = table;
    this.clauses = clauses;
    this.caller = caller;
    this.schedule = schedule;
    this.mark = schedule.open(table);
  }

  @Override
  public @Nullable Branch next(Unifier unifier) {
    while (clauses.hasNext()) {
      Entry entry = table.predicate.entry(clauses.next());
      Branch branch = new Branch(table, entry, entry.clause.variables());
      unifier.budget().spend(Budget.TRY + branch.size());
      if (unifier.unify(entry.head, table.goal, branch)) {
        branch.goal = entry.body();
        return branch;
      }
    }
    if (!schedule.isLeader(table)) {
      return null;
    }
    Branch resumed = schedule.resume(mark, unifier);
    if (resumed == null) {
      schedule.complete(table);
    }
    return resumed;
  }
}
