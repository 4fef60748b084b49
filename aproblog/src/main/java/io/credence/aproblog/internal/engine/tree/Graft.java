package io.credence.aproblog.internal.engine.tree;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One change to the structure of the trees: some connected factors go, and others come. As in <a
 * href="https://docs.ros.org/en/api/gtsam/html/ISAM-inst_8h_source.html">GTSAM's iSAM</a>, a part
 * of the tree is cut out and eliminated again with the new factors, and the subtrees below it are
 * hung back. iSAM cuts all the way up to the root. We cut only the least subtree that holds what
 * the change touches, so that a chain can change at both ends. Factors that hang on one clique
 * alone need no cut.
 */
final class Graft {
  /** The room between levels, so that a graft seldom has to move the levels of all below it. */
  private static final int SPACING = 16;

  final List<Factor> removed = new ArrayList<>();
  final List<Factor> added = new ArrayList<>();

  /** The variables that no factor will define any more. */
  final List<Variable> dead = new ArrayList<>();

  private final Set<Clique> cut = new LinkedHashSet<>();

  private final Agenda agenda;

  Graft(Agenda agenda) {
    this.agenda = agenda;
  }

  /** Makes the change, and gives the tree that has it; or changes nothing, and is unsuited. */
  JunctionTree apply() {
    removed.forEach(factor -> cut.add(factor.home()));
    dead.forEach(this::cutAllWith);
    List<Variable> anchors = anchors();
    Clique host = cut.isEmpty() ? hostOf(anchors) : null;
    if (host != null) {
      Junction top = junctionOf(host, anchors);
      List<Triangulation.Bucket> buckets = Triangulation.of(top, added, List.of());
      if (top.parent == null && top != host.tree.root) {
        top.parent = host;
        top.level = host.level + 1;
        host.children.add(top);
        host.tree.touchDown(host);
      }
      return grow(host.tree, top, buckets);
    }
    cutHomesOf(anchors);
    JunctionTree tree = largestTree();
    Junction top = connect(tree);
    List<Factor> factors = new ArrayList<>(added);
    List<Junction> below = new ArrayList<>();
    Set<Factor> leaving = new HashSet<>(removed);
    for (Clique clique : cut) {
      clique.factors.stream().filter(factor -> !leaving.contains(factor)).forEach(factors::add);
      clique.children.stream().filter(this::survives).forEach(below::add);
    }
    List<Triangulation.Bucket> buckets = Triangulation.of(top, factors, below);
    cut.forEach(clique -> dissolve(clique, tree));
    tree.factors -= removed.size();
    dead.forEach(variable -> variable.factor = null);
    return grow(tree, top, buckets);
  }

  /** The variables of the new factors that are in a tree already, oldest first. */
  private List<Variable> anchors() {
    Set<Variable> anchors = new HashSet<>();
    for (Factor factor : added) {
      for (Variable variable : factor.scope) {
        if (variable.factor != null) {
          anchors.add(variable);
        }
      }
    }
    List<Variable> sorted = new ArrayList<>(anchors);
    sorted.sort(Variable.OLDEST_FIRST);
    return List.copyOf(sorted);
  }

  /** A clique that has all these variables, and is the home of one. */
  static @Nullable Clique hostOf(List<Variable> anchors) {
    for (Variable anchor : anchors) {
      if (anchor.home().scope.containsAll(anchors)) {
        return anchor.home();
      }
    }
    return null;
  }

  /** The clique's junction with just these variables; or a new one, not yet attached. */
  private static Junction junctionOf(Clique clique, List<Variable> scope) {
    for (Junction child : clique.children) {
      if (child.scope.equals(scope)) {
        return child;
      }
    }
    return clique.parent.scope.equals(scope) ? clique.parent : new Junction(scope);
  }

  /** Newest first: the home of a step in a chain also holds the causes that all steps share. */
  private void cutHomesOf(List<Variable> anchors) {
    Set<Variable> covered = new HashSet<>();
    cut.forEach(clique -> covered.addAll(clique.scope));
    for (int i = anchors.size() - 1; i >= 0; i--) {
      if (!covered.contains(anchors.get(i))) {
        Clique clique = nearestWith(anchors.get(i));
        cut.add(clique);
        covered.addAll(clique.scope);
      }
    }
  }

  /**
   * The first clique above the cut that has the variable, or else its home, which may be far up.
   */
  private Clique nearestWith(Variable variable) {
    Clique home = variable.home();
    Clique clique = cut.isEmpty() ? null : cut.iterator().next();
    while (clique != null && clique.tree == home.tree && clique.level > home.level) {
      if (clique.scope.contains(variable)) {
        return clique;
      }
      clique = clique.parent.parent;
    }
    return home;
  }

  private void cutAllWith(Variable variable) {
    Set<Node> seen = new HashSet<>(List.of(variable.home()));
    Deque<Node> waiting = new ArrayDeque<>(seen);
    while (!waiting.isEmpty()) {
      Node node = waiting.pop();
      if (node instanceof Clique clique) {
        cut.add(clique);
      }
      List<Node> around = new ArrayList<>(node.children());
      around.add(Objects.requireNonNull(node.parent()));
      for (Node next : around) {
        if (next.scope.contains(variable) && seen.add(next)) {
          waiting.push(next);
        }
      }
    }
  }

  /** The largest of the trees that meet here. The others are cut up whole, and join it. */
  private JunctionTree largestTree() {
    List<JunctionTree> trees = cut.stream().map(clique -> clique.tree).distinct().toList();
    JunctionTree largest =
        trees.stream()
            .max(Comparator.comparingInt(tree -> tree.cliques))
            .orElseGet(() -> new JunctionTree(agenda));
    for (JunctionTree tree : trees) {
      if (tree != largest) {
        tree.forEachClique(cut::add);
      }
    }
    return largest;
  }

  /** Cuts the cliques between those that are cut, and gives the junction above them all. */
  private Junction connect(JunctionTree tree) {
    Set<Node> seen = new HashSet<>();
    Queue<Node> deepest = new PriorityQueue<>(Node.HIGHEST_FIRST.reversed());
    cut.stream().filter(clique -> clique.tree == tree && seen.add(clique)).forEach(deepest::add);
    while (deepest.size() > 1) {
      Node parent = Objects.requireNonNull(deepest.remove().parent());
      if (seen.add(parent)) {
        deepest.add(parent);
        if (parent instanceof Clique clique) {
          cut.add(clique);
        }
      }
    }
    Node top = deepest.isEmpty() ? tree.root : deepest.remove();
    return top instanceof Clique clique ? clique.parent : (Junction) top;
  }

  private boolean survives(Junction junction) {
    return !cut.containsAll(junction.children);
  }

  /** A clique of another tree brings its factors, and the families that are yet to be told. */
  private static void dissolve(Clique clique, JunctionTree into) {
    detach(clique);
    if (clique.tree != into) {
      into.factors += clique.factors.size();
      clique.tree.factors -= clique.factors.size();
      into.takeListsOf(clique.tree);
    }
  }

  private static void detach(Clique clique) {
    clique.gone = true;
    List.copyOf(clique.watchers).forEach(watcher -> watcher.lost(clique));
    clique.tree.cliques--;
    clique.parent.detach(clique);
    clique.children.forEach(child -> child.parent = null);
  }

  private JunctionTree grow(JunctionTree tree, Junction top, List<Triangulation.Bucket> buckets) {
    List<Clique> cliques = new ArrayList<>(buckets.size());
    for (Triangulation.Bucket bucket : buckets) {
      cliques.add(
          new Clique(tree, bucket.scope(), bucket.parent(), bucket.factors(), bucket.below()));
      tree.widest = Math.max(tree.widest, Variable.jointSize(bucket.parent().scope));
    }
    tree.cliques += cliques.size();
    cliques.forEach(tree::touch);
    tree.factors += added.size();
    added.forEach(factor -> factor.variable().factor = factor);
    if (top == tree.root) {
      cliques.forEach(Graft::raise);
    } else {
      for (int i = cliques.size() - 1; i >= 0; i--) {
        lower(cliques.get(i));
      }
    }
    prune(tree, top);
    return tree;
  }

  /** Under the root there is room without end, so levels are given from below. */
  private static void raise(Clique clique) {
    clique.level = 0;
    clique.children.forEach(child -> clique.level = Math.min(clique.level, child.level - SPACING));
    Junction parent = clique.parent;
    if (parent != clique.tree.root && (parent.level == Node.TOP || parent.level >= clique.level)) {
      parent.level = clique.level - SPACING;
    }
  }

  /** Gives a new clique its level, and moves down whatever is then not below its parent. */
  private static void lower(Clique clique) {
    Deque<Node> waiting = new ArrayDeque<>(List.of(clique));
    while (!waiting.isEmpty()) {
      Node node = waiting.pop();
      long above = Objects.requireNonNull(node.parent()).level;
      if (node.level <= above) {
        node.level = above + (node.level == Node.TOP ? 1 : SPACING);
        node.children().forEach(waiting::push);
      }
    }
  }

  /** Takes away a junction that leads to nothing, and so on upwards. */
  private static void prune(JunctionTree tree, Junction start) {
    for (Junction junction = start; junction.children.isEmpty() && junction.parent != null; ) {
      Clique clique = junction.parent;
      junction.parent = null;
      clique.children.remove(junction);
      if (junction.staleUp) {
        tree.touch(clique);
      }
      if (clique.factors.isEmpty() && clique.children.isEmpty()) {
        detach(clique);
        junction = clique.parent;
      }
    }
  }
}
