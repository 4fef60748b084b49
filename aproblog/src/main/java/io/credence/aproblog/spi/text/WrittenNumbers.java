package io.credence.aproblog.spi.text;

import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The numbers of one fact file or table. Most can be read in one way only. For {@code 1,234} and
 * {@code 1.234}, the other numbers decide, and then what is usual with the file's separator.
 */
public final class WrittenNumbers {
  private static final int LONGEST = 400;
  private static final Pattern WITH_POINT = pattern("\\.", ",");
  private static final Pattern WITH_COMMA = pattern(",", "\\.");
  private static final Pattern SPACE = Pattern.compile("[\\p{Z}'\u2019]");
  private static final Pattern AS_BANKS_NEGATE = Pattern.compile("\\( ?([^()]+?) ?\\)|(.+?) ?-");
  private static final Pattern COUNTS =
      Pattern.compile("(?i)((?:observed\\s+)?)(\\d[\\d.,]*)(\\s+of\\s+)(\\d[\\d.,]*)");

  /** What stands before the decimals. The other mark groups thousands. */
  public enum DecimalMark {
    POINT,
    COMMA
  }

  private final char separator;
  private final Clues<DecimalMark> clues = new Clues<>();

  /** For a file with this character between its cells. */
  public WrittenNumbers(char separator) {
    this.separator = separator;
  }

  /** Notes what {@code text} shows of the file's decimal mark. */
  public void survey(String column, String text) {
    if (!isDigits(text)) {
      boolean point = reading(text, DecimalMark.POINT).isPresent();
      if (point != reading(text, DecimalMark.COMMA).isPresent()) {
        clues.add(column, point ? DecimalMark.POINT : DecimalMark.COMMA);
      }
    }
  }

  /**
   * What {@code text} can mean in this file: nothing if it is no number, and two numbers if that is
   * in doubt. {@code whole} says that the field takes no fractions.
   */
  public List<BigDecimal> readings(String column, String text, boolean whole) {
    if (isDigits(text)) {
      return List.of(new BigDecimal(text));
    }
    List<BigDecimal> both = bothReadings(text);
    return both.size() < 2
        ? both
        : markOf(column, text, whole)
            .map(mark -> List.of(both.get(mark == DecimalMark.POINT ? 0 : 1)))
            .orElse(both);
  }

  /**
   * A label such as {@code 3 of 2,000} with its counts as the rule language writes them. Other text
   * is returned as it is.
   *
   * @throws IllegalArgumentException if a count is in doubt
   */
  public String withPlainCounts(String column, String label) {
    Matcher counts = COUNTS.matcher(label);
    return counts.matches()
        ? counts.group(1)
            + count(column, counts.group(2), false)
            + counts.group(3)
            + count(column, counts.group(4), isDigits(counts.group(2)))
        : label;
  }

  /**
   * Faded counts have decimals, but nobody pads them, or has a whole number out of such a count.
   */
  private String count(String column, String text, boolean probablyWhole) {
    List<BigDecimal> meant = readings(column, text, true);
    List<BigDecimal> both = bothReadings(text);
    if (both.size() == 2
        && (meant.size() == 2
            || (meant.get(0).scale() > 0 && (probablyWhole || text.endsWith("0"))))) {
      throw new IllegalArgumentException(doubt(text));
    }
    return meant.isEmpty() ? text : meant.get(0).toPlainString();
  }

  /** Says what a number with one mark could be, and how to write each of the two. */
  public static String doubt(String text) {
    List<BigDecimal> both = bothReadings(text);
    BigDecimal whole = both.get(both.get(0).scale() > 0 ? 1 : 0);
    BigDecimal fraction = whole.movePointLeft(3).stripTrailingZeros();
    return "%s could have decimals or thousands. Write %s or %s."
        .formatted(
            text,
            (fraction.scale() == 3 ? fraction.setScale(4) : fraction).toPlainString(),
            whole.toPlainString());
  }

  /** The number in {@code text}, if it is one with this decimal mark. */
  public static Optional<BigDecimal> reading(String text, DecimalMark mark) {
    if (text.length() > LONGEST) {
      return Optional.empty();
    }
    String tidy = SPACE.matcher(text).replaceAll(" ").replace('\u2212', '-');
    Matcher negated = AS_BANKS_NEGATE.matcher(tidy);
    tidy = negated.matches() ? "-" + negated.group(negated.group(1) == null ? 2 : 1) : tidy;
    boolean point = mark == DecimalMark.POINT;
    if (!(point ? WITH_POINT : WITH_COMMA).matcher(tidy).matches()) {
      return Optional.empty();
    }
    String plain = tidy.replace(" ", "").replace(point ? "," : ".", "").replace(',', '.');
    return Optional.of(new BigDecimal(plain));
  }

  private static List<BigDecimal> bothReadings(String text) {
    return Stream.of(DecimalMark.values())
        .flatMap(mark -> reading(text, mark).stream())
        .distinct()
        .toList();
  }

  private static Pattern pattern(String mark, String group) {
    String grouped = "[1-9]\\d{0,2}(?:(?:G\\d{3})+|(?: \\d{3})+|(?:G\\d{2})+G\\d{3})";
    String number = "[+-]?(?:(?:\\d+|" + grouped + ")(?:M\\d+)?|M\\d+)(?:[eE][+-]?\\d{1,4})?";
    return Pattern.compile(number.replace("G", group).replace("M", mark));
  }

  /** The decimal mark for a number with one mark, three digits from its end. */
  private Optional<DecimalMark> markOf(String column, String text, boolean whole) {
    DecimalMark written = text.indexOf(',') >= 0 ? DecimalMark.COMMA : DecimalMark.POINT;
    DecimalMark usual = separator == ';' ? DecimalMark.COMMA : DecimalMark.POINT;
    Set<DecimalMark> seen = clues.around(column);
    if (!seen.isEmpty()) {
      // Among commas as separators, a stray decimal comma is too little to turn 1.234 into 1234.
      boolean doubtful =
          separator == ',' && written == DecimalMark.POINT && seen.contains(DecimalMark.COMMA);
      return seen.size() > 1 || doubtful ? Optional.empty() : seen.stream().findFirst();
    }
    // A whole number has no decimals, unless a program padded it with zeros.
    boolean thousands = whole && (separator == ',' || !text.endsWith("000"));
    return written == usual || thousands ? Optional.of(usual) : Optional.empty();
  }

  private static boolean isDigits(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) < '0' || text.charAt(i) > '9') {
        return false;
      }
    }
    return !text.isEmpty() && text.length() <= LONGEST;
  }
}
