package io.credence.cli.facts.scalar;

import java.sql.Timestamp;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.Date;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A written date and time, split into its parts.
 *
 * @param text all of it, for messages
 * @param date the part before the time, perhaps empty
 */
record Moment(String text, String date, Optional<LocalTime> time, Optional<ZoneId> zone) {
  static final Set<Class<?>> TYPES =
      Set.of(
          LocalDate.class,
          LocalTime.class,
          LocalDateTime.class,
          Instant.class,
          OffsetDateTime.class,
          ZonedDateTime.class,
          Date.class,
          java.sql.Date.class,
          Timestamp.class);

  private static final int LONGEST = 100;
  private static final Pattern SPACES = Pattern.compile("[\\s\\p{Z}]+");
  private static final Pattern TIME =
      Pattern.compile(
          "(?:^|T|,? (?:at )?)(?<hour>\\d{1,2}):(?<minute>\\d{2})"
              + "(?::(?<second>\\d{2})(?:[.,](?<fraction>\\d{1,9}))?)?"
              + " ?(?:(?<half>[AP])\\.?M\\.?)?"
              + " ?(?<offset>Z|UTC|GMT|(?:UTC|GMT)?[+-]\\d{2}(?::?\\d{2})?)?"
              + "(?:\\[(?<region>[\\w/+-]+)])?$",
          Pattern.CASE_INSENSITIVE);

  static Moment of(String written, Instant instant) {
    OffsetDateTime utc = instant.atOffset(ZoneOffset.UTC);
    return new Moment(
        written,
        utc.toLocalDate().toString(),
        Optional.of(utc.toLocalTime()),
        Optional.of(ZoneOffset.UTC));
  }

  static Moment of(String written) {
    String text = SPACES.matcher(written).replaceAll(" ");
    Matcher time = TIME.matcher(text);
    if (text.length() > LONGEST || !time.find()) {
      return new Moment(text, text, Optional.empty(), Optional.empty());
    }
    try {
      return new Moment(text, text.substring(0, time.start()), Optional.of(time(time)), zone(time));
    } catch (DateTimeException e) {
      throw new BadValue(
          text, "has a time or a zone that does not exist. Write it like 14:30:05Z.");
    }
  }

  private static LocalTime time(Matcher time) {
    int hour = Integer.parseInt(time.group("hour"));
    String half = time.group("half");
    if (half != null && hour <= 12) {
      hour = hour % 12 + (half.equalsIgnoreCase("P") ? 12 : 0);
    }
    String second = Optional.ofNullable(time.group("second")).orElse("0");
    String fraction = Optional.ofNullable(time.group("fraction")).orElse("") + "000000000";
    return LocalTime.of(
        hour,
        Integer.parseInt(time.group("minute")),
        Integer.parseInt(second),
        Integer.parseInt(fraction.substring(0, 9)));
  }

  private static Optional<ZoneId> zone(Matcher time) {
    return Optional.ofNullable(time.group("offset"))
        .map(offset -> offset.toUpperCase(Locale.ROOT))
        .or(() -> Optional.ofNullable(time.group("region")))
        .map(ZoneId::of);
  }

  /**
   * This as one of {@link #TYPES}. Without a zone, it is in the JVM's, as the dates in rules are.
   */
  Object as(Class<?> type, Function<String, LocalDate> dates) {
    if (type == LocalTime.class) {
      if (!date.isEmpty() || time.isEmpty() || zone.isPresent()) {
        throw new BadValue(text, "is not a time of day alone. Write it like 14:30 or 14:30:05.");
      }
      return time.get();
    }
    LocalDateTime local = dates.apply(date).atTime(time.orElse(LocalTime.MIDNIGHT));
    if (type == LocalDate.class || type == java.sql.Date.class) {
      if (!local.toLocalTime().equals(LocalTime.MIDNIGHT)) {
        throw new BadValue(text, "has a time, which this field would lose. Give the date alone.");
      }
      LocalDate day = local.toLocalDate();
      return type == LocalDate.class ? day : java.sql.Date.valueOf(day);
    }
    if (type == LocalDateTime.class) {
      if (zone.isPresent() && !zone.get().normalized().equals(ZoneOffset.UTC)) {
        throw new BadValue(text, "has a time zone, which this field would lose. Leave it out.");
      }
      return local;
    }
    ZonedDateTime zoned = local.atZone(zone.orElseGet(ZoneId::systemDefault));
    if (type == ZonedDateTime.class) {
      return zoned;
    } else if (type == OffsetDateTime.class) {
      return zoned.toOffsetDateTime();
    } else if (type == Instant.class) {
      return zoned.toInstant();
    }
    return type == Date.class ? Date.from(zoned.toInstant()) : Timestamp.from(zoned.toInstant());
  }
}
