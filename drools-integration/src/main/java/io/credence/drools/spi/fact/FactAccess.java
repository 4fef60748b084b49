package io.credence.drools.spi.fact;

import io.credence.aproblog.Estimate;
import io.credence.drools.UncertainFact;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Reads and writes the part of an {@link UncertainFact} that is its session's, and no user's. */
public final class FactAccess {
  private static final ThreadLocal<Boolean> LISTENING = ThreadLocal.withInitial(() -> false);

  /** A session's record of a twin. */
  public interface Entry {
    /** The fact's conclusion, if it has one yet. */
    @Nullable UncertainFact conclusion();

    double baseRate();
  }

  /** The private parts of a fact. */
  public interface Fields {
    @Nullable Object state(UncertainFact fact);

    void setState(UncertainFact fact, Object state);

    UncertainFact blankCopy(UncertainFact fact);

    EstimateReport received(UncertainFact fact);
  }

  private static @Nullable Fields installed;

  private FactAccess() {}

  /** Called as the class {@link UncertainFact} starts, and so before there is any fact. */
  public static void install(Fields fields) {
    installed = fields;
  }

  private static Fields fields() {
    return Objects.requireNonNull(installed);
  }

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
  public static @Nullable Estimate estimateForListener(UncertainFact twin) {
    if (!(fields().state(twin) instanceof Entry entry) || !LISTENING.get()) {
      return null;
    }
    UncertainFact conclusion = entry.conclusion();
    return conclusion == null ? EstimateReport.vacuous(entry.baseRate()) : conclusion.estimate();
  }

  public static void setEstimate(UncertainFact conclusion, Estimate estimate) {
    fields().setState(conclusion, estimate);
  }

  /** For a conclusion that a client is reading. */
  public static void receiveExact(UncertainFact conclusion, boolean exact) {
    fields().received(conclusion).exact = exact;
  }

  /** The session's record of a twin; null for any other fact. */
  public static @Nullable Object entry(UncertainFact twin) {
    Object state = fields().state(twin);
    return state instanceof Estimate ? null : state;
  }

  public static void setEntry(UncertainFact twin, Entry entry) {
    fields().setState(twin, entry);
  }

  /** Whether it is an uncertain fact that a user made: neither a conclusion nor a twin. */
  public static boolean isBare(Object fact) {
    return fact instanceof UncertainFact uncertain && fields().state(uncertain) == null;
  }

  /** A fact with the same fields, that no session holds. */
  public static UncertainFact blankCopy(UncertainFact fact) {
    return fields().blankCopy(fact);
  }
}
