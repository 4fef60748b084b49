package io.credence.drools.internal.publish;

import io.credence.aproblog.Estimate;
import io.credence.aproblog.Method;
import io.credence.aproblog.Problem;
import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.inference.Engine;
import io.credence.drools.InferenceProblem;
import io.credence.drools.UncertainFact;
import io.credence.drools.internal.program.Chore;
import io.credence.drools.internal.program.FactEntry;
import io.credence.drools.internal.program.MatchedProgram;
import io.credence.drools.internal.reflect.FactStore;
import io.credence.drools.spi.fact.FactAccess;
import io.credence.drools.spi.fact.FactShape;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.kie.api.runtime.rule.FactHandle;
import org.slf4j.LoggerFactory;

/**
 * Gathers the engine's results, and writes them into working memory once they are final, so that a
 * value that changes and changes back is never seen to change.
 */
public final class Conclusions implements Engine.Listener {
  /** A recomputed mean this near to the old one, relatively, differs by rounding alone. */
  private static final double MEAN_ROUNDING = 1e-12;

  /** The same for a variance, whose sums of gradients cancel and so lose more digits. */
  private static final double VARIANCE_ROUNDING = 1e-10;

  /** What a restored session knows until it has published once. */
  public interface Restored {
    /** The entry of a conclusion that was taken over, whose objects may have changed since. */
    @Nullable FactEntry takenOver(UncertainFact conclusion);

    /** Whether a match of the fact is one that the stored session had not seen. */
    boolean hasNewMatch(FactEntry node);
  }

  private final FactStore memory;
  private final MatchedProgram matches;
  public final ProblemFacts problems;
  private final UnitStores stores = new UnitStores();
  private final DeletedConclusions deleted = new DeletedConclusions();
  private BooleanSupplier halted = () -> false;
  private List<FactEntry> listed = new ArrayList<>();
  private List<Estimate> pending = new ArrayList<>();
  private boolean mayDelete;
  public @Nullable Restored restored;

  /** The session's recency at the last publication. Facts above it have come or changed since. */
  public long published;

  private List<FactEntry> unsupported = new ArrayList<>();

  public Conclusions(FactStore memory, MatchedProgram matches, LongAdder standingProblems) {
    this.memory = memory;
    this.matches = matches;
    this.problems = new ProblemFacts(memory, standingProblems);
  }

  @Override
  public void concluded(Atom atom, Estimate estimate) {
    FactEntry node = FactEntry.of(atom);
    if (node.pendingAt < 0) {
      node.pendingAt = pending.size();
      pending.add(estimate);
    } else {
      pending.set(node.pendingAt, estimate);
    }
    mayDelete |= estimate.mean() == 0;
    if (estimate.method() == Method.AUTO) {
      // A vacuous conclusion has been computed anew, and must not stand without its reason.
      problems.recall();
    }
    list(node);
  }

  @Override
  public void raised(Problem problem) {
    problems.raise(problem);
  }

  @Override
  public void healed(Problem problem) {
    problems.heal(problem);
  }

  @Override
  public void unsupported(Atom atom) {
    if (!atom.isAuxiliary()) {
      unsupported.add(FactEntry.of(atom));
    }
  }

  @Override
  public void slow(String advice) {
    LoggerFactory.getLogger(InferenceProblem.class.getPackageName()).warn("{}", advice);
  }

  @Override
  public boolean stopRequested() {
    return halted.getAsBoolean();
  }

  /** Says how to tell that the application wants inference to stop. */
  public void stopWhen(BooleanSupplier condition) {
    halted = condition;
  }

  /** The nodes that only a loop supports, as found since the last call. */
  public List<FactEntry> takeUnsupported() {
    List<FactEntry> taken = unsupported;
    unsupported = new ArrayList<>();
    return taken;
  }

  /** Has {@link #publish} look at this node, even if the engine says nothing about it. */
  public void review(FactEntry node) {
    mayDelete = true;
    list(node);
  }

  private void list(FactEntry node) {
    if (node.schedule(Chore.PUBLISH)) {
      listed.add(node);
    }
  }

  /** Drops the problems of an engine that is being replaced. */
  public void healAll() {
    problems.healAll();
  }

  /** Keeps the conclusions of this type in a rule unit's data store too. Call it before any. */
  public void keepIn(Class<?> type, Object dataStore) {
    stores.add(type, dataStore);
  }

  /** Notes that the session has ended, and its problems with it. */
  public void close() {
    problems.close();
    stores.close();
  }

  /** Deletes, and then inserts and updates. After an exception, the next call does the rest. */
  public void publish() {
    deleted.takeReturning(
        node -> {
          node.schedule(Chore.REFRESH_CONCLUSION);
          list(node);
        });
    for (int i = 0; mayDelete && i < listed.size(); i++) {
      FactEntry node = listed.get(i);
      if (!node.isMentioned()) {
        matches.forget(node);
        retract(node);
      } else if (node.pendingAt >= 0 && pending.get(node.pendingAt).mean() == 0) {
        retract(node);
      }
    }
    // A listener may change a conclusion, which lists it again.
    for (int i = 0; i < listed.size(); i++) {
      FactEntry node = listed.get(i);
      boolean refresh = node.needs(Chore.REFRESH_CONCLUSION);
      node.done(Chore.PUBLISH);
      node.done(Chore.REFRESH_CONCLUSION);
      Estimate estimate = node.pendingAt < 0 ? null : pending.get(node.pendingAt);
      if (estimate != null && (refresh || isNews(node, estimate))) {
        write(node, estimate);
      } else if (refresh && node.conclusion != null) {
        write(node, node.conclusion.estimate());
      }
      node.pendingAt = -1;
    }
    listed = new ArrayList<>();
    pending = new ArrayList<>();
    mayDelete = false;
    problems.publish(matches.unknowns.culprits);
    matches.unknowns.culprits.clear();
    restored = null;
    published = memory.recency();
  }

  /** Notes that a match which derives or observes the fact has come, changed or gone. */
  public void matchChanged(FactEntry node) {
    if (restored == null || restored.hasNewMatch(node)) {
      deleted.matchChanged(node);
      problems.recallFor(node);
    }
  }

  /** Notes that the application has deleted the fact, from working memory or a unit's store. */
  public void noteDeleted(UncertainFact fact) {
    FactEntry node = entryOf(fact);
    if (node != null) {
      deleted.add(node);
      if (node.conclusionHandle == null) {
        node.conclusionHandle = FactStore.ofDeleted(fact);
      }
    }
  }

  /**
   * Whether the application may keep a fact that it has inserted, which is so for this session's
   * own conclusions. One that it had deleted is kept up to date again under the new handle.
   */
  public boolean accept(UncertainFact fact, FactHandle handle) {
    FactEntry node = entryOf(fact);
    if (node != null && memory.isHome(handle)) {
      node.conclusionHandle = handle;
    }
    return node != null;
  }

  @SuppressWarnings("ReferenceEquality") // An equal fact may be another session's.
  private @Nullable FactEntry entryOf(UncertainFact conclusion) {
    FactEntry node = restored == null ? matches.find(conclusion) : restored.takenOver(conclusion);
    return node != null && node.conclusion == conclusion ? node : null;
  }

  /**
   * Undoes the application's update of a conclusion, at the next publication.
   *
   * @return false if the update changed nothing, or the fact is not this session's conclusion
   */
  @SuppressWarnings("ReferenceEquality") // An equal fact may be another session's.
  public boolean restore(UncertainFact conclusion, Object replacement) {
    FactEntry node = entryOf(conclusion);
    if (node == null) {
      for (FactEntry each : matches.nodes()) {
        node = each.conclusion == conclusion ? each : node;
      }
    }
    if (node == null) {
      return false;
    }
    FactShape shape = FactShape.of(conclusion);
    boolean changed = replacement != conclusion || !shape.sameFields(conclusion, node.twin);
    shape.copy(node.twin, conclusion);
    if (changed) {
      node.schedule(Chore.REFRESH_CONCLUSION);
      review(node);
    }
    return changed;
  }

  private void write(FactEntry node, Estimate estimate) {
    UncertainFact conclusion =
        node.conclusion == null ? FactAccess.blankCopy(node.twin) : node.conclusion;
    FactAccess.setEstimate(conclusion, estimate);
    node.conclusion = conclusion;
    FactHandle handle = node.conclusionHandle;
    deleted.remove(node);
    if (handle == null || !memory.holds(handle)) {
      node.conclusionHandle = null;
      node.conclusionHandle = memory.insert(conclusion);
    } else {
      memory.update(handle, conclusion);
    }
    stores.written(conclusion);
  }

  /** The deleted fact keeps its last estimate, for listeners and for rules that accumulate it. */
  private void retract(FactEntry node) {
    FactHandle handle = node.conclusionHandle;
    if (node.conclusion != null) {
      stores.retracted(node.conclusion);
    }
    deleted.remove(node);
    node.pendingAt = -1;
    node.conclusion = null;
    node.conclusionHandle = null;
    if (handle != null) {
      memory.delete(handle);
    }
  }

  private static boolean isNews(FactEntry node, Estimate next) {
    if (node.conclusion == null || node.conclusionHandle == null) {
      return true;
    }
    Estimate last = node.conclusion.estimate();
    double mean = last.mean();
    double meanSlack = MEAN_ROUNDING * Math.min(mean, 1 - mean) + 4 * Math.ulp(mean);
    double varianceSlack = VARIANCE_ROUNDING * last.variance() + meanSlack * meanSlack;
    return last.method() != next.method()
        || last.exact() != next.exact()
        || Math.abs(next.mean() - mean) > meanSlack
        || Math.abs(next.variance() - last.variance()) > varianceSlack;
  }
}
