package io.credence.aproblog.internal.engine.evaluate.sampling;

import java.util.function.DoubleConsumer;

/** Some queries as functions of the labels, as a circuit or a junction tree gives them. */
public interface QueryValues {
  /** Takes values. A later call for the same query and draw overrides an earlier one. */
  interface Sink {
    /**
     * The weights of a query's being true and false, up to a common factor, for so many draws from
     * {@code from}. {@code index} is its place among the queries asked for.
     */
    void accept(int index, int from, int columns, double[] holds, double[] fails);
  }

  /** With each label at its mean. */
  double probability(int query);

  /** One less that, with all its digits. */
  double complement(int query);

  /** How many draws there are. */
  int draws();

  /** Gives the queries' values in the columns of {@link LinearityTest#fill}. */
  void atPilot(int[] queries, Sink sink);

  /** Gives the queries' values under each draw, and reports the share done. */
  void atDraws(int[] queries, Sink sink, DoubleConsumer progress);

  /** For each query, the variance of its log-odds that lies in tails which the draws miss. */
  double[] missingVariance(int[] queries);
}
