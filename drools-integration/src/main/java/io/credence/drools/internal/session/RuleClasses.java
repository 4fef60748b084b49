package io.credence.drools.internal.session;

import io.credence.drools.UncertainFact;
import io.credence.drools.internal.json.KnownFactTypes;
import io.credence.drools.internal.reflect.DroolsInternals;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.kie.api.KieBase;

/**
 * The classes that a session's rules match. They would not match a namesake from another rule base,
 * such as their own earlier version.
 */
public final class RuleClasses {
  private final KieBase rules;
  private final Map<Class<?>, Class<?>> known = new ConcurrentHashMap<>(4);

  RuleClasses(KieBase rules) {
    this.rules = rules;
  }

  /** The rules' class of the same name; the class itself if they have none. */
  public Class<?> current(Class<?> type) {
    Class<?> own = known.get(type);
    if (own == null) {
      try {
        own =
            ((ClassLoader) DroolsInternals.get(rules, "getRootClassLoader"))
                .loadClass(type.getName());
      } catch (ClassNotFoundException | LinkageError noRuleUsesIt) {
        own = type;
      }
      known.put(type, own);
    }
    return own;
  }

  /**
   * The fact as the rules know it.
   *
   * @throws IllegalArgumentException if their type of that name has other fields
   */
  public UncertainFact current(UncertainFact fact) {
    Class<?> own = current(fact.getClass());
    return own == fact.getClass() || !UncertainFact.class.isAssignableFrom(own)
        ? fact
        : KnownFactTypes.convert(fact, own);
  }

  /** Call this when the rules have changed. */
  public void forget() {
    known.clear();
  }
}
