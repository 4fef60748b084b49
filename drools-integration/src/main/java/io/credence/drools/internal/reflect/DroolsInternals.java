package io.credence.drools.internal.reflect;

import java.lang.invoke.MethodType;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Calls into Drools' engine by name, since its classes change package from version to version. Each
 * class's members are looked up once, because every new session asks for the same ones.
 */
public final class DroolsInternals {
  private static final ClassValue<Map<String, Method[]>> METHODS =
      new ClassValue<>() {
        @Override
        protected Map<String, Method[]> computeValue(Class<?> type) {
          return new ConcurrentHashMap<>();
        }
      };

  private static final ClassValue<Map<String, Field>> FIELDS =
      new ClassValue<>() {
        @Override
        protected Map<String, Field> computeValue(Class<?> type) {
          Map<String, Field> fields = new HashMap<>();
          for (Class<?> each = type; each != null; each = each.getSuperclass()) {
            for (Field field : each.getDeclaredFields()) {
              if (field.trySetAccessible()) {
                fields.putIfAbsent(field.getName(), field);
              }
            }
          }
          return fields;
        }
      };

  private static final ClassValue<Constructor<?>> STAND_INS =
      new ClassValue<>() {
        @Override
        protected Constructor<?> computeValue(Class<?> type) {
          Set<Class<?>> interfaces = new LinkedHashSet<>();
          for (Class<?> each = type; each != null; each = each.getSuperclass()) {
            interfaces.addAll(List.of(each.getInterfaces()));
          }
          Object first =
              Proxy.newProxyInstance(
                  type.getClassLoader(), interfaces.toArray(new Class<?>[0]), (p, m, a) -> null);
          Constructor<?> constructor = first.getClass().getConstructors()[0];
          constructor.setAccessible(true);
          return constructor;
        }
      };

  private DroolsInternals() {}

  /** The public method with this name and these parameters, if this version of Drools has one. */
  public static Optional<Method> find(
      Object target, String name, Predicate<Class<?>[]> parameters) {
    for (Method method : named(target.getClass(), name)) {
      if (parameters.test(method.getParameterTypes())) {
        return Optional.of(method);
      }
    }
    return Optional.empty();
  }

  public static Optional<Method> find(Object target, String name, int parameters) {
    return Optional.ofNullable(lookUp(target, name, parameters));
  }

  private static @Nullable Method lookUp(Object target, String name, int parameters) {
    for (Method method : named(target.getClass(), name)) {
      if (method.getParameterCount() == parameters) {
        return method;
      }
    }
    return null;
  }

  private static Method[] named(Class<?> type, String name) {
    Map<String, Method[]> known = METHODS.get(type);
    Method[] methods = known.get(name);
    if (methods == null) {
      methods =
          Arrays.stream(type.getMethods())
              .filter(method -> method.getName().equals(name) && method.trySetAccessible())
              .toArray(Method[]::new);
      known.put(name, methods);
    }
    return methods;
  }

  /** The public method with this name and these parameters. */
  public static Method method(Object target, String name, Predicate<Class<?>[]> parameters) {
    return find(target, name, parameters)
        .orElseThrow(() -> unsupported(target.getClass().getName() + " has no method " + name));
  }

  public static Method method(Object target, String name, int parameters) {
    Method method = lookUp(target, name, parameters);
    if (method == null) {
      throw unsupported(target.getClass().getName() + " has no method " + name);
    }
    return method;
  }

  /** Whether the object has a public method of this name without parameters. */
  public static boolean has(Object target, String name) {
    return lookUp(target, name, 0) != null;
  }

  /** The result, never null, of a method without parameters. */
  public static Object get(Object target, String name) {
    return Objects.requireNonNull(call(method(target, name, 0), target), name);
  }

  /** Calls the one method of this name that takes so many arguments. */
  public static @Nullable Object send(Object target, String name, @Nullable Object... arguments) {
    return call(method(target, name, arguments.length), target, arguments);
  }

  /** Calls the method, and lets its own exceptions through unwrapped. */
  public static @Nullable Object call(Method method, Object target, @Nullable Object... arguments) {
    try {
      return method.invoke(target, arguments);
    } catch (ReflectiveOperationException e) {
      throw unwrapped(e);
    }
  }

  /** A new object. Its constructor's own exceptions come through unwrapped. */
  public static Object create(Constructor<?> constructor, Object... arguments) {
    try {
      return constructor.newInstance(arguments);
    } catch (ReflectiveOperationException e) {
      throw unwrapped(e);
    }
  }

  /** A new object of one of Drools' classes, from the constructor that takes these arguments. */
  public static Object make(String type, Object... arguments) {
    Constructor<?>[] all = load(type).getConstructors();
    return create(taking(Arrays.stream(all), type, arguments), arguments);
  }

  /** Calls the static method of one of Drools' classes that takes these arguments. */
  public static @Nullable Object sendStatic(String type, String name, Object... arguments) {
    Class<?> owner = load(type);
    return call(taking(Arrays.stream(named(owner, name)), type, arguments), owner, arguments);
  }

  private static <T extends Executable> T taking(Stream<T> all, String type, Object[] arguments) {
    return all.filter(each -> each.getParameterCount() == arguments.length)
        .filter(
            each -> {
              MethodType boxed = MethodType.methodType(void.class, each.getParameterTypes()).wrap();
              return IntStream.range(0, arguments.length)
                  .allMatch(i -> boxed.parameterType(i).isInstance(arguments[i]));
            })
        .findFirst()
        .orElseThrow(() -> unsupported(type + " has changed"));
  }

  private static Class<?> load(String type) {
    try {
      return Class.forName(type);
    } catch (ClassNotFoundException e) {
      throw unsupported(type + " is not on Credence's class path");
    }
  }

  private static RuntimeException unwrapped(ReflectiveOperationException failure) {
    if (!(failure instanceof InvocationTargetException)) {
      throw new LinkageError(failure.getMessage(), failure);
    }
    Throwable cause = failure.getCause();
    if (cause instanceof Error error) {
      throw error;
    }
    return cause instanceof RuntimeException own ? own : new IllegalStateException(cause);
  }

  public static boolean hasField(Object target, String name) {
    return FIELDS.get(target.getClass()).containsKey(name);
  }

  /** The value of a field of the object's class or of a superclass. */
  public static @Nullable Object read(Object target, String name) {
    try {
      return field(target, name).get(target);
    } catch (IllegalAccessException e) {
      throw new LinkageError(e.getMessage(), e);
    }
  }

  public static void write(Object target, String name, @Nullable Object value) {
    try {
      field(target, name).set(target, value);
    } catch (IllegalAccessException e) {
      throw new LinkageError(e.getMessage(), e);
    }
  }

  private static Field field(Object target, String name) {
    Field field = FIELDS.get(target.getClass()).get(name);
    if (field == null) {
      throw unsupported(target.getClass().getName() + " has no open field " + name);
    }
    return field;
  }

  /** An object with all of the original's interfaces, whose calls go to the handler. */
  public static Object standIn(Object original, InvocationHandler handler) {
    return create(STAND_INS.get(original.getClass()), handler);
  }

  public static IllegalStateException unsupported(String detail) {
    return new IllegalStateException(
        "Credence cannot run in this session: " + detail + ". Use Drools 7.74, 8.44 or 10.");
  }
}
