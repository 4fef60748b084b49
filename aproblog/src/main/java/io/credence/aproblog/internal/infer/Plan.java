package io.credence.aproblog.internal.infer;

import io.credence.aproblog.Estimate;
import io.credence.aproblog.Problem;
import io.credence.aproblog.Settings;
import io.credence.aproblog.internal.ground.Atom;
import io.credence.aproblog.internal.ground.Observation;
import io.credence.aproblog.internal.ground.Unknown;
import io.credence.beta.Label;
import io.credence.beta.Semiring;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * Queries and evidence, compiled once to be evaluated many times. Safe for use by several threads,
 * and not affected by later changes to the program. Pass {@code Unknown::label} for the labels as
 * written.
 */
public final class Plan {

  /** One estimate for each query, in order; vacuous where one of the problems affects it. */
  public record Answers(List<Estimate> estimates, List<Problem> problems) {}

  /** The log of the evidence's probability, and its derivative in the log of each outcome. */
  public record Likelihood(double log, Map<Unknown, double[]> expectedCounts) {}

  private Plan() {}

  /**
   * Compiles any atoms of a program under exactly this evidence, which need not be the program's.
   * Nothing else may use the program meanwhile.
   */
  public static Plan of(List<Atom> queries, Collection<Observation> evidence, Settings settings) {
    throw new UnsupportedOperationException();
  }

  /** The unknowns that the answers can depend on. */
  public List<Unknown> unknowns() {
    throw new UnsupportedOperationException();
  }

  /** The estimates under these labels. */
  public Answers estimate(Settings settings, Function<Unknown, Label> labels) {
    throw new UnsupportedOperationException();
  }

  /** Each query's value in the semiring. A problem is thrown as an InputException. */
  public <T> List<T> evaluate(Semiring<T> semiring, Function<Unknown, Label> labels) {
    throw new UnsupportedOperationException();
  }

  /** Each unknown's part of one query's first-order variance. A problem is thrown. */
  public Map<Unknown, Double> varianceParts(int query, Function<Unknown, Label> labels) {
    throw new UnsupportedOperationException();
  }

  /**
   * The evidence's likelihood with each label at its mean; the log is negative infinity if it is
   * impossible. Counts are by outcome, "none" last. Any other problem is thrown.
   */
  public Likelihood likelihood(Function<Unknown, Label> labels) {
    throw new UnsupportedOperationException();
  }
}
