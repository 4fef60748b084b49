package io.credence.drools.spi.editor;

import io.credence.beta.Beta;
import io.credence.beta.Interval;
import io.credence.beta.Label;
import io.credence.drools.internal.encoding.LabelForm;
import io.credence.drools.internal.translate.parse.Constant;
import io.credence.drools.internal.translate.parse.Construct;
import io.credence.drools.internal.translate.parse.Token;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import org.apache.commons.math3.distribution.GammaDistribution;

/** Says in words what a label means. */
final class LabelWords {
  private static final double LEVEL = 0.9;

  private LabelWords() {}

  /**
   * The sentences, a paragraph each.
   *
   * @param heads the heads of {@code one of}, for its weights; none for {@code one per}
   */
  static List<String> of(
      Construct.Label label, Construct.Use use, double baseRate, List<String> heads) {
    List<String> said = new ArrayList<>();
    List<OptionalDouble> values = label.arguments().stream().map(Constant::of).toList();
    try {
      said.addAll(
          values.stream().allMatch(OptionalDouble::isPresent)
              ? ofNumbers(
                  label.form(),
                  values.stream().mapToDouble(OptionalDouble::getAsDouble).toArray(),
                  use,
                  baseRate,
                  heads)
              : List.of(
                  "This label is computed for each match, so its value is known only when the rules run."));
    } catch (IllegalArgumentException bad) {
      return List.of("This label has no value: " + bad.getMessage() + ".");
    }
    List<List<Token>> keys = use.keys();
    if (keys != null) {
      String names = keys.stream().map(Token::join).collect(Collectors.joining(", "));
      said.add("There is one such unknown for each value of " + names + ".");
    }
    return said;
  }

  private static List<String> ofNumbers(
      LabelForm form, double[] x, Construct.Use use, double baseRate, List<String> heads) {
    boolean choice = form == LabelForm.WEIGHTS || form == LabelForm.PROBABILITIES;
    if (choice && heads.isEmpty()) {
      return List.of(
          "Each match is one candidate of a choice, so its chance depends on the others.");
    }
    form.check(x);
    if (form == LabelForm.LIKELIHOOD) {
      return List.of(
          x[1] == 0
              ? "Each match makes the head certain: it could not be seen otherwise."
              : "Each match multiplies the odds of the head by %s.".formatted(number(x[0] / x[1])));
    } else if (form == LabelForm.ODDS) {
      return List.of(odds(x, use));
    } else if (form == LabelForm.RATE) {
      return rate(x[0], x[1], use);
    }
    Label label = form.of(x, baseRate);
    if (!choice) {
      return List.of("The probability is " + chance(label, 0));
    }
    List<String> said = new ArrayList<>();
    int outcome = 0;
    for (int i = 0; i < heads.size(); i++) {
      boolean left = form == LabelForm.WEIGHTS && x[i] == 0;
      said.add(
          heads.get(i)
              + (left ? " never holds." : " has the probability " + chance(label, outcome++)));
    }
    return said;
  }

  private static String chance(Label label, int outcome) {
    double mean = label.mean(outcome);
    double variance = label.variance(outcome);
    if (variance == 0) {
      return probability(mean) + ", and is known exactly.";
    }
    double strength = mean * (1 - mean) / variance - 1;
    Interval interval = Beta.of(mean * strength, (1 - mean) * strength).interval(LEVEL);
    return "about %s. There is a 90%% chance that it lies between %s and %s."
        .formatted(probability(mean), probability(interval.low()), probability(interval.high()));
  }

  private static String odds(double[] ends, Construct.Use use) {
    String each =
        use.amount().isEmpty() ? "Each match" : "Each unit of " + Token.join(use.amount());
    if (ends.length == 0) {
      return each + " multiplies the odds of the head by a ratio that is still to be learned.";
    }
    double low = ends[0];
    double high = ends[ends.length - 1];
    return low == high
        ? "%s multiplies the odds of the head by exactly %s.".formatted(each, number(low))
        : "%s multiplies the odds of the head by about %s. There is a 90%% chance that the ratio lies between %s and %s."
            .formatted(each, number(Math.sqrt(low * high)), number(low), number(high));
  }

  /** The rate is Gamma(K + ½, exposure), so the mean chance in a span has a closed form. */
  private static List<String> rate(double events, double exposure, Construct.Use use) {
    double shape = events + 0.5;
    GammaDistribution gamma = new GammaDistribution(null, shape, 1, 1e-14);
    double low = gamma.inverseCumulativeProbability((1 - LEVEL) / 2) / exposure;
    double high = gamma.inverseCumulativeProbability((1 + LEVEL) / 2) / exposure;
    String rate =
        "The rate is about %s for each unit of exposure. There is a 90%% chance that it lies between %s and %s."
            .formatted(number(shape / exposure), number(low), number(high));
    double span = Constant.of(use.amount()).orElse(Double.NaN);
    return !(span > 0)
        ? List.of(rate)
        : List.of(
            rate,
            "In a span of %s, the probability is about %s, and between %s and %s."
                .formatted(
                    Token.join(use.amount()),
                    probability(-Math.expm1(-shape * Math.log1p(span / exposure))),
                    probability(-Math.expm1(-low * span)),
                    probability(-Math.expm1(-high * span))));
  }

  /** Near 1, the digits that count are those of the complement. */
  private static String probability(double p) {
    return p > 0.99
        ? BigDecimal.ONE
            .subtract(BigDecimal.valueOf(1 - p).round(new MathContext(2)))
            .stripTrailingZeros()
            .toPlainString()
        : number(p);
  }

  private static String number(double value) {
    BigDecimal brief = BigDecimal.valueOf(value).round(new MathContext(3)).stripTrailingZeros();
    return value != 0 && value < 1e-6 ? brief.toString() : brief.toPlainString();
  }
}
