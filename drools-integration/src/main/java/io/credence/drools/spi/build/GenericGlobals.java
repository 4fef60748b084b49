package io.credence.drools.spi.build;

import io.credence.drools.internal.reflect.DroolsInternals;
import java.lang.reflect.ParameterizedType;
import java.util.Map;
import org.kie.api.KieBase;

/**
 * Lets constraints read a global such as {@code List<String>}. Drools' classic compiler asks the
 * class loader for that whole text when it first evaluates one, so we give the loader the answer.
 */
final class GenericGlobals {
  private GenericGlobals() {}

  @SuppressWarnings("unchecked") // The types of Drools' own fields.
  static void makeLoadable(KieBase rules) {
    Object loader = DroolsInternals.get(rules, "getRootClassLoader");
    for (Object type : ((Map<String, Object>) DroolsInternals.get(rules, "getGlobals")).values()) {
      if (type instanceof ParameterizedType generic
          && DroolsInternals.hasField(loader, "loadedClasses")
          && DroolsInternals.read(loader, "loadedClasses") instanceof Map<?, ?> loaded) {
        ((Map<String, Object>) loaded).put(generic.getTypeName(), generic.getRawType());
      }
    }
  }
}
