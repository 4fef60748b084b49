package io.credence.cli.facts;

/** Why a value cannot be used, and the remedy. Whoever catches it knows the place. */
final class BadValue extends RuntimeException {
  private static final long serialVersionUID = 1L;
  private static final int LONGEST_QUOTE = 60;

  BadValue(String reason) {
    super(reason, null, false, false);
  }

  /** A reason that starts with the offending text. */
  BadValue(String text, String complaint) {
    this(quoted(text) + " " + complaint);
  }

  String reason() {
    return String.valueOf(getMessage());
  }

  /** The user's text, cut to fit in a message. */
  static String quoted(String text) {
    String shown = text.length() > LONGEST_QUOTE ? text.substring(0, LONGEST_QUOTE) + "..." : text;
    return '"' + shown.replace("\n", "\\n") + '"';
  }
}
