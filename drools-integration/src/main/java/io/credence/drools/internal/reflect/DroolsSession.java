package io.credence.drools.internal.reflect;

import java.util.Collection;
import java.util.Objects;
import org.drools.core.phreak.PropagationList;
import org.drools.core.phreak.ThreadUnsafePropagationList;
import org.jspecify.annotations.Nullable;
import org.kie.api.KieBase;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.rule.EntryPoint;

/** What runs the rules: a {@code KieSession}, or the evaluator of a rule unit, which is none. */
public final class DroolsSession {
  private final Object evaluator;
  private final Object agenda;
  private final KieBase kieBase;
  private final PropagationList changes;

  public DroolsSession(Object evaluator) {
    this.evaluator = evaluator;
    agenda = agendaOf(evaluator);
    if (agenda.getClass().getName().endsWith("CompositeDefaultAgenda")) {
      throw new IllegalStateException(
          "uncertain rules cannot run on several threads of one session. Build the KieBase without"
              + " ParallelExecutionOption.FULLY_PARALLEL or MultithreadEvaluationOption.YES.");
    }
    if ((Boolean) DroolsInternals.get(evaluator, "isSequential")) {
      throw new IllegalStateException(
          "uncertain rules cannot run in sequential mode, where no rule sees what another derives."
              + " Build the KieBase without SequentialOption.YES; stateless sessions work as before.");
    }
    kieBase = (KieBase) DroolsInternals.get(evaluator, "getKnowledgeBase");
    refuseHalfIndexedJoins();
    changes =
        (PropagationList) Objects.requireNonNull(DroolsInternals.read(agenda, "propagationList"));
  }

  public static Object agendaOf(Object evaluator) {
    return evaluator instanceof KieSession session
        ? session.getAgenda()
        : DroolsInternals.get(evaluator, "getActivationsManager");
  }

  /** Drools then leaves a join's test to an index that is not there, in ordinary rules too. */
  private void refuseHalfIndexedJoins() {
    String recent = "getRuleBaseConfiguration";
    Object options =
        DroolsInternals.get(
            kieBase, DroolsInternals.has(kieBase, recent) ? recent : "getConfiguration");
    if (!(Boolean) DroolsInternals.get(options, "isIndexRightBetaMemory")
        && (Boolean) DroolsInternals.get(options, "isIndexLeftBetaMemory")) {
      throw new IllegalStateException(
          "under IndexRightBetaMemoryOption.NO alone, Drools joins facts that do not match, which"
              + " would give wrong probabilities. Remove it, or add IndexLeftBetaMemoryOption.NO.");
    }
  }

  public Object evaluator() {
    return evaluator;
  }

  public Object agenda() {
    return agenda;
  }

  /** The changes to working memory that have yet to pass through the network. */
  public PropagationList changes() {
    return changes;
  }

  public boolean isRuleUnit() {
    return !(evaluator instanceof KieSession);
  }

  /** False under {@code ThreadSafeOption.NO}, where each change passes the network at once. */
  public boolean isThreadSafe() {
    return !(changes instanceof ThreadUnsafePropagationList);
  }

  public KieBase kieBase() {
    return kieBase;
  }

  /** The entry point, if some rule names it. */
  public @Nullable EntryPoint entryPoint(String name) {
    return (EntryPoint)
        DroolsInternals.call(
            DroolsInternals.method(
                evaluator, "getEntryPoint", types -> types.length == 1 && types[0] == String.class),
            evaluator,
            name);
  }

  @SuppressWarnings("unchecked") // Both kinds of evaluator declare it so.
  public Collection<EntryPoint> entryPoints() {
    return (Collection<EntryPoint>) DroolsInternals.get(evaluator, "getEntryPoints");
  }

  /** Runs the task on the thread that fires, after the changes made so far. A unit has one. */
  public void submit(Runnable task) {
    if (evaluator instanceof KieSession session) {
      session.submit(unused -> task.run());
    } else {
      task.run();
    }
  }
}
