package io.credence.drools.spi.fact;

import io.credence.drools.UncertainFact;
import java.util.Map;
import java.util.Optional;
import java.util.WeakHashMap;
import org.kie.api.KieBase;
import org.kie.api.definition.KiePackage;
import org.kie.api.definition.type.FactType;

/**
 * The uncertain types that this JVM has met. A type that a rule file declares is in a class loader
 * of Drools', so this is how its name can be understood elsewhere. It keeps no class alive.
 */
public final class KnownTypes {
  /** Each type, with how many had been met before it. */
  private static final Map<Class<?>, Long> TYPES = new WeakHashMap<>();

  private static long met;

  private KnownTypes() {}

  /** Notes the uncertain types that the rule base declares. */
  public static void addAll(KieBase rules) {
    for (KiePackage rulePackage : rules.getKiePackages()) {
      for (FactType type : rulePackage.getFactTypes()) {
        if (type != null && type.getFactClass() != null) {
          add(type.getFactClass());
        }
      }
    }
  }

  static void add(Class<?> type) {
    if (UncertainFact.class.isAssignableFrom(type)) {
      synchronized (TYPES) {
        TYPES.putIfAbsent(type, met++);
      }
    }
  }

  /** The latest type of this name. Each rule base that declares it has a class of its own. */
  public static Optional<Class<?>> latest(String name) {
    synchronized (TYPES) {
      return TYPES.entrySet().stream()
          .filter(entry -> entry.getKey().getName().equals(name))
          .max(Map.Entry.comparingByValue())
          .map(Map.Entry::getKey);
    }
  }
}
