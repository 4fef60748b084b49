package io.credence.aproblog.internal.engine.tree;

import io.credence.aproblog.spi.ground.Origin;
import org.jspecify.annotations.Nullable;

/**
 * A tree cannot hold these rules: they are tied too tightly, or have a fault. Their region is then
 * solved as a whole, which also words the fault.
 */
final class Unsuited extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** The rule that ties them too tightly, if that is the reason. */
  final transient @Nullable Origin rule;

  Unsuited(@Nullable Origin rule) {
    super("unsuited to a junction tree", null, false, false);
    this.rule = rule;
  }
}
