package io.credence.aproblog.spi.replay;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One JSON object of a record, to fill or to read. Reading a member that is missing or of the wrong
 * kind throws an {@link IllegalArgumentException} that names it.
 */
final class Members {
  final Map<String, Object> values = new LinkedHashMap<>();

  /** Such as {@code program.rules[3].}, for messages. */
  private final String path;

  Members() {
    path = "";
  }

  /** {@code parsed} is made of maps, lists, strings, numbers and booleans. */
  Members(@Nullable Object parsed, String name) {
    path = name.isEmpty() ? "" : name + ".";
    if (!(parsed instanceof Map<?, ?> map)) {
      throw new IllegalArgumentException((name.isEmpty() ? "it" : name) + " is not an object");
    }
    map.forEach((key, value) -> values.put(String.valueOf(key), value));
  }

  /** A null or an empty list is left out. */
  Members with(String name, @Nullable Object value) {
    if (value != null && !(value instanceof List<?> list && list.isEmpty())) {
      values.put(name, value);
    }
    return this;
  }

  boolean has(String name) {
    return values.get(name) != null;
  }

  String text(String name) {
    return as(String.class, values.get(name), name, "text");
  }

  boolean flag(String name) {
    return as(Boolean.class, values.get(name), name, "true or false");
  }

  double number(String name) {
    return as(Number.class, values.get(name), name, "a number").doubleValue();
  }

  int whole(String name) {
    return whole(values.get(name), name, Integer.MAX_VALUE);
  }

  /** Such a number is written as text, since many tools would round it. */
  long large(String name) {
    try {
      return Long.parseLong(text(name));
    } catch (NumberFormatException e) {
      throw new IllegalArgumentException(path + name + " is not a whole number", e);
    }
  }

  Members object(String name) {
    Object value = values.get(name);
    return value instanceof Members own ? own : new Members(value, path + name);
  }

  <T> List<T> objects(String name, Function<Members, T> reader) {
    List<T> read = new ArrayList<>();
    for (Object each : list(name)) {
      read.add(
          reader.apply(
              each instanceof Members own
                  ? own
                  : new Members(each, path + name + "[" + read.size() + "]")));
    }
    return read;
  }

  double[] numbers(String name) {
    return list(name).stream()
        .mapToDouble(each -> as(Number.class, each, name, "a list of numbers").doubleValue())
        .toArray();
  }

  /** The item that the member gives by its position, from 0. */
  <T> T oneOf(List<T> items, String name) {
    return items.get(whole(values.get(name), name, items.size()));
  }

  <T> List<T> someOf(List<T> items, String name) {
    return list(name).stream().map(each -> items.get(whole(each, name, items.size()))).toList();
  }

  private List<?> list(String name) {
    return has(name) ? as(List.class, values.get(name), name, "a list") : List.of();
  }

  private int whole(@Nullable Object value, String name, int limit) {
    double number = as(Number.class, value, name, "a number").doubleValue();
    if (!(0 <= number && number < limit && number == Math.rint(number))) {
      throw new IllegalArgumentException(path + name + " is out of range: " + value);
    }
    return (int) number;
  }

  private <T> T as(Class<T> type, @Nullable Object value, String name, String kind) {
    if (!type.isInstance(value)) {
      throw new IllegalArgumentException(
          path + name + (value == null ? " is missing" : " is not " + kind));
    }
    return type.cast(value);
  }

  /** As JSON. An object with no other inside it takes one line. */
  @Override
  public String toString() {
    StringBuilder out = new StringBuilder();
    write(this, "\n", out);
    return out.append('\n').toString();
  }

  private static void write(Object value, String margin, StringBuilder out) {
    if (value instanceof Members object) {
      List<Object> items = new ArrayList<>(object.values.entrySet());
      writeAll(items, object.values.values().stream().anyMatch(Members::nests), "{}", margin, out);
    } else if (value instanceof List<?> items) {
      writeAll(items, nests(items), "[]", margin, out);
    } else if (value instanceof Map.Entry<?, ?> member) {
      write(member.getKey(), margin, out);
      write(member.getValue(), margin, out.append(": "));
    } else if (value instanceof String text) {
      out.append('"');
      for (int i = 0; i < text.length(); i++) {
        char c = text.charAt(i);
        boolean hidden = Character.isISOControl(c) || Character.isSurrogate(c);
        out.append(c == '"' || c == '\\' ? "\\" : "");
        out.append(hidden ? "\\u%04x".formatted((int) c) : String.valueOf(c));
      }
      out.append('"');
    } else {
      out.append(value instanceof Double number && !Double.isFinite(number) ? "null" : value);
    }
  }

  private static boolean nests(Object value) {
    return value instanceof Members || (value instanceof List<?> list && nests(list.get(0)));
  }

  private static void writeAll(
      List<?> items, boolean lines, String brackets, String margin, StringBuilder out) {
    out.append(brackets.charAt(0));
    for (int i = 0; i < items.size(); i++) {
      out.append(i == 0 ? "" : ",").append(lines ? margin + "  " : i == 0 ? "" : " ");
      write(items.get(i), margin + "  ", out);
    }
    out.append(lines ? margin : "").append(brackets.charAt(1));
  }
}
