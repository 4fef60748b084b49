package io.credence.drools.spi.editor;

import io.credence.drools.internal.translate.check.PackageScope;
import io.credence.drools.internal.translate.check.RuleType;
import io.credence.drools.internal.translate.parse.Token;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Where in a statement a position is, going by the tokens before it alone. */
final class Surroundings {
  /** The parts of a statement. */
  enum Part {
    /** Between statements. */
    OUTSIDE,
    /** A {@code declare}, or a statement with no rule in it. */
    DECLARATION,
    /** Before a rule's conditions, where its label stands. */
    HEADER,
    CONDITIONS,
    /** After {@code then}. */
    CONSEQUENCE
  }

  final List<Token> before;
  final Part part;

  /** Each variable that is bound so far, at its binding. */
  final Map<String, Token> variables = new LinkedHashMap<>();

  private final Map<String, RuleType> variableTypes = new LinkedHashMap<>();
  private final PackageScope scope;

  /** The name before each bracket that is still open, innermost first. */
  private final Deque<String> open = new ArrayDeque<>();

  Surroundings(List<Token> before, PackageScope scope) {
    this.before = before;
    this.scope = scope;
    Part now = first();
    for (int at = 0; at < before.size(); at++) {
      Token token = before.get(at);
      if (token.opens()) {
        open.push(text(at - 1));
      } else if (token.closes()) {
        open.poll();
      } else if (token.is("when") && now == Part.HEADER) {
        now = Part.CONDITIONS;
      } else if (token.is("then") && (now == Part.HEADER || now == Part.CONDITIONS)) {
        now = Part.CONSEQUENCE;
        open.clear();
      } else if (token.is("end")
          && !text(at - 1).equals(".")
          && !text(at + 1).equals(":")
          && open.isEmpty()) {
        now = Part.OUTSIDE;
      } else if (now == Part.CONDITIONS && token.isWord() && text(at + 1).equals(":")) {
        bind(at);
      }
    }
    part = now;
  }

  private Part first() {
    if (text(0).equals("query")) {
      return Part.CONDITIONS;
    } else if (List.of("rule", "total").contains(text(0)) || text(1).equals("rule")) {
      return Part.HEADER;
    }
    return text(0).equals("declare") || text(1).equals("learned") ? Part.DECLARATION : Part.OUTSIDE;
  }

  private void bind(int at) {
    String name = text(at);
    String bound = text(at + 2);
    variables.putIfAbsent(name, before.get(at));
    (text(at + 3).equals("(")
            ? scope.type(bound)
            : pattern()
                .flatMap(type -> bound.isEmpty() ? Optional.empty() : type.typeOfMember(bound)))
        .ifPresent(type -> variableTypes.put(name, type));
  }

  /** The text of a token of the statement; empty past either end. */
  String text(int at) {
    return at < 0 || at >= before.size() ? "" : before.get(at).text();
  }

  /** The text of the token so many before the position. */
  String back(int count) {
    return text(before.size() - count);
  }

  /** Whether the statement is one that Credence adds, and not plain DRL. */
  boolean isUncertain() {
    return List.of("uncertain", "evidence", "total").contains(text(0));
  }

  boolean inBrackets() {
    return !open.isEmpty();
  }

  /** The name before the innermost open bracket. */
  String call() {
    return open.isEmpty() ? "" : open.element();
  }

  /** The name of the innermost pattern that is open. */
  Optional<String> patternName() {
    return open.stream()
        .filter(name -> name.matches("[\\p{L}_].*") && scope.type(name).isPresent())
        .findFirst();
  }

  private Optional<RuleType> pattern() {
    return patternName().flatMap(scope::type);
  }

  /** The type whose member is named at the position: that of the path before it, or the pattern. */
  Optional<RuleType> owner() {
    return back(1).equals(".")
        ? typeOfPath(before.size() - 2)
        : part == Part.CONDITIONS ? pattern() : Optional.empty();
  }

  private Optional<RuleType> typeOfPath(int last) {
    String name = text(last);
    if (last < 0 || !before.get(last).isWord()) {
      return Optional.empty();
    } else if (text(last - 1).equals(".")) {
      return typeOfPath(last - 2).flatMap(type -> type.typeOfMember(name));
    }
    return Optional.ofNullable(variableTypes.get(name))
        .or(
            () ->
                pattern()
                    .flatMap(
                        type -> name.equals("this") ? Optional.of(type) : type.typeOfMember(name)));
  }
}
