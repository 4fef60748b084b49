package io.credence.aproblog.internal.engine.tree;

import io.credence.aproblog.Estimate;
import io.credence.aproblog.Method;
import io.credence.aproblog.Settings;
import io.credence.aproblog.internal.collect.Cache;
import io.credence.aproblog.internal.collect.ContentHash;
import io.credence.aproblog.internal.engine.approximate.MinorWidth;
import io.credence.aproblog.internal.engine.circuit.StepBudget;
import io.credence.aproblog.internal.engine.evaluate.Evaluator;
import io.credence.aproblog.internal.engine.evaluate.LaneLayout;
import io.credence.aproblog.internal.engine.evaluate.value.Summary;
import io.credence.aproblog.internal.engine.message.Contraction;
import io.credence.aproblog.internal.engine.message.TableStore;
import io.credence.aproblog.internal.engine.message.WeightTable;
import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.ground.Region;
import io.credence.aproblog.spi.ground.Unknown;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/**
 * The junction trees of one changing program. A tree gives the numbers that a circuit of its whole
 * region would, up to rounding, so it does not matter to users which of the two a region gets. A
 * tree that meets anything it cannot hold is uprooted, and its atoms are handed back.
 */
public final class Forest {
  /** A smaller region is solved again in about the time that passing its messages would take. */
  public static final int FEWEST_ATOMS = 128;

  /** Three times the width of the largest clique. So wide a region is not worth reading. */
  private static final int TOO_WIDE = 30;

  /** Each message carries a slope for every break, and the store keeps the draws of each. */
  private static final int MOST_STICKS = 128;

  /** With more draws, the messages that a tree must keep would take more memory than the facts. */
  private static final int MOST_SAMPLES = 1 << 15;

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
  private final int mostSticks;

  /** The store has room for a message of so many states for every second atom. */
  private int widest;

  /** Gets each atom that a tree lets go of. */
  private final Consumer<Atom> released;

  /** A forest for an evaluator whose settings it {@link #suits}. */
  public Forest(Evaluator evaluator, Consumer<Atom> released) {
    store = new TableStore(new LaneLayout(evaluator));
    writer = new FactorWriter(store);
    this.released = released;
    // With more breaks than this, auto would not trouble with a circuit's slopes.
    Settings settings = evaluator.settings();
    mostSticks =
        settings.method() == Method.AUTO
            ? Math.min(MOST_STICKS, settings.samples() / 4)
            : MOST_STICKS;
  }

  /**
   * Whether trees can serve these settings. The paper's two semirings give numbers that depend on
   * the circuit, and a lowered budget asks for refusals that only compiling can decide.
   */
  public static boolean suits(Settings settings) {
    return settings.method() != Method.SUBJECTIVE_LOGIC
        && settings.method() != Method.BETA_SEMIRING
        && settings.budget() >= Settings.defaults().budget()
        && settings.samples() <= MOST_SAMPLES;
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
    LaneLayout layout = store.layout();
    Map<Long, Unknown> bySeed = new HashMap<>();
    for (Unknown unknown : region.unknowns()) {
      if (unknown != null && unknown.fault() == null && layout.sticksOf(unknown.label()) > 0) {
        Unknown twin = bySeed.put(layout.seedOf(unknown), unknown);
        if ((twin != null && twin != unknown) || bySeed.size() > mostSticks) {
          return false;
        }
      }
    }
    return true;
  }

  /** A stop counts as yes: solving the region whole is what deals with stops. */
  private static boolean isTooWide(Region region) {
    try {
      return MinorWidth.of(region, TOO_WIDE) == TOO_WIDE;
    } catch (StepBudget.Interrupted stop) {
      return true;
    }
  }

  /** A revision takes time in proportion to its atoms, and is not stopped half way. */
  private boolean apply(Revision revision, Consumer<Atom> onFailure) {
    StepBudget.Watch watch = StepBudget.watch(null);
    boolean applied = false;
    try {
      revision.apply(writer, mostSticks);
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
