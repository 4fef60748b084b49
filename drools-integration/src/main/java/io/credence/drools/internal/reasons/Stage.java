package io.credence.drools.internal.reasons;

import io.credence.drools.internal.translate.parse.Condition;
import io.credence.drools.internal.translate.parse.Token;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A rule's conditions cut short. Each stage asks more than the one before, so the last one that has
 * a match tells what failed: the next thing.
 *
 * @param query the conditions, the last of which shows each match to the {@link SearchProbe}
 * @param variables those that it shows
 * @param condition the condition in which the next thing stands
 * @param next the tokens of the next thing; none if it is the whole condition
 * @param detail the fields of the goal that are tested next, or why nothing more can be seen
 */
record Stage(
    String query,
    List<String> variables,
    Failure failure,
    @Nullable Condition condition,
    List<Token> next,
    List<String> detail) {

  /** What it means if this is the last stage with a match. */
  enum Failure {
    /** The condition has no match, and no fact comes near. */
    NOTHING,
    /** The facts that were seen fail the next constraint. */
    CONSTRAINT,
    /** The events that were seen are too old for the window. */
    WINDOW,
    /** The facts that were seen stand in the way of a {@code not} or a {@code forall}. */
    BLOCKED,
    /** An {@code at least} has too few facts. */
    TOO_FEW,
    /** The rule would give a fact with other values. */
    OTHER_VALUES,
    /** The head is one of a choice, and its weight is 0. */
    NO_WEIGHT,
    /** The next condition cannot be looked into. */
    OPAQUE,
    /** Every condition is met. */
    NONE
  }
}
