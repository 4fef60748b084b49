package io.credence.drools.internal.runtime;

import io.credence.drools.Evidence;
import io.credence.drools.Uncertain;
import io.credence.drools.internal.program.Scaffolding;
import io.credence.drools.internal.session.SessionInference;
import org.jspecify.annotations.Nullable;

/**
 * The fact {@code $credence}, which a translated rule matches first, and then reports to. A rule of
 * one pattern calls the static methods instead.
 */
public final class Grounder implements Scaffolding.First {
  private final SessionInference inference;

  Grounder(SessionInference inference) {
    this.inference = inference;
  }

  /**
   * Always true. Each rule asks it with a text of its own, so that no two share a node of Drools'
   * network: Drools 7 damages shared nodes when it removes a rule from a live session.
   */
  public boolean serves(String rule) {
    return true;
  }

  /** The same for a rule of one pattern, of which it is a constraint. */
  public static boolean servesAlone(Object fact, String rule) {
    return true;
  }

  /** Begins what the firing match of such a rule says. */
  public static Draft matchAlone(String place) {
    return new Draft(SessionInference.ofThisThread().match(place));
  }

  /** Announces a translated file, for as long as the rule that calls this is in the rule base. */
  public void file(String id, String method, int samples, String seed, int budget) {
    inference.file(id, method, samples, seed, budget);
  }

  /** Lets a file that was just announced approximate what is over the budget. */
  public void approximate(String id) {
    inference.approximate(id);
  }

  /** Gives a file that was just announced a time limit. */
  public void timeLimit(String id, int millis) {
    inference.timeLimit(id, millis);
  }

  /** Has the conclusions of a type kept in a rule unit's data store too. */
  public void store(Class<?> type, Object dataStore) {
    inference.store(type, dataStore);
  }

  /** Checks a type that the translator could not find, and so took to be an ordinary one. */
  public void assumeOrdinary(Class<?> type, String place) {
    inference.assumeOrdinary(type, place);
  }

  /** The firing rule calls a query at this place, inside an accumulate. */
  public void accumulatesQuery(String place) {
    inference.accumulatesQuery(place);
  }

  /** Begins what the firing match says. {@code place} is where the user's rule stands. */
  public Draft match(String place) {
    return new Draft(inference.match(place));
  }

  /** The firing match is an inserted {@link Uncertain}. */
  public void inserted(Uncertain fact) {
    inference.inserted(fact);
  }

  /** The firing match is an inserted {@link Evidence}. */
  public void observed(Evidence fact) {
    inference.observed(fact);
  }

  /** Lists labels of the file that was just announced, which facts may give values. */
  public void labels(String catalogue) {
    inference.labels.declare(catalogue);
  }

  /** Announces a total of the file that was just announced. It is {@code keyed} if it has keys. */
  public void total(String name, String place, boolean keyed) {
    inference.matches.totals.declare(name, place, keyed);
  }

  /** Gives labels of the file that was just announced what its {@code uncertain learned} says. */
  public void learned(String rows) {
    inference.labels.declareLearned(rows);
  }

  /** The firing match is a {@code LabelValue}. Every file reports each one. */
  public void labelValue(@Nullable String name, @Nullable String label) {
    inference.labelValue(name, label);
  }
}
