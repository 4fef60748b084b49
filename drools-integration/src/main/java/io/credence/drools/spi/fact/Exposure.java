package io.credence.drools.spi.fact;

import io.credence.beta.Opinion;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a class lets others see of its instances: public fields, getters, and its own text. */
public final class Exposure {
  /** Stands for the value of a field that its class keeps to itself. */
  static final Object HIDDEN = new Object();

  private static final String CREDENCE =
      "io\\.credence\\.drools\\.(Uncertain|UncertainFact|Evidence|LabelValue)";

  /** A {@code toString()} may print an uncertain fact that holds its object, and so come back. */
  private static final int MOST_NESTED_CALLS = 3;

  private static final ThreadLocal<int[]> NESTED_CALLS = ThreadLocal.withInitial(() -> new int[1]);

  private static final ClassValue<Exposure> EXPOSURES =
      new ClassValue<>() {
        @Override
        protected Exposure computeValue(Class<?> type) {
          return new Exposure(type);
        }
      };

  private final List<Field> fields;

  /** For each field: its getter, itself if it is public, or null. */
  private final @Nullable Member[] readers;

  private final boolean writesItself;
  private final boolean record;

  private Exposure(Class<?> type) {
    fields = FactShape.fieldsOf(type).stream().filter(Field::trySetAccessible).toList();
    readers = fields.stream().map(field -> readerOf(field, type)).toArray(Member[]::new);
    writesItself =
        Arrays.stream(type.getMethods())
            .filter(method -> method.getName().equals("toString") && takesNothing(method))
            .allMatch(method -> isOfApplication(method.getDeclaringClass()));
    record =
        type.getSuperclass() != null && type.getSuperclass().getName().equals("java.lang.Record");
  }

  static Exposure of(Object fact) {
    return EXPOSURES.get(fact.getClass());
  }

  /** The fields that the fact's class exposes, by name, each as its getter gives it. */
  public static Map<String, @Nullable Object> properties(Object fact) {
    Exposure exposure = of(fact);
    @Nullable Object[] values = exposure.values(fact);
    Map<String, @Nullable Object> byName = new LinkedHashMap<>();
    for (int i = 0; i < values.length; i++) {
      if (values[i] != HIDDEN) {
        byName.put(exposure.fields.get(i).getName(), values[i]);
      }
    }
    return byName;
  }

  private static @Nullable Member readerOf(Field field, Class<?> type) {
    String name = field.getName();
    for (Method method : type.getMethods()) {
      if (Stream.of(name, "get" + name, "is" + name).anyMatch(method.getName()::equalsIgnoreCase)
          && takesNothing(method)
          && isGetterOf(field, method)
          && method.trySetAccessible()) {
        return method;
      }
    }
    return Modifier.isPublic(field.getModifiers()) ? field : null;
  }

  /** A method with the bare name of a field, such as {@code next()}, may be a command. */
  private static boolean isGetterOf(Field field, Method method) {
    return method.getName().equalsIgnoreCase(field.getName())
        ? method.getReturnType() == field.getType()
        : method.getReturnType() != void.class;
  }

  private static boolean takesNothing(Method method) {
    return method.getParameterCount() == 0 && !Modifier.isStatic(method.getModifiers());
  }

  /** Not the platform's, nor Credence's, nor one that Drools made of a {@code declare}. */
  private static boolean isOfApplication(Class<?> type) {
    return !type.getName().startsWith("java.")
        && !type.getName().matches(CREDENCE)
        && !type.getPackageName().equals(Opinion.class.getPackageName())
        && !isDeclared(type);
  }

  private static boolean isDeclared(Class<?> type) {
    return Arrays.stream(type.getInterfaces())
        .anyMatch(each -> each.getName().endsWith(".factmodel.GeneratedFact"));
  }

  /** A value for each field, in order, which may be {@link #HIDDEN}. */
  @Nullable Object[] values(Object fact) {
    @Nullable Object[] values = new Object[readers.length];
    for (int i = 0; i < values.length; i++) {
      try {
        Member reader = readers[i];
        values[i] =
            reader instanceof Method getter
                ? getter.invoke(fact)
                : reader instanceof Field field ? field.get(fact) : HIDDEN;
      } catch (ReflectiveOperationException refused) {
        values[i] = HIDDEN;
      }
    }
    return values;
  }

  /** Whether the application has given the class a {@code toString()}. */
  boolean writesItself() {
    return writesItself;
  }

  /** What that says, on one line and with no identity hash; null if it fails. */
  @Nullable String ownText(Object fact) {
    int[] calls = NESTED_CALLS.get();
    try {
      return ++calls[0] > MOST_NESTED_CALLS
          ? null
          : fact.toString()
              .replace("@" + Integer.toHexString(System.identityHashCode(fact)), "")
              .replaceAll("\\p{Cntrl}+", " ");
    } catch (RuntimeException | StackOverflowError failed) {
      return null;
    } finally {
      calls[0]--;
    }
  }

  /** Whether the text is the one that the compiler gives a record, and so no choice of anyone's. */
  boolean isImplicit(Object fact, String text) {
    if (!record) {
      return false;
    }
    StringJoiner implicit = new StringJoiner(", ", fact.getClass().getSimpleName() + "[", "]");
    @Nullable Object[] values = FactShape.of(fact).values(fact);
    for (int i = 0; i < values.length; i++) {
      implicit.add(fields.get(i).getName() + "=" + values[i]);
    }
    return implicit.toString().replaceAll("\\p{Cntrl}+", " ").equals(text);
  }
}
