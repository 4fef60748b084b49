package io.credence.aproblog.internal.engine.learn;

import io.credence.aproblog.spi.ground.Quantities;
import io.credence.beta.Label;
import io.credence.beta.spi.Quantity;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * Looks through scorecards and rates to the parameters that they are made from. Any other choice is
 * its own parameter. Thousands of choices share a few quantities, so each is converted once.
 */
public final class Underlying {
  private final Map<Quantity, Parameter> known = new HashMap<>();

  /** The parameters of the choice in a slot. */
  public List<Parameter> of(Parameter choice) {
    return Quantities.kindOf(choice.prior()) == Quantity.Kind.SHARE
        ? List.of(choice)
        : Quantities.of(choice.prior()).stream().map(this::parameter).toList();
  }

  /** Those of all a pattern's choices, some perhaps more than once. */
  public List<Parameter> of(CasePattern pattern) {
    return pattern.parameters().stream().flatMap(choice -> of(choice).stream()).toList();
  }

  /** The label of each choice when its parameters have these values. */
  public Function<Parameter, Label> choices(Function<Parameter, Label> values) {
    Map<Quantity, Quantity> changed = new HashMap<>();
    return choice ->
        Quantities.kindOf(choice.prior()) == Quantity.Kind.SHARE
            ? values.apply(choice)
            : Quantities.substituted(
                choice.prior(),
                old ->
                    changed.computeIfAbsent(
                        old, key -> Quantities.of(values.apply(parameter(key))).get(0)));
  }

  private Parameter parameter(Quantity quantity) {
    return known.computeIfAbsent(quantity, Parameter::of);
  }
}
