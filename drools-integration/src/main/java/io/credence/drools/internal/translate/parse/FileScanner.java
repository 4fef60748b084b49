package io.credence.drools.internal.translate.parse;

import io.credence.aproblog.InputException;
import io.credence.aproblog.spi.text.Spelling;
import io.credence.drools.UncertainFact;
import io.credence.drools.spi.source.Source;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Walks a file's statements. Of plain DRL it reads only the names, and leaves the rest to Drools.
 */
public final class FileScanner {
  private static final List<String> STATEMENTS =
      List.of(
          "uncertain",
          "evidence",
          "total",
          "rule",
          "declare",
          "query",
          "function",
          "import",
          "global",
          "package");
  private static final String NAME = "Write its name.";

  private final RuleFile file;
  private final @Nullable RuleUnit known;
  private Cursor in;

  private FileScanner(RuleFile file, @Nullable RuleUnit known) {
    this.known = known;
    this.file = file;
    this.in = new Cursor(file.tokens, 0);
  }

  public static RuleFile scan(Source source) {
    return scan(source, null);
  }

  /** The same, with the data sources of the unit that an earlier scan has found it to name. */
  public static RuleFile scan(Source source, @Nullable RuleUnit unit) {
    RuleFile file = new RuleFile(source);
    try {
      file.tokens = DrlLexer.tokens(source);
      new FileScanner(file, unit).statements();
    } catch (InputException fault) {
      // Drools judges plain DRL, and may accept more than this scanner does.
      if (!source.isPlain()) {
        throw fault;
      }
    }
    if (source.isPlain() && !file.constructs.isEmpty()) {
      throw file.constructs
          .get(0)
          .first()
          .error("a .drl file holds plain DRL only. Rename the file to end in .udrl.");
    }
    return file;
  }

  /** Whether a statement seems to begin this many tokens ahead. */
  static boolean atStatement(Cursor in, int ahead) {
    Token after = in.peek(ahead + 1);
    if (in.peek(ahead).is("total")) {
      return TotalParser.begins(in, ahead);
    }
    return STATEMENTS.contains(in.peek(ahead).text())
        && (after.isWord() || after.kind() == Token.Kind.STRING)
        && !after.is("instanceof");
  }

  private void statements() {
    for (Cursor all = in.fork(); !all.atEnd(); all.next()) {
      file.streams |=
          all.sees("over", "window", ":") || all.sees("@", "expires") || all.sees("@", "Expires");
    }
    while (!in.atEnd()) {
      if (in.sees("uncertain") || in.sees("evidence")) {
        construct(ConstructParser.parse(in));
      } else if (in.sees("total")) {
        construct(TotalParser.parse(in));
      } else if (Attribute.isNext(in)) {
        file.attributes.add(Attribute.parse(in));
      } else if (!in.accept(";")) {
        int start = in.position();
        plainStatement();
        file.plainStatements.add(in.since(start));
      }
    }
  }

  private void construct(Construct construct) {
    file.constructs.add(construct);
    if (construct instanceof Construct.UncertainType type) {
      Map<String, String> fields = new LinkedHashMap<>();
      type.fields().forEach((name, tokens) -> fields.put(name.text(), compact(tokens)));
      String name = file.packageName + "." + type.name().text();
      file.types.add(
          new RuleFile.Declared(type.name(), name, UncertainFact.class.getName(), fields));
    }
  }

  private void plainStatement() {
    Token keyword = in.next();
    switch (keyword.text()) {
      case "package" -> file.packageName = compact(in.qualifiedName("a package", NAME));
      case "unit" -> unit(in.qualifiedName("a name", NAME));
      case "expander" -> in.qualifiedName("a name", NAME);
      case "import" -> importStatement();
      case "global" -> {
        String type = compact(in.type("Write: global Type name."));
        file.globals.put(in.word("the global's name", NAME).text(), type);
      }
      case "function" -> function();
      case "declare" -> declaration(keyword);
      case "query" -> file.queries.put(in.next().unquoted(), body(keyword));
      case "rule" -> {
        file.ordinaryRules.add(new RuleFile.OrdinaryRule(in.next(), in.fork()));
        body(keyword);
      }
      default ->
          throw keyword.error(
              "a statement cannot begin with %s. %s"
                  .formatted(
                      keyword.shown(),
                      Spelling.nearest(keyword.text(), STATEMENTS)
                          .map(word -> "Did you mean \"" + word + "\"?")
                          .orElse("Begin it with one of " + String.join(", ", STATEMENTS) + ".")));
    }
  }

  private void unit(List<Token> name) {
    file.unit =
        known != null ? known : new RuleUnit(name.get(name.size() - 1), compact(name), Map.of());
    file.tokens = SourcePaths.asPatterns(file.tokens, known);
    in = new Cursor(file.tokens, in.position());
  }

  private void importStatement() {
    boolean accumulate = in.peek(1).isWord() && (in.accept("accumulate") || in.accept("acc"));
    boolean member = in.peek(1).isWord() && (in.accept("static") || in.accept("function"));
    String name = compact(in.qualifiedName("what to import", NAME));
    if (in.accept(".", "*")) {
      name += ".*";
    }
    if (accumulate) {
      file.accumulateFunctions.put(in.word("the function's name", NAME).text(), name);
    } else {
      (member ? file.staticImports : file.imports).add(name);
    }
  }

  private void function() {
    String remedy = "Write: function double name( double x ) { ... }.";
    String result = in.peek(1).is("(") ? "void" : compact(in.type(remedy));
    String name = in.word("the function's name", remedy).text();
    List<String> parameters = new ArrayList<>();
    for (boolean more = in.accept("("); more && in.peek().isWord(); more = in.accept(",")) {
      in.accept("final");
      String type = compact(in.type(remedy));
      in.accept(".", ".", ".");
      if (in.peek().isWord()) {
        in.next();
      }
      while (in.accept("[", "]")) {
        type += "[]";
      }
      parameters.add(type);
    }
    file.functions.add(new RuleFile.Function(name, result, parameters));
    while (!in.sees("{")) {
      if (in.atEnd()) {
        throw in.expected("\"{\"", "Give the function a body.");
      }
      in.next();
    }
    in.bracketed();
  }

  private void declaration(Token keyword) {
    boolean named = in.peek(1).isWord() && !in.peek(1).is("end") && !in.peek(2).is(":");
    if (in.sees("entry", "-", "point") || (named && in.sees("window"))) {
      body(keyword);
      return;
    }
    if (named && Set.of("enum", "trait", "type").contains(in.peek().text())) {
      in.next();
    }
    List<Token> name = in.qualifiedName("the type's name", NAME);
    String parent = in.accept("extends") ? compact(in.qualifiedName("a type", NAME)) : null;
    Map<String, String> fields = new LinkedHashMap<>();
    while (!in.sees("end") || in.peek(1).is(":") || in.peek(-1).is(".")) {
      if (in.atEnd() || atRule()) {
        throw neverEnds(keyword);
      }
      if (in.peek().opens()) {
        in.bracketed();
      } else if (in.peek().isWord() && in.peek(1).is(":") && in.peek(2).isWord()) {
        String field = in.next().text();
        in.next();
        fields.put(field, compact(in.type("Write: name : Type.")));
      } else {
        in.next();
      }
    }
    in.next();
    String qualified = name.size() > 1 ? compact(name) : file.packageName + "." + compact(name);
    file.types.add(new RuleFile.Declared(name.get(name.size() - 1), qualified, parent, fields));
  }

  /** The tokens up to the {@code end} of a rule or a query, which is passed. */
  private List<Token> body(Token keyword) {
    int start = in.position();
    while (!atEndOfBody()) {
      if (in.atEnd() || atRule()) {
        throw neverEnds(keyword);
      }
      in.next();
    }
    List<Token> body = in.since(start);
    in.next();
    return body;
  }

  /** A consequence may use {@code end} as a name, so what follows the word decides. */
  private boolean atEndOfBody() {
    if (!in.sees("end") || in.peek(-1).is(".")) {
      return false;
    }
    int ahead = in.peek(1).is(";") ? 2 : 1;
    Token next = in.peek(ahead);
    int line = in.peek().line();
    boolean afterStatement = in.peek(-1).is(";") || in.peek(-1).is("}") || in.peek(-1).is("then");
    boolean alone = in.peek(-1).line() < line && next.line() > line && ahead == 1;
    return next.kind() == Token.Kind.END_OF_FILE
        || atStatement(in, ahead)
        || (next.isWord() && (alone || afterStatement));
  }

  private boolean atRule() {
    int ahead = in.sees("uncertain") || in.sees("evidence") ? 1 : 0;
    return (in.peek(ahead).is("rule") || TotalParser.begins(in, ahead))
        && in.peek(ahead + 1).kind() == Token.Kind.STRING;
  }

  private static InputException neverEnds(Token keyword) {
    return keyword.error(
        "this %s has no \"end\". Add one after its last line.".formatted(keyword.text()));
  }

  private static String compact(List<Token> tokens) {
    return Token.join(tokens).replace(" ", "");
  }
}
