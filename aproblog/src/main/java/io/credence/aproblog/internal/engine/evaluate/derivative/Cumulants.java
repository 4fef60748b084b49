package io.credence.aproblog.internal.engine.evaluate.derivative;

/**
 * The cumulants of a linear function of some independent fractions of labels.
 *
 * @param fractions how many those are
 * @param unseen the part of the second that the draws lack
 */
public record Cumulants(int fractions, double second, double third, double fourth, double unseen) {

  /** Those of the function times a factor. */
  public Cumulants times(double factor) {
    double square = factor * factor;
    return new Cumulants(
        fractions,
        square * second,
        square * factor * third,
        square * square * fourth,
        square * unseen);
  }

  /** With the terms of other fractions, or for a sign of -1 without some of its own. */
  public Cumulants plus(int sign, Cumulants other) {
    return new Cumulants(
        fractions + sign * other.fractions,
        Math.max(0, second + sign * other.second),
        third + sign * other.third,
        fourth + sign * other.fourth,
        Math.max(0, unseen + sign * other.unseen));
  }
}
