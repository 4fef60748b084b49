package io.credence.aproblog.internal.engine.infer;

import io.credence.aproblog.internal.engine.factor.Families;
import io.credence.aproblog.internal.engine.split.Dependencies;
import io.credence.aproblog.spi.ground.Region;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.Set;

/**
 * Finds the atoms that sum up many others, or follow from one that does, and on which no evidence
 * depends. The other atoms of a region can be solved without them.
 */
final class WideReaders {
  /** A summary reads at least so many atoms that are asked for, directly or through hidden ones. */
  private static final int MANY = 12;

  private WideReaders() {}

  static BitSet in(SplitRegion split) {
    Dependencies dependencies = split.dependencies;
    Region region = split.region();
    Families families = Families.of(split.asked.length, region.heads(), region.bodies());
    BitSet relevant = new BitSet();
    split.evidence.forEach(seen -> relevant.set(families.familyOf(seen.atom())));
    for (int family = relevant.length() - 1;
        family >= 0;
        family = relevant.previousSetBit(family - 1)) {
      parentsOf(families, family, dependencies)
          .forEach(atom -> relevant.set(families.familyOf(atom)));
    }
    BitSet found = new BitSet();
    int[] read = new int[families.size()];
    for (int family = relevant.nextClearBit(0);
        family < read.length;
        family = relevant.nextClearBit(family + 1)) {
      for (int atom : parentsOf(families, family, dependencies)) {
        int behind = split.asked[atom] ? 1 : read[families.familyOf(atom)];
        read[family] = found.get(atom) ? MANY : Math.min(MANY, read[family] + behind);
      }
      if (read[family] == MANY) {
        Arrays.stream(families.atomsOf(family)).forEach(found::set);
      }
    }
    return found;
  }

  private static Set<Integer> parentsOf(Families families, int family, Dependencies dependencies) {
    Set<Integer> parents = new HashSet<>();
    for (int atom : families.atomsOf(family)) {
      for (int rule : dependencies.rulesFor(atom)) {
        for (int literal : dependencies.region().bodies().row(rule)) {
          if (families.familyOf(literal >> 1) != family) {
            parents.add(literal >> 1);
          }
        }
      }
    }
    return parents;
  }
}
