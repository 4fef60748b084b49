package io.credence.cli.facts.scalar;

import io.credence.aproblog.spi.text.WrittenNumbers;
import io.credence.cli.facts.scalar.Value.Kind;
import io.credence.cli.facts.scalar.Value.Scalar;
import java.lang.invoke.MethodType;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.LocalTime;
import java.time.Period;
import java.time.Year;
import java.time.YearMonth;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.Currency;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Turns the single values of one file into numbers, dates, truth values, enums and text. */
public final class Scalars {
  private static final int LARGEST_EXPONENT = 10_000;

  /** Spreadsheets round longer whole numbers to a few digits and an exponent. */
  private static final int LONGEST_UNROUNDED = 11;

  /** How R, pandas, spreadsheets and databases write that a value is missing, in lower case. */
  private static final Set<String> MISSING =
      Set.of("", "null", "na", "n/a", "nan", "#n/a", "<na>", "nat", "\\n");

  private static final Map<Class<?>, Function<BigDecimal, Object>> WHOLE =
      Map.of(
          Byte.class, BigDecimal::byteValueExact,
          Short.class, BigDecimal::shortValueExact,
          Integer.class, BigDecimal::intValueExact,
          Long.class, BigDecimal::longValueExact,
          BigInteger.class, BigDecimal::toBigIntegerExact);
  private static final Map<Class<?>, Function<BigDecimal, Object>> FRACTIONAL =
      Map.of(
          Float.class, number -> inRange(number, number.floatValue()),
          Double.class, number -> inRange(number, number.doubleValue()),
          BigDecimal.class, number -> number,
          Number.class, Scalars::natural);
  private static final Map<Class<?>, Standard> STANDARD =
      Map.of(
          Duration.class, new Standard(Duration::parse, "PT1H30M"),
          Period.class, new Standard(Period::parse, "P1Y2M"),
          Year.class, new Standard(Year::parse, "2025"),
          YearMonth.class, new Standard(YearMonth::parse, "2025-03"),
          ZoneId.class, new Standard(ZoneId::of, "Europe/Paris"),
          UUID.class, new Standard(UUID::fromString, "123e4567-e89b-12d3-a456-426614174000"),
          URI.class, new Standard(URI::create, "https://example.com/a"),
          Currency.class, new Standard(Currency::getInstance, "EUR"));
  private static final ClassValue<Class<?>> BOXED =
      new ClassValue<>() {
        @Override
        protected Class<?> computeValue(Class<?> type) {
          return MethodType.methodType(type).wrap().returnType();
        }
      };

  /** A type with one standard spelling. */
  private record Standard(Function<String, Object> parser, String example) {}

  private final Optional<WrittenNumbers.DecimalMark> statedMark;
  private final WrittenNumbers numbers;
  private final EpochTimes epochs;
  private final Dates dates;

  public Scalars(Notation notation, char separator) {
    statedMark = notation.decimalMark();
    numbers = new WrittenNumbers(separator);
    epochs = new EpochTimes(notation.epochUnit());
    dates = new Dates(notation.dateOrder());
  }

  /** Whether one scalar makes a value of this type. */
  public static boolean covers(Class<?> type) {
    return type.isPrimitive()
        || type == String.class
        || isNumber(type)
        || type == Boolean.class
        || type == Character.class
        || type.isEnum()
        || Moment.TYPES.contains(type)
        || STANDARD.containsKey(type);
  }

  static boolean isNumber(Class<?> type) {
    Class<?> boxed = BOXED.get(type);
    return WHOLE.containsKey(boxed) || FRACTIONAL.containsKey(boxed);
  }

  /** Notes what a value shows of the file's conventions. All are surveyed before any is read. */
  public void survey(String column, Scalar value, Class<?> type) {
    if (isMissing(value.text())) {
      return;
    }
    if (value.kind() != Kind.NUMBER && isNumber(type)) {
      numbers.survey(column, trimmed(value.text()));
    } else if (Moment.TYPES.contains(type)) {
      epochs.survey(column, trimmed(value.text()), value.kind());
      dates.survey(column, Moment.of(trimmed(value.text())).date());
    }
  }

  public @Nullable Object read(
      String column, Scalar value, Class<?> type, Consumer<String> warnings) {
    Class<?> boxed = BOXED.get(type);
    String text = trimmed(value.text());
    if (type == String.class) {
      // Quotes keep plain spaces around a cell. Invisible ones are debris from copying.
      boolean debris = value.kind() == Kind.CELL && !text.equals(value.text().strip());
      return value.kind() == Kind.NULL ? null : debris ? text : value.text();
    }
    if (type.isEnum() && !constants(type, text).isEmpty() && value.kind() != Kind.NULL) {
      return constant(type, text);
    }
    if (isMissing(text)) {
      return missing(type, text, warnings);
    }
    if (isNumber(type)) {
      return number(column, text, value.kind(), boxed);
    } else if (boxed == Boolean.class) {
      return TruthWords.of(text)
          .orElseThrow(() -> new BadValue(text, "is neither true nor false. Write one of those."));
    } else if (boxed == Character.class) {
      if (text.length() != 1) {
        throw new BadValue(text, "is not one character. Give one, or make the field a String.");
      }
      return text.charAt(0);
    } else if (type.isEnum()) {
      return constant(type, text);
    }
    Standard standard = STANDARD.get(type);
    if (standard == null) {
      return epochs
          .read(column, text, value.kind(), warnings)
          .map(instant -> Moment.of(text, instant))
          .orElseGet(() -> Moment.of(text))
          .as(type, date -> dates.read(column, date, warnings));
    } else if (type == Duration.class && text.matches("-?\\d+\\.\\d{9}")) {
      // Jackson writes seconds with nine decimals.
      return read(column, new Scalar("PT" + text + "S", Kind.STRING, value.spot()), type, warnings);
    }
    try {
      return standard.parser().apply(text);
    } catch (DateTimeException | IllegalArgumentException e) {
      throw new BadValue(
          text, "is no %s. Write it like %s.".formatted(type.getSimpleName(), standard.example()));
    }
  }

  /** A label in a CSV cell, with counts such as {@code 2,000} written plainly. */
  public String withPlainCounts(String column, String label) {
    try {
      return numbers.withPlainCounts(column, trimmed(label));
    } catch (IllegalArgumentException doubt) {
      throw new BadValue(String.valueOf(doubt.getMessage()));
    }
  }

  /**
   * The text of a date or a time that Jackson has written as a list, such as {@code [2025, 3, 14]}.
   */
  public static Optional<Scalar> dateIn(Value.Items list, Class<?> type) {
    if (!Moment.TYPES.contains(type) && type != YearMonth.class) {
      return Optional.empty();
    }
    List<String> forms = List.of("%04d", "-%02d", "-%02d", "T%02d", ":%02d", ":%02d", ".%09d");
    int first = type == LocalTime.class ? 3 : 0;
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < list.items().size(); i++) {
      if (first + i >= forms.size()
          || !(list.items().get(i) instanceof Scalar part
              && part.text().matches(i + first == 0 ? "\\d{4}" : "\\d{1,9}"))) {
        return Optional.empty();
      }
      text.append(String.format(Locale.ROOT, forms.get(first + i), Integer.valueOf(part.text())));
    }
    return list.items().size() < 2
        ? Optional.empty()
        : Optional.of(new Scalar(text.toString(), Kind.STRING, list.spot()));
  }

  /** The value for a field of no particular type: what JSON says it is. */
  public static @Nullable Object untyped(Scalar value) {
    return switch (value.kind()) {
      case CELL, STRING -> value.text();
      case NUMBER -> natural(jsonNumber(value.text()));
      case BOOLEAN -> Boolean.valueOf(value.text());
      case NULL -> null;
    };
  }

  /** Whether the text, if it is not meant as a string, says that there is no value. */
  public static boolean isMissing(String text) {
    return MISSING.contains(trimmed(text).toLowerCase(Locale.ROOT));
  }

  /** {@code null} says what it means, and so does an empty date. The other forms get a warning. */
  private static @Nullable Object missing(Class<?> type, String text, Consumer<String> warnings) {
    if (type.isPrimitive()) {
      String wanted = isNumber(type) ? "a number" : "a value";
      throw new BadValue(
          "this is %s, but the %s field needs %s. Fill it in, remove the fact, or make the field's type %s, which can be null."
              .formatted(
                  text.isEmpty() ? "empty" : text, type, wanted, BOXED.get(type).getSimpleName()));
    }
    if (text.isEmpty() ? isNumber(type) : !text.equalsIgnoreCase("null")) {
      warnings.accept(
          "this value is missing, so it is null, as is any other that is missing from this field.");
    }
    return null;
  }

  private Object number(String column, String text, Kind kind, Class<?> type) {
    boolean whole = WHOLE.containsKey(type);
    BigDecimal number = kind == Kind.NUMBER ? jsonNumber(text) : written(column, text, whole);
    if (whole && number.scale() > 0 && number.stripTrailingZeros().scale() > 0) {
      throw new BadValue(text, "is not a whole number. Round it, or make the field a double.");
    }
    if (whole
        && kind == Kind.CELL
        && number.scale() < 0
        && number.precision() - number.scale() > LONGEST_UNROUNDED) {
      throw new BadValue(text, "may have lost digits in a spreadsheet. Write it out in full.");
    }
    try {
      return Objects.requireNonNull((whole ? WHOLE : FRACTIONAL).get(type)).apply(number);
    } catch (ArithmeticException e) {
      String name = type == Integer.class ? "int" : type.getSimpleName().toLowerCase(Locale.ROOT);
      throw new BadValue(
          text, "is out of range for the type %s. Check it, or widen the field.".formatted(name));
    }
  }

  private BigDecimal written(String column, String text, boolean whole) {
    List<BigDecimal> meant = numbers.readings(column, text, whole);
    if (meant.isEmpty()) {
      throw new BadValue(
          text, "is not a number. Write it like 1234.5, with no unit, currency or percent sign.");
    } else if (statedMark.isPresent()) {
      return WrittenNumbers.reading(text, statedMark.get())
          .orElseThrow(
              () -> new BadValue(text, "has the other decimal mark. Check --decimal-mark."));
    } else if (meant.size() > 1) {
      throw new BadValue(
          text,
          "could be %s or %s. Say which with --decimal-mark point or --decimal-mark comma."
              .formatted(meant.get(0).toPlainString(), meant.get(1).toPlainString()));
    }
    return meant.get(0);
  }

  private static BigDecimal jsonNumber(String text) {
    String complaint = "has too large an exponent. Check the number.";
    try {
      BigDecimal number = new BigDecimal(text);
      if (Math.abs((long) number.scale()) > LARGEST_EXPONENT) {
        throw new BadValue(text, complaint);
      }
      return number;
    } catch (NumberFormatException e) {
      throw new BadValue(text, complaint);
    }
  }

  private static Number inRange(BigDecimal exact, Number rounded) {
    double value = rounded.doubleValue();
    if (Double.isInfinite(value) || (value == 0 && exact.signum() != 0)) {
      throw new ArithmeticException("out of range");
    }
    return rounded;
  }

  private static Number natural(BigDecimal number) {
    if (number.scale() != 0) {
      return Double.isFinite(number.doubleValue()) ? (Number) number.doubleValue() : number;
    }
    BigInteger whole = number.toBigInteger();
    if (whole.bitLength() < Integer.SIZE) {
      return whole.intValue();
    }
    return whole.bitLength() < Long.SIZE ? (Number) whole.longValue() : whole;
  }

  private static Object constant(Class<?> type, String text) {
    List<Enum<?>> found = constants(type, text);
    if (found.size() != 1) {
      List<String> names = allConstants(type).stream().map(Enum::name).toList();
      throw new BadValue(
          text, "is no %s. %s".formatted(type.getSimpleName(), LooseNames.remedy(text, names)));
    }
    return found.get(0);
  }

  private static List<Enum<?>> constants(Class<?> type, String text) {
    List<Enum<?>> all = allConstants(type);
    List<Enum<?>> exact = all.stream().filter(constant -> constant.name().equals(text)).toList();
    return exact.isEmpty()
        ? all.stream()
            .filter(each -> LooseNames.key(each.name()).equals(LooseNames.key(text)))
            .toList()
        : exact;
  }

  private static List<Enum<?>> allConstants(Class<?> type) {
    return Arrays.stream(type.getEnumConstants()).<Enum<?>>map(each -> (Enum<?>) each).toList();
  }

  /** Without the spaces around it, the no-break and zero-width ones included. */
  public static String trimmed(String text) {
    int start = 0;
    int end = text.length();
    while (start < end && isSpace(text.charAt(start))) {
      start++;
    }
    while (start < end && isSpace(text.charAt(end - 1))) {
      end--;
    }
    return text.substring(start, end);
  }

  private static boolean isSpace(char c) {
    return Character.isWhitespace(c) || Character.isSpaceChar(c) || c == '\u200B' || c == '\uFEFF';
  }
}
