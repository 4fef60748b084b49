package io.credence.aproblog.spi.inference;

import io.credence.aproblog.ComponentPlan;
import io.credence.aproblog.Estimate;
import io.credence.aproblog.Problem;
import io.credence.aproblog.Settings;
import io.credence.aproblog.internal.engine.infer.Deadline;
import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.ground.GroundProgram;
import java.util.List;
import org.jspecify.annotations.Nullable;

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

    /** Advice on a rule that makes changes dear. Engines with one cache give each advice once. */
    default void slow(String advice) {}

    /** About this share of the update, from 0 to 1, is done. Called often. */
    default void progress(double share) {}

    /** Whether the update should stop, as for {@code halt()}. Asked often, so it must be cheap. */
    default boolean stopRequested() {
      return false;
    }
  }

  private final Settings settings;
  private final InferenceCache cache;
  private final boolean lasting;
  private final ProblemLedger ledger = new ProblemLedger();

  /** Made by the first update, so that an engine that is never used costs nothing. */
  private @Nullable ChangeRouter router;

  private InferenceCounts counts = new InferenceCounts(0, 0, 0, 0, 0, 0);

  /** The time that updates have taken since the firing began. */
  private long spent;

  /** An engine with a cache of its own. */
  public Engine(Settings settings) {
    this(settings, new InferenceCache());
  }

  /** An engine that shares circuits, draws and results with all others that have this cache. */
  public Engine(Settings settings, InferenceCache cache) {
    this(settings, cache, true);
  }

  /** An engine for a program that will not change, which therefore keeps no junction trees. */
  public static Engine once(Settings settings) {
    return new Engine(settings, new InferenceCache(), false);
  }

  Engine(Settings settings, InferenceCache cache, boolean lasting) {
    this.settings = settings;
    this.cache = cache;
    this.lasting = lasting;
  }

  /** Its program as it stands, to be changed and asked about with this engine's caches. */
  public Scenario scenario() {
    return new Scenario(settings, cache, lasting);
  }

  /** How each large component stands solved, the largest first. */
  public List<ComponentPlan> plans() {
    return router == null ? List.of() : List.copyOf(router.plans());
  }

  /** Renews the time limit, which all the updates until the next call share. */
  public void beginFiring() {
    spent = 0;
  }

  /**
   * Recomputes what has changed since the last update, and then what earlier ones left undone. If
   * it must stop, it makes all that is unfinished vacuous and raises a problem. If it throws, the
   * next update does its work.
   */
  public void update(GroundProgram program, Listener listener) {
    if (router == null) {
      router = new ChangeRouter(cache.storesFor(settings), ledger, lasting);
    }
    ChangeRouter own = router;
    Deadline deadline =
        new Deadline(settings.timeLimit().orElse(null), spent, listener::stopRequested);
    try (deadline) {
      own.update(program, listener, deadline);
    } finally {
      count(own, deadline.elapsed());
    }
    ledger.announce(listener);
  }

  /** Whether a stop or an exception left work that the next update will do, even with no change. */
  public boolean wasInterrupted() {
    return ledger.hasNews() || (router != null && router.hasWork());
  }

  /** Gives up the work that a time limit has left unfinished, and so frees its thread. */
  public void close() {
    if (router != null) {
      router.solver.abandon();
    }
  }

  /** What this engine has done so far. */
  public InferenceCounts counts() {
    return counts;
  }

  /** How many weights its junction trees have computed, each with all its draws. */
  public long treeSteps() {
    return router == null ? 0 : router.treeSteps();
  }

  /** How many circuits were compiled, rather than found in the cache. */
  public long compilations() {
    return counts.compilations();
  }

  private void count(ChangeRouter own, long nanos) {
    InferenceCounts before = counts;
    spent += nanos;
    counts =
        new InferenceCounts(
            before.updates() + 1,
            before.nanos() + nanos,
            own.solver.evaluator.components() + own.solver.repeats,
            own.solver.evaluator.hits() + own.solver.repeats,
            own.solver.circuits.compilations(),
            before.stops() + (own.hasWork() ? 1 : 0));
    cache.add(before, counts);
  }
}
