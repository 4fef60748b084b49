package io.credence.drools.internal.agenda;

import io.credence.aproblog.spi.ground.Origin;
import io.credence.drools.internal.encoding.GeneratedNames;
import io.credence.drools.internal.reflect.DroolsSession;
import io.credence.drools.internal.session.Failures;
import io.credence.drools.internal.session.SessionInference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.drools.core.common.InternalFactHandle;
import org.drools.core.phreak.RuleAgendaItem;
import org.jspecify.annotations.Nullable;
import org.kie.api.definition.KiePackage;
import org.kie.api.definition.rule.Rule;
import org.kie.api.runtime.rule.EntryPoint;
import org.kie.api.runtime.rule.FactHandle;
import org.kie.api.runtime.rule.Match;

/**
 * Keeps a problem standing for what an exception cut short, and tries it again in silence, since
 * the cause may have passed: the head of a match at each firing, and the way of a fact to its
 * patterns at the next one only, because that takes an update, which ordinary rules see too.
 */
final class SecondTries {
  private final DroolsSession session;
  private final AgendaGroupProxy group;
  private final Failures failures;

  private final IdentityHashMap<Match, RuleAgendaItem> failedMatches = new IdentityHashMap<>(0);
  private final Set<Match> retriedMatches = Collections.newSetFromMap(new IdentityHashMap<>(0));

  private final Set<FactHandle> failedFacts = Collections.newSetFromMap(new IdentityHashMap<>(0));

  /** Each with whether it was being inserted, and so has no tuples that an update could lose. */
  private Map<FactHandle, Boolean> dueFacts = Map.of();

  private Map<FactHandle, Boolean> retriedFacts = Map.of();

  private final Set<Rule> damaged = new LinkedHashSet<>(0);
  private boolean loneRulesDue;

  SecondTries(DroolsSession session, AgendaGroupProxy group, Failures failures) {
    this.session = session;
    this.group = group;
    this.failures = failures;
  }

  /** Notes that the head of the match threw; false if that was a further try. */
  boolean isNews(RuleAgendaItem rule, Match match, Origin origin, @Nullable Throwable cause) {
    failedMatches.put(match, rule);
    failures.headThrew(match, origin, cause);
    return !retriedMatches.remove(match);
  }

  /** Notes that a pattern threw for the fact; false if that was its second try. */
  boolean isNews(QueuedChanges.Thrown thrown) {
    InternalFactHandle handle = (InternalFactHandle) thrown.fact();
    List<Rule> readers = readersOf(handle);
    Boolean retriedInsert = retriedFacts.isEmpty() ? null : retriedFacts.remove(handle);
    if (!thrown.inserting() && !Boolean.TRUE.equals(retriedInsert)) {
      // An update that is cut short parts the fact from tuples that stay in their joins.
      damaged.addAll(readers);
    }
    if (!readers.isEmpty() && handle.isValid()) {
      failedFacts.add(handle);
      failures.patternThrew(
          handle,
          readers.stream().map(rule -> GeneratedNames.shown(rule.getName())).toList(),
          thrown.cause());
    }
    if (retriedInsert == null) {
      dueFacts = dueFacts.isEmpty() ? new LinkedHashMap<>() : dueFacts;
      dueFacts.put(handle, thrown.inserting());
    }
    return retriedInsert == null;
  }

  /** The translated rules with a pattern on the fact's type. */
  private List<Rule> readersOf(InternalFactHandle handle) {
    return Arrays.stream(RuleRepair.typeNodesOf(session, handle))
        .flatMap(node -> Arrays.stream(RuleRepair.rulesOf(node)))
        .filter(AgendaGroupProxy::isTranslated)
        .toList();
  }

  boolean awaitsFacts() {
    return !failedFacts.isEmpty();
  }

  /** Notes that the fact has reached its patterns, or is gone; false if that heals nothing. */
  boolean passed(FactHandle fact) {
    if (!dueFacts.isEmpty()) {
      dueFacts.remove(fact);
    }
    if (!retriedFacts.isEmpty()) {
      retriedFacts.remove(fact);
    }
    return failedFacts.remove(fact) && failures.heal(fact);
  }

  /** Notes that Drools has lost part of what it knew of the rule's matches. */
  void repairLater(Rule rule) {
    damaged.add(rule);
  }

  /** The same for all lone rules, whose matches do not come anew with the grounder. */
  void repairLoneRulesLater() {
    loneRulesDue = true;
  }

  /** Has each such rule match afresh. */
  void repairRules(SessionInference inference) {
    if ((loneRulesDue || !damaged.isEmpty()) && inference.isMatching()) {
      if (loneRulesDue) {
        // Which rules there are is known only now, after the KieBase has changed.
        for (KiePackage each : session.kieBase().getKiePackages()) {
          each.getRules().stream().filter(AgendaGroupProxy::isLone).forEach(damaged::add);
        }
        loneRulesDue = false;
      }
      new RuleRepair(session, inference, damaged).run();
      forgetAll(damaged::contains);
      damaged.clear();
    }
  }

  /** Notes that the match is lost, or has fired to its end; false if that heals nothing. */
  boolean forget(Match match) {
    if (failedMatches.isEmpty() || failedMatches.remove(match) == null) {
      return false;
    }
    retriedMatches.remove(match);
    return failures.heal(match);
  }

  /** Notes that all the matches of these rules are lost. */
  void forgetAll(Predicate<Rule> rules) {
    new ArrayList<>(failedMatches.keySet())
        .stream().filter(match -> rules.test(match.getRule())).forEach(this::forget);
  }

  /** Gives each fact that has failed another try, since a global or the rules have changed. */
  void renewFacts() {
    for (FactHandle fact : failedFacts) {
      dueFacts = dueFacts.isEmpty() ? new LinkedHashMap<>() : dueFacts;
      dueFacts.putIfAbsent(fact, false);
    }
  }

  /** Queues the tries of the facts that are due. */
  void retryFacts() {
    retriedFacts = dueFacts;
    dueFacts = Map.of();
    for (FactHandle fact : retriedFacts.keySet().toArray(new FactHandle[0])) {
      InternalFactHandle handle = (InternalFactHandle) fact;
      EntryPoint entryPoint = session.entryPoint(handle.getEntryPointName());
      if (handle.isValid() && entryPoint != null) {
        entryPoint.update(handle, handle.getObject());
      }
    }
  }

  /** Queues all further tries; false if there is nothing to do. */
  boolean make() {
    retryFacts();
    if (!failedMatches.isEmpty()) {
      retriedMatches.addAll(failedMatches.keySet());
      failedMatches.forEach((match, rule) -> group.fireAgain(rule, match));
    }
    boolean healed = false;
    for (FactHandle fact : failedFacts.toArray(new FactHandle[0])) {
      healed |= ((InternalFactHandle) fact).isExpired() && passed(fact);
    }
    return healed || !failedMatches.isEmpty() || !retriedFacts.isEmpty() || !damaged.isEmpty();
  }
}
