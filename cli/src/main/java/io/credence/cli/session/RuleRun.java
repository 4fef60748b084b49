package io.credence.cli.session;

import io.credence.aproblog.Conclusion;
import io.credence.aproblog.Explainer;
import io.credence.aproblog.InputException;
import io.credence.aproblog.Method;
import io.credence.aproblog.Problem;
import io.credence.aproblog.Settings;
import io.credence.cli.facts.FactReader;
import io.credence.cli.output.NaturalOrder;
import io.credence.cli.output.Outcome;
import io.credence.drools.Credence;
import io.credence.drools.InferenceProblem;
import io.credence.drools.Total;
import io.credence.drools.UncertainFact;
import io.credence.drools.WhatIf;
import io.credence.drools.spi.fact.Exposure;
import io.credence.drools.spi.fact.FactShape;
import io.credence.drools.spi.fact.FactText;
import io.credence.drools.spi.session.SessionProgram;
import io.credence.drools.spi.source.RuleWarning;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.drools.base.definitions.InternalKnowledgePackage;
import org.drools.core.impl.InternalRuleBase;
import org.jspecify.annotations.Nullable;
import org.kie.api.KieBase;
import org.kie.api.KieServices;
import org.kie.api.conf.EventProcessingOption;
import org.kie.api.event.rule.BeforeMatchFiredEvent;
import org.kie.api.event.rule.DefaultAgendaEventListener;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.KieSessionConfiguration;
import org.kie.api.runtime.conf.ClockTypeOption;
import org.kie.api.runtime.rule.ConsequenceException;
import org.kie.api.time.SessionPseudoClock;

/** One session, with its facts inserted and its rules fired. */
public final class RuleRun implements AutoCloseable {
  private static final Pattern RULE_IN_MESSAGE = Pattern.compile("\\[Rule \"(.*?)\"[ ,]");

  /** How many firings past the limit are watched, to name the rules that loop. */
  private static final int WATCHED_FIRINGS = 100;

  private final KieSession session;
  private final RulePlaces places;
  private final Set<Object> given = Collections.newSetFromMap(new IdentityHashMap<>());

  private final Timeline timeline;

  /** A new session on these rules, for these facts. */
  public RuleRun(BuiltRules rules, Timeline timeline) {
    this.session =
        timeline.end().isPresent() ? onPseudoClock(rules.base()) : rules.base().newKieSession();
    this.timeline = timeline;
    this.places = new RulePlaces(rules.files());
  }

  private static KieSession onPseudoClock(KieBase base) {
    KieSessionConfiguration configuration = KieServices.get().newKieSessionConfiguration();
    configuration.setOption(ClockTypeOption.PSEUDO);
    return base.newKieSession(configuration, null);
  }

  /** The facts that came from files. */
  public Set<Object> given() {
    return Collections.unmodifiableSet(given);
  }

  /** The session, until this is closed. */
  public KieSession session() {
    return session;
  }

  /**
   * Sets the globals, inserts the facts and fires the rules.
   *
   * @throws InputException if a rule throws, reads an unset global, or fires past the limit
   */
  public void fire(Map<String, @Nullable Object> globals, int mostFirings) {
    UnsetGlobals unset =
        new UnsetGlobals(
            session.getKieBase().getKiePackages().stream()
                // getGlobalVariables() fails on a type with arguments.
                .flatMap(each -> ((InternalKnowledgePackage) each).getGlobals().keySet().stream())
                .filter(name -> !globals.containsKey(name))
                .collect(Collectors.toSet()));
    session.getGlobals().setDelegate(unset);
    globals.forEach(session::setGlobal);
    try {
      replay(mostFirings);
    } catch (RuntimeException | AssertionError e) {
      unset.check(places);
      throw explained(e);
    }
    unset.check(places);
  }

  /** In stream mode the rules fire at each time. Otherwise nothing expires, and once is enough. */
  private void replay(int mostFirings) {
    boolean stream =
        ((InternalRuleBase) session.getKieBase())
                .getRuleBaseConfiguration()
                .getEventProcessingMode()
            == EventProcessingOption.STREAM;
    long end = timeline.end().orElse(0L);
    if (timeline.end().isPresent()) {
      advanceTo(stream ? timeline.events().firstKey() : end);
    }
    insert(timeline.lasting());
    int left = mostFirings;
    for (Map.Entry<Long, List<FactReader.Fact>> events : timeline.events().entrySet()) {
      advanceTo(stream ? events.getKey() : end);
      insert(events.getValue());
      if (stream && events.getKey() < end) {
        left = fireAtMost(left, mostFirings);
      }
    }
    fireAtMost(left, mostFirings);
  }

  /** Returns how many firings are left. */
  private int fireAtMost(int left, int mostFirings) {
    int fired = session.fireAllRules(left);
    if (fired >= left) {
      refuseIfStillFiring(mostFirings);
    }
    return Math.max(1, left - fired);
  }

  private void advanceTo(long time) {
    SessionPseudoClock clock = session.getSessionClock();
    clock.advanceTime(time - clock.getCurrentTime(), TimeUnit.MILLISECONDS);
  }

  private void insert(List<FactReader.Fact> facts) {
    for (FactReader.Fact fact : facts) {
      given.add(fact.object());
      session.getEntryPoint(fact.entryPoint()).insert(fact.object());
    }
  }

  /** The settings of its inference, if it has any. Translated DRL brings its own. */
  public Optional<Settings> settings() {
    try {
      return Optional.of(SessionProgram.of(session).settings());
    } catch (IllegalStateException noUncertainRules) {
      return Optional.empty();
    }
  }

  /** What the firing has shown to be probably not what the rules' author meant. */
  public List<RuleWarning> warnings() {
    return SessionProgram.lateEvents(session).entrySet().stream()
        .map(late -> new RuleWarning(places.rule(late.getKey()), late.getValue(), null))
        .toList();
  }

  /** What the session holds. A conclusion that a problem has made vacuous is left out. */
  public Outcome outcome() {
    List<UncertainFact> conclusions = new ArrayList<>();
    List<Outcome.Fact> inserted = new ArrayList<>();
    List<Problem> problems = new ArrayList<>();
    for (Object fact : session.getObjects()) {
      if (fact instanceof UncertainFact conclusion) {
        conclusions.add(conclusion);
      } else if (fact instanceof InferenceProblem problem) {
        problems.add(problem.getProblem());
      } else if (!given.contains(fact) && !(fact instanceof Total)) {
        inserted.add(
            new Outcome.Fact(FactText.of(fact), fact.getClass().getSimpleName(), fields(fact)));
      }
    }
    Outcome sorted = sorted(conclusions, inserted, problems);
    return new Outcome(
        sorted.conclusions(),
        sorted.facts(),
        sorted.problems(),
        conclusions.stream()
            .filter(fact -> fact.getMethod() == Method.AUTO)
            .map(FactText::atom)
            .sorted(NaturalOrder::compare)
            .toList(),
        settings().isEmpty()
            ? Set.of()
            : SessionProgram.of(session).program().observations().stream()
                .filter(seen -> !seen.atom().isAuxiliary())
                .map(seen -> seen.atom().toString())
                .collect(Collectors.toSet()));
  }

  /** The outcome that these make, in the order of their names, without vacuous conclusions. */
  public static Outcome sorted(
      List<UncertainFact> conclusions, List<Outcome.Fact> inserted, List<Problem> problems) {
    return new Outcome(
        conclusions.stream()
            .filter(fact -> fact.getMethod() != Method.AUTO)
            .map(fact -> new Conclusion(FactText.atom(fact), fact.estimate()))
            .sorted(
                Comparator.comparing(Conclusion::atom, NaturalOrder::compare)
                    .thenComparingDouble(conclusion -> conclusion.estimate().mean()))
            .toList(),
        inserted.stream()
            .sorted(Comparator.comparing(Outcome.Fact::text, NaturalOrder::compare))
            .toList(),
        problems.stream()
            .sorted(Comparator.comparing(Problem::message, NaturalOrder::compare))
            .toList());
  }

  /** The session as an aProbLog program. */
  public String export() {
    try {
      return Credence.export(session);
    } catch (IllegalStateException e) {
      throw new InputException(places.unknown(), "there is nothing to export: " + e.getMessage());
    }
  }

  /** An explainer of the session's conclusions. */
  public Explainer explainer() {
    try {
      return Credence.explainer(session);
    } catch (IllegalStateException e) {
      throw new InputException(places.unknown(), "there is nothing to explain: " + e.getMessage());
    }
  }

  /** The questions that can be put to the session. */
  public WhatIf whatIf() {
    try {
      return Credence.whatIf(session);
    } catch (IllegalStateException e) {
      throw new InputException(places.unknown(), "there is nothing to ask: " + e.getMessage());
    }
  }

  @Override
  public void close() {
    session.dispose();
  }

  private void refuseIfStillFiring(int mostFirings) {
    Set<String> firing = new TreeSet<>();
    session.addEventListener(
        new DefaultAgendaEventListener() {
          @Override
          public void beforeMatchFired(BeforeMatchFiredEvent event) {
            firing.add(event.getMatch().getRule().getName());
          }
        });
    session.fireAllRules(WATCHED_FIRINGS);
    // Rules that translation added are in no file, and are named only if no other is firing.
    List<String> written = firing.stream().filter(name -> places.rule(name).line() > 0).toList();
    List<String> names = written.isEmpty() ? List.copyOf(firing) : written;
    if (!names.isEmpty()) {
      throw new InputException(
          places.rule(names.get(0)),
          ("the rules have fired %,d times and have not finished. Still firing: %s."
                  + " If they loop, add a condition that ends it; if not, raise --max-firings.")
              .formatted(
                  mostFirings,
                  names.stream().limit(5).map(FactText::quote).collect(Collectors.joining(", "))));
    }
  }

  private RuntimeException explained(Throwable thrown) {
    List<Throwable> chain = Causes.of(thrown);
    Throwable root = chain.get(chain.size() - 1);
    for (Throwable cause : chain) {
      if (cause instanceof InputException known) {
        return known;
      } else if (cause instanceof VirtualMachineError exhausted) {
        throw exhausted;
      }
    }
    if (thrown instanceof ConsequenceException failure && failure.getRule() != null) {
      String rule = failure.getRule().getName();
      return new InputException(
          places.rule(rule),
          "rule %s threw %s. Correct the rule, or the facts that it matched."
              .formatted(FactText.quote(rule), Causes.summary(root)));
    }
    // A failed constraint names its rule only in its message.
    String message = Causes.summary(thrown);
    Matcher rule = RULE_IN_MESSAGE.matcher(message);
    String cause = root.equals(thrown) ? "" : ", because of " + Causes.summary(root);
    return new InputException(
        rule.find() ? places.rule(rule.group(1)) : places.unknown(),
        "the rules failed with %s%s. Correct the rule, or the facts that it reads."
            .formatted(message, cause));
  }

  private static Map<String, @Nullable Object> fields(Object fact) {
    Map<String, @Nullable Object> byName = new LinkedHashMap<>();
    Exposure.properties(fact).forEach((name, value) -> byName.put(name, plain(value)));
    return byName;
  }

  private static @Nullable Object plain(@Nullable Object value) {
    if (value == null
        || value instanceof String
        || value instanceof Boolean
        || (value instanceof Number
            && value.getClass().getName().startsWith("java.")
            && FactShape.isValue(value.getClass()))) {
      return value;
    }
    String text = FactText.of(value);
    return text.startsWith("\"") ? text.substring(1, text.length() - 1) : text;
  }
}
