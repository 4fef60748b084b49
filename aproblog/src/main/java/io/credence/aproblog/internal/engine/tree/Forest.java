package io.credence.aproblog.internal.engine.tree;

import io.credence.aproblog.Estimate;
import io.credence.aproblog.internal.collect.Cache;
import io.credence.aproblog.internal.collect.ContentHash;
import io.credence.aproblog.internal.engine.approximate.MinorWidth;
import io.credence.aproblog.internal.engine.circuit.StepBudget;
import io.credence.aproblog.internal.engine.evaluate.Evaluator;
import io.credence.aproblog.internal.engine.evaluate.SampleLayout;
import io.credence.aproblog.internal.engine.evaluate.value.Summary;
import io.credence.aproblog.internal.engine.message.Contraction;
import io.credence.aproblog.internal.engine.message.TableStore;
import io.credence.aproblog.internal.engine.message.WeightTable;
import io.credence.aproblog.internal.engine.plan.Cost;
import io.credence.aproblog.internal.engine.plan.Planner;
import io.credence.aproblog.internal.engine.plan.Strategy;
import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.ground.Region;
import io.credence.aproblog.spi.ground.Unknown;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/**
 * The junction trees of one changing program. A tree gives the numbers that a circuit of its whole
 * region would, up to rounding, so it does not matter to users which of the two a region gets. A
 * tree that meets anything it cannot hold is uprooted, and its atoms are handed back.
 */
public final class Forest {

  /** About 700 bytes each. */
  private static final int SUMMARIES_KEPT = 1 << 12;

  /** Hears what the trees conclude. */
  public interface Sink {
    void concluded(Atom atom, Estimate estimate);

    /** The atom has rules, but only a loop would support it. */
    void unsupported(Atom atom);
  }

  private final Map<Atom, Family> families = new HashMap<>();
  private final Set<JunctionTree> changing = new LinkedHashSet<>();
  private final Cache<ContentHash, List<Summary>> summaries = new Cache<>(SUMMARIES_KEPT);
  private final TableStore store;
  private final FactorWriter writer;
  private final int mostFractions;

  /** The store has room for a message of so many states for every second atom. */
  private int widest;

  /** Gets each atom that a tree lets go of. */
  private final Consumer<Atom> released;

  /** A forest for an evaluator whose settings {@linkplain Planner#allowsTrees allow} one. */
  public Forest(Evaluator evaluator, Consumer<Atom> released) {
    store = new TableStore(new SampleLayout(evaluator));
    writer = new FactorWriter(store);
    this.released = released;
    mostFractions = Planner.mostFractionsInATree(evaluator.settings());
  }

  public boolean isEmpty() {
    return families.isEmpty();
  }

  public boolean holds(Atom atom) {
    return families.containsKey(atom);
  }

  /** Whether messages are yet to be passed, or conclusions to be told. */
  public boolean hasWork() {
    return !changing.isEmpty();
  }

  /** Shows each tree's atoms, and what one pass over it costs. */
  public void forEachTree(BiConsumer<List<Atom>, Cost> visitor) {
    Map<JunctionTree, List<Atom>> trees = new HashMap<>();
    families.forEach(
        (atom, family) ->
            trees.computeIfAbsent(family.last().home().tree, tree -> new ArrayList<>()).add(atom));
    trees.forEach(
        (tree, atoms) -> {
          long[] states = {0};
          tree.forEachClique(clique -> states[0] += Variable.jointSize(clique.scope));
          visitor.accept(atoms, new Cost(Strategy.IN_A_TREE, states[0], store.layout().draws()));
        });
  }

  /** Takes in a region that no tree has any of, if a tree can hold it. */
  public boolean plant(Region region) {
    if (!hasFewLabels(region) || isTooWide(region)) {
      return false;
    }
    Revision revision = new Revision(families);
    revision.atoms.addAll(region.atoms());
    return apply(revision, atom -> {});
  }

  /**
   * Follows those changes that rules tie to a tree, and releases the others.
   *
   * @return the atoms that were read again, or that have joined a tree
   */
  public List<Atom> absorb(List<Atom> changes) {
    Revision revision = new Revision(families);
    for (Atom atom : changes) {
      if (!revision.offer(atom)) {
        released.accept(atom);
      }
    }
    if (revision.atoms.isEmpty() || !apply(revision, released)) {
      return List.of();
    }
    revision.atoms.stream().filter(Atom::isSettled).forEach(released);
    return revision.atoms.stream().filter(this::holds).toList();
  }

  /** Uproots the trees that hold any of these atoms, and releases their other ones. */
  public void uproot(List<Atom> atoms) {
    Set<JunctionTree> trees = new LinkedHashSet<>();
    for (Atom atom : atoms) {
      Family family = families.remove(atom);
      if (family != null) {
        trees.add(family.last().home().tree);
      }
    }
    trees.forEach(tree -> uproot(tree, released));
  }

  /**
   * Passes the messages of the trees that have changed, and tells what has moved. One whose
   * evidence is impossible is uprooted. If this throws, the next call goes on from there.
   */
  public void propagate(Sink sink) {
    while (!changing.isEmpty()) {
      JunctionTree tree = changing.iterator().next();
      widest = Math.max(widest, tree.widest);
      store.fit((long) families.size() * widest / 4);
      if (tree.propagate(store, this::read)) {
        tell(tree, sink);
        changing.remove(tree);
      } else {
        uproot(tree, released);
      }
    }
  }

  /**
   * Tells all the conclusions of the unfinished trees as vacuous, since any of them may yet move.
   */
  public void voidUnfinished(Sink sink) {
    for (JunctionTree tree : changing) {
      if (!tree.allUntold) {
        tree.forEachFamily(tree::list);
        tree.allUntold = true;
      }
      for (Family family : tree.untold) {
        if (family.standing == Family.Standing.UNTOLD) {
          tell(family, true, sink);
          family.standing = Family.Standing.VOIDED;
        }
      }
    }
  }

  /** What a tree would find only after reading every rule. */
  private boolean hasFewLabels(Region region) {
    SampleLayout layout = store.layout();
    Map<Long, Unknown> bySeed = new HashMap<>();
    for (Unknown unknown : region.unknowns()) {
      if (unknown != null && unknown.fault() == null && layout.fractionsOf(unknown.label()) > 0) {
        Unknown twin = bySeed.put(layout.seedOf(unknown), unknown);
        if ((twin != null && twin != unknown) || bySeed.size() > mostFractions) {
          return false;
        }
      }
    }
    return true;
  }

  /** A stop counts as yes: solving the region whole is what deals with stops. */
  private static boolean isTooWide(Region region) {
    try {
      return MinorWidth.of(region, Planner.TOO_WIDE_FOR_A_TREE) == Planner.TOO_WIDE_FOR_A_TREE;
    } catch (StepBudget.Interrupted stop) {
      return true;
    }
  }

  /** A revision takes time in proportion to its atoms, and is not stopped half way. */
  private boolean apply(Revision revision, Consumer<Atom> onFailure) {
    StepBudget.Watch watch = StepBudget.watch(null);
    boolean applied = false;
    try {
      revision.apply(writer, mostFractions);
      changing.addAll(revision.trees);
      applied = true;
    } catch (Unsuited | StepBudget.Interrupted refused) {
      // The regions are solved as wholes.
    } finally {
      StepBudget.watch(watch);
      if (!applied) {
        for (Atom atom : revision.atoms) {
          Family family = families.remove(atom);
          if (family != null) {
            revision.trees.add(family.last().home().tree);
          }
          onFailure.accept(atom);
        }
        revision.trees.forEach(tree -> uproot(tree, onFailure));
      }
    }
    return applied;
  }

  private void uproot(JunctionTree tree, Consumer<Atom> taker) {
    changing.remove(tree);
    tree.forEachFamily(
        family ->
            family.atoms.stream().filter(atom -> families.remove(atom) != null).forEach(taker));
  }

  /** Summarises the families of a clique whose belief is not the one from which they were read. */
  private void read(Clique clique) {
    for (Factor factor : clique.factors) {
      Family family = factor.family;
      if (family == null || family.atoms.stream().noneMatch(Atom::isQueried)) {
        continue;
      }
      if (family.atoms.size() == 1 && (family.seenTrue | family.seenFalse) != 0) {
        family.summaries = List.of(store.layout().certain(family.seenTrue != 0));
        continue;
      }
      Contraction belief = clique.belief(family.variable());
      if (!belief.name().equals(family.belief)) {
        family.summaries = summariesOf(family, belief);
        family.belief = belief.name();
        clique.tree.list(family);
      }
    }
  }

  private List<Summary> summariesOf(Family family, Contraction belief) {
    long[] states = family.variable().states;
    ContentHash name =
        new ContentHash.Builder().add(belief.name()).add(states).add(family.atoms.size()).build();
    List<Summary> found = summaries.get(name);
    if (found == null) {
      WeightTable table = store.once(belief);
      found = new ArrayList<>(family.atoms.size());
      for (int i = 0; i < family.atoms.size(); i++) {
        long bit = 1L << i;
        found.add(store.summarise(table, state -> (states[state] & bit) != 0));
      }
      summaries.put(name, found, found.size());
    }
    return found;
  }

  private void tell(JunctionTree tree, Sink sink) {
    tree.allUntold = false;
    for (Family family : tree.untold) {
      if (family.standing == Family.Standing.UNTOLD || family.standing == Family.Standing.VOIDED) {
        // Should the sink throw, some of its atoms may have been told.
        family.standing = Family.Standing.UNTOLD;
        tell(family, false, sink);
        family.standing = Family.Standing.TOLD;
      }
    }
    tree.untold = new ArrayList<>();
  }

  private void tell(Family family, boolean voided, Sink sink) {
    for (int i = 0; i < family.atoms.size(); i++) {
      Atom atom = family.atoms.get(i);
      boolean supported = (family.supported >> i & 1) == 1;
      if (atom.isQueried()) {
        double baseRate = atom.baseRate();
        sink.concluded(
            atom,
            !supported
                ? store.layout().certain(false).at(baseRate)
                : voided ? Summary.vacuous(baseRate) : family.summaries.get(i).at(baseRate));
      }
      if (!supported && atom.isDefined()) {
        sink.unsupported(atom);
      }
    }
  }
}
