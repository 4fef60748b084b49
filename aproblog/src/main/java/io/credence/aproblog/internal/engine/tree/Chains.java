package io.credence.aproblog.internal.engine.tree;

import io.credence.aproblog.internal.engine.cases.Cuts;
import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.ground.Rule;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Finds the long chains, as families come and go. A <i>step</i> leads from one named atom down to
 * another that a rule of the same origin derives, directly or through two more atoms. Each atom
 * knows its longest path of steps upwards and downwards, as far as that can matter.
 */
final class Chains {
  /** A path of so many steps is a long chain. */
  private static final int LONG = Cuts.MANY;

  private static final int MOST_BETWEEN = 2;

  private static final class Step {
    final Link from;
    final Link to;

    /** The rule on it that reads the upper atom. */
    final Rule first;

    boolean cut;

    Step(Link from, Link to, Rule first) {
      this.from = from;
      this.to = to;
      this.first = first;
    }
  }

  private static final class Link {
    final Atom atom;
    List<Step> above = List.of();
    final List<Step> below = new ArrayList<>(1);
    int up;
    int down;

    Link(Atom atom) {
      this.atom = atom;
    }
  }

  private final Map<Atom, Link> links = new HashMap<>();
  private final Map<String, Long> bits = new HashMap<>();
  private final FamilyGraph graph;

  Chains(FamilyGraph graph) {
    this.graph = graph;
  }

  /** Whether this is the first edge of a step on a long chain. */
  boolean cuts(Family.Edge edge) {
    Link link = links.get(edge.atom());
    return link != null
        && link.below.stream().anyMatch(step -> step.cut && step.first == edge.rule());
  }

  /**
   * Follows a change.
   *
   * @param read the atoms that have been read, from the top down
   * @param changed the atoms from before whose rules, evidence or readers have changed
   * @param recut gets each atom whose edges may now be cut differently
   */
  void update(List<Atom> read, Set<Atom> changed, Consumer<Atom> recut) {
    Set<Atom> others = withReaders(changed);
    List<Atom> atoms = new ArrayList<>(read);
    read.forEach(others::remove);
    atoms.addAll(others);
    Set<Link> moved = new LinkedHashSet<>();
    for (Atom atom : atoms) {
      List<Step> steps = new ArrayList<>(0);
      Family family = graph.familyOf(atom);
      if (family != null
          && family.gate == null
          && !atom.isAuxiliary()
          && mayHaveAbove(family, originsOf(family), MOST_BETWEEN)) {
        List<Rule> rules = rulesOf(atom);
        search(atom, rules, rules, List.of(family), steps);
      }
      Link link = links.get(atom);
      if (link != null) {
        for (Step old : link.above) {
          old.from.below.remove(old);
          moved.add(old.from);
          if (old.cut && steps.stream().noneMatch(step -> takesOver(step, old))) {
            recut.accept(old.from.atom);
          }
        }
        link.above = List.copyOf(steps);
        for (Step step : steps) {
          step.from.below.add(step);
          moved.add(step.from);
        }
        moved.add(link);
      }
    }
    measure(moved);
    for (Link link : moved) {
      link.above.forEach(step -> judge(step, recut));
      link.below.forEach(step -> judge(step, recut));
      if (link.above.isEmpty() && link.below.isEmpty()) {
        links.remove(link.atom);
      }
    }
  }

  private static boolean takesOver(Step step, Step old) {
    boolean same = step.from == old.from && step.first == old.first && !step.cut;
    step.cut |= same;
    return same;
  }

  /** The atoms whose steps upwards could come to one of these. */
  private Set<Atom> withReaders(Collection<Atom> changed) {
    Set<Atom> all = new LinkedHashSet<>(changed);
    Collection<Atom> last = changed;
    for (int depth = 0; depth <= MOST_BETWEEN; depth++) {
      List<Atom> next = new ArrayList<>();
      boolean near = depth == 0;
      for (Atom atom : last) {
        graph.forEachReader(
            atom,
            (edge, reader) -> {
              if (reader.gate == null && (near || !graph.isShared(edge))) {
                Arrays.stream(edge.rule().heads()).filter(all::add).forEach(next::add);
              }
            });
      }
      last = next;
    }
    return all;
  }

  /** False only if no family so near above has one of these origins. It spares most searches. */
  private boolean mayHaveAbove(Family family, long origins, int between) {
    for (Family.Edge edge : family.edges) {
      Family parent = graph.familyOf(edge.atom());
      if (parent != null
          && parent.gate == null
          && !graph.isShared(edge)
          && ((originsOf(parent) & origins) != 0
              || (between > 0 && mayHaveAbove(parent, origins, between - 1)))) {
        return true;
      }
    }
    return false;
  }

  /** Past 64 written rules, several have one bit. */
  private long originsOf(Family family) {
    if (family.origins == 0) {
      for (Atom atom : family.atoms) {
        for (Rule rule : LiveRules.allOf(atom)) {
          family.origins |= bits.computeIfAbsent(rule.origin().name(), name -> 1L << bits.size());
        }
      }
    }
    return family.origins;
  }

  /** Finds the steps to {@code end} that pass through these rules, which the path has led to. */
  private void search(
      Atom end, List<Rule> own, List<Rule> rules, List<Family> path, List<Step> steps) {
    for (Rule rule : rules) {
      for (Atom atom : LiveRules.readBy(rule)) {
        Family family = graph.familyOf(atom);
        if (family == null
            || family == path.get(0)
            || family.gate != null
            || LiveRules.isObserved(atom)
            || graph.isShared(new Family.Edge(atom, rule))) {
          continue;
        }
        List<Rule> theirs = rulesOf(atom);
        if (!atom.isAuxiliary()
            && family != path.get(path.size() - 1)
            && shareAnOrigin(own, theirs)) {
          steps.add(new Step(linkOf(atom), linkOf(end), rule));
        } else if (path.size() <= MOST_BETWEEN) {
          List<Family> longer = new ArrayList<>(path);
          longer.add(family);
          search(end, own, theirs, longer, steps);
        }
      }
    }
  }

  private static List<Rule> rulesOf(Atom atom) {
    List<Rule> rules = LiveRules.allOf(atom);
    rules.removeIf(
        rule ->
            !LiveRules.canFire(rule)
                || (rule.unknown() == null && LiveRules.readBy(rule).isEmpty()));
    return rules;
  }

  private static boolean shareAnOrigin(List<Rule> some, List<Rule> others) {
    String tried = null;
    for (Rule one : some) {
      String name = one.origin().name();
      for (int i = 0; i < others.size() && !name.equals(tried); i++) {
        if (name.equals(others.get(i).origin().name())) {
          return true;
        }
      }
      tried = name;
    }
    return false;
  }

  private Link linkOf(Atom atom) {
    return links.computeIfAbsent(atom, Link::new);
  }

  /** Passes the lengths on from these links, and adds those whose lengths change. */
  private static void measure(Set<Link> moved) {
    List<Link> seeds = new ArrayList<>(moved);
    measure(seeds, true, moved);
    Collections.reverse(seeds);
    measure(seeds, false, moved);
  }

  private static void measure(List<Link> seeds, boolean upwards, Set<Link> moved) {
    for (Deque<Link> waiting = new ArrayDeque<>(seeds); !waiting.isEmpty(); ) {
      Link link = waiting.remove();
      int length = 0;
      for (Step step : upwards ? link.above : link.below) {
        length = Math.min(LONG, Math.max(length, 1 + (upwards ? step.from.up : step.to.down)));
      }
      if (upwards && length != link.up) {
        link.up = length;
        moved.add(link);
        link.below.forEach(step -> waiting.add(step.to));
      } else if (!upwards && length != link.down) {
        link.down = length;
        moved.add(link);
        link.above.forEach(step -> waiting.add(step.from));
      }
    }
  }

  private static void judge(Step step, Consumer<Atom> recut) {
    if (step.cut != (step.from.up + 1 + step.to.down >= LONG)) {
      step.cut = !step.cut;
      recut.accept(step.from.atom);
    }
  }
}
