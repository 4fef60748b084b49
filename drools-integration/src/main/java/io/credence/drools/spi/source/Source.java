package io.credence.drools.spi.source;

import io.credence.aproblog.Place;
import java.util.List;
import java.util.Locale;

/**
 * The text of one rule file.
 *
 * @param name what messages call the file
 * @param text its content
 * @param origins for text that was expanded from another form, the user's place for each line
 */
public record Source(String name, String text, List<Place> origins) {

  /** Text that is the file itself. */
  public Source(String name, String text) {
    this(name, text, List.of());
  }

  /** The user's place for a position in the text. */
  public Place place(int line, int column) {
    return origins.isEmpty() || line < 1
        ? new Place(name, line, column)
        : origins.get(Math.min(line, origins.size()) - 1);
  }

  /** Whether this is a {@code .drl} file, which is passed on as it is. */
  public boolean isPlain() {
    return name.toLowerCase(Locale.ROOT).endsWith(".drl");
  }

  /** By name and text alone, which keeps the comparing of tokens cheap. */
  @Override
  public boolean equals(Object other) {
    return other instanceof Source that && name.equals(that.name) && text.equals(that.text);
  }

  @Override
  public int hashCode() {
    return name.hashCode();
  }

  /** The name without its folders. */
  public String baseName() {
    return name.substring(Math.max(name.lastIndexOf('/'), name.lastIndexOf('\\')) + 1);
  }
}
