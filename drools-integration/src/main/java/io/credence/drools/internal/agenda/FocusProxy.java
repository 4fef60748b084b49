package io.credence.drools.internal.agenda;

import io.credence.drools.internal.encoding.GeneratedNames;
import io.credence.drools.internal.reflect.DroolsInternals;
import io.credence.drools.internal.reflect.DroolsSession;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.Objects;
import org.drools.core.common.AgendaGroupsManager;
import org.jspecify.annotations.Nullable;

/**
 * Stands in for the keeper of the agenda's groups, which Drools asks for the next rule to fire. The
 * answer waits until the conclusions are up to date.
 */
final class FocusProxy implements InvocationHandler {
  private static final String FIELD = "agendaGroupsManager";

  private final Scheduler scheduler;
  private final AgendaGroupsManager groups;
  private final AgendaGroupProxy translated;

  private FocusProxy(Scheduler scheduler, AgendaGroupsManager groups, AgendaGroupProxy translated) {
    this.scheduler = scheduler;
    this.groups = groups;
    this.translated = translated;
  }

  static AgendaGroupsManager groupsOf(DroolsSession session) {
    return (AgendaGroupsManager)
        Objects.requireNonNull(DroolsInternals.read(session.agenda(), FIELD));
  }

  static void install(
      DroolsSession session, StandIns standIns, Scheduler scheduler, AgendaGroupProxy translated) {
    AgendaGroupsManager groups = groupsOf(session);
    FocusProxy handler = new FocusProxy(scheduler, groups, translated);
    standIns.replace(session.agenda(), FIELD, DroolsInternals.standIn(groups, handler));
  }

  /** The scheduler that looks after this agenda, if one does. */
  static @Nullable Scheduler schedulerOf(Object agenda) {
    Object groups =
        DroolsInternals.hasField(agenda, FIELD) ? DroolsInternals.read(agenda, FIELD) : null;
    return groups instanceof Proxy && Proxy.getInvocationHandler(groups) instanceof FocusProxy ours
        ? ours.scheduler
        : null;
  }

  @Override
  public @Nullable Object invoke(Object proxy, Method method, Object[] arguments) {
    switch (method.getName()) {
      case "getNextFocus" -> {
        return nextFocus();
      }
      case "peekNextRule" -> {
        if (scheduler.isSettling()) {
          // Under the declarative agenda, a rule fires only if it is the next one.
          return translated.peek();
        }
        scheduler.bringUpToDate();
        return groups.peekNextRule();
      }
      case "getAgendaGroup" -> {
        if (GeneratedNames.PRIVATE.equals(arguments[0])) {
          return translated.group();
        }
      }
      case "deactivateMainGroupWhenEmpty" -> scheduler.firingEnds();
      case "reset" -> {
        // With true, the application is clearing the agenda; with false, a pool takes it back.
        if (Boolean.FALSE.equals(arguments[0])) {
          scheduler.detach();
        }
      }
      case "getGroupsName" -> scheduler.persistence.marshalling.focusListed();
      case "getActivations" -> scheduler.persistence.marshalling.showMatches();
      // A marshaller has emptied the session, to read a snapshot into it.
      case "putOnAgendaGroupsMap" -> scheduler.detach();
      default -> {}
    }
    return DroolsInternals.call(method, groups, arguments);
  }

  private @Nullable Object nextFocus() {
    if (scheduler.isUnsettled()) {
      // Drools reactivates the group below. To lock-on-active, the conclusions then came before it.
      groups.getAgendaGroup(groups.getFocusName()).setActive(false);
    }
    scheduler.bringUpToDate();
    return scheduler.mustRest() ? null : groups.getNextFocus();
  }
}
