package io.credence.drools.internal.agenda;

import io.credence.drools.internal.encoding.GeneratedNames;
import io.credence.drools.internal.reflect.DroolsInternals;
import io.credence.drools.internal.reflect.DroolsSession;
import io.credence.drools.internal.session.SessionInference;
import io.credence.drools.internal.session.SupportFacts;
import java.lang.reflect.Method;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import org.drools.core.phreak.RuleAgendaItem;
import org.jspecify.annotations.Nullable;
import org.kie.api.definition.rule.Rule;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.rule.FactHandle;
import org.kie.api.runtime.rule.Match;

/**
 * Brings one session's conclusions up to date before any ordinary rule fires.
 *
 * <p>Changes that a consequence makes are settled as soon as it returns. Any other change is
 * settled when Drools next asks which rule to fire. Each step leaves a record of what is still to
 * do, so after an exception the next firing goes on from there. All of this runs on the thread that
 * fires.
 */
public final class Scheduler {
  private final DroolsSession session;
  private final StandIns standIns = new StandIns();
  private final HeldFailure failure = new HeldFailure();
  private final SessionInference inference;
  private final Listeners listeners;
  private final AgendaGroupProxy group;
  private final QueuedChanges changes;
  private final Expirations expirations;
  private final SecondTries secondTries;
  private final HaltWatch halt;
  private final FactChanges facts;
  final Persistence persistence;
  private final Method evaluateEagerRules;
  private final @Nullable Method leaveGroup;

  /** The globals that were set since the rules that read them last matched. */
  private final Set<String> changedGlobals = new HashSet<>(0);

  private Runnable stopWatchingGlobals = () -> {};
  private boolean unsettled = true;

  /** Whether a firing may have begun unannounced, as the first does, and each of a rule unit. */
  private boolean between;

  /** The thread that is settling. Another that reads an old value never finds itself here. */
  private @Nullable Thread settler;

  private Scheduler(DroolsSession session, SupportFacts support) {
    this.session = session;
    inference = new SessionInference(session, support);
    persistence = new Persistence(session, inference);
    facts = new FactChanges(session, inference, failure, this::changed);
    listeners = new Listeners(this, failure);
    group = new AgendaGroupProxy(session, this::changed);
    secondTries = new SecondTries(session, group, inference.failures);
    changes = QueuedChanges.of(session.agenda());
    halt = new HaltWatch(session, changes);
    inference.conclusions.stopWhen(halt);
    expirations = new Expirations(session, this::changed, inference.lateEvents());
    evaluateEagerRules = DroolsInternals.method(session.agenda(), "evaluateEagerList", 0);
    leaveGroup = DroolsInternals.find(session.agenda(), "haltGroupEvaluation", 0).orElse(null);
  }

  /** Starts to look after the session, unless that has been done since it was opened or reset. */
  static void attach(DroolsSession session, SupportFacts support, Object startTuple) {
    if (FocusProxy.schedulerOf(session.agenda()) != null) {
      return;
    }
    if (!session.isRuleUnit()
        && FocusProxy.groupsOf(session).getClass().getName().contains("$Simple")) {
      throw new IllegalStateException(
          "this session was opened before its KieBase had uncertain rules, and Drools cannot add"
              + " their agenda group to it. Open a new session.");
    }
    new Scheduler(session, support).install(startTuple);
  }

  private void install(Object startTuple) {
    persistence.install(standIns, startTuple);
    group.adoptRules(secondTries::repairLoneRulesLater);
    FocusProxy.install(session, standIns, this, group);
    StateMachineProxy.install(session, standIns, this);
    listeners.install(session, standIns, facts);
    expirations.install(standIns);
    stopWatchingGlobals = GlobalChanges.watch(session, this::globalSet);
    between = changes.setOwner(new QueueOwner());
    if (!persistence.isWaiting()) {
      facts.catchUp();
    }
  }

  /**
   * Leaves no trace in a session that a pool takes back. It empties the default entry point only.
   */
  void detach() {
    standIns.putBack();
    changes.setOwner(null);
    close();
    Object twins = session.entryPoint(GeneratedNames.PRIVATE);
    if (twins != null) {
      DroolsInternals.send(twins, "reset");
    }
  }

  /** Notes that the session has ended. */
  void close() {
    stopWatchingGlobals.run();
    inference.close();
  }

  /** Runs on the thread that has set it. */
  private void globalSet(String name) {
    if (!inference.notes().readersOf(name).isEmpty()) {
      session.submit(
          () -> {
            changedGlobals.add(name);
            changed();
          });
    }
  }

  private void followGlobals() {
    Set<Rule> readers = new HashSet<>();
    changedGlobals.forEach(name -> readers.addAll(inference.notes().readersOf(name)));
    changedGlobals.clear();
    secondTries.renewFacts();
    secondTries.retryFacts();
    new Rematch(session, readers)
        .run(
            RuleRepair.allFacts(session, inference),
            thrown -> {
              if (secondTries.isNews(thrown)) {
                failure.hold(thrown.cause());
              }
            });
  }

  /** Call this after {@link #leaveNetwork}, once the rules have changed. */
  void rulesChanged() {
    facts.orphans.find();
    secondTries.renewFacts();
  }

  /** The session's scheduler, if its rules have been fired and some are uncertain. */
  public static Optional<Scheduler> of(KieSession session) {
    return Optional.ofNullable(FocusProxy.schedulerOf(session.getAgenda()))
        .filter(scheduler -> !scheduler.persistence.isWaiting());
  }

  public SessionInference inference() {
    return inference;
  }

  boolean isSettling() {
    return settler == Thread.currentThread();
  }

  boolean isUnsettled() {
    return unsettled;
  }

  /** After an interruption no ordinary rule fires, and the work waits for the next firing. */
  boolean mustRest() {
    return inference.wasInterrupted() && Thread.currentThread().isInterrupted();
  }

  private void changed() {
    unsettled = true;
    if (settler == null && leaveGroup != null) {
      // Drools would otherwise go on to the next rule of the same group without asking.
      DroolsInternals.call(leaveGroup, session.agenda());
    }
  }

  private final class QueueOwner implements QueuedChanges.Owner {
    @Override
    public boolean isNews(QueuedChanges.Thrown thrown) {
      changed();
      return secondTries.isNews(thrown);
    }

    @Override
    public boolean awaitsFacts() {
      return secondTries.awaitsFacts();
    }

    @Override
    public void passed(FactHandle fact) {
      if (secondTries.passed(fact)) {
        changed();
      }
    }

    @Override
    public @Nullable HeldFailure heldFailure() {
      boolean firing = isSettling() || (Boolean) DroolsInternals.get(session.agenda(), "isFiring");
      return firing ? failure : null;
    }

    @Override
    public boolean isSettling() {
      return Scheduler.this.isSettling();
    }

    @Override
    public boolean hasUnfinishedWork() {
      return inference.wasInterrupted() && !mustRest();
    }
  }

  void matchLost(Match match) {
    boolean healed = secondTries.forget(match);
    if (inference.withdraw(match) || healed) {
      changed();
    }
  }

  /** Call this when the consequence of a translated rule has run to its end. */
  void matchFired(Match match) {
    inference.endMatch();
    secondTries.forget(match);
  }

  /** {@code mayFlush} is false if Drools has already taken some changes off the queue. */
  void firingBegins(boolean mayFlush) {
    if (isSettling()) {
      return;
    }
    halt.setTimed(false);
    listeners.leaveConsequence();
    resumeUnfinishedWork();
    if (mayFlush) {
      changes.passAll(failure);
      changes.resumeHalt();
    }
  }

  void firingEnds() {
    if (session.isRuleUnit()) {
      between = true;
    }
    release();
  }

  /** Ends the firing with any exception that was held. */
  private void release() {
    between |= session.isRuleUnit() && failure.isHeld();
    failure.release();
  }

  private void resumeUnfinishedWork() {
    if (persistence.resume()) {
      facts.catchUp();
    }
    inference.beginFiring();
    unsettled |= facts.orphans.forgetExpired();
    unsettled |= secondTries.make() || inference.wasInterrupted();
  }

  void ruleFired() {
    if (!isSettling()) {
      settle();
      release();
    }
  }

  /** Settles if anything has changed, and then throws any exception that was held. */
  void bringUpToDate() {
    if (!isSettling()) {
      if (between) {
        between = false;
        resumeUnfinishedWork();
      }
      if (unsettled) {
        settle();
      }
      release();
    }
  }

  /** Settles outside any firing, and keeps exceptions for the next one; false if that failed. */
  boolean settleForTimer() {
    if (!isSettling()) {
      halt.setTimed(true);
      resumeUnfinishedWork();
      settle();
    }
    return !unsettled;
  }

  /** Drops every match until the next firing. Drools has locked the session for the caller. */
  void leaveNetwork() {
    persistence.marshalling.clear();
    settler = Thread.currentThread();
    SessionInference outer = SessionInference.forThisThread(inference);
    changes.setReserved(true);
    try {
      changes.passAll(failure);
      secondTries.repairRules(inference);
      if (inference.stopMatching()) {
        changes.passAll(failure);
        for (RuleAgendaItem rule = group.peek(); rule != null; rule = group.peek()) {
          group.fireOnce(rule);
          changes.passAll(failure);
        }
        inference.matches.withdrawAll(AgendaGroupProxy::isLone);
        secondTries.forgetAll(rule -> true);
        secondTries.repairLoneRulesLater();
      }
    } finally {
      changes.setReserved(false);
      SessionInference.forThisThread(outer);
      settler = null;
      unsettled = true;
    }
  }

  private void settle() {
    if (persistence.isWaiting()) {
      return;
    }
    settler = Thread.currentThread();
    SessionInference outer = SessionInference.forThisThread(inference);
    try {
      flush();
      halt.restart();
      while (unsettled) {
        do {
          ground();
        } while (offerPossibleFacts() || inference.infer());
        unsettled = false;
        publish();
        flush();
        DroolsInternals.call(evaluateEagerRules, session.agenda());
        flush();
      }
    } catch (RuntimeException | Error thrown) {
      unsettled = true;
      failure.hold(thrown);
    } finally {
      SessionInference.forThisThread(outer);
      listeners.setWriting(false);
      settler = null;
    }
    changes.resumeHalt();
  }

  private void flush() {
    changes.passAll(failure);
    facts.expelStrangers();
    changes.passAll(failure);
    expirations.retract();
    inference.keepUnmatchedFacts();
  }

  private boolean offerPossibleFacts() {
    listeners.setWriting(true);
    boolean offered = inference.offerPossibleFacts();
    listeners.setWriting(false);
    return offered;
  }

  private void publish() {
    listeners.setWriting(true);
    inference.publish();
    listeners.setWriting(false);
  }

  /** Fires the translated rules until none has anything left to say. */
  private void ground() {
    inference.startMatching();
    while (true) {
      flush();
      secondTries.repairRules(inference);
      if (!changedGlobals.isEmpty()) {
        followGlobals();
        continue;
      }
      inference.followChangedObjects();
      RuleAgendaItem rule = group.peek();
      if (rule == null) {
        return;
      }
      fire(rule);
    }
  }

  /** A head that throws holds up no other match. */
  private void fire(RuleAgendaItem rule) {
    RuntimeException thrown = null;
    try {
      group.fireOnce(rule);
    } catch (RuntimeException | Error caught) {
      Match match = inference.firingMatch();
      if (match == null) {
        secondTries.repairLater((Rule) DroolsInternals.get(rule, "getRule"));
        throw caught;
      } else if (caught instanceof Error) {
        secondTries.isNews(rule, match, inference.dropDraft(), caught);
        throw caught;
      }
      thrown = (RuntimeException) caught;
    }
    // The application's handler may have swallowed the exception.
    Match unfinished = inference.firingMatch();
    if (unfinished == null) {
      return;
    } else if (inference.spoilLabel(thrown)) {
      secondTries.forget(unfinished);
    } else if (secondTries.isNews(rule, unfinished, inference.dropDraft(), thrown)
        && thrown != null) {
      failure.hold(thrown);
    }
  }
}
