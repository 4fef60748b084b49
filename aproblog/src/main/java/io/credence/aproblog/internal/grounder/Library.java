package io.credence.aproblog.internal.grounder;

import io.credence.aproblog.internal.syntax.Parser;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Objects;

/** The libraries that a program can ask for. They are clauses, kept beside this class. */
enum Library {
  LISTS("lists"),
  APPLY("apply");

  final String title;

  Library(String title) {
    this.title = title;
  }

  /** Parsed on first use, and then shared. */
  private static final class Models {
    private static final Model OF_LISTS = read(LISTS.title);
    private static final Model OF_APPLY = read(APPLY.title);

    private static Model read(String title) {
      try (InputStream in =
          Objects.requireNonNull(Library.class.getResourceAsStream(title + ".pl"), title)) {
        String text = new String(in.readAllBytes(), StandardCharsets.UTF_8);
        return new Model(Parser.parse("library(" + title + ")", text));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  /** The library's predicates, with empty tables. */
  Namespace load() {
    Model model = this == LISTS ? Models.OF_LISTS : Models.OF_APPLY;
    return new Namespace(model, true);
  }
}
