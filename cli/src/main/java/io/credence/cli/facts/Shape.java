package io.credence.cli.facts;

import io.credence.drools.internal.runtime.FactShape;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The properties of a user's class: its fields in order, then the setters that have no field. */
final class Shape {
  private static final List<String> LIBRARIES =
      List.of(
          "org.drools.",
          "org.kie.",
          "org.mvel2.",
          "io.credence.beta.",
          "io.credence.aproblog.",
          "io.credence.drools.");
  private static final ClassValue<Shape> SHAPES =
      new ClassValue<>() {
        @Override
        protected Shape computeValue(Class<?> type) {
          return new Shape(type);
        }
      };

  private final Map<String, Slot> slots = new LinkedHashMap<>();
  private final Map<String, List<Slot>> byKey = new HashMap<>();

  private Shape(Class<?> type) {
    List<Method> setters =
        Arrays.stream(type.getMethods())
            .filter(Shape::isSetter)
            .sorted(Comparator.comparing(Method::toString))
            .toList();
    addFields(type, setters);
    for (Method setter : setters) {
      String name =
          Character.toLowerCase(setter.getName().charAt(3)) + setter.getName().substring(4);
      if (!byKey.containsKey(Names.key(name))) {
        add(new Slot(name, path(type, name), setter.getGenericParameterTypes()[0], null, setter));
      }
    }
  }

  static Shape of(Class<?> type) {
    return SHAPES.get(type);
  }

  /** Whether the class is the user's, and not Java's, Drools' or this library's. */
  static boolean isUsers(Class<?> type) {
    ClassLoader loader = type.getClassLoader();
    return loader != null
        && loader != ClassLoader.getPlatformClassLoader()
        && !(loader == Shape.class.getClassLoader()
            && LIBRARIES.stream().anyMatch(type.getName()::startsWith));
  }

  List<Slot> slots() {
    return List.copyOf(slots.values());
  }

  List<String> names() {
    return List.copyOf(slots.keySet());
  }

  /** The property with this name or, failing that, the only one that differs by case and spaces. */
  Optional<Slot> slot(String name) {
    if (slots.containsKey(name)) {
      return Optional.of(slots.get(name));
    }
    List<Slot> alike = byKey.getOrDefault(Names.key(name), List.of());
    return alike.size() == 1 ? Optional.of(alike.get(0)) : Optional.empty();
  }

  private void addFields(Class<?> type, List<Method> setters) {
    for (Field field : FactShape.fieldsOf(type)) {
      if (field.trySetAccessible()) {
        Optional<Method> setter =
            setters.stream()
                .filter(
                    each -> Names.key(each.getName()).equals(Names.key("set" + field.getName())))
                .filter(each -> each.getParameterTypes()[0] == field.getType())
                .min(
                    Comparator.comparing(
                        each -> !each.getName().endsWith(field.getName().substring(1))));
        String name = field.getName();
        add(new Slot(name, path(type, name), field.getGenericType(), field, setter.orElse(null)));
      }
    }
  }

  private static String path(Class<?> type, String name) {
    return type.getSimpleName() + "." + name;
  }

  private void add(Slot slot) {
    // A subclass's field hides its parent's.
    Slot hidden = slots.put(slot.name(), slot);
    List<Slot> alike = byKey.computeIfAbsent(Names.key(slot.name()), unused -> new ArrayList<>());
    alike.remove(hidden);
    alike.add(slot);
  }

  private static boolean isSetter(Method method) {
    return method.getName().matches("set\\P{Ll}.*")
        && method.getParameterCount() == 1
        && !Modifier.isStatic(method.getModifiers())
        && !method.isBridge()
        && isUsers(method.getDeclaringClass())
        && method.trySetAccessible();
  }
}
