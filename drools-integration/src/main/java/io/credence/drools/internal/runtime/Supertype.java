package io.credence.drools.internal.runtime;

import io.credence.aproblog.InputException;
import io.credence.drools.Evidence;
import io.credence.drools.InferenceProblem;
import io.credence.drools.Total;
import io.credence.drools.Uncertain;
import io.credence.drools.UncertainFact;
import io.credence.drools.internal.encoding.GeneratedNames;
import io.credence.drools.spi.fact.FactText;

/**
 * Constraints for a pattern on an interface or on {@code Object}, which ordinary and uncertain
 * facts may both match.
 */
public final class Supertype {
  private Supertype() {}

  /** Whether this is one of the application's own facts, and neither a result nor a label. */
  public static boolean isOrdinary(Object fact) {
    return !(fact instanceof UncertainFact
        || fact instanceof Uncertain
        || fact instanceof Evidence
        || fact instanceof Total
        || fact instanceof InferenceProblem);
  }

  /** Whether this is an uncertain fact. */
  public static boolean isUncertain(Object fact) {
    return fact instanceof UncertainFact;
  }

  /**
   * As {@link #isOrdinary}, for a pattern in which an uncertain fact would count as certain.
   *
   * @throws InputException if the fact is uncertain
   */
  public static boolean mustBeOrdinary(Object fact, String place) {
    if (fact instanceof UncertainFact uncertain) {
      throw new InputException(
          GeneratedNames.decodePlace(place),
          "this pattern matches %s, which is uncertain, where only ordinary facts can count. Name the ordinary type, or add the constraint: !( this instanceof UncertainFact )."
              .formatted(FactText.atom(uncertain)));
    }
    return isOrdinary(fact);
  }
}
