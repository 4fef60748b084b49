package io.credence.drools.spi.fact;

import io.credence.aproblog.spi.ground.Quantities;
import io.credence.beta.Label;
import io.credence.beta.Opinion;
import io.credence.beta.spi.Loadings;
import io.credence.beta.spi.Quantity;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The text that gives a rule's label another value: a {@link LabelLiteral}, odds or a rate. It may
 * end with its correlations, as in {@code correlated fit1( -0.6, 0.8 )}, where the breaks of a
 * choice have a semicolon between them. With nothing before that, the written value stays.
 */
public final class LabelWording {
  private static final String NUMBER = "(-?(?:\\d++\\.?+\\d*+|\\.\\d++)(?:e[+-]?\\d++)?)";
  private static final Pattern ODDS =
      Pattern.compile(
          "odds\\s*+\\(\\s*+(?:unknown|N(?:\\s++to\\s++N)?)\\s*+\\)".replace("N", NUMBER));
  private static final Pattern RATE =
      Pattern.compile("(?:observed\\s++)?N\\s++in\\s++N".replace("N", NUMBER));
  private static final Pattern CORRELATED =
      Pattern.compile("\\bcorrelated\\s++(\\w++)\\s*+\\(([^()]*+)\\)$");
  private static final Pattern WEIGHT = Pattern.compile(NUMBER);
  private static final MathContext DIGITS = new MathContext(12);

  private LabelWording() {}

  /**
   * The label that the text makes of the written one, at its base rate; empty if it is no label.
   *
   * @param written null if it is not known, and then correlations alone give any label
   * @throws IllegalArgumentException if its numbers are out of range
   */
  public static Optional<Label> read(String given, @Nullable Label written) {
    String text = given.strip().toLowerCase(Locale.ROOT);
    double baseRate = written == null ? Opinion.DEFAULT_BASE_RATE : written.baseRate(0);
    Matcher correlated = CORRELATED.matcher(text);
    if (!correlated.find()) {
      return value(text, baseRate);
    }
    List<Loadings> rows = new ArrayList<>();
    for (String row : correlated.group(2).split(";", -1)) {
      List<String> weights = Arrays.stream(row.split(",", -1)).map(String::strip).toList();
      if (!weights.stream().allMatch(weight -> WEIGHT.matcher(weight).matches())) {
        return Optional.empty();
      }
      rows.add(new Loadings(correlated.group(1), weights.stream().map(Double::valueOf).toList()));
    }
    String own = text.substring(0, correlated.start()).strip();
    if (own.isEmpty() && written == null) {
      return Optional.of(Label.of(baseRate));
    }
    return (own.isEmpty() ? Optional.ofNullable(written) : value(own, baseRate))
        .map(label -> Quantities.correlated(label, rows));
  }

  private static Optional<Label> value(String text, double baseRate) {
    Matcher odds = ODDS.matcher(text);
    Matcher rate = RATE.matcher(text);
    Quantity quantity;
    if (odds.matches()) {
      quantity =
          odds.group(1) == null
              ? Quantity.unknownRatio()
              : Quantity.ratio(number(odds, 1), number(odds, odds.group(2) == null ? 1 : 2));
    } else if (rate.matches()) {
      quantity = Quantity.rate(number(rate, 1), number(rate, 2));
    } else {
      return LabelLiteral.parse(text).map(literal -> literal.label(baseRate));
    }
    return Optional.of(Quantities.label(quantity, baseRate));
  }

  private static double number(Matcher found, int group) {
    return Double.parseDouble(found.group(group));
  }

  /** The text that reads as this label, but for its base rate. */
  public static String text(Label label) {
    return (value(label) + " " + correlations(label)).strip();
  }

  /** The same without its correlations. */
  public static String value(Label label) {
    if (Quantities.kindOf(label) != Quantity.Kind.SHARE) {
      Quantity own = Quantities.of(label).get(0);
      double reach = Quantity.NINETY * own.second();
      if (own.kind() == Quantity.Kind.RATE) {
        return "observed %s in %s".formatted(brief(own.first() - 0.5), brief(own.second()));
      } else if (own.isBlank()) {
        return "odds( unknown )";
      }
      String high = own.isFixed() ? "" : " to " + brief(Math.exp(own.first() + reach));
      return "odds( %s%s )".formatted(brief(Math.exp(own.first() - reach)), high);
    }
    boolean plain = label.outcomes() == 1;
    String form =
        label.isFixed() ? (plain ? "probability" : "probabilities") : (plain ? "beta" : "weights");
    return IntStream.range(0, label.isFixed() ? label.outcomes() : Math.max(2, label.outcomes()))
        .mapToDouble(i -> label.isFixed() ? label.mean(i) : label.alpha(i))
        .mapToObj(value -> BigDecimal.valueOf(value).stripTrailingZeros().toPlainString())
        .collect(Collectors.joining(", ", form + "( ", " )"));
  }

  /** Its correlations alone; empty if it has none. */
  public static String correlations(Label label) {
    List<Loadings> rows = Quantities.loadingsOf(label);
    return rows.isEmpty()
        ? ""
        : rows.stream()
            .map(
                row ->
                    row.weights().stream()
                        .map(LabelWording::brief)
                        .collect(Collectors.joining(", ")))
            .collect(Collectors.joining("; ", "correlated " + rows.get(0).fit() + "( ", " )"));
  }

  private static String brief(double value) {
    BigDecimal rounded = new BigDecimal(value).round(DIGITS).stripTrailingZeros();
    return Math.abs(rounded.precision() - rounded.scale()) > DIGITS.getPrecision()
        ? rounded.toString().toLowerCase(Locale.ROOT)
        : rounded.toPlainString();
  }
}
