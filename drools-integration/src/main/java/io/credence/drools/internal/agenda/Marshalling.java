package io.credence.drools.internal.agenda;

import io.credence.drools.internal.encoding.GeneratedNames;
import io.credence.drools.internal.reflect.DroolsInternals;
import io.credence.drools.internal.reflect.DroolsSession;
import io.credence.drools.internal.reflect.FactStore;
import io.credence.drools.internal.session.SavedState;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.drools.core.common.ObjectStore;
import org.jspecify.annotations.Nullable;
import org.kie.api.runtime.rule.Match;

/**
 * Decides what Drools' marshaller sees of a session: no twin and no match of a translated rule, but
 * a {@link SavedState}, as the one fact of the private entry point.
 */
final class Marshalling {
  private final DroolsSession session;
  private final Supplier<SavedState> state;
  private List<Match> hidden = List.of();
  private boolean listed;

  Marshalling(DroolsSession session, Supplier<SavedState> state) {
    this.session = session;
    this.state = state;
  }

  /**
   * Call this when the focus stack is listed. A marshaller does that just before it writes the
   * matches that have fired, and announces itself in no other way.
   */
  void focusListed() {
    boolean writing =
        StackWalker.getInstance()
            .walk(
                frames ->
                    frames.limit(12).anyMatch(f -> f.getClassName().endsWith("OutputMarshaller")));
    ObjectStore store = privateStore();
    if (!writing || store == null) {
      return;
    }
    showMatches();
    SavedState saved = state.get();
    // Under some options it lists twins, though nothing looks for them there.
    store.clear();
    store.addHandle(FactStore.unnumbered(saved), saved);
    listed = true;
    List<Match> fired = firedMatches();
    if (Drools7Snapshots.applyTo(session)) {
      Drools7Snapshots.saveOverlooked(session, fired, saved);
    }
    // The marshaller leaves out a match that is still to fire.
    hidden = fired.stream().filter(each -> AgendaGroupProxy.isTranslated(each.getRule())).toList();
    hidden.forEach(match -> DroolsInternals.write(match, "queued", true));
  }

  /** What the marshaller's own walk finds. */
  private List<Match> firedMatches() {
    String walk =
        Drools7Snapshots.applyTo(session)
            ? "org.drools.core.common.ActivationIterator"
            : "org.drools.serialization.protobuf.iterators.ActivationIterator";
    Object all =
        Objects.requireNonNull(DroolsInternals.sendStatic(walk, "iterator", session.evaluator()));
    List<Match> fired = new ArrayList<>();
    for (Object next; (next = DroolsInternals.send(all, "next")) != null; ) {
      if (!(Boolean) DroolsInternals.get(next, "isQueued")) {
        fired.add((Match) next);
      }
    }
    return fired;
  }

  /** Call this when the agenda's rules are listed, which a marshaller does after the matches. */
  void showMatches() {
    hidden.forEach(match -> DroolsInternals.write(match, "queued", false));
    hidden = List.of();
  }

  /** Leaves no trace of a snapshot that was written or read, even one that failed half way. */
  void clear() {
    showMatches();
    ObjectStore store = listed ? privateStore() : null;
    if (store != null) {
      store.clear();
    }
    listed = false;
  }

  private @Nullable ObjectStore privateStore() {
    Object entryPoint = session.entryPoint(GeneratedNames.PRIVATE);
    return entryPoint == null
        ? null
        : (ObjectStore) DroolsInternals.get(entryPoint, "getObjectStore");
  }

  /** Whether a marshaller is filling the session. */
  boolean isReading() {
    return DroolsInternals.send(session.agenda(), "getActivationsFilter") != null;
  }

  /**
   * The state in the snapshot that is being read, if it has one. Drools has by now made all the
   * objects, but may not have inserted this one, so it is found through a tuple's context.
   */
  @Nullable SavedState read(Object tuple) {
    listed = true;
    Object reader =
        DroolsInternals.send(
            DroolsInternals.get(tuple, "getPropagationContext"), "getReaderContext");
    if (reader != null) {
      for (Object context :
          ((Map<?, ?>) DroolsInternals.get(reader, "getStrategyContexts")).values()) {
        if (context != null
            && DroolsInternals.hasField(context, "data")
            && DroolsInternals.read(context, "data") instanceof List<?> objects) {
          for (Object object : objects) {
            if (object instanceof SavedState saved) {
              return saved;
            }
          }
        }
      }
    }
    return null;
  }
}
