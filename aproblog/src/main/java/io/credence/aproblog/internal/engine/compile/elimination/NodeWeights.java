package io.credence.aproblog.internal.engine.compile.elimination;

import io.credence.aproblog.internal.collect.Ints;
import io.credence.aproblog.internal.collect.PagedInts;
import io.credence.aproblog.internal.collect.Rows;
import io.credence.aproblog.internal.engine.circuit.Circuit;
import io.credence.aproblog.internal.engine.circuit.CircuitBuilder;
import java.util.Arrays;

/** Weights as nodes of a circuit, with a term for each pair of rows. */
final class NodeWeights {
  private final CircuitBuilder circuit;

  /** Numbers and not arrays, since a long network has very many small tables. */
  private final PagedInts stack = new PagedInts();

  /** How many terms the pass down will write, at most. */
  private long terms;

  NodeWeights(CircuitBuilder circuit) {
    this.circuit = circuit;
  }

  static int[] ones(int rows) {
    return Ints.filled(rows, Circuit.ONE);
  }

  /** For each row of the product, the sum over its pairs of the product of their weights. */
  int[] up(Pairing pairing, int[] left, int[] right) {
    int[] results = pairing.results;
    int[] sums = new int[pairing.resultSize];
    for (int i : pairing.turns) {
      int base = pairing.bases[i];
      int end = pairing.runs[i] + pairing.end(i) - pairing.first(i);
      for (int pair = pairing.runs[i]; pair < end; pair++) {
        if (results[pair] != Pairing.REJECTED) {
          sums[base + results[pair]]++;
        }
      }
    }
    circuit.openSums(sums);
    int[] others = pairing.inOrderOfPartners(right);
    for (int i : pairing.turns) {
      int pair = pairing.runs[i];
      int base = pairing.bases[i];
      int node = left[i];
      for (int k = pairing.first(i), end = pairing.end(i); k < end; k++) {
        int row = results[pair++];
        if (row != Pairing.REJECTED) {
          circuit.put(sums[base + row]++, node, others[k]);
        }
      }
    }
    return circuit.closeSums(sums, pairing.isSmall());
  }

  /** The same for each left row, from the weights of the product and of the right table. */
  int[] downLeft(Pairing pairing, int[] result, int[] right) {
    int[] sums = new int[pairing.groupOf.length];
    Arrays.setAll(sums, i -> pairing.end(i) - pairing.first(i));
    circuit.openSums(sums);
    int[] others = pairing.inOrderOfPartners(right);
    for (int i : pairing.turns) {
      int pair = pairing.runs[i];
      int base = pairing.bases[i];
      int position = sums[i];
      for (int k = pairing.first(i), end = pairing.end(i); k < end; k++) {
        circuit.put(position++, nodeOf(base, pairing.results[pair++], result), others[k]);
      }
      sums[i] = position;
    }
    return circuit.closeSums(sums, pairing.isSmall());
  }

  /** The same for each right row. It goes group by group, to write each sum in one run. */
  int[] downRight(Pairing pairing, int[] result, int[] left) {
    Rows partners = pairing.partners;
    int[] groupOf = pairing.groupOf;
    int[] next = new int[partners.rows() + 1];
    for (int group : groupOf) {
      next[group + 1] += group < 0 ? 0 : 1;
    }
    int[] sums = new int[partners.size()];
    for (int group = 0; group < partners.rows(); group++) {
      for (int k = partners.start(group); k < partners.end(group); k++) {
        sums[partners.at(k)] = next[group + 1];
      }
      next[group + 1] += next[group];
    }
    int[] firstPairs = new int[next[partners.rows()]];
    int[] bases = new int[firstPairs.length];
    int[] others = new int[firstPairs.length];
    for (int i : pairing.turns) {
      if (groupOf[i] >= 0) {
        firstPairs[next[groupOf[i]]] = pairing.runs[i];
        bases[next[groupOf[i]]] = pairing.bases[i];
        others[next[groupOf[i]]++] = left[i];
      }
    }
    circuit.openSums(sums);
    int[] results = pairing.results;
    for (int group = 0, from = 0; group < partners.rows(); from = next[group++]) {
      for (int k = 0; k < partners.length(group); k++) {
        int row = partners.at(partners.start(group) + k);
        int position = sums[row];
        for (int member = from, end = next[group]; member < end; member++) {
          circuit.put(
              position++,
              nodeOf(bases[member], results[firstPairs[member] + k], result),
              others[member]);
        }
        sums[row] = position;
      }
    }
    return circuit.closeSums(sums, pairing.isSmall());
  }

  private static int nodeOf(int base, int row, int[] result) {
    return row == Pairing.REJECTED ? Circuit.ZERO : result[base + row];
  }

  /** The weights, each times one factor that keeps them from underflow. */
  int[] scaled(int[] weights) {
    return circuit.scaled(weights);
  }

  /** Keeps weights for the pass down, in which they will be in so many pairs. */
  void push(int[] weights, int pairs) {
    terms += pairs;
    for (int row = weights.length - 1; row >= 0; row--) {
      stack.add(weights[row]);
    }
    stack.add(weights.length);
  }

  /** The memory held so far, and by the terms that the pass down will write. */
  long bytes() {
    return circuit.bytesWith(terms) + (long) Integer.BYTES * stack.size();
  }

  /** Comes between the last {@link #push} and the first {@link #pop}. */
  void turn() {
    circuit.reserve(terms);
  }

  int[] pop() {
    int[] weights = new int[stack.pop()];
    for (int row = 0; row < weights.length; row++) {
      weights[row] = stack.pop();
    }
    return weights;
  }
}
