package io.credence.drools.internal.agenda;

import io.credence.drools.UncertainFact;
import io.credence.drools.internal.encoding.GeneratedNames;
import io.credence.drools.internal.reflect.DroolsInternals;
import io.credence.drools.internal.reflect.DroolsSession;
import io.credence.drools.internal.reflect.FactStore;
import java.lang.reflect.InvocationHandler;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.rule.FactHandle;
import org.kie.internal.event.rule.RuleEventManager;

/** Stands in for the stores of {@code drools-reliability}, which persist each fact as it comes. */
final class ReliableStores {
  private static final String FIELD = "objectStore";
  private static final String PERSIST = "putIntoPersistedStorage";
  private static final Set<String> WRITES = Set.of(PERSIST, "addHandle", "updateHandle");

  private final DroolsSession session;
  private final LogicalSupport support;

  /** Drools' own stores of the application's facts. */
  private final List<Object> stores;

  private ReliableStores(DroolsSession session) {
    this.session = session;
    support = new LogicalSupport(session);
    stores = storesOf(session.evaluator());
  }

  /** Null unless the session is a persisted one. */
  static @Nullable ReliableStores of(DroolsSession session) {
    return isPersisted(session.evaluator()) ? new ReliableStores(session) : null;
  }

  private static boolean isPersisted(Object evaluator) {
    return evaluator.getClass().getName().startsWith("org.drools.reliability.")
        && DroolsInternals.find(storeOf(evaluator), PERSIST, 2).isPresent();
  }

  /** Call this as any session is opened, before Drools reads a persisted one's facts. */
  static void opening(Object evaluator) {
    if (isPersisted(evaluator)) {
      storesOf(evaluator).forEach(FormerHandles::watch);
    }
  }

  private static List<Object> storesOf(Object evaluator) {
    return ((KieSession) evaluator)
        .getEntryPoints().stream()
            .filter(each -> !each.getEntryPointId().equals(GeneratedNames.PRIVATE))
            .map(ReliableStores::storeOf)
            .toList();
  }

  /** Whether the session is being filled from its stores. Drools listens only after that. */
  boolean isFilling() {
    return DroolsInternals.send(session.evaluator(), "getWorkingMemoryActionListener") == null;
  }

  /** Call this once it has been filled. */
  void restoreLogicalFacts() {
    IdentityHashMap<Object, Long> numbers = new IdentityHashMap<>();
    stores.forEach(store -> FormerHandles.take(store, numbers));
    support.restore(numbers);
  }

  /** Keeps twins out of the stores, and the support of logical facts in them. */
  void install(StandIns standIns) {
    ((RuleEventManager) session.evaluator()).addEventListener(support);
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
              && FactStore.factOf((FactHandle) arguments[0]) instanceof UncertainFact) {
            arguments[1] = true;
          } else if (method.getName().equals("safepoint")) {
            support.safepoint();
          }
          return DroolsInternals.call(method, store, arguments);
        };
    standIns.replace(facts, FIELD, DroolsInternals.standIn(store, seen));
  }

  private static Object storeOf(Object entryPoint) {
    return DroolsInternals.get(entryPoint, "getObjectStore");
  }
}
