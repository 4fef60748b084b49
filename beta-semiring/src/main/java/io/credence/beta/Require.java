package io.credence.beta;

/** The range checks that the values share. Each rejects NaN and turns -0.0 into 0.0. */
final class Require {
  private Require() {}

  static double probability(String name, double value) {
    if (!(0 <= value && value <= 1)) {
      throw new IllegalArgumentException(
          "%s must lie between 0 and 1, but was %s. Give a fraction, such as 0.25 for 25%%."
              .formatted(name, spell(value)));
    }
    return value + 0.0;
  }

  static double positive(String name, double value) {
    if (!(0 < value && value < Double.POSITIVE_INFINITY)) {
      throw new IllegalArgumentException(
          "%s is out of range: it was %s. Give a finite number above 0."
              .formatted(name, spell(value)));
    }
    return value;
  }

  static void counts(double successes, double trials) {
    if (!(0 <= successes && successes <= trials && trials < Double.POSITIVE_INFINITY)) {
      throw new IllegalArgumentException(
          ("successes must lie between 0 and the number of trials, but the counts were %s of %s."
                  + " Give how often it held, then how often it was tried.")
              .formatted(spell(successes), spell(trials)));
    }
  }

  static void number(String name, double value) {
    if (Double.isNaN(value)) {
      throw new IllegalArgumentException(name + " was NaN. Give a number.");
    }
  }

  /** The number as an author would write it: 12 rather than 12.0. Reads back exactly. */
  static String spell(double value) {
    return value == Math.rint(value) && Math.abs(value) < 1e15
        ? Long.toString((long) value)
        : Double.toString(value).replace('E', 'e');
  }
}
