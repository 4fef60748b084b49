package io.credence.drools.internal.translate.parse;

import io.credence.drools.spi.source.Source;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What {@link FileScanner} found in one file: its constructs, and what they can refer to. */
public final class RuleFile {
  /** The package that Drools gives to a file that names none. */
  static final String DEFAULT_PACKAGE = "defaultpkg";

  /** A {@code declare} or an {@code uncertain} type, with the name of each field's type. */
  public record Declared(
      Token name, String qualifiedName, @Nullable String parent, Map<String, String> fields) {}

  /** A {@code function}, with the names of its result's type and its parameters' types. */
  public record Function(String name, String result, List<String> parameters) {}

  /** An ordinary rule; {@code header} is at the token after its name. */
  public record OrdinaryRule(Token name, Cursor header) {}

  public final Source source;

  /** Just the end of the file, for plain DRL that the lexer cannot read. */
  public List<Token> tokens = DrlLexer.tokens(new Source("", ""));

  public String packageName = DEFAULT_PACKAGE;
  public @Nullable RuleUnit unit;
  public final List<String> imports = new ArrayList<>();

  /** The class of each imported accumulate function, by its name. */
  public final Map<String, String> accumulateFunctions = new LinkedHashMap<>();

  public final Map<String, String> globals = new LinkedHashMap<>();
  public final List<Declared> types = new ArrayList<>();
  public final Map<String, List<Token>> queries = new LinkedHashMap<>();
  public final List<Function> functions = new ArrayList<>();

  /** What {@code import static} and {@code import function} name, perhaps ending in a star. */
  public final List<String> staticImports = new ArrayList<>();

  public final List<OrdinaryRule> ordinaryRules = new ArrayList<>();
  public final List<Attribute> attributes = new ArrayList<>();
  public final List<Construct> constructs = new ArrayList<>();

  /** The tokens of each statement of plain DRL, from its keyword on. */
  public final List<List<Token>> plainStatements = new ArrayList<>();

  /** Whether events expire or stand in windows, which needs Drools' stream mode. */
  public boolean streams;

  RuleFile(Source source) {
    this.source = source;
  }

  /** The types that the file declares or imports by name, or that its uncertain rules name. */
  public Stream<String> typeNames() {
    return Stream.of(
            types.stream().map(Declared::qualifiedName),
            imports.stream().filter(name -> !name.endsWith("*")),
            uncertainRules().stream()
                .flatMap(rule -> rule.heads().stream())
                .map(Construct.Head::typeName),
            uncertainRules().stream()
                .flatMap(rule -> rule.conditions().patterns())
                .map(Condition.Pattern::typeName))
        .flatMap(names -> names)
        .distinct();
  }

  public String resourcePath() {
    String folder = packageName.equals(DEFAULT_PACKAGE) ? "" : packageName.replace('.', '/') + "/";
    return folder + source.baseName() + (source.isPlain() ? "" : ".drl");
  }

  public List<Construct.Rule> uncertainRules() {
    return constructs.stream()
        .filter(Construct.Rule.class::isInstance)
        .map(Construct.Rule.class::cast)
        .toList();
  }
}
