package io.credence.drools.spi.editor;

import io.credence.aproblog.InputException;
import io.credence.aproblog.Place;
import io.credence.beta.Opinion;
import io.credence.drools.internal.encoding.LabelForm;
import io.credence.drools.internal.translate.check.NamedLabels;
import io.credence.drools.internal.translate.check.PackageScope;
import io.credence.drools.internal.translate.check.RuleBaseTraps;
import io.credence.drools.internal.translate.check.RuleType;
import io.credence.drools.internal.translate.parse.Construct;
import io.credence.drools.internal.translate.parse.RuleFile;
import io.credence.drools.internal.translate.parse.Token;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Answers questions about the positions in one file, which are offsets in its text. */
public final class Navigator {
  /** What a proposal stands for. */
  public enum Role {
    KEYWORD,
    TYPE,
    FIELD,
    VARIABLE,
    LABEL
  }

  /** Something that may be typed, with a few words about it or none. */
  public record Proposal(String text, Role role, String detail) {}

  /** Paragraphs of plain text about the characters from {@code start} up to {@code end}. */
  public record Description(int start, int end, List<String> paragraphs) {}

  private final EditedFile file;
  private final List<RuleFile> files;
  private final PackageScope scope;

  /** For a file, among the others that it is built with. */
  public Navigator(EditedFile file, List<EditedFile> others, ClassLoader classes) {
    this.file = file;
    files = Stream.concat(Stream.of(file), others.stream()).map(each -> each.parsed).toList();
    scope = Objects.requireNonNull(PackageScope.of(files, classes).get(file.parsed.packageName));
  }

  static String signature(String name, RuleType type) {
    String fields = String.join(", ", type.fieldNames());
    return (type.isUncertain() ? "uncertain " : "")
        + name
        + (fields.isEmpty() ? "()" : "( " + fields + " )");
  }

  /** All that fits at the offset. The editor narrows it down by what has been typed. */
  public List<Proposal> complete(int offset) {
    if (file.isQuoted(offset)) {
      return List.of();
    }
    List<Token> before = file.before(offset);
    Token last = before.isEmpty() ? null : before.get(before.size() - 1);
    boolean newLine =
        last == null || last.source().text().substring(last.end(), offset).contains("\n");
    return Completions.of(new Surroundings(before, scope), newLine, scope, files);
  }

  /**
   * Where the name at the offset is declared. For a Java class that is its source file below a
   * source folder, such as {@code acme/Loan.java}, with no line.
   */
  public Optional<Place> definition(int offset) {
    int index = file.nameAt(offset);
    if (index < 0) {
      return Optional.empty();
    }
    Token name = file.tokens.get(index);
    Surroundings at = new Surroundings(file.before(name.start() + 1), scope);
    Optional<Place> member = at.owner().flatMap(type -> fieldOf(type, name.text()));
    if (at.back(1).equals(".") && member.isPresent()) {
      return member;
    }
    Optional<Construct.NamedLabel> label =
        at.back(1).equals("label") || at.back(1).equals(".")
            ? labelCalled(index)
            : Optional.empty();
    return label
        .map(found -> found.name().place())
        .or(() -> variable(name, offset))
        .or(() -> member)
        .or(
            () ->
                name.isWord()
                    ? scope.type(qualified(index)).map(Navigator::placeOf)
                    : Optional.empty())
        .or(() -> statementCalled(name.unquoted()));
  }

  /** A label stands before the conditions that bind its variables, so all of the rule counts. */
  private Optional<Place> variable(Token name, int offset) {
    int end =
        file.parsed.uncertainRules().stream()
            .filter(rule -> rule.first().start() <= offset && offset <= rule.last().end())
            .mapToInt(rule -> rule.last().start())
            .findFirst()
            .orElse(name.end() + 3);
    return Optional.ofNullable(
            new Surroundings(file.before(Math.max(end, offset)), scope).variables.get(name.text()))
        .map(Token::place);
  }

  private List<Token> path(int last) {
    int first = last;
    while (first > 1 && file.tokens.get(first - 1).is(".") && file.tokens.get(first - 2).isWord()) {
      first -= 2;
    }
    return file.tokens.subList(first, last + 1);
  }

  private String qualified(int last) {
    return Token.join(path(last)).replace(" ", "");
  }

  private Optional<Construct.NamedLabel> labelCalled(int last) {
    return named(path(last));
  }

  private Optional<Construct.NamedLabel> named(List<Token> name) {
    try {
      return Optional.of(new NamedLabels(files).find(name, file.parsed.packageName).label());
    } catch (InputException unknown) {
      return Optional.empty();
    }
  }

  private static Place placeOf(RuleType type) {
    return type instanceof RuleType.Declared declared
        ? declared.declaration().name().place()
        : Place.of(
            ((RuleType.Loaded) type).type().getName().replaceFirst("\\$.*", "").replace('.', '/')
                + ".java");
  }

  private Optional<Place> fieldOf(RuleType type, String field) {
    if (!(type instanceof RuleType.Declared declared)) {
      return type.fieldNames().contains(field) ? Optional.of(placeOf(type)) : Optional.empty();
    } else if (!declared.declaration().fields().containsKey(field)) {
      return Optional.ofNullable(declared.parent()).flatMap(parent -> fieldOf(parent, field));
    }
    Token name = declared.declaration().name();
    return files.stream()
        .filter(each -> each.source.equals(name.source()))
        .flatMap(each -> each.tokens.stream())
        .filter(token -> token.start() > name.start() && token.is(field))
        .map(Token::place)
        .findFirst();
  }

  /** A rule, a query, a function or a global. */
  private Optional<Place> statementCalled(String name) {
    List<Token> names = new ArrayList<>();
    for (RuleFile each : scope.files()) {
      each.uncertainRules().forEach(rule -> names.add(rule.name()));
      for (List<Token> statement : each.plainStatements) {
        String keyword = statement.get(0).text();
        if (keyword.equals("rule") || keyword.equals("query")) {
          names.add(statement.get(1));
        } else if (keyword.equals("global")) {
          names.add(statement.get(statement.size() - 1));
        } else if (keyword.equals("function")) {
          statement.stream()
              .takeWhile(token -> !token.is("("))
              .reduce((one, next) -> next)
              .ifPresent(names::add);
        }
      }
    }
    return names.stream()
        .filter(token -> token.unquoted().equals(name))
        .map(Token::place)
        .findFirst();
  }

  /** What the label at the offset means, or else the type there. */
  public Optional<Description> describe(int offset) {
    for (Construct construct : file.parsed.constructs) {
      Description found = null;
      if (construct instanceof Construct.NamedLabel named
          && covers(named.name(), named.last(), offset)) {
        found =
            new Description(named.name().start(), named.last().end(), words(named, named.use()));
      } else if (construct instanceof Construct.Rule rule) {
        found = ofRule(rule, offset);
      }
      if (found != null) {
        return Optional.of(found);
      }
    }
    int index = file.nameAt(offset);
    Token name = file.tokens.get(Math.max(0, index));
    return index < 0 || !name.isWord()
        ? Optional.empty()
        : scope
            .type(qualified(index))
            .filter(type -> type instanceof RuleType.Declared || type.isUncertain())
            .map(
                type ->
                    new Description(
                        name.start(), name.end(), List.of(signature(name.text(), type))));
  }

  private @Nullable Description ofRule(Construct.Rule rule, int offset) {
    Construct.Label label = rule.label();
    List<Token> name = rule.labelName();
    if (!name.isEmpty()) {
      Token first = file.parsed.tokens.get(file.parsed.tokens.indexOf(name.get(0)) - 1);
      Token last = name.get(name.size() - 1);
      return !covers(first, last, offset)
          ? null
          : named(name)
              .map(found -> words(found, rule.header().use().orElse(found.use())))
              .map(words -> new Description(first.start(), last.end(), words))
              .orElse(null);
    } else if (label == null) {
      return null;
    }
    boolean choice = label.form() == LabelForm.WEIGHTS || label.form() == LabelForm.PROBABILITIES;
    Token first =
        choice
            ? file.parsed.tokens.get(file.parsed.tokens.indexOf(label.first()) - 1)
            : label.first();
    if (!covers(first, label.last(), offset)) {
      return null;
    }
    Construct.Head head = rule.heads().get(0);
    double baseRate =
        scope
            .type(head.typeName())
            .filter(type -> head.holds())
            .map(RuleBaseTraps::baseRateOf)
            .orElse(Opinion.DEFAULT_BASE_RATE);
    List<String> heads =
        rule.keys() != null ? List.of() : rule.heads().stream().map(Navigator::textOf).toList();
    List<String> words =
        new ArrayList<>(LabelWords.of(label, rule.header().use(), baseRate, heads));
    if (label.form() == LabelForm.LIKELIHOOD && !head.holds()) {
      words.add("The head here is: not " + textOf(head) + ".");
    }
    words.addAll(learned(rule.name()));
    return new Description(first.start(), label.last().end(), words);
  }

  private List<String> words(Construct.NamedLabel named, Construct.Use use) {
    List<String> words =
        new ArrayList<>(LabelWords.of(named.value(), use, named.baseRate(), List.of()));
    words.add(
        "Every rule and fact with the label " + named.name().text() + " shares this unknown.");
    words.addAll(learned(named.name()));
    return words;
  }

  /** The rows of an {@code uncertain learned} say more than the label itself. */
  private List<String> learned(Token name) {
    long rows =
        files.stream()
            .flatMap(each -> each.constructs.stream())
            .flatMap(
                each ->
                    each instanceof Construct.Findings all ? all.rows().stream() : Stream.empty())
            .filter(row -> row.name().unquoted().equals(name.unquoted()) && !row.group().isEmpty())
            .count();
    return rows == 0
        ? List.of()
        : List.of(
            "That is for a new group: \"uncertain learned\" has the values of "
                + rows
                + " known ones.");
  }

  private static String textOf(Construct.Head head) {
    return head.arguments().stream()
        .map(Token::join)
        .collect(Collectors.joining(", ", head.typeName() + "(", ")"));
  }

  private static boolean covers(Token first, Token last, int offset) {
    return first.start() <= offset && offset <= last.end();
  }
}
