package io.credence.drools.internal.json;

import io.credence.drools.UncertainFact;
import io.credence.drools.spi.fact.FactShape;
import io.credence.drools.spi.fact.KnownTypes;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Modifier;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Finds an uncertain type by a name that came from outside, and makes facts of it. */
public final class KnownFactTypes {
  private KnownFactTypes() {}

  /** The uncertain type of this name. No other class is loaded, whatever the name is. */
  static Class<?> named(String name, @Nullable ClassLoader preferred) {
    ClassLoader loader =
        Optional.ofNullable(preferred)
            .or(() -> Optional.ofNullable(Thread.currentThread().getContextClassLoader()))
            .orElse(KnownFactTypes.class.getClassLoader());
    if (name.equals(UncertainFact.class.getName())
        || ClassFiles.isSubclass(name, UncertainFact.class, loader)) {
      try {
        Class<?> type = Class.forName(name, false, loader);
        if (UncertainFact.class.isAssignableFrom(type)) {
          return type;
        }
      } catch (ClassNotFoundException | LinkageError unusable) {
        throw new IllegalArgumentException(name + " cannot be loaded: " + unusable, unusable);
      }
    }
    return KnownTypes.latest(name)
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "\"%s\" is not a known uncertain type. Give its name with its package. If a kjar declares it, pass its class to the mapper's registerSubtypes."
                        .formatted(name)));
  }

  /**
   * The fact of another class that has the same fields.
   *
   * @throws IllegalArgumentException if it has others
   */
  public static UncertainFact convert(UncertainFact fact, Class<?> own) {
    Class<?> type = fact.getClass();
    List<Field> fields = FactShape.fieldsOf(type);
    @Nullable Object[] values = FactShape.of(fact).values(fact);
    Map<String, @Nullable Object> named = new HashMap<>();
    for (int i = 0; i < values.length; i++) {
      named.put(fields.get(i).getName(), values[i]);
    }
    return create(own, named);
  }

  /** The fact with these values, which must be those of exactly its fields. */
  static UncertainFact create(Class<?> type, Map<String, @Nullable Object> named) {
    List<Field> fields = FactShape.fieldsOf(type);
    @Nullable Object[] values = new Object[fields.size()];
    for (int i = 0; i < values.length; i++) {
      Field field = fields.get(i);
      values[i] = named.get(field.getName());
      if (values[i] == null
          && (field.getType().isPrimitive() || !named.containsKey(field.getName()))) {
        throw new IllegalArgumentException(
            "%s lacks \"%s\". Give all of its fields."
                .formatted(type.getSimpleName(), field.getName()));
      }
    }
    if (named.size() > fields.size()) {
      throw new IllegalArgumentException(
          "%s has other fields in this rule base. Pass its class to the mapper's registerSubtypes."
              .formatted(type.getSimpleName()));
    }
    try {
      UncertainFact fact = (UncertainFact) construct(type, fields, values);
      // Also after a constructor that took them, since nothing says that it takes them in order.
      for (int i = 0; i < values.length; i++) {
        fields.get(i).setAccessible(true);
        fields.get(i).set(fact, values[i]);
      }
      return fact;
    } catch (InvocationTargetException refused) {
      throw new IllegalArgumentException(
          "%s refused its fields: %s".formatted(type.getSimpleName(), refused.getCause()), refused);
    } catch (ReflectiveOperationException unfit) {
      throw new IllegalArgumentException(
          "%s cannot be made. Give it a constructor that takes its fields in order, or nothing."
              .formatted(type.getName()),
          unfit);
    }
  }

  /** The constructor that takes the fields is preferred, because it may check them. */
  private static Object construct(Class<?> type, List<Field> fields, @Nullable Object[] values)
      throws ReflectiveOperationException {
    if (Modifier.isAbstract(type.getModifiers())) {
      throw new IllegalArgumentException(
          type.getSimpleName() + " is abstract. Name the fact's own type.");
    }
    Constructor<?> constructor;
    try {
      constructor =
          type.getDeclaredConstructor(fields.stream().map(Field::getType).toArray(Class<?>[]::new));
    } catch (NoSuchMethodException none) {
      constructor = type.getDeclaredConstructor();
    }
    constructor.setAccessible(true);
    return constructor.getParameterCount() == 0
        ? constructor.newInstance()
        : constructor.newInstance(values);
  }
}
