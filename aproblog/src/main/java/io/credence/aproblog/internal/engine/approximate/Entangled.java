package io.credence.aproblog.internal.engine.approximate;

import io.credence.aproblog.internal.engine.split.Component;
import io.credence.aproblog.internal.engine.split.Shape;
import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.ground.Region;
import io.credence.aproblog.spi.ground.Rule;
import io.credence.aproblog.spi.ground.Unknown;
import io.credence.beta.Label;
import java.util.stream.IntStream;

/**
 * A component with the names behind its shape. All that is random is seeded by these names, so that
 * no result depends on the order in which the rules arrived.
 *
 * @param region the atoms and rules that the component refers to by number
 * @param component its shape, and its part of the region
 * @param labels the value in each slot
 */
@SuppressWarnings("ArrayRecordComponent")
public record Entangled(Region region, Component component, Label[] labels) {

  Shape shape() {
    return component.shape();
  }

  /** The atom for one of the shape's. */
  Atom atom(int number) {
    return region.atoms().get(component.atoms()[number]);
  }

  int ruleCount() {
    return component.rules().length;
  }

  /** The rule for one of the shape's. */
  Rule rule(int number) {
    return region.rules().get(component.rules()[number]);
  }

  Unknown unknown(int slot) {
    return component.unknowns().get(slot);
  }

  /** The shape's number for each query, in order. */
  int[] queries() {
    Shape shape = shape();
    return IntStream.range(0, shape.atoms()).filter(a -> shape.role(a) == Shape.ASKED).toArray();
  }
}
