package io.credence.drools.internal.session;

import io.credence.aproblog.Place;
import io.credence.aproblog.Problem;
import io.credence.aproblog.spi.ground.Origin;
import io.credence.drools.internal.program.MatchGrounding;
import io.credence.drools.internal.publish.ProblemFacts;
import io.credence.drools.internal.reflect.FactStore;
import io.credence.drools.spi.fact.FactText;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.kie.api.runtime.rule.FactHandle;
import org.kie.api.runtime.rule.Match;

/** The problems that inference cannot meet, because what they are about never reached it. */
public final class Failures {
  private static final Place SESSION = Place.of("session");

  private final ProblemFacts problems;

  Failures(ProblemFacts problems) {
    this.problems = problems;
  }

  /** The cause is null when the application's own handler has swallowed it. */
  public void headThrew(Match match, Origin origin, @Nullable Throwable cause) {
    String facts = MatchGrounding.factsOf(match);
    String reason =
        "the head of rule %s threw %s%s, so the conclusions lack what it says. Correct the rule, or the facts that it reads."
            .formatted(
                FactText.quote(origin.name()),
                cause == null ? "an exception" : describe(cause),
                facts.isEmpty() ? "" : " for " + facts);
    problems.keep(
        match,
        new Problem(
            Problem.Kind.RULE_FAILED, origin.place(), reason, List.of(origin.name()), List.of()));
  }

  /** {@code rules} are the uncertain ones that may have missed the fact. */
  public void patternThrew(FactHandle fact, List<String> rules, Throwable cause) {
    String reason =
        "a constraint threw %s for %s, so the conclusions may lack what follows from it. Correct the rule, or update or delete the fact."
            .formatted(describe(cause), FactText.of(FactStore.factOf(fact)));
    problems.keep(
        fact,
        new Problem(
            Problem.Kind.RULE_FAILED,
            SESSION,
            reason,
            rules.stream().distinct().sorted().toList(),
            List.of()));
  }

  /**
   * {@code rules} are those that miss the facts of a redefined class, of which the subject tells.
   */
  public void orphaned(Object subject, Class<?> type, List<String> rules) {
    String reason =
        "a new version of the rules has redefined %1$s, so the facts of its old class no longer count. Delete them, and insert them as the %1$s of the container's class loader; or open a new KieContainer."
            .formatted(type.getSimpleName());
    problems.keep(
        subject, new Problem(Problem.Kind.ORPHANED_FACTS, SESSION, reason, rules, List.of()));
  }

  /** Drops the problem of this match, fact or class; false if it has none. */
  public boolean heal(Object subject) {
    return problems.drop(subject);
  }

  /** The root cause's class, with the first line of its message. */
  static String describe(Throwable failure) {
    Throwable cause = failure;
    while (cause.getCause() != null) {
      cause = cause.getCause();
    }
    String message = Objects.requireNonNullElse(cause.getMessage(), "").strip();
    return cause.getClass().getSimpleName()
        + message.lines().findFirst().map(line -> " (" + line + ")").orElse("");
  }
}
