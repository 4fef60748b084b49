package io.credence.drools;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.ground.Rule;
import io.credence.drools.shop.Flaky;
import io.credence.drools.spi.fact.FactText;
import io.credence.drools.spi.session.SessionProgram;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.kie.api.event.rule.AgendaEventListener;
import org.kie.api.event.rule.RuleRuntimeEventListener;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.rule.FactHandle;
import org.kie.internal.event.rule.RuleEventListener;
import org.kie.internal.event.rule.RuleEventManager;

/**
 * Random changes to a session, from Java and from consequences, each followed by a comparison with
 * a fresh session. Ordinary rules make the same comparison from inside the agenda.
 */
final class SessionWalk {
  static final String RULES =
      """
      global java.util.function.Consumer check;
      rule "act" salience 4 when $change : Runnable() then check.accept( null ); delete( $change ); $change.run(); end
      rule "refocus" salience 3 when $s : Short() then delete( $s ); drools.setFocus( "side" ); end
      rule "aside" agenda-group "side" when Short() then check.accept( null ); end
      """;

  private static final Pattern CONSTANT_LABEL =
      Pattern.compile(
          "rule \"([^\"]+)\" (?:observed \\d+ of \\d|(?:beta|probability)\\( [\\d., ]+\\))");

  /** A change that a consequence makes. */
  public static final class Change implements Runnable {
    private final Runnable action;

    Change(Runnable action) {
      this.action = action;
    }

    @Override
    public void run() {
      action.run();
    }
  }

  private static final class Sabotage extends RuntimeException {
    private static final long serialVersionUID = 1L;
  }

  private record Inserted<T>(Scenario.Kind<T> kind, T fact, FactHandle handle) {}

  private Scenario scenario;
  private final KieSession session;
  private final Random random;
  private final Random suppositions = new Random(0);
  private final List<Inserted<?>> facts = new ArrayList<>();
  private final List<Runnable> departed = new ArrayList<>();
  private int eventsPerThrow;
  private boolean flaky;
  private boolean deleting;

  /** The conclusions that may be missing, each with its value and the matches behind it. */
  private final Map<String, List<String>> deleted = new TreeMap<>();

  int conclusionsReturned;

  int checks;
  int checksWithProblems;
  int conclusionsCompared;
  int exceptions;
  int supposedCompared;

  SessionWalk(Scenario scenario, KieSession session, long seed) {
    this.scenario = scenario;
    this.session = session;
    random = new Random(seed + Long.getLong("credence.test.seed", 0));
    session.setGlobal("check", (Consumer<UncertainFact>) matched -> check(matched, false));
    scenario.globals.forEach((name, maker) -> session.setGlobal(name, maker.apply(random)));
  }

  /** Also deletes conclusions, between firings. */
  SessionWalk withDeletedConclusions() {
    deleting = true;
    return this;
  }

  /** Call this when the session's rules have become those of another scenario. */
  SessionWalk redeployed(Scenario version) {
    scenario = version;
    return this;
  }

  /** Adds a listener of each kind that throws at random, ahead of all that Credence may add. */
  SessionWalk withThrowingListeners(int events) {
    Class<?>[] kinds = {
      AgendaEventListener.class, RuleRuntimeEventListener.class, RuleEventListener.class
    };
    Object listener =
        Proxy.newProxyInstance(
            Rules.CLASSES,
            kinds,
            (proxy, method, arguments) -> {
              if (method.getName().equals("equals")) {
                return proxy == arguments[0];
              } else if (eventsPerThrow > 0 && random.nextInt(eventsPerThrow) == 0) {
                throw new Sabotage();
              }
              return null;
            });
    session.addEventListener((AgendaEventListener) listener);
    session.addEventListener((RuleRuntimeEventListener) listener);
    ((RuleEventManager) session).addEventListener((RuleEventListener) listener);
    session.fireAllRules();
    eventsPerThrow = events;
    return this;
  }

  /** Makes one of the rules' calls of {@link Flaky} throw, in most firings. */
  SessionWalk withFlakyCalls() {
    session.fireAllRules();
    flaky = true;
    return this;
  }

  SessionWalk walk(int steps) {
    for (int step = 0; step < steps; step++) {
      for (int changes = 1 + random.nextInt(3); changes > 0; changes--) {
        short number = (short) step;
        switch (random.nextInt(8)) {
          case 0, 1 -> attempt(() -> session.insert(new Change(this::change)));
          case 2 -> attempt(() -> session.insert(number));
          case 3 -> attempt(() -> session.getAgenda().getAgendaGroup("side").setFocus());
          default -> attempt(this::change);
        }
      }
      Flaky.failOnceAt(flaky ? random.nextInt(12) : 0);
      boolean returned =
          attempt(() -> session.fireAllRules(random.nextInt(4) == 0 ? random.nextInt(3) : -1));
      Flaky.failOnceAt(0);
      if (!returned || random.nextBoolean()) {
        finishQuietly();
      }
      check(null, true);
    }
    return this;
  }

  /**
   * One firing, with no new exception, must finish whatever the last one left. It may then throw a
   * listener's exception that was still held when a consequence ended the last one with another.
   */
  private void finishQuietly() {
    int usual = eventsPerThrow;
    eventsPerThrow = 0;
    Runnable firing = () -> session.fireAllRules(random.nextInt(4) == 0 ? 0 : -1);
    if (usual > 0) {
      attempt(firing);
    } else {
      firing.run();
    }
    eventsPerThrow = usual;
  }

  /** False if a planned exception came out. */
  private boolean attempt(Runnable action) {
    try {
      action.run();
      return true;
    } catch (RuntimeException thrown) {
      for (Throwable cause = thrown; cause != null; cause = cause.getCause()) {
        if (cause instanceof Sabotage || "flaky".equals(cause.getMessage())) {
          exceptions++;
          return false;
        }
      }
      throw thrown;
    }
  }

  private void change() {
    if (!scenario.globals.isEmpty() && random.nextInt(5) == 0) {
      List<String> names = List.copyOf(scenario.globals.keySet());
      String name = names.get(random.nextInt(names.size()));
      session.setGlobal(name, scenario.globals.get(name).apply(random));
    } else if (facts.isEmpty() || facts.size() < random.nextInt(scenario.mostFacts)) {
      insert(scenario.kinds.get(random.nextInt(scenario.kinds.size())));
    } else if (random.nextInt(5) < 2) {
      delete(facts.remove(random.nextInt(facts.size())));
    } else {
      int index = random.nextInt(facts.size());
      update(index, facts.get(index));
    }
  }

  /** A listener that throws here leaves a fact whose handle is lost, and that stays for good. */
  private <T> void insert(Scenario.Kind<T> kind) {
    T fact = kind.maker().apply(random);
    FactHandle handle = session.insert(fact);
    if (facts.stream().noneMatch(each -> each.handle == handle)) {
      facts.add(new Inserted<>(kind, fact, handle));
    }
  }

  /** The application owns a deleted fact again, and may change it without a word. */
  private <T> void delete(Inserted<T> old) {
    session.delete(old.handle);
    if (old.kind.edit() != null) {
      departed.add(() -> old.kind.edit().apply(old.fact, random));
    }
  }

  private <T> void update(int index, Inserted<T> old) {
    if (old.kind.edit() == null || random.nextInt(4) == 0) {
      T fact = old.kind.maker().apply(random);
      if (fact.getClass() != old.fact.getClass()) {
        // Drools cannot update a fact with an object of another class.
        return;
      }
      facts.set(index, new Inserted<>(old.kind, fact, old.handle));
      session.update(old.handle, fact);
      return;
    }
    String[] properties = old.kind.edit().apply(old.fact, random);
    if (properties.length == 0) {
      session.update(old.handle, old.fact);
    } else {
      session.update(old.handle, old.fact, properties);
    }
  }

  private void check(UncertainFact matched, boolean betweenFirings) {
    checks++;
    int flakyCall = Flaky.failOnceAt(0);
    if (betweenFirings) {
      departed.forEach(Runnable::run);
      departed.clear();
    }
    KieSession fresh = scenario.fresh().newKieSession();
    scenario.globals.keySet().forEach(name -> fresh.setGlobal(name, session.getGlobal(name)));
    session
        .getObjects(fact -> !(fact instanceof UncertainFact || fact instanceof InferenceProblem))
        .forEach(fresh::insert);
    fresh.fireAllRules();
    Map<String, double[]> expected = values(Rules.conclusions(fresh));
    Map<String, double[]> found = values(Rules.conclusions(session));
    int standing = Rules.facts(fresh, InferenceProblem.class).size();

    checksWithProblems += Math.min(1, standing);
    conclusionsCompared += expected.size();
    conclusionsReturned += (int) deleted.keySet().stream().filter(found::containsKey).count();
    deleted.keySet().removeIf(atom -> found.containsKey(atom) || !expected.containsKey(atom));
    deleted.forEach(
        (atom, behind) -> {
          assertThat(behind(fresh, atom)).as("behind the missing %s", atom).isEqualTo(behind);
          expected.remove(atom);
        });
    assertSame(found, expected);
    assertThat(Rules.facts(session, InferenceProblem.class)).hasSize(standing);
    if (matched != null) {
      assertThat(Rules.facts(session, UncertainFact.class)).anyMatch(fact -> fact == matched);
    }
    if (betweenFirings) {
      scenario.comparison.accept(session, fresh);
      if (deleting && !found.isEmpty() && random.nextBoolean()) {
        String atom = List.copyOf(found.keySet()).get(random.nextInt(found.size()));
        deleted.put(atom, behind(fresh, atom));
        session.delete(session.getFactHandle(Rules.conclusions(session).get(atom)));
      }
      if (checks % 3 == 0) {
        compareWhatIf(fresh);
      }
    }
    fresh.dispose();
    Flaky.failOnceAt(flakyCall);
  }

  /** The conclusion's value, and the matches from which it follows, by any chain of rules. */
  private static List<String> behind(KieSession fresh, String atom) {
    UncertainFact conclusion = Rules.conclusions(fresh).get(atom);
    List<String> matches = new ArrayList<>(List.of("%.6f".formatted(conclusion.getProbability())));
    List<Atom> atoms =
        new ArrayList<>(List.of(SessionProgram.of(fresh).atomOf(conclusion).orElseThrow()));
    for (int i = 0; i < atoms.size(); i++) {
      for (Rule rule : atoms.get(i).definitions()) {
        matches.add(rule.origin().name() + " on " + rule.match());
        Stream.concat(Stream.of(rule.positive()), Stream.of(rule.negative()))
            .filter(each -> !atoms.contains(each))
            .forEach(atoms::add);
      }
    }
    return matches.stream().sorted().toList();
  }

  /** Supposes evidence and a label of the live session, and inserts the same into the fresh one. */
  private void compareWhatIf(KieSession fresh) {
    WhatIf asked = Credence.whatIf(session);
    // Each session has its own classes for the types that the rules declare.
    Map<String, UncertainFact> own = Rules.conclusions(session);
    Map<String, UncertainFact> theirs = Rules.conclusions(fresh);
    List<String> known = own.keySet().stream().filter(theirs::containsKey).toList();
    for (int i = known.isEmpty() ? 0 : suppositions.nextInt(3); i > 0; i--) {
      String name = known.get(suppositions.nextInt(known.size()));
      int kind = suppositions.nextInt(3);
      Function<UncertainFact, Evidence> seen =
          fact -> kind == 2 ? Evidence.likelihood(fact, 0.7, 0.2) : Evidence.of(fact, kind == 1);
      asked = asked.given(seen.apply(own.get(name)));
      fresh.insert(seen.apply(theirs.get(name)));
    }
    List<String> names =
        CONSTANT_LABEL
            .matcher(scenario.uncertainRules)
            .results()
            .map(rule -> rule.group(1))
            .toList();
    if (!names.isEmpty() && suppositions.nextBoolean()) {
      LabelValue value = LabelValue.of(names.get(suppositions.nextInt(names.size())), "2 of 7");
      asked = asked.given(value);
      Rules.facts(fresh, LabelValue.class).stream()
          .filter(old -> old.getName().equals(value.getName()))
          .forEach(old -> fresh.delete(fresh.getFactHandle(old)));
      fresh.insert(value);
    }
    fresh.fireAllRules();
    WhatIf.Answer answer = asked.infer();
    Map<String, UncertainFact> supposed = new TreeMap<>();
    answer.conclusions().forEach(fact -> supposed.put(FactText.atom(fact), fact));

    assertSame(values(supposed), values(Rules.conclusions(fresh)));
    assertThat(Set.copyOf(answer.problems()))
        .hasSameSizeAs(Rules.facts(fresh, InferenceProblem.class));
    supposedCompared += supposed.size();
  }

  private static void assertSame(Map<String, double[]> found, Map<String, double[]> expected) {
    assertThat(found.keySet()).isEqualTo(expected.keySet());
    found.forEach(
        (atom, values) ->
            assertThat(values).as(atom).containsExactly(expected.get(atom), within(1e-9)));
  }

  /** A customer's age is no part of its identity, so it is left out of the name. */
  private static Map<String, double[]> values(Map<String, UncertainFact> conclusions) {
    Map<String, double[]> values = new TreeMap<>();
    conclusions.forEach(
        (atom, fact) -> {
          double[] moments = {fact.getProbability(), fact.getVariance()};
          String name = atom.replaceAll("(Customer\\(\"\\w+\"),\\d", "$1");
          assertThat(values.put(name, moments)).as(atom).isNull();
        });
    return values;
  }
}
