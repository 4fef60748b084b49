package io.credence.cli.session;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** Exceptions, put briefly. */
public final class Causes {
  private static final int DEEPEST = 50;
  private static final int LONGEST_MESSAGE = 400;

  private Causes() {}

  /** The exception and its causes, outermost first. */
  public static List<Throwable> of(Throwable thrown) {
    return Stream.iterate(thrown, Objects::nonNull, Throwable::getCause).limit(DEEPEST).toList();
  }

  /** The exception's simple name and the first line of its message. */
  public static String summary(Throwable thrown) {
    String name = thrown.getClass().getSimpleName();
    String line = Objects.toString(thrown.getMessage(), "").strip().lines().findFirst().orElse("");
    String cut =
        line.length() > LONGEST_MESSAGE ? line.substring(0, LONGEST_MESSAGE) + "..." : line;
    return cut.isEmpty() ? name : name + " (" + cut + ")";
  }
}
