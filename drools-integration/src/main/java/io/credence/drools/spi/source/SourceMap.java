package io.credence.drools.spi.source;

import io.credence.aproblog.Place;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;

/**
 * The comment on the last line of translated DRL, which holds the text that it was made from. The
 * DRL is all that a kjar keeps, and an explanation must quote the author's own conditions.
 *
 * <p>Its words are the name, the text, and a file, line and column for each origin, with names and
 * text in Base64. This is a stored format: a change to it needs a new mark.
 */
public final class SourceMap {
  private static final String MARK = "// Source map 1, for explanations: ";

  private SourceMap() {}

  /** The comment for this source, with its line end. */
  public static String of(Source source) {
    StringJoiner words = new StringJoiner(" ", MARK, "\n");
    words.add(encode(source.name())).add(encode(source.text()));
    for (Place origin : source.origins()) {
      String file = origin.file().equals(source.name()) ? "" : encode(origin.file());
      words.add(file + ":" + origin.line() + ":" + origin.column());
    }
    return words.toString();
  }

  /** What the DRL was translated from; empty if it has no such comment, or a damaged one. */
  public static Optional<Source> in(String drl) {
    int mark = drl.lastIndexOf(MARK);
    if (mark < 0) {
      return Optional.empty();
    }
    try {
      String[] words = drl.substring(mark + MARK.length()).strip().split(" ", -1);
      String name = decode(words[0]);
      List<Place> origins = new ArrayList<>();
      for (int i = 2; i < words.length; i++) {
        String[] parts = words[i].split(":", -1);
        String file = parts[0].isEmpty() ? name : decode(parts[0]);
        origins.add(new Place(file, Integer.parseInt(parts[1]), Integer.parseInt(parts[2])));
      }
      return Optional.of(new Source(name, decode(words[1]), origins));
    } catch (IllegalArgumentException | IndexOutOfBoundsException damaged) {
      return Optional.empty();
    }
  }

  private static String encode(String text) {
    return Base64.getUrlEncoder().encodeToString(text.getBytes(StandardCharsets.UTF_8));
  }

  private static String decode(String word) {
    return new String(Base64.getUrlDecoder().decode(word), StandardCharsets.UTF_8);
  }
}
