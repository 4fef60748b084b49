package io.credence.cli.facts;

import static org.assertj.core.api.Assertions.assertThat;

import io.credence.cli.facts.scalar.Notation;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MissingValuesTest extends FactFileCase {
  private static final String HEADER = "id,pay,rate,debt,since,owns,land\n";

  @ParameterizedTest
  @ValueSource(strings = {"", "NA", "N/A", "NaN", "nan", "#N/A", "<NA>", "\\N"})
  void aMissingNumberIsNullWithOneWarningForItsColumn(String mark) {
    String rows = "1,3.0,0.5,2,,true,a\n2,@,@,@,,true,a\n3,,NA,@,,true,a\n".replace("@", mark);
    assertThat(texts(reader("Income.csv", HEADER + rows)))
        .containsExactly(
            "Income(1,3,0.5,2,null,true,\"a\")",
            "Income(2,null,null,null,null,true,\"a\")",
            "Income(3,null,null,null,null,true,\"a\")");
    assertThat(warnings).hasSize(3);
    assertThat(warnings.get(0))
        .startsWith("Income.csv:3:2: warning: row 3, column pay: this value is missing");
  }

  @Test
  void datesAndTruthValuesCanBeMissingButTextStaysText() {
    assertThat(texts(reader("Income.csv", HEADER + "1,null,1,1,NaT,NA,NA\n")))
        .containsExactly("Income(1,null,1.0,1,null,null,\"NA\")");
    assertThat(warnings).hasSize(2);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "NA", "N/A", "NaN"})
  void aPrimitiveCannotBeMissing(String mark) {
    assertThat(refusal("Income.csv", HEADER + mark + ",1,1,1,,true,a\n"))
        .startsWith("Income.csv:2:1: row 2, column id: this is")
        .contains("make the field's type Integer");
  }

  @Test
  void pythonsNanInJsonIsMissing() {
    String json =
        "[{'id': 1, 'pay': NaN, 'rate': 2, 'debt': 1, 'since': null, 'owns': true, 'land': NaN}]"
            .replace('\'', '"');
    assertThat(texts(reader("Income.json", json)))
        .containsExactly("Income(1,null,2.0,1,null,true,null)");
    assertThat(refusal("Income.json", json.replace("2", "Infinity")))
        .contains("Infinity is not a JSON number");
  }

  @Test
  void anUnnamedColumnOfTextIsNotTakenForRowNumbers() {
    assertThat(refusal("Weight.csv", ",kilos\nAl,70\n")).contains("\"Al\" has no header");
  }

  @Test
  void unknownColumnsAreAllNamedAndOneOptionSkipsThem() {
    String csv = "Weights, March\nnote,kilos,kilo,who\na,70,b,c\n";
    String json = "[{\"note\": 1, \"kilos\": 70, \"kilo\": 2, \"who\": 3}]";
    String all = "Weight has no fields \"note\", \"kilo\" (did you mean kilos?), \"who\".";
    assertThat(refusal("Weight.csv", csv)).contains(all, "--skip-unknown-fields");
    assertThat(refusal("Weight.json", json)).contains(all);
    notation = new Notation(Optional.empty(), Optional.empty(), Optional.empty(), Set.of(), true);
    assertThat(texts(reader("Weight.csv", csv))).containsExactly("Weight(70.0)");
    assertThat(texts(reader("Weight.json", json))).containsExactly("Weight(70.0)");
    assertThat(refusal("Weight.csv", "kilo\n70\n")).contains("kilos is missing");
  }
}
