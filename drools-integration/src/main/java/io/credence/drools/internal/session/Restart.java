package io.credence.drools.internal.session;

import io.credence.drools.InferenceProblem;
import io.credence.drools.Total;
import io.credence.drools.UncertainFact;
import io.credence.drools.internal.program.Chore;
import io.credence.drools.internal.program.FactEntry;
import io.credence.drools.internal.program.MatchedProgram;
import io.credence.drools.internal.program.RestoredEntries;
import io.credence.drools.internal.publish.Conclusions;
import io.credence.drools.internal.publish.WatchedTotals;
import io.credence.drools.internal.reflect.DroolsSession;
import io.credence.drools.internal.reflect.FactStore;
import io.credence.drools.spi.fact.FactAccess;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.kie.api.runtime.rule.EntryPoint;
import org.kie.api.runtime.rule.FactHandle;

/**
 * Carries the conclusions and problems of a stored session over to the restored one. They get their
 * entries back without any match, as when the rules change, so that the first firing keeps those
 * that still follow untouched, and updates or deletes the rest.
 */
public final class Restart implements Conclusions.Restored {
  private final DroolsSession session;
  private final FactStore memory;
  private final MatchedProgram matches;
  private final Conclusions conclusions;
  private final WatchedTotals totals;
  private final RestoredEntries entries;

  private final IdentityHashMap<UncertainFact, FactEntry> taken = new IdentityHashMap<>();

  /** The facts that have come or changed since the stored session last published. */
  private final Set<Object> recent = Collections.newSetFromMap(new IdentityHashMap<>());

  /** The session's recency when Drools was last seen to fill it. */
  private long filled;

  Restart(
      DroolsSession session,
      FactStore memory,
      MatchedProgram matches,
      Conclusions conclusions,
      WatchedTotals totals) {
    this.totals = totals;
    this.session = session;
    this.memory = memory;
    this.matches = matches;
    this.conclusions = conclusions;
    entries = new RestoredEntries(matches);
  }

  SavedState save() {
    SavedState state = new SavedState(session.kieBase());
    for (FactEntry entry : matches.nodes()) {
      UncertainFact conclusion = entry.conclusion;
      if (conclusion != null) {
        boolean changed =
            entry.needs(Chore.REFRESH_CONCLUSION) || matches.objects.hasDrifted(entry);
        (changed ? state.changed : state.unchanged).add(conclusion);
        if (entry.conclusionHandle != null && !memory.holds(entry.conclusionHandle)) {
          state.deleted.add(conclusion);
        }
        if (entry.needs(Chore.REPLACE_DEPARTED)) {
          state.departed.add(conclusion);
        }
      }
    }
    state.published = conclusions.published;
    state.deletedProblems.addAll(conclusions.problems.deleted());
    return state;
  }

  /** Notes that all the facts so far are the stored session's. Call this first. */
  public void noteFilling() {
    conclusions.restored = this;
    filled = memory.recency();
  }

  /**
   * Takes over what the snapshot lists, before the application can change any of its objects.
   *
   * @throws IllegalStateException if the snapshot is of other rules
   */
  public void begin(SavedState state) {
    state.checkBelongsTo(session.kieBase());
    state.unchanged.forEach(this::entryOf);
    state.changed.forEach(fact -> entryOf(fact).schedule(Chore.REFRESH_CONCLUSION));
    state.departed.forEach(fact -> entryOf(fact).schedule(Chore.REPLACE_DEPARTED));
    state.deleted.forEach(conclusions::noteDeleted);
    conclusions.published = state.published;
    state.deletedProblems.forEach(
        problem -> conclusions.problems.takeOver(problem, FactStore.ofDeleted(problem)));
  }

  private FactEntry entryOf(UncertainFact conclusion) {
    return taken.computeIfAbsent(conclusion, entries::add);
  }

  /** Takes over the conclusions and problems that Drools has put back into working memory. */
  public void findFacts() {
    for (FactHandle handle : memory.handles()) {
      Object fact = FactStore.factOf(handle);
      if (fact instanceof InferenceProblem problem) {
        conclusions.problems.takeOver(problem, handle);
      } else if (fact instanceof Total total) {
        totals.takeOver(total, handle);
      } else if (fact instanceof UncertainFact conclusion && isRestored(conclusion, handle)) {
        entryOf(conclusion).conclusionHandle = handle;
      }
    }
    for (EntryPoint entryPoint : session.entryPoints()) {
      for (FactHandle handle : entryPoint.<FactHandle>getFactHandles()) {
        if (FactStore.recencyOf(handle) > conclusions.published) {
          recent.add(FactStore.factOf(handle));
        }
      }
    }
    entries.followChanges();
  }

  /** Any other uncertain fact is one that the application has inserted. */
  private boolean isRestored(UncertainFact fact, FactHandle handle) {
    return taken.containsKey(fact)
        || (FactStore.recencyOf(handle) <= filled && !FactAccess.isBare(fact));
  }

  @Override
  public @Nullable FactEntry takenOver(UncertainFact conclusion) {
    return taken.get(conclusion);
  }

  @Override
  public boolean hasNewMatch(FactEntry node) {
    return entries.matchesAny(node, recent);
  }

  /** Call this when the rules have nothing more to say; true if they must look again. */
  boolean finish() {
    return entries.replaceUnlent(memory::contains);
  }
}
