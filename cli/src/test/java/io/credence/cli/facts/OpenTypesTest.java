package io.credence.cli.facts;

import static org.assertj.core.api.Assertions.assertThat;

import io.credence.cli.facts.scalar.Notation;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.Date;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Values whose class the field leaves open, and values as other programs write them. */
class OpenTypesTest extends FactFileCase {
  @Test
  void boxedFieldThatIsLeftOutIsNull() {
    assertThat(texts(reader("Income.json", "[{\"id\": 1}]")))
        .containsExactly("Income(1,null,null,null,null,null,null)");
    assertThat(texts(reader("Income.csv", "id\n1")))
        .containsExactly("Income(1,null,null,null,null,null,null)");
    assertThat(warnings).anyMatch(line -> line.endsWith("rate is not given, so it is null."));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"75,20-|-75.2", "(48.10)|-48.1", "(1.234,5)|-1234.5", "5 -|-5.0"})
  void banksWriteNegativeAmountsInTwoWays(String cell, String number) {
    assertThat(texts(reader("Weight.tsv", "kilos\n" + cell)))
        .containsExactly("Weight(" + number + ")");
  }

  @ParameterizedTest
  @ValueSource(strings = {"-5-", "(-5)", "(5", "()", "-"})
  void otherSignsAreNoNumber(String cell) {
    assertThat(refusal("Weight.tsv", "kilos\n" + cell)).contains("is not a number");
  }

  @Test
  void jacksonsListsAndSecondsAreDates() {
    String json =
        "[{\"at\": 1741944600.250000000, \"local\": [2025, 3, 14, 9, 5, 7, 5000000], \"time\": [14, 30], \"legacy\": -86400000000}]";
    assertThat(facts("Call.json", json))
        .containsExactly(
            new Domain.Call(
                Instant.parse("2025-03-14T09:30:00.25Z"),
                LocalDateTime.parse("2025-03-14T09:05:07.005"),
                LocalTime.of(14, 30),
                Date.from(Instant.parse("1967-04-07T00:00:00Z"))));
    assertThat(warnings).isEmpty();
    assertThat(refusal("Visit.json", "[{\"id\": 1, \"day\": [2025, 2, 30]}]"))
        .contains("not a day in the calendar");
  }

  @ParameterizedTest
  @CsvSource({
    "1741910400, 1741910400, 2025-03-14, true",
    "86400000, 1741910400000, 1970-01-02, true",
    "253402214400, 1741910400 1741910400, 9999-12-31, true",
    "63072000000, 63072000000, 1972-01-01, false"
  })
  void unitOfAnEpochDateComesFromItsSizeAndItsColumn(
      String count, String others, LocalDate day, boolean inDoubt) {
    String csv = "id,day\n1," + count + "\n2," + others.replace(" ", "\n3,");
    assertThat(facts("Visit.csv", csv)).startsWith(new Domain.Visit(1, day));
    assertThat(warnings.toString().contains("--epoch-unit")).isEqualTo(inDoubt);
  }

  @Test
  void smallNumberIsNoDateUnlessTheUnitIsGiven() {
    assertThat(refusal("Visit.csv", "id,day\n1,45730")).contains("--epoch-unit");
    notation =
        new Notation(
            Optional.empty(),
            Optional.empty(),
            Optional.of(Notation.EpochUnit.SECONDS),
            Set.of(),
            false);
    assertThat(facts("Visit.csv", "id,day\n1,86400"))
        .containsExactly(new Domain.Visit(1, LocalDate.of(1970, 1, 2)));
  }

  @Test
  void oneListServesAsJsonLines() {
    assertThat(texts(reader("Weight.jsonl", "[{\"kilos\": 1}, {\"kilos\": 2}]")))
        .containsExactly("Weight(1.0)", "Weight(2.0)");
  }

  @Test
  void fileCannotNameAClassThatIsOnlyImported() {
    Domain.Plugin plugin =
        (Domain.Plugin)
            facts("Plugin.json", "[{\"anything\": {\"@type\": \"Mailer\", \"to\": \"a\"}}]").get(0);
    assertThat(plugin.anything()).isInstanceOf(Map.class);
  }
}
