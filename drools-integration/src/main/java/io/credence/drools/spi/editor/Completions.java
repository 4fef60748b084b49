package io.credence.drools.spi.editor;

import io.credence.drools.internal.translate.check.ExactProperty;
import io.credence.drools.internal.translate.check.PackageScope;
import io.credence.drools.internal.translate.check.RuleChecks;
import io.credence.drools.internal.translate.check.RuleType;
import io.credence.drools.internal.translate.parse.Construct;
import io.credence.drools.internal.translate.parse.RuleFile;
import io.credence.drools.internal.translate.parse.Token;
import io.credence.drools.spi.editor.Navigator.Proposal;
import io.credence.drools.spi.editor.Navigator.Role;
import io.credence.drools.spi.editor.Surroundings.Part;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** What may be typed at one position. */
final class Completions {
  private static final String STATEMENTS =
      "uncertain rule,uncertain fact,uncertain label,uncertain,evidence rule,total,rule,declare,"
          + "query,function,import,global,package";
  private static final String VALUES = "observed,beta,opinion,probability,odds";
  private static final String CONDITIONS = "not,exists,forall,accumulate,eval,or,and,from";
  private static final String ATTRIBUTES =
      "salience,no-loop,lock-on-active,agenda-group,activation-group,auto-focus,timer";

  private final Map<String, Proposal> found = new LinkedHashMap<>();
  private final Surroundings at;
  private final PackageScope scope;
  private final List<RuleFile> files;

  private Completions(Surroundings at, PackageScope scope, List<RuleFile> files) {
    this.at = at;
    this.scope = scope;
    this.files = files;
  }

  /** {@code newLine} says that the position is on a later line than the token before it. */
  static List<Proposal> of(
      Surroundings at, boolean newLine, PackageScope scope, List<RuleFile> files) {
    Completions all = new Completions(at, scope, files);
    if (at.back(1).equals(".")) {
      at.owner().ifPresent(all::members);
    } else if (at.back(1).equals("label")
        && at.isUncertain()
        && at.before.size() > 2
        && !at.inBrackets()) {
      all.labels();
    } else if (at.part == Part.HEADER) {
      all.header();
    } else if (at.part == Part.CONDITIONS) {
      all.conditions();
    } else if (at.part == Part.CONSEQUENCE) {
      all.consequence();
    } else if (at.part == Part.DECLARATION) {
      all.declaration();
    } else {
      all.outside(newLine);
    }
    return List.copyOf(all.found.values());
  }

  private void outside(boolean newLine) {
    boolean begun = at.isUncertain() && at.before.stream().noneMatch(token -> token.is("end"));
    if (begun && at.before.size() == 1) {
      keywords(at.text(0).equals("evidence") ? "rule" : "rule,fact,label");
    } else if (begun && at.text(1).equals("fact") && at.before.size() == 2) {
      types(true);
    } else if (begun && (at.text(1).equals("fact") || at.text(1).equals("label"))) {
      label(at.text(1).equals("fact") ? VALUES + ",label" : VALUES + ",base rate");
    } else if (begun && at.inBrackets()) {
      declaration();
    } else if (begun) {
      keywords("base rate");
    }
    if (at.before.isEmpty() || at.back(1).equals("end") || (newLine && !at.inBrackets())) {
      keywords(STATEMENTS);
    }
  }

  private void declaration() {
    if (at.back(1).equals(":") || at.back(1).equals("extends")) {
      keywords("int,long,double,boolean,String");
      types(false);
    } else if (!at.inBrackets()) {
      keywords("end");
    }
  }

  private void header() {
    if (at.text(0).equals("total")) {
      keywords(at.inBrackets() ? "" : "per,of,when");
    } else if (at.text(0).equals("uncertain")) {
      label(VALUES + ",label,extends,enabled,dialect,when");
    } else {
      keywords(at.text(0).equals("evidence") ? "likelihood" : ATTRIBUTES);
      keywords("extends,enabled,dialect,when");
    }
  }

  /** The words that begin a label, or go on with the one that has begun. */
  private void label(String first) {
    if (at.inBrackets()) {
      keywords(!at.call().equals("odds") ? "" : at.back(1).equals("(") ? "unknown" : "to");
    } else if (at.back(2).equals("observed")) {
      keywords("of,in");
    } else {
      boolean labelled =
          at.before.stream()
              .skip(2)
              .map(Token::text)
              .anyMatch(List.of((VALUES + ",label").split(","))::contains);
      keywords(labelled ? first.replace(VALUES, "for,per") : first);
    }
  }

  private void conditions() {
    String pattern = at.patternName().orElse(null);
    if (pattern == null) {
      types(false);
      scope
          .files()
          .forEach(file -> file.queries.keySet().forEach(name -> add(name, Role.TYPE, "query")));
      keywords(CONDITIONS + (at.isUncertain() ? ",at least" : ""));
      keywords(at.text(0).equals("total") || at.text(0).equals("query") ? "end" : "then");
    } else {
      at.owner().ifPresent(this::members);
      if (!at.isUncertain() && scope.isUncertain(pattern) && ExactProperty.isOf(pattern, scope)) {
        add(ExactProperty.NAME, Role.FIELD, "of a conclusion");
      }
    }
    if (at.inBrackets()) {
      variables();
    }
  }

  private void consequence() {
    if (at.inBrackets() || !at.isUncertain()) {
      variables();
    }
    if (!at.isUncertain()) {
      types(false);
      keywords("insert,insertLogical,modify,update,delete,new,end");
    } else if (!at.inBrackets()) {
      types(true);
      keywords(
          at.text(0).equals("evidence") ? "not,end" : "not,one of,one per,weight,probability,end");
    }
  }

  /** Only an ordinary rule may read what was concluded. */
  private void members(RuleType type) {
    for (String field : type.fieldNames()) {
      if (type.property(field).isPresent() || type.typeOfMember(field).isPresent()) {
        add(
            field,
            Role.FIELD,
            type instanceof RuleType.Declared own
                ? own.declaration().fields().getOrDefault(field, "")
                : "");
      }
    }
    if (type.isUncertain() && !at.isUncertain()) {
      Stream.concat(RuleChecks.RESULTS.stream(), Stream.of("chanceAbove"))
          .forEach(name -> add(name, Role.FIELD, "of a conclusion"));
    }
  }

  private void types(boolean uncertainOnly) {
    scope.files().stream()
        .flatMap(RuleFile::typeNames)
        .map(name -> name.substring(name.lastIndexOf('.') + 1))
        .forEach(name -> type(name, uncertainOnly));
    // A star imports the types that the files of another package declare.
    files.forEach(file -> file.types.forEach(type -> type(type.name().text(), uncertainOnly)));
  }

  private void type(String name, boolean uncertainOnly) {
    scope
        .type(name)
        .filter(type -> type.isUncertain() || !uncertainOnly)
        .ifPresent(type -> add(name, Role.TYPE, Navigator.signature(name, type)));
  }

  private void labels() {
    for (RuleFile file : files) {
      for (Construct construct : file.constructs) {
        if (construct instanceof Construct.NamedLabel label) {
          Token first = label.value().first();
          add(
              label.name().text(),
              Role.LABEL,
              first.source().text().substring(first.start(), label.last().end()));
        }
      }
    }
  }

  private void variables() {
    at.variables.keySet().forEach(name -> add(name, Role.VARIABLE, ""));
    scope
        .files()
        .forEach(
            file ->
                file.globals.forEach((name, type) -> add(name, Role.VARIABLE, "global " + type)));
  }

  private void keywords(String words) {
    Stream.of(words.split(","))
        .filter(word -> !word.isEmpty())
        .forEach(word -> add(word, Role.KEYWORD, ""));
  }

  private void add(String text, Role role, String detail) {
    found.putIfAbsent(text, new Proposal(text, role, detail));
  }
}
