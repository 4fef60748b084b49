package io.credence.cli.lsp;

import io.credence.aproblog.Place;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.lsp4j.Position;
import org.eclipse.lsp4j.Range;

/** Converts between offsets in a text and the protocol's positions, which count from 0. */
record Positions(String text) {
  private static final Pattern TOKEN = Pattern.compile("\"[^\"\\n]*+\"|[\\p{L}\\p{N}_$.]++|\\S");

  /** A position past the end of its line, or of the text, stands for that end. */
  int offset(Position position) {
    int start = 0;
    for (int line = 0; line < position.getLine() && start < text.length(); line++) {
      start = Math.min(text.length(), endOfLine(start) + 1);
    }
    return start + Math.max(0, Math.min(position.getCharacter(), endOfLine(start) - start));
  }

  Range range(int start, int end) {
    return new Range(position(start), position(end));
  }

  /** The token at a place; for a place with no column, what its line holds. */
  Range range(Place place) {
    int start = offset(new Position(place.line() - 1, place.column() - 1));
    String rest = text.substring(start, endOfLine(start));
    if (place.column() < 1) {
      int indent = rest.isBlank() ? 0 : rest.length() - rest.stripLeading().length();
      return range(start + indent, start + rest.stripTrailing().length());
    }
    Matcher token = TOKEN.matcher(rest);
    return range(start, token.lookingAt() ? start + token.end() : start);
  }

  private Position position(int offset) {
    int line = (int) text.chars().limit(offset).filter(c -> c == '\n').count();
    return new Position(line, offset - text.lastIndexOf('\n', offset - 1) - 1);
  }

  private int endOfLine(int offset) {
    int end = text.indexOf('\n', offset);
    return end < 0 ? text.length() : end;
  }
}
