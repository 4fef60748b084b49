package io.credence.aproblog.internal.engine.influence;

import io.credence.aproblog.Estimate;
import io.credence.aproblog.Influence;
import io.credence.aproblog.spi.ground.Atom;
import java.util.Comparator;
import java.util.OptionalDouble;

/** One fact's figures while they are being found. Each is NaN until then. */
final class FactorDraft {
  /** Short names first, so that numbers are in order. */
  static final Comparator<FactorDraft> BY_NAME =
      Comparator.<FactorDraft>comparingInt(row -> row.name.length()).thenComparing(row -> row.name);

  /** Probabilities that differ by less than this share differ by rounding. */
  private static final double ROUNDING = 1e-12;

  final Atom atom;
  final int readers;
  private final String name;
  double probability = Double.NaN;
  double seenTrue = Double.NaN;
  double seenFalse = Double.NaN;
  double information = Double.NaN;
  double setTrue = Double.NaN;
  double setFalse = Double.NaN;
  boolean exact = true;

  FactorDraft(Atom atom) {
    this.atom = atom;
    name = atom.toString();
    readers = atom.rules().size() - atom.definitions().size();
  }

  /** The mean of an estimate on which one of the figures rests. */
  double read(Estimate estimate) {
    exact &= estimate.exact();
    return estimate.mean();
  }

  /** In bits: the expected divergence of the conclusion, once the fact is seen, from what it is. */
  double mutualInformation() {
    if (probability == 0
        || probability == 1
        || Math.abs(seenTrue - seenFalse) <= ROUNDING * seenTrue) {
      return 0;
    }
    double mixed = probability * seenTrue + (1 - probability) * seenFalse;
    double nats =
        probability * divergence(seenTrue, mixed)
            + (1 - probability) * divergence(seenFalse, mixed);
    return Math.max(0, nats / Math.log(2));
  }

  private static double divergence(double p, double from) {
    return (p > 0 ? p * Math.log(p / from) : 0)
        + (p < 1 && from < 1 ? (1 - p) * Math.log1p((from - p) / (1 - from)) : 0);
  }

  Influence.Factor factor(double value) {
    return new Influence.Factor(
        name,
        probability,
        value,
        known(seenTrue),
        known(seenFalse),
        known(information),
        known(setTrue),
        known(setFalse),
        exact);
  }

  private static OptionalDouble known(double figure) {
    return Double.isNaN(figure) ? OptionalDouble.empty() : OptionalDouble.of(figure);
  }
}
