package io.credence.cli.facts.scalar;

import io.credence.aproblog.spi.text.Clues;
import io.credence.cli.facts.scalar.Notation.DateOrder;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.Month;
import java.time.format.TextStyle;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The calendar dates of one file. For {@code 03/04/2025}, the user's word decides, and then the
 * file's other dates. Nothing depends on the machine's locale.
 */
final class Dates {
  private static final int FIRST_SHORT_YEAR = 1950;
  private static final String YEAR = "(\\d{4}|\\d{2})";
  private static final String GAP = "[ ,./-]+";
  private static final String DAY = "(\\d{1,2})(?:st|nd|rd|th|er)?";
  private static final Pattern WEEKDAY =
      Pattern.compile("^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*[., ]+");
  private static final Pattern YEAR_FIRST =
      Pattern.compile("(\\d{4})[ ./-](\\d{1,2}|\\p{L}+)[ ./-](\\d{1,2})");
  private static final Pattern COMPACT = Pattern.compile("((?:19|20)\\d{2})(\\d{2})(\\d{2})");
  private static final Pattern NUMERIC =
      Pattern.compile("(\\d{1,2})([./-]) ?(\\d{1,2})\\2 ?" + YEAR);
  private static final Pattern DAY_THEN_NAME =
      Pattern.compile(DAY + "[ ./-]*(?:of |de )?(\\p{L}+)[ ,./-]*(?:de )?" + YEAR);
  private static final Pattern NAME_THEN_DAY =
      Pattern.compile("(\\p{L}+)" + GAP + DAY + GAP + YEAR);

  private final Optional<DateOrder> stated;
  private final Clues<DateOrder> clues = new Clues<>();

  Dates(Optional<DateOrder> stated) {
    this.stated = stated;
  }

  /** Notes what {@code text} shows of the file's order of day and month. */
  void survey(String column, String text) {
    Matcher date = NUMERIC.matcher(tidy(text));
    if (date.matches()) {
      evidentOrder(date).ifPresent(order -> clues.add(column, order));
    }
  }

  /** The date in {@code text}. An assumption about its century is passed to {@code warnings}. */
  LocalDate read(String column, String text, Consumer<String> warnings) {
    String tidy = tidy(text);
    for (Pattern pattern : List.of(YEAR_FIRST, COMPACT)) {
      Matcher date = pattern.matcher(tidy);
      if (date.matches()) {
        return date(text, date.group(1), date.group(2), date.group(3), warnings);
      }
    }
    Matcher date = DAY_THEN_NAME.matcher(tidy);
    if (date.matches()) {
      return date(text, date.group(3), date.group(2), date.group(1), warnings);
    }
    date = NAME_THEN_DAY.matcher(tidy);
    if (date.matches()) {
      return date(text, date.group(3), date.group(1), date.group(2), warnings);
    }
    date = NUMERIC.matcher(tidy);
    if (!date.matches()) {
      throw notADate(text);
    }
    return order(column, text, date) == DateOrder.DAY_FIRST
        ? date(text, date.group(4), date.group(3), date.group(1), warnings)
        : date(text, date.group(4), date.group(1), date.group(3), warnings);
  }

  private DateOrder order(String column, String text, Matcher date) {
    if (stated.isPresent()) {
      return stated.get();
    }
    if (date.group(2).equals("-") && date.group(4).length() == 2) {
      throw new BadValue(text, "could start or end with its year. Write the year in full.");
    }
    Optional<DateOrder> evident = evidentOrder(date);
    Set<DateOrder> seen = clues.around(column);
    if (evident.isPresent()) {
      return evident.get();
    } else if (seen.size() == 1) {
      return seen.iterator().next();
    }
    int first = Integer.parseInt(date.group(1));
    boolean orderMatters = first <= 12 && first != Integer.parseInt(date.group(3));
    // Where dates are written with points, the day comes first.
    if (!orderMatters || (seen.isEmpty() && date.group(2).equals("."))) {
      return DateOrder.DAY_FIRST;
    }
    throw new BadValue(
        text,
        "is ambiguous: the day or the month could come first."
            + " Say which with --date-order day-first or --date-order month-first.");
  }

  private static Optional<DateOrder> evidentOrder(Matcher date) {
    boolean firstIsDay = Integer.parseInt(date.group(1)) > 12;
    if (firstIsDay == (Integer.parseInt(date.group(3)) > 12)) {
      return Optional.empty();
    }
    return Optional.of(firstIsDay ? DateOrder.DAY_FIRST : DateOrder.MONTH_FIRST);
  }

  private static LocalDate date(
      String text, String year, String month, String day, Consumer<String> warnings) {
    int fullYear = Integer.parseInt(year);
    if (year.length() == 2) {
      fullYear = FIRST_SHORT_YEAR + Math.floorMod(fullYear - FIRST_SHORT_YEAR, 100);
      warnings.accept("two-digit years are read as 1950 to 2049. Write them in full to be sure.");
    }
    Integer number =
        Character.isDigit(month.charAt(0)) ? Integer.valueOf(month) : MonthNames.ALL.get(month);
    if (number == null) {
      throw notADate(text);
    }
    try {
      return LocalDate.of(fullYear, number, Integer.parseInt(day));
    } catch (DateTimeException e) {
      throw new BadValue(text, "is not a day in the calendar. Check its day and month.");
    }
  }

  private static String tidy(String text) {
    return WEEKDAY.matcher(text.toLowerCase(Locale.ROOT)).replaceFirst("");
  }

  private static BadValue notADate(String text) {
    return new BadValue(text, "is not a date. Write it like 2025-03-14.");
  }

  /** A class of its own, since locale data are slow to load and seldom needed. */
  private static final class MonthNames {
    static final Map<String, Integer> ALL = load();

    private static Map<String, Integer> load() {
      Map<String, Integer> months = new HashMap<>(Map.of("sept", 9, "mrz", 3, "mär", 3));
      for (String language : List.of("en", "de", "fr", "es", "it", "nl", "pt")) {
        for (Month month : Month.values()) {
          for (TextStyle style : List.of(TextStyle.FULL, TextStyle.SHORT)) {
            String name = month.getDisplayName(style, Locale.forLanguageTag(language));
            months.putIfAbsent(name.toLowerCase(Locale.ROOT).replace(".", ""), month.getValue());
          }
        }
      }
      return months;
    }
  }
}
