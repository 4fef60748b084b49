package io.credence.drools.internal.translate.parse;

import io.credence.aproblog.InputException;
import io.credence.aproblog.Place;
import io.credence.drools.spi.source.Source;
import java.util.ArrayList;
import java.util.List;

/**
 * A word, number, string or single symbol.
 *
 * @param start its offset in the source's text
 * @param spaced whether white space or a comment comes before it
 */
public record Token(
    Kind kind, String text, Source source, int start, int line, int column, boolean spaced) {

  /** What a token is made of. */
  public enum Kind {
    WORD,
    NUMBER,
    STRING,
    SYMBOL,
    END_OF_FILE
  }

  /** The tokens' text, with one space wherever the source has some. */
  public static String join(List<Token> tokens) {
    StringBuilder text = new StringBuilder();
    for (Token token : tokens) {
      text.append(token.spaced && !text.isEmpty() ? " " : "").append(token.text);
    }
    return text.toString();
  }

  /** The parts between the commas that are in no bracket; none if there are no tokens. */
  public static List<List<Token>> atCommas(List<Token> tokens) {
    List<List<Token>> parts = new ArrayList<>();
    int start = 0;
    for (int at = 0; at < tokens.size(); at = afterBracket(tokens, at)) {
      if (tokens.get(at).is(",")) {
        parts.add(tokens.subList(start, at));
        start = at + 1;
      }
    }
    if (!tokens.isEmpty()) {
      parts.add(tokens.subList(start, tokens.size()));
    }
    return parts;
  }

  /** The index after the partner of the bracket at {@code open}, or after any other token. */
  public static int afterBracket(List<Token> tokens, int open) {
    int at = open;
    int depth = 0;
    do {
      Token token = tokens.get(at++);
      depth += token.opens() ? 1 : token.closes() ? -1 : 0;
    } while (depth > 0 && at < tokens.size());
    return at;
  }

  /** Whether this is the given word or symbol. A string never is, since it keeps its quotes. */
  public boolean is(String wanted) {
    return text.equals(wanted);
  }

  public boolean isWord() {
    return kind == Kind.WORD;
  }

  public boolean opens() {
    return is("(") || is("[") || is("{");
  }

  public boolean closes() {
    return is(")") || is("]") || is("}");
  }

  public int end() {
    return start + text.length();
  }

  public Place place() {
    return source.place(line, column);
  }

  /** A name as it is meant: a string without its quotes and escapes. */
  public String unquoted() {
    return kind == Kind.STRING
        ? text.substring(1, text.length() - 1).replaceAll("\\\\([\"'\\\\])", "$1")
        : text;
  }

  /** A token in this one's place. */
  public Token replacedBy(Kind otherKind, String otherText) {
    return new Token(otherKind, otherText, source, start, line, column, spaced);
  }

  public InputException error(String reason) {
    return new InputException(place(), reason);
  }

  /** How a message refers to this token. */
  public String shown() {
    String brief = text.length() > 40 ? text.substring(0, 40) + "..." : text;
    return switch (kind) {
      case END_OF_FILE -> "the end of the file";
      case STRING -> brief.replace('\n', ' ');
      default ->
          text.matches("[\\p{Z}\\p{Cf}]")
              ? "a no-break space or another invisible character"
              : '"' + brief + '"';
    };
  }
}
