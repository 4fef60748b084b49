package io.credence.drools.spi.session;

import io.credence.drools.internal.encoding.GeneratedNames;
import io.credence.drools.internal.reflect.DroolsInternals;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.kie.api.KieBase;

/** The entry points from which the rules read each type of fact. */
public final class EntryPoints {
  /** The name of the one that {@code KieSession.insert} uses. */
  public static final String DEFAULT = "DEFAULT";

  private final Map<Class<?>, Set<String>> byType = new HashMap<>();

  /** Those of the rules as they are now. */
  public EntryPoints(KieBase rules) {
    Object network = DroolsInternals.get(rules, "getRete");
    for (Object node : (Collection<?>) DroolsInternals.get(network, "getObjectTypeNodes")) {
      Object type = DroolsInternals.get(node, "getObjectType");
      Object entryPoint = DroolsInternals.get(node, "getEntryPoint");
      String name = (String) DroolsInternals.get(entryPoint, "getEntryPointId");
      Object readers = DroolsInternals.get(node, "getObjectSinkPropagator");
      // A rule on Object, such as one that logs, says nothing of where a fact belongs.
      if (DroolsInternals.has(type, "getClassType")
          && !(name.equals(DEFAULT) && DroolsInternals.get(type, "getClassType") == Object.class)
          && !name.equals(GeneratedNames.PRIVATE)
          && (Integer) DroolsInternals.get(readers, "size") > 0) {
        Class<?> matched = (Class<?>) DroolsInternals.get(type, "getClassType");
        byType.computeIfAbsent(matched, same -> new TreeSet<>()).add(name);
      }
    }
  }

  /** The names of those where some pattern could match a fact of this class, in order. */
  public Set<String> reading(Class<?> type) {
    Set<String> names = new TreeSet<>();
    byType.forEach(
        (matched, each) -> names.addAll(matched.isAssignableFrom(type) ? each : Set.of()));
    return names;
  }

  /** Where such a fact could go: the default one, unless the rules look only in others. */
  public Set<String> suiting(Class<?> type) {
    Set<String> names = reading(type);
    return names.isEmpty() || names.contains(DEFAULT) ? Set.of(DEFAULT) : names;
  }
}
