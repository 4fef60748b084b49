package io.credence.drools.internal.reasons;

import io.credence.drools.internal.reasons.ConditionText.Reading;
import io.credence.drools.internal.reasons.Stage.Failure;
import io.credence.drools.internal.translate.check.PackageScope;
import io.credence.drools.internal.translate.parse.Condition;
import io.credence.drools.internal.translate.parse.Condition.Pattern;
import io.credence.drools.internal.translate.parse.Token;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Cuts one branch of a rule into {@link Stage stages}.
 *
 * <p>Each value of the head is <em>tied</em> to the goal as soon as its variables are bound, so
 * that only the matches which would give that fact count. Within a pattern, what says which fact is
 * meant comes first: the ties, and the equalities with earlier variables. The other constraints
 * keep their order, since one may guard the next against a null.
 */
final class Stages {
  private static final String COUNT = "$credenceCount";
  private static final String EACH = "$credenceEach";

  final List<Stage> all = new ArrayList<>();

  /** The variables of the patterns on facts, in order. */
  final List<String> facts = new ArrayList<>();

  /** The fields of the head whose values could be tied. */
  final Set<String> tied = new LinkedHashSet<>();

  private final PackageScope scope;
  private final ConditionText text;
  private final Reading reading;
  private final Map<String, List<Token>> untied = new LinkedHashMap<>();
  private final Set<String> constants = new LinkedHashSet<>();
  private final Set<String> bound = new LinkedHashSet<>();
  private final StringBuilder prefix = new StringBuilder();

  Stages(Producer producer, List<Condition> branch, PackageScope scope) {
    this.scope = scope;
    text = new ConditionText(scope);
    reading = producer.uncertain() ? Reading.POSSIBLE : Reading.PLAIN;
    scope.files().forEach(file -> constants.addAll(file.globals.keySet()));
    untied.putAll(producer.product().values());
    untied.values().removeIf(value -> !isRepeatable(value, producer.uncertain()));
    tieTheRest(null);
    for (Condition condition : branch) {
      int before = all.size();
      String start = prefix.toString();
      try {
        add(condition);
      } catch (ConditionText.Opaque opaque) {
        all.subList(before, all.size()).clear();
        prefix.setLength(start.length());
        all.add(
            seen(
                "",
                List.of(),
                Failure.OPAQUE,
                condition,
                List.of(),
                List.of(String.valueOf(opaque.getMessage()))));
        return;
      }
      tieTheRest(condition);
    }
    List<Token> weight = producer.product().weight();
    if (!weight.isEmpty()) {
      all.add(seen("", variablesIn(weight), Failure.NO_WEIGHT, null, weight, List.of()));
      prefix.append(
          "Object( 0 != ( %s ) ) from %s\n".formatted(Token.join(weight), SearchProbe.PARAMETER));
    }
    all.add(seen("", facts, Failure.NONE, null, List.of(), List.of()));
  }

  /** The ways in which the conditions can hold, each with no {@code and} or {@code or} on top. */
  static List<List<Condition>> branchesOf(Condition condition) {
    List<List<Condition>> branches = new ArrayList<>();
    if (condition instanceof Condition.Or or) {
      or.parts().forEach(part -> branches.addAll(branchesOf(part)));
    } else if (condition instanceof Condition.And and) {
      branches.add(List.of());
      for (Condition part : and.parts()) {
        List<List<Condition>> starts = List.copyOf(branches);
        branches.clear();
        for (List<Condition> start : starts) {
          for (List<Condition> rest : branchesOf(part)) {
            List<Condition> both = new ArrayList<>(start);
            both.addAll(rest);
            branches.add(both);
          }
        }
      }
    } else {
      branches.add(List.of(condition));
    }
    return branches;
  }

  /** The one pattern that the condition is, or that stands under its {@code not} or exists. */
  static @Nullable Pattern patternOf(Condition condition) {
    Condition inner = condition instanceof Condition.Quantified outer ? outer.body() : condition;
    while (inner instanceof Condition.And && inner.parts().size() == 1) {
      inner = inner.parts().get(0);
    }
    return inner instanceof Pattern pattern ? pattern : null;
  }

  /**
   * Whether a constraint computes the value as the consequence does, and to no effect. A head's
   * calls have none; of a consequence's, only getters are taken to have none.
   */
  private static boolean isRepeatable(List<Token> value, boolean inHead) {
    for (int at = 1; at < value.size(); at++) {
      boolean call = value.get(at).is("(") && value.get(at - 1).isWord();
      if (value.get(at).is("/")
          || (call
              && !inHead
              && !value.get(at - 1).text().matches("(get|is)\\p{Lu}.*|\\w+Value"))) {
        return false;
      }
    }
    return Expressions.isArithmetic(value) || (inHead && Expressions.indexOf(value, "=") < 0);
  }

  private void add(Condition condition) {
    Pattern pattern = patternOf(condition);
    boolean negated = condition instanceof Condition.Quantified outer && outer.negated();
    List<String> read = variablesIn(ConditionText.tokens(condition));
    if (pattern != null && !negated && !scope.isQuery(pattern.typeName())) {
      addPattern(pattern, condition, read);
      return;
    }
    String whole = text.of(condition, reading);
    all.add(seen("", read, Failure.NOTHING, condition, List.of(), List.of()));
    if (pattern != null && negated && !scope.isQuery(pattern.typeName())) {
      List<String> constraints = new ArrayList<>(List.of(Token.join(pattern.constraints())));
      text.window(pattern, reading).ifPresent(constraints::add);
      if (reading == Reading.POSSIBLE) {
        constraints.add(SearchProbe.GLOBAL + ".isCertain( this )");
      }
      all.add(seenIn(pattern, constraints, read, Failure.BLOCKED, condition, List.of()));
    } else if (condition instanceof Condition.Forall forall) {
      String failing = text.counterexample(forall, EACH, reading) + " ";
      Pattern each = (Pattern) forall.parts().get(0);
      List<String> own = plus(read, EACH);
      own.addAll(Expressions.boundIn(each.binding()));
      own.addAll(Expressions.boundIn(each.constraints()));
      all.add(seen(failing, own, Failure.BLOCKED, condition, List.of(), List.of()));
    } else if (condition instanceof Condition.AtLeast atLeast) {
      String count = text.count(atLeast, COUNT + " : intValue", reading) + " ";
      all.add(seen(count, plus(read, COUNT), Failure.TOO_FEW, condition, List.of(), List.of()));
    } else if (condition instanceof Condition.Computed computed && !computed.parts().isEmpty()) {
      addAggregate(computed);
    } else if (condition instanceof Pattern query) {
      query.constraints().stream()
          .filter(token -> token.isWord() && token.text().startsWith("$"))
          .forEach(token -> bound.add(token.text()));
    }
    // After a "from", a parenthesis would be read as a call.
    prefix
        .append(whole.startsWith("(") ? whole.substring(1, whole.length() - 1) : whole)
        .append('\n');
  }

  /** {@code accumulate( source; functions; constraints )}, and a {@code groupby} with its key. */
  private void addAggregate(Condition.Computed computed) {
    List<Token> tokens = computed.tokens();
    List<Token> inside = tokens.subList(2, tokens.size() - 1);
    List<Integer> ends = new ArrayList<>();
    for (int at = 0; at < inside.size(); at = Token.afterBracket(inside, at)) {
      if (inside.get(at).is(";") || (ends.isEmpty() && inside.get(at).is(","))) {
        ends.add(at);
      }
    }
    int last = tokens.get(0).is("groupby") ? 2 : 1;
    if (ends.isEmpty()) {
      return;
    }
    int end = ends.size() > last ? ends.get(last) : inside.size();
    bound.addAll(Expressions.boundIn(inside.subList(ends.get(0), end)));
    if (end + 1 < inside.size()) {
      List<Token> constraints = inside.subList(end + 1, inside.size());
      String open = text.copy(tokens.subList(0, end + 2), computed, reading) + " ) ";
      all.add(
          seen(
              open,
              variablesIn(constraints),
              Failure.CONSTRAINT,
              computed,
              constraints,
              List.of()));
    }
  }

  private void addPattern(Pattern written, Condition condition, List<String> read) {
    Set<String> earlier = new LinkedHashSet<>(bound);
    Pattern pattern = condition == written ? named(written) : written;
    int semicolon = Expressions.indexOf(pattern.constraints(), ";");
    List<Token> positional = pattern.constraints().subList(0, semicolon + 1);
    List<String> met = new ArrayList<>(List.of(Token.join(positional)));
    if (condition == written) {
      bound.add(pattern.first().text());
      Expressions.roots(positional).stream()
          .filter(name -> name.text().startsWith("$"))
          .forEach(name -> bound.add(name.text()));
    }
    List<List<Token>> joins = new ArrayList<>();
    List<List<Token>> rest = new ArrayList<>();
    List<Token> constraints =
        pattern.constraints().subList(semicolon + 1, pattern.constraints().size());
    for (List<Token> constraint : Expressions.conjuncts(constraints)) {
      if (constraint.size() == 3 && constraint.get(1).is(":")) {
        meet(constraint, met, condition == written);
      } else {
        (isJoin(constraint, earlier) ? joins : rest).add(constraint);
      }
    }
    List<String> ties = tie(met);
    if (ties.isEmpty()) {
      joins.forEach(join -> meet(join, met, condition == written));
    } else {
      rest.addAll(0, joins);
    }
    all.add(seen("", read, Failure.NOTHING, condition, List.of(), ties));
    for (List<Token> constraint : rest) {
      List<Token> test = Expressions.unbound(constraint);
      boolean onlyBinds = test.size() < constraint.size() && Expressions.isOperand(test);
      List<String> variables = variablesIn(ConditionText.tokens(condition));
      if (!onlyBinds) {
        all.add(seenIn(pattern, met, variables, Failure.CONSTRAINT, condition, constraint));
      }
      meet(constraint, met, condition == written);
      List<String> before = List.copyOf(met);
      List<String> further = tie(met);
      if (!further.isEmpty()) {
        Stage stage = seenIn(pattern, before, read, Failure.NOTHING, condition, List.of());
        all.add(new Stage(stage.query(), read, Failure.NOTHING, condition, List.of(), further));
      }
    }
    String window = text.window(pattern, reading).orElse("");
    if (!window.isEmpty()) {
      all.add(
          seenIn(pattern, met, read, Failure.WINDOW, condition, ConditionText.windowOf(pattern)));
      met.add(window);
    }
    prefix.append(condition == written ? "" : "exists ");
    prefix.append(text.pattern(pattern, met, reading)).append('\n');
  }

  /** The pattern with a variable for its fact. */
  private Pattern named(Pattern pattern) {
    Token first = pattern.first();
    Token name = first.replacedBy(Token.Kind.WORD, "$credenceFact" + facts.size());
    Pattern named =
        pattern.binding().isEmpty()
            ? pattern.with(
                List.of(name, first.replacedBy(Token.Kind.SYMBOL, ":")), pattern.constraints())
            : pattern;
    facts.add(named.first().text());
    return named;
  }

  private void meet(List<Token> constraint, List<String> met, boolean binds) {
    met.add(Token.join(constraint));
    bound.addAll(binds ? Expressions.boundIn(constraint) : List.of());
  }

  private static boolean isJoin(List<Token> constraint, Set<String> earlier) {
    return Expressions.equality(constraint, earlier)
        .map(sides -> Expressions.roots(sides.getValue()))
        .filter(
            roots -> !roots.isEmpty() && roots.stream().allMatch(r -> earlier.contains(r.text())))
        .isPresent();
  }

  /** Adds the ties that can now be made, and gives their fields. */
  private List<String> tie(List<String> constraints) {
    List<String> fields = new ArrayList<>();
    untied.forEach(
        (field, value) -> {
          if (Expressions.roots(value).stream().allMatch(this::isKnown)) {
            fields.add(field);
            constraints.add(
                "%s.fits( \"%s\", %s )".formatted(SearchProbe.GLOBAL, field, Token.join(value)));
          }
        });
    fields.forEach(untied::remove);
    tied.addAll(fields);
    return fields;
  }

  private boolean isKnown(Token name) {
    String word = name.text();
    return bound.contains(word)
        || constants.contains(word)
        || scope.type(word).isPresent()
        || scope.files().stream()
            .anyMatch(file -> file.functions.stream().anyMatch(each -> each.name().equals(word)));
  }

  /** Ties the values that no pattern took: constants, and the results of an accumulate. */
  private void tieTheRest(@Nullable Condition after) {
    Map<String, List<Token>> values = new LinkedHashMap<>(untied);
    List<String> tests = new ArrayList<>();
    List<String> fields = tie(tests);
    if (!fields.isEmpty()) {
      List<Token> tokens =
          fields.stream().flatMap(f -> values.getOrDefault(f, List.of()).stream()).toList();
      all.add(seen("", variablesIn(tokens), Failure.OTHER_VALUES, after, tokens, fields));
      prefix.append(
          "Object( %s ) from %s\n".formatted(String.join(", ", tests), SearchProbe.PARAMETER));
    }
  }

  private List<String> variablesIn(List<Token> tokens) {
    return Expressions.roots(tokens).stream()
        .map(Token::text)
        .filter(bound::contains)
        .distinct()
        .toList();
  }

  private static List<String> plus(List<String> names, String name) {
    List<String> all = new ArrayList<>(names);
    all.add(name);
    return all;
  }

  /** A stage of the conditions so far, and some more. */
  private Stage seen(
      String more,
      List<String> variables,
      Failure failure,
      @Nullable Condition condition,
      List<Token> next,
      List<String> detail) {
    String query =
        "%s%snot Object( %s ) from %s"
            .formatted(prefix, more, sees(variables), SearchProbe.PARAMETER);
    return new Stage(query, List.copyOf(variables), failure, condition, next, detail);
  }

  /** A stage of the conditions so far, and the facts that meet these constraints. */
  private Stage seenIn(
      Pattern pattern,
      List<String> constraints,
      List<String> variables,
      Failure failure,
      Condition condition,
      List<Token> next) {
    String query =
        prefix + "not " + text.pattern(pattern, plus(constraints, sees(variables)), Reading.PLAIN);
    return new Stage(query, variables, failure, condition, next, List.of());
  }

  private static String sees(List<String> variables) {
    return variables.stream()
        .map(".with( %s )"::formatted)
        .collect(Collectors.joining("", SearchProbe.PARAMETER, ".sees( this )"));
  }
}
