package io.credence.drools.internal.reasons;

import io.credence.drools.internal.translate.parse.Token;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.mvel2.MVEL;

/** The little that an explanation needs to know of constraints and values, which are tokens. */
final class Expressions {
  /** A value, which may be null. */
  record Value(@Nullable Object object) {}

  private static final Set<String> WORDS =
      Set.of(
          "null true false new instanceof in not matches contains excludes memberOf soundslike str"
              .split(" "));
  private static final Set<String> BEFORE_BINDING = Set.of(",", "(", "[", "{", ";", "&", "|");

  private Expressions() {}

  /** The index of the first such symbol outside any bracket, or -1. */
  static int indexOf(List<Token> tokens, String symbol) {
    for (int at = 0; at < tokens.size(); at = Token.afterBracket(tokens, at)) {
      if (tokens.get(at).is(symbol)) {
        return at;
      }
    }
    return -1;
  }

  /** A pattern's constraints, divided at commas, and at each {@code &&} that could be a comma. */
  static List<List<Token>> conjuncts(List<Token> constraints) {
    List<List<Token>> parts = new ArrayList<>();
    for (List<Token> part : Token.atCommas(constraints)) {
      int start = 0;
      boolean whole = indexOf(part, "|") >= 0 || indexOf(part, "?") >= 0;
      for (int at = 0; !whole && at + 2 < part.size(); at = Token.afterBracket(part, at)) {
        Token next = part.get(at + 2);
        // In "age > 18 && < 65" the second half cannot stand alone.
        if (part.get(at).is("&") && part.get(at + 1).is("&") && beginsOperand(next)) {
          parts.add(part.subList(start, at));
          start = at + 2;
        }
      }
      parts.add(part.subList(start, part.size()));
    }
    return parts;
  }

  private static boolean beginsOperand(Token token) {
    return token.isWord() && !WORDS.contains(token.text());
  }

  /** The variables that these constraints bind. */
  static List<String> boundIn(List<Token> tokens) {
    List<String> names = new ArrayList<>();
    for (int at = 0; at + 1 < tokens.size(); at++) {
      if (tokens.get(at).isWord()
          && tokens.get(at + 1).is(":")
          && (at == 0 || BEFORE_BINDING.contains(tokens.get(at - 1).text()))) {
        names.add(tokens.get(at).text());
      }
    }
    return names;
  }

  /** A constraint without the variable that it binds. */
  static List<Token> unbound(List<Token> constraint) {
    boolean binds =
        constraint.size() > 2 && constraint.get(1).is(":") && !constraint.get(2).is("=");
    return binds ? constraint.subList(2, constraint.size()) : constraint;
  }

  /** The names with which the expression's paths begin: fields, variables, classes, functions. */
  static List<Token> roots(List<Token> tokens) {
    List<Token> roots = new ArrayList<>();
    for (int at = 0; at < tokens.size(); at++) {
      if (isRoot(tokens, at)) {
        roots.add(tokens.get(at));
      }
    }
    return roots;
  }

  private static boolean isRoot(List<Token> tokens, int at) {
    return beginsOperand(tokens.get(at)) && (at == 0 || !tokens.get(at - 1).is("."));
  }

  /** Whether it is one literal, or one path such as {@code $a.items[0].getName()}. */
  static boolean isOperand(List<Token> tokens) {
    if (tokens.isEmpty()) {
      return false;
    }
    Token first = tokens.get(0);
    return first.isWord()
        ? endOfPath(tokens, 0) == tokens.size()
        : tokens.size() == (first.is("-") ? 2 : 1);
  }

  private static int endOfPath(List<Token> tokens, int start) {
    int at = start + 1;
    while (at < tokens.size()) {
      int dot = tokens.get(at).is("!") ? at + 1 : at;
      if (tokens.get(at).opens()) {
        at = Token.afterBracket(tokens, at);
      } else if (dot + 1 < tokens.size()
          && tokens.get(dot).is(".")
          && tokens.get(dot + 1).isWord()) {
        at = dot + 2;
      } else {
        break;
      }
    }
    return at;
  }

  /** For {@code field == operand}, either way round, or {@code $x := field}: the two sides. */
  static Optional<Map.Entry<String, List<Token>>> equality(
      List<Token> constraint, Set<String> variables) {
    List<Token> tokens = unbound(constraint);
    int at = Math.max(indexOf(tokens, "="), 1);
    if (at + 1 >= tokens.size() || !tokens.get(at).is("=")) {
      return Optional.empty();
    }
    boolean unifies = tokens.get(at - 1).is(":");
    if (unifies ? !variables.contains(tokens.get(0).text()) : !tokens.get(at + 1).is("=")) {
      return Optional.empty();
    }
    List<Token> left = tokens.subList(0, unifies ? at - 1 : at);
    List<Token> right = tokens.subList(unifies ? at + 1 : at + 2, tokens.size());
    for (List<List<Token>> sides : List.of(List.of(left, right), List.of(right, left))) {
      List<Token> field = sides.get(0);
      if (field.size() == 1
          && beginsOperand(field.get(0))
          && !variables.contains(field.get(0).text())
          && isArithmetic(sides.get(1))) {
        return Optional.of(Map.entry(field.get(0).text(), sides.get(1)));
      }
    }
    return Optional.empty();
  }

  /** Whether it is operands with {@code + - *} between them, which all dialects compute alike. */
  static boolean isArithmetic(List<Token> tokens) {
    int start = 0;
    for (int at = 0; at < tokens.size(); at = Token.afterBracket(tokens, at)) {
      if (at > start && "+-*".contains(tokens.get(at).text())) {
        if (!isOperand(tokens.subList(start, at))) {
          return false;
        }
        start = at + 1;
      }
    }
    return isOperand(tokens.subList(start, tokens.size()));
  }

  /**
   * The value of each path in the expression, by its text. MVEL reads them as Drools did, through
   * getters and public fields alone. A path that it cannot read gives those in its brackets.
   */
  static Map<String, Value> valuesIn(
      List<Token> tokens, @Nullable Object fact, Map<String, @Nullable Object> variables) {
    Map<String, Value> values = new LinkedHashMap<>();
    for (int at = 0; at < tokens.size(); at++) {
      String word = tokens.get(at).text();
      boolean bound = at + 1 < tokens.size() && tokens.get(at + 1).is(":");
      if (isRoot(tokens, at)
          && (variables.containsKey(word) || (fact != null && !bound && !word.equals("this")))) {
        int end = endOfPath(tokens, at);
        List<Token> path = tokens.subList(at, end);
        Value value = valueOf(path, fact, variables).orElse(null);
        if (value != null && !(value.object instanceof Class<?>)) {
          values.put(Token.join(path), value);
          at = end - 1;
        }
      }
    }
    return values;
  }

  /** Empty if MVEL cannot compute it, as with a function of the rule file. */
  static Optional<Value> valueOf(
      List<Token> tokens, @Nullable Object fact, Map<String, @Nullable Object> variables) {
    try {
      String text = Token.join(tokens).replace("!.", ".?");
      return Optional.of(new Value(MVEL.eval(text, fact, new LinkedHashMap<>(variables))));
    } catch (RuntimeException unknown) {
      return Optional.empty();
    }
  }
}
