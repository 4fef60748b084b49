package io.credence.aproblog.internal.engine.tree;

import io.credence.aproblog.internal.engine.circuit.StepBudget;
import io.credence.aproblog.internal.engine.message.Contraction;
import io.credence.aproblog.internal.engine.message.TableStore;
import io.credence.aproblog.internal.engine.message.WeightTable;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.Consumer;

/**
 * One junction tree, and the sum-product algorithm on it: a pass up, a pass down, and a message
 * each way on every link, as in <a
 * href="https://hackage-content.haskell.org/package/hbayes-0.2/src/Bayes/FactorElimination/JTree.hs">hbayes</a>.
 * We depart from that in three ways. Only the nodes around a change are visited. A message is
 * passed on only if it differs by more than rounding from the one last sent. And a message carries
 * slopes and draws.
 */
final class JunctionTree {
  final Junction root = new Junction(List.of());

  /** How many cliques and factors it has. */
  int cliques;

  int factors;

  /** The most states that any of its junctions has had. */
  int widest = 2;

  /** Whether it holds what a {@link Summation} leads to, and so comes after the other trees. */
  boolean summed;

  boolean uprooted;

  /** The beliefs whose summaries may be out of date. */
  List<Belief> stale = new ArrayList<>();

  /** The beliefs whose latest summaries the listener has not heard. */
  List<Belief> untold = new ArrayList<>();

  /** Whether all its beliefs are among those. */
  boolean allUntold;

  private final Agenda agenda;
  private List<Node> waitingUp = new ArrayList<>();
  private List<Node> waitingDown = new ArrayList<>();

  JunctionTree(Agenda agenda) {
    this.agenda = agenda;
  }

  /** Whether changes have left it with far more cliques than a new tree would have. */
  boolean isBloated() {
    return cliques > 2 * factors;
  }

  /** Has both passes visit the node. */
  void touch(Node node) {
    if (!node.staleUp) {
      node.staleUp = true;
      waitingUp.add(node);
    }
    touchDown(node);
  }

  /** Has the pass down visit the node. */
  void touchDown(Node node) {
    if (!node.staleDown) {
      node.staleDown = true;
      waitingDown.add(node);
    }
    agenda.add(this);
  }

  /** Has the belief's summaries read again. */
  void doubt(Belief belief) {
    if (!belief.stale) {
      belief.stale = true;
      stale.add(belief);
    }
    agenda.add(this);
  }

  /** Takes over the beliefs that a tree has listed, whose cliques are joining this one. */
  void takeListsOf(JunctionTree other) {
    stale.addAll(other.stale);
    untold.addAll(other.untold);
    allUntold = false;
    other.stale.clear();
    other.untold.clear();
  }

  /** Has the belief told, whether or not it moves. */
  void list(Belief belief) {
    if (belief.standing == Belief.Standing.TOLD) {
      belief.standing = Belief.Standing.UNTOLD;
      untold.add(belief);
    }
  }

  void forEachClique(Consumer<Clique> visitor) {
    Deque<Clique> waiting = new ArrayDeque<>(root.children);
    while (!waiting.isEmpty()) {
      Clique clique = waiting.pop();
      visitor.accept(clique);
      clique.children.forEach(junction -> junction.children.forEach(waiting::push));
    }
  }

  void forEachFactor(Consumer<Factor> visitor) {
    forEachClique(clique -> clique.factors.forEach(visitor));
  }

  /**
   * Brings the messages up to date, and shows the reader each clique whose belief may have moved.
   * If it throws, the next call goes on from there.
   *
   * @return false if the evidence is impossible; the tree is then of no more use
   */
  boolean propagate(TableStore store, Consumer<Clique> reader) {
    if (!passUp(store)) {
      return false;
    }
    passDown(store, reader);
    return true;
  }

  /** Each node has its turn when all below it is up to date. */
  private boolean passUp(TableStore store) {
    if (waitingUp.size() > cliques / 4) {
      return passUpAll(store);
    }
    Queue<Node> queue = new PriorityQueue<>(Node.HIGHEST_FIRST.reversed());
    try {
      while (!waitingUp.isEmpty() || !queue.isEmpty()) {
        queue.addAll(waitingUp);
        waitingUp.clear();
        if (!sendUp(queue.element(), store)) {
          return false;
        }
        queue.remove();
      }
      return true;
    } finally {
      queue.addAll(waitingUp);
      waitingUp = new ArrayList<>(queue);
    }
  }

  /** One subtree after another, so that the tables which a node needs are still in the store. */
  private boolean passUpAll(TableStore store) {
    List<Node> nodes = new ArrayList<>(List.of(root));
    forEachClique(
        clique -> {
          nodes.add(clique);
          nodes.addAll(clique.children);
        });
    for (int i = nodes.size() - 1; i >= 0; i--) {
      if (!sendUp(nodes.get(i), store)) {
        return false;
      }
    }
    waitingUp = new ArrayList<>();
    return true;
  }

  private boolean sendUp(Node node, TableStore store) {
    if (node.staleUp && !node.gone && node instanceof Clique clique) {
      StepBudget.stopIfInterrupted();
      Message old = clique.message;
      Outcome outcome = refresh(clique, store);
      if (outcome == Outcome.IMPOSSIBLE) {
        return false;
      } else if (outcome == Outcome.SENT) {
        clique.parent.replace(old, clique.message);
        touch(clique.parent);
      }
      clique.watchers.forEach(Node.Watcher::changedBelow);
    } else if (node.staleUp && node instanceof Junction junction && junction.parent != null) {
      touch(junction.parent);
    }
    node.staleUp = false;
    return true;
  }

  /** Depth first from the highest, so that the tables which a node needs are still in the store. */
  private void passDown(TableStore store, Consumer<Clique> reader) {
    waitingDown.sort(Node.HIGHEST_FIRST);
    Deque<Node> stack = new ArrayDeque<>(waitingDown);
    waitingDown = new ArrayList<>();
    try {
      while (!stack.isEmpty()) {
        Node node = stack.element();
        if (node.staleDown && !node.gone) {
          visit(node, store, reader);
          node.staleDown = false;
        }
        stack.pop();
        waitingDown.forEach(stack::push);
        waitingDown.clear();
      }
    } finally {
      stack.addAll(waitingDown);
      waitingDown = new ArrayList<>(stack);
    }
  }

  private void visit(Node node, TableStore store, Consumer<Clique> reader) {
    if (node instanceof Clique clique) {
      StepBudget.stopIfInterrupted();
      for (Junction child : clique.children) {
        if (refresh(child, store) == Outcome.SENT) {
          next(child);
        }
      }
      reader.accept(clique);
    } else if (node != root) {
      node.watchers.forEach(Node.Watcher::visited);
      node.children().forEach(this::next);
    }
  }

  /** Has the pass down visit a node soon, even if it also waits further on. */
  private void next(Node node) {
    node.staleDown = true;
    waitingDown.add(node);
  }

  private enum Outcome {
    KEPT,
    SENT,
    IMPOSSIBLE
  }

  private static Outcome refresh(Node node, TableStore store) {
    Contraction recipe = node.recipe();
    if (recipe != null && recipe.name().equals(node.checked)) {
      return Outcome.KEPT;
    }
    WeightTable table = recipe == null ? null : store.tableOf(recipe);
    Message sent = node.message;
    if (recipe == null || table == null || table.isFlat()) {
      node.message = null;
    } else if (!table.isPossible()) {
      return Outcome.IMPOSSIBLE;
    } else if (sent == null || !store.isNear(table, sent)) {
      boolean up = node instanceof Clique;
      Message message = new Message(up ? store.kindOf(recipe, table) : recipe.name(), node);
      message.impossible = up ? table.impossibleStates() : null;
      if (Message.isToBePinned(node)) {
        message.pin();
        store.keep(message, table);
      }
      node.message = message;
    }
    node.checked = recipe == null ? null : recipe.name();
    return node.message == sent ? Outcome.KEPT : Outcome.SENT;
  }
}
