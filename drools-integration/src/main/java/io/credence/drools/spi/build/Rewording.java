package io.credence.drools.spi.build;

import io.credence.aproblog.Place;
import io.credence.aproblog.spi.text.Spelling;
import io.credence.drools.internal.translate.check.TakenNames;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Says Drools' commonest errors again with a remedy, and names the text that each is about. */
final class Rewording {
  static final String COMPILATION = "Rule Compilation error";

  /**
   * An error in other words.
   *
   * @param trail pieces of text, each the first of its kind after the last, that lead to the fault
   */
  record Result(String reason, List<String> trail) {
    Result(String reason, String... trail) {
      this(reason, List.of(trail));
    }

    /** Drools gives no column, and for a consequence only the line where its rule begins. */
    Place place(Translation file, int line) {
      return file.locate(line, trail);
    }
  }

  private record Where(Translation file, int line) {}

  private record Form(Pattern pattern, BiFunction<MatchResult, Where, Result> reword) {
    Form(String regex, BiFunction<MatchResult, Where, Result> reword) {
      this(Pattern.compile(regex, Pattern.DOTALL), reword);
    }
  }

  private static final List<Form> FORMS =
      List.of(
          new Form(
              "(?:Unable to resolve ObjectType|Cannot resolve type|Unable to find class) '([\\w.$]+)",
              (m, at) -> unknownType(m.group(1), at.file())),
          new Form(
              "([\\w.$]+) cannot be resolved to a type",
              (m, at) -> unknownType(m.group(1), at.file())),
          new Form(
              "New declaration of (?:java\\.lang|org\\.kie)[a-z.]*\\.(\\w+) |Wrong redeclaration of type (\\w+)",
              (m, at) -> redeclared(m.group(m.group(1) == null ? 2 : 1))),
          new Form(
              "Error importing : '([\\w.$]+)'",
              (m, at) ->
                  new Result(
                      "%s cannot be imported. Correct the name, or put its class on the class path."
                          .formatted(m.group(1)),
                      m.group(1))),
          new Form(
              "strict-mode: \\S*KnowledgeHelper\\.([\\w$]+)\\(\\)", (m, at) -> unbound(m.group(1))),
          new Form(
              "strict-mode: ([\\w.$]+)\\.([\\w$]+)\\(\\)",
              (m, at) -> unknownField(m.group(1), m.group(2), at.file())),
          new Form(
              "Field Reader does not exist for declaration '([\\w$]+)' in '\\1 ?:=? ?([\\w.]+)",
              (m, at) -> unknownBinding(m.group(1), m.group(2), at)),
          new Form(
              "([\\w$]+) cannot be resolved or is not a field",
              (m, at) ->
                  new Result(
                      "there is no field %s here. Correct the name, or call its getter."
                          .formatted(m.group(1)),
                      ". " + m.group(1))),
          new Form("(?<![\\w.$])([\\w$]+) cannot be resolved", (m, at) -> unbound(m.group(1))),
          new Form(
              "The constructor (\\w+)\\((.*?)\\) is undefined",
              (m, at) ->
                  new Result(
                      "%s cannot be made from (%s). Give values of its fields' types, in order."
                          .formatted(m.group(1), m.group(2)),
                      "then",
                      m.group(1))),
          new Form(
              "The method (\\w+)\\([^)]*\\) in the type Draft is not applicable for the arguments \\((.*?)\\)",
              (m, at) ->
                  new Result(
                      "%s cannot take (%s). Give it numbers."
                          .formatted(
                              m.group(1).equals("adds") ? "a total's amount" : m.group(1),
                              m.group(2)),
                      m.group(1))),
          new Form(
              "The method (\\w+)\\(([^)]*)\\) is undefined for the type (\\w+)",
              (m, at) -> unknownMethod(m.group(1), m.group(2), m.group(3), at.file())),
          new Form(
              "(?i)predicate '([\\w$.]+)' must be a Boolean expression",
              (m, at) ->
                  new Result(
                      "%s alone is no constraint: only a head takes values by their order. Compare it with a field, as in: field == %1$s."
                          .formatted(m.group(1)),
                      m.group(1))),
          new Form(
              "Duplicate declaration for variable '([\\w$]+)'",
              (m, at) ->
                  new Result(
                      "%s is bound already. Compare with it, using ==, or choose another name."
                          .formatted(m.group(1)),
                      m.group(1) + " :")),
          new Form(
              "Unable to find @Positional field \\d+ for class (\\w+)",
              (m, at) ->
                  new Result(
                      "%s has fewer positional fields than are given here. Name the fields instead."
                          .formatted(m.group(1)),
                      m.group(1))),
          new Form(
              "\\[ERR \\d+\\] Line \\d+:\\d+ (.*?)(?: in rule .*)?$",
              (m, at) ->
                  new Result(
                      "Drools cannot parse this line (%s). Check its brackets, commas and operators."
                          .formatted(m.group(1)))));

  private Rewording() {}

  /** The error that Drools gave for this line of the source, or for none if it is 0. */
  static Result of(String text, Translation file, int line) {
    for (Form form : FORMS) {
      Matcher matcher = form.pattern().matcher(text);
      if (matcher.find()) {
        return form.reword().apply(matcher, new Where(file, line));
      }
    }
    String plain =
        text.replace(COMPILATION, "")
            .replaceAll("(?s)\\[Near :.*", "")
            .replaceAll(" \\(credence [^)]*\\)|, this != null", "")
            .replaceAll(
                ",? ?io\\.credence[\\w.]*\\.(Supertype\\.\\w+|Grounder\\.servesAlone)\\([^)]*\\)",
                "")
            .replaceAll("io\\.credence[\\w.]*\\.RealOperand\\.of", "")
            .replaceAll(
                "Expression (\\$credence|io\\.credence[\\w.]*Grounder)\\.match.*",
                "the head or the label:")
            .replaceAll("\\s+", " ")
            .strip();
    String reason =
        "Drools cannot build this: %s. Correct the rule or declaration that begins here.";
    return new Result(reason.formatted(plain.replaceFirst("\\.$", "")));
  }

  private static Result unknownType(String type, Translation file) {
    return new Result(
        "there is no type %s. %s".formatted(type, file.remedyForUnknownType(type)), type);
  }

  private static Result redeclared(String type) {
    return new Result(
        TakenNames.owner(type)
            .map(
                owner ->
                    "Drools takes this %s for %s. Choose another name, or declare it in a .udrl file."
                        .formatted(type, owner))
            .orElse(
                type
                    + " exists already, with other fields. Choose another name, or make the fields agree."),
        type);
  }

  private static Result unknownMethod(
      String name, String arguments, String owner, Translation file) {
    String reason =
        file.isUncertain(name)
            ? "%s is uncertain, so an ordinary rule cannot conclude it. Write \"uncertain rule\" for \"rule\"."
                .formatted(name)
            : "there is no method %s(%s)%s. Correct its name or its arguments."
                .formatted(name, arguments, owner.startsWith("Rule_") ? "" : " in " + owner);
    return file.isUncertain(name)
        ? new Result(reason, "then", name + "(")
        : new Result(reason, name + "(");
  }

  private static Result unbound(String variable) {
    return new Result(
        "%s is not bound here. Bind it in an earlier pattern, outside any \"not\" or \"exists\" and in each branch of an \"or\", or declare it as a global."
            .formatted(variable),
        variable);
  }

  private static Result unknownBinding(String variable, String field, Where at) {
    List<String> trail = List.of(variable + " :", field);
    String type = at.file().patternAround(at.line(), trail);
    return new Result(unknownField(type, field, at.file()).reason(), trail);
  }

  private static Result unknownField(String type, String field, Translation file) {
    if (field.startsWith("$")) {
      return unbound(field);
    }
    String simple = type.replaceFirst(".*[.$]", "");
    List<String> fields = file.propertiesOf(type);
    Optional<String> owner = file.builtIn(type);
    if (owner.isPresent() && Spelling.nearest(field, fields).isEmpty()) {
      return new Result(
          "%s here means %s, which has no field %s. If you mean a type of your own, declare it or import it."
              .formatted(simple, owner.get(), field),
          field);
    }
    String remedy =
        Spelling.nearest(field, fields)
            .map(near -> "Did you mean " + near + "?")
            .orElse(
                fields.isEmpty()
                    ? "Correct the name."
                    : "It has " + String.join(", ", fields) + ".");
    return new Result("%s has no field %s. %s".formatted(simple, field, remedy), field);
  }
}
