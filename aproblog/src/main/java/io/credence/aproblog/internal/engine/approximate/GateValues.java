package io.credence.aproblog.internal.engine.approximate;

import java.util.Arrays;
import java.util.stream.DoubleStream;

/**
 * The values of a {@link GateGraph}'s nodes in many chains side by side: a bit for a hub or a
 * deterministic node, and a probability for a soft one. Chains {@code d} and {@code d + DRAWS}
 * share a draw of the labels.
 */
final class GateValues {
  static final int CHAINS = 2 * TrialChances.DRAWS;
  static final int WORDS = CHAINS / Long.SIZE;

  private static final int NONE = BernoulliProgram.NONE;
  private static final double[] ONES = DoubleStream.generate(() -> 1).limit(CHAINS).toArray();
  private static final double[] UNSET = {};

  /** Each node's bits, from {@code node * WORDS}. */
  final long[] bits;

  /** Each soft node's probability given the hubs, while it is in use. */
  final double[][] soft;

  /** About how many nanoseconds' work has been done. */
  long work;

  final TrialChances chances;

  private final GateGraph graph;
  private final double[][] trials;
  private final double[] product = new double[CHAINS];
  private final long[] mask = new long[WORDS];

  GateValues(GateGraph graph, TrialChances chances) {
    this.chances = chances;
    this.graph = graph;
    bits = new long[graph.nodes() * WORDS];
    soft = new double[graph.nodes()][];
    Arrays.fill(soft, UNSET);
    trials = new double[chances.size()][];
    Arrays.fill(trials, UNSET);
  }

  int bit(int node, int chain) {
    return (int) (bits[node * WORDS + (chain >> 6)] >>> chain) & 1;
  }

  /** The number whose bit {@code i} is input {@code i} of the factor, in this chain. */
  int configuration(int factor, int chain) {
    int configuration = 0;
    for (int k = graph.inputs.end(factor) - 1; k >= graph.inputs.start(factor); k--) {
      configuration = 2 * configuration + bit(graph.inputs.at(k), chain);
    }
    return configuration;
  }

  /** Gives input {@code i} of the factor bit {@code i} of the number, in every chain. */
  void setInputs(int factor, int configuration) {
    int[] inputs = graph.inputs.row(factor);
    for (int i = 0; i < inputs.length; i++) {
      Arrays.fill(bits, inputs[i] * WORDS, (inputs[i] + 1) * WORDS, -(configuration >> i & 1));
    }
  }

  void evaluateFactor(int factor) {
    for (int k = graph.trees.start(factor); k < graph.trees.end(factor); k++) {
      evaluate(graph.trees.at(k));
    }
  }

  /** Lets go of the factor's probabilities. */
  void release(int factor) {
    for (int node : graph.trees.row(factor)) {
      soft[node] = UNSET;
      for (int term = graph.firstTerm.get(node); term < graph.firstTerm.get(node + 1); term++) {
        if (graph.trialOf.get(term) != NONE) {
          trials[graph.trialOf.get(term)] = UNSET;
        }
      }
    }
  }

  /** Recomputes a soft or deterministic node; in a cycle, that and all later nodes of the cycle. */
  void evaluate(int node) {
    if (graph.isSoft(node)) {
      evaluateSoft(node);
      return;
    }
    int end = Math.max(node + 1, graph.cycleEnd.get(node));
    Arrays.fill(bits, node * WORDS, end * WORDS, 0);
    for (boolean grew = true; grew; grew &= graph.cycleEnd.get(node) > 0) {
      grew = false;
      for (int own = node; own < end; own++) {
        for (int term = graph.firstTerm.get(own); term < graph.firstTerm.get(own + 1); term++) {
          findMask(term);
          for (int word = 0; word < WORDS; word++) {
            grew |= (mask[word] & ~bits[own * WORDS + word]) != 0;
            bits[own * WORDS + word] |= mask[word];
          }
        }
      }
    }
  }

  /** Whether the top of a factor is true in this chain. */
  boolean isTopTrue(int top, int chain) {
    int condition = graph.conditions.get(top);
    return condition >= 0 ? bit(condition, chain) == 1 : condition == GateGraph.MUST_HOLD;
  }

  /** Writes the chance that the top of a factor meets its condition. */
  void likelihood(int top, double[] into) {
    double[] values = soft[top];
    for (int chain = 0; chain < CHAINS; chain++) {
      into[chain] = isTopTrue(top, chain) ? values[chain] : 1 - values[chain];
    }
    work += 2 * CHAINS;
  }

  /** The chance that the term's trial succeeds and its hubs and deterministic literals hold. */
  double lead(int term, int chain) {
    for (int k = graph.literals.start(term); k < graph.literals.end(term); k++) {
      int literal = graph.literals.at(k);
      if (!graph.isSoft(literal >> 1) && bit(literal >> 1, chain) == (literal & 1)) {
        return 0;
      }
    }
    return trial(term)[chain];
  }

  /** The chance of a soft literal. */
  double literal(int literal, int chain) {
    double value = soft[literal >> 1][chain];
    return (literal & 1) == 0 ? value : 1 - value;
  }

  /** The chance of a term. */
  double term(int term, int chain) {
    double chance = lead(term, chain);
    for (int k = graph.literals.start(term); chance > 0 && k < graph.literals.end(term); k++) {
      int literal = graph.literals.at(k);
      chance *= graph.isSoft(literal >> 1) ? literal(literal, chain) : 1;
    }
    return chance;
  }

  private void findMask(int term) {
    work += 15;
    Arrays.fill(mask, -1);
    for (int k = graph.literals.start(term); k < graph.literals.end(term); k++) {
      int literal = graph.literals.at(k);
      for (int word = 0; !graph.isSoft(literal >> 1) && word < WORDS; word++) {
        mask[word] &= bits[(literal >> 1) * WORDS + word] ^ -(long) (literal & 1);
      }
    }
  }

  private void evaluateSoft(int node) {
    soft[node] = soft[node] == UNSET ? new double[CHAINS] : soft[node];
    double[] values = soft[node];
    Arrays.fill(values, 0);
    for (int term = graph.firstTerm.get(node); term < graph.firstTerm.get(node + 1); term++) {
      findMask(term);
      int count = 0;
      for (long word : mask) {
        count += Long.bitCount(word);
      }
      double[] own = count == 0 ? ONES : product(term);
      work += count == CHAINS ? CHAINS / 2 : 2 * count;
      if (count == CHAINS) {
        for (int chain = 0; chain < CHAINS; chain++) {
          values[chain] += own[chain] * (1 - values[chain]);
        }
        continue;
      }
      for (int word = 0; word < WORDS; word++) {
        for (long rest = mask[word]; rest != 0; rest &= rest - 1) {
          int chain = word * Long.SIZE + Long.numberOfTrailingZeros(rest);
          values[chain] += own[chain] * (1 - values[chain]);
        }
      }
    }
  }

  /** The chance of the term's trial and soft literals. */
  private double[] product(int term) {
    double[] result = trial(term);
    for (int k = graph.literals.start(term); k < graph.literals.end(term); k++) {
      int literal = graph.literals.at(k);
      if (graph.isSoft(literal >> 1)) {
        double[] values = soft[literal >> 1];
        double offset = literal & 1;
        double sign = 1 - 2 * offset;
        for (int chain = 0; chain < CHAINS; chain++) {
          product[chain] = result[chain] * (offset + sign * values[chain]);
        }
        result = product;
        work += CHAINS / 2;
      }
    }
    return result;
  }

  private double[] trial(int term) {
    int trial = graph.trialOf.get(term);
    if (trial == NONE) {
      return ONES;
    }
    if (trials[trial] == UNSET) {
      trials[trial] = new double[CHAINS];
      Arrays.setAll(trials[trial], chain -> chances.chance(trial, chain % TrialChances.DRAWS));
    }
    return trials[trial];
  }
}
