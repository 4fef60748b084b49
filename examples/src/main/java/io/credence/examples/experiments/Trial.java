package io.credence.examples.experiments;

import io.credence.beta.Beta;
import io.credence.beta.Label;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * One program and its oracle.
 *
 * @param truth from a value for each label to the probability of each query, both in order
 */
record Trial(
    String program, List<Beta> labels, List<String> queries, UnaryOperator<double[]> truth) {

  /** Writes a program clause by clause. */
  static final class Builder {
    private final StringBuilder text = new StringBuilder();
    private final List<Beta> labels = new ArrayList<>();
    private final List<String> queries = new ArrayList<>();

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
      return new Trial(text.toString(), List.copyOf(labels), List.copyOf(queries), truth);
    }
  }
}
