package io.credence.drools.internal.reasons;

import io.credence.drools.internal.translate.parse.Token;
import java.lang.invoke.MethodType;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.kie.api.KieBase;
import org.kie.api.definition.type.FactField;
import org.kie.api.definition.type.FactType;

/** Finds the field that each argument of a constructor becomes. */
final class ConstructorFields {
  private ConstructorFields() {}

  /** The arguments by their fields, without those whose field is in doubt. */
  static Map<String, List<Token>> of(Class<?> type, List<List<Token>> arguments, KieBase rules) {
    Map<String, List<Token>> values = new LinkedHashMap<>();
    List<@Nullable String> names = namesOf(type, arguments.size(), rules);
    for (int i = 0; names.size() == arguments.size() && i < names.size(); i++) {
      String name = names.get(i);
      if (name != null) {
        values.put(name, arguments.get(i));
      }
    }
    return values;
  }

  private static List<@Nullable String> namesOf(Class<?> type, int count, KieBase rules) {
    List<@Nullable String> names = new ArrayList<>();
    List<Field> fields = FactGoal.fieldsOf(type);
    FactType declared =
        rules.getKiePackages().stream()
            .flatMap(each -> each.getFactTypes().stream())
            .filter(each -> each != null && each.getFactClass() == type)
            .findFirst()
            .orElse(null);
    List<Constructor<?>> fitting =
        Stream.of(type.getConstructors())
            .filter(each -> each.getParameterCount() == count)
            .toList();
    if (count == 0 || fitting.size() != 1) {
      return names;
    }
    boolean generated =
        Stream.of(type.getInterfaces())
            .anyMatch(each -> each.getSimpleName().equals("GeneratedFact"));
    if (generated && declared != null) {
      // Drools gives a declared type one constructor for all its fields, and one for its keys.
      declared.getFields().stream()
          .filter(field -> count == fields.size() || field.isKey())
          .map(FactField::getName)
          .forEach(names::add);
      return names;
    }
    Class<?>[] parameters = fitting.get(0).getParameterTypes();
    Map<String, @Nullable Object> marked = trial(fitting.get(0));
    for (int i = 0; i < count; i++) {
      Class<?> parameter = parameters[i];
      Object mark = mark(parameter, i);
      boolean alone = Stream.of(parameters).filter(parameter::equals).count() == 1;
      List<String> found =
          fields.stream()
              .filter(field -> field.getType() == parameter && marked.containsKey(field.getName()))
              .map(Field::getName)
              .filter(name -> FactGoal.same(mark, marked.get(name)))
              .toList();
      boolean distinct = mark instanceof Number || mark instanceof String;
      names.add(found.size() == 1 && (distinct || alone) ? found.get(0) : null);
    }
    return names;
  }

  /** A class file does not say where a parameter goes, so this makes one object and looks. */
  private static Map<String, @Nullable Object> trial(Constructor<?> constructor) {
    Class<?>[] parameters = constructor.getParameterTypes();
    @Nullable Object[] marks = new Object[parameters.length];
    for (int i = 0; i < marks.length; i++) {
      marks[i] = mark(parameters[i], i);
    }
    try {
      return FactGoal.valuesOf(constructor.newInstance(marks));
    } catch (ReflectiveOperationException | RuntimeException refused) {
      return new LinkedHashMap<>();
    }
  }

  /** A value that shows where the parameter went, and whether it went there unchanged. */
  private static @Nullable Object mark(Class<?> parameter, int position) {
    Class<?> type = MethodType.methodType(parameter).wrap().returnType();
    int number = 101 + position;
    if (type.isEnum()) {
      return Stream.of(type.getEnumConstants()).reduce((one, next) -> next).orElse(null);
    }
    return Map.<Class<?>, Object>of(
            Integer.class,
            number,
            Long.class,
            (long) number,
            Short.class,
            (short) number,
            Byte.class,
            (byte) number,
            Double.class,
            number + 0.0625,
            Float.class,
            number + 0.0625f,
            BigDecimal.class,
            BigDecimal.valueOf(number + 0.0625),
            Character.class,
            (char) number,
            Boolean.class,
            true,
            String.class,
            " Mark " + number)
        .get(type);
  }
}
