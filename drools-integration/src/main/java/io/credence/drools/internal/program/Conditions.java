package io.credence.drools.internal.program;

import io.credence.drools.UncertainFact;
import io.credence.drools.spi.fact.FactAccess;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The uncertain conditions of one match, all of which must hold. Immutable: each method gives a
 * longer conjunction. Equality is identity.
 */
public final class Conditions {
  static final Conditions EMPTY = new Conditions(null, Kind.FACT, List.of());

  private static final Conditions NEVER = new Conditions(EMPTY, Kind.ANY, List.of());

  /** What one condition asks. */
  enum Kind {
    /** The operand, a {@link FactEntry}, is true. */
    FACT,
    /** One of the ways in the operand, a list of {@link Ways}, holds. */
    ANY,
    /** None of them holds. */
    NONE,
    /** Enough of them hold. The operand is a {@link Quorum}. */
    AT_LEAST
  }

  /** The branches of an {@code at least}, and its count: null until it is known, NaN if bad. */
  record Quorum(List<?> branches, boolean recursive, @Nullable Double least) {}

  /** The way that is one ordinary fact, which always holds. */
  record OrdinaryFact(Object fact) {
    @Override
    public boolean equals(Object other) {
      return other instanceof OrdinaryFact that && fact == that.fact;
    }

    @Override
    public int hashCode() {
      return System.identityHashCode(fact);
    }
  }

  private final @Nullable Conditions before;
  final Kind kind;
  final Object operand;

  private Conditions(@Nullable Conditions before, Kind kind, Object operand) {
    this.before = before;
    this.kind = kind;
    this.operand = operand;
  }

  /** No conditions yet. */
  public static Conditions start() {
    return new Conditions(null, Kind.FACT, List.of());
  }

  /** The way that is one matched fact. */
  public static Object wayOf(Object fact) {
    if (!(fact instanceof UncertainFact twin)) {
      return new OrdinaryFact(fact);
    }
    Object entry = FactAccess.entry(twin);
    return entry == null ? NEVER : entry;
  }

  /** With a matched uncertain fact. */
  public Conditions given(Object twin) {
    FactEntry node = (FactEntry) FactAccess.entry((UncertainFact) twin);
    // When a rule joins a live session, Drools 7 and 8 feed it the default entry point's facts.
    // A conclusion that comes this way makes a condition that never holds.
    return node == null
        ? new Conditions(this, Kind.ANY, List.of())
        : new Conditions(this, Kind.FACT, node);
  }

  /** With an {@code exists}. */
  public Conditions givenAny(Object alternatives) {
    return new Conditions(this, Kind.ANY, List.of(alternatives));
  }

  /** With an {@code at least}, whose count is still to come. */
  public Conditions givenAtLeast(Object alternatives, boolean recursive) {
    return new Conditions(this, Kind.AT_LEAST, new Quorum(List.of(alternatives), recursive, null));
  }

  /** With the count of the first {@code at least} that has none yet. */
  public Conditions least(@Nullable Number count) {
    if (before != null && before.lacksCount()) {
      return new Conditions(before.least(count), kind, operand);
    }
    Quorum quorum = (Quorum) operand;
    double least = count == null ? Double.NaN : count.doubleValue();
    return new Conditions(before, kind, new Quorum(quorum.branches, quorum.recursive, least));
  }

  /** Whether there is one condition, and that is a fact. */
  boolean isOneFact() {
    return kind == Kind.FACT && before != null && before.before == null;
  }

  /** Whether some {@code at least} has no count yet. */
  boolean lacksCount() {
    return (operand instanceof Quorum quorum && quorum.least == null)
        || (before != null && before.lacksCount());
  }

  /** With a further branch of the {@code exists} or {@code at least} just added. */
  public Conditions orAny(Object alternatives) {
    List<Object> branches = new ArrayList<>(branches());
    branches.add(alternatives);
    return new Conditions(
        before,
        kind,
        operand instanceof Quorum old ? new Quorum(branches, old.recursive, null) : branches);
  }

  /** The {@link Ways} of the last condition. */
  List<?> branches() {
    return operand instanceof Quorum quorum ? quorum.branches : (List<?>) operand;
  }

  /** The matches that the last condition counts. A fact that several branches match is one. */
  List<Object> counted() {
    List<Object> matches = new ArrayList<>();
    Set<Object> facts = new HashSet<>();
    for (Object branch : branches()) {
      Ways ways = (Ways) branch;
      for (Object way : ways.ways()) {
        int times = way instanceof Conditions ? ways.matchesOf(way) : facts.add(way) ? 1 : 0;
        matches.addAll(Collections.nCopies(times, way));
      }
    }
    return matches;
  }

  /** How often a way is among those that are {@link #counted} for these branches. */
  static int timesCounted(List<?> branches, Object way) {
    int times = 0;
    for (Object branch : branches) {
      times += ((Ways) branch).matchesOf(way);
    }
    return way instanceof Conditions ? times : Math.min(times, 1);
  }

  /** Whether the last condition has at least so many ways, be they possible or not. */
  boolean hasWays(int count) {
    int found = 0;
    for (Object branch : branches()) {
      found += ((Ways) branch).ways().size();
    }
    return found >= count;
  }

  /** With a {@code not}, or one branch of it. */
  public Conditions givenNone(Object alternatives) {
    return new Conditions(this, Kind.NONE, List.of(alternatives));
  }

  /** The conditions in the order of adding, each as the conjunction that it ends. */
  List<Conditions> conditions() {
    List<Conditions> conditions = new ArrayList<>(4);
    for (Conditions last = this; last.before != null; last = last.before) {
      conditions.add(0, last);
    }
    return conditions;
  }

  /** The ways in which the last condition's {@code exists} or {@code not} could be matched. */
  List<Object> ways() {
    List<Object> ways = new ArrayList<>();
    for (Object branch : branches()) {
      ways.addAll(((Ways) branch).ways());
    }
    return ways;
  }
}
