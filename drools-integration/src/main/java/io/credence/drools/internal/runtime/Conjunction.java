package io.credence.drools.internal.runtime;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The uncertain conditions of one match, all of which must hold. Immutable: each method gives a
 * longer conjunction. Equality is identity.
 */
public final class Conjunction {
  static final Conjunction EMPTY = new Conjunction(null, Kind.FACT, List.of());

  static final Conjunction NEVER = new Conjunction(EMPTY, Kind.ANY, List.of());

  /** What one condition asks. */
  enum Kind {
    /** The operand, a {@link Node}, is true. */
    FACT,
    /** One of the ways in the operand, a list of {@link Alternatives}, holds. */
    ANY,
    /** None of them holds. */
    NONE
  }

  private final @Nullable Conjunction before;
  final Kind kind;
  final Object operand;

  private Conjunction(@Nullable Conjunction before, Kind kind, Object operand) {
    this.before = before;
    this.kind = kind;
    this.operand = operand;
  }

  /** No conditions yet. */
  public static Conjunction start() {
    return new Conjunction(null, Kind.FACT, List.of());
  }

  /** With a matched uncertain fact. */
  public Conjunction given(Object twin) {
    Node node = ((FactState) twin).node;
    // When a rule joins a live session, Drools 7 and 8 feed it the default entry point's facts.
    // A conclusion that comes this way makes a condition that never holds.
    return node == null
        ? new Conjunction(this, Kind.ANY, List.of())
        : new Conjunction(this, Kind.FACT, node);
  }

  /** With an {@code exists}. */
  public Conjunction givenAny(Object alternatives) {
    return new Conjunction(this, Kind.ANY, List.of(alternatives));
  }

  /** With a further branch of the {@code exists} just added. */
  public Conjunction orAny(Object alternatives) {
    List<Object> branches = new ArrayList<>((List<?>) operand);
    branches.add(alternatives);
    return new Conjunction(before, Kind.ANY, branches);
  }

  /** With a {@code not}, or one branch of it. */
  public Conjunction givenNone(Object alternatives) {
    return new Conjunction(this, Kind.NONE, List.of(alternatives));
  }

  /** The conditions in the order of adding, each as the conjunction that it ends. */
  List<Conjunction> conditions() {
    List<Conjunction> conditions = new ArrayList<>(4);
    for (Conjunction last = this; last.before != null; last = last.before) {
      conditions.add(0, last);
    }
    return conditions;
  }

  /** The ways in which the last condition's {@code exists} or {@code not} could be matched. */
  List<Object> ways() {
    List<Object> ways = new ArrayList<>();
    for (Object branch : (List<?>) operand) {
      ways.addAll(((Alternatives) branch).ways());
    }
    return ways;
  }
}
