package io.credence.drools.internal.encoding;

import io.credence.aproblog.Place;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.stream.Collectors;

/** The names and encodings on which translated rules and the runtime agree. */
public final class GeneratedNames {
  /** The entry point of possible atoms, and the agenda group of the rules that match them. */
  public static final String PRIVATE = "credence";

  /** The annotation that stands for that group in a rule unit, which allows none. */
  public static final String IN_UNIT = "credenceGrounding";

  /**
   * The annotation of a rule that has one pattern and no grounder. It also keeps Drools from
   * matching that rule at each insert, ahead of Credence.
   */
  public static final String LONE = "Propagation";

  /** The annotation that lists the globals which a translated rule may read. */
  public static final String GLOBALS = "credenceGlobals";

  /** The annotation that lists a file's declared types, each followed by its base rate. */
  public static final String BASE_RATES = "credenceBaseRates";

  /** How the detail begins in the name of a further branch of a rule. */
  public static final String BRANCH = "branch ";

  private static final String MARK = " (credence ";

  private GeneratedNames() {}

  /** The name of a generated rule that users know as {@code name}. */
  public static String generated(String name, String detail) {
    return name + MARK + detail + ")";
  }

  /** The name by which users know a rule. */
  public static String shown(String ruleName) {
    int mark = ruleName.lastIndexOf(MARK);
    return mark < 0 ? ruleName : ruleName.substring(0, mark);
  }

  public static boolean isBranch(String ruleName) {
    return ruleName.startsWith(MARK + BRANCH, shown(ruleName).length());
  }

  /** A rule's annotation with these words, after a space; nothing if there are none. */
  public static String note(String annotation, Collection<String> words) {
    String text = words.stream().map(GeneratedNames::encode).collect(Collectors.joining(" "));
    return words.isEmpty() ? "" : " @%s( \"%s\" )".formatted(annotation, text);
  }

  /** The words in its value, which some versions of Drools leave in quotes. */
  public static List<String> decodeNote(String value) {
    return Arrays.stream(value.replace("\"", "").strip().split(" ", -1))
        .map(word -> URLDecoder.decode(word, StandardCharsets.UTF_8))
        .toList();
  }

  /** Text that is safe in a string literal of any dialect, with the rest percent-encoded. */
  public static String encode(String text) {
    StringBuilder out = new StringBuilder();
    for (byte b : text.getBytes(StandardCharsets.UTF_8)) {
      boolean safe = b > 0 && (Character.isLetterOrDigit(b) || "_-./:".indexOf(b) >= 0);
      out.append(safe ? Character.toString(b) : "%%%02X".formatted(b));
    }
    return out.toString();
  }

  /** A place as text for a string literal. */
  public static String encode(Place place) {
    return encode(place.file()) + ":" + place.line() + ":" + place.column();
  }

  public static Place decodePlace(String text) {
    int column = text.lastIndexOf(':');
    int line = text.lastIndexOf(':', column - 1);
    return new Place(
        URLDecoder.decode(text.substring(0, line), StandardCharsets.UTF_8),
        Integer.parseInt(text.substring(line + 1, column)),
        Integer.parseInt(text.substring(column + 1)));
  }
}
