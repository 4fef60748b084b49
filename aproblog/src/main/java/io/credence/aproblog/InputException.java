package io.credence.aproblog;

/** Input that cannot be used. The message reads {@code file:line:column: cause. Remedy.} */
public class InputException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final Place place;
  private final String reason;

  /** A fault at {@code place}; the reason says what is wrong, and then what to do. */
  public InputException(Place place, String reason) {
    super(place + ": " + reason);
    this.place = place;
    this.reason = reason;
  }

  /** Where the fault is. */
  public Place place() {
    return place;
  }

  /** The message without its place. */
  public String reason() {
    return reason;
  }
}
