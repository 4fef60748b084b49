package io.credence.drools.internal.program;

import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.ground.CountAtom;
import io.credence.aproblog.spi.ground.Origin;
import io.credence.aproblog.spi.ground.Rule;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The auxiliary rules of one {@code exists}, {@code not} or {@code at least} that has many ways to
 * hold. A change of one way rewrites only that way's rules, and matches that have the same ways
 * share them.
 */
final class WideCondition {

  /**
   * What tells one from another.
   *
   * @param branches its {@link Ways}
   * @param count how many of the ways must hold, if they are counted
   */
  record Key(Origin origin, List<?> branches, @Nullable Double count) {}

  /** What one way adds: rules, and how often it is counted as always holding, or as open. */
  private record Part(List<Rule> rules, int sure, int open) {}

  final Key key;
  final Atom atom;

  /** What is yet to be added to the program, and then to be removed. */
  final List<Rule> coming = new ArrayList<>();

  final List<Rule> going = new ArrayList<>();

  /** Whether the program has its rules, apart from those. */
  boolean installed;

  int sure;
  int open;

  private final Map<Object, Part> parts = new LinkedHashMap<>();
  private Set<Object> stale = new LinkedHashSet<>();

  WideCondition(Key key) {
    this.key = key;
    atom = key.count == null ? Atom.auxiliary("exists") : CountAtom.of(1, key.origin);
    for (Object branch : key.branches) {
      stale.addAll(((Ways) branch).ways());
      ((Ways) branch).follow(this);
    }
  }

  /** Notes that a match of this way has come or gone. */
  void changed(Object way) {
    stale.add(way);
  }

  /** Reads the ways that have changed. {@code bodies} gives null for one that cannot hold. */
  void refresh(Function<Object, @Nullable ConditionLiterals> bodies) {
    for (Object way : stale) {
      int times = Conditions.timesCounted(key.branches, way);
      ConditionLiterals body = times == 0 ? null : bodies.apply(way);
      Part part = body == null ? null : partOf(body, key.count == null ? 1 : times);
      Part old = part == null ? parts.remove(way) : parts.put(way, part);
      if (part != null) {
        count(part, 1, coming);
      }
      if (old != null) {
        count(old, -1, going);
      }
    }
    stale = new LinkedHashSet<>();
  }

  /** Stops following the ways, and lists all its rules as going. */
  void close() {
    key.branches.forEach(branch -> ((Ways) branch).unfollow(this));
    parts.values().forEach(part -> going.addAll(part.rules));
  }

  private Part partOf(ConditionLiterals body, int times) {
    if (body.alwaysHolds()) {
      return new Part(List.of(), times, 0);
    }
    return new Part(List.copyOf(body.rulesFor(atom, times)), 0, times);
  }

  private void count(Part part, int step, List<Rule> list) {
    sure += step * part.sure;
    open += step * part.open;
    list.addAll(part.rules);
  }
}
