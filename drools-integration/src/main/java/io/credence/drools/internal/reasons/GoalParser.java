package io.credence.drools.internal.reasons;

import io.credence.aproblog.spi.text.Spelling;
import io.credence.drools.internal.reasons.FactGoal.Wanted;
import io.credence.drools.spi.fact.FactText;
import java.lang.invoke.MethodType;
import java.lang.reflect.Field;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.time.temporal.TemporalAccessor;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Date;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads a fact as users type it. Text that could name no fact of its type is refused, since "there
 * is no such fact" would be true of it and tell nothing.
 */
final class GoalParser {
  private static final Pattern FORM = Pattern.compile("(?s)([^()\\s]+)\\s*(?:\\((.*)\\))?");
  private static final Pattern PIECE =
      Pattern.compile("(?s)\"(?:[^\"\\\\]|\\\\.)*+\"|(?<!\\w)'[^']*+'|.");
  private static final Pattern NAMED = Pattern.compile("(?s)[\\p{L}_$][\\w$]*\\s*(=|:\\s).*");
  private static final Set<Class<?>> WHOLE_NUMBERS =
      Set.of(Byte.class, Short.class, Integer.class, Long.class, BigInteger.class);

  private GoalParser() {}

  /**
   * The goal that the text names. A type alone means any fact of it, and {@code _} any value.
   *
   * @throws IllegalArgumentException if it fits none of the types
   */
  static FactGoal parse(String text, Collection<Class<?>> types) {
    Matcher form = FORM.matcher(text.strip());
    if (!form.matches()) {
      throw new IllegalArgumentException(
          "%s is not a fact. Write a type with its values, such as Fraud(11).".formatted(text));
    }
    return withValues(
        typeNamed(form.group(1), types), form.group(2) == null ? null : split(form.group(2)), text);
  }

  private static Class<?> typeNamed(String name, Collection<Class<?>> types) {
    List<Class<?>> found =
        types.stream()
            .filter(type -> name.equals(type.getSimpleName()) || name.equals(type.getName()))
            .toList();
    if (found.isEmpty()) {
      found = types.stream().filter(type -> name.equalsIgnoreCase(type.getSimpleName())).toList();
    }
    if (found.size() == 1) {
      return found.get(0);
    }
    String names =
        (found.isEmpty() ? types : found)
            .stream().map(Class::getName).sorted().limit(20).collect(Collectors.joining(", "));
    String nearest =
        Spelling.nearest(name, types.stream().map(Class::getSimpleName).toList())
            .map(near -> " Did you mean " + near + "?")
            .orElse("");
    throw new IllegalArgumentException(
        found.isEmpty()
            ? "there is no type of fact called %s.%s The types are: %s."
                .formatted(name, nearest, names)
            : "%s could mean several types. Write one of %s.".formatted(name, names));
  }

  private static FactGoal withValues(Class<?> type, @Nullable List<String> values, String text) {
    List<Field> fields = FactGoal.fieldsOf(type);
    Map<String, Wanted> wanted = new LinkedHashMap<>();
    if (values != null
        && (values.size() != fields.size() || values.stream().anyMatch(NAMED.asMatchPredicate()))) {
      throw new IllegalArgumentException(
          "%s does not fit the type %s(%s). Give a value for each field, in order and without its name, or _ for any."
              .formatted(
                  text,
                  type.getSimpleName(),
                  fields.stream().map(Field::getName).collect(Collectors.joining(", "))));
    }
    for (int i = 0; values != null && i < values.size(); i++) {
      Field field = fields.get(i);
      try {
        if (!values.get(i).equals("_")) {
          wanted.put(field.getName(), value(values.get(i), field.getType()));
        }
      } catch (RuntimeException | ReflectiveOperationException misfit) {
        throw new IllegalArgumentException(
            "%s.%s cannot be %s. Give it a value of type %s."
                .formatted(
                    type.getSimpleName(),
                    field.getName(),
                    values.get(i),
                    field.getType().getSimpleName()),
            misfit);
      }
    }
    return FactGoal.of(type, false, wanted);
  }

  private static Wanted value(String text, Class<?> declared) throws ReflectiveOperationException {
    Class<?> type = MethodType.methodType(declared).wrap().returnType();
    String bare = unquoted(text);
    if (text.equals("null") && !declared.isPrimitive()) {
      return Wanted.of(null);
    } else if (type == String.class || (type == Character.class && bare.length() == 1)) {
      return Wanted.of(bare);
    } else if (WHOLE_NUMBERS.contains(type)) {
      return Wanted.of(new BigDecimal(bare.replaceFirst("[lL]$", "")).toBigIntegerExact());
    } else if (type == Double.class || type == Float.class) {
      return Wanted.of(type == Float.class ? (Object) Float.valueOf(bare) : Double.valueOf(bare));
    } else if (type == BigDecimal.class) {
      return Wanted.of(new BigDecimal(bare));
    } else if (type == Boolean.class && bare.matches("true|false")) {
      return Wanted.of(Boolean.valueOf(bare));
    } else if (type.isEnum()) {
      return Wanted.of(
          Stream.of(type.getEnumConstants())
              .filter(each -> ((Enum<?>) each).name().equals(bare.replaceFirst(".*\\.", "")))
              .findFirst()
              .orElseThrow());
    } else if (type == Date.class) {
      return printed(FactText.of(Date.from(Instant.parse(bare))), false);
    } else if (TemporalAccessor.class.isAssignableFrom(type) && !type.isInterface()) {
      return Wanted.of(type.getMethod("parse", CharSequence.class).invoke(null, bare));
    } else if (declared.isPrimitive() || type == Boolean.class || type == Character.class) {
      throw new IllegalArgumentException(text);
    }
    return object(text, type);
  }

  /** An object is known by its fields if they are given, or else by the text that it prints as. */
  private static Wanted object(String text, Class<?> type) {
    Wanted printed = printed(text, true);
    try {
      FactGoal inner = parse(text, List.of(type));
      boolean known = inner.fields().values().stream().noneMatch(Wanted::byText);
      return new Wanted(
          inner.text(),
          value -> printed.test().test(value) || (value != null && inner.fits(value)),
          !known);
    } catch (IllegalArgumentException otherText) {
      return printed;
    }
  }

  private static Wanted printed(String text, boolean byText) {
    String loose = loose(text);
    return new Wanted(text, value -> loose(FactText.of(value)).equals(loose), byText);
  }

  /** The text without its quotes, and without the spaces outside them. */
  static String loose(String text) {
    return PIECE
        .matcher(text)
        .results()
        .map(piece -> piece.group().isBlank() ? "" : unquoted(piece.group()))
        .collect(Collectors.joining());
  }

  private static String unquoted(String text) {
    if (text.length() < 2
        || "\"'".indexOf(text.charAt(0)) < 0
        || !text.endsWith(text.substring(0, 1))) {
      return text;
    }
    return Pattern.compile("\\\\(u\\p{XDigit}{4}|.)")
        .matcher(text.substring(1, text.length() - 1))
        .replaceAll(escape -> Matcher.quoteReplacement(unescaped(escape.group(1))));
  }

  private static String unescaped(String escape) {
    return switch (escape) {
      case "n" -> "\n";
      case "r" -> "\r";
      case "t" -> "\t";
      default ->
          escape.length() == 1
              ? escape
              : Character.toString(Integer.parseInt(escape.substring(1), 16));
    };
  }

  /** The values between the commas that are in no bracket and no string. */
  private static List<String> split(String text) {
    List<String> values = new ArrayList<>();
    int start = 0;
    int depth = 0;
    for (Matcher piece = PIECE.matcher(text); piece.find(); ) {
      depth += "([{".contains(piece.group()) ? 1 : ")]}".contains(piece.group()) ? -1 : 0;
      if (depth == 0 && piece.group().equals(",")) {
        values.add(text.substring(start, piece.start()).strip());
        start = piece.end();
      }
    }
    if (!text.isBlank()) {
      values.add(text.substring(start).strip());
    }
    return values;
  }
}
