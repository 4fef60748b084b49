package io.credence.drools.internal.authoring;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.credence.drools.Credence;
import io.credence.drools.Verifier;
import io.credence.drools.spi.build.RuleSources;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.poi.ss.usermodel.Cell;
import org.apache.poi.ss.usermodel.CellStyle;
import org.apache.poi.ss.usermodel.Row;
import org.apache.poi.ss.usermodel.Workbook;
import org.apache.poi.xssf.usermodel.XSSFWorkbook;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DecisionTableTest {
  /** Rules start in row 10. */
  private static final String HEADER =
      """
      RuleSet,words
      Declare,uncertain Odd( word : String )
      Declare,uncertain Rare( word : String )

      RuleTable Words
      CONDITION,ACTION,Label
      $word : String,,
      length > $param,$param( $word ),
      Longer than,Is,How often
      """;

  @TempDir Path folder;

  @Test
  void eachRowIsARuleAndATableWithoutLabelsStaysOrdinary() throws IOException {
    String ordinary =
        """

        RuleTable Notes
        CONDITION,ACTION
        $odd : Odd,
        probability > $param,notes.add( $odd.getWord() );
        Above,Note
        0.5,x
        """;
    String table = HEADER + "2,Odd,2 of 8\n4,Odd,0.5\n4,Rare,certain\n" + ordinary;
    List<String> notes = new ArrayList<>();
    Verifier.of(Credence.load(csv("Variables,java.util.List notes\n" + table)))
        .givenGlobal("notes", notes)
        .given("ox", "cat", "horse")
        .doesNotConclude("Odd(\"ox\")")
        .concludes("Odd(\"cat\")")
        .withProbability(0.3, 0.005)
        .and()
        .concludes("Odd(\"horse\")")
        .withProbability(1 - 0.7 * 0.5, 0.005)
        .and()
        .concludes("Rare(\"horse\")")
        .withProbability(1, 0);
    assertThat(notes).containsExactly("horse");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
                            | observed 8 of 10 | observed 8 of 10
                            | 8 of 10          | observed 8 of 10
                            | beta(2, 5)       | beta(2, 5)
                            | 0,25             | probability( 0.25 )
                            | 12.5 %           | probability( 0.125 )
                            | 1.0E-4           | probability( 0.00010 )
          observed $1 of $2 | 8, 10            | observed 8 of 10
          observed $1 of $2 | beta(2, 5)       | beta(2, 5)
          """)
  void labelsMayBeWrittenBriefly(String snippet, String cell, String label) throws IOException {
    String header = snippet == null ? HEADER : HEADER.replace("$word ),", "$word )," + snippet);
    assertThat(expand(csv(header + "2,Odd,\"" + cell + "\"\n")))
        .contains("uncertain rule \"Words_10\" " + label + "\n");
  }

  @Test
  void cellsHoldNamedLabelsPreventionLikelihoodsChoicesAndCounts() throws IOException {
    String rows =
        """
        0,Odd,label Oddness
        4,not Odd,20%
        4,Odd,"likelihood( 0.8, 0.2 )"

        RuleTable Others
        CONDITION,ACTION,LABEL
        ,,
        $param,$param,
        When,Then,
        $word : String(),one per () Rare( $word ) weight $word.length(),certain
        at least 2 of Odd(),Rare( 'many' ),certain
        """;
    String declared = "Declare,uncertain label Oddness probability( 0.5 )\n";
    Verifier verifier = Verifier.of(Credence.load(csv(declared + HEADER + rows)));
    verifier = verifier.given("cat", "horse");

    verifier.concludes("Rare(\"cat\")").withProbability(3 / 8.0, 0.005);
    verifier.concludes("Odd(\"horse\")").withProbability(32 / 44.0, 1e-9);
    verifier.concludes("Rare(\"many\")").withProbability(16 / 44.0, 1e-9);
  }

  @Test
  void cellsHoldOddsRatesAndGroups() throws IOException {
    String rows =
        """
        0,Odd,odds( 3 ) per ( $word )
        4,Odd,odds( 2 ) for $word.length() - 3
        0,Rare,1.5 in 10 for 10
        0,Rare,0 of 2 per ( $word )
        """;
    Verifier verifier = Verifier.of(Credence.load(csv(HEADER + rows))).given("horse");

    verifier.concludes("Odd(\"horse\")").withProbability(12 / 13.0, 1e-9);
    verifier.concludes("Rare(\"horse\")").withProbability(1 - 0.25 * 0.75, 0.005);
  }

  @Test
  void tablesSavedInOtherWaysGiveTheSameRules() throws IOException {
    String table = HEADER.replace("How often", "\"Fréquence,\nen tout\"") + "2,Odd,0.5\n";
    String expected = expand(csv(table));
    String european = table.replace(',', ';').replace("0.5", "0,5").replace("\n", "\r\n");
    Path file = folder.resolve("t.drl.csv");

    assertThat(expected).contains("uncertain rule \"Words_10\" probability( 0.5 )");
    assertThat(expand(Files.writeString(file, "\uFEFF" + table))).isEqualTo(expected);
    assertThat(expand(Files.writeString(file, table.replace(",", ", ")))).isEqualTo(expected);
    assertThat(expand(Files.writeString(file, table.replace(',', '\t'), UTF_16)))
        .isEqualTo(expected);
    assertThat(expand(Files.writeString(file, european, Charset.forName("windows-1252"))))
        .isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          3,Odd,       | :11:3: this rule has no label
          3,Odd,often  | :11:3: "often" is not a label
          ,,0.5        | :11:3: this row has a label but is not a rule
          ~3,Odd,0.5   | :12:3: this row has a label but is not a rule
          3,Odd,0.5,x  | :11:4: this column has no header
          3,Odd,"0.5   | :11: a quotation mark
          3,Odd,9 of 3 | :11:
          3,Odd,150%   | :11:
          3,Even,0.5   | :11:
          3,,0.5       | :11:
          many,Odd,0.5 | :11:
          """)
  void faultIsReportedAtItsRow(String row, String message) throws IOException {
    Path table = csv(HEADER + "2,Odd,0.5\n" + row.replace('~', '\n') + "\n");
    assertThatThrownBy(() -> Credence.load(table)).hasMessageStartingWith(table + message);
  }

  @Test
  void faultInASettingIsReportedAtItsRow() throws IOException {
    Path table = csv(HEADER.replace("Rare( word : String", "Rare( word String") + "2,Odd,0.5\n");
    assertThatThrownBy(() -> Credence.load(table)).hasMessageStartingWith(table + ":3: ");
  }

  @Test
  void formulaInALabelIsNotRoundedAsItIsDisplayed() throws IOException {
    try (Workbook book = new XSSFWorkbook()) {
      Cell label = addTable(book, "Rules").createCell(2);
      CellStyle wholePercent = book.createCellStyle();
      wholePercent.setDataFormat(book.createDataFormat().getFormat("0%"));
      label.setCellStyle(wholePercent);
      label.setCellFormula("1/8");
      assertThat(expand(save(book))).contains("probability( 0.125 )");
    }
  }

  @Test
  void uncertainRulesOnAnotherSheetAreRefused() throws IOException {
    try (Workbook book = new XSSFWorkbook()) {
      addTable(book, "Rules").createCell(2).setCellValue(0.5);
      addTable(book, "More");
      Path file = save(book);
      assertThatThrownBy(() -> expand(file)).hasMessageContaining("sheet \"More\" has uncertain");
    }
  }

  @Test
  void fileThatIsNoTableIsRefusedWithARemedy() throws IOException {
    Path text = Files.writeString(folder.resolve("t.drl.xlsx"), HEADER);
    Path misnamed = Files.writeString(folder.resolve("t.csv"), HEADER);
    Path facts = csv("id,amount\n1,2\n");
    assertThatThrownBy(() -> expand(text)).hasMessageContaining("Save it again");
    assertThatThrownBy(() -> expand(misnamed)).hasMessageContaining("name in .drl.csv");
    assertThatThrownBy(() -> expand(facts)).hasMessageContaining("No RuleTable cells");
  }

  @Test
  void missingDependencyIsNamedAndOtherFilesDoNotNeedIt() throws Exception {
    List<URL> entries = new ArrayList<>();
    for (String entry : System.getProperty("java.class.path").split(File.pathSeparator)) {
      if (!entry.matches(".*(drools-decisiontables|drools-templates|poi)-[^/]*jar")) {
        entries.add(Path.of(entry).toUri().toURL());
      }
    }
    Path table = csv(HEADER);
    Path rules = Files.writeString(folder.resolve("a.udrl"), "uncertain Rain()");
    try (URLClassLoader without =
        new URLClassLoader(entries.toArray(URL[]::new), ClassLoader.getPlatformClassLoader())) {
      Method read = without.loadClass(RuleSources.class.getName()).getMethod("read", List.class);
      assertThat((List<?>) read.invoke(null, List.of(rules))).hasSize(1);
      assertThatThrownBy(() -> read.invoke(null, List.of(table)))
          .cause()
          .hasMessageContaining("need org.drools:drools-decisiontables. Add that dependency");
    }
  }

  @ParameterizedTest
  @CsvSource({"CONDITION, 6", "$word :, 7", "length >, 8", "Longer than, 9"})
  void anEmptyRowAmongTheHeaderRowsIsNamed(String below, int row) throws IOException {
    Path file = csv(HEADER.replace("\n" + below, "\n,,\n" + below) + "2,Odd,0.5\n");
    assertThatThrownBy(() -> expand(file))
        .hasMessageMatching("(?s).*(csv:%s: this row is empty|Row %<s is empty).*".formatted(row));
  }

  @ParameterizedTest
  @CsvSource({"Remarks, '', 9", "'', from the audit, 10"})
  void aColumnOfRemarksWithNoHeaderIsNamedAndItsRemedyWorks(String title, String remark, int row)
      throws IOException {
    String table = HEADER.replace("How often", "How often," + title) + "2,Odd,0.5," + remark + "\n";
    Path file = csv(table);
    assertThatThrownBy(() -> expand(file))
        .hasMessageContaining("csv:%s:4: this column has no header in row 6", row);
    assertThat(expand(csv(table.replace("Label", "Label,DESCRIPTION"))))
        .contains("probability( 0.5 )");
  }

  @Test
  void aColumnOfRemarksUnderItsOwnHeaderIsNamed() throws IOException {
    Path file =
        csv(
            HEADER.replace("Label", "Label,Remarks").replace("$word ),", "$word ),,seen")
                + "2,Odd,0.5,seen\n");

    assertThatThrownBy(() -> expand(file))
        .hasMessageContaining("csv:6:4: \"Remarks\" is no kind of column");
  }

  /** Returns the one rule's row, which has no label yet. */
  private static Row addTable(Workbook book, String name) {
    var sheet = book.createSheet(name);
    Row row = null;
    for (String line : (HEADER + "2,Odd").lines().toList()) {
      row = sheet.createRow(sheet.getPhysicalNumberOfRows());
      String[] cells = line.split(",");
      for (int i = 0; i < cells.length; i++) {
        row.createCell(i).setCellValue(cells[i]);
      }
    }
    return row;
  }

  private Path save(Workbook book) throws IOException {
    Path file = folder.resolve("t.drl.xlsx");
    try (OutputStream out = Files.newOutputStream(file)) {
      book.write(out);
    }
    return file;
  }

  private Path csv(String text) throws IOException {
    return Files.writeString(folder.resolve("t.drl.csv"), text);
  }

  private static String expand(Path file) {
    return RuleSources.read(List.of(file)).get(0).text();
  }
}
