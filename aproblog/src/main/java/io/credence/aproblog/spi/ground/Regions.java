package io.credence.aproblog.spi.ground;

import io.credence.aproblog.internal.collect.PagedList;
import io.credence.aproblog.internal.collect.Rows;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;

/** Finds the regions around given atoms, in time proportional to their size. */
public final class Regions {
  private Regions() {}

  /**
   * Visits each region that holds one of the seeds, once, with the number of atoms visited so far.
   * The visitor must not change the program, or start another walk over it.
   */
  public static void around(List<Atom> seeds, ObjIntConsumer<Region> visitor) {
    List<Atom> visited = new PagedList<>();
    RegionWalk walk = new RegionWalk();
    try {
      for (Atom seed : seeds) {
        if (seed.index < 0) {
          Region region = seed.isSettled() ? settled(seed) : walk.from(seed);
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

  /**
   * Whether the atom's region has at least so many atoms, in time that grows only with that number.
   *
   * @param known atoms whose regions are known to have, to which it adds those that it has met
   */
  public static boolean reaches(Atom start, int count, Set<Atom> known) {
    Set<Atom> found = new HashSet<>(List.of(start));
    Deque<Atom> waiting = new ArrayDeque<>(found);
    boolean large = known.contains(start);
    while (!large && !waiting.isEmpty()) {
      Atom atom = waiting.remove();
      for (int i = 0; !large && i < atom.mentionCount(); i++) {
        Rule rule = atom.mention(i);
        for (Atom[] side : List.of(rule.heads(), rule.positive(), rule.negative())) {
          for (Atom next : side) {
            if (rule.isInProgram() && !next.isSettled() && found.add(next)) {
              waiting.add(next);
              large |= found.size() >= count || known.contains(next);
            }
          }
        }
      }
    }
    if (large) {
      known.addAll(found);
    }
    return large;
  }

  /** A part of a region: rules that could fire, and all their atoms that are not settled. */
  public static Region of(List<Atom> atoms, List<Rule> rules) {
    try {
      for (int i = 0; i < atoms.size(); i++) {
        atoms.get(i).index = i;
      }
      return new RegionWalk().of(atoms, rules);
    } finally {
      atoms.forEach(atom -> atom.index = -1);
    }
  }

  private static Region settled(Atom atom) {
    atom.index = 0;
    List<Rule> rules = atom.definitions();
    Rows heads = new Rows(rules.size(), rules.size());
    Rows bodies = new Rows(rules.size(), 0);
    @Nullable Unknown[] unknowns = new Unknown[rules.size()];
    for (Rule rule : rules) {
      unknowns[heads.rows()] = rule.unknown();
      for (Atom head : rule.heads()) {
        heads.add(head == atom ? 0 : -1);
      }
      heads.endRow();
      bodies.endRow();
    }
    return new Region(List.of(atom), rules, heads, bodies, unknowns, new boolean[rules.size()]);
  }
}
