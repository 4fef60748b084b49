package io.credence.drools.internal.agenda;

import static io.credence.drools.internal.reflect.DroolsInternals.get;
import static io.credence.drools.internal.reflect.DroolsInternals.has;
import static io.credence.drools.internal.reflect.DroolsInternals.hasField;
import static io.credence.drools.internal.reflect.DroolsInternals.read;
import static io.credence.drools.internal.reflect.DroolsInternals.send;
import static io.credence.drools.internal.reflect.DroolsInternals.write;

import io.credence.drools.internal.encoding.GeneratedNames;
import io.credence.drools.internal.reflect.DroolsSession;
import io.credence.drools.internal.session.SessionInference;
import io.credence.drools.spi.fact.FactText;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.drools.core.common.InternalFactHandle;
import org.drools.core.common.Memory;
import org.drools.core.common.NodeMemories;
import org.drools.core.phreak.RuleAgendaItem;
import org.drools.core.reteoo.SegmentMemory;
import org.jspecify.annotations.Nullable;
import org.kie.api.definition.rule.Rule;
import org.kie.api.runtime.rule.EntryPoint;
import org.kie.api.runtime.rule.FactHandle;

/**
 * Has translated rules match afresh, as after a constraint has thrown an exception. Drools then
 * loses the tuples that it had in hand, and would never match those facts again.
 *
 * <p>Such a rule shares no join with another, so all that it remembers can go. What stays is each
 * fact's tuple at each join, which is queued again, and the facts of the first pattern, which start
 * the rule anew.
 */
final class RuleRepair {
  /** The links of a fact's tuple to its partners and its memory, in one version or another. */
  private static final List<String> LINKS =
      List.of(
          "firstChild",
          "lastChild",
          "blocked",
          "memory",
          "next",
          "previous",
          "tempBlocked",
          "tempNextRightTuple",
          "tempRightTupleMemory");

  private static final List<String> MATCH_LISTS =
      List.of("tupleList", "activeMatches", "dormantMatches", "queue");

  private final DroolsSession session;
  private final SessionInference inference;
  private final Set<Rule> rules;

  /** A fact's tuple at the first pattern of a rule. */
  private record Start(FactHandle fact, Object tuple) {}

  RuleRepair(DroolsSession session, SessionInference inference, Set<Rule> rules) {
    this.session = session;
    this.inference = inference;
    this.rules = rules;
  }

  /**
   * Repairs the rules.
   *
   * @throws IllegalStateException if one calls a query, whose joins it shares with other rules
   */
  void run() {
    List<FactHandle> facts = allFacts(session, inference);
    List<Start> starts = startsOf(facts);
    inference.matches.withdrawAll(rules::contains);
    emptyMemories();
    facts.forEach(this::queueAgain);
    for (Start start : starts) {
      Object input = get(sinkOf(start.tuple), "getLeftTupleSource");
      Object context = get(start.tuple, "getPropagationContext");
      send(start.fact, "removeLeftTuple", start.tuple);
      send(input, "assertObject", start.fact, context, session.evaluator());
    }
  }

  private List<Start> startsOf(List<FactHandle> facts) {
    List<Start> starts = new ArrayList<>();
    Set<Rule> unstarted = new HashSet<>(rules);
    for (FactHandle fact : facts) {
      Consumer<Object> each =
          tuple -> {
            if (isOwn(sinkOf(tuple))) {
              starts.add(new Start(fact, tuple));
              unstarted.remove(rulesOf(sinkOf(tuple))[0]);
            }
          };
      send(fact, "forEachLeftTuple", each);
    }
    for (Rule rule : unstarted) {
      if (!AgendaGroupProxy.isLone(rule)) {
        throw new IllegalStateException(
            ("rule %s calls a query, and a condition of it has thrown an exception, after"
                    + " which Drools cannot match it. Open a new session.")
                .formatted(FactText.quote(GeneratedNames.shown(rule.getName()))));
      }
    }
    return starts;
  }

  private static void forgetMatches(RuleAgendaItem item) {
    Object executor = item.getRuleExecutor();
    for (String name : MATCH_LISTS) {
      Object matches = hasField(executor, name) ? read(executor, name) : null;
      if (matches != null) {
        send(matches, "clear");
      }
    }
  }

  private void emptyMemories() {
    NodeMemories memories = (NodeMemories) get(session.evaluator(), "getNodeMemories");
    for (int id = 0; id < memories.length(); id++) {
      Memory memory = memories.peekNodeMemory(id);
      SegmentMemory segment = memory == null ? null : memory.getSegmentMemory();
      if (memory != null && segment != null && isOwn(get(segment, "getRootNode"))) {
        send(get(segment, "getStagedLeftTuples"), "resetAll");
        RuleAgendaItem item = AgendaGroupProxy.ruleOf(memory);
        if (joinOf(memory) != null) {
          memory.reset();
        } else if (item != null) {
          forgetMatches(item);
        }
      }
    }
  }

  private void queueAgain(Object fact) {
    send(fact, "forEachRightTuple", (Consumer<Object>) this::queueTuple);
  }

  private void queueTuple(Object tuple) {
    Object sink = sinkOf(tuple);
    if (send(tuple, "getContextObject") instanceof FactHandle copyInWindow) {
      queueAgain(copyInWindow);
    } else if (isOwn(sink) && !Boolean.TRUE.equals(read(tuple, "retracted"))) {
      Object node = has(sink, "getBetaNode") ? get(sink, "getBetaNode") : sink;
      Object memory = Objects.requireNonNull(send(session.evaluator(), "getNodeMemory", node));
      Object join = Objects.requireNonNull(joinOf(memory));
      LINKS.stream()
          .filter(link -> hasField(tuple, link))
          .forEach(link -> write(tuple, link, null));
      send(tuple, "clearStaged");
      send(get(join, "getStagedRightTuples"), "addInsert", tuple);
      send(join, "getAndIncCounter");
      send(join, "setNodeDirtyWithoutNotify");
    }
  }

  private static @Nullable Object joinOf(Object memory) {
    if (has(memory, "getBetaMemory")) {
      return get(memory, "getBetaMemory");
    }
    return has(memory, "getStagedRightTuples") ? memory : null;
  }

  /** The facts that translated rules may match, in every entry point. */
  static List<FactHandle> allFacts(DroolsSession session, SessionInference inference) {
    List<FactHandle> facts = inference.ownFacts();
    for (EntryPoint entryPoint : session.entryPoints()) {
      if (!entryPoint.getEntryPointId().equals(GeneratedNames.PRIVATE)) {
        facts.addAll(entryPoint.getFactHandles());
      }
    }
    return facts;
  }

  /** The nodes at which the fact enters the network. */
  static Object[] typeNodesOf(DroolsSession session, InternalFactHandle fact) {
    Object entryPoint = Objects.requireNonNull(session.entryPoint(fact.getEntryPointName()));
    Object types = get(entryPoint, "getObjectTypeConfigurationRegistry");
    Object type = send(types, "getObjectTypeConf", fact.getObject());
    return type == null ? new Object[0] : (Object[]) get(type, "getObjectTypeNodes");
  }

  /** The fact's tuples on one side of the joins, "Left" or "Right", in a new list. */
  static List<Object> tuplesOf(FactHandle fact, String side) {
    List<Object> tuples = new ArrayList<>();
    send(fact, "forEach" + side + "Tuple", (Consumer<Object>) tuples::add);
    return tuples;
  }

  static Object sinkOf(Object tuple) {
    return get(tuple, has(tuple, "getSink") ? "getSink" : "getTupleSink");
  }

  static Rule[] rulesOf(Object node) {
    return (Rule[]) get(node, "getAssociatedRules");
  }

  private boolean isOwn(Object node) {
    Rule[] owners = rulesOf(node);
    return owners.length == 1 && rules.contains(owners[0]);
  }
}
