package io.credence.drools.internal.agenda;

import io.credence.drools.internal.reflect.DroolsInternals;
import io.credence.drools.internal.reflect.DroolsSession;
import io.credence.drools.spi.fact.FactAccess;
import java.util.EventListener;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.drools.core.event.AbstractEventSupport;
import org.drools.core.event.AgendaEventSupport;
import org.drools.core.event.RuleEventListenerSupport;
import org.drools.core.event.RuleRuntimeEventSupport;
import org.jspecify.annotations.Nullable;
import org.kie.api.event.rule.AfterMatchFiredEvent;
import org.kie.api.event.rule.AgendaEventListener;
import org.kie.api.event.rule.BeforeMatchFiredEvent;
import org.kie.api.event.rule.ObjectDeletedEvent;
import org.kie.api.event.rule.ObjectInsertedEvent;
import org.kie.api.event.rule.ObjectUpdatedEvent;
import org.kie.api.event.rule.RuleRuntimeEventListener;
import org.kie.api.runtime.rule.FactHandle;
import org.kie.api.runtime.rule.Match;
import org.kie.internal.event.rule.RuleEventListener;

/**
 * Takes the place of the three objects that call a session's listeners. Credence so hears of events
 * without being a listener, which the application could remove, or precede with one that throws.
 *
 * <p>Drools does not recover from a listener that throws while it evaluates rules or passes on
 * queued changes: what it had taken in hand is lost. Those exceptions, and all that arise while
 * Credence works, are {@link HeldFailure held} until the work is done.
 */
final class Listeners {
  private final Scheduler scheduler;
  private final HeldFailure failure;

  private List<AgendaEventListener> agendaListeners = List.of();
  private List<RuleRuntimeEventListener> factListeners = List.of();
  private List<RuleEventListener> matchListeners = List.of();

  /** The thread that is writing Credence's own facts, which are no news to Credence. */
  private @Nullable Thread writer;

  private boolean inConsequence;

  Listeners(Scheduler scheduler, HeldFailure failure) {
    this.scheduler = scheduler;
    this.failure = failure;
  }

  void install(DroolsSession session, StandIns standIns, RuleRuntimeEventListener facts) {
    Object evaluator = session.evaluator();
    Object agendaOwner = session.isRuleUnit() ? session.agenda() : evaluator;
    agendaListeners = replace(standIns, agendaOwner, "agendaEventSupport", new AgendaEvents());
    factListeners = replace(standIns, evaluator, "ruleRuntimeEventSupport", new FactEvents(facts));
    matchListeners = replace(standIns, evaluator, "ruleEventListenerSupport", new MatchEvents());
  }

  /** The two share one list, so a listener that another thread is adding is not lost. */
  @SuppressWarnings("unchecked") // Both hold listeners of one type.
  private static <L extends EventListener> List<L> replace(
      StandIns standIns, Object owner, String field, AbstractEventSupport<L> support) {
    Object original = Objects.requireNonNull(DroolsInternals.read(owner, field));
    Object listeners = Objects.requireNonNull(DroolsInternals.read(original, "listeners"));
    DroolsInternals.write(support, "listeners", listeners);
    standIns.replace(owner, field, support);
    return (List<L>) listeners;
  }

  /** Says whether the changes to working memory that this thread now makes are Credence's own. */
  void setWriting(boolean writing) {
    writer = writing ? Thread.currentThread() : null;
  }

  /** Notes that no consequence is running, though one may have ended by an exception. */
  void leaveConsequence() {
    inConsequence = false;
  }

  private boolean isWriting() {
    return writer == Thread.currentThread();
  }

  private <L extends EventListener, E> void tell(
      List<L> listeners, E event, BiConsumer<L, E> call, boolean hold) {
    if (listeners.isEmpty()) {
      return;
    }
    boolean writing = isWriting();
    if (writing) {
      setWriting(false);
    }
    for (L listener : listeners) {
      boolean outer = FactAccess.setListening(true);
      try {
        call.accept(listener, event);
      } catch (RuntimeException | Error thrown) {
        if (!hold) {
          throw thrown;
        }
        failure.hold(thrown);
      } finally {
        FactAccess.setListening(outer);
      }
    }
    if (writing) {
      setWriting(true);
    }
  }

  private final class AgendaEvents extends AgendaEventSupport {
    private static final long serialVersionUID = 1L;

    @Override
    protected boolean hasListeners() {
      return !scheduler.isSettling() || !agendaListeners.isEmpty();
    }

    @Override
    public <E> void notifyAllListeners(E event, BiConsumer<AgendaEventListener, E> call) {
      boolean after = event instanceof AfterMatchFiredEvent;
      boolean safeToThrow = after || event instanceof BeforeMatchFiredEvent;
      tell(agendaListeners, event, call, !safeToThrow || scheduler.isSettling());
      if (after) {
        scheduler.ruleFired();
      }
    }
  }

  private final class FactEvents extends RuleRuntimeEventSupport {
    private static final long serialVersionUID = 1L;

    private final transient RuleRuntimeEventListener ours;

    FactEvents(RuleRuntimeEventListener ours) {
      this.ours = ours;
    }

    @Override
    protected boolean hasListeners() {
      return !isWriting() || !factListeners.isEmpty();
    }

    @Override
    public <E> void notifyAllListeners(E event, BiConsumer<RuleRuntimeEventListener, E> call) {
      if (!isWriting()) {
        call.accept(ours, event);
      }
      // Drools deletes a logically inserted fact while it evaluates the rule that inserted it.
      boolean logical =
          !inConsequence && event instanceof ObjectDeletedEvent gone && gone.getRule() != null;
      if (!factListeners.isEmpty() && !FactChanges.isPrivate(handleOf(event))) {
        tell(factListeners, event, call, logical || scheduler.isSettling());
      }
    }

    private FactHandle handleOf(Object event) {
      return event instanceof ObjectInsertedEvent inserted
          ? inserted.getFactHandle()
          : event instanceof ObjectUpdatedEvent updated
              ? updated.getFactHandle()
              : ((ObjectDeletedEvent) event).getFactHandle();
    }
  }

  private final class MatchEvents extends RuleEventListenerSupport {
    private static final long serialVersionUID = 1L;

    @Override
    public void onBeforeMatchFire(Match match) {
      boolean ours = scheduler.isSettling();
      tell(matchListeners, match, (l, m) -> l.onBeforeMatchFire(m), ours);
      if (ours) {
        scheduler.inference().beginMatch(match);
      }
      inConsequence = !ours;
    }

    @Override
    public void onAfterMatchFire(Match match) {
      inConsequence = false;
      boolean ours = scheduler.isSettling();
      if (ours) {
        scheduler.matchFired(match);
      }
      tell(matchListeners, match, (l, m) -> l.onAfterMatchFire(m), ours);
    }

    @Override
    public void onDeleteMatch(Match match) {
      scheduler.matchLost(match);
      tell(matchListeners, match, (l, m) -> l.onDeleteMatch(m), true);
    }

    /** Drools clears the listeners when it disposes of the session. */
    @Override
    public void clear() {
      super.clear();
      scheduler.close();
    }

    @Override
    public void onUpdateMatch(Match match) {
      tell(matchListeners, match, (l, m) -> l.onUpdateMatch(m), true);
    }
  }
}
