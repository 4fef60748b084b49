package io.credence.aproblog;

import java.io.Serializable;
import java.util.List;

/**
 * The distribution of a sum of amounts, each of which counts in the worlds where its conditions
 * hold. It takes in both chance and the doubt about the labels. Immutable.
 *
 * <p>It is read from sampled worlds, and each {@code …Error} is the standard error of that
 * sampling. The same settings and facts give the same numbers.
 */
public interface Distribution extends Serializable {

  /** The level whose worst worlds {@link #tail()} describes. */
  double TAIL_LEVEL = 0.95;

  /**
   * One match's part in the worst worlds.
   *
   * @param match the facts that it matched
   * @param amount what it adds where it holds
   * @param probability the chance that it holds
   * @param probabilityInTail the same in the worst worlds
   */
  record Contribution(String match, double amount, double probability, double probabilityInTail)
      implements Serializable {
    /** Its part of the expected shortfall. Those of all the matches add up to about that. */
    public double inTail() {
      return amount * probabilityInTail;
    }
  }

  /** The sum of amount × probability over the matches. */
  double mean();

  /** 0 if the mean comes from exact inference, as the probabilities of conclusions do. */
  double meanError();

  /** The variance of the sum itself, and not of its mean. */
  double variance();

  /**
   * The least amount that the sum stays within with this chance: the value at risk.
   *
   * @throws IllegalArgumentException unless the level lies from 0 to 1
   */
  double quantile(double level);

  /** Half the distance between the quantiles that lie one standard error to either side. */
  double quantileError(double level);

  /** The chance that the sum is greater than this. */
  double chanceAbove(double amount);

  /** Where no sampled world lies on one side of the amount, the share of one world. */
  double chanceAboveError(double amount);

  /**
   * The mean of the worst 1 − level of all worlds: the expected shortfall.
   *
   * @throws IllegalArgumentException unless the level lies from 0 to 1
   */
  double shortfall(double level);

  /** An upper bound on the standard error of {@link #shortfall}. */
  double shortfallError(double level);

  /** The share of the variance, from 0 to 1, that would go if every label were known exactly. */
  double labelShare();

  /**
   * Up to 100 matches with the largest parts in the shortfall at {@link #TAIL_LEVEL}, those first.
   */
  List<Contribution> tail();

  /** How many worlds were sampled. */
  int worlds();

  /** Whether the worlds were drawn exactly, and not by the approximation. */
  boolean exact();

  /** One sentence for each thing that the sample cannot show. */
  List<String> notes();
}
