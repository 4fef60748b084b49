package io.credence.aproblog.internal.engine.tree;

import io.credence.aproblog.internal.engine.message.Contraction;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A few variables, the factors that were assigned to them, and the junctions around them. */
final class Clique extends Node {
  /**
   * The most joint states of a clique: nine atoms, or two steps of a chain with 22 states. Where a
   * region needs more, its circuit's sparse tables are cheaper than these dense ones.
   */
  static final int MOST_STATES = 512;

  /** The same with {@link Variable#wide} variables. */
  static final int MOST_WIDE_STATES = 4 * Junction.MOST_WIDE_STATES;

  final JunctionTree tree;
  final Junction parent;
  final List<Factor> factors;
  final List<Junction> children;

  /** Its place among its parent's children. */
  int index;

  Clique(
      JunctionTree tree,
      List<Variable> scope,
      Junction parent,
      List<Factor> factors,
      List<Junction> children) {
    super(scope);
    this.tree = tree;
    this.parent = parent;
    this.factors = new ArrayList<>(factors);
    this.children = new ArrayList<>(children);
    parent.attach(this);
    factors.forEach(factor -> factor.home = this);
    children.forEach(child -> child.parent = this);
  }

  @Override
  Junction parent() {
    return parent;
  }

  @Override
  List<Junction> children() {
    return children;
  }

  @Override
  public @Nullable Contraction recipe() {
    return isSilent() ? null : operands(parent).normalised(parent.scope);
  }

  /** The weights of one variable's states. They cost least from a junction that has it alone. */
  Contraction belief(Variable variable) {
    for (Junction child : children) {
      if (child.scope.size() == 1 && child.scope.get(0) == variable && child.message != null) {
        return Objects.requireNonNull(child.operands(List.of()).normalised(child.scope));
      }
    }
    return Objects.requireNonNull(operands(null).normalised(List.of(variable)));
  }

  /** The factors, and what all the junctions but one say. */
  Operands operands(@Nullable Junction except) {
    Operands operands = new Operands(scope);
    factors.forEach(factor -> operands.add(factor.table, factor.scope));
    if (parent != except) {
      parent.addAllBut(List.of(this), operands);
    }
    for (Junction child : children) {
      if (child != except) {
        child.addFromBelow(List.of(), operands);
      }
    }
    return operands;
  }

  /** Whether its factors sum to 1 for each state of its parent, and nothing comes from below. */
  private boolean isSilent() {
    for (Factor factor : factors) {
      if (factor.observed || parent.scope.contains(factor.variable())) {
        return false;
      }
    }
    for (Junction child : children) {
      if (!child.isSilent()) {
        return false;
      }
    }
    return true;
  }
}
