package io.credence.cli;

/** A command line that makes no sense, whatever its files hold. */
final class Misuse extends RuntimeException {
  private static final long serialVersionUID = 1L;

  Misuse(String message) {
    super(message);
  }
}
