package io.credence.aproblog.internal.engine.tree;

import io.credence.aproblog.Estimate;
import io.credence.aproblog.Method;
import io.credence.aproblog.internal.engine.circuit.StepBudget;
import io.credence.aproblog.internal.engine.evaluate.Evaluator;
import io.credence.aproblog.internal.engine.evaluate.SampleLayout;
import io.credence.aproblog.internal.engine.evaluate.value.Summary;
import io.credence.aproblog.internal.engine.message.TableStore;
import io.credence.aproblog.internal.engine.plan.Cost;
import io.credence.aproblog.internal.engine.plan.Planner;
import io.credence.aproblog.internal.engine.plan.Strategy;
import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.ground.Observation;
import io.credence.aproblog.spi.ground.Origin;
import io.credence.aproblog.spi.ground.Region;
import io.credence.aproblog.spi.ground.Regions;
import io.credence.aproblog.spi.ground.Rule;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The junction trees of one changing program. A tree gives the numbers that a circuit of its whole
 * region would, up to rounding, so it does not matter to users which of the two a region gets. A
 * tree that meets anything it cannot hold is uprooted, and its atoms are handed back.
 */
public final class Forest {
  /** Hears what the trees conclude. */
  public interface Sink {
    void concluded(Atom atom, Estimate estimate);

    /** The atom has rules, but only a loop would support it. */
    void unsupported(Atom atom);
  }

  /** Solves a small excerpt of a large region. */
  public interface Circuits {
    /** The exact estimates that it can give for the atoms that are asked for. */
    Map<Atom, Estimate> solve(
        Region excerpt, Predicate<Atom> asked, Function<Atom, List<Observation>> evidence);
  }

  private final Agenda agenda = new Agenda();
  private final Evaluator evaluator;
  private TableStore store;
  private BeliefReader reader;
  private final FactorWriter writer;
  private final Membership membership;
  private final FamilyGraph graph;

  private final Mending mending;

  /** The steps of the stores that it has let go of. */
  private long earlierSteps;

  private int samples;

  /** The store has room for a message of so many states for every second atom. */
  private int widest;

  /** Gets each atom that a tree lets go of. */
  private final Consumer<Atom> released;

  private @Nullable Origin obstacle;

  /** A forest for an evaluator whose settings {@linkplain Planner#allowsTrees allow} one. */
  public Forest(Evaluator evaluator, Circuits circuits, Consumer<Atom> released) {
    this.evaluator = evaluator;
    samples = evaluator.settings().samples();
    store = new TableStore(new SampleLayout(evaluator, samples));
    writer = new FactorWriter(new Seeds(store.layout()));
    membership = new Membership(writer.seeds, agenda, evaluator.settings().method() == Method.AUTO);
    graph = membership.graph;
    reader = new BeliefReader(store);
    mending = new Mending(graph, agenda, circuits);
    this.released = released;
  }

  public boolean isEmpty() {
    return graph.size() == 0;
  }

  public boolean holds(Atom atom) {
    return graph.beliefOf(atom) != null;
  }

  /** Whether messages are yet to be passed, or conclusions to be told. */
  public boolean hasWork() {
    return !agenda.isEmpty();
  }

  /** How many weights it has computed, each with all its draws, and cliques it has visited. */
  public long steps() {
    return earlierSteps + store.computed() + reader.visits;
  }

  /** The rule that last tied a region too tightly for a tree, if any has since the last call. */
  public @Nullable Origin takeObstacle() {
    Origin taken = obstacle;
    obstacle = null;
    return taken;
  }

  /** Shows each tree's atoms, and what one pass over it costs. */
  public void forEachTree(BiConsumer<List<Atom>, Cost> visitor) {
    Map<JunctionTree, List<Atom>> trees = new HashMap<>();
    graph.forEach(
        (atom, belief) ->
            trees.computeIfAbsent(belief.family().tree(), tree -> new ArrayList<>()).add(atom));
    trees.forEach(
        (tree, atoms) -> {
          long[] states = {0};
          tree.forEachClique(clique -> states[0] += Variable.jointSize(clique.scope));
          if (atoms.size() >= Planner.FEWEST_ATOMS_IN_A_TREE) {
            visitor.accept(atoms, new Cost(Strategy.IN_A_TREE, states[0], store.layout().draws()));
          }
        });
  }

  /** Takes in a region that no tree has any of, if a tree can hold it. */
  public boolean plant(Region region) {
    obstacle = null;
    if (Width.isHopeless(region)) {
      return false;
    }
    Revision revision = new Revision(membership, writer, agenda);
    region.atoms().stream()
        .filter(atom -> !atom.isPartOfACount())
        .forEach(revision.reach.atoms::add);
    return apply(revision, atom -> {});
  }

  /**
   * Follows those changes that rules tie to a tree, and releases the others.
   *
   * @param rules the rules of watched atoms that have changed
   * @return the atoms that were read again, or that have joined a tree
   */
  public List<Atom> absorb(List<Atom> changes, List<Rule> rules) {
    Revision revision = new Revision(membership, writer, agenda);
    Reach reach = revision.reach;
    for (Atom atom : changes) {
      if (!reach.offer(atom)) {
        released.accept(atom);
      }
    }
    rules.forEach(reach::offer);
    if (!membership.postponed.isEmpty() && reach.atoms.stream().anyMatch(LiveRules::isObserved)) {
      reach.includeAll(membership.postponed);
    }
    if ((reach.atoms.isEmpty() && reach.terms.isEmpty()) || !apply(revision, released)) {
      return List.of();
    }
    for (Atom atom : reach.atoms) {
      if (atom.isSettled()) {
        released.accept(atom);
      }
    }
    if (writer.seeds.areAnyByName()
        || graph.readsObservedAtoms()
        || samples < evaluator.settings().samples()) {
      releaseSmallRegions(changes);
    }
    List<Atom> held = new ArrayList<>(reach.atoms);
    held.removeIf(atom -> !holds(atom));
    return held;
  }

  /** Uproots the trees that hold any of these atoms, and releases their other ones. */
  public void uproot(List<Atom> atoms) {
    Set<JunctionTree> trees = new LinkedHashSet<>();
    for (Atom atom : atoms) {
      Family family = graph.familyOf(atom);
      if (family != null) {
        trees.add(family.tree());
      }
    }
    if (!trees.isEmpty()) {
      Set<Atom> given = new HashSet<>(atoms);
      membership.uproot(
          trees,
          List.of(),
          atom -> {
            if (!given.contains(atom)) {
              released.accept(atom);
            }
          });
    }
  }

  /**
   * Takes as many draws as the shared causes now call for.
   *
   * @return true if tables were computed with others, so that it has released all its atoms
   */
  public boolean fitDraws() {
    int due = dueDraws();
    if (due == samples || isEmpty()) {
      return false;
    }
    boolean used = store.computed() > 0;
    if (used) {
      Set<JunctionTree> trees = new LinkedHashSet<>();
      graph.forEach((atom, belief) -> trees.add(belief.family().tree()));
      membership.uproot(trees, List.of(), released);
      writer.forgetConditionals();
    }
    samples = due;
    earlierSteps = steps();
    store = new TableStore(new SampleLayout(evaluator, samples));
    reader = new BeliefReader(store);
    return used;
  }

  /**
   * Passes the messages of the trees that have changed, and tells what has moved. If this throws,
   * the next call goes on from there.
   *
   * @return false if it has stopped at a tree that it had to uproot, as for impossible evidence
   */
  public boolean propagate(Sink sink) {
    while (!agenda.unplaced.isEmpty()) {
      Part part = agenda.unplaced.iterator().next();
      agenda.unplaced.remove(part);
      part.place();
    }
    agenda.summations.forEach(summation -> summation.place(store.layout().draws()));
    if (!propagate(agenda.trees, sink)) {
      return false;
    }
    while (!agenda.summations.isEmpty()) {
      Summation summation = agenda.summations.iterator().next();
      try {
        summation.refresh();
        agenda.summations.remove(summation);
      } catch (Unsuited refused) {
        obstacle = refused.rule;
        membership.uproot(List.of(summation.result.home().tree), List.of(), released);
        return false;
      }
    }
    return propagate(agenda.summedTrees, sink);
  }

  /**
   * Tells all the conclusions of the unfinished trees as vacuous, since any of them may yet move.
   */
  public void voidUnfinished(Sink sink) {
    for (Summation summation : membership.summations) {
      if (agenda.summations.contains(summation)
          || summation.trees().stream().anyMatch(agenda.trees::contains)) {
        agenda.add(summation.result.home().tree);
      }
    }
    for (JunctionTree tree :
        Stream.concat(agenda.trees.stream(), agenda.summedTrees.stream()).toList()) {
      if (!tree.allUntold) {
        tree.forEachFactor(factor -> Optional.ofNullable(factor.belief).ifPresent(tree::list));
        tree.allUntold = true;
      }
      for (Belief belief : tree.untold) {
        if (belief.standing == Belief.Standing.UNTOLD && !belief.family().retired) {
          tell(belief, null, sink);
          belief.standing = Belief.Standing.VOIDED;
        }
      }
    }
  }

  private boolean propagate(Set<JunctionTree> trees, Sink sink) {
    while (!trees.isEmpty()) {
      JunctionTree tree = trees.iterator().next();
      widest = Math.max(widest, tree.widest);
      store.fit((long) graph.size() * widest / 4, widest);
      if (!reader.update(tree)) {
        membership.uproot(List.of(tree), List.of(), released);
        return false;
      }
      tell(tree, sink);
      trees.remove(tree);
    }
    return true;
  }

  /**
   * A small region has all its draws, draws the labels that read facts in another way, and lets a
   * case pass through observed facts. So it must leave the trees.
   */
  private void releaseSmallRegions(List<Atom> changes) {
    Set<Atom> inLarge = new HashSet<>();
    for (Atom atom : changes) {
      if (holds(atom) && !Regions.reaches(atom, Planner.FEWEST_ATOMS_IN_A_TREE, inLarge)) {
        released.accept(atom);
        uproot(List.of(atom));
      }
    }
  }

  /** A revision takes time in proportion to its atoms, and is not stopped half way. */
  private boolean apply(Revision revision, Consumer<Atom> onFailure) {
    StepBudget.Watch watch = StepBudget.watch(null);
    boolean applied = false;
    try {
      revision.apply();
      if (!haveRoom(revision.trees)) {
        throw new Unsuited(null);
      }
      applied = true;
    } catch (Unsuited refused) {
      obstacle = refused.rule;
    } catch (StepBudget.Interrupted stop) {
      // The regions are solved as wholes.
    } finally {
      StepBudget.watch(watch);
      if (!applied) {
        revision.abandon(onFailure);
      }
    }
    return applied;
  }

  /** Whether the heap can hold their messages, with the draws that are due. */
  private boolean haveRoom(Set<JunctionTree> trees) {
    int most = Math.max(Junction.MOST_STATES, store.mostStates(dueDraws()));
    for (JunctionTree tree : trees) {
      if (tree.widest > most) {
        return false;
      }
    }
    return true;
  }

  private int dueDraws() {
    return Planner.drawsInTrees(evaluator.settings().samples(), membership.sharedStates());
  }

  private void tell(JunctionTree tree, Sink sink) {
    tree.allUntold = false;
    Function<Atom, Optional<Estimate>> better = mending.of(roughIn(tree));
    for (Belief belief : tree.untold) {
      if (belief.standing != Belief.Standing.TOLD && !belief.family().retired) {
        // Should the sink throw, some of its atoms may have been told.
        belief.standing = Belief.Standing.UNTOLD;
        tell(belief, better, sink);
        belief.standing = Belief.Standing.TOLD;
      }
    }
    tree.untold = new ArrayList<>();
  }

  /** The atoms that are yet to be told, and whose means the draws give poorly. */
  private static List<Atom> roughIn(JunctionTree tree) {
    List<Atom> rough = new ArrayList<>(0);
    for (Belief belief : tree.untold) {
      for (int i = 0; i < belief.summaries.size() && !belief.family().retired; i++) {
        if (belief.summaries.get(i).isRough()
            && belief.standing != Belief.Standing.TOLD
            && belief.atoms.get(i).isQueried()) {
          rough.add(belief.atoms.get(i));
        }
      }
    }
    return rough;
  }

  /** {@code better} is null if the belief is to be told as vacuous. */
  private void tell(Belief belief, @Nullable Function<Atom, Optional<Estimate>> better, Sink sink) {
    for (int i = 0; i < belief.atoms.size(); i++) {
      Atom atom = belief.atoms.get(i);
      boolean supported = (belief.supported >> i & 1) == 1;
      if (atom.isQueried()) {
        Estimate estimate;
        if (!supported) {
          estimate = store.layout().certain(false).at(atom.baseRate());
        } else if (better == null) {
          estimate = Summary.vacuous(atom.baseRate());
        } else {
          estimate = better.apply(atom).orElse(belief.summaries.get(i).at(atom.baseRate()));
        }
        sink.concluded(atom, estimate);
      }
      if (!supported && atom.isDefined()) {
        sink.unsupported(atom);
      }
    }
  }
}
