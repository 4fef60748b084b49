package io.credence.drools.internal.agenda;

import io.credence.drools.internal.encoding.GeneratedNames;
import io.credence.drools.internal.reflect.DroolsInternals;
import io.credence.drools.internal.reflect.DroolsSession;
import io.credence.drools.internal.reflect.FactStore;
import io.credence.drools.spi.fact.FactState;
import java.lang.reflect.InvocationHandler;
import java.util.Objects;
import java.util.Set;
import org.kie.api.runtime.rule.FactHandle;

/** Stands in for the stores of {@code drools-reliability}, which persist each fact as it comes. */
final class ReliableStores {
  private static final String FIELD = "objectStore";
  private static final String PERSIST = "putIntoPersistedStorage";
  private static final Set<String> WRITES = Set.of(PERSIST, "addHandle", "updateHandle");

  private ReliableStores() {}

  static boolean isPersisted(DroolsSession session) {
    Object store = storeOf(Objects.requireNonNull(session.entryPoint("DEFAULT")));
    return DroolsInternals.find(store, PERSIST, 2).isPresent();
  }

  /** Whether a persisted session is being filled from its stores. Drools listens only after it. */
  static boolean isFilling(DroolsSession session) {
    return DroolsInternals.send(session.evaluator(), "getWorkingMemoryActionListener") == null;
  }

  /** Keeps twins out of the stores. */
  static void install(DroolsSession session, StandIns standIns) {
    Object twins = session.entryPoint(GeneratedNames.PRIVATE);
    if (twins != null) {
      Object store = storeOf(twins);
      InvocationHandler unlisted =
          (proxy, method, arguments) ->
              WRITES.contains(method.getName())
                  ? null
                  : DroolsInternals.call(method, store, arguments);
      standIns.replace(twins, FIELD, DroolsInternals.standIn(store, unlisted));
    }
    Object facts = Objects.requireNonNull(session.entryPoint("DEFAULT"));
    Object store = storeOf(facts);
    InvocationHandler seen =
        (proxy, method, arguments) -> {
          // Drools marks an updated fact as one that no rule has seen, and never takes that back.
          if (method.getName().equals(PERSIST)
              && FactStore.factOf((FactHandle) arguments[0]) instanceof FactState) {
            arguments[1] = true;
          }
          return DroolsInternals.call(method, store, arguments);
        };
    standIns.replace(facts, FIELD, DroolsInternals.standIn(store, seen));
  }

  private static Object storeOf(Object entryPoint) {
    return DroolsInternals.get(entryPoint, "getObjectStore");
  }
}
