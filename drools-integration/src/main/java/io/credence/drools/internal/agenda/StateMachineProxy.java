package io.credence.drools.internal.agenda;

import io.credence.drools.internal.reflect.DroolsInternals;
import io.credence.drools.internal.reflect.DroolsSession;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Stands in for the agenda's state machine, to hear of three things that no listener is told.
 *
 * <ul>
 *   <li>A firing begins.
 *   <li>A timer is about to fire its rule outside any firing, under {@code
 *       TimedRuleExecutionOption}.
 *   <li>The {@code KieBase} is about to change, as in {@code updateToVersion}. When a rule goes,
 *       Drools reports only some of its matches as lost, and leaves others half unlinked; so the
 *       session drops all matches first, and finds them again afterwards.
 * </ul>
 */
final class StateMachineProxy implements InvocationHandler {
  private static final String FIELD = "executionStateMachine";

  /** Where Drools' anonymous task keeps the change that it is to make. */
  private static final String TASK_ENTRY = "val$entry";

  private final DroolsSession session;
  private final Scheduler scheduler;
  private final Object machine;

  private StateMachineProxy(DroolsSession session, Scheduler scheduler, Object machine) {
    this.session = session;
    this.scheduler = scheduler;
    this.machine = machine;
  }

  /** A rule unit has no state machine, no timed execution, and no new versions. */
  static void install(DroolsSession session, StandIns standIns, Scheduler scheduler) {
    if (!session.isRuleUnit()) {
      Object machine = Objects.requireNonNull(DroolsInternals.read(session.agenda(), FIELD));
      StateMachineProxy handler = new StateMachineProxy(session, scheduler, machine);
      standIns.replace(session.agenda(), FIELD, DroolsInternals.standIn(machine, handler));
    }
  }

  @Override
  @SuppressWarnings("deprecation") // The newer canAccess is too slow for a call on every firing.
  public @Nullable Object invoke(Object proxy, Method method, Object[] arguments) {
    if (!method.isAccessible()) {
      method.setAccessible(true);
    }
    if (method.getName().equals("activate")) {
      scheduler.rulesChanged();
    }
    Object result = DroolsInternals.call(method, machine, arguments);
    if (Boolean.FALSE.equals(result)) {
      return result;
    }
    switch (method.getName()) {
      case "toFireAllRules" -> scheduler.firingBegins(true);
      case "toFireUntilHalt" -> scheduler.firingBegins(false);
      case "deactivate", "tryDeactivate" -> scheduler.leaveNetwork();
      case "toExecuteTask" -> {
        return !isTimer(arguments[0]) || prepareForTimer(arguments[0]);
      }
      default -> {}
    }
    return result;
  }

  private static boolean isTimer(Object task) {
    Object entry =
        DroolsInternals.hasField(task, TASK_ENTRY) ? DroolsInternals.read(task, TASK_ENTRY) : null;
    return entry != null && entry.getClass().getName().endsWith("$TimerAction");
  }

  /** If the conclusions cannot be brought up to date, the rule waits for the next firing. */
  private boolean prepareForTimer(Object task) {
    if (scheduler.settleForTimer()) {
      return true;
    }
    DroolsInternals.send(task, "enqueue");
    DroolsInternals.send(machine, "immediateHalt", session.changes());
    return false;
  }
}
