package io.credence.cli.facts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.credence.cli.facts.Domain.Address;
import io.credence.cli.facts.Domain.Customer;
import io.credence.cli.facts.Domain.Tier;
import io.credence.drools.Evidence;
import io.credence.drools.Uncertain;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FactReaderTest extends FactFileCase {

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16", "UTF-16LE", "windows-1252"})
  void jsonIsReadInEveryEncodingWithCommentsAndLooseNames(String encoding) throws IOException {
    String json = "{ // scores\r\n\"scores\": [{\"Player\": \"Zoë\", \"points\": \"7\"},],}";
    assertThat(texts(reader("facts.json", json.getBytes(encoding))))
        .containsExactly("Score(\"Zoë\",7)");
  }

  @Test
  void listOrLinesTakeTheirTypeFromTheFileName() {
    assertThat(texts(reader("Dispute.json", "[{\"payment\": 1}]"))).containsExactly("Dispute(1)");
    assertThat(texts(reader("Dispute.jsonl", "{\"payment\": 1}\n{\"payment\": 2}\n")))
        .containsExactly("Dispute(1)", "Dispute(2)");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          {"Dispute": [{"paymnet": 1}]}               | 1:15 | no field "paymnet". Did you mean payment?
          {"Dispute": [{}]}                           | 1:14 | the field payment is missing
          {"Dispute": [{"payment": null}]}            | 1:26 | needs a number
          {"Dispute": [{"payment": ""}]}              | 1:26 | needs a number
          {"Dispute": [{"payment": true}]}            | 1:26 | is not a number
          {"Dispute": [{"payment": [1]}]}             | 1:26 | takes one int
          {"Dispute": [{"payment": 1, "Payment": 2}]} | 1:29 | given twice
          {"Dispute": [], "Dispute": []}              | 1:26 | stands twice
          {"Dispute": [7]}                            | 1:14 | a fact is an object
          {"Dispuet": []}                             | 1:2  | Did you mean Dispute?
          {"Dispute": [{"payment": 1}                 | 1:28 | ends too early
          {"Dispute": [{payment: 1}]}                 | 1:15 | not valid JSON
          {} {}                                       | 1:4  | one object
          ``                                          | 1:1  | one object
          {"Order": []}                               | 1:2  | [io.credence.cli.facts.Domain.Order, shop.Order]
          {"Animal": [{}]}                            | 1:2  | is abstract
          {"Transfer": [{"source": 1}]}               | 1:15 | the field target is missing
          {"Transfer": {"source": 1, "target": -1}}   | 1:14 | no such account
          {"Customer": {"tier": "GLOD"}}              | 1:23 | Did you mean GOLD?
          {"Loan": {"holder": "a"}}                   | 1:10 | the field years is missing
          {"Lost": {"card": 1}}                       | 1:10 | Add a label
          {"Lost": {"card": 1, "probability": 0.3}}   | 1:10 | Add a label
          {"Lost": {"card": 1, "label": ""}}          | 1:10 | Add a label
          {"Lost": {"card": 1, "label": "12 of 10"}}  | 1:31 | out of range
          {"Lost": {"card": 1, "label": "often"}}     | 1:31 | is not a label
          {"globals": {"limt": 1}}                    | 1:14 | Did you mean limit?
          """)
  void faultIsReportedWithItsPlace(String json, String place, String reason) {
    assertThat(refusal("f.json", json)).startsWith("f.json:" + place + ": ").contains(reason);
  }

  @Test
  void absurdNestingIsRefused() {
    assertThat(refusal("f.json", "[".repeat(100_000))).contains("nested more than 100 deep");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{\"java.io.File\": []}",
        "{\"File\": []}",
        "{\"Mailer\": []}",
        "{\"io.credence.cli.facts.Domain$Address\": []}"
      })
  void fileCannotNameAClassThatIsNoFactType(String json) {
    assertThat(refusal("f.json", json)).contains("neither declare nor match");
  }

  @Test
  void fileCannotNameAClassThroughAField() {
    assertThat(refusal("f.json", "{\"Plugin\": {\"kind\": \"java.io.File\"}}"))
        .contains("cannot give a value of type java.lang.Class");
    assertThat(
            facts(
                "f.json",
                "{\"Plugin\": {\"anything\": {\"@class\": \"java.io.File\", \"n\": [1, 2.5]}}}"))
        .containsExactly(
            new Domain.Plugin(null, Map.of("@class", "java.io.File", "n", List.of(1, 2.5))));
  }

  @Test
  void qualifiedNameChoosesBetweenNamesakes() {
    assertThat(
            texts(
                reader(
                    "f.json",
                    "{\"shop.Order\": {\"note\": \"a\"}, \"io.credence.cli.facts.Domain.Order\": {\"id\": 1}}")))
        .containsExactly("Order(\"a\")", "Order(1)");
  }

  @Test
  void importedSubtypeOfAMatchedTypeIsAFactType() {
    assertThat(facts("Dog.csv", "name\nRex")).containsExactly(new Domain.Dog("Rex"));
  }

  @Test
  void nestedObjectsAndCollectionsAreTypedByTheirFields() {
    Customer wanted =
        new Customer(
            Tier.BASIC_PLUS,
            new Address("Oslo", 2),
            List.of(new Address("Rome", 0)),
            Set.of(Tier.GOLD),
            Map.of("day", 5.0),
            new int[] {7});
    String json =
        """
        [{"tier": "basic plus", "homeAddress": {"city": "Oslo", "floor": 2}, "offers": ["GOLD"],
          "past": [{"city": "Rome", "floor": 0}], "limits": {"day": 5}, "codes": [7]}]
        """;
    String csv =
        """
        tier;Home Address.City;homeAddress.floor;past;offers;limits.day;codes
        Basic Plus;Oslo;2;[{"city": "Rome", "floor": 0}];["gold"];5;[7]
        """;
    assertThat(facts("Customer.json", json))
        .singleElement()
        .usingRecursiveComparison()
        .isEqualTo(wanted);
    assertThat(facts("Customer.csv", csv))
        .singleElement()
        .usingRecursiveComparison()
        .isEqualTo(wanted);
  }

  @Test
  void constructorWithUnnamedParametersGetsEachFieldInItsPlace() {
    assertThat(texts(reader("Transfer.csv", "source,target\n3,3\n1,2\n-5,6")))
        .containsExactly("Transfer(3,3)", "Transfer(1,2)", "Transfer(-5,6)");
  }

  @Test
  void beanKeepsItsDefaultsAndUsesItsSetters() {
    assertThat(texts(reader("Loan.csv", "years,holder\n3,al\n4,bo")))
        .containsExactly("Loan(3,5,false,\"AL\",_)", "Loan(4,5,false,\"BO\",_)");
    assertThat(warnings).singleElement().asString().contains("approved is not given");
  }

  @Test
  void declaredDefaultLetsAFieldBeLeftOut() {
    assertThat(texts(reader("Score.csv", "player\nAl"))).containsExactly("Score(\"Al\",0)");
    assertThat(warnings).isEmpty();
  }

  @Test
  void factGoesToTheEntryPointThatTheRulesRead() {
    assertThat(reader("f.json", "{\"Tick\": {\"at\": 1}, \"Dog\": {\"name\": \"Rex\"}}").facts())
        .extracting(FactReader.Fact::entryPoint)
        .containsExactly("clock", "DEFAULT");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "observed 8 of 10 | 8.2 | 3.8",
        "beta(9, 3) | 9 | 3",
        "beta(9, 1) | 9 | 1",
        "opinion(0.6, 0.2, 0.2) | 6.2 | 3.8",
        "opinion(0.6, 0.2, 0.2, 0.5) | 7 | 3"
      })
  void labelIsTheBetaThatItIsInARule(String label, double alpha, double beta) {
    Uncertain fact = (Uncertain) facts("Lost.csv", "card;label\n1;" + label).get(0);
    assertThat(fact.getOpinion().toBeta().alpha()).isCloseTo(alpha, within(1e-9));
    assertThat(fact.getOpinion().toBeta().beta()).isCloseTo(beta, within(1e-9));
  }

  @Test
  void rowsOfAnUncertainTypeGiveLabelsAndEvidence() {
    Domain.Lost lost = new Domain.Lost();
    lost.card = 1;
    assertThat(facts("Lost.csv", "card,label,evidence\n1,0.25,\n1,,no"))
        .containsExactly(Uncertain.of(lost, 0.25), Evidence.of(lost, false));
    assertThat(facts("Lost.csv", "card,evidence\n1,\"Likelihood( 0.8, .2 )\""))
        .containsExactly(Evidence.likelihood(lost, 0.8, 0.2));
    assertThatThrownBy(() -> facts("Lost.csv", "card,evidence\n1,\"likelihood(4, -1)\""))
        .hasMessageContaining("Lost.csv:2:2")
        .hasMessageContaining("Only their ratio matters");
  }

  @Test
  void globalsAreTypedAndTheCommandLineWins() {
    FactReader reader = reader("f.json", "{\"globals\": {\"limit\": 5, \"blocked\": [\"7\"]}}");
    reader.setGlobal("limit", "800");
    assertThat(reader.globals()).isEqualTo(Map.of("limit", 800, "blocked", List.of(7)));
    assertThatThrownBy(() -> reader.setGlobal("limit", "high"))
        .hasMessageStartingWith("--global: limit: \"high\" is not a number");
  }

  @Test
  void unsetListStartsEmptyWithAWarning() {
    assertThat(reader("f.json", "{}").globals()).isEqualTo(Map.of("blocked", List.of()));
    assertThat(warnings).singleElement().asString().contains("blocked is not set");
  }
}
