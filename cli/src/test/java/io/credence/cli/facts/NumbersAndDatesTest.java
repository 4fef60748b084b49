package io.credence.cli.facts;

import static org.assertj.core.api.Assertions.assertThat;

import io.credence.aproblog.spi.text.WrittenNumbers.DecimalMark;
import io.credence.cli.facts.Domain.Balance;
import io.credence.cli.facts.Domain.Call;
import io.credence.cli.facts.Domain.Price;
import io.credence.cli.facts.Domain.Visit;
import io.credence.cli.facts.scalar.Notation;
import io.credence.cli.facts.scalar.Notation.DateOrder;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.Date;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NumbersAndDatesTest extends FactFileCase {

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          , | 1.234       | 1         | 1.234     | 1
          , | "1,234,567" | "1,000"   | 1234567   | 1000
          , | 2           | "1,234"   | 2         | 1234
          , | "0,125"     | +3        | 0.125     | 3
          , | −.5         | 1e3       | -0.5      | 1000
          , | "12,34,567" | 1'000     | 1234567   | 1000
          ; | 1,234       | 1         | 1.234     | 1
          ; | 2           | 1.234     | 2         | 1234
          ; | 2,5         | 1.000     | 2.5       | 1000
          ; | 2.5         | 1.000     | 2.5       | 1
          ; | 1,5E-3      | 1 000 000 | 0.0015    | 1000000
          """)
  void numberIsReadAsItsFileShows(
      String separator, String value, String count, double wantedValue, int wantedCount) {
    assertThat(facts("Price.csv", prices(separator, value, count)))
        .containsExactly(new Price("a", wantedValue, wantedCount));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          , | "1,234" | 1          | column value: "1,234" could be 1234 or 1.234
          ; | 1.234   | 1          | column value: "1.234" could be 1.234 or 1234
          ; | 1       | 1.000      | column count: "1.000" could be
          , | 1.234   | "2,0"      | column value: "1.234" could be
          , | 1       | 2.5        | not a whole number
          , | 1       | 2147483648 | out of range for the type int
          , | 1e999   | 1          | out of range for the type double
          , | NaN     | 1          | needs a number
          , | 12%     | 1          | is not a number
          , | 1.2.3   | 1          | is not a number
          """)
  void doubtfulNumberIsRefused(String separator, String value, String count, String reason) {
    assertThat(refusal("Price.csv", prices(separator, value, count))).contains("row 2", reason);
  }

  @Test
  void laterRowSettlesAnEarlierNumber() {
    assertThat(facts("Price.csv", prices("\t", "1.234", "1") + "b\t0,5\t1"))
        .first()
        .isEqualTo(new Price("a", 1234, 1));
  }

  @Test
  void statedDecimalMarkSettlesAndIsEnforced() {
    notation =
        new Notation(
            Optional.of(DecimalMark.COMMA), Optional.empty(), Optional.empty(), Set.of(), false);
    assertThat(facts("Price.csv", prices(";", "1.234", "1")))
        .containsExactly(new Price("a", 1234, 1));
    assertThat(refusal("Price.csv", prices(";", "1.5", "1"))).contains("other decimal mark");
  }

  @Test
  void longNumbersKeepEveryDigit() {
    assertThat(facts("Balance.json", "[{\"account\": 9007199254740993, \"total\": 0.10}]"))
        .containsExactly(new Balance(9007199254740993L, new BigDecimal("0.10")));
    assertThat(refusal("Balance.csv", "account,total\n9.0072E+15,1")).contains("lost digits");
    assertThat(refusal("Balance.json", "[{\"account\": 1e999999999}]")).contains("exponent");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2025-03-14",
        "2025/3/14",
        "2025.03.14",
        "20250314",
        "14.03.2025",
        "14/03/2025",
        "3/14/2025",
        "14-03-2025",
        "14-Mar-2025",
        "14MAR2025",
        "14 March 2025",
        "March 14, 2025",
        "Mar. 14th 2025",
        "Friday, March 14, 2025",
        "14. März 2025",
        "14 mars 2025",
        "2025-03-14 00:00:00",
        "2025-03-14T00:00:00Z",
        "3/14/2025 12:00 AM"
      })
  void everySpellingIsTheSameDay(String day) {
    assertThat(facts("Visit.csv", "id;day\n1;" + day))
        .containsExactly(new Visit(1, LocalDate.of(2025, 3, 14)));
    assertThat(warnings).isEmpty();
  }

  @Test
  void twoDigitYearIsReadWithAWarning() {
    assertThat(facts("Visit.csv", "id,day\n1,14-Mar-25\n2,3/14/75"))
        .containsExactly(
            new Visit(1, LocalDate.of(2025, 3, 14)), new Visit(2, LocalDate.of(1975, 3, 14)));
    assertThat(warnings).singleElement().asString().contains("1950 to 2049");
  }

  @Test
  void dayAndMonthAreNeverGuessed() {
    String doubtful = "id,day\n1,03/04/2025\n";
    assertThat(refusal("Visit.csv", doubtful))
        .startsWith("Visit.csv:2:2: row 2, column day: \"03/04/2025\" is ambiguous");
    assertThat(refusal("Visit.csv", doubtful + "2,13/04/2025\n3,04/13/2025")).contains("ambiguous");
    assertThat(facts("Visit.csv", doubtful + "2,13/04/2025"))
        .first()
        .isEqualTo(new Visit(1, LocalDate.of(2025, 4, 3)));
    assertThat(facts("Visit.csv", doubtful + "2,04/13/2025"))
        .first()
        .isEqualTo(new Visit(1, LocalDate.of(2025, 3, 4)));
    notation =
        new Notation(
            Optional.empty(),
            Optional.of(DateOrder.MONTH_FIRST),
            Optional.empty(),
            Set.of(),
            false);
    assertThat(facts("Visit.csv", doubtful))
        .containsExactly(new Visit(1, LocalDate.of(2025, 3, 4)));
  }

  @ParameterizedTest
  @CsvSource({
    "2025-02-30,not a day",
    "45730,not a date",
    "25-03-14,year in full",
    "2025-03-14 09:30,would lose",
    "2025-03-14 25:00,does not exist"
  })
  void impossibleOrLossyDateIsRefused(String day, String reason) {
    assertThat(refusal("Visit.csv", "id,day\n1," + day)).contains("row 2, column day", reason);
  }

  @Test
  void timesKeepTheirZonesAndFractions() {
    String csv =
        "at,local,time,legacy\n2025-03-14T10:30:00.25+01:00,14.03.2025 9:05,2:30 pm,1741944600000";
    assertThat(facts("Call.csv", csv))
        .containsExactly(
            new Call(
                Instant.parse("2025-03-14T09:30:00.250Z"),
                LocalDateTime.of(2025, 3, 14, 9, 5),
                LocalTime.of(14, 30),
                Date.from(Instant.parse("2025-03-14T09:30:00Z"))));
  }

  private static String prices(String separator, String value, String count) {
    return String.join(separator, "item", "value", "count\na", value, count + "\n");
  }
}
