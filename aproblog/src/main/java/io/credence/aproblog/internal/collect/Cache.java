package io.credence.aproblog.internal.collect;

import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the entries used last, up to a total weight, and always the newest one.
 *
 * @param <K> the keys
 * @param <V> the values
 */
public final class Cache<K, V> {
  private record Weighed<V>(V value, long weight) {}

  private final Map<K, Weighed<V>> entries = new LinkedHashMap<>(16, 0.75f, true);
  private long capacity;
  private long weight;

  public Cache(long capacity) {
    this.capacity = capacity;
  }

  /** Changes the capacity, from the next {@link #put} on. */
  public void resize(long capacity) {
    this.capacity = capacity;
  }

  public @Nullable V get(K key) {
    Weighed<V> entry = entries.get(key);
    return entry == null ? null : entry.value;
  }

  /** Whether it has an entry for the key. That does not count as a use. */
  public boolean has(K key) {
    return entries.containsKey(key);
  }

  public int size() {
    return entries.size();
  }

  /** Adds an entry for a key that has none. */
  public void put(K key, V value, long entryWeight) {
    weight += entryWeight;
    Iterator<Weighed<V>> oldest = entries.values().iterator();
    while (weight > capacity && oldest.hasNext()) {
      weight -= oldest.next().weight;
      oldest.remove();
    }
    entries.put(key, new Weighed<>(value, entryWeight));
  }
}
