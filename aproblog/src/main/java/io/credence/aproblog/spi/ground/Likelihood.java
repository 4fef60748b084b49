package io.credence.aproblog.spi.ground;

import io.credence.beta.Label;
import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An unreliable observation of a fact. In the ground program it is a report that is seen to be
 * true, and that two rules make: one where the fact holds, and one where it does not.
 *
 * @param ifTrue the chance of the observation where the fact holds, or any multiple of it
 * @param ifFalse the same multiple of its chance where the fact does not
 */
public record Likelihood(double ifTrue, double ifFalse) {
  /** The rules and the observation to add to a program. */
  public record Report(List<Rule> rules, Observation observation) {}

  /** A likelihood that passes {@link #check}. */
  public Likelihood {
    check(ifTrue, ifFalse);
  }

  /**
   * Checks the chances.
   *
   * @throws IllegalArgumentException unless both are finite and 0 or more, and one is above 0
   */
  public static void check(double ifTrue, double ifFalse) {
    if (!(0 <= ifTrue && 0 <= ifFalse && Math.max(ifTrue, ifFalse) < Double.POSITIVE_INFINITY)) {
      throw new IllegalArgumentException(
          "a likelihood is two finite numbers of 0 or more, but was given %s and %s. Only their ratio matters."
              .formatted(ifTrue, ifFalse));
    } else if (ifTrue == 0 && ifFalse == 0) {
      throw new IllegalArgumentException(
          "a likelihood of 0 and 0 says that the observation could never be made. Raise one.");
    }
  }

  /** The report that {@code fact} has this value; {@code match} is as in {@link Rule#match()}. */
  public Report of(Atom fact, boolean value, Origin origin, @Nullable Object match) {
    Likelihood ofFact = value ? this : new Likelihood(/* ifTrue= */ ifFalse, /* ifFalse= */ ifTrue);
    Atom[] seen = {Atom.auxiliary(new Gloss(Gloss.Role.REPORTED, fact.key(), " with " + ofFact))};
    Atom[] about = {fact};
    double scale = Math.max(1, Math.max(ifTrue, ifFalse));
    Unknown rightly = new Unknown(origin.name(), origin, Label.of(ofFact.ifTrue / scale));
    Unknown wrongly = new Unknown(origin.name(), origin, Label.of(ofFact.ifFalse / scale));
    return new Report(
        List.of(
            new Rule(seen, about, Rule.NO_ATOMS, rightly, origin, match),
            new Rule(seen, Rule.NO_ATOMS, about, wrongly, origin, match)),
        new Observation(seen[0], true, origin, match));
  }

  /** A report on {@code fact} whose chances are not known, so that it leaves the fact vacuous. */
  public static Report faulty(Atom fact, Unknown fault, @Nullable Object match) {
    Origin origin = fault.origin();
    Atom[] seen = {Gloss.atom(Gloss.Role.REPORTED, fact.key())};
    Atom[] about = {fact};
    return new Report(
        List.of(
            new Rule(seen, about, Rule.NO_ATOMS, fault, origin, match),
            new Rule(seen, Rule.NO_ATOMS, about, fault, origin, match)),
        new Observation(seen[0], true, origin, match));
  }

  @Override
  public String toString() {
    return "likelihood( %s, %s )".formatted(spelt(ifTrue), spelt(ifFalse));
  }

  private static String spelt(double value) {
    return value <= 1
        ? Label.of(value).toString()
        : BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
  }
}
