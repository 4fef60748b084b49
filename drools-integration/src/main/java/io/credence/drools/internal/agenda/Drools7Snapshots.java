package io.credence.drools.internal.agenda;

import static io.credence.drools.internal.reflect.DroolsInternals.get;
import static io.credence.drools.internal.reflect.DroolsInternals.read;
import static io.credence.drools.internal.reflect.DroolsInternals.send;
import static io.credence.drools.internal.reflect.DroolsInternals.sendStatic;

import io.credence.drools.internal.reflect.DroolsInternals;
import io.credence.drools.internal.reflect.DroolsSession;
import io.credence.drools.internal.session.SavedState;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.drools.core.phreak.PropagationEntry;
import org.kie.api.definition.rule.Rule;
import org.kie.api.runtime.rule.Match;

/** Makes up for two faults of Drools 7's marshaller, which would repeat firings and keep events. */
final class Drools7Snapshots {
  private static final String WALK = "org.drools.core.common.PhreakActivationIterator";
  private static final String KEYS = "org.drools.core.marshalling.impl.MarshallingHelper";
  private static final String EXPIRY =
      "org.drools.core.impl.StatefulKnowledgeSessionImpl$WorkingMemoryReteExpireAction";

  private Drools7Snapshots() {}

  static boolean applyTo(DroolsSession session) {
    return session.agenda().getClass().getName().equals("org.drools.core.common.DefaultAgenda");
  }

  /**
   * Saves the fired matches that the marshaller overlooks. It takes a rule for done once it has met
   * one of its matches on the way to another rule, such as an uncertain one on the same facts.
   */
  static void saveOverlooked(DroolsSession session, List<Match> listed, SavedState state) {
    Set<Match> known = Collections.newSetFromMap(new IdentityHashMap<>());
    known.addAll(listed);
    Object builder = get(session.kieBase(), "getReteooBuilder");
    for (Object nodes : ((Map<?, ?>) get(builder, "getTerminalNodes")).values()) {
      for (Object node : (Object[]) nodes) {
        Rule rule = (Rule) get(node, "getRule");
        if (!(Boolean) get(rule, "isQuery") && !AgendaGroupProxy.isTranslated(rule)) {
          List<Match> found = new ArrayList<>();
          Object source = get(node, "getLeftTupleSource");
          sendStatic(
              WALK, "processLeftTuples", source, found, new HashSet<>(), session.evaluator());
          for (Match match : found) {
            if (match.getRule() == rule && !(Boolean) get(match, "isQueued") && known.add(match)) {
              state.fired.add(keyOf(match, node));
            }
          }
        }
      }
    }
  }

  /** The package, the rule, and the objects or numbers by which Drools knows the match. */
  private static Object[] keyOf(Match match, Object node) {
    Rule rule = match.getRule();
    Object facts =
        Boolean.TRUE.equals(sendStatic(KEYS, "hasNodeMemory", node))
            ? send(match, "toObjects", true)
            : read(
                Objects.requireNonNull(sendStatic(KEYS, "createActivationKey", "", "", match)),
                "tuple");
    return new Object[] {rule.getPackageName(), rule.getName(), facts};
  }

  /** Tells the marshaller that is reading of those matches, some of which it has made already. */
  static void restoreOverlooked(DroolsSession session, SavedState state) {
    Object filter = get(session.agenda(), "getActivationsFilter");
    for (Object[] key : state.fired) {
      send(filter, "addDormantActivation", sendStatic(KEYS, "createActivationKey", key));
    }
    for (Object item : (Object[]) get(session.agenda(), "getActivations")) {
      Object executor = get(item, "getRuleExecutor");
      Object node = get(item, "getTerminalNode");
      for (Object match : (Object[]) get(get(executor, "getLeftTupleList"), "toArray")) {
        if (Boolean.FALSE.equals(send(filter, "accept", match, session.evaluator(), node))) {
          send(executor, "removeLeftTuple", match);
        }
      }
    }
  }

  /** The events that expired between the last firing and the snapshot come back for good. */
  static void expireEvents(DroolsSession session) {
    for (Object entryPoint : session.entryPoints()) {
      var handles = (Iterator<?>) get(get(entryPoint, "getObjectStore"), "iterateFactHandles");
      while (handles.hasNext()) {
        Object handle = handles.next();
        if ((Boolean) get(handle, "isExpired")) {
          send(handle, "setPendingRemoveFromStore", true);
          session.changes().addEntry((PropagationEntry) DroolsInternals.make(EXPIRY, handle));
        }
      }
    }
  }
}
