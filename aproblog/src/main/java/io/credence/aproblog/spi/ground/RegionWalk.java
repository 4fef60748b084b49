package io.credence.aproblog.spi.ground;

import io.credence.aproblog.internal.collect.Ints;
import io.credence.aproblog.internal.collect.LongIndex;
import io.credence.aproblog.internal.collect.PagedList;
import io.credence.aproblog.internal.collect.Rows;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Writes down regions, one after another. A large one's rules and atoms lie all over memory, so
 * they are taken in batches, and all that needs a batch is done while it is in the cache.
 */
final class RegionWalk {
  private static final int USUAL_ATOMS = 16;
  private static final int BATCH = 128;

  /**
   * More rules stay in the order of the walk, like the atoms. Their arrays outgrow the memory's
   * cache, and later steps then read them nearly in order.
   */
  private static final int MOST_RULES_TO_SORT = 1 << 16;

  private final PagedList<Rule> batch = new PagedList<>();

  /** The rules that were met, and cannot fire. */
  private final PagedList<Rule> idle = new PagedList<>();

  // The others, in the order of the walk.
  private final PagedList<Rule> rules = new PagedList<>();
  private final Rows heads = new Rows(0, 0);
  private final Rows bodies = new Rows(0, 0);

  /** The region of an atom that is not settled. Its atoms are left with their numbers. */
  Region from(Atom seed) {
    List<Atom> atoms = new PagedList<>(USUAL_ATOMS);
    seed.index = 0;
    atoms.add(seed);
    for (int next = 0; next < atoms.size(); ) {
      while (next < atoms.size() && batch.size() < BATCH) {
        meetRulesOf(atoms.get(next++));
      }
      for (int i = 0; i < batch.size(); i++) {
        Rule rule = batch.get(i);
        reach(rule.heads(), atoms);
        reach(rule.positive(), atoms);
        reach(rule.negative(), atoms);
        if (rule.needsWhatIsFalse()) {
          idle.add(rule);
        } else {
          write(rule);
        }
      }
      batch.clear();
    }
    while (!idle.isEmpty()) {
      idle.pop().forgetSeen();
    }
    return finish(atoms, rules.size() <= MOST_RULES_TO_SORT ? byPosition() : asWritten());
  }

  /** A region of just these rules, whose atoms have their numbers. */
  Region of(List<Atom> atoms, List<Rule> given) {
    given.forEach(this::write);
    return finish(atoms, asWritten());
  }

  private void meetRulesOf(Atom atom) {
    for (int i = 0; i < atom.mentionCount(); i++) {
      Rule rule = atom.mention(i);
      if (rule.see()) {
        batch.add(rule);
      }
    }
  }

  private static void reach(Atom[] side, List<Atom> atoms) {
    for (Atom atom : side) {
      if (atom.index < 0 && !atom.isSettled()) {
        atom.index = atoms.size();
        atoms.add(atom);
      }
    }
  }

  private void write(Rule rule) {
    rules.add(rule);
    for (Atom head : rule.heads()) {
      heads.add(head.isSettled() ? -1 : head.index);
    }
    heads.endRow();
    addLiterals(rule.positive(), 0);
    addLiterals(rule.negative(), 1);
    bodies.endRow();
  }

  private void addLiterals(Atom[] side, int sign) {
    for (Atom atom : side) {
      if (!atom.isSettled()) {
        bodies.add(atom.index * 2 + sign);
      }
    }
  }

  private int[] asWritten() {
    return Ints.upTo(rules.size());
  }

  private int[] byPosition() {
    long[] pairs = new long[rules.size()];
    int[] order = new int[pairs.length];
    for (int i = 0; i < pairs.length; i++) {
      pairs[i] = LongIndex.pair(rules.get(i).position, i);
    }
    Arrays.sort(pairs);
    for (int i = 0; i < pairs.length; i++) {
      order[i] = (int) pairs[i];
    }
    return order;
  }

  private Region finish(List<Atom> atoms, int[] order) {
    List<Rule> ordered = new PagedList<>(order.length);
    @Nullable Unknown[] unknowns = new Unknown[order.length];
    boolean[] blocked = new boolean[order.length];
    for (int i = 0; i < order.length; i++) {
      Rule rule = rules.get(order[i]);
      rule.forgetSeen();
      ordered.add(rule);
      unknowns[i] = rule.unknown();
      blocked[i] = rule.negatesWhatIsTrue();
    }
    Region region =
        new Region(atoms, ordered, heads.inOrder(order), bodies.inOrder(order), unknowns, blocked);
    rules.clear();
    heads.clear();
    bodies.clear();
    return region;
  }
}
