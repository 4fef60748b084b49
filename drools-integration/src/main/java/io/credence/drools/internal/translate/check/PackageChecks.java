package io.credence.drools.internal.translate.check;

import io.credence.drools.internal.translate.parse.Attribute;
import io.credence.drools.internal.translate.parse.Construct;
import io.credence.drools.internal.translate.parse.Cursor;
import io.credence.drools.internal.translate.parse.RuleFile;
import io.credence.drools.internal.translate.parse.Token;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** Refuses clashes among the files of one package, some of which Drools would settle in silence. */
public final class PackageChecks {
  private PackageChecks() {}

  public static void check(PackageScope scope) {
    if (scope.files().stream().anyMatch(file -> !file.source.isPlain())) {
      scope.attributes().forEach(Attribute::refuseIfInherited);
    }
    ruleNames(scope);
    Map<String, Construct.UncertainType> seen = new HashMap<>();
    for (RuleFile file : scope.files()) {
      for (Construct construct : file.constructs) {
        if (construct instanceof Construct.UncertainType type) {
          Construct.UncertainType first = seen.putIfAbsent(type.name().text(), type);
          if (first != null && !Objects.equals(first.baseRate(), type.baseRate())) {
            throw declaredTwice(type.name(), first.name());
          }
          type(type, file, scope);
        }
      }
    }
  }

  private static void ruleNames(PackageScope scope) {
    Map<String, Token> names = new HashMap<>();
    Set<String> uncertain = new HashSet<>();
    for (RuleFile file : scope.files()) {
      List<Token> inFile = new ArrayList<>();
      file.ordinaryRules.forEach(rule -> inFile.add(rule.name()));
      for (Construct.Rule rule : file.uncertainRules()) {
        if (rule.kind() != Construct.Kind.FACT && rule.sum() == null) {
          inFile.add(rule.name());
          uncertain.add(rule.name().unquoted());
        }
      }
      inFile.sort((one, other) -> Integer.compare(one.start(), other.start()));
      for (Token name : inFile) {
        Token first = names.putIfAbsent(name.unquoted(), name);
        if (first != null && !(first.source().isPlain() && name.source().isPlain())) {
          throw name.error(
              "there is a rule %s in this package already, at %s. Rename one of them."
                  .formatted(name.shown(), first.place()));
        }
      }
    }
    for (RuleFile file : scope.files()) {
      for (RuleFile.OrdinaryRule rule : file.ordinaryRules) {
        refuseAtLeast(rule.header().fork());
        Token parent = rule.header().peek(1);
        if (rule.header().sees("extends") && uncertain.contains(parent.unquoted())) {
          throw parent.error(
              "an ordinary rule cannot extend %s, which is an uncertain or evidence rule. Repeat its conditions here."
                  .formatted(parent.shown()));
        }
      }
    }
  }

  private static void refuseAtLeast(Cursor in) {
    for (; !in.sees("then") && !in.atEnd(); in.next()) {
      if (in.sees("at", "least") && !in.peek(-1).is("from") && !in.peek(-1).is(".")) {
        throw in.peek()
            .error(
                "\"at least\" stands only in an uncertain or evidence rule. Derive an uncertain"
                    + " fact from it there and match that here, or use accumulate with count.");
      }
    }
  }

  private static void type(Construct.UncertainType type, RuleFile file, PackageScope scope) {
    String name = type.name().text();
    for (Token field : type.fields().keySet()) {
      if (RuleChecks.RESULTS.contains(field.text()) || field.is("class")) {
        throw field.error(
            "a field cannot be called %s, since every conclusion has that property. Rename it."
                .formatted(field.text()));
      }
    }
    RuleFile.Declared own =
        file.types.stream().filter(t -> t.name().equals(type.name())).findFirst().orElseThrow();
    for (RuleFile other : scope.files()) {
      for (RuleFile.Declared declared : other.types) {
        if (declared.qualifiedName().equals(own.qualifiedName()) && !alike(declared, own)) {
          throw declaredTwice(declared.name(), type.name());
        }
      }
      for (String imported : other.imports) {
        if (imported.endsWith("." + name) && !imported.equals(own.qualifiedName())) {
          throw type.name()
              .error(
                  "%s is also imported, as %s. Remove the import or this declaration: a class that extends UncertainFact needs none."
                      .formatted(name, imported));
        }
      }
    }
  }

  private static boolean alike(RuleFile.Declared one, RuleFile.Declared other) {
    return Objects.equals(one.parent(), other.parent())
        && List.copyOf(one.fields().entrySet()).equals(List.copyOf(other.fields().entrySet()));
  }

  private static RuntimeException declaredTwice(Token name, Token other) {
    return name.error(
        "%s is declared in another way at %s. Keep one declaration."
            .formatted(name.text(), other.place()));
  }
}
