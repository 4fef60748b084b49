package io.credence.examples.experiments;

import java.util.Arrays;
import java.util.Random;
import java.util.StringJoiner;
import java.util.stream.IntStream;

/**
 * A Bayesian network of nine Boolean nodes, with a label for each row of each table. Nodes with one
 * edge are observed and the others are queried. The truth sums over the queried nodes.
 */
final class BooleanNetwork implements Model.Observable {
  private static final int NODES = 9;

  private final String name;
  private final int[][] parents = new int[NODES + 1][];
  private final int[] queried;
  private final int[] observed;

  /** An edge is two digits: 12 runs from node 1 to node 2. */
  BooleanNetwork(String name, int... edges) {
    this.name = name;
    int[] degree = new int[NODES + 1];
    for (int edge : edges) {
      degree[edge / 10]++;
      degree[edge % 10]++;
    }
    Arrays.setAll(
        parents,
        node -> IntStream.of(edges).filter(e -> e % 10 == node).map(e -> e / 10).toArray());
    queried = IntStream.rangeClosed(1, NODES).filter(node -> degree[node] > 1).toArray();
    observed = IntStream.rangeClosed(1, NODES).filter(node -> degree[node] == 1).toArray();
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public Trial draw(int size, Random random, boolean truthful) {
    Trial.Builder trial = new Trial.Builder();
    for (int node = 1; node <= NODES; node++) {
      for (int row = 0; row < 1 << parents[node].length; row++) {
        StringJoiner body = new StringJoiner(", ", " :- ", "").setEmptyValue("");
        for (int i = 0; i < parents[node].length; i++) {
          body.add(((row >> i & 1) == 0 ? "\\+n" : "n") + parents[node][i]);
        }
        trial.clause(Model.observed(size, random), "n" + node + body);
      }
    }
    boolean[] evidence = truthful ? world(trial.drawRates(random), random) : new boolean[NODES + 1];
    for (int node : observed) {
      evidence[node] = truthful ? evidence[node] : random.nextBoolean();
      trial.evidence("n" + node, evidence[node]);
    }
    for (int node : queried) {
      trial.query("n" + node);
    }
    return trial.build(theta -> truth(evidence.clone(), theta));
  }

  private boolean[] world(double[] theta, Random random) {
    boolean[] values = new boolean[NODES + 1];
    double left = random.nextDouble();
    for (int world = 0; world < 1 << NODES && left >= 0; world++) {
      for (int node = 1; node <= NODES; node++) {
        values[node] = (world >> (node - 1) & 1) != 0;
      }
      left -= weight(values, theta);
    }
    return values;
  }

  private double[] truth(boolean[] values, double[] theta) {
    double[] joint = new double[queried.length];
    double total = 0;
    for (int world = 0; world < 1 << queried.length; world++) {
      for (int i = 0; i < queried.length; i++) {
        values[queried[i]] = (world >> i & 1) != 0;
      }
      double weight = weight(values, theta);
      total += weight;
      for (int i = 0; i < queried.length; i++) {
        joint[i] += values[queried[i]] ? weight : 0;
      }
    }
    for (int i = 0; i < joint.length; i++) {
      joint[i] /= total;
    }
    return joint;
  }

  private double weight(boolean[] values, double[] theta) {
    double weight = 1;
    int firstRow = 0;
    for (int node = 1; node <= NODES; node++) {
      int row = 0;
      for (int i = 0; i < parents[node].length; i++) {
        row |= values[parents[node][i]] ? 1 << i : 0;
      }
      weight *= Model.chance(values[node], theta[firstRow + row]);
      firstRow += 1 << parents[node].length;
    }
    return weight;
  }
}
