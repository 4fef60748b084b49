package io.credence.drools.spi.editor;

import io.credence.aproblog.InputException;
import io.credence.drools.internal.translate.parse.Construct;
import io.credence.drools.internal.translate.parse.DrlLexer;
import io.credence.drools.internal.translate.parse.FileScanner;
import io.credence.drools.internal.translate.parse.RuleFile;
import io.credence.drools.internal.translate.parse.Token;
import io.credence.drools.spi.source.Source;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A rule file as far as it can be read. A statement with an error is blanked out, so that the rest
 * parses, with every token still in its place.
 */
public final class EditedFile {
  /** A comment or a string. One that is not closed ends with its line, or its file. */
  private static final Pattern QUOTED =
      Pattern.compile(
          "//[^\\n]*+|/\\*(?:[^*]++|\\*(?!/))*+(\\*/)?"
              + "|\"(?:[^\"\\\\\\n]++|\\\\.)*+(\")?|'(?:[^'\\\\\\n]++|\\\\.)*+(')?");

  private static final Set<String> STATEMENTS =
      Set.of(
          "uncertain evidence total rule declare query function import global package".split(" "));

  final RuleFile parsed;

  /** All its tokens, also those of the statements with errors. The last is the end of the file. */
  final List<Token> tokens;

  /** The index of the token with which each statement begins. */
  private final List<Integer> starts = new ArrayList<>();

  private final String text;

  /** Reads any text. */
  public EditedFile(Source source) {
    text = source.text();
    char[] readable = text.toCharArray();
    for (Matcher piece = QUOTED.matcher(text); piece.find(); ) {
      if (!isClosed(piece)) {
        blank(readable, piece.start(), piece.end());
      }
    }
    tokens = DrlLexer.tokens(new Source(source.name(), new String(readable)));
    for (int at = 0; at + 1 < tokens.size(); at++) {
      if (beginsStatement(at)) {
        starts.add(at);
      }
    }
    parsed = repaired(source.name(), readable);
  }

  private static boolean isClosed(Matcher piece) {
    return piece.group(1) != null || piece.group(2) != null || piece.group(3) != null;
  }

  static void blank(char[] text, int start, int end) {
    for (int at = start; at < end; at++) {
      text[at] = text[at] == '\n' ? '\n' : ' ';
    }
  }

  /** A keyword that begins its line or follows an {@code end}, and is not used as a name. */
  private boolean beginsStatement(int at) {
    Token token = tokens.get(at);
    Token next = tokens.get(at + 1);
    Token before = at == 0 ? null : tokens.get(at - 1);
    return STATEMENTS.contains(token.text())
        && next.kind() != Token.Kind.SYMBOL
        && next.kind() != Token.Kind.NUMBER
        && (before == null || before.line() < token.line() || before.is("end") || before.is(";"));
  }

  private RuleFile repaired(String name, char[] readable) {
    if (!parses(name, new String(readable))) {
      for (int i = 0; i <= starts.size(); i++) {
        int start = i == 0 ? 0 : tokens.get(starts.get(i - 1)).start();
        int end = i == starts.size() ? readable.length : tokens.get(starts.get(i)).start();
        // What is being typed may follow a whole statement, so the last lines go first.
        int kept = end;
        for (int tries = 0;
            kept > start && !parses(name, new String(readable, start, kept - start));
            tries++) {
          String part = new String(readable, start, kept - start).stripTrailing();
          kept = tries < 3 ? start + Math.max(0, part.lastIndexOf('\n')) : start;
        }
        blank(readable, kept, end);
      }
    }
    String whole = new String(readable);
    return FileScanner.scan(new Source(name, parses(name, whole) ? whole : ""));
  }

  private static boolean parses(String name, String text) {
    try {
      FileScanner.scan(new Source(name, text));
      return true;
    } catch (InputException fault) {
      return false;
    }
  }

  /** The qualified names of its types and rules, which no other file of a build may have. */
  public Set<String> names() {
    Set<String> names = new HashSet<>();
    parsed.types.stream()
        .filter(type -> type.parent() != null || !type.fields().isEmpty())
        .forEach(type -> names.add(type.qualifiedName()));
    parsed.ordinaryRules.forEach(
        rule -> names.add(parsed.packageName + " " + rule.name().unquoted()));
    parsed.uncertainRules().stream()
        .filter(rule -> rule.kind() != Construct.Kind.FACT)
        .forEach(rule -> names.add(parsed.packageName + " " + rule.name().unquoted()));
    return names;
  }

  /** Whether it names something that the other file declares or imports, and it does not. */
  public boolean uses(EditedFile other) {
    Set<String> wanted = other.declared();
    wanted.removeAll(declared());
    return tokens.stream().anyMatch(token -> wanted.contains(token.unquoted()));
  }

  private Set<String> declared() {
    Set<String> names = new HashSet<>(parsed.globals.keySet());
    names.addAll(parsed.queries.keySet());
    parsed.types.forEach(type -> names.add(type.name().text()));
    parsed.imports.forEach(name -> names.add(name.substring(name.lastIndexOf('.') + 1)));
    parsed.functions.forEach(function -> names.add(function.name()));
    parsed.ordinaryRules.forEach(rule -> names.add(rule.name().unquoted()));
    for (Construct construct : parsed.constructs) {
      if (construct instanceof Construct.NamedLabel label) {
        names.add(label.name().text());
      } else if (construct instanceof Construct.Rule rule) {
        names.add(rule.name().unquoted());
      }
    }
    return names;
  }

  /** Whether the offset lies inside a comment or a string. */
  boolean isQuoted(int offset) {
    for (Matcher piece = QUOTED.matcher(text); piece.find() && piece.start() < offset; ) {
      if (offset < piece.end() || (offset == piece.end() && !isClosed(piece))) {
        return true;
      }
    }
    return false;
  }

  /** The index of the word or string that touches the offset; -1 if there is none. */
  int nameAt(int offset) {
    for (int at = 0; at < tokens.size() && tokens.get(at).start() <= offset; at++) {
      Token token = tokens.get(at);
      if (offset <= token.end() && (token.isWord() || token.kind() == Token.Kind.STRING)) {
        return at;
      }
    }
    return -1;
  }

  /** The tokens of the statement around the offset, up to the word that is being typed there. */
  List<Token> before(int offset) {
    int end = 0;
    while (end + 1 < tokens.size()
        && (tokens.get(end).end() < offset
            || (tokens.get(end).end() == offset && !tokens.get(end).isWord()))) {
      end++;
    }
    int start = 0;
    for (int each : starts) {
      start = each < end ? each : start;
    }
    return tokens.subList(start, end);
  }
}
