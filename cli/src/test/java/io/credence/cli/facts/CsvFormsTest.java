package io.credence.cli.facts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Named.named;

import io.credence.cli.facts.scalar.Notation;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class CsvFormsTest extends FactFileCase {
  private static final String HEADER = "id,cardHolder,amount,abroad\n";
  private static final String ROWS = "10,Zoë,1950.5,true\n11,Al,40,false\n";
  private static final String CLEAN = HEADER + ROWS;
  private static final List<String> EXPECTED =
      List.of("Payment(10,\"Zoë\",1950.5,true)", "Payment(11,\"Al\",40.0,false)");

  static Stream<Named<String>> forms() {
    String european = CLEAN.replace(',', ';').replace('.', ',');
    return Stream.of(
        named("clean", CLEAN),
        named("CRLF", CLEAN.replace("\n", "\r\n")),
        named("CR", CLEAN.replace("\n", "\r")),
        named("no last line end", CLEAN.strip()),
        named("semicolons and decimal commas", european),
        named("semicolons and grouping", european.replace("1950", "1.950")),
        named("spaces for grouping", european.replace("1950", "1\u202F950")),
        named("semicolons and decimal points", CLEAN.replace(',', ';')),
        named("quoted grouping", CLEAN.replace("1950.5", "\"1,950.50\"")),
        named("tabs", CLEAN.replace(',', '\t')),
        named("bars", CLEAN.replace(',', '|')),
        named("a sep line", "sep=;\n" + european),
        named("headers in another case", "ID,CARDHOLDER,Amount,Abroad\n" + ROWS),
        named("headers with spaces", " Id , Card Holder,amount\u00A0,abroad\n" + ROWS),
        named("a header on two lines", "id,\"card\nholder\",amount,abroad\n" + ROWS),
        named(
            "columns in another order",
            "abroad,amount,card_holder,id\ntrue,1950.5,Zoë,10\nfalse,40,Al,11"),
        named("blank rows", "\n\n" + CLEAN.replace("\n", "\n\n,,,\n \n")),
        named("a title", "Payments, March; \"final\n\n" + CLEAN),
        named("a padded title", "Amount;;;\n;;;\n" + european),
        named("empty columns", CLEAN.replaceAll("(?m)^(.+)$", ",$1,,")),
        named("every cell quoted", CLEAN.replaceAll("[^,\n]+", "\"$0\"")),
        named("spaces after commas", CLEAN.replace(",", ", ")),
        named("no-break spaces after cells", CLEAN.replace(",", "\u00A0,")),
        named("pandas' index", "," + HEADER + ROWS.replace("10,", "0,10,").replace("11,", "7,11,")),
        named(
            "R's row names",
            "\"\"," + HEADER + ROWS.replace("10,", "\"1\",10,").replace("11,", "\"1e+05\",11,")),
        named("an index saved twice", ",Unnamed: 0," + HEADER + ROWS.replaceAll("(?m)^1", "3,4,1")),
        named("a repeated header", CLEAN.replace("11,", HEADER + "11,")),
        named("yes and no", CLEAN.replace("true", "Yes").replace("false", "no")),
        named("TRUE and FALSE", CLEAN.replace("true", "TRUE").replace("false", "FALSE")),
        named("WAHR and 0", CLEAN.replace("true", "WAHR").replace("false", "0")),
        named("whole numbers with decimals", CLEAN.replace("10,", "10.0,")),
        named("numbers kept as text", CLEAN.replace("10,", "=\"10\",")));
  }

  @ParameterizedTest
  @MethodSource("forms")
  void everyFormGivesTheSameFacts(String form) {
    assertThat(texts(reader("Payment.csv", form))).isEqualTo(EXPECTED);
    assertThat(warnings).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-16", "UTF-16LE", "UTF-16BE", "windows-1252"})
  void everyEncodingGivesTheSameFacts(String encoding) throws IOException {
    assertThat(texts(reader("Payment.csv", CLEAN.getBytes(encoding)))).isEqualTo(EXPECTED);
  }

  @Test
  void byteOrderMarkIsNoPartOfTheFirstHeader() {
    assertThat(texts(reader("Payment.csv", "\uFEFF" + CLEAN))).isEqualTo(EXPECTED);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "payments.CSV",
        "Payment (2).csv",
        "payment-2025-03.tsv",
        "shop.Payment.txt",
        "Payment2.csv"
      })
  void fileMayBeNamedLoosely(String name) {
    assertThat(texts(reader(name, CLEAN))).isEqualTo(EXPECTED);
  }

  @Test
  void fileNamedAfterNoTypeIsRefused() {
    assertThat(refusal("Paymnet.csv", CLEAN))
        .startsWith("Paymnet.csv: ")
        .endsWith("Did you mean Payment?");
  }

  @Test
  void loneColumnKeepsItsDecimalCommas() {
    assertThat(texts(reader("Weight.csv", "Weights\nkilos\n1,5\n\n2\n")))
        .containsExactly("Weight(1.5)", "Weight(2.0)");
  }

  @Test
  void quotedLineBreakStaysAndLaterPlacesAreRight() {
    String broken = HEADER + "10,\"A,\r\n\"\"B\"\"\",1,true\n";
    assertThat(texts(reader("Payment.csv", broken)))
        .containsExactly("Payment(10,\"A,\\n\\\"B\\\"\",1.0,true)");
    assertThat(refusal("Payment.csv", broken + "\n11,C,lots,true\n"))
        .startsWith("Payment.csv:5:3: row 4, column amount: \"lots\" is not a number.");
  }

  @Test
  void emptyNumberIsNeverZero() {
    assertThat(refusal("Payment.csv", HEADER + "10,A,,true\n"))
        .startsWith("Payment.csv:2:3: row 2, column amount: this is empty");
    assertThat(facts("Balance.csv", "account,total\n1,null\n2,\n"))
        .containsExactly(new Domain.Balance(1L, null), new Domain.Balance(2L, null));
  }

  @Test
  void unknownColumnIsRefusedEvenWithNoRows() {
    assertThat(refusal("Payment.csv", HEADER.replace("amount", "amuont")))
        .startsWith(
            "Payment.csv:1:3: row 1, column 3: Payment has no field \"amuont\". Did you mean amount?");
  }

  @Test
  void skippedColumnIsLeftOut() {
    notation =
        new Notation(
            Optional.empty(), Optional.empty(), Optional.empty(), Set.of("my note"), false);
    assertThat(texts(reader("Dispute.csv", "My Note,payment\nlate,10\n")))
        .containsExactly("Dispute(10)");
  }

  @Test
  void missingHeaderIsRefused() {
    assertThat(refusal("Payment.csv", ROWS)).contains("no fields \"10\"");
    assertThat(refusal("Payment.csv", "\n")).contains("empty", HEADER.strip());
  }

  @Test
  void missingColumnIsRefused() {
    assertThat(refusal("Payment.csv", "id,cardHolder,abroad\n1,A,no\n"))
        .contains("row 2: the field amount is missing");
  }

  @Test
  void duplicateHeaderIsRefused() {
    assertThat(refusal("Dispute.csv", "payment,Payment\n1,2\n"))
        .startsWith("Dispute.csv:1:2: ")
        .contains("twice");
  }

  @Test
  void raggedRowsAreRefused() {
    assertThat(refusal("Payment.csv", CLEAN + "12,A,1,950,true\n"))
        .startsWith("Payment.csv:4:5: row 4, column 5: \"true\" has no header");
    assertThat(refusal("Payment.csv", CLEAN + "Total,2\n"))
        .contains("row 4, column \"amount\": the row ends");
  }

  @Test
  void openQuoteIsRefusedAtItsRow() {
    assertThat(refusal("Payment.csv", HEADER + "9,\"A,1,true\n" + ROWS))
        .startsWith("Payment.csv:2:1: row 2 has a quote");
  }

  @Test
  void dataAboveTheHeaderIsNotDroppedInSilence() {
    assertThat(texts(reader("Payment.csv", "9,A,1,true\n" + CLEAN))).isEqualTo(EXPECTED);
    assertThat(warnings).singleElement().asString().startsWith("Payment.csv:1: warning");
  }

  @Test
  void repeatedKeyIsKeptWithOneWarning() {
    assertThat(facts("Payment.csv", CLEAN + ROWS)).hasSize(4);
    assertThat(warnings)
        .singleElement()
        .asString()
        .startsWith("Payment.csv:4:1: ")
        .contains("Payment.csv:2:1");
  }
}
