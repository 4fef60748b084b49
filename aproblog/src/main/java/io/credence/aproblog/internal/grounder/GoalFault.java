package io.credence.aproblog.internal.grounder;

/** A goal that cannot be run. Whoever knows where the goal stands makes an error of it. */
final class GoalFault extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final String reason;

  /** The reason says what is wrong, and then what to do. */
  GoalFault(String reason) {
    super(reason, null, false, false);
    this.reason = reason;
  }

  String reason() {
    return reason;
  }
}
