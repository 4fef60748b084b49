package io.credence.drools.internal.translate.check;

import io.credence.drools.internal.encoding.LabelForm;
import io.credence.drools.internal.translate.parse.Condition;
import io.credence.drools.internal.translate.parse.Condition.Pattern;
import io.credence.drools.internal.translate.parse.ConditionParser;
import io.credence.drools.internal.translate.parse.Constant;
import io.credence.drools.internal.translate.parse.Construct;
import io.credence.drools.internal.translate.parse.Cursor;
import io.credence.drools.internal.translate.parse.RuleFile;
import io.credence.drools.internal.translate.parse.Token;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** Warns of what builds in one rule, but does not mean what it seems to. */
final class RuleTraps {
  private static final Set<String> LABELS =
      Set.of("probability", "observed", "beta", "opinion", "likelihood", "odds");

  /** What other rule engines, and their users, call a rule's strength. */
  private static final Set<String> STRENGTHS =
      Set.of("prob", "chance", "confidence", "certainty", "cf", "weight", "label");

  /** Probabilities that were rounded to two places can sum to a little more than 1. */
  private static final double LARGEST_SUM = 1.02;

  private RuleTraps() {}

  /** Looks at an uncertain or evidence rule, with the conditions that it inherits. */
  static void find(Construct.Rule rule, Condition conditions, PackageScope scope) {
    conditions.patterns().forEach(pattern -> bareValues(pattern, scope));
    MirroredPairs.find(rule, conditions, scope);
    certainSupertypes(
        conditions, rule.kind() == Construct.Kind.EVIDENCE || rule.keys() != null, scope);
    boolean unlabelled = rule.label() == null && rule.labelName().isEmpty();
    for (List<Token> kept : rule.header().kept()) {
      String name = kept.get(0).is("@") ? kept.get(1).text().toLowerCase(Locale.ROOT) : "";
      if (LABELS.contains(name) || (STRENGTHS.contains(name) && unlabelled)) {
        String effect = unlabelled ? ", so this rule is certain" : "";
        scope.warn(kept.get(0), annotation(kept, effect) + ".");
      }
    }
    Construct.Label label = rule.label();
    if (label != null && label.form() == LabelForm.WEIGHTS && rule.keys() == null) {
      weights(label, scope);
    }
    if (rule.sum() != null) {
      addedTwice(conditions, scope);
    }
  }

  /** Branches that bind nothing cannot differ in their amounts, so one amount was meant. */
  private static void addedTwice(Condition condition, PackageScope scope) {
    if (condition instanceof Condition.And) {
      condition.parts().forEach(part -> addedTwice(part, scope));
    } else if (condition instanceof Condition.Or or
        && or.patterns()
            .allMatch(
                p ->
                    p.binding().isEmpty()
                        && p.constraints().stream().noneMatch(token -> token.is(":")))) {
      scope.warn(
          or.keyword(),
          "each side of \"or\" is a match of its own, so the amount is added twice where both hold. To add it once, write exists( ... or ... ).");
    }
  }

  /** Looks at an ordinary rule, as far as it can be read. Drools judges the rest. */
  static void find(RuleFile.OrdinaryRule rule, PackageScope scope) {
    Cursor in = rule.header().fork();
    while (!in.accept("when") && !in.sees("then") && !in.sees("end") && !in.atEnd()) {
      int start = in.position();
      Token token = in.next();
      boolean plain = token.source().isPlain();
      if (token.is("@") || token.is("extends")) {
        in.next();
      } else if (LABELS.contains(token.text()) && !continuesValue(in.peek(-2))) {
        throw token.error(
            "only an uncertain rule has a label. Write \"uncertain rule\" for \"rule\", with a head such as Fraud( $payment ) in place of its actions%s."
                .formatted(plain ? ", and rename the file to end in .udrl" : ""));
      }
      String name = in.peek(-1).text().toLowerCase(Locale.ROOT);
      if (in.sees("(")) {
        in.bracketed();
      }
      if (token.is("@") && LABELS.contains(name) && !plain) {
        scope.warn(
            token,
            annotation(in.since(start), ", so this rule always fires")
                + ", in an \"uncertain rule\".");
      }
    }
    ConditionParser.tryToParse(in).stream()
        .flatMap(Condition::patterns)
        .filter(pattern -> scope.isUncertain(pattern.typeName()))
        .forEach(pattern -> bareValues(pattern, scope));
  }

  private static boolean continuesValue(Token before) {
    return before.is("salience")
        || (before.kind() == Token.Kind.SYMBOL && !before.closes() && !before.is(","));
  }

  private static String annotation(List<Token> tokens, String effect) {
    String name = tokens.get(1).text().toLowerCase(Locale.ROOT);
    List<Token> value = tokens.subList(Math.min(3, tokens.size() - 1), tokens.size() - 1);
    String meant = "probability( 0.8 )";
    if (name.equals("observed")) {
      meant = "observed 8 of 10";
    } else if (LABELS.contains(name) && !value.isEmpty()) {
      meant = name + "( " + Token.join(value) + " )";
    }
    return "@%s is an annotation and not a label%s. Write a label, with no @, such as %s"
        .formatted(tokens.get(1).text(), effect, meant);
  }

  private static void weights(Construct.Label label, PackageScope scope) {
    double[] weights =
        label.arguments().stream().mapToDouble(w -> Constant.of(w).orElse(Double.NaN)).toArray();
    if (Arrays.stream(weights).sum() <= LARGEST_SUM
        && Arrays.stream(weights).allMatch(w -> w < 1)) {
      scope.warn(
          label.first(),
          "these weights look like probabilities, but weights are counts of cases: they are scaled to a sum of 1, and such small ones give next to no confidence. For exact probabilities write \"probability %s\" in place of \"weight %1$s\", and so on; or give the counts."
              .formatted(Token.join(label.arguments().get(0))));
    }
  }

  /** {@code Tide( "high" )} reads as a head does, but in a condition a value compares nothing. */
  private static void bareValues(Pattern pattern, PackageScope scope) {
    RuleType type = scope.type(pattern.typeName()).orElse(null);
    if (type == null || pattern.constraints().stream().anyMatch(token -> token.is(";"))) {
      return;
    }
    List<List<Token>> constraints = Token.atCommas(pattern.constraints());
    for (int i = 0; i < constraints.size(); i++) {
      List<Token> value = constraints.get(i);
      if (value.isEmpty()) {
        continue;
      }
      Token first = value.get(0);
      String field = i < type.fieldNames().size() ? type.fieldNames().get(i) : "field";
      String remedy =
          "Name the field, as in %s( %s == %s )."
              .formatted(pattern.typeName(), field, Token.join(value));
      boolean text = value.size() == 1 && first.kind() == Token.Kind.STRING;
      if (text || Constant.of(value).isPresent()) {
        throw first.error(
            "%s alone is no constraint: only a head takes values by their order. %s"
                .formatted(Token.join(value), remedy));
      }
      boolean constant = first.is("true") || first.is("false");
      boolean variable = first.text().startsWith("$") && type.isUncertain();
      if (value.size() == 1 && (constant || variable) && isBoolean(type, field)) {
        scope.warn(
            first,
            "%s alone is compared with no field, so this pattern matches %s. %s"
                .formatted(
                    first.text(),
                    first.is("false") ? "nothing" : "whatever " + field + " is",
                    remedy));
      }
    }
  }

  private static boolean isBoolean(RuleType type, String field) {
    return type.typeOfMember(field)
        .filter(held -> held.isA(boolean.class) || held.isA(Boolean.class))
        .isPresent();
  }

  /** Only a run shows whether such a pattern matches an uncertain fact, and it then fails. */
  private static void certainSupertypes(Condition condition, boolean certain, PackageScope scope) {
    if (certain
        && condition instanceof Pattern pattern
        && pattern.supply() == Condition.Supply.MEMORY
        && scope.isShared(pattern.typeName())
        && pattern.constraints().stream().noneMatch(token -> token.is("instanceof"))) {
      scope
          .uncertainKindOf(pattern.typeName())
          .ifPresent(
              kind ->
                  scope.warn(
                      pattern.name().get(0),
                      "%s takes in the uncertain type %s, but only ordinary facts can count here, so firing fails if one matches. Name the ordinary type, or add the constraint: !( this instanceof UncertainFact )."
                          .formatted(pattern.typeName(), kind)));
    }
    boolean aggregate = condition instanceof Pattern || condition instanceof Condition.Computed;
    condition.parts().forEach(part -> certainSupertypes(part, certain || aggregate, scope));
  }
}
