package io.credence.aproblog.internal.engine.tree;

import io.credence.aproblog.spi.ground.Unknown;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A conditional, with the variables that it is about. Equality is identity. */
final class Factor {

  /** An uncertain label in use, with what selects its draws and how many fractions it has. */
  record Use(Unknown unknown, long seed, int fractions) {}

  /** The parents, and last the variable that it defines. */
  final List<Variable> scope;

  final Conditional conditional;
  final List<Use> uses;

  /** The family whose state this settles; null if more of its rules follow. */
  @Nullable Family family;

  @Nullable Clique home;

  Factor(List<Variable> scope, Conditional conditional, List<Use> uses) {
    this.scope = scope;
    this.conditional = conditional;
    this.uses = uses;
  }

  Variable variable() {
    return scope.get(scope.size() - 1);
  }

  Clique home() {
    return Objects.requireNonNull(home);
  }
}
