package io.credence.aproblog.internal.engine.approximate;

import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * The probability of all the evidence under each draw of the labels, up to a common factor. One
 * block sums out all that it can. The nodes left over take their values from some of the chains,
 * and the multistate Bennett acceptance ratio (Shirts and Chodera) combines those. What is summed
 * out adds no noise, and the same values serve every draw, so that few are needed.
 */
final class EvidenceWeights {
  private static final int DRAWS = TrialChances.DRAWS;
  private static final int WORDS = GateValues.WORDS;

  /** Two take one elimination, so these cost less than the block moves of one run. */
  private static final int SAMPLES = 32;

  /** As in {@link BlockMoves}. */
  private static final int WIDTH = 4;

  /** The ratios settle in a few rounds where the draws overlap, and in no number where not. */
  private static final int ROUNDS = 30;

  private final GateGraph graph;
  private final int[][] snapshots;

  /** The order of elimination; null if some summed variable would be left over. */
  private final int @Nullable [] order;

  /** For each sample, the log of the density that all the samples together were drawn from. */
  private final double[] mixtures;

  /** The log-probability of the evidence under each draw that the chains had. */
  final double[] logs;

  EvidenceWeights(GateGraph graph, Potentials potentials, int[][] snapshots) {
    this.graph = graph;
    this.snapshots = snapshots;
    Cutset cutset =
        new Cutset(
            potentials.all(),
            variable -> !potentials.isFixed(variable),
            WIDTH,
            variable -> potentials.isSummed(variable) ? Integer.MAX_VALUE : graph.reach[variable]);
    boolean fits = Arrays.stream(cutset.conditioned.toArray()).noneMatch(potentials::isSummed);
    order = fits ? cutset.order.toArray() : null;
    mixtures = new double[cutset.conditioned.isEmpty() && !graph.hasCycles() ? 2 : SAMPLES];
    double[][] samples = samplesUnder(potentials);
    double[] evidence = new double[DRAWS];
    for (int sample = 0; sample < samples.length; sample++) {
      evidence[drawOf(sample)] = samples[sample][drawOf(sample)] + surprise(sample);
    }
    double[] terms = new double[samples.length];
    for (int round = 0; round < ROUNDS; round++) {
      for (int sample = 0; sample < samples.length; sample++) {
        for (int other = 0; other < samples.length; other++) {
          terms[other] = samples[sample][drawOf(other)] - evidence[drawOf(other)];
        }
        mixtures[sample] = logSum(terms);
      }
      evidence = combined(samples);
    }
    logs = evidence;
  }

  /** The same under other draws, from the same samples. */
  double[] logsUnder(Potentials potentials) {
    return combined(samplesUnder(potentials));
  }

  /**
   * Minus the log of a sample's chance, were the nodes left over independent in its chain. That
   * turns its probability into a first guess of the evidence's (Chib). Rival explanations that hold
   * under different draws do not overlap, so only this guess weighs them against each other.
   */
  private double surprise(int sample) {
    BitSet eliminated = new BitSet();
    Arrays.stream(order == null ? new int[0] : order).forEach(eliminated::set);
    double sum = 0;
    for (int node = 0; node < graph.nodes(); node++) {
      if (!graph.isSoft(node) && !eliminated.get(node)) {
        int values = snapshots[node][sample % 2 * DRAWS + drawOf(sample)];
        sum -= Math.log(Integer.bitCount(values < 0 ? values : ~values) / (double) Integer.SIZE);
      }
    }
    return sum;
  }

  /** Each sample's log-probability under each draw. */
  private double[][] samplesUnder(Potentials potentials) {
    double[][] samples = new double[mixtures.length][DRAWS];
    if (order == null) {
      return samples;
    }
    Block block = new Block(potentials.all(), order);
    long[] bits = new long[potentials.variables() * WORDS];
    for (int sample = 0; sample < samples.length; sample += 2) {
      for (int node = 0; node < graph.nodes(); node++) {
        for (int word = 0; !graph.isSoft(node) && word < WORDS; word++) {
          int side = 2 * word / WORDS;
          bits[node * WORDS + word] = snapshots[node][side * DRAWS + drawOf(sample + side)] >> 31;
        }
      }
      double[] sums = block.logSums(bits);
      samples[sample] = Arrays.copyOfRange(sums, 0, DRAWS);
      samples[sample + 1] = Arrays.copyOfRange(sums, DRAWS, 2 * DRAWS);
    }
    return samples;
  }

  private static int drawOf(int sample) {
    return sample * DRAWS / SAMPLES;
  }

  private double[] combined(double[][] samples) {
    double[] evidence = new double[DRAWS];
    double[] terms = new double[samples.length];
    for (int draw = 0; draw < DRAWS; draw++) {
      for (int sample = 0; sample < samples.length; sample++) {
        terms[sample] = samples[sample][draw] - mixtures[sample];
      }
      evidence[draw] = logSum(terms);
    }
    return evidence;
  }

  private static double logSum(double[] logs) {
    double sum = logs[0];
    for (int i = 1; i < logs.length; i++) {
      sum += Logistic.softplus(logs[i] - sum);
    }
    return sum;
  }
}
