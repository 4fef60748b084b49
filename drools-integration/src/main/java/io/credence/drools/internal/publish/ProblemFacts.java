package io.credence.drools.internal.publish;

import io.credence.aproblog.Problem;
import io.credence.drools.InferenceProblem;
import io.credence.drools.internal.reflect.FactStore;
import io.credence.drools.spi.fact.FactText;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Collectors;
import org.kie.api.runtime.rule.FactHandle;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps one {@link InferenceProblem} in working memory for each problem that stands. */
public final class ProblemFacts {
  /** One bad global can spoil every component, and the log should stay readable. */
  private static final int MOST_LOGGED_AT_ONCE = 20;

  private final FactStore memory;
  private final LongAdder count;
  private final Map<Problem, Integer> standing = new HashMap<>();
  private final Map<Problem, FactHandle> handles = new HashMap<>();

  /** The session's own problems, as against the engine's, by the match or fact of each. */
  private final IdentityHashMap<Object, Problem> kept = new IdentityHashMap<>(0);

  private final Set<Problem> changed = new LinkedHashSet<>();

  private final Set<Problem> dismissed = new HashSet<>(0);

  /** To be raised again is no news for these, so one that was deleted stays so. */
  private final Set<Problem> restored = new HashSet<>(0);

  /** {@code count} follows the number of problems, together with other sessions'. */
  ProblemFacts(FactStore memory, LongAdder count) {
    this.count = count;
    this.memory = memory;
  }

  void raise(Problem raised) {
    Problem problem = inOrder(raised);
    standing.merge(problem, 1, Integer::sum);
    changed.add(problem);
  }

  void heal(Problem healed) {
    Problem problem = inOrder(healed);
    standing.computeIfPresent(problem, (same, count) -> count == 1 ? null : count - 1);
    changed.add(problem);
  }

  /** The order of its atoms follows that of the matches, which a restart does not keep. */
  private static Problem inOrder(Problem problem) {
    return new Problem(
        problem.kind(),
        problem.place(),
        problem.reason(),
        problem.rules(),
        problem.atoms().stream().sorted().toList());
  }

  /** Makes this the subject's one problem. */
  public void keep(Object subject, Problem problem) {
    Problem old = kept.put(subject, problem);
    if (!problem.equals(old)) {
      raise(problem);
      if (old != null) {
        heal(old);
      }
    }
  }

  /** Heals the subject's problem; false if it has none. */
  public boolean drop(Object subject) {
    Problem old = kept.isEmpty() ? null : kept.remove(subject);
    if (old != null) {
      heal(old);
    }
    return old != null;
  }

  /** Notes that the application has deleted the fact. */
  public void noteDeleted(InferenceProblem fact) {
    if (standing.containsKey(fact.getProblem())) {
      dismissed.add(fact.getProblem());
    }
  }

  /** Has the next publication put back the deleted facts whose problems still stand. */
  void recall() {
    if (!dismissed.isEmpty()) {
      changed.addAll(dismissed);
      dismissed.clear();
    }
  }

  /** The same, if one of those problems names the fact. */
  void recallFor(Object fact) {
    if (!dismissed.isEmpty()) {
      String name = fact.toString();
      if (dismissed.stream().anyMatch(problem -> problem.atoms().contains(name))) {
        recall();
      }
    }
  }

  /** Heals all that were not {@link #keep kept}. */
  void healAll() {
    changed.addAll(standing.keySet());
    standing.clear();
    kept.values().forEach(this::raise);
  }

  /** Takes over the fact of a restored session, which stays if its problem is raised again. */
  public void takeOver(InferenceProblem fact, FactHandle handle) {
    if (handles.put(fact.getProblem(), handle) == null) {
      count.increment();
    }
    changed.add(fact.getProblem());
    restored.add(fact.getProblem());
  }

  /** The problems that stand, but whose facts the application has deleted. */
  public List<InferenceProblem> deleted() {
    return handles.keySet().stream()
        .filter(problem -> !memory.holds(Objects.requireNonNull(handles.get(problem))))
        .map(InferenceProblem::new)
        .toList();
  }

  void close() {
    count.add(-handles.size());
    handles.clear();
  }

  /** A problem that was raised anew in the same words keeps its fact, unless that was deleted. */
  void publish(Map<String, String> culprits) {
    if (changed.isEmpty()) {
      return;
    }
    Logger log = LoggerFactory.getLogger(InferenceProblem.class.getPackageName());
    int raised = 0;
    for (Iterator<Problem> each = changed.iterator(); each.hasNext(); each.remove()) {
      Problem problem = each.next();
      if (!standing.containsKey(problem)) {
        dismissed.remove(problem);
        FactHandle handle = handles.remove(problem);
        count.add(handle == null ? 0 : -1);
        if (handle != null && memory.holds(handle)) {
          memory.delete(handle);
          log.debug("Healed: {}", summary(problem, ""));
        }
      } else if (isMissing(problem)) {
        count.add(
            handles.put(problem, memory.insert(new InferenceProblem(problem))) == null ? 1 : 0);
        if (++raised <= MOST_LOGGED_AT_ONCE) {
          log.warn(
              "{}. The session's InferenceProblem gives the cause and the remedy.",
              summary(problem, culprits.getOrDefault(problem.reason(), "")));
        }
      }
    }
    for (Problem problem : restored) {
      FactHandle handle = handles.get(problem);
      if (handle != null && !memory.holds(handle)) {
        dismissed.add(problem);
      }
    }
    restored.clear();
    if (raised > MOST_LOGGED_AT_ONCE) {
      log.warn(
          "{} more problems are in the session as InferenceProblem facts.",
          raised - MOST_LOGGED_AT_ONCE);
    }
  }

  private boolean isMissing(Problem problem) {
    FactHandle handle = handles.get(problem);
    return handle == null || !(restored.contains(problem) || memory.holds(handle));
  }

  /** A problem's own words hold the values of facts, which a log must not. */
  private static String summary(Problem problem, String facts) {
    String rules = problem.rules().stream().map(FactText::quote).collect(Collectors.joining(", "));
    return problem.place()
        + ": "
        + problem.kind()
        + (rules.isEmpty() ? "" : " in " + rules)
        + (facts.isEmpty() ? "" : " for " + facts);
  }
}
