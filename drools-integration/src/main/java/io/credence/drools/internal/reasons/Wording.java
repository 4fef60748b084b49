package io.credence.drools.internal.reasons;

import io.credence.aproblog.Place;
import io.credence.drools.FactExplanation;
import io.credence.drools.FactExplanation.Kind;
import io.credence.drools.FactExplanation.Reason;
import io.credence.drools.UncertainFact;
import io.credence.drools.internal.reasons.BranchSearch.Finding;
import io.credence.drools.internal.reasons.SearchProbe.Sighting;
import io.credence.drools.internal.translate.parse.Condition;
import io.credence.drools.internal.translate.parse.Constant;
import io.credence.drools.internal.translate.parse.Token;
import io.credence.drools.spi.fact.FactText;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Puts what a search found into a reason. */
final class Wording {
  private static final String DELAYS =
      ".*\\b(agenda-group|ruleflow-group|activation-group|timer|duration|calendars|date-effective"
          + "|date-expires|enabled|no-loop|lock-on-active)\\b.*";

  private final BranchSearch search;
  private final Producer producer;
  private final Finding finding;
  private final Stage stage;
  private final FactGoal goal;
  private final ConditionText text;
  private final Map<String, Object> globals;

  Wording(
      BranchSearch search,
      Finding finding,
      FactGoal goal,
      ConditionText text,
      Map<String, Object> globals) {
    this.search = search;
    this.finding = finding;
    this.goal = goal;
    this.text = text;
    this.globals = globals;
    producer = search.producer;
    stage = finding.stage();
  }

  /** A reason that has no facts to it. */
  static Reason plain(String rule, Kind kind, Place place, String failed, String message) {
    return new Reason(rule, kind, place, failed, "", Map.of(), message, List.of());
  }

  /** The globals, and the variables of one match. */
  Map<String, @Nullable Object> variablesOf(Sighting sighting) {
    Map<String, @Nullable Object> variables = new LinkedHashMap<>(globals);
    for (int i = 0; i < stage.variables().size(); i++) {
      variables.put(stage.variables().get(i), sighting.values().get(i));
    }
    return variables;
  }

  /** The matches, the nearest first: by how far the failed constraint's two numbers lie apart. */
  List<Sighting> nearestFirst() {
    record Ranked(Sighting sighting, double gap, String text) {}
    return finding.sightings().stream()
        .map(
            each ->
                new Ranked(each, gap(each), FactText.of(each.fact()) + FactText.of(each.values())))
        .sorted(Comparator.comparingDouble(Ranked::gap).thenComparing(Ranked::text))
        .map(Ranked::sighting)
        .toList();
  }

  private double gap(Sighting sighting) {
    Object fact = sighting.fact();
    if (stage.failure() == Stage.Failure.WINDOW && fact != null) {
      return (double) finding.probe().ageOf(fact);
    } else if (stage.failure() != Stage.Failure.CONSTRAINT || finding.sightings().size() == 1) {
      return 0;
    }
    List<Token> test = Expressions.unbound(stage.next());
    for (int at = 1; at + 1 < test.size(); at = Token.afterBracket(test, at)) {
      if ("<>=".contains(test.get(at).text())) {
        List<Token> right = test.subList(test.get(at + 1).is("=") ? at + 2 : at + 1, test.size());
        double gap = number(test.subList(0, at), sighting) - number(right, sighting);
        return Double.isNaN(gap) ? Double.POSITIVE_INFINITY : Math.abs(gap);
      }
    }
    return 0;
  }

  private double number(List<Token> side, Sighting sighting) {
    return Constant.of(side)
        .orElseGet(
            () ->
                Expressions.valueOf(side, sighting.fact(), variablesOf(sighting))
                    .map(value -> value.object() instanceof Number n ? n.doubleValue() : Double.NaN)
                    .orElse(Double.NaN));
  }

  /** The reason, told of the nearest match. */
  Reason reason(Sighting nearest, List<FactExplanation> because) {
    Condition condition = stage.condition();
    if (stage.failure() == Stage.Failure.NONE) {
      return matched(nearest);
    }
    Map<String, @Nullable Object> variables = variablesOf(nearest);
    String whole = condition == null ? "" : text.shown(condition);
    boolean part = !stage.next().isEmpty();
    String failed = part ? Token.join(Expressions.unbound(stage.next())) : whole;
    Place place =
        (part ? stage.next().get(0) : ConditionText.start(Objects.requireNonNull(condition)))
            .place();
    if (stage.failure() == Stage.Failure.OPAQUE) {
      String message =
          "The conditions before %s are met. That one cannot be looked into, since %s."
              .formatted(whole, stage.detail().get(0));
      return plain(producer.rule(), Kind.OPAQUE, place, whole, message);
    }
    if (stage.failure() == Stage.Failure.NO_WEIGHT) {
      String message =
          "It matches, but gives this head a chance of 0%s."
              .formatted(failed.equals("0") ? "" : ", since " + failed + " is 0");
      return plain(producer.rule(), Kind.ZERO_CHANCE, place, "a chance of 0", message);
    }
    boolean ofFact = stage.failure() == Stage.Failure.CONSTRAINT;
    Map<String, String> values = new LinkedHashMap<>();
    Expressions.valuesIn(
            part
                ? Expressions.unbound(stage.next())
                : ConditionText.tokens(Objects.requireNonNull(condition)),
            ofFact ? nearest.fact() : null,
            variables)
        .forEach((path, value) -> values.put(path, shown(value.object())));
    // An enum's constant is its own value.
    values.entrySet().removeIf(value -> value.getKey().endsWith("." + value.getValue()));
    Object fact = stage.failure() == Stage.Failure.NOTHING ? null : nearest.fact();
    fact = condition instanceof Condition.Forall ? variables.get("$credenceEach") : fact;
    String near = fact == null ? "" : FactText.of(fact);
    String where =
        values.entrySet().stream()
            .map(value -> value.getKey() + " is " + value.getValue())
            .collect(Collectors.joining(" and ", ", where ", ""));
    String claim =
        switch (stage.failure()) {
          case CONSTRAINT -> failed + " fails" + (near.isEmpty() ? "" : " for " + near);
          case WINDOW ->
              "%s is %s s old, and so outside %s"
                  .formatted(
                      near,
                      seconds(finding.probe().ageOf(Objects.requireNonNull(fact))),
                      failed.substring(5));
          case BLOCKED -> whole + " fails because of " + near;
          case TOO_FEW -> whole + " fails with a count of " + variables.get("$credenceCount");
          case OTHER_VALUES -> "It gives no fact with " + wanted();
          default -> nothing(Objects.requireNonNull(condition), whole);
        };
    String message = claim + (values.isEmpty() ? "" : where) + "." + others();
    return new Reason(
        producer.rule(), Kind.NO_MATCH, place, failed, near, values, message, because);
  }

  private String nothing(Condition condition, String whole) {
    if (Stages.patternOf(condition) == null || stage.failure() != Stage.Failure.NOTHING) {
      return whole + " fails";
    }
    String wanted = wanted();
    return "Nothing matches " + whole + (wanted.isEmpty() ? "" : " with " + wanted);
  }

  /** The head's values that the next thing ties, as in {@code $id = 2}. */
  private String wanted() {
    List<String> ties = new ArrayList<>();
    for (String field : stage.detail()) {
      FactGoal.Wanted wanted = goal.fields().get(field);
      if (wanted != null) {
        ties.add(
            Token.join(producer.product().values().getOrDefault(field, List.of()))
                + " = "
                + wanted.text());
      }
    }
    return String.join(" and ", ties);
  }

  private String others() {
    int count = finding.sightings().size();
    if (count == 1 || stage.failure() == Stage.Failure.BLOCKED) {
      return "";
    }
    return count < SearchProbe.MOST_SIGHTINGS
        ? " "
            + (count - 1)
            + (count == 2 ? " more match fails" : " more matches fail")
            + " there too."
        : " Many more matches fail there too, and only the first " + count + " were compared.";
  }

  private Reason matched(Sighting sighting) {
    String facts = sighting.values().stream().map(FactText::of).collect(Collectors.joining(", "));
    String met = "Its conditions are met" + (facts.isEmpty() ? "" : " by " + facts);
    List<String> unknown = new ArrayList<>(goal.fields().keySet());
    unknown.removeAll(search.stages.tied);
    Producer.Product product = producer.product();
    Place place = product.tokens().get(0).place();
    if (product.conditional()) {
      String message = met + ", but its consequence has branches, which cannot be looked into.";
      return plain(producer.rule(), Kind.OPAQUE, place, "the consequence", message);
    } else if (!unknown.isEmpty()) {
      String message =
          "%s, but the value that it gives to %s cannot be looked into."
              .formatted(met, String.join(" and ", unknown));
      return plain(producer.rule(), Kind.OPAQUE, place, "the consequence", message);
    }
    String header = Token.join(producer.header());
    String rest =
        (UncertainFact.class.isAssignableFrom(goal.type())
                ? "."
                : ". So it has not fired on them, or the fact has since been changed or deleted.")
            + (!producer.uncertain() && header.matches(DELAYS)
                ? " It has the attributes " + header + "."
                : "");
    return plain(producer.rule(), Kind.MATCHED, producer.place(), "no condition", met + rest);
  }

  private static String seconds(long millis) {
    return BigDecimal.valueOf(millis, 3).stripTrailingZeros().toPlainString();
  }

  /** A fraction gets six digits, unless it would then look like the number that it failed. */
  private String shown(@Nullable Object value) {
    if (value instanceof Double exact && Double.isFinite(exact)) {
      BigDecimal brief = BigDecimal.valueOf(exact).round(new MathContext(6));
      boolean hidesTheGap =
          stage.next().stream()
              .anyMatch(
                  token -> Constant.of(List.of(token)).orElse(Double.NaN) == brief.doubleValue());
      boolean small = Math.abs(exact) < 1;
      return small && !hidesTheGap ? Double.toString(brief.doubleValue()) : exact.toString();
    }
    return FactText.of(value);
  }
}
