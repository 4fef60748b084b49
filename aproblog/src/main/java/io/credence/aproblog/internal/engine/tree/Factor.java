package io.credence.aproblog.internal.engine.tree;

import io.credence.aproblog.internal.engine.message.Recipe;
import io.credence.aproblog.spi.ground.Origin;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The chance of a variable's states given those of its parents. Equality is identity. */
final class Factor {
  /** The parents, and last the variable that it defines. */
  final List<Variable> scope;

  /** A rule that it stands for, if any reads a parent. */
  final @Nullable Origin origin;

  Recipe table;

  /** The draws of the uncertain labels that it uses, until it lets go of them. */
  List<Seeds.Slot> seeds = List.of();

  /** Whether its table rules out states that were seen not to hold. */
  boolean observed;

  /**
   * Its table without that; null if no other factor has its variable, so that it can be left out.
   */
  @Nullable Recipe unobserved;

  @Nullable Family family;

  /** The atoms whose state this settles; null if it is a step on the way. */
  @Nullable Belief belief;

  @Nullable Clique home;

  Factor(List<Variable> scope, Recipe table, @Nullable Origin origin) {
    this.scope = scope;
    this.table = table;
    this.origin = origin;
  }

  Variable variable() {
    return scope.get(scope.size() - 1);
  }

  Family family() {
    return Objects.requireNonNull(family);
  }

  Clique home() {
    return Objects.requireNonNull(home);
  }
}
