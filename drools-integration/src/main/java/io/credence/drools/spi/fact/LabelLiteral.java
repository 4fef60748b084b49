package io.credence.drools.spi.fact;

import io.credence.beta.Beta;
import io.credence.beta.Dirichlet;
import io.credence.beta.Label;
import io.credence.beta.Opinion;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A label of the rule language with plain numbers, as text gives it at run time.
 *
 * @param form its keyword, such as {@code observed}
 * @param numbers its arguments
 */
public record LabelLiteral(String form, List<Double> numbers) {
  private static final Pattern NUMBER =
      Pattern.compile("-?(?:\\d++\\.?+\\d*+|\\.\\d++)(?:e[+-]?\\d++)?");
  private static final Pattern OBSERVED =
      Pattern.compile("(?:observed\\s++)?(\\S++)\\s++of\\s++(\\S++)");
  private static final Pattern CALL = Pattern.compile("(\\w++)\\s*+\\(([^()]*+)\\)");
  private static final Set<String> FORMS =
      Set.of("probability/1", "observed/2", "beta/2", "opinion/3", "opinion/4");

  /** The label in the text, if it is one. Its numbers may still be out of range. */
  public static Optional<LabelLiteral> parse(String written) {
    String text = written.strip().toLowerCase(Locale.ROOT);
    Matcher observed = OBSERVED.matcher(text);
    Matcher call = CALL.matcher(text);
    if (observed.matches()) {
      return of("observed", observed.group(1), observed.group(2));
    } else if (call.matches()) {
      return of(call.group(1), call.group(2).split(",", -1));
    }
    return of("probability", text.replaceFirst("^0,", "0."));
  }

  private static Optional<LabelLiteral> of(String form, String... arguments) {
    List<String> texts = Arrays.stream(arguments).map(String::strip).toList();
    boolean isChoice = (form.equals("weights") || form.equals("probabilities")) && texts.size() > 1;
    return (isChoice || FORMS.contains(form + "/" + texts.size()))
            && texts.stream().allMatch(text -> NUMBER.matcher(text).matches())
        ? Optional.of(new LabelLiteral(form, texts.stream().map(Double::valueOf).toList()))
        : Optional.empty();
  }

  /**
   * The label, for a head with this base rate.
   *
   * @throws IllegalArgumentException if the numbers are out of range
   */
  public Label label(double baseRate) {
    double[] x = numbers.stream().mapToDouble(Double::doubleValue).toArray();
    return switch (form) {
      case "observed" -> Label.of(Beta.observed(x[0], x[1], baseRate), baseRate);
      case "beta" -> Label.of(Beta.of(x[0], x[1]), baseRate);
      case "opinion" -> Label.of(Opinion.of(x[0], x[1], x[2], x.length > 3 ? x[3] : baseRate));
      case "probability" -> Label.of(Opinion.certain(x[0], baseRate));
      case "weights" -> Label.of(Dirichlet.of(x));
      default -> Label.exclusive(x);
    };
  }
}
