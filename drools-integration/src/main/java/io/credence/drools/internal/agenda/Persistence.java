package io.credence.drools.internal.agenda;

import io.credence.drools.internal.reflect.DroolsSession;
import io.credence.drools.internal.session.SavedState;
import io.credence.drools.internal.session.SessionInference;
import org.jspecify.annotations.Nullable;

/**
 * Follows a session through being stored and restored, by a marshaller or by {@code
 * drools-reliability}. A restored one derives nothing before the application first fires it, since
 * facts and globals may be missing until then.
 */
final class Persistence {
  final Marshalling marshalling;

  private final DroolsSession session;
  private final SessionInference inference;
  private final @Nullable ReliableStores stores;
  private boolean waiting;

  Persistence(DroolsSession session, SessionInference inference) {
    this.session = session;
    this.inference = inference;
    stores = ReliableStores.of(session);
    marshalling = new Marshalling(session, this::save);
  }

  /** {@code start} is the tuple that has reached the start rule. */
  void install(StandIns standIns, Object start) {
    waiting = isFilling();
    if (stores != null) {
      stores.install(standIns);
    }
    if (waiting) {
      inference.restart().noteFilling();
    }
    SavedState saved = marshalling.isReading() ? marshalling.read(start) : null;
    if (saved != null) {
      inference.restart().begin(saved);
      if (Drools7Snapshots.applyTo(session)) {
        Drools7Snapshots.restoreOverlooked(session, saved);
      }
    }
  }

  private boolean isFilling() {
    return marshalling.isReading() || (stores != null && stores.isFilling());
  }

  /** Whether the session has been restored, or is being so, and has not been fired since. */
  boolean isWaiting() {
    return waiting;
  }

  /** Notes that a firing begins; true if it is the application's first since a restoration. */
  boolean resume() {
    marshalling.clear();
    if (!waiting) {
      return false;
    }
    waiting = isFilling();
    if (waiting) {
      inference.restart().noteFilling();
    } else if (stores != null) {
      stores.restoreLogicalFacts();
    }
    inference.restart().findFacts();
    if (Drools7Snapshots.applyTo(session)) {
      Drools7Snapshots.expireEvents(session);
    }
    return !waiting;
  }

  private SavedState save() {
    if (waiting) {
      inference.restart().findFacts();
    }
    return inference.save();
  }
}
