package io.credence.drools.internal.program;

import io.credence.drools.UncertainFact;
import io.credence.drools.spi.fact.FactShape;
import java.util.Map;

/**
 * The base rates of one version of a rule base. Those of declared types are kept out of their
 * classes: if one class changes, Drools redefines them all, and their facts no longer match.
 *
 * @param declared by the name of the class
 */
public record BaseRates(Map<String, Double> declared) {
  /** That of the nearest declared type that has one, or else that of the Java class. */
  public double of(UncertainFact fact) {
    if (!declared.isEmpty()) {
      for (Class<?> type = fact.getClass(); type != null; type = type.getSuperclass()) {
        Double rate = declared.get(type.getName());
        if (rate != null) {
          return rate;
        }
      }
    }
    return FactShape.of(fact).baseRate();
  }
}
