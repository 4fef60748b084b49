package io.credence.drools.spi.fact;

import io.credence.drools.UncertainFact;
import java.lang.reflect.Array;
import java.time.Instant;
import java.time.temporal.TemporalAccessor;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * Facts as users see them. An application's class is shown by its own {@code toString()}, and any
 * other as its type with its fields in order, such as {@code Down("db")}. A field that the class
 * does not {@link Exposure expose} is {@code _}. Different facts may therefore have one text.
 */
public final class FactText {
  /** Objects nested deeper than this are shown by their type alone, which also ends cycles. */
  private static final int DEEPEST = 3;

  private static final int MOST_ITEMS = 20;

  private static final FactText SHOWN = new FactText(false);
  private static final FactText WHOLE = new FactText(true);

  private final boolean whole;

  private FactText(boolean whole) {
    this.whole = whole;
  }

  /** The text of an uncertain fact, which is always its type and something in brackets. */
  public static String atom(UncertainFact fact) {
    return SHOWN.text(fact, 0);
  }

  /** The same, without a call of its {@code toString()}. */
  public static String byFields(UncertainFact fact) {
    return SHOWN.fields(fact, 0);
  }

  /**
   * With every field, exposed or not. It is for comparing with what a user types, never to show.
   */
  public static String whole(UncertainFact fact) {
    return WHOLE.fields(fact, 0);
  }

  /** The text of any fact or field value. */
  public static String of(@Nullable Object value) {
    return SHOWN.text(value, 0);
  }

  /** All that a log may say of a fact: its own {@code toString()}, or else its type. */
  public static String forLog(Object fact) {
    String own = fact instanceof UncertainFact ? null : ownText(fact);
    return own == null ? fact.getClass().getSimpleName() : own;
  }

  /** What stands for an uncertain fact's fields: each exposed one, or its own text for them all. */
  public static List<@Nullable Object> arguments(UncertainFact fact) {
    String own = maskingText(fact);
    List<@Nullable Object> arguments = new ArrayList<>();
    for (Object value : own == null ? Exposure.of(fact).values(fact) : new Object[] {own}) {
      arguments.add(value == null || FactShape.isValue(value.getClass()) ? value : of(value));
    }
    return arguments;
  }

  /** Null if the class has none. One that fails leaves the type alone, since it may be a mask. */
  private static @Nullable String ownText(Object value) {
    Exposure exposure = Exposure.of(value);
    if (!exposure.writesItself()) {
      return null;
    }
    String text = exposure.ownText(value);
    if (text == null) {
      return value.getClass().getSimpleName();
    }
    return exposure.isImplicit(value, text) ? null : text;
  }

  /**
   * An uncertain fact's own text, if that says something other than its exposed fields do. Users
   * type the names of these facts, so the usual form is kept where it gives nothing away.
   */
  private static @Nullable String maskingText(UncertainFact fact) {
    Exposure exposure = Exposure.of(fact);
    String own = exposure.writesItself() ? exposure.ownText(FactAccess.blankCopy(fact)) : null;
    if (own != null) {
      for (Object value : exposure.values(fact)) {
        if (value == Exposure.HIDDEN || !own.contains(value == null ? "null" : plainText(value))) {
          return own;
        }
      }
    }
    return null;
  }

  /** A string literal, as Java and JSON spell it. */
  public static String quote(String text) {
    StringBuilder out = new StringBuilder(text.length() + 2).append('"');
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      switch (c) {
        case '"', '\\' -> out.append('\\').append(c);
        case '\n' -> out.append("\\n");
        case '\r' -> out.append("\\r");
        case '\t' -> out.append("\\t");
        default -> {
          if (Character.isISOControl(c)) {
            out.append("\\u%04x".formatted((int) c));
          } else {
            out.append(c);
          }
        }
      }
    }
    return out.append('"').toString();
  }

  @SuppressWarnings("JavaUtilDate") // toInstant() throws for a java.sql.Date.
  private String text(@Nullable Object value, int depth) {
    if (value == Exposure.HIDDEN) {
      return "_";
    }
    if (value == null || value instanceof Number || value instanceof Boolean) {
      return String.valueOf(value);
    }
    if (value instanceof Enum<?> constant) {
      return constant.name();
    }
    if (value instanceof CharSequence
        || value instanceof Character
        || value instanceof TemporalAccessor) {
      return quote(value.toString());
    }
    if (value instanceof Date date) {
      return quote(Instant.ofEpochMilli(date.getTime()).toString());
    }
    if (depth > DEEPEST) {
      return value.getClass().getSimpleName();
    }
    if (value instanceof UncertainFact fact) {
      String own = whole ? null : maskingText(fact);
      String type = fact.getClass().getSimpleName() + "(";
      return own == null ? fields(fact, depth) : own.startsWith(type) ? own : type + own + ")";
    }
    String own = whole ? null : ownText(value);
    if (own != null) {
      return own;
    }
    if (value instanceof Collection<?> items) {
      return items(items, depth);
    }
    if (value instanceof Map<?, ?> map) {
      return items(map.entrySet(), depth);
    }
    if (value instanceof Map.Entry<?, ?> entry) {
      return text(entry.getKey(), depth) + ":" + text(entry.getValue(), depth);
    }
    if (value.getClass().isArray()) {
      List<@Nullable Object> items = new ArrayList<>();
      for (int i = 0; i < Math.min(Array.getLength(value), MOST_ITEMS + 1); i++) {
        items.add(Array.get(value, i));
      }
      return items(items, depth);
    }
    return value.getClass().getName().startsWith("java.") ? opaque(value) : fields(value, depth);
  }

  private String fields(Object fact, int depth) {
    StringJoiner text = new StringJoiner(",", fact.getClass().getSimpleName() + "(", ")");
    for (Object value : whole ? FactShape.of(fact).values(fact) : Exposure.of(fact).values(fact)) {
      text.add(text(value, depth + 1));
    }
    return text.toString();
  }

  private String items(Collection<?> items, int depth) {
    if (items instanceof Set<?> && items.size() > MOST_ITEMS) {
      return "[" + items.size() + " items]";
    }
    List<String> texts = new ArrayList<>();
    items.stream().limit(MOST_ITEMS).forEach(item -> texts.add(text(item, depth + 1)));
    if (items instanceof Set<?>) {
      texts.sort(null);
    }
    return "[" + String.join(",", texts) + (items.size() > MOST_ITEMS ? ",...]" : "]");
  }

  /** An object of the platform, whose fields are closed to us. */
  private static String opaque(Object value) {
    String text = value.toString();
    boolean inherited = text.startsWith(value.getClass().getName() + "@");
    return inherited ? value.getClass().getSimpleName() + "()" : quote(text);
  }

  /** The value as string concatenation would give it. */
  private static String plainText(Object value) {
    return Objects.requireNonNullElse(
        Exposure.of(value).ownText(value), value.getClass().getName());
  }
}
