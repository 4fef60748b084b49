package io.credence.examples.experiments;

import io.credence.beta.Beta;
import io.credence.beta.Label;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import org.apache.commons.math3.distribution.BetaDistribution;
import org.apache.commons.math3.random.RandomGenerator;
import org.apache.commons.math3.random.RandomGeneratorFactory;

/**
 * One program and its oracle.
 *
 * @param rates the labels' true values, if the evidence was drawn from them; otherwise empty
 * @param truth from a value for each label to the probability of each query, both in order
 */
@SuppressWarnings("ArrayRecordComponent")
record Trial(
    String program,
    List<Beta> labels,
    double[] rates,
    List<String> queries,
    UnaryOperator<double[]> truth) {

  /** Writes a program clause by clause. */
  static final class Builder {
    private final StringBuilder text = new StringBuilder();
    private final List<Beta> labels = new ArrayList<>();
    private final List<String> queries = new ArrayList<>();

    private double[] rates = {};

    /** Draws a true value for each label, all of which must have been written. */
    double[] drawRates(Random random) {
      RandomGenerator source = RandomGeneratorFactory.createRandomGenerator(random);
      rates =
          labels.stream()
              .mapToDouble(
                  label -> new BetaDistribution(source, label.alpha(), label.beta()).sample())
              .toArray();
      return rates;
    }

    Builder clause(String clause) {
      text.append(clause).append(".\n");
      return this;
    }

    Builder clause(Beta label, String clause) {
      labels.add(label);
      return clause(Label.of(label) + "::" + clause);
    }

    Builder evidence(String atom, boolean value) {
      return clause("evidence(" + atom + "," + value + ")");
    }

    Builder query(String atom) {
      queries.add(atom);
      return clause("query(" + atom + ")");
    }

    Trial build(UnaryOperator<double[]> truth) {
      return new Trial(text.toString(), List.copyOf(labels), rates, List.copyOf(queries), truth);
    }
  }
}
