package io.credence.drools.internal.agenda;

import io.credence.drools.internal.reflect.DroolsInternals;
import io.credence.drools.internal.reflect.DroolsSession;
import io.credence.drools.spi.fact.FactShape;
import java.io.Serializable;
import java.util.AbstractMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Stands in for the map of a session's globals, since no listener is told when one is set. Sessions
 * that share an {@code Environment} share that map.
 */
final class GlobalChanges extends AbstractMap<String, Object> implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final String FIELD = "map";

  private final transient Map<String, Object> values;
  private final transient List<Consumer<String>> watchers = new CopyOnWriteArrayList<>();

  private GlobalChanges(Map<String, Object> values) {
    this.values = values;
  }

  /**
   * Tells the watcher each name that is set, on the thread that sets it, until the result is run.
   */
  @SuppressWarnings("unchecked") // Drools declares it so.
  static Runnable watch(DroolsSession session, Consumer<String> watcher) {
    Object resolver = DroolsInternals.get(session.evaluator(), "getGlobalResolver");
    if (!resolver.getClass().getName().endsWith(".MapGlobalResolver")) {
      return () -> {};
    }
    GlobalChanges changes;
    synchronized (resolver) {
      Map<String, Object> present =
          (Map<String, Object>) Objects.requireNonNull(DroolsInternals.read(resolver, FIELD));
      changes = present instanceof GlobalChanges ours ? ours : new GlobalChanges(present);
      DroolsInternals.write(resolver, FIELD, changes);
    }
    changes.watchers.add(watcher);
    return () -> changes.watchers.remove(watcher);
  }

  /** To set the same object again says that it has changed, unless it cannot. */
  @Override
  public @Nullable Object put(String name, Object value) {
    Object old = values.put(name, value);
    if (!(FactShape.isValue(value.getClass()) && value.equals(old))) {
      watchers.forEach(watcher -> watcher.accept(name));
    }
    return old;
  }

  @Override
  public @Nullable Object remove(Object name) {
    Object old = values.remove(name);
    if (old != null) {
      watchers.forEach(watcher -> watcher.accept((String) name));
    }
    return old;
  }

  @Override
  public @Nullable Object get(Object name) {
    return values.get(name);
  }

  @Override
  public Set<Entry<String, Object>> entrySet() {
    return values.entrySet();
  }

  private Object writeReplace() {
    return values;
  }
}
