package io.credence.aproblog.internal.engine.infer;

import io.credence.aproblog.internal.collect.SharedCache;
import io.credence.aproblog.internal.engine.approximate.Refusals;
import io.credence.aproblog.internal.engine.circuit.Circuit;
import io.credence.aproblog.internal.engine.circuit.StepBudget;
import io.credence.aproblog.internal.engine.compile.Compiler;
import io.credence.aproblog.internal.engine.split.Shape;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;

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

  public CircuitCache(long budget, long bytes) {
    this.budget = budget;
    known = new SharedCache<>(bytes);
  }

  /** A cache with the same circuits as another, now and later, that counts for itself. */
  public CircuitCache(CircuitCache shared) {
    budget = shared.budget;
    known = shared.known;
  }

  /** The shape's circuit, or a {@link StepBudget.Overrun}. */
  @Override
  public Circuit apply(Shape shape) {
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

  long budget() {
    return budget;
  }

  public long compilations() {
    return compilations.get();
  }
}
