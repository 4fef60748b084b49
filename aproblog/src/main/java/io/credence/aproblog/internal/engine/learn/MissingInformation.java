package io.credence.aproblog.internal.engine.learn;

import io.credence.aproblog.internal.engine.learn.Posterior.Counts;
import io.credence.aproblog.internal.engine.learn.Posterior.Part;
import io.credence.beta.Label;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What hidden values take from the information in the cases: how far each part's expected score
 * moves with the labels. It is found by central differences, which are exactly 0 where a part shows
 * its choices.
 */
final class MissingInformation {
  /** About the cube root of a double's precision, where rounding and curvature cost alike. */
  private static final double STEP = 1e-4;

  /** A share of the information that is below this changes no digit of a learned label. */
  private static final double NEGLIGIBLE = 1e-5;

  /** A part's columns cost the square of their number, so more are left to the whole matrix. */
  private static final int MOST_COLUMNS_OF_A_PART = 200;

  private final Posterior posterior;
  private final double[] point;
  private final double[] moved;
  private final Label[] labels;
  private final Counts scratch;

  MissingInformation(Posterior posterior, double[] point) {
    this.posterior = posterior;
    this.point = point;
    moved = point.clone();
    labels = posterior.labels(point);
    scratch = new Counts(new double[point.length], new double[point.length], 0);
  }

  /** The slope of the log of one such part's probability in each of its fractions. */
  double[] score(Part part) {
    posterior.addCounts(part, labels, 1, scratch);
    return takeScore(part.fractions(), 1);
  }

  /** The part's missing information times a vector over its fractions. */
  double[] times(Part part, double[] vector) {
    int[] fractions = part.fractions();
    double step = STEP / Math.sqrt(Cholesky.dot(vector, vector, vector.length));
    int[] owners =
        IntStream.range(0, fractions.length)
            .filter(i -> vector[i] != 0)
            .map(i -> posterior.ownerOf(fractions[i]))
            .distinct()
            .toArray();
    for (int sign : new int[] {-1, 1, 0}) {
      for (int i = 0; i < fractions.length; i++) {
        moved[fractions[i]] = point[fractions[i]] + sign * step * vector[i];
      }
      for (int owner : owners) {
        labels[owner] = posterior.label(owner, moved);
      }
      if (sign != 0) {
        posterior.addCounts(part, labels, sign, scratch);
      }
    }
    return takeScore(fractions, part.times() / (2 * step));
  }

  /**
   * Columns u for which Σ u uᵀ is all the missing information, with each fraction divided by its
   * scale. A hidden choice of k heads needs k − 1, however many labels it ties together. Empty if
   * more than {@code most} are needed.
   */
  Optional<List<double[]>> columns(double[] scales, int most) {
    List<double[]> all = new ArrayList<>();
    Random random = new Random(0);
    for (Part part : posterior.parts) {
      List<double[]> own = new ArrayList<>();
      for (double[] next = nextColumn(part, scales, own, random);
          next != null;
          next = nextColumn(part, scales, own, random)) {
        if (own.size() == MOST_COLUMNS_OF_A_PART || all.size() == most) {
          return Optional.empty();
        }
        own.add(next);
        double[] column = new double[point.length];
        for (int i = 0; i < next.length; i++) {
          column[part.fractions()[i]] = next[i];
        }
        all.add(column);
      }
    }
    return Optional.of(all);
  }

  /** A step of Cholesky's method, with a vector from the remainder's range in place of a pivot. */
  private double @Nullable [] nextColumn(
      Part part, double[] scales, List<double[]> found, Random random) {
    int size = part.fractions().length;
    double[] probe = new double[size];
    Arrays.setAll(probe, i -> random.nextGaussian());
    double[] pivot = remainder(part, scales, found, probe);
    double length = Cholesky.dot(pivot, pivot, size);
    if (length < NEGLIGIBLE * NEGLIGIBLE) {
      return null;
    }
    double[] image = remainder(part, scales, found, pivot);
    double square = Cholesky.dot(pivot, image, size);
    return square < NEGLIGIBLE * length
        ? null
        : Arrays.stream(image).map(each -> each / Math.sqrt(square)).toArray();
  }

  private double[] remainder(Part part, double[] scales, List<double[]> found, double[] vector) {
    int[] fractions = part.fractions();
    double[] plain = new double[fractions.length];
    Arrays.setAll(plain, i -> vector[i] / scales[fractions[i]]);
    double[] image = times(part, plain);
    Arrays.setAll(image, i -> image[i] / scales[fractions[i]]);
    for (double[] column : found) {
      double share = Cholesky.dot(column, vector, vector.length);
      Arrays.setAll(image, i -> image[i] - share * column[i]);
    }
    return image;
  }

  /** A multiple of the slope in each fraction that the scratch counts give. It clears them. */
  private double[] takeScore(int[] fractions, double factor) {
    double[] score = new double[fractions.length];
    for (int i = 0; i < fractions.length; i++) {
      int fraction = fractions[i];
      score[i] =
          factor
              * (scratch.taken()[fraction] * Posterior.chance(-point[fraction])
                  - scratch.passed()[fraction] * Posterior.chance(point[fraction]));
      scratch.taken()[fraction] = 0;
      scratch.passed()[fraction] = 0;
    }
    return score;
  }
}
