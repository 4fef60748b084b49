package io.credence.drools.internal.translate.check;

import io.credence.drools.InferenceProblem;
import io.credence.drools.Total;
import io.credence.drools.internal.encoding.LabelForm;
import io.credence.drools.internal.translate.parse.Condition;
import io.credence.drools.internal.translate.parse.Condition.Pattern;
import io.credence.drools.internal.translate.parse.Constant;
import io.credence.drools.internal.translate.parse.Construct;
import io.credence.drools.internal.translate.parse.Token;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Refuses what has no probabilistic meaning in one rule, saying what to write instead. */
public final class RuleChecks {
  /** The properties of a conclusion. No field can share their names. */
  public static final List<String> RESULTS =
      List.of("probability", "variance", "beta", "opinion", "lower", "upper", "method");

  private final Construct.Rule rule;
  private final PackageScope scope;

  private RuleChecks(Construct.Rule rule, PackageScope scope) {
    this.rule = rule;
    this.scope = scope;
  }

  /** Checks a rule whose conditions, with those that it inherits, are {@code conditions}. */
  public static void check(Construct.Rule rule, Condition conditions, PackageScope scope) {
    RuleChecks checks = new RuleChecks(rule, scope);
    checks.label();
    checks.amount();
    conditions.patterns().forEach(checks::pattern);
    checks.aggregates(conditions);
    checks.resultsThroughVariables(conditions);
    rule.heads().forEach(checks::head);
    RuleTraps.find(rule, conditions, scope);
  }

  private void label() {
    Construct.Label label = rule.label();
    if (label != null) {
      check(label, rule.title(), rule.keys() != null);
    }
  }

  private void amount() {
    List<Token> amount = rule.sum() == null ? List.of() : rule.sum().amount();
    boolean text = amount.size() == 1 && amount.get(0).kind() == Token.Kind.STRING;
    if (text || (!amount.isEmpty() && !Double.isFinite(Constant.of(amount).orElse(0)))) {
      throw amount
          .get(0)
          .error(
              "%s has the amount %s. Give a finite number, such as $amount, or 1 for a count."
                  .formatted(rule.title(), Token.join(amount)));
    }
  }

  /** Checks that a rule's label, its own or a named one, goes with what follows it. */
  public static void checkUse(Construct.Rule rule, NamedLabels.@Nullable Declared named) {
    Construct.Label label = named == null ? rule.label() : named.label().value();
    if (label == null) {
      return;
    }
    Construct.Use use = NamedLabels.useOf(rule, named);
    Token at = named == null ? label.first() : rule.labelName().get(0);
    boolean odds = label.form() == LabelForm.ODDS;
    boolean rate = label.form() == LabelForm.RATE;
    OptionalDouble amount = Constant.of(use.amount());
    String fault = null;
    if (rate && use.amount().isEmpty()) {
      fault =
          "has a rate, which is a chance only over some span. Add one in the exposure's units, as"
              + " in: observed 3 in 20000 for $hours. For a share of cases, write: observed 3 of 20.";
    } else if (!rate && !odds && !use.amount().isEmpty()) {
      fault =
          "has \"for\" after a label that is no odds and no rate. Write odds( 2 to 8 ) for $x, or"
              + " observed 3 in 20000 for $hours.";
    } else if (label.form() == LabelForm.LIKELIHOOD && use.keys() != null) {
      fault = "has \"per\" after a likelihood, which holds no unknown. Remove it.";
    } else if (odds && !rule.heads().get(0).holds()) {
      fault =
          "has odds and a head under \"not\". Remove the \"not\", and give odds below 1 for a sign"
              + " that speaks against the head.";
    } else if (amount.isPresent()
        && !(Double.isFinite(amount.getAsDouble()) && (odds || amount.getAsDouble() >= 0))) {
      fault = "has a bad number after \"for\". Give a finite one, and for a span 0 or more.";
    }
    if (fault != null) {
      throw at.error(rule.title() + " " + fault);
    }
  }

  /** Checks a label of literal numbers; {@code title} is how a message refers to its owner. */
  static void checkValue(Construct.Label label, String title) {
    check(label, title, false);
  }

  private static void check(Construct.Label label, String title, boolean keyed) {
    List<OptionalDouble> values = label.arguments().stream().map(Constant::of).toList();
    if (values.stream().allMatch(OptionalDouble::isPresent)) {
      double[] numbers = values.stream().mapToDouble(OptionalDouble::getAsDouble).toArray();
      try {
        if (keyed) {
          label.form().checkOne(numbers[0]);
        } else {
          label.form().check(numbers);
        }
      } catch (IllegalArgumentException outOfRange) {
        throw label.first().error(title + " has a bad label: " + outOfRange.getMessage());
      }
    }
  }

  private void pattern(Pattern pattern) {
    String type = pattern.typeName();
    Token at = pattern.name().get(0);
    if (scope.isQuery(type)) {
      String uncertain = scope.uncertainTypeIn(type).orElse(null);
      if (uncertain != null) {
        throw at.error(
            "%s calls the query %s, which matches the uncertain type %s. Write the query's conditions here."
                .formatted(rule.title(), type, uncertain));
      }
    }
    for (Class<?> result : List.of(InferenceProblem.class, Total.class)) {
      if (scope.type(type).filter(new RuleType.Loaded(result)::equals).isPresent()) {
        throw at.error(
            "%s matches %s, which is a result of inference. Match it in an ordinary rule."
                .formatted(rule.title(), result.getSimpleName()));
      }
    }
    if (scope.isUncertain(type)) {
      uncertainPattern(pattern, type, at);
    }
  }

  private void uncertainPattern(Pattern pattern, String type, Token at) {
    if (rule.kind() == Construct.Kind.EVIDENCE) {
      throw at.error(
          "evidence %s matches %s, which is uncertain. Match ordinary facts only; to observe a combination, derive it in an uncertain rule and observe that."
              .formatted(rule.title(), type));
    }
    if (rule.keys() != null) {
      throw at.error(
          "%s has \"one per\" and matches %s, which is uncertain. Choose among ordinary facts here, and join the chosen fact with %s in another rule."
              .formatted(rule.title(), type, type));
    }
    if (pattern.supply() != Condition.Supply.MEMORY) {
      throw at.error(
          "%s is uncertain, so it cannot have \"from\" or \"over\". Match it with constraints alone."
              .formatted(type));
    }
    List<Token> tokens = pattern.constraints();
    for (int i = 0; i < tokens.size(); i++) {
      boolean member = i > 1 && tokens.get(i - 1).is(".") && !tokens.get(i - 2).is("this");
      boolean variable = i + 1 < tokens.size() && tokens.get(i + 1).is(":");
      if (!member && !variable) {
        refuseResult(tokens.get(i), type);
      }
    }
  }

  private void aggregates(Condition condition) {
    if (condition instanceof Condition.Computed || condition instanceof Pattern) {
      Condition.AtLeast count = condition.counts().findFirst().orElse(null);
      if (count != null) {
        throw count
            .keyword()
            .error(
                "\"at least\" cannot stand inside an accumulate. Derive an uncertain fact from it in a rule of its own, or count with a second accumulate.");
      }
      for (Pattern inside : new Condition.And(condition.parts()).patterns().toList()) {
        String type = inside.typeName();
        if (scope.isUncertain(type)) {
          throw inside
              .name()
              .get(0)
              .error(
                  "%s accumulates over %s, which is uncertain. Use \"exists %s(...)\" here, or accumulate in an ordinary rule, over the conclusions."
                      .formatted(rule.title(), type, type));
        }
      }
    } else {
      condition.parts().forEach(this::aggregates);
    }
  }

  /** Looks for {@code $fraud.probability} anywhere in the rule. */
  private void resultsThroughVariables(Condition conditions) {
    List<List<Token>> expressions = new ArrayList<>(List.of(rule.header().enabled()));
    collect(conditions, expressions);
    rule.heads().forEach(head -> expressions.addAll(head.arguments()));
    conditions.counts().forEach(count -> expressions.add(count.count()));
    if (rule.label() != null) {
      expressions.addAll(rule.label().arguments());
    }
    expressions.addAll(rule.header().use().expressions());
    if (rule.sum() != null) {
      expressions.addAll(rule.sum().keys());
      expressions.add(rule.sum().amount());
    }
    for (Pattern pattern : conditions.patterns().toList()) {
      if (pattern.binding().isEmpty() || !scope.isUncertain(pattern.typeName())) {
        continue;
      }
      for (List<Token> tokens : expressions) {
        for (int i = 0; i + 2 < tokens.size(); i++) {
          int dot = tokens.get(i + 1).is("!") && i + 3 < tokens.size() ? i + 2 : i + 1;
          if (tokens.get(i).is(pattern.first().text()) && tokens.get(dot).is(".")) {
            refuseResult(tokens.get(dot + 1), pattern.typeName());
          }
        }
      }
    }
  }

  private static void collect(Condition condition, List<List<Token>> expressions) {
    if (condition instanceof Pattern pattern) {
      expressions.add(pattern.constraints());
      expressions.add(pattern.suffix());
    } else if (condition instanceof Condition.Computed computed) {
      expressions.add(computed.tokens());
    } else {
      condition.parts().forEach(part -> collect(part, expressions));
    }
  }

  private void refuseResult(Token token, String type) {
    String name = token.text();
    boolean getter =
        name.length() > 3
            && name.startsWith("get")
            && RESULTS.contains(Character.toLowerCase(name.charAt(3)) + name.substring(4));
    boolean exact =
        (token.is(ExactProperty.NAME) || token.is("isExact")) && ExactProperty.isOf(type, scope);
    if (getter
        || exact
        || RESULTS.contains(name)
        || name.equals("chanceAbove")
        || isEstimateCall(token)) {
      throw token.error(
          "%s reads %s of %s, which is not known until all uncertain rules have been applied. Match %s(...) without it, or test it in an ordinary rule."
              .formatted(rule.title(), name, type, type));
    }
  }

  private static boolean isEstimateCall(Token token) {
    return token.source().text().startsWith("estimate(", token.start());
  }

  private void head(Construct.Head head) {
    String name = head.typeName();
    Token at = head.type().get(0);
    RuleType type = scope.type(name).orElse(null);
    if (type == null) {
      head.refuseIfLabel(rule.kind() == Construct.Kind.FACT);
      boolean action = !Character.isUpperCase(name.charAt(name.lastIndexOf('.') + 1));
      throw at.error(
          action
              ? "%s is not an uncertain type. Write a head such as Fraud( $payment ), and put actions in an ordinary rule."
                  .formatted(name)
              : "there is no uncertain type %s. %s".formatted(name, scope.remedyFor(name)));
    }
    if (!type.isUncertain()) {
      throw at.error(
          "%s is an ordinary type, so it cannot be a head. Declare it as \"uncertain %s( ... )\", or have its class extend UncertainFact."
              .formatted(name, name));
    }
    int given = head.arguments().size();
    if (type.arities().contains(given)) {
      return;
    }
    String fields = String.join(", ", type.fieldNames());
    if (type.arities().isEmpty()) {
      throw at.error(
          "%s cannot be made from values. Give its class a public constructor that takes (%s)."
              .formatted(name, fields));
    }
    String wanted =
        type.arities().stream().sorted().map(String::valueOf).collect(Collectors.joining(" or "));
    throw at.error(
        "%s takes %s value%s, but is given %d. Write %s(%s)."
            .formatted(
                name,
                wanted,
                wanted.equals("1") ? "" : "s",
                given,
                name,
                fields.isEmpty() ? "" : " " + fields + " "));
  }
}
