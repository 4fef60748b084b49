package io.credence.drools.internal.translate.check;

import io.credence.drools.internal.translate.parse.Condition;
import io.credence.drools.internal.translate.parse.Condition.Pattern;
import io.credence.drools.internal.translate.parse.Construct;
import io.credence.drools.internal.translate.parse.Token;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.stream.Stream;

/**
 * Warns of two patterns that match each pair of facts in both orders, with one head for both. Each
 * match is a chance of its own, so a label of 0.29 gives 1 − 0.71² = 0.49.
 */
final class MirroredPairs {
  /** A variable, with the property that is read of it, if any. */
  private static final java.util.regex.Pattern READ =
      java.util.regex.Pattern.compile("([\\w$]+)(?:\\.(\\w+))?");

  private static final java.util.regex.Pattern COMPARISON =
      java.util.regex.Pattern.compile(
          "([\\w$.]+) ?(==|!=|<=?|>=?| (?:after|before)(?:\\[.*])? ?) ?([\\w$.]+)");

  private static final String WHOLE = "this";

  /** What each variable of the first pattern stands for: a property, or the whole fact. */
  private final Map<String, String> first = new HashMap<>();

  private final Map<String, String> second = new HashMap<>();

  /** The properties in which the two facts agree. */
  private final Set<String> shared = new HashSet<>();

  private MirroredPairs() {}

  static void find(Construct.Rule rule, Condition conditions, PackageScope scope) {
    if ((rule.label() == null && rule.labelName().isEmpty()) || rule.keys() != null) {
      return;
    }
    List<Condition> parts = flat(conditions).toList();
    for (int j = 1; j < parts.size(); j++) {
      for (int i = 0; i < j; i++) {
        if (parts.get(i) instanceof Pattern one
            && parts.get(j) instanceof Pattern other
            && one.typeName().equals(other.typeName())
            && text(one.suffix()).equals(text(other.suffix()))
            && new MirroredPairs().mirror(one, other, parts.subList(j + 1, parts.size()), rule)) {
          scope.warn(
              other.first(),
              "these two %s patterns match each pair twice, once in each order, so the label counts twice. Keep one order, as with id > %s.id in place of !=."
                  .formatted(
                      one.typeName(), one.binding().isEmpty() ? "$first" : one.first().text()));
          return;
        }
      }
    }
  }

  private static Stream<Condition> flat(Condition condition) {
    return condition instanceof Condition.And
        ? condition.parts().stream().flatMap(MirroredPairs::flat)
        : Stream.of(condition);
  }

  private boolean mirror(Pattern one, Pattern other, List<Condition> later, Construct.Rule rule) {
    Set<String> own = new HashSet<>(constraints(one, first));
    Set<String> otherOwn = new HashSet<>();
    boolean distinct = false;
    for (String constraint : constraints(other, second)) {
      Matcher compared = COMPARISON.matcher(constraint);
      if (reads(constraint, first).findAny().isEmpty()) {
        otherOwn.add(constraint);
      } else if (compared.matches()) {
        String property = property(compared.group(1));
        boolean mutual = property.equals(property(compared.group(3)));
        if (mutual && compared.group(2).equals("==")) {
          shared.add(property);
        } else if (mutual && compared.group(2).equals("!=")) {
          distinct = true;
        } else {
          return false;
        }
      }
    }
    return distinct
        && (own.containsAll(otherOwn) || otherOwn.containsAll(own))
        && later.stream().flatMap(MirroredPairs::expressions).noneMatch(this::tellsApart)
        && rule.heads().stream()
            .flatMap(head -> head.arguments().stream())
            .noneMatch(this::tellsApart);
  }

  private static Stream<List<Token>> expressions(Condition condition) {
    return condition instanceof Condition.Computed computed
        ? Stream.of(computed.tokens())
        : condition.patterns().flatMap(each -> Stream.of(each.constraints(), each.suffix()));
  }

  /** Whether the expression reads something in which the two facts may differ. */
  private boolean tellsApart(List<Token> tokens) {
    return !Stream.concat(reads(text(tokens), first), reads(text(tokens), second))
        .allMatch(shared::contains);
  }

  /** The pattern's constraints, without the bindings, which go into {@code variables}. */
  private static List<String> constraints(Pattern pattern, Map<String, String> variables) {
    if (!pattern.binding().isEmpty()) {
      variables.put(pattern.first().text(), WHOLE);
    }
    List<String> constraints = new ArrayList<>();
    for (List<Token> tokens : Token.atCommas(pattern.constraints())) {
      boolean binds = tokens.size() > 2 && tokens.get(1).is(":");
      String text = text(binds ? tokens.subList(2, tokens.size()) : tokens);
      if (binds) {
        variables.put(tokens.get(0).text(), text.split("[^\\w.]", 2)[0]);
      }
      if (!text.isEmpty() && !(binds && text.matches("[\\w.]+"))) {
        constraints.addAll(List.of(text.split(" ?&& ?", -1)));
      }
    }
    return constraints;
  }

  /** The property that one side of a comparison names, of either fact. */
  private String property(String side) {
    String[] path = side.split("\\.", 2);
    String start = first.getOrDefault(path[0], second.getOrDefault(path[0], path[0]));
    return path.length == 1 ? start : start.equals(WHOLE) ? path[1] : start + "." + path[1];
  }

  /** The properties that the text reads through these variables. */
  private static Stream<String> reads(String text, Map<String, String> variables) {
    return READ.matcher(text)
        .results()
        .filter(read -> variables.containsKey(read.group(1)))
        .map(read -> propertyOf(read, variables.getOrDefault(read.group(1), WHOLE)));
  }

  private static String propertyOf(MatchResult read, String bound) {
    return bound.equals(WHOLE) && read.group(2) != null ? read.group(2) : bound;
  }

  /** With getters as properties, so that both spellings compare equal. */
  private static String text(List<Token> tokens) {
    return java.util.regex.Pattern.compile("\\b(?:get|is)(\\p{Lu})(\\w*)\\(\\)")
        .matcher(Token.join(tokens).strip())
        .replaceAll(getter -> getter.group(1).toLowerCase(Locale.ROOT) + getter.group(2));
  }
}
