package io.credence.drools.internal.agenda;

import io.credence.drools.internal.reflect.DroolsInternals;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import org.drools.core.phreak.PropagationEntry;
import org.drools.core.phreak.PropagationList;
import org.drools.core.phreak.SynchronizedPropagationList;
import org.jspecify.annotations.Nullable;
import org.kie.api.runtime.rule.FactHandle;

/**
 * Stands in for a session's queue of changes, and passes them through the network one at a time.
 * Drools takes them all off the queue at once, so that one constraint that throws loses every
 * change after its own. It is there from the time that the session is opened.
 */
final class QueuedChanges implements PropagationList {
  private static final String FIELD = "propagationList";

  /** A fact that did not reach all of its patterns. */
  record Thrown(FactHandle fact, boolean inserting, Throwable cause) {}

  /** What looks after the session, from its first firing on. */
  interface Owner {
    /** Notes the failure; false if the application has been told of it before. */
    boolean isNews(Thrown thrown);

    /** Whether some fact's failure stands, so that {@link #passed} matters. */
    boolean awaitsFacts();

    void passed(FactHandle fact);

    /** Where exceptions wait until the conclusions are up to date; null if none is on its way. */
    @Nullable HeldFailure heldFailure();

    boolean isSettling();

    /** Whether {@code fireUntilHalt} must go on although no change has come. */
    boolean hasUnfinishedWork();
  }

  private final PropagationList queue;
  private @Nullable Owner owner;
  private final List<Thrown> beforeOwner = new ArrayList<>(0);

  /** A request to halt. Carrying it out would free the session while Credence still works on it. */
  private @Nullable PropagationEntry halt;

  /** Guarded by the queue's monitor, on which Drools' own thread waits. */
  private boolean woken;

  /** The one thread that may take changes, if any. Guarded by the same. */
  private @Nullable Thread taker;

  private QueuedChanges(PropagationList queue) {
    this.queue = queue;
  }

  /** The agenda's. It takes the place of Drools' usual queue only: others are cast, or no queue. */
  static QueuedChanges of(Object agenda) {
    Object present = Objects.requireNonNull(DroolsInternals.read(agenda, FIELD));
    if (present instanceof QueuedChanges ours) {
      return ours;
    }
    QueuedChanges changes = new QueuedChanges((PropagationList) present);
    if (present.getClass() == SynchronizedPropagationList.class) {
      DroolsInternals.write(agenda, FIELD, changes);
    }
    return changes;
  }

  /** The same for an agenda that may be of a kind that is refused at the first firing. */
  static void guard(Object agenda) {
    if (DroolsInternals.hasField(agenda, FIELD)) {
      of(agenda);
    }
  }

  /** Tells the new owner of the failures so far; false if there are none. */
  boolean setOwner(@Nullable Owner next) {
    owner = next;
    boolean any = !beforeOwner.isEmpty();
    if (next != null) {
      beforeOwner.forEach(next::isNews);
    }
    beforeOwner.clear();
    return any;
  }

  /**
   * Keeps the changes for this thread, or no longer. A resting {@code fireUntilHalt} wakes and
   * takes them even from a locked session, and would pass them on only after the rules have
   * changed.
   */
  void setReserved(boolean reserved) {
    synchronized (queue) {
      taker = reserved ? Thread.currentThread() : null;
    }
  }

  /** Passes on every change, and those that it causes. Exceptions are held, and halts put off. */
  void passAll(HeldFailure failure) {
    for (PropagationEntry first = queue.takeAll(); first != null; first = queue.takeAll()) {
      pass(first, failure, true);
    }
  }

  @Override
  public void flush() {
    flush(queue.takeAll());
  }

  @Override
  public void flush(@Nullable PropagationEntry first) {
    if (first == null) {
      return;
    }
    HeldFailure held = owner == null ? null : owner.heldFailure();
    HeldFailure failure = held == null ? new HeldFailure() : held;
    pass(first, failure, owner != null && owner.isSettling());
    if (held == null) {
      failure.release();
    }
  }

  private void pass(PropagationEntry first, HeldFailure failure, boolean putOffHalts) {
    PropagationEntry next;
    for (PropagationEntry entry = first; entry != null; entry = next) {
      next = entry.getNext();
      entry.setNext(null);
      if (putOffHalts && isHalt(entry)) {
        halt = entry;
        continue;
      }
      try {
        queue.flush(entry);
        notePassed(entry);
      } catch (RuntimeException | Error thrown) {
        if (isNews(entry, thrown)) {
          failure.hold(thrown);
        }
      }
    }
  }

  private void notePassed(PropagationEntry entry) {
    boolean awaited = owner == null ? !beforeOwner.isEmpty() : owner.awaitsFacts();
    FactHandle fact = awaited ? factOf(entry) : null;
    if (fact != null && owner != null) {
      owner.passed(fact);
    } else if (fact != null) {
      beforeOwner.removeIf(thrown -> thrown.fact == fact);
    }
  }

  private boolean isNews(PropagationEntry entry, Throwable cause) {
    FactHandle fact = factOf(entry);
    if (fact == null) {
      return true;
    }
    Thrown thrown = new Thrown(fact, entry.getClass().getName().endsWith("$Insert"), cause);
    return owner == null ? beforeOwner.add(thrown) : owner.isNews(thrown);
  }

  private static @Nullable FactHandle factOf(PropagationEntry entry) {
    // A query travels as a fact too.
    return entry.getClass().getName().matches(".*\\$(Insert|Update|Delete)")
            && DroolsInternals.hasField(entry, "handle")
        ? (FactHandle) DroolsInternals.read(entry, "handle")
        : null;
  }

  /** Whether {@code halt()} has been called, and is yet to take effect. */
  boolean isHaltRequested() {
    // Drools only ever appends to a list that it has handed out.
    for (Iterator<PropagationEntry> each = queue.iterator(); halt == null && each.hasNext(); ) {
      if (isHalt(each.next())) {
        return true;
      }
    }
    return halt != null;
  }

  /** Lets the halt that was put off take effect. */
  void resumeHalt() {
    PropagationEntry entry = halt;
    if (entry != null) {
      halt = null;
      queue.flush(entry);
    }
  }

  private static boolean isHalt(PropagationEntry entry) {
    return entry.getClass().getName().endsWith("Halt");
  }

  /** Drools has looked for changes under this object's monitor, and not under the queue's. */
  @Override
  public void waitOnRest() {
    if (owner == null || !owner.hasUnfinishedWork()) {
      synchronized (queue) {
        if (!woken && queue.isEmpty()) {
          queue.waitOnRest();
        }
        woken = false;
      }
    }
  }

  @Override
  public void notifyWaitOnRest() {
    synchronized (queue) {
      woken = true;
      queue.notifyWaitOnRest();
    }
  }

  @Override
  public void reset() {
    queue.reset();
    beforeOwner.clear();
  }

  @Override
  public void addEntry(PropagationEntry entry) {
    queue.addEntry(entry);
  }

  @Override
  public @Nullable PropagationEntry takeAll() {
    synchronized (queue) {
      return taker == null || taker == Thread.currentThread() ? queue.takeAll() : null;
    }
  }

  @Override
  public boolean isEmpty() {
    return queue.isEmpty();
  }

  @Override
  public boolean hasEntriesDeferringExpiration() {
    return queue.hasEntriesDeferringExpiration();
  }

  @Override
  public Iterator<PropagationEntry> iterator() {
    return queue.iterator();
  }

  @Override
  public void onEngineInactive() {
    queue.onEngineInactive();
  }

  @Override
  public void dispose() {
    queue.dispose();
  }

  @Override
  public void setFiringUntilHalt(boolean firing) {
    queue.setFiringUntilHalt(firing);
  }
}
