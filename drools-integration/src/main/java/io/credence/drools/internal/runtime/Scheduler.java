package io.credence.drools.internal.runtime;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.kie.api.event.rule.AfterMatchFiredEvent;
import org.kie.api.event.rule.AgendaGroupPoppedEvent;
import org.kie.api.event.rule.AgendaGroupPushedEvent;
import org.kie.api.event.rule.DefaultAgendaEventListener;
import org.kie.api.event.rule.ObjectDeletedEvent;
import org.kie.api.event.rule.ObjectInsertedEvent;
import org.kie.api.event.rule.ObjectUpdatedEvent;
import org.kie.api.event.rule.RuleRuntimeEventListener;
import org.kie.api.runtime.ClassObjectFilter;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.rule.Match;
import org.kie.internal.event.rule.RuleEventListener;
import org.kie.internal.event.rule.RuleEventManager;

/**
 * Brings one session's conclusions up to date before any ordinary rule fires.
 *
 * <p>Changes that a consequence makes are settled as soon as it returns, which leaves the focus
 * alone, as {@code lock-on-active} needs. Any other change pushes the {@link PrivateGroup} on the
 * focus stack, and is settled when Drools pops it. All of this runs on the thread that fires.
 */
final class Scheduler extends DefaultAgendaEventListener implements PrivateGroup.Owner {
  private final KieSession session;
  private final PrivateGroup group;
  private final Grounder grounder;
  private final List<FactState> bareFacts = new ArrayList<>();
  private boolean unsettled;
  private boolean settling;

  private Scheduler(KieSession session, PrivateGroup group) {
    this.session = session;
    this.group = group;
    this.grounder = new Grounder(session);
  }

  /** Starts to look after the session, unless that has been done since it was opened or reset. */
  static void attach(KieSession session) {
    PrivateGroup group = PrivateGroup.of(session);
    if (group.hasOwner()) {
      return;
    }
    Scheduler scheduler = new Scheduler(session, group);
    group.setOwner(scheduler);
    Expirations.watch(session);
    RuleChanges.watch(session);
    session.addEventListener(scheduler);
    session.addEventListener(scheduler.new FactEvents());
    ((RuleEventManager) session).addEventListener(scheduler.new MatchEvents());
    for (Object fact : session.getObjects(new ClassObjectFilter(FactState.class))) {
      if (isBare(fact)) {
        scheduler.bareFacts.add((FactState) fact);
      }
    }
    scheduler.changed();
  }

  /** The session's scheduler, if its rules have been fired and some are uncertain. */
  static Optional<Scheduler> of(KieSession session) {
    return session.getAgendaEventListeners().stream()
        .filter(Scheduler.class::isInstance)
        .map(Scheduler.class::cast)
        .findFirst();
  }

  /** Drops every match until the next firing. Drools has locked the session for the caller. */
  void leaveNetwork() {
    settling = true;
    try {
      if (grounder.stopMatching()) {
        do {
          group.flush();
        } while (group.fireNextRule());
      }
    } finally {
      settling = false;
    }
    changed();
  }

  Grounder grounder() {
    return grounder;
  }

  @Override
  public void changed() {
    unsettled = true;
    if (!settling) {
      group.takeFocus();
    }
  }

  /** After an interruption, the work waits at the top of the stack for the next call to fire. */
  @Override
  public boolean holdsFocus() {
    return !settling && grounder.wasInterrupted() && Thread.currentThread().isInterrupted();
  }

  @Override
  public void agendaGroupPushed(AgendaGroupPushedEvent event) {
    if (unsettled && !settling && !event.getAgendaGroup().getName().equals(Names.PRIVATE)) {
      group.takeFocus();
    }
  }

  @Override
  public void agendaGroupPopped(AgendaGroupPoppedEvent event) {
    if (unsettled && !settling) {
      settle();
    }
  }

  @Override
  public void afterMatchFired(AfterMatchFiredEvent event) {
    if (!settling) {
      settle();
    }
  }

  private void settle() {
    settling = true;
    try {
      group.flush();
      while (unsettled) {
        do {
          ground();
        } while (grounder.offerPossibleFacts() || grounder.infer());
        grounder.publish();
        unsettled = false;
        group.flush();
        group.evaluateEagerRules();
        group.flush();
      }
    } finally {
      settling = false;
      if (unsettled || grounder.wasInterrupted()) {
        changed();
      }
    }
    refuseBareFacts();
  }

  /** Fires the translated rules until none has anything left to say. */
  private void ground() {
    grounder.startMatching();
    boolean more = true;
    while (more) {
      group.flush();
      grounder.followChangedObjects();
      try {
        more = group.fireNextRule();
        grounder.abandonDraft(null);
      } catch (RuntimeException failure) {
        if (!grounder.abandonDraft(failure)) {
          throw failure;
        }
      }
    }
  }

  private static boolean isBare(Object fact) {
    return fact instanceof FactState state && state.estimate == null && state.node == null;
  }

  private void refuseBareFacts() {
    if (!bareFacts.isEmpty()) {
      String fact = FactText.atom(bareFacts.get(0));
      bareFacts.clear();
      throw new IllegalStateException(
          fact
              + " is an uncertain fact, and was inserted with no probability. Insert"
              + " Uncertain.of(fact, opinion) to give it one, or Evidence.of(fact, true) if it was"
              + " observed.");
    }
  }

  /** Hears of facts on whichever thread changes them, and hands over to the one that fires. */
  private final class FactEvents implements RuleRuntimeEventListener {
    @Override
    public void objectInserted(ObjectInsertedEvent event) {
      if (isBare(event.getObject())) {
        FactState fact = (FactState) event.getObject();
        session.submit(
            unused -> {
              bareFacts.add(fact);
              changed();
            });
      }
    }

    @Override
    public void objectUpdated(ObjectUpdatedEvent event) {
      objectChanged(event.getOldObject(), event.getOldObject() != event.getObject());
    }

    @Override
    public void objectDeleted(ObjectDeletedEvent event) {
      objectChanged(event.getOldObject(), true);
    }

    private void objectChanged(Object object, boolean departed) {
      if (grounder.mayHold(object)) {
        session.submit(
            unused -> {
              if (grounder.objectChanged(object, departed)) {
                changed();
              }
            });
      }
    }
  }

  private final class MatchEvents implements RuleEventListener {
    @Override
    public void onBeforeMatchFire(Match match) {
      if (settling) {
        grounder.beginMatch(match);
      }
    }

    @Override
    public void onAfterMatchFire(Match match) {
      if (settling) {
        grounder.endMatch();
      }
    }

    @Override
    public void onDeleteMatch(Match match) {
      if (grounder.withdraw(match)) {
        changed();
      }
    }
  }
}
