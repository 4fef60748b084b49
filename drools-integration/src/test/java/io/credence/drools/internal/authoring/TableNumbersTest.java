package io.credence.drools.internal.authoring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.credence.drools.spi.build.RuleSources;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.poi.ss.usermodel.Cell;
import org.apache.poi.ss.usermodel.Row;
import org.apache.poi.ss.usermodel.Workbook;
import org.apache.poi.xssf.usermodel.XSSFWorkbook;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A number in a table means what its author saw, or is refused. */
class TableNumbersTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      ; | amount > $param      | 1.234,5  | 1 of 2     | amount > 1234.5
      ; | amount > $param      | 2,5      | 1 of 2     | amount > 2.5
      ; | amount >             | 75,20-   | 1 of 2     | amount > "-75.20"
      ; | amount > "$param"    | 5 000    | 1 of 2     | amount > "5000"
      ; | amount > $param      | 5.000    | 0,5        | amount > 5000
      ; | amount > $param      | 1        | 3 of 1.250 | observed 3 of 1250
      , | amount > $param      | 5,000.00 | 1 of 2     | amount > 5000.00
      , | amount > $param      | 5,000    | 0.5        | amount > 5000
      , | amount > $param      | 2.125    | 1 of 2     | amount > 2.125
      , | amount > $param      | 010      | 1 of 2     | amount > 10
      , | amount > $param      | 1        | 0 of 2,000 | observed 0 of 2000
      , | amount in ( $param ) | 100,200  | 1 of 2     | in ( 100,200 )
      , | zip >= "$param"      | 01234    | 1 of 2     | zip >= "01234"
          , | code                 | 1,234    | 1 of 2     | code == "1,234"
      ; | code == "$param"     | 5.000    | 1 of 2     | code == "5.000"
      """)
  void typedNumberFollowsTheRulesOfFactFiles(
      char separator, String snippet, String cell, String label, String drl) throws IOException {
    assertThat(expand(csv(separator, snippet, cell, label))).contains(drl);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      , | amount > $param          | 5,000      | 1 of 2     | 7:1: 5,000 could have decimals or thousands. Write 5 or 5000.
      ; | amount > $param          | 5.000      | 1 of 2     | 7:1: 5.000 could have
      ; | amount                   | 5.000      | 1 of 2     | 7:1: 5.000 could have
      ; | amount > $param          | 1          | 0 of 2.000 | 7:3: 2.000 could have
      , | amount > $param          | 1          | 0 of 2.000 | 7:3: 2.000 could have
      , | amount > $param          | 1          | 0 of 1.234 | Write 1.2340 or 1234.
      , | amount in ( $param )     | 5,000      | 1 of 2     | 7:1: in this column a comma parts values
      , | amount > $1, amount < $2 | 1,500, 900 | 1 of 2     | so 1,500 would be read as several
      ; | amount > $1, amount < $2 | 9, 5.000   | 1 of 2     | 5.000 could have
      ; | amount > $1, amount < $2 | 1,5, 9     | 1 of 2     | so 1,5 would be read as several
      """)
  void numberInDoubtIsRefusedAtItsCell(
      char separator, String snippet, String cell, String label, String error) throws IOException {
    Path file = csv(separator, snippet, cell, label);
    assertThatThrownBy(() -> expand(file)).hasMessageContaining(error);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      amount > $param | 5000         | #,##0       | amount > 5000)
      amount > $param | -5000        | $0;($0)     | amount > -5000)
      amount > $param | 1            | 0%          | amount > 1)
      amount > $param | 123456789012 | General     | amount > 123456789012)
      amount > $param | =0.1+0.356   | 0.00        | amount > 0.456)
      amount == "$param" | 5000      | #,##0       | amount == "5000"
      zip             | 123          | 00000       | zip == "00123"
      """)
  void workbookGivesTheStoredNumberAndNotItsDisplay(
      String snippet, String value, String format, String drl) throws IOException {
    Path file = folder.resolve("t.drl.xlsx");
    try (Workbook book = new XSSFWorkbook();
        OutputStream out = Files.newOutputStream(file)) {
      var sheet = book.createSheet();
      for (List<String> cells : rows(snippet, "", "1 of 2")) {
        Row row = sheet.createRow(sheet.getPhysicalNumberOfRows());
        cells.forEach(text -> row.createCell(row.getPhysicalNumberOfCells()).setCellValue(text));
      }
      Cell cell = sheet.getRow(6).createCell(0);
      if (value.startsWith("=")) {
        cell.setCellFormula(value.substring(1));
      } else {
        cell.setCellValue(Double.parseDouble(value));
      }
      cell.setCellStyle(book.createCellStyle());
      cell.getCellStyle().setDataFormat(book.createDataFormat().getFormat(format));
      book.write(out);
    }
    assertThat(expand(file)).contains(drl);
  }

  private static List<List<String>> rows(String snippet, String cell, String label) {
    return List.of(
        List.of("RuleSet", "claims"),
        List.of("RuleTable Claims"),
        List.of("CONDITION", "ACTION", "LABEL"),
        List.of("Claim"),
        List.of(snippet, "Suspect()"),
        List.of("Amount", "Suspect", "How often"),
        List.of(cell, "x", label));
  }

  private Path csv(char separator, String snippet, String cell, String label) throws IOException {
    return Files.write(
        folder.resolve("t.drl.csv"),
        rows(snippet, cell, label).stream()
            .map(
                row ->
                    row.stream()
                        .map(text -> '"' + text.replace("\"", "\"\"") + '"')
                        .collect(Collectors.joining(String.valueOf(separator))))
            .toList());
  }

  private static String expand(Path file) {
    return RuleSources.read(List.of(file)).get(0).text();
  }
}
