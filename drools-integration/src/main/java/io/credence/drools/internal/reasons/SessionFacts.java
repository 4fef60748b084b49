package io.credence.drools.internal.reasons;

import io.credence.aproblog.Explanation;
import io.credence.aproblog.InputException;
import io.credence.aproblog.spi.explain.Explanations;
import io.credence.aproblog.spi.ground.Atom;
import io.credence.aproblog.spi.ground.Subject;
import io.credence.drools.internal.encoding.GeneratedNames;
import io.credence.drools.internal.reflect.DroolsInternals;
import io.credence.drools.spi.session.InsertionLog;
import io.credence.drools.spi.session.SessionProgram;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.kie.api.KieBase;
import org.kie.api.definition.KiePackage;
import org.kie.api.definition.rule.Global;
import org.kie.api.runtime.KieSession;
import org.kie.api.runtime.rule.EntryPoint;
import org.kie.api.runtime.rule.FactHandle;
import org.kie.api.runtime.rule.Match;

/** What a session holds at one moment. It can still be read after the session is disposed of. */
public final class SessionFacts {
  /** A fact in an entry point; {@code time} is an event's start, and null for any other fact. */
  record Held(Object fact, String entryPoint, FactHandle handle, @Nullable Long time) {}

  final KieBase rules;
  final long now;
  final Map<String, Object> globals = new HashMap<>();
  final @Nullable SessionProgram program;
  private final @Nullable InsertionLog log;
  private final Map<Class<?>, List<Held>> byClass = new LinkedHashMap<>();

  /** Reads the session, which no other thread may be firing. */
  public SessionFacts(KieSession session) {
    rules = session.getKieBase();
    now = session.getSessionClock().getCurrentTime();
    program = programOf(session);
    log = InsertionLog.of(session).orElse(null);
    for (KiePackage each : rules.getKiePackages()) {
      for (Global global : each.getGlobalVariables()) {
        globals.computeIfAbsent(global.getName(), name -> session.getGlobal(name));
      }
    }
    for (EntryPoint entryPoint : session.getEntryPoints()) {
      String name = entryPoint.getEntryPointId();
      if (!name.equals(GeneratedNames.PRIVATE)) {
        for (FactHandle handle : entryPoint.<FactHandle>getFactHandles()) {
          Object fact = DroolsInternals.get(handle, "getObject");
          boolean event = (Boolean) DroolsInternals.get(handle, "isEvent");
          Long time = event ? (Long) DroolsInternals.get(handle, "getStartTimestamp") : null;
          byClass
              .computeIfAbsent(fact.getClass(), type -> new ArrayList<>())
              .add(new Held(fact, name, handle, time));
        }
      }
    }
  }

  private static @Nullable SessionProgram programOf(KieSession session) {
    try {
      return SessionProgram.of(session);
    } catch (IllegalStateException nothingConcluded) {
      return null;
    }
  }

  /** The facts of the classes that pass the test, in the order in which they were inserted. */
  List<Held> ofClasses(Predicate<Class<?>> test) {
    List<Held> found = new ArrayList<>();
    byClass.forEach((type, facts) -> found.addAll(test.test(type) ? facts : List.of()));
    found.sort(Comparator.comparing(each -> (Long) DroolsInternals.get(each.handle, "getId")));
    return found;
  }

  List<Held> fitting(FactGoal goal) {
    return ofClasses(goal::admits).stream().filter(each -> goal.fits(each.fact)).toList();
  }

  List<Class<?>> classes() {
    return List.copyOf(byClass.keySet());
  }

  /** The explanation of an atom; empty if a problem leaves it without one. */
  Optional<Explanation> explain(Atom atom) {
    SessionProgram live = Objects.requireNonNull(program);
    try {
      Subject subject = live.subject(atom.toString(), atom);
      return Optional.of(Explanations.of(subject, live.scenario()));
    } catch (InputException problem) {
      return Optional.empty();
    }
  }

  /** Whether every insertion by a rule has been recorded. */
  boolean isLogged() {
    return log != null;
  }

  /** The matches that justify a logical insertion, or else the one that was logged. */
  List<InsertionLog.Entry> insertionsOf(Held held) {
    List<InsertionLog.Entry> found = new ArrayList<>();
    Object beliefs = follow(follow(held.handle, "getEqualityKey"), "getBeliefSet");
    for (Object mode = follow(beliefs, "getFirst"); mode != null; mode = follow(mode, "getNext")) {
      if (follow(follow(mode, "getObject"), "getJustifier") instanceof Match match) {
        found.add(InsertionLog.Entry.of(match));
      }
    }
    if (found.isEmpty() && log != null) {
      log.entryOf(held.fact).ifPresent(found::add);
    }
    return found;
  }

  /** What a getter of Drools' gives; null if there is no target, or it has no such getter. */
  static @Nullable Object follow(@Nullable Object target, String getter) {
    return target != null && DroolsInternals.has(target, getter)
        ? DroolsInternals.send(target, getter)
        : null;
  }
}
