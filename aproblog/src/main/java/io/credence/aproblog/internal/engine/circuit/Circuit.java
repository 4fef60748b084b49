package io.credence.aproblog.internal.engine.circuit;

import io.credence.aproblog.internal.engine.plan.Strategy;
import io.credence.beta.Label;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;

/**
 * An arithmetic circuit in flat arrays. Node 0 is zero, node 1 is one, and then comes a leaf for
 * each outcome of each label. Every later node is a sum of products of two earlier nodes. Sums are
 * over cases that exclude each other, and nothing is subtracted, so no digits cancel.
 *
 * <p>A <em>scale</em> is instead the reciprocal of its sum. Scales keep long products within the
 * range of a double. Both outputs of a query hold the same scales as factors, so an evaluator that
 * does not need them may take each as one.
 *
 * <p>Immutable. The arrays that it hands out are its own, and must not be changed.
 */
public final class Circuit {
  public static final int ZERO = 0;
  public static final int ONE = 1;

  /** A result above this has lost nothing that matters to underflow on the way. */
  public static final double SAFE = 1e-150;

  /** A copy of so many terms takes 32 MB. */
  private static final int LARGE = 1 << 22;

  private final int[] leaves;
  private final int[] starts;
  private final int[] left;
  private final int[] right;
  private final BitSet scales;
  private final int[] outputs;
  private final int evidence;
  private Strategy strategy = Strategy.TOGETHER;

  Circuit(
      int[] leaves,
      int[] starts,
      int[] left,
      int[] right,
      BitSet scales,
      int[] outputs,
      int evidence) {
    this.leaves = leaves;

    this.starts = starts;
    this.left = left;
    this.right = right;
    this.scales = scales;
    this.outputs = outputs;
    this.evidence = evidence;
  }

  /** Notes the way in which it was compiled, before anything else sees it. */
  public Circuit madeBy(Strategy way) {
    strategy = way;
    return this;
  }

  public Strategy strategy() {
    return strategy;
  }

  public int slots() {
    return leaves.length - 1;
  }

  /** The leaf of the slot's first outcome. The others follow, up to the next slot's first. */
  public int firstLeaf(int slot) {
    return leaves[slot];
  }

  /** The first node that is neither a constant nor a leaf. */
  public int firstSum() {
    return leaves[leaves.length - 1];
  }

  public int nodes() {
    return starts.length - 1;
  }

  public int terms() {
    return starts[starts.length - 1];
  }

  /** The terms of node {@code n} run from {@code starts()[n]} up to {@code starts()[n + 1]}. */
  public int[] starts() {
    return starts;
  }

  /** Each term's first factor. The array may be longer than {@link #terms}, as may the next. */
  public int[] left() {
    return left;
  }

  /** Each term's second factor. */
  public int[] right() {
    return right;
  }

  public boolean isScale(int node) {
    return scales.get(node);
  }

  public boolean hasScales() {
    return !scales.isEmpty();
  }

  public int queries() {
    return outputs.length / 2;
  }

  /** The node for "the query is true, and the evidence holds". */
  public int holds(int query) {
    return outputs[2 * query];
  }

  /** The node for "the query is false, and the evidence holds". */
  public int fails(int query) {
    return outputs[2 * query + 1];
  }

  /** The node for "the evidence holds". */
  public int evidence() {
    return evidence;
  }

  /** A place for each node's value, with zero, one and the labels' means filled in. */
  public double[] leavesAt(Label[] labels) {
    double[] values = new double[nodes()];
    values[ONE] = 1;

    for (int slot = 0; slot < labels.length; slot++) {
      for (int leaf = leaves[slot]; leaf < leaves[slot + 1]; leaf++) {
        values[leaf] = labels[slot].mean(leaf - leaves[slot]);
      }
    }
    return values;
  }

  /** The scales that are factors of the evidence's node, each with its power. */
  public Map<Integer, Integer> scalesOfEvidence() {
    Map<Integer, Integer> found = new HashMap<>();
    int[] powers = new int[hasScales() ? evidence + 1 : 0];
    for (int node = powers.length - 1; node >= firstSum(); node--) {
      int power = node == evidence ? 1 : powers[node];
      if (power > 0 && isScale(node)) {
        found.put(node, power);
      } else if (power > 0) {
        // All the terms of a sum have the same scales.
        powers[left[starts[node]]] += power;
        powers[right[starts[node]]] += power;
      }
    }
    return found;
  }

  /** Works out the sums from the leaves. There must be no scales. */
  public void evaluate(double[] values) {
    for (int node = firstSum(); node < values.length; node++) {
      double sum = 0;
      for (int k = starts[node], end = starts[node + 1]; k < end; k++) {
        sum += values[left[k]] * values[right[k]];
      }
      values[node] = sum;
    }
  }

  /**
   * The part that these queries need, with them as its queries, and one for its evidence. For most
   * of the queries of a large circuit it is the whole, which needs no copy.
   */
  public Circuit only(int[] queries) {
    return only(queries, false);
  }

  /** The same, which may keep its evidence. */
  public Circuit only(int[] queries, boolean withEvidence) {
    int root = withEvidence ? evidence : ONE;
    int[] wanted = new int[2 * queries.length];
    for (int i = 0; i < queries.length; i++) {
      wanted[2 * i] = holds(queries[i]);
      wanted[2 * i + 1] = fails(queries[i]);
    }
    return terms() > LARGE && queries.length > queries() / 2
        ? new Circuit(leaves, starts, left, right, scales, wanted, root)
        : trimmed(nodes(), wanted, root, false);
  }

  /**
   * Those of the first {@code count} nodes on which the given ones depend. If this circuit is
   * {@code spent}, the result may take over its terms' arrays, which saves copying a large one.
   */
  Circuit trimmed(int count, int[] wanted, int root, boolean spent) {
    boolean[] needed = new boolean[count];
    needed[root] = true;
    for (int node : wanted) {
      needed[node] = true;
    }
    int first = firstSum();
    int nodes = first;
    int terms = 0;
    for (int node = count - 1; node >= first; node--) {
      if (needed[node]) {
        nodes++;
        terms += starts[node + 1] - starts[node];
        for (int k = starts[node], end = starts[node + 1]; k < end; k++) {
          needed[left[k]] = true;
          needed[right[k]] = true;
        }
      }
    }
    int[] renumbered = new int[count];
    for (int node = 0; node < first; node++) {
      renumbered[node] = node;
    }
    int[] newStarts = new int[nodes + 1];
    boolean reuse = spent && terms > LARGE && terms > left.length / 2;
    int[] newLeft = reuse ? left : new int[terms];
    int[] newRight = reuse ? right : new int[terms];
    BitSet newScales = new BitSet(0);
    int next = first;
    int term = 0;
    for (int node = first; node < count; node++) {
      if (needed[node]) {
        for (int k = starts[node]; k < starts[node + 1]; k++) {
          newLeft[term] = renumbered[left[k]];
          newRight[term++] = renumbered[right[k]];
        }
        if (scales.get(node)) {
          newScales.set(next);
        }
        renumbered[node] = next++;
        newStarts[next] = term;
      }
    }
    int[] newOutputs = new int[wanted.length];
    Arrays.setAll(newOutputs, i -> renumbered[wanted[i]]);
    return new Circuit(
        leaves, newStarts, newLeft, newRight, newScales, newOutputs, renumbered[root]);
  }
}
