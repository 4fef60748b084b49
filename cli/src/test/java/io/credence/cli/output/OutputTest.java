package io.credence.cli.output;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class OutputTest {

  @ParameterizedTest
  @CsvSource({
    "0, 0",
    "1, 1",
    "0.5, 0.500",
    "0.0278, 0.028",
    "0.01, 0.010",
    "0.005, 0.0050",
    "0.00012, 0.00012",
    "2.54e-7, 2.5e-7",
    "9.99e-6, 1.0e-5",
    "1e-300, 1.0e-300",
    "0.9996, 0.99960",
    "0.99999999, >0.999999"
  })
  void probabilityIsNeverRoundedToCertainty(double probability, String shown) {
    assertThat(Display.probability(probability)).isEqualTo(shown);
  }

  @ParameterizedTest
  @CsvSource({"1e-17, 0", "0.0002, <0.001", "0.26, 0.260", "0.9999, >0.999", "1, 1"})
  void smallUncertaintyIsNotShownAsNone(double mass, String shown) {
    assertThat(Display.mass(mass)).isEqualTo(shown);
  }

  @Test
  void textCannotCommandTheTerminal() {
    assertThat(Display.text("a\u001B[2J\u202Eé\n")).isEqualTo("a\\u001b[2J\\u202eé\n");
  }

  @ParameterizedTest
  @ValueSource(strings = {"=1+1", "+1", "-(1)", "@SUM(1)", " =1"})
  void cellThatStartsLikeAFormulaBecomesText(String text) {
    assertThat(CsvOutput.cell(text)).isEqualTo("'" + text);
  }

  @Test
  void cellCannotBeSplitIntoAFormula() {
    assertThat(CsvOutput.cell("a(b;=1)")).isEqualTo("\"a(b;=1)\"");
    assertThat(CsvOutput.cell("\t=\"x\"")).isEqualTo("\"'\t=\"\"x\"\"\"");
    assertThat(CsvOutput.cell("Fraud(1)")).isEqualTo("Fraud(1)");
  }

  @Test
  void numbersInAtomsSortByValue() {
    List<String> sorted =
        List.of("A()", "F(2)", "F(2,9)", "F(2,10)", "F(10)", "F(19)", "F(100)", "F(a)", "G(1)");
    List<String> shuffled = new ArrayList<>(sorted);
    Collections.shuffle(shuffled, new Random(1));
    shuffled.sort(NaturalOrder::compare);
    assertThat(shuffled).isEqualTo(sorted);
  }
}
