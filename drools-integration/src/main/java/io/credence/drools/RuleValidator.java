package io.credence.drools;

import io.credence.aproblog.Validation;
import io.credence.aproblog.spi.learn.Backtest;
import io.credence.aproblog.spi.learn.Cell;
import io.credence.drools.spi.session.RuleHistory;
import io.credence.drools.spi.source.RuleInput;
import java.nio.file.Path;
import java.util.Map;
import org.kie.api.runtime.KieSession;

/**
 * Checks a rule base against the outcomes of past cases. Get one from {@link Credence#validator}.
 * Not safe for use by several threads.
 */
public final class RuleValidator {
  private final RuleHistory<Backtest> history;
  private int cases;

  RuleValidator(Path model, String predicted) {
    history = RuleHistory.toValidate(RuleInput.of(model), predicted);
  }

  /**
   * Adds one case, as {@link RuleLearner#add} does. What its values and the session's evidence say
   * of the predicted type is hidden, and the rest is evidence.
   *
   * @param values a {@code Boolean} for a fact, or for a type the value that names the head that
   *     held, as in {@code Map.of("Tide", "high")}
   * @throws IllegalArgumentException if a name could mean several facts
   * @throws io.credence.aproblog.InputException if the session has a bad label or a cycle through
   *     negation, or is over the budget
   */
  public RuleValidator add(KieSession session, Map<String, ?> values) {
    history.add(session, Map.of(cases, Cell.of(values)), true, share -> {});
    cases++;
    return this;
  }

  /**
   * Scores the labels as they are.
   *
   * @throws IllegalArgumentException if no case has an outcome, or a name is true in some case and
   *     is derived in none
   */
  public Validation validate() {
    return crossValidate(1);
  }

  /**
   * Puts case i in fold i mod {@code folds}, and scores each fold with the labels that the model's
   * file learns from the others.
   *
   * @throws IllegalArgumentException as {@link #validate} does, or if there are fewer cases
   */
  public Validation crossValidate(int folds) {
    return RuleHistory.validate(history, folds, share -> {});
  }
}
