package io.credence.aproblog.internal.engine.total;

import io.credence.aproblog.Problem;

/** No worlds can be drawn under the evidence. The message has the cause and the remedy. */
public final class NoWorldsException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final Problem.Kind kind;

  NoWorldsException(Problem.Kind kind, String reason) {
    super(reason, null, false, false);
    this.kind = kind;
  }

  public Problem.Kind kind() {
    return kind;
  }
}
