package io.credence.drools.internal.agenda;

import io.credence.drools.InferenceProblem;
import io.credence.drools.LabelValue;
import io.credence.drools.UncertainFact;
import io.credence.drools.internal.encoding.GeneratedNames;
import io.credence.drools.internal.reflect.DroolsSession;
import io.credence.drools.internal.reflect.FactStore;
import io.credence.drools.internal.session.SessionInference;
import io.credence.drools.spi.fact.FactAccess;
import io.credence.drools.spi.fact.FactText;
import java.util.ArrayDeque;
import java.util.Queue;
import org.drools.core.common.InternalFactHandle;
import org.jspecify.annotations.Nullable;
import org.kie.api.event.rule.ObjectDeletedEvent;
import org.kie.api.event.rule.ObjectInsertedEvent;
import org.kie.api.event.rule.ObjectUpdatedEvent;
import org.kie.api.event.rule.RuleRuntimeEventListener;
import org.kie.api.runtime.ClassObjectFilter;
import org.kie.api.runtime.rule.EntryPoint;
import org.kie.api.runtime.rule.FactHandle;

/**
 * The application's changes that no match shows: to an object inside an uncertain fact, and to
 * uncertain facts themselves, which only Credence may write. Each is heard on whichever thread made
 * it, and handed over to the one that fires.
 */
final class FactChanges implements RuleRuntimeEventListener {
  private static final ClassObjectFilter UNCERTAIN = new ClassObjectFilter(UncertainFact.class);
  private static final ClassObjectFilter LABEL_VALUES = new ClassObjectFilter(LabelValue.class);

  private final DroolsSession session;
  private final SessionInference inference;
  private final HeldFailure failure;
  private final Runnable onChange;
  final Orphans orphans;

  /** Until then, what comes and goes is left to {@link #catchUp}. */
  private volatile boolean caughtUp;

  private final Queue<FactHandle> strangers = new ArrayDeque<>(0);

  FactChanges(
      DroolsSession session, SessionInference inference, HeldFailure failure, Runnable onChange) {
    orphans = new Orphans(session, inference);
    this.session = session;
    this.inference = inference;
    this.failure = failure;
    this.onChange = onChange;
  }

  /** Looks at the facts that were inserted before Credence was there to hear of them. */
  void catchUp() {
    caughtUp = true;
    orphans.catchUp();
    for (EntryPoint entryPoint : session.entryPoints()) {
      if (!entryPoint.getEntryPointId().equals(GeneratedNames.PRIVATE)) {
        strangers.addAll(entryPoint.getFactHandles(UNCERTAIN));
        inference.labels.count(entryPoint.getObjects(LABEL_VALUES).size());
      }
    }
  }

  @Override
  public void objectInserted(ObjectInsertedEvent event) {
    noteStranger(event.getObject(), event.getFactHandle());
    followOrphans(event.getFactHandle(), null);
    countLabelValue(event.getObject(), 1);
  }

  @Override
  public void objectUpdated(ObjectUpdatedEvent event) {
    Object old = event.getOldObject();
    Object fact = event.getObject();
    if (old instanceof UncertainFact conclusion && !FactAccess.isBare(old)) {
      session.submit(() -> undoChange(conclusion, fact));
    } else if (old != fact) {
      noteStranger(fact, event.getFactHandle());
    }
    if (old != fact) {
      followOrphans(event.getFactHandle(), old);
    }
    objectChanged(old, old != fact);
  }

  @Override
  public void objectDeleted(ObjectDeletedEvent event) {
    if (event.getOldObject() instanceof UncertainFact fact) {
      session.submit(() -> inference.conclusions.noteDeleted(fact));
    } else if (event.getOldObject() instanceof InferenceProblem fact) {
      session.submit(() -> inference.conclusions.problems.noteDeleted(fact));
    }
    followOrphans(event.getFactHandle(), event.getOldObject());
    objectChanged(event.getOldObject(), true);
    countLabelValue(event.getOldObject(), -1);
  }

  /** Older translations have no rule that matches these, and must not pass over them in silence. */
  private void countLabelValue(Object fact, int step) {
    if (caughtUp && fact instanceof LabelValue) {
      session.submit(
          () -> {
            inference.labels.count(step);
            onChange.run();
          });
    }
  }

  private void objectChanged(Object object, boolean departed) {
    if (inference.mayHold(object)) {
      session.submit(
          () -> {
            if (inference.objectChanged(object, departed)) {
              onChange.run();
            }
          });
    }
  }

  /** {@code former} is what the handle held before this change, if anything. */
  private void followOrphans(FactHandle handle, @Nullable Object former) {
    if (!orphans.mayExist()) {
      return;
    }
    EntryPoint entryPoint = session.entryPoint(((InternalFactHandle) handle).getEntryPointName());
    if (former != null && entryPoint != null && orphans.isOld(former)) {
      FactStore.unlistOld(entryPoint, handle, former);
      session.submit(() -> changedIf(orphans.forget(former.getClass(), handle)));
    }
    if (former != FactStore.factOf(handle) && orphans.isOld(FactStore.factOf(handle))) {
      session.submit(() -> changedIf(orphans.note(handle)));
    }
  }

  private void changedIf(boolean changed) {
    if (changed) {
      onChange.run();
    }
  }

  private void noteStranger(Object fact, FactHandle handle) {
    if (caughtUp && fact instanceof UncertainFact && !isPrivate(handle)) {
      session.submit(
          () -> {
            strangers.add(handle);
            onChange.run();
          });
    }
  }

  /** Whether it is in the entry point that only translated rules read. */
  static boolean isPrivate(FactHandle handle) {
    return GeneratedNames.PRIVATE.equals(((InternalFactHandle) handle).getEntryPointName());
  }

  /** Deletes the uncertain facts that the application has inserted, before a rule acts on one. */
  void expelStrangers() {
    while (!strangers.isEmpty()) {
      InternalFactHandle handle = (InternalFactHandle) strangers.remove();
      EntryPoint entryPoint = session.entryPoint(handle.getEntryPointName());
      if (handle.isValid()
          && entryPoint != null
          && handle.getObject() instanceof UncertainFact fact
          && !inference.conclusions.accept(fact, handle)) {
        String fault =
            FactAccess.isBare(fact)
                ? " is an uncertain fact, and was inserted with no probability."
                : " was inserted, but it is a conclusion that this session does not hold.";
        failure.hold(
            new IllegalStateException(
                FactText.atom(fact)
                    + fault
                    + " It has been deleted. Insert Uncertain.of(fact, opinion) to give it a"
                    + " probability, or Evidence.of(fact, true) if it was observed."));
        entryPoint.delete(handle);
      }
    }
  }

  private void undoChange(UncertainFact conclusion, Object replacement) {
    String changed =
        replacement instanceof UncertainFact fact ? FactText.atom(fact) : FactText.of(replacement);
    if (inference.conclusions.restore(conclusion, replacement)) {
      onChange.run();
      failure.hold(
          new IllegalStateException(
              ("the conclusion %s was changed into %s, which nothing derives, and has been put back."
                      + " Only Credence writes conclusions: change the facts that the uncertain rules"
                      + " read, or insert Uncertain.of or Evidence.of.")
                  .formatted(FactText.atom(conclusion), changed)));
    }
  }
}
