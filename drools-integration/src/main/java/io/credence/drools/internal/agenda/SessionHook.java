package io.credence.drools.internal.agenda;

import io.credence.drools.internal.encoding.GeneratedNames;
import io.credence.drools.internal.reflect.DroolsInternals;
import io.credence.drools.internal.reflect.DroolsSession;
import io.credence.drools.internal.session.SupportFacts;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Attaches Credence to a session while Drools evaluates the condition {@code Starter( /session )}.
 *
 * <p>A consequence would come too late, and might never come: an {@code auto-focus} rule can fire
 * ahead of it, and an agenda filter can reject it. Drools shows its session to a condition in one
 * way only: it hands the current tuple to each reactive object that an OOPath reaches.
 */
public final class SessionHook {
  private static final List<String> REACTIVE_OBJECT =
      List.of("org.drools.base.phreak.ReactiveObject", "org.drools.core.phreak.ReactiveObject");

  /** What is done with the tuple. */
  private final Consumer<Object> action;

  /** It keeps no state, so one serves every session. */
  private volatile @Nullable Object reactiveObject;

  private SessionHook(Consumer<Object> action) {
    this.action = action;
  }

  /** For the rule that Drools evaluates at the first firing. */
  public static SessionHook attaching(SupportFacts support) {
    return new SessionHook(
        tuple -> Scheduler.attach(new DroolsSession(evaluatorOf(tuple)), support, tuple));
  }

  /** For the rule that Drools evaluates as it opens the session, before any fact can be lost. */
  public static SessionHook guardingQueue() {
    return new SessionHook(
        tuple -> {
          QueuedChanges.guard(DroolsSession.agendaOf(evaluatorOf(tuple)));
          ReliableStores.opening(evaluatorOf(tuple));
        });
  }

  /** A reactive object that acts on the session of the tuple that reaches it. */
  public Object reactiveObject() {
    Object made = reactiveObject;
    if (made == null) {
      made = makeReactiveObject();
      reactiveObject = made;
    }
    return made;
  }

  private Object makeReactiveObject() {
    for (String name : REACTIVE_OBJECT) {
      Class<?> type = load(name);
      if (type != null) {
        return Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, this::answer);
      }
    }
    throw DroolsInternals.unsupported("Drools' ReactiveObject is not on Credence's class path");
  }

  private static @Nullable Class<?> load(String name) {
    try {
      return Class.forName(name, false, SessionHook.class.getClassLoader());
    } catch (ClassNotFoundException otherVersion) {
      return null;
    }
  }

  private @Nullable Object answer(Object proxy, Method method, Object[] arguments) {
    return switch (method.getName()) {
      case "addTuple", "addLeftTuple" -> {
        action.accept(arguments[0]);
        yield null;
      }
      case "equals" -> proxy == arguments[0];
      case "hashCode" -> hashCode();
      case "toString" -> GeneratedNames.PRIVATE;
      case "getTuples", "getLeftTuples" -> List.of();
      default -> null;
    };
  }

  private static Object evaluatorOf(Object tuple) {
    Object handle = DroolsInternals.get(tuple, "getFactHandle");
    boolean recent = DroolsInternals.has(handle, "getReteEvaluator");
    return DroolsInternals.get(handle, recent ? "getReteEvaluator" : "getWorkingMemory");
  }
}
