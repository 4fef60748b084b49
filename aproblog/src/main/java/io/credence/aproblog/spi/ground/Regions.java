package io.credence.aproblog.spi.ground;

import io.credence.aproblog.internal.collect.PagedList;
import io.credence.aproblog.internal.collect.Rows;
import java.util.List;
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
