package io.credence.aproblog.internal.engine.tree;

import io.credence.aproblog.internal.collect.Cache;
import io.credence.aproblog.internal.collect.ContentHash;
import io.credence.aproblog.internal.engine.circuit.StepBudget;
import io.credence.aproblog.internal.engine.evaluate.value.Summary;
import io.credence.aproblog.internal.engine.message.Contraction;
import io.credence.aproblog.internal.engine.message.Recipe;
import io.credence.aproblog.internal.engine.message.TableStore;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.IntPredicate;

/**
 * Turns the messages of a tree into summaries. It reads a belief as soon as the pass down has been
 * to its clique and to the parts that weigh it, while their tables are still in the store.
 */
final class BeliefReader {
  /** About 700 bytes each. */
  private static final int SUMMARIES_KEPT = 1 << 12;

  private final Cache<ContentHash, List<Summary>> summaries = new Cache<>(SUMMARIES_KEPT);
  private final TableStore store;
  private int pass;

  /** How many cliques it has been shown. */
  long visits;

  BeliefReader(TableStore store) {
    this.store = store;
  }

  /**
   * Brings a tree's messages and summaries up to date. If it throws, the next call goes on from
   * there.
   *
   * @return false if the evidence is impossible; the tree is then of no more use
   */
  boolean update(JunctionTree tree) {
    pass++;
    if (!tree.propagate(store, this::visit)) {
      return false;
    }
    for (Belief belief : tree.stale) {
      if (belief.stale && !belief.family().retired) {
        read(belief);
      }
    }
    tree.stale = new ArrayList<>();
    return true;
  }

  private void visit(Clique clique) {
    clique.visit = pass;
    visits++;
    List<Belief> beliefs = new ArrayList<>(2);
    for (Factor factor : clique.factors) {
      if (factor.belief != null) {
        clique.tree.doubt(factor.belief);
        beliefs.add(factor.belief);
      }
    }
    for (Node.Watcher watcher : clique.watchers) {
      watcher.visited();
      if (watcher instanceof Part part && part.visit != pass) {
        part.visit = pass;
        if (part.weigh()) {
          part.weighed().forEach(family -> beliefs.addAll(family.beliefs));
        }
      }
    }
    beliefs.forEach(belief -> belief.factor.home().tree.doubt(belief));
    for (Belief belief : beliefs) {
      if (belief.stale && isReady(belief)) {
        read(belief);
      }
    }
  }

  private boolean isReady(Belief belief) {
    for (Part part : belief.family().weighedBy) {
      if (part.visit != pass) {
        return false;
      }
    }
    return belief.factor.home().visit == pass;
  }

  /** Summarises a belief, unless it comes from what it came from before. */
  private void read(Belief belief) {
    if (belief.atoms.size() == 1 && belief.seen.isAny()) {
      belief.summaries = List.of(store.layout().certain(belief.seen.yes() != 0));
    } else if (belief.isAskedFor()) {
      Variable variable = belief.factor.variable();
      Contraction table = variable.home().belief(variable);
      List<Recipe> weights = new ArrayList<>(2);
      long high = 0;
      long low = 0;
      for (Part part : belief.family().weighedBy) {
        Recipe weight = Objects.requireNonNull(part.weight);
        weights.add(weight);
        high += weight.name().high();
        low += weight.name().low();
      }
      ContentHash.Builder builder = new ContentHash.Builder().add(table.name()).add(high).add(low);
      ContentHash name = builder.add(variable.states).add(belief.atoms.size()).build();
      if (!name.equals(belief.source)) {
        belief.summaries = summariesOf(belief, name, table, weights);
        belief.source = name;
        variable.home().tree.list(belief);
      }
    }
    belief.stale = false;
  }

  private List<Summary> summariesOf(
      Belief belief, ContentHash name, Contraction recipe, List<Recipe> weights) {
    List<Summary> found = summaries.get(name);
    if (found == null) {
      StepBudget.stopIfInterrupted();
      long[] states = belief.factor.variable().states;
      List<IntPredicate> sets = new ArrayList<>(belief.atoms.size());
      for (int i = 0; i < belief.atoms.size(); i++) {
        long bit = 1L << i;
        sets.add(state -> (states[state] & bit) != 0);
      }
      found = store.summarise(recipe, sets, weights);
      summaries.put(name, found, found.size());
    }
    return found;
  }
}
