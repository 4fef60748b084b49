package io.credence.drools.internal.agenda;

import static io.credence.drools.internal.reflect.DroolsInternals.get;
import static io.credence.drools.internal.reflect.DroolsInternals.send;

import io.credence.drools.UncertainFact;
import io.credence.drools.internal.encoding.GeneratedNames;
import io.credence.drools.internal.reflect.DroolsInternals;
import io.credence.drools.internal.reflect.DroolsSession;
import io.credence.drools.internal.reflect.FactStore;
import io.credence.drools.internal.session.SessionInference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.drools.core.common.InternalFactHandle;
import org.kie.api.runtime.rule.EntryPoint;
import org.kie.api.runtime.rule.FactHandle;

/**
 * The facts whose classes a new version of the rules has redefined. Drools lists them still, but
 * matches them no more, and cannot delete them. Here they are made fit to be deleted, and are a
 * problem for as long as an uncertain rule misses them.
 */
final class Orphans {
  private final DroolsSession session;
  private final SessionInference inference;

  private final Map<Class<?>, Set<FactHandle>> missed = new HashMap<>(0);

  /** The names of the rules that miss the facts of a class in an entry point. */
  private final Map<List<Object>, List<String>> missers = new HashMap<>(0);

  private volatile boolean anyRedefined;

  Orphans(DroolsSession session, SessionInference inference) {
    this.session = session;
    this.inference = inference;
  }

  /** Whether any class may have been redefined. Safe on any thread. */
  boolean mayExist() {
    return anyRedefined;
  }

  /** Looks at all the facts. Call it after the rules have changed, before any change passes. */
  void find() {
    anyRedefined = true;
    inference.classes.forget();
    missers.clear();
    missed.keySet().forEach(inference.failures::heal);
    missed.clear();
    for (EntryPoint entryPoint : session.entryPoints()) {
      for (FactHandle fact : new ArrayList<FactHandle>(entryPoint.getFactHandles())) {
        if (isOld(FactStore.factOf(fact))) {
          unlink(fact);
          note(fact);
        }
      }
    }
  }

  /** The same for a session whose rules may have changed before it was first fired. */
  void catchUp() {
    if (session.entryPoints().stream().anyMatch(FactStore::hasOldClasses)) {
      find();
    }
  }

  /** Whether the rules have another class of its name. Safe on any thread. */
  boolean isOld(Object fact) {
    Class<?> type = fact.getClass();
    return inference.classes.current(type) != type;
  }

  /** The executable model leaves a fact linked to nodes that are gone, and then trips over them. */
  private static void unlink(FactHandle fact) {
    for (String side : List.of("Left", "Right")) {
      for (Object tuple : RuleRepair.tuplesOf(fact, side)) {
        Object sink = RuleRepair.sinkOf(tuple);
        if (side.equals("Left")
            ? send(sink, "getLeftTupleSource") == null
            : RuleRepair.rulesOf(sink).length == 0) {
          send(fact, "remove" + side + "Tuple", tuple);
        }
      }
    }
  }

  /** Notes a fact that is, or has just come, into the session; false if that is no news. */
  boolean note(FactHandle fact) {
    InternalFactHandle handle = (InternalFactHandle) fact;
    if (!handle.isValid()
        || handle.getObject() instanceof UncertainFact
        || !isOld(handle.getObject())) {
      return false;
    }
    Class<?> type = handle.getObject().getClass();
    List<String> rules =
        missers.computeIfAbsent(
            List.of(handle.getEntryPointName(), type), key -> rulesThatMiss(handle));
    if (rules.isEmpty()) {
      return false;
    }
    missed
        .computeIfAbsent(type, key -> Collections.newSetFromMap(new IdentityHashMap<>()))
        .add(fact);
    inference.failures.orphaned(type, type, rules);
    return true;
  }

  private List<String> rulesThatMiss(InternalFactHandle fact) {
    Class<?> old = fact.getObject().getClass();
    Class<?> current = inference.classes.current(old);
    Object entryPoint = Objects.requireNonNull(session.entryPoint(fact.getEntryPointName()));
    Map<?, ?> nodes = (Map<?, ?>) get(get(entryPoint, "getEntryPointNode"), "getObjectTypeNodes");
    return nodes.entrySet().stream()
        .filter(
            each ->
                DroolsInternals.has(each.getKey(), "getClassType")
                    && get(get(each.getValue(), "getObjectType"), "getClassType")
                        instanceof Class<?> pattern
                    && pattern.isAssignableFrom(current)
                    && !pattern.isAssignableFrom(old))
        .flatMap(each -> Arrays.stream(RuleRepair.rulesOf(each.getValue())))
        .filter(AgendaGroupProxy::isTranslated)
        .map(rule -> GeneratedNames.shown(rule.getName()))
        .distinct()
        .sorted()
        .toList();
  }

  /** Notes that a fact of this class was deleted or replaced; false if that heals nothing. */
  boolean forget(Class<?> type, FactHandle fact) {
    Set<FactHandle> facts = missed.get(type);
    return facts != null && facts.remove(fact) && healIfNoneIsLeft(type, facts);
  }

  /** Lets go of the events that have expired; false if that heals nothing. */
  boolean forgetExpired() {
    boolean healed = false;
    for (var each : missed.isEmpty() ? List.<Class<?>>of() : List.copyOf(missed.keySet())) {
      Set<FactHandle> facts = missed.getOrDefault(each, Set.of());
      if (((InternalFactHandle) facts.iterator().next()).isEvent()) {
        facts.removeIf(fact -> ((InternalFactHandle) fact).isExpired());
        healed |= healIfNoneIsLeft(each, facts);
      }
    }
    return healed;
  }

  private boolean healIfNoneIsLeft(Class<?> type, Set<FactHandle> facts) {
    return facts.isEmpty() && missed.remove(type) != null && inference.failures.heal(type);
  }
}
