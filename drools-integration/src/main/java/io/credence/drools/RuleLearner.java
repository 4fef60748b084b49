package io.credence.drools;

import io.credence.aproblog.InputException;
import io.credence.aproblog.Learned;
import io.credence.aproblog.spi.learn.Cell;
import io.credence.aproblog.spi.learn.History;
import io.credence.drools.spi.session.RuleHistory;
import io.credence.drools.spi.source.RuleInput;
import java.nio.file.Path;
import java.util.Map;
import org.kie.api.runtime.KieSession;

/**
 * Learns the labels of one rule file from past cases. Get one from {@link Credence#learner}. Not
 * safe for use by several threads.
 */
public final class RuleLearner {
  private final RuleHistory<History> history;
  private int cases;

  RuleLearner(Path model) {
    history = RuleHistory.toLearn(RuleInput.of(model));
  }

  /**
   * Adds one case. The session holds its ordinary facts and has fired; its evidence counts too. It
   * is not changed, and may be disposed of afterwards.
   *
   * @param values what is known to be true or false, by names such as {@code Fraud(11)}. A type's
   *     name alone stands for the session's only fact of that type.
   * @throws IllegalArgumentException if a name could mean several facts
   * @throws InputException if the session has a bad label or a cycle through negation, or is over
   *     the budget
   */
  public RuleLearner add(KieSession session, Map<String, Boolean> values) {
    history.add(session, Map.of(cases, Cell.of(values)), true, share -> {});
    cases++;
    return this;
  }

  /**
   * The rule file with what the cases so far teach, taking its present labels as the prior.
   *
   * @throws IllegalArgumentException if a name is true in some case, and is derived in none
   */
  public Learned learn() {
    return learn(1);
  }

  /**
   * The same, where each count in the present labels weighs only {@code fade}, from 0 to 1. Used
   * for batch after batch, it lets the labels follow a rate that drifts.
   */
  public Learned learn(double fade) {
    return RuleHistory.learn(history, fade, share -> {});
  }
}
