package io.credence.aproblog.internal.engine.tree;

import io.credence.aproblog.internal.collect.ContentHash;
import io.credence.aproblog.internal.engine.message.Contraction;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A place in a junction tree. Cliques and junctions alternate on every path down from the root. */
abstract class Node implements Message.Owner {
  /** Something that is computed from the tree around a node. */
  interface Watcher {
    /** The node's factors, or the messages from below it, may have changed. */
    void changedBelow();

    /** Some message into the node may have changed. All of them are now up to date. */
    void visited();

    /** The clique has left its tree. */
    void lost(Clique clique);
  }

  static final Comparator<Node> HIGHEST_FIRST = Comparator.comparingLong(node -> node.level);

  /** The level of the root, and of a node that has not been given one. */
  static final long TOP = Long.MIN_VALUE;

  /** Its variables, in the order of their numbers. */
  final List<Variable> scope;

  /** Higher than its parent's. Work goes up the tree, and down it, in this order. */
  long level = TOP;

  /**
   * What passes between a clique and its parent, up; or between a junction and its parent, down.
   * Null if all states weigh the same.
   */
  @Nullable Message message;

  /** The name of the recipe that was last computed for the message, whether or not it was sent. */
  @Nullable ContentHash checked;

  /** Whether it waits for the pass up, and for the pass down. */
  boolean staleUp;

  boolean staleDown;

  /** Whether it has left its tree. */
  boolean gone;

  /** The last pass down that has visited it. */
  int visit;

  List<Watcher> watchers = List.of();

  Node(List<Variable> scope) {
    this.scope = scope;
  }

  /** The number of its newest variable. */
  long newest() {
    return scope.isEmpty() ? 0 : scope.get(scope.size() - 1).number;
  }

  abstract @Nullable Node parent();

  abstract List<? extends Node> children();

  @Override
  public abstract @Nullable Contraction recipe();

  void watch(Watcher watcher) {
    watchers = watchers.isEmpty() ? new ArrayList<>(1) : watchers;
    watchers.add(watcher);
  }

  void unwatch(Watcher watcher) {
    if (!watchers.isEmpty()) {
      watchers.remove(watcher);
    }
  }
}
