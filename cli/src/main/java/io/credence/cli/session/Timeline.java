package io.credence.cli.session;

import io.credence.aproblog.InputException;
import io.credence.cli.facts.FactReader.Fact;
import io.credence.drools.spi.fact.FactText;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import org.drools.base.rule.TypeDeclaration;
import org.drools.base.rule.accessor.ReadAccessor;
import org.drools.core.impl.InternalRuleBase;
import org.kie.api.definition.type.Role;

/**
 * The order in which a session gets its facts. Events that carry their time come at that time, so
 * that windows and {@code @expires} hold what they held then.
 *
 * @param lasting the facts that are no events, which are there from the start
 * @param events the others by their time, in milliseconds since 1970. The last time is that of the
 *     conclusions. If there is none, no fact has a time, and the real clock will do.
 */
public record Timeline(List<Fact> lasting, NavigableMap<Long, List<Fact>> events) {
  /**
   * The facts up to {@code asOf}, or else up to the last event. An event that carries no time comes
   * last, as it is meant to be recent.
   */
  public static Timeline of(BuiltRules rules, List<Fact> facts, Optional<Long> asOf) {
    List<Fact> lasting = new ArrayList<>();
    List<Fact> recent = new ArrayList<>();
    NavigableMap<Long, List<Fact>> events = new TreeMap<>();
    Map<Class<?>, Optional<TypeDeclaration>> kinds = new HashMap<>();
    for (Fact fact : facts) {
      TypeDeclaration event =
          kinds
              .computeIfAbsent(fact.object().getClass(), type -> eventType(rules, type))
              .orElse(null);
      if (event == null || event.getTimestampExtractor() == null) {
        (event == null ? lasting : recent).add(fact);
      } else {
        events.computeIfAbsent(timeOf(fact, event, rules), time -> new ArrayList<>()).add(fact);
      }
    }
    if (asOf.isPresent()) {
      events.tailMap(asOf.get(), false).clear();
      events.putIfAbsent(asOf.get(), new ArrayList<>());
    }
    if (events.isEmpty()) {
      return new Timeline(facts, events);
    }
    events.lastEntry().getValue().addAll(recent);
    return new Timeline(lasting, events);
  }

  /** The time of the conclusions, if any fact has a time. */
  public Optional<Long> end() {
    return Optional.ofNullable(events.lastEntry()).map(Map.Entry::getKey);
  }

  private static Optional<TypeDeclaration> eventType(BuiltRules rules, Class<?> type) {
    return Optional.ofNullable(((InternalRuleBase) rules.base()).getTypeDeclaration(type))
        .filter(declared -> declared.getRole() == Role.Type.EVENT);
  }

  private static long timeOf(Fact fact, TypeDeclaration event, BuiltRules rules) {
    ReadAccessor field = event.getTimestampExtractor();
    try {
      return field.getWholeNumberValue(null, fact.object());
    } catch (RuntimeException e) {
      throw new InputException(
          new RulePlaces(rules.files()).type(event.getTypeName()),
          field.isNullValue(null, fact.object())
              ? "the event %s has no time in its @timestamp field. Give it one, or remove it."
                  .formatted(FactText.of(fact.object()))
              : "Drools cannot take a @timestamp from the type %s. Make the field a long, a Date, a LocalDateTime or a ZonedDateTime."
                  .formatted(field.getExtractToClass().getSimpleName()));
    }
  }
}
