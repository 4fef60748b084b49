package io.credence.aproblog.internal.engine.infer;

import io.credence.aproblog.internal.collect.SharedCache;
import io.credence.aproblog.internal.engine.approximate.Refusals;
import io.credence.aproblog.internal.engine.circuit.Circuit;
import io.credence.aproblog.internal.engine.circuit.StepBudget;
import io.credence.aproblog.internal.engine.compile.Compiler;
import io.credence.aproblog.internal.engine.split.Shape;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Compiles shapes, and remembers the latest circuits and refusals. Safe for use by several threads.
 * None waits for another's compiling, which it could not stop; so two may compile the same shape.
 */
public final class CircuitCache implements Function<Shape, Circuit> {
  /** How much the engines that share a cache keep. */
  public static final long USUAL_BYTES = 32L << 20;

  /** What this cache's own user has found to be over the budget. */
  final Refusals refusals = new Refusals();

  private final long budget;
  private final SharedCache<Shape, Optional<Circuit>> known;
  private final AtomicLong compilations = new AtomicLong();

  /** Circuits that its user must find again, however many others have come since. */
  private final @Nullable Map<Shape, Circuit> kept;

  public CircuitCache(long budget, long bytes) {
    this.budget = budget;
    kept = null;
    known = new SharedCache<>(bytes);
  }

  /** A cache with the same circuits as another, that counts for itself and may keep all it uses. */
  public CircuitCache(CircuitCache shared, boolean keeps) {
    kept = keeps ? new ConcurrentHashMap<>() : null;
    budget = shared.budget;
    known = shared.known;
  }

  /** The shape's circuit, or a {@link StepBudget.Overrun}. */
  @Override
  public Circuit apply(Shape shape) {
    Circuit circuit = kept == null ? null : kept.get(shape);
    if (circuit == null) {
      circuit = find(shape);
      if (kept != null) {
        kept.put(shape, circuit);
      }
    }
    return circuit;
  }

  private Circuit find(Shape shape) {
    Optional<Circuit> circuit = known.get(shape);
    if (circuit == null) {
      compilations.incrementAndGet();
      try {
        circuit = Optional.of(Compiler.compile(shape, budget, false));
      } catch (StepBudget.Overrun overrun) {
        circuit = Optional.empty();
      }
      long size = circuit.isEmpty() ? 0 : 2L * circuit.get().terms() + circuit.get().nodes();
      known.put(shape, circuit, 300 + 4 * (size + shape.size()));
    }
    return circuit.orElseThrow(StepBudget.Overrun::new);
  }

  public long budget() {
    return budget;
  }

  public long compilations() {
    return compilations.get();
  }
}
