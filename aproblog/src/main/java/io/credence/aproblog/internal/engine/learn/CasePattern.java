package io.credence.aproblog.internal.engine.learn;

import io.credence.aproblog.internal.engine.circuit.Circuit;
import io.credence.beta.Label;
import java.util.List;
import java.util.function.Function;

/**
 * An independent part of some cases: a circuit, and the parameter in each of its slots. Cases that
 * differ as a whole still share most of their parts, and each part is evaluated once.
 */
public record CasePattern(Circuit circuit, List<Parameter> parameters) {

  /** The same part, with another value for each label. */
  public CasePattern withPriors(Function<Parameter, Label> priors) {
    return new CasePattern(
        circuit, parameters.stream().map(each -> each.withPrior(priors.apply(each))).toList());
  }
}
