package io.credence.drools.internal.runtime;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Calls into Drools' engine by name, since its classes change package from version to version. */
public final class Reflection {
  private Reflection() {}

  /** The public method with this name and these parameters, if this version of Drools has one. */
  static Optional<Method> find(Object target, String name, Predicate<Class<?>[]> parameters) {
    return Arrays.stream(target.getClass().getMethods())
        .filter(method -> method.getName().equals(name))
        .filter(method -> parameters.test(method.getParameterTypes()))
        .filter(Method::trySetAccessible)
        .findFirst();
  }

  static Optional<Method> find(Object target, String name, int parameters) {
    return find(target, name, types -> types.length == parameters);
  }

  /** The public method with this name and these parameters. */
  public static Method method(Object target, String name, Predicate<Class<?>[]> parameters) {
    return find(target, name, parameters)
        .orElseThrow(() -> unsupported(target.getClass().getName() + " has no method " + name));
  }

  static Method method(Object target, String name, int parameters) {
    return method(target, name, types -> types.length == parameters);
  }

  /** The result, never null, of a method without parameters. */
  static Object get(Object target, String name) {
    return Objects.requireNonNull(call(method(target, name, 0), target), name);
  }

  /** Calls the method, and lets its own exceptions through unwrapped. */
  public static @Nullable Object call(Method method, Object target, @Nullable Object... arguments) {
    try {
      return method.invoke(target, arguments);
    } catch (InvocationTargetException e) {
      if (e.getCause() instanceof RuntimeException unchecked) {
        throw unchecked;
      }
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw new IllegalStateException(e.getCause());
    } catch (IllegalAccessException e) {
      throw new LinkageError(e.getMessage(), e);
    }
  }

  static IllegalStateException unsupported(String detail) {
    return new IllegalStateException(
        "Credence cannot run in this session: "
            + detail
            + ". Use Drools 7.74, 8.44 or 10, without parallel rule execution.");
  }
}
