package io.credence.aproblog.internal.engine.evaluate.sampling;

import java.util.List;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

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

  /** A mean, and one less it with all its digits. */
  record Mean(double value, double complement) {}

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

  /**
   * How much each column of the last evaluation counts for one of its queries, at most about 1;
   * null if all count the same. Queries of one case may get the same array, which must not change.
   */
  double @Nullable [] weights(int query);

  /** About how many floats it holds for each draw of each query, until the next evaluation. */
  default int floatsPerDraw() {
    return 0;
  }

  /**
   * For queries whose draws give a poor mean, a better one, where one can be had. It ends the last
   * evaluation.
   */
  List<Optional<Mean>> betterMeans(int[] queries);

  /** For each query, the variance of its log-odds that lies in tails which the draws miss. */
  double[] missingVariance(int[] queries);
}
