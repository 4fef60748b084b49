package io.credence.aproblog.internal.infer;

import io.credence.aproblog.Estimate;
import io.credence.aproblog.Problem;
import io.credence.aproblog.Settings;
import io.credence.aproblog.internal.ground.Atom;
import io.credence.aproblog.internal.ground.GroundProgram;

/**
 * Keeps the conclusions of one changing program up to date. Not safe for use by several threads.
 */
public final class Engine {

  /** Hears the results of an update. It must not change the program until the update returns. */
  public interface Listener {
    /**
     * A queried atom was recomputed; its value may be the same as before. The mean is 0 if nothing
     * derives it any more, and the estimate is vacuous if a problem affects it.
     */
    void concluded(Atom atom, Estimate estimate);

    /** A problem that was not standing before. */
    void raised(Problem problem);

    /** A problem, the same object that was raised, no longer stands. */
    default void healed(Problem problem) {}

    /** The atom has rules, but even with every negation true only a loop would support it. */
    default void unsupported(Atom atom) {}

    /** About this share of the update, from 0 to 1, is done. Called often. */
    default void progress(double share) {}
  }

  /** An engine with empty caches. */
  public Engine(Settings settings) {}

  /** Recomputes the components that changed since the last update, or that were interrupted. */
  public void update(GroundProgram program, Listener listener) {
    throw new UnsupportedOperationException();
  }

  /** Whether an interruption left work that the next update will do, even with no change. */
  public boolean wasInterrupted() {
    throw new UnsupportedOperationException();
  }

  /** How many circuits were compiled, rather than found in the cache. */
  public long compilations() {
    throw new UnsupportedOperationException();
  }
}
