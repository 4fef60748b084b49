package io.credence.drools.internal.agenda;

import io.credence.drools.LabelValue;
import io.credence.drools.internal.encoding.GeneratedNames;
import io.credence.drools.internal.reflect.DroolsSession;
import io.credence.drools.internal.session.SessionInference;
import io.credence.drools.spi.fact.FactAccess;
import io.credence.drools.spi.fact.FactState;
import io.credence.drools.spi.fact.FactText;
import org.kie.api.event.rule.ObjectDeletedEvent;
import org.kie.api.event.rule.ObjectInsertedEvent;
import org.kie.api.event.rule.ObjectUpdatedEvent;
import org.kie.api.event.rule.RuleRuntimeEventListener;
import org.kie.api.runtime.ClassObjectFilter;
import org.kie.api.runtime.rule.EntryPoint;

/**
 * The application's changes that no match shows: to an object inside an uncertain fact, and to
 * uncertain facts themselves, which only Credence may write. Each is heard on whichever thread made
 * it, and handed over to the one that fires.
 */
final class FactChanges implements RuleRuntimeEventListener {
  private static final ClassObjectFilter UNCERTAIN = new ClassObjectFilter(FactState.class);
  private static final ClassObjectFilter LABEL_VALUES = new ClassObjectFilter(LabelValue.class);

  private final DroolsSession session;
  private final SessionInference inference;
  private final HeldFailure failure;
  private final Runnable onChange;

  /** Until then, what comes and goes is left to {@link #catchUp}. */
  private volatile boolean caughtUp;

  FactChanges(
      DroolsSession session, SessionInference inference, HeldFailure failure, Runnable onChange) {
    this.session = session;
    this.inference = inference;
    this.failure = failure;
    this.onChange = onChange;
  }

  /** Looks at the facts that were inserted before Credence was there to hear of them. */
  void catchUp() {
    caughtUp = true;
    for (EntryPoint entryPoint : session.entryPoints()) {
      if (!entryPoint.getEntryPointId().equals(GeneratedNames.PRIVATE)) {
        for (Object fact : entryPoint.getObjects(UNCERTAIN)) {
          if (FactAccess.isBare(fact)) {
            refuseBare((FactState) fact);
          }
        }
        inference.labels.count(entryPoint.getObjects(LABEL_VALUES).size());
      }
    }
  }

  @Override
  public void objectInserted(ObjectInsertedEvent event) {
    if (caughtUp && FactAccess.isBare(event.getObject())) {
      FactState fact = (FactState) event.getObject();
      session.submit(() -> refuseBare(fact));
    }
    countLabelValue(event.getObject(), 1);
  }

  @Override
  public void objectUpdated(ObjectUpdatedEvent event) {
    Object old = event.getOldObject();
    Object fact = event.getObject();
    if (old instanceof FactState conclusion && !FactAccess.isBare(old)) {
      session.submit(() -> undoChange(conclusion, fact));
    } else if (old != fact && FactAccess.isBare(fact)) {
      session.submit(() -> refuseBare((FactState) fact));
    }
    objectChanged(old, old != fact);
  }

  @Override
  public void objectDeleted(ObjectDeletedEvent event) {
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

  private void refuseBare(FactState fact) {
    failure.hold(
        new IllegalStateException(
            FactText.atom(fact)
                + " is an uncertain fact, and was inserted with no probability. Insert"
                + " Uncertain.of(fact, opinion) to give it one, or Evidence.of(fact, true) if it was"
                + " observed."));
  }

  private void undoChange(FactState conclusion, Object replacement) {
    String changed =
        replacement instanceof FactState fact ? FactText.atom(fact) : FactText.of(replacement);
    if (inference.restore(conclusion, replacement)) {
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
