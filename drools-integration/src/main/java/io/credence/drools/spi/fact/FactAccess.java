package io.credence.drools.spi.fact;

import io.credence.aproblog.Estimate;
import org.jspecify.annotations.Nullable;

/** Reads and writes a {@link FactState}, whose own methods every user's fact would inherit. */
public final class FactAccess {
  private static final ThreadLocal<Boolean> LISTENING = ThreadLocal.withInitial(() -> false);

  /** A session's record of a twin. */
  public interface Entry {
    /** The fact's conclusion, if it has one yet. */
    @Nullable FactState conclusion();

    double baseRate();
  }

  private FactAccess() {}

  /** Says whether this thread is in a listener, and gives what was said before. */
  public static boolean setListening(boolean listening) {
    boolean before = LISTENING.get();
    LISTENING.set(listening);
    return before;
  }

  /**
   * A listener cannot tell the twins in a match from conclusions, so it is given the fact's last
   * estimate, or a vacuous one. An uncertain rule must be given none.
   */
  static @Nullable Estimate estimateForListener(FactState twin) {
    if (!(twin.credenceState instanceof Entry entry) || !LISTENING.get()) {
      return null;
    }
    FactState conclusion = entry.conclusion();
    return conclusion == null ? EstimateReport.vacuous(entry.baseRate()) : estimate(conclusion);
  }

  /** The estimate of a conclusion; any other fact has none, which is an error. */
  public static Estimate estimate(FactState conclusion) {
    return FactState.estimateOf(conclusion);
  }

  public static void setEstimate(FactState conclusion, Estimate estimate) {
    conclusion.credenceState = estimate;
  }

  /** For a conclusion that a client is reading. */
  public static void receiveExact(FactState conclusion, boolean exact) {
    conclusion.received().exact = exact;
  }

  /** The session's record of a twin; null for any other fact. */
  public static @Nullable Object entry(FactState twin) {
    Object state = twin.credenceState;
    return state instanceof Estimate ? null : state;
  }

  public static void setEntry(FactState twin, Entry entry) {
    twin.credenceState = entry;
  }

  /** Whether it is an uncertain fact that a user made: neither a conclusion nor a twin. */
  public static boolean isBare(Object fact) {
    return fact instanceof FactState uncertain && uncertain.credenceState == null;
  }

  /** A fact with the same fields, that no session holds. */
  public static FactState blankCopy(FactState fact) {
    return fact.blankCopy();
  }
}
