package io.credence.aproblog.internal.infer;

import io.credence.aproblog.internal.compile.Circuit;
import io.credence.aproblog.internal.compile.Compiler;
import io.credence.aproblog.internal.compile.Work;
import io.credence.aproblog.internal.flat.Cache;
import io.credence.aproblog.internal.split.Shape;
import java.util.Optional;
import java.util.function.Function;

/** Compiles shapes, and remembers the latest circuits and refusals. */
final class Circuits implements Function<Shape, Circuit> {
  /** How much an engine keeps. */
  static final long USUAL_BYTES = 32L << 20;

  private final long budget;
  private final Cache<Shape, Optional<Circuit>> known;
  private long compilations;

  Circuits(long budget, long bytes) {
    this.budget = budget;
    known = new Cache<>(bytes);
  }

  /** The shape's circuit, or a {@link Work.Overrun}. */
  @Override
  public synchronized Circuit apply(Shape shape) {
    Optional<Circuit> circuit = known.get(shape);
    if (circuit == null) {
      compilations++;
      try {
        circuit = Optional.of(Compiler.compile(shape, budget, false));
      } catch (Work.Overrun overrun) {
        circuit = Optional.empty();
      }
      long size = circuit.isEmpty() ? 0 : 2L * circuit.get().terms() + circuit.get().nodes();
      known.put(shape, circuit, 300 + 4 * (size + shape.size()));
    }
    if (circuit.isEmpty()) {
      throw new Work.Overrun();
    }
    return circuit.get();
  }

  long budget() {
    return budget;
  }

  synchronized long compilations() {
    return compilations;
  }
}
