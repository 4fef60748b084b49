package io.credence.aproblog;

import java.io.Serializable;
import java.util.List;

/**
 * Why one component has no conclusions. Other components are not affected.
 *
 * @param kind what went wrong
 * @param place where the rule or observation most to blame stands
 * @param reason the cause and the remedy, in the user's own names
 * @param rules the names of the rules involved
 * @param atoms the uncertain facts involved
 */
public record Problem(Kind kind, Place place, String reason, List<String> rules, List<String> atoms)
    implements Serializable {

  /** The faults that inference can meet. */
  public enum Kind {
    /** The observations cannot all hold. */
    IMPOSSIBLE_EVIDENCE,
    /** A label's value is out of range, or could not be computed. */
    BAD_LABEL,
    /** An atom depends on its own negation. */
    NEGATIVE_CYCLE,
    /** The component needs more work than {@link Settings#budget()} allows. */
    OVER_BUDGET,
    /**
     * The thread was interrupted, the session was halted, or the time limit passed. The next round
     * of inference goes on with the work.
     */
    INTERRUPTED,
    /** In a session, a head or a constraint threw an exception, so that a match is missing. */
    RULE_FAILED,
    /** In a session, a new version of the rules has redefined the class of facts that they read. */
    ORPHANED_FACTS
  }

  /** Copies the lists. */
  public Problem {
    rules = List.copyOf(rules);
    atoms = List.copyOf(atoms);
  }

  /** {@code file:line:column: cause. Remedy.} */
  public String message() {
    return place + ": " + reason;
  }
}
