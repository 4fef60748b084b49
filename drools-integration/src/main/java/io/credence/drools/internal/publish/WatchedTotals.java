package io.credence.drools.internal.publish;

import io.credence.aproblog.InputException;
import io.credence.aproblog.Problem;
import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.ground.Regions;
import io.credence.aproblog.spi.ground.Rule;
import io.credence.aproblog.spi.ground.Summand;
import io.credence.aproblog.spi.ground.TwinProgram;
import io.credence.aproblog.spi.inference.Engine;
import io.credence.drools.Total;
import io.credence.drools.internal.program.TotalMatches;
import io.credence.drools.internal.reflect.FactStore;
import io.credence.drools.internal.reflect.TotalPatterns;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.kie.api.KieBase;
import org.kie.api.runtime.rule.FactHandle;

/**
 * Keeps a {@link Total} in working memory for each total that some rule or query matches. One is
 * sampled again only when its matches change, or something that rules link to them.
 */
public final class WatchedTotals {

  /** One declared total, with a fact for each value of its keys. */
  private static final class Watch {
    final Map<String, FactHandle> handles = new HashMap<>();

    /** The atoms that it was sampled with; empty if it is out of date. */
    Set<Atom> scope = Set.of();

    boolean stale = true;
    @Nullable Problem problem;

    /** What is still to be published, by title. */
    @Nullable Map<String, Total> pending;
  }

  private final KieBase rules;
  private final FactStore memory;
  private final TotalMatches matches;
  private final Engine.Listener listener;
  private final Map<String, Watch> watches = new TreeMap<>();
  private Predicate<String> watched = name -> false;

  /** {@code listener} hears of the problems, and says when to stop. */
  public WatchedTotals(
      KieBase rules, FactStore memory, TotalMatches matches, Engine.Listener listener) {
    this.rules = rules;
    this.memory = memory;
    this.matches = matches;
    this.listener = listener;
  }

  /** Takes over the fact of a restored session, which stays as it is if it still follows. */
  public void takeOver(Total fact, FactHandle handle) {
    watches
        .computeIfAbsent(fact.getName(), name -> new Watch())
        .handles
        .put(fact.getTitle(), handle);
  }

  /** Looks at the rules again. {@code healed} says that the listener has dropped every problem. */
  public void followRules(boolean healed) {
    List<String> names = matches.names();
    watched = names.isEmpty() ? name -> false : TotalPatterns.in(rules).and(names::contains);
    names.stream()
        .filter(watched)
        .forEach(name -> watches.computeIfAbsent(name, key -> new Watch()));
    for (Watch watch : watches.values()) {
      watch.stale = true;
      watch.problem = healed ? null : watch.problem;
    }
  }

  /** Notes the atoms that inference is about to deal with. */
  public void follow(List<Atom> changed) {
    if (!watches.isEmpty() && watches.values().stream().anyMatch(watch -> !watch.stale)) {
      // New evidence touches only its own atom, which may be new too.
      Set<Atom> reached = TwinProgram.ancestors(changed, atom -> false);
      watches
          .values()
          .forEach(watch -> watch.stale |= reached.stream().anyMatch(watch.scope::contains));
    }
  }

  /** Whether a stop has left some total to be sampled. */
  public boolean wasInterrupted() {
    return !watches.isEmpty()
        && watches.values().stream()
            .anyMatch(
                watch ->
                    watch.stale
                        && watch.problem != null
                        && watch.problem.kind() == Problem.Kind.INTERRUPTED);
  }

  /** Samples what is out of date. A total that has no answer has no fact. */
  public void refresh(Engine engine) {
    Set<String> changed = matches.takeChanged();
    if (watches.isEmpty()) {
      return;
    }
    changed.stream()
        .map(watches::get)
        .filter(Objects::nonNull)
        .forEach(watch -> watch.stale = true);
    watches.forEach(
        (name, watch) -> {
          if (watch.stale) {
            watch.scope = Set.of();
            watch.pending = new LinkedHashMap<>();
            Problem problem =
                watched.test(name) && !engine.wasInterrupted()
                    ? sample(name, watch, watch.pending, engine)
                    : null;
            report(watch, problem);
            watch.stale =
                engine.wasInterrupted()
                    || (problem != null && problem.kind() == Problem.Kind.INTERRUPTED);
          }
        });
  }

  private @Nullable Problem sample(
      String name, Watch watch, Map<String, Total> into, Engine engine) {
    try {
      TotalMatches.Sampled found = matches.sample(name, engine.scenario(), listener::stopRequested);
      watch.scope = scopeOf(found.sums());
      found.totals().forEach(total -> into.put(total.getTitle(), total));
      return found.problem();
    } catch (InputException bad) {
      return new Problem(
          Problem.Kind.BAD_LABEL, bad.place(), bad.reason(), List.of(name), List.of());
    }
  }

  private static Set<Atom> scopeOf(List<List<Summand>> sums) {
    List<Atom> read = new ArrayList<>();
    for (List<Summand> sum : sums) {
      for (Summand summand : sum) {
        List<Rule> own = new ArrayList<>(summand.auxiliary());
        own.add(summand.condition());
        own.forEach(rule -> Collections.addAll(read, rule.positive()));
        own.forEach(rule -> Collections.addAll(read, rule.negative()));
      }
    }
    Set<Atom> scope = new HashSet<>();
    Regions.around(read, (region, visited) -> scope.addAll(region.atoms()));
    return scope;
  }

  private void report(Watch watch, @Nullable Problem problem) {
    if (watch.problem != null) {
      listener.healed(watch.problem);
    }
    watch.problem = problem;
    if (problem != null) {
      listener.raised(problem);
    }
  }

  /** Deletes, and then inserts and updates. After an exception, the next call does the rest. */
  public void publish() {
    for (Watch watch : watches.values()) {
      Map<String, Total> pending = watch.pending;
      if (pending == null) {
        continue;
      }
      for (Iterator<Map.Entry<String, FactHandle>> each = watch.handles.entrySet().iterator();
          each.hasNext(); ) {
        Map.Entry<String, FactHandle> old = each.next();
        if (!pending.containsKey(old.getKey())) {
          each.remove();
          memory.delete(old.getValue());
        }
      }
      pending.values().forEach(total -> write(total, watch.handles));
      watch.pending = null;
    }
    watches.keySet().removeIf(watched.negate());
  }

  /** A fact that the application has deleted comes back, even with the same numbers. */
  private void write(Total total, Map<String, FactHandle> handles) {
    FactHandle handle = handles.get(total.getTitle());
    if (handle == null || !memory.holds(handle)) {
      handles.put(total.getTitle(), memory.insert(total));
    } else if (!total.equals(FactStore.factOf(handle))) {
      memory.update(handle, total);
    }
  }
}
