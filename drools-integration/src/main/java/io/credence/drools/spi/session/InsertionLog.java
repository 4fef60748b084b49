package io.credence.drools.spi.session;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.kie.api.definition.rule.Rule;
import org.kie.api.event.rule.AfterMatchFiredEvent;
import org.kie.api.event.rule.BeforeMatchFiredEvent;
import org.kie.api.event.rule.DefaultAgendaEventListener;
import org.kie.api.event.rule.DefaultRuleRuntimeEventListener;
import org.kie.api.event.rule.ObjectDeletedEvent;
import org.kie.api.event.rule.ObjectInsertedEvent;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.rule.Match;

/**
 * Records which match inserted each fact, for a session that is run in order to be explained.
 * Drools itself remembers that only of logical insertions.
 */
public final class InsertionLog extends DefaultRuleRuntimeEventListener {
  /** A rule, and the facts of one match of it. */
  public record Entry(Rule rule, List<Object> facts) {
    /** The match's facts in the order of its patterns, without Drools' own. */
    public static Entry of(Match match) {
      List<Object> facts = new ArrayList<>();
      for (Object fact : match.getObjects()) {
        if (fact != null
            && !(fact instanceof Object[])
            && !fact.getClass().getName().startsWith("org.drools.")) {
          facts.add(fact);
        }
      }
      return new Entry(match.getRule(), facts);
    }
  }

  private final IdentityHashMap<Object, Entry> entries = new IdentityHashMap<>();
  private @Nullable Match firing;

  private InsertionLog() {}

  /** Starts to record. Call it before the session's first firing. */
  public static void attachTo(KieSession session) {
    InsertionLog log = new InsertionLog();
    session.addEventListener(log);
    session.addEventListener(
        new DefaultAgendaEventListener() {
          @Override
          public void beforeMatchFired(BeforeMatchFiredEvent event) {
            log.firing = event.getMatch();
          }

          @Override
          public void afterMatchFired(AfterMatchFiredEvent event) {
            log.firing = null;
          }
        });
  }

  /** The session's log, if it has one. */
  public static Optional<InsertionLog> of(KieSession session) {
    return session.getRuleRuntimeEventListeners().stream()
        .filter(InsertionLog.class::isInstance)
        .map(InsertionLog.class::cast)
        .findFirst();
  }

  /** What inserted this very object; empty if no rule did. */
  public Optional<Entry> entryOf(Object fact) {
    return Optional.ofNullable(entries.get(fact));
  }

  @Override
  public void objectInserted(ObjectInsertedEvent event) {
    if (firing != null && event.getRule() != null) {
      entries.put(event.getObject(), Entry.of(firing));
    }
  }

  @Override
  public void objectDeleted(ObjectDeletedEvent event) {
    entries.remove(event.getOldObject());
  }
}
