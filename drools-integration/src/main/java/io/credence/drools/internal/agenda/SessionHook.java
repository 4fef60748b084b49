package io.credence.drools.internal.agenda;

import io.credence.drools.internal.encoding.GeneratedNames;
import io.credence.drools.internal.reflect.DroolsInternals;
import io.credence.drools.internal.reflect.DroolsSession;
import io.credence.drools.internal.session.SupportFacts;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.List;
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

  private final SupportFacts support;

  /** It keeps no state, so one serves every session. */
  private volatile @Nullable Object reactiveObject;

  public SessionHook(SupportFacts support) {
    this.support = support;
  }

  /** A reactive object that attaches Credence to the session of the tuple that reaches it. */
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
        Scheduler.attach(sessionOf(arguments[0]), support, arguments[0]);
        yield null;
      }
      case "equals" -> proxy == arguments[0];
      case "hashCode" -> hashCode();
      case "toString" -> GeneratedNames.PRIVATE;
      case "getTuples", "getLeftTuples" -> List.of();
      default -> null;
    };
  }

  private static DroolsSession sessionOf(Object tuple) {
    Object handle = DroolsInternals.get(tuple, "getFactHandle");
    boolean recent = DroolsInternals.has(handle, "getReteEvaluator");
    return new DroolsSession(
        DroolsInternals.get(handle, recent ? "getReteEvaluator" : "getWorkingMemory"));
  }
}
