package io.credence.drools.internal.translate;

import io.credence.aproblog.internal.text.SourceText;
import java.nio.file.Path;
import java.util.Locale;

/**
 * The text of one rule file.
 *
 * @param name what messages call the file
 * @param text its content
 */
public record Source(String name, String text) {

  /** Reads a file in any of the usual encodings. */
  public static Source read(Path file) {
    return new Source(file.toString(), SourceText.read(file));
  }

  /** Whether this is a {@code .drl} file, which is passed on as it is. */
  public boolean isPlain() {
    return name.toLowerCase(Locale.ROOT).endsWith(".drl");
  }

  /** The name without its folders. */
  public String baseName() {
    return name.substring(Math.max(name.lastIndexOf('/'), name.lastIndexOf('\\')) + 1);
  }
}
