package io.credence.aproblog.internal.engine.learn;

import java.util.Arrays;
import java.util.Optional;

/** The factor L of a symmetric, positive definite matrix L Lᵀ, by Cholesky's method, row by row. */
public final class Cholesky {
  private final double[][] lower;

  private Cholesky(double[][] lower) {
    this.lower = lower;
  }

  /** Reads the lower triangle only. Empty if the matrix is not positive definite. */
  public static Optional<Cholesky> of(double[][] matrix) {
    double[][] lower = new double[matrix.length][];
    for (int i = 0; i < lower.length; i++) {
      double[] row = Arrays.copyOf(matrix[i], i + 1);
      for (int j = 0; j < i; j++) {
        row[j] = (row[j] - dot(row, lower[j], j)) / lower[j][j];
      }
      double pivot = row[i] - dot(row, row, i);
      if (!(pivot > 0)) {
        return Optional.empty();
      }
      row[i] = Math.sqrt(pivot);
      lower[i] = row;
    }
    return Optional.of(new Cholesky(lower));
  }

  /** An entry of L, on or below the diagonal. */
  double entry(int row, int column) {
    return lower[row][column];
  }

  /** L⁻¹ b. The dot product of two such vectors is aᵀ (L Lᵀ)⁻¹ b. */
  double[] whiten(double[] vector) {
    double[] result = vector.clone();
    int first = 0;
    while (first < result.length && result[first] == 0) {
      first++;
    }
    for (int i = first; i < result.length; i++) {
      double[] row = lower[i];
      double sum = result[i];
      for (int j = first; j < i; j++) {
        sum -= row[j] * result[j];
      }
      result[i] = sum / row[i];
    }
    return result;
  }

  /** bᵀ (L Lᵀ)⁻¹ b. */
  double inverseForm(double[] vector) {
    double[] white = whiten(vector);
    return dot(white, white, white.length);
  }

  /** The x for which L Lᵀ x = b. */
  public double[] solve(double[] vector) {
    double[] result = whiten(vector);
    for (int i = result.length - 1; i >= 0; i--) {
      result[i] /= lower[i][i];
      for (int j = 0; j < i; j++) {
        result[j] -= lower[i][j] * result[i];
      }
    }
    return result;
  }

  static double dot(double[] one, double[] other, int length) {
    double sum = 0;
    for (int i = 0; i < length; i++) {
      sum += one[i] * other[i];
    }
    return sum;
  }
}
