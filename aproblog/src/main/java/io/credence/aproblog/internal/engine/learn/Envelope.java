package io.credence.aproblog.internal.engine.learn;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * A symmetric matrix that holds each row from its first entry that can be nonzero up to the
 * diagonal. Cholesky's factor fills in nothing outside that envelope (Jennings, 1966). So thousands
 * of groups that come first, and meet only a few labels that come last, cost linear time.
 */
final class Envelope {
  private final int[] first;
  private final double[][] rows;

  Envelope(int[] first) {
    this.first = first;
    rows = new double[first.length][];
    Arrays.setAll(rows, i -> new double[i - first[i] + 1]);
  }

  /** Adds to the entry, if it is on or below the diagonal. */
  void add(int row, int column, double value) {
    if (column <= row) {
      rows[row][column - first[row]] += value;
    }
  }

  double diagonal(int row) {
    return rows[row][row - first[row]];
  }

  /** The factor of the matrix with its diagonal raised; empty unless that is positive definite. */
  Optional<Factored> factor(IntToDoubleFunction raise) {
    Envelope lower = new Envelope(first);
    for (int i = 0; i < rows.length; i++) {
      double[] row = lower.rows[i];
      for (int j = first[i]; j <= i; j++) {
        double[] other = lower.rows[j];
        double sum = rows[i][j - first[i]] + (j == i ? raise.applyAsDouble(i) : 0);
        for (int k = Math.max(first[i], first[j]); k < j; k++) {
          sum -= row[k - first[i]] * other[k - first[j]];
        }
        if (j == i && !(sum > 0)) {
          return Optional.empty();
        }
        row[j - first[i]] = j == i ? Math.sqrt(sum) : sum / lower.diagonal(j);
      }
    }
    return Optional.of(new Factored(lower));
  }

  /** The L of a matrix L Lᵀ. */
  record Factored(Envelope lower) {
    /** L⁻¹ b. */
    double[] forward(double[] vector) {
      double[] result = vector.clone();
      for (int i = 0; i < result.length; i++) {
        for (int j = lower.first[i]; j < i; j++) {
          result[i] -= lower.rows[i][j - lower.first[i]] * result[j];
        }
        result[i] /= lower.diagonal(i);
      }
      return result;
    }

    /** L⁻ᵀ b. It makes independent standard normals into draws with the inverse as covariance. */
    double[] backward(double[] vector) {
      double[] result = vector.clone();
      for (int i = result.length - 1; i >= 0; i--) {
        result[i] /= lower.diagonal(i);
        for (int j = lower.first[i]; result[i] != 0 && j < i; j++) {
          result[j] -= lower.rows[i][j - lower.first[i]] * result[i];
        }
      }
      return result;
    }

    /** Whether this row has entries off the diagonal. */
    boolean isTied(int row) {
      return lower.first[row] < row;
    }

    double logDeterminant() {
      return 2
          * IntStream.range(0, lower.rows.length)
              .mapToDouble(i -> Math.log(lower.diagonal(i)))
              .sum();
    }
  }
}
