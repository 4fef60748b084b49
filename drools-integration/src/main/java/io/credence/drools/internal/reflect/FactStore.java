package io.credence.drools.internal.reflect;

import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.drools.core.common.InternalFactHandle;
import org.drools.core.common.ObjectStore;
import org.jspecify.annotations.Nullable;
import org.kie.api.runtime.rule.EntryPoint;
import org.kie.api.runtime.rule.FactHandle;

/**
 * An entry point for Credence's own facts, which behaves the same under each of Drools' options.
 */
public final class FactStore {
  private final EntryPoint entryPoint;
  private final ObjectStore store;
  private final boolean threadSafe;
  private final boolean visible;

  /** Leaves the fact out of the entry point's store, which saves Drools' two maps of it. */
  private final @Nullable Method insertUnlisted;

  private @Nullable List<Class<?>> patterns;
  private List<FactHandle> inserted = new ArrayList<>();

  private FactStore(DroolsSession session, EntryPoint entryPoint, boolean visible) {
    this.entryPoint = entryPoint;
    this.store = (ObjectStore) DroolsInternals.get(entryPoint, "getObjectStore");
    this.threadSafe = session.isThreadSafe();
    this.visible = visible;
    // Without thread safety an insert can throw, and only a listed fact's handle is found again.
    insertUnlisted =
        visible || !threadSafe ? null : DroolsInternals.method(entryPoint, "insertAsync", 1);
  }

  /** The default entry point, whose facts {@code getObjects} lists. */
  public static FactStore visible(DroolsSession session) {
    return new FactStore(session, Objects.requireNonNull(session.entryPoint("DEFAULT")), true);
  }

  /** An entry point whose facts only rules need to find. */
  public static FactStore forRules(DroolsSession session, EntryPoint entryPoint) {
    return new FactStore(session, entryPoint, false);
  }

  /** Inserts the fact. After an exception, the same call gives its handle. */
  public FactHandle insert(Object fact) {
    if (insertUnlisted != null) {
      return (FactHandle)
          Objects.requireNonNull(DroolsInternals.call(insertUnlisted, entryPoint, fact));
    }
    FactHandle handle = entryPoint.insert(fact);
    if (visible) {
      inserted.add(handle);
    }
    return handle;
  }

  public void update(FactHandle handle, Object fact) {
    keep(handle);
    entryPoint.update(handle, fact);
  }

  public void delete(FactHandle handle) {
    keep(handle);
    if (!visible || holds(handle)) {
      entryPoint.delete(handle);
    } else if (((InternalFactHandle) handle).isValid()) {
      unlistOld(entryPoint, handle, factOf(handle));
      entryPoint.delete(handle);
    }
  }

  /** Whether the fact is still here: a rule may have deleted it. */
  public boolean holds(FactHandle handle) {
    keep(handle);
    // Without thread safety, Drools' own getObject takes a lock that is null.
    return threadSafe
        ? entryPoint.getObject(handle) != null
        : store.reconnect((InternalFactHandle) handle) != null;
  }

  /** Whether the fact is here, or under {@code EqualityBehaviorOption.EQUALITY} an equal one. */
  public boolean contains(Object fact) {
    return entryPoint.getFactHandle(fact) != null;
  }

  /** The handles of all that is here, in a new list. */
  public List<FactHandle> handles() {
    return new ArrayList<>(entryPoint.<FactHandle>getFactHandles());
  }

  /** The recency of the session's latest insertion or update, in any entry point. */
  public long recency() {
    return (Long)
        DroolsInternals.get(DroolsInternals.get(entryPoint, "getHandleFactory"), "getRecency");
  }

  public static long recencyOf(FactHandle handle) {
    return ((InternalFactHandle) handle).getRecency();
  }

  public static Object factOf(FactHandle handle) {
    return ((InternalFactHandle) handle).getObject();
  }

  /** A handle that no session has made, with a number that none gives out. */
  public static InternalFactHandle unnumbered(Object fact) {
    try {
      // Naming the class would need its JAXB annotations to compile without a warning.
      Class<?> type = Class.forName("org.drools.core.common.DefaultFactHandle");
      return (InternalFactHandle)
          DroolsInternals.create(type.getConstructor(long.class, Object.class), -1L, fact);
    } catch (ReflectiveOperationException e) {
      throw DroolsInternals.unsupported("Drools has no DefaultFactHandle( long, Object )");
    }
  }

  /** A handle such as a deleted fact leaves behind. */
  public static FactHandle ofDeleted(Object fact) {
    InternalFactHandle handle = unnumbered(fact);
    handle.invalidate();
    return handle;
  }

  /** Whether the handle is of this entry point. */
  public boolean isHome(FactHandle handle) {
    return ((InternalFactHandle) handle).getEntryPointName().equals(entryPoint.getEntryPointId());
  }

  /** Whether some pattern on this entry point could match a fact of the class. */
  public boolean isMatched(Class<?> type) {
    if (patterns == null) {
      Object node = DroolsInternals.get(entryPoint, "getEntryPointNode");
      patterns = new ArrayList<>();
      for (Object each : ((Map<?, ?>) DroolsInternals.get(node, "getObjectTypeNodes")).keySet()) {
        Method getter = DroolsInternals.find(each, "getClassType", 0).orElse(null);
        patterns.add(getter == null ? Object.class : (Class<?>) DroolsInternals.call(getter, each));
      }
    }
    for (int i = 0; i < patterns.size(); i++) {
      if (patterns.get(i).isAssignableFrom(type)) {
        return true;
      }
    }
    return false;
  }

  /**
   * Call this once new facts have passed through the network. Under {@code
   * KieBaseMutabilityOption.DISABLED}, Drools has by then dropped those that no pattern matched.
   */
  public void keepUnmatched() {
    if (!inserted.isEmpty()) {
      inserted.forEach(this::keep);
      inserted = new ArrayList<>();
    }
  }

  private void keep(FactHandle fact) {
    InternalFactHandle handle = (InternalFactHandle) fact;
    if (handle.isDisconnected() && handle.isValid()) {
      DroolsInternals.send(handle, "setDisconnected", false);
      if (insertUnlisted == null) {
        store.addHandle(handle, handle.getObject());
      }
    }
  }

  /** Whether a new version of the rules has redefined the class of some fact here. */
  public static boolean hasOldClasses(EntryPoint entryPoint) {
    return !oldStores(DroolsInternals.get(entryPoint, "getObjectStore")).isEmpty();
  }

  /**
   * Drools lists and counts the facts of a redefined class for good, even once they are deleted.
   */
  public static void unlistOld(EntryPoint entryPoint, FactHandle handle, Object fact) {
    Object store = DroolsInternals.get(entryPoint, "getObjectStore");
    for (Object old : oldStores(store)) {
      InternalFactHandle asListed = (InternalFactHandle) DroolsInternals.get(handle, "clone");
      asListed.setObject(fact);
      if (DroolsInternals.send(old, "removeHandle", asListed) != null) {
        DroolsInternals.write(store, "size", ((ObjectStore) store).size() - 1);
      }
    }
  }

  /** The stores of single classes that Drools still goes through, but no longer finds by name. */
  private static List<?> oldStores(Object store) {
    if (!DroolsInternals.hasField(store, "concreteStores")) {
      return List.of();
    }
    List<?> all = (List<?>) Objects.requireNonNull(DroolsInternals.read(store, "concreteStores"));
    Map<?, ?> named = (Map<?, ?>) Objects.requireNonNull(DroolsInternals.read(store, "storesMap"));
    return all.stream().filter(each -> !named.containsValue(each)).toList();
  }
}
