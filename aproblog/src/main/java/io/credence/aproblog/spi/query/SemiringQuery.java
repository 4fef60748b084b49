package io.credence.aproblog.spi.query;

import io.credence.aproblog.internal.engine.evaluate.value.SemiringValues;
import io.credence.aproblog.internal.engine.infer.Decomposition;
import io.credence.aproblog.internal.engine.infer.SplitRegion;
import io.credence.aproblog.internal.engine.split.Component;
import io.credence.beta.Semiring;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Each query's value in a semiring. */
public final class SemiringQuery {
  private SemiringQuery() {}

  /**
   * The values, in order. If the semiring is not neutral, each query is compiled anew, and its
   * value sums over all the choices in its own component. A problem is thrown.
   */
  public static <T> List<T> of(Decomposition compiled, Semiring<T> semiring) {
    List<Map<Integer, T>> values = new ArrayList<>();
    for (SplitRegion split : compiled.regions()) {
      compiled.requirePossible(split);
      Map<Integer, T> found = new HashMap<>();
      if (semiring.isNeutral()) {
        evaluate(compiled, split, semiring, found);
      } else {
        split.components.stream()
            .flatMapToInt(component -> Arrays.stream(component.queries()))
            .forEach(atom -> evaluate(compiled, split.askingOnly(atom), semiring, found));
      }
      values.add(found);
    }
    List<T> results = new ArrayList<>();
    for (Decomposition.Address at : compiled.addresses()) {
      boolean holds = compiled.regions().get(at.region()).isPlainlyTrue(at.atom());
      results.add(
          values
              .get(at.region())
              .getOrDefault(at.atom(), holds ? semiring.one() : semiring.zero()));
    }
    return results;
  }

  private static <T> void evaluate(
      Decomposition compiled, SplitRegion split, Semiring<T> semiring, Map<Integer, T> into) {
    for (Component component : split.components) {
      if (component.queries().length > 0) {
        SemiringValues<T> algebra =
            compiled.exactly(
                split,
                component,
                !semiring.isNeutral(),
                circuit -> new SemiringValues<>(circuit, compiled.labelsOf(component), semiring));
        for (int i = 0; i < component.queries().length; i++) {
          into.put(component.queries()[i], algebra.of(i, component.shape().hasEvidence()));
        }
      }
    }
  }
}
