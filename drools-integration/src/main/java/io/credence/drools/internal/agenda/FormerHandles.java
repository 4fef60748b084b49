package io.credence.drools.internal.agenda;

import io.credence.drools.internal.reflect.DroolsInternals;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.IdentityHashMap;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Stands in for the storage of a persisted entry point while Drools reads it, to learn the number
 * that each fact's handle had. Drools gives them new ones, and tells nobody.
 */
final class FormerHandles implements InvocationHandler {
  private static final String FIELD = "storage";

  private final Object storage;
  private final IdentityHashMap<Object, Long> numbers = new IdentityHashMap<>();

  private FormerHandles(Object storage) {
    this.storage = storage;
  }

  /** Call this before Drools fills the store. */
  static void watch(Object store) {
    Object storage = Objects.requireNonNull(DroolsInternals.read(store, FIELD));
    if (!(storage instanceof Proxy) && !(Boolean) DroolsInternals.get(storage, "isEmpty")) {
      DroolsInternals.write(
          store, FIELD, DroolsInternals.standIn(storage, new FormerHandles(storage)));
    }
  }

  /** Adds the store's facts with their former numbers, and stops watching it. */
  static void take(Object store, IdentityHashMap<Object, Long> into) {
    if (DroolsInternals.read(store, FIELD) instanceof Proxy proxy
        && Proxy.getInvocationHandler(proxy) instanceof FormerHandles watcher) {
      into.putAll(watcher.numbers);
      DroolsInternals.write(store, FIELD, watcher.storage);
    }
  }

  @Override
  public @Nullable Object invoke(Object proxy, Method method, Object[] arguments) {
    Object result = DroolsInternals.call(method, storage, arguments);
    if (result != null && method.getName().equals("get")) {
      numbers.putIfAbsent(DroolsInternals.get(result, "getObject"), (Long) arguments[0]);
    }
    return result;
  }
}
