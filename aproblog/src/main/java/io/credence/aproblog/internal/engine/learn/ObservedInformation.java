package io.credence.aproblog.internal.engine.learn;

import io.credence.aproblog.internal.engine.learn.Posterior.Counts;
import io.credence.aproblog.internal.engine.learn.Posterior.Part;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * How much the prior and the cases say about the fractions, near a peak: the information of the
 * expected counts, which is diagonal, less the {@link MissingInformation}. Where that has a low
 * rank, Woodbury's identity inverts the difference without a matrix of all the fractions.
 */
public final class ObservedInformation {
  /** A matrix with this many rows takes some seconds to invert. */
  public static final int MOST_ROWS = 2000;

  /** A matrix with this many takes no time worth saving. */
  private static final int FEW_ROWS = 200;

  /** The most numbers in the columns of the missing information: 160 MB. */
  private static final int MOST_CELLS = 20_000_000;

  /** A fraction is confounded if others' scores account for all but this part of its own. */
  private static final double OWN_PART_OF_SCORE = 0.005;

  /** Below this inflation of its variance, a fraction's confounding does no harm. */
  private static final double HARMLESS_INFLATION = 1.02;

  private static final double RIDGE = 1e-6;
  private static final double NO_SCORE = 1e-14;

  /** The fractions' covariance, in which each variance allows for the others being unknown too. */
  interface Covariance {
    /** The variance of a weighted sum of the fractions from {@code first} on. */
    double of(int first, double[] weights);
  }

  /** The covariance, and which fractions the cases show only in combination with others. */
  record Spread(Covariance covariance, BitSet confounded) {}

  private final Posterior posterior;
  private final MissingInformation missing;

  /** The square root of each fraction's complete information. */
  private final double[] scales;

  /** The diagonal of the observed information, once the covariance has been found. */
  private final double[] diagonal;

  private ObservedInformation(Posterior posterior, double[] point) {
    this.posterior = posterior;
    missing = new MissingInformation(posterior, point);
    Counts counts = posterior.at(point);
    diagonal = new double[point.length];
    Arrays.setAll(
        diagonal,
        i ->
            (counts.taken()[i] + counts.passed()[i])
                * Posterior.chance(point[i])
                * Posterior.chance(-point[i]));
    scales = Arrays.stream(diagonal).map(Math::sqrt).toArray();
  }

  /** Whether there are few enough fractions, or few enough hidden values, to find a spread. */
  public static boolean isWithinReach(Posterior posterior) {
    return posterior.size() <= MOST_ROWS
        || new ObservedInformation(posterior, ExpectationMaximisation.maximum(posterior.prior()))
            .columns()
            .isPresent();
  }

  /** The spread at a point; empty if the density does not fall away in every direction there. */
  static Optional<Spread> at(Posterior posterior, double[] point) {
    ObservedInformation information = new ObservedInformation(posterior, point);
    Optional<List<double[]>> columns =
        point.length <= FEW_ROWS ? Optional.empty() : information.columns();
    return (columns.isPresent() ? information.byWoodbury(columns.get()) : information.byMatrix())
        .map(covariance -> new Spread(covariance, information.confounded(covariance)));
  }

  private Optional<List<double[]>> columns() {
    int size = scales.length;
    return missing.columns(
        scales, size <= MOST_ROWS ? size / 2 : Math.min(MOST_ROWS, MOST_CELLS / size));
  }

  private Optional<Covariance> byMatrix() {
    int size = scales.length;
    double[][] observed = new double[size][size];
    IntStream.range(0, size).forEach(i -> observed[i][i] = diagonal[i]);
    for (Part part : posterior.parts) {
      int[] fractions = part.fractions();
      for (int j = 0; j < fractions.length; j++) {
        double[] change = missing.times(part, placed(fractions.length, j, 1));
        for (int i = 0; i < fractions.length; i++) {
          observed[fractions[j]][fractions[i]] -= change[i] / 2;
          observed[fractions[i]][fractions[j]] -= change[i] / 2;
        }
      }
    }
    Arrays.setAll(diagonal, i -> observed[i][i]);
    return Cholesky.of(observed)
        .map(factor -> (first, weights) -> factor.inverseForm(placed(size, first, weights)));
  }

  /** (I − U Uᵀ)⁻¹ = I + U (I − Uᵀ U)⁻¹ Uᵀ, for fractions that are divided by their scales. */
  private Optional<Covariance> byWoodbury(List<double[]> columns) {
    double[][] inner = new double[columns.size()][columns.size()];
    for (int i = 0; i < inner.length; i++) {
      double[] column = columns.get(i);
      for (int j = 0; j <= i; j++) {
        inner[i][j] = (i == j ? 1 : 0) - Cholesky.dot(column, columns.get(j), column.length);
      }
      Arrays.setAll(diagonal, k -> diagonal[k] - Math.pow(column[k] * scales[k], 2));
    }
    return Cholesky.of(inner)
        .map(
            factor ->
                (first, weights) -> {
                  double complete = 0;
                  double[] projected = new double[inner.length];
                  for (int k = 0; k < weights.length; k++) {
                    double weight = weights[k] / scales[first + k];
                    complete += weight * weight;
                    for (int i = 0; i < projected.length; i++) {
                      projected[i] += weight * columns.get(i)[first + k];
                    }
                  }
                  return complete + factor.inverseForm(projected);
                });
  }

  /** If moving some labels together changes no case's probability, their scores are collinear. */
  private BitSet confounded(Covariance covariance) {
    IntPredicate inflated =
        i -> covariance.of(i, new double[] {1}) * diagonal[i] > HARMLESS_INFLATION;
    int[] suspects =
        IntStream.range(0, scales.length)
            .filter(i -> scales.length <= FEW_ROWS || inflated.test(i))
            .limit(MOST_ROWS)
            .toArray();
    Cholesky correlations = Cholesky.of(scoreCorrelations(suspects)).orElseThrow();
    BitSet confounded = new BitSet();
    for (int i = 0; i < suspects.length; i++) {
      double ownPart = 1 / correlations.inverseForm(placed(suspects.length, i, 1));
      confounded.set(suspects[i], ownPart < OWN_PART_OF_SCORE && inflated.test(suspects[i]));
    }
    return confounded;
  }

  private double[][] scoreCorrelations(int[] chosen) {
    double[][] sums = new double[chosen.length][chosen.length];
    for (Part part : posterior.parts) {
      int[] rows =
          Arrays.stream(part.fractions()).map(i -> Arrays.binarySearch(chosen, i)).toArray();
      double[] score = missing.score(part);
      for (int i = 0; i < rows.length; i++) {
        for (int j = 0; rows[i] >= 0 && j < rows.length; j++) {
          if (rows[j] >= 0) {
            sums[rows[i]][rows[j]] += part.times() * score[i] * score[j];
          }
        }
      }
    }
    for (int i = sums.length - 1; i >= 0; i--) {
      for (int j = 0; j < i; j++) {
        boolean scored = sums[i][i] > NO_SCORE && sums[j][j] > NO_SCORE;
        sums[i][j] = scored ? sums[i][j] / Math.sqrt(sums[i][i] * sums[j][j]) : 0;
      }
      sums[i][i] = 1 + RIDGE;
    }
    return sums;
  }

  /** A vector that holds these values from {@code first} on, and 0 elsewhere. */
  private static double[] placed(int size, int first, double... values) {
    double[] vector = new double[size];
    System.arraycopy(values, 0, vector, first, values.length);
    return vector;
  }
}
