package io.credence.drools.internal.agenda;

import io.credence.drools.internal.encoding.GeneratedNames;
import io.credence.drools.internal.reflect.DroolsInternals;
import io.credence.drools.internal.reflect.DroolsSession;
import io.credence.drools.internal.session.LateEvents;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.kie.api.definition.rule.Rule;
import org.kie.api.time.SessionClock;

/**
 * Takes an event away from the translated rules as soon as it expires.
 *
 * <p>Drools lists expired events, and retracts them only once every rule has fired, so that each
 * event has its turn. Ordinary rules would meanwhile act on conclusions from events that are gone.
 * This stands in for that list, and does for our rules what Drools itself does for an accumulate.
 */
final class Expirations extends AbstractList<Object> {
  private static final String FIELD = "expirationContexts";

  private final DroolsSession session;
  private final Runnable onChange;
  private final LateEvents late;
  private final List<Object> contexts = new ArrayList<>();

  /** How many of the contexts have been dealt with. */
  private int done;

  Expirations(DroolsSession session, Runnable onChange, LateEvents late) {
    this.session = session;
    this.onChange = onChange;
    this.late = late;
  }

  /** Takes the place of the agenda's list, which it has in stream mode only. */
  void install(StandIns standIns) {
    if (DroolsInternals.read(session.agenda(), FIELD) instanceof List<?> listed) {
      contexts.addAll(listed);
      listed.clear();
      standIns.replace(session.agenda(), FIELD, this);
    }
  }

  /**
   * Retracts the events that were listed since the last call. It comes after the queued changes,
   * because an event that is inserted too late is listed before it reaches any pattern.
   */
  void retract() {
    while (done < contexts.size()) {
      Object context = contexts.get(done++);
      Object handle = DroolsInternals.get(context, "getFactHandle");
      Consumer<Object> inJoin =
          tuple -> {
            if (expires(tuple, handle)) {
              DroolsInternals.send(tuple, "retractTuple", context, session.evaluator());
            }
          };
      DroolsInternals.send(handle, "forEachRightTuple", inJoin);
      List<Object> first = new ArrayList<>();
      DroolsInternals.send(handle, "forEachLeftTuple", (Consumer<Object>) first::add);
      for (Object tuple : first) {
        if (expires(tuple, handle)) {
          Object input = DroolsInternals.get(RuleRepair.sinkOf(tuple), "getLeftTupleSource");
          DroolsInternals.send(input, "retractLeftTuple", tuple, context, session.evaluator());
          DroolsInternals.send(handle, "removeLeftTuple", tuple);
        }
      }
    }
  }

  /** Notes an event that came too late; true if the tuple serves translated rules alone. */
  private boolean expires(Object tuple, Object handle) {
    Rule[] rules = RuleRepair.rulesOf(RuleRepair.sinkOf(tuple));
    Rule ours = firstTranslated(rules);
    if (ours == null) {
      return false;
    }
    // An expiry marks the tuples that exist by then.
    if (!(Boolean) DroolsInternals.get(tuple, "isExpired")) {
      late.note(
          DroolsInternals.get(handle, "getObject"),
          (Long) DroolsInternals.get(handle, "getStartTimestamp"),
          ((SessionClock) DroolsInternals.get(session.evaluator(), "getSessionClock"))
              .getCurrentTime(),
          GeneratedNames.shown(ours.getName()));
    }
    return Arrays.stream(rules).allMatch(AgendaGroupProxy::isTranslated);
  }

  private static @Nullable Rule firstTranslated(Rule[] rules) {
    return Arrays.stream(rules)
        .filter(AgendaGroupProxy::isTranslated)
        .min((one, other) -> one.getName().compareTo(other.getName()))
        .orElse(null);
  }

  /**
   * Drools is about to mark an event's match at a join as expired, and with it all later matches of
   * the same left partner, which no {@code not} would then let through. After the grounder those
   * are the matches of all later events, so this one goes to the end.
   */
  private static void putLast(Object tuple) {
    Object match = DroolsInternals.send(tuple, "getFirstChild");
    Object join = RuleRepair.sinkOf(tuple);
    if (match != null
        && join.getClass().getSimpleName().startsWith("Join")
        && Arrays.stream(RuleRepair.rulesOf(join)).allMatch(AgendaGroupProxy::isTranslated)) {
      DroolsInternals.send(match, "reAddLeft");
    }
  }

  @Override
  public void add(int index, Object context) {
    Object handle = DroolsInternals.get(context, "getFactHandle");
    DroolsInternals.send(handle, "forEachRightTuple", (Consumer<Object>) Expirations::putLast);
    contexts.add(index, context);
    onChange.run();
  }

  @Override
  public Object get(int index) {
    return contexts.get(index);
  }

  @Override
  public int size() {
    return contexts.size();
  }

  @Override
  public void clear() {
    contexts.clear();
    done = 0;
  }
}
