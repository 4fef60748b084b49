package io.credence.aproblog.internal.engine.learn;

import io.credence.aproblog.Place;
import io.credence.aproblog.internal.collect.LongIndex;
import io.credence.aproblog.spi.ground.Origin;
import io.credence.aproblog.spi.ground.Quantities;
import io.credence.aproblog.spi.ground.Unknown;
import io.credence.beta.Label;
import io.credence.beta.Opinion;
import io.credence.beta.spi.Formula;
import io.credence.beta.spi.Quantity;
import java.util.Comparator;

/**
 * One unknown, by value, so that it is the same in the sessions of different cases.
 *
 * @param label the name of its label or rule
 * @param name that name, followed by any keys or facts that tell it from the label's other unknowns
 */
public record Parameter(Place place, String label, String name, Label prior) {
  public static final Comparator<Parameter> IN_TEXT_ORDER =
      Comparator.<Parameter>comparingInt(each -> each.place().line())
          .thenComparingInt(each -> each.place().column())
          .thenComparing(Parameter::name);

  public static Parameter of(Unknown unknown) {
    return new Parameter(
        unknown.origin().place(), unknown.origin().name(), unknown.name(), unknown.label());
  }

  /** One ratio of a scorecard, or the rate behind a choice. */
  public static Parameter of(Quantity quantity) {
    return new Parameter(
        Quantities.placeOf(quantity),
        quantity.owner().label(),
        quantity.owner().name(),
        Quantities.label(quantity, Opinion.DEFAULT_BASE_RATE));
  }

  public Parameter withPrior(Label other) {
    return new Parameter(place, label, name, other);
  }

  public Origin origin() {
    return Origin.of(label, place);
  }

  /** Whether it is known exactly. */
  public boolean isFixed() {
    Formula formula = prior.formula();
    return formula == null ? prior.isFixed() : formula.quantities().get(0).isFixed();
  }

  /** The value as this unknown's, so that it stays independent of all but those it errs with. */
  public Label own(Label value) {
    Formula formula = prior.formula();
    return Quantities.owned(
        value,
        formula != null
            ? formula.quantities().get(0).owner()
            : Quantities.owner(origin(), name, LongIndex.pair(name.hashCode(), place.line())));
  }

  /** How many outcomes can happen: true and false, or one for each head. */
  int outcomes() {
    return Math.max(2, prior.outcomes());
  }
}
