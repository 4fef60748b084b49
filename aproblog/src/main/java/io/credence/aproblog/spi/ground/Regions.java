package io.credence.aproblog.spi.ground;

import io.credence.aproblog.internal.collect.LongIndex;
import io.credence.aproblog.internal.collect.PagedList;
import io.credence.aproblog.internal.collect.Rows;
import java.util.Arrays;
import java.util.List;
import java.util.function.ObjIntConsumer;

/** Finds the regions around given atoms, in time proportional to their size. */
public final class Regions {

  private static final int USUAL_ATOMS = 16;

  /**
   * More rules stay in the order of the walk, like the atoms. Their arrays outgrow the memory's
   * cache, and later steps then read them nearly in order.
   */
  private static final int MOST_RULES_TO_SORT = 1 << 16;

  private Regions() {}

  /**
   * Visits each region that holds one of the seeds, once, with the number of atoms visited so far.
   * The visitor must not change the program, or start another walk over it.
   */
  public static void around(List<Atom> seeds, ObjIntConsumer<Region> visitor) {
    List<Atom> visited = new PagedList<>();
    PagedList<Rule> scratch = new PagedList<>();
    try {
      for (Atom seed : seeds) {
        if (seed.index < 0) {
          Region region = seed.isSettled() ? settled(seed) : grow(seed, scratch);
          for (int i = 0; i < region.atoms().size(); i++) {
            visited.add(region.atoms().get(i));
          }
          visitor.accept(region, visited.size());
        }
      }
    } finally {
      for (Atom atom : visited) {
        atom.index = -1;
      }
    }
  }

  /** A part of a region: rules that could fire, and all their atoms that are not settled. */
  public static Region of(List<Atom> atoms, List<Rule> rules) {
    try {
      for (int i = 0; i < atoms.size(); i++) {
        atoms.get(i).index = i;
      }
      return number(atoms, rules);
    } finally {
      atoms.forEach(atom -> atom.index = -1);
    }
  }

  private static Region settled(Atom atom) {
    atom.index = 0;
    List<Rule> rules = atom.definitions();
    Rows heads = new Rows(rules.size(), rules.size());
    Rows bodies = new Rows(rules.size(), 0);
    for (Rule rule : rules) {
      for (Atom head : rule.heads()) {
        heads.add(head == atom ? 0 : -1);
      }
      heads.endRow();
      bodies.endRow();
    }
    return new Region(List.of(atom), rules, heads, bodies, new boolean[rules.size()]);
  }

  private static Region grow(Atom seed, PagedList<Rule> found) {
    List<Atom> atoms = new PagedList<>(USUAL_ATOMS);
    seed.index = 0;
    atoms.add(seed);
    for (int next = 0; next < atoms.size(); next++) {
      Atom atom = atoms.get(next);
      for (int i = 0; i < atom.mentionCount(); i++) {
        Rule rule = atom.mention(i);
        if (rule.isInProgram() && rule.position < Rule.SEEN) {
          rule.position += Rule.SEEN;
          found.add(rule);
          reach(rule.heads(), atoms);
          reach(rule.positive(), atoms);
          reach(rule.negative(), atoms);
        }
      }
    }
    boolean sorts = found.size() <= MOST_RULES_TO_SORT;
    long[] order = new long[sorts ? found.size() : 0];
    List<Rule> rules = new PagedList<>(found.size());
    int kept = 0;
    for (int i = 0; i < found.size(); i++) {
      Rule rule = found.get(i);
      rule.position -= Rule.SEEN;
      if (rule.needsWhatIsFalse()) {
        continue;
      }
      if (sorts) {
        order[kept++] = LongIndex.pair(rule.position, i);
      } else {
        rules.add(rule);
      }
    }
    Arrays.sort(order, 0, kept);
    for (int i = 0; i < kept; i++) {
      rules.add(found.get((int) order[i]));
    }
    found.clear();
    return number(atoms, rules);
  }

  private static void reach(Atom[] side, List<Atom> atoms) {
    for (Atom atom : side) {
      if (atom.index < 0 && !atom.isSettled()) {
        atom.index = atoms.size();
        atoms.add(atom);
      }
    }
  }

  private static Region number(List<Atom> atoms, List<Rule> rules) {
    Rows heads = new Rows(rules.size(), rules.size());
    Rows bodies = new Rows(rules.size(), rules.size());
    boolean[] blocked = new boolean[rules.size()];
    for (int i = 0; i < rules.size(); i++) {
      Rule rule = rules.get(i);
      blocked[heads.rows()] = rule.negatesWhatIsTrue();
      for (Atom head : rule.heads()) {
        heads.add(head.isSettled() ? -1 : head.index);
      }
      heads.endRow();
      addLiterals(rule.positive(), 0, bodies);
      addLiterals(rule.negative(), 1, bodies);
      bodies.endRow();
    }
    return new Region(atoms, rules, heads, bodies, blocked);
  }

  private static void addLiterals(Atom[] side, int sign, Rows bodies) {
    for (Atom atom : side) {
      if (!atom.isSettled()) {
        bodies.add(atom.index * 2 + sign);
      }
    }
  }
}
