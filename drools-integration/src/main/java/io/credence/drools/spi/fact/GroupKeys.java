package io.credence.drools.spi.fact;

import java.math.BigDecimal;
import java.time.temporal.TemporalAccessor;
import java.util.Date;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The keys of {@code per}, as the name of a group shows them. */
public final class GroupKeys {
  /** What stands between a label's name and the keys of one of its groups. */
  public static final String FOR = " for ";

  private static final Pattern KEY =
      Pattern.compile(
          "\\s*+(\"(?:[^\"\\\\]++|\\\\.)*+\"|'([^']*+)'|(-?\\d++(?:\\.\\d++)?)|true|false|null|NaN|-?Infinity)\\s*+,");

  private static final Pattern ESCAPE = Pattern.compile("\\\\(?:u(\\p{XDigit}{4})|.)");

  private GroupKeys() {}

  /** One literal of a rule file. Numbers that are equal, such as 2 and 2.0, have one text. */
  public static String text(@Nullable Object key) {
    if (key instanceof Number number && Double.isFinite(number.doubleValue())) {
      return new BigDecimal(number.toString()).stripTrailingZeros().toPlainString();
    }
    String text = FactText.of(key);
    return isWhole(key) ? text : FactText.quote(text);
  }

  /** The keys that a user typed, as a session writes them; empty unless all are literals. */
  public static Optional<String> parse(String typed) {
    StringJoiner keys = new StringJoiner(", ");
    String text = typed.strip().replaceFirst("(?s)^\\((.*)\\)$", "$1") + ",";
    Matcher key = KEY.matcher(text);
    for (int at = 0; at < text.length(); at = key.end()) {
      if (!key.region(at, text.length()).lookingAt()) {
        return Optional.empty();
      } else if (key.group(2) != null) {
        keys.add(FactText.quote(key.group(2)));
      } else {
        keys.add(
            key.group(3) == null ? unescaped(key.group(1)) : text(new BigDecimal(key.group(3))));
      }
    }
    return Optional.of(keys.toString());
  }

  /** A letter that is written by its number is that letter. */
  private static String unescaped(String literal) {
    return ESCAPE
        .matcher(literal)
        .replaceAll(
            found -> {
              String quoted =
                  found.group(1) == null
                      ? '"' + found.group() + '"'
                      : FactText.quote(String.valueOf((char) Integer.parseInt(found.group(1), 16)));
              return Matcher.quoteReplacement(quoted.substring(1, quoted.length() - 1));
            });
  }

  /** Whether the key's text tells it from all others. */
  public static boolean isWhole(@Nullable Object key) {
    return key == null
        || key instanceof Number
        || key instanceof Boolean
        || key instanceof CharSequence
        || key instanceof Character
        || key instanceof TemporalAccessor
        || key instanceof Date;
  }
}
