package io.credence.drools.internal.agenda;

import static io.credence.drools.internal.reflect.DroolsInternals.get;
import static io.credence.drools.internal.reflect.DroolsInternals.send;
import static io.credence.drools.internal.reflect.DroolsInternals.sendStatic;

import io.credence.drools.internal.reflect.DroolsInternals;
import io.credence.drools.internal.reflect.DroolsSession;
import io.credence.drools.spi.fact.FactText;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.LongStream;
import org.drools.core.common.InternalFactHandle;
import org.drools.core.common.NodeMemories;
import org.drools.core.phreak.RuleAgendaItem;
import org.jspecify.annotations.Nullable;
import org.kie.api.definition.rule.Rule;
import org.kie.api.runtime.rule.EntryPoint;
import org.kie.api.runtime.rule.FactHandle;
import org.kie.api.runtime.rule.Match;
import org.kie.internal.event.rule.RuleEventListener;

/**
 * Persists which matches support the facts from {@code insertLogical}. {@code drools-reliability}
 * does not, so they would come back for good, and with them every conclusion that they feed.
 *
 * <p>A match is stored under its rule, the numbers of its facts' handles and, after a {@code #},
 * the values that it computed. Its entry is the numbers of the facts that it supports.
 */
final class LogicalSupport implements RuleEventListener {
  private static final int JUSTIFIED = 2;

  private final DroolsSession session;
  private final Object storage;
  private final IdentityHashMap<Match, String> keys = new IdentityHashMap<>();

  /** What the former session stored, until it has been restored. */
  private final Map<String, long[]> former = new HashMap<>();

  /** Takes the former entries out of the storage, where their numbers are now wrong. */
  LogicalSupport(DroolsSession session) {
    this.session = session;
    Object factory = sendStatic("org.drools.reliability.core.StorageManagerFactory", "get");
    Object storages = get(Objects.requireNonNull(factory), "getStorageManager");
    storage =
        Objects.requireNonNull(
            send(storages, "getOrCreateStorageForSession", session.evaluator(), "credence"));
    for (Object key : (Set<?>) get(storage, "keySet")) {
      former.put((String) key, (long[]) Objects.requireNonNull(send(storage, "get", key)));
    }
    send(storage, "clear");
  }

  /** Writes what a session with safepoints has held back. */
  void safepoint() {
    if ((Boolean) get(storage, "requiresFlush")) {
      send(storage, "flush");
    }
  }

  @Override
  public void onAfterMatchFire(Match match) {
    onDeleteMatch(match);
    String getter = "getLogicalDependencies";
    Object all = DroolsInternals.has(match, getter) ? send(match, getter) : null;
    Object first = all == null ? null : send(all, "getFirst");
    if (first != null) {
      LongStream.Builder supported = LongStream.builder();
      for (Object each = first; each != null; each = send(each, "getNext")) {
        supported.add(
            ((InternalFactHandle) get(get(each, "getJustified"), "getFactHandle")).getId());
      }
      String key = keyOf(match, InternalFactHandle::getId);
      keys.put(match, key);
      send(storage, "put", key, supported.build().toArray());
    }
  }

  @Override
  public void onDeleteMatch(Match match) {
    String key = keys.remove(match);
    if (key != null) {
      send(storage, "remove", key);
    }
  }

  private String keyOf(Match match, Function<InternalFactHandle, @Nullable Long> numbers) {
    StringBuilder key = new StringBuilder(nameOf(match.getRule()));
    StringBuilder values = new StringBuilder();
    for (Object object : match.getObjects()) {
      InternalFactHandle handle = handleOf(object);
      key.append(' ').append(handle == null ? "-" : numbers.apply(handle));
      values.append(handle == null ? FactText.of(object) : "");
    }
    return key + "#" + values.toString().hashCode();
  }

  private static String nameOf(Rule rule) {
    return rule.getPackageName() + "." + rule.getName() + "\n";
  }

  private @Nullable InternalFactHandle handleOf(@Nullable Object fact) {
    for (EntryPoint entryPoint : session.entryPoints()) {
      FactHandle handle = fact == null ? null : entryPoint.getFactHandle(fact);
      if (handle != null) {
        return (InternalFactHandle) handle;
      }
    }
    return null;
  }

  /** Ties each logical fact to its matches again, and deletes one whose matches are all gone. */
  void restore(IdentityHashMap<Object, Long> numbers) {
    Map<Long, InternalFactHandle> handles = new HashMap<>();
    numbers.forEach((fact, number) -> handles.put(number, handleOf(fact)));
    Map<String, List<Match>> matches = new HashMap<>();
    for (Match match : former.isEmpty() ? List.<Match>of() : matchesOfFormerRules()) {
      String key = keyOf(match, handle -> numbers.get(handle.getObject()));
      for (String each : List.of(key, withoutValues(key))) {
        matches.computeIfAbsent(each, absent -> new ArrayList<>()).add(match);
      }
    }
    Set<InternalFactHandle> unsupported = new HashSet<>();
    Set<InternalFactHandle> supported = new HashSet<>();
    former.forEach(
        (key, facts) -> {
          // A sum may come out with other last digits.
          List<Match> same =
              matches.getOrDefault(key, matches.getOrDefault(withoutValues(key), List.of()));
          for (long number : facts) {
            InternalFactHandle fact = handles.get(number);
            if (fact != null) {
              (same.isEmpty() ? unsupported : supported).add(fact);
              same.forEach(match -> justify(fact, match));
            }
          }
          same.forEach(this::onAfterMatchFire);
        });
    unsupported.removeAll(supported);
    unsupported.forEach(fact -> entryPointOf(fact).delete(fact));
    former.clear();
  }

  private static String withoutValues(String key) {
    return key.substring(0, key.lastIndexOf('#'));
  }

  private List<Match> matchesOfFormerRules() {
    Set<String> rules = new HashSet<>();
    former.keySet().forEach(key -> rules.add(key.substring(0, key.lastIndexOf('\n') + 1)));
    List<Match> found = new ArrayList<>();
    NodeMemories memories = (NodeMemories) get(session.evaluator(), "getNodeMemories");
    for (int id = 0; id < memories.length(); id++) {
      RuleAgendaItem item = AgendaGroupProxy.ruleOf(memories.peekNodeMemory(id));
      if (item != null && rules.contains(nameOf((Rule) get(item, "getRule")))) {
        Object executor = item.getRuleExecutor();
        Object evaluator = session.evaluator();
        DroolsInternals.call(
            DroolsInternals.method(
                executor,
                "evaluateNetworkIfDirty",
                p -> p.length == 1 && p[0].isInstance(evaluator)),
            executor,
            evaluator);
        send(get(executor, "getDormantMatches"), "addAllToCollection", found);
        send(get(executor, "getActiveMatches"), "addAllToCollection", found);
      }
    }
    return found;
  }

  /** Does in place what a marshaller does as it reads, so that no rule sees a change. */
  private void justify(InternalFactHandle fact, Match match) {
    EntryPoint entryPoint = entryPointOf(fact);
    Object factory =
        Objects.requireNonNull(
            sendStatic("org.drools.core.common.TruthMaintenanceSystemFactory", "get"));
    Method systemOf =
        DroolsInternals.method(
            factory, "getOrCreateTruthMaintenanceSystem", p -> p[0].isInstance(entryPoint));
    Object maintenance =
        Objects.requireNonNull(DroolsInternals.call(systemOf, factory, entryPoint));
    Object type =
        Objects.requireNonNull(
            send(
                get(entryPoint, "getObjectTypeConfigurationRegistry"),
                "getOrCreateObjectTypeConf",
                get(entryPoint, "getEntryPoint"),
                fact.getObject()));
    if (!(Boolean) get(type, "isTMSEnabled")) {
      Collection<InternalFactHandle> alike =
          entryPoint.getFactHandles(fact.getObject().getClass()::isInstance);
      for (InternalFactHandle each : new ArrayList<>(alike)) {
        BiFunction<Object, Object, Object> itself = (object, same) -> each;
        if (send(each, "getEqualityKey") == null) {
          send(maintenance, "insertOnTms", each.getObject(), type, null, null, itself);
        }
      }
      send(type, "enableTMS");
      send(session.evaluator(), "enableTMS");
    }
    Object key = get(fact, "getEqualityKey");
    // If the application has since stated an equal fact, both stay.
    if (get(key, "size").equals(1)) {
      send(key, "setStatus", JUSTIFIED);
      send(maintenance, "readLogicalDependency", fact, fact.getObject(), null, match, type);
    }
  }

  private EntryPoint entryPointOf(InternalFactHandle fact) {
    return Objects.requireNonNull(session.entryPoint(fact.getEntryPointName()));
  }
}
