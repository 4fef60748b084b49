package io.credence.beta.spi;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * A standard normal unknown, as a weighted sum of independent ones. The squares of the weights sum
 * to 1, unless there are none. The arrays must not be changed.
 *
 * @param factors the independent ones, ascending; equal numbers mean the same factor everywhere
 * @param length the standard deviation that the sum had before it was scaled to 1
 */
@SuppressWarnings("ArrayRecordComponent")
public record NormalScore(long[] factors, double[] weights, double length) {
  /** The sum of each quantity's own score times its scale. */
  static NormalScore of(List<Quantity> quantities, double[] scales, int fraction) {
    Map<Long, Double> sum = new TreeMap<>();
    for (int i = 0; i < scales.length; i++) {
      Loadings loadings = quantities.get(i).loadings();
      long fit = mix(loadings.fit().hashCode());
      double own = loadings.own();
      double squares = own * own;
      for (double weight : loadings.weights()) {
        squares += weight * weight;
      }
      double scale = scales[i] / Math.sqrt(squares);
      for (int k = 0; k < loadings.weights().size(); k++) {
        sum.merge(mix(fit + k), scale * loadings.weights().get(k), Double::sum);
      }
      sum.merge(mix(mix(quantities.get(i).owner().key()) + fraction), scale * own, Double::sum);
    }
    sum.values().removeIf(weight -> weight == 0);
    double length = sum.values().stream().reduce(0.0, StrictMath::hypot);
    return new NormalScore(
        sum.keySet().stream().mapToLong(Long::longValue).toArray(),
        sum.values().stream().mapToDouble(weight -> weight / length).toArray(),
        length);
  }

  /** The correlation of two scores. */
  public double correlation(NormalScore other) {
    double sum = 0;
    for (int i = 0, k = 0; i < factors.length && k < other.factors.length; ) {
      int order = Long.compare(factors[i], other.factors[k]);
      sum += order == 0 ? weights[i] * other.weights[k] : 0;
      i += order <= 0 ? 1 : 0;
      k += order >= 0 ? 1 : 0;
    }
    return sum;
  }

  /** The finaliser of SplitMix64. */
  private static long mix(long value) {
    long mixed = (value ^ (value >>> 30)) * 0xBF58476D1CE4E5B9L;
    mixed = (mixed ^ (mixed >>> 27)) * 0x94D049BB133111EBL;
    return mixed ^ (mixed >>> 31);
  }
}
