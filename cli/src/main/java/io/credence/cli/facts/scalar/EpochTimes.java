package io.credence.cli.facts.scalar;

import io.credence.cli.facts.scalar.Notation.EpochUnit;
import io.credence.cli.facts.scalar.Value.Kind;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The dates of one file that are written as a count since 1970. The user's word gives the unit;
 * then the size of the number; and where that leaves doubt, most of the others in its column.
 */
final class EpochTimes {
  private static final Pattern COUNT =
      Pattern.compile("-?\\d{1,13}(\\.\\d{1,12})?([eE]\\+?\\d{1,2})?");
  private static final Pattern COMPACT_DATE = Pattern.compile("(19|20)\\d{6}");

  /** Below this, a number is as likely a year, a spreadsheet's day or a date with no marks. */
  private static final double FEWEST = 1e8;

  /** In seconds this is the year 2103, and in milliseconds February 1970. */
  private static final double MOST_SECONDS = 4.2e9;

  /** The last second of 9999, which databases write for "never". */
  private static final double NEVER = 253_402_300_799.0;

  private static final double MOST_MILLISECONDS = 1e13;

  private final Optional<EpochUnit> stated;

  /** By how many a column's likely milliseconds outnumber its likely seconds. */
  private final Map<String, Integer> lead = new HashMap<>();

  EpochTimes(Optional<EpochUnit> stated) {
    this.stated = stated;
  }

  void survey(String column, String text, Kind kind) {
    count(text, kind)
        .map(count -> count.abs().doubleValue())
        .filter(size -> size >= FEWEST)
        .ifPresent(size -> lead.merge(column, size > MOST_SECONDS ? 1 : -1, Integer::sum));
  }

  /** The time, if the text is such a count. A unit that had to be assumed is a warning. */
  Optional<Instant> read(String column, String text, Kind kind, Consumer<String> warnings) {
    return count(text, kind)
        .map(
            count -> {
              EpochUnit unit = stated.orElseGet(() -> unit(column, text, count, warnings));
              BigDecimal seconds = unit == EpochUnit.SECONDS ? count : count.movePointLeft(3);
              return Instant.ofEpochSecond(
                  seconds.longValue(),
                  seconds.remainder(BigDecimal.ONE).movePointRight(9).longValue());
            });
  }

  private EpochUnit unit(String column, String text, BigDecimal count, Consumer<String> warnings) {
    double size = count.abs().doubleValue();
    int others = lead.getOrDefault(column, 0);
    if (count.scale() == 9) {
      // Jackson writes seconds with nine decimals.
      return EpochUnit.SECONDS;
    } else if (size > NEVER || (size > MOST_SECONDS && others >= 0)) {
      return EpochUnit.MILLISECONDS;
    } else if (size < FEWEST && others == 0) {
      throw new BadValue(
          text,
          "is not a date, unless it counts seconds or milliseconds since 1970. Write it like 2025-03-14, or say which with --epoch-unit.");
    }
    EpochUnit unit = others > 0 ? EpochUnit.MILLISECONDS : EpochUnit.SECONDS;
    warnings.accept(
        "these numbers could count seconds or milliseconds since 1970, and are read as %s. Say which with --epoch-unit."
            .formatted(unit.name().toLowerCase(Locale.ROOT)));
    return unit;
  }

  /** A spreadsheet has rounded what it writes with an exponent. */
  private Optional<BigDecimal> count(String text, Kind kind) {
    Matcher count = COUNT.matcher(text);
    return count.matches()
            && (count.group(2) == null || kind == Kind.NUMBER)
            && (stated.isPresent() || !COMPACT_DATE.matcher(text).matches())
        ? Optional.of(new BigDecimal(text)).filter(n -> n.abs().doubleValue() < MOST_MILLISECONDS)
        : Optional.empty();
  }
}
