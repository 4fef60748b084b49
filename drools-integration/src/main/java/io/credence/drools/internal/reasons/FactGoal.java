package io.credence.drools.internal.reasons;

import io.credence.drools.spi.fact.Exposure;
import io.credence.drools.spi.fact.FactShape;
import io.credence.drools.spi.fact.FactText;
import java.lang.reflect.Field;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The fact that is asked about: a class, and the values of some of its fields.
 *
 * @param subtypes whether a fact of a subclass will do, as it does for a pattern
 */
record FactGoal(Class<?> type, boolean subtypes, Map<String, Wanted> fields, String text) {
  /** The one field of a class of the platform, such as {@code String}. */
  static final String WHOLE = "this";

  /** A field's value. {@code byText} says that nothing but its printed text identifies it. */
  record Wanted(String text, Predicate<@Nullable Object> test, boolean byText) {
    static Wanted of(@Nullable Object value) {
      return new Wanted(FactText.of(value), other -> same(value, other), false);
    }
  }

  /** The goal with these fields, which prints with {@code _} for the others. */
  static FactGoal of(Class<?> type, boolean subtypes, Map<String, Wanted> fields) {
    String text =
        fieldsOf(type).stream()
            .map(
                field ->
                    fields.containsKey(field.getName()) ? fields.get(field.getName()).text : "_")
            .collect(Collectors.joining(",", type.getSimpleName() + "(", ")"));
    return new FactGoal(type, subtypes, fields, text);
  }

  /** Facts with the same class and fields as this one. What it does not show stays unshown. */
  static FactGoal like(Object fact) {
    String text = FactText.of(fact);
    Map<String, Wanted> fields = new LinkedHashMap<>();
    valuesOf(fact)
        .forEach(
            (name, value) -> {
              Wanted wanted = Wanted.of(value);
              boolean shown =
                  Exposure.properties(fact).containsKey(name) && text.contains(wanted.text);
              fields.put(name, shown ? wanted : new Wanted("_", wanted.test, false));
            });
    return new FactGoal(fact.getClass(), false, fields, text);
  }

  static List<Field> fieldsOf(Class<?> type) {
    return type.getName().startsWith("java.")
        ? List.of()
        : FactShape.fieldsOf(type).stream().filter(Field::trySetAccessible).toList();
  }

  /** Every field, exposed or not. These are for comparing, never to show. */
  static Map<String, @Nullable Object> valuesOf(Object fact) {
    Map<String, @Nullable Object> byName = new LinkedHashMap<>();
    if (fact.getClass().getName().startsWith("java.")) {
      byName.put(WHOLE, fact);
      return byName;
    }
    List<Field> fields = fieldsOf(fact.getClass());
    @Nullable Object[] values = FactShape.of(fact).values(fact);
    for (int i = 0; i < fields.size(); i++) {
      byName.put(fields.get(i).getName(), values[i]);
    }
    return byName;
  }

  boolean admits(Class<?> other) {
    return subtypes ? type.isAssignableFrom(other) : type == other;
  }

  boolean fits(Object fact) {
    return admits(fact.getClass())
        && valuesOf(fact).entrySet().stream().allMatch(f -> fits(f.getKey(), f.getValue()));
  }

  boolean fits(String field, @Nullable Object value) {
    Wanted wanted = fields.get(field);
    return wanted == null || wanted.test.test(value);
  }

  /** As in a constraint, a number is its value, and a string equals what it spells. */
  static boolean same(@Nullable Object one, @Nullable Object other) {
    if (Objects.deepEquals(one, other) || one == null || other == null) {
      return Objects.deepEquals(one, other);
    }
    if (one instanceof Number a && other instanceof Number b) {
      boolean finite = Double.isFinite(a.doubleValue()) && Double.isFinite(b.doubleValue());
      return finite
          ? new BigDecimal(a.toString()).compareTo(new BigDecimal(b.toString())) == 0
              || (a instanceof Float != b instanceof Float && a.doubleValue() == b.doubleValue())
          : a.doubleValue() == b.doubleValue();
    }
    return (one instanceof String || other instanceof String)
        && FactShape.isValue(one.getClass())
        && FactShape.isValue(other.getClass())
        && spelling(one).equals(spelling(other));
  }

  private static String spelling(Object value) {
    return value instanceof Enum<?> constant ? constant.name() : value.toString();
  }
}
