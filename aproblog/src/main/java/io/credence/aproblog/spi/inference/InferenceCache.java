package io.credence.aproblog.spi.inference;

import io.credence.aproblog.Settings;
import io.credence.aproblog.internal.collect.SharedCache;
import io.credence.aproblog.internal.engine.evaluate.Evaluator;
import io.credence.aproblog.internal.engine.infer.CircuitCache;
import io.credence.aproblog.internal.engine.infer.RegionResults;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;

/**
 * The circuits, draws and results that many engines share, such as those of one {@code KieBase}:
 * about 60 MB at most for one set of settings. Safe for use by several threads. It holds no names
 * or facts, and each entry follows from its key alone, so sharing never changes a result.
 */
public final class InferenceCache {
  /** A rule base has one set of settings, and a second while it moves to a new version. */
  private static final int MOST_SETTINGS = 2;

  /** What is kept for one set of settings, and the rules that have been said to be slow. */
  record Stores(
      CircuitCache circuits, Evaluator evaluator, RegionResults regions, Set<String> slowRules) {}

  private final SharedCache<Settings, Stores> stores = new SharedCache<>(MOST_SETTINGS);
  private final LongAdder updates = new LongAdder();
  private final LongAdder nanos = new LongAdder();
  private final LongAdder components = new LongAdder();
  private final LongAdder cacheHits = new LongAdder();
  private final LongAdder compilations = new LongAdder();
  private final LongAdder stops = new LongAdder();

  /** The sums over all the engines that have used this cache. */
  public InferenceCounts counts() {
    return new InferenceCounts(
        updates.sum(),
        nanos.sum(),
        components.sum(),
        cacheHits.sum(),
        compilations.sum(),
        stops.sum());
  }

  Stores storesFor(Settings settings) {
    Stores known = stores.get(settings);
    if (known != null) {
      return known;
    }
    CircuitCache circuits = new CircuitCache(settings.budget(), CircuitCache.USUAL_BYTES);
    return stores.put(
        settings,
        new Stores(
            circuits, new Evaluator(settings), new RegionResults(), ConcurrentHashMap.newKeySet()),
        1);
  }

  /** Takes in what one engine has done between two of its counts. */
  void add(InferenceCounts before, InferenceCounts after) {
    updates.add(after.updates() - before.updates());
    nanos.add(after.nanos() - before.nanos());
    components.add(after.components() - before.components());
    cacheHits.add(after.cacheHits() - before.cacheHits());
    compilations.add(after.compilations() - before.compilations());
    stops.add(after.stops() - before.stops());
  }
}
