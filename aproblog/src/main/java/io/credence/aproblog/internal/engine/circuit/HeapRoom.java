package io.credence.aproblog.internal.engine.circuit;

/** Turns arrays that the heap cannot hold into an overrun, before they are made. */
public final class HeapRoom {
  /** Small arrays always pass, so that the size of the heap changes no ordinary result. */
  private static final long ALWAYS = 64L << 20;

  /** Positions in the arrays must stay within an int. */
  private static final long NEVER = 6L << 30;

  /** An array that grows is held twice for a moment, and evaluating needs as much again. */
  private static final int PARTS = 3;

  /** The collectors keep large arrays in two thirds of the heap, and the session needs some. */
  private static final double MOST_IN_ALL = 0.55;

  private HeapRoom() {}

  /** Throws a {@link StepBudget.Overrun} unless all that one compilation holds at once fits. */
  public static void requireInAll(long bytes) {
    if (bytes > ALWAYS && bytes > MOST_IN_ALL * Runtime.getRuntime().maxMemory()) {
      throw new StepBudget.Overrun();
    }
  }

  /** Whether arrays of this size leave room for the rest. */
  public static boolean has(long bytes) {
    return bytes <= ALWAYS || bytes <= Math.min(Runtime.getRuntime().maxMemory() / PARTS, NEVER);
  }

  /** Throws a {@link StepBudget.Overrun} unless they do. */
  public static void require(long bytes) {
    if (!has(bytes)) {
      throw new StepBudget.Overrun();
    }
  }
}
