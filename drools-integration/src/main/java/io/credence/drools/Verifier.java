package io.credence.drools;

import io.credence.aproblog.Explanation;
import io.credence.drools.internal.reasons.FactExplainer;
import io.credence.drools.internal.reasons.SessionFacts;
import io.credence.drools.spi.fact.FactText;
import io.credence.drools.spi.session.EntryPoints;
import io.credence.drools.spi.session.InsertionLog;
import io.credence.drools.spi.session.SessionProgram;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.kie.api.KieBase;
import org.kie.api.KieServices;
import org.kie.api.definition.type.FactField;
import org.kie.api.definition.type.FactType;
import org.kie.api.runtime.KieSession;
import org.kie.api.time.SessionPseudoClock;

/**
 * Tests rules, under any test framework or none. A failed check throws an {@link AssertionError}
 * that says why, and lists what was concluded instead.
 *
 * <pre>{@code
 * Verifier.of(rules)
 *     .given(card, payment)
 *     .concludes("Fraud(10)")
 *     .withProbability(0.53, 0.01)
 *     .withUncertaintyAtMost(0.5);
 * }</pre>
 *
 * <p>Each {@code given} returns a new verifier, so tests can share a common start. A verifier fires
 * its rules once, in a session of its own, at its first check. Any {@link InferenceProblem} fails
 * every check.
 */
public final class Verifier {
  private static final int MOST_FIRINGS = 5_000_000;
  private static final int MOST_LISTED = 20;

  private record Conclusion(Object fact, String atom, double probability, double uncertainty) {}

  /** The conclusions of the one firing, and the rest of what its session held. */
  private record Run(List<Conclusion> conclusions, FactExplainer facts, List<String> warnings) {}

  /** Something to do to the session. */
  private sealed interface Step {}

  private record Insert(String entryPoint, Object fact) implements Step {}

  /** Moves the clock to this many milliseconds after 1970, or if not absolute, on by so many. */
  private record Move(boolean absolute, long millis) implements Step {}

  private final KieBase rules;
  private final List<Step> steps;
  private final Map<String, Object> globals;
  private @Nullable Run run;

  private Verifier(KieBase rules, List<Step> steps, Map<String, Object> globals) {
    this.rules = rules;
    this.steps = steps;
    this.globals = globals;
  }

  /** A verifier of these rules, with no facts yet. */
  public static Verifier of(KieBase rules) {
    return new Verifier(Objects.requireNonNull(rules, "rules"), List.of(), Map.of());
  }

  /**
   * With these facts too, which may include {@link Uncertain} and {@link Evidence}. Each goes to
   * the default entry point, unless the rules read its type only from another.
   *
   * @throws IllegalArgumentException if they read it only from several others
   */
  public Verifier given(Object... facts) {
    EntryPoints entryPoints = new EntryPoints(rules);
    List<Step> more = new ArrayList<>();
    for (Object fact : facts) {
      Set<String> names = entryPoints.suiting(fact.getClass());
      if (names.size() > 1) {
        throw new IllegalArgumentException(
            "the rules read %s from the entry points %s. Choose one, with givenIn."
                .formatted(fact.getClass().getSimpleName(), names));
      }
      more.add(new Insert(names.iterator().next(), fact));
    }
    return then(more);
  }

  /**
   * With these facts too, in this entry point.
   *
   * @throws IllegalArgumentException if no rule reads such a fact from there
   */
  public Verifier givenIn(String entryPoint, Object... facts) {
    EntryPoints entryPoints = new EntryPoints(rules);
    List<Step> more = new ArrayList<>();
    for (Object fact : facts) {
      Set<String> names = entryPoints.reading(fact.getClass());
      if (!names.contains(entryPoint)) {
        throw new IllegalArgumentException(
            "no rule reads %s from the entry point \"%s\". They read it from %s."
                .formatted(
                    fact.getClass().getSimpleName(), entryPoint, names.isEmpty() ? "none" : names));
      }
      more.add(new Insert(entryPoint, fact));
    }
    return then(more);
  }

  /**
   * Sets the clock for what is given next, and for the checks. It starts at the first such time, or
   * else at the real one, and stands still until it is moved.
   *
   * @throws IllegalArgumentException if the clock would go back
   */
  public Verifier at(Instant time) {
    Verifier later = then(List.of(new Move(true, time.toEpochMilli())));
    long now = later.start(0);
    for (Step step : later.steps) {
      if (step instanceof Move move) {
        long next = move.absolute() ? move.millis() : now + move.millis();
        if (next < now) {
          throw new IllegalArgumentException(
              "the clock cannot go back from %s to %s. Give the times in order, and call at before after."
                  .formatted(Instant.ofEpochMilli(now), Instant.ofEpochMilli(next)));
        }
        now = next;
      }
    }
    return later;
  }

  /**
   * Fires the rules on what has been given, and then moves the clock on.
   *
   * @throws IllegalArgumentException if the time is negative
   */
  public Verifier after(Duration time) {
    if (time.isNegative()) {
      throw new IllegalArgumentException("the clock cannot go back, by " + time.negated() + ".");
    }
    return then(List.of(new Move(false, time.toMillis())));
  }

  private Verifier then(List<Step> more) {
    List<Step> all = new ArrayList<>(steps);
    all.addAll(more);
    return new Verifier(rules, all, globals);
  }

  private long start(long otherwise) {
    for (Step step : steps) {
      if (step instanceof Move move && move.absolute()) {
        return move.millis();
      }
    }
    return otherwise;
  }

  /**
   * With a fact of a type that the rules {@code declare}. Fields that are left out keep their
   * defaults.
   *
   * @throws IllegalArgumentException if there is no such type or field, or a value does not fit
   */
  public Verifier givenDeclared(String type, Map<String, ?> fields) {
    return given(declared(type, fields));
  }

  /** The same, in an entry point, as for {@link #givenIn}. */
  public Verifier givenDeclaredIn(String entryPoint, String type, Map<String, ?> fields) {
    return givenIn(entryPoint, declared(type, fields));
  }

  private Object declared(String type, Map<String, ?> fields) {
    FactType declared = declaredType(type);
    Object fact;
    try {
      fact = declared.newInstance();
    } catch (ReflectiveOperationException e) {
      throw new IllegalArgumentException(type + " cannot be created. Pass one to given().", e);
    }
    fields.forEach((name, value) -> set(declared, fact, name, value));
    return fact;
  }

  /** With this global, which is set before any fact is inserted. */
  public Verifier givenGlobal(String name, Object value) {
    Map<String, Object> all = new HashMap<>(globals);
    all.put(name, value);
    return new Verifier(rules, steps, all);
  }

  /**
   * Checks that this has a probability above 0. Write it as it prints: {@code Down("db")}. An
   * ordinary fact that the session holds has the probability 1.
   */
  public Check concludes(String atom) {
    FactExplainer facts = run().facts();
    try {
      return find(atom, facts.named(atom), () -> facts.explainNamed(atom));
    } catch (IllegalArgumentException misfit) {
      throw failure(atom, List.of(), "Expected %s, but %s".formatted(atom, misfit.getMessage()));
    }
  }

  /** Checks that the fact with this class and these fields has a probability above 0. */
  public Check concludes(UncertainFact fact) {
    return find(FactText.atom(fact), equalTo(fact), () -> run().facts().explain(fact));
  }

  /**
   * Checks that this has the probability 0. With {@code _} for a field, or a type's name alone, it
   * checks that of every such fact.
   *
   * @throws IllegalArgumentException if the text could name no fact of the rules' types, so that a
   *     slip in it cannot pass
   */
  public Verifier doesNotConclude(String atom) {
    return refute(atom, run().facts().named(atom));
  }

  /** Checks that the fact with this class and these fields has the probability 0. */
  public Verifier doesNotConclude(UncertainFact fact) {
    return refute(FactText.atom(fact), equalTo(fact));
  }

  /** Further checks of one conclusion. */
  public final class Check {
    private final Conclusion conclusion;

    private Check(Conclusion conclusion) {
      this.conclusion = conclusion;
    }

    /** Checks that the probability is no further than {@code tolerance} from {@code expected}. */
    public Check withProbability(double expected, double tolerance) {
      double actual = conclusion.probability();
      return require(
          Math.abs(actual - expected) <= tolerance,
          "a probability within %s of %s".formatted(tolerance, expected),
          actual);
    }

    /** Checks the uncertainty of the opinion, which is 0 when sure and 1 when nothing is known. */
    public Check withUncertaintyAtMost(double most) {
      double actual = conclusion.uncertainty();
      return require(actual <= most, "an uncertainty of at most " + most, actual);
    }

    /** The verifier, for checks of other conclusions. */
    public Verifier and() {
      return Verifier.this;
    }

    private Check require(boolean holds, String expected, double actual) {
      if (!holds) {
        String atom = conclusion.atom();
        String headline =
            String.format(
                Locale.ROOT, "Expected %s to have %s, but it is %.6g.", atom, expected, actual);
        throw failure(atom, List.of(conclusion.fact()), headline + why(conclusion.fact()));
      }
      return this;
    }
  }

  private List<Object> equalTo(UncertainFact fact) {
    return run().conclusions().stream().map(Conclusion::fact).filter(fact::equals).toList();
  }

  private Check find(String atom, List<Object> found, Supplier<FactExplanation> whyNot) {
    if (found.isEmpty()) {
      String reasons = whyNot.get().toString().replaceFirst(".*", "");
      throw failure(
          atom, found, "Expected %s, but it was not concluded.%s".formatted(atom, reasons));
    } else if (found.size() > 1 && found.get(0) instanceof UncertainFact) {
      throw failure(
          atom,
          found,
          "%d conclusions print as %s. Pass the fact itself.".formatted(found.size(), atom));
    }
    return new Check(conclusionOf(found.get(0)));
  }

  private Verifier refute(String atom, List<Object> found) {
    if (!found.isEmpty()) {
      String headline = "Did not expect %s, but it was concluded.".formatted(atom);
      throw failure(atom, found, headline + why(found.get(0)));
    }
    return this;
  }

  /** Lines that say what a fact rests on. */
  private String why(Object fact) {
    FactExplanation explanation = run().facts().explain(fact);
    StringBuilder text = new StringBuilder(explanation.toString().replaceFirst(".*", ""));
    for (Explanation.Derivation derivation :
        explanation.conclusion().map(Explanation::derivations).orElse(List.of())) {
      Explanation.Step top = derivation.steps().get(0);
      if (!top.rule().isEmpty()) {
        text.append("\n  By ").append(FactText.quote(top.rule()));
        text.append(top.facts().isEmpty() ? "" : " on " + top.facts());
        text.append(
            String.format(Locale.ROOT, ", with probability %.3g", derivation.probability()));
      }
    }
    return text.toString();
  }

  private static Conclusion conclusionOf(Object fact) {
    return fact instanceof UncertainFact known
        ? new Conclusion(
            fact, FactText.of(fact), known.getProbability(), known.getOpinion().uncertainty())
        : new Conclusion(fact, FactText.of(fact), 1, 0);
  }

  private static String typeOf(String atom) {
    return atom.replaceFirst("(?s)\\(.*", "").strip();
  }

  /** Lists the conclusion in question first, then others of its type. */
  private AssertionError failure(String atom, List<Object> meant, String headline) {
    List<Conclusion> all = run().conclusions();
    StringBuilder text = new StringBuilder(headline);
    run().warnings().forEach(warning -> text.append("\nWarning: ").append(warning));
    text.append(all.isEmpty() ? "\nNothing was concluded." : "\nConcluded:");
    String type = typeOf(atom);
    all.stream()
        .sorted(
            Comparator.comparing((Conclusion each) -> !meant.contains(each.fact()))
                .thenComparing(each -> !typeOf(each.atom()).equals(type))
                .thenComparing(Conclusion::atom))
        .limit(MOST_LISTED)
        .forEach(
            each ->
                text.append(
                    String.format(
                        Locale.ROOT,
                        "\n  %s  probability %.3g, uncertainty %.3g",
                        each.atom(),
                        each.probability(),
                        each.uncertainty())));
    if (all.size() > MOST_LISTED) {
      text.append("\n  and ").append(all.size() - MOST_LISTED).append(" more");
    }
    return new AssertionError(text.toString());
  }

  private synchronized Run run() {
    if (run == null) {
      Properties options = new Properties();
      options.setProperty("drools.clockType", "pseudo");
      KieSession session =
          rules.newKieSession(KieServices.get().newKieSessionConfiguration(options), null);
      try {
        play(session);
        List<String> late = List.copyOf(SessionProgram.lateEvents(session).values());
        run = new Run(conclusionsIn(session), new FactExplainer(new SessionFacts(session)), late);
      } finally {
        session.dispose();
      }
    }
    return run;
  }

  private void play(KieSession session) {
    InsertionLog.attachTo(session);
    SessionPseudoClock clock = session.getSessionClock();
    clock.advanceTime(start(System.currentTimeMillis()), TimeUnit.MILLISECONDS);
    // A method reference would link to RuntimeSession, which Drools 7 lacks.
    globals.forEach((name, value) -> session.setGlobal(name, value));
    for (Step step : steps) {
      if (step instanceof Insert insert) {
        session.getEntryPoint(insert.entryPoint()).insert(insert.fact());
      } else if (step instanceof Move move) {
        long span = move.millis() - (move.absolute() ? clock.getCurrentTime() : 0);
        if (span > 0) {
          fire(session);
          clock.advanceTime(span, TimeUnit.MILLISECONDS);
        }
      }
    }
    fire(session);
  }

  private static void fire(KieSession session) {
    if (session.fireAllRules(MOST_FIRINGS) >= MOST_FIRINGS) {
      throw new AssertionError(
          "The rules were still firing after %d firings. Look for a rule that triggers itself."
              .formatted(MOST_FIRINGS));
    }
  }

  private static List<Conclusion> conclusionsIn(KieSession session) {
    List<Conclusion> found = new ArrayList<>();
    List<String> problems = new ArrayList<>();
    for (Object object : session.getObjects()) {
      if (object instanceof InferenceProblem problem) {
        problems.add(problem.getMessage());
      } else if (object instanceof UncertainFact) {
        found.add(conclusionOf(object));
      }
    }
    if (!problems.isEmpty()) {
      problems.sort(null);
      throw new AssertionError(
          "Some conclusions could not be computed:\n  " + String.join("\n  ", problems));
    }
    return found;
  }

  private FactType declaredType(String name) {
    List<FactType> all =
        rules.getKiePackages().stream().flatMap(each -> each.getFactTypes().stream()).toList();
    List<FactType> found =
        all.stream()
            .filter(type -> name.equals(type.getName()) || name.equals(type.getSimpleName()))
            .toList();
    if (found.size() != 1) {
      throw new IllegalArgumentException(
          "\"%s\" does not name one declared type. Use one of %s, or an instance of a Java class."
              .formatted(name, all.stream().map(FactType::getName).sorted().toList()));
    }
    return found.get(0);
  }

  private static void set(FactType type, Object fact, String name, @Nullable Object value) {
    FactField field = type.getField(name);
    if (field == null) {
      throw new IllegalArgumentException(
          "%s has no field \"%s\". Use one of %s."
              .formatted(
                  type.getSimpleName(),
                  name,
                  type.getFields().stream().map(FactField::getName).toList()));
    }
    // Drools' own setter would cut 2.5 down to fit an int; reflection only widens.
    String setter = "set" + Character.toUpperCase(name.charAt(0)) + name.substring(1);
    try {
      fact.getClass().getMethod(setter, field.getType()).invoke(fact, value);
    } catch (ReflectiveOperationException | IllegalArgumentException e) {
      throw new IllegalArgumentException(
          "%s.%s cannot be %s. Give it a value of type %s."
              .formatted(
                  type.getSimpleName(), name, FactText.of(value), field.getType().getSimpleName()),
          e);
    }
  }
}
