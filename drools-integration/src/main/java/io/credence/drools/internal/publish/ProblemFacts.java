package io.credence.drools.internal.publish;

import io.credence.aproblog.Problem;
import io.credence.drools.InferenceProblem;
import io.credence.drools.internal.reflect.FactStore;
import io.credence.drools.spi.fact.FactText;
import java.util.HashMap;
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
  private final Set<Problem> changed = new LinkedHashSet<>();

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

  void healAll() {
    changed.addAll(standing.keySet());
    standing.clear();
  }

  /** Takes over the fact of a restored session, which stays if its problem is raised again. */
  public void takeOver(InferenceProblem fact, FactHandle handle) {
    if (handles.put(fact.getProblem(), handle) == null) {
      count.increment();
    }
    changed.add(fact.getProblem());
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

  /** A problem that healed and came back in the same words keeps its fact. */
  void publish(Map<String, String> culprits) {
    if (changed.isEmpty()) {
      return;
    }
    Logger log = LoggerFactory.getLogger(InferenceProblem.class.getPackageName());
    int raised = 0;
    for (Iterator<Problem> each = changed.iterator(); each.hasNext(); each.remove()) {
      Problem problem = each.next();
      if (!standing.containsKey(problem)) {
        FactHandle handle = handles.remove(problem);
        count.add(handle == null ? 0 : -1);
        if (handle != null && memory.holds(handle)) {
          memory.delete(handle);
          log.debug("Healed: {}", summary(problem, ""));
        }
      } else if (!handles.containsKey(problem)) {
        handles.put(problem, memory.insert(new InferenceProblem(problem)));
        count.increment();
        if (++raised <= MOST_LOGGED_AT_ONCE) {
          log.warn(
              "{}. The session's InferenceProblem gives the cause and the remedy.",
              summary(problem, culprits.getOrDefault(problem.reason(), "")));
        }
      }
    }
    if (raised > MOST_LOGGED_AT_ONCE) {
      log.warn(
          "{} more problems are in the session as InferenceProblem facts.",
          raised - MOST_LOGGED_AT_ONCE);
    }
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
