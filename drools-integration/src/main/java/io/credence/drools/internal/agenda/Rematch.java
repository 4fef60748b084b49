package io.credence.drools.internal.agenda;

import static io.credence.drools.internal.reflect.DroolsInternals.get;
import static io.credence.drools.internal.reflect.DroolsInternals.has;
import static io.credence.drools.internal.reflect.DroolsInternals.send;

import io.credence.drools.internal.reflect.DroolsInternals;
import io.credence.drools.internal.reflect.DroolsSession;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.drools.core.common.InternalFactHandle;
import org.kie.api.definition.rule.Rule;
import org.kie.api.runtime.rule.FactHandle;

/**
 * Takes every fact away from some translated rules and gives it back, as after a global that they
 * read has changed. An update would do that to ordinary rules too, and fire them again.
 */
final class Rematch {
  /** A node that serves these rules alone, with the constraints of the shared nodes before it. */
  private record Way(List<Object> constraints, Object node) {}

  private final DroolsSession session;
  private final Set<Rule> rules;
  private final Map<List<Object>, List<Way>> waysByType = new HashMap<>();

  Rematch(DroolsSession session, Set<Rule> rules) {
    this.session = session;
    this.rules = rules;
  }

  /** Goes through the facts in the order in which they came, which a window of a length needs. */
  void run(List<FactHandle> all, Consumer<QueuedChanges.Thrown> onFailure) {
    List<InternalFactHandle> facts = new ArrayList<>();
    for (FactHandle each : all) {
      InternalFactHandle fact = (InternalFactHandle) each;
      if (fact.isValid() && !fact.isExpired() && !waysOf(fact).isEmpty()) {
        facts.add(fact);
      }
    }
    facts.sort(Comparator.comparingLong(fact -> fact.getId()));
    facts.forEach(this::retract);
    for (InternalFactHandle fact : facts) {
      Object context = contextOf(fact, "INSERTION");
      for (Way way : waysOf(fact)) {
        try {
          if (way.constraints.stream().allMatch(each -> allows(each, fact))) {
            send(way.node, "assertObject", fact, context, session.evaluator());
          }
        } catch (RuntimeException thrown) {
          onFailure.accept(new QueuedChanges.Thrown(fact, true, thrown));
        }
      }
    }
  }

  private boolean allows(Object constraint, InternalFactHandle fact) {
    return Boolean.TRUE.equals(send(constraint, "isAllowed", fact, session.evaluator()));
  }

  private void retract(InternalFactHandle fact) {
    Object context = contextOf(fact, "DELETION");
    for (Object tuple : RuleRepair.tuplesOf(fact, "Right")) {
      if (isOwn(RuleRepair.sinkOf(tuple))) {
        send(tuple, "retractTuple", context, session.evaluator());
        send(fact, "removeRightTuple", tuple);
      }
    }
    for (Object tuple : RuleRepair.tuplesOf(fact, "Left")) {
      Object input = get(RuleRepair.sinkOf(tuple), "getLeftTupleSource");
      if (isOwn(input)) {
        send(input, "retractLeftTuple", tuple, context, session.evaluator());
        send(fact, "removeLeftTuple", tuple);
      }
    }
  }

  private List<Way> waysOf(InternalFactHandle fact) {
    return waysByType.computeIfAbsent(
        List.of(fact.getEntryPointName(), fact.getObject().getClass()),
        key -> {
          List<Way> ways = new ArrayList<>();
          for (Object node : RuleRepair.typeNodesOf(session, fact)) {
            findWays(node, List.of(), ways);
          }
          return ways;
        });
  }

  /** Drools' own index over the sinks is passed by, so each constraint is asked. */
  private void findWays(Object source, List<Object> constraints, List<Way> ways) {
    for (Object sink : (Object[]) get(get(source, "getObjectSinkPropagator"), "getSinks")) {
      if (has(sink, "getConstraint")) {
        if (Arrays.stream(RuleRepair.rulesOf(sink)).anyMatch(rules::contains)) {
          List<Object> longer = new ArrayList<>(constraints);
          longer.add(get(sink, "getConstraint"));
          findWays(sink, longer, ways);
        }
      } else if (isOwn(sink)) {
        ways.add(new Way(constraints, sink));
      }
    }
  }

  private boolean isOwn(Object node) {
    Rule[] owners = RuleRepair.rulesOf(node);
    return owners.length > 0 && Arrays.stream(owners).allMatch(rules::contains);
  }

  private Object contextOf(InternalFactHandle fact, String kind) {
    Object entryPoint = Objects.requireNonNull(session.entryPoint(fact.getEntryPointName()));
    Object factory = Objects.requireNonNull(DroolsInternals.read(entryPoint, "pctxFactory"));
    Method create = DroolsInternals.method(factory, "createPropagationContext", 6);
    Object type =
        Arrays.stream(create.getParameterTypes()[1].getEnumConstants())
            .filter(each -> each.toString().equals(kind))
            .findFirst()
            .orElseThrow();
    Object number = get(session.evaluator(), "getNextPropagationIdCounter");
    return Objects.requireNonNull(
        DroolsInternals.call(
            create, factory, number, type, null, null, fact, get(entryPoint, "getEntryPoint")));
  }
}
