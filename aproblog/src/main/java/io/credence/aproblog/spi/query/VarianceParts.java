package io.credence.aproblog.spi.query;

import io.credence.aproblog.internal.engine.evaluate.Evaluation;
import io.credence.aproblog.internal.engine.infer.Decomposition;
import io.credence.aproblog.internal.engine.infer.SplitRegion;
import io.credence.aproblog.internal.engine.split.Component;
import io.credence.aproblog.spi.ground.Unknown;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;

/** Each unknown's part of one query's first-order variance. */
public final class VarianceParts {
  private VarianceParts() {}

  /** The parts for the query at this place. A problem is thrown. */
  public static Map<Unknown, Double> of(Decomposition compiled, int query) {
    Decomposition.Address at = compiled.addresses().get(query);
    SplitRegion split = compiled.regions().get(at.region());
    compiled.requirePossible(split);
    Map<Unknown, Double> parts = new LinkedHashMap<>();
    for (Component component : split.components) {
      int index = Arrays.stream(component.queries()).boxed().toList().indexOf(at.atom());
      if (index >= 0) {
        double[] found =
            compiled.exactly(
                split,
                component,
                false,
                circuit ->
                    new Evaluation(circuit, compiled.labelsOf(component)).varianceParts(index));
        for (int slot = 0; slot < found.length; slot++) {
          parts.put(component.unknowns().get(slot), found[slot]);
        }
      }
    }
    return parts;
  }
}
