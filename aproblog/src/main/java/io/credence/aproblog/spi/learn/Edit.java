package io.credence.aproblog.spi.learn;

import io.credence.beta.Label;
import io.credence.beta.Opinion;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** New text for the characters of a model from {@code start} up to {@code end}. */
public record Edit(int start, int end, String text) {
  private static final MathContext DIGITS = new MathContext(12);

  /** A number as both languages write it, without the noise of its last bits. */
  public static String number(double value) {
    return plain(new BigDecimal(value));
  }

  /** What was observed of each of a plain label's two outcomes; empty if that would be negative. */
  public static Optional<List<BigDecimal>> observations(Label label) {
    BigDecimal held = beyondBaseRate(label, 0);
    BigDecimal failed = beyondBaseRate(label, 1);
    return held.signum() < 0 || failed.signum() < 0
        ? Optional.empty()
        : Optional.of(List.of(held, failed));
  }

  /** The belief, disbelief and uncertainty of a plain label; empty if it is too weak for those. */
  public static Optional<List<String>> opinion(Label label) {
    BigDecimal strength = new BigDecimal(label.strength());
    BigDecimal prior = new BigDecimal(Opinion.DEFAULT_PRIOR_WEIGHT);
    return observations(label)
        .map(
            counts ->
                List.of(counts.get(0), counts.get(1), prior).stream()
                    .map(part -> plain(part.divide(strength, DIGITS)))
                    .toList());
  }

  /** The text without these spans and the blank lines around them, and with these lines last. */
  public static String withClosingLines(String text, List<Edit> old, List<String> lines) {
    String end = text.contains("\r\n") ? "\r\n" : "\n";
    StringBuilder rest = new StringBuilder(text);
    old.stream()
        .sorted(Comparator.comparingInt(Edit::start).reversed())
        .forEach(
            edit -> {
              boolean last = rest.substring(edit.end).isBlank();
              String ends = text.substring(edit.start, edit.end).replaceAll("[^\r\n]", "");
              rest.replace(edit.start, last ? rest.length() : edit.end, last ? "" : ends);
            });
    if (lines.isEmpty() && old.isEmpty()) {
      return text;
    }
    return rest.toString().stripTrailing()
        + end
        + (lines.isEmpty() ? "" : end + String.join(end, lines) + end);
  }

  /** The edited text. Line ends inside an edit move to after it, so that no line changes number. */
  static String apply(String text, List<Edit> edits) {
    StringBuilder result = new StringBuilder(text.length());
    int copied = 0;
    for (Edit edit : edits.stream().sorted(Comparator.comparingInt(Edit::start)).toList()) {
      result.append(text, copied, edit.start).append(edit.text);
      result.append(text.substring(edit.start, edit.end).replaceAll("[^\r\n]", ""));
      copied = edit.end;
    }
    return result.append(text, copied, text.length()).toString();
  }

  private static BigDecimal beyondBaseRate(Label label, int outcome) {
    double count = label.alpha(outcome) - Opinion.DEFAULT_PRIOR_WEIGHT * label.baseRate(outcome);
    return new BigDecimal(count).setScale(9, RoundingMode.HALF_EVEN);
  }

  private static String plain(BigDecimal value) {
    return value.round(DIGITS).stripTrailingZeros().toPlainString();
  }
}
