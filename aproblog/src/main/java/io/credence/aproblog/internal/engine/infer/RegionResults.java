package io.credence.aproblog.internal.engine.infer;

import io.credence.aproblog.Estimate;
import io.credence.aproblog.internal.collect.ContentHash;
import io.credence.aproblog.internal.collect.LongIndex;
import io.credence.aproblog.internal.collect.Rows;
import io.credence.aproblog.internal.collect.SharedCache;
import io.credence.aproblog.internal.engine.cases.Cuts;
import io.credence.aproblog.internal.engine.evaluate.Evaluator;
import io.credence.aproblog.internal.engine.split.Truth;
import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.ground.Observation;
import io.credence.aproblog.spi.ground.Region;
import io.credence.aproblog.spi.ground.Rule;
import io.credence.aproblog.spi.ground.Unknown;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The estimates of small regions, by their rules as they stand. Most regions of a rule base repeat
 * an earlier one word for word, and splitting one into components that are then found in the cache
 * takes twice as long as all the rest. Safe for use by several threads.
 */
public final class RegionResults {
  /** Room for about 15,000 regions of a dozen atoms. */
  private static final long BYTES = 4L << 20;

  /** Larger regions seldom repeat. */
  private static final int MOST_RULES = 128;

  private static final int MOST_UNKNOWNS = 32;

  /**
   * What is known of a region.
   *
   * @param estimates for each atom; null for one that is not queried
   * @param components how many it has
   */
  @SuppressWarnings("ArrayRecordComponent")
  public record Known(@Nullable Estimate[] estimates, int components) {}

  private final SharedCache<ContentHash, Known> known = new SharedCache<>(BYTES);

  /**
   * A name for all that the region's estimates depend on. Null for a large region, a faulty one, or
   * one with twins, whose draws go by their names.
   */
  public static @Nullable ContentHash nameOf(Region region) {
    List<Rule> rules = region.rules();
    if (rules.size() > MOST_RULES || region.atoms().size() > MOST_RULES) {
      return null;
    }
    ContentHash.Builder name = new ContentHash.Builder();
    name.add(LongIndex.pair(rules.size(), region.atoms().size()));
    Unknown[] unknowns = new Unknown[Math.min(rules.size(), MOST_UNKNOWNS)];
    long[] identities = new long[unknowns.length];
    int count = 0;
    for (int number = 0; number < rules.size(); number++) {
      Rule rule = rules.get(number);
      Unknown unknown = rule.unknown();
      int slot = 0;
      while (slot < count && unknowns[slot] != unknown) {
        slot++;
      }
      // The line decides the order of a shape's rules, and so the rounding.
      int kind = (unknown == null ? 0 : 2 * slot + 2) + (region.blocked()[number] ? 1 : 0);
      name.add(LongIndex.pair(rule.origin().place().line(), kind));
      if (rules.size() > Cuts.MANY && (unknown != null || !rule.isUnconditional())) {
        name.add(rule.origin().name().hashCode());
      }
      if (unknown != null && slot == count) {
        if (count == MOST_UNKNOWNS || unknown.fault() != null) {
          return null;
        }
        identities[count] = Evaluator.identity(unknown, unknown.label());
        if (!unknown.label().isFixed() && isRepeated(identities, count)) {
          return null;
        }
        name.add(identities[count]).add(unknown.label());
        unknowns[count++] = unknown;
      }
    }
    addAtoms(region.atoms(), name);
    addRows(region.heads(), name);
    addRows(region.bodies(), name);
    return name.build();
  }

  public @Nullable Known get(ContentHash name) {
    return known.get(name);
  }

  /**
   * Keeps a solution, if it is exact, cheap, and there is nothing to tell of it but the estimates.
   * It is {@code fresh} if any of its components had to be evaluated.
   */
  public void put(ContentHash name, SplitRegion split, Solution solution, boolean fresh) {
    if (!solution.problems.isEmpty() || !solution.plans.isEmpty()) {
      return;
    }
    @Nullable Estimate[] estimates = new Estimate[split.asked.length];
    for (int atom = 0; atom < estimates.length; atom++) {
      if (split.atom(atom).isDefined() && !split.dependencies.isSupported(atom)) {
        return;
      }
      estimates[atom] = split.asked[atom] ? solution.of(atom) : null;
    }
    // A summary takes up to 700 bytes, but only a component that was not in the cache has new ones.
    long bytes = 150 + (fresh ? 700L : 4L) * estimates.length;
    known.put(name, new Known(estimates, split.components.size()), bytes);
  }

  private static boolean isRepeated(long[] identities, int last) {
    for (int i = 0; i < last; i++) {
      if (identities[i] == identities[last]) {
        return true;
      }
    }
    return false;
  }

  private static void addAtoms(List<Atom> atoms, ContentHash.Builder name) {
    for (int i = 0; i < atoms.size(); i++) {
      Atom atom = atoms.get(i);
      int role = (atom.isQueried() ? 4 : 0) | (atom.isDefined() ? 8 : 0);
      List<Observation> seen = atom.observations();
      for (int k = 0; k < seen.size(); k++) {
        role |= seen.get(k).value() ? Truth.TRUE : Truth.FALSE;
      }
      name.add(role).add(Double.doubleToRawLongBits(atom.baseRate()));
    }
  }

  /** Six items to a word: each is below 1,023, and a word with fewer ends its row. */
  private static void addRows(Rows rows, ContentHash.Builder name) {
    for (int row = 0; row < rows.rows(); row++) {
      long word = 0;
      for (int k = rows.start(row); k < rows.end(row); k++) {
        word = word << 10 | (rows.at(k) + 2);
        if (word >>> 50 != 0) {
          name.add(word);
          word = 0;
        }
      }
      name.add(word);
    }
  }
}
