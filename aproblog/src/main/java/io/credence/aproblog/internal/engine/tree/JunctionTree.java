package io.credence.aproblog.internal.engine.tree;

import io.credence.aproblog.internal.collect.Hashing;
import io.credence.aproblog.internal.engine.circuit.StepBudget;
import io.credence.aproblog.internal.engine.message.Contraction;
import io.credence.aproblog.internal.engine.message.TableStore;
import io.credence.aproblog.internal.engine.message.WeightTable;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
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
  /**
   * One message in so many is pinned, at random, so that on any path about this many have to be
   * restored at most. That costs each step of a chain about as much memory as its summary does.
   */
  private static final int PINNED_ONE_IN = 128;

  private static final Comparator<Node> HIGHEST_FIRST =
      Comparator.comparingLong(node -> node.level);

  final Junction root = new Junction(List.of());

  /** How many cliques and factors it has. */
  int cliques;

  int factors;

  /** The most states that any of its junctions has had. */
  int widest = 2;

  /** The families whose latest summaries the listener has not heard. */
  List<Family> untold = new ArrayList<>();

  /** Whether all its families are among those. */
  boolean allUntold;

  private final Map<Factor.Use, Integer> uses = new HashMap<>();
  private boolean usesGrew;
  private List<Node> waitingUp = new ArrayList<>();
  private List<Node> waitingDown = new ArrayList<>();

  /** Counts a factor in, or with a step of -1 out. */
  void count(Factor factor, int step) {
    factors += step;
    for (Factor.Use use : factor.uses) {
      int count = uses.merge(use, step, Integer::sum);
      usesGrew |= count == step;
      if (count == 0) {
        uses.remove(use);
      }
    }
  }

  /**
   * Refuses too many labels, twins, and a tree that changes have bloated. The draws of twins depend
   * on which component each is in, which a tree does not know.
   */
  void check(int mostFractions) {
    if (usesGrew) {
      usesGrew = false;
      Set<Long> seeds = new HashSet<>();
      int fractions = 0;
      for (Factor.Use use : uses.keySet()) {
        fractions += use.fractions();
        if (!seeds.add(use.seed()) || fractions > mostFractions) {
          throw new Unsuited();
        }
      }
    }
    // A new tree has at most one clique for each factor.
    if (cliques > 2 * factors) {
      throw new Unsuited();
    }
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
  }

  void list(Family family) {
    if (family.standing == Family.Standing.TOLD) {
      family.standing = Family.Standing.UNTOLD;
      untold.add(family);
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

  void forEachFamily(Consumer<Family> visitor) {
    forEachClique(
        clique -> {
          for (Factor factor : clique.factors) {
            if (factor.family != null) {
              visitor.accept(factor.family);
            }
          }
        });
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

  /** Deepest first, so that all below a node is up to date when its turn comes. */
  private boolean passUp(TableStore store) {
    Queue<Node> queue = new PriorityQueue<>(HIGHEST_FIRST.reversed());
    try {
      while (!waitingUp.isEmpty() || !queue.isEmpty()) {
        queue.addAll(waitingUp);
        waitingUp.clear();
        Node node = queue.element();
        if (!node.gone && node instanceof Clique clique) {
          StepBudget.stopIfInterrupted();
          Outcome outcome = refresh(clique, store);
          if (outcome == Outcome.IMPOSSIBLE) {
            return false;
          }
          if (outcome == Outcome.SENT) {
            clique.parent.move();
            touch(clique.parent);
          }
        } else if (!node.gone && node instanceof Junction junction && junction.parent != null) {
          touch(junction.parent);
        }
        queue.remove().staleUp = false;
      }
      return true;
    } finally {
      queue.addAll(waitingUp);
      waitingUp = new ArrayList<>(queue);
    }
  }

  /** Depth first from the highest, so that the tables which a node needs are still in the store. */
  private void passDown(TableStore store, Consumer<Clique> reader) {
    waitingDown.sort(HIGHEST_FIRST);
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
    } else {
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
      Message message = new Message(recipe.name(), node);
      long newest = node.newest();
      if (Hashing.mix(newest) % PINNED_ONE_IN == 0) {
        message.pin();
        store.keep(message, table);
      }
      node.message = message;
    }
    node.checked = recipe == null ? null : recipe.name();
    return node.message == sent ? Outcome.KEPT : Outcome.SENT;
  }
}
