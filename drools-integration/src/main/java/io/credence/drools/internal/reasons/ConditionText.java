package io.credence.drools.internal.reasons;

import io.credence.drools.internal.translate.check.PackageScope;
import io.credence.drools.internal.translate.parse.Condition;
import io.credence.drools.internal.translate.parse.Condition.Pattern;
import io.credence.drools.internal.translate.parse.Token;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.stream.Collectors;

/**
 * Writes conditions as their author did, or as plain DRL that is matched against conclusions.
 *
 * <p>An uncertain rule's condition stands in the way only if it is <em>impossible</em>. A pattern
 * is possible where it has a conclusion, and {@code not} is possible where its body is not
 * <em>certain</em>; under each further {@code not} the two change places.
 */
final class ConditionText {
  /** How a condition is to be read. */
  enum Reading {
    /** As the author wrote it. */
    SHOWN,
    /** As an ordinary rule reads it. */
    PLAIN,
    POSSIBLE,
    CERTAIN;

    Reading negated() {
      return this == POSSIBLE ? CERTAIN : this == CERTAIN ? POSSIBLE : this;
    }
  }

  /** A condition that a second session cannot match as the first did. */
  static final class Opaque extends RuntimeException {
    private static final long serialVersionUID = 1L;

    Opaque(String why) {
      super(why, null, false, false);
    }
  }

  private static final java.util.regex.Pattern SPAN =
      java.util.regex.Pattern.compile("(\\d+)(ms|d|h|m|s|)");
  private static final Map<String, Long> MILLIS =
      Map.of("d", 86_400_000L, "h", 3_600_000L, "m", 60_000L, "s", 1000L, "ms", 1L, "", 1L);

  private final PackageScope scope;
  private int counts;

  ConditionText(PackageScope scope) {
    this.scope = scope;
  }

  /** The first token of a condition. */
  static Token start(Condition condition) {
    if (condition instanceof Pattern pattern) {
      return pattern.first();
    } else if (condition instanceof Condition.Computed computed) {
      return computed.tokens().get(0);
    } else if (condition instanceof Condition.Quantified quantified) {
      return quantified.keyword();
    } else if (condition instanceof Condition.AtLeast atLeast) {
      return atLeast.keyword();
    }
    return condition instanceof Condition.Forall all
        ? all.keyword()
        : start(condition.parts().get(0));
  }

  /** The tokens of its constraints and expressions, at any depth. */
  static List<Token> tokens(Condition condition) {
    List<Token> tokens = new ArrayList<>();
    if (condition instanceof Pattern pattern) {
      tokens.addAll(pattern.constraints());
      tokens.addAll(pattern.suffix());
    } else if (condition instanceof Condition.Computed computed) {
      tokens.addAll(computed.tokens());
    } else {
      tokens.addAll(condition instanceof Condition.AtLeast atLeast ? atLeast.count() : List.of());
      condition.parts().forEach(part -> tokens.addAll(tokens(part)));
    }
    return tokens;
  }

  String shown(Condition condition) {
    return of(condition, Reading.SHOWN).replaceAll("\\$credenceAt\\d+ ?: ?", "");
  }

  String of(Condition condition, Reading reading) {
    if (condition instanceof Pattern pattern) {
      List<String> constraints = new ArrayList<>(List.of(Token.join(pattern.constraints())));
      window(pattern, reading).ifPresent(constraints::add);
      return pattern(pattern, constraints, reading);
    } else if (condition instanceof Condition.Computed computed) {
      return copy(computed.tokens(), computed, reading);
    } else if (condition instanceof Condition.Quantified quantified) {
      Reading inside = quantified.negated() ? reading.negated() : reading;
      return quantified.keyword().text() + " " + of(quantified.body(), inside);
    } else if (condition instanceof Condition.AtLeast atLeast) {
      return atLeast(atLeast, reading);
    } else if (condition instanceof Condition.Forall forall) {
      return forall(forall, reading);
    }
    List<String> parts = condition.parts().stream().map(part -> of(part, reading)).toList();
    String joined = String.join(condition instanceof Condition.Or ? " or " : " and ", parts);
    return parts.size() == 1
            && (condition.parts().get(0) instanceof Pattern
                || condition.parts().get(0) instanceof Condition.Or
                || condition.parts().get(0) instanceof Condition.And)
        ? joined
        : "( " + joined + " )";
  }

  /** The pattern with these constraints in place of its own, and without its window. */
  String pattern(Pattern pattern, List<String> constraints, Reading reading) {
    StringBuilder inside = new StringBuilder();
    List<String> all = new ArrayList<>(constraints);
    if (reading == Reading.CERTAIN && !scope.isQuery(pattern.typeName())) {
      all.add(SearchProbe.GLOBAL + ".isCertain( this )");
    }
    for (String constraint : all) {
      boolean first = inside.isEmpty() || inside.charAt(inside.length() - 1) == ';';
      inside.append(constraint.isEmpty() ? "" : (first ? " " : ", ") + constraint);
    }
    String binding = pattern.binding().isEmpty() ? "" : Token.join(pattern.binding()) + " ";
    String suffix = copy(pattern.suffix(), pattern, reading);
    return "%s%s(%s%s)%s"
        .formatted(
            binding,
            Token.join(pattern.name()),
            inside,
            inside.isEmpty() ? "" : " ",
            suffix.isEmpty() ? "" : " " + suffix);
  }

  /** The tokens of the pattern's own {@code over window:...}; none if it has no window. */
  static List<Token> windowOf(Pattern pattern) {
    List<Token> suffix = pattern.suffix();
    int over = Expressions.indexOf(suffix, "over");
    return over < 0 || pattern.supply() != Condition.Supply.STREAM
        ? List.of()
        : suffix.subList(over, Token.afterBracket(suffix, over + 4));
  }

  /** A constraint that does what the pattern's window does. */
  Optional<String> window(Pattern pattern, Reading reading) {
    List<Token> window = windowOf(pattern);
    if (reading == Reading.SHOWN) {
      return Optional.empty();
    } else if (Token.join(pattern.suffix()).startsWith("from window ")) {
      throw new Opaque("it reads a named window");
    } else if (window.isEmpty()) {
      return Optional.empty();
    }
    String span = Token.join(window.subList(5, window.size() - 1)).replaceAll("[ \"]", "");
    if (!window.get(3).is("time") || !SPAN.matcher(span).replaceAll("").isEmpty()) {
      throw new Opaque("what its window holds is known to Drools alone");
    }
    long millis = 0;
    for (Matcher part = SPAN.matcher(span); part.find(); ) {
      millis += Long.parseLong(part.group(1)) * MILLIS.getOrDefault(part.group(2), 1L);
    }
    return Optional.of("%s.isWithin( this, \"%d\" )".formatted(SearchProbe.GLOBAL, millis));
  }

  /** Copies tokens, with a constraint for the window of each pattern of {@code owner}. */
  String copy(List<Token> tokens, Condition owner, Reading reading) {
    if (reading != Reading.SHOWN && tokens.stream().anyMatch(token -> token.is("groupby"))) {
      throw new Opaque("Drools forms no groups in a query");
    }
    Set<Token> dropped = Collections.newSetFromMap(new IdentityHashMap<>());
    IdentityHashMap<Token, String> added = new IdentityHashMap<>();
    for (Pattern pattern :
        reading == Reading.SHOWN ? List.<Pattern>of() : owner.patterns().toList()) {
      dropped.addAll(windowOf(pattern));
      dropped.addAll(pattern.watch());
      String comma = pattern.constraints().isEmpty() ? " " : ", ";
      window(pattern, reading).ifPresent(test -> added.put(pattern.close(), comma + test + " )"));
    }
    return Token.join(
        tokens.stream()
            .filter(token -> !dropped.contains(token))
            .map(token -> token.replacedBy(token.kind(), added.getOrDefault(token, token.text())))
            .toList());
  }

  private String atLeast(Condition.AtLeast atLeast, Reading reading) {
    String least = Token.join(atLeast.count());
    if (reading == Reading.SHOWN) {
      return "at least " + least + " of " + of(atLeast.body(), reading);
    }
    return "( " + count(atLeast, "intValue >= ( " + least + " )", reading) + " )";
  }

  /**
   * Conditions that put this constraint on the number of matches that an {@code at least} counts. A
   * fact that two branches match counts once, so they add up only where their types differ.
   */
  String count(Condition.AtLeast atLeast, String constraint, Reading reading) {
    List<String> parts = new ArrayList<>();
    List<String> sum = new ArrayList<>();
    Set<List<String>> kinds = new HashSet<>();
    List<List<Condition>> branches = Stages.branchesOf(atLeast.body());
    for (List<Condition> branch : branches) {
      Condition all = new Condition.And(branch);
      List<String> types = all.patterns().map(Pattern::typeName).sorted().toList();
      if (!kinds.add(types) || (branches.size() > 1 && types.stream().anyMatch(scope::isShared))) {
        throw new Opaque("two of its branches may count the same fact");
      }
      sum.add("$credenceCount" + ++counts);
      parts.add(
          "Number( $credenceCount%d : intValue ) from accumulate( %s, count( 1 ) )"
              .formatted(counts, of(all, reading)));
    }
    parts.add(
        "Number( %s ) from Integer.valueOf( %s )".formatted(constraint, String.join(" + ", sum)));
    return String.join(" and ", parts);
  }

  private String forall(Condition.Forall forall, Reading reading) {
    return reading == Reading.SHOWN
        ? forall.parts().stream()
            .map(this::shown)
            .collect(Collectors.joining(" ", "forall( ", " )"))
        : "not ( " + counterexample(forall, "$credenceEach" + ++counts, reading) + " )";
  }

  /** Binds the variable to each fact that the {@code forall} fails for. */
  String counterexample(Condition.Forall forall, String variable, Reading reading) {
    List<Condition> parts = forall.parts();
    if (!(parts.get(0) instanceof Pattern first)) {
      throw new Opaque("it does not begin with a pattern");
    }
    List<String> own = new ArrayList<>(List.of(Token.join(first.constraints())));
    List<String> every = new ArrayList<>(parts.size() == 1 ? List.of() : own);
    window(first, reading).ifPresent(every::add);
    every.add(variable + " : this");
    own.add("this == " + variable);
    String rest =
        parts.size() == 1
            ? pattern(first.with(List.of(), List.of()), own, reading)
            : of(new Condition.And(parts.subList(1, parts.size())), reading);
    return pattern(first, every, reading.negated()) + " and not " + rest;
  }
}
