package io.credence.aproblog.internal.engine.approximate;

import io.credence.aproblog.internal.engine.approximate.Potentials.Potential;
import java.util.Arrays;
import java.util.List;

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

  private EvidenceWeights() {}

  static DrawWeights of(GateGraph graph, Potentials potentials, int[][] snapshots) {
    List<Potential> all = potentials.all();
    Cutset cutset =
        new Cutset(
            all,
            variable -> !potentials.isFixed(variable),
            WIDTH,
            variable -> potentials.isSummed(variable) ? Integer.MAX_VALUE : graph.reach[variable]);
    if (Arrays.stream(cutset.conditioned.toArray()).anyMatch(potentials::isSummed)) {
      return DrawWeights.EVEN;
    }
    Block block = new Block(all, cutset.order.toArray());
    long[] bits = new long[potentials.variables() * WORDS];
    double[][] logs =
        new double[cutset.conditioned.isEmpty() && !graph.hasCycles() ? 2 : SAMPLES][];
    for (int sample = 0; sample < logs.length; sample += 2) {
      for (int node = 0; node < graph.nodes(); node++) {
        for (int word = 0; !graph.isSoft(node) && word < WORDS; word++) {
          int side = 2 * word / WORDS;
          bits[node * WORDS + word] = snapshots[node][side * DRAWS + drawOf(sample + side)] >> 31;
        }
      }
      double[] sums = block.logSums(bits);
      logs[sample] = Arrays.copyOfRange(sums, 0, DRAWS);
      logs[sample + 1] = Arrays.copyOfRange(sums, DRAWS, 2 * DRAWS);
    }
    return DrawWeights.ofLogs(combined(logs));
  }

  private static int drawOf(int sample) {
    return sample * DRAWS / SAMPLES;
  }

  /** From each sample's log-probability under each draw. */
  private static double[] combined(double[][] logs) {
    double[] evidence = logs[0].clone();
    double[] mixtures = new double[logs.length];
    double[] terms = new double[logs.length];
    for (int round = 0; round < ROUNDS; round++) {
      for (int sample = 0; sample < logs.length; sample++) {
        for (int other = 0; other < logs.length; other++) {
          terms[other] = logs[sample][drawOf(other)] - evidence[drawOf(other)];
        }
        mixtures[sample] = logSum(terms);
      }
      for (int draw = 0; draw < DRAWS; draw++) {
        for (int sample = 0; sample < logs.length; sample++) {
          terms[sample] = logs[sample][draw] - mixtures[sample];
        }
        evidence[draw] = logSum(terms);
      }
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
