package io.credence.drools.internal.program;

import io.credence.drools.UncertainFact;
import io.credence.drools.spi.fact.FactShape;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The domain objects in the fields of uncertain facts, each with the nodes and groundings that hold
 * it. When such an object changes, facts that were equal may part, and others may become one.
 */
final class HeldObjects {

  private static final class Entry {
    /** Its fingerprint when its holders were last filed. */
    long fingerprint;

    final Set<Object> holders = new LinkedHashSet<>(2);
  }

  private final IdentityHashMap<Object, Entry> entries = new IdentityHashMap<>();

  /** The classes of all objects ever held. Any thread may read this. */
  private final Set<Class<?>> classes = ConcurrentHashMap.newKeySet();

  /** The fact's field values that can change. */
  static List<Object> in(UncertainFact fact) {
    FactShape shape = FactShape.of(fact);
    if (shape.isPlain()) {
      return List.of();
    }
    List<Object> objects = new ArrayList<>(shape.size());
    for (Object value : shape.values(fact)) {
      if (value != null && !FactShape.isValue(value.getClass())) {
        objects.add(value);
      }
    }
    return objects;
  }

  void hold(UncertainFact fact, Object holder) {
    for (Object object : in(fact)) {
      Entry entry = entries.get(object);
      if (entry == null) {
        entry = new Entry();
        entry.fingerprint = Fingerprint.of(object);
        entries.put(object, entry);
        classes.add(object.getClass());
      }
      entry.holders.add(holder);
    }
  }

  void release(UncertainFact fact, Object holder) {
    for (Object object : in(fact)) {
      Entry entry = entries.get(object);
      if (entry != null && entry.holders.remove(holder) && entry.holders.isEmpty()) {
        entries.remove(object);
      }
    }
  }

  /** False if the object is surely not held. Safe on any thread. */
  boolean mayHold(Object object) {
    return classes.contains(object.getClass());
  }

  boolean holds(Object object) {
    return entries.containsKey(object);
  }

  /** Whether the object is held, and has changed since {@link #holdersOf} last saw it. */
  boolean hasDrifted(Object object) {
    Entry entry = entries.get(object);
    return entry != null && entry.fingerprint != Fingerprint.of(object);
  }

  /** The object's holders. The set must not be changed. */
  Set<Object> holders(Object object) {
    Entry entry = entries.get(object);
    return entry == null ? Set.of() : entry.holders;
  }

  /** The object's holders, for the caller to file anew. */
  List<Object> holdersOf(Object object) {
    Entry entry = entries.get(object);
    if (entry == null) {
      return List.of();
    }
    entry.fingerprint = Fingerprint.of(object);
    return new ArrayList<>(entry.holders);
  }
}
