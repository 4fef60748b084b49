package io.credence.beta;

import java.io.Serializable;

/**
 * The result of a {@link Decision}.
 *
 * @param action the action with the highest expected utility
 * @param expectedUtility that utility
 * @param chanceAnotherIsBetter the chance that the true probability favours another action
 * @param valueOfKnowing how much expected utility would rise if the probability were known exactly
 *     before acting: the most that further data on the labels can be worth
 * @param <A> the type of the actions
 */
public record Choice<A>(
    A action, double expectedUtility, double chanceAnotherIsBetter, double valueOfKnowing)
    implements Serializable {

  /** {@link #action()}, for rules. */
  public A getAction() {
    return action;
  }

  /** {@link #expectedUtility()}, for rules. */
  public double getExpectedUtility() {
    return expectedUtility;
  }

  /** {@link #chanceAnotherIsBetter()}, for rules. */
  public double getChanceAnotherIsBetter() {
    return chanceAnotherIsBetter;
  }

  /** {@link #valueOfKnowing()}, for rules. */
  public double getValueOfKnowing() {
    return valueOfKnowing;
  }
}
