package io.credence.aproblog;

import java.nio.file.Path;
import java.util.function.DoubleConsumer;

/** An aProbLog program. Immutable, and safe for use by several threads. */
public final class Program {
  /** How many steps grounding may take, unless {@link #withGroundingLimit} says otherwise. */
  public static final long DEFAULT_GROUNDING_LIMIT = 100_000_000L;

  private Program() {}

  /** Reads a program from a file. */
  public static Program parse(Path file) {
    throw new UnsupportedOperationException();
  }

  /** Reads a program from text. Messages give {@code name} as its file. */
  public static Program parse(String name, String text) {
    throw new UnsupportedOperationException();
  }

  /** This program with another limit on the steps of grounding. */
  public Program withGroundingLimit(long steps) {
    throw new UnsupportedOperationException();
  }

  /** Answers the queries with the default settings. */
  public Results infer() {
    return infer(Settings.defaults());
  }

  /** Answers the queries. */
  public Results infer(Settings settings) {
    throw new UnsupportedOperationException();
  }

  /** Answers the queries, and often tells {@code progress} the share done, from 0 to 1. */
  public Results infer(Settings settings, DoubleConsumer progress) {
    throw new UnsupportedOperationException();
  }

  /** Grounds and compiles the program, to evaluate it many times. */
  public CompiledProgram compile(Settings settings) {
    throw new UnsupportedOperationException();
  }
}
