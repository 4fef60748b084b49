package io.credence.aproblog.internal.engine.tree;

import java.util.LinkedHashSet;
import java.util.Set;

/** What changes have left to do in a forest. It outlasts a stop. */
final class Agenda {
  /** The trees with messages to pass or conclusions to tell, and those of summations. */
  final Set<JunctionTree> trees = new LinkedHashSet<>();

  final Set<JunctionTree> summedTrees = new LinkedHashSet<>();

  /** The summations whose results may have moved. */
  final Set<Summation> summations = new LinkedHashSet<>();

  /** The parts that have to find their cliques. */
  final Set<Part> unplaced = new LinkedHashSet<>();

  /** How often a part has been made or dissolved. */
  long partChanges;

  void add(JunctionTree tree) {
    if (!tree.uprooted) {
      (tree.summed ? summedTrees : trees).add(tree);
    }
  }

  void remove(JunctionTree tree) {
    trees.remove(tree);
    summedTrees.remove(tree);
  }

  boolean isEmpty() {
    return trees.isEmpty() && summedTrees.isEmpty() && summations.isEmpty();
  }
}
