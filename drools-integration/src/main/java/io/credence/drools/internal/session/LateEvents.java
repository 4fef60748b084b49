package io.credence.drools.internal.session;

import io.credence.drools.InferenceProblem;
import io.credence.drools.spi.fact.FactText;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import org.slf4j.LoggerFactory;

/**
 * Warns of events that had expired before they were inserted, as those of a recorded file have by a
 * real clock. A stream may hold millions, so each session warns once for each rule.
 */
public final class LateEvents {
  private final Map<String, String> byRule = new LinkedHashMap<>(0);

  /** The times are in milliseconds since 1970. */
  public void note(Object event, long time, long now, String rule) {
    if (byRule.containsKey(rule)) {
      return;
    }
    byRule.put(rule, warning(rule, FactText.of(event), time, now));
    LoggerFactory.getLogger(InferenceProblem.class.getPackageName())
        .warn("{}", warning(rule, FactText.forLog(event), time, now));
  }

  private static String warning(String rule, String event, long time, long now) {
    return ("rule %s does not count the event %s, which had already expired when it was inserted: its"
            + " time is %s, and the session's clock says %s. Raise its @expires or the rule's"
            + " window, or replay old events in a session with a pseudo clock.")
        .formatted(
            FactText.quote(rule), event, Instant.ofEpochMilli(time), Instant.ofEpochMilli(now));
  }

  /** The warnings so far, by the name of the rule. */
  public Map<String, String> byRule() {
    return new LinkedHashMap<>(byRule);
  }
}
